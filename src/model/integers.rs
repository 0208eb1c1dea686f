//! Integer costs to the narrowest matrix that holds them exactly.

use std::mem::MaybeUninit;

use super::reduction::{least_value, reduce, reduce_full_row};
use super::stand_ins::cap_exponent;
use super::{Amount, AnySource, Closed, Interrupt, Printed, Row, Scale, Source, Value};
use crate::basics::threads::{ROWS_PER_JOB, Threads, for_each_in_parallel};
use crate::basics::{Entry, Matrix, Table, lower_minima, reserve};
use crate::error::Fault;

impl Value for i64 {
    type Total = i128;
    type Scale = IntegerScale;
    const ZERO: Self = 0;
    const IS_WHOLE: bool = true;

    fn any(source: &dyn Source<Self>) -> AnySource<'_> {
        AnySource::Whole(source)
    }

    /// One less than the negation, which cannot overflow.
    fn view<'a>(source: &'a AnySource<'a>) -> Option<&'a dyn Source<Self>> {
        if let AnySource::Whole(source) = source { Some(*source) } else { None }
    }

    fn flipped(self) -> Self {
        !self
    }

    fn screen(_: &[Self], _: &mut [bool]) -> Option<(usize, f64)> {
        None
    }

    fn total(values: impl Iterator<Item = Self>, shift: i128) -> i128 {
        values.map(|value| i128::from(value) + shift).sum()
    }

    fn shifted(self, shift: i128) -> Option<Self> {
        (i128::from(self) + shift).try_into().ok()
    }

    fn approximate(self, shift: i128) -> f64 {
        if shift == 0 { self as f64 } else { (i128::from(self) + shift) as f64 }
    }

    #[inline]
    fn printed(self, shift: i128) -> Printed {
        Printed { digits: i128::from(self) + shift, exponent: 0 }
    }

    fn of_amount(amount: Amount) -> Option<Self> {
        match amount {
            Amount::Whole(whole) => whole.try_into().ok(),
            Amount::Float(float) => {
                (float as i128).try_into().ok().filter(|_| float.fract() == 0.0)
            }
        }
    }

    fn to_matrix(
        closed: &Closed<Self>,
        known: Option<&[u32]>,
        threads: Threads,
        interrupt: Interrupt,
    ) -> Result<(Matrix, IntegerScale), Fault> {
        let loader = || -> Load {
            Box::new(|from, row| match closed.row_in_place(from) {
                Some(values) => Ok(Some(values)),
                None => closed.load(from, row).map(|()| None),
            })
        };
        let mut rows = Rows::new(closed.size(), &loader, threads, interrupt);
        let (matrix, removed) = match rows.store_if_64_bits_suffice()? {
            Some(stored) => stored,
            None => {
                let removed = rows.reduce_columns()?;
                match known {
                    Some(next) => {
                        rows.cap_above(Self::total(closed.values_along(next), 0) - removed)
                    }
                    None => rows.cap_stand_ins(closed.nodes())?,
                }
                rows.store()?
            }
        };
        let per_arc = if closed.maximizes() { 1 - closed.shift() } else { closed.shift() };
        let closing_cost = i128::from(closed.closing_cost());
        let removed = removed + per_arc * closed.arc_count() as i128 - closing_cost;
        Ok((matrix, IntegerScale { removed, cap: rows.cap }))
    }
}

/// The way back from a matrix's entries to the caller's integers.
#[derive(PartialEq)]
pub struct IntegerScale {
    /// What the reduction took off every tour.
    removed: i128,
    cap: u64,
}

impl Scale<i64> for IntegerScale {
    fn bound(&self, units: i128) -> i128 {
        self.removed + units
    }

    fn offset(&self) -> f64 {
        self.removed as f64
    }

    fn precision(&self) -> Option<f64> {
        Some(0.0)
    }

    fn slack(&self) -> f64 {
        0.0
    }

    fn is_exact(&self, closed: &Closed<i64>, next: &[u32], units: i128) -> bool {
        closed.objective(next) == self.bound(units)
    }

    fn is_gain(&self, changes: impl Iterator<Item = (i64, i64)>) -> bool {
        changes.map(|(old, new)| i128::from(old) - i128::from(new)).sum::<i128>() > 0
    }
}

