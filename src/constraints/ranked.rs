//! The tours that are ranked already, which the search for the next must pass over.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::constraint::Constraint;
use super::rule::{Rule, Setting};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::error::{Fault, counted};
use crate::model::Interrupt;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct RankedTours {
    /// Each as its stops. A closed one is listed from its highest.
    tours: BTreeSet<Vec<u32>>,
    /// Once it is posed: a node from this one on is none of the caller's.
    stops: u32,
    is_reversible: bool,
}

impl RankedTours {
    pub fn insert(&mut self, tour: &[usize], is_path: bool) {
        self.tours.insert(listed(tour, is_path));
    }

    pub fn contains(&self, tour: &[usize], is_path: bool) -> bool {
        self.tours.contains(&listed(tour, is_path))
    }
}

fn listed(tour: &[usize], is_path: bool) -> Vec<u32> {
    let stops = tour.iter().map(|&stop| stop as u32).collect();
    if is_path { stops } else { from_highest(stops) }
}

fn from_highest(mut cycle: Vec<u32>) -> Vec<u32> {
    let highest = (0..cycle.len()).max_by_key(|&at| cycle[at]);
    cycle.rotate_left(highest.unwrap_or(0));
    cycle
}

impl Rule for RankedTours {
    type Posed = Self;

    fn is_empty(&self) -> bool {
        self.tours.is_empty()
    }

    fn summary(&self) -> String {
        format!("none of {}", counted(self.tours.len(), "earlier tour"))
    }

    fn needs_start(&self) -> Option<&'static str> {
        None
    }

    fn pose(&self, setting: &Setting, _: Interrupt) -> Result<Option<Self>, Fault> {
        let has_reverse = |tour: &Vec<u32>| {
            let reverse: Vec<usize> = tour.iter().rev().map(|&stop| stop as usize).collect();
            self.contains(&reverse, setting.route.is_path())
        };
        Ok((!self.is_empty()).then(|| Self {
            tours: self.tours.clone(),
            stops: setting.structure.stops,
            is_reversible: self.tours.iter().all(has_reverse),
        }))
    }
}

impl Constraint for RankedTours {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        // A path begins after its extra node, which is the highest.
        let mut stops = from_highest(tour.arcs().map(|arc| arc.0).collect());
        stops.retain(|&node| node < self.stops);
        match self.tours.contains(&stops) {
            true => findings.add(|| Violation::by(1.0, "best", "is ranked already")),
            false => Ok(()),
        }
    }

    fn is_reversible(&self) -> bool {
        self.is_reversible
    }
}
