//! Ctrl-C, for work that has no observer.

use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::search::{Counts, Stop, Watcher};

/// Time between runs of Python's signal handlers.
const INTERVAL: Duration = Duration::from_millis(40);

pub struct Signals {
    next_check: Instant,
    must_stop: Option<Py<PyAny>>,
    pub raised: PyResult<()>,
}

impl Signals {
    /// `must_stop` is asked at once, and then along with the handlers.
    pub fn new(must_stop: Option<Py<PyAny>>) -> Self {
        let wait = if must_stop.is_some() { Duration::ZERO } else { INTERVAL };
        Self { next_check: Instant::now() + wait, must_stop, raised: Ok(()) }
    }
}

impl Watcher for Signals {
    fn poll(&mut self, _: &Counts) -> Option<Stop> {
        if Instant::now() < self.next_check {
            return None;
        }
        let answer = Python::attach(|py| {
            py.check_signals()?;
            self.must_stop.as_ref().map_or(Ok(false), |ask| ask.call0(py)?.is_truthy(py))
        });
        self.next_check = Instant::now() + INTERVAL;
        let must_stop = !matches!(answer, Ok(false));
        self.raised = answer.map(drop);
        must_stop.then_some(Stop::Requested)
    }
}
