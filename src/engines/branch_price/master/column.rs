//! A route as the master has it. It may come to a stop more than once.

use serde::{Deserialize, Serialize};

use crate::fleet::{Fleet, Trip};

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Column {
    pub kind: u32,
    pub stops: Vec<u32>,
    pub cost: i64,
    /// What its travel and service add to its end, if the last end is the objective.
    pub span: i64,
}

impl Column {
    /// It must have all its arcs. Its waiting, breaks and lateness come to `surcharge`.
    pub fn new(fleet: &Fleet, kind: u32, stops: Vec<u32>, surcharge: i64) -> Self {
        let mut column = Self { kind, stops, cost: 0, span: 0 };
        let surcharge = if fleet.is_by_finish() { 0 } else { surcharge };
        let worth = fleet.kinds[kind as usize].worth(&column.trip(fleet).stops, surcharge);
        (column.cost, column.span) = worth
            .map(|worth| <[i128; 2]>::from(worth).map(|sum| sum.min(1 << 62) as i64))
            .expect("it has its arcs")
            .into();
        column
    }

    pub fn trip(&self, fleet: &Fleet) -> Trip {
        Trip {
            kind: self.kind,
            stops: self.stops.iter().map(|&stop| fleet.stops[stop as usize]).collect(),
        }
    }
}

/// From the depot through the stops, and back.
#[inline]
pub fn arcs_of(stops: &[u32], depot: u32) -> impl Iterator<Item = (u32, u32)> {
    let tails = [depot].into_iter().chain(stops.iter().copied());
    tails.zip(stops.iter().copied().chain([depot]))
}
