//! A working day with all its parts, and the ways between its ticks and the caller's times.

use num_integer::Integer;
use serde::{Deserialize, Serialize};

use super::plan::{Call, Plan};
use super::terms::{Rates, Terms};
use super::ticks::{NEVER, Ticks};
use super::timekeeper::Timekeeper;
use crate::basics::reserve;
use crate::constraints::numbers::nearest_float;
use crate::constraints::resources::ExcessRate;
use crate::constraints::schedule::clock::Clock;
use crate::constraints::schedule::given_times::Time;
use crate::constraints::schedule::setting::DaySetting;
use crate::constraints::schedule::travel::Travel;
use crate::constraints::tour::Tour;
use crate::error::Fault;
use crate::model::{Amount, Interrupt, Value};

#[derive(Serialize, Deserialize)]
pub struct WorkingDay {
    /// The travel times, and for each node one hard window that spans all of its own.
    pub(super) clock: Clock,
    pub(super) terms: Terms,
    pub(super) rates: Rates,
    pub(super) outlook: Outlook,
    pub(super) warp_rate: ExcessRate,
    tick: Tick,
    /// No route takes more ticks, nor is any stop later by more.
    pub span: f64,
    /// Longer legs count as this long. It is in the unit of the travel times.
    pub longest_leg: f64,
    pub opening: Time,
}

/// A tick is `steps * 10^-places` of the clock's unit, and the first is `origin` such powers.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Tick {
    pub steps: i64,
    pub places: i32,
    /// The clock's units in one of the travel times'.
    pub factor: u32,
    pub is_exact: bool,
    origin: i128,
}

/// What presolve has found out about every feasible route.
#[derive(Default, Serialize, Deserialize)]
pub struct Outlook {
    pub last_departure: i64,
    pub first_end: i64,
    /// For each number of breaks behind a path, the price of those that it must yet take.
    pub breaks_ahead: Vec<i64>,
    /// The price of the breaks that every route takes. The matrix holds it.
    pub prepaid: i64,
    /// The stops that every route serves, and that are dearer when late.
    pub urgent: Vec<u32>,
}

impl WorkingDay {
    pub fn new<V: Value>(
        travel: &Travel<V>,
        setting: &DaySetting,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let (ticks, size) = (Ticks::new(travel, setting, interrupt)?, setting.structure.size());
        let mut terms = Terms::new(travel, &ticks, setting)?;
        let mut takes = reserve(size * size)?;
        travel.for_each_row(|from, times| {
            let stay = terms.stops[from].service;
            let leg = |(to, &time)| if to == from { 0 } else { ticks.leg(from, to, time) };
            takes.extend(times.iter().enumerate().map(|arc| stay + leg(arc)));
            takes.resize((from + 1) * size, stay);
            interrupt()
        })?;
        takes.resize(size * size, 0);
        let times = terms.times_mut().map(|time| *time).chain(takes.iter().copied());
        let steps = times
            .into_iter()
            .try_fold(0i64, |steps, time| Some(steps.gcd(&time)).filter(|&steps| steps != 1));
        let steps = steps
            .map_or(1, |steps| if steps == 0 { whole_unit(&ticks, travel.factor) } else { steps });
        terms.times_mut().chain(&mut takes).filter(|_| steps > 1).for_each(|time| *time /= steps);
        let root = terms.root;
        let last_end = terms.max_duration.map_or(NEVER, |most| terms.last_departure.max(0) + most);
        let mut spans: Vec<_> =
            terms.stops.iter().map(|stop| stop.span()).map(|(a, b)| (a, b.max(-1))).collect();
        let by_window = spans[root as usize].1;
        spans[root as usize] = (0, terms.deadline(root).min(last_end).max(-1));
        let mut clock = Clock::of_ticks(root, takes, spans, NEVER);
        clock.ends_by_hours = clock.latest(root) < by_window;
        let may_skip = setting.structure.may_skip.contains(&true);
        // A break on the way back can end the route later than its stops' windows suggest.
        let last_end = clock.last_end().filter(|_| terms.breaks.is_empty());
        let most_work = terms.most_work(last_end.unwrap_or(clock.latest(root)));
        let span = ticks.span() / steps as f64;
        // An objective that counts time does what the row would.
        if (most_work as f64) < span
            && (may_skip || !setting.minimizes_time)
            && !setting.is_for_evaluation
        {
            clock.add_row(most_work.max(terms.stops[root as usize].service), setting, interrupt)?;
        }
        let (places, is_exact) = (ticks.grid.places, ticks.grid.is_exact());
        let mut day = Self {
            warp_rate: ExcessRate::of_arcs(size, |from, to| clock.takes(from, to)),
            outlook: Outlook { last_departure: terms.last_departure, ..Outlook::default() },
            rates: Rates::default(),
            tick: Tick { steps, places, factor: travel.factor, is_exact, origin: ticks.origin },
            longest_leg: ticks.longest_leg,
            opening: ticks.opening,
            clock,
            terms,
            span,
        };
        day.set_rates(Rates::default());
        Ok(day)
    }

