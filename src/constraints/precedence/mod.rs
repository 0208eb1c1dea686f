//! `before`: if both stops are visited, one comes first.
//!
//! Its cuts are about the whole of the domain's order, which other constraints add to.

mod cluster_cuts;
mod cycle_cuts;
mod path_cuts;

use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Form, Separator};
use super::presolve::Structure;
use super::rule::{Rule, Setting, check_in_range, retain_flagged};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::error::{Fault, Message, counted, message};
use crate::model::Interrupt;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Precedence(pub Vec<(usize, usize)>);

impl Rule for Precedence {
    type Posed = Self;

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn summary(&self) -> String {
        format!("{} in order", counted(self.0.len(), "pair"))
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        check_in_range(self.0.iter().flat_map(|&(a, b)| [a, b]), stops)
    }

    fn needs_start(&self) -> Option<&'static str> {
        (!self.is_empty()).then_some("order and time count from it")
    }

    fn state(&self, structure: &mut Structure) {
        structure.ordered_pairs.extend(self.0.iter().map(|&(a, b)| (a as u32, b as u32)));
    }

    fn pose(&self, _: &Setting, _: Interrupt) -> Result<Option<Self>, Fault> {
        Ok(Some(self.clone()))
    }

    fn clauses(&self) -> usize {
        self.0.len()
    }

    fn describe(&self, clause: usize) -> Message {
        message!("{node} before {node}"; self.0[clause].0, self.0[clause].1).about(&["before"])
    }

    fn retain(&mut self, flags: &[bool]) {
        retain_flagged(&mut self.0, flags);
    }
}

impl Constraint for Precedence {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.0.iter().filter(|&&(a, b)| tour.has_reversed(a as u32, b as u32)).try_for_each(
            |&(a, b)| {
                let words = || message!("breaks the rule that {node} comes before {node}"; a, b);
                findings.add(|| Violation::at(a as u32, "before", words()))
            },
        )
    }

    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check(tour, findings)
    }

    fn form(&self) -> Form<'_> {
        Form::Structure
    }

    fn separators(&self) -> Vec<&dyn Separator> {
        vec![&path_cuts::PathCuts, &cluster_cuts::ClusterCuts, &cycle_cuts::CycleCuts]
    }
}
