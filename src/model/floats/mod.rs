//! Floating-point costs to integers: exactly if they are short decimals, else rounded down.
//!
//! Most matrices suit one grid. Those whose costs differ widely in size are put in tiers.

mod anchors;
mod exact_sum;
mod grid;
mod gridded;
mod reading;
mod survey;
mod tiered;
mod tiers;

use multiversion::multiversion;

use super::{Amount, AnySource, Closed, Interrupt, Printed, Scale, Source, Value};
use crate::basics::Matrix;
use crate::basics::threads::Threads;
use crate::error::Fault;
use anchors::Anchors;
use exact_sum::exact_sum;
use gridded::GridScale;
use reading::Reading;
pub use reading::{MOST_DECIMALS, is_decimal, printed};
use survey::Survey;
use tiered::{TieredScale, UsefulArcs};
use tiers::Tiers;

/// How close to the best a tour must be to count as optimal, where costs are rounded.
pub const PRECISION: f64 = 1e-9;

impl Value for f64 {
    type Total = f64;
    type Scale = FloatScale;
    const ZERO: Self = 0.0;
    const IS_WHOLE: bool = false;

    fn any(source: &dyn Source<Self>) -> AnySource<'_> {
        AnySource::Float(source)
    }

    fn view<'a>(source: &'a AnySource<'a>) -> Option<&'a dyn Source<Self>> {
        Some(source)
    }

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

    fn shifted(self, _: i128) -> Option<Self> {
        Some(self)
    }

    fn approximate(self, _: i128) -> f64 {
        self
    }

    fn printed(self, _: i128) -> Printed {
        let (digits, exponent) = printed(self);
        Printed { digits: digits.into(), exponent }
    }

    fn of_amount(amount: Amount) -> Option<Self> {
        Some(amount.to_f64()).filter(|value| value.is_finite())
    }

    fn to_matrix(
        closed: &Closed<Self>,
        known: Option<&[u32]>,
        threads: Threads,
        interrupt: Interrupt,
    ) -> Result<(Matrix, FloatScale), Fault> {
        let survey = Survey::new(closed, known, threads, interrupt)?;
        let (grid, reading) = match survey.decimal_grid(interrupt)? {
            Some(grid) => (grid, Reading::Decimal),
            None => {
                let mut arcs = UsefulArcs::new(closed, &survey.minima, known, interrupt);
                match choose_tiers(&mut arcs, &survey, closed.size(), known.is_some())? {
                    Ok(tiers) => {
                        let (matrix, scale) = arcs.store(tiers)?;
                        return Ok((matrix, FloatScale::Tiered(scale)));
                    }
                    Err(reading) => (survey.binary_grid(), reading),
                }
            }
        };
        let (matrix, scale) = GridScale::store(closed, grid, survey.minima, threads, interrupt)?;
        Ok((matrix, FloatScale::Gridded(scale, reading)))
    }
}

/// Tiers for costs that are on no decimal grid, or else how to read them on the binary one.
fn choose_tiers(
    arcs: &mut UsefulArcs,
    survey: &Survey,
    size: usize,
    has_tour: bool,
) -> Result<Result<Tiers, Reading>, Fault> {
    if !survey.are_plainly_computed()?
        && let Some(decimals) = arcs.survey(Reading::Decimal, Anchors::default())?
    {
        let anchors = decimals.anchors();
        if let Some(tiers) = Tiers::fit(decimals, size, 0.0) {
            return Ok(Ok(tiers));
        }
        let parts = arcs.survey(Reading::Decimal, anchors)?.expect("the parts are decimals too");
        // Decimals that do not fit may do so once a tour has ruled the dearest arcs out.
        let may_round = has_tour && parts.are_computed();
        let tiers = Tiers::fit(parts, size, 0.0);
        if tiers.is_some() || !may_round {
            return Ok(tiers.ok_or(Reading::Decimal));
        }
    }
    let Some(finest) = survey.step_that_no_grid_has() else { return Ok(Err(Reading::Binary)) };
    let bands = arcs.survey(Reading::Binary, Anchors::default())?;
    Ok(bands.and_then(|bands| Tiers::fit(bands, size, finest)).ok_or(Reading::Binary))
}

/// Returns whether all the other values are finite.
#[multiversion(targets("x86_64+avx2"))]
fn flag_infinities(values: &[f64], missing: &mut [bool]) -> bool {
    // Most rows have none, and to look is quicker than to flag.
    if values.iter().fold(0, |found, value| found | u64::from(!value.is_finite())) == 0 {
        return true;
    }
    let mut all_valid = true;
    for (&value, missing) in values.iter().zip(missing) {
        *missing |= value == f64::INFINITY;
        all_valid &= *missing | (value > f64::NEG_INFINITY);
    }
    all_valid
}

/// The way back from a matrix's units to the caller's floats.
#[derive(PartialEq)]
pub enum FloatScale {
    Gridded(GridScale, Reading),
    Tiered(TieredScale),
}

impl FloatScale {
    fn reading(&self) -> Reading {
        match self {
            Self::Gridded(_, reading) => *reading,
            Self::Tiered(scale) => scale.reading(),
        }
    }
}

impl Scale<f64> for FloatScale {
    fn bound(&self, units: i128) -> f64 {
        match self {
            Self::Gridded(scale, _) => scale.bound(units),
            Self::Tiered(scale) => scale.bound(units),
        }
    }

    fn offset(&self) -> f64 {
        match self {
            Self::Gridded(scale, _) => scale.offset(),
            Self::Tiered(scale) => scale.offset(),
        }
    }

    fn precision(&self) -> Option<f64> {
        (self.reading() == Reading::Binary).then_some(PRECISION)
    }

    /// Tiers are searched to the last unit, as the lowest may be less than a billionth of the
    /// total.
    fn slack(&self) -> f64 {
        if matches!(self, Self::Gridded(_, Reading::Binary)) { PRECISION / 2.0 } else { 0.0 }
    }

    fn is_exact(&self, closed: &Closed<f64>, next: &[u32], _: i128) -> bool {
        match self {
            Self::Gridded(scale, _) => scale.is_exact(closed, next),
            Self::Tiered(scale) => scale.is_exact(closed, next),
        }
    }

    fn is_gain(&self, changes: impl Iterator<Item = (f64, f64)>) -> bool {
        let terms: Vec<f64> = changes.flat_map(|(old, new)| [old, -new]).collect();
        self.reading().sign_of_sum(&terms).is_gt()
    }
}
