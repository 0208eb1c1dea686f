//! What a plan of several routes comes to, in the caller's own numbers.

use super::account::{Account, Parts, sum};
use crate::constraints::{Break, GivenFleet, Roster, Timetable, Visit, WorkingDay};
use crate::error::Fault;
use crate::model::{Amount, Objective, Source, Total, Value};

/// One vehicle's part of a [`Plan`](crate::Plan). Its fields are as those of a
/// [`Solution`](crate::Solution).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route<C> {
    /// The vehicle's place among those that were given.
    pub vehicle: usize,
    /// From its start. It has its end too, unless that is the start.
    pub tour: Vec<usize>,
    /// The sum of its arcs' costs.
    pub cost: C,
    /// The time from leaving to the end of the route.
    pub duration: f64,
    /// The times at each stop of `tour`. Empty unless time matters.
    pub schedule: Vec<Visit>,
    /// The breaks that are taken between the departure and the end.
    pub breaks: Vec<Break>,
    /// For each stop of `tour`, the load of each kind on leaving it. Empty if there are no loads.
    pub loads: Vec<Vec<f64>>,
    pub(crate) parts: Parts<C>,
    pub(crate) timetable: Option<Timetable>,
}

impl<C: Total> Route<C> {
    /// Each of its arcs must exist.
    pub(crate) fn of<V: Value<Total = C>>(
        (fleet, kind): (&GivenFleet, usize),
        costs: &dyn Source<V>,
        (vehicle, tour): (usize, Vec<usize>),
        day: Option<&WorkingDay>,
    ) -> Result<Self, Fault> {
        let (given, route) = (&fleet.kinds[kind].given, fleet.kinds[kind].route);
        let Account { parts, timetable, loads, .. } =
            Account::of((given, false), costs, (&tour, route), day)?;
        let times = |table: &_| given.visits_and_breaks(table, &tour);
        let (schedule, breaks) = timetable.as_ref().map(times).unwrap_or_default();
        Ok(Self {
            vehicle,
            tour,
            cost: parts.travel,
            duration: parts.duration,
            schedule,
            breaks,
            loads,
            parts,
            timetable,
        })
    }
}

pub struct PlanAccount<C> {
    pub cost: C,
    pub parts: Parts<C>,
    /// The stops that it does not serve.
    pub skipped: Vec<usize>,
}

impl<C: Total> PlanAccount<C> {
    /// `delays` has the time before each kind of vehicle can leave that the objective counts.
    pub fn of<V: Value<Total = C>>(
        fleet: &GivenFleet,
        routes: &[Route<C>],
        delays: &[Amount],
    ) -> Result<Self, Fault> {
        let (given, mut is_served) = (&fleet.common, vec![false; fleet.is_depot.len()]);
        routes.iter().flat_map(|route| &route.tour).for_each(|&stop| is_served[stop] = true);
        let skipped: Vec<usize> = fleet.stops().filter(|&stop| !is_served[stop]).collect();
        let by_stop: Vec<V> = given.penalties(is_served.len())?;
        let mut penalties: Vec<Amount> =
            skipped.iter().map(|&stop| V::total([by_stop[stop]].into_iter(), 0).amount()).collect();
        let roster = fleet.counts_missing.then(|| Roster::new(fleet, 0));
        let served = || fleet.stops().filter(|&stop| is_served[stop]).map(|stop| stop as u32);
        penalties.extend(
            roster.map(|roster| Amount::Whole(roster.missing(&roster.visits(served())) as i128)),
        );
        let each = |part: fn(&Parts<C>) -> C| {
            routes.iter().map(|route| part(&route.parts).amount()).collect::<Vec<_>>()
        };
        let [travel, lateness, time, fixed] =
            [each(|it| it.travel), each(|it| it.lateness), each(|it| it.time), each(|it| it.fixed)];
        let timed = || routes.iter().filter_map(|route| Some((route, route.timetable.as_ref()?)));
        let length = |time: crate::constraints::Number| time.amount(given.time_factor());
        let end = |(route, table): (&Route<C>, &Timetable)| {
            let delay = fleet.kind_at(route.vehicle).map_or(Amount::Whole(0), |kind| delays[kind]);
            sum::<V>(&[delay, length(table.finish)]).amount()
        };
        let counted = match given.objective {
            Objective::Duration => timed().map(|(_, table)| length(table.duration)).collect(),
            Objective::Finish => Vec::from_iter(timed().map(end).max_by(|a, b| a.compare(*b))),
            Objective::Penalties => Vec::new(),
            Objective::Cost | Objective::Bottleneck => travel.clone(),
        };
        let cost = sum::<V>(&[&counted[..], &penalties, &lateness, &time, &fixed].concat());
        let duration = f64::total(routes.iter().map(|route| route.duration), 0) + 0.0;
        let [travel, penalties, lateness, time, fixed] =
            [travel, penalties, lateness, time, fixed].map(|terms| sum::<V>(&terms));
        Ok(Self {
            cost,
            parts: Parts { travel, duration, penalties, lateness, time, fixed },
            skipped,
        })
    }
}
