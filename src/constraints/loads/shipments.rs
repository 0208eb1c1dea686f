//! `shipments`, their amounts aside: both ends are served, the origin first, or neither is.

use serde::{Deserialize, Serialize};

use crate::constraints::constraint::{Constraint, Form, Role, Separator};
use crate::constraints::presolve::{Domain, Structure};
use crate::constraints::rule::{Rule, Setting, check_in_range, refuse_at_ends, retain_flagged};
use crate::constraints::tour::{Findings, Tour, Verdict, Violation};
use crate::cuts::{Cut, LEAST_IMBALANCE, Point};
use crate::error::{Fault, Halt, Message, counted, message};
use crate::model::{Interrupt, Route};

/// Each from an origin to a destination.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Shipments(pub Vec<(usize, usize)>);

impl Shipments {
    fn ends(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flat_map(|&(a, b)| [a, b])
    }

    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().map(|&(a, b)| (a as u32, b as u32))
    }
}

impl Rule for Shipments {
    type Posed = Self;

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn summary(&self) -> String {
        counted(self.0.len(), "shipment")
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        check_in_range(self.ends(), stops)
    }

    fn check_ends(&self, route: Route) -> Result<(), Fault> {
        refuse_at_ends(route, self.ends(), "a shipment")
    }

    fn state(&self, structure: &mut Structure) {
        structure.ordered_pairs.extend(self.pairs());
        structure.companions.extend(self.pairs());
    }

    fn pose(&self, _: &Setting, _: Interrupt) -> Result<Option<Self>, Fault> {
        Ok((!self.is_empty()).then(|| self.clone()))
    }

    fn clauses(&self) -> usize {
        self.0.len()
    }

    fn describe(&self, clause: usize) -> Message {
        message!("the shipment from {node} to {node}"; self.0[clause].0, self.0[clause].1)
            .about(&["shipments"])
    }

    fn retain(&mut self, flags: &[bool]) {
        retain_flagged(&mut self.0, flags);
    }
}

impl Constraint for Shipments {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        for (a, b) in self.pairs().filter(|&(a, b)| tour.visits(a) != tour.visits(b)) {
            let words =
                || message!("serves only one end of the shipment from {node} to {node}"; a, b);
            findings
                .add(|| Violation::at(if tour.visits(a) { b } else { a }, "shipments", words()))?;
        }
        self.check_part(tour, findings)
    }

    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.pairs().filter(|&(a, b)| tour.has_reversed(a, b)).try_for_each(|(a, b)| {
            let words = || message!("comes to {node} before it has the shipment from {node}"; b, a);
            findings.add(|| Violation::at(b, "shipments", words()))
        })
    }

    fn form(&self) -> Form<'_> {
        Form::Structure
    }

    fn separators(&self) -> Vec<&dyn Separator> {
        vec![self]
    }
}

impl Separator for Shipments {
    fn name(&self) -> &'static str {
        "shipment"
    }

    fn role(&self) -> Role {
        Role::Connectivity
    }

    /// Neither end is left out more than the other.
    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        let visits = point.visits(domain.size());
        let cut = |(more, less): (u32, u32)| {
            (visits[more as usize] - visits[less as usize] > LEAST_IMBALANCE).then_some(())?;
            let kinds = (0..domain.size() as u32)
                .map(|node| u32::from(node == more) + 2 * u32::from(node == less));
            Cut::of_kinds(
                kinds,
                |from, to| if from == to { [0, 1, -1][from as usize] } else { 0 },
                0,
            )
        };
        Ok(self.pairs().flat_map(|(a, b)| [(a, b), (b, a)]).filter_map(cut).collect())
    }
}
