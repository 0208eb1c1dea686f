//! How hard the next pass of pricing tries.
//!
//! A harder pass gives better routes and so saves solves of the master. It pays as long as it takes
//! no more work than those do.

use serde::{Deserialize, Serialize};

use super::super::pricing::Effort;
use crate::params::BranchPriceParams;

/// An effort that has not been tried is taken to need so many times the work of the one below.
const UNTRIED_GROWTH: f64 = 3.0;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Efforts {
    /// The work of the last pass with each, and that of a usual solve of the master.
    pricing: [f64; Effort::ALL.len()],
    master: f64,
    /// The work of both since the last exact pass.
    since_exact: f64,
}

impl Efforts {
    pub fn note_master(&mut self, work: u64) {
        self.master += (work as f64 - self.master) / 4.0;
        self.since_exact += work as f64;
    }

    pub fn note_pricing(&mut self, effort: Effort, work: u64) {
        self.pricing[effort as usize] = work as f64;
        self.since_exact =
            if effort == Effort::Exact { 0.0 } else { self.since_exact + work as f64 };
    }

    pub fn exact_work(&self) -> u64 {
        self.pricing[Effort::Exact as usize] as u64
    }

    /// The highest that is not much dearer than the master and the least effort together. Now and
    /// then it is exact anyway, as only that gives a bound.
    pub fn affordable(&self, params: &BranchPriceParams) -> Effort {
        let (mut best, mut work) = (Effort::ALL[0], self.pricing[0]);
        let most = params.pricing_share * (self.master + work);
        for effort in &Effort::ALL[1..] {
            let known = self.pricing[*effort as usize];
            work = if known > 0.0 { known } else { UNTRIED_GROWTH * work };
            best = if work < most && work > 0.0 { *effort } else { best };
        }
        if self.since_exact > params.exact_interval * work && work > 0.0 {
            Effort::Exact
        } else {
            best
        }
    }
}
