//! The basis as `L U`, kept up to date by Forrest and Tomlin's method (1972).
//!
//! Each basic variable's position is the row that it pivots on, so no permutation is needed. A
//! triangular factor is a flat list of steps `x[target] -= value * x[source]`. Its transpose is the
//! same list backwards with the roles exchanged. On most programs cut rows make these solves too
//! dense for skipping zeros to pay, and a flat list has no branch to mispredict.

mod elimination;
mod sparse;

pub use elimination::Elimination;
pub use sparse::{Index, SparseVector};

use super::kernels;
use crate::params::FactorParams;

/// Smaller entries are rounding noise.
pub const NEGLIGIBLE: f64 = 1e-12;

#[derive(Default)]
struct Steps {
    targets: Vec<u32>,
    sources: Vec<u32>,
    values: Vec<f64>,
}

#[inline(always)]
fn subtract<const LANES: usize>(target: &mut [f64; LANES], multiple: f64, source: [f64; LANES]) {
    for lane in 0..LANES {
        target[lane] -= multiple * source[lane];
    }
}

/// Applies steps to each lane of `x`.
///
/// # Safety
/// Every index must be below `x.len()`.
#[inline(always)]
unsafe fn apply<'a, const LANES: usize>(
    steps: impl Iterator<Item = ((&'a u32, &'a u32), &'a f64)>,
    x: &mut [[f64; LANES]],
) {
    for ((&target, &source), &value) in steps {
        // SAFETY: the caller's promise.
        let (source, target) =
            unsafe { (*x.get_unchecked(source as usize), x.get_unchecked_mut(target as usize)) };
        subtract(target, value, source);
    }
}

impl Steps {
    fn clear(&mut self) {
        self.targets.clear();
        self.sources.clear();
        self.values.clear();
    }

    fn push(&mut self, target: u32, source: u32, value: f64) {
        self.targets.push(target);
        self.sources.push(source);
        self.values.push(value);
    }

    /// Reorders the steps so that neighbours seldom wait for each other's results.
    fn interleave(&mut self, size: usize) {
        if self.values.len() < FactorParams::FEWEST_TO_INTERLEAVE {
            let is_inside = |&index: &u32| (index as usize) < size;
            return assert!(self.targets.iter().chain(&self.sources).all(is_inside));
        }
        let mut busy_until = vec![0u32; size];
        let level = |(&target, &source): (&u32, &u32)| {
            let level = busy_until[target as usize].max(busy_until[source as usize]);
            (busy_until[target as usize], busy_until[source as usize]) = (level + 1, level + 1);
            level as usize
        };
        let levels: Vec<usize> = self.targets.iter().zip(&self.sources).map(level).collect();
        let mut starts = vec![0; levels.iter().max().map_or(0, |last| last + 1)];
        levels.iter().for_each(|&level| starts[level] += 1);
        starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let (targets, sources, values) =
            (self.targets.clone(), self.sources.clone(), self.values.clone());
        for (step, &level) in levels.iter().enumerate() {
            let at = starts[level];
            starts[level] += 1;
            (self.targets[at], self.sources[at], self.values[at]) =
                (targets[step], sources[step], values[step]);
        }
    }
}

/// Sparse vectors that each belong to one position, oldest first.
#[derive(Default)]
struct Etas {
    /// The position, and where its entries lie.
    heads: Vec<(u32, u32, u32)>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Etas {
    fn clear(&mut self) {
        self.heads.clear();
        self.indices.clear();
        self.values.clear();
    }

    fn push(&mut self, position: usize, vector: &[f64], scale: f64) {
        let start = self.indices.len();
        kernels::push_nonzeros(vector, NEGLIGIBLE, &mut self.indices);
        if let Some(own) =
            self.indices[start..].iter().position(|&index| index as usize == position)
        {
            self.indices.swap_remove(start + own);
        }
        self.values
            .extend(self.indices[start..].iter().map(|&index| vector[index as usize] * scale));
        self.heads.push((position as u32, start as u32, self.indices.len() as u32));
    }

    fn entries(&self, start: u32, end: u32) -> impl Iterator<Item = (&u32, &f64)> {
        self.indices[start as usize..end as usize]
            .iter()
            .zip(&self.values[start as usize..end as usize])
    }

    /// Oldest first, takes each vector's product with `x` off its position.
    fn gather<const LANES: usize>(&self, x: &mut [[f64; LANES]]) {
        for &(position, start, end) in &self.heads {
            let mut sum = x[position as usize];
            for (&index, value) in self.entries(start, end) {
                subtract(&mut sum, *value, x[index as usize]);
            }
            x[position as usize] = sum;
        }
    }

    /// Newest first, takes each vector times the value at its position off `x`.
    fn scatter<const LANES: usize>(&self, x: &mut [[f64; LANES]]) {
        for &(position, start, end) in self.heads.iter().rev() {
            let source = x[position as usize];
            if source.iter().any(|lane| lane.abs() > NEGLIGIBLE) {
                for (&index, value) in self.entries(start, end) {
                    subtract(&mut x[index as usize], *value, source);
                }
            }
        }
    }
}

/// Every index in `lower` and `upper` is below the size: `finish` and `extend` check it.
#[derive(Default)]
pub struct Factor {
    lower: Steps,
    /// Each column divided by its pivot.
    upper: Steps,
    inverse_pivots: Vec<f64>,
    /// The positions in the order of their elimination.
    pivot_order: Vec<u32>,
    /// The row operations that updates add to `L`, and the columns that they add to `U`.
    row_etas: Etas,
    spikes: Etas,
}

impl Factor {
    /// The basis of all row variables.
    pub fn reset(&mut self, size: usize) {
        self.lower.clear();
        self.upper.clear();
        self.row_etas.clear();
        self.spikes.clear();
        self.pivot_order.clear();
        self.inverse_pivots.clear();
        self.inverse_pivots.resize(size, -1.0);
    }

