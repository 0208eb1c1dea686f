//! What the caller wants to have least of.

use std::str::FromStr;

use crate::error::Error;

/// What is minimized. Penalties, the prices of lateness and of time, and a fixed cost are added to
/// each but the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the arcs' costs.
    #[default]
    Cost,
    /// The time from leaving to the end of the route. The departure may be late.
    Duration,
    /// When the route ends, counted from the earliest time at which it could leave.
    Finish,
    /// Nothing more.
    Penalties,
    /// The cost of the dearest arc, or 0 on a route that has none. Among the routes that are as
    /// good, the best by `Cost` is found, and `Status::Optimal` proves both.
    Bottleneck,
}

const NAMES: [(&str, Objective); 5] = [
    ("cost", Objective::Cost),
    ("duration", Objective::Duration),
    ("finish", Objective::Finish),
    ("penalties", Objective::Penalties),
    ("bottleneck", Objective::Bottleneck),
];

impl Objective {
    pub(crate) fn name(self) -> &'static str {
        NAMES.iter().find(|named| named.1 == self).map_or("", |named| named.0)
    }

    pub(crate) fn is_time(self) -> bool {
        matches!(self, Self::Duration | Self::Finish)
    }
}

impl FromStr for Objective {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Error::choice_among(&NAMES, "objective", name)
    }
}
