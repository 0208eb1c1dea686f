//! Floating-point costs to integers: exactly if they are short decimals, else rounded down.

use multiversion::multiversion;

use super::exact_sum::{exact_sum, two_sum};
use super::integers::{Load, Rows};
use super::stand_ins::cap_exponent;
use super::threads::{ROWS_PER_JOB, Threads, for_each_in_parallel};
use super::{Closed, Entry, Interrupt, Matrix, Row, Scale, Value};
use crate::Error;

/// How close to the best a tour must be to count as optimal, where costs are rounded.
const PRECISION: f64 = 1e-9;
/// The share of `PRECISION` that rounding may use on a grid that is made for a known tour.
const ROUNDING_SHARE: f64 = 0.125;
/// Floats with more decimals than this are not what a person or a service wrote down.
const MOST_DECIMALS: i32 = 12;
/// Below this, scaling a decimal errs by far less than half a unit.
const LARGEST_DECIMAL: f64 = (1u64 << 50) as f64;
/// Floats hold every integer up to here.
const EXACT_INTEGERS: f64 = (1u64 << 52) as f64;
/// The widest range of entries that the integer layer takes.
const MOST_BITS: i32 = 62;

impl Value for f64 {
    type Total = f64;
    type Scale = FloatScale;
    const ZERO: Self = 0.0;

    fn flipped(self) -> Self {
        -self
    }

    fn screen(values: &[Self], missing: &mut [bool]) -> Option<(usize, f64)> {
        if flag_infinities(values, missing) {
            return None;
        }
        values.iter().copied().enumerate().find(|&(to, value)| !missing[to] && !value.is_finite())
    }

    fn total(values: impl Iterator<Item = Self>, _: i128) -> f64 {
        exact_sum(&values.collect::<Vec<_>>())
    }

    fn to_matrix(
        closed: &Closed<Self>,
        known: Option<&[u32]>,
        threads: Threads,
        interrupt: Interrupt,
    ) -> Result<(Matrix, FloatScale), Error> {
        let size = closed.size();
        let mut survey =
            Survey { closed, threads, interrupt, row: Row::new(size), minima: Vec::new() };
        let grid = survey.choose_grid(known)?;
        let Survey { interrupt, minima, .. } = survey;
        let loader = || -> Load {
            let (mut row, grid, minima) = (Row::new(size), &grid, &minima);
            Box::new(move |from, scaled| {
                closed.load(from, &mut row)?;
                scale_row(grid, &row.values, minima[from], &mut scaled.values);
                scaled.missing.copy_from_slice(&row.missing);
                Ok(())
            })
        };
        let (matrix, _) = Rows::new(size, &loader, threads, interrupt).store()?;
        let mut bases: Vec<f64> = minima.iter().map(|&least| grid.round_down(least)).collect();
        bases.push(-closed.closing_cost());
        let offset = exact_sum(&bases);
        Ok((matrix, FloatScale { grid, minima, bases, offset }))
    }
}

/// Returns whether all the other values are finite.
#[multiversion(targets("x86_64+avx2"))]
fn flag_infinities(values: &[f64], missing: &mut [bool]) -> bool {
    let mut all_valid = true;
    for (&value, missing) in values.iter().zip(missing) {
        *missing |= value == f64::INFINITY;
        all_valid &= *missing | (value > f64::NEG_INFINITY);
    }
    all_valid
}

/// The multiples of a unit, onto which costs are put.
#[derive(Clone, Copy, PartialEq)]
struct Grid {
    /// Their product is the number of units in 1. It may be too large for one float.
    factors: [f64; 2],
    /// Whether the costs lie on the grid already, but for their representation in binary.
    is_decimal: bool,
    /// Costs this far above their row's minimum are capped.
    span: f64,
}

impl Grid {
    fn binary(exponent: i32, span: f64) -> Self {
        let factors = [exponent / 2, exponent - exponent / 2].map(|half| 2f64.powi(half));
        Self { factors, is_decimal: false, span }
    }

    #[inline(always)]
    fn units(&self, value: f64) -> f64 {
        let scaled = value * self.factors[0] * self.factors[1];
        if self.is_decimal { scaled.round_ties_even() } else { scaled.floor() }
    }

    fn value(&self, units: f64) -> f64 {
        units / self.factors[0] / self.factors[1]
    }

