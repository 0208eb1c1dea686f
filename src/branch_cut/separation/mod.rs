//! Finding cuts that a fractional solution violates.

mod clusters;
mod parity;
mod shrunk;
mod subtours;
mod tight_sets;

use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;

use super::cut::{Cut, Flow};
use super::site_set::{SiteSet, set_bits};
use super::sites::Sites;
use crate::search::{Halt, Search};
use clusters::Clusters;
use parity::Decoder;
use shrunk::Shrunk;
use tight_sets::TightSets;

/// A cut that is violated by less hardly moves the solution.
pub const LEAST_VIOLATION: f64 = 0.01;
/// How much more than once a set may be left, and still be tried in a cut.
const MOST_SLACK: f64 = 0.5;
/// Random shrinkings of the graph that supply those sets. More find more cuts, and take longer.
const HIERARCHIES: usize = 2;
/// A set that is left more often than this is not branched on.
const MOST_BRANCH_VALUE: f64 = 1.9;
/// Nor is one whose value is nearly whole, as one side would gain little.
const BRANCH_FRACTIONS: Range<f64> = 0.1..0.9;

/// How large a set counts as, from 0 to 1. Past a few dozen nodes, size hardly matters.
fn bulk(nodes: f64) -> f64 {
    nodes / (nodes + 10.0)
}

/// The working memory of separation.
pub struct Separator {
    clusters: Clusters,
    decoder: Decoder,
    random: Rng,
}

impl Separator {
    pub fn new(random: Rng) -> Self {
        Self { clusters: Clusters::default(), decoder: Decoder::default(), random }
    }

    /// Finds a violated subtour cut whenever there is one.
    pub fn subtours(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let mut cuts = Vec::new();
        for set in subtours::seldom_left_sets(&mut self.clusters, sites.len(), flows, search)? {
            search.spend(6 * sites.len())?;
            cuts.extend(Cut::subtour(sites.len(), set).map(Arc::new));
        }
        cuts.sort_by_key(|cut| cut.key);
        cuts.dedup_by_key(|cut| cut.key);
        Ok(cuts)
    }

    /// Up to `most` violated cuts of several sets. `known` sets are tried along with new ones.
    /// The search for them is widened by about `work`.
    pub fn parity_cuts<'a>(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        known: impl Iterator<Item = &'a SiteSet>,
        most: usize,
        work: u64,
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let graph = Shrunk::new(sites, flows);
        let mut sets = TightSets::new(&graph, 1.0 + MOST_SLACK);
        sets.add_known(known, search)?;
        for _ in 0..HIERARCHIES {
            sets.add_hierarchy(&mut self.clusters, &mut self.random, search)?;
        }
        self.decoder.violated_cuts(&sets, most, work, &mut self.random, search)
    }

    /// Sets that are left a fractional number of times, each with its key and that number.
    pub fn fractional_sets<'a>(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        known: impl Iterator<Item = &'a SiteSet>,
        search: &mut Search,
    ) -> Result<Vec<(SiteSet, u64, f64)>, Halt> {
        let graph = Shrunk::new(sites, flows);
        let mut sets = TightSets::new(&graph, MOST_BRANCH_VALUE);
        sets.add_known(known, search)?;
        sets.add_hierarchy(&mut self.clusters, &mut self.random, search)?;
        let fractional = sets
            .iter()
            .filter(|set| set.value > 1.0 && BRANCH_FRACTIONS.contains(&set.value.fract()));
        let found: Vec<_> =
            fractional.map(|set| (graph.expand(set_bits(set.nodes)), set.key, set.value)).collect();
        search.spend(found.len() * (100 + sites.len()))?;
        Ok(found)
    }
}
