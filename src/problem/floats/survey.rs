//! The passes over the costs that choose a grid.

use multiversion::multiversion;

use super::PRECISION;
use super::grid::Grid;
use crate::Error;
use crate::problem::stand_ins::cap_exponent;
use crate::problem::threads::{ROWS_PER_JOB, Threads, for_each_in_parallel};
use crate::problem::{Closed, Entry, Interrupt, Row};

/// The share of `PRECISION` that rounding may use on a grid that is made for a known tour.
const ROUNDING_SHARE: f64 = 0.125;
/// Floats with more decimals than this are not what a person or a service wrote down.
const MOST_DECIMALS: i32 = 12;
/// Below this, scaling a decimal errs by far less than half a unit.
const LARGEST_DECIMAL: f64 = (1u64 << 50) as f64;
/// The widest range of entries that the integer layer takes.
const MOST_BITS: i32 = 62;

pub struct Survey<'a, 'b> {
    closed: &'a Closed<'a, f64>,
    threads: Threads,
    pub interrupt: Interrupt<'b>,
    row: Row<f64>,
    /// Of each row, once the grid is chosen.
    pub minima: Vec<f64>,
}

/// The biased exponent: a positive `value` is below `2^(exponent - 1022)`.
#[inline(always)]
fn biased_exponent(value: f64) -> usize {
    (value.to_bits() >> 52) as usize & 0x7ff
}

fn power_above(biased_exponent: usize) -> f64 {
    f64::from_bits((biased_exponent as u64 + 1).min(0x7ff) << 52).min(f64::MAX)
}

impl<'a, 'b> Survey<'a, 'b> {
    pub fn new(closed: &'a Closed<'a, f64>, threads: Threads, interrupt: Interrupt<'b>) -> Self {
        Self { closed, threads, interrupt, row: Row::new(closed.size()), minima: Vec::new() }
    }

    fn load(&mut self, from: usize) -> Result<(), Error> {
        (self.interrupt)()?;
        self.closed.load(from, &mut self.row)
    }

    /// Fine enough to beat or prove the `known` tour.
    pub fn choose_grid(&mut self, known: Option<&[u32]>) -> Result<Grid, Error> {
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
