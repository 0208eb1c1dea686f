//! The move that can change anything: stretches near one stop are taken out, and put back one stop
//! at a time where each fits best (compare Christiaens and Vanden Berghe, 2020).

use fastrand::Rng;

use super::exchange::Exchanger;
use super::route::WorkingRoute;
use crate::basics::{Entry, NONE};
use crate::constraints::Resources;
use crate::params::AnnealingParams;

#[derive(Default)]
pub struct RuinRecreate {
    saved: Vec<u32>,
    pending: Vec<u32>,
    places: Vec<usize>,
}

impl RuinRecreate {
    /// Keeps the result, and returns true, if it adds less than `allowance`.
    pub fn try_move<E: Entry, R: Resources>(
        &mut self,
        route: &mut WorkingRoute<E, R>,
        links: &Exchanger,
        allowance: i64,
        random: &mut Rng,
    ) -> bool {
        let (price, strain) = (route.price, route.strain);
        self.saved.clone_from(&route.nodes);
        self.ruin(route, links, random);
        // Stops that pay only together get in if each is forced, and the useless go out again.
        let is_forced = route.domain.has_choices() && random.u8(..4) == 0;
        let is_whole = self.recreate(route, is_forced, random);
        if is_whole && route.price - price + route.change(strain, route.strain) < allowance {
            return true;
        }
        route.nodes[1..].iter().for_each(|&node| route.place[node as usize] = NONE);
        route.nodes.clone_from(&self.saved);
        (route.price, route.place[self.saved[0] as usize]) = (price, 0);
        route.refresh(1, self.saved.len() - 1);
        false
    }

    /// Puts in what the route lacks, and what pays. Returns whether it now has all that it needs.
    pub fn complete<E: Entry, R: Resources>(
        &mut self,
        route: &mut WorkingRoute<E, R>,
        random: &mut Rng,
    ) -> bool {
        self.pending.clear();
        self.pending.extend((0..route.place.len() as u32).filter(|&node| !route.visits(node)));
        self.recreate(route, false, random)
    }

    fn ruin<E: Entry, R: Resources>(
        &mut self,
        route: &mut WorkingRoute<E, R>,
        links: &Exchanger,
        random: &mut Rng,
    ) {
        let (graph, end) = (route.graph, route.nodes.len() - 1);
        let (seed, wanted) = (
            random.u32(..route.place.len() as u32),
            random.usize(1..=AnnealingParams::MOST_REMOVED),
        );
        self.pending.clear();
        for node in [seed].into_iter().chain(graph.candidates(seed).iter().map(|near| near.to)) {
            let at = route.place[node as usize] as usize;
            if self.pending.len() >= wanted || self.pending.contains(&node) {
                continue;
            } else if !route.visits(node) {
                self.pending.push(node);
                continue;
            }
            let length = random.usize(1..=wanted - self.pending.len());
            let first = at.saturating_sub(random.usize(..length)).max(1);
            self.pending.extend(&route.nodes[first..(first + length).min(end)]);
        }
        let with_partners = random.bool();
        for at in 0..self.pending.len() {
            let node = self.pending[at];
            self.pending.extend(
                links.partners(node).take(if with_partners { 2 } else { 0 }).filter(|_| at < 4),
            );
            self.pending.extend(
                route
                    .domain
                    .presence
                    .choice_of(node)
                    .unwrap_or(&[])
                    .iter()
                    .filter(|&&other| route.visits(other)),
            );
        }
        for at in 0..self.pending.len() {
            self.pending.extend(route.domain.presence.bundle_of(self.pending[at]));
        }
        self.pending.retain(|&node| node != route.nodes[0]);
        self.pending.sort_unstable();
        self.pending.dedup();
        route.work += 300;
        remove(route, &self.pending);
    }

    fn recreate<E: Entry, R: Resources>(
        &mut self,
        route: &mut WorkingRoute<E, R>,
        is_forced: bool,
        random: &mut Rng,
    ) -> bool {
        let (domain, presence) = (route.domain, &route.domain.presence);
        random.shuffle(&mut self.pending);
        self.pending
            .sort_by_key(|&node| (!presence.is_certain(node), domain.follower(node).is_some()));
        let mut is_whole = true;
        for at in 0..self.pending.len() {
            let node = [self.pending[at]];
            let choices = presence.choice_of(node[0]).unwrap_or(&node);
            if presence.is_excluded(node[0]) || choices.iter().any(|&choice| route.visits(choice)) {
                continue;
            }
            let is_needed = choices.len() > 1 || presence.is_certain(node[0]);
            let blinks = |random: &mut Rng| choices.len() > 1 && random.u8(..4) == 0;
            let first = random.usize(..choices.len());
            let mut best = None::<(i64, usize, u32)>;
            for &choice in choices[first..].iter().chain(&choices[..first]) {
                if best.is_none() || !blinks(random) {
                    let found = self
                        .best_place(route, choice, random)
                        .map(|(added, at)| (added, at, choice));
                    best = best.into_iter().chain(found).min();
                }
            }
            match best {
                Some((added, at, choice)) if !presence.bundle_of(choice).is_empty() => {
                    let most = if is_needed || is_forced { i64::MAX } else { 0 };
                    is_whole &=
                        self.insert_bundle(route, (choice, at, added), most, random) || !is_needed;
                }
                Some((added, at, choice)) if is_needed || is_forced || added < 0 => {
                    insert(route, choice, at)
                }
                _ => is_whole &= !is_needed,
            }
        }
        for &node in self.pending.iter().filter(|_| is_forced) {
            let is_free = !presence.is_certain(node) && presence.choice_of(node).is_none();
            if is_free && route.visits(node) && presence.bundle_of(node).is_empty() {
                let (gain, at) =
                    (gain_of_dropping(route, node), route.place[node as usize] as usize);
                if gain > route.change_through(at - 1, [].into_iter(), at + 1, gain) {
                    remove(route, &[node]);
                }
            }
        }
        is_whole
    }

