//! Who hears of a search as it goes: the observer, the log and the history. It also has the clock.

use std::ops::ControlFlow;
use std::time::Duration;

use super::{Counts, Keeper, Progress, Stats, Stop};
use crate::basics::{Stopwatch, spare};
use crate::model::{Amount, Total};
use crate::params::SearchParams;
use crate::solver_log::{Log, Standing};

/// Time between calls to the observer. It bounds how long Ctrl-C waits.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(40);

/// The caller's progress callback.
pub type Observer<'a, C> = &'a mut dyn FnMut(&Progress<C>) -> ControlFlow<()>;

pub struct Reporter<'a, C> {
    observer: Observer<'a, C>,
    pub log: Option<&'a Log<'a>>,
    pub keeper: Option<&'a dyn Keeper>,
    pub counts: Counts,
    started: Stopwatch<'a>,
    time_limit: Duration,
    next_report: Duration,
    stop_requested: bool,
    history: Vec<Progress<C>>,
}

impl<'a, C: Total> Reporter<'a, C> {
    pub fn new(observer: Observer<'a, C>, started: Stopwatch<'a>, time_limit: Duration) -> Self {
        let (log, keeper, counts, stop_requested, history) = Default::default();
        Self {
            observer,
            log,
            keeper,
            counts,
            started,
            time_limit,
            next_report: REPORT_INTERVAL,
            stop_requested,
            history,
        }
    }

    /// The cost or the bound has moved.
    pub fn record(&mut self, cost: Option<C>, bound: Option<C>, gap: f64) {
        let (nodes, seconds) = (self.counts.nodes, self.started.elapsed().as_secs_f64());
        if let Some(log) = self.log {
            let [cost, bound] =
                [cost, bound].map(|total| Some(shown(total?.amount(), log.scale()).brief()));
            log.note_standing(Standing { seconds, nodes, cost, bound, gap });
        }
        if let [.., kept, _] = self.history[..]
            && seconds < kept.seconds * SearchParams::HISTORY_SPACING
        {
            self.history.pop();
        }
        self.history.push(Progress { cost, bound, gap, nodes, seconds });
    }

    /// Calls the observer if it is due. Returns whether it has asked to stop.
    pub fn is_stop_requested(&mut self) -> bool {
        let is_wanted = self.keeper.is_some_and(|keeper| keeper.wants_report(self.counts));
        if !self.stop_requested && (is_wanted || self.started.elapsed() >= self.next_report) {
            let last = self.history.last().copied().unwrap_or(Progress::NOTHING);
            let now = Progress {
                nodes: self.counts.nodes,
                ..last.at(self.started.elapsed().as_secs_f64())
            };
            self.stop_requested = (self.observer)(&now).is_break();
            self.next_report = self.started.elapsed() + REPORT_INTERVAL;
        }
        self.stop_requested
    }

    /// Why the search must stop, if it must. It `is_faulty` once a bound has passed a tour.
    pub fn poll(&mut self, counts: &Counts, is_faulty: bool) -> Option<Stop> {
        self.counts = *counts;
        self.log.inspect(|log| log.catch_up());
        if spare::check().is_err() {
            return Some(Stop::OutOfMemory);
        }
        if is_faulty {
            return Some(Stop::Contradiction);
        }
        if self.is_stop_requested() {
            return Some(Stop::Requested);
        }
        (self.started.elapsed() >= self.time_limit).then_some(Stop::TimeLimit)
    }

    /// Tells the observer what was last recorded, and returns that with all that was done.
    pub fn finish(self) -> Option<(Progress<C>, Stats<C>)> {
        let last = *self.history.last()?;
        if !self.stop_requested {
            let _too_late_to_stop = (self.observer)(&last);
        }
        let Counts { engine, nodes, augmentations, pivots } = self.counts;
        let (seconds, history) = (last.seconds, self.history);
        Some((last, Stats { engine, nodes, augmentations, pivots, seconds, history }))
    }
}

/// In the caller's unit, of which `scale` make one.
fn shown(amount: Amount, scale: f64) -> Amount {
    match scale {
        1.0 => amount,
        -1.0 => -amount,
        _ => Amount::Float(amount.to_f64() / scale),
    }
}
