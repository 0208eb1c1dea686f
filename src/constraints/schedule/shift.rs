//! A deadline that bounds the whole route, and the plain problem of whether any route is so short.
//!
//! That problem has only the stops that must be visited, a group as the best of its stops, and no
//! waiting, so it is a relaxation.

use multiversion::multiversion;

use super::given::TimeRules;
use super::travel::Travel;
use crate::basics::{Entry, Table, reserve};
use crate::constraints::presolve::Structure;
use crate::error::{Fault, Message, Part};
use crate::model::{Closing, Interrupt, Route, Row, Source, Value};

/// The share of a duration, and of a moment, that any rounding of the times stays within.
const MARGIN: (f64, f64) = (3e-7, 4e-15);
/// What a clock time may have been rounded by, in seconds.
const MICROSECOND: f64 = 1e-6;
/// Durations are told apart up to so many shifts. More would give coarser verdicts.
const MOST_SHIFTS: f64 = 100.0;
/// Longer legs count as this many steps, which is more than the shift has.
const LONGEST: i32 = i32::BEYOND - 1;
/// Finding the shortcuts through stops that may be left out takes at most so many steps.
const MOST_SHORTCUT_STEPS: usize = 2_000_000_000;

pub struct Shift<'a, V> {
    travel: Travel<'a, V>,
    /// Each stop that must be visited and each group, the start first and the end last. The other
    /// stops may be passed through.
    visits: Vec<Vec<usize>>,
    start: Option<usize>,
    /// It is the start on a closed tour, and `None` if only the last of all windows bounds the route.
    end: Option<usize>,
    /// The stop whose window closes the shift.
    closer: usize,
    departure: f64,
    /// No route that is on time takes longer.
    length: f64,
    /// What a route's cost has at most beside its travel times, if it is made of those.
    penalties: Option<f64>,
}

/// The times between the visits of a shift, rounded to the nearest step.
pub struct Durations {
    pub table: Table<i32>,
    /// No route that is on time has more steps.
    pub most_steps: i128,
    pub steps_per_unit: f64,
}

impl<'a, V: Value> Shift<'a, V> {
    /// `None` unless a deadline bounds the route. The rules must be valid. `penalties` is the most
    /// that a tour can pay, unless it is maximized.
    pub fn of(
        rules: &'a TimeRules,
        costs: &'a dyn Source<V>,
        route: Route,
        structure: impl FnOnce() -> Structure,
        penalties: Option<f64>,
    ) -> Option<Self> {
        let travel = (!rules.windows.is_empty()).then(|| Travel::new(rules, costs))?;
        let (start, given_end) = match route {
            Route::Tour(start) => (Some(start), Some(start)),
            route => (route.start(), route.end()),
        };
        let latest = |stop: usize| travel.about(travel.windows[stop].1);
        let end = given_end.filter(|&end| latest(end).is_finite());
        let is_end = |stop: &usize| [start, given_end].contains(&Some(*stop));
        let Structure { may_skip, choices, .. } = structure();
        let singles = (0..travel.stops()).filter(|stop| !may_skip[*stop] && !is_end(stop));
        let widened = |group: Vec<u32>| group.into_iter().map(|stop| stop as usize).collect();
        let mut groups: Vec<Vec<usize>> = choices.into_iter().map(widened).collect();
        groups.retain(|group| !group.iter().any(is_end));
        let middles = singles.clone().chain(groups.iter().flatten().copied());
        let closer = end.or_else(|| middles.max_by(|&a, &b| latest(a).total_cmp(&latest(b))))?;
        latest(closer).is_finite().then_some(())?;
        let alone = |stop: usize| vec![stop];
        let mut visits: Vec<Vec<usize>> = start.into_iter().chain(singles).map(alone).collect();
        visits.extend(groups.into_iter().chain(end.filter(|_| end != start).map(alone)));
        let firsts = start.map_or(0..travel.stops(), |start| start..start + 1);
        let departure = firsts.map(|stop| travel.about(travel.departure(stop))).reduce(f64::min)?;
        let (length, reach) = (latest(closer) - departure, departure.abs() + latest(closer).abs());
        let grace = if travel.has_clock_times { MICROSECOND } else { 0.0 };
        let are_times_the_costs = rules.times.is_none() && end.is_some();
        (visits.len() > 1 && length > 0.0 && reach.is_finite()).then_some(Self {
            travel,
            visits,
            start,
            end,
            closer,
            departure,
            length: length * (1.0 + MARGIN.0) + reach * MARGIN.1 + grace,
            penalties: penalties.filter(|_| are_times_the_costs),
        })
    }

    /// Whether it is the window of the route's own end that bounds it.
    pub fn is_given(&self) -> bool {
        self.end.is_some()
    }

    /// Whether no other window has a deadline.
    pub fn is_alone(&self) -> bool {
        self.travel.windows.iter().filter(|window| !window.1.is_open()).count() == 1
    }

    fn is_closed(&self) -> bool {
        self.start.is_some() && self.start == self.end
    }

    fn stay(&self, stop: usize) -> f64 {
        self.travel.about(self.travel.service[stop])
    }

    /// The error for a route that takes at least this long.
    pub fn refusal(&self, least: f64) -> Fault {
        let Self { closer, departure, travel, .. } = self;
        let latest = travel.about(travel.windows[*closer].1);
        let (departure, closer, is_end) = (*departure, *closer, self.is_given());
        let figures = Part::ShortShift { least, departure, closer, latest, is_end };
        Fault::Conflict(Message::from(figures).about(&["windows"]))
    }

