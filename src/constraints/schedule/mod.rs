//! The schedule: windows, service and travel times, in whole ticks for the engines, and as a
//! timetable.
//!
//! Rounding never loses a tour. `day` makes whole numbers of the times, exactly or else
//! leniently. The `clock` holds those in 64 bits, or if they do not fit, a relaxation of them.
//!
//! The clock is the whole of it while each stop has one hard window and time has no price. Anything
//! more makes a `working_day`, of which the clock is a relaxation.

mod clock;
mod constraint;
mod crowding;
mod day;
mod given;
mod given_times;
mod hours;
mod late_paths;
mod posed;
mod resource;
mod rule;
mod setting;
mod shift;
mod tightening;
mod timetable;
mod travel;
mod working_day;

pub use clock::Clock;
pub use given::TimeRules;
#[cfg(feature = "python")]
pub use given_times::Units;
pub use given_times::{Time, Times};
pub use hours::Hours;
pub use posed::Schedule;
pub use resource::TimeSegment;
pub use setting::DaySetting;
pub use shift::{Durations, Shift};
pub use timetable::{Break, Timetable, Visit, timetable};
pub use working_day::{Rates, Timeline, WorkingDay};