    pub fn set_pivot(&mut self, position: usize, pivot: f64) {
        self.inverse_pivots[position] = 1.0 / pivot;
        self.pivot_order.push(position as u32);
    }

    pub fn push_lower(&mut self, target: u32, source: u32, multiple: f64) {
        self.lower.push(target, source, multiple);
    }

    /// Entries come last pivot row first, once all pivots are set.
    pub fn push_upper(&mut self, row: u32, position: u32, value: f64) {
        self.upper.push(row, position, value * self.inverse_pivots[position as usize]);
    }

    /// Must follow the pushes. It panics on an index that is out of range.
    pub fn finish(&mut self) {
        self.lower.interleave(self.inverse_pivots.len());
        self.upper.interleave(self.inverse_pivots.len());
    }

    /// Grows to this size by row variables, whose rows have these entries at the old positions.
    pub fn extend(&mut self, size: usize, entries: impl Iterator<Item = (u32, u32, f64)>) {
        let old = self.inverse_pivots.len();
        self.inverse_pivots.resize(size, -1.0);
        self.pivot_order.splice(..0, old as u32..size as u32);
        entries.for_each(|(row, position, value)| {
            assert!((old..size).contains(&(row as usize)) && (position as usize) < old);
            self.push_upper(row, position, value);
        });
    }

    pub fn nonzeros(&self) -> usize {
        self.lower.values.len() + self.upper.values.len() + self.update_nonzeros()
    }

    pub fn update_nonzeros(&self) -> usize {
        self.row_etas.values.len() + self.spikes.values.len()
    }

    pub fn updates(&self) -> usize {
        self.spikes.heads.len()
    }

    fn forward<const LANES: usize>(&self, steps: &Steps, x: &mut [[f64; LANES]]) {
        assert_eq!(x.len(), self.inverse_pivots.len());
        // SAFETY: the indices are below the size, which is the length of `x`.
        unsafe { apply(steps.targets.iter().zip(&steps.sources).zip(&steps.values), x) }
    }

    fn backward(&self, steps: &Steps, x: &mut [[f64; 1]]) {
        assert_eq!(x.len(), self.inverse_pivots.len());
        // SAFETY: as in `forward`.
        unsafe { apply(steps.sources.iter().zip(&steps.targets).zip(&steps.values).rev(), x) }
    }

    /// Replaces each lane of `x` by `B^-1 x`. `spike` gets what `update` needs of the first lane.
    pub fn solve_lanes<const LANES: usize>(&self, x: &mut [[f64; LANES]], spike: &mut [f64]) {
        self.forward(&self.lower, x);
        self.row_etas.gather(x);
        spike.iter_mut().zip(x.iter()).for_each(|(spike, lanes)| *spike = lanes[0]);
        self.spikes.scatter(x);
        self.forward(&self.upper, x);
        for (lanes, inverse) in x.iter_mut().zip(&self.inverse_pivots) {
            lanes.iter_mut().for_each(|lane| *lane *= inverse);
        }
    }

    pub fn solve(&self, x: &mut [f64]) {
        self.solve_lanes::<1>(x.as_chunks_mut().0, &mut []);
    }

    /// Replaces `y` by `y B^-1`.
    pub fn solve_transposed(&self, y: &mut [f64]) {
        y.iter_mut().zip(&self.inverse_pivots).for_each(|(y, inverse)| *y *= inverse);
        self.finish_transposed(y, &mut []);
    }

    /// Sets `y` to a row of `B^-1`. `partial` gets what `update` needs of it.
    pub fn inverse_row(&self, position: usize, y: &mut [f64], partial: &mut [f64]) {
        y.fill(0.0);
        y[position] = self.inverse_pivots[position];
        self.finish_transposed(y, partial);
    }

    fn finish_transposed(&self, y: &mut [f64], partial: &mut [f64]) {
        let lanes = y.as_chunks_mut::<1>().0;
        self.backward(&self.upper, lanes);
        self.spikes.gather(lanes);
        partial.iter_mut().zip(lanes.iter()).for_each(|(partial, lanes)| *partial = lanes[0]);
        self.row_etas.scatter(lanes);
        self.backward(&self.lower, lanes);
    }

    /// Replaces the column at `position` by the one whose solve gave `spike`, and `pivot` there.
    pub fn update(&mut self, position: usize, pivot: f64, spike: &[f64], partial: &[f64]) {
        self.erase(position);
        self.row_etas.push(position, partial, -1.0 / self.inverse_pivots[position]);
        self.inverse_pivots[position] /= pivot;
        self.spikes.push(position, spike, self.inverse_pivots[position]);
    }

    /// Takes a position's row and column out of `U`.
    fn erase(&mut self, position: usize) {
        let Self { upper, spikes, .. } = self;
        kernels::erase(&upper.targets, position as u32, &mut upper.values);
        kernels::erase(&upper.sources, position as u32, &mut upper.values);
        kernels::erase(&spikes.indices, position as u32, &mut spikes.values);
        for head in spikes.heads.iter_mut().filter(|head| head.0 as usize == position) {
            head.2 = head.1;
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        macro_rules! copy {
            ($($part:ident: $($field:ident)*),*) => {
                $($(self.$part.$field.clone_from(&other.$part.$field);)*)*
            };
        }
        copy!(lower: targets sources values, upper: targets sources values);
        copy!(row_etas: heads indices values, spikes: heads indices values);
        self.inverse_pivots.clone_from(&other.inverse_pivots);
        self.pivot_order.clone_from(&other.pivot_order);
    }
}
