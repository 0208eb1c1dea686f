//! The routes of least reduced cost, by labelling from both ends.
//!
//! May use: `basics`, `params`, `cuts`, `constraints`, `fleet`, `search`, `engines::branch_price::master`.
//!
//! A `network` has the arcs that are left to a kind of vehicle, and the one or two gauges that
//! labels follow. Routes are *ng-routes*: they may come back to a stop once they have left its
//! `neighbourhood` (Baldacci, Mingozzi and Roberti, 2011). The `steps` are the arcs with their
//! prices. A `sweep` extends labels by rising levels of the first gauge (compare Sadykov, Uchoa and
//! Pessoa, 2021), and two that have come halfway are `join`ed. Where the gauges are not the whole of
//! a duty, forward labels carry its whole state too, and go all the way.
//!
//! With the gap as a limit, the same sweeps serve to fix arcs, and for `enumeration`, which fills the `pool`.

mod enumeration;
mod join;
mod label;
mod neighbourhood;
mod network;
mod pool;
mod pricer;
mod steps;
mod sweep;

pub use enumeration::Enumeration;
pub use neighbourhood::Neighbourhoods;
pub use network::{Network, Shape};
pub use pool::Pool;
pub use pricer::{Effort, Pricer};
