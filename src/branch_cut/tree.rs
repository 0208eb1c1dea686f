//! The tree: on this thread at first, and then shared if there is help.

use serde::{Deserialize, Serialize};

use super::node::{Node, NodeSolver};
use super::pool::Pool;
use super::pseudo_costs::PseudoCosts;
use super::sites::Sites;
use crate::heuristic::Completion;
use crate::search::{Engine, Halt, Lead, OpenNodes, SOLO_WORK, Search, SharedTree, Task};

/// What solving nodes teaches about other nodes.
#[derive(Default, Serialize, Deserialize)]
pub struct Lore {
    pool: Pool,
    pseudo_costs: PseudoCosts,
}

impl Lead for NodeSolver<'_> {
    type Lore = Lore;

    fn lore(&self) -> Lore {
        Lore { pool: self.pool.copy_for_task(), pseudo_costs: self.pseudo_costs.copy_for_task() }
    }

    fn learn(&mut self, news: Lore, search: &mut Search) -> Result<(), Halt> {
        self.pool.merge(news.pool);
        self.pseudo_costs.merge(news.pseudo_costs);
        self.keep_pace(search)
    }
}

/// Finds the best tour below the solver's ceiling, or proves that there is none.
pub fn explore(
    solver: &mut NodeSolver,
    root: Node,
    encode_root: &dyn Fn() -> Vec<u8>,
    search: &mut Search,
) -> Result<(), Halt> {
    let (mut open, end) = (OpenNodes::new(vec![root]), search.work() + search.grain(SOLO_WORK));
    while !(search.work() >= end && open.len() > 1 && search.has_help()) {
        let Some(bound) = open.bound().filter(|&bound| bound < solver.cutoff(search)) else {
            return Ok(());
        };
        search.raise_bound(bound);
        if let Some(node) = open.pop_below(solver.cutoff(search)) {
            open.extend(solver.solve_node(&node, search)?);
        }
    }
    if let Some(heuristic) = &mut solver.heuristic {
        heuristic.workers = Some(search.workers());
    }
    let (sites, completion) = (solver.relaxation.sites, solver.completion);
    let rest = SharedTree {
        open,
        ceiling: solver.ceiling,
        engine: Engine::Cuts,
        worker: &|task, search| solve_nodes(sites, completion, task, search),
        size: sites.site_of.len(),
        encode_root,
    };
    rest.explore(solver, search)
}

/// Performs a task.
pub fn solve_nodes(
    sites: &Sites,
    completion: &dyn Completion,
    task: &mut Task<Node, Lore>,
    search: &mut Search,
) -> Result<(), Halt> {
    let mut solver = NodeSolver::new(sites, completion, task.seed);
    solver.ceiling = task.ceiling;
    Lore { pool: solver.pool, pseudo_costs: solver.pseudo_costs } = std::mem::take(&mut task.lore);
    let outcome = task.work_through(search, |node, _, search| solver.solve_node(node, search));
    task.lore =
        Lore { pool: solver.pool.into_news(), pseudo_costs: solver.pseudo_costs.into_news() };
    outcome
}
