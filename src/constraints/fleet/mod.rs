//! The rules as they bear on a fleet.
//!
//! Nearly all of them speak of one route. So each kind of vehicle has a [`Duty`]: the same
//! constraints as one vehicle would have, with every stop optional. Only the [`Roster`] speaks of
//! the whole plan. The engines follow a duty through its [`Limits`]: as `gauges` and a `state` in
//! pricing, and as a `profile` in the annealing.

mod breaches;
mod duty;
mod gauges;
mod given;
mod links;
mod profile;
mod roster;
mod state;
mod totals;

pub use duty::{Duty, Limits, Measure};
pub use gauges::Gauge;
pub use given::{GivenFleet, GivenKind};
pub use links::Links;
pub use profile::{Excess, Profile, Stretch};
pub use roster::{Item, Roster};
pub use state::RouteState;
