//! A plan as one cycle through the stops and a *slot* for each vehicle (Bellmore and Hong, 1974).
//!
//! The stops come first, by their places among the fleet's. A vehicle's route runs from its slot to
//! the next one, so a slot is also the end of the vehicle before it. A stop that is left out has a
//! loop.

use serde::{Deserialize, Serialize};

use super::kind::NO_ARC;
use super::problem::{Fleet, Trip};
use crate::basics::tour::{cycle_from, successors_among};
use crate::basics::{Entry, NONE, Table, reserve};
use crate::error::Fault;
use crate::model::Interrupt;

#[derive(Serialize, Deserialize)]
pub struct GiantTour {
    stops: usize,
    /// The place of each of the caller's nodes among the stops, or `NONE`.
    place_of: Vec<u32>,
    /// The kind of the vehicle that each slot starts. There is at least one.
    slots: Vec<u32>,
    /// Whether slots that end and start the same kinds can change places.
    has_twins: bool,
}

impl GiantTour {
    pub fn new(fleet: &Fleet) -> Self {
        let mut place_of = vec![NONE; fleet.width];
        (0..).zip(&fleet.stops).for_each(|(place, &stop)| place_of[stop as usize] = place);
        let of_kinds = (0..)
            .zip(&fleet.kinds)
            .flat_map(|(number, kind)| std::iter::repeat_n(number, kind.most));
        let mut slots: Vec<u32> = of_kinds.collect();
        slots.resize(slots.len().max(1), 0);
        let has_twins =
            slots.len() > 1 && fleet.stops.iter().all(|&stop| fleet.roster.is_certain(stop));
        Self { stops: fleet.stops.len(), place_of, slots, has_twins }
    }

    pub fn size(&self) -> usize {
        self.stops + self.slots.len()
    }

    pub fn place_of(&self, node: u32) -> u32 {
        self.place_of[node as usize]
    }

    /// The kinds of the vehicles that a slot ends and starts.
    fn kinds_at(&self, slot: usize) -> (u32, u32) {
        (self.slots[slot.checked_sub(1).unwrap_or(self.slots.len() - 1)], self.slots[slot])
    }

    /// The classes of nodes that can change places, if no stop may be left out. Each stop is alone.
    pub fn twins(&self) -> Option<Vec<Vec<u32>>> {
        self.has_twins.then_some(())?;
        let slots: Vec<u32> = (self.stops as u32..self.size() as u32).collect();
        let kinds = |node: &u32| self.kinds_at(*node as usize - self.stops);
        let classes = slots.chunk_by(|a, b| kinds(a) == kinds(b)).map(<[u32]>::to_vec);
        Some((0..self.stops as u32).map(|stop| vec![stop]).chain(classes).collect())
    }

    /// The kinds that each slot ends and starts, or each class of them if they are twins.
    pub fn slot_sites(&self) -> Vec<(u32, u32)> {
        let mut sites: Vec<_> = (0..self.slots.len()).map(|slot| self.kinds_at(slot)).collect();
        sites.dedup_by(|a, b| self.has_twins && a == b);
        sites
    }

    /// Each node's successor. No kind may have more routes than vehicles.
    pub fn encode(&self, plan: &[Trip]) -> Vec<u32> {
        let (mut sorted, mut cycle): (Vec<&Trip>, _) = (plan.iter().collect(), Vec::new());
        sorted.sort_by_key(|trip| trip.kind);
        let mut trips = sorted.into_iter().peekable();
        for (slot, &kind) in (self.stops as u32..).zip(&self.slots) {
            let stops =
                trips.next_if(|trip| trip.kind == kind).into_iter().flat_map(|trip| &trip.stops);
            cycle.push(slot);
            cycle.extend(stops.map(|&stop| self.place_of(stop)));
        }
        debug_assert!(trips.next().is_none());
        successors_among(self.size(), &cycle)
    }

    /// `None` unless the permutation is one cycle on which each vehicle comes to its own end.
    pub fn decode(&self, fleet: &Fleet, next: &[u32]) -> Option<Vec<Trip>> {
        let cycle: Vec<u32> = cycle_from(next, self.stops as u32).collect();
        let skipped = (0..self.stops).filter(|&stop| next[stop] as usize == stop).count();
        (cycle.len() + skipped == next.len()).then_some(())?;
        let mut plan = Vec::new();
        for part in cycle.chunk_by(|_, &later| (later as usize) < self.stops) {
            let kind = self.slots[part[0] as usize - self.stops];
            let end = next[part[part.len() - 1] as usize] as usize - self.stops;
            (self.kinds_at(end).0 == kind).then_some(())?;
            let stops: Vec<u32> =
                part[1..].iter().map(|&place| fleet.stops[place as usize]).collect();
            plan.extend((!stops.is_empty()).then_some(Trip { kind, stops }));
        }
        Some(plan)
    }

    /// No plan is worth less than its tour's arcs and loops come to.
    pub fn table(&self, fleet: &Fleet, interrupt: Interrupt) -> Result<Table<i64>, Fault> {
        let (limits, routes) = (fleet.limits(), fleet.most_routes().max(1) as i64);
        // The last route ends no sooner than the mean of them all.
        let arc = |number: u32, from: u32, to: u32| {
            let kind = &fleet.kinds[number as usize];
            let is_usable = kind.most > 0
                && kind.cost(from, to) != NO_ARC
                && limits[number as usize].allow(from, to);
            let (fixed, span) =
                if from == kind.duty.start() { (kind.fixed, kind.fixed_span()) } else { (0, 0) };
            is_usable.then(|| kind.cost(from, to) + fixed + (kind.span(from, to) + span) / routes)
        };
        let (kinds, duty) =
            (0..fleet.kinds.len() as u32, |kind: u32| &fleet.kinds[kind as usize].duty);
        let mut entries = reserve(self.size().pow(2))?;
        let mut push = |entry: Option<i64>| {
            entries.push(entry.map_or(i64::MISSING, |it| it.min(i64::BEYOND - 1)))
        };
        for &from in &fleet.stops {
            interrupt()?;
            let item = fleet.roster.item_of[from as usize] as usize;
            let is_alone = fleet.roster.items[item].stops.len() == 1;
            let skipping = (!fleet.roster.is_certain(from))
                .then_some(fleet.penalties[item] * i64::from(is_alone));
            for &to in &fleet.stops {
                push(if to == from {
                    skipping
                } else {
                    let is_other = fleet.roster.item_of[to as usize] as usize != item;
                    kinds.clone().filter(|_| is_other).filter_map(|kind| arc(kind, from, to)).min()
                });
            }
            (0..self.slots.len())
                .map(|slot| self.kinds_at(slot).0)
                .for_each(|kind| push(arc(kind, from, duty(kind).end())));
        }
        for (slot, &kind) in self.slots.iter().enumerate() {
            interrupt()?;
            fleet.stops.iter().for_each(|&to| push(arc(kind, duty(kind).start(), to)));
            let may_stay =
                fleet.kinds[kind as usize].fewest < fleet.kinds[kind as usize].most.max(1);
            for other in 0..self.slots.len() {
                let follows = match self.has_twins {
                    true => other != slot && self.kinds_at(other).0 == kind,
                    false => other == (slot + 1) % self.slots.len(),
                };
                push((may_stay && follows).then_some(0));
            }
        }
        Ok(Table::from_entries(self.size(), entries))
    }
}
