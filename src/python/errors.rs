//! The crate's errors as Python's, each with its message in the parts of `atsp._model.messages`.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};
use pyo3::{PyErrArguments, import_exception};

use super::record::record;
use crate::error::{Error, Fault, Message, Part, bad_cost, closing_window};

import_exception!(atsp, InfeasibleError);
import_exception!(atsp, NoTourFoundError);

pub trait Caused: Into<Error> {
    /// In parts, if they are still known.
    fn cause(&self) -> Option<Message>;
}

impl Caused for Fault {
    fn cause(&self) -> Option<Message> {
        match self {
            Self::Invalid(cause) | Self::Conflict(cause) => Some(cause.clone()),
            _ => Error::from(self.clone()).cause(),
        }
    }
}

impl Caused for Error {
    fn cause(&self) -> Option<Message> {
        match self {
            Self::BadCost { row, column, value } => Some(bad_cost(*row, *column, *value)),
            Self::Infeasible(obstacle) => Some(obstacle.message()),
            Self::Conflict(cause) => Some(cause.as_str().into()),
            _ => None,
        }
    }
}

pub fn to_python(error: impl Caused) -> PyErr {
    let (cause, error) = (error.cause(), error.into());
    let is_no_tour = matches!(error, Error::Infeasible(_) | Error::Conflict(_));
    let message = Argument { text: error.to_string(), cause, is_no_tour };
    match error {
        Error::Infeasible(_) | Error::Conflict(_) => InfeasibleError::new_err(message),
        Error::NoTourFound => NoTourFoundError::new_err(message),
        Error::OutOfMemory(_) => PyMemoryError::new_err(message),
        Error::Internal(_) => PyRuntimeError::new_err(message),
        Error::Invalid(_) | Error::TooLarge(_) | Error::BadCost { .. } => {
            PyValueError::new_err(message)
        }
    }
}

/// It is converted only once the exception is raised, as an error may arise without the GIL.
struct Argument {
    text: String,
    cause: Option<Message>,
    is_no_tour: bool,
}

impl PyErrArguments for Argument {
    fn arguments(self, py: Python) -> Py<PyAny> {
        let in_parts = |cause: &Message| {
            let message = message_to_python(py, cause)?;
            if self.is_no_tour {
                messages(py)?.call_method1("no_tour", (message,))
            } else {
                Ok(message)
            }
        };
        // Without the memory for the parts, the text must do.
        let message = self.cause.as_ref().and_then(|cause| in_parts(cause).ok());
        message.unwrap_or_else(|| PyString::new(py, &self.text).into_any()).unbind()
    }
}

pub fn message_to_python<'py>(py: Python<'py>, message: &Message) -> PyResult<Bound<'py, PyAny>> {
    messages(py)?.call_method1("Message", parts(py, message)?)
}

fn messages(py: Python) -> PyResult<Bound<PyModule>> {
    py.import("atsp._model.messages")
}

fn parts<'py>(py: Python<'py>, message: &Message) -> PyResult<Bound<'py, PyTuple>> {
    let parts: PyResult<Vec<_>> = message.parts().iter().map(|it| part(py, it)).collect();
    PyTuple::new(py, parts?)
}

fn part<'py>(py: Python<'py>, part: &Part) -> PyResult<Bound<'py, PyAny>> {
    match *part {
        Part::Text(ref text) => Ok(PyString::new(py, text).into_any()),
        Part::Keyword(ref name) => messages(py)?.call_method1("keyword", (name,)),
        Part::Rule(ref keyword) => messages(py)?.call_method1("RuleKeyword", (keyword,)),
        Part::Node(index) => record! { py, "atsp._model.messages", Node { index } },
        Part::Cell { row, column } => record! { py, "atsp._model.messages", Cell { row, column } },
        Part::Duration { length, above } => {
            record! { py, "atsp._model.messages", Duration { text: part.to_string(), length, above } }
        }
        Part::ShortShift { least, departure, closer, is_end, .. } => {
            let (text, window) = (part.to_string(), parts(py, &closing_window(closer, is_end))?);
            record! { py, "atsp._model.messages", ShortShift { text, least, departure, closer, window } }
        }
    }
}
