//! What a route comes to, in the caller's own numbers.

use crate::constraints::{Given, Number, Timetable, WorkingDay};
use crate::error::Fault;
use crate::model::{Amount, Objective, Route, Source, Total, Value};

/// What a route's cost is made of. The [objective](crate::Objective) says whether `travel` or
/// `duration` counts. The other four are added, or taken off when maximizing. A bottleneck has none
/// of them, and they only break its ties.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parts<C> {
    /// The sum of the arcs' costs.
    pub travel: C,
    /// The time from leaving to the end of the route.
    pub duration: f64,
    /// The penalties for the stops that are left out.
    pub penalties: C,
    /// The price of coming late.
    pub lateness: C,
    /// The price of the route's duration.
    pub time: C,
    /// The vehicle's fixed cost, if it serves a stop.
    pub fixed: C,
}

impl<C: Copy> Parts<C> {
    pub(crate) fn of_travel(travel: C) -> Self
    where
        C: Total,
    {
        let (duration, zero) = (travel.to_f64(), C::ZERO);
        Self { travel, duration, penalties: zero, lateness: zero, time: zero, fixed: zero }
    }
}

pub struct Account<C> {
    pub cost: C,
    pub parts: Parts<C>,
    /// `None` unless time matters.
    pub timetable: Option<Timetable>,
    /// For each stop, the load of each kind on leaving it. Empty if there are no loads.
    pub loads: Vec<Vec<f64>>,
}

impl<C: Total> Account<C> {
    /// Each arc of the tour must exist. With integer costs, the prices must come to whole numbers.
    pub fn of<V: Value<Total = C>>(
        (given, maximize): (&Given, bool),
        costs: &dyn Source<V>,
        (tour, route): (&[usize], Route),
        day: Option<&WorkingDay>,
    ) -> Result<Self, Fault> {
        let amount = |value: V, shift| V::total([value].into_iter(), shift).amount();
        let legs = route.legs(tour).map(|(from, to)| amount(costs.value(from, to), costs.shift()));
        let legs: Vec<Amount> = legs.collect();
        let mut penalties: Vec<V> = given.penalties(costs.size())?;
        tour.iter().for_each(|&stop| penalties[stop] = V::ZERO);
        let penalties: Vec<_> = penalties.into_iter().map(|penalty| amount(penalty, 0)).collect();
        let timetable = given.timetable(costs, (tour, route), day);
        let length = |time: Number| time.amount(given.time_factor());
        let [duration, finish] = match &timetable {
            Some(table) => [table.duration, table.finish].map(length),
            None => [sum::<V>(&legs).amount(); 2],
        };
        let mut rates = vec![0.0; costs.size()];
        given.late_costs().iter().for_each(|&(stop, rate)| rates[stop] = rate);
        let calls = timetable.iter().flat_map(|table| tour.iter().cycle().zip(&table.lateness));
        let lateness: Vec<_> =
            calls.map(|(&at, &late)| price::<V>(rates[at], length(late))).collect();
        let time = [price::<V>(given.time_cost(), duration)];
        let serves = tour.iter().any(|&stop| !route.has_end_at(stop));
        let fixed = [if serves { given.fixed_cost() } else { Amount::Whole(0) }];
        let mut terms = match given.objective {
            Objective::Cost => legs.clone(),
            Objective::Duration => vec![duration],
            Objective::Finish => vec![finish],
            Objective::Penalties => Vec::new(),
            Objective::Bottleneck => {
                Vec::from_iter(legs.iter().copied().max_by(|a, b| a.compare(*b)))
            }
        };
        let added = penalties.iter().chain(&lateness).chain(&time).chain(&fixed);
        let added = added.filter(|_| given.objective != Objective::Bottleneck);
        terms.extend(added.map(|&term| if maximize { -term } else { term }));
        let parts = Parts {
            travel: sum::<V>(&legs),
            duration: duration.to_f64(),
            penalties: sum::<V>(&penalties),
            lateness: sum::<V>(&lateness),
            time: sum::<V>(&time),
            fixed: sum::<V>(&fixed),
        };
        let about = |row: Vec<Number>| row.into_iter().map(|load| load.approximate(1)).collect();
        let loads = given.loads_along(costs.size(), tour).into_iter().map(about).collect();
        Ok(Self { cost: sum::<V>(&terms), parts, timetable, loads })
    }
}

fn price<V: Value>(rate: f64, time: Amount) -> Amount {
    match V::IS_WHOLE {
        _ if rate == 0.0 => Amount::Whole(0),
        true => Amount::Whole((rate as i128).saturating_mul(i128::of_amount(time))),
        false => Amount::Float(rate * time.to_f64()),
    }
}

pub fn sum<V: Value>(terms: &[Amount]) -> V::Total {
    V::Total::of_amount(match V::IS_WHOLE {
        true => Amount::Whole(terms.iter().map(|&term| i128::of_amount(term)).sum()),
        false => Amount::Float(f64::total(terms.iter().map(|term| term.to_f64()), 0) + 0.0),
    })
}
