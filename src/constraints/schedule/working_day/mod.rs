//! A working day: several windows, lateness, breaks, a limit on the duration, and a price on time.
//!
//! These do not compose as separate resources, as all of them bear on when to leave. What a path can
//! do is a few `Piece`s: ranges of departures over which its time and its price are linear (compare
//! Savelsbergh, 1992; Tilk and Irnich, 2017). The `timekeeper` extends them along an arc, and the
//! check, the labels and the annealing all go through it.
//!
//! The matrix holds the price of travel and service. The *price* here is all the rest: that of
//! waiting, of breaks and of lateness.

mod constraint;
mod in_fleet;
mod piece;
mod plan;
mod resource;
mod segment;
mod terms;
mod ticks;
mod timekeeper;
mod timeline;
mod violations;
mod whole;

pub use plan::Plan;
pub use terms::Rates;
pub use timeline::Timeline;
pub use whole::WorkingDay;
