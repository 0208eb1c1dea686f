//! The passes over the costs that choose a grid.

use multiversion::multiversion;

use super::PRECISION;
use super::grid::{EXACT_INTEGERS, Grid};
use super::reading::{MOST_DECIMALS, biased_exponent, is_decimal, printed};
use super::tiers::TYPICAL_STEPS;
use crate::basics::Entry;
use crate::basics::bits::set_bits;
use crate::basics::threads::{ROWS_PER_JOB, Threads, for_each_in_parallel};
use crate::error::Fault;
use crate::model::stand_ins::cap_exponent;
use crate::model::{Closed, Interrupt, Row};

/// The share of `PRECISION` that rounding may use on a grid that is made for a known tour.
const ROUNDING_SHARE: f64 = 0.125;
/// Below this, scaling a decimal errs by far less than half a unit.
const LARGEST_DECIMAL: f64 = (1u64 << 50) as f64;
/// The widest range of entries that the integer layer takes.
const MOST_BITS: i32 = 62;
/// A cost this many times the typical one would hide the differences between the typical ones.
const DWARFING: f64 = (1u64 << 22) as f64;

/// Rows, and costs in each, that say whether a matrix was computed.
const SAMPLED_ROWS: usize = 8;
/// Fewer different costs of 17 digits may be stand-ins, such as the largest float.
const FEWEST_COMPUTED: usize = 6;
/// Costs that differ by less than this share lie on an offset, which would swallow their precision.
const LEAST_SPREAD: f64 = 1e-6;

pub struct Survey<'a> {
    closed: &'a Closed<'a, f64>,
    /// Of each row.
    pub minima: Vec<f64>,
    /// Costs this far above their row's minimum are stand-ins, or too dear to beat the known tour.
    span: f64,
    /// The magnitude of the known tour's cost.
    known_cost: Option<f64>,
}

fn power_above(biased_exponent: usize) -> f64 {
    f64::from_bits((biased_exponent as u64 + 1).min(0x7ff) << 52).min(f64::MAX)
}

impl<'a> Survey<'a> {
    /// For grids that are fine enough to beat or prove the `known` tour.
    pub fn new(
        closed: &'a Closed<'a, f64>,
        known: Option<&[u32]>,
        threads: Threads,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let known_cost = known.map(|next| closed.objective(next).abs());
        let mut survey = Self { closed, minima: vec![0.0; closed.size()], span: 0.0, known_cost };
        let used = survey.find_minima_and_magnitudes(threads, interrupt)?;
        survey.span = match known {
            Some(next) => {
                let arcs = closed.values_along(next).zip(&survey.minima);
                let above_minima: f64 = arcs.map(|(value, least)| value - least).sum();
                (4.0 * above_minima).clamp(f64::MIN_POSITIVE, f64::MAX)
            }
            None => survey.span_of_real_costs(&used, interrupt)?,
        };
        Ok(survey)
    }

    /// Returns which biased exponents occur among the costs less their row's minimum.
    fn find_minima_and_magnitudes(
        &mut self,
        threads: Threads,
        interrupt: Interrupt,
    ) -> Result<[bool; 2048], Fault> {
        let (closed, size) = (self.closed, self.closed.size());
        let state = |_| (Row::new(size), [false; 2048]);
        let mut states: Vec<_> = (0..threads.for_pass(size * size)).map(state).collect();
        for_each_in_parallel(
            &mut states,
            (0..).step_by(ROWS_PER_JOB).zip(self.minima.chunks_mut(ROWS_PER_JOB)),
            |(row, used), (first, minima), _| {
                for (from, least) in (first..).zip(minima) {
                    closed.load(from, row)?;
                    *least =
                        Some(least_value(row)).filter(|least| least.is_finite()).unwrap_or(0.0);
                    note_exponents(row, *least, used);
                }
                Ok(())
            },
            interrupt,
        )?;
        let mut used = [false; 2048];
        for (_, found) in &states {
            used.iter_mut().zip(found).for_each(|(used, found)| *used |= found);
        }
        Ok(used)
    }

    fn span_of_real_costs(&self, used: &[bool], interrupt: Interrupt) -> Result<f64, Fault> {
        let cap = cap_exponent(used, self.closed.nodes(), |limit, groups| {
            let mut row = Row::new(self.closed.size());
            for (from, least) in self.minima.iter().enumerate() {
                interrupt()?;
                self.closed.load(from, &mut row)?;
                for (to, value) in row.arcs() {
                    if biased_exponent(value - least) <= limit {
                        groups.join(from, to);
                    }
                }
            }
            Ok(())
        })?;
        Ok(power_above(cap.or(used.iter().rposition(|&used| used)).unwrap_or(0)))
    }

    /// The coarsest power of ten that every cost within the span lies on, if floats can count in
    /// it.
    pub fn decimal_grid(&self, interrupt: Interrupt) -> Result<Option<Grid>, Fault> {
        let (span, mut row) = (self.span, Row::new(self.closed.size()));
        let (mut decimals, mut largest) = (0, 0f64);
        for (from, &least) in self.minima.iter().enumerate() {
            interrupt()?;
            self.closed.load(from, &mut row)?;
            while !lies_on_decimals(&row, least, span, 10f64.powi(decimals)) {
                decimals += 1;
                if decimals > MOST_DECIMALS {
                    return Ok(None);
                }
            }
            // A row of nothing but stand-ins reduces to zeros and caps, however large they are.
            let clearly_capped = 2.0 * span + 32.0 * f64::EPSILON * least.abs();
            if row.arcs().any(|(_, value)| value != least && value - least <= clearly_capped) {
                largest = largest.max(least.abs() + span);
            }
        }
        let factor = 10f64.powi(decimals);
        let limit = if decimals == 0 { 2.0 * EXACT_INTEGERS } else { LARGEST_DECIMAL };
        let fits = largest.max(span) * factor < limit;
        Ok(fits.then_some(Grid { factors: [factor, 1.0], is_decimal: true, span }))
    }

