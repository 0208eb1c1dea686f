//! The cuts of one round, and whether rounds still pay.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::sync::Arc;

use crate::engines::branch_cut::lp::Program;
use crate::engines::branch_cut::model::Cut;
use crate::engines::branch_cut::separation::{CutRequest, Separator};
use crate::search::{Halt, Search};

/// The subtour cuts that are clearly violated, and not in use.
pub fn subtours(
    program: &Program,
    separator: &mut Separator,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let keys: HashSet<u64> = program.cuts_in_use().iter().map(|cut| cut.key).collect();
    let mut cuts = separator.clear_subtours(program.sites(), program.flows(), search)?;
    cuts.retain(|cut| !keys.contains(&cut.key));
    Ok(cuts)
}

pub fn other_cuts(
    program: &Program,
    separator: &mut Separator,
    may_be_local: bool,
    least_violation: f64,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let sites = program.sites();
    let work = (sites.params.pdhg.separation_share * program.pdhg_work() as f64) as u64;
    let (flows, known) = (program.flows(), program.cuts_in_use());
    let request = CutRequest { cuts: sites.len(), work, least_violation };
    separator.side_by_side(sites, flows, &known, request, may_be_local, search)
}

/// The estimate of the bound after each round.
#[derive(Default)]
pub struct History(Vec<f64>);

impl History {
    pub fn rounds(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, estimate: f64) {
        self.0.push(estimate);
    }

    /// Whether the last `rounds` have gained no more than this in a round.
    pub fn has_stalled(&self, rounds: usize, least_gain: f64) -> bool {
        let (old, new) = (self.0.iter().nth_back(rounds), self.0.last());
        old.zip(new).is_some_and(|(old, new)| {
            (new - old).partial_cmp(&(least_gain * rounds as f64)) != Some(Ordering::Greater)
        })
    }
}
