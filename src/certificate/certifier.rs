//! One search for the tour, and a second for its proof, within the caller's limits.

use std::time::{Duration, Instant};

use super::costs::ExactCosts;
use super::decimal::Decimal;
use super::search::{Reach, prove_weights};
use super::text::Certificate;
use super::weights::{Unit, Weights, weigh};
use crate::basics::spare::{self, Spare};
use crate::basics::tour::successors;
use crate::engines::branch_cut::Proof;
use crate::error::{Fault, Stop, message};
use crate::model::{PRECISION, Source, Value, gap};
use crate::portfolio::{Method, Options};
use crate::search::{
    Counts, Monitor, Observer, Progress, REPORT_INTERVAL, Search, Solution, Status, Tolerance,
};

/// The checker takes some 300 bytes an entry.
const MOST_NODES: usize = 5000;
/// The share of a time limit after which the first search ends, once it has a tour.
const FIRST_SHARE: f64 = 0.3;
const HEURISTIC_SHARE: f64 = 0.8;
/// The share of the time then left that the second search gets. The rest is for writing.
const SEARCH_SHARE: f64 = 0.99;
/// After a stop or at the time limit, this long is still spent on the assignment's bound.
const GRACE: Duration = Duration::from_millis(250);
/// The share of the cost that the search may give away where costs were rounded.
const SLACK: f64 = 0.4 * PRECISION;

/// Follows a solve from its start. The caller runs the first search, and asks it when to end that.
pub struct Certifier {
    options: Options,
    started: Instant,
    /// Whether the caller stopped the first search.
    was_stopped: bool,
}

impl Certifier {
    /// Refuses what a certificate cannot cover.
    pub fn new(nodes: usize, options: Options, has_rules: bool) -> Result<Self, Fault> {
        if let Some(name) = has_rules.then_some("rules").or(options.beyond_costs()) {
            return Err(Fault::Invalid(message!(
                "certificate cannot go with {}: it is a proof about the costs alone";; name
            )));
        }
        if nodes > MOST_NODES {
            let grouped = |count: usize| format!("{},{:03}", count / 1000, count % 1000);
            let [most, nodes] = [MOST_NODES, nodes].map(grouped);
            return Err(Fault::Invalid(message!(
                "certificate is limited to {} nodes; the costs have {}";; most, nodes
            )));
        }
        Ok(Self { options, started: Instant::now(), was_stopped: false })
    }

    #[cfg(feature = "python")]
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// To be asked whenever the first search reports.
    pub fn ends_first_search(&mut self, has_tour: bool, is_stop_requested: bool) -> bool {
        let share = if self.seeks_proof() { FIRST_SHARE } else { HEURISTIC_SHARE };
        self.was_stopped |= is_stop_requested;
        self.was_stopped || has_tour && self.seconds() > share * self.limit()
    }

    fn limit(&self) -> f64 {
        self.options.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64())
    }

    fn seeks_proof(&self) -> bool {
        self.options.method != Method::Heuristic
    }

    fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The solution claims what the certificate proves, and no more.
    pub fn prove<V: Value>(
        &self,
        source: &dyn Source<V>,
        first: Solution<V::Total>,
        observer: Observer<V::Total>,
    ) -> Result<(Solution<V::Total>, Certificate), Fault> {
        let (route, maximize) = (self.options.route(source.size())?, self.options.maximize);
        let _spare = Spare::for_nodes(source.size())?;
        let costs = ExactCosts::new(source, route, maximize)?;
        let mut second = SecondSearch::new(self, &first, &costs, observer);
        let proof = match second.prepare()? {
            Some(weights) => second.search(&weights),
            None => Proof::of_potentials([0; 2].map(|_| vec![0; costs.closing.size()])),
        };
        second.weight = proof.bound;
        let certificate = Certificate::new(route, maximize, &second.tour, &second.unit, proof);
        Ok((second.finish(), certificate))
    }
}

/// The best tour and what is proved of it, as the second search goes on.
struct SecondSearch<'a, 'o, V: Value> {
    certifier: &'a Certifier,
    first: &'a Solution<V::Total>,
    costs: &'a ExactCosts<'a, V>,
    observer: Observer<'o, V::Total>,
    tour: Vec<usize>,
    /// The tour's cost, negated when maximizing.
    objective: Decimal,
    unit: Unit,
    /// No tour weighs less.
    weight: i128,
    counts: Counts,
    next_report: Instant,
    /// In seconds since the call. Once the first search has been stopped, only this ends the second.
    deadline: f64,
    is_stop_requested: bool,
    /// What cut it short, if anything has.
    stop: Option<Stop>,
}

impl<'a, 'o, V: Value> SecondSearch<'a, 'o, V> {
    fn new(
        certifier: &'a Certifier,
        first: &'a Solution<V::Total>,
        costs: &'a ExactCosts<'a, V>,
        observer: Observer<'o, V::Total>,
    ) -> Self {
        let grace_end = certifier.seconds() + GRACE.as_secs_f64();
        let limit = if certifier.was_stopped { 0.0 } else { certifier.limit() };
        Self {
            certifier,
            first,
            costs,
            observer,
            tour: first.tour.clone(),
            objective: costs.exact_total(&first.tour),
            unit: Unit::of_row_minima(costs),
            weight: 0,
            counts: Counts::default(),
            next_report: Instant::now(),
            deadline: limit.max(grace_end),
            is_stop_requested: false,
            stop: None,
        }
    }

