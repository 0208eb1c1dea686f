//! `then`: if a stop is visited, another comes right after it.

use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Form};
use super::presolve::Structure;
use super::rule::{Rule, Setting, check_in_range, misfit, retain_flagged};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::error::{Fault, Message, counted, message};
use crate::model::Interrupt;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Succession(pub Vec<(usize, usize)>);

impl Rule for Succession {
    type Posed = Self;

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn summary(&self) -> String {
        format!("{} in a row", counted(self.0.len(), "pair"))
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        check_in_range(self.0.iter().flat_map(|&(a, b)| [a, b]), stops)?;
        let looped = self.0.iter().find(|(a, b)| a == b);
        looped.map_or(Ok(()), |&(stop, _)| Err(misfit(stop, "is to follow itself")))
    }

    fn needs_start(&self) -> Option<&'static str> {
        None
    }

    fn state(&self, structure: &mut Structure) {
        structure.forced_arcs.extend(self.0.iter().map(|&(a, b)| (a as u32, b as u32)));
    }

    fn pose(&self, _: &Setting, _: Interrupt) -> Result<Option<Self>, Fault> {
        Ok((!self.is_empty()).then(|| self.clone()))
    }

    fn clauses(&self) -> usize {
        self.0.len()
    }

    fn describe(&self, clause: usize) -> Message {
        message!("{node} then {node}"; self.0[clause].0, self.0[clause].1).about(&["then"])
    }

    fn retain(&mut self, flags: &[bool]) {
        retain_flagged(&mut self.0, flags);
    }
}

impl Succession {
    fn check_pairs(
        &self,
        tour: &Tour,
        counts: impl Fn(u32) -> bool,
        findings: &mut Findings,
    ) -> Verdict {
        let is_apart = |&&(a, b): &&(usize, usize)| {
            tour.visits(a as u32) && tour.next[a] != b as u32 && counts(b as u32)
        };
        self.0.iter().filter(is_apart).try_for_each(|&(a, b)| {
            let words = || message!("breaks the rule that {node} is followed by {node}"; a, b);
            findings.add(|| Violation::at(a as u32, "then", words()))
        })
    }
}

impl Constraint for Succession {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check_pairs(tour, |_| true, findings)
    }

    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check_pairs(tour, |follower| tour.visits(follower), findings)
    }

    fn form(&self) -> Form<'_> {
        Form::Structure
    }
}
