//! A dense assignment, solved on a sparse core of cheap arcs and checked by pricing.
//!
//! Each row keeps a floor: no arc outside the core has a smaller `cost - v`. Column potentials
//! only fall, so a floor stays true, and a row whose `u` is not above it needs no pricing pass.

use std::cmp::Ordering;

use super::kernels::{self, LANES};
use super::{Arc, DenseSearch, Graph, Matching, SparseSearch};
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
}

fn order<W: Weight>(a: &W, b: &W) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

impl<E: Entry> PricedAssignment<E> {
    /// Returns `None` if no assignment exists.
    pub fn solve(table: &Table<E>, search: &mut Search) -> Result<Option<Self>, Halt> {
        let size = table.size();
        let mut minima = vec![E::MISSING; size];
        for row in 0..size {
            search.spend(size / 4)?;
            kernels::lower_minima(table.row(row), &mut minima);
        }
        if minima.contains(&E::MISSING) {
            return Ok(None);
        }
        let mut matching = Matching::new(size, size);
        matching.column_potential = minima.into_iter().map(E::widen).collect();
        search.raise_bound(matching.value());
        let floors = vec![E::Sum::ZERO; size];
        let mut priced =
            Self { matching, core: Graph::new(size), floors, columns: Vec::with_capacity(size) };

        let mut sparse = SparseSearch::new(size);
        let mut is_core_enough = true;
        for round in 0..=PRICING_ROUNDS {
            if !priced.price(table, CORE_DEGREE + round * 4, search)? {
                return Ok(Some(priced));
            }
            if round == PRICING_ROUNDS || !is_core_enough {
                break;
            }
            is_core_enough = priced.assign_on_core(&mut sparse, search)?;
        }
        let is_complete =
            DenseSearch::new(size).complete(&mut &*table, &mut priced.matching, search)?;
        Ok(is_complete.then_some(priced))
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
        let Self { matching, core, floors, columns } = self;
        let potentials = &matching.column_potential;
        let price = |column: u32| entries[column as usize].widen() - potentials[column as usize];
        let mut minima = kernels::lane_minima(entries, potentials);
        let least = minima.into_iter().fold(E::Sum::INFINITE, Weight::lesser);
        let mut floor =
            minima.select_nth_unstable_by(degree.min(LANES - 1), order).1.lesser(E::Sum::HORIZON);
        kernels::columns_below(entries, potentials, floor, columns);
        if columns.len() > 4 * degree {
            floor = price(
                *columns.select_nth_unstable_by(degree, |&a, &b| order(&price(a), &price(b))).1,
            );
            columns.truncate(degree);
        } else if columns.len() < degree / 2 && floor < E::Sum::HORIZON {
            // Each row takes its ties from a different place on, so that they cover all columns.
            let around = (row as u32..entries.len() as u32).chain(0..row as u32);
            let wanted = degree - columns.len();
            columns.extend(around.filter(|&column| price(column) == floor).take(wanted));
        }
        let assigned = matching.column_of[row];
        if assigned != NONE && !columns.contains(&assigned) {
            columns.push(assigned);
        }
        core.set_row(row, columns.iter().map(|&to| Arc { to, cost: entries[to as usize] }));
        floors[row] = floor;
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