    /// `None` if there is nothing to prove, or no time or memory for more than the quick bound.
    fn prepare(&mut self) -> Result<Option<Weights>, Fault> {
        let (costs, tour) = (self.costs, &self.first.tour);
        if tour.len() < 2 {
            return Ok(None);
        }
        let mut interrupt = || self.must_stop().map_or(Ok(()), |stop| Err(Fault::Stopped(stop)));
        match weigh(costs, tour, &mut interrupt) {
            Ok((weights, unit)) => {
                self.unit = unit;
                return Ok(Some(weights));
            }
            Err(Fault::Stopped(stop)) => self.stop = Some(stop),
            Err(Fault::OutOfMemory(_)) => self.stop = Some(Stop::OutOfMemory),
            Err(fault) => return Err(fault),
        }
        Ok(None)
    }

    fn search(&mut self, weights: &Weights) -> Proof {
        let (Certifier { options, was_stopped, .. }, first) = (self.certifier, self.first);
        let now = self.certifier.seconds();
        self.deadline = self.deadline.min(now + SEARCH_SHARE * (self.certifier.limit() - now));
        let wanted = gap::allowed_share(options.gap);
        let share = if self.unit.is_rounded { (wanted - SLACK).max(SLACK) } else { wanted };
        let tolerance = Tolerance { share, offset: self.unit.offset() };
        let reach = match self.certifier.seeks_proof() && !was_stopped {
            true => Reach::Cuts((first.status != Status::Optimal).then_some(options.seed)),
            false => Reach::Assignment,
        };
        let order = self.tour.iter().map(|&stop| stop as u32).collect();
        let next = successors(&self.costs.closing.close(order));
        let params = options.params;
        let mut search = Search::new(self, tolerance).with_params(params);
        let proof = prove_weights(weights, &next, reach, &mut search);
        (self.counts, self.stop) = (search.counts(), search.stop());
        proof
    }

    fn must_stop(&mut self) -> Option<Stop> {
        if spare::check().is_err() {
            return Some(Stop::OutOfMemory);
        }
        if Instant::now() >= self.next_report {
            self.report(&self.progress());
        }
        let is_late = self.certifier.seconds() >= self.deadline;
        self.is_stop_requested.then_some(Stop::Requested).or(is_late.then_some(Stop::TimeLimit))
    }

    fn is_stopped(&self) -> bool {
        self.certifier.was_stopped || self.is_stop_requested
    }

    fn report(&mut self, progress: &Progress<V::Total>) {
        if !self.is_stopped() {
            self.is_stop_requested = (self.observer)(progress).is_break();
        }
        self.next_report = Instant::now() + REPORT_INTERVAL;
    }

    fn progress(&self) -> Progress<V::Total> {
        let (cost, proved) = (self.costs.total(&self.tour), self.unit.bound(self.weight));
        let is_exact = proved == self.objective;
        let bound = if is_exact { cost } else { self.costs.callers_bound(&proved, cost) };
        let minimized = |total: V::Total| if self.costs.maximizes() { -total } else { total };
        Progress {
            cost: Some(cost),
            bound: Some(bound),
            gap: if cost == bound { 0.0 } else { gap::between(minimized(cost), minimized(bound)) },
            nodes: self.first.stats.nodes + self.counts.nodes,
            seconds: self.certifier.seconds(),
        }
    }

    fn status(&self, gap: f64) -> Status {
        let (options, first) = (&self.certifier.options, self.first);
        let may_round = !V::IS_WHOLE && (first.status == Status::Optimal || self.unit.is_rounded);
        // The first search hears of the end of its share as a stop.
        let was_cut = !self.certifier.seeks_proof()
            && matches!(first.status, Status::Stopped | Status::TimeLimit);
        if may_round && gap <= PRECISION || self.unit.bound(self.weight) == self.objective {
            Status::Optimal
        } else if gap::is_within(gap, options.gap) {
            Status::WithinGap
        } else if self.is_stopped() {
            Status::Stopped
        } else if was_cut || self.stop == Some(Stop::TimeLimit) {
            Status::TimeLimit
        } else {
            Status::Unproven
        }
    }

    fn finish(mut self) -> Solution<V::Total> {
        let last = self.progress();
        let mut solution = self.first.clone();
        solution.status = self.status(last.gap);
        solution.ran_out_of_memory |= self.stop == Some(Stop::OutOfMemory);
        solution.ran_out_of_memory &= solution.status == Status::Unproven;
        self.report(&last);
        solution.cost = last.cost.expect("there is a tour");
        solution.bound = last.bound.expect("there is a bound");
        (solution.tour, solution.gap) = (self.tour, last.gap);
        let stats = &mut solution.stats;
        (stats.nodes, stats.seconds) = (last.nodes, last.seconds);
        stats.augmentations += self.counts.augmentations;
        stats.pivots += self.counts.pivots;
        stats.engine = if self.counts.pivots > 0 { "cuts" } else { stats.engine };
        stats.history.push(last);
        solution
    }
}

impl<V: Value> Monitor for SecondSearch<'_, '_, V> {
    /// Where costs were rounded, a lighter tour need not be a cheaper one.
    fn on_tour(&mut self, next: &[u32], _: i128) {
        let tour = self.costs.closing.open_either_way(next);
        let objective = (tour != self.tour).then(|| self.costs.exact_total(&tour));
        if let Some(objective) = objective.filter(|objective| *objective < self.objective) {
            (self.tour, self.objective) = (tour, objective);
        }
    }

    fn on_bound(&mut self, weight: i128) {
        self.weight = weight;
    }

    fn poll(&mut self, counts: &Counts) -> Option<Stop> {
        self.counts = *counts;
        self.must_stop()
    }
}
