//! One whole unit for costs, penalties and the prices of time.
//!
//! Integers keep their own. Decimals get one that they are all multiples of. Computed floats are
//! rounded down to a unit that still divides the rates, as those are multiplied by long times.

use crate::constraints::{Given, Number, Rates, Survey, WorkingDay};
use crate::error::Fault;
use crate::model::{Amount, Interrupt, Objective, Row, Source, StandIns, Total, Value};

/// An entry that is made from a float has no more units than this, so that it is converted exactly.
const MOST_ENTRY: f64 = (1u64 << 48) as f64;
/// The most that the time of a route may come to.
const MOST_TIME_PRICE: f64 = (1u64 << 60) as f64;
/// The share of it that a unit is chosen to take, which leaves the matrix within 64 bits.
const USUAL_TIME_PRICE: f64 = (1u64 << 54) as f64;
/// Floats that differ by this share stand for the same number.
const NOISE: f64 = 4e-15;

pub struct Tariff {
    /// The units in 1 of the caller's. It is negative when maximizing.
    pub scale: f64,
    /// Whether each amount up to the cap is a whole number of units.
    pub is_exact: bool,
    /// Dearer arcs and penalties count as this dear.
    cap: f64,
    pub rates: Rates,
}

/// A vehicle whose prices are to be in a tariff.
pub struct Payer<'a, V> {
    pub given: &'a Given,
    pub costs: &'a dyn Source<V>,
    pub day: Option<&'a WorkingDay>,
    /// The time before it can leave that the objective counts.
    pub delay: Amount,
}

impl<V> Payer<'_, V> {
    fn tick(&self) -> f64 {
        self.day.map_or(1.0, WorkingDay::tick_length)
    }

    fn rates_per_tick(&self) -> impl Iterator<Item = f64> {
        self.given.rates().map(|rate| rate * self.tick())
    }

    /// The most that the time of its route may come to.
    fn time_price(&self) -> f64 {
        self.rates_per_tick().sum::<f64>().abs() * self.day.map_or(0.0, |day| day.span + 1.0)
    }
}

impl Tariff {
    /// The rules must be valid. No arc or penalty that dwarfs a `known` tour's cost is told apart.
    pub fn new<V: Value>(
        (given, maximize): (&Given, bool),
        costs: &dyn Source<V>,
        day: Option<&WorkingDay>,
        known: Option<f64>,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let payer = Payer { given, costs, day, delay: Amount::Whole(0) };
        Self::shared_by(&[payer], maximize, known, interrupt)
    }

    /// One for several vehicles. Its `rates` are those of the first.
    pub fn shared_by<V: Value>(
        payers: &[Payer<V>],
        maximize: bool,
        known: Option<f64>,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let sign = if maximize { -1.0 } else { 1.0 };
        let mut tariff =
            Self { scale: 1.0, is_exact: true, cap: f64::MAX, rates: Rates::default() };
        if V::IS_WHOLE {
            payers.iter().try_for_each(check_whole)?;
        } else {
            let all = || payers.iter().map(|payer| Amounts { payer, sign });
            let (mut survey, mut largest) = (Survey::default(), 0.0);
            tariff.cap = all().try_fold(0.0, |cap, it| Ok(it.cap(known, interrupt)?.max(cap)))?;
            all()
                .try_for_each(|it| it.survey(tariff.cap, (&mut survey, &mut largest), interrupt))?;
            let per_tick: Vec<f64> = payers.iter().flat_map(Payer::rates_per_tick).collect();
            let time_price = payers.iter().map(Payer::time_price).fold(0.0, f64::max);
            let most = (MOST_ENTRY / largest).min(USUAL_TIME_PRICE / time_price).min(f64::MAX);
            (tariff.scale, tariff.is_exact) = choose_scale(survey.places(), &per_tick, most);
            if tariff.scale < f64::MIN_POSITIVE {
                return Err(Fault::invalid(
                    "the prices of time are too large to add up; use smaller rates",
                ));
            }
        }
        tariff.scale *= sign;
        tariff.rates = tariff.rates_of(&payers[0]);
        Ok(tariff)
    }

    pub fn rates_of<V: Value>(&self, payer: &Payer<V>) -> Rates {
        let (given, tick) = (payer.given, payer.tick());
        let whole = |rate: f64| (rate * tick * self.scale.abs() * (1.0 + 4.0 * NOISE)) as i64;
        let whole = |rate| if V::IS_WHOLE { rate as i64 * tick as i64 } else { whole(rate) };
        let (mut lateness, time) = (vec![0; payer.costs.size()], whole(given.time_rate()));
        given.late_costs().iter().for_each(|&(stop, rate)| lateness[stop] = whole(rate));
        Rates { time, delay: if given.objective == Objective::Finish { time } else { 0 }, lateness }
    }

    /// No more than an amount is worth. It is negated when maximizing.
    #[inline]
    pub fn units(&self, amount: Amount) -> i128 {
        match amount {
            Amount::Whole(whole) if self.scale.abs() == 1.0 => whole * self.scale as i128,
            _ => {
                let units = (amount.to_f64() * self.scale).min(self.cap * self.scale.abs());
                (if self.is_exact { units.round() } else { units.floor() }) as i128
            }
        }
    }

    /// What so many units are to the caller.
    pub fn total<V: Value>(&self, units: i128) -> V::Total {
        V::Total::of_amount(match V::IS_WHOLE {
            true => Amount::Whole(units * self.scale as i128),
            false => Amount::Float(units as f64 / self.scale + 0.0),
        })
    }
}

