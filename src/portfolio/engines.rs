//! Which engine runs when. Every choice rests on counted work, so that runs repeat.

use super::constrained_engines;
use super::linked_form::LinkedForm;
use super::options::{Method, Options};
use crate::basics::tour::on_two_cycles;
use crate::basics::{Entry, Matrix, Table, with_table};
use crate::constraints::Constraints;
use crate::engines::branch_bound::{RisingCeiling, search_as_published, search_tuned};
use crate::engines::branch_cut::{SymmetricForm, search_with_cuts};
use crate::engines::held_karp::{search_all_subsets, work_for};
use crate::engines::local_search::{
    MemeticSearch, TourHeuristic, first_cycle, nearest_neighbour_tour, patch_cycles,
};
use crate::numerics::assignment::PricedAssignment;
use crate::search::{Activity, Halt, Honours, Search, UNREACHABLE};

/// Leaves its results in `search`. It is not generic, so the engines are compiled once, with this
/// crate, and not again for each type of cost in a program that uses it.
pub fn search_matrix(
    matrix: &mut Matrix,
    known: Option<&[u32]>,
    options: &Options,
    search: &mut Search,
) {
    with_table!(matrix, table => search_table(table, known, options, search));
}

fn search_table<E: Entry>(
    table: &mut Table<E>,
    known: Option<&[u32]>,
    options: &Options,
    search: &mut Search,
) {
    search.begin(Activity::InitialTour);
    search.under(&mut search.coverage_of(Honours::Nothing), |search| {
        known.into_iter().for_each(|next| search.offer_tour(table, next));
    });
    let work = options.most_work.unwrap_or(u64::MAX);
    if let Some(problem) = search.problem() {
        let _halted_or_not = search.within(work, |search| {
            if problem.constraints.are_only_edges()
                && search_linked_form(table, &problem.constraints, options, search)?
            {
                return Ok(());
            }
            constrained_engines::run_engines(table, &problem, options, search)
        });
    } else if !matches!(
        search.within(work, |search| run_engines(
            table,
            &options.given_ends(table.size()),
            options,
            search
        )),
        Ok(Some(()))
    ) && search.best().is_none()
        && let Some(next) = nearest_neighbour_tour(table)
    {
        search.begin(Activity::Heuristics);
        search.offer_tour(table, &next);
    }
}

/// Returns false if there is no room for that form.
fn search_linked_form<E: Entry>(
    table: &Table<E>,
    constraints: &Constraints,
    options: &Options,
    search: &mut Search,
) -> Result<bool, Halt> {
    let Ok(route) = options.route(constraints.stops()) else { return Ok(false) };
    search.under(&mut search.coverage_of(Honours::Nothing), |search| {
        search.offer_tour(table, &constraints.domain.successors(&first_cycle(table, constraints)));
    });
    let form = LinkedForm::new(&constraints.domain, route);
    let Some(mut linked) = form.table(table, search)? else { return Ok(false) };
    let known = search.best().map(|next| form.image(next));
    let offer = |next: &[u32], search: &mut Search| search.offer_tour(table, &form.original(next));
    search.in_other_form(0, &offer, |search| {
        known.into_iter().for_each(|next| search.offer_tour(&linked, &next));
        run_engines(&mut linked, &form.ends, options, search)
    })?;
    Ok(true)
}

/// `ends` are those of a path, as far as they are given.
fn run_engines<E: Entry>(
    table: &mut Table<E>,
    ends: &[u32],
    options: &Options,
    search: &mut Search,
) -> Result<(), Halt> {
    let params = &search.params().portfolio;
    if options.method == Method::Paper {
        search.name_engine("paper");
        search.begin(Activity::BranchAndBound);
        return search_as_published(table, search);
    }
    let subset_work =
        work_for(table.size()).filter(|_| options.method == Method::Auto).unwrap_or(u64::MAX);
    if subset_work <= params.first_subset_work {
        return search_all_subsets(table, search);
    }
    search.name_engine(if options.method == Method::Heuristic {
        "heuristic"
    } else {
        "assignment"
    });
    let mut root = solve_root(table, options, search)?;
    if search.is_settled() {
        return Ok(());
    }
    let work = params.negligible_work + params.root_work_per_entry * table.size().pow(2) as u64;
    search.begin(Activity::BranchAndBound);
    match options.method {
        Method::Heuristic => {
            if search.best().is_none() {
                search.within(work, |search| search_tuned(table, &mut root, search))?;
            }
            search.begin(Activity::Heuristics);
            MemeticSearch::new(table, &root.matching, options.seed, search)?
                .improve(u64::MAX, search)
        }
        Method::Auto if subset_work <= params.last_subset_work => {
            let trial =
                search.within(subset_work / 8, |search| search_tuned(table, &mut root, search))?;
            trial.map_or_else(|| search_all_subsets(table, search), Ok)
        }
        Method::Auto | Method::Cuts => {
            if options.method == Method::Auto {
                try_assignment_search(table, &mut root, search)?;
            }
            if search.is_settled() {
                return Ok(());
            }
            search.name_engine("cuts");
            match SymmetricForm::new(table, ends, search)? {
                None => search_with_cuts(
                    table,
                    &root.matching,
                    options.seed,
                    options.warm_start.as_deref(),
                    search,
                ),
                Some(form) => search_symmetric_form(table, &form, options, search),
            }
        }
        _ => search_tuned(table, &mut root, search),
    }
}

