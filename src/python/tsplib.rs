//! The TSPLIB reader.

use numpy::{IntoPyArray, PyArrayMethods};
use pyo3::prelude::*;

use super::errors::to_python;
use crate::tsplib::{Instance, RuleSections, Weights, parse_with_rules};

/// The matrix, the coordinates, the keywords that are not applied, whether -1 is an order, and
/// the groups.
type Fields<'py> = (Bound<'py, PyAny>, Option<Vec<[f64; 2]>>, Vec<String>, bool, Vec<Vec<usize>>);

#[pyfunction]
pub fn parse_tsplib<'py>(py: Python<'py>, text: &str) -> PyResult<Fields<'py>> {
    let (Instance { size, weights, coords, .. }, RuleSections { unused, is_ordered, groups }) =
        py.detach(|| parse_with_rules(text, true)).map_err(to_python)?;
    let costs = match weights {
        Weights::Integer(weights) => weights.into_pyarray(py).reshape([size, size])?.into_any(),
        Weights::Real(weights) => weights.into_pyarray(py).reshape([size, size])?.into_any(),
    };
    Ok((costs, coords, unused, is_ordered, groups))
}
