//! Looking for cuts in one part of a large graph after another.
//!
//! Elimination takes cubic time, and most cuts are local. So each region is searched with the rest
//! of the graph as one node.

use std::sync::Arc;

use fastrand::Rng;

use super::graphs::Shrunk;
use super::round::Round;
use crate::engines::branch_cut::model::{Cut, Incidence};
use crate::search::{Halt, Search};

pub type GraphFamily = fn(&Shrunk, &mut Round, &mut Search) -> Result<Vec<Arc<Cut>>, Halt>;

pub fn separate(
    graph: &Shrunk,
    family: GraphFamily,
    round: &mut Round,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let params = &round.sites.params.separation;
    if graph.len() <= params.largest_whole {
        return family(graph, round, search);
    }
    let regions = cover(graph, params.region_size, round.random);
    let (most, work) = (round.most.div_ceil(regions.len()), round.work / regions.len() as u64);
    let mut cuts = Vec::new();
    for nodes in regions {
        search.spend(6 * graph.node_of.len() + 4 * round.known.len() + 500 * nodes.len())?;
        let region = graph.region(&nodes);
        let is_near = |cut: &&Cut| {
            let first = cut.foreground().first();
            first.is_some_and(|&site| (region.node_of[site as usize] as usize) < nodes.len())
        };
        let known: Vec<&Cut> = round.known.iter().copied().filter(is_near).collect();
        let Round { sites, flows, least_violation, clusters, random, .. } = round;
        let mut part = Round {
            sites,
            flows,
            known: &known,
            most,
            work,
            least_violation: *least_violation,
            clusters,
            random,
        };
        cuts.extend(family(&region, &mut part, search)?);
    }
    Ok(cuts)
}

/// Balls of this size around random nodes, until every node is in one.
fn cover(graph: &Shrunk, size: usize, random: &mut Rng) -> Vec<Vec<u32>> {
    let neighbours = Incidence::of_edges(graph.len(), &graph.flows);
    let mut centres: Vec<u32> = (0..graph.len() as u32).collect();
    random.shuffle(&mut centres);
    let (mut is_covered, mut last_centre) = (vec![false; graph.len()], vec![None; graph.len()]);
    let mut regions = Vec::new();
    for centre in centres {
        if is_covered[centre as usize] {
            continue;
        }
        let (mut nodes, mut done) = (vec![centre], 0);
        last_centre[centre as usize] = Some(centre);
        while done < nodes.len() && nodes.len() < size {
            for &(other, _) in neighbours.at(nodes[done]) {
                if nodes.len() < size && last_centre[other as usize].replace(centre) != Some(centre)
                {
                    nodes.push(other);
                }
            }
            done += 1;
        }
        nodes.iter().for_each(|&node| is_covered[node as usize] = true);
        regions.push(nodes);
    }
    regions
}
