//! Good tours without proof.

mod greedy;
mod patching;

pub use greedy::nearest_neighbour_tour;
pub use patching::patch_cycles;
