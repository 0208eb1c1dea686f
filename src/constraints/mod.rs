//! Rules on a route. Each has a file or a folder here, and no engine knows any of them by name.
//!
//! May use: `error`, `basics`, `params`, `model`, `cuts`.
//!
//! A tour under rules is still a successor for each node: one cycle, and a loop at each stop that
//! is left out, which costs its penalty. A path is closed through one extra node. The cycle is read
//! from its *root*, a node that every tour visits, and only then do order and time have a meaning.
//!
//! A [`Rule`](rule::Rule) is what the caller states. Posed on a matrix it becomes a
//! [`Constraint`](constraint::Constraint), which checks tours and may do more. The engines see
//! only what all of them share: the [`Domain`] that presolve leaves, [`Resources`] for labelling
//! and local search, and rows and cuts for the linear program.

mod adjacency;
mod best_effort;
#[cfg(test)]
mod check_only;
mod constraint;
mod costs;
mod detours;
mod ends;
mod fleet;
mod forms;
mod given;
mod groups;
mod inspection;
mod jobs;
mod loads;
mod max_cost;
mod max_stops;
mod min_stops;
mod needs;
mod numbers;
mod optional;
mod posting;
mod precedence;
mod presolve;
mod prices;
mod propagation;
mod ranked;
mod registry;
mod resources;
mod rule;
mod rule_set;
mod rules;
mod schedule;
mod set;
mod succession;
mod tour;
mod travel_tie_break;
mod vehicle;

pub use best_effort::Leniency;
pub use constraint::{Role, Separator};
pub use costs::ConstrainedCosts;
pub use fleet::{
    Duty, Excess, Gauge, GivenFleet, GivenKind, Item, Limits, Links, Measure, Profile, Roster,
    RouteState, Stretch,
};
pub use given::Given;
pub use inspection::Inspection;
pub use jobs::JobCosts;
pub use numbers::{Number, Survey};
pub use presolve::{Domain, Presence};
pub use ranked::RankedTours;
pub use resources::{Budget, Resources, Rest, Strain, WithResources};
pub use rules::Rules;
pub use schedule::{Break, Durations, Rates, Shift, Timeline, Timetable, Visit, WorkingDay};
#[cfg(feature = "python")]
pub use schedule::{Time, Times, Units};
pub use set::Constraints;
pub use tour::Violation;
pub use vehicle::Vehicle;
