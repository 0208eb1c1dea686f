//! Several vehicles.

mod case;
mod enumeration;
mod known_answers;
mod larger;
mod mixes;
mod solver;
mod tunings;
