//! Local cuts (after Applegate, Bixby, Chvátal and Cook, 2006), which belong to no family.
//!
//! If the flows among a few nodes are no mix of what tours can do there, a small linear program
//! finds an inequality that says so. On nearly symmetric costs these forbid much of the mixing of
//! directions that parity cuts leave.

mod chunk;
mod cover;
mod limit;
mod paths;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

use fastrand::Rng;

use super::graphs::{Shrunk, TightSets};
use super::round::{LEAST_VIOLATION, Round};
use super::witnesses::Witnesses;
use crate::engines::branch_cut::model::Cut;
use crate::params::LocalCutParams;
use crate::search::{Halt, Search};
use chunk::Chunks;
use cover::Cover;
use limit::Limit;

pub fn separate(round: &mut Round, search: &mut Search) -> Result<Vec<Arc<Cut>>, Halt> {
    let sites = round.sites;
    let params = &sites.params.separation.local;
    if sites.is_undirected() {
        return Ok(Vec::new());
    }
    let end = search.work() + (params.work_share * round.work as f64) as u64;
    let graph = Shrunk::new(sites, round.flows);
    let mut tight = TightSets::new(&graph, 1.0 + params.coarse_slack);
    tight.add_known(round.known_sets(), search)?;
    tight.add_hierarchy(round.clusters, round.random, search)?;
    let size = |set: &[u64]| set.iter().map(|word| word.count_ones() as usize).sum::<usize>();
    let sets: Vec<_> =
        tight.iter().map(|set| (size(set.nodes), set.nodes)).filter(|set| set.0 > 1).collect();
    let mut finder = Finder::default();
    let witnesses = Witnesses::new(sites, round.flows);
    for _ in 0..params.most_coarse_graphs {
        let largest =
            ((graph.len() / params.fewest_coarse_nodes) as f64).powf(round.random.f64()) as usize;
        let rank = |&(size, set): &(usize, _)| (size as f64 * (1.0 + round.random.f64()), set);
        let mut chosen: Vec<(f64, &[u64])> =
            sets.iter().filter(|set| set.0 <= largest).map(rank).collect();
        chosen.sort_by(|a, b| b.0.total_cmp(&a.0));
        search.spend(100 * chosen.len() + 150 * graph.flows.len() + 20 * sites.len())?;
        finder.look_in(
            &graph.coarser(chosen.into_iter().map(|set| set.1)),
            witnesses.as_ref(),
            end,
            round.random,
            search,
        )?;
        if search.work() > end {
            break;
        }
    }
    let mut found = finder.found;
    found.retain(|(_, cut)| witnesses.is_none() || cut.violation(round.flows) > LEAST_VIOLATION);
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(found.into_iter().take(round.most).map(|(_, cut)| Arc::new(cut)).collect())
}

#[derive(Default)]
struct Finder {
    cover: Cover,
    /// The keys of the chunks that were tried, and of the cuts that they gave.
    seen: HashSet<u64>,
    /// With their violations.
    found: Vec<(f64, Cut)>,
}

impl Finder {
    fn look_in(
        &mut self,
        graph: &Shrunk,
        witnesses: Option<&Witnesses>,
        end: u64,
        random: &mut Rng,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let Self { cover, seen, found } = self;
        let chunks = Chunks::new(graph);
        for _ in 0..graph.len().div_ceil(LocalCutParams::NODES_PER_CHUNK) {
            search.spend(1000 + std::mem::take(&mut cover.paths.work))?;
            let (centre, size) = (
                random.u32(..graph.len() as u32),
                random.usize(LocalCutParams::SMALLEST_CHUNK..=LocalCutParams::LARGEST_CHUNK),
            );
            let chunk = chunks.around(centre, size, random);
            if search.work() > end
                || chunk.arcs.len() <= chunk.nodes.len()
                || !seen.insert(graph.key_of(&chunk.nodes))
            {
                continue;
            }
            let Some(weights) = cover.separating_weights(&chunk, random).map(<[f32]>::to_vec)
            else {
                continue;
            };
            let mut limit = Limit::new(&chunk, &weights, &mut cover.paths);
            let violation = violation(&limit, graph, &chunks.outflows);
            if violation > LocalCutParams::LEAST_VIOLATION
                && seen.insert(!graph.key_of(&limit.nodes))
            {
                limit.lift(&mut cover.paths, random);
                search.spend(3000 + graph.work_of_cut())?;
                found.extend(cut_of(&limit, graph, witnesses).map(|cut| (violation, cut)));
            }
        }
        Ok(())
    }
}

/// In units of the largest weight.
fn violation(limit: &Limit, graph: &Shrunk, outflows: &[f64]) -> f64 {
    let mut excess = -f64::from(limit.most);
    for ((&node, ways), price) in limit.nodes.iter().zip(&limit.weights).zip(limit.prices()) {
        excess -= f64::from(price) * (outflows[node as usize] - 1.0).max(0.0);
        for flow in graph.flows_from(node) {
            let to = limit.nodes.iter().position(|&other| other == flow.to);
            excess += to.map_or(0.0, |to| f64::from(ways[to]) * flow.amount);
        }
    }
    excess / limit.weights.iter().flatten().fold(1, |most, &weight| weight.max(most)) as f64
}

/// An arc pays its tail's price, less its weight. No detour is then cheaper than the direct arc, so
/// a tour that comes to a node again pays no less than one that leaves a forest.
fn cut_of(limit: &Limit, graph: &Shrunk, witnesses: Option<&Witnesses>) -> Option<Cut> {
    let (prices, outside) = (limit.prices(), limit.nodes.len() as u32);
    let mut kinds = vec![outside; graph.node_of.len()];
    for (kind, &node) in (0..).zip(&limit.nodes) {
        graph.members[node as usize].iter().for_each(|&site| kinds[site as usize] = kind);
    }
    let coefficient = |from, to| limit.coefficient(&prices, from as usize, to as usize);
    let least = prices.iter().sum::<i16>() - limit.most;
    let cut = Cut::of_kinds(kinds.into_iter(), coefficient, least.into())?;
    let Some(witnesses) = witnesses else { return Some(cut) };
    // A node that is left out pays its price on a loop. A tour of the chunk alone would be no
    // forest.
    witnesses.of_side(&graph.expand(limit.nodes.iter().copied()), false).is_none().then_some(())?;
    let paid = |(&node, &price): (&u32, &i16)| {
        Some((witnesses.of_side(&graph.expand([node].into_iter()), true)?.0, price.into()))
    };
    cut.with_loops(&limit.nodes.iter().zip(&prices).filter_map(paid).collect::<Vec<_>>(), 0)
}