    fn round_down(&self, value: f64) -> f64 {
        let units = self.units(value);
        if units.abs() < EXACT_INTEGERS { self.value(units).max(f64::MIN) } else { value }
    }

    /// The entry of a capped cost.
    fn top(&self) -> f64 {
        (self.span * self.factors[0] * self.factors[1]).floor()
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn scale_row(grid: &Grid, values: &[f64], least: f64, scaled: &mut [i64]) {
    let (base, top) = (grid.units(least), grid.top());
    if top < EXACT_INTEGERS && base.is_finite() {
        for (scaled, &value) in scaled.iter_mut().zip(values) {
            let units = grid.units(value) - base;
            let units = if units < top { units } else { top };
            // AVX2 cannot convert to 64-bit integers, but this sum's low bits are the integer.
            *scaled =
                (units + EXACT_INTEGERS).to_bits().wrapping_sub(EXACT_INTEGERS.to_bits()) as i64;
        }
        return;
    }
    for (scaled, &value) in scaled.iter_mut().zip(values) {
        *scaled = match two_sum(grid.units(value), -base) {
            _ if value <= least => 0,
            (units, lost) if units < top => units as i64 + lost as i64,
            (units, lost) if units == top => top as i64 + lost.min(0.0) as i64,
            _ => top as i64,
        };
    }
}

/// The passes that choose a grid.
struct Survey<'a, 'b> {
    closed: &'a Closed<'a, f64>,
    threads: Threads,
    interrupt: Interrupt<'b>,
    row: Row<f64>,
    minima: Vec<f64>,
}

/// The biased exponent: a positive `value` is below `2^(exponent - 1022)`.
#[inline(always)]
fn biased_exponent(value: f64) -> usize {
    (value.to_bits() >> 52) as usize & 0x7ff
}

fn power_above(biased_exponent: usize) -> f64 {
    f64::from_bits((biased_exponent as u64 + 1).min(0x7ff) << 52).min(f64::MAX)
}

impl Survey<'_, '_> {
    fn load(&mut self, from: usize) -> Result<(), Error> {
        (self.interrupt)()?;
        self.closed.load(from, &mut self.row)
    }

    fn choose_grid(&mut self, known: Option<&[u32]>) -> Result<Grid, Error> {
        let used = self.find_minima_and_magnitudes()?;
        let span = match known {
            Some(next) => {
                let arcs = self.closed.values_along(next).zip(&self.minima);
                let above_minima: f64 = arcs.map(|(value, least)| value - least).sum();
                (4.0 * above_minima).clamp(f64::MIN_POSITIVE, f64::MAX)
            }
            None => self.span_of_real_costs(&used)?,
        };
        if let Some(grid) = self.decimal_grid(span)? {
            return Ok(grid);
        }
        let size = self.closed.size();
        let span_bits = span.log2().ceil() as i32;
        let mut exponent = i64::usable_bits(size).min(52) as i32 - 1 - span_bits;
        if let Some(next) = known {
            let cost = self.closed.objective(&self.closed.order(next)).abs();
            let unit = cost * PRECISION * ROUNDING_SHARE / size as f64;
            exponent = (-unit.log2().floor() as i32).clamp(exponent, MOST_BITS - span_bits);
        }
        // No float has a bit below the least subnormal.
        Ok(Grid::binary(exponent.min(1074), span))
    }

    /// Returns which biased exponents occur among the costs less their row's minimum.
    fn find_minima_and_magnitudes(&mut self) -> Result<[bool; 2048], Error> {
        let (closed, size) = (self.closed, self.closed.size());
        let state = |_| (Row::new(size), [false; 2048]);
        let mut states: Vec<_> = (0..self.threads.for_pass(size * size)).map(state).collect();
        self.minima.resize(size, 0.0);
        for_each_in_parallel(
            &mut states,
            (0..).step_by(ROWS_PER_JOB).zip(self.minima.chunks_mut(ROWS_PER_JOB)),
            |(row, used), (first, minima), _| {
                for (from, least) in (first..).zip(minima) {
                    closed.load(from, row)?;
                    *least =
                        Some(least_value(row)).filter(|least| least.is_finite()).unwrap_or(0.0);
                    for (&value, &missing) in row.values.iter().zip(&row.missing) {
                        used[if missing { 0 } else { biased_exponent(value - *least) }] = true;
                    }
                }
                Ok(())
            },
            self.interrupt,
        )?;
        let mut used = [false; 2048];
        for (_, found) in &states {
            used.iter_mut().zip(found).for_each(|(used, found)| *used |= found);
        }
        Ok(used)
    }

    fn span_of_real_costs(&mut self, used: &[bool]) -> Result<f64, Error> {
        let cap = cap_exponent(used, self.closed.nodes(), |limit, groups| {
            for from in 0..self.closed.size() {
                self.load(from)?;
                for (to, value) in self.row.arcs() {
                    if biased_exponent(value - self.minima[from]) <= limit {
                        groups.join(from, to);
                    }
                }
            }
            Ok(())
        })?;
        Ok(power_above(cap.or(used.iter().rposition(|&used| used)).unwrap_or(0)))
    }

    /// The coarsest power of ten that every cost within `span` of its row's minimum lies on.
    fn decimal_grid(&mut self, span: f64) -> Result<Option<Grid>, Error> {
        let (mut decimals, mut largest) = (0, 0f64);
        for from in 0..self.closed.size() {
            self.load(from)?;
            let least = self.minima[from];
            while !lies_on_decimals(&self.row, least, span, 10f64.powi(decimals)) {
                decimals += 1;
                if decimals > MOST_DECIMALS {
                    return Ok(None);
                }
            }
            // A row of nothing but stand-ins reduces to zeros, however large they are.
            if self.row.arcs().any(|(_, value)| value != least && value - least < span) {
                largest = largest.max(least.abs() + span);
            }
        }
        let factor = 10f64.powi(decimals);
        let fits = match decimals {
            0 => span <= 2f64.powi(MOST_BITS),
            _ => largest * factor < LARGEST_DECIMAL,
        };
        Ok(fits.then_some(Grid { factors: [factor, 1.0], is_decimal: true, span }))
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn least_value(row: &Row<f64>) -> f64 {
    // Floats compare as these integers do, and a minimum of integers vectorizes.
    let ordered = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let mut least = i64::MAX;
    for (&value, &missing) in row.values.iter().zip(&row.missing) {
        least = least.min(if missing { i64::MAX } else { ordered(value.to_bits() as i64) });
    }
    f64::from_bits(ordered(least) as u64)
}

#[multiversion(targets("x86_64+avx2"))]
fn lies_on_decimals(row: &Row<f64>, least: f64, span: f64, factor: f64) -> bool {
    let mut all = true;
    for (&value, &missing) in row.values.iter().zip(&row.missing) {
        let is_decimal = (value * factor).round_ties_even() / factor == value;
        all &= missing | (value - least >= span) | is_decimal | (value.floor() == value);
    }
    all
}

/// The way back from a grid's units to the caller's costs.
#[derive(PartialEq)]
pub struct FloatScale {
    grid: Grid,
    minima: Vec<f64>,
    /// What was taken off every tour, in parts that are each exact.
    bases: Vec<f64>,
    /// The sum of `bases`.
    offset: f64,
}

impl Scale<f64> for FloatScale {
    fn bound(&self, units: i128) -> f64 {
        let high = units as f64;
        let parts = [high, (units - high as i128) as f64];
        let mut terms = self.bases.clone();
        terms.extend(parts.map(|part| self.grid.value(part).min(f64::MAX)));
        if self.grid.is_decimal && self.grid.factors[0] > 1.0 {
            // The caller's floats differ from the decimals that they stand for in the last bit.
            terms.push(-2.0 * terms.iter().map(|term| f64::EPSILON * term.abs()).sum::<f64>());
        }
        exact_sum(&terms)
    }

    fn offset(&self) -> f64 {
        self.grid.units(self.offset).clamp(f64::MIN, f64::MAX)
    }

    fn precision(&self) -> f64 {
        if self.grid.is_decimal { 0.0 } else { PRECISION }
    }

    fn is_exact(&self, closed: &Closed<f64>, next: &[u32], _: i128) -> bool {
        let Self { grid, minima, .. } = self;
        let is_uncapped = |(value, &least): (f64, &f64)| {
            value == least
                || grid.is_decimal
                    && value - least < grid.span
                    && grid.units(value) - grid.units(least) <= grid.top()
        };
        closed.values_along(next).zip(minima).all(is_uncapped)
    }
}
