//! What the windows imply: narrower windows, an order, and arcs that always come too late
//! (after Ascheuer, Fischetti and Grötschel, 2001).

use multiversion::multiversion;

use super::clock::Clock;
use crate::basics::bits::{Relation, remove, set_bits};
use crate::basics::copy_of;
use crate::constraints::presolve::Order;
use crate::constraints::presolve::Presence;
use crate::error::{Fault, message};
use crate::model::Interrupt;
use crate::params::PresolveParams;

#[multiversion(targets("x86_64+avx2"))]
fn shorten(row: &mut [i64], to_middle: i64, from_middle: &[i64]) {
    row.iter_mut().zip(from_middle).for_each(|(time, rest)| *time = (*time).min(to_middle + rest));
}

impl Clock {
    pub fn find_quickest_ways(&mut self, interrupt: Interrupt) -> Result<(), Fault> {
        if self.size > PresolveParams::MOST_NODES_FOR_WAYS || !self.quickest.is_empty() {
            return Ok(());
        }
        let mut quickest = copy_of(&self.takes)?;
        for middle in (0..self.size).filter(|&node| node != self.root as usize) {
            interrupt()?;
            let onward = quickest[middle * self.size..][..self.size].to_vec();
            quickest.chunks_mut(self.size).for_each(|row| shorten(row, row[middle], &onward));
        }
        self.quickest = quickest;
        Ok(())
    }

    pub fn drop_late_arcs(
        &self,
        usable: &mut Relation,
        presence: &Presence,
        order: &Order,
        interrupt: Interrupt,
    ) -> Result<(), Fault> {
        let is_timed = |&node: &u32| node != self.root && self.has_deadline(node);
        let timed: Vec<u32> = set_bits(presence.certain()).filter(is_timed).collect();
        let thirds = if self.size.pow(2) * timed.len() > PresolveParams::MOST_TRIPLES {
            &[]
        } else {
            &timed[..]
        };
        for from in 0..self.size as u32 {
            interrupt()?;
            let is_open = |&&third: &&u32| third != from && !order.precedes(third, from);
            let thirds: Vec<u32> = thirds.iter().filter(is_open).copied().collect();
            for to in set_bits(usable.row(from)).collect::<Vec<_>>() {
                let begin = self.service_begins(self.earliest(from), from, to);
                let last_begin = self.latest(from).min(self.latest(to) - self.takes(from, to));
                let fits_nowhere = |&third: &u32| {
                    third != to
                        && (to == self.root
                            || begin + self.quickest(to, third) > self.latest(third))
                        && (from == self.root
                            || self.earliest(third) + self.quickest(third, from) > last_begin)
                };
                if begin > self.latest(to) || thirds.iter().any(fits_nowhere) {
                    remove(usable.row_mut(from), to);
                }
            }
        }
        Ok(())
    }

    /// Returns whether the order or the stops that are visited have changed.
    pub fn deduce(
        &mut self,
        usable: &Relation,
        presence: &mut Presence,
        order: &mut Order,
        interrupt: Interrupt,
    ) -> Result<bool, Fault> {
        let root = self.root;
        let mut stops: Vec<u32> = (0..self.size as u32).filter(|&node| node != root).collect();
        stops.retain(|&stop| !presence.is_excluded(stop));
        let (changes, mut has_ordered) = (presence.changes(), false);
        for &stop in &stops {
            let soonest = self.earliest(stop).max(self.earliest(root) + self.quickest(root, stop));
            if soonest > self.latest(stop) {
                presence.exclude(stop, || {
                    message!("{node} cannot be reached before its window closes"; stop)
                        .about(&["windows"])
                })?;
            } else if soonest + self.quickest(stop, root) > self.latest(root) {
                presence.exclude(stop, || match self.ends_by_hours {
                    true => message!("no route with {node} ends within the vehicle's hours"; stop)
                        .about(&["shift", "max_duration"]),
                    false => message!("after {node}, the way back to {node} ends past its window"; stop, root)
                        .about(&["windows"]),
                })?;
            }
        }
        for &a in &stops {
            interrupt()?;
            let cannot_precede =
                |a: u32, b: u32| self.earliest(a) + self.quickest(a, b) > self.latest(b);
            for &b in stops.iter().filter(|&&b| b != a && cannot_precede(b, a)) {
                if presence.is_certain(b) && cannot_precede(a, b) {
                    presence.exclude(a, || {
                        message!("the windows of {node} and {node} exclude each other"; a, b)
                            .about(&["windows"])
                    })?;
                } else if presence.is_certain(b) && order.precedes(b, a) {
                    presence.exclude(a, || {
                        message!(
                            "{node} must come before {node}, whose window is closed by then"; b, a
                        )
                        .about(&["windows", "before", "shipments"])
                    })?;
                } else if !order.precedes(a, b) {
                    order.add(a, b);
                    has_ordered = true;
                }
            }
        }
        let has_narrowed = self.narrow_windows(&mut stops, usable, presence, order, interrupt)?;
        Ok(has_narrowed || has_ordered || changes != presence.changes())
    }

    /// A window that would be empty is left a tick long, and the search finds the fault.
    fn narrow_windows(
        &mut self,
        stops: &mut [u32],
        usable: &Relation,
        presence: &Presence,
        order: &Order,
        interrupt: Interrupt,
    ) -> Result<bool, Fault> {
        let (entering, before) = (usable.transposed(interrupt)?, self.windows.clone());
        let is_certain = |node: &u32| presence.is_certain(*node);
        stops.sort_by_key(|&stop| self.earliest(stop));
        for &stop in stops.iter() {
            interrupt()?;
            let arrivals = set_bits(entering.row(stop))
                .map(|from| self.earliest(from) + self.takes(from, stop));
            let earlier = set_bits(order.earlier(stop)).filter(is_certain).chain([self.root]);
            let ways = earlier.map(|from| self.earliest(from) + self.quickest(from, stop));
            let soonest = ways.chain(arrivals.min()).fold(self.earliest(stop), i64::max);
            self.windows[stop as usize].0 = soonest.min(self.latest(stop));
        }
        stops.sort_by_key(|&stop| -self.latest(stop));
        for &stop in stops.iter() {
            interrupt()?;
            let departures =
                set_bits(usable.row(stop)).map(|to| self.latest(to) - self.takes(stop, to));
            let later = set_bits(order.later(stop)).filter(is_certain).chain([self.root]);
            let ways = later.map(|to| self.latest(to) - self.quickest(stop, to));
            let deadlines = ways.chain(departures.max()).filter(|&latest| latest < self.dusk);
            let last = deadlines.fold(self.latest(stop), i64::min);
            self.windows[stop as usize].1 = last.max(self.earliest(stop));
        }
        Ok(self.windows != before)
    }
}
