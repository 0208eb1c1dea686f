//! All that is asked of a tour beyond the matrix.

use serde::{Deserialize, Serialize};

use crate::constraints::{Constraints, Separator};
use crate::fleet::TourOfFleet;
use crate::objective::Valuation;

#[derive(Serialize, Deserialize)]
pub struct Problem {
    pub constraints: Constraints,
    pub valuation: Valuation,
    /// Whether the matrix says nothing of which stops are near each other.
    pub is_flat: bool,
    /// If the tour stands for a plan. The constraints then only say which stops may be left out,
    /// and it is the fleet that checks and values a tour.
    pub fleet: Option<TourOfFleet>,
}

impl Problem {
    /// The objective's value of a tour, unless that breaks a constraint.
    pub fn value(&self, next: &[u32], arc_sum: i128) -> Option<i128> {
        match &self.fleet {
            Some(fleet) => fleet.value(next),
            None => self.constraints.accepts(next).then(|| arc_sum + self.surcharge(next)),
        }
    }

    /// The classes of nodes that can change places, unless all are alone and may have loops.
    pub fn twins(&self) -> Option<Vec<Vec<u32>>> {
        self.fleet.as_ref()?.tour.twins()
    }

    /// Whether a tour is accepted just when its reverse is, and has so many nodes.
    pub fn is_reversible(&self, fewest_nodes: usize) -> bool {
        self.constraints.are_reversible(fewest_nodes)
            && self.fleet.as_ref().is_none_or(TourOfFleet::is_reversible)
    }

    pub fn separators(&self) -> impl Iterator<Item = &dyn Separator> {
        self.constraints.separators().chain(self.fleet.iter().map(|fleet| fleet as &dyn Separator))
    }

    /// What the objective adds to the arcs and loops of a tour that keeps the constraints.
    pub fn surcharge(&self, next: &[u32]) -> i128 {
        self.valuation.surcharge(&self.constraints, next)
    }
}
