//! A duty in the annealing: by how much a route breaks it, and would with other stops put in.

use std::ops::Add;

use super::duty::Limits;
use crate::constraints::loads::Cargo;
use crate::constraints::resources::{Resources, Rest};
use crate::constraints::schedule::{TimeSegment, WorkingDay};
use crate::params::ExcessParams;

/// Further kinds of load count once a route is made, but not in choosing a stop's place.
const FOLLOWED_LOADS: usize = 2;
type Loads<'a> = Cargo<'a, FOLLOWED_LOADS>;
type DaySegment = <&'static WorkingDay as Resources>::Segment;

/// By how much a route breaks the rules: those on loads, those on time and cost, and the others.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Excess(pub [i64; 3]);

impl Excess {
    pub const STEP: i64 = ExcessParams::TYPICAL_USAGE as i64;

    /// Of so many stops that are lacking or out of place.
    pub fn of_breaches(count: usize) -> Self {
        Self([0, 0, Self::STEP * count as i64])
    }

    pub fn is_none(self) -> bool {
        self == Self::default()
    }
}

impl Add for Excess {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at].saturating_add(other.0[at])))
    }
}

/// A route's head or its tail.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    time: TimeSegment,
    loads: <Loads<'static> as Resources>::Segment,
    spent: i64,
}

#[derive(Default)]
pub struct Profile {
    totals: Vec<i64>,
    stops: usize,
    /// By place, if the order of the stops matters.
    pub heads: Vec<Stretch>,
    pub tails: Vec<Stretch>,
    day_heads: Vec<DaySegment>,
    day_tails: Vec<DaySegment>,
    /// The excess that does not depend on the order, and that which `joined` or `day_with` tell.
    pub of_sums: Excess,
    pub of_order: Excess,
    /// All of it.
    pub excess: Excess,
    /// That of its waiting, breaks and lateness.
    pub price: i64,
}

