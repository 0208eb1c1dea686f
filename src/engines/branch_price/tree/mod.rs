//! The tree, on this thread at first and then shared if there are workers.
//!
//! May use: `error`, `basics`, `params`, `cuts`, `constraints`, `fleet`, `search`,
//! `engines::branch_price::master`, `engines::branch_price::pricing`.

mod branching;
mod effort;
mod generation;
mod node;
mod pseudo_costs;
mod reduction;
mod solution;
mod solver;
mod subsets;
mod tightening;

use std::sync::Arc;

use super::master::{Column, Formulation};
use super::pricing::{Neighbourhoods, Pricer};
use crate::error::Fault;
use crate::fleet::{TourOfFleet, Trip};
use crate::search::{Coordinator, Engine, Halt, OpenNodes, Search, SharedTree, Task, UNREACHABLE};
use node::{Node, Subproblem};
use pseudo_costs::PseudoCosts;
use solver::NodeSolver;

/// Gives other engines their turns, and at times the routes that the master favours.
pub type Pause<'a> = &'a mut dyn FnMut(Option<&[Trip]>, &mut Search) -> Result<(), Halt>;

/// How a turn has ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    /// Nothing is left to prove.
    Done,
    /// The root has had its cuts.
    Branched,
    Paused,
    /// Labelling has no room, or the simplex has failed. Another engine must go on.
    Stuck,
}

pub struct BranchPrice<'a> {
    problem: &'a TourOfFleet,
    open: OpenNodes<Node>,
    pricer: Pricer,
    pseudo_costs: PseudoCosts,
    has_branched: bool,
}

impl<'a> BranchPrice<'a> {
    /// The search's best plan gives the first routes.
    pub fn new(problem: &'a TourOfFleet, search: &Search) -> Self {
        let fleet = &problem.fleet;
        let plan =
            search.best().and_then(|next| problem.tour.decode(fleet, next)).unwrap_or_default();
        let typical = match search.best() {
            Some(_) => search.cost() as f64 / plan.len().max(1) as f64,
            None => search.bound() as f64 / fleet.demands.fewest_routes().max(1) as f64,
        };
        let column = |trip: Trip| {
            let surcharge =
                fleet.kinds[trip.kind as usize].duty.surcharge(&trip.stops).unwrap_or(0);
            Column::new(
                fleet,
                trip.kind,
                trip.stops.iter().map(|&stop| problem.tour.place_of(stop)).collect(),
                surcharge,
            )
        };
        let columns: Vec<Column> = plan.into_iter().map(column).collect();
        let neighbourhoods = Neighbourhoods::new(fleet, search.params().pricing.first_neighbours);
        let root = Subproblem::root(
            Formulation::new(fleet, typical.max(1.0), &columns, &search.params().branch_price),
            neighbourhoods,
            columns,
        );
        let open = OpenNodes::new(vec![Node {
            bound: search.bound(),
            estimate: 0.0,
            parent: Arc::new(root),
            decision: None,
        }]);
        Self {
            problem,
            open,
            pricer: Pricer::default(),
            pseudo_costs: PseudoCosts::default(),
            has_branched: false,
        }
    }

    /// Goes on for about `work`, or until the root has had its cuts.
    pub fn take_turn(
        &mut self,
        work: u64,
        pause: Pause,
        search: &mut Search,
    ) -> Result<Progress, Halt> {
        let (end, limits) = (search.work().saturating_add(work), self.problem.fleet.limits());
        loop {
            let Some(node) = self.open.pop_below(cutoff(self.problem, search)) else {
                search.raise_bound(UNREACHABLE);
                return Ok(Progress::Done);
            };
            let others = self.open.bound().unwrap_or(UNREACHABLE);
            let solver = NodeSolver::new(
                self.problem,
                &limits,
                &node,
                &mut self.pricer,
                Some(others),
                search,
            );
            let Some(children) = solver.solve(&mut self.pseudo_costs, end, pause, search)? else {
                return Ok(Progress::Stuck);
            };
            let is_first_branch =
                children.len() > 1 && !std::mem::replace(&mut self.has_branched, true);
            self.open.extend(children);
            self.open.bound().into_iter().for_each(|bound| search.raise_bound(bound));
            if is_first_branch {
                return Ok(Progress::Branched);
            } else if search.work() >= end && !search.is_settled() {
                return Ok(Progress::Paused);
            }
        }
    }

    pub fn open_nodes(&self) -> usize {
        self.open.len()
    }

    /// Has the search's workers finish the tree.
    pub fn share(
        self,
        pause: Pause,
        encode_root: &dyn Fn() -> Result<Vec<u8>, Fault>,
        search: &mut Search,
    ) -> Result<Progress, Halt> {
        let Self { problem, open, pseudo_costs, .. } = self;
        let rest = SharedTree {
            open,
            ceiling: problem.fleet.ceiling + 1,
            engine: Engine::Routes,
            worker: &|task, search| serve(problem, task, search),
            size: problem.fleet.width,
            encode_root,
        };
        let mut director =
            Director { knowledge: Knowledge { pseudo_costs, is_stuck: false }, pause };
        match rest.explore(&mut director, search) {
            Err(Halt::Settled) if director.knowledge.is_stuck => return Ok(Progress::Stuck),
            outcome => outcome?,
        }
        search.raise_bound(UNREACHABLE);
        Ok(Progress::Done)
    }
}

/// Only plans below this are looked for.
fn cutoff(problem: &TourOfFleet, search: &Search) -> i128 {
    search.cutoff().min(problem.fleet.ceiling + 1)
}

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Knowledge {
    pseudo_costs: PseudoCosts,
    is_stuck: bool,
}

struct Director<'a> {
    knowledge: Knowledge,
    pause: Pause<'a>,
}

impl Coordinator for Director<'_> {
    type Knowledge = Knowledge;

    fn knowledge(&self) -> Knowledge {
        self.knowledge.clone()
    }

    fn learn(&mut self, news: Knowledge, search: &mut Search) -> Result<(), Halt> {
        self.knowledge.pseudo_costs.merge(news.pseudo_costs);
        self.knowledge.is_stuck = news.is_stuck;
        if news.is_stuck { Err(Halt::Settled) } else { (self.pause)(None, search) }
    }
}

/// Performs a task.
pub fn serve(
    problem: &TourOfFleet,
    task: &mut Task<Node, Knowledge>,
    search: &mut Search,
) -> Result<(), Halt> {
    let (limits, mut pricer, mut knowledge) =
        (problem.fleet.limits(), Pricer::default(), task.knowledge.clone());
    let outcome = task.work_through(search, |node, _, search| {
        let solver = NodeSolver::new(problem, &limits, node, &mut pricer, None, search);
        let children =
            solver.solve(&mut knowledge.pseudo_costs, u64::MAX, &mut |_, _| Ok(()), search)?;
        knowledge.is_stuck = children.is_none();
        children.ok_or(Halt::Settled)
    });
    task.knowledge = knowledge;
    outcome
}
