//! What a family of cuts is given to work with.

use std::sync::Arc;

use fastrand::Rng;

use super::graphs::Clusters;
use super::witnesses::Witnesses;
pub use crate::cuts::LEAST_VIOLATION;
use crate::engines::branch_cut::model::{Cut, Flow, SiteSet, Sites};
use crate::search::{Halt, Search};

/// Finds cuts of one kind that the round's solution violates.
pub type Family = fn(&mut Round, &mut Search) -> Result<Vec<Arc<Cut>>, Halt>;

pub struct Round<'a> {
    pub sites: &'a Sites<'a>,
    pub flows: &'a [Flow],
    /// The cuts in use.
    pub known: &'a [&'a Cut],
    /// How many cuts are wanted, and about how much work may go into looking for better ones.
    pub most: usize,
    pub work: u64,
    /// What dominoes and parity cuts must be violated by.
    pub least_violation: f64,
    pub clusters: &'a mut Clusters,
    pub random: &'a mut Rng,
}

impl<'a> Round<'a> {
    /// For the families whose cuts are all wanted.
    pub fn for_every_cut(
        sites: &'a Sites<'a>,
        flows: &'a [Flow],
        clusters: &'a mut Clusters,
        random: &'a mut Rng,
    ) -> Self {
        let least_violation = LEAST_VIOLATION;
        Self {
            sites,
            flows,
            known: &[],
            most: usize::MAX,
            work: 0,
            least_violation,
            clusters,
            random,
        }
    }

    /// Whether the simplex takes so long that large cuts are worth looking for.
    pub fn is_dear(&self) -> bool {
        self.work > self.sites.params.separation.dear_work
    }

    /// A cut that holds for tours of all sites, made to hold for all others, if it is still
    /// violated.
    pub fn lifted(&self, cut: Cut, witnesses: Option<&Witnesses>) -> Option<Cut> {
        let Some(witnesses) = witnesses else { return Some(cut) };
        witnesses.lift(cut).filter(|cut| cut.violation(self.flows) > LEAST_VIOLATION)
    }

    pub fn known_sets(&self) -> impl Iterator<Item = &'a SiteSet> + use<'a> {
        self.known.iter().flat_map(|cut| &cut.sets)
    }
}
