//! No engine proves too much of a problem that it knows only by its check, or by its objective.

use std::sync::Arc;

use fastrand::Rng;

use super::constrained_engines::run_engines;
use super::{Method, Options, solve};
use crate::basics::threads::Threads;
use crate::basics::tour::{cycle_from, successors};
use crate::basics::{Table, Weight};
use crate::constraints::{Constraints, Given, Rules};
use crate::engines::branch_bound::{search_as_published, search_tuned};
use crate::engines::branch_cut::search_with_cuts;
use crate::engines::held_karp::search_all_subsets;
use crate::engines::labelling::beam;
use crate::engines::local_search::{MemeticSearch, TourHeuristic};
use crate::error::{Error, Halt};
use crate::model::{AnySource, Costs, Route};
use crate::numerics::assignment::PricedAssignment;
use crate::objective::Valuation;
use crate::params::Params;
use crate::search::{
    Counts, Duals, Interleaved, Parallelism, Problem, Search, Status, Tolerance, UNREACHABLE,
    Unmonitored,
};

/// Engines that cannot prove may also never end.
const WORK: u64 = 300_000;
const MOST_SURCHARGE: i128 = 150;

/// It follows no pattern that an engine could keep to by luck.
fn scrambled(nodes: impl Iterator<Item = u32>, seed: u64) -> u64 {
    nodes.fold(seed, |hash, node| Rng::with_seed(hash ^ u64::from(node)).u64(..))
}

/// Each order of the nodes that begins with node 0.
fn orders(order: &mut Vec<u32>, size: usize, visit: &mut dyn FnMut(&[u32])) {
    visit(order);
    for node in 1..size as u32 {
        if !order.contains(&node) {
            order.push(node);
            orders(order, size, visit);
            order.pop();
        }
    }
}

fn constraints_of(rules: Rules, entries: &[i64], size: usize) -> Constraints {
    let (given, costs) = (Given { rules, ..Given::default() }, Costs::new(entries, size).unwrap());
    let (costs, ends) = (AnySource::Whole(&costs), (Route::Tour(0), true));
    Constraints::new(&given, costs, ends, &|| false, &mut || Ok(())).unwrap()
}

type Engine = fn(&mut Table<i64>, &Problem, &mut Search) -> Result<(), Halt>;

fn solved_root(table: &Table<i64>, search: &mut Search) -> Result<PricedAssignment<i64>, Halt> {
    let mut root = PricedAssignment::new(table, search);
    root.complete(table, search)?;
    search.learn_granularity(table)?;
    Ok(root)
}

/// Each with whether it must come to a proof.
const ENGINES: [(&str, bool, Engine); 8] = [
    ("subsets", false, |table, _, search| search_all_subsets(table, search)),
    ("paper", false, |table, _, search| search_as_published(table, search)),
    ("assignment", false, |table, _, search| {
        let mut root = solved_root(table, search)?;
        search_tuned(table, &mut root, search)
    }),
    ("memetic", false, |table, _, search| {
        let root = solved_root(table, search)?;
        MemeticSearch::new(table, &root.matching, 0, search)?.improve(WORK / 4, search)
    }),
    ("labelling", false, |table, problem, search| {
        let (size, ceiling) = (table.size(), search.highest_value(table)? + 1);
        let arc = |at: usize| (at / size, at % size);
        let arcs = (0..size * size).map(arc).filter(|(from, to)| from != to);
        let arcs = arcs.map(|(a, b)| (a as u32, b as u32, table.cost(a, b).to_i128())).collect();
        let (crossings, rest_on_constraints) = (Vec::new(), false);
        let mut beam =
            Interleaved::new(beam(table, &problem.constraints, ceiling, search), search).unwrap();
        let (offset, base, bits) = (0, 0, 0);
        beam.take_duals(Duals {
            ceiling,
            offset,
            base,
            bits,
            arcs,
            crossings,
            rest_on_constraints,
        });
        beam.take_turn(WORK, search)
    }),
    ("cuts", true, |table, _, search| {
        let root = solved_root(table, search)?;
        search_with_cuts(table, &root.matching, 0, None, search)
    }),
    ("portfolio", true, |table, problem, search| {
        run_engines(table, problem, &Options::new(), search)
    }),
    ("annealing", false, |table, problem, search| {
        run_engines(table, problem, &Options::new().method(Method::Heuristic), search)
    }),
];

static BEAM_FIRST: Params = {
    let mut params = Params::defaults();
    params.portfolio.first_beam_work = f64::INFINITY;
    params
};

static SHARING_AT_ONCE: Params = {
    let mut params = Params::defaults();
    (params.sharing.solo_work, params.sharing.thread_budget) = (100, 200);
    params.constrained_branch_cut.heuristics.shortest_thread_turn = 20;
    params.constrained_branch_cut.interleaving.shortest_turn = 1.0;
    params
};

