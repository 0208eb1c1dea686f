//! What the master's solution says of arcs, and the plan that it may be.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::super::master::{Column, arcs_of};
use crate::cuts::Flow;
use crate::fleet::{Fleet, Trip};

pub struct Solution {
    /// The routes that it uses, the most used first.
    pub routes: Vec<(Arc<Column>, f64)>,
    pub depot: u32,
}

impl Solution {
    pub fn new(fleet: &Fleet, mut routes: Vec<(Arc<Column>, f64)>) -> Self {
        routes.sort_by(|a, b| b.1.total_cmp(&a.1));
        Self { routes, depot: fleet.stops.len() as u32 }
    }

    /// The sum of the values on the arcs that have each key.
    pub fn sums<K: Ord>(&self, key: impl Fn(u32, u32, u32) -> Option<K>) -> BTreeMap<K, f64> {
        let mut sums = BTreeMap::new();
        for (column, value) in &self.routes {
            let keys = arcs_of(&column.stops, self.depot)
                .filter_map(|(from, to)| key(column.kind, from, to));
            keys.for_each(|key| *sums.entry(key).or_default() += value);
        }
        sums
    }

    pub fn flows(&self) -> Vec<Flow> {
        let sums = self.sums(|_, from, to| Some((from, to)));
        sums.into_iter().map(|((from, to), amount)| Flow { from, to, amount }).collect()
    }

    /// Each route with a value above `least` that serves no item of one before it, or twice. They
    /// are the whole solution if that is a plan.
    pub fn rounded(&self, fleet: &Fleet, least: f64) -> Vec<Trip> {
        let (mut is_served, mut free) = (
            vec![false; fleet.roster.items.len()],
            fleet.kinds.iter().map(|kind| kind.most).collect::<Vec<_>>(),
        );
        let take = |(column, _): &(Arc<Column>, f64)| {
            let (trip, mut served) = (column.trip(fleet), is_served.clone());
            trip.stops
                .iter()
                .all(|&stop| {
                    !std::mem::replace(
                        &mut served[fleet.roster.item_of[stop as usize] as usize],
                        true,
                    )
                })
                .then_some(())?;
            free[trip.kind as usize] = free[trip.kind as usize].checked_sub(1)?;
            is_served = served;
            Some(trip)
        };
        self.routes.iter().filter(|route| route.1 > least).filter_map(take).collect()
    }
}
