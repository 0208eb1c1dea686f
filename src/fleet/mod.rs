//! A fleet's problem in whole numbers, as all its engines see it.
//!
//! May use: `error`, `basics`, `params`, `model`, `cuts`, `constraints`, `objective`.
//!
//! A plan is a list of [`Trip`]s. The [`Fleet`] says whether it keeps the rules, and what it is
//! worth. A search holds it as a `giant_tour`: one cycle through the stops and a node for each
//! vehicle. That is also what branch and cut works on, with the `tour_cuts` that come of the
//! `demands`.

mod capacity_sets;
mod demands;
mod giant_tour;
mod kind;
mod no_goods;
mod posing;
mod problem;
mod radial;
mod tour_cuts;

pub use capacity_sets::short_sets;
pub use kind::{Kind, NO_ARC};
pub use posing::pose;
pub use problem::{Fleet, Trip};
pub use radial::radial_table;
pub use tour_cuts::TourOfFleet;