fn search_symmetric_form<E: Entry>(
    table: &Table<E>,
    form: &SymmetricForm<E>,
    options: &Options,
    search: &mut Search,
) -> Result<(), Halt> {
    let known = search.best().map(|next| form.image(next));
    let offer = |next: &[u32], search: &mut Search| search.offer_tour(table, &form.original(next));
    search.in_other_form(form.surcharge, &offer, |search| {
        known.into_iter().for_each(|next| search.offer_tour(&form.table, &next));
        let root = solve_root(&form.table, options, search)?;
        if search.is_settled() {
            return Ok(());
        }
        let warm_start = options.warm_start.as_deref();
        search_with_cuts(&form.table, &root.matching, options.seed, warm_start, search)
    })
}

/// Runs the assignment search for as long as it is likely to beat branch and cut. The powers were
/// fitted to timings of both engines on shuffled copies and subsets of real matrices.
fn try_assignment_search<E: Entry>(
    table: &mut Table<E>,
    root: &mut PricedAssignment<E>,
    search: &mut Search,
) -> Result<(), Halt> {
    let params = &search.params().portfolio;
    let (nodes, bound) = (table.size() as f64, root.matching.value());
    let asymmetry = 1.0 - on_two_cycles(&root.matching.column_of) as f64 / nodes;
    let trial = match asymmetry >= params.unrelated_asymmetry {
        true => nodes * nodes * params.unrelated_work,
        false => nodes * (nodes * params.trial_work).min(params.most_trial_work),
    };
    let mut ceiling = RisingCeiling::new(root, search);
    let (mut spent, mut last_round) = (0.0, 0.0);
    while !search.is_settled() {
        let closed = (search.bound() - bound) as f64 / (search.cutoff() - bound) as f64;
        let added = nodes
            * asymmetry.powi(5)
            * (params.asymmetric_work + params.earned_work * closed.powi(3));
        let (left, before) = (trial + added - spent, search.work());
        if spent > trial && left < params.round_growth * last_round
            || search.within(left as u64, |search| ceiling.round(table, root, search))?.is_none()
        {
            break;
        }
        last_round = (search.work() - before) as f64;
        spent += last_round;
    }
    Ok(())
}

/// Solves the assignment, for a bound, and patches it, for a tour.
fn solve_root<E: Entry>(
    table: &Table<E>,
    options: &Options,
    search: &mut Search,
) -> Result<PricedAssignment<E>, Halt> {
    let params = &search.params().portfolio;
    search.begin(Activity::Assignment);
    let mut root = PricedAssignment::new(table, search);
    // Whoever watches a long solve sees a tour at once.
    if table.size().pow(2) as u64 > params.negligible_work {
        search.during(Activity::Heuristics, |search| {
            nearest_neighbour_tour(table)
                .into_iter()
                .for_each(|next| search.offer_tour(table, &next));
        });
    }
    let mut work = params.negligible_work + params.root_work_per_entry * table.size().pow(2) as u64;
    let mut memetic = None;
    let exists = loop {
        if let Some(exists) = search.within(work, |search| root.complete(table, search))? {
            break exists;
        }
        // Some matrices take cubic time. Whoever stops early must still get a good tour.
        let memetic = match &mut memetic {
            Some(memetic) => memetic,
            None => {
                memetic.insert(MemeticSearch::new(table, &root.matching, options.seed, search)?)
            }
        };
        search.during(Activity::Heuristics, |search| memetic.improve(work / 2, search))?;
        work *= 2;
    };
    search.raise_bound(if exists { root.matching.value() } else { UNREACHABLE });
    if !search.is_settled() {
        search.during(Activity::Heuristics, |search| patch_cycles(table, &mut root, search))?;
    }
    if !search.is_settled() {
        search.learn_granularity(table)?;
    }
    Ok(root)
}
