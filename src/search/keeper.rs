//! Whoever may pause a search, and must then answer for it.

use super::Counts;

pub trait Keeper {
    /// Hears of each better tour, as the caller's stops.
    fn note_tour(&self, tour: Vec<usize>);

    /// Whether the observer is to be called now, though it is not due.
    fn wants_report(&self, counts: Counts) -> bool;
}
