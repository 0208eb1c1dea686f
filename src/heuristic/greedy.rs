//! Tours built from nothing, a node at a time.

use fastrand::Rng;

use super::landscape::Landscape;
use crate::problem::{Entry, NONE, Table};
use crate::search::{Halt, Search};

/// Entries that the whole tour may look at, which takes some 20 ms.
const MOST_LOOKS: usize = 6_000_000;
/// One step in so many passes over the best candidate, so that tours differ.
const DETOUR_ODDS: u32 = 8;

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

/// Goes mostly to the best unvisited candidate, from a random start. It may use missing arcs.
pub fn random_greedy_tour<E: Entry>(
    landscape: &Landscape<E>,
    random: &mut Rng,
    search: &mut Search,
) -> Result<Vec<u32>, Halt> {
    let size = landscape.size();
    let mut unvisited: Vec<u32> = (0..size as u32).collect();
    let mut place = unvisited.clone();
    let mut next = vec![NONE; size];
    let first = random.u32(..size as u32);
    let mut node = first;
    loop {
        let at = std::mem::replace(&mut place[node as usize], NONE) as usize;
        unvisited.swap_remove(at);
        if let Some(&moved) = unvisited.get(at) {
            place[moved as usize] = at as u32;
        }
        let mut open = landscape
            .candidates(node)
            .iter()
            .map(|arc| arc.to)
            .filter(|&to| place[to as usize] != NONE);
        let best = open.next();
        let chosen = if random.u32(..DETOUR_ODDS) == 0 { open.next().or(best) } else { best };
        search.spend(if chosen.is_some() { 30 } else { 3 * unvisited.len() })?;
        let nearest = || unvisited.iter().copied().min_by_key(|&to| landscape.price(node, to));
        next[node as usize] = chosen.or_else(nearest).unwrap_or(first);
        node = next[node as usize];
        if node == first {
            return Ok(next);
        }
    }
}
