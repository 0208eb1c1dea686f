//! How long a solve has run.

use std::cell::Cell;
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub struct Stopwatch<'a> {
    started: Instant,
    paused: Option<&'a Cell<Duration>>,
}

impl<'a> Stopwatch<'a> {
    pub fn start() -> Self {
        Self { started: Instant::now(), paused: None }
    }

    /// It does not count the time that is added to `paused`.
    pub fn start_with_pauses(paused: &'a Cell<Duration>) -> Self {
        Self { started: Instant::now(), paused: Some(paused) }
    }

    pub fn elapsed(self) -> Duration {
        self.started.elapsed().saturating_sub(self.paused.map_or(Duration::ZERO, Cell::get))
    }
}
