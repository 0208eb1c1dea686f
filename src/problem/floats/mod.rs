//! Floating-point costs to integers: exactly if they are short decimals, else rounded down.

mod grid;
mod survey;

use multiversion::multiversion;

use super::exact_sum::exact_sum;
use super::integers::{Load, Rows};
use super::threads::Threads;
use super::{Closed, Interrupt, Matrix, Row, Scale, Value};
use crate::Error;
use grid::{Grid, scale_row};
use survey::Survey;

/// How close to the best a tour must be to count as optimal, where costs are rounded.
const PRECISION: f64 = 1e-9;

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
        let mut survey = Survey::new(closed, threads, interrupt);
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
