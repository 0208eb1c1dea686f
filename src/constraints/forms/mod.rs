//! All of a problem's constraints as one resource, and whether that is the whole of them.

mod combined;
mod everything;

use super::constraint::Form;
use super::loads::{Cargo, Compartment};
use super::registry::AnyConstraint;
use super::resources::{Budget, Unlimited, WithResources};
use super::schedule::{Clock, Timeline, WorkingDay};
use combined::Combined;
use everything::{Everything, MOST_BUDGETS, MOST_LOADS};

#[derive(Default)]
pub struct Forms<'a> {
    clock: Option<&'a Clock>,
    day: Option<&'a WorkingDay>,
    loads: &'a [Compartment],
    budgets: Vec<&'a Budget>,
    /// The budgets, and those that only the linear program needs.
    pub rows: Vec<&'a Budget>,
    /// Whether a tour may lie within the domain and the resources, and yet fail a check.
    pub is_relaxed: bool,
}

impl<'a> Forms<'a> {
    pub fn of(constraints: &'a [AnyConstraint]) -> Self {
        let mut all = Self::default();
        for constraint in constraints {
            all.rows.extend(constraint.get().implied_rows());
            all.is_relaxed |= match constraint.get().form() {
                Form::CheckOnly | Form::Edges => true,
                Form::Structure => false,
                Form::Resource { is_exact } => !(all.take_resource(constraint) && is_exact),
                Form::Budget(budget) => {
                    all.budgets.push(budget);
                    all.rows.push(budget);
                    all.budgets.len() > MOST_BUDGETS || !budget.is_exact()
                }
            };
        }
        all
    }

    /// Returns whether all of it has found a place.
    fn take_resource(&mut self, constraint: &'a AnyConstraint) -> bool {
        let has_time = self.clock.is_some() || self.day.is_some();
        match constraint {
            AnyConstraint::Clock(clock) if !has_time => self.clock = Some(clock),
            AnyConstraint::WorkingDay(day) if !has_time => self.day = Some(day),
            AnyConstraint::LoadLimit(limit) if self.loads.is_empty() => {
                self.loads = limit.compartments();
                return self.loads.len() <= MOST_LOADS;
            }
            _ => return false,
        }
        true
    }

    pub fn timeline(&self) -> Option<Timeline<'a>> {
        let stands_alone = !self.is_relaxed && self.loads.is_empty() && self.budgets.is_empty();
        self.day.map(|day| Timeline::new(day, stands_alone))
    }

    pub fn has_resources(&self) -> bool {
        self.clock.is_some() || self.day.is_some() || self.loads.len() + self.budgets.len() > 0
    }

    /// Each arm compiles the engines once more, so only the common cases have their own.
    pub fn dispatch<W: WithResources<'a>>(&self, engine: W) -> W::Output {
        match (self.clock, self.day, self.loads, &self.budgets[..]) {
            (None, None, [], []) => engine.run(Unlimited),
            (Some(clock), None, [], []) => engine.run(clock),
            (clock, None, [], budgets @ ([_] | [_, _])) => {
                engine.run(Combined::<2>::new(clock, budgets))
            }
            (None, Some(day), [], []) => engine.run(day),
            (None, None, loads @ [_], []) => engine.run(Cargo::<1>::new(loads)),
            (clock, day, loads, budgets) => engine.run(Everything {
                day,
                sums: Combined::new(clock, budgets),
                loads: Cargo::new(loads),
            }),
        }
    }
}
