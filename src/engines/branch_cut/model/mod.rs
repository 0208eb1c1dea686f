//! What branch and cut speaks of: sites, arcs, flows and cuts.
//!
//! May use: `error`, `basics`, `params`, `cuts`, `constraints`, `search`, `numerics::assignment`.

mod arcs;
mod edges;
mod site_map;
mod sites;
mod symmetric_form;
mod symmetry;
mod tours;
mod twins;
mod visits;

pub use arcs::{Incidence, LEAST_FLOW, PDHG_TOLERANCE, SiteArc, is_integral, tidy, two_way_share};
pub use edges::direct;
pub use site_map::SiteMap;
pub use sites::Sites;
pub use symmetric_form::SymmetricForm;
pub use tours::{offer_walk, paths_along};

pub use crate::cuts::{Cut, Flow, MOST_SETS, SiteSet, key_of};
