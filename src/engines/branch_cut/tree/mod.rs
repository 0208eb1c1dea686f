//! The tree: on this thread at first, and then shared if there are workers.
//!
//! May use: `error`, `basics`, `params`, `constraints`, `search`, `engines::local_search`,
//! `engines::branch_cut::model`, `engines::branch_cut::lp`, `engines::branch_cut::separation`,
//! `engines::branch_cut::proof_log`.
//!
//! It asks a `Program` for bounds and flows, and never sees a row, a column or a dual.

mod branching;
mod candidates;
mod cutting;
mod guidance;
mod heuristic_schedule;
mod interleaving;
mod knowledge;
mod node;
mod pdhg;
mod pdhg_switch;
mod primal_heuristics;
mod pseudo_costs;
mod root;
mod solver;
mod tailing_off;
mod trace;

pub use heuristic_schedule::{HeuristicSchedule, spawner};
pub use interleaving::Interleaving;
pub use knowledge::Knowledge;
pub use node::Node;
pub use primal_heuristics::PrimalHeuristics;
pub use solver::NodeSolver;

use crate::engines::branch_cut::model::Sites;
use crate::engines::local_search::Rounding;
use crate::error::Fault;
use crate::search::{Engine, Halt, OpenNodes, Search, SharedTree, Task};

/// Finds the best tour below the solver's ceiling, or proves that there is none.
pub fn explore(
    solver: &mut NodeSolver,
    root: Node,
    encode_root: &dyn Fn() -> Result<Vec<u8>, Fault>,
    search: &mut Search,
) -> Result<(), Halt> {
    let (mut open, end) =
        (OpenNodes::new(vec![root]), search.work() + search.params().sharing.solo_work);
    while !(search.work() >= end && open.len() > 1 && search.has_workers()) {
        let Some(bound) = open.bound().filter(|&bound| bound < solver.primal().cutoff(search))
        else {
            return Ok(());
        };
        search.raise_bound(bound);
        if let Some(node) = open.pop_below(solver.primal().cutoff(search)) {
            open.extend(solver.solve_node(&node, search)?);
        }
    }
    solver.primal().make_room_for(Some(search.workers()));
    let (sites, rounding) = (solver.sites(), solver.primal().rounding());
    let rest = SharedTree {
        open,
        ceiling: solver.primal().ceiling(),
        engine: Engine::Cuts,
        worker: &|task, search| solve_nodes(sites, rounding, task, search),
        size: sites.site_of.len(),
        encode_root,
    };
    rest.explore(solver, search)
}

/// Performs a task.
pub fn solve_nodes(
    sites: &Sites,
    rounding: &dyn Rounding,
    task: &mut Task<Node, Knowledge>,
    search: &mut Search,
) -> Result<(), Halt> {
    let primal = PrimalHeuristics::new(task.ceiling, rounding, None, task.seed);
    let mut solver = NodeSolver::new(sites, primal, std::mem::take(&mut task.knowledge));
    let outcome = task.work_through(search, |node, _, search| solver.solve_node(node, search));
    task.knowledge = solver.into_news();
    outcome
}