    /// The error, if every route that costs this much or more is too long.
    pub fn refusal_by_cost(&self, bound: f64) -> Option<Fault> {
        let factor = f64::from(self.travel.factor);
        let penalties = self.penalties? * (1.0 + MARGIN.0);
        let left = &self.visits[..self.visits.len() - usize::from(!self.is_closed())];
        let shortest = |stops: &Vec<usize>| stops.iter().map(|&at| self.stay(at)).reduce(f64::min);
        let service: f64 = left.iter().filter_map(shortest).sum();
        let least = (bound - penalties) * factor + service;
        (least > self.length && least.is_finite()).then(|| self.refusal(least))
    }

    /// `None` if going to the nearest stop each time is quick enough, or the problem is too large.
    pub fn durations(&self, interrupt: Interrupt) -> Result<Option<Durations>, Fault> {
        let (nodes, greedy) = (self.travel.stops(), self.greedy_duration(interrupt)?);
        let passed = nodes - self.visits.iter().map(Vec::len).sum::<usize>();
        let reach = 2.0 * greedy.min(MOST_SHIFTS * self.length);
        let steps_per_unit = 10f64.powf((f64::from(i32::BEYOND) / reach).log10().floor());
        if greedy <= self.length
            || nodes * nodes * passed > MOST_SHORTCUT_STEPS
            || !steps_per_unit.is_normal()
        {
            return Ok(None);
        }
        let (mut steps, factor) = (reserve(nodes * nodes)?, f64::from(self.travel.factor));
        self.travel.for_each_row(|from, times| {
            let stay = self.stay(from);
            steps.extend(times.iter().map(|time| match time.is_finite() {
                true => (((stay + time * factor) * steps_per_unit + 0.5) as i32).min(LONGEST),
                false => i32::MISSING,
            }));
            interrupt()
        })?;
        let mut is_passed = vec![true; nodes];
        self.visits.iter().flatten().for_each(|&stop| is_passed[stop] = false);
        for middle in (0..nodes).filter(|&node| is_passed[node]) {
            interrupt()?;
            let onward = steps[middle * nodes..][..nodes].to_vec();
            steps.chunks_mut(nodes).for_each(|row| shorten(row, row[middle], &onward));
        }
        let most_steps = (self.length * steps_per_unit) as i128 + nodes as i128;
        Ok(Some(Durations { table: self.closed(&steps, interrupt)?, most_steps, steps_per_unit }))
    }

    /// How the visits, by their numbers, become a cycle.
    fn closing(&self) -> Closing {
        let last = if self.is_closed() { 0 } else { self.visits.len() - 1 };
        let route = Route::with(self.start.map(|_| 0), self.end.map(|_| last));
        Closing::through_extra_node(route, self.visits.len())
    }

    /// The steps between the visits, and the closing arcs.
    fn closed(&self, steps: &[i32], interrupt: Interrupt) -> Result<Table<i32>, Fault> {
        let (nodes, closing) = (self.travel.stops(), self.closing());
        let mut entries = reserve(closing.size().pow(2))?;
        let extra_arc = |from, to| if closing.has_extra_arc(from, to) { 0 } else { i32::MISSING };
        for (at, origins) in self.visits.iter().enumerate() {
            let first = entries.len();
            entries.resize(first + self.visits.len(), i32::MISSING);
            for row in origins.iter().map(|from| &steps[from * nodes..][..nodes]) {
                interrupt()?;
                for (entry, visit) in entries[first..].iter_mut().zip(&self.visits) {
                    *entry = visit.iter().map(|&to| row[to]).fold(*entry, i32::min);
                }
            }
            entries[first + at] = i32::MISSING;
            entries.extend(closing.extra_nodes().map(|extra| extra_arc(at, extra)));
        }
        for extra in closing.extra_nodes() {
            entries.extend((0..closing.size()).map(|to| extra_arc(extra, to)));
        }
        Ok(Table::from_entries(closing.size(), entries))
    }

    /// The caller's route for a tour of the durations, if those have every stop by itself.
    pub fn route_of(&self, next: &[u32]) -> Option<Vec<usize>> {
        let places = self.closing().open(next).into_iter();
        let is_whole = self.is_given() && self.visits.len() == self.travel.stops();
        is_whole.then(|| places.map(|place| self.visits[place][0]).collect())
    }

    fn greedy_duration(&self, interrupt: Interrupt) -> Result<f64, Fault> {
        let nodes = self.travel.stops();
        let (mut row, mut times) = (Row::new(nodes), vec![0.0; nodes]);
        let (mut here, mut duration, mut end) = (self.visits[0][0], 0.0, self.end);
        // Each stop that could come next, and the number of its visit.
        let visits = self.visits.iter().enumerate().skip(1);
        let mut left: Vec<(usize, usize)> =
            visits.flat_map(|(at, stops)| stops.iter().map(move |&stop| (stop, at))).collect();
        left.retain(|choice| Some(choice.0) != end);
        while !left.is_empty() || end.is_some() {
            interrupt()?;
            self.travel.load(here, &mut row, &mut times)?;
            let nearest = left.iter().copied().min_by(|a, b| times[a.0].total_cmp(&times[b.0]));
            left.retain(|choice| nearest.is_some_and(|nearest| choice.1 != nearest.1));
            let next = nearest.map(|choice| choice.0).or_else(|| end.take());
            let next = next.expect("a stop or the end is left");
            duration += self.stay(here) + times[next] * f64::from(self.travel.factor);
            here = next;
        }
        Ok(duration)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn shorten(row: &mut [i32], to_middle: i32, from_middle: &[i32]) {
    for (steps, &rest) in row.iter_mut().zip(from_middle).filter(|_| to_middle != i32::MISSING) {
        let through = if rest == i32::MISSING { rest } else { (to_middle + rest).min(LONGEST) };
        *steps = (*steps).min(through);
    }
}
