//! The arcs that are left to a kind of vehicle, and the resources that labels follow on them.

use std::sync::Arc as Shared;

use serde::{Deserialize, Serialize};

use super::super::master::{Column, arcs_of};
use crate::constraints::{Gauge, Limits, RouteState};
use crate::fleet::{Fleet, Kind, NO_ARC};

/// How many gauges a label follows.
pub const LANES: usize = 2;
/// They are counted in units so coarse that they stay below this.
const MOST_USED: i64 = 1 << 29;

pub type Used = [i32; LANES];

/// What a subproblem keeps of a network.
#[derive(Clone, Serialize, Deserialize)]
pub struct Shape {
    /// The ends of each arc, and the window of the first gauge after it. They are in order.
    arcs: Shared<Vec<(u32, u32, i32, i32)>>,
    /// The places of the gauges that are followed among all, and the bits that the first loses.
    first: usize,
    second: Option<usize>,
    first_shift: u32,
    /// Whether labels carry the duty's whole state.
    pub is_rich: bool,
    /// The share of the first gauge that forward labels cover.
    pub halfway: f64,
}

impl Shape {
    pub fn arcs(&self) -> usize {
        self.arcs.len()
    }
}

#[derive(Clone, Copy)]
pub struct Arc {
    pub from: u32,
    pub to: u32,
    pub cost: i64,
    pub span: i64,
    /// Each gauge rises by so much, then to the floor if it is below, and may not pass the limit.
    pub rise: Used,
    pub floor: Used,
    pub limit: Used,
}

pub struct Network<'a> {
    pub fleet: &'a Fleet,
    pub number: u32,
    pub kind: &'a Kind,
    pub limits: &'a Limits<'a>,
    pub shape: Shape,
    /// The last of them counts the stops.
    gauges: Vec<Gauge<'a>>,
    /// The last tick at which a route may end.
    deadline: i64,
    pub arcs: Vec<Arc>,
    /// No label has used more.
    pub most: Used,
}

impl<'a> Network<'a> {
    /// The end of a route may count at most `finish`. Without a shape, it has all usable arcs.
    pub fn new(
        fleet: &'a Fleet,
        number: u32,
        limits: &'a Limits<'a>,
        finish: i64,
        shape: Option<Shape>,
    ) -> Self {
        let kind = &fleet.kinds[number as usize];
        let (mut gauges, mut deadline) = (limits.gauges(), i64::MAX);
        if let Some(own) = kind.finish.filter(|own| own.rate > 0) {
            deadline = (finish - own.opening).div_euclid(own.rate);
            gauges.retain(|gauge| !gauge.is_time());
            gauges.push(limits.timer(deadline));
        }
        gauges.push(limits.counter(fleet.roster.items.len()));
        let blank = Shape {
            arcs: Shared::default(),
            first: 0,
            second: None,
            first_shift: 0,
            is_rich: limits.need_states(),
            halfway: 0.5,
        };
        let (arcs, most) = Default::default();
        let mut network = Self {
            fleet,
            number,
            kind,
            limits,
            shape: shape.clone().unwrap_or(blank),
            gauges,
            deadline,
            arcs,
            most,
        };
        if shape.is_none() {
            network.list_arcs();
        }
        network.weigh_arcs();
        network
    }

    pub fn set_finish(&mut self, finish: i64) {
        *self = Self::new(self.fleet, self.number, self.limits, finish, Some(self.shape.clone()));
    }

    pub fn depot(&self) -> u32 {
        self.fleet.stops.len() as u32
    }

    /// The caller's nodes at the ends of an arc.
    #[inline]
    pub fn nodes_of(&self, from: u32, to: u32) -> (u32, u32) {
        let node =
            |stop: u32, depot: u32| self.fleet.stops.get(stop as usize).copied().unwrap_or(depot);
        (node(from, self.kind.duty.start()), node(to, self.kind.duty.end()))
    }