fn check_whole<V>(payer: &Payer<V>) -> Result<(), Fault> {
    let (given, time_price) = (payer.given, payer.time_price());
    let has_whole_ticks = (!given.prices_time()
        || payer.day.is_some_and(WorkingDay::has_whole_ticks))
        && payer.delay.to_f64().fract() == 0.0;
    let fraction =
        given.rates().chain([given.fixed_cost().to_f64()]).find(|price| price.fract() != 0.0);
    Err(Fault::invalid(match fraction {
        Some(price) => format!(
            "the rules have a price of {price}, but the costs are integers; give them as floats"
        ),
        None if !has_whole_ticks => "the rules put a price on times that are not whole, but the \
             costs are integers; give them as floats"
            .into(),
        None if time_price > MOST_TIME_PRICE => format!(
            "the time of a route may come to a price of {time_price:e}, and the most is 2**60; use \
             smaller rates, and mark an arc that cannot be used as missing"
        ),
        None => return Ok(()),
    }))
}

/// The arcs' costs if they count, the penalties and the fixed cost, each as it is minimized.
struct Amounts<'a, V> {
    payer: &'a Payer<'a, V>,
    sign: f64,
}

impl<V: Value> Amounts<'_, V> {
    fn for_each_arc(
        &self,
        visit: &mut dyn FnMut(usize, usize, f64),
        interrupt: Interrupt,
    ) -> Result<(), Fault> {
        let mut row = Row::new(self.payer.costs.size());
        for from in
            (0..self.payer.costs.size()).filter(|_| self.payer.given.objective == Objective::Cost)
        {
            interrupt()?;
            self.payer.costs.load(from, &mut row.values, &mut row.missing);
            let arcs = row.arcs().map(|(to, cost)| (to, self.sign * cost.approximate(0)));
            arcs.filter(|arc| arc.0 != from && arc.1.is_finite())
                .for_each(|(to, cost)| visit(from, to, cost));
        }
        Ok(())
    }

    fn others(&self) -> Result<Vec<f64>, Fault> {
        let penalties = self.payer.given.penalties::<f64>(self.payer.costs.size())?;
        Ok(penalties
            .into_iter()
            .chain([self.payer.given.fixed_cost(), self.payer.delay].map(Amount::to_f64))
            .collect())
    }

    /// Above the stand-ins for missing arcs, or else above all that could beat the known tour.
    fn cap(&self, known: Option<f64>, interrupt: Interrupt) -> Result<f64, Fault> {
        let (size, others) = (self.payer.costs.size(), self.others()?);
        let Some(known) = known else {
            let cap = StandIns::cap(size, &mut |visit| self.for_each_arc(visit, interrupt))?;
            return Ok(others.into_iter().fold(cap.min(f64::MAX), f64::max));
        };
        let mut least = others;
        self.for_each_arc(&mut |from, _, cost| least[from] = least[from].min(cost), interrupt)?;
        let gains: f64 = least.iter().map(|least| -least.min(0.0)).sum();
        Ok((2.0 * (known.abs() + gains)).clamp(f64::MIN_POSITIVE, f64::MAX))
    }

    /// Covers their decimal places, and their largest size.
    fn survey(
        &self,
        cap: f64,
        (survey, largest): (&mut Survey, &mut f64),
        interrupt: Interrupt,
    ) -> Result<(), Fault> {
        let mut cover = |amount: f64| {
            *largest = amount.min(cap).abs().max(*largest);
            survey.cover(Number::Float(if amount < cap { amount } else { 0.0 }));
        };
        self.for_each_arc(&mut |_, _, cost| cover(cost), interrupt)?;
        self.others()?.into_iter().for_each(cover);
        Ok(())
    }
}

/// A scale of at most `most`, and whether it makes the rates and numbers with so many places whole.
fn choose_scale(places: Option<i32>, rates: &[f64], most: f64) -> (f64, bool) {
    let dividing_rates = |scale: f64| {
        let refined = |scale: f64, rate: &f64| {
            Some(scale * denominator(rate * scale)).filter(|&scale| scale <= most)
        };
        rates.iter().try_fold(scale, refined).filter(|&scale| scale <= most)
    };
    if let Some(scale) = places.and_then(|places| dividing_rates(10f64.powi(places))) {
        return (scale, true);
    }
    let coarsest = rates.first().and_then(|rate| dividing_rates(rate.recip()));
    (coarsest.map_or(most, |scale| scale * (most / scale).floor()), false)
}

/// The least whole number that makes a positive float whole but for noise, by continued fractions.
fn denominator(number: f64) -> f64 {
    let (mut before, mut denominator, mut rest) = (0.0, 1f64, number);
    let is_whole = |product: f64| (product - product.round()).abs() <= NOISE * product;
    while denominator.is_finite() && !is_whole(number * denominator) {
        rest = rest.fract().recip();
        (before, denominator) = (denominator, rest.floor() * denominator + before);
    }
    denominator
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_and_fractions_get_the_least_scale_that_makes_them_whole() {
        assert_eq!(choose_scale(Some(1), &[0.25, 1.0 + 25.0 / 60.0], 1e9), (60.0, true));
        assert_eq!(choose_scale(Some(2), &[0.3 / 3600.0], 1e9), (12_000.0, true));
        assert_eq!(choose_scale(Some(0), &[], 1e9), (1.0, true));
    }

    #[test]
    fn computed_costs_get_a_fine_scale_that_keeps_the_rates_whole() {
        let (scale, is_exact) = choose_scale(None, &[0.3e-9, 0.7e-9], 1.234e12);
        assert!(!is_exact && (0.6e12..=1.234e12).contains(&scale));
        assert!([0.3e-9, 0.7e-9].iter().all(|rate| denominator(rate * scale) == 1.0));
    }
}