    /// Whether many costs take 17 digits, and none lie close together. From 1e4 on such floats pass
    /// for decimals, but nobody has written them down, as a float does not keep so many.
    pub fn are_plainly_computed(&self) -> Result<bool, Fault> {
        let (size, mut sample) = (self.closed.size(), Vec::new());
        let (step, mut row) = (size.div_ceil(SAMPLED_ROWS).max(1), Row::new(size));
        for from in (0..size).step_by(step) {
            self.closed.load(from, &mut row)?;
            // Other columns than rows, as an arc's way back may differ from it by a rounding.
            let arcs = row.arcs().filter(|arc| arc.0 % step == step / 2);
            sample.extend(arcs.map(|arc| arc.1.abs()));
        }
        sample.sort_by(f64::total_cmp);
        sample.dedup();
        let is_full = |cost: &&f64| {
            let shorter = |&digits: &i64| (digits % 10 == 0 && digits != 0).then_some(digits / 10);
            std::iter::successors(Some(printed(**cost).0), shorter).last() >= Some(10i64.pow(16))
        };
        let full = sample.iter().filter(is_full).count();
        let are_apart = sample.windows(2).all(|pair| pair[1] > (1.0 + LEAST_SPREAD) * pair[0]);
        Ok(full >= FEWEST_COMPUTED && 8 * full > sample.len() && are_apart)
    }

    pub fn binary_grid(&self) -> Grid {
        let span_bits = self.span.log2().ceil() as i32;
        let mut exponent = i64::usable_bits(self.closed.size()).min(52) as i32 - 1 - span_bits;
        if self.known_cost.is_some() {
            let wanted = -self.step_for_proof().log2().floor() as i32;
            exponent = wanted.clamp(exponent, MOST_BITS - span_bits);
        }
        // No float has a bit below the least subnormal.
        Grid::binary(exponent.min(1074), self.span)
    }

    /// Rounding to this step leaves the known tour provable.
    fn step_for_proof(&self) -> f64 {
        let cost = self.known_cost.unwrap_or(f64::MAX).min(f64::MAX);
        cost * PRECISION * ROUNDING_SHARE / self.closed.size() as f64
    }

    /// The step that the costs should be rounded to, if the binary grid will not do: it is too
    /// coarse for a proof, a few costs dwarf the others, or its sums could overflow.
    pub fn step_that_no_grid_has(&self) -> Option<f64> {
        let mut sizes: Vec<f64> =
            self.minima.iter().map(|least| least.abs()).filter(|&size| size > 0.0).collect();
        let reach = sizes.iter().copied().fold(0.0, f64::max) + self.span;
        let middle = sizes.len() / 2;
        let typical = match sizes.is_empty() {
            true => self.span,
            false => *sizes.select_nth_unstable_by(middle, f64::total_cmp).1,
        };
        let is_unfit = self.binary_grid().value(1.0) > self.step_for_proof()
            || reach > DWARFING * typical
            || reach > f64::MAX / (4 * self.closed.size()) as f64;
        is_unfit.then(|| self.step_for_proof().min(typical / TYPICAL_STEPS))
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

/// Flags the biased exponents of the costs less `least`. They mostly fit the bits of one word.
#[multiversion(targets("x86_64+avx2"))]
fn note_exponents(row: &Row<f64>, least: f64, used: &mut [bool; 2048]) {
    const LAST_BIT: u64 = 63;
    let exponent =
        |value: f64, missing: bool| if missing { 0 } else { biased_exponent(value - least) as u64 };
    // The word's first bit stands well above a typical one.
    let typical = (0..row.values.len().min(4)).map(|to| exponent(row.values[to], row.missing[to]));
    let (first, mut bits) = (typical.max().unwrap_or(0) + LAST_BIT / 3, 0u64);
    for (&value, &missing) in row.values.iter().zip(&row.missing) {
        let own = exponent(value, missing);
        bits |= u64::from(own > 0) << first.wrapping_sub(own).min(LAST_BIT);
    }
    used[0] = true;
    if bits >> LAST_BIT == 0 {
        set_bits(&[bits]).for_each(|bit| used[first as usize - bit as usize] = true);
    } else {
        let all = row.values.iter().zip(&row.missing);
        all.for_each(|(&value, &missing)| used[exponent(value, missing) as usize] = true);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn lies_on_decimals(row: &Row<f64>, least: f64, span: f64, factor: f64) -> bool {
    let mut all = true;
    for (&value, &missing) in row.values.iter().zip(&row.missing) {
        all &= missing
            | (value - least >= span)
            | is_decimal(value, factor)
            | (value.floor() == value);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponents_are_those_of_a_plain_loop() {
        let mut random = fastrand::Rng::with_seed(3);
        for size in 1..200 {
            let (mut row, reach) = (Row::new(size), [3, 70, 1000][size % 3]);
            row.values.fill_with(|| random.f64() * 2f64.powi(random.i32(-reach..reach)));
            row.missing.fill_with(|| random.u8(..5) == 0);
            let (least, mut found, mut plain) = (least_value(&row), [false; 2048], [false; 2048]);
            plain[0] = true;
            row.arcs().for_each(|(_, value)| plain[biased_exponent(value - least)] = true);
            note_exponents(&row, least, &mut found);
            assert_eq!(found, plain);
        }
    }
}
