//! The best place in one route for a stop, or for both ends of a shipment.

use fastrand::Rng;

use super::draft::{Draft, Route, Totals};
use super::guide::{Aim, Guide};
use crate::constraints::{Excess, Limits, Stretch};

/// What the annealing minimizes is a sum with these weights.
#[derive(Clone, Copy)]
pub struct Weights {
    pub length: f64,
    /// For each unit of each sort of excess.
    pub excess: [f64; 3],
    /// Routes that end by this add nothing to the finish.
    pub finish: f64,
}

impl Weights {
    #[inline(always)]
    pub fn of_excess(&self, excess: Excess) -> f64 {
        (0..3).map(|at| self.excess[at] * excess.0[at] as f64).sum()
    }

    pub fn energy(&self, totals: &Totals) -> f64 {
        self.length * totals.length + totals.prices + totals.finish + self.of_excess(totals.excess)
    }

    /// What it adds if a route gets so much longer and its surcharge so much dearer.
    #[inline(always)]
    pub fn of_change(&self, aim: Aim, end: f64, length: f64, price: f64) -> f64 {
        match aim {
            Aim::Finish => {
                self.length * length + (end + length + price - end.max(self.finish)).max(0.0)
            }
            _ => self.length * length + price,
        }
    }
}

/// The best that has been found so far.
#[derive(Clone, Copy)]
pub struct Place {
    /// What it adds to the energy, and how much of that is its length's.
    pub cost: f64,
    pub length: f64,
    /// A route of the draft, or else a new one of this kind.
    pub route: Result<usize, u32>,
    /// The places of the nodes that the stops come after.
    pub after: [usize; 2],
}

impl Place {
    pub const NOWHERE: Self =
        Self { cost: f64::INFINITY, length: 0.0, route: Ok(0), after: [0; 2] };
}

/// One route, as a place for some stops.
pub struct Candidate<'a> {
    guide: &'a Guide<'a>,
    limits: &'a Limits<'a>,
    weights: &'a Weights,
    route: &'a Route,
    identity: Result<usize, u32>,
    /// What the stops add wherever they are put, and when the route ends without them.
    base: f64,
    end: f64,
    /// A better place is overlooked once in so many times.
    blink: u32,
}

