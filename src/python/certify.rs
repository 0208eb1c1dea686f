//! The second search, which writes a proof. The package runs the first as it runs any other.

use std::io::Write;
use std::ops::ControlFlow;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyBytes;

use super::answer::{Cost, answer};
use super::array::{Strided, with_entries};
use super::errors::to_python;
use super::listener::Listener;
use super::record::record;
use super::settings::Settings;
use crate::certificate;
use crate::model::{Source, Total, Value};
use crate::search::{Solution, Status};

/// An `atsp.Solution`, as far as the second search goes on from it.
#[derive(FromPyObject)]
pub struct FirstSolution {
    tour: Vec<usize>,
    status: PyBackedStr,
    stats: FirstStats,
}

#[derive(FromPyObject)]
struct FirstStats {
    nodes: u64,
    augmentations: u64,
    pivots: u64,
}

impl FirstSolution {
    /// It names no engine, and has no history.
    fn into_solution<C: Total>(self) -> Solution<C> {
        let mut first = Solution::without_arcs(0, C::ZERO, &mut |_| ControlFlow::Continue(()));
        let statuses = [Status::Optimal, Status::WithinGap, Status::TimeLimit, Status::Stopped];
        let status = statuses.into_iter().find(|status| self.status == status.as_str());
        (first.tour, first.status) = (self.tour, status.unwrap_or(Status::Unproven));
        let (stats, FirstStats { nodes, augmentations, pivots }) = (&mut first.stats, self.stats);
        (stats.nodes, stats.augmentations, stats.pivots) = (nodes, augmentations, pivots);
        (stats.engine, stats.history) = ("", Vec::new());
        first
    }
}

#[pyclass(module = "atsp._native")]
pub struct Certifier(certificate::Certifier);

#[pymethods]
impl Certifier {
    #[new]
    fn new(nodes: usize, mut settings: Settings, has_rules: bool) -> PyResult<Self> {
        let certifier = certificate::Certifier::new(nodes, settings.take_options()?, has_rules);
        certifier.map(Self).map_err(to_python)
    }

    fn ends_first_search(&mut self, has_tour: bool, is_stop_requested: bool) -> bool {
        self.0.ends_first_search(has_tour, is_stop_requested)
    }

    /// Returns a `Certified`.
    fn prove<'py>(
        &self,
        matrix: &Bound<'py, PyAny>,
        missing: Option<PyReadonlyArray2<u8>>,
        first: FirstSolution,
        callback: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, missing) = (matrix.py(), missing.as_ref().map(PyReadonlyArray2::as_array));
        with_entries!(matrix, entries => self.run(py, &Strided { entries, missing }, first, callback))
    }
}

impl Certifier {
    fn run<'py, V: Value<Total: Cost>>(
        &self,
        py: Python<'py>,
        source: &dyn Source<V>,
        first: FirstSolution,
        callback: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let listener = Listener { callback, ..Listener::default() };
        let first = first.into_solution();
        let proved = py.detach(|| self.0.prove(source, first, &mut |now| listener.observe(now)));
        listener.raised.into_inner().map_or(Ok(()), Err)?;
        let (solution, certificate) = proved.map_err(to_python)?;
        let parts = certificate.parts();
        let text = PyBytes::new_with(py, parts.iter().map(|part| part.len()).sum(), |mut text| {
            Ok(parts.iter().try_for_each(|part| text.write_all(part.as_bytes()))?)
        })?;
        record! { py, "atsp._solving.certified", Certified { answer: answer(py, solution, (source, self.0.options()))?, text } }
    }
}
