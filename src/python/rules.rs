//! Rules by index, in the form that the package has put them in.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyFloat;

use super::errors::to_python;
use super::fleet::PlacedFleet;
use super::schedule::Schedule;
use super::vehicle::Limits;
use crate::constraints::{Given, Number, Rules, Vehicle};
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
    vehicles: Vec<Limits>,
    fleet: Option<PlacedFleet<'py>>,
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
    capacities: Vec<Vec<Number>>,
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
        let mut vehicles: Vec<_> = self.vehicles.into_iter().map(Limits::into_vehicle).collect();
        if let Some(loads) = self.loads {
            (rules, vehicles) = loads.added_to(rules, vehicles);
        }
        if let Some(schedule) = self.schedule {
            (rules, vehicles) = schedule.added_to(rules, vehicles)?;
        }
        let mut given = Given {
            rules,
            objective: self.objective.parse().map_err(to_python)?,
            ..Given::default()
        };
        match self.fleet {
            Some(fleet) => options.vehicles = Some(fleet.posted(vehicles)?.into()),
            None => given.vehicle = vehicles.pop().unwrap_or_default(),
        }
        (options.given, options.best_effort) = (given, self.best_effort);
        Ok(())
    }
}

impl PlacedLoads {
    fn added_to(self, mut rules: Rules, vehicles: Vec<Vehicle>) -> (Rules, Vec<Vehicle>) {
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
        let limited = |(vehicle, most): (Vehicle, _)| vehicle.capacity_of(most, self.units.clone());
        (rules, vehicles.into_iter().zip(self.capacities).map(limited).collect())
    }
}
