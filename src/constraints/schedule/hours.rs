//! The vehicle's `shift`, `max_duration` and `breaks`. They are posed with the rules about time.

use std::convert::Infallible;

use super::given_times::Time;
use super::rule::lifted_opening;
use crate::constraints::rule::{Rule, retain_flagged};
use crate::error::{Message, Part, message};
use crate::model::{Amount, Objective};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hours {
    /// It leaves no sooner, and its route ends no later.
    pub shift: Option<(Time, Time)>,
    pub max_duration: Option<Time>,
    /// The earliest and the latest beginning of each, and its duration.
    pub breaks: Vec<[Time; 3]>,
}

enum Clause {
    Shift(Time, Time),
    MaxDuration(Time),
    Break(usize),
}

/// Sums of computed times may pass a time that they should just meet by this share of it.
const DOUBT: f64 = 1e-12;

impl Hours {
    fn clause(&self, number: usize) -> Clause {
        let shift = self.shift.map(|(earliest, latest)| Clause::Shift(earliest, latest));
        let limits = shift.into_iter().chain(self.max_duration.map(Clause::MaxDuration));
        limits.chain((0..).map(Clause::Break)).nth(number).expect("the breaks never end")
    }

    /// The package has checked its own times, whose forms may differ.
    fn check_breaks(&self) -> Result<(), Message> {
        let mut free_from = f64::NEG_INFINITY;
        for (number, times) in (1..).zip(&self.breaks) {
            let &[Time::Float(earliest), Time::Float(latest), Time::Float(duration)] = times else {
                continue;
            };
            let fault = if !(earliest + latest + duration).is_finite() {
                "has a time that is not finite"
            } else if earliest > latest {
                "has a window that ends before it begins"
            } else if duration < 0.0 {
                "has a duration below 0"
            } else if earliest < free_from - DOUBT * free_from.abs() {
                "may begin before the one before it has ended"
            } else {
                free_from = latest + duration;
                continue;
            };
            return Err(format!("cannot be applied: break {number} {fault}").into());
        }
        Ok(())
    }
}

impl Rule for Hours {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        self.clauses() == 0
    }

    fn validate(&self, _: usize) -> Result<(), Message> {
        if let Some((Time::Float(earliest), Time::Float(latest))) = self.shift
            && !(earliest <= latest && earliest < f64::INFINITY && latest > f64::NEG_INFINITY)
        {
            return Err(format!("have a shift from {earliest} to {latest}").into());
        }
        if let Some(Time::Float(most)) = self.max_duration
            && (most.is_nan() || most < 0.0)
        {
            return Err(format!("have a max_duration of {most}; it must be 0 or more").into());
        }
        self.check_breaks()
    }

    fn needs_start(&self) -> Option<&'static str> {
        (!self.is_empty()).then_some("time counts from it")
    }

    fn clauses(&self) -> usize {
        self.shift.iter().len() + self.max_duration.iter().len() + self.breaks.len()
    }

    fn describe(&self, clause: usize) -> Message {
        let (words, keyword): (Message, _) = match self.clause(clause) {
            Clause::Shift(..) => ("the shift".into(), "shift"),
            Clause::MaxDuration(_) => ("max_duration".into(), "max_duration"),
            Clause::Break(_) if self.breaks.len() == 1 => ("the break".into(), "breaks"),
            Clause::Break(number) => (format!("break {}", number + 1).into(), "breaks"),
        };
        words.about(&[keyword])
    }

    fn retain(&mut self, flags: &[bool]) {
        let (limits, breaks) = flags.split_at(flags.len() - self.breaks.len());
        if let Some((earliest, latest)) = self.shift.as_mut().filter(|_| !limits[0]) {
            (*earliest, *latest) = (lifted_opening(*earliest), Time::Float(f64::INFINITY));
        }
        self.max_duration.take_if(|_| limits.last() == Some(&false));
        retain_flagged(&mut self.breaks, breaks);
    }

    fn measure(&self, clause: usize) -> Option<Objective> {
        match self.clause(clause) {
            Clause::Shift(_, latest) if latest.is_open() => None,
            Clause::Shift(..) | Clause::MaxDuration(_) => Some(Objective::Duration),
            Clause::Break(_) => None,
        }
    }

    fn shortfall(&self, clause: usize, least: Amount, factor: u32) -> Option<Message> {
        let length = match self.clause(clause) {
            Clause::Shift(earliest, _) if earliest.is_open() => return None,
            Clause::Shift(earliest, latest) => {
                latest.approximate(factor) - earliest.approximate(factor)
            }
            Clause::MaxDuration(most) => most.approximate(factor),
            Clause::Break(_) => return None,
        };
        let least = least.to_f64() * f64::from(factor);
        (least > length).then(|| {
            message!(
                "the shortest day takes at least {}, and {} is {}";;
                Part::Duration { length: least, above: Some(length) },
                self.describe(clause),
                Part::Duration { length, above: None }
            )
        })
    }
}
