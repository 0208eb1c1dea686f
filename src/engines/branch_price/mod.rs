//! Branch, cut and price, for fleets with short routes, windows, or vehicles of several kinds.
//!
//! May use: `error`, `basics`, `params`, `cuts`, `constraints`, `fleet`, `search`,
//! `numerics::simplex`.
//!
//! The `master` program chooses among routes, so that each stop is served once. `pricing` finds the
//! routes that would improve it, by labelling. Once the gap is small, it lists all routes that a
//! better plan could have, and that *pool* takes its place. The `tree` adds capacity and subset-row
//! cuts, and branches. The whole follows Pecin, Pessoa, Poggi and Uchoa (2017).
//!
//! The simplex only advises. Each bound is Lagrangian: the duals are rounded to integers, and an
//! exact pass of pricing says how far any route falls short of them.
//!
//! Here a stop is known by its place among the fleet's, and the number after them all is the
//! *depot*: any vehicle's start where an arc leaves it, and its end where an arc enters it.

mod master;
mod pricing;
mod tree;

#[cfg(feature = "python")]
pub use tree::serve;
pub use tree::{BranchPrice, Progress};
