//! When PDHG solutions take over from the simplex.
//!
//! The simplex is the faster on whatever it ends within a few seconds. Past that, the stronger cuts
//! and better branches that PDHG solutions can afford make up for their slower start.

use crate::engines::branch_cut::lp::Program;
use crate::search::Search;

pub enum PdhgSwitch {
    /// Not in this search, or no longer.
    Never,
    Root {
        excess_work: u64,
    },
    /// With the work and the bound when the tree began, and the work that it may take.
    Tree {
        work: u64,
        bound: i128,
        most_work: f64,
    },
    Due,
}

impl PdhgSwitch {
    /// For a program that is about to have its root solved.
    pub fn at_root(program: &Program) -> Self {
        let sites = program.sites();
        let params = &sites.params.pdhg;
        if program.keeps_proof_log() {
            Self::Never
        } else if program.uses_pdhg() || sites.len() >= params.sites_without_simplex {
            Self::Due
        } else if sites.is_undirected() || sites.len() < params.fewest_sites {
            Self::Never
        } else {
            Self::Root { excess_work: 0 }
        }
    }

    pub fn is_due(&self) -> bool {
        matches!(self, Self::Due)
    }

    /// Takes in a solve that took `work`, and ended optimal.
    pub fn observe_solve(&mut self, program: &Program, work: u64, cutoff: i128) {
        if let Self::Root { excess_work } = self {
            *excess_work = (*excess_work + work).saturating_sub(program.pdhg_work());
            if *excess_work > program.sites().params.pdhg.most_excess_work
                && program.has_plain_gap(cutoff)
            {
                *self = Self::Due;
            }
        }
    }

    /// Takes in the root's last solve.
    pub fn begin_tree(
        &mut self,
        program: &Program,
        cutoff: i128,
        is_guided: bool,
        search: &Search,
    ) {
        let params = program.sites().params;
        let patience = if is_guided { params.guidance.patience } else { 1.0 };
        *self = match self {
            Self::Root { .. } if program.has_plain_gap(cutoff) => Self::Tree {
                work: search.work(),
                bound: search.bound(),
                most_work: patience * params.pdhg.tree_work,
            },
            _ => Self::Never,
        };
    }

    /// Returns whether the tree has become slow, so that the search should begin again at the root.
    pub fn gives_up_tree(&mut self, cutoff: i128, search: &Search) -> bool {
        let Self::Tree { work, bound, most_work } = *self else { return false };
        let left = (cutoff - search.bound()).max(0) as f64 / (cutoff - bound).max(1) as f64;
        if (search.work() - work) as f64 * left * left > most_work {
            *self = Self::Due;
        }
        self.is_due()
    }
}
