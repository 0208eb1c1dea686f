//! Calls to the observer while there is nothing to tell it yet, so that it can stop the solve.

use std::cell::Cell;
use std::time::Duration;

use super::reporter::{Observer, REPORT_INTERVAL};
use super::{Progress, Stop};
use crate::basics::{Stopwatch, spare};
use crate::error::Fault;

pub struct Timer<'a> {
    started: Stopwatch<'a>,
    next_report: Duration,
    is_stopped: bool,
}

impl<'a> Timer<'a> {
    pub fn new(started: Stopwatch<'a>) -> Self {
        Self { started, next_report: REPORT_INTERVAL, is_stopped: false }
    }

    /// Once the observer has asked to stop, this fails every time.
    pub fn check_in<C>(&mut self, observer: Observer<C>) -> Result<(), Fault> {
        spare::check()?;
        let now = self.started.elapsed();
        if now >= self.next_report && !self.is_stopped {
            self.next_report = now + REPORT_INTERVAL;
            self.is_stopped = observer(&Progress::NOTHING.at(now.as_secs_f64())).is_break();
        }
        if self.is_stopped { Err(Fault::Stopped(Stop::Requested)) } else { Ok(()) }
    }

    /// Whether work that a solve can do without must end. Work that nobody would notice need not.
    pub fn is_late(started: Stopwatch, time_limit: Option<Duration>) -> bool {
        time_limit.is_some_and(|limit| started.elapsed() >= limit.max(REPORT_INTERVAL))
    }
}

/// Reading the clock takes as long as a short row of a matrix does, so it is read once for several.
pub struct Throttle {
    rows: usize,
    left: Cell<usize>,
}

impl Throttle {
    const ENTRIES: usize = 512;

    pub fn for_rows_of(size: usize) -> Self {
        Self { rows: Self::ENTRIES / size.max(1), left: Cell::new(0) }
    }

    pub fn is_due(&self) -> bool {
        self.left.replace(self.left.get().checked_sub(1).unwrap_or(self.rows)) == 0
    }
}
