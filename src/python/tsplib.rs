//! The TSPLIB reader.

use numpy::{IntoPyArray, PyArrayMethods};
use pyo3::prelude::*;

use super::errors::to_python;
use super::record::record;
use crate::tsplib::{Instance, RuleSections, Weights, parse_with_rules};

/// Returns a `TsplibFile`.
#[pyfunction]
pub fn parse_tsplib<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    let (
        Instance { size, weights, coords, .. },
        RuleSections { unused, is_ordered, groups, fixed_edges, orienteering },
    ) = py.detach(|| parse_with_rules(text, true)).map_err(to_python)?;
    let costs = match weights {
        Weights::Integer(weights) => weights.into_pyarray(py).reshape([size, size])?.into_any(),
        Weights::Real(weights) => weights.into_pyarray(py).reshape([size, size])?.into_any(),
    };
    let orienteering = orienteering.map(|file| {
        record! { py, "atsp._model.native", Orienteering { scores: file.scores, cost_limit: file.cost_limit, depot: file.depot.unwrap_or(0) } }
    });
    let orienteering = orienteering.transpose()?;
    record! { py, "atsp._model.native", TsplibFile { costs, coords, unused, is_ordered, groups, fixed_edges, orienteering } }
}
