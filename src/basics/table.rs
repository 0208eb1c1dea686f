//! The integer matrix that the engines see.

use serde::{Deserialize, Serialize};

use super::weight::{Entry, Weight};

/// A square matrix of costs, none negative, with `MISSING` on the diagonal unless rules let
/// a node be left out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table<E> {
    size: usize,
    entries: Vec<E>,
    column_minima: Vec<E>,
}

impl<E: Entry> Table<E> {
    pub fn new(size: usize, entries: Vec<E>, column_minima: Vec<E>) -> Self {
        assert_eq!(entries.len(), size * size);
        Self { size, entries, column_minima }
    }

    pub fn from_entries(size: usize, entries: Vec<E>) -> Self {
        let mut minima = vec![E::MISSING; size];
        entries.chunks(size).for_each(|row| lower_minima(row, &mut minima));
        Self::new(size, entries, minima)
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn from_fn(size: usize, mut cost: impl FnMut(usize, usize) -> E) -> Self {
        let entry = |at| match (at / size, at % size) {
            (from, to) if from == to => E::MISSING,
            (from, to) => cost(from, to),
        };
        Self::from_entries(size, (0..size * size).map(entry).collect())
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.size
    }

    /// Noted as the rows were stored, which saves a pass over the matrix.
    pub fn column_minima(&self) -> &[E] {
        &self.column_minima
    }

    #[inline]
    pub fn row(&self, from: usize) -> &[E] {
        &self.entries[from * self.size..][..self.size]
    }

    #[inline]
    pub fn row_mut(&mut self, from: usize) -> &mut [E] {
        &mut self.entries[from * self.size..][..self.size]
    }

    #[inline]
    pub fn cost(&self, from: usize, to: usize) -> E::Sum {
        self.entries[from * self.size + to].widen()
    }

    pub fn dearest_from(&self, from: usize) -> i128 {
        let costs = self.row(from).iter().filter(|&&entry| entry != E::MISSING);
        costs.map(|entry| entry.widen().to_i128()).max().unwrap_or(0)
    }

    /// The cost of the arcs from each node to `next[node]`, unless one of them is missing.
    pub fn total(&self, next: &[u32]) -> Option<i128> {
        let cost =
            |(from, &to)| Some(self.cost(from, to as usize)).filter(|&c| c < E::Sum::HORIZON);
        next.iter().enumerate().map(|arc| cost(arc).map(Weight::to_i128)).sum()
    }
}

/// Lowers each of `minima` to the entry in its column.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn lower_minima<E: Entry>(row: &[E], minima: &mut [E]) {
    for (least, &entry) in minima.iter_mut().zip(row) {
        *least = least.lesser(entry);
    }
}

/// A [`Table`] of whichever width the costs need.
#[derive(Debug)]
pub enum Matrix {
    Narrow(Table<i32>),
    Wide(Table<i64>),
    Huge(Table<i128>),
}

/// Evaluates `$body` with `$table` bound to the table inside a [`Matrix`].
macro_rules! with_table {
    ($matrix:expr, $table:ident => $body:expr) => {
        match $matrix {
            $crate::basics::Matrix::Narrow($table) => $body,
            $crate::basics::Matrix::Wide($table) => $body,
            $crate::basics::Matrix::Huge($table) => $body,
        }
    };
}
pub(crate) use with_table;
