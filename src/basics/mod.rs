//! Number types, the engines' matrix, tours, threads and memory: what all else is written in.
//!
//! May use: `error`.

pub mod bits;
mod filter;
mod memory;
mod shared;
pub mod spare;
mod stopwatch;
mod strands;
mod table;
pub mod threads;
pub mod tour;
mod weight;

pub use filter::keep_if;
#[cfg(feature = "python")]
pub use memory::may_fail;
pub use memory::{copy_of, filled, reserve};
pub use shared::Shared;
pub use stopwatch::Stopwatch;
pub use strands::Strands;
pub(crate) use table::with_table;
pub use table::{Matrix, Table, lower_minima};
pub use weight::{Entry, Lesser, Portable, Weight};

/// Stands where a node, row or column is expected and there is none.
pub const NONE: u32 = u32::MAX;
