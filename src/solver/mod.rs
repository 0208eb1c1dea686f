//! Solving again: after a time limit, after a change, and for the next best tour.
//!
//! May use: `error`, `basics`, `model`, `constraints`, `search`, `solver_log`, `portfolio`,
//! `engines::branch_cut`.
//!
//! A `session` holds a problem, and a `quest` for each tour that is asked of it. A quest makes
//! `attempt`s, each from the best that is known. An attempt is `running` on a thread of its own, so
//! that it can be paused anywhere, whichever engines it uses, and a `snapshot` then answers for it.
//! `carry` says what a change leaves of the tour and the bound, and `ranking` poses the quest for
//! the next best tour. `fleet` has what differs for several vehicles.

mod attempt;
mod carry;
mod fleet;
mod floor;
mod posed;
mod public;
mod quest;
mod ranking;
mod running;
mod session;
mod snapshot;
mod steering;

#[cfg(feature = "python")]
pub use posed::Posed;
pub use public::Solver;
#[cfg(feature = "python")]
pub use session::Session;
#[cfg(feature = "python")]
pub use steering::Steering;
