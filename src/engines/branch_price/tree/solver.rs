//! One node of the tree: price, tighten, cut, and then prune or branch.

use std::sync::Arc;

use fastrand::Rng;

use super::super::master::Program;
use super::super::pricing::{Neighbourhoods, Network, Pool, Pricer};
use super::node::{Decision, History, Node, Subproblem};
use super::pseudo_costs::PseudoCosts;
use super::solution::Solution;

use super::{Pause, cutoff};

use crate::constraints::Limits;
use crate::fleet::{Fleet, TourOfFleet, Trip};
use crate::search::{Activity, Halt, Search};

/// How column generation has ended.
#[derive(PartialEq)]
pub enum Ending {
    /// The bound has reached the cutoff.
    Pruned,
    /// Nothing more is found with the effort that was asked for. If that was exact, this has the
    /// least reduced cost of each kind by the master's duals.
    Converged(Option<Vec<i64>>),
    /// Labelling had no room.
    Overflowed,
    Failed,
}

pub struct NodeSolver<'a> {
    pub problem: &'a TourOfFleet,
    pub program: Program<'a>,
    /// By kind, until there is a pool.
    pub networks: Vec<Network<'a>>,
    pub neighbourhoods: Arc<Neighbourhoods>,
    pub pool: Option<Arc<Pool>>,
    pub pricer: &'a mut Pricer,
    pub history: History,
    pub bound: i128,
    /// The least bound of the other open nodes, if that is known.
    pub others: Option<i128>,
    pub random: Rng,
    latest_finish: i64,
    began: u64,
}

