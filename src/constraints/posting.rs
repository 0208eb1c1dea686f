//! Where a vehicle begins and ends, how many are like it, and its own matrices.

use std::convert::Infallible;
use std::sync::Arc;

use super::rule::Rule;
use super::schedule::Times;
use crate::model::AnyMatrix;

#[derive(Clone, Debug)]
pub struct Posting {
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub path: Option<bool>,
    /// `None` for as many as help.
    pub count: Option<usize>,
    pub name: Option<String>,
    pub costs: Option<Arc<AnyMatrix>>,
    pub times: Option<Arc<Times>>,
}

impl Default for Posting {
    fn default() -> Self {
        let (start, end, path, name, costs, times) = Default::default();
        Self { start, end, path, count: Some(1), name, costs, times }
    }
}

/// It says whose route it is, and constrains none.
impl Rule for Posting {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        true
    }
}

impl Posting {
    /// The first keyword that it has of those which only a fleet takes.
    pub fn first_for_a_fleet(&self) -> Option<&'static str> {
        match () {
            () if self.count != Some(1) => Some("count"),
            () if self.costs.is_some() => Some("costs"),
            () => self.times.as_ref().map(|_| "times"),
        }
    }

    pub fn has_ends(&self) -> bool {
        self.start.is_some() || self.end.is_some() || self.path.is_some()
    }

    /// Its start and its end, and whether it is a path, given the call's own.
    pub fn ends_beside(&self, (start, end, path): Ends) -> Ends {
        (self.start.or(start), self.end.or(end), self.path.unwrap_or(path))
    }
}

pub type Ends = (Option<usize>, Option<usize>, bool);
