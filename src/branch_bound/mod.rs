//! Branch and bound on the assignment relaxation, by the difference scheme of Revotjuk, Batura
//! and Polonevich (2011).
//!
//! There is one matrix and one matching. A child restricts the matrix in place, inherits its
//! parent's potentials and repairs the matching by one augmenting path; a trail undoes both on
//! the way back. `tree` is that loop. It runs on two relaxations: `dense`, which is the paper's,
//! and `sparse`, which holds only the arcs that can be on a tour below a cutoff.

mod branch;
mod dense;
mod merging;
mod restricted;
mod sparse;
mod tree;

#[cfg(feature = "internals")]
pub use restricted::Restricted;
pub use tree::{Relaxation, Tree};

use crate::assignment::{DenseSearch, Matching, PricedAssignment, encode_root};
use crate::problem::{Entry, Table, Weight};
use crate::search::{Engine, Halt, OpenNodes, SOLO_WORK, Search, SharedTree, UNREACHABLE};
use branch::search_branches;
use dense::DenseRelaxation;
use sparse::SparseRelaxation;

/// The paper's method: dense rows, depth first, no tour to start from.
pub fn search_as_published<E: Entry>(
    table: &mut Table<E>,
    search: &mut Search,
) -> Result<(), Halt> {
    let size = table.size();
    let mut matching = Matching::new(size, size);
    if !DenseSearch::new(size).complete(&mut &*table, &mut matching, search)? {
        search.raise_bound(UNREACHABLE);
        return Ok(());
    }
    let bound = matching.value();
    Tree::new(size).explore(&mut DenseRelaxation::new(table, matching), bound, UNREACHABLE, search)
}

/// The tuned method: depth first below a ceiling that rises until a tour is under it.
pub fn search_under_rising_ceiling<E: Entry>(
    table: &mut Table<E>,
    root: &mut PricedAssignment<E>,
    search: &mut Search,
) -> Result<(), Halt> {
    let bound = root.matching.value();
    let mut tree = Tree::new(table.size());
    let mut headroom = (search.bound() - bound + root.spacing() / 4).max(1);
    // With no tour in hand the ceiling could rise for ever. Past this it no longer guides.
    let widest = match search.best() {
        Some(_) => UNREACHABLE,
        None => root.spacing().max(1) * table.size() as i128,
    };
    while !search.is_settled() {
        let ceiling = if headroom > widest { UNREACHABLE } else { bound + headroom };
        let limit = E::Sum::from_i128(ceiling.min(search.cutoff()) - bound);
        match SparseRelaxation::below(table, root, limit, search)? {
            Some(mut sparse) => {
                search.raise_bound(bound);
                let end = search.work() + search.grain(SOLO_WORK);
                let mut is_over = |search: &mut Search| search.work() >= end && search.has_help();
                let open = tree.explore_until(&mut sparse, bound, ceiling, &mut is_over, search)?;
                if !open.is_empty() {
                    let rest = SharedTree {
                        open: OpenNodes::new(open),
                        ceiling,
                        engine: Engine::Assignment,
                        worker: &|task, search| search_branches(sparse.clone(), task, search),
                        size: table.size(),
                        encode_root: &|| encode_root(table, &root.matching),
                    };
                    rest.explore(&mut (), search)?;
                }
                search.raise_bound(ceiling);
            }
            None => {
                let mut dense = DenseRelaxation::new(table, root.matching.clone());
                tree.explore(&mut dense, bound, ceiling, search)?;
            }
        }
        headroom += (headroom / 2).max(1);
    }
    Ok(())
}

/// Performs a task that came from another process.
#[cfg(feature = "python")]
pub fn serve<E: Entry>(
    table: &Table<E>,
    assignment: &Matching<E::Sum>,
    task: &mut crate::search::Task<branch::Branch, ()>,
    search: &mut Search,
) -> Result<(), Halt> {
    let limit = E::Sum::from_i128(task.ceiling.min(search.cutoff()) - assignment.value());
    let sparse = SparseRelaxation::below(
        table,
        &mut PricedAssignment::solved(assignment.clone()),
        limit,
        search,
    )?;
    search_branches(sparse.expect("the sender's graph was no smaller"), task, search)
}
