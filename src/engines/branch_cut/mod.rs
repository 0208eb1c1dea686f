//! Branch and cut, for matrices on which the assignment bound is weak.
//!
//! May use: `error`, `basics`, `constraints`, `search`, `numerics::assignment`,
//! `numerics::simplex`, `engines::local_search`.
//!
//! In the `model`, interchangeable nodes become one *site* that is visited several times, which
//! removes their symmetry. The `lp` has a column for each arc between sites, a row for each site's
//! way out and way in, and a row for each cut that `separation` finds. The `tree` solves it on a
//! core of arcs with all the others priced, and then searches best first, each node starting from
//! its parent's basis. On a large or hard matrix, PDHG solutions take the place of bases.
//!
//! A node is pruned, an arc fixed or a problem called infeasible only by a safe bound, which holds
//! whatever the duals are. Where none can be had, the search branches. For a certificate, those
//! bounds go into a `proof_log`.

mod lp;
mod model;
mod proof;
mod proof_log;
mod separation;
mod tree;
mod warm_start;

use std::sync::atomic::AtomicBool;
use std::thread;

use crate::basics::{Entry, Table};
use crate::engines::local_search::{MemeticSearch, Rounding, TourHeuristic};
use crate::numerics::assignment::Matching;
use crate::search::{Activity, Halt, Honours, Interleaved, Search, UNREACHABLE, encode_root};
use lp::Formulation;
use model::Sites;
pub use model::SymmetricForm;
pub use proof::{Proof, prove_with_cuts};
use tree::{HeuristicSchedule, Interleaving, NodeSolver, PrimalHeuristics, spawner};
pub use warm_start::WarmStart;

/// Proves the best tour, starting from an optimal assignment.
pub fn search_with_cuts<E: Entry>(
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    seed: u64,
    warm_start: Option<&WarmStart>,
    search: &mut Search,
) -> Result<(), Halt> {
    search.begin(Activity::Heuristics);
    let mut memetic = MemeticSearch::new(table, assignment, seed, search)?;
    let graph = memetic.graph.clone();
    let portfolio = Portfolio { source: &mut memetic, rounding: &*graph, interleaved: None };
    search_with_portfolio(table, assignment, portfolio, seed, warm_start, search)
}

/// The engines that work beside the tree.
pub struct Portfolio<'a> {
    pub source: &'a mut dyn TourHeuristic,
    pub rounding: &'a dyn Rounding,
    /// With its work for each unit of the rest.
    pub interleaved: Option<(Interleaved<'a>, f64)>,
}

/// It may halt with the search settled, if the other engine did that.
pub fn search_with_portfolio<E: Entry>(
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    Portfolio { source, rounding, interleaved }: Portfolio,
    seed: u64,
    warm_start: Option<&WarmStart>,
    search: &mut Search,
) -> Result<(), Halt> {
    search.begin(Activity::Presolve);
    let (sites, must_stop) = (Sites::new(table, assignment, search)?, AtomicBool::new(false));
    if let Some((log, reductions)) = search.log().and_then(|log| Some((log, sites.reductions()?))) {
        log.say("Presolve", &reductions);
    }
    search.begin(Activity::LinearProgram);
    thread::scope(|scope| {
        let params = &sites.params.heuristics;
        let heuristic = HeuristicSchedule::new(source, spawner(scope), &must_stop, params, search)?;
        let interleaving =
            interleaved.map(|(engine, share)| Interleaving::new(engine, share, &sites, search));
        let primal = PrimalHeuristics::new(sites.ceiling, rounding, Some(heuristic), seed)
            .beside(interleaving);
        if search.is_settled() {
            return Ok(());
        }
        let recalled = warm_start.map(|warm_start| warm_start.recall(&sites, search));
        let (knowledge, basis) = recalled.transpose()?.unwrap_or_default();
        let mut solver = NodeSolver::new(&sites, primal, knowledge);
        let mut first = lp::first_formulation(&sites, table, assignment, search)?;
        if warm_start.is_some() {
            solver.start_warm(basis, &mut first, search)?;
        }
        let outcome = search.under(&mut search.coverage_of(Honours::Everything), |search| {
            search_below_rising_ceiling(&mut solver, first, table, assignment, search)
        });
        if let Some(warm_start) = warm_start {
            let (knowledge, basis) = solver.into_lessons();
            warm_start.keep(&sites, knowledge, basis);
        }
        outcome
    })
}

fn search_below_rising_ceiling<E: Entry>(
    solver: &mut NodeSolver,
    mut formulation: Formulation,
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    search: &mut Search,
) -> Result<(), Halt> {
    if search.is_settled() {
        return Ok(());
    }
    let sites = solver.sites();
    let params = sites.params;
    let mut most_arcs = params.first_arcs.max(params.first_arcs_per_site * sites.len());
    loop {
        solver.primal().look_below(sites.ceiling);
        let Some(node) = solver.solve_root(&mut formulation, most_arcs, search)? else {
            search.raise_bound(UNREACHABLE);
            return Ok(());
        };
        match tree::explore(
            solver,
            node,
            &|| encode_root(table, assignment, sites.problem()),
            search,
        ) {
            Err(Halt::SwitchToPdhg) => continue,
            outcome => outcome?,
        }
        let ceiling = solver.primal().ceiling();
        search.raise_bound(if ceiling < sites.ceiling { ceiling } else { UNREACHABLE });
        if search.is_settled() {
            return Ok(());
        }
        most_arcs = most_arcs.saturating_mul(4);
    }
}

/// Performs a task that came from another process.
#[cfg(feature = "python")]
pub fn serve<E: Entry>(
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    task: &mut crate::search::Task<tree::Node, tree::Knowledge>,
    search: &mut Search,
) -> Result<(), Halt> {
    use crate::engines::local_search::{CandidateGraph, Guide, NoRounding, annealing};

    let Some(problem) = search.problem() else {
        let graph = CandidateGraph::new(table, assignment, search)?;
        return tree::solve_nodes(&Sites::new(table, assignment, search)?, &graph, task, search);
    };
    if problem.fleet.is_some() {
        return tree::solve_nodes(
            &Sites::new(table, assignment, search)?,
            &NoRounding,
            task,
            search,
        );
    }
    let guide = Guide::new(table, &problem, search)?;
    let annealing =
        annealing((table, table), assignment, guide.as_ref(), &problem.constraints, search)?;
    tree::solve_nodes(&Sites::new(table, assignment, search)?, &*annealing, task, search)
}

#[cfg(test)]
mod tests;