impl Limits<'_> {
    /// Whether the order of a route's stops bears on its stretches.
    #[inline]
    pub fn heed_order(&self) -> bool {
        self.clock.is_some() || self.has_peaks || self.spending.is_some() || self.day.is_some()
    }

    /// Whether stretches only bound the excess and the price of time, and `day_with` tells them.
    #[inline]
    pub fn have_day(&self) -> bool {
        self.day.is_some()
    }

    /// The route runs from the root to the root. One without stops is not run at all.
    pub fn survey(&self, nodes: &[u32], profile: &mut Profile) {
        let duty = self.duty;
        let stops = &nodes[duty.opening.len()..nodes.len() - duty.closing.len()];
        let total = |weights: &[i64]| stops.iter().map(|&stop| weights[stop as usize]).sum::<i64>();
        profile.totals.clear();
        profile.totals.extend(duty.sums.iter().map(|sum| total(&sum.weights)));
        (profile.stops, profile.of_order, profile.price) = (stops.len(), Excess::default(), 0);
        profile.of_sums = self.sums_with(profile, &[]);
        if self.heed_order() {
            self.survey_order(nodes, profile);
        }
        profile.excess = profile.of_sums + profile.of_order;
        if self.has_peaks && self.compartments.len() > FOLLOWED_LOADS {
            profile.excess.0[0] += self.further_loads(nodes);
        }
        if self.links.has_tangles() {
            profile.excess =
                profile.excess + Excess::of_breaches(self.links.breaches(nodes, |_| true));
        }
        if stops.is_empty() {
            (profile.of_sums, profile.of_order, profile.excess, profile.price) = Default::default();
        }
    }

    fn survey_order(&self, nodes: &[u32], profile: &mut Profile) {
        let (root, last) = (nodes[0], nodes.len() - 1);
        let (head, tail) = self.clock.map_or_else(Default::default, |clock| clock.ends(root));
        let Profile { heads, tails, day_heads, day_tails, .. } = profile;
        let [head, tail] = [head, tail].map(|time| Stretch { time, ..Stretch::default() });
        follow(
            nodes,
            (head, heads),
            (tail, tails),
            |a, b, c| self.append(a, b, c),
            |a, b, c| self.prepend(a, b, c),
        );
        profile.of_order = self.joined(heads[last - 1], nodes[last - 1], root, &tails[last]);
        if let Some(day) = self.day {
            let (head, tail) = day.ends(root);
            follow(
                nodes,
                (head, day_heads),
                (tail, day_tails),
                |a, b, c| day.append(a, b, c),
                |a, b, c| day.prepend(a, b, c),
            );
            profile.of_order.0[1] = day.excess(day_heads[last]) + self.overspent(heads[last].spent);
            profile.price = day.price_of(&day_heads[last]);
        }
    }

    fn further_loads(&self, nodes: &[u32]) -> i64 {
        let of_kinds = |kinds| {
            let loads = Loads::new(kinds);
            let arcs = nodes.windows(2);
            loads.excess(
                arcs.fold(Default::default(), |head, arc| loads.append(head, arc[0], arc[1])),
            )
        };
        self.compartments[FOLLOWED_LOADS..].chunks(FOLLOWED_LOADS).map(of_kinds).sum()
    }

    /// The excess that the route has in any order, with these stops too.
    #[inline]
    pub fn sums_with(&self, profile: &Profile, stops: &[u32]) -> Excess {
        let lack = self.min_stops.saturating_sub(profile.stops + stops.len());
        let mut excess = Excess::of_breaches(lack);
        for (sum, total) in self.duty.sums.iter().zip(&profile.totals) {
            let added: i64 = stops.iter().map(|&stop| sum.weights[stop as usize]).sum();
            excess.0[0] += sum.rate.of(total + added - sum.most);
        }
        excess
    }

    #[inline(always)]
    pub fn append(&self, mut head: Stretch, from: u32, to: u32) -> Stretch {
        if let Some(clock) = self.clock {
            head.time = clock.append(head.time, from, to);
        }
        if self.has_peaks && to != self.duty.opening[0] {
            head.loads = Loads::new(self.compartments).append(head.loads, from, to);
        }
        head.spent += self.spent(from, to);
        head
    }

    #[inline(always)]
    fn prepend(&self, from: u32, to: u32, mut tail: Stretch) -> Stretch {
        if let Some(clock) = self.clock {
            tail.time = clock.prepend(from, to, tail.time);
        }
        if self.has_peaks {
            tail.loads = Loads::new(self.compartments).prepend(from, to, tail.loads);
        }
        tail.spent += self.spent(from, to);
        tail
    }

    /// The excess that depends on the order, of a route that is made of a head, an arc and a tail.
    #[inline(always)]
    pub fn joined(&self, head: Stretch, from: u32, to: u32, tail: &Stretch) -> Excess {
        let warp =
            self.clock.map_or(0, |clock| clock.excess_of_joined(head.time, from, to, tail.time));
        let loads = match self.has_peaks {
            true => {
                Loads::new(self.compartments).excess_of_joined(head.loads, from, to, tail.loads)
            }
            false => 0,
        };
        let overspent = self.overspent(head.spent + self.spent(from, to) + tail.spent);
        Excess([loads, self.warp_rate.of(warp) + overspent, 0])
    }

    /// No route that begins with this head has less.
    #[inline(always)]
    pub fn least_after(&self, head: &Stretch) -> Excess {
        let loads =
            if self.has_peaks { Loads::new(self.compartments).excess(head.loads) } else { 0 };
        Excess([loads, self.clock.map_or(0, |clock| self.warp_rate.of(clock.excess(head.time))), 0])
    }

    #[inline(always)]
    fn overspent(&self, spent: i64) -> i64 {
        self.spending.map_or(0, |(_, spending)| spending.rate.of(spent - spending.most))
    }

    /// The excess and the price of time, if `middle` takes the place of all between two places of a
    /// route. It may give up with less than they are, once that `is_hopeless`.
    pub fn day_with(
        &self,
        (nodes, profile): (&[u32], &Profile),
        (before, after): (usize, usize),
        middle: impl Iterator<Item = u32>,
        is_hopeless: impl Fn(i64, i64) -> bool,
    ) -> (i64, i64) {
        let Some(day) = self.day else { return (0, 0) };
        let (mut head, mut from) = (profile.day_heads[before], nodes[before]);
        let mut spent = profile.heads[before].spent + profile.tails[after].spent;
        for to in middle {
            (head, spent, from) = (day.append(head, from, to), spent + self.spent(from, to), to);
        }
        let overspent = self.overspent(spent + self.spent(from, nodes[after]));
        let old_head = |at: usize| &profile.day_heads[after + at];
        let rest = Rest { nodes: &nodes[after..], tail: &profile.day_tails[after], old_head };
        let strain = day
            .strain_of_joined(head, from, rest, |it| is_hopeless(it.excess + overspent, it.price));
        (strain.excess + overspent, strain.price)
    }
}

/// Fills in the head that ends at each node, and the tail that begins there.
#[inline(always)]
fn follow<S: Copy>(
    nodes: &[u32],
    (mut head, heads): (S, &mut Vec<S>),
    (mut tail, tails): (S, &mut Vec<S>),
    append: impl Fn(S, u32, u32) -> S,
    prepend: impl Fn(u32, u32, S) -> S,
) {
    heads.clear();
    heads.push(head);
    heads.extend(nodes.windows(2).map(|arc| {
        head = append(head, arc[0], arc[1]);
        head
    }));
    tails.resize(nodes.len(), tail);
    tails[nodes.len() - 1] = tail;
    for (arc, slot) in nodes.windows(2).zip(&mut tails[..nodes.len() - 1]).rev() {
        tail = prepend(arc[0], arc[1], tail);
        *slot = tail;
    }
}
