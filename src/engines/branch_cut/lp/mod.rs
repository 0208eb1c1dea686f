//! The linear program, as a [`Program`] that speaks in arcs, cuts and the matrix's units.
//!
//! May use: `basics`, `params`, `cuts`, `constraints`, `search`, `numerics::assignment`,
//! `numerics::simplex`, `engines::branch_cut::model`, `engines::branch_cut::proof_log`.
//!
//! Its rows, columns and duals are known to this folder alone. Floating point only advises: every
//! bound that leaves here is a safe one, recomputed in integers from the rounded duals.

mod basis;
mod core;
mod decision;
mod first_core;
mod formulation;
mod pdhg;
mod pricing;
mod probing;
mod recording;
mod refinement;
mod relaxation;
mod row;
#[cfg(test)]
pub mod sabotage;
mod safe_bound;

use std::sync::Arc;

pub use crate::numerics::simplex::Outcome;
pub use basis::{Basis, LastingSubject};
pub use decision::{Decision, Subject};
pub use first_core::first_formulation;
pub use formulation::Formulation;

use crate::engines::branch_cut::model::{Cut, Flow, Sites};
use crate::engines::branch_cut::proof_log::ProofLog;
use crate::numerics::simplex::State;
use crate::search::{Halt, Search};
use refinement::{is_blurred, refine};
use relaxation::Relaxation;
use row::{BudgetRow, Inequality};
use safe_bound::SafeBound;

/// What was done about a safe bound that falls short of the simplex's.
pub enum Remedy {
    AddedColumns,
    Refined,
}

pub struct Program<'a> {
    relaxation: Relaxation<'a>,
    /// As of the last `is_proved_hopeless` or `price_all_arcs`.
    safe: SafeBound,
    /// What probes go back to.
    saved: State,
    proof_log: Option<ProofLog>,
}

impl<'a> Program<'a> {
    pub fn new(sites: &'a Sites<'a>) -> Self {
        Self {
            relaxation: Relaxation::new(sites),
            safe: SafeBound::default(),
            saved: State::default(),
            proof_log: None,
        }
    }

    pub fn sites(&self) -> &'a Sites<'a> {
        self.relaxation.sites
    }

    pub fn load(&mut self, formulation: &Formulation) {
        self.relaxation.formulation.clone_from(formulation);
        self.relaxation.load();
    }

    /// Gives the root a row for each budget, unless it has them from an earlier search.
    pub fn add_budgets(&mut self) {
        if self.formulation().cut_rows.iter().all(|cut_row| cut_row.row.cut().is_some()) {
            for budget in BudgetRow::all(self.sites()) {
                self.relaxation.add_row(Inequality::Budget(budget));
            }
        }
    }

    /// With the basis as of the last `store_basis`, or the last change of the arcs.
    pub fn formulation(&self) -> &Formulation {
        &self.relaxation.formulation
    }

    pub fn store_basis(&mut self) {
        self.relaxation.store();
    }

    pub fn reset_basis(&mut self) {
        self.relaxation.simplex.reset_basis();
    }

    pub fn rows(&self) -> usize {
        self.relaxation.simplex.rows()
    }

    /// Pivots to the optimum, or until no tour below a `cutoff` seems to be left.
    pub fn solve(
        &mut self,
        cutoff: Option<i128>,
        most_pivots: usize,
        search: &mut Search,
    ) -> Result<Outcome, Halt> {
        if self.proof_log.as_ref().is_some_and(ProofLog::is_full) {
            return Err(Halt::ProofLogFull);
        }
        let limit = cutoff.map_or(f64::INFINITY, |cutoff| self.relaxation.limit(cutoff));
        self.relaxation.solve(limit, most_pivots, search)
    }

    pub fn read_solution(&mut self) {
        self.relaxation.read_solution();
    }

    /// As of `read_solution`.
    pub fn flows(&self) -> &[Flow] {
        &self.relaxation.flows
    }

    /// About how far the last solve ended below `cutoff`.
    pub fn gap(&self, cutoff: i128) -> f64 {
        self.relaxation.gap(cutoff)
    }

    pub fn add_cut(&mut self, cut: Arc<Cut>, search: &mut Search) -> Result<(), Halt> {
        self.relaxation.add_cut(cut);
        search.spend(std::mem::take(&mut self.relaxation.row_maker.work))
    }

    /// Drops the cuts that have been slack more than `patience` times in a row.
    pub fn drop_idle_cuts(&mut self, patience: u8) {
        self.relaxation.drop_idle_cuts(patience);
    }

    pub fn cuts_in_use(&self) -> Vec<&Cut> {
        let rows = self.formulation().cut_rows.iter();
        rows.filter_map(|cut_row| cut_row.row.cut().map(Arc::as_ref)).collect()
    }

    pub fn impose(&mut self, decision: &Decision) {
        self.relaxation.impose(decision);
        self.record_decision(decision);
    }

    /// Whether the last solve's duals prove that no tour is left below the cutoff.
    pub fn is_proved_hopeless(&mut self, cutoff: i128) -> bool {
        let is_hopeless = self.reaches(cutoff);
        if is_hopeless {
            self.record_step(cutoff);
        }
        is_hopeless
    }

    fn reaches(&mut self, cutoff: i128) -> bool {
        self.safe.compute(&mut self.relaxation, cutoff);
        self.safe.bound() >= cutoff
    }

    /// What was last proved: no tour of this subproblem is cheaper.
    pub fn bound(&self) -> i128 {
        self.safe.bound()
    }

    /// Changes the program so that another solve could prove more, if anything would help.
    pub fn remedy(&mut self, may_refine: bool, cutoff: i128) -> Option<Remedy> {
        let Self { relaxation, safe, .. } = self;
        relaxation.store();
        let must_refine = may_refine && is_blurred(relaxation, safe, cutoff);
        let sites = relaxation.sites;
        let remedy = if safe.add_columns(&mut relaxation.formulation, sites.len()) {
            Remedy::AddedColumns
        } else if must_refine {
            self.record_refinement(cutoff);
            refine(sites, &mut self.relaxation.formulation, &self.safe, cutoff);
            Remedy::Refined
        } else {
            return None;
        };
        self.relaxation.load();
        Some(remedy)
    }

    /// Takes fixed arcs, dear columns and slack cuts out. The bound must be below the cutoff.
    pub fn shrink(&mut self, cutoff: i128) {
        let spare = self.sites().params.lp.handed_on_columns_per_site * self.sites().len();
        self.shrink_to(0, spare, cutoff);
    }

    fn shrink_to(&mut self, patience: u8, spare_columns: usize, cutoff: i128) {
        self.record_step(cutoff);
        let Self { relaxation, safe, .. } = self;
        relaxation.drop_idle_cuts(patience);
        relaxation.store();
        let (sites, formulation) = (relaxation.sites, &mut relaxation.formulation);
        safe.fix_arcs(sites, formulation, cutoff);
        safe.choose_columns(formulation, spare_columns);
        relaxation.load();
    }
}
