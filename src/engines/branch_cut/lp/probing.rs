//! What a program can be branched on, and what one side of a branch would gain.

use std::sync::Arc;

use super::Program;
use super::decision::{Decision, Subject};
use super::formulation::{Formulation, Variable};
use crate::engines::branch_cut::model::{Cut, Flow, SiteArc, SiteSet, direct, key_of};
use crate::numerics::simplex::{Outcome, Status};
use crate::search::{Halt, Search};

impl Program<'_> {
    /// Each arc that can be branched on, with a key that all nodes share, and its value.
    pub fn arc_subjects(&self) -> impl Iterator<Item = (Subject, u64, f64)> {
        self.relaxation.column_values().map(|(at, value)| {
            let number = self.formulation().variables[at].arc;
            let SiteArc { from, to, .. } = self.formulation().arcs[number as usize];
            (Subject::Arc(number), key_of(!(u64::from(from) << 32 | u64::from(to))), value)
        })
    }

    pub fn is_loop(&self, subject: &Subject) -> bool {
        let arc = |number: u32| &self.formulation().arcs[number as usize];
        matches!(*subject, Subject::Arc(number) if arc(number).from == arc(number).to)
    }

    /// Makes room for branching on how often a set is left, if that can be done.
    pub fn set_subject(&mut self, set: SiteSet) -> Option<Subject> {
        let size = self.sites().len();
        self.cut_subject(match self.sites().is_surely_left(&set) {
            true => Cut::subtour(size, set)?,
            false => Cut::of_passage(size, &set, None)?,
        })
    }

    /// The same for how often a tour goes straight from one set to another.
    pub fn passage_subject(&mut self, [tails, heads]: &[SiteSet; 2]) -> Option<Subject> {
        self.cut_subject(Cut::of_passage(self.sites().len(), tails, Some(heads))?)
    }

    fn cut_subject(&mut self, cut: Cut) -> Option<Subject> {
        let cut = Arc::new(cut);
        let at = self.relaxation.constraint_for(&cut);
        // PDHG flows may seem to leave open what is decided.
        (!self.formulation().cut_rows[at].is_decision()).then_some(Subject::Set(cut))
    }

    /// Makes the present solution the one that probes start from.
    pub fn prepare_probes(&mut self) {
        self.relaxation.simplex.save(&mut self.saved);
    }

    /// What a few pivots gain under a decision. `None` if that is proved hopeless.
    pub fn probe(
        &mut self,
        decision: &Decision,
        cutoff: i128,
        pivots: usize,
        search: &mut Search,
    ) -> Result<Option<f64>, Halt> {
        let (objective, limit) =
            (self.relaxation.simplex.objective(), self.relaxation.limit(cutoff));
        let imposed = self.relaxation.impose(decision);
        let outcome = self.relaxation.solve(limit, pivots, search)?;
        let seems_hopeless = matches!(outcome, Outcome::Limit | Outcome::Infeasible);
        let is_hopeless = seems_hopeless && self.reaches(cutoff);
        if is_hopeless {
            self.record_probe(decision, cutoff);
        }
        let reached = if seems_hopeless { limit } else { self.relaxation.simplex.objective() };
        self.relaxation.relax(imposed);
        self.relaxation.simplex.restore(&self.saved);
        Ok((!is_hopeless).then(|| (reached - objective).max(0.0) / self.formulation().scale))
    }

    /// Any arc that is not fixed, and where to split it. If all are fixed, their flows.
    pub fn any_open_subject(&mut self) -> Result<(Subject, u16), Vec<Flow>> {
        let Self { relaxation, safe, .. } = self;
        let Formulation { arcs, variables, .. } = &mut relaxation.formulation;
        let has_flow = |arc: u32| {
            let arc = &arcs[arc as usize];
            let ends = |flow: &Flow| relaxation.sites.arc_for((flow.from, flow.to));
            relaxation.flows.iter().any(|flow| ends(flow) == (arc.from, arc.to))
        };
        // Forbidding an arc of the solution changes the most.
        let open =
            || variables.iter().enumerate().filter(|(_, variable)| variable.lower < variable.upper);
        let chosen = open().find(|(_, variable)| has_flow(variable.arc));
        let cheapest = || open().min_by_key(|(_, variable)| safe.reduced[variable.arc as usize]);
        let Some((at, _)) = chosen.or_else(cheapest) else {
            let flow = |variable: &Variable| {
                let arc = &arcs[variable.arc as usize];
                Flow { from: arc.from, to: arc.to, amount: variable.lower.into() }
            };
            let mut flows = variables.iter().map(flow).collect();
            if relaxation.sites.is_undirected() {
                direct(relaxation.sites.len(), &mut flows);
            }
            return Err(flows);
        };
        let variable = &mut variables[at];
        variable.status.get_or_insert(Status::AtLower);
        Ok((Subject::Arc(variable.arc), variable.lower))
    }
}
