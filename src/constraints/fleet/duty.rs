//! The rules of one route of one kind of vehicle.

use serde::{Deserialize, Serialize};

use super::given::{GivenFleet, GivenKind};
use super::links::Links;
use crate::basics::Shared;
use crate::constraints::inspection::Inspection;
use crate::constraints::loads::{Compartment, LoadLimit};
use crate::constraints::max_cost::CostLimit;
use crate::constraints::numbers::Survey;
use crate::constraints::resources::ExcessRate;
use crate::constraints::schedule::{Clock, Rates, Time, WorkingDay};
use crate::error::Fault;
use crate::model::{Amount, AnySource, Interrupt, Objective};
use crate::params::FleetParams;

/// Larger costs are not told apart by the engines, whose sums of them must fit.
const MOST_SPENT: i128 = 1 << 46;
/// A state has room for so many kinds of load, and so many shipments.
pub const MOST_LOADS: usize = 4;
pub const MOST_PAIRS: usize = 128;

/// What a [`Sum`] adds up, so that those of different vehicles can be compared.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Measure {
    Deliveries(usize),
    Pickups(usize),
    Stops,
}

/// A limit on a sum over a route's stops, in any order.
#[derive(Serialize, Deserialize)]
pub struct Sum {
    pub measure: Measure,
    /// By node. None is negative.
    pub weights: Vec<i64>,
    pub most: i64,
    pub(super) rate: ExcessRate,
}

#[derive(Serialize, Deserialize)]
pub struct Duty {
    inspection: Inspection,
    /// A route's nodes before its first stop, and after its last. Both have the root, which for a
    /// path is the node after all others.
    pub opening: Vec<u32>,
    pub closing: Vec<u32>,
    serves: Vec<bool>,
    pub sums: Vec<Sum>,
    min_stops: usize,
    spending: Option<Spending>,
    /// Whether a route that keeps all that a `RouteState` follows is sure to be accepted.
    is_followed: bool,
}

/// What the engines know of `max_cost`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Spending {
    pub most: i64,
    /// Whether some arc costs less than nothing.
    pub has_gains: bool,
    pub rate: ExcessRate,
}

/// A duty's parts, looked up once for the inner loops.
pub struct Limits<'a> {
    pub duty: &'a Duty,
    pub links: &'a Links,
    /// If any route can be late by it.
    pub(super) clock: Option<&'a Clock>,
    pub(super) warp_rate: ExcessRate,
    /// If the clock is not the whole of it.
    pub(super) day: Option<&'a WorkingDay>,
    pub(super) compartments: &'a [Compartment],
    /// Whether the order of the stops bears on the largest load.
    pub(super) has_peaks: bool,
    pub(super) spending: Option<(&'a CostLimit, Spending)>,
    pub(super) min_stops: usize,
}

impl Duty {
    /// Its travel times are shared with those that are `known`, if they are the same.
    pub fn new(
        (fleet, kind): (&GivenFleet, &GivenKind),
        costs: AnySource,
        known: &mut Vec<Shared<i64>>,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let (size, route) = (costs.size(), kind.route);
        let given = kind.of_one_route(size);
        let mut inspection = Inspection::new(&given, costs, route, interrupt)?;
        if let Some(day) = inspection.working_day_mut() {
            day.share_times(known, size <= FleetParams::MOST_NODES_FOR_WAYS, interrupt)?;
        }
        let (start, root) = (route.start().expect("each has a start") as u32, size as u32);
        let (opening, closing) = match route.is_path() {
            true => (
                vec![root, start],
                route.end().into_iter().chain([size]).map(|at| at as u32).collect(),
            ),
            false => (vec![start], vec![start]),
        };
        let mut serves: Vec<bool> = fleet.is_depot.iter().map(|is_depot| !is_depot).collect();
        given.structure(size).barred.iter().for_each(|stop| serves[stop.0 as usize] = false);
        serves.push(false);
        let mut sums = inspection.load_limit().map_or_else(Vec::new, sums_of);
        if let Some(most) = given.vehicle.max_stops.0.filter(|&most| most < fleet.stops().count()) {
            let weights = serves.iter().map(|&counts| counts.into()).collect();
            sums.push(Sum::new(Measure::Stops, weights, most as i64));
        }
        sums.iter_mut().for_each(|sum| sum.weights.resize(size + 1, 0));
        let limit = inspection.cost_limit();
        let spending = limit.and_then(|limit| Spending::of(limit, size));
        let loads = inspection.load_limit().map_or(&[][..], LoadLimit::compartments);
        let is_at_depot = |&(a, b): &(usize, usize)| fleet.is_depot[a] || fleet.is_depot[b];
        let is_followed = limit.is_some() == spending.is_some()
            && !spending.is_some_and(|spending| spending.has_gains)
            && loads.len() <= MOST_LOADS
            && loads.iter().all(|kind| kind.is_exact)
            && given.rules.shipments.0.len() <= MOST_PAIRS
            && !given.rules.adjacent.0.iter().any(is_at_depot)
            && !given.rules.then.0.iter().any(|pair| route.end() == Some(pair.0));
        let min_stops = given.vehicle.min_stops.least;
        Ok(Self { inspection, opening, closing, serves, sums, min_stops, spending, is_followed })
    }

