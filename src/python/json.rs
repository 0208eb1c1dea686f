//! JSON to Python's values. jiter reads a routing service's floats in a third of Python's time.

use std::panic::{AssertUnwindSafe, catch_unwind};

use jiter::PythonParse;
use pyo3::prelude::*;

/// `None` for all but one valid value with no repeated key. Python's parser then names the fault.
#[pyfunction]
pub fn parse_valid_json<'py>(py: Python<'py>, text: &str) -> Option<Bound<'py, PyAny>> {
    let parser = PythonParse { catch_duplicate_keys: true, ..PythonParse::default() };
    // It panics where Python has no memory for a value.
    catch_unwind(AssertUnwindSafe(|| parser.python_parse(py, text.as_bytes()).ok())).ok()?
}
