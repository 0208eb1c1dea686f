//! The objective `Bottleneck`: a bisection over thresholds, and then the best route under the
//! least.
//!
//! Each trial asks for any route without the arcs above a threshold. Near the least that is a hard
//! question, so trials have limited work, and those that end without a verdict are made again later
//! with more (compare LaRusic and Punnen, 2014).

use std::ops::ControlFlow;

use super::posed;
use crate::basics::Stopwatch;
use crate::constraints::Given;
use crate::error::{Fault, Stop};
use crate::model::{Amount, Objective, Route, Source, Total, UpTo, Value, costs_between, gap};
use crate::portfolio::options::{ANY_GAP, Method, Options};
use crate::portfolio::proof::{Call, prove_plain};
use crate::search::{Observer, Progress, Solution, Status, Throttle, Timer};

pub fn solve<V: Value>(
    costs: &dyn Source<V>,
    given: &Given,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let (options, route) = (call.options, call.options.route(costs.size())?);
    given.validate(costs.size(), route, options.maximize)?;
    call.log.inspect(|log| log.begin_stage("the least bottleneck"));
    let given = Given { objective: Objective::Cost, ..given.clone() };
    let (history, is_stopped) = (vec![Progress::NOTHING], false);
    let mut bisection = Bisection { costs, given, route, call, observer, history, is_stopped };
    // A search might trade the caller's tour for one with a lower sum and a dearer arc.
    let is_kept = options.initial_tour.is_some() && !options.is_tour_dated;
    let cut_short = options.cut_short.or(is_kept.then_some(Stop::Requested));
    let mut best =
        bisection.search(costs, &Options { gap: ANY_GAP, cut_short, ..options.clone() })?;
    let (mut bound, status) = bisection.descend(&mut best)?;
    if status != Status::Stopped {
        bisection.break_ties(&mut best)?;
    }
    let cost = bisection.total(bisection.dearest(&best.tour));
    bound = if cost < bound { cost } else { bound };
    best.status = match (status, best.status) {
        (_, status) if bisection.is_stopped && status != Status::Optimal => Status::Stopped,
        (Status::Optimal, status) | (Status::WithinGap, status @ Status::TimeLimit) => status,
        (status, _) => status,
    };
    bisection.note(cost, bound);
    best.stats.history = bisection.history.split_off(1);
    best.stats.seconds = call.started.elapsed().as_secs_f64();
    best.restate(cost, bound, gap::between(cost, bound));
    let _too_late_to_stop = bisection.report();
    Ok(best)
}

struct Bisection<'a, V: Value> {
    costs: &'a dyn Source<V>,
    /// With the cost as its objective.
    given: Given,
    route: Route,
    call: Call<'a>,
    observer: Observer<'a, V::Total>,
    /// Of the bottleneck. It is never empty.
    history: Vec<Progress<V::Total>>,
    is_stopped: bool,
}

