//! The algorithms that find tours and bounds, each in a folder or a file of its own.
//!
//! May use: `basics`, `search`.

pub mod branch_bound;
pub mod branch_cut;
pub mod branch_price;
pub mod fleet_annealing;
pub mod held_karp;
pub mod labelling;
pub mod local_search;
