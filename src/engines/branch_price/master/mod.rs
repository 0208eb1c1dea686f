//! The linear program over routes, and its duals as integers.
//!
//! May use: `basics`, `params`, `cuts`, `constraints`, `fleet`, `search`, `numerics::simplex`.

mod coefficients;
mod column;
mod formulation;
mod loading;
mod prices;
mod program;
mod row;

pub use coefficients::SubsetIndex;
pub use column::{Column, arcs_of};
pub use formulation::Formulation;
pub use prices::{Prices, Scale};
pub use program::Program;
pub use row::{ANY_KIND, Memory, Row, Subject, Subset};