    /// It must have been presolved by now, if it is to be.
    pub fn set_rates(&mut self, mut rates: Rates) {
        let Self { terms, outlook, .. } = self;
        rates.lateness.resize(terms.stops.len(), 0);
        let price = |pause: &super::terms::BreakTerms| {
            if pause.latest < outlook.first_end { rates.time * pause.duration } else { 0 }
        };
        let ahead = |taken: usize| terms.breaks[taken..].iter().map(price).sum();
        let breaks_ahead: Vec<i64> = (0..=terms.breaks.len()).map(ahead).collect();
        let over = terms
            .breaks
            .iter()
            .filter(|pause| pause.earliest + pause.duration <= outlook.last_departure);
        (outlook.prepaid, outlook.breaks_ahead) = (breaks_ahead[over.count()], breaks_ahead);
        outlook.urgent.retain(|&stop| rates.lateness[stop as usize] > 0);
        self.rates = rates;
    }

    pub(super) fn as_given(&self) -> Timekeeper<'_> {
        let Self { clock, terms, rates, .. } = self;
        Timekeeper { clock, terms, rates, last_departure: terms.last_departure, looks_ahead: false }
    }

    #[inline(always)]
    pub(super) fn presolved(&self) -> Timekeeper<'_> {
        Timekeeper {
            last_departure: self.outlook.last_departure,
            looks_ahead: true,
            ..self.as_given()
        }
    }

    /// What the matrix is to hold of an arc's price, or of the root's loop.
    pub fn arc_price(&self, from: u32, to: u32) -> i64 {
        self.rates.time * self.clock.takes(from, to)
            + if from == self.terms.root { self.outlook.prepaid } else { 0 }
    }

    /// The rest of a tour's price, if it can be on time.
    pub fn surcharge(&self, tour: &Tour) -> Option<i64> {
        Some(self.as_given().least_price(tour.arcs())? - self.outlook.prepaid)
    }

    /// No feasible tour has a higher one.
    pub fn most_surcharge(&self) -> i128 {
        let Rates { time, lateness, .. } = &self.rates;
        (self.span as i128 + 1) * i128::from(time + lateness.iter().sum::<i64>())
    }

    /// In the unit of the travel times.
    pub fn tick_length(&self) -> f64 {
        self.length_of(1) / f64::from(self.tick.factor)
    }

    /// Whether a tick is a whole number of those.
    pub fn has_whole_ticks(&self) -> bool {
        let Tick { steps, places, factor, is_exact, .. } = self.tick;
        is_exact
            && matches!(
                Time::Exact { digits: steps.into(), places }.amount(factor),
                Amount::Whole(_)
            )
    }

    pub(super) fn factor(&self) -> u32 {
        self.tick.factor
    }

    /// In the clock's unit.
    pub(super) fn length_of(&self, ticks: i64) -> f64 {
        nearest_float(i128::from(ticks) * i128::from(self.tick.steps), self.tick.places)
    }

    /// How best to run a tour, even if it cannot be on time.
    pub fn plan(&self, tour: &Tour) -> Plan {
        let (terms, arcs) = (&self.terms, tour.arcs().collect::<Vec<_>>());
        let run = self.any_run(&arcs);
        let number =
            |taken: u32| terms.breaks.first().map_or(0, |first| first.number) + taken as usize;
        let mut calls = vec![Call::default(); usize::from(!terms.is_path)];
        for (&(_, to), pieces) in arcs.iter().zip(run.windows(2)) {
            let window = terms.stops[to as usize].window_at(pieces[1].time);
            let breaks = number(pieces[0].breaks)..number(pieces[1].breaks);
            calls.push(Call {
                breaks,
                window: window.sources,
                is_late: pieces[1].time > window.closes,
            });
        }
        calls.truncate(calls.len() - usize::from(terms.is_path));
        let Tick { steps, places, origin, .. } = self.tick;
        let departure = match run[usize::from(terms.is_path)].time {
            0 => self.opening,
            ticks => Time::Exact { digits: origin + i128::from(ticks) * i128::from(steps), places },
        };
        Plan { opening: self.opening, departure, calls }
    }
}

/// The steps in one unit of the travel times, or else 1.
fn whole_unit<V: Value>(ticks: &Ticks<V>, factor: u32) -> i64 {
    let power = u32::try_from(ticks.grid.places).ok().and_then(|places| 10i64.checked_pow(places));
    power.and_then(|power| power.checked_mul(factor.into())).unwrap_or(1)
}
