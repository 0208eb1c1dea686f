//! Sets of sites whose flows are fractional, for the tree to branch on. Each comes with a key and
//! its flow.

use super::Separator;
use super::graphs::{Shrunk, TightSets};
use crate::basics::bits::{contains, set_bits};
use crate::engines::branch_cut::model::{Cut, Flow, SiteSet, Sites};
use crate::search::{Halt, Search};

/// The way from one set straight to another.
pub type Passage = [SiteSet; 2];

impl Separator {
    /// Sets that are left a fractional number of times. They come from the `known` cuts, and from
    /// so many random shrinkings.
    pub fn fractional_sets(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        known: &[&Cut],
        hierarchies: usize,
        search: &mut Search,
    ) -> Result<Vec<(SiteSet, u64, f64)>, Halt> {
        let params = &sites.params.branching;
        let graph = Shrunk::new(sites, flows);
        let mut sets = TightSets::new(&graph, params.most_set_value);
        sets.add_known(known.iter().flat_map(|cut| &cut.sets), search)?;
        for _ in 0..hierarchies {
            sets.add_hierarchy(&mut self.clusters, &mut self.random, search)?;
        }
        let least = if sites.has_choices() { 0.0 } else { 1.0 };
        let is_open = |value: f64| value > least && params.set_fractions.contains(&value.fract());
        let found: Vec<_> = (sets.iter().filter(|set| is_open(set.value)))
            .map(|set| (graph.expand(set_bits(set.nodes)), set.key, set.value))
            .collect();
        search.spend(found.len() * (100 + sites.len()))?;
        Ok(found)
    }

    /// The passages between the two parts of each cluster, in so many random shrinkings. They tell
    /// the direction in which the cluster is crossed, which its own flow does not.
    pub fn fractional_passages(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        hierarchies: usize,
        search: &mut Search,
    ) -> Result<Vec<(Passage, u64, f64)>, Halt> {
        let (graph, mut found) = (Shrunk::new(sites, flows), Vec::new());
        for _ in 0..hierarchies {
            TightSets::new(&graph, 1.0).add_hierarchy(
                &mut self.clusters,
                &mut self.random,
                search,
            )?;
            let clusters = &self.clusters;
            for parts in (0..clusters.len() as u32).filter_map(|cluster| clusters.parts(cluster)) {
                let [a, b] = parts.map(|part| clusters.members(&[part]).collect::<Vec<_>>());
                found.extend(
                    [[&a, &b], [&b, &a]]
                        .into_iter()
                        .filter_map(|[tails, heads]| passage(sites, &graph, tails, heads)),
                );
            }
            search.spend(500 * graph.len())?;
        }
        found.sort_by_key(|passage| passage.1);
        found.dedup_by_key(|passage| passage.1);
        Ok(found)
    }
}

/// `None` if its flow is nearly whole, or it is a single arc.
fn passage(
    sites: &Sites,
    graph: &Shrunk,
    tails: &[u32],
    heads: &[u32],
) -> Option<(Passage, u64, f64)> {
    let sets = [tails, heads].map(|nodes| graph.expand(nodes.iter().copied()));
    let arrives = |flow: &&Flow| contains(sets[1].words(), graph.members[flow.to as usize][0]);
    let leaving = tails.iter().flat_map(|&node| graph.flows_from(node));
    let value: f64 = leaving.filter(arrives).map(|flow| flow.amount).sum();
    let is_open = sites.params.branching.passage_values.contains(&value);
    let key = graph.key_of(tails).wrapping_mul(3).wrapping_add(graph.key_of(heads));
    (is_open && sets[0].len() + sets[1].len() > 2).then_some((sets, key, value))
}
