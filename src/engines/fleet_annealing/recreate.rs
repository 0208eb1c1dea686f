//! Putting the items that are not served where each adds least, one after the other.

use fastrand::Rng;

use super::draft::{Draft, Route};
use super::guide::{Aim, Guide};
use super::insertion::{Candidate, Place, Weights};
use super::parties::{party_of, with_party};
use crate::constraints::Excess;
use crate::params::FleetAnnealingParams;

pub struct Recreate {
    params: &'static FleetAnnealingParams,
    /// The route of each kind that has no stop.
    empty: Vec<Route>,
    /// One stop of each item that is to be tried.
    pub pending: Vec<u32>,
    near: Vec<usize>,
    detours: Vec<[f32; 2]>,
    /// Whether items are served even where that costs more than their penalties.
    is_eager: bool,
    /// Whether even required ones stay out where they would break a rule.
    pub is_strict: bool,
    /// The next item goes to a new route of this kind.
    new_kind: Option<u32>,
}

impl Recreate {
    pub fn new(guide: &Guide, params: &'static FleetAnnealingParams) -> Self {
        let empty =
            (0..guide.fleet.kinds.len() as u32).map(|kind| Route::empty(guide, kind)).collect();
        let (pending, near, detours, is_eager, is_strict, new_kind) = Default::default();
        Self { params, empty, pending, near, detours, is_eager, is_strict, new_kind }
    }

    /// Lists the stops that were removed, and some that were left out before, in one of the orders.
    pub fn prepare(&mut self, draft: &Draft, (removed, seed): (&[u32], u32), random: &mut Rng) {
        let (guide, params) = (draft.guide, self.params);
        self.pending.clear();
        self.pending.extend_from_slice(removed);
        if draft.absent.len() > removed.len() {
            let near = [seed].into_iter().chain(guide.neighbours[seed as usize].iter().copied());
            let is_new =
                |stop: &u32| draft.is_absent(guide.item_of(*stop)) && !removed.contains(stop);
            self.pending.extend(near.filter(is_new).take(params.near_absent));
            let any =
                (0..params.any_absent).map(|_| draft.absent[random.usize(..draft.absent.len())]);
            self.pending.extend(any.map(|item| guide.fleet.roster.items[item as usize].stops[0]));
        }
        random.shuffle(&mut self.pending);
        if let Some(keys) =
            guide.orders.get(random.usize(..guide.orders.len() + params.random_orders))
        {
            self.pending.sort_by(|a, b| keys[*b as usize].total_cmp(&keys[*a as usize]));
        }
        self.is_eager = random.f64() < params.eager_share;
        self.new_kind =
            (random.f64() < params.new_routes).then(|| random.u32(..draft.used.len() as u32));
    }

    /// Tries the last of the pending items. Returns whether there was one.
    pub fn place_next(&mut self, draft: &mut Draft, weights: &Weights, random: &mut Rng) -> bool {
        let Some(stop) = self.pending.pop() else { return false };
        let (guide, new_kind) =
            (draft.guide, self.new_kind.take().filter(|&kind| draft.has_vehicle(kind)));
        let (item, links) = (guide.item_of(stop), &guide.fleet.links);
        if !draft.is_absent(item) {
            return true;
        }
        let members = &guide.fleet.roster.items[item as usize].stops;
        let stop = if links.is_empty() || members.len() == 1 {
            stop
        } else {
            members[random.usize(..members.len())]
        };
        let (mut best, mut chosen) = (Place::NOWHERE, stop);
        if let Some(pair) = links.lone_pair(stop) {
            let items = pair.map(|stop| guide.item_of(stop));
            if items[0] != items[1] && items.iter().all(|&item| draft.is_absent(item)) {
                self.search(draft, &pair, (weights, new_kind), &mut best, random);
                self.settle(draft, &pair, best, weights);
            }
        } else if links.has_links(stop) {
            self.place_party(draft, &party_of(draft, stop), weights);
        } else {
            for &member in members.iter().filter(|&&member| !links.has_links(member)) {
                let cost = best.cost;
                self.search(draft, &[member], (weights, new_kind), &mut best, random);
                chosen = if best.cost < cost { member } else { chosen };
            }
            self.settle(draft, &[chosen], best, weights);
        }
        true
    }

