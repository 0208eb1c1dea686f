//! The search for one tour, over any number of calls.

use std::ops::ControlFlow;
use std::time::Duration;

use super::attempt::{Attempt, Outcome};
use super::floor::Floor;
use super::posed::Posed;
use super::running::{Ending, Running};
use super::snapshot::solution_at;
use super::steering::Steering;
use crate::error::{Fault, Stop};
use crate::model::{Value, gap};
use crate::portfolio::{Options, verdict};
use crate::search::{Observer, Solution, Status};
use crate::solver_log::Log;

pub struct Quest<V: Value> {
    pub posed: Posed<V>,
    /// A tour to start from until there is a solution. It may lack stops, and break rules.
    pub hint: Option<Vec<usize>>,
    pub floor: Option<Floor<V::Total>>,
    pub best: Option<Solution<V::Total>>,
    /// Why there is no tour, once that is proved.
    refusal: Option<Fault>,
    running: Option<Running<V::Total>>,
    spent: Duration,
}

impl<V: Value> Quest<V> {
    pub fn new(posed: Posed<V>, hint: Option<Vec<usize>>, floor: Option<Floor<V::Total>>) -> Self {
        let (best, refusal, running, spent) = Default::default();
        Self { posed, hint, floor, best, refusal, running, spent }
    }

    /// Ends the search, which then leaves what it has learnt in the warm start.
    pub fn end_search(&mut self) {
        self.running = None;
    }

    pub fn pursue(
        &mut self,
        steering: Steering,
        observer: Observer<V::Total>,
    ) -> Outcome<V::Total> {
        let options = steering.applied_to(&self.posed.options);
        options.route(self.posed.stops())?;
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        let began = steering.started.elapsed();
        let mut found = match self.known_answer(steering) {
            Some(known) => known,
            None => self.search(options, steering, observer).inspect_err(|fault| {
                let is_proof = matches!(fault, Fault::Infeasible(_) | Fault::Conflict(_));
                self.refusal = is_proof.then(|| fault.clone());
            })?,
        };
        self.spent += steering.started.elapsed() - began;
        self.take_in(&mut found, steering.options.gap);
        found.stats.seconds = steering.seconds();
        found
            .stats
            .history
            .last_mut()
            .into_iter()
            .for_each(|last| last.seconds = found.stats.seconds);
        Ok(found)
    }

    fn known_answer(&self, steering: Steering) -> Option<Solution<V::Total>> {
        let best = self.best.as_ref().filter(|_| steering.options.initial_tour.is_none())?;
        let is_enough =
            best.status == Status::Optimal || self.is_within(best.gap, steering.options.gap);
        let mut known = is_enough.then(|| best.clone())?;
        known.stats.history = vec![known.standing()];
        if let Some(sink) = steering.sink {
            Log::new(sink, steering.started).say("Solver", "an earlier search has the answer");
        }
        Some(known)
    }

    /// With best effort, a gap says nothing of whether more stops can be served.
    fn is_within(&self, gap: f64, wanted: f64) -> bool {
        !self.posed.options.best_effort && gap::is_within(gap, wanted)
    }

    fn search(
        &mut self,
        options: Options,
        steering: Steering,
        observer: Observer<V::Total>,
    ) -> Outcome<V::Total> {
        let resumed = self.running.take().filter(|it| it.is_alive() && steering.suits(&it.options));
        let attempt = self.attempt(options, steering);
        if let Some((sink, running)) = steering.sink.zip(resumed.as_ref()) {
            let text = format!("goes on with a search of {:.3} s", running.seconds);
            Log::new(sink, steering.started).say("Solver", &text);
        }
        // Remote workers are the caller's for this call alone.
        let start = || {
            let is_late = steering.time_left() == Some(Duration::ZERO);
            steering.remote.map_or_else(|| Running::start(attempt.clone(), is_late), |_| None)
        };
        match resumed.or_else(start) {
            Some(running) => self.follow(running, &attempt, steering, observer),
            None => {
                let options =
                    Options { time_limit: steering.options.time_limit, ..attempt.options };
                let keeping = (None, steering.started);
                Attempt { options, ..attempt }.run(
                    steering.remote,
                    steering.sink,
                    keeping,
                    observer,
                )
            }
        }
    }

