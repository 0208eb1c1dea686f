//! The caller's costs to one integer matrix, and the answer back.
//!
//! Costs pass through three layers, a row at a time:
//!
//! 1. [`Closed`] poses the problem as the cheapest closed tour.
//! 2. `floats` puts floating-point costs on a decimal or binary grid.
//! 3. `integers` reduces the rows and stores them in the narrowest type that holds them.
//!
//! Every step rounds down and caps from above, so the [`Matrix`] never overstates a tour, and a
//! bound on it is a bound on the caller's problem. A tour is called optimal only after its true
//! cost has been compared with that bound. Where the two differ, because the tour needs a capped
//! arc or the grid was too coarse, the matrix is built again with that tour in hand.

mod closed;
mod costs;
mod exact_sum;
mod floats;
mod integers;
mod memory;
mod obstacles;
mod reduction;
mod stand_ins;
mod table;
pub mod threads;
pub mod tour;
mod value;
mod weight;

pub use closed::{Closed, Route};
#[cfg(feature = "python")]
pub use costs::widen_into;
pub use costs::{Costs, Element, Row, Source};
pub use memory::reserve;
pub use obstacles::find_obstacle;
pub(crate) use table::with_table;
pub use table::{Matrix, Table, lower_minima};
pub use value::{Interrupt, Scale, Total, Value};
pub use weight::{Entry, Lesser, Portable, Weight};

/// The largest number of nodes that the solver accepts.
pub const MAX_NODES: usize = 25_000;

/// Stands where a node, row or column is expected and there is none.
pub const NONE: u32 = u32::MAX;
