//! What is said of a tour that is given.

use crate::constraints::{self, Break, Timetable, Visit};
use crate::error::{Message, message};
use crate::objective::{Parts, Route};

/// Each route's vehicle, by its place in the caller's list, and its tour.
pub type Tours = Vec<(usize, Vec<usize>)>;

/// What [`evaluate`](crate::evaluate) finds. Its fields are as those of a
/// [`Solution`](crate::Solution).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation<C> {
    /// The stops in order, from the start.
    pub tour: Vec<usize>,
    /// All the others, required or not.
    pub skipped: Vec<usize>,
    /// The objective's value, unless the tour needs an arc that is missing.
    pub cost: Option<C>,
    /// What that is made of.
    pub parts: Option<Parts<C>>,
    /// The best times at which to run it. If it cannot be on time, these miss little.
    pub schedule: Vec<Visit>,
    /// The breaks that are taken between the departure and the end.
    pub breaks: Vec<Break>,
    /// For each stop of `tour`, the load of each kind on leaving it.
    pub loads: Vec<Vec<f64>>,
    /// Empty if the tour keeps every rule.
    pub violations: Vec<Violation>,
    #[cfg_attr(not(feature = "python"), expect(dead_code))]
    pub(crate) timetable: Option<Timetable>,
}

/// What [`evaluate_plan`](crate::evaluate_plan) finds. Its fields are as those of a
/// [`Plan`](crate::Plan).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanEvaluation<C> {
    /// Those that serve a stop and have all their arcs, in the order in which they were given.
    pub routes: Vec<Route<C>>,
    /// The stops that no route has, required or not.
    pub skipped: Vec<usize>,
    /// The objective's value, unless a route needs an arc that is missing.
    pub cost: Option<C>,
    /// What that is made of.
    pub parts: Option<Parts<C>>,
    /// Empty if the plan keeps every rule.
    pub violations: Vec<Violation>,
    /// Of all routes that serve a stop, even those that lack an arc.
    #[cfg_attr(not(feature = "python"), expect(dead_code))]
    pub(crate) tours: Tours,
}

/// A rule that a tour or a plan breaks. It is shown as a sentence.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Violation {
    /// Where it does, unless the rule is about the route as a whole.
    pub stop: Option<usize>,
    /// In a plan, the place of the route that does among those that serve a stop, unless the rule
    /// is about them all.
    pub route: Option<usize>,
    /// Such as `"windows"` or `"capacity"`: a keyword of the Python package. It is `"required"` for
    /// a stop that is left out, and `"costs"` for a missing arc.
    pub rule: &'static str,
    /// By how much, in that rule's unit. It is 1 where there is no such measure.
    pub amount: f64,
    pub(crate) message: Message,
}

impl Violation {
    fn of(subject: &str, route: Option<usize>, breach: constraints::Violation) -> Self {
        let constraints::Violation { rule, stop, amount, message, .. } = breach;
        let stop = stop.map(|stop| stop as usize);
        Self { stop, route, rule, amount, message: message!("{} {}";; subject, message) }
    }

    pub(super) fn of_route(route: usize, breach: constraints::Violation) -> Self {
        Self::of(&format!("route {}", route + 1), Some(route), breach)
    }

    pub(super) fn of_plan(breach: constraints::Violation) -> Self {
        Self::of("the plan", None, breach)
    }
}

impl From<constraints::Violation> for Violation {
    fn from(breach: constraints::Violation) -> Self {
        Self::of("the tour", None, breach)
    }
}
