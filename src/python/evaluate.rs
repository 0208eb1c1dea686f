//! `evaluate` and `why_skipped`, for a tour and for a plan, with the GIL released.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::account::account;
use super::answer::Cost;
use super::answer::route;
use super::array::{Strided, with_entries};
use super::errors::message_to_python;
use super::record::record;
use super::signals::interruptible;
use super::solve::Problem;
use crate::error::Message;
use crate::evaluation::{Evaluation, PlanEvaluation, Tours, Violation};
use crate::model::{Source, Value};
use crate::portfolio::{
    Options, evaluate_plan_in, evaluate_source, why_skipped_in, why_unserved_in,
};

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
    let found = with_entries!(problem.matrix, entries => {
        interruptible(py, |interrupt| why_skipped_in(&Strided { entries, missing }, &tour, &options, interrupt))
    });
    reasons(py, found?)
}

/// Returns a `PlanEvaluated`.
#[pyfunction]
pub fn evaluate_plan<'py>(
    py: Python<'py>,
    mut problem: Problem<'py>,
    routes: Tours,
) -> PyResult<Bound<'py, PyAny>> {
    let (options, missing) =
        (problem.options()?, problem.missing.as_ref().map(|flags| flags.as_array()));
    with_entries!(problem.matrix, entries => plan_evaluated(py, &Strided { entries, missing }, &routes, &options))
}

/// Returns a message for each stop that the routes leave out.
#[pyfunction]
pub fn why_unserved<'py>(
    py: Python<'py>,
    mut problem: Problem<'py>,
    routes: Tours,
) -> PyResult<Bound<'py, PyDict>> {
    let (options, missing) =
        (problem.options()?, problem.missing.as_ref().map(|flags| flags.as_array()));
    let found = with_entries!(problem.matrix, entries => {
        interruptible(py, |interrupt| why_unserved_in(&Strided { entries, missing }, &routes, &options, interrupt))
    });
    reasons(py, found?)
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
    record! { py, "atsp._model.native", Evaluated {
        tour: PyTuple::new(py, tour)?,
        skipped: PyTuple::new(py, skipped)?,
        cost,
        account: parts.map(|parts| account(py, parts, times, loads)).transpose()?,
        violations: breaches(py, violations)?,
    }}
}

fn plan_evaluated<'py, V: Value<Total: Cost>>(
    py: Python<'py>,
    source: &dyn Source<V>,
    routes: &Tours,
    options: &Options,
) -> PyResult<Bound<'py, PyAny>> {
    let PlanEvaluation { routes, skipped, cost, parts, violations, tours } =
        interruptible(py, |interrupt| evaluate_plan_in(source, routes, options, interrupt))?;
    let (factor, mut priced) = (options.given.time_factor(), routes.iter().peekable());
    let routes = tours.iter().map(|(vehicle, tour)| {
        route(py, (*vehicle, tour), priced.next_if(|route| route.tour == *tour), factor)
    });
    record! { py, "atsp._model.native", PlanEvaluated {
        tour: PyTuple::empty(py),
        skipped: PyTuple::new(py, skipped)?,
        cost,
        account: parts.map(|parts| account(py, parts, (None, factor), Vec::new())).transpose()?,
        violations: breaches(py, violations)?,
        routes: routes.collect::<PyResult<Vec<_>>>()?,
    }}
}

fn breaches(py: Python, violations: Vec<Violation>) -> PyResult<Vec<Bound<PyAny>>> {
    let breach = |Violation { stop, route, rule, amount, message }| {
        record! { py, "atsp._model.native", Breach { stop, route, rule, amount, message: message_to_python(py, &message)? } }
    };
    violations.into_iter().map(breach).collect()
}

fn reasons(py: Python, found: Vec<(usize, Message)>) -> PyResult<Bound<PyDict>> {
    let reasons = PyDict::new(py);
    for (stop, reason) in found {
        reasons.set_item(stop, message_to_python(py, &reason)?)?;
    }
    Ok(reasons)
}
