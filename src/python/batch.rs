//! Several problems in one call, so that the GIL is not taken back between them.

use std::ops::ControlFlow;
use std::time::Instant;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use super::answer::{Cost, answer};
use super::array::{Strided, with_entries};
use super::errors::to_python;
use super::listener::Listener;
use super::record::record;
use super::solve::Problem;
use crate::error::Fault;
use crate::model::{Source, Value};
use crate::portfolio::{Options, solve_source};
use crate::search::{Progress, REPORT_INTERVAL, Solution};

type CheckIn<'a> = &'a mut dyn FnMut() -> ControlFlow<()>;

trait Job: Send {
    fn solve(&mut self, check_in: CheckIn);

    /// Its `Answer`, or its exception.
    fn into_outcome(self: Box<Self>, py: Python) -> PyResult<Bound<PyAny>>;
}

struct TypedJob<'a, V: Value> {
    costs: Box<dyn Source<V> + Send + 'a>,
    options: Options,
    outcome: Result<Solution<V::Total>, Fault>,
}

impl<V: Value<Total: Cost>> Job for TypedJob<'_, V> {
    fn solve(&mut self, check_in: CheckIn) {
        self.outcome = solve_source(&*self.costs, &self.options, None, None, &mut |_| check_in());
    }

    fn into_outcome(self: Box<Self>, py: Python) -> PyResult<Bound<PyAny>> {
        match self.outcome {
            Ok(solution) => answer(py, solution, (&*self.costs, &self.options)),
            Err(fault) => Ok(to_python(fault).into_value(py).into_bound(py).into_any()),
        }
    }
}

fn job<'a, V: Value<Total: Cost>>(
    costs: Box<dyn Source<V> + Send + 'a>,
    options: Options,
) -> PyResult<Box<dyn Job + 'a>> {
    Ok(Box::new(TypedJob { costs, options, outcome: Err(Fault::NoTourFound) }))
}

/// The `Outcomes` of each problem in turn, until the `seconds` are over or the callback says to
/// stop. The last may then have been stopped. A problem's own exception stands for its answer.
#[pyfunction]
pub fn solve_some<'py>(
    py: Python<'py>,
    mut problems: Vec<Problem<'py>>,
    seconds: f64,
    callback: Py<PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let options = problems.iter_mut().map(Problem::options).collect::<PyResult<Vec<_>>>()?;
    let mut jobs = Vec::new();
    for (problem, options) in problems.iter().zip(options) {
        let missing = problem.missing.as_ref().map(PyReadonlyArray2::as_array);
        let costs = &problem.matrix;
        jobs.push(
            with_entries!(costs, entries => job(Box::new(Strided { entries, missing }), options))?,
        );
    }
    let listener = Listener { callback: Some(callback), ..Listener::default() };
    let (started, mut verdict) = (Instant::now(), ControlFlow::Continue(()));
    let mut due = REPORT_INTERVAL / 2;
    let mut check_in = || {
        if verdict.is_continue() && started.elapsed() >= due {
            verdict =
                listener.observe(&Progress::<f64>::NOTHING.at(started.elapsed().as_secs_f64()));
            due = started.elapsed() + REPORT_INTERVAL / 2;
        }
        verdict
    };
    let last = py.detach(|| {
        jobs.iter_mut().position(|job| {
            job.solve(&mut check_in);
            check_in().is_break() || started.elapsed().as_secs_f64() > seconds
        })
    });
    let solved = jobs.into_iter().take(last.map_or(usize::MAX, |last| last + 1));
    let answers = solved.map(|job| job.into_outcome(py)).collect::<PyResult<Vec<_>>>()?;
    let raised = listener.raised.into_inner().map(|exception| exception.into_value(py));
    record! { py, "atsp._model.native", Outcomes { answers, raised } }
}
