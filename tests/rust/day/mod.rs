//! A working day of one vehicle, against an enumeration that shares nothing with the crate.

mod bottleneck;
pub mod case;
mod enumeration;
mod known_answers;
mod larger;
mod mixes;
