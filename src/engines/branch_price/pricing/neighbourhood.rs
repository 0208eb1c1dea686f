//! For each stop, the items that a path there remembers having served.
//!
//! Each item has one of 64 colours, and no neighbourhood has two of a colour. So a label's memory
//! is one word, however many stops there are.

use serde::{Deserialize, Serialize};

use super::super::master::Column;
use crate::fleet::Fleet;

#[derive(Clone, Serialize, Deserialize)]
pub struct Neighbourhoods {
    /// By stop: its own item, and all that it remembers.
    item_of: Vec<u32>,
    members: Vec<Vec<u32>>,
    /// By item: its colour as a bit, and the stops that remember it.
    bits: Vec<u64>,
    holders: Vec<Vec<u32>>,
}

impl Neighbourhoods {
    /// Each has about so many of its nearest.
    pub fn new(fleet: &Fleet, size: usize) -> Self {
        let item_of: Vec<u32> =
            fleet.stops.iter().map(|&stop| fleet.roster.item_of[stop as usize]).collect();
        let items = fleet.roster.items.len();
        let bits = (0..items).map(|item| 1 << (item % 64)).collect();
        let mut all = Self {
            members: vec![Vec::new(); item_of.len()],
            item_of,
            bits,
            holders: vec![Vec::new(); items],
        };
        let stops = 0..fleet.stops.len() as u32;
        stops.clone().for_each(|stop| _ = all.add(stop, all.item_of[stop as usize]));
        let kind = fleet.kinds.iter().max_by_key(|kind| kind.most).expect("there is a kind");
        let way = |a: u32, b: u32| {
            let (a, b) = (fleet.stops[a as usize], fleet.stops[b as usize]);
            (
                kind.cost(a, b).saturating_add(kind.span(a, b)) as f64,
                kind.travel(a, b).map_or(0.0, f64::from),
            )
        };
        for stop in stops.clone() {
            let round_trip = |other| {
                (
                    way(stop, other).0 + way(other, stop).0,
                    way(stop, other).1 + way(other, stop).1,
                    other,
                )
            };
            let mut near: Vec<_> =
                stops.clone().filter(|&other| other != stop).map(round_trip).collect();
            near.sort_unstable_by(|a, b| {
                a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2))
            });
            near.iter()
                .take(size.saturating_sub(1))
                .for_each(|near| _ = all.add(stop, all.item_of[near.2 as usize]));
        }
        all
    }

    /// The stop's own item, as a bit.
    pub fn own(&self, stop: u32) -> u64 {
        self.item_of.get(stop as usize).map_or(0, |&item| self.bits[item as usize])
    }

    /// For each stop and the depot, what it and this one both remember.
    pub fn fill_shared(&self, stop: u32, shared: &mut Vec<u64>) {
        shared.clear();
        shared.resize(self.item_of.len() + 1, 0);
        for &item in self.members.get(stop as usize).into_iter().flatten() {
            self.holders[item as usize]
                .iter()
                .for_each(|&holder| shared[holder as usize] |= self.bits[item as usize]);
        }
    }

    /// Returns whether the stop remembers the item now. It cannot if no colour is free.
    fn add(&mut self, stop: u32, item: u32) -> bool {
        if self.members[stop as usize].contains(&item) {
            return true;
        }
        let holders = self.holders[item as usize].iter().chain([&stop]);
        let others = holders
            .flat_map(|&holder| &self.members[holder as usize])
            .filter(|&&other| other != item);
        let free = !others.fold(0, |taken, &other| taken | self.bits[other as usize]);
        if free != 0 {
            let bit = &mut self.bits[item as usize];
            *bit = if *bit & free != 0 { *bit } else { 1 << free.trailing_zeros() };
            self.members[stop as usize].push(item);
            self.holders[item as usize].push(stop);
        }
        free != 0
    }

    /// Each item that the route comes back to, with the stops in between.
    fn cycles<'a>(&self, stops: &'a [u32]) -> Vec<(u32, &'a [u32])> {
        let item = |at: usize| self.item_of[stops[at] as usize];
        let cycle = |last: usize| {
            (0..last)
                .rev()
                .find(|&first| item(first) == item(last))
                .map(|first| (item(last), &stops[first + 1..last]))
        };
        (0..stops.len()).filter_map(cycle).collect()
    }

    pub fn is_elementary(&self, column: &Column) -> bool {
        self.cycles(&column.stops).is_empty()
    }

    pub fn allow(&self, column: &Column) -> bool {
        let forgets = |(item, between): (u32, &[u32])| {
            between.iter().any(|&stop| !self.members[stop as usize].contains(&item))
        };
        self.cycles(&column.stops).into_iter().all(forgets)
    }

    /// Rules out the route's shortest cycle, and others of at most `longest` stops, as far as none
    /// then has more than `most` items. Returns whether it has ruled any out.
    pub fn forbid_cycles(&mut self, column: &Column, longest: usize, most: usize) -> bool {
        let (mut cycles, mut has_grown) = (self.cycles(&column.stops), false);
        cycles.sort_by_key(|cycle| cycle.1.len());
        for (item, between) in cycles {
            let has_room = |&stop: &u32| {
                self.members[stop as usize].len() < most
                    || self.members[stop as usize].contains(&item)
            };
            if (!has_grown || between.len() <= longest) && between.iter().all(has_room) {
                has_grown |= between.iter().all(|&stop| self.add(stop, item));
            }
        }
        has_grown
    }
}