/// Returns a row that lacks only its diagonal and can be read where it lies, or else fills the one
/// that it is given. Each thread has one, with working memory of its own.
pub type Load<'a> =
    Box<dyn FnMut(usize, &mut Row<i64>) -> Result<Option<&'a [i64]>, Fault> + Send + 'a>;

/// Rows of integers on their way into a matrix. An entry is its value less the row's minimum and
/// the column's, and at most `cap`.
pub struct Rows<'a> {
    loader: &'a dyn Fn() -> Load<'a>,
    threads: Threads,
    interrupt: Interrupt<'a>,
    column_minima: Vec<u64>,
    cap: u64,
}

impl<'a> Rows<'a> {
    pub fn new(
        size: usize,
        loader: &'a dyn Fn() -> Load<'a>,
        threads: Threads,
        interrupt: Interrupt<'a>,
    ) -> Self {
        Self { loader, threads, interrupt, column_minima: vec![0; size], cap: u64::MAX }
    }

    fn size(&self) -> usize {
        self.column_minima.len()
    }

    /// The matrix, and the sum of the minima that were taken out of it.
    pub fn store(&mut self) -> Result<(Matrix, i128), Fault> {
        if let Some(stored) = self.store_if_64_bits_suffice()? {
            return Ok(stored);
        }
        Ok(self.store_as(Matrix::Huge)?.expect("128 bits hold any difference of two values"))
    }

    fn store_if_64_bits_suffice(&mut self) -> Result<Option<(Matrix, i128)>, Fault> {
        match self.store_as(Matrix::Narrow)? {
            None => self.store_as(Matrix::Wide),
            narrow => Ok(narrow),
        }
    }

    /// Gives up at the first row that does not fit.
    fn store_as<E: Entry>(
        &mut self,
        wrap: fn(Table<E>) -> Matrix,
    ) -> Result<Option<(Matrix, i128)>, Fault> {
        let size = self.size();
        let Self { loader, threads, interrupt, column_minima, cap } = self;
        let is_plain = *cap == u64::MAX && column_minima.iter().all(|&least| least == 0);
        let mut entries = reserve(size * size)?;
        let state = |_| (loader(), Row::new(size), vec![E::MISSING; size], 0);
        let mut states: Vec<_> = (0..threads.for_pass(size * size)).map(state).collect();
        let blocks = entries.spare_capacity_mut()[..size * size].chunks_mut(ROWS_PER_JOB * size);
        // An error of `None` is a row that does not fit.
        let outcome = for_each_in_parallel(
            &mut states,
            (0..).step_by(ROWS_PER_JOB).zip(blocks),
            |(load, row, minima, removed), (first, block): (usize, &mut [MaybeUninit<E>]), _| {
                for (from, target) in (first..).zip(block.chunks_mut(size)) {
                    let in_place = load(from, row)?;
                    if is_plain
                        && let Some(full) =
                            in_place.or_else(|| row.lacks_only(from).then_some(&row.values))
                        && let Some(least) = reduce_full_row(full, from, minima, target)
                    {
                        *removed += i128::from(least);
                        continue;
                    }
                    in_place.into_iter().for_each(|full| row.fill_from(full, from));
                    let least = least_value(row);
                    let bits = reduce(row, least, column_minima, *cap, minima, target);
                    if u64::BITS - bits.leading_zeros() > E::usable_bits(size) {
                        return Err(None);
                    }
                    *removed += i128::from(least);
                }
                Ok(())
            },
            &mut || interrupt().map_err(Some),
        );
        if let Err(error) = outcome {
            return error.map_or(Ok(None), Err);
        }
        // SAFETY: every job ran without an error, and so wrote all of its block.
        unsafe { entries.set_len(size * size) };
        let removed =
            states.iter().map(|state| state.3).chain(column_minima.iter().copied().map(i128::from));
        let mut minima = vec![E::MISSING; size];
        states.iter().for_each(|state| lower_minima(&state.2, &mut minima));
        Ok(Some((wrap(Table::new(size, entries, minima)), removed.sum())))
    }

