//! What differs when the problem is a fleet's, and its tour is the listing of a plan.

use super::posed::Posed;
use crate::model::Value;
use crate::portfolio::given_fleet;
use crate::portfolio::listing::{listed, tours_of};

/// What is left of each route whose vehicle is still there. `present` renumbers a stop.
pub fn carried<V: Value>(
    listing: &[usize],
    present: impl Fn(usize) -> Option<usize>,
    new: &Posed<V>,
) -> Option<Vec<usize>> {
    let fleet = given_fleet(&new.options, new.costs.size()).ok()?;
    let mut routes = tours_of(listing)?;
    routes.retain_mut(|(vehicle, tour)| {
        *tour = tour.iter().filter_map(|&stop| present(stop)).collect();
        tour.retain(|&stop| !fleet.is_depot[stop]);
        fleet.kind_at(*vehicle).is_some()
    });
    Some(listed(routes.iter().map(|(vehicle, tour)| (*vehicle, &tour[..]))))
}
