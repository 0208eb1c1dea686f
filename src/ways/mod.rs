//! The cheapest ways between stops, through a network that has many more nodes.
//!
//! May use: `error`, `basics`, `model`.
//!
//! `lengths` makes the costs fit to be added up, `explorer` searches from one node, `graph` checks
//! the arcs and runs those searches, and `network` is what users of the crate see of that.

mod explorer;
mod graph;
mod lengths;
mod network;

#[cfg(feature = "python")]
pub use explorer::KnownWays;
#[cfg(feature = "python")]
pub use graph::Graph;
pub use network::{Network, Ways};