    /// The first gauge is the one by which a route has the fewest stops.
    fn list_arcs(&mut self) {
        let nodes = || 0..=self.depot();
        let is_usable = |&(from, to): &(u32, u32)| {
            let (from, to) = self.nodes_of(from, to);
            self.kind.most > 0 && self.kind.cost(from, to) != NO_ARC && self.limits.allow(from, to)
        };
        let arcs = nodes()
            .flat_map(|from| nodes().map(move |to| (from, to)))
            .filter(|arc| arc.0 != arc.1)
            .filter(is_usable);
        let arcs: Vec<_> = arcs.map(|(from, to)| (from, to, 0, i32::MAX)).collect();
        let stops_by = |gauge: &Gauge| {
            let (mut least, mut room) =
                (vec![gauge.most.max(1) as f64; self.depot() as usize], 0.0);
            for &(from, to, ..) in arcs.iter().filter(|arc| arc.1 != self.depot()) {
                let nodes = self.nodes_of(from, to);
                least[to as usize] = least[to as usize].min(gauge.rise(nodes.0, nodes.1) as f64);
                room +=
                    (gauge.window(nodes.1).1 - gauge.window(nodes.1).0) as f64 / arcs.len() as f64;
            }
            (room + 1.0) * least.len() as f64 / least.iter().sum::<f64>()
                * if gauge.is_time() { 0.25 } else { 1.0 }
        };
        let counts: Vec<f64> = self.gauges.iter().map(stops_by).collect();
        let real = (0..counts.len() - 1).filter(|&at| counts[at] < 4.0 * counts[counts.len() - 1]);
        self.shape.first =
            real.min_by(|&a, &b| counts[a].total_cmp(&counts[b])).unwrap_or(counts.len() - 1);
        (self.shape.first_shift, self.shape.arcs) =
            (shift_for(&self.gauges[self.shape.first]), arcs.into());
    }

