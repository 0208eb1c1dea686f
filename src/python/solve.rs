//! `solve`, with the GIL released and Python's signal handlers run between its steps.

use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use super::answer::{Cost, answer};
use super::array::{Strided, with_entries};
use super::errors::to_python;
use super::listener::Listener;
use super::record::record;
use super::remote::Dispatcher;
use super::rules::PlacedRules;
use super::settings::Settings;
use crate::error::Fault;
use crate::model::{Source, Value};
use crate::portfolio::{Options, solve_source};
use crate::search::{Observer, Remote};
use crate::solver_log::Sink;

/// An `atsp._request.problem.Problem`.
#[derive(FromPyObject)]
pub struct Problem<'py> {
    pub matrix: Bound<'py, PyAny>,
    pub missing: Option<PyReadonlyArray2<'py, u8>>,
    settings: Settings<'py>,
    rules: Option<PlacedRules<'py>>,
}

impl Problem<'_> {
    /// It gives up its rules.
    pub fn options(&mut self) -> PyResult<Options> {
        let mut options = self.settings.take_options()?;
        self.rules.take().map_or(Ok(()), |rules| rules.add_to(&mut options))?;
        Ok(options)
    }
}

/// Returns an `Outcome`. The callback hears nothing of the first `quiet_seconds`.
#[pyfunction]
#[pyo3(signature = (problem, callback, dispatcher, log=None, quiet_seconds=0.0))]
pub fn solve<'py>(
    py: Python<'py>,
    mut problem: Problem<'py>,
    callback: Option<Py<PyAny>>,
    dispatcher: Option<Bound<PyAny>>,
    log: Option<Py<PyAny>>,
    quiet_seconds: f64,
) -> PyResult<Bound<'py, PyAny>> {
    let dispatcher = dispatcher.map(Dispatcher::new).transpose()?;
    let options = problem.options()?;
    let missing = problem.missing.as_ref().map(PyReadonlyArray2::as_array);
    let listener = Listener { callback, quiet_seconds, log, ..Listener::default() };
    with_entries!(problem.matrix, entries => run(py, &Strided { entries, missing }, &options, listener, dispatcher))
}

fn run<'py, V: Value<Total: Cost>>(
    py: Python<'py>,
    source: &dyn Source<V>,
    options: &Options,
    listener: Listener,
    dispatcher: Option<Dispatcher>,
) -> PyResult<Bound<'py, PyAny>> {
    let (found, raised) = search(py, listener, dispatcher, |remote, sink, observer| {
        solve_source(source, options, remote, sink, observer)
    })?;
    let answer = found.map(|found| answer(py, found, (source, options))).transpose()?;
    record! { py, "atsp._model.native", Outcome { answer, raised } }
}

/// What a search has found, if anything, and the exception that stopped it, if one did.
pub fn search<C: Cost, T: Send>(
    py: Python,
    listener: Listener,
    dispatcher: Option<Dispatcher>,
    run: impl FnOnce(Option<&dyn Remote>, Option<Sink>, Observer<C>) -> Result<T, Fault> + Send,
) -> PyResult<(Option<T>, Option<Py<PyBaseException>>)> {
    let result = py.detach(|| {
        let remote = dispatcher.as_ref().map(|remote| remote as &dyn Remote);
        let write: Sink = &|line| listener.write(line);
        run(remote, listener.log.is_some().then_some(write), &mut |now| listener.observe(now))
    });
    let raised = listener.raised.into_inner().or(dispatcher.and_then(Dispatcher::into_exception));
    let found = match result {
        Err(fault) if raised.is_none() => return Err(to_python(fault)),
        result => result.ok(),
    };
    Ok((found, raised.map(|exception| exception.into_value(py))))
}
