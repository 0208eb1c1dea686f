//! `Solver`. It keeps arrays that the package has copied for it, and that nobody changes.

use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use numpy::{PyArrayMethods, PyReadonlyArray2};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::answer::{Cost, answer};
use super::array::{Strided, with_entries};
use super::errors::to_python;
use super::listener::Listener;
use super::record::record;
use super::remote::Dispatcher;
use super::settings::Settings;
use super::solve::{Problem, search};
use crate::basics::Stopwatch;
use crate::model::{Source, Value};
use crate::portfolio::Options;
use crate::solver::{Posed, Session, Steering};

#[allow(clippy::large_enum_variant, reason = "a solver holds one, and never moves it")]
pub enum AnySession {
    Whole(Session<i64>),
    Float(Session<f64>),
}

impl From<Session<i64>> for AnySession {
    fn from(session: Session<i64>) -> Self {
        Self::Whole(session)
    }
}

impl From<Session<f64>> for AnySession {
    fn from(session: Session<f64>) -> Self {
        Self::Float(session)
    }
}

struct State {
    /// It reads the arrays, so it is dropped first.
    session: AnySession,
    _arrays: (Py<PyAny>, Option<Py<PyAny>>),
}

#[pyclass(frozen, module = "atsp._native")]
pub struct Solver(Mutex<State>);

#[pymethods]
impl Solver {
    #[new]
    fn new(problem: Problem) -> PyResult<Self> {
        Ok(Self(Mutex::new(state_for(problem, None)?)))
    }

    fn update(&self, problem: Problem, former: Vec<Option<usize>>) -> PyResult<()> {
        let mut state = self.state()?;
        *state = state_for(problem, Some((&mut state.session, &former)))?;
        Ok(())
    }

    /// Returns the `Outcomes` of the `count` best, or else of one solve.
    fn solve<'py>(
        &self,
        mut settings: Settings<'py>,
        count: Option<usize>,
        callback: Option<Py<PyAny>>,
        dispatcher: Option<Bound<'py, PyAny>>,
        log: Option<Py<PyAny>>,
        py: Python<'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (options, listener) =
            (settings.take_options()?, Listener { callback, log, ..Listener::default() });
        let dispatcher = dispatcher.map(Dispatcher::new).transpose()?;
        match &mut self.state()?.session {
            AnySession::Whole(session) => run(py, session, &options, count, listener, dispatcher),
            AnySession::Float(session) => run(py, session, &options, count, listener, dispatcher),
        }
    }
}

impl Solver {
    fn state(&self) -> PyResult<MutexGuard<'_, State>> {
        self.0.try_lock().map_err(|error| {
            PyRuntimeError::new_err(match error {
                TryLockError::WouldBlock => "this Solver is busy: it takes one call at a time",
                TryLockError::Poisoned(_) => "this Solver has failed, and cannot be used again",
            })
        })
    }
}

type Change<'a> = Option<(&'a mut AnySession, &'a [Option<usize>])>;

fn state_for(mut problem: Problem, change: Change) -> PyResult<State> {
    let (py, options) = (problem.matrix.py(), problem.options()?);
    let flags: Option<&PyReadonlyArray2<u8>> = problem.missing.as_ref();
    // SAFETY: the state holds the arrays for as long as its session lives, and nobody writes to
    // them.
    let missing = flags.map(|flags| unsafe { flags.as_raw_array().deref_into_view() });
    let session = with_entries!(problem.matrix, entries => {
        // SAFETY: as above.
        let entries = unsafe { entries.raw_view().deref_into_view() };
        session_for(py, Arc::new(Strided { entries, missing }), options, change)
    })?;
    let flags = flags.map(|flags| flags.as_any().clone().unbind());
    Ok(State { session, _arrays: (problem.matrix.unbind(), flags) })
}

fn session_for<V: Value>(
    py: Python,
    costs: Arc<dyn Source<V> + Send>,
    options: Options,
    change: Change,
) -> PyResult<AnySession>
where
    Session<V>: Into<AnySession>,
{
    let session = py.detach(|| {
        let posed = Posed::new(costs, options)?;
        match change {
            None => Ok(Session::new(posed)),
            Some((AnySession::Whole(old), former)) => old.changed(posed, Some(former)),
            Some((AnySession::Float(old), former)) => old.changed(posed, Some(former)),
        }
    });
    session.map(Into::into).map_err(to_python)
}

fn run<'py, V: Value<Total: Cost>>(
    py: Python<'py>,
    session: &mut Session<V>,
    options: &Options,
    count: Option<usize>,
    listener: Listener,
    dispatcher: Option<Dispatcher>,
) -> PyResult<Bound<'py, PyAny>> {
    let (found, raised) = search(py, listener, dispatcher, |remote, sink, observer| {
        let steering = Steering { options, remote, sink, started: Stopwatch::start() };
        match count {
            Some(count) => session.best(count, steering, observer),
            None => session.solve(steering, observer).map(|solution| vec![solution]),
        }
    })?;
    let Posed { costs, options, .. } = session.posed();
    let answers = found.into_iter().flatten().map(|found| answer(py, found, (&**costs, options)));
    let answers = answers.collect::<PyResult<Vec<_>>>()?;
    record! { py, "atsp._model.native", Outcomes { answers, raised } }
}
