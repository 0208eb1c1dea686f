//! Taking stops out of a plan, and the changes to whole routes that may come before that.

use fastrand::Rng;

use super::draft::Draft;
use crate::basics::NONE;
use crate::params::FleetAnnealingParams;

pub struct Ruin {
    params: &'static FleetAnnealingParams,
    /// The stops that were taken out.
    pub removed: Vec<u32>,
    ruined: Vec<usize>,
    stops: [Vec<u32>; 2],
}

impl Ruin {
    pub fn new(params: &'static FleetAnnealingParams) -> Self {
        Self { params, removed: Vec::new(), ruined: Vec::new(), stops: Default::default() }
    }

    /// Takes out stops around the seed.
    pub fn apply(&mut self, draft: &mut Draft, seed: u32, random: &mut Rng) {
        let (guide, params) = (draft.guide, self.params);
        self.removed.clear();
        self.ruined.clear();

        let (route, chance) = (draft.route_of[seed as usize], random.f64());
        if route != NONE {
            match chance {
                _ if chance < params.tail_swaps && guide.fleet.links.is_empty() => {
                    self.swap_tails(draft, seed, random)
                }
                _ if chance > 1.0 - params.emptyings => self.empty(draft, route as usize),
                _ if chance > 1.0 - params.emptyings - params.vehicle_changes => {
                    self.change_vehicle(draft, route as usize, random)
                }
                _ => {}
            }
        }
        self.remove_strings(draft, seed, random);
        self.remove_linked(draft);
        self.ruined.iter().for_each(|&route| draft.close_up(route));
    }

    fn remove(&mut self, draft: &mut Draft, stop: u32) {
        let route = draft.route_of[stop as usize];
        if route != NONE {
            self.ruined
                .extend((!self.ruined.contains(&(route as usize))).then_some(route as usize));
            self.removed.push(stop);
            draft.take_out(stop);
        }
    }

    fn remove_strings(&mut self, draft: &mut Draft, seed: u32, random: &mut Rng) {
        let (guide, params) = (draft.guide, self.params);
        let (served, routes) =
            (guide.penalties.len() - draft.absent.len(), draft.used.iter().sum::<usize>());
        let longest = params.longest_string.min(served as f64 / routes.max(1) as f64).max(1.0);
        let shared = if guide.fleet.links.is_empty() { 1.0 } else { params.linked_share };
        let most_strings = (4.0 * shared * params.mean_removed / (1.0 + longest) - 1.0).max(1.0);
        let mut strings = 1 + (random.f64() * most_strings) as usize;
        for &stop in [seed].iter().chain(&guide.neighbours[seed as usize]) {
            let at = draft.route_of[stop as usize] as usize;
            let Some(route) = draft.routes.get(at) else { continue };
            if self.ruined.contains(&at) && route.count < params.fewest_for_two_strings {
                continue;
            }
            let (count, place) =
                (route.count, draft.place_of[stop as usize] as usize - route.first);
            let length = (1 + (random.f64() * longest.min(count as f64)) as usize).min(count);
            let is_split = length > 1 && length < count && random.bool();
            let gap = if is_split {
                random.usize(1..=(count - length).min(params.longest_gap))
            } else {
                0
            };
            let begin = route.first
                + random.usize(
                    (place + 1).saturating_sub(length + gap)..=place.min(count - length - gap),
                );
            let before_gap = if is_split { random.usize(1..length) } else { length };
            for place in
                (begin..begin + before_gap).chain(begin + before_gap + gap..begin + length + gap)
            {
                self.remove(draft, draft.routes[at].nodes[place]);
            }
            strings -= 1;
            if strings == 0 {
                return;
            }
        }
    }

    /// No stop stays without those that it needs.
    fn remove_linked(&mut self, draft: &mut Draft) {
        let (links, mut at) = (&draft.guide.fleet.links, 0);
        while let Some(&stop) = self.removed.get(at).filter(|_| !links.is_empty()) {
            links.linked_to(stop).for_each(|other| self.remove(draft, other));
            at += 1;
        }
    }

    fn empty(&mut self, draft: &mut Draft, at: usize) {
        if draft.routes[at].count <= self.params.most_emptied {
            draft.routes[at].stops().to_vec().into_iter().for_each(|stop| self.remove(draft, stop));
        }
    }

    /// Gives the route to a vehicle of another kind, whose own it gets in return.
    fn change_vehicle(&mut self, draft: &mut Draft, at: usize, random: &mut Rng) {
        let (own, kind) = (draft.routes[at].kind, random.u32(..draft.used.len() as u32));
        let holders = (0..draft.routes.len())
            .filter(|&other| draft.routes[other].kind == kind && draft.routes[other].count > 0);
        let is_free = draft.has_vehicle(kind) && (draft.used[kind as usize] == 0 || random.bool());
        let other = holders
            .cycle()
            .take(draft.routes.len())
            .nth(random.usize(..draft.used[kind as usize].max(1)))
            .filter(|_| !is_free);
        if own == kind || !is_free && other.is_none() {
            return;
        }
        for (at, kind) in [(at, kind)].into_iter().chain(other.map(|other| (other, own))) {
            let stops = draft.routes[at].stops().to_vec();
            draft.rewrite(at, kind, &stops);
            let duty = &draft.guide.fleet.kinds[kind as usize].duty;
            stops
                .into_iter()
                .filter(|&stop| !duty.serves(stop))
                .for_each(|stop| self.remove(draft, stop));
        }
    }

    /// The seed is followed by a neighbour and the rest of its route, or turns round a stretch of
    /// its own to come to it.
    fn swap_tails(&mut self, draft: &mut Draft, seed: u32, random: &mut Rng) {
        let near = &draft.guide.neighbours[seed as usize];
        let Some(&other) = near.get(random.usize(..self.params.tail_neighbours)) else { return };
        let [own_at, other_at] = [seed, other].map(|stop| draft.route_of[stop as usize] as usize);
        let Some((own, theirs)) = draft.routes.get(own_at).zip(draft.routes.get(other_at)) else {
            return;
        };
        let (cut, other_cut) = (
            draft.place_of[seed as usize] as usize + 1 - own.first,
            draft.place_of[other as usize] as usize - theirs.first,
        );
        let (kinds, [first, second]) = ([own.kind, theirs.kind], &mut self.stops);
        first.clear();
        second.clear();
        if own_at == other_at {
            first.extend_from_slice(own.stops());
            first[cut.min(other_cut + 1)..cut.max(other_cut + 1)].reverse();
            return draft.rewrite(own_at, kinds[0], first);
        }
        let ((head, tail), theirs) = (own.stops().split_at(cut), theirs.stops());
        if draft.guide.limits[kinds[0] as usize].heed_order() || random.bool() {
            first.extend(head.iter().chain(&theirs[other_cut..]));
            second.extend(theirs[..other_cut].iter().chain(tail));
        } else {
            first.extend(head.iter().chain(theirs[..=other_cut].iter().rev()));
            second.extend(tail.iter().rev().chain(&theirs[other_cut + 1..]));
        }
        let serves = |kind: u32, stops: &[u32]| {
            stops.iter().all(|&stop| draft.guide.fleet.kinds[kind as usize].duty.serves(stop))
        };
        if serves(kinds[0], first) && serves(kinds[1], second) {
            draft.rewrite(own_at, kinds[0], first);
            draft.rewrite(other_at, kinds[1], second);
        }
    }
}
