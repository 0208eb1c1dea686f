//! The plan that is being changed, with a way back to what it was.

use super::guide::{Aim, Guide};
use crate::basics::NONE;
use crate::constraints::{Excess, Profile};
use crate::fleet::Trip;

/// One without stops is no route, and its place is free.
#[derive(Default)]
pub struct Route {
    pub kind: u32,
    /// From the root to the root. The stops are those at the places from `first` on.
    pub nodes: Vec<u32>,
    pub first: usize,
    pub count: usize,
    /// The length of the arc from each place.
    pub legs: Vec<f32>,
    pub length: f64,
    pub profile: Profile,
    pub excess: Excess,
    /// In the guide's scale: its fixed cost, its surcharge, and when it ends if that counts.
    pub fixed: f64,
    pub price: f64,
    pub end: f64,
}

impl Route {
    /// That of a vehicle which stays where it is.
    pub fn empty(guide: &Guide, kind: u32) -> Self {
        let mut route = Self {
            kind,
            nodes: guide.fleet.kinds[kind as usize].duty.nodes(&[]),
            ..Self::default()
        };
        route.survey(guide);
        route
    }

    pub fn stops(&self) -> &[u32] {
        &self.nodes[self.first..self.first + self.count]
    }

    /// Brings all else up to date with the kind and the nodes.
    pub fn survey(&mut self, guide: &Guide) {
        self.legs.clear();
        self.legs.extend(self.nodes.windows(2).map(|arc| guide.length(self.kind, arc[0], arc[1])));
        self.add_up(guide);
    }

    fn add_up(&mut self, guide: &Guide) {
        let kind = &guide.fleet.kinds[self.kind as usize];
        self.first = kind.duty.opening.len();
        self.count = self.nodes.len() - self.first - kind.duty.closing.len();
        // The fixed cost has all that lies beyond the start and the end.
        self.legs[..self.first - 1].fill(0.0);
        self.legs[self.first + self.count - usize::from(self.count == 0)..].fill(0.0);
        guide.limits[self.kind as usize].survey(&self.nodes, &mut self.profile);
        (self.length, self.excess) =
            (self.legs.iter().map(|&leg| f64::from(leg)).sum(), self.profile.excess);
        if self.length > f64::from(guide.blocked) / 2.0 {
            self.excess = self.excess
                + Excess::of_breaches(
                    self.legs.iter().filter(|&&leg| leg == guide.blocked).count(),
                );
        }
        let scale = if self.count > 0 { guide.scale } else { 0.0 };
        (self.fixed, self.price) = (scale * kind.fixed as f64, scale * self.profile.price as f64);
        self.end = self.length + self.price + scale * kind.fixed_span() as f64;
    }
}

/// What a plan is made of, in the guide's scale.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub length: f64,
    /// Fixed costs, penalties and surcharges.
    pub prices: f64,
    pub finish: f64,
    pub excess: Excess,
}

pub struct Draft<'a> {
    pub guide: &'a Guide<'a>,
    pub routes: Vec<Route>,
    /// By node: its route or `NONE`, and its place there.
    pub route_of: Vec<u32>,
    pub place_of: Vec<u32>,
    /// How many routes each kind has.
    pub used: Vec<usize>,
    /// The items that are not served, and each item's place among them or `NONE`.
    pub absent: Vec<u32>,
    absent_at: Vec<u32>,
    pub missing: usize,
    penalties: f64,
    /// The routes as they were when the plan was last kept, and the items that have come or gone.
    former: Vec<(usize, Route)>,
    toggled: Vec<u32>,
    spare: Vec<Route>,
    pub work: usize,
}

