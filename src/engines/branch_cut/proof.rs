//! A search that keeps a proof log, and the proof that it leaves.

use std::sync::atomic::AtomicBool;

use super::lp::first_formulation;
use super::model::Sites;
use super::proof_log::ProofLog;
use super::search_below_rising_ceiling;
use super::tree::{HeuristicSchedule, Knowledge, NodeSolver, PrimalHeuristics};
use crate::basics::{Entry, Table};
use crate::engines::local_search::{MemeticSearch, NoRounding};
use crate::numerics::assignment::Matching;
use crate::search::{Halt, Search};

/// The text doubles as it grows, and the caller copies it.
const BYTES_PER_LETTER: usize = 4;

/// That no tour is cheaper than `bound`, in the terms of docs/certificates.md.
pub struct Proof {
    pub bound: i128,
    /// For leaving each node, and for entering it. The tree is about what is left of the costs.
    pub potentials: [Vec<i128>; 2],
    pub site_of: Vec<u32>,
    pub is_undirected: bool,
    pub tree: String,
}

impl Proof {
    /// The potentials must leave no cost negative.
    pub fn of_potentials(potentials: [Vec<i128>; 2]) -> Self {
        let (size, bound) = (potentials[0].len(), potentials.iter().flatten().sum());
        let tree = format!("duals 1{}\ndone\n", " 0".repeat(2 * size));
        Self { bound, potentials, site_of: (0..size as u32).collect(), is_undirected: false, tree }
    }
}

/// Searches on this thread until it is settled or halted. Returns the proof if it is of more than
/// the assignment's bound. With a seed, the heuristic looks for better tours meanwhile.
pub fn prove_with_cuts<E: Entry>(
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    heuristic_seed: Option<u64>,
    search: &mut Search,
) -> Result<Option<Proof>, Halt> {
    let sites = Sites::new(table, assignment, search)?;
    let memetic = heuristic_seed.map(|seed| MemeticSearch::new(table, assignment, seed, search));
    let (mut memetic, must_stop) = (memetic.transpose()?, AtomicBool::new(false));
    let graph = memetic.as_ref().map(|memetic| memetic.graph.clone());
    let primal = match memetic.as_mut().zip(graph.as_deref()) {
        Some((memetic, graph)) => {
            let (spawn, params) = (Box::new(|_| false), &sites.params.heuristics);
            let schedule = HeuristicSchedule::new(memetic, spawn, &must_stop, params, search)?;
            PrimalHeuristics::new(sites.ceiling, graph, Some(schedule), 0)
        }
        None => PrimalHeuristics::new(sites.ceiling, &NoRounding, None, 0),
    };
    let mut solver = NodeSolver::new(&sites, primal, Knowledge::default());
    *solver.proof_log() = Some(ProofLog::default());
    let first = first_formulation(&sites, table, assignment, search);
    let _halted_or_not = first.and_then(|first| {
        search_below_rising_ceiling(&mut solver, first, table, assignment, search)
    });
    let proof_log = solver.proof_log().take().unwrap_or_default();
    drop(solver);
    search.make_room(BYTES_PER_LETTER * proof_log.bytes())?;
    let best = proof_log.best_tree().map(|(root, bound)| (root, bound.min(search.cost())));
    Ok(best.filter(|&(_, bound)| bound > assignment.value()).map(|(root, bound)| Proof {
        bound,
        potentials: sites.potentials_of_nodes(table),
        site_of: sites.site_of.clone(),
        is_undirected: sites.is_undirected(),
        tree: proof_log.text(root, bound),
    }))
}
