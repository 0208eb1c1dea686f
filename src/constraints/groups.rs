//! `one_of`: exactly one stop of a group is visited.

use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Form, Role, Separator};
use super::presolve::{Domain, Structure};
use super::rule::{Rule, Setting, check_distinct};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::basics::bits::{contains, set_of};
use crate::cuts::{Cut, LEAST_IMBALANCE, Point};
use crate::error::{Fault, Halt, Message, counted, message};
use crate::model::Interrupt;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Groups {
    pub sets: Vec<Vec<usize>>,
    /// Whether a group may also go without a visit, as under `best_effort`.
    pub may_go_unserved: bool,
}

impl Groups {
    pub fn stops(&self) -> impl Iterator<Item = usize> + Clone {
        self.sets.iter().flatten().copied()
    }

    fn check_visits(&self, tour: &Tour, fewest: usize, findings: &mut Findings) -> Verdict {
        let visits = |group: &[usize]| group.iter().filter(|&&at| tour.visits(at as u32)).count();
        let mut wrong = self.sets.iter().filter(|group| !(fewest..=1).contains(&visits(group)));
        wrong.try_for_each(|group| findings.add(|| wrong_visits(group[0], visits(group))))
    }
}

/// The group with this stop has so many visits.
pub fn wrong_visits(stop: usize, visits: usize) -> Violation {
    let message =
        message!("breaks the rule that exactly one stop is visited of the group with {node}"; stop);
    Violation {
        amount: visits.abs_diff(1) as f64,
        is_a_lack: visits == 0,
        ..Violation::at(stop as u32, "one_of", message)
    }
}

impl Rule for Groups {
    type Posed = Self;

    fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    fn summary(&self) -> String {
        counted(self.sets.len(), "group")
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        check_distinct(self.stops(), stops, "is in two groups, or twice in one")?;
        match self.sets.iter().any(Vec::is_empty) {
            true => Err("have an empty group, of which no stop can be visited".into()),
            false => Ok(()),
        }
    }

    fn needs_start(&self) -> Option<&'static str> {
        None
    }

    fn state(&self, structure: &mut Structure) {
        self.stops().for_each(|stop| structure.may_skip[stop] = true);
        if self.may_go_unserved {
            // Two stops that must each come before the other exclude each other.
            for group in &self.sets {
                let pairs =
                    group.iter().flat_map(|&a| group.iter().map(move |&b| (a as u32, b as u32)));
                structure.ordered_pairs.extend(pairs.filter(|(a, b)| a != b));
            }
            return;
        }
        structure.choices.extend(self.sets.iter().map(|group| narrowed(group)));
    }

    fn pose(&self, _: &Setting, _: Interrupt) -> Result<Option<Self>, Fault> {
        Ok((!self.is_empty()).then(|| self.clone()))
    }
}

impl Constraint for Groups {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check_visits(tour, usize::from(!self.may_go_unserved), findings)
    }

    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check_visits(tour, 0, findings)
    }

    fn form(&self) -> Form<'_> {
        Form::Structure
    }

    fn separators(&self) -> Vec<&dyn Separator> {
        vec![self]
    }
}

impl Separator for Groups {
    fn name(&self) -> &'static str {
        "group"
    }

    fn role(&self) -> Role {
        Role::Connectivity
    }

    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        let (size, visits) = (domain.size(), point.visits(domain.size()));
        let cut = |group: &Vec<u32>| {
            let surplus = group.iter().map(|&stop| visits[stop as usize]).sum::<f64>() - 1.0;
            let imbalance = if self.may_go_unserved { surplus } else { surplus.abs() };
            (imbalance > LEAST_IMBALANCE).then(|| group_cut(size, group, surplus > 0.0))?
        };
        if self.may_go_unserved {
            return Ok(self.sets.iter().filter_map(|group| cut(&narrowed(group))).collect());
        }
        Ok(domain.presence.choices().iter().filter_map(cut).collect())
    }
}

fn narrowed(group: &[usize]) -> Vec<u32> {
    group.iter().map(|&stop| stop as u32).collect()
}

/// All but one of the group take their loops: at least that many, or at most.
fn group_cut(size: usize, group: &[u32], is_at_least: bool) -> Option<Cut> {
    let (members, sign) = (set_of(size, group.iter().copied()), if is_at_least { 1 } else { -1 });
    let kinds = (0..size as u32).map(|site| u32::from(contains(&members, site)));
    Cut::of_kinds(kinds, |from, to| sign * (from & to) as i32, sign * (group.len() as i32 - 1))
}