impl<'a> Draft<'a> {
    pub fn new(guide: &'a Guide<'a>, plan: &[Trip]) -> Self {
        let (fleet, items) = (guide.fleet, guide.penalties.len() as u32);
        let mut draft = Self {
            guide,
            routes: Vec::new(),
            route_of: vec![NONE; fleet.width],
            place_of: vec![0; fleet.width],
            used: vec![0; fleet.kinds.len()],
            absent: (0..items).collect(),
            absent_at: (0..items).collect(),
            missing: fleet.roster.required(),
            penalties: guide.penalties.iter().sum(),
            former: Vec::new(),
            toggled: Vec::new(),
            spare: Vec::new(),
            work: 0,
        };
        for trip in plan {
            let route = draft.open(trip.kind);
            trip.stops.iter().for_each(|&stop| draft.toggle(guide.item_of(stop)));
            draft.rewrite(route, trip.kind, &trip.stops);
            draft.keep();
        }
        draft
    }

    pub fn trips(&self) -> impl Iterator<Item = Trip> {
        let running = self.routes.iter().filter(|route| route.count > 0);
        running.map(|route| Trip { kind: route.kind, stops: route.stops().to_vec() })
    }

    pub fn is_absent(&self, item: u32) -> bool {
        self.absent_at[item as usize] != NONE
    }

    pub fn has_vehicle(&self, kind: u32) -> bool {
        self.used[kind as usize] < self.guide.fleet.kinds[kind as usize].most
    }

    pub fn totals(&self) -> Totals {
        let (fleet, counts_ends) = (self.guide.fleet, self.guide.aim == Aim::Finish);
        let idle = fleet
            .kinds
            .iter()
            .zip(&self.used)
            .map(|(kind, &used)| kind.fewest.saturating_sub(used) * kind.duty.min_stops());
        let breaches = idle.sum::<usize>() + self.missing.saturating_sub(fleet.roster.most_missing);
        let mut totals = Totals {
            prices: self.penalties,
            excess: Excess::of_breaches(breaches),
            ..Totals::default()
        };
        for route in &self.routes {
            totals.length += route.length;
            totals.prices += route.fixed + if counts_ends { 0.0 } else { route.price };
            totals.finish = if counts_ends { totals.finish.max(route.end) } else { 0.0 };
            totals.excess = totals.excess + route.excess;
        }
        totals
    }

    /// Marks an item as served if it was not, and the other way round.
    pub fn toggle(&mut self, item: u32) {
        self.toggled.push(item);
        self.flip(item);
    }

    fn flip(&mut self, item: u32) {
        let at = item as usize;
        let (is_required, penalty) =
            (usize::from(self.guide.fleet.roster.items[at].is_required), self.guide.penalties[at]);
        match std::mem::replace(&mut self.absent_at[at], NONE) {
            NONE => {
                self.absent_at[at] = self.absent.len() as u32;
                self.absent.push(item);
                (self.missing, self.penalties) =
                    (self.missing + is_required, self.penalties + penalty);
            }
            place => {
                self.absent.swap_remove(place as usize);
                self.absent
                    .get(place as usize)
                    .inspect(|&&moved| self.absent_at[moved as usize] = place);
                (self.missing, self.penalties) =
                    (self.missing - is_required, self.penalties - penalty);
            }
        }
    }

    /// A free place, with the empty route of this kind in it.
    pub fn open(&mut self, kind: u32) -> usize {
        let free = self.routes.iter().position(|route| route.count == 0).unwrap_or_else(|| {
            self.routes.push(Route::empty(self.guide, kind));
            self.routes.len() - 1
        });
        self.rewrite(free, kind, &[]);
        free
    }

    /// Changes a route's nodes, and `finish` then brings the rest of it up to date.
    #[inline]
    fn change(&mut self, at: usize, edit: impl FnOnce(&mut Route)) {
        if self.former.iter().all(|former| former.0 != at) {
            let (old, mut new) = (&self.routes[at], self.spare.pop().unwrap_or_default());
            (new.kind, new.first, new.count) = (old.kind, old.first, old.count);
            new.nodes.clone_from(&old.nodes);
            new.legs.clone_from(&old.legs);
            self.former.push((at, std::mem::replace(&mut self.routes[at], new)));
        }
        let route = &mut self.routes[at];
        self.used[route.kind as usize] -= usize::from(route.count > 0);
        edit(route);
        self.used[route.kind as usize] += usize::from(route.count > 0);
        let limits = &self.guide.limits[route.kind as usize];
        self.work += 40
            + route.nodes.len()
                * (2 + 8 * usize::from(limits.heed_order()) + 40 * usize::from(limits.have_day()));
    }

