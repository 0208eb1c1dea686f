//! A bound that counts the way out to each stop, for fleets that are too large for a better one.
//!
//! Give each stop a height, and each depot none. A route climbs at least to its highest stop, and so
//! at least as high as its stops' heights times their shares of the vehicle (Haimovich and Rinnooy
//! Kan, 1985). Each arc may therefore pay that instead of what it climbs. The best assignment by
//! those costs adds what the routes travel sideways.

use super::demands::FULL;
use super::problem::Fleet;
use crate::basics::{Entry, Table, reserve};
use crate::error::Fault;
use crate::model::Interrupt;

/// Longer ways count as this long, so that the sums fit.
const LONGEST_WAY: i64 = 1 << 40;

/// The giant tour's table with those costs. No plan is worth less than its tour there either. `None`
/// if the stops take no shares.
///
/// A stop's height is its shortest round trip. `interrupt` is called for each row that is read.
pub fn radial_table(
    fleet: &Fleet,
    table: &Table<i64>,
    interrupt: Interrupt,
) -> Result<Option<Table<i64>>, Fault> {
    if !fleet.demands.are_binding() {
        return Ok(None);
    }
    let (size, stops) = (table.size(), fleet.stops.len());
    let out = shortest_ways(size, stops, |from, to| table.row(from)[to], interrupt)?;
    let back = shortest_ways(size, stops, |to, from| table.row(from)[to], interrupt)?;
    let height = |node: usize| out[node] + back[node];
    let payments = |shares: &Vec<u64>| {
        let share = |node: usize| i128::from(shares.get(node).copied().unwrap_or(0));
        (0..size)
            .map(|node| (share(node) * i128::from(height(node)) / i128::from(FULL)) as i64)
            .collect::<Vec<_>>()
    };
    let payments = fleet
        .demands
        .shares
        .iter()
        .map(payments)
        .max_by_key(|all| all.iter().sum::<i64>())
        .unwrap_or_default();
    let mut entries = reserve(size * size)?;
    for from in 0..size {
        interrupt()?;
        // The ways back cancel along a route, and keep each entry from being negative.
        let entry = |(to, &cost): (usize, &i64)| match cost {
            i64::MISSING => cost,
            _ => (cost - (height(to) - height(from)).max(0) + back[to] - back[from] + payments[to])
                .min(i64::BEYOND - 1),
        };
        entries.extend(table.row(from).iter().enumerate().map(entry));
    }
    Ok(Some(Table::from_entries(size, entries)))
}

/// To each node from the nearest slot, by Dijkstra's method.
fn shortest_ways(
    size: usize,
    stops: usize,
    cost: impl Fn(usize, usize) -> i64,
    interrupt: Interrupt,
) -> Result<Vec<i64>, Fault> {
    let mut ways: Vec<i64> =
        (0..size).map(|node| if node < stops { LONGEST_WAY } else { 0 }).collect();
    let mut open: Vec<usize> = (0..size).collect();
    while let Some(nearest) = (0..open.len()).min_by_key(|&at| ways[open[at]]) {
        interrupt()?;
        let from = open.swap_remove(nearest);
        open.iter()
            .for_each(|&to| ways[to] = ways[to].min(ways[from].saturating_add(cost(from, to))));
    }
    Ok(ways)
}
