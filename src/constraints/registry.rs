//! The list of the constraints, by which they travel to other processes.

use std::convert::Infallible;

use serde::{Deserialize, Serialize};

use super::constraint::Constraint;
use super::schedule::{Rates, Schedule, WorkingDay};

macro_rules! registry {
    ($($(#[cfg($gate:meta)] #[$meta:meta])? $name:ident($kind:ty),)*) => {
        #[derive(Serialize, Deserialize)]
        #[expect(clippy::large_enum_variant, reason = "a solve has a dozen at most")]
        pub enum AnyConstraint {
            $($(#[cfg($gate)] #[$meta])? $name($kind),)*
        }

        impl AnyConstraint {
            pub fn get(&self) -> &dyn Constraint {
                match self {
                    $($(#[cfg($gate)])? Self::$name(constraint) => constraint,)*
                }
            }

            pub fn get_mut(&mut self) -> &mut dyn Constraint {
                match self {
                    $($(#[cfg($gate)])? Self::$name(constraint) => constraint,)*
                }
            }
        }

        $($(#[cfg($gate)])? impl From<$kind> for AnyConstraint {
            fn from(constraint: $kind) -> Self {
                Self::$name(constraint)
            }
        })*
    };
}

impl From<Infallible> for AnyConstraint {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

impl From<Schedule> for AnyConstraint {
    fn from(schedule: Schedule) -> Self {
        match schedule {
            Schedule::Clock(clock) => clock.into(),
            Schedule::WorkingDay(day) => (*day).into(),
        }
    }
}

pub fn working_day_among(all: &[AnyConstraint]) -> Option<&WorkingDay> {
    all.iter()
        .find_map(|any| if let AnyConstraint::WorkingDay(day) = any { Some(day) } else { None })
}

/// Puts prices on the time of the working day.
pub fn set_rates_among(all: &mut [AnyConstraint], rates: Rates) {
    let is_day = |any: &&mut AnyConstraint| matches!(any, AnyConstraint::WorkingDay(_));
    if let Some(AnyConstraint::WorkingDay(day)) = all.iter_mut().find(is_day) {
        day.set_rates(rates);
    }
}

registry! {
    Ends(super::ends::Ends),
    Precedence(super::precedence::Precedence),
    Succession(super::succession::Succession),
    Adjacency(super::adjacency::Adjacency),
    Groups(super::groups::Groups),
    RequiredStops(super::optional::RequiredStops),
    Clock(super::schedule::Clock),
    WorkingDay(WorkingDay),
    Shipments(super::loads::Shipments),
    LoadLimit(super::loads::LoadLimit),
    Unqualified(super::needs::Unqualified),
    StopQuota(super::min_stops::StopQuota),
    StopLimit(super::max_stops::StopLimit),
    CostLimit(super::max_cost::CostLimit),
    RankedTours(super::ranked::RankedTours),
    #[cfg(test)]
    #[serde(skip)]
    CheckOnly(super::check_only::CheckOnly),
}
