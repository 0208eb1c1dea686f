//! A fast exact solver for the asymmetric travelling salesman problem.
//!
//! Give it a matrix of costs, and it returns a tour that is proved the best, or, under a time
//! limit, a good tour and a bound on the best.
//!
//! ```
//! # fn main() -> Result<(), atsp::Error> {
//! use atsp::{Costs, Options, Status};
//!
//! let minutes: [u32; 25] = [
//!      0, 11,  2,  3,  8,
//!      6,  0,  7, 19, 25,
//!     15,  4,  0,  9, 12,
//!     15,  9, 25,  0, 28,
//!     28, 21,  1,  7,  0,
//! ];
//! let best = atsp::solve(&Costs::new(&minutes, 5)?, &Options::new())?;
//! assert_eq!(best.tour, [0, 4, 2, 3, 1]);
//! assert_eq!((best.cost, best.status), (33, Status::Optimal));
//! # Ok(()) }
//! ```
//!
//! [`Rules`] constrain the tour, [`solve_fleet`] plans for several vehicles, a [`Solver`] solves again after a change, and [`certify`] writes a
//! proof that others can check. A [`Network`] gives the costs along a graph's cheapest ways, and an
//! [`Assignment`] pairs rows with columns.

#![cfg_attr(not(feature = "internals"), warn(missing_docs))]

mod assignment;
mod basics;
mod certificate;
mod constraints;
mod cuts;
mod engines;
mod error;
mod evaluation;
mod fleet;
mod model;
mod numerics;
mod objective;
mod params;
mod portfolio;
#[cfg(feature = "python")]
mod python;
mod search;
mod solver;
mod solver_log;
pub mod tsplib;
mod ways;

pub use assignment::{Assignment, Pairing};
pub use certificate::{Certificate, certify, certify_with};
pub use constraints::{Break, Rules, Vehicle, Visit};
pub use error::{Error, MAX_NODES, Obstacle};
pub use evaluation::{Evaluation, PlanEvaluation, Violation};
pub use model::{Costs, Element, Objective};
pub use objective::{Parts, Route};
pub use portfolio::{
    Method, Options, Plan, evaluate, evaluate_plan, solve, solve_fleet, solve_fleet_with,
    solve_with, why_skipped, why_unserved,
};
pub use search::{Progress, Solution, Stats, Status};
pub use solver::Solver;
pub use ways::{Network, Ways};

/// Runs the code on the manual's page for Rust.
#[cfg(doctest)]
#[doc = include_str!("../docs/how-to/rust.md")]
struct Manual;

/// For this repository's benchmarks and tests alone. Anything here may change or go.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub mod simplex {
        pub use crate::numerics::simplex::{Simplex, State, Status, kernels};
    }
    pub use crate::basics::{Entry, NONE, Table, Weight};
    pub use crate::engines::branch_bound::{Relaxation, Restricted, Tree, search_as_published};
    pub use crate::numerics::assignment::{
        DenseRows, DenseSearch, Matching, PricedAssignment, kernels,
    };
    pub use crate::params::Params;
    pub use crate::search::{
        Counts, Halt, Monitor, Search, Stop, Tolerance, UNREACHABLE, Unmonitored,
    };
}