    fn search(
        &mut self,
        draft: &mut Draft,
        stops: &[u32],
        (weights, new_kind): (&Weights, Option<u32>),
        best: &mut Place,
        random: &mut Rng,
    ) {
        let (params, mut work) = (self.params, 0);
        let neighbours = &draft.guide.neighbours[stops[0] as usize];
        let neighbours = &neighbours[..neighbours.len().min(params.insertion_neighbours)];
        self.near.clear();
        if new_kind.is_none() {
            let is_small = draft.guide.fleet.stops.len() <= params.most_stops_to_scan;
            let few = if is_small { &neighbours[..neighbours.len().min(2)] } else { neighbours };
            for at in few.iter().map(|&other| draft.route_of[other as usize] as usize) {
                self.near
                    .extend((at < draft.routes.len() && !self.near.contains(&at)).then_some(at));
            }
            work += 4 * few.len();
            if is_small || self.near.is_empty() || random.u32(..params.full_scan_interval) == 0 {
                let known = self.near.len();
                for at in (0..draft.routes.len()).filter(|&at| draft.routes[at].count > 0) {
                    self.near.extend((!self.near[..known].contains(&at)).then_some(at));
                }
            }
        }
        let kinds = (0..self.empty.len() as u32)
            .filter(|&kind| draft.has_vehicle(kind) && new_kind.is_none_or(|new| new == kind));
        let routes = self.near.iter().map(|&at| (&draft.routes[at], Ok(at)));
        for (route, identity) in
            routes.chain(kinds.map(|kind| (&self.empty[kind as usize], Err(kind))))
        {
            work += 8;
            let Some(candidate) = Candidate::new(
                draft,
                (route, identity),
                stops,
                (weights, params.blink_interval),
                best.cost,
            ) else {
                continue;
            };
            let places = candidate.places();
            match *stops {
                [origin, destination] => {
                    work +=
                        candidate.try_pair([origin, destination], &mut self.detours, best, random)
                }
                _ if route.count <= params.most_places_to_scan => {
                    work += candidate.try_stop(stops[0], places, best, random)
                }
                _ => {
                    let here = neighbours
                        .iter()
                        .filter(|&&other| Ok(draft.route_of[other as usize] as usize) == identity);
                    let beside = here
                        .map(|&other| draft.place_of[other as usize] as usize)
                        .map(|place| place - 1..place + 1);
                    let has_none = beside.clone().next().is_none();
                    let ends = [
                        places.start..if has_none { places.end } else { places.start + 1 },
                        places.end - 1..places.end,
                    ];
                    work += beside
                        .chain(ends)
                        .map(|places| candidate.try_stop(stops[0], places, best, random))
                        .sum::<usize>();
                }
            }
        }
        draft.work += work;
    }

    /// Whether it is better to serve the stops for this cost than to leave them out.
    fn pays(
        &self,
        draft: &Draft,
        stops: &[u32],
        (cost, length): (f64, f64),
        weights: &Weights,
    ) -> bool {
        let (guide, roster) = (draft.guide, &draft.guide.fleet.roster);
        let items = || stops.iter().map(|&stop| guide.item_of(stop) as usize);
        let required = items().filter(|&item| roster.items[item].is_required).count();
        if self.is_strict {
            return required > 0 && cost < f64::from(guide.blocked) / 2.0;
        }
        if self.is_eager || required > 0 && roster.most_missing == 0 {
            return cost
                < if required > 0 { f64::INFINITY } else { f64::from(guide.blocked) / 2.0 };
        }
        let too_many = required.min(draft.missing.saturating_sub(roster.most_missing));
        let gain = items().map(|item| guide.penalties[item]).sum::<f64>()
            + weights.of_excess(Excess::of_breaches(too_many));
        let is_counted = guide.aim == Aim::Sum || length > f64::from(guide.blocked) / 2.0;
        cost - if is_counted { 0.0 } else { weights.length * length } < gain
    }

    fn settle(&self, draft: &mut Draft, stops: &[u32], best: Place, weights: &Weights) {
        if self.pays(draft, stops, (best.cost, best.length), weights) {
            let at = best.route.unwrap_or_else(|kind| draft.open(kind));
            let placed = [(best.after[0], stops[0]), (best.after[1], stops[stops.len() - 1])];
            draft.insert(at, &placed[..stops.len()]);
        }
    }

    fn place_party(&mut self, draft: &mut Draft, party: &[u32], weights: &Weights) {
        let (guide, routes) = (draft.guide, std::mem::take(&mut draft.routes));
        let mut items: Vec<u32> = party.iter().map(|&stop| guide.item_of(stop)).collect();
        items.sort_unstable();
        let running = routes
            .iter()
            .enumerate()
            .filter(|route| route.1.count > 0)
            .map(|(at, route)| (route, Some(at)));
        let new: Vec<_> = self
            .empty
            .iter()
            .filter(|route| draft.has_vehicle(route.kind))
            .map(|route| (route, None))
            .collect();
        let trials = running.chain(new).filter(|_| items.windows(2).all(|pair| pair[0] != pair[1]));
        let trials = trials.filter_map(|(route, at)| {
            Some((with_party(draft, (route, at), party, weights)?, route.length, at))
        });
        let best = trials.min_by(|a, b| a.0.0.total_cmp(&b.0.0));
        draft.routes = routes;
        let Some(((cost, trial), length, at)) = best else { return };
        let lacking: Vec<u32> =
            party.iter().copied().filter(|&stop| draft.is_absent(guide.item_of(stop))).collect();
        if self.pays(draft, &lacking, (cost, trial.length - length), weights) {
            let at = at.unwrap_or_else(|| draft.open(trial.kind));
            lacking.iter().for_each(|&stop| draft.toggle(guide.item_of(stop)));
            draft.rewrite(at, trial.kind, trial.stops());
        }
    }
}
