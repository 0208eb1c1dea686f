//! The crate as its users see it, in folders that mirror `src/`. It is one program, as each further
//! one would be compiled and linked on its own.

mod assignment;
mod certificate;
mod common;
mod day;
mod examples;
mod fleet;
mod model;
mod portfolio;
mod released;
mod rules;
mod solver;
mod tsplib;
mod ways;
