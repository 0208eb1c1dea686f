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
    pub fn new(table: &Table<E>, search: &mut Search) -> Self {
        let size = table.size();
        let mut matching = Matching::new(size, size);
        let potential = |least: E| if least == E::MISSING { E::Sum::ZERO } else { least.widen() };
        matching.column_potential = table.column_minima().iter().copied().map(potential).collect();
        search.raise_bound(matching.value());
        let (floors, columns) = (vec![E::Sum::ZERO; size], Vec::with_capacity(size));
        Self { matching, core: Graph::new(size), floors, columns, rounds: 0 }
    }

    /// An optimal assignment that was found elsewhere. It has no core.
    #[cfg(feature = "python")]
    pub fn solved(matching: Matching<E::Sum>) -> Self {
        let size = matching.column_of.len();
        let floors = vec![E::Sum::ZERO - E::Sum::INFINITE; size];
        Self { matching, core: Graph::new(size), floors, columns: Vec::new(), rounds: 0 }
    }

    /// Assigns every row, or returns false if that cannot be done. If halted, it can be resumed.
    pub fn complete(&mut self, table: &Table<E>, search: &mut Search) -> Result<bool, Halt> {
        let mut sparse = SparseSearch::new(table.size());
        while self.rounds <= PRICING_ROUNDS {
            if !self.price(table, CORE_DEGREE + self.rounds * 4, search)? {
                return Ok(true);
            }
            self.rounds += 1;
            if self.rounds > PRICING_ROUNDS {
                break;
            }
            self.assign_tight_arcs();
            let start = (self.rounds == 1).then(|| self.matching.clone());
            if !(self.core_covers_columns() && self.assign_on_core(&mut sparse, search)?) {
                self.rounds = PRICING_ROUNDS;
                // Detours through so poor a core bend the potentials, which makes dense paths long.
                if let Some(start) = start {
                    (self.matching, self.rounds) = (start, PRICING_ROUNDS + 1);
                }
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
        let Self { matching, core, floors, .. } = self;
        let is_in_doubt = |&row: &usize| {
            matching.row_potential[row] > floors[row] || matching.column_of[row] == NONE
        };
        let rows: Vec<usize> = (0..table.size()).filter(is_in_doubt).collect();
        let mut states = vec![Vec::new(); search.threads.for_pass(rows.len() * table.size())];
        let cores = search.map(&mut states, rows.len(), |columns, at, search| {
            search.spend(table.size())?;
            Ok(Self::choose_core(table.row(rows[at]), rows[at], matching, degree, columns))
        })?;
        let mut any_free = false;
        for (row, (arcs, floor)) in rows.into_iter().zip(cores) {
            let price =
                |arc: &Arc<E>| arc.cost.widen() - matching.column_potential[arc.to as usize];
            let least = arcs.iter().map(price).fold(E::Sum::INFINITE, Weight::lesser);
            floors[row] = floor;
            core.set_row(row, arcs.into_iter());
            if matching.column_of[row] == NONE || least < matching.row_potential[row] {
                matching.release(row);
                matching.row_potential[row] =
                    if least < E::Sum::HORIZON { least } else { E::Sum::ZERO };
                any_free = true;
            }
        }
        debug_assert!(super::DenseRows::confirms(&mut &*table, &self.matching));
        Ok(any_free)
    }

    /// About `degree` of the row's cheapest arcs, with its assigned one, and its floor.
    fn choose_core(
        entries: &[E],
        row: usize,
        matching: &Matching<E::Sum>,
        degree: usize,
        columns: &mut Vec<u32>,
    ) -> (Vec<Arc<E>>, E::Sum) {
        let floor = cheapest_columns(entries, &matching.column_potential, row, degree, columns);
        let assigned = matching.column_of[row];
        if assigned != NONE && !columns.contains(&assigned) {
            columns.push(assigned);
        }
        (columns.iter().map(|&to| Arc { to, cost: entries[to as usize] }).collect(), floor)
    }

    /// Whether nearly every column has an arc in the core. Heavy ties can leave many without.
    fn core_covers_columns(&self) -> bool {
        let mut is_bare = vec![true; self.core.rows()];
        (0..self.core.rows())
            .flat_map(|row| self.core.row(row))
            .for_each(|arc| is_bare[arc.to as usize] = false);
        is_bare.into_iter().filter(|&is_bare| is_bare).count() < FAILURES_PER_ROUND
    }

    fn assign_tight_arcs(&mut self) {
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
    }

    /// Returns false if it met too many rows that the core has no path for.
    fn assign_on_core(
        &mut self,
        sparse: &mut SparseSearch<E::Sum>,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let Self { matching, core, .. } = self;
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
