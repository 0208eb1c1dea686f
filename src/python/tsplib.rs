//! The TSPLIB reader.

use numpy::{IntoPyArray, PyArrayMethods};
use pyo3::prelude::*;

use super::errors::to_python;
use crate::tsplib::{Instance, Weights, parse};

/// The matrix, the coordinates and the notes.
type Fields<'py> = (Bound<'py, PyAny>, Option<Vec<[f64; 2]>>, Vec<String>);

#[pyfunction]
pub fn parse_tsplib<'py>(py: Python<'py>, text: &str) -> PyResult<Fields<'py>> {
    let Instance { size, weights, coords, notes } = py.detach(|| parse(text)).map_err(to_python)?;
    let costs = match weights {
        Weights::Integer(weights) => weights.into_pyarray(py).reshape([size, size])?.into_any(),
        Weights::Real(weights) => weights.into_pyarray(py).reshape([size, size])?.into_any(),
    };
    Ok((costs, coords, notes))
}
