//! One call from start to end: which engine runs when, and when a tour counts as proved.
//!
//! May use: `error`, `basics`, `params`, `model`, `constraints`, `objective`, `evaluation`, `fleet`,
//! `search`, `solver_log`, `numerics::assignment`, `engines`.

mod constrained;
mod constrained_engines;
mod engines;
mod evaluate;
mod fleet;
mod linked_form;
pub mod listing;
mod options;
mod plan;
mod proof;
mod report;
mod solve;
#[cfg(test)]
mod tests;
mod tour;
#[cfg(feature = "python")]
mod worker;

pub use evaluate::{evaluate, why_skipped};
#[cfg(feature = "python")]
pub use evaluate::{evaluate_source, why_skipped_in};
pub use fleet::given_fleet;
pub use options::{Method, Options};
pub use plan::{Plan, evaluate_plan, solve_fleet, solve_fleet_with, why_unserved};
#[cfg(feature = "python")]
pub use plan::{evaluate_plan_in, why_unserved_in};
pub use report::verdict;
pub use solve::{sink_for, solve, solve_kept, solve_source, solve_with};
#[cfg(feature = "python")]
pub use worker::serve;
