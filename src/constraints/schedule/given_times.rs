//! Times as the caller states them.

use crate::constraints::numbers::Number;

/// A float is in the unit of the travel times, and an exact time in the clock's.
pub type Time = Number;

/// Travel times that are not the costs, laid out as those are.
#[derive(Debug, PartialEq)]
pub struct Times {
    pub values: Vec<f64>,
    /// What each lacks of the caller's integer. Empty unless one is too long for a float.
    pub remainders: Vec<i16>,
    /// Whether they were `f32`.
    pub is_single: bool,
}

/// How the travel times stand to the clock.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    /// The clock's units in one of theirs, as 60 for minutes beside windows in seconds.
    pub factor: u32,
    /// Whether the windows were clock times or durations. They are then in seconds.
    pub has_clock_times: bool,
}

impl Default for Units {
    fn default() -> Self {
        Self { factor: 1, has_clock_times: false }
    }
}