impl<'a> NodeSolver<'a> {
    pub fn new(
        problem: &'a TourOfFleet,
        limits: &'a [Limits<'a>],
        node: &Node,
        pricer: &'a mut Pricer,
        others: Option<i128>,
        search: &mut Search,
    ) -> Self {
        let (
            fleet,
            Subproblem {
                mut formulation,
                neighbourhoods,
                shapes,
                pool,
                first_columns,
                mut history,
            },
        ) = (&problem.fleet, (*node.parent).clone());
        let is_new = shapes.is_empty() && pool.is_none();
        if is_new && fleet.is_by_finish() {
            formulation.finish.1 =
                (cutoff(problem, search) - 1).min(formulation.finish.1.into()) as i64;
        }
        let mut latest_finish = formulation.finish.1;
        match node.decision.clone() {
            Some(Decision::Row(row) | Decision::Vehicles(row)) => formulation.rows.push(row),
            Some(Decision::Finish(soonest, latest)) => {
                (formulation.finish.0, latest_finish) = (soonest, latest)
            }
            None => {}
        }
        if node.decision.is_some() || is_new {
            search.count_node();
            let is_root = is_new || matches!(node.decision, Some(Decision::Vehicles(_)));
            (history.depth, history.stalls) = (history.depth + u32::from(!is_root), 0);
        }
        let mut shapes = shapes.into_iter();
        let network = |(number, limits)| {
            Network::new(fleet, number, limits, formulation.finish.1, shapes.next())
        };
        let networks = (0..).zip(limits).filter(|_| pool.is_none()).map(network).collect();
        let mut program = Program::new(fleet, formulation);
        first_columns.into_iter().for_each(|column| program.add_column(column));
        Self {
            problem,
            random: Rng::with_seed(node.estimate.to_bits() ^ program.size().1 as u64),

            program,
            networks,
            neighbourhoods,
            pool,
            pricer,
            history,
            bound: node.bound,
            others,

            latest_finish,
            began: search.work(),
        }
    }

    pub fn fleet(&self) -> &'a Fleet {
        &self.problem.fleet
    }

    pub fn cutoff(&self, search: &Search) -> i128 {
        cutoff(self.problem, search)
    }

    pub fn node_work(&self, search: &Search) -> u64 {
        search.work() - self.began
    }

    /// Returns the node's children, or itself once the work has come to `end`. `None` if it is stuck.
    pub fn solve(
        mut self,
        pseudo_costs: &mut PseudoCosts,
        end: u64,
        pause: Pause,
        search: &mut Search,
    ) -> Result<Option<Vec<Node>>, Halt> {
        let params = &search.params().branch_price;
        search.spend(self.networks.iter().map(|network| 30 * network.arcs.len()).sum())?;
        if self.history.depth == 0 && self.pool.is_none() {
            self.ban_lost_routes(search)?;
        }
        // Capacity cuts need no exact pricing, which they make easier.
        let mut must_be_exact = self.history.fixing_gap.is_finite();
        let (mut last_objective, mut is_fresh) = (None, false);
        loop {
            self.heed_finish(self.latest_finish, search)?;
            let (soonest, latest) = self.program.formulation().finish;
            let least = match () {
                () if soonest > latest => return Ok(Some(Vec::new())),
                () if is_fresh && search.work() >= end => {
                    return Ok(Some(self.children([(None, 0.0)])));
                }
                () => match self.generate(must_be_exact, pause, search)? {
                    Ending::Pruned => return Ok(Some(Vec::new())),
                    Ending::Converged(least) => least,
                    Ending::Overflowed if self.lighten() => continue,
                    Ending::Overflowed | Ending::Failed => return Ok(None),
                },
            };
            let (solution, objective) =
                (Solution::new(self.fleet(), self.program.solution()), self.program.objective());
            let plan = solution.rounded(self.fleet(), 0.0);
            self.offer(&plan, search)?;
            pause(Some(&self.fleet().well_formed(plan.clone())), search)?;
            if self.bound >= self.cutoff(search) {
                return Ok(Some(Vec::new()));
            } else if self.heed_finish(self.latest_finish, search)?
                || self.tighten_duties(&solution, search)?
            {
                continue;
            }
            let capacity_cuts = self.capacity_cuts(&solution, search)?;
            let gap =
                (self.cutoff(search) as f64).min(objective * params.most_ratio + 1.0) - objective;
            let gain = last_objective
                .replace(objective)
                .map_or(f64::INFINITY, |last| (objective - last) / gap.max(1e-9));
            let Some(least) = least else {
                must_be_exact = capacity_cuts.is_empty() || gain < params.least_capacity_gain;
                last_objective = last_objective.filter(|_| !must_be_exact);
                self.add_cuts(capacity_cuts, params.cut_patience);
                continue;
            };
            (is_fresh, must_be_exact) = (true, true);
            let is_early = self.history.depth == 0
                && self.pool.is_none()
                && capacity_cuts.len() < params.plenty_of_cuts;
            if is_early
                && gap > params.wide_gap * objective
                && let Some(sides) =
                    self.branch_on_vehicles(&solution, params.least_vehicle_fraction)
            {
                return Ok(Some(self.children(sides.map(|decision| (Some(decision), objective)))));
            }
            let has_lack = self.program.has_lack();
            if self.reduce(&least, search)? {
                last_objective = None;
                continue;
            }
            if self.tighten(&solution, capacity_cuts, gain, search)? {
                continue;
            }
            if self.history.depth == 0 {
                search.log().inspect(|log| {
                    log.show_root(&format!(
                        "by column generation, with {} rows",
                        self.program.size().0
                    ))
                });
            }
            self.program.drop_idle_cuts(0);
            self.program.solve(search)?;
            self.program.trim(params.kept_columns_per_row * self.program.size().0);
            self.program.solve(search)?;
            match search.during(Activity::StrongBranching, |search| {
                self.choose_branch(&solution, pseudo_costs, search)
            })? {
                Some(sides) => {
                    return Ok(Some(
                        self.children(sides.map(|(decision, estimate)| (Some(decision), estimate))),
                    ));
                }
                None if has_lack => return Ok(None),
                None => match self.rule_out(&solution.rounded(self.fleet(), 0.5)) {
                    Ok(row) => self.program.add_rows(vec![row]),
                    Err(ranges) => {
                        let side = |(soonest, latest)| {
                            (Some(Decision::Finish(soonest, latest)), objective)
                        };
                        return Ok(Some(self.children(ranges.map(side))));
                    }
                },
            }
        }
    }

    fn children<const COUNT: usize>(self, sides: [(Option<Decision>, f64); COUNT]) -> Vec<Node> {
        let Self { program, networks, neighbourhoods, pool, history, bound, .. } = self;
        let (formulation, shapes) = (
            program.formulation().clone(),
            networks.into_iter().map(|network| network.shape).collect(),
        );
        let parent = Arc::new(Subproblem {
            formulation,
            neighbourhoods,
            shapes,
            pool,
            first_columns: Vec::new(),
            history,
        });
        sides
            .into_iter()
            .map(|(decision, estimate)| Node { bound, estimate, parent: parent.clone(), decision })
            .collect()
    }

    fn offer(&self, plan: &[Trip], search: &mut Search) -> Result<(), Halt> {
        let fleet = self.fleet();
        if fleet.roster.accepts(&fleet.visits(plan)) {
            search.offer(&self.problem.tour.encode(plan), 0);
        }
        search.spend(fleet.width * (20 + 4 * plan.len()))
    }
}
