//! Strong branching, on edges, on how often a set is entered, and on which kind serves a stop.
//!
//! Candidates are tried in the master as it stands, without new routes.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use super::super::master::{ANY_KIND, Row, Subject, arcs_of};
use super::node::Decision;
use super::pseudo_costs::PseudoCosts;
use super::solution::Solution;
use super::solver::NodeSolver;
use crate::basics::bits::set_of;
use crate::fleet::Trip;
use crate::search::{Halt, Search};

/// A value that is nearer to a whole number counts as that.
const LEAST_FRACTION: f64 = 1e-4;

struct Candidate {
    subject: Arc<Subject>,
    key: u64,
    value: f64,
    /// How promising it looks, and what each side has gained once it is tried.
    promise: f64,
    gains: [f64; 2],
}

impl Candidate {
    fn side(&self, is_above: bool) -> (Option<i32>, Option<i32>) {
        let split = self.value.floor() as i32;
        if is_above { (Some(split + 1), None) } else { (None, Some(split)) }
    }
}

impl NodeSolver<'_> {
    /// Each side's decision with its expected value, or `None` if the flows are whole.
    pub fn choose_branch(
        &mut self,
        solution: &Solution,
        pseudo_costs: &mut PseudoCosts,
        search: &mut Search,
    ) -> Result<Option<[(Decision, f64); 2]>, Halt> {
        let params = &search.params().branch_price;
        let mut candidates = self.candidates(solution, search);
        // Dear nodes are worth more trials.
        let effort = (self.node_work(search) as f64 / params.usual_node_work)
            .sqrt()
            .clamp(0.5, params.most_branching_effort);
        let wanted = |round: usize| ((params.probes[round].0 as f64 * effort) as usize).max(1);
        candidates.sort_by(|a, b| b.promise.total_cmp(&a.promise));
        let (mut known, fresh): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|it| pseudo_costs.0.contains_key(&it.key));
        let score = |it: &Candidate| {
            pseudo_costs.0[&it.key] * (it.value.fract() * (1.0 - it.value.fract())).sqrt()
        };
        known.sort_by(|a, b| score(b).total_cmp(&score(a)));
        known.truncate((wanted(0) / 2).max(wanted(0).saturating_sub(fresh.len())));
        let mut candidates: Vec<Candidate> =
            known.into_iter().chain(fresh).take(wanted(0)).collect();
        let (first, objective, cutoff) =
            (self.program.rows().len(), self.program.objective(), self.cutoff(search) as f64);
        if candidates.len() > 1 {
            self.program.add_rows(
                candidates.iter().map(|it| Row::decision(it.subject.clone(), None, None)).collect(),
            );
            self.program.solve(search)?;
            self.program.prepare_probes();
            let (mut order, gap): (Vec<usize>, _) =
                ((0..candidates.len()).collect(), (cutoff - objective).max(1e-9));
            let limit = objective + params.probe_reach * gap;
            for (round, &(_, pivots)) in params.probes.iter().enumerate() {
                order.truncate(wanted(round));
                for &at in &order {
                    let candidate = &mut candidates[at];
                    for is_above in [false, true] {
                        let reached = self.program.probe(
                            first + at,
                            candidate.side(is_above),
                            (limit, pivots),
                            search,
                        )?;
                        candidate.gains[usize::from(is_above)] =
                            (reached - objective).max(1e-6 * gap);
                    }
                    candidate.promise = (candidate.gains[0] * candidate.gains[1]).sqrt();
                    if round == 0 {
                        let spread =
                            (candidate.value.fract() * (1.0 - candidate.value.fract())).sqrt();
                        pseudo_costs.0.insert(candidate.key, candidate.promise / spread.max(0.1));
                    }
                }
                order.sort_by(|&a, &b| candidates[b].promise.total_cmp(&candidates[a].promise));
            }
            candidates.swap(0, order[0]);
            let mut number = 0..;
            self.program.retain_rows(|_, _, _| number.next() < Some(first));
        }
        Ok(candidates.first().map(|best| {
            [false, true].map(|is_above| {
                let (lower, upper) = best.side(is_above);
                (
                    Decision::Row(Row::decision(best.subject.clone(), lower, upper)),
                    objective + best.gains[usize::from(is_above)],
                )
            })
        }))
    }

    /// A branch on how many vehicles go, of one kind or in all, if that is further than `least` from a
    /// whole number.
    pub fn branch_on_vehicles(&self, solution: &Solution, least: f64) -> Option<[Decision; 2]> {
        let fraction = |count: &(u32, f64)| count.1.fract().min(1.0 - count.1.fract());
        let counts =
            self.vehicle_counts(solution).into_iter().filter(|count| fraction(count) > least);
        let weight =
            |count: &(u32, f64)| fraction(count) * if count.0 == ANY_KIND { 4.0 } else { 1.0 };
        let (kind, count) = counts.max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
        let subject = Arc::new(Subject::Entries(
            kind,
            set_of(solution.depot as usize + 1, 0..solution.depot),
        ));
        let sides = [(None, Some(count as i32)), (Some(count as i32 + 1), None)];
        Some(
            sides.map(|(lower, upper)| {
                Decision::Vehicles(Row::decision(subject.clone(), lower, upper))
            }),
        )
    }

    /// For a plan that is the whole solution, and yet does not settle the node: a row that one of
    /// its routes or the plan itself breaks, or else two ranges for the finish.
    pub fn rule_out(&self, plan: &[Trip]) -> Result<Row, [(i64, i64); 2]> {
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
        let (soonest, latest) = self.program.formulation().finish;
        let ends: Vec<_> = plan
            .iter()
            .map(|trip| fleet.kinds[trip.kind as usize].judge(&trip.stops).map(|worth| worth.1))
            .collect();
        if let Some(at) = ends.iter().position(|end| end.is_none_or(|end| end > latest.into())) {
            return Ok(Row::decision(
                Subject::Arcs(arcs(&plan[at..=at])).into(),
                None,
                Some(plan[at].stops.len() as i32),
            ));
        }
        let end = ends.into_iter().flatten().max().unwrap_or(0);
        if (i128::from(soonest) + 1..=latest.into()).contains(&end) {
            return Err([(soonest, end as i64 - 1), (end as i64, latest)]);
        }
        let stops: usize = plan.iter().map(|trip| trip.stops.len()).sum();
        Ok(Row::decision(Subject::Unlike(arcs(plan)).into(), Some(1 - stops as i32), None))
    }

    fn vehicle_counts(&self, solution: &Solution) -> Vec<(u32, f64)> {
        let is_mixed = self.fleet().kinds.len() > 1;
        let of_kinds =
            solution.sums(|kind, from, _| (from == solution.depot && is_mixed).then_some(kind));
        of_kinds
            .into_iter()
            .chain([(ANY_KIND, solution.routes.iter().map(|route| route.1).sum())])
            .collect()
    }

    fn candidates(&mut self, solution: &Solution, search: &Search) -> Vec<Candidate> {
        let (params, fleet, depot) = (&search.params().branch_price, self.fleet(), solution.depot);
        let mut all = Vec::new();
        let add =
            |all: &mut Vec<Candidate>, value: f64, weight: f64, subject: &dyn Fn() -> Subject| {
                let fraction = value.fract().min(1.0 - value.fract());
                if fraction > LEAST_FRACTION {
                    let subject = Arc::new(subject());
                    let key = BuildHasherDefault::<DefaultHasher>::default().hash_one(&subject);
                    all.push(Candidate {
                        subject,
                        key,
                        value,
                        promise: weight * fraction,
                        gains: [0.0; 2],
                    });
                }
            };
        let entries = |kind: u32, stops: &mut dyn Iterator<Item = u32>| {
            Subject::Entries(kind, set_of(depot as usize + 1, stops))
        };
        let is_mixed = fleet.kinds.len() > 1;
        for (kind, value) in self.vehicle_counts(solution) {
            add(&mut all, value, 100.0, &|| entries(kind, &mut (0..depot)));
        }
        for (stop, value) in solution.sums(|_, _, to| (to != depot).then_some(to)) {
            add(&mut all, value, params.visit_promise, &|| {
                entries(ANY_KIND, &mut [stop].into_iter())
            });
        }
        for ((kind, stop), value) in
            solution.sums(|kind, _, to| (to != depot && is_mixed).then_some((kind, to)))
        {
            add(&mut all, value, params.kind_promise * (0.5 + self.random.f64()), &|| {
                entries(kind, &mut [stop].into_iter())
            });
        }
        let edges = solution.sums(|_, from, to| Some((from.min(to), from.max(to))));
        for (&(a, b), &value) in &edges {
            add(&mut all, value, 0.5 + self.random.f64(), &|| {
                Subject::Arcs(vec![(ANY_KIND, a, b), (ANY_KIND, b, a)])
            });
        }
        for (stops, value) in clusters(solution, &edges) {
            add(&mut all, value, params.cluster_promise * (0.5 + self.random.f64()), &|| {
                entries(ANY_KIND, &mut stops.iter().copied())
            });
        }
        if all.is_empty() {
            for (arc, value) in solution.sums(|kind, from, to| Some((kind, from, to))) {
                add(&mut all, value, 1.0, &|| Subject::Arcs(vec![arc]));
            }
        }
        let mut seen = std::collections::HashSet::new();
        all.retain(|candidate| seen.insert(candidate.key));
        all
    }
}