    fn lanes(&self) -> [Option<(Gauge<'a>, u32)>; LANES] {
        let second = self.shape.second.map(|at| (self.gauges[at], shift_for(&self.gauges[at])));
        [Some((self.gauges[self.shape.first], self.shape.first_shift)), second]
    }

    fn weigh_arcs(&mut self) {
        let (lanes, kind) = (self.lanes(), self.kind);
        let coarse = |read: &dyn Fn(&Gauge) -> i64| {
            lanes.map(|lane| {
                lane.map_or(0, |(gauge, shift)| (read(&gauge) >> shift).clamp(-1, MOST_USED) as i32)
            })
        };
        let weigh = |&(from, to, floor, limit): &(u32, u32, i32, i32)| {
            let (tail, head) = self.nodes_of(from, to);
            let (fixed, fixed_span) =
                if from == self.depot() { (kind.fixed, kind.fixed_span()) } else { (0, 0) };
            let mut arc = Arc {
                from,
                to,
                cost: kind.cost(tail, head) + fixed,
                span: kind.span(tail, head) + fixed_span,
                rise: coarse(&|gauge| gauge.rise(tail, head)),
                floor: coarse(&|gauge| gauge.window(head).0),
                limit: coarse(&|gauge| gauge.window(head).1),
            };
            (arc.floor[0], arc.limit[0]) = (arc.floor[0].max(floor), arc.limit[0].min(limit));
            (0..LANES)
                .all(|lane| arc.floor[lane].max(arc.rise[lane]) <= arc.limit[lane])
                .then_some(arc)
        };
        self.arcs = self.shape.arcs.iter().filter_map(weigh).collect();
        self.most = coarse(&|gauge| gauge.most.max(0));
    }

    /// Keeps the arcs that are given a window for the first gauge.
    pub fn narrow(&mut self, windows: &[Option<(i32, i32)>]) {
        let kept = |(arc, window): (&Arc, &Option<(i32, i32)>)| {
            window.map(|(floor, limit)| (arc.from, arc.to, floor, limit))
        };
        self.shape.arcs = self.arcs.iter().zip(windows).filter_map(kept).collect::<Vec<_>>().into();
        self.weigh_arcs();
    }

    /// Emits the states at the start.
    pub fn begin(&self, emit: &mut dyn FnMut(RouteState)) {
        self.limits.begin(emit);
    }

    #[inline]
    pub fn extend(&self, state: &RouteState, from: u32, to: u32, emit: &mut dyn FnMut(RouteState)) {
        let (from, to) = self.nodes_of(from, to);
        self.limits.extend(state, from, to, &mut |state| {
            if state.time() <= self.deadline {
                emit(state);
            }
        });
    }

    /// What a state adds to a route's cost. Under `"finish"` its price is part of its time.
    #[inline]
    pub fn price(&self, state: &RouteState) -> i64 {
        if self.kind.finish.is_some() { 0 } else { state.price() }
    }

    /// Whether the first state dominates, if its path is cheaper by `saving` with its price.
    #[inline]
    pub fn dominates(&self, state: &RouteState, other: &RouteState, saving: i64) -> bool {
        const AMPLE: i64 = 1 << 60;
        let saving = if self.kind.finish.is_some() {
            AMPLE
        } else {
            saving.min(AMPLE) + state.price() - other.price()
        };
        self.limits.dominates(state, other, saving)
    }

    /// The least surcharge of the route, if its whole state lets it be run.
    pub fn surcharge(&self, stops: &[u32]) -> Option<i64> {
        let (mut front, mut next) = (Vec::new(), Vec::<RouteState>::new());
        self.begin(&mut |state| front.push(state));
        for (from, to) in arcs_of(stops, self.depot()) {
            for state in front.drain(..) {
                self.extend(&state, from, to, &mut |state| {
                    let beats = |a: &RouteState, b: &RouteState| {
                        self.dominates(a, b, self.price(b) - self.price(a))
                    };
                    if !next.iter().any(|other| beats(other, &state)) {
                        next.retain(|other| !beats(&state, other));
                        next.push(state);
                    }
                });
            }
            std::mem::swap(&mut front, &mut next);
        }
        front.iter().map(|state| self.price(state)).min()
    }

    /// Whether labelling could find the route, its cycles aside.
    pub fn allows(&self, column: &Column) -> bool {
        let step = |used: Used, ends: (u32, u32)| {
            let arc =
                &self.arcs[self.arcs.binary_search_by_key(&ends, |arc| (arc.from, arc.to)).ok()?];
            advance(used, &arc.rise, &arc.floor, &arc.limit)
        };
        arcs_of(&column.stops, self.depot()).try_fold([0; LANES], step).is_some()
            && (!self.shape.is_rich || self.surcharge(&column.stops).is_some())
    }

    /// What a gauge reads after an arc, unless that is too much.
    #[inline]
    pub fn read(&self, gauge: &Gauge, used: i64, from: u32, to: u32) -> Option<i64> {
        let (from, to) = self.nodes_of(from, to);
        let (floor, limit) = gauge.window(to);
        Some((used + gauge.rise(from, to)).max(floor)).filter(|&used| used <= limit)
    }

    /// Follows more of the duty, if the route breaks a part that was left aside. Returns whether
    /// it does so now.
    pub fn tighten_against(&mut self, column: &Column) -> bool {
        let breaks = |at: &usize| {
            let mut arcs = arcs_of(&column.stops, self.depot());
            arcs.try_fold(0, |used, (from, to)| self.read(&self.gauges[*at], used, from, to))
                .is_none()
        };
        if self.shape.is_rich {
            return false;
        }
        let broken = self.unfollowed().find(breaks);
        match (broken, self.shape.second) {
            (Some(broken), None) => self.follow(broken),
            (None, _) if self.limits.are_only_gauges() && self.is_fine() => return false,
            _ => self.shape.is_rich = self.surcharge(&column.stops).is_none(),
        }
        !self.allows(column)
    }

    /// Whether the lanes have kept all digits of their gauges.
    fn is_fine(&self) -> bool {
        self.lanes().iter().flatten().all(|lane| lane.1 == 0)
    }

    fn unfollowed(&self) -> impl Iterator<Item = usize> {
        (0..self.gauges.len() - 1)
            .filter(|&at| at != self.shape.first && Some(at) != self.shape.second)
    }

    fn follow(&mut self, second: usize) {
        self.shape.second = Some(second);
        self.weigh_arcs();
    }

    /// For when paths go round in circles that use none of the gauges. Returns whether that is new.
    pub fn count_stops(&mut self) -> bool {
        let counter = self.gauges.len() - 1;
        let is_new = self.shape.first != counter && self.shape.second != Some(counter);
        if is_new {
            self.follow(counter);
        }
        is_new
    }

    /// If the lanes and at most one more gauge are the whole duty, that gauge.
    pub fn rest_of_duty(&self) -> Option<Option<Gauge<'a>>> {
        (self.is_fine() && self.limits.are_only_gauges() && self.unfollowed().count() <= 1)
            .then(|| self.unfollowed().next().map(|at| self.gauges[at]))
    }
}

fn shift_for(gauge: &Gauge) -> u32 {
    (0..).find(|shift| gauge.most >> shift < MOST_USED).unwrap_or(0)
}

#[inline(always)]
pub fn advance(used: Used, rise: &Used, floor: &Used, limit: &Used) -> Option<Used> {
    let used: Used = std::array::from_fn(|lane| (used[lane] + rise[lane]).max(floor[lane]));
    (0..LANES).fold(true, |fits, lane| fits & (used[lane] <= limit[lane])).then_some(used)
}
