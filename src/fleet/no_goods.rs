//! Cuts against whole flows that capacity cuts let pass: ways that no vehicle can take, and plans
//! that are worth more than their arcs and no better than the best.
//!
//! Each holds for all slots of a kind at once. Branching would go through them one by one.

use super::kind::NO_ARC;
use super::problem::{Fleet, Trip};
use crate::basics::NONE;
use crate::constraints::Limits;
use crate::cuts::{Cut, Flow};

/// With this weight on the arcs between stops, a cut holds even if it counts each arc both ways.
const INNER: i32 = 3;
/// Breaks and windows can be combined in too many ways to follow them all.
const MOST_STATES: usize = 64;

/// Whole flows from a slot: its kind, the stops' places, and the kind that the slot after them ends,
/// if they lead to one.
struct Way {
    kind: u32,
    places: Vec<u32>,
    end: Option<u32>,
}

pub struct NoGoods<'a> {
    pub fleet: &'a Fleet,
    /// For each site after the stops: the kinds that it ends and starts.
    pub slots: Vec<(u32, u32)>,
    pub is_reversible: bool,
}

impl NoGoods<'_> {
    /// Every plan that is worth less than `best` keeps them.
    pub fn violated(&self, flows: &[Flow], best: i128) -> Vec<Cut> {
        let fleet = self.fleet;
        let ((ways, skipped), limits) = (self.whole_parts(flows), fleet.limits());
        let refused = |way: &Way| {
            self.not_all(&[self.refused_part(way, &limits[way.kind as usize], best)?], &[])
        };
        let cuts: Vec<Cut> = ways.iter().filter_map(refused).collect();
        let served: usize =
            ways.iter().filter(|way| way.end.is_some()).map(|way| way.places.len()).sum();
        let is_plan = cuts.is_empty() && served + skipped.len() == fleet.stops.len();
        let value = || fleet.value(&ways.iter().map(|way| self.trip(way)).collect::<Vec<_>>());
        match is_plan && value().is_none_or(|value| value >= best) {
            true => self.not_all(&ways, &skipped).into_iter().collect(),
            false => cuts,
        }
    }

    fn trip(&self, way: &Way) -> Trip {
        let stops = way.places.iter().map(|&place| self.fleet.stops[place as usize]);
        Trip { kind: way.kind, stops: stops.collect() }
    }

    /// Its shortest beginning that no better plan has.
    fn refused_part(&self, way: &Way, limits: &Limits, best: i128) -> Option<Way> {
        let (kind, stops) = (&self.fleet.kinds[way.kind as usize], self.trip(way).stops);
        let (mut states, mut cost) = (Vec::new(), i128::from(kind.fixed));
        limits.begin(&mut |state| states.push(state));
        for (at, (from, to)) in kind.arcs(&stops).take(stops.len()).enumerate() {
            cost += i128::from(kind.cost(from, to));
            if kind.cost(from, to) != NO_ARC && limits.allow(from, to) {
                let mut next = Vec::new();
                states.iter().for_each(|state| {
                    limits.extend(state, from, to, &mut |state| next.push(state))
                });
                next.retain(|state| cost + kind.finish_at(state.time()) < best);
                states = next;
            } else {
                states.clear();
            }
            if states.is_empty() {
                return Some(Way { kind: way.kind, places: way.places[..=at].to_vec(), end: None });
            } else if states.len() > MOST_STATES {
                break;
            }
        }
        let is_good =
            way.end? == way.kind && kind.judge(&stops).is_some_and(|(cost, end)| cost + end < best);
        (!is_good).then(|| Way { places: way.places.clone(), ..*way })
    }

    /// The ways that are whole, and the stops that are wholly left out.
    fn whole_parts(&self, flows: &[Flow]) -> (Vec<Way>, Vec<u32>) {
        let size = self.fleet.stops.len() as u32;
        let whole = || flows.iter().filter(|flow| flow.amount > 1.0 - 1e-6);
        let mut next = vec![NONE; size as usize];
        whole().filter(|flow| flow.from < size).for_each(|flow| next[flow.from as usize] = flow.to);
        let way = |first: &Flow| {
            let onward = |&stop: &u32| Some(next[stop as usize]).filter(|&to| to < size);
            let places: Vec<u32> =
                std::iter::successors(Some(first.to), onward).take(size as usize).collect();
            let end = next[places[places.len() - 1] as usize]
                .checked_sub(size)
                .and_then(|slot| self.slots.get(slot as usize));
            Way {
                kind: self.slots[(first.from - size) as usize].1,
                places,
                end: end.map(|slot| slot.0),
            }
        };
        let ways = whole().filter(|flow| flow.from >= size && flow.to < size).map(way);
        (ways.collect(), (0..size).filter(|&stop| next[stop as usize] == stop).collect())
    }

    /// Some arc of these ways is not used, or one of the `skipped` stops is served.
    fn not_all(&self, ways: &[Way], skipped: &[u32]) -> Option<Cut> {
        /// What a class of sites is to the cut.
        #[derive(Clone, Copy, PartialEq)]
        enum Part {
            Other,
            Slot(u32, u32),
            Skipped,
            /// With the kinds whose slots may come before it and after it.
            Stop {
                start: Option<u32>,
                end: Option<u32>,
                is_last: bool,
            },
        }
        let size = self.fleet.stops.len();
        let (mut parts, mut classes) = (vec![Part::Other], vec![0; size + self.slots.len()]);
        let mut add = |site: usize, part: Part| {
            if !matches!(part, Part::Slot(..)) || parts.last() != Some(&part) {
                parts.push(part);
            }
            classes[site] = parts.len() as u32 - 1;
        };
        (size..).zip(&self.slots).for_each(|(site, slot)| add(site, Part::Slot(slot.0, slot.1)));
        skipped.iter().for_each(|&stop| add(stop as usize, Part::Skipped));
        let mut total = skipped.len() as i32;
        for Way { kind, places, end } in ways {
            for (at, &stop) in places.iter().enumerate() {
                let (is_first, is_last) = (at == 0, at + 1 == places.len());
                add(
                    stop as usize,
                    Part::Stop {
                        start: is_first.then_some(*kind),
                        end: end.filter(|_| is_last),
                        is_last,
                    },
                );
            }
            total += 1 + i32::from(end.is_some()) + INNER * (places.len() as i32 - 1);
        }
        let weight = |from: u32, to: u32| match (parts[from as usize], parts[to as usize]) {
            (Part::Skipped, _) => i32::from(from == to),
            (Part::Slot(_, started), Part::Stop { start, .. }) => i32::from(start == Some(started)),
            (Part::Stop { end, .. }, Part::Slot(ended, _)) => i32::from(end == Some(ended)),
            (Part::Stop { is_last: false, .. }, _) => INNER * i32::from(to == from + 1),
            _ => 0,
        };
        let either_way =
            |from, to| weight(from, to).max(if self.is_reversible { weight(to, from) } else { 0 });
        Cut::of_kinds(classes.into_iter(), |from, to| -either_way(from, to), 1 - total)
    }
}
