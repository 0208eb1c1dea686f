//! One node of the tree: price, tighten, cut, and then prune or branch.

use std::sync::Arc;

use fastrand::Rng;

use super::super::master::{ANY_KIND, Program, Row, Subject, arcs_of};
use super::super::pricing::{Neighbourhoods, Network, Pool, Pricer};
use super::branching::PseudoCosts;
use super::generation::Ending;
use super::node::{Decision, History, Node, Subproblem};
use super::solution::Solution;
use super::subsets::{Recall, violated_subsets};
use super::{Pause, cutoff};
use crate::basics::bits::set_of;
use crate::constraints::Limits;
use crate::fleet::{Fleet, TourOfFleet, Trip, short_sets};
use crate::search::{Activity, Halt, Search};

pub struct NodeSolver<'a> {
    problem: &'a TourOfFleet,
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
        first_columns.into_iter().for_each(|column| _ = program.add_column(column));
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
            let plan = solution.rounded(self.fleet());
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
            let (duals, has_lack) = (self.program.duals.clone(), self.program.has_lack());
            if self.reduce(&least, search)? {
                last_objective = None;
                continue;
            }
            self.program.duals = duals;
            let least_gain = if self.history.depth == 0 {
                params.least_root_gain
            } else {
                params.least_tree_gain
            };
            self.history.stalls += u32::from(gain < least_gain);
            if self.history.stalls
                < if self.history.depth == 0 { params.root_patience } else { params.tree_patience }
            {
                let has_grown = self.forbid_cycles(&solution, search)?;
                let is_robust_enough = capacity_cuts.len() >= params.plenty_of_cuts
                    || has_grown && gain > params.least_cycle_gain;
                let subsets = if is_robust_enough {
                    Vec::new()
                } else {
                    self.subset_cuts(&solution, search)?
                };
                if has_grown || capacity_cuts.len() + subsets.len() > 0 {
                    self.add_cuts(
                        capacity_cuts.into_iter().chain(subsets).collect(),
                        params.cut_patience,
                    );
                    continue;
                }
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
                None => match self.rule_out(&plan) {
                    Ok(row) => self.program.add_rows(vec![row]),
                    Err(sides) => {
                        return Ok(Some(
                            self.children(sides.map(|decision| (Some(decision), objective))),
                        ));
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

    /// For a plan that is the whole solution, and yet does not settle the node: a row that one of
    /// its routes or the plan itself breaks, or else two ranges for the finish.
    fn rule_out(&self, plan: &[Trip]) -> Result<Row, [Decision; 2]> {
        let (fleet, tour) = (self.fleet(), &self.problem.tour);
        let arcs = |trips: &[Trip]| {
            let of_trip = |trip: &Trip| {
                let stops: Vec<u32> = trip.stops.iter().map(|&stop| tour.place_of(stop)).collect();
                arcs_of(&stops, fleet.stops.len() as u32)
                    .map(|(from, to)| (trip.kind, from, to))
                    .collect::<Vec<_>>()
            };
            let mut arcs: Vec<_> = trips.iter().flat_map(of_trip).collect();
            arcs.sort_unstable();
            arcs
        };
        let ends: Vec<_> = plan
            .iter()
            .map(|trip| fleet.kinds[trip.kind as usize].judge(&trip.stops).map(|worth| worth.1))
            .collect();
        if let Some(at) = ends.iter().position(Option::is_none) {
            return Ok(Row::decision(
                Subject::Arcs(arcs(&plan[at..=at])).into(),
                None,
                Some(plan[at].stops.len() as i32),
            ));
        }
        let ((soonest, latest), end) =
            (self.program.formulation().finish, ends.into_iter().flatten().max().unwrap_or(0));
        if (i128::from(soonest) + 1..=latest.into()).contains(&end) {
            return Err([
                Decision::Finish(soonest, end as i64 - 1),
                Decision::Finish(end as i64, latest),
            ]);
        }
        let stops: usize = plan.iter().map(|trip| trip.stops.len()).sum();
        Ok(Row::decision(Subject::Unlike(arcs(plan)).into(), Some(1 - stops as i32), None))
    }

    /// Has labelling follow what the solution's routes break. Returns whether there was any such thing.
    fn tighten_duties(&mut self, solution: &Solution, search: &mut Search) -> Result<bool, Halt> {
        let mut is_tighter = false;
        for (column, _) in &solution.routes {
            is_tighter |= self
                .networks
                .get_mut(column.kind as usize)
                .is_some_and(|network| network.tighten_against(column));
        }
        if is_tighter {
            self.ban_lost_routes(search)?;
        }
        Ok(is_tighter)
    }

    fn forbid_cycles(&mut self, solution: &Solution, search: &mut Search) -> Result<bool, Halt> {
        let params = &search.params().pricing;
        let cyclic = solution
            .routes
            .iter()
            .filter(|route| self.pool.is_none() && !self.neighbourhoods.is_elementary(&route.0));
        let cyclic: Vec<_> =
            cyclic.filter(|_| !self.history.is_saturated).take(params.most_cyclic_routes).collect();
        let mut has_grown = false;
        for (column, _) in cyclic {
            has_grown |= Arc::make_mut(&mut self.neighbourhoods).forbid_cycles(
                column,
                params.short_cycle,
                params.most_neighbours,
            );
        }
        if has_grown {
            self.ban_lost_routes(search)?;
        }
        Ok(has_grown)
    }

    /// Makes labelling easier, if it can be: without half of the subset-row cuts, or else with
    /// shorter memories.
    fn lighten(&mut self) -> bool {
        let count = self.program.rows().iter().filter_map(Row::subset).count();
        let mut number = 0..;
        self.program
            .retain_rows(|row, _, _| row.subset().is_none() || number.next() < Some(count / 2));
        let was_saturated = std::mem::replace(&mut self.history.is_saturated, true);
        if count == 0 && !was_saturated {
            self.neighbourhoods = Neighbourhoods::new(self.fleet(), 4).into();
        }
        count > 0 || !was_saturated
    }

    fn capacity_cuts(
        &mut self,
        solution: &Solution,
        search: &mut Search,
    ) -> Result<Vec<Row>, Halt> {
        let (fleet, most) = (self.fleet(), search.params().branch_price.capacity_cuts);
        let sets = search.during(Activity::Separation, |search| {
            short_sets(&fleet.demands, &solution.flows(), most, &mut self.random, &mut |work| {
                search.spend(work)
            })
        })?;
        let cut = |stops: Vec<u32>, routes| {
            Row::cut(
                Subject::Entries(ANY_KIND, set_of(fleet.stops.len() + 1, stops)),
                Some(routes as i32),
                None,
            )
        };
        let mut cuts: Vec<Row> = sets.into_iter().map(|set| cut(set.stops, set.routes)).collect();
        // One that an artificial column makes up for is still violated.
        cuts.retain(|cut| {
            self.program.rows().iter().all(|row| !row.is_cut || row.subject != cut.subject)
        });
        search.log().inspect(|log| log.note_cuts("capacity", cuts.len()));
        Ok(cuts)
    }

    fn subset_cuts(&mut self, solution: &Solution, search: &mut Search) -> Result<Vec<Row>, Halt> {
        let params = &search.params().subsets;
        let known: Vec<_> = self.program.rows().iter().filter_map(Row::subset).collect();
        let has_pool = self.pool.is_some();
        if !has_pool
            && (self.history.is_saturated
                || self.history.efforts.exact_work() > params.most_pricing_work)
            || known.len() > params.most_in_all
        {
            return Ok(Vec::new());
        }
        let stops: f64 =
            solution.routes.iter().map(|(column, value)| column.stops.len() as f64 * value).sum();
        let is_long =
            stops > params.long_route * solution.routes.iter().map(|route| route.1).sum::<f64>();
        let recall = if has_pool {
            Recall::Everything
        } else if is_long {
            Recall::Arcs
        } else {
            Recall::Stops
        };
        let most = if has_pool { params.most_with_pool } else { params.most_per_round };
        let (mut subsets, work) = search.during(Activity::Separation, |_| {
            violated_subsets(solution, &known, (recall, most), params)
        });
        search.spend(work)?;
        subsets.retain(|subset| !known.contains(&subset));
        search.log().inspect(|log| log.note_cuts("subset-row", subsets.len()));
        Ok(subsets.into_iter().map(Row::of_subset).collect())
    }

    /// A cut on the same subset as a new one makes way for it, once it is slack.
    fn add_cuts(&mut self, cuts: Vec<Row>, patience: u8) {
        self.program.drop_idle_cuts(patience);
        self.program.add_rows(cuts);
    }
}