/// Runs each engine alone and with its tree shared. Returns how many runs proved nothing.
fn check_engines(problem: Problem, entries: &[i64], size: usize, seed: u64) -> usize {
    let table = Table::from_fn(size, |from, to| entries[from * size + to]);
    let mut optimum = UNREACHABLE;
    orders(&mut vec![0], size, &mut |order| {
        if order.len() == size {
            let next = successors(order);
            let value = problem.value(&next, table.total(&next).unwrap());
            optimum = optimum.min(value.unwrap_or(UNREACHABLE));
        }
    });
    let (problem, mut unproved) = (Arc::new(problem), 0);
    for (name, is_complete, engine) in ENGINES {
        let threads = Threads(Some(1 + seed as usize % 2));
        let parallelism = Parallelism { threads, remote: None };
        let mut monitor = Unmonitored;
        let mut search = Search::new(&mut monitor, Tolerance::default())
            .with_params(&SHARING_AT_ONCE)
            .resuming(Counts::default(), parallelism)
            .of_problem(Some(problem.clone()));
        let work = if is_complete { u64::MAX } else { WORK };
        let _halted_or_not =
            search.within(work, |search| engine(&mut table.clone(), &problem, search));
        let (bound, cost) = (search.bound(), search.cost());
        assert!(
            bound <= optimum && optimum <= cost,
            "{name}, seed {seed}: {bound} {optimum} {cost}"
        );
        assert!(search.is_settled() || !is_complete, "{name} proved nothing, seed {seed}");
        assert!(!search.is_settled() || cost == optimum, "{name}, seed {seed}");
        unproved += usize::from(!search.is_settled());
    }
    unproved
}

fn random_costs(seed: u64) -> (Vec<i64>, usize) {
    let mut random = Rng::with_seed(seed);
    // Tens let bounds be rounded up, which only a sum of arcs allows.
    let (size, step) = (random.usize(4..=6), [1, 10][random.usize(..2)]);
    ((0..size * size).map(|_| step * random.i64(0..100 / step)).collect(), size)
}

#[test]
fn every_engine_gives_the_right_answer_or_no_proof_under_a_bare_check() {
    let mut unproved = 0;
    for seed in 0..60 {
        let (entries, size) = random_costs(seed);
        let passes = move |nodes: &[u32]| scrambled(nodes.iter().copied(), seed).is_multiple_of(7);
        let constraints = constraints_of(Rules::new().passing(passes), &entries, size);
        let problem =
            Problem { constraints, valuation: Valuation::ArcSum, is_flat: false, fleet: None };
        unproved += check_engines(problem, &entries, size, seed);
    }
    assert!(unproved > 200, "the check seldom got in the way: {unproved}");
}

#[test]
fn every_engine_gives_the_right_answer_or_no_proof_for_another_objective() {
    let mut unproved = 0;
    for seed in 0..60 {
        let (entries, size) = random_costs(seed);
        let surcharge =
            |next: &[u32]| i128::from(scrambled(cycle_from(next, 0), 1)) % MOST_SURCHARGE;
        let valuation = Valuation::Surcharged { surcharge, most: MOST_SURCHARGE };
        let problem = Problem {
            fleet: None,
            constraints: constraints_of(Rules::new(), &entries, size),
            valuation,
            is_flat: false,
        };
        unproved += check_engines(problem, &entries, size, seed);
    }
    assert!(unproved > 200, "the objective seldom got in the way: {unproved}");
}

#[test]
fn a_whole_solve_keeps_a_bare_check_beside_other_rules() {
    let mut infeasible = 0;
    for seed in 0..80 {
        let (entries, size) = random_costs(seed);
        let passes = move |nodes: &[u32]| scrambled(nodes.iter().copied(), seed).is_multiple_of(9);
        let rules = Rules::new().passing(passes).optional(1, 40).before(2, 3).window(3, 0.0, 170.0);
        let mut optimum = None::<i128>;
        orders(&mut vec![0], size, &mut |order| {
            let place = |node| order.iter().position(|&other| other == node);
            let leg = |at: usize| (order[at] as usize, order[(at + 1) % order.len()] as usize);
            let until = |end| (0..end).map(leg).map(|(a, b)| entries[a * size + b]).sum::<i64>();
            let is_skipped = place(1).is_none();
            if order.len() + usize::from(is_skipped) == size
                && place(2) < place(3)
                && until(place(3).unwrap()) <= 170
                && passes(order)
            {
                let cost = i128::from(until(order.len()) + 40 * i64::from(is_skipped));
                optimum = Some(optimum.map_or(cost, |least| least.min(cost)));
            }
        });
        infeasible += usize::from(optimum.is_none());
        let (costs, options) = (Costs::new(&entries, size).unwrap(), Options::new().rules(rules));
        let heuristic = options.clone().method(Method::Heuristic).most_work(WORK);
        let exact =
            [options.clone(), options.clone().params(&BEAM_FIRST), options.method(Method::Cuts)];
        for (options, is_exact) in
            exact.map(|options| (options, true)).into_iter().chain([(heuristic, false)])
        {
            match solve(&costs, &options) {
                Ok(found) => {
                    let optimum = optimum.expect("a tour was found");
                    assert!(found.bound <= optimum && optimum <= found.cost, "seed {seed}");
                    assert!(found.status == Status::Optimal || !is_exact, "seed {seed}");
                }
                Err(Error::NoTourFound) => assert!(!is_exact, "seed {seed}"),
                Err(Error::Infeasible(_) | Error::Conflict(_)) => assert_eq!(optimum, None),
                Err(error) => panic!("seed {seed}: {error}"),
            }
        }
    }
    assert!((5..60).contains(&infeasible), "{infeasible} had no tour");
}
