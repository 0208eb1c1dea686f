//! What a fleet's search has found and proved, in the caller's own terms.

use std::cell::Cell;

use crate::constraints::GivenFleet;
use crate::evaluation::Tours;
use crate::fleet::{Fleet, TourOfFleet, Trip};
use crate::model::{Value, gap};
use crate::objective::Tariff;
use crate::portfolio::listing::listed;
use crate::search::{Counts, Monitor, Reporter, Stop};

pub struct PlanIncumbent<'a, V: Value> {
    pub reporter: Reporter<'a, V::Total>,
    pub given: &'a GivenFleet,
    pub problem: &'a TourOfFleet,
    pub tariff: &'a Tariff,
    /// The time limit does not count until a first plan has been tried.
    pub is_past_grace: &'a Cell<bool>,
    /// As the search has them.
    pub cost: Option<i128>,
    pub bound: i128,
}

impl<V: Value> PlanIncumbent<'_, V> {
    pub fn total(&self, value: i128) -> V::Total {
        self.tariff.total::<V>(value + self.problem.fleet.offset)
    }

    pub fn is_faulty(&self) -> bool {
        self.cost.is_some_and(|cost| cost < self.bound)
    }

    pub fn record(&mut self) {
        let (cost, bound) = (self.cost.map(|cost| self.total(cost)), self.total(self.bound));
        self.reporter.record(
            cost,
            Some(bound),
            cost.map_or(f64::INFINITY, |cost| gap::between(cost, bound)),
        );
    }
}

impl<V: Value> Monitor for PlanIncumbent<'_, V> {
    fn on_tour(&mut self, next: &[u32], cost: i128) {
        self.cost = Some(cost);
        if let Some(keeper) = self.reporter.keeper {
            let TourOfFleet { fleet, tour } = self.problem;
            let tours = tours_for(self.given, fleet, tour.decode(fleet, next).unwrap_or_default());
            keeper.note_tour(listed(tours.iter().map(|(vehicle, tour)| (*vehicle, &tour[..]))));
        }
        self.record();
    }

    fn on_bound(&mut self, bound: i128) {
        self.bound = bound;
        self.record();
    }

    fn poll(&mut self, counts: &Counts) -> Option<Stop> {
        let stop = self.reporter.poll(counts, self.is_faulty());
        stop.filter(|&stop| stop != Stop::TimeLimit || self.is_past_grace.get())
    }
}

/// Gives each trip a vehicle of its kind. They are in the order of those, and then of their stops.
pub fn tours_for(given: &GivenFleet, fleet: &Fleet, mut plan: Vec<Trip>) -> Tours {
    plan.sort_by_key(|trip| (trip.kind, trip.stops.iter().min().copied()));
    let mut tours = Tours::new();
    for trips in plan.chunk_by(|a, b| a.kind == b.kind) {
        let kind = trips[0].kind as usize;
        tours.extend(
            given.kinds[kind]
                .drivers()
                .zip(trips.iter().map(|trip| fleet.kinds[kind].duty.tour(&trip.stops))),
        );
    }
    tours.sort_by_key(|tour| tour.0);
    tours
}
