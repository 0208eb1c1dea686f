//! The caller's own tour, or own plan, as one list.

use pyo3::prelude::*;

use crate::portfolio::listing::listed;

#[derive(FromPyObject)]
pub enum Order {
    Tour(Vec<usize>),
    Plan(Vec<(usize, Vec<usize>)>),
}

impl Order {
    /// The tour itself, or the plan's listing. An empty list serves as either.
    pub fn listing(self) -> Vec<usize> {
        match self {
            Self::Tour(tour) => tour,
            Self::Plan(routes) => {
                listed(routes.iter().map(|(vehicle, tour)| (*vehicle, &tour[..])))
            }
        }
    }
}
