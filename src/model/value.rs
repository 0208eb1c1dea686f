//! What integer and floating-point costs each must provide.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::ops::Neg;

use super::{AnySource, Closed, Source};
use crate::basics::Matrix;
use crate::basics::threads::Threads;
use crate::error::Fault;

/// Asked between rows while a matrix is read. An error abandons the read.
pub type Interrupt<'a> = &'a mut dyn FnMut() -> Result<(), Fault>;

/// A cost widened to 64 bits: `i64` or `f64`.
pub trait Value: Copy + PartialOrd + Send + Sync + 'static {
    type Total: Total;
    type Scale: Scale<Self>;
    const ZERO: Self;
    const IS_WHOLE: bool;

    fn any(source: &dyn Source<Self>) -> AnySource<'_>;

    /// The matrix with values of this type, unless that would lose their fractions.
    fn view<'a>(source: &'a AnySource<'a>) -> Option<&'a dyn Source<Self>>;

    /// Reverses the order of values, so that maximizing becomes minimizing.
    fn flipped(self) -> Self;

    /// Flags the values that mean "no arc". Returns the first that is no valid cost, if any.
    fn screen(values: &[Self], missing: &mut [bool]) -> Option<(usize, f64)>;

    /// The sum of the values, each raised by `shift`.
    fn total(values: impl Iterator<Item = Self>, shift: i128) -> Self::Total;

    /// The caller's entry, if this type holds it.
    fn shifted(self, shift: i128) -> Option<Self>;

    /// The float that is nearest to the caller's entry.
    fn approximate(self, shift: i128) -> f64;

    /// The caller's entry, which must be finite.
    fn printed(self, shift: i128) -> Printed;

    /// `None` unless it is a finite value of this type.
    fn of_amount(amount: Amount) -> Option<Self>;

    /// Builds the engines' matrix, precise enough to beat or prove the `known` tour.
    fn to_matrix(
        closed: &Closed<Self>,
        known: Option<&[u32]>,
        threads: Threads,
        interrupt: Interrupt,
    ) -> Result<(Matrix, Self::Scale), Fault>;
}

/// The cost of a tour: `i128` or `f64`.
pub trait Total: Copy + Debug + PartialOrd + Neg<Output = Self> + Send + 'static {
    const ZERO: Self;

    fn to_f64(self) -> f64;

    fn amount(self) -> Amount;

    /// The amount should be of this kind.
    fn of_amount(amount: Amount) -> Self;

    /// How far `self` lies above `bound`.
    fn excess_over(self, bound: Self) -> f64;
}

impl Total for i128 {
    const ZERO: Self = 0;

    fn to_f64(self) -> f64 {
        self as f64
    }

    fn amount(self) -> Amount {
        Amount::Whole(self)
    }

    fn of_amount(amount: Amount) -> Self {
        match amount {
            Amount::Whole(whole) => whole,
            Amount::Float(float) => float as Self,
        }
    }

    fn excess_over(self, bound: Self) -> f64 {
        (self - bound) as f64
    }
}

impl Total for f64 {
    const ZERO: Self = 0.0;

    fn to_f64(self) -> f64 {
        self
    }

    fn amount(self) -> Amount {
        Amount::Float(self)
    }

    fn of_amount(amount: Amount) -> Self {
        amount.to_f64()
    }

    fn excess_over(self, bound: Self) -> f64 {
        if self.is_finite() { self - bound } else { Self::INFINITY }
    }
}

/// An entry as it is printed: `digits * 10^exponent`. A float is the shortest that rounds to it.
#[derive(Clone, Copy, Debug)]
pub struct Printed {
    pub digits: i128,
    pub exponent: i32,
}

impl Neg for Printed {
    type Output = Self;

    fn neg(self) -> Self {
        Self { digits: -self.digits, ..self }
    }
}

/// A cost that is given before the type of the matrix is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amount {
    Whole(i128),
    Float(f64),
}

impl Amount {
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Float(float) => float,
        }
    }

    /// To twelve digits, which hides the noise of adding floats.
    pub fn brief(self) -> String {
        match self {
            Self::Float(float) => {
                Self::Float(format!("{float:.11e}").parse().unwrap_or(float)).to_string()
            }
            whole => whole.to_string(),
        }
    }

    pub fn compare(self, other: Self) -> Ordering {
        let whole = i128::of_amount;
        self.to_f64().total_cmp(&other.to_f64()).then(whole(self).cmp(&whole(other)))
    }
}

impl Neg for Amount {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Whole(whole) => Self::Whole(-whole),
            Self::Float(float) => Self::Float(-float),
        }
    }
}

impl Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole(whole) => write!(formatter, "{whole}"),
            Self::Float(float) => write!(formatter, "{float:?}"),
        }
    }
}

/// How sums in the engines' matrix relate to the cost that is being minimized.
pub trait Scale<V: Value>: PartialEq {
    /// No tour whose entries sum to `units` or more costs less than this.
    fn bound(&self, units: i128) -> V::Total;

    /// About what, in the matrix's units, was taken off every tour.
    fn offset(&self) -> f64;

    /// The gap at which a tour counts as optimal. `None` if no gap will do, as totals that round
    /// alike may differ: the tour must then be the best in the matrix, and stated exactly there.
    fn precision(&self) -> Option<f64>;

    /// The share of a tour's cost that the search may always give away.
    fn slack(&self) -> f64;

    /// Whether the matrix states this tour's cost with no rounding and no cap.
    fn is_exact(&self, closed: &Closed<V>, next: &[u32], units: i128) -> bool;

    /// Whether a tour gets cheaper, however little, if each first cost makes way for the second.
    fn is_gain(&self, changes: impl Iterator<Item = (V, V)>) -> bool;
}
