//! The rules about time, in the caller's words.

use std::convert::Infallible;

use super::given::TimeRules;
use super::given_times::Time;
use crate::constraints::rule::Rule;
use crate::error::{Message, counted, message};

impl Rule for TimeRules {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        !self.is_timed()
    }

    fn summary(&self) -> String {
        let counts = [
            (self.windows.len(), "window"),
            (self.late_costs.len(), "late cost"),
            (self.service.len(), "service time"),
        ];
        let given = counts
            .into_iter()
            .filter(|count| count.0 > 0)
            .map(|(count, noun)| counted(count, noun));
        given
            .chain(self.times.as_ref().map(|_| "travel times".into()))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        self.check(stops)
    }

    fn needs_start(&self) -> Option<&'static str> {
        (!self.windows.is_empty()).then_some("order and time count from it")
    }

    fn clauses(&self) -> usize {
        self.windows.len()
    }

    fn describe(&self, clause: usize) -> Message {
        message!("the window of {node}"; self.windows[clause].0).about(&["windows"])
    }

    fn retain(&mut self, flags: &[bool]) {
        for ((_, earliest, latest), _) in self.windows.iter_mut().zip(flags).filter(|rule| !rule.1)
        {
            (*earliest, *latest) = (lifted_opening(*earliest), Time::Float(f64::INFINITY));
        }
    }
}

/// What an opening becomes once its rule is dropped. Without any, a route would leave at 0.
pub fn lifted_opening(earliest: Time) -> Time {
    if earliest.approximate(1) < 0.0 { earliest } else { Time::ZERO }
}