    pub fn working_day(&self) -> Option<&WorkingDay> {
        self.inspection.working_day()
    }

    pub fn set_rates(&mut self, rates: Rates) {
        self.inspection.set_rates(rates);
    }

    pub fn start(&self) -> u32 {
        self.opening[self.opening.len() - 1]
    }

    /// The node after the last stop.
    pub fn end(&self) -> u32 {
        self.closing[0]
    }

    #[inline]
    pub fn serves(&self, stop: u32) -> bool {
        self.serves[stop as usize]
    }

    /// Whether a route may have a surcharge.
    pub fn may_wait(&self) -> bool {
        self.working_day().is_some_and(|day| !day.is_only_its_clock())
    }

    pub fn min_stops(&self) -> usize {
        self.min_stops
    }

    pub fn can_leave(&self) -> bool {
        self.working_day().is_none_or(WorkingDay::can_leave)
    }

    pub fn is_followed(&self) -> bool {
        self.is_followed
    }

    /// From the root to the root.
    pub fn nodes(&self, stops: &[u32]) -> Vec<u32> {
        [&self.opening[..], stops, &self.closing].concat()
    }

    /// As the caller lists a route: with its start, and with its end unless that is the start.
    pub fn tour(&self, stops: &[u32]) -> Vec<usize> {
        let ends = &self.closing[..self.closing.len() - 1];
        [&[self.start()], stops, ends].concat().into_iter().map(|node| node as usize).collect()
    }

    /// The one test that every route passes. No stop may come twice.
    pub fn accepts(&self, stops: &[u32]) -> bool {
        stops.iter().all(|&stop| self.serves(stop)) && self.inspection.accepts(&self.tour(stops))
    }

    /// The price of a route's waiting, breaks and lateness, if it can be on time.
    pub fn surcharge(&self, stops: &[u32]) -> Option<i64> {
        let Some(day) = self.working_day() else { return Some(0) };
        day.surcharge_along(&self.nodes(stops))
    }

    pub fn limits<'a>(&'a self, links: &'a Links) -> Limits<'a> {
        let day = self.working_day();
        let compartments = self.inspection.load_limit().map_or(&[][..], LoadLimit::compartments);
        Limits {
            duty: self,
            links,
            clock: day.map(WorkingDay::clock).filter(|clock| clock.has_deadlines()),
            warp_rate: day.map(WorkingDay::warp_rate).unwrap_or_default(),
            day: day.filter(|day| !day.is_only_its_clock()),
            compartments,
            has_peaks: compartments.iter().any(Compartment::has_peaks),
            spending: self.inspection.cost_limit().zip(self.spending),
            min_stops: self.min_stops,
        }
    }
}

