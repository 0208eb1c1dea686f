//! Rules by index, in the form that the package has put them in.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyFloat;

use super::errors::to_python;
use super::schedule::Schedule;
use super::vehicle::Limits;
use crate::constraints::{Given, Number, Rules};
use crate::portfolio::Options;

/// This and those below have their namesakes in `atsp._rules.placing` and `atsp._rules.loads`.
#[derive(FromPyObject)]
pub struct PlacedRules<'py> {
    before: Vec<(usize, usize)>,
    then: Vec<(usize, usize)>,
    adjacent: Vec<(usize, usize)>,
    optional: Vec<OptionalStop<'py>>,
    groups: Vec<Vec<usize>>,
    needs: Vec<Need>,
    loads: Option<PlacedLoads>,
    schedule: Option<Schedule<'py>>,
    vehicle: Option<Limits>,
    objective: PyBackedStr,
    best_effort: bool,
}

#[derive(FromPyObject)]
struct OptionalStop<'py> {
    stop: usize,
    penalty: Bound<'py, PyAny>,
}

#[derive(FromPyObject)]
struct Need {
    stop: usize,
    skill: String,
}

#[derive(FromPyObject)]
struct PlacedLoads {
    deliveries: Vec<StopLoad>,
    pickups: Vec<StopLoad>,
    shipments: Vec<Shipment>,
    capacity: Vec<Number>,
    units: Vec<String>,
}

#[derive(FromPyObject)]
struct StopLoad {
    stop: usize,
    amount: Vec<Number>,
}

#[derive(FromPyObject)]
struct Shipment {
    origin: usize,
    destination: usize,
    amount: Vec<Number>,
}

impl PlacedRules<'_> {
    pub fn add_to(self, options: &mut Options) -> PyResult<()> {
        let mut rules = Rules::new();
        rules = self.before.into_iter().fold(rules, |rules, (a, b)| rules.before(a, b));
        rules = self.then.into_iter().fold(rules, |rules, (a, b)| rules.then(a, b));
        rules = self.adjacent.into_iter().fold(rules, |rules, (a, b)| rules.adjacent(a, b));
        for OptionalStop { stop, penalty } in self.optional {
            rules = match penalty.is_instance_of::<PyFloat>() {
                true => rules.optional(stop, penalty.extract::<f64>()?),
                false => rules.optional(stop, penalty.extract::<i64>()?),
            };
        }
        rules = self.groups.into_iter().fold(rules, Rules::one_of);
        rules =
            self.needs.into_iter().fold(rules, |rules, need| rules.needs(need.stop, need.skill));
        let vehicle = self.vehicle.map(Limits::into_vehicle).unwrap_or_default();
        let mut given =
            Given { rules, vehicle, objective: self.objective.parse().map_err(to_python)? };
        given = self.loads.into_iter().fold(given, |given, loads| loads.added_to(given));
        given = self
            .schedule
            .into_iter()
            .try_fold(given, |given, schedule| schedule.added_to(given))?;
        (options.given, options.best_effort) = (given, self.best_effort);
        Ok(())
    }
}

impl PlacedLoads {
    fn added_to(self, Given { mut rules, vehicle, objective }: Given) -> Given {
        rules = self
            .deliveries
            .into_iter()
            .fold(rules, |rules, load| rules.delivery_of(load.stop, load.amount));
        rules = self
            .pickups
            .into_iter()
            .fold(rules, |rules, load| rules.pickup_of(load.stop, load.amount));
        for Shipment { origin, destination, amount } in self.shipments {
            rules = rules.shipment_of(origin, destination, amount);
        }
        Given { rules, vehicle: vehicle.capacity_of(self.capacity, self.units), objective }
    }
}
