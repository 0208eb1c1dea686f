//! The options of a solve.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use super::errors::to_python;
use super::order::Order;
use super::status::status_to_python;
use crate::portfolio::Options;
use crate::search::{Status, Stop};

/// An `atsp._options.Settings`, whose types the package has checked.
#[derive(FromPyObject)]
pub struct Settings<'py> {
    start: Option<usize>,
    end: Option<usize>,
    path: bool,
    maximize: bool,
    time_limit: Option<f64>,
    gap: f64,
    method: PyBackedStr,
    initial_tour: Option<Order>,
    seed: u64,
    threads: Option<usize>,
    is_tour_dated: bool,
    cut_short: Option<Bound<'py, PyAny>>,
}

impl Settings<'_> {
    pub fn take_options(&mut self) -> PyResult<Options> {
        let mut options = Options::new()
            .path(self.path)
            .maximize(self.maximize)
            .gap(self.gap)
            .seed(self.seed)
            .method(self.method.parse().map_err(to_python)?);
        options.is_tour_dated = self.is_tour_dated;
        options.cut_short = self.cut_short.take().map(stop_of).transpose()?;
        options = self.start.into_iter().fold(options, Options::start);
        options = self.end.into_iter().fold(options, Options::end);
        options = self
            .initial_tour
            .take()
            .map(Order::listing)
            .into_iter()
            .fold(options, Options::initial_tour);
        options = self.threads.into_iter().fold(options, Options::threads);
        let limit = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(limit.into_iter().fold(options, Options::time_limit))
    }
}

fn stop_of(status: Bound<PyAny>) -> PyResult<Stop> {
    let is_requested = status.is(status_to_python(status.py(), Status::Stopped)?);
    Ok(if is_requested { Stop::Requested } else { Stop::TimeLimit })
}
