//! The caller's costs to one integer matrix, and the answer back.
//!
//! May use: `error`, `basics`.
//!
//! Costs pass through three layers, a row at a time:
//!
//! 1. [`Closed`] poses the problem as the cheapest closed tour, by a [`Closing`] of its [`Route`].
//! 2. `floats` puts floating-point costs on a decimal or binary grid.
//! 3. `integers` reduces the rows and stores them in the narrowest type that holds them.
//!
//! Every step rounds down and caps from above, so the matrix never overstates a tour, and a
//! bound on it is a bound on the caller's problem. A tour is called optimal only after its true
//! cost has been compared with that bound. Where the two differ, because the tour needs a capped
//! arc or the grid was too coarse, the matrix is built again with that tour in hand.

mod any_source;
mod closed;
mod costs;
mod floats;
pub mod gap;
mod integers;
mod objective;
mod obstacles;
mod owned;
mod reduction;
mod residues;
mod route;
mod stand_ins;
mod threshold;
mod value;
mod widened;

pub use any_source::AnySource;
pub use closed::{Closed, distinct_nodes, distinct_stops};
pub use costs::{Costs, Element, Row, Source, check_index, widen_into};
pub use floats::{MOST_DECIMALS, PRECISION, is_decimal, printed};
pub use objective::Objective;
pub use obstacles::find_obstacle;
pub use owned::OwnedCosts;
pub use residues::Residues;
pub use route::{Closing, Route};
pub use stand_ins::StandIns;
pub use threshold::{UpTo, costs_between};
pub use value::{Amount, Interrupt, Printed, Scale, Total, Value};
pub use widened::AnyMatrix;