/// The sets that come of joining the two with the most flow between them again and again, each
/// with how often it is entered.
fn clusters(solution: &Solution, edges: &BTreeMap<(u32, u32), f64>) -> Vec<(Vec<u32>, f64)> {
    let depot = solution.depot;
    let mut sets: Vec<(Vec<u32>, f64)> = (0..depot).map(|stop| (vec![stop], 0.0)).collect();
    solution
        .sums(|_, _, to| (to != depot).then_some(to))
        .into_iter()
        .for_each(|(stop, visits)| sets[stop as usize].1 = visits);
    let mut between: Vec<((u32, u32), f64)> =
        edges.iter().filter(|edge| edge.0.1 != depot).map(|(&ends, &flow)| (ends, flow)).collect();
    let mut found = Vec::new();
    let closeness = |sets: &[(Vec<u32>, f64)], &((a, b), flow): &((u32, u32), f64)| {
        flow / (sets[a as usize].1 + sets[b as usize].1)
            - 1e-3 * (sets[a as usize].0.len() + sets[b as usize].0.len()) as f64
    };
    while let Some(&((a, b), flow)) =
        between.iter().max_by(|x, y| closeness(&sets, x).total_cmp(&closeness(&sets, y)))
    {
        let (stops, entries) = std::mem::take(&mut sets[b as usize]);
        sets[a as usize].0.extend(stops);
        sets[a as usize].1 += entries - flow;
        // A set that a whole route joins to another is as good as that other.
        found.extend(
            (sets[a as usize].0.len() > 2 && flow < 1.0 - LEAST_FRACTION
                || flow > 1.0 + LEAST_FRACTION)
                .then(|| sets[a as usize].clone()),
        );
        let renamed = |node: u32| if node == b { a } else { node };
        between.iter_mut().for_each(|((x, y), _)| {
            (*x, *y) = (renamed(*x).min(renamed(*y)), renamed(*x).max(renamed(*y)))
        });
        between.retain(|edge| edge.0.0 != edge.0.1);
        between.sort_by_key(|edge| edge.0);
        between.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
            later.0 == first.0
        });
    }
    found
}
