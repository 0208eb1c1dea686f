//! A dense assignment, solved on a sparse core of cheap arcs and checked by pricing.
//!
//! Each row keeps a floor: no arc outside the core has a smaller `cost - v`. Column potentials
//! only fall, so a floor stays true, and a row whose `u` is not above it needs no pricing pass.

use super::{Arc, DenseSearch, Graph, Matching, SparseSearch, cheapest_columns, kernels};
use crate::problem::{Entry, NONE, Table, Weight};
use crate::search::{Halt, Search};

/// Arcs that a row's core starts with, at the least. Fewer make paths cheaper and pricing dearer.
const CORE_DEGREE: usize = 12;
/// Rounds of pricing before the rows that are left get dense paths.
const PRICING_ROUNDS: usize = 4;
/// Rows without a path in the core that end a round. Each may cost a scan of the whole core.
const FAILURES_PER_ROUND: usize = 16;

/// The cheapest assignment of a table, and the core that it was found on.
pub struct PricedAssignment<E: Entry> {
    pub matching: Matching<E::Sum>,
    core: Graph<E>,
    floors: Vec<E::Sum>,
    columns: Vec<u32>,
    rounds: usize,
}

impl<E: Entry> PricedAssignment<E> {
    /// No row is assigned yet. Each column's potential is its cheapest arc.
    pub fn new(table: &Table<E>, search: &mut Search) -> Result<Self, Halt> {
        let size = table.size();
        let mut minima = vec![E::MISSING; size];
        for row in 0..size {
            search.spend(size / 4)?;
            kernels::lower_minima(table.row(row), &mut minima);
        }
        let mut matching = Matching::new(size, size);
        let potential = |least: E| if least == E::MISSING { E::Sum::ZERO } else { least.widen() };
        matching.column_potential = minima.into_iter().map(potential).collect();
        search.raise_bound(matching.value());
        let (floors, columns) = (vec![E::Sum::ZERO; size], Vec::with_capacity(size));
        Ok(Self { matching, core: Graph::new(size), floors, columns, rounds: 0 })
    }

    /// Assigns every row, or returns false if that cannot be done. If halted, it can be resumed.
    pub fn complete(&mut self, table: &Table<E>, search: &mut Search) -> Result<bool, Halt> {
        let mut sparse = SparseSearch::new(table.size());
        while self.rounds <= PRICING_ROUNDS {
            if !self.price(table, CORE_DEGREE + self.rounds * 4, search)? {
                return Ok(true);
            }
            self.rounds += 1;
            if self.rounds <= PRICING_ROUNDS && !self.assign_on_core(&mut sparse, search)? {
                self.rounds = PRICING_ROUNDS;
            }
        }
        DenseSearch::new(table.size()).complete(&mut &*table, &mut self.matching, search)
    }

    /// Frees each row that has a negative reduced cost, and gives the rows in doubt a new core.
    /// Returns whether any row is free.
    fn price(
        &mut self,
        table: &Table<E>,
        degree: usize,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let mut any_free = false;
        for row in 0..table.size() {
            let is_free = self.matching.column_of[row] == NONE;
            if self.matching.row_potential[row] <= self.floors[row] && !is_free {
                continue;
            }
            search.spend(table.size())?;
            let least = self.choose_core(table.row(row), row, degree);
            if is_free || least < self.matching.row_potential[row] {
                self.matching.release(row);
                self.matching.row_potential[row] =
                    if least < E::Sum::HORIZON { least } else { E::Sum::ZERO };
                any_free = true;
            }
        }
        debug_assert!(super::DenseRows::confirms(&mut &*table, &self.matching));
        Ok(any_free)
    }

    /// Makes about `degree` of the row's cheapest arcs its core. Returns the least `cost - v`.
    fn choose_core(&mut self, entries: &[E], row: usize, degree: usize) -> E::Sum {
        let Self { matching, core, floors, columns, .. } = self;
        let potentials = &matching.column_potential;
        floors[row] = cheapest_columns(entries, potentials, row, degree, columns);
        let price = |&column: &u32| entries[column as usize].widen() - potentials[column as usize];
        let least = columns.iter().map(price).fold(E::Sum::INFINITE, Weight::lesser);
        let assigned = matching.column_of[row];
        if assigned != NONE && !columns.contains(&assigned) {
            columns.push(assigned);
        }
        core.set_row(row, columns.iter().map(|&to| Arc { to, cost: entries[to as usize] }));
        least
    }

    /// Returns false if it met too many rows that the core has no path for.
    fn assign_on_core(
        &mut self,
        sparse: &mut SparseSearch<E::Sum>,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let Self { matching, core, .. } = self;
        for row in 0..core.rows() {
            let is_tight_and_free = |arc: &&Arc<E>| {
                matching.row_of[arc.to as usize] == NONE
                    && matching.reduced(row, arc.to as usize, arc.cost.widen()) == E::Sum::ZERO
            };
            if matching.column_of[row] == NONE
                && let Some(arc) = core.row(row).iter().find(is_tight_and_free)
            {
                matching.assign(row as u32, arc.to);
            }
        }
        let mut failures = 0;
        for row in 0..core.rows() {
            if matching.column_of[row] == NONE && failures < FAILURES_PER_ROUND {
                match sparse.find(core, matching, row as u32, E::Sum::HORIZON, search)? {
                    Some(path) => matching.augment(path),
                    None => failures += 1,
                }
                debug_assert!(core.confirms(matching));
            }
        }
        Ok(failures < FAILURES_PER_ROUND)
    }

    /// Visits the row's arcs whose reduced cost is below `limit`. Returns the work that it took.
    pub fn arcs_below(
        &mut self,
        table: &Table<E>,
        row: usize,
        limit: E::Sum,
        mut visit: impl FnMut(Arc<E>),
    ) -> usize {
        let potentials = &self.matching.column_potential;
        let limit = (limit + self.matching.row_potential[row]).lesser(E::Sum::HORIZON);
        if limit <= self.floors[row] {
            let arcs = self.core.row(row);
            let is_below = |arc: &Arc<E>| arc.cost.widen() - potentials[arc.to as usize] < limit;
            arcs.iter().copied().filter(is_below).for_each(visit);
            return arcs.len();
        }
        let entries = table.row(row);
        kernels::columns_below(entries, potentials, limit, &mut self.columns);
        self.columns.iter().for_each(|&to| visit(Arc { to, cost: entries[to as usize] }));
        entries.len() / 2 + self.columns.len()
    }

    /// The typical step in reduced cost from one of a row's arcs to the next.
    pub fn spacing(&self) -> i128 {
        let (mut range, mut steps) = (0, 1);
        for row in 0..self.core.rows() {
            let arcs = self.core.row(row);
            let reduced = |arc: &Arc<E>| {
                self.matching.reduced(row, arc.to as usize, arc.cost.widen()).to_i128()
            };
            range += arcs.iter().map(reduced).filter(|&cost| cost > 0).min().unwrap_or(0);
            steps += 1;
        }
        range / steps
    }
}