impl<'a> Candidate<'a> {
    /// `None` if it cannot take the stops for less than `best`.
    #[inline]
    pub fn new(
        draft: &'a Draft,
        (route, identity): (&'a Route, Result<usize, u32>),
        stops: &[u32],
        (weights, blink): (&'a Weights, u32),
        best: f64,
    ) -> Option<Self> {
        let (guide, number) = (draft.guide, route.kind as usize);
        let (kind, limits) = (&guide.fleet.kinds[number], &guide.limits[number]);
        stops.iter().all(|&stop| kind.duty.serves(stop)).then_some(())?;
        let mut base = weights.of_excess(limits.sums_with(&route.profile, stops))
            - weights.of_excess(route.profile.of_sums);
        let mut end = route.end;
        if route.count == 0 {
            base += opening_cost(draft, route.kind, weights);
            end = guide.scale * kind.fixed_span() as f64;
            base += (end - weights.finish).max(0.0);
        }
        (base - route.price < best).then_some(Self {
            guide,
            limits,
            weights,
            route,
            identity,
            base,
            end,
            blink,
        })
    }

    /// The places of the nodes that a stop may come after.
    pub fn places(&self) -> std::ops::Range<usize> {
        self.route.first - 1..self.route.first + self.route.count
    }

    /// What a change of length adds at the least. A stop may fill time that was spent waiting.
    #[inline(always)]
    fn least(&self, length: f64) -> f64 {
        self.base + self.weights.of_change(self.guide.aim, self.end, length, -self.route.price)
    }

    /// What the change adds, if it makes this excess by the stretches. It may give up with more
    /// than `best`.
    #[inline(always)]
    fn cost(
        &self,
        length: f64,
        excess: Excess,
        span: (usize, usize),
        middle: impl Iterator<Item = u32>,
        best: f64,
    ) -> f64 {
        let Self { guide, weights, route, .. } = self;
        let base = self.base - weights.of_excess(route.profile.of_order);
        let with = |excess: Excess, price: i64| {
            base + weights.of_excess(excess)
                + weights.of_change(
                    guide.aim,
                    self.end,
                    length,
                    guide.scale * price as f64 - route.price,
                )
        };
        let least = with(excess, 0);
        if !self.limits.have_day() || least >= best {
            return least;
        }
        let is_hopeless = |time, price| with(Excess([excess.0[0], time, 0]), price) >= best;
        let (time, price) =
            self.limits.day_with((&route.nodes, &route.profile), span, middle, is_hopeless);
        with(Excess([excess.0[0], time, 0]), price)
    }

    #[inline(always)]
    fn is_open(&self, place: usize) -> bool {
        let (links, nodes) = (self.limits.links, &self.route.nodes);
        !links.has_ties()
            || self.route.count == 0
            || !links.are_tied(nodes[place], nodes[place + 1])
    }

    /// Returns its work.
    #[inline]
    pub fn try_stop(
        &self,
        stop: u32,
        places: std::ops::Range<usize>,
        best: &mut Place,
        random: &mut Rng,
    ) -> usize {
        let (route, limits, mut work) = (self.route, self.limits, 10 + places.len());
        let (out, into) = self.guide.lengths_at(route.kind, stop);
        // No longer detour can do, whatever the aim is.
        let reach = |best: f64| ((best - self.base + route.price) / self.weights.length) as f32;
        let (mut longest, nodes) = (reach(best.cost), &route.nodes[places.start..=places.end]);
        for ((arc, leg), place) in nodes.windows(2).zip(&route.legs[places.clone()]).zip(places) {
            let length = into[arc[0] as usize] + out[arc[1] as usize] - leg;
            if length >= longest {
                continue;
            }
            let length = f64::from(length);
            let mut cost = self.least(length);
            if cost < best.cost && limits.heed_order() {
                let head = limits.append(route.profile.heads[place], arc[0], stop);
                let excess = limits.joined(head, stop, arc[1], &route.profile.tails[place + 1]);
                cost = self.cost(length, excess, (place, place + 1), [stop].into_iter(), best.cost);
                work += 10 + 100 * usize::from(limits.have_day());
            }
            if cost < best.cost && self.is_open(place) && !self.blinks(best, random) {
                *best = Place { cost, length, route: self.identity, after: [place; 2] };
                (longest, work) = (reach(cost), work + 10);
            }
        }
        work
    }

    #[inline(always)]
    fn blinks(&self, best: &Place, random: &mut Rng) -> bool {
        best.cost < f64::INFINITY && random.u32(..self.blink) == 0
    }

    /// `detours` is working memory. Returns its work.
    pub fn try_pair(
        &self,
        [origin, destination]: [u32; 2],
        detours: &mut Vec<[f32; 2]>,
        best: &mut Place,
        random: &mut Rng,
    ) -> usize {
        let (route, limits, places) = (self.route, self.limits, self.places());
        let (nodes, profile, mut work) = (&route.nodes, &route.profile, 10 + 6 * places.len());
        let [(out, into), (last_out, last_into)] =
            [origin, destination].map(|stop| self.guide.lengths_at(route.kind, stop));
        // The destination's detour at each place, and the least at any later one.
        detours.resize(places.end, [0.0; 2]);
        let mut least = f32::INFINITY;
        for place in places.clone().rev() {
            let detour = last_into[nodes[place] as usize] + last_out[nodes[place + 1] as usize]
                - route.legs[place];
            (detours[place], least) = ([detour, least], least.min(detour));
        }
        let known = self.weights.of_excess(profile.of_order);
        let heeds = limits.heed_order();
        let append = |head, from, to| if heeds { limits.append(head, from, to) } else { head };
        for first in places.clone().filter(|&place| self.is_open(place)) {
            let (before, after) = (nodes[first] as usize, nodes[first + 1] as usize);
            let together =
                into[before] + out[destination as usize] + last_out[after] - route.legs[first];
            let alone = into[before] + out[after] - route.legs[first];
            if self.least(together.min(alone + detours[first][1]).into()) >= best.cost {
                continue;
            }
            let mut head = append(
                profile
                    .heads
                    .get(first)
                    .copied()
                    .filter(|_| heeds)
                    .unwrap_or_else(Stretch::default),
                nodes[first],
                origin,
            );
            let mut from = origin;
            for second in first..places.end {
                work += 15;
                let length =
                    f64::from(if second == first { together } else { alone + detours[second][0] });
                let mut cost = self.least(length);
                if cost < best.cost && heeds {
                    let excess = limits.joined(
                        limits.append(head, from, destination),
                        destination,
                        nodes[second + 1],
                        &profile.tails[second + 1],
                    );
                    let middle = [origin]
                        .into_iter()
                        .chain(nodes[first + 1..=second].iter().copied())
                        .chain([destination]);
                    cost = self.cost(length, excess, (first, second + 1), middle, best.cost);
                    work += 20 + 200 * usize::from(limits.have_day());
                }
                if cost < best.cost && self.is_open(second) && !self.blinks(best, random) {
                    *best = Place { cost, length, route: self.identity, after: [first, second] };
                }
                (head, from) = (append(head, from, nodes[second + 1]), nodes[second + 1]);
                let strain = (self.weights.of_excess(limits.least_after(&head)) - known).max(0.0);
                if self.least((alone + detours[second][1]).into()) + strain >= best.cost {
                    break;
                }
            }
        }
        work
    }
}

/// What it adds that another vehicle of this kind goes, before it has a stop.
pub fn opening_cost(draft: &Draft, number: u32, weights: &Weights) -> f64 {
    let kind = &draft.guide.fleet.kinds[number as usize];
    let is_wanted = draft.used[number as usize] < kind.fewest;
    draft.guide.scale * kind.fixed as f64
        - weights.of_excess(Excess::of_breaches(kind.duty.min_stops() * usize::from(is_wanted)))
}