impl Limits<'_> {
    /// What the arc counts towards `max_cost`, or less.
    #[inline]
    pub(super) fn spent(&self, from: u32, to: u32) -> i64 {
        self.spending.map_or(0, |(limit, _)| limit.of_arc(from, to).min(MOST_SPENT) as i64)
    }

    /// Whether a route is accepted just when its reverse is, at the same price, if the costs and
    /// the times are the same both ways.
    pub fn ignore_direction(&self) -> bool {
        self.duty.opening == self.duty.closing
            && self
                .duty
                .working_day()
                .is_none_or(|day| day.is_only_its_clock() && self.clock.is_none())
            && !self.has_peaks
            && self.spending.is_none()
            && self.links.pairs.is_empty()
            && !self.links.has_followers()
    }

    /// Whether some route may have this arc between stops, from the start or to the end.
    pub fn allow(&self, from: u32, to: u32) -> bool {
        let duty = self.duty;
        let (is_first, is_last) = (from == duty.start(), to == duty.end());
        let fits = |sum: &Sum| sum.weights[from as usize] + sum.weights[to as usize] <= sum.most;
        let is_in_time = |clock: &Clock| {
            let root = duty.opening[0];
            let time = clock.earliest(from).max(if is_first {
                0
            } else {
                clock.quickest(duty.start(), from)
            });
            let time =
                clock.in_time(time, from, to).filter(|_| is_first || time <= clock.latest(from));
            time.is_some_and(|time| {
                to == root || time + clock.quickest(to, root) <= clock.latest(root)
            })
        };
        from != to
            && !(is_first && is_last)
            && (is_first || duty.serves(from))
            && (is_last || duty.serves(to))
            && self.links.allow((from, to), is_first, is_last)
            && duty.sums.iter().all(fits)
            && self.clock.is_none_or(is_in_time)
    }
}

impl Sum {
    fn new(measure: Measure, weights: Vec<i64>, most: i64) -> Self {
        let rate =
            ExcessRate::of_steps(weights.iter().copied().filter(|&weight| weight > 0).collect());
        Self { measure, weights, most, rate }
    }
}

/// All of a route's deliveries are on board at its start, and all its pickups at its end.
fn sums_of(limit: &LoadLimit) -> Vec<Sum> {
    let of_kind = |(kind, compartment): (usize, &Compartment)| {
        let (deliveries, pickups) =
            compartment.handling.iter().map(|at| (at.delivery, at.pickup)).unzip();
        [(Measure::Deliveries(kind), deliveries), (Measure::Pickups(kind), pickups)]
            .map(|(measure, weights)| Sum::new(measure, weights, compartment.capacity))
    };
    let sums = limit.kinds().zip(limit.compartments()).flat_map(of_kind);
    sums.filter(|sum| sum.weights.iter().sum::<i64>() > sum.most).collect()
}

impl Spending {
    /// `None` if the numbers are too large for the engines to follow.
    fn of(limit: &CostLimit, size: usize) -> Option<Self> {
        let nodes = || 0..size as u32;
        let least = nodes().flat_map(|from| nodes().map(move |to| limit.of_arc(from, to))).min()?;
        let rate =
            ExcessRate::of_arcs(size, |from, to| limit.of_arc(from, to).min(MOST_SPENT) as i64);
        (least > -MOST_SPENT && limit.most().abs() < MOST_SPENT).then(|| Self {
            most: limit.most() as i64,
            has_gains: least < 0,
            rate,
        })
    }
}

impl GivenFleet {
    /// How long after the earliest of their `openings` each kind can leave, if the objective counts from then.
    pub fn delays(&self, openings: &[Option<Time>]) -> Vec<Amount> {
        let factor = self.common.time_factor();
        let opening =
            |own: &Option<Time>| own.filter(|_| self.common.objective == Objective::Finish);
        let first = openings
            .iter()
            .filter_map(opening)
            .min_by(|a, b| a.approximate(factor).total_cmp(&b.approximate(factor)));
        let delay = |own| {
            opening(own)
                .zip(first)
                .map_or(Amount::Whole(0), |(own, first)| since(own, first, factor))
        };
        openings.iter().map(delay).collect()
    }
}

/// Exactly, if both are decimals.
fn since(time: Time, earlier: Time, factor: u32) -> Amount {
    let mut survey = Survey::default();
    [time, earlier].into_iter().for_each(|time| survey.cover(time));
    let [about, earlier_about] = [time, earlier].map(|time| time.approximate(factor));
    let grid = survey.grid(about.abs() + earlier_about.abs(), 0, factor);
    match grid.is_exact() {
        true => {
            Time::Exact { digits: grid.opening(time) - grid.opening(earlier), places: grid.places }
                .amount(factor)
        }
        false => Amount::Float((about - earlier_about) / f64::from(factor)),
    }
}
