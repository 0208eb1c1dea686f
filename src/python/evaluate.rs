//! `evaluate` and `why_skipped`, with the GIL released.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::account::account;
use super::answer::Cost;
use super::array::{Strided, with_entries};
use super::errors::message_to_python;
use super::record::record;
use super::signals::interruptible;
use super::solve::Problem;
use crate::evaluation::{Evaluation, Violation};
use crate::model::{Source, Value};
use crate::portfolio::{Options, evaluate_source, why_skipped_in};

/// Returns an `Evaluated`.
#[pyfunction]
pub fn evaluate<'py>(
    py: Python<'py>,
    mut problem: Problem<'py>,
    tour: Vec<usize>,
) -> PyResult<Bound<'py, PyAny>> {
    let (options, missing) =
        (problem.options()?, problem.missing.as_ref().map(|flags| flags.as_array()));
    with_entries!(problem.matrix, entries => evaluated(py, &Strided { entries, missing }, &tour, &options))
}

/// Returns a message for each stop that the tour leaves out.
#[pyfunction]
pub fn why_skipped<'py>(
    py: Python<'py>,
    mut problem: Problem<'py>,
    tour: Vec<usize>,
) -> PyResult<Bound<'py, PyDict>> {
    let (options, missing) =
        (problem.options()?, problem.missing.as_ref().map(|flags| flags.as_array()));
    with_entries!(problem.matrix, entries => reasons(py, &Strided { entries, missing }, &tour, &options))
}

fn evaluated<'py, V: Value<Total: Cost>>(
    py: Python<'py>,
    source: &dyn Source<V>,
    tour: &[usize],
    options: &Options,
) -> PyResult<Bound<'py, PyAny>> {
    let found = interruptible(py, |interrupt| evaluate_source(source, tour, options, interrupt))?;
    let Evaluation { tour, skipped, cost, parts, loads, violations, timetable, .. } = found;
    let times = (timetable.as_ref(), options.given.time_factor());
    let breach = |Violation { stop, rule, amount, message, .. }| {
        record! { py, "atsp._model.native", Breach { stop, rule, amount, message: message_to_python(py, &message)? } }
    };
    record! { py, "atsp._model.native", Evaluated {
        tour: PyTuple::new(py, tour)?,
        skipped: PyTuple::new(py, skipped)?,
        cost,
        account: parts.map(|parts| account(py, parts, times, loads)).transpose()?,
        violations: violations.into_iter().map(breach).collect::<PyResult<Vec<_>>>()?,
    }}
}

fn reasons<'py, V: Value>(
    py: Python<'py>,
    source: &dyn Source<V>,
    tour: &[usize],
    options: &Options,
) -> PyResult<Bound<'py, PyDict>> {
    let reasons = PyDict::new(py);
    for (stop, reason) in
        interruptible(py, |interrupt| why_skipped_in(source, tour, options, interrupt))?
    {
        reasons.set_item(stop, message_to_python(py, &reason)?)?;
    }
    Ok(reasons)
}
