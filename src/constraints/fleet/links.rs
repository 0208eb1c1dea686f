//! The rules that tie stops to one route, in the terms of the `Structure` that they state.

use serde::{Deserialize, Serialize};

use crate::basics::NONE;
use crate::constraints::given::Given;

/// Each list has a place for each node, and one for the open end of a path.
#[derive(Serialize, Deserialize)]
pub struct Links {
    /// The stop that must come right after it, or `NONE`.
    follower: Vec<u32>,
    /// Those that must be beside it.
    partners: Vec<Vec<u32>>,
    /// Those that its route must serve before it, and after it.
    earlier: Vec<Vec<u32>>,
    later: Vec<Vec<u32>>,
    /// Each pair of a stop and one of its `later` ones.
    pub pairs: Vec<(u32, u32)>,
    /// Each pair of partners.
    pub edges: Vec<(u32, u32)>,
    has_followers: bool,
    /// Those that must come right before it.
    leaders: Vec<Vec<u32>>,
    has_tangles: bool,
    /// Of the first so many pairs, as bits: those that end at it, and those that begin.
    shipments: Vec<(u128, u128)>,
}

impl Links {
    pub fn new(given: &Given, size: usize) -> Self {
        let structure = given.structure(size);
        let [mut partners, mut earlier, mut later, mut leaders] =
            [(); 4].map(|()| vec![Vec::new(); size + 1]);
        let mut pairs: Vec<_> = given.rules.shipments.pairs().collect();
        pairs.sort_unstable();
        pairs.dedup();
        let mut shipments = vec![(0, 0); size + 1];
        for (number, &(origin, destination)) in (0..).zip(&pairs) {
            let bit = 1u128.checked_shl(number).unwrap_or(0);
            shipments[destination as usize].0 |= bit;
            shipments[origin as usize].1 |= bit;
            later[origin as usize].push(destination);
            earlier[destination as usize].push(origin);
        }
        for &(a, b) in &structure.forced_edges {
            partners[a as usize].push(b);
            partners[b as usize].push(a);
        }
        let mut follower = vec![NONE; size + 1];
        for &(stop, next) in &structure.forced_arcs {
            // A stop with two followers can be left by no arc, as none leads to itself.
            leaders[next as usize].push(stop);
            let known = &mut follower[stop as usize];
            *known = if *known == NONE || *known == next { next } else { stop };
        }
        let (edges, has_followers) = (structure.forced_edges, !structure.forced_arcs.is_empty());
        let mut links = Self {
            follower,
            partners,
            earlier,
            later,
            pairs,
            edges,
            has_followers,
            leaders,
            has_tangles: false,
            shipments,
        };
        links.has_tangles =
            links.has_ties() || links.pairs.iter().any(|pair| links.lone_pair(pair.0).is_none());
        links
    }

    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty() && !self.has_ties()
    }

    /// Whether any stop must be next to another.
    pub fn has_ties(&self) -> bool {
        self.has_followers || !self.edges.is_empty()
    }

    /// Whether there is more to them than shipments that have nothing to do with each other.
    pub fn has_tangles(&self) -> bool {
        self.has_tangles
    }

    #[inline]
    pub fn has_links(&self, stop: u32) -> bool {
        !self.is_empty() && self.linked_to(stop).next().is_some()
    }

    /// The origin and the destination of the stop's shipment, if neither has any other link.
    #[inline]
    pub fn lone_pair(&self, stop: u32) -> Option<[u32; 2]> {
        let pair = match (self.pairs.is_empty(), self.earlier(stop), self.later(stop)) {
            (false, &[origin], []) => [origin, stop],
            (false, [], &[destination]) => [stop, destination],
            _ => return None,
        };
        pair.iter().all(|&end| self.linked_to(end).count() == 1).then_some(pair)
    }

    /// The nodes that it needs, and those that need it.
    pub fn linked_to(&self, stop: u32) -> impl Iterator<Item = u32> {
        self.needed_by(stop).chain(self.leaders[stop as usize].iter().copied())
    }

    pub fn has_followers(&self) -> bool {
        self.has_followers
    }

    pub fn follower(&self, node: u32) -> Option<u32> {
        Some(self.follower[node as usize]).filter(|&next| next != NONE)
    }

    #[inline]
    pub(super) fn shipments_at(&self, stop: u32) -> (u128, u128) {
        self.shipments[stop as usize]
    }

    pub fn earlier(&self, stop: u32) -> &[u32] {
        &self.earlier[stop as usize]
    }

    pub fn later(&self, stop: u32) -> &[u32] {
        &self.later[stop as usize]
    }

    /// Whether no stop may be put between the two.
    #[inline]
    pub fn are_tied(&self, from: u32, to: u32) -> bool {
        self.follower[from as usize] == to || self.partners[from as usize].contains(&to)
    }

    /// The nodes that a route must have if it has this one.
    pub fn needed_by(&self, stop: u32) -> impl Iterator<Item = u32> {
        let lists = [&self.partners, &self.earlier, &self.later];
        let listed = lists.into_iter().flat_map(move |list| list[stop as usize].iter().copied());
        listed.chain(self.follower(stop))
    }

    /// Whether a route can have this arc, which may be its first or its last.
    pub fn allow(&self, (from, to): (u32, u32), is_first: bool, is_last: bool) -> bool {
        self.follower(from).is_none_or(|next| next == to)
            && !self.earlier(from).iter().any(|&other| other == to || other == from)
            && (!is_first || self.earlier(to).is_empty())
            && (!is_last || self.later(from).is_empty())
    }

    /// How many of them a route breaks. Those count only if it has the `other` node.
    pub fn breaches(&self, nodes: &[u32], counts: impl Fn(u32) -> bool) -> usize {
        let last = nodes.len() - 1;
        let at = |place: usize| {
            let (node, next) = (nodes[place], nodes[place + 1]);
            let before = nodes[place.checked_sub(1).unwrap_or(last - 1)];
            let apart = self.partners[node as usize].iter().copied();
            let apart = apart.filter(|other| ![before, next].contains(other));
            let unfollowed = self.follower(node).filter(|&other| other != next);
            let lacking =
                self.later(node).iter().filter(|other| !nodes[place + 1..].contains(other));
            let early = self.earlier(node).iter().filter(|other| !nodes[..place].contains(other));
            apart
                .chain(unfollowed)
                .chain(lacking.chain(early).copied())
                .filter(|&other| counts(other))
                .count()
        };
        (0..last).map(at).sum()
    }
}
