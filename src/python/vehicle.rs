//! The limits and the prices of whoever serves the stops. Its hours come with the schedule.

use pyo3::prelude::*;

use crate::constraints::Vehicle;

/// An `atsp._rules.placing.Limits`.
#[derive(FromPyObject)]
pub struct Limits {
    min_stops: Option<usize>,
    max_stops: Option<usize>,
    max_cost: Option<Cost>,
    fixed_cost: Option<Cost>,
    time_cost: Option<f64>,
    skills: Vec<String>,
    name: Option<String>,
}

#[derive(FromPyObject)]
enum Cost {
    Whole(i64),
    Float(f64),
}

impl Limits {
    pub fn into_vehicle(self) -> Vehicle {
        let mut vehicle = self.max_stops.into_iter().fold(Vehicle::new(), Vehicle::max_stops);
        vehicle = self.min_stops.into_iter().fold(vehicle, Vehicle::min_stops);
        vehicle = self.time_cost.into_iter().fold(vehicle, Vehicle::time_cost);
        vehicle = self.skills.into_iter().fold(vehicle, Vehicle::skill);
        vehicle = self.name.into_iter().fold(vehicle, Vehicle::name);
        vehicle = match self.fixed_cost {
            None => vehicle,
            Some(Cost::Whole(cost)) => vehicle.fixed_cost(cost),
            Some(Cost::Float(cost)) => vehicle.fixed_cost(cost),
        };
        match self.max_cost {
            None => vehicle,
            Some(Cost::Whole(cost)) => vehicle.max_cost(cost),
            Some(Cost::Float(cost)) => vehicle.max_cost(cost),
        }
    }
}