impl<V: Value> Bisection<'_, V> {
    fn zero(&self) -> V {
        V::of_amount(Amount::Whole(-self.costs.shift())).expect("0 is a cost")
    }

    fn dearest(&self, tour: &[usize]) -> V {
        let legs = self.route.legs(tour).map(|(from, to)| self.costs.value(from, to));
        legs.reduce(|a, b| if b > a { b } else { a }).unwrap_or(self.zero())
    }

    fn total(&self, value: V) -> V::Total {
        V::total([value].into_iter(), self.costs.shift())
    }

    fn note(&mut self, cost: V::Total, bound: V::Total) {
        let (nodes, seconds) = (0, self.call.started.elapsed().as_secs_f64());
        let gap = gap::between(cost, bound);
        self.history.push(Progress { cost: Some(cost), bound: Some(bound), gap, nodes, seconds });
    }

    fn report(&mut self) -> ControlFlow<()> {
        let now =
            self.history[self.history.len() - 1].at(self.call.started.elapsed().as_secs_f64());
        self.is_stopped = self.is_stopped || (self.observer)(&now).is_break();
        if self.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn known_bound(&self) -> Option<V::Total> {
        self.history[self.history.len() - 1].bound
    }

    /// It can be stopped once there is a bound to end with.
    fn costs_between(&mut self, low: Option<V>, high: V) -> Result<Option<(V, V)>, Fault> {
        let (costs, can_stop) = (self.costs, self.known_bound().is_some());
        let (mut timer, reports) =
            (Timer::new(Stopwatch::start()), Throttle::for_rows_of(costs.size()));
        let mut interrupt = || match can_stop {
            true if self.is_stopped => Err(Fault::Stopped(Stop::Requested)),
            true if reports.is_due() => timer.check_in::<f64>(&mut |_| self.report()),
            _ => Ok(()),
        };
        costs_between(costs, (low, high), &mut interrupt)
    }

    fn search(
        &mut self,
        costs: &dyn Source<V>,
        options: &Options,
    ) -> Result<Solution<V::Total>, Fault> {
        let (given, call) = (self.given.clone(), Call { options, log: None, ..self.call });
        let observer: Observer<V::Total> = &mut |_| self.report();
        match given.rules.is_empty() && given.vehicle.is_empty() {
            true => prove_plain(costs, call, observer),
            false => posed::solve(costs, &given, call, observer),
        }
    }

    /// Improves the route. Returns the bound on its bottleneck, and why the trials have ended.
    fn descend(&mut self, best: &mut Solution<V::Total>) -> Result<(V::Total, Status), Fault> {
        let Call { options, started, log, .. } = self.call;
        let (costs, params) = (self.costs, &options.params.portfolio);
        let time_limit = options.time_limit.map(|limit| limit.mul_f64(params.bottleneck_share));
        let mut work =
            params.first_threshold_work + params.root_work_per_entry * costs.size().pow(2) as u64;
        let (mut refuted, mut undecided) = (None, None);
        loop {
            let top = self.dearest(&best.tour);
            let least = match (self.costs_between(refuted, top), self.known_bound()) {
                (Err(Fault::Stopped(_)), Some(bound)) => return Ok((bound, Status::Stopped)),
                (least, _) => least?,
            };
            let mut floor = least.map_or(top, |costs| costs.0);
            // Until a threshold is refuted, there may be a route without an arc.
            let may_lack_arcs = refuted.is_none() && floor > self.zero();
            floor = if may_lack_arcs { self.zero() } else { floor };
            let (cost, bound) = (self.total(top), self.total(floor));
            self.note(cost, bound);
            log.inspect(|log| {
                log.say(
                    "Trial",
                    &format!("the bottleneck is from {} to {}", bound.amount(), cost.amount()),
                )
            });
            if cost == bound {
                return Ok((bound, Status::Optimal));
            } else if gap::is_within(gap::between(cost, bound), options.gap) {
                return Ok((bound, Status::WithinGap));
            } else if self.is_stopped
                || options.cut_short.is_some_and(|stop| stop != Stop::TimeLimit)
            {
                return Ok((bound, Status::Stopped));
            } else if options.cut_short.is_some() || Timer::is_late(started, time_limit) {
                log.inspect(|log| log.note_stop(Stop::TimeLimit));
                return Ok((bound, Status::TimeLimit));
            }
            let open = match undecided.filter(|&undecided| Some(undecided) > refuted) {
                None => least.map(|costs| costs.1).or(Some(floor)),
                low => match self.costs_between(low, top) {
                    Err(Fault::Stopped(_)) => return Ok((bound, Status::Stopped)),
                    costs => costs?.map(|costs| costs.1),
                },
            };
            let Some(threshold) = open else {
                if options.method == Method::Heuristic {
                    return Ok((bound, Status::Unproven));
                }
                (undecided, work) = (None, work.saturating_mul(params.threshold_work_growth));
                continue;
            };
            let (initial_tour, most_work) = (None, Some(work));
            let trial = Options {
                gap: ANY_GAP,
                time_limit,
                initial_tour,
                is_tour_dated: false,
                most_work,
                ..options.clone()
            };
            match self.search(&UpTo { costs, threshold }, &trial) {
                // A route without an arc hides whether any has only negative ones.
                Ok(found) if self.dearest(&found.tour) > threshold => {
                    if top > self.zero() {
                        *best = found;
                    }
                    return Ok((bound, Status::Unproven));
                }
                Ok(mut found) => {
                    found.stats.add_work(&best.stats);
                    *best = found;
                }
                Err(Fault::Infeasible(_) | Fault::Conflict(_)) => refuted = Some(threshold),
                Err(Fault::NoTourFound | Fault::Stopped(_)) => undecided = Some(threshold),
                Err(Fault::OutOfMemory(_)) => {
                    best.ran_out_of_memory = true;
                    return Ok((bound, Status::Unproven));
                }
                Err(fault) => return Err(fault),
            }
        }
    }

    /// Leaves the route with the status of that search.
    fn break_ties(&mut self, best: &mut Solution<V::Total>) -> Result<(), Fault> {
        self.call.log.inspect(|log| log.begin_stage("the cheapest route with that bottleneck"));
        let costs = UpTo { costs: self.costs, threshold: self.dearest(&best.tour) };
        match self.search(&costs, &self.call.options.starting_from(&best.tour)) {
            Ok(mut found) => {
                found.stats.add_work(&best.stats);
                found.ran_out_of_memory |= best.ran_out_of_memory;
                *best = found;
            }
            Err(Fault::NoTourFound | Fault::Stopped(_)) => best.status = Status::TimeLimit,
            Err(Fault::OutOfMemory(_)) => {
                (best.status, best.ran_out_of_memory) = (Status::Unproven, true)
            }
            Err(fault) => return Err(fault),
        }
        Ok(())
    }
}
