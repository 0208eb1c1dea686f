//! Following the trace of an earlier tree, and leaving one.
//!
//! After a small change, the earlier branches are taken *blindly*, with no program solved, and each
//! leaf starts from its earlier basis. After a larger one those bases are of no use. Each node is
//! then solved from its parent's, and takes its earlier branch if that still cuts its solution off.

use std::sync::Arc;

use super::branching::Choice;
use super::trace::{Bearings, Step, Trace};
use crate::engines::branch_cut::lp::{Basis, Outcome, Program, Subject};
use crate::search::{Halt, Search};

#[derive(Default)]
pub struct Guidance {
    guide: Arc<Trace>,
    is_blind: bool,
    trace: Trace,
}

impl Guidance {
    /// For a tree that follows the trace that this one has left.
    pub fn following(guide: Trace) -> Self {
        Self { guide: Arc::new(guide), ..Self::default() }
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    pub fn has_guide(&self) -> bool {
        !self.guide.is_empty()
    }

    pub fn is_blind(&self) -> bool {
        self.is_blind
    }

    pub fn copy_for_task(&self) -> Self {
        Self { guide: self.guide.clone(), is_blind: self.is_blind, trace: Trace::default() }
    }

    pub fn merge(&mut self, news: Self, program: &Program) {
        self.trace.append(news.trace, &program.sites().params.guidance);
    }

    /// Sees how far the root is from the basis that it starts from.
    pub fn begin_root(&mut self, program: &mut Program, search: &mut Search) -> Result<(), Halt> {
        let params = &program.sites().params.guidance;
        let is_first = self.trace.is_empty() && self.has_guide();
        let solved_steps = self.guide.for_blind_tree(params).filter(|_| is_first);
        let pivots = (params.close_pivots_per_row * program.rows() as f64) as usize;
        self.is_blind =
            solved_steps.is_some() && program.solve(None, pivots, search)? == Outcome::Optimal;
        self.trace = Trace::default();
        self.trace.solved_steps = solved_steps.filter(|_| self.is_blind);
        Ok(())
    }

    fn step(&self, bearings: Option<Bearings>) -> Option<&Step> {
        self.guide.step(bearings?.guide?)
    }

    pub fn has_branch(&self, bearings: Option<Bearings>) -> bool {
        matches!(self.step(bearings), Some(Step::Branch(..)))
    }

    /// Before a node is solved: its branch if that is taken blindly, or else its first basis.
    pub fn lead(
        &self,
        program: &mut Program,
        bearings: &mut Option<Bearings>,
        search: &mut Search,
    ) -> Result<Option<Choice>, Halt> {
        while let Some(step) = self.step(*bearings).filter(|_| self.is_blind) {
            match step {
                Step::Leaf(basis) => return program.adopt(basis, search).map(|()| None),
                Step::Branch(subject, split) => match program.open_subject(subject, *split) {
                    Ok(subject) => return Ok(Some(both_sides(subject, *split))),
                    Err(is_above) => *bearings = bearings.map(|it| it.past_branch(is_above)),
                },
            }
        }
        Ok(None)
    }

    /// After it is solved: the first earlier branch on its way that cuts its solution off.
    pub fn branch(&self, program: &mut Program, bearings: &mut Option<Bearings>) -> Option<Choice> {
        let least = program.sites().params.guidance.least_fraction;
        while let Some(Step::Branch(subject, split)) = self.step(*bearings) {
            let fraction = program.value_of(subject) - f64::from(*split);
            let is_open = (least..1.0 - least).contains(&fraction);
            match if is_open { program.open_subject(subject, *split) } else { Err(fraction > 0.5) }
            {
                Ok(subject) => return Some(both_sides(subject, *split)),
                Err(is_above) => *bearings = bearings.map(|it| it.past_branch(is_above)),
            }
        }
        bearings.iter_mut().for_each(|bearings| bearings.guide = None);
        None
    }

    pub fn note_branch(&mut self, program: &Program, at: Bearings, subject: &Subject, split: u16) {
        let step = Step::Branch(program.lasting(subject), split);
        self.trace.add(at.own, step, &program.sites().params.guidance);
    }

    pub fn note_leaf(&mut self, program: &mut Program, at: Bearings) {
        program.store_basis();
        let add = |basis: Basis| {
            self.trace.add(at.own, Step::Leaf(basis), &program.sites().params.guidance)
        };
        program.basis().into_iter().for_each(add);
    }
}

fn both_sides(subject: Subject, split: u16) -> Choice {
    Choice::Both { subject, split, estimates: [0.0; 2] }
}
