//! Domino-parity cuts (Letchford, 2000), which include blossoms and combs of any size.
//!
//! A domino parts the graph in three: two halves and the rest. A tour goes from one part to another
//! at least three times, and the flow beyond that is the domino's weight. Its *seam* is the edges
//! between its halves. Take an odd number of dominoes and some edges, such that the seams and the
//! edges add up, modulo 2, to the boundary of a set: the handle. They give a violated cut if their
//! weights and flows add up to less than 1. Directions play no part.

mod decoder;
mod stock;
mod support;

use std::sync::Arc;

use super::graphs::Shrunk;
use super::regions;
use super::round::Round;
use super::witnesses::Witnesses;
use crate::engines::branch_cut::model::{Cut, two_way_share};
use crate::search::{Halt, Search};
use decoder::{Circuit, Decoder};
use stock::Stock;
use support::Support;

pub fn separate(round: &mut Round, search: &mut Search) -> Result<Vec<Arc<Cut>>, Halt> {
    let sites = round.sites;
    if !(sites.is_undirected() || round.is_dear()) {
        return Ok(Vec::new());
    }
    let graph = Shrunk::of_whole_visits(sites, round.flows);
    search.spend(100 * round.flows.len())?;
    if two_way_share(&graph.flows) < round.sites.params.separation.dominoes.least_two_way_share {
        return Ok(Vec::new());
    }
    regions::separate(&graph, separate_in, round, search)
}

fn separate_in(
    graph: &Shrunk,
    round: &mut Round,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let params = &round.sites.params.separation.dominoes;
    let support = Support::new(graph);
    let mut stock = Stock::new(&support, round.random);
    stock.add_known(graph, round.known, search)?;
    let end = search.work() + round.work / 2;
    for hierarchy in 0..params.hierarchies.end {
        if hierarchy < params.hierarchies.start || search.work() < end {
            stock.add_hierarchy(graph, round.clusters, round.random, search)?;
        }
    }
    let mut decoder = Decoder::new(&stock, round.least_violation);
    let end = search.work() + round.work / 2;
    for attempt in 0..params.attempts.end {
        if attempt < params.attempts.start || search.work() < end {
            decoder.decode(params.basis_noise * (1 + attempt % 4) as f64, round.random, search)?;
        }
    }
    best_cuts(graph, &stock, decoder.into_circuits(), round, search)
}

fn best_cuts(
    graph: &Shrunk,
    stock: &Stock,
    circuits: Vec<Circuit>,
    round: &Round,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let params = &round.sites.params.separation.dominoes;
    let witnesses = Witnesses::new(round.sites, round.flows);
    let (mut uses, mut cuts) = (vec![0; stock.dominoes.len()], Vec::new());
    for Circuit { dominoes, edges, .. } in circuits {
        // Cuts that share most of their dominoes move the solution in the same way.
        let shared: usize = dominoes.iter().map(|&domino| uses[domino as usize]).sum();
        if shared > params.most_overlap * dominoes.len() {
            continue;
        }
        search.spend(3000 + graph.work_of_cut())?;
        let chosen = || dominoes.iter().map(|&domino| &stock.dominoes[domino as usize]);
        let boundary = chosen().flat_map(|domino| stock.seam(domino)).chain(&edges);
        let handle = graph.expand(stock.support.one_side_of(boundary.copied()));
        let halves = chosen()
            .map(|domino| stock.halves(domino).map(|half| graph.expand(half.iter().copied())));
        if let Some(cut) = Cut::of_dominoes(graph.node_of.len(), halves, &handle)
            && let Some(cut) = round.lifted(cut, witnesses.as_ref())
        {
            dominoes.iter().for_each(|&domino| uses[domino as usize] += 1);
            cuts.push(Arc::new(cut));
            if cuts.len() == round.most {
                break;
            }
        }
    }
    Ok(cuts)
}
