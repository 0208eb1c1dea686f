//! How many routes a set of stops needs at the least.

use serde::{Deserialize, Serialize};

use super::kind::{Kind, NO_ARC};
use crate::constraints::{Measure, Roster};

/// The share that fills a vehicle.
pub const FULL: u64 = 1 << 40;

/// For each thing that limits a route, the least share of a vehicle that each stop takes. It is
/// rounded down, and 0 for a stop that may be left out.
#[derive(Serialize, Deserialize)]
pub struct Demands {
    /// By the stop's place among the fleet's.
    pub(super) shares: Vec<Vec<u64>>,
    pub(super) is_certain: Vec<bool>,
}

impl Demands {
    pub fn new(kinds: &[Kind], roster: &Roster, stops: &[u32]) -> Self {
        let is_certain: Vec<bool> = stops.iter().map(|&stop| roster.is_certain(stop)).collect();
        let kinds: Vec<&Kind> = kinds.iter().filter(|kind| kind.most > 0).collect();
        let least_shares = |share: &dyn Fn(&Kind, u32) -> u64| {
            let of_stop = |(&stop, &is_certain): (&u32, &bool)| {
                let able = kinds.iter().filter(|kind| is_certain && kind.duty.serves(stop));
                able.map(|kind| share(kind, stop)).min().unwrap_or(0)
            };
            stops.iter().zip(&is_certain).map(of_stop).collect::<Vec<_>>()
        };
        let mut measures: Vec<Measure> = Vec::new();
        for sum in kinds.iter().flat_map(|kind| &kind.duty.sums) {
            measures.extend((!measures.contains(&sum.measure)).then_some(sum.measure));
        }
        let of_measure = |measure: &Measure| {
            least_shares(&|kind, stop| {
                let sum = kind.duty.sums.iter().find(|sum| sum.measure == *measure);
                sum.map_or(0, |sum| share(sum.weights[stop as usize], sum.most))
            })
        };
        let of_work = least_shares(&|kind, stop| {
            let Some(day) = kind.duty.working_day().filter(|day| day.most_work() < day.last_time())
            else {
                return 0;
            };
            let heads = stops
                .iter()
                .copied()
                .chain([kind.duty.end()])
                .filter(|&to| kind.cost(stop, to) != NO_ARC);
            share(heads.map(|to| day.clock().takes(stop, to)).min().unwrap_or(0), day.most_work())
        });
        let mut shares: Vec<_> = measures.iter().map(of_measure).chain([of_work]).collect();
        shares.retain(|shares| shares.iter().sum::<u64>() > FULL);
        Self { shares, is_certain }
    }

    /// Whether any set needs more than one route.
    pub fn are_binding(&self) -> bool {
        !self.shares.is_empty()
    }

    /// The stops are given by their places among the fleet's.
    pub fn routes_for(&self, places: impl Iterator<Item = usize> + Clone) -> usize {
        let needed = |shares: &Vec<u64>| {
            places.clone().map(|at| shares[at]).sum::<u64>().div_ceil(FULL) as usize
        };
        let any = usize::from(places.clone().any(|at| self.is_certain[at]));
        self.shares.iter().map(needed).fold(any, usize::max)
    }

    pub fn fewest_routes(&self) -> usize {
        self.routes_for(0..self.is_certain.len())
    }
}

fn share(weight: i64, most: i64) -> u64 {
    let share = (weight as u128 * u128::from(FULL)).checked_div(most.max(0) as u128);
    share.unwrap_or(u128::from(weight > 0) * u128::from(FULL)).min(FULL.into()) as u64
}
