//! Branch and cut, for matrices on which the assignment bound is weak.
//!
//! Interchangeable nodes first become one *site* that is visited several times, which removes their
//! symmetry. The linear program has a column for each arc between sites, a row for each site's way
//! out and way in, and a row for each cut. `root` solves it on a core of arcs and prices all the
//! others. `tree` then searches best first, each node starting from its parent's basis.
//!
//! The simplex only advises. A node is pruned, an arc fixed or a problem called infeasible by a
//! [`certificate`]: a bound recomputed in integers from the rounded duals, which holds whatever
//! they are. Where no certificate can be had, the search branches.

mod arcs;
mod branching;
mod certificate;
mod cut;
mod cutting;
mod decision;
mod first_core;
mod formulation;
mod node;
mod pace;
mod pool;
mod pricing;
mod pseudo_costs;
mod refinement;
mod relaxation;
mod root;
mod row;
mod separation;
mod site_set;
mod sites;
mod tours;
mod tree;
mod twins;

use std::sync::atomic::AtomicBool;
use std::thread;

use crate::assignment::{Matching, encode_root};
use crate::heuristic::Improver;
use crate::problem::{Entry, Table};
use crate::search::{Halt, Search, UNREACHABLE};
use node::NodeSolver;
use pace::{Pace, spawner};
use sites::Sites;

/// Arcs for each site that the tree may hold at first. If more could be on a better tour, the tree
/// is searched below a ceiling that rules out the rest, and again with more if no tour is under it.
const FIRST_ARCS_PER_SITE: usize = 40;
/// It may always hold this many.
const FIRST_ARCS: usize = 16_000;

/// Proves the best tour, starting from an optimal assignment.
pub fn search_with_cuts<E: Entry>(
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    seed: u64,
    search: &mut Search,
) -> Result<(), Halt> {
    let mut improver = Improver::new(table, assignment, seed, search)?;
    let (landscape, must_stop) = (improver.landscape.clone(), AtomicBool::new(false));
    let sites = Sites::new(table, assignment, search)?;
    thread::scope(|scope| {
        let heuristic = Pace::new(&mut improver, spawner(scope), &must_stop, search)?;
        let mut solver = NodeSolver::new(&sites, &*landscape, seed);
        solver.heuristic = Some(heuristic);
        search_below_rising_ceiling(solver, table, assignment, search)
    })
}

fn search_below_rising_ceiling<E: Entry>(
    mut solver: NodeSolver,
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    search: &mut Search,
) -> Result<(), Halt> {
    if search.is_settled() {
        return Ok(());
    }
    let sites = solver.relaxation.sites;
    let mut formulation = first_core::first_formulation(sites, table, assignment, search)?;
    let mut most_arcs = FIRST_ARCS.max(FIRST_ARCS_PER_SITE * sites.len());
    loop {
        solver.ceiling = sites.ceiling;
        let Some(node) = solver.solve_root(&mut formulation, most_arcs, search)? else {
            search.raise_bound(UNREACHABLE);
            return Ok(());
        };
        tree::explore(&mut solver, node, &|| encode_root(table, assignment), search)?;
        search.raise_bound(if solver.ceiling < sites.ceiling {
            solver.ceiling
        } else {
            UNREACHABLE
        });
        if search.is_settled() {
            return Ok(());
        }
        most_arcs = most_arcs.saturating_mul(4);
    }
}

/// Performs a task that came from another process.
#[cfg(feature = "python")]
pub fn serve<E: Entry>(
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    task: &mut crate::search::Task<node::Node, tree::Lore>,
    search: &mut Search,
) -> Result<(), Halt> {
    let landscape = crate::heuristic::Landscape::new(table, assignment, search)?;
    tree::solve_nodes(&Sites::new(table, assignment, search)?, &landscape, task, search)
}

#[cfg(test)]
mod tests;
