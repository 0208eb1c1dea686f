//! `adjacent`: if either stop of a pair is visited, the other comes just before or after it.

use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Form, Role, Separator};
use super::presolve::{Domain, Structure};
use super::rule::{Rule, Setting, check_in_range, misfit, retain_flagged};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::cuts::{Cut, LEAST_IMBALANCE, Point};
use crate::error::{Fault, Halt, Message, counted, message};
use crate::model::Interrupt;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Adjacency(pub Vec<(usize, usize)>);

impl Adjacency {
    /// Each pair once, the lower stop first.
    fn edges(&self) -> Vec<(u32, u32)> {
        let ends = |&(a, b): &(usize, usize)| (a.min(b) as u32, a.max(b) as u32);
        let mut edges: Vec<_> = self.0.iter().map(ends).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    fn check_pairs(&self, tour: &Tour, fewest_visits: usize, findings: &mut Findings) -> Verdict {
        let is_apart = |&&(a, b): &&(usize, usize)| {
            let visits = [a, b].into_iter().filter(|&stop| tour.visits(stop as u32)).count();
            visits >= fewest_visits && tour.next[a] != b as u32 && tour.next[b] != a as u32
        };
        self.0.iter().filter(is_apart).try_for_each(|&(a, b)| {
            let words = || message!("breaks the rule that {node} is adjacent to {node}"; a, b);
            findings.add(|| Violation::at(a as u32, "adjacent", words()))
        })
    }
}

impl Rule for Adjacency {
    type Posed = Self;

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn summary(&self) -> String {
        counted(self.0.len(), "adjacent pair")
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        check_in_range(self.0.iter().flat_map(|&(a, b)| [a, b]), stops)?;
        let looped = self.0.iter().find(|(a, b)| a == b);
        looped.map_or(Ok(()), |&(stop, _)| Err(misfit(stop, "is to be adjacent to itself")))
    }

    fn needs_start(&self) -> Option<&'static str> {
        None
    }

    fn state(&self, structure: &mut Structure) {
        for edge in self.edges() {
            structure.companions.push(edge);
            structure.forced_edges.push(edge);
        }
        for (stop, partners) in (0..).zip(structure.partners()) {
            if let [a, b, c, ..] = partners[..] {
                let why = message!(
                    "{node} cannot be adjacent to all of {node}, {node} and {node}"; stop, a, b, c
                )
                .about(&["adjacent"]);
                structure.barred.push((stop, why));
            }
        }
    }

    fn pose(&self, _: &Setting, _: Interrupt) -> Result<Option<Self>, Fault> {
        Ok((!self.is_empty()).then(|| self.clone()))
    }

    fn clauses(&self) -> usize {
        self.0.len()
    }

    fn describe(&self, clause: usize) -> Message {
        message!("{node} adjacent to {node}"; self.0[clause].0, self.0[clause].1)
            .about(&["adjacent"])
    }

    fn retain(&mut self, flags: &[bool]) {
        retain_flagged(&mut self.0, flags);
    }
}

impl Constraint for Adjacency {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check_pairs(tour, 1, findings)
    }

    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        self.check_pairs(tour, 2, findings)
    }

    fn form(&self) -> Form<'_> {
        Form::Edges
    }

    fn separators(&self) -> Vec<&dyn Separator> {
        vec![self]
    }
}

impl Separator for Adjacency {
    fn name(&self) -> &'static str {
        "adjacency"
    }

    fn role(&self) -> Role {
        Role::Connectivity
    }

    /// An edge is used as often as either of its ends is visited.
    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        let (size, edges, mut cuts) = (domain.size(), point.edges(), Vec::new());
        let visits = point.visits(size);
        for (a, b) in self.edges() {
            let place = edges.binary_search_by_key(&(a, b), |edge| edge.0);
            let flow = place.map_or(0.0, |at| edges[at].1);
            let (stop, other) =
                if visits[a as usize] > visits[b as usize] { (a, b) } else { (b, a) };
            if flow < visits[stop as usize] - LEAST_IMBALANCE {
                let kind = |site: u32| u32::from(site == stop) + 2 * u32::from(site == other);
                let coefficient = |from, to| i32::from(matches!((from, to), (1, 1 | 2) | (2, 1)));
                cuts.extend(Cut::of_kinds((0..size as u32).map(kind), coefficient, 1));
            }
        }
        point.host.spend(30 * edges.len() + 10 * size * cuts.len())?;
        Ok(cuts)
    }
}
