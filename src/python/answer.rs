//! What a search found, in the package's classes.

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::account::account;
use super::errors::to_python;

use super::record::record;
use super::status::status_to_python;
use crate::model::{Source, Value};
use crate::objective::Route;
use crate::portfolio::Options;
use crate::search::{Progress, Solution, Stats};

pub trait Cost: for<'py> IntoPyObject<'py> + Copy + Send + Sync + 'static {}
impl<C: for<'py> IntoPyObject<'py> + Copy + Send + Sync + 'static> Cost for C {}

/// The answer to the problem that these costs and options pose. Under rules it gets an account.
pub fn answer<'py, V: Value<Total: Cost>>(
    py: Python<'py>,
    solution: Solution<V::Total>,
    (costs, options): (&dyn Source<V>, &Options),
) -> PyResult<Bound<'py, PyAny>> {
    if options.vehicles.is_some() {
        return plan_answer(py, solution, options.given.time_factor());
    }
    let route = options.route(costs.size()).map_err(to_python)?;
    let leg = |(from, to)| V::total([costs.value(from, to)].into_iter(), costs.shift());
    let legs = PyTuple::new(py, route.legs(&solution.tour).map(leg).collect::<Vec<_>>())?;
    let time_factor = options.beyond_costs().map(|_| options.given.time_factor());
    let Solution { tour, skipped, cost, bound, gap, status, ran_out_of_memory, .. } = solution;
    let times = |factor| (solution.timetable.as_deref(), factor);
    let account = time_factor
        .map(|factor| account(py, solution.parts, times(factor), solution.loads))
        .transpose()?;
    record! { py, "atsp._model.native", Answer {
        tour: PyTuple::new(py, tour)?,
        skipped: PyTuple::new(py, skipped)?,
        cost,
        bound,
        gap,
        status: status_to_python(py, status)?,
        stats: PendingStats(Box::new(move |py| stats(py, &solution.stats).map(Bound::unbind))),
        ran_out_of_memory,
        account,
        legs,
    }}
}

fn plan_answer<C: Cost>(py: Python, plan: Solution<C>, factor: u32) -> PyResult<Bound<PyAny>> {
    let Solution { routes, skipped, cost, bound, gap, status, ran_out_of_memory, .. } = plan;
    let routes = routes.iter().map(|it| route(py, (it.vehicle, &it.tour), Some(it), factor));
    record! { py, "atsp._model.native", PlanAnswer {
        tour: PyTuple::empty(py),
        skipped: PyTuple::new(py, skipped)?,
        cost,
        bound,
        gap,
        status: status_to_python(py, status)?,
        stats: stats(py, &plan.stats)?,
        ran_out_of_memory,
        account: account(py, plan.parts, (None, factor), Vec::new())?,
        legs: py.None(),
        routes: routes.collect::<PyResult<Vec<_>>>()?,
    }}
}

/// A `RouteAnswer`. A route that lacks an arc is no more than its vehicle and its tour.
pub fn route<'py, C: Cost>(
    py: Python<'py>,
    (vehicle, tour): (usize, &[usize]),
    priced: Option<&Route<C>>,
    factor: u32,
) -> PyResult<Bound<'py, PyAny>> {
    let account = priced
        .map(|it| account(py, it.parts, (it.timetable.as_ref(), factor), it.loads.clone()))
        .transpose()?;
    record! { py, "atsp._model.native", RouteAnswer { vehicle, tour: PyTuple::new(py, tour)?, account } }
}

pub fn progress<'py, C: IntoPyObject<'py>>(
    py: Python<'py>,
    Progress { cost, bound, gap, nodes, seconds }: Progress<C>,
) -> PyResult<Bound<'py, PyAny>> {
    record! { py, "atsp", Progress { cost, bound, gap, nodes, seconds } }
}

fn stats<'py, C: Cost>(py: Python<'py>, stats: &Stats<C>) -> PyResult<Bound<'py, PyAny>> {
    let Stats { engine, nodes, augmentations, pivots, seconds, ref history } = *stats;
    let points: PyResult<Vec<_>> = history.iter().map(|&point| progress(py, point)).collect();
    let history = PyTuple::new(py, points?)?;
    record! { py, "atsp", Stats { engine, nodes, augmentations, pivots, seconds, history } }
}

type Conversion = dyn Fn(Python) -> PyResult<Py<PyAny>> + Send + Sync;

/// Stats that are converted on demand, as that would take a tenth of a small solve's time.
#[pyclass(frozen, module = "atsp._native")]
pub struct PendingStats(Box<Conversion>);

#[pymethods]
impl PendingStats {
    fn converted(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.0(py)
    }

    /// A pickle holds the `Stats` themselves.
    fn __reduce__(&self, py: Python) -> PyResult<(Py<PyAny>, (Py<PyAny>,))> {
        Ok((py.import("copy")?.getattr("copy")?.unbind(), (self.0(py)?,)))
    }
}
