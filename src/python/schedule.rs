//! All that is said of time, by the rules and by each vehicle.

use numpy::{Element, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat};

use super::errors::to_python;
use crate::basics::reserve;
use crate::constraints::{Number, Rules, Time, Times, Units, Vehicle};

/// This and those below have their namesakes in `atsp._rules.schedule`.
#[derive(FromPyObject)]
pub struct Schedule<'py> {
    windows: Vec<StopWindow>,
    finish_in_window: bool,
    late_costs: Bound<'py, PyDict>,
    service: Bound<'py, PyDict>,
    times: Option<Legs<'py>>,
    hours: Vec<Hours>,
    factor: u32,
    has_clock_times: bool,
}

#[derive(FromPyObject)]
struct Hours {
    shift: Option<Span>,
    max_duration: Option<Time>,
    breaks: Vec<BreakWindow>,
}

#[derive(FromPyObject)]
struct StopWindow {
    stop: usize,
    earliest: Time,
    latest: Time,
}

#[derive(FromPyObject)]
struct Span {
    earliest: Time,
    latest: Time,
}

#[derive(FromPyObject)]
struct BreakWindow {
    earliest: Time,
    latest: Time,
    duration: Time,
}

/// An `atsp._model.time.travel.Legs`.
#[derive(FromPyObject)]
pub struct Legs<'py> {
    values: PyReadonlyArray2<'py, f64>,
    remainders: Option<PyReadonlyArray2<'py, i16>>,
    is_single: bool,
}

/// A float, or an `atsp._rules.exact.ExactNumber`.
impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(given: Borrowed<PyAny>) -> PyResult<Self> {
        #[derive(FromPyObject)]
        struct ExactNumber {
            digits: i128,
            places: i32,
        }
        match given.is_instance_of::<PyFloat>() {
            true => given.extract().map(Self::Float),
            false => {
                given.extract().map(|ExactNumber { digits, places }| Self::Exact { digits, places })
            }
        }
    }
}

impl Schedule<'_> {
    pub fn added_to(
        self,
        mut rules: Rules,
        vehicles: Vec<Vehicle>,
    ) -> PyResult<(Rules, Vec<Vehicle>)> {
        let Self { factor, has_clock_times, .. } = self;
        rules =
            rules.units(Units { factor, has_clock_times }).finish_in_window(self.finish_in_window);
        for StopWindow { stop, earliest, latest } in self.windows {
            rules = rules.window_of(stop, earliest, latest);
        }
        for (stop, rate) in self.late_costs {
            rules = rules.late_cost(stop.extract()?, rate.extract()?);
        }
        for (stop, duration) in self.service {
            rules = rules.service_of(stop.extract()?, duration.extract()?);
        }
        rules = self.times.map(Legs::copied).transpose()?.into_iter().fold(rules, Rules::times_of);
        Ok((
            rules,
            self.hours.into_iter().zip(vehicles).map(|(own, it)| own.added_to(it)).collect(),
        ))
    }
}

impl Hours {
    fn added_to(self, mut vehicle: Vehicle) -> Vehicle {
        if let Some(Span { earliest, latest }) = self.shift {
            vehicle = vehicle.shift_of(earliest, latest);
        }
        for BreakWindow { earliest, latest, duration } in self.breaks {
            vehicle = vehicle.break_of([earliest, latest, duration]);
        }
        self.max_duration.into_iter().fold(vehicle, Vehicle::max_duration_of)
    }
}

impl Legs<'_> {
    pub fn copied(self) -> PyResult<Times> {
        let remainders = self.remainders.map_or(Ok(Vec::new()), copied)?;
        Ok(Times { values: copied(self.values)?, remainders, is_single: self.is_single })
    }
}

fn copied<T: Element + Copy>(matrix: PyReadonlyArray2<T>) -> PyResult<Vec<T>> {
    let matrix = matrix.as_array();
    let mut entries = reserve(matrix.len()).map_err(to_python)?;
    matrix.iter().for_each(|&entry| entries.push(entry));
    Ok(entries)
}
