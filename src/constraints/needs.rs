//! `needs` and `skills`: only a vehicle that has all that a stop needs serves it.

use std::convert::Infallible;

use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Form};
use super::presolve::Structure;
use super::rule::{Rule, check_in_range, refuse_at_ends};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::error::{Fault, Message, counted, message};
use crate::model::Route;

/// Each skill is as a message would show it.
#[derive(Clone, Debug, Default)]
pub struct Needs(pub Vec<(usize, String)>);

#[derive(Clone, Debug, Default)]
pub struct Skills(pub Vec<String>);

/// The stops that the vehicle cannot serve, each with a skill that it lacks.
#[derive(Serialize, Deserialize)]
pub struct Unqualified(Vec<(usize, String)>);

impl Needs {
    fn unmet(&self, skills: &Skills) -> impl Iterator<Item = &(usize, String)> {
        self.0.iter().filter(|need| !skills.0.contains(&need.1))
    }

    pub fn beside(&self, skills: &Skills) -> Option<Unqualified> {
        Some(Unqualified(self.unmet(skills).cloned().collect())).filter(|unmet| !unmet.0.is_empty())
    }

    pub fn bar(&self, skills: &Skills, structure: &mut Structure) {
        structure.barred.extend(self.unmet(skills).map(|(stop, skill)| {
            let why = message!("{node} needs the skill {}, which the vehicle lacks"; *stop; skill.as_str())
                .about(&["needs"]);
            (*stop as u32, why)
        }));
    }
}

impl Rule for Needs {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn summary(&self) -> String {
        counted(self.0.len(), "need")
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        check_in_range(self.0.iter().map(|need| need.0), stops)
    }

    fn check_ends(&self, route: Route) -> Result<(), Fault> {
        refuse_at_ends(route, self.0.iter().map(|need| need.0), "a need")
    }
}

impl Rule for Skills {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn summary(&self) -> String {
        counted(self.0.len(), "skill")
    }

    fn needs_start(&self) -> Option<&'static str> {
        None
    }
}

impl Constraint for Unqualified {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.0.iter().filter(|need| tour.visits(need.0 as u32)).try_for_each(|(stop, skill)| {
            let words =
                || message!("serves {node}, which needs the skill {}"; *stop; skill.as_str());
            findings.add(|| Violation::at(*stop as u32, "needs", words()))
        })
    }

    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check(tour, findings)
    }

    fn form(&self) -> Form<'_> {
        Form::Structure
    }
}
