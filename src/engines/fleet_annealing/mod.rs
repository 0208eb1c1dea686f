//! Good plans for a fleet: ruin and recreate under simulated annealing.
//!
//! May use: `basics`, `params`, `constraints`, `fleet`, `search`, `engines::local_search`.
//!
//! Each step takes strings of stops out of routes that lie near each other, and puts each stop back
//! where it adds least (Christiaens and Vanden Berghe, 2020). A route may break its duty, at a price
//! that rises while most plans do. All of this is in floats, and only advises: the `Search` checks
//! and values each plan that it is offered.

mod annealer;
mod draft;
mod guide;
mod insertion;
mod packing;
mod parties;
mod record;
mod recreate;
mod ruin;

pub use annealer::Annealer;
pub use guide::Guide;