    /// Visits each arc with its reduced cost. Returns the sum of the rows' minima.
    fn for_each_arc(&mut self, mut visit: impl FnMut(usize, usize, u64)) -> Result<i128, Fault> {
        let (mut load, mut row, mut removed) = ((self.loader)(), Row::new(self.size()), 0);
        for from in 0..self.size() {
            (self.interrupt)()?;
            load(from, &mut row)?.into_iter().for_each(|full| row.fill_from(full, from));
            let least = least_value(&row);
            for (to, value) in row.arcs() {
                visit(from, to, value.abs_diff(least).wrapping_sub(self.column_minima[to]));
            }
            removed += i128::from(least);
        }
        Ok(removed)
    }

    /// Returns the sum of the rows' and the columns' minima.
    fn reduce_columns(&mut self) -> Result<i128, Fault> {
        let mut minima = vec![u64::MAX; self.size()];
        let removed = self.for_each_arc(|_, to, cost| minima[to] = minima[to].min(cost))?;
        self.column_minima = minima;
        Ok(removed + self.column_minima.iter().copied().map(i128::from).sum::<i128>())
    }

    /// An arc dearer than a whole known tour is useless, however much dearer it is.
    fn cap_above(&mut self, tour_cost: i128) {
        self.cap = u64::try_from(tour_cost + 1).unwrap_or(u64::MAX);
    }

    fn cap_stand_ins(&mut self, nodes: usize) -> Result<(), Fault> {
        let exponent = |cost: u64| (u64::BITS - cost.leading_zeros()) as usize;
        let mut used = [false; 65];
        self.for_each_arc(|_, _, cost| used[exponent(cost)] = true)?;
        let cap = cap_exponent(&used, nodes, |limit, groups| {
            let join = |from, to, cost| {
                if exponent(cost) <= limit {
                    groups.join(from, to);
                }
            };
            self.for_each_arc(join).map(drop)
        })?;
        self.cap = cap.map_or(u64::MAX, |exponent| 1 << exponent);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Costs;
    use crate::model::Route;

    /// Flags make each row go through working memory, which must change nothing.
    fn matrix(size: usize, cost: impl Fn(usize, usize) -> i64) -> Matrix {
        let entries: Vec<i64> = (0..size * size).map(|at| cost(at / size, at % size)).collect();
        let (costs, flags) = (Costs::new(&entries, size).unwrap(), vec![false; size * size]);
        let [in_place, loaded] = [costs, costs.without(&flags).unwrap()].map(|costs| {
            let closed = Closed::new(&costs, Route::Tour(0), false).unwrap();
            i64::to_matrix(&closed, None, Threads::ONE, &mut || Ok(())).unwrap().0
        });
        assert_eq!(format!("{in_place:?}"), format!("{loaded:?}"));
        in_place
    }

    #[test]
    fn offsets_and_stand_ins_leave_the_matrix_narrow() {
        let small = |from: usize, to: usize| ((from * 31 + to * 17) % 50) as i64;
        let with_stand_ins =
            matrix(9, |from, to| if from + to == 7 { i64::MAX } else { small(from, to) });
        assert!(matches!(with_stand_ins, Matrix::Narrow(_)));
        assert!(matches!(matrix(9, |from, to| small(from, to) + (1 << 60)), Matrix::Narrow(_)));
    }

    /// Some spreads and offsets suit the pass for full rows, and some leave it to the general one.
    #[test]
    fn the_vector_passes_match_a_plain_loop() {
        let mut random = fastrand::Rng::with_seed(2);
        for case in 0..700 {
            let (size, spread) = (2 + case / 10, [2000, 1 << 29, 1 << 30][case % 3]);
            let base = [-999, i64::MIN, i64::MAX - spread, 1 << 60][random.usize(..4)];
            let entries: Vec<i64> =
                (0..size * size).map(|_| base + random.i64(0..spread)).collect();
            let Matrix::Narrow(table) = matrix(size, |from, to| entries[from * size + to]) else {
                panic!("these costs fit in 32 bits");
            };
            for (node, row) in entries.chunks(size).enumerate() {
                let others = || (0..size).filter(|&other| other != node);
                let least = others().map(|to| row[to]).min().unwrap();
                assert!(others().all(|to| table.cost(node, to) == row[to] - least));
                assert_eq!(table.row(node)[node], i32::MISSING);
                let way_in = others().map(|from| table.row(from)[node]).min();
                assert_eq!(Some(table.column_minima()[node]), way_in);
            }
        }
    }
}
