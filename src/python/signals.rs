//! Ctrl-C and memory that runs out, for work that has no observer.

use std::time::{Duration, Instant};

use pyo3::prelude::*;

use super::errors::to_python;
use crate::basics::spare;
use crate::error::Fault;
use crate::model::Interrupt;
use crate::search::{Counts, Monitor, Stop};

/// Time between runs of Python's signal handlers.
const INTERVAL: Duration = Duration::from_millis(40);

pub struct Signals {
    next_check: Instant,
    must_stop: Option<Py<PyAny>>,
    raised: PyResult<()>,
    is_stopped: bool,
}

impl Signals {
    /// `must_stop` is asked at once, and then along with the handlers.
    pub fn new(must_stop: Option<Py<PyAny>>) -> Self {
        let wait = if must_stop.is_some() { Duration::ZERO } else { INTERVAL };
        Self { next_check: Instant::now() + wait, must_stop, raised: Ok(()), is_stopped: false }
    }

    pub fn must_stop(&mut self) -> bool {
        if let Err(error) = spare::check() {
            (self.raised, self.is_stopped) = (Err(to_python(error)), true);
        }
        if self.is_stopped || Instant::now() < self.next_check {
            return self.is_stopped;
        }
        let answer = Python::attach(|py| {
            py.check_signals()?;
            self.must_stop.as_ref().map_or(Ok(false), |ask| ask.call0(py)?.is_truthy(py))
        });
        self.next_check = Instant::now() + INTERVAL;
        self.is_stopped = !matches!(answer, Ok(false));
        self.raised = answer.map(drop);
        self.is_stopped
    }

    /// The exception that stopped the work, if one did.
    pub fn finish(self) -> PyResult<()> {
        self.raised?;
        spare::check().map_err(to_python)
    }
}

impl Monitor for Signals {
    fn poll(&mut self, _: &Counts) -> Option<Stop> {
        self.must_stop().then_some(Stop::Requested)
    }
}

/// Does the work with the GIL released, and stops it if a signal handler raises an exception.
pub fn interruptible<T: Send>(
    py: Python,
    work: impl FnOnce(Interrupt) -> Result<T, Fault> + Send,
) -> PyResult<T> {
    interruptible_by(py, None, work)
}

/// The same, and also if `must_stop` says so.
pub fn interruptible_by<T: Send>(
    py: Python,
    must_stop: Option<Py<PyAny>>,
    work: impl FnOnce(Interrupt) -> Result<T, Fault> + Send,
) -> PyResult<T> {
    let mut signals = Signals::new(must_stop);
    let outcome = py.detach(|| {
        work(&mut || {
            if signals.must_stop() { Err(Fault::Stopped(Stop::Requested)) } else { Ok(()) }
        })
    });
    signals.finish()?;
    outcome.map_err(to_python)
}
