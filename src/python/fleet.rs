//! What only a fleet has: its vehicles' ends, counts and matrices.

use std::sync::Arc;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use super::array::{Strided, with_entries};
use super::errors::to_python;

use super::schedule::Legs;
use crate::constraints::Vehicle;
use crate::model::{AnyMatrix, Source, Value};

/// This and those below have their namesakes in `atsp._rules.postings`.
#[derive(FromPyObject)]
pub struct PlacedFleet<'py> {
    postings: Vec<Posting>,
    costs: Vec<OwnCosts<'py>>,
    times: Vec<Legs<'py>>,
}

#[derive(FromPyObject)]
struct Posting {
    start: usize,
    end: Option<usize>,
    path: bool,
    count: Option<usize>,
    costs: Option<usize>,
    times: Option<usize>,
}

#[derive(FromPyObject)]
struct OwnCosts<'py> {
    matrix: Bound<'py, PyAny>,
    missing: Option<PyReadonlyArray2<'py, u8>>,
}

impl PlacedFleet<'_> {
    /// Vehicles that have the same matrix share one copy of it.
    pub fn posted(self, vehicles: Vec<Vehicle>) -> PyResult<Vec<Vehicle>> {
        let costs = self.costs.iter().map(OwnCosts::copied).collect::<PyResult<Vec<_>>>()?;
        let times = self.times.into_iter().map(|legs| legs.copied().map(Arc::new));
        let times = times.collect::<PyResult<Vec<_>>>()?;
        let post = |(vehicle, own): (Vehicle, Posting)| {
            let mut vehicle = vehicle.start(own.start).path(own.path).count(own.count);
            vehicle = own.end.into_iter().fold(vehicle, Vehicle::end);
            vehicle = own.costs.iter().fold(vehicle, |it, &at| it.costs_of(costs[at].clone()));
            own.times.iter().fold(vehicle, |it, &at| it.times_of(times[at].clone()))
        };
        Ok(vehicles.into_iter().zip(self.postings).map(post).collect())
    }
}

impl OwnCosts<'_> {
    fn copied(&self) -> PyResult<Arc<AnyMatrix>> {
        let missing = self.missing.as_ref().map(PyReadonlyArray2::as_array);
        with_entries!(self.matrix, entries => copy_of(&Strided { entries, missing }))
    }
}

fn copy_of<V: Value>(costs: &dyn Source<V>) -> PyResult<Arc<AnyMatrix>> {
    AnyMatrix::copy_of(V::any(costs)).map(Arc::new).map_err(to_python)
}
