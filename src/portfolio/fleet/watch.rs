//! Ends branch and cut once it looks as if pricing would be done sooner.
//!
//! The gap of a tree falls by about as much each time that its work doubles.

use crate::search::{Activity, Duals, Halt, Honours, InterleavedEngine, Search};

pub struct Watch {
    began: u64,
    /// About the work that pricing would take.
    allowance: f64,
    /// The work and the bound at each look.
    looks: Vec<(f64, i128)>,
}

impl Watch {
    pub fn new(allowance: f64, search: &Search) -> Self {
        Self { began: search.work(), allowance, looks: Vec::new() }
    }
}

impl InterleavedEngine for Watch {
    fn honours(&self) -> Honours {
        Honours::Everything
    }

    fn activity(&self) -> Activity {
        Activity::LinearProgram
    }

    fn take_duals(&mut self, _: Duals) {}

    fn take_turn(&mut self, _: u64, search: &mut Search) -> Result<(), Halt> {
        let params = &search.params().fleet;
        let (work, bound) = ((search.work() - self.began) as f64, search.bound());
        if self.looks.last().is_some_and(|last| work < 1.2 * last.0) {
            return Ok(());
        }
        self.looks.push((work, bound));
        let Some(&(earlier, before)) = self.looks.iter().rfind(|look| 3.0 * look.0 <= work) else {
            return Ok(());
        };
        let steps = (search.cutoff() - bound) as f64 / (bound - before) as f64;
        let left = work * ((work / earlier).powf(params.tree_hope * steps) - 1.0);
        let is_due = work > params.first_cutting_share * self.allowance;
        if is_due && left > self.allowance { Err(Halt::OutOfWork) } else { Ok(()) }
    }
}
