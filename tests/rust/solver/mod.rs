//! `Solver`, beside fresh solves and enumeration.

mod changes;
mod ranking;
mod resuming;
