//! `min_stops`: a route visits at least so many stops, its start and its end aside.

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
pub struct MinStops {
    pub least: usize,
    /// If only these count.
    pub among: Option<Vec<usize>>,
}

#[derive(Serialize, Deserialize)]
pub struct StopQuota {
    least: usize,
    counted: Vec<u64>,
    budget: Budget,
}

impl Rule for MinStops {
    type Posed = StopQuota;

    fn is_empty(&self) -> bool {
        self.least == 0
    }

    fn needs_start(&self) -> Option<&'static str> {
        (!self.is_empty()).then_some("min_stops counts all other stops")
    }

    fn pose(&self, setting: &Setting, interrupt: Interrupt) -> Result<Option<StopQuota>, Fault> {
        let (least, size) = (self.least, setting.structure.size());
        if least == 0 {
            return Ok(None);
        }
        let counted = match &self.among {
            Some(stops) => set_of(size, stops.iter().map(|&stop| stop as u32)),
            None => set_of(size, setting.stops_between_ends()),
        };
        let of_arc = |from: usize, _| Some(-i128::from(contains(&counted, from as u32)));
        let most = -(least.min(size + 1) as i128);
        let weights = Weights { of_arc, is_by_tail: true, most, is_exact: true };
        let budget = Budget::new(setting.structure, setting.first, weights, interrupt)?;
        Ok(Some(StopQuota { least, counted, budget }))
    }

    fn clauses(&self) -> usize {
        usize::from(!self.is_empty())
    }

    fn describe(&self, _: usize) -> Message {
        match self.among {
            Some(_) => format!("at least {}", counted(self.least, "required stop")).into(),
            None => Message::from(format!("min_stops of {}", self.least)).about(&["min_stops"]),
        }
    }

    fn retain(&mut self, flags: &[bool]) {
        self.least *= usize::from(flags == [true]);
    }
}

impl Constraint for StopQuota {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        let visits = set_bits(&self.counted).filter(|&at| tour.visits(at)).count();
        let Some(lack @ 1..) = self.least.checked_sub(visits) else { return Ok(()) };
        findings.add(|| {
            let (visits, least) = (counted(visits, "stop"), self.least);
            let message = format!("visits {visits}, and min_stops is {least}");
            Violation { is_a_lack: true, ..Violation::by(lack as f64, "min_stops", message) }
        })
    }

    fn form(&self) -> Form<'_> {
        Form::Budget(&self.budget)
    }

    fn tighten(&mut self, domain: &mut Domain, _: Interrupt) -> Result<bool, Fault> {
        let (presence, least) = (&domain.presence, self.least);
        let is_counted =
            |&&stop: &&u32| contains(&self.counted, stop) && !presence.is_excluded(stop);
        let spare = |choice: &Vec<u32>| choice.iter().filter(is_counted).skip(1).count();
        let possible = set_bits(&self.counted).filter(|&stop| !presence.is_excluded(stop)).count();
        match possible.saturating_sub(presence.choices().iter().map(spare).sum()) {
            most if most < least => Err(Fault::Conflict(
                Message::from(format!(
                    "at most {} can be visited, and min_stops is {least}",
                    counted(most, "stop")
                ))
                .about(&["min_stops"]),
            )),
            _ => Ok(false),
        }
    }
}