    fn locate(&mut self, at: usize, from: usize) {
        let route = &self.routes[at];
        for place in from.max(route.first)..route.first + route.count {
            let stop = route.nodes[place] as usize;
            (self.route_of[stop], self.place_of[stop]) = (at as u32, place as u32);
        }
    }

    /// Gives a route other stops. Their items are for the caller to toggle.
    pub fn rewrite(&mut self, at: usize, kind: u32, stops: &[u32]) {
        let (guide, duty) = (self.guide, &self.guide.fleet.kinds[kind as usize].duty);
        self.change(at, |route| {
            route.kind = kind;
            route.nodes.clear();
            [&duty.opening, stops, &duty.closing]
                .into_iter()
                .for_each(|part| route.nodes.extend_from_slice(part));
            route.survey(guide);
        });
        self.locate(at, 0);
    }

    /// Puts each stop after the node that is at its place now. The places must be in order.
    pub fn insert(&mut self, at: usize, stops: &[(usize, u32)]) {
        let guide = self.guide;
        stops.iter().for_each(|&(_, stop)| self.toggle(guide.item_of(stop)));
        self.change(at, |route| {
            for &(place, stop) in stops.iter().rev() {
                let (out, into) = guide.lengths_at(route.kind, stop);
                route.legs[place] = out[route.nodes[place + 1] as usize];
                route.legs.insert(place, into[route.nodes[place] as usize]);
                route.nodes.insert(place + 1, stop);
            }
            route.add_up(guide);
        });
        self.locate(at, stops[0].0);
    }

    /// The stop counts as gone at once, and leaves its route with `close_up`.
    pub fn take_out(&mut self, stop: u32) {
        self.route_of[stop as usize] = NONE;
        self.toggle(self.guide.item_of(stop));
    }

    pub fn close_up(&mut self, at: usize) {
        let (guide, route_of) = (self.guide, std::mem::take(&mut self.route_of));
        self.change(at, |route| {
            let (mut kept, mut is_joined) = (route.first, true);
            for place in route.first..route.nodes.len() {
                let node = route.nodes[place];
                if place < route.first + route.count && route_of[node as usize] == NONE {
                    is_joined = false;
                    continue;
                }
                route.legs[kept - 1] = match std::mem::replace(&mut is_joined, true) {
                    true => route.legs[place - 1],
                    false => guide.length(route.kind, route.nodes[kept - 1], node),
                };
                (route.nodes[kept], kept) = (node, kept + 1);
            }
            route.nodes.truncate(kept);
            route.legs.truncate(kept - 1);
            route.add_up(guide);
        });
        self.route_of = route_of;
        self.locate(at, 0);
    }

    pub fn keep(&mut self) {
        self.spare.extend(self.former.drain(..).map(|former| former.1));
        self.toggled.clear();
    }

    /// Goes back to the plan that was last kept.
    pub fn undo(&mut self) {
        while let Some(item) = self.toggled.pop() {
            self.guide.fleet.roster.items[item as usize]
                .stops
                .iter()
                .for_each(|&stop| self.route_of[stop as usize] = NONE);
            self.flip(item);
        }
        while let Some((at, old)) = self.former.pop() {
            self.used[old.kind as usize] += usize::from(old.count > 0);
            let new = std::mem::replace(&mut self.routes[at], old);
            self.used[new.kind as usize] -= usize::from(new.count > 0);
            self.work += 10 + new.nodes.len();
            self.spare.push(new);
            self.locate(at, 0);
        }
    }
}
