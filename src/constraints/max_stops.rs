//! `max_stops`: a route visits at most so many stops, its start and its end aside.

use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Form};
use super::presolve::Domain;
use super::resources::{Budget, Weights};
use super::rule::{Rule, Setting};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::basics::bits::{contains, set_bits, set_of};
use crate::error::{Fault, Message, counted};
use crate::model::Interrupt;

#[derive(Clone, Debug, Default)]
pub struct MaxStops(pub Option<usize>);

#[derive(Serialize, Deserialize)]
pub struct StopLimit {
    most: usize,
    counted: Vec<u64>,
    budget: Budget,
}

impl Rule for MaxStops {
    type Posed = StopLimit;

    fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn needs_start(&self) -> Option<&'static str> {
        self.0.map(|_| "max_stops counts all other stops")
    }

    fn pose(&self, setting: &Setting, interrupt: Interrupt) -> Result<Option<StopLimit>, Fault> {
        let Some(most) = self.0 else { return Ok(None) };
        let structure = setting.structure;
        let counted = set_of(structure.size(), setting.stops_between_ends());
        let of_arc = |from: usize, _| Some(contains(&counted, from as u32).into());
        let weights = Weights {
            of_arc,
            is_by_tail: true,
            most: most.min(structure.size()) as i128,
            is_exact: true,
        };
        let budget = Budget::new(structure, setting.first, weights, interrupt)?;
        Ok(Some(StopLimit { most, counted, budget }))
    }

    fn clauses(&self) -> usize {
        self.0.iter().len()
    }

    fn describe(&self, _: usize) -> Message {
        Message::from(format!("max_stops of {}", self.0.unwrap_or_default())).about(&["max_stops"])
    }

    fn retain(&mut self, flags: &[bool]) {
        self.0.take_if(|_| !flags[0]);
    }
}

impl Constraint for StopLimit {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        let (visits, most) =
            (set_bits(&self.counted).filter(|&at| tour.visits(at)).count(), self.most);
        match visits <= most {
            true => Ok(()),
            false => findings.add(|| {
                let message =
                    format!("visits {}, and max_stops is {most}", counted(visits, "stop"));
                Violation::by((visits - most) as f64, "max_stops", message)
            }),
        }
    }

    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check(tour, findings)
    }

    fn form(&self) -> Form<'_> {
        Form::Budget(&self.budget)
    }

    fn tighten(&mut self, domain: &mut Domain, _: Interrupt) -> Result<bool, Fault> {
        let (presence, most) = (&domain.presence, self.most);
        let certain = set_bits(&self.counted).filter(|&stop| presence.is_certain(stop)).count();
        match certain + presence.choices().len() {
            least if least > most => Err(Fault::Conflict(
                Message::from(format!(
                    "{} must be visited, and max_stops is {most}",
                    counted(least, "stop")
                ))
                .about(&["max_stops"]),
            )),
            _ => Ok(false),
        }
    }
}