    /// Puts in a node and its companions, unless they add `most` or more together.
    fn insert_bundle<E: Entry, R: Resources>(
        &mut self,
        route: &mut WorkingRoute<E, R>,
        (first, at, mut added): (u32, usize, i64),
        most: i64,
        random: &mut Rng,
    ) -> bool {
        let presence = &route.domain.presence;
        insert(route, first, at);
        let fits = presence.bundle_of(first).iter().all(|&node| {
            let rivals = presence.choice_of(node).unwrap_or(&[]);
            route.visits(node)
                || !rivals.iter().any(|&rival| route.visits(rival))
                    && self.best_place(route, node, random).is_some_and(|(more, at)| {
                        insert(route, node, at);
                        added = added.saturating_add(more);
                        true
                    })
        });
        if !fits || added >= most {
            remove(route, presence.bundle_of(first));
        }
        fits && added < most
    }

    /// What the node adds at the best place to put it after, and that place.
    fn best_place<E: Entry, R: Resources>(
        &mut self,
        route: &mut WorkingRoute<E, R>,
        node: u32,
        random: &mut Rng,
    ) -> Option<(i64, usize)> {
        let (first, last) = route.room_for(node);
        self.places.clear();
        if last < first + AnnealingParams::MOST_PLACES {
            self.places.extend(first..=last);
        } else {
            let near = route
                .graph
                .candidates(node)
                .iter()
                .map(|near| route.place[near.to as usize] as usize);
            let places = near.flat_map(|at| [at.wrapping_sub(1), at]).chain([first, last]);
            self.places.extend(places.filter(|at| (first..=last).contains(at)));
            if self.places.len() == 2 {
                self.places.extend(first..last);
            }
        }
        route.work += 30 + 6 * self.places.len();
        // A stop may fill a wait that has a price.
        let relief = if R::ARE_PRICED { route.burden() } else { 0 };
        let (mut best, mut least) = (None, i64::MAX);
        for &at in &self.places {
            let (from, to) = (route.nodes[at], route.nodes[at + 1]);
            let mut added = route.arc(from, node) + route.arc(node, to) - route.arc(from, to);
            if added - relief >= least || best.is_some() && random.u8(..AnnealingParams::BLINK) == 0
            {
                continue;
            }
            if !R::ARE_NONE {
                added += route.change_through(
                    at,
                    [node].into_iter(),
                    at + 1,
                    least.saturating_sub(added),
                );
                route.work += 6;
                route.count_steps(1);
            }
            if added < least {
                (best, least) = (Some(at), added);
            }
        }
        best.map(|at| (least - route.arc(node, node), at))
    }
}

fn gain_of_dropping<E: Entry, R: Resources>(route: &WorkingRoute<E, R>, node: u32) -> i64 {
    let at = route.place[node as usize] as usize;
    let (from, to) = (route.nodes[at - 1], route.nodes[at + 1]);
    route.arc(from, node) + route.arc(node, to) - route.arc(from, to) - route.arc(node, node)
}

fn insert<E: Entry, R: Resources>(route: &mut WorkingRoute<E, R>, node: u32, after: usize) {
    route.nodes.insert(after + 1, node);
    route.place[node as usize] = after as u32 + 1;
    route.price += gain_of_dropping(route, node);
    route.refresh(after + 1, route.nodes.len() - 1);
}

/// Takes out those of the nodes that are visited, but for the one that stays.
fn remove<E: Entry, R: Resources>(route: &mut WorkingRoute<E, R>, nodes: &[u32]) {
    let places = nodes.iter().map(|&node| route.place[node as usize] as usize);
    let mut places: Vec<usize> = places.filter(|&at| at != NONE as usize && at != 0).collect();
    places.sort_unstable();
    for &at in places.iter().rev() {
        route.price -= gain_of_dropping(route, route.nodes[at]);
        route.place[route.nodes.remove(at) as usize] = NONE;
    }
    if let Some(&first) = places.first() {
        route.refresh(first, route.nodes.len() - 1);
    }
}
