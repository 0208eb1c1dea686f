//! Valid inequalities and fractional points: the words that constraints and branch and cut share.
//!
//! May use: `error`, `basics`, `params`.

mod crossing;
mod cut;
mod max_flow;
mod point;
mod site_set;

pub use crossing::Crossing;
pub use cut::{Cut, MOST_SETS};
pub use max_flow::Network;
pub use point::{Flow, Host, LEAST_IMBALANCE, LEAST_VIOLATION, Point, visits};
pub use site_set::{SiteSet, key_of};
