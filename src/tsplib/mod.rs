// May use: `error`, `basics`.

//! Reads TSPLIB files (Reinelt, 1991): every matrix layout, and coordinates under every metric.
//!
//! ```
//! # fn main() -> Result<(), atsp::Error> {
//! use atsp::{Costs, Options, tsplib};
//!
//! let text = "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\n\
//!             EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 9\n9 0 1\n1 9 0\n";
//! let instance = tsplib::parse(text)?;
//! let tsplib::Weights::Integer(weights) = &instance.weights else { unreachable!() };
//! let best = atsp::solve(&Costs::new(weights, instance.size)?, &Options::new())?;
//! assert_eq!(best.cost, 3);
//! # Ok(()) }
//! ```

mod layout;
mod lists;
mod metric;
mod reader;
mod scanner;
mod scores;

pub use reader::parse;
#[cfg(feature = "python")]
pub(crate) use reader::{RuleSections, parse_with_rules};

/// What a TSPLIB file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// The number of nodes. The file's node 1 is node 0 here.
    pub size: usize,
    /// The full matrix, row by row, with zeros on the diagonal.
    pub weights: Weights,
    /// Where to draw each node, as x and y, if the file says.
    pub coords: Option<Vec<[f64; 2]>>,
    /// What was assumed or left out, in words for the user.
    pub notes: Vec<String>,
}

/// A matrix of costs, row by row.
#[derive(Clone, Debug, PartialEq)]
pub enum Weights {
    /// Whole numbers, as the format prescribes.
    Integer(Vec<i64>),
    /// Some weight has a fraction, an exponent or is infinite.
    Real(Vec<f64>),
}
