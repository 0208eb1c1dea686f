//! A tour for when there is no time for a good one.

use crate::problem::{Entry, Table};

/// Entries that the whole tour may look at, which takes some 20 ms.
const MOST_LOOKS: usize = 12_000_000;

/// Goes to the nearest of the unvisited nodes, or of as many as there is time to look at.
/// Only missing arcs can make it fail.
pub fn nearest_neighbour_tour<E: Entry>(table: &Table<E>) -> Option<Vec<u32>> {
    let size = table.size();
    let mut unvisited: Vec<u32> = (1..size as u32).rev().collect();
    let mut next = vec![0; size];
    let mut node = 0;
    while !unvisited.is_empty() {
        let row = table.row(node);
        let (mut nearest, mut least) = (None, E::MISSING);
        for (looks, at) in (0..unvisited.len()).rev().enumerate() {
            if row[unvisited[at] as usize] < least {
                (nearest, least) = (Some(at), row[unvisited[at] as usize]);
            }
            if nearest.is_some() && looks * size > MOST_LOOKS {
                break;
            }
        }
        next[node] = unvisited.swap_remove(nearest?);
        node = next[node] as usize;
    }
    (table.row(node)[0] != E::MISSING).then_some(next)
}