    fn attempt(&self, mut options: Options, steering: Steering) -> Attempt<V> {
        if let Some(own) = &steering.options.initial_tour {
            options.initial_tour = Some(own.clone());
            options.is_tour_dated = steering.options.is_tour_dated;
        } else if let Some(best) = &self.best {
            options = options.starting_from(&best.tour);
        } else if let Some(hint) = &self.hint {
            options.initial_tour = Some(hint.clone());
            (options.is_tour_dated, options.is_tour_a_hint) = (true, true);
        }
        options.time_to_pause = steering.time_left().map(|left| left.saturating_add(self.spent));
        Attempt { costs: self.posed.costs.clone(), options, floor: self.floor }
    }

    fn follow(
        &mut self,
        mut running: Running<V::Total>,
        attempt: &Attempt<V>,
        steering: Steering,
        observer: Observer<V::Total>,
    ) -> Outcome<V::Total> {
        let shift = steering.seconds() - running.seconds;
        let mut history: Vec<_> = self.best.iter().map(|best| best.standing().at(0.0)).collect();
        let (since, own_gap, mut stop) = (running.seconds, running.options.gap, Stop::TimeLimit);
        let ending = running.follow(steering, &mut |now| {
            let now = now.at(steering.seconds());
            if history.last().is_none_or(|last| (last.cost, last.bound) != (now.cost, now.bound)) {
                history.push(now);
            }
            observer(&now).map_break(|()| stop = Stop::Requested)?;
            let wanted = steering.options.gap;
            let is_enough = wanted > own_gap && self.is_within(now.gap, wanted);
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        match ending {
            Ending::Over(outcome) => outcome.map(|mut found| {
                let own = found.stats.history.iter().filter(|point| point.seconds >= since);
                let mut own: Vec<_> = own.map(|point| point.at(point.seconds + shift)).collect();
                own.extend(own.is_empty().then(|| found.standing()));
                found.stats.history = own;
                found
            }),
            Ending::Paused(standing) => {
                self.running = Some(running);
                let earlier = self.best.as_ref();
                let outcome = solution_at(standing, stop, history, earlier, attempt);
                if let Some(sink) = steering.sink {
                    let log = Log::new(sink, steering.started);
                    log.note_stop(stop);
                    verdict(&log, &attempt.options, &outcome);
                }
                outcome
            }
        }
    }

    /// Joins what a call has found with what was known, and keeps that.
    fn take_in(&mut self, found: &mut Solution<V::Total>, wanted_gap: f64) {
        let Options { best_effort, maximize, .. } = self.posed.options;
        let signed = |solution: &Solution<V::Total>| self.posed.signed(solution.cost);
        let optimum = (V::IS_WHOLE && self.posed.goes_by_cost_alone()).then_some(found.bound);
        let floor = Floor { bound: found.bound, optimum, maximize }.beside(self.floor);
        match self.best.take() {
            Some(best) if best.status == Status::Optimal && found.status != Status::Optimal => {
                *found = Solution { stats: found.stats.clone(), ..best };
            }
            Some(best) if !best_effort && signed(&best) < signed(found) => {
                *found = Solution { status: found.status, stats: found.stats.clone(), ..best };
            }
            _ => {}
        }
        // With best effort, a bound holds only among the routes that serve as many.
        if !best_effort {
            floor.apply(found);
            self.floor = Some(floor);
        }
        if found.status == Status::Optimal {
            self.end_search();
        } else if self.is_within(found.gap, wanted_gap) {
            found.status = Status::WithinGap;
        }
        self.best = Some(found.clone());
    }
}
