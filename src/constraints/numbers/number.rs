//! A number as the caller states it.

use crate::model::Amount;

/// Every whole number below this is a float.
pub const EXACT_IN_FLOAT: f64 = (1u64 << 53) as f64;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Number {
    /// An open end of a window is infinite.
    Float(f64),
    /// `digits * 10^-places`.
    Exact { digits: i128, places: i32 },
}

impl Number {
    pub const ZERO: Self = Self::Float(0.0);

    pub fn floats(floats: impl IntoIterator<Item = f64>) -> Vec<Self> {
        floats.into_iter().map(Self::Float).collect()
    }

    /// In the exact numbers' unit, of which `factor` make one of the floats'.
    pub fn approximate(self, factor: u32) -> f64 {
        match self {
            Self::Float(float) => float * f64::from(factor),
            Self::Exact { digits, places } => nearest_float(digits, places),
        }
    }

    /// In the floats' unit, and whole if it is so exactly.
    pub fn amount(self, factor: u32) -> Amount {
        let divisor =
            |places: i32| 10i128.checked_pow(places.try_into().ok()?)?.checked_mul(factor.into());
        match self {
            Self::Exact { digits, places } => match divisor(places) {
                Some(divisor) if digits % divisor == 0 => Amount::Whole(digits / divisor),
                _ => Amount::Float(nearest_float(digits, places) / f64::from(factor)),
            },
            Self::Float(float) => Amount::Float(float),
        }
    }

    pub fn is_open(self) -> bool {
        matches!(self, Self::Float(float) if float.is_infinite())
    }
}

/// The float that is nearest to `digits * 10^-places`.
pub fn nearest_float(digits: i128, places: i32) -> f64 {
    // Up to here a power of ten is a float, so that only the quotient is rounded.
    if (digits as f64).abs() < EXACT_IN_FLOAT && (0..=22).contains(&places) {
        return digits as f64 / 10f64.powi(places);
    }
    format!("{digits}e{}", -places).parse().expect("that is a number")
}
