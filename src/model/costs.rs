//! The caller's matrix, as it lies in the caller's memory.

use super::Value;
use crate::error::{Error, MAX_NODES};

/// A number type that a matrix may hold: `f32`, `f64`, or an integer of up to 64 bits.
///
/// This trait is sealed.
pub trait Element:
    Copy + Sync + Widen<WideTotal = Self::Total, Wide: Value<Total = Self::Total>>
{
    /// The type of a tour's cost: `i128` for integers, `f64` for floats.
    type Total;
}

/// The private half of [`Element`].
pub trait Widen: Sized {
    type Wide: Element<Total = Self::WideTotal>;
    /// The same as [`Element::Total`]. It tells the compiler that widening keeps that type.
    type WideTotal;
    /// What `widen` subtracts, to bring `u64` into the range of `i64`.
    const SHIFT: i128;
    const IS_SINGLE: bool = false;
    fn widen(self) -> Self::Wide;

    /// The entries themselves, if they are `i64`.
    fn as_i64(_: &[Self]) -> Option<&[i64]> {
        None
    }
}

macro_rules! elements {
    ($($type:ty),* => $wide:ty, $total:ty, $is_single:expr) => {$(
        impl Element for $type {
            type Total = $total;
        }

        impl Widen for $type {
            type Wide = $wide;
            type WideTotal = $total;
            const SHIFT: i128 = 0;
            const IS_SINGLE: bool = $is_single;

            #[inline(always)]
            fn widen(self) -> $wide {
                self.into()
            }
        }
    )*};
}

elements!(i8, i16, i32, u8, u16, u32 => i64, i128, false);
elements!(f32 => f64, f64, true);
elements!(f64 => f64, f64, false);

impl Element for i64 {
    type Total = i128;
}

impl Widen for i64 {
    type Wide = Self;
    type WideTotal = i128;
    const SHIFT: i128 = 0;

    #[inline(always)]
    fn widen(self) -> Self {
        self
    }

    fn as_i64(entries: &[Self]) -> Option<&[i64]> {
        Some(entries)
    }
}

impl Element for u64 {
    type Total = i128;
}

impl Widen for u64 {
    type Wide = i64;
    type WideTotal = i128;
    const SHIFT: i128 = 1 << 63;

    #[inline(always)]
    fn widen(self) -> i64 {
        (self ^ (1 << 63)) as i64
    }
}

/// A borrowed square matrix of costs. The diagonal is ignored.
///
/// ```
/// # fn main() -> Result<(), atsp::Error> {
/// let minutes = [
///     0, 1, 9,
///     9, 0, 1,
///     1, 9, 0,
/// ];
/// let mut closed_roads = [false; 9];
/// closed_roads[1] = true; // from node 0 to node 1
/// let costs = atsp::Costs::new(&minutes, 3)?.without(&closed_roads)?;
/// assert_eq!(atsp::solve(&costs, &atsp::Options::new())?.tour, [0, 2, 1]);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Costs<'a, T> {
    entries: &'a [T],
    missing: Option<&'a [bool]>,
    size: usize,
}

impl<'a, T: Element> Costs<'a, T> {
    /// Views `entries` as a matrix in which `entries[from * size + to]` is the cost of an arc.
    ///
    /// An infinite float is a missing arc. Fails if `size` is past [`MAX_NODES`], or if there
    /// are not `size * size` entries.
    pub fn new(entries: &'a [T], size: usize) -> Result<Self, Error> {
        if size > MAX_NODES {
            return Err(Error::TooLarge(size));
        }
        check_length("costs", entries.len(), size)?;
        Ok(Self { entries, missing: None, size })
    }

    /// Leaves out the arcs whose flag is set. `missing` is laid out as the costs are.
    pub fn without(self, missing: &'a [bool]) -> Result<Self, Error> {
        check_length("flags", missing.len(), self.size)?;
        Ok(Self { missing: Some(missing), ..self })
    }

    /// The parts must be as `new` and `without` would have them.
    pub(crate) fn of_parts(entries: &'a [T], missing: Option<&'a [bool]>, size: usize) -> Self {
        Self { entries, missing, size }
    }

    pub(crate) fn parts(&self) -> (&'a [T], Option<&'a [bool]>, usize) {
        (self.entries, self.missing, self.size)
    }
}

fn check_length(what: &str, length: usize, size: usize) -> Result<(), Error> {
    let needed = size * size;
    if length == needed {
        return Ok(());
    }
    Err(Error::Invalid(format!("{size} nodes need {needed} {what}, but there are {length}")))
}

pub fn check_index(noun: &str, index: usize, count: usize) -> Result<(), Error> {
    if index < count {
        return Ok(());
    }
    Err(Error::Invalid(format!("there is no {noun} {index}: there are {count}")))
}

/// One row of costs in working memory.
pub struct Row<V> {
    pub values: Vec<V>,
    pub missing: Vec<bool>,
}

impl<V: Value> Row<V> {
    pub fn new(size: usize) -> Self {
        Self { values: vec![V::ZERO; size], missing: vec![false; size] }
    }

    /// Takes every value but the diagonal's as an arc.
    pub fn fill_from(&mut self, values: &[V], diagonal: usize) {
        self.values.copy_from_slice(values);
        self.missing.fill(false);
        self.missing[diagonal] = true;
    }

    pub fn lacks_only(&self, column: usize) -> bool {
        let any = |flags: &[bool]| flags.iter().fold(false, |any, &flag| any | flag);
        self.missing[column] && !any(&self.missing[..column]) && !any(&self.missing[column + 1..])
    }

    /// The columns that have an arc, with its cost.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, V)> {
        self.values.iter().copied().enumerate().filter(|&(to, _)| !self.missing[to])
    }
}

/// A square matrix of any element type and layout, read through 64-bit values.
pub trait Source<V>: Sync {
    fn size(&self) -> usize;

    /// What to add to each value to get the caller's entry.
    fn shift(&self) -> i128;

    /// Whether the caller's entries are `f32`.
    fn is_single(&self) -> bool {
        false
    }

    fn value(&self, from: usize, to: usize) -> V;

    fn load(&self, from: usize, values: &mut [V], missing: &mut [bool]);

    /// The row where it lies, if it is a run of `i64` without flags.
    fn row_in_place(&self, from: usize) -> Option<&[i64]>;
}

impl<T: Element> Source<T::Wide> for Costs<'_, T> {
    fn size(&self) -> usize {
        self.size
    }

    fn shift(&self) -> i128 {
        T::SHIFT
    }

    fn is_single(&self) -> bool {
        T::IS_SINGLE
    }

    fn value(&self, from: usize, to: usize) -> T::Wide {
        self.entries[from * self.size + to].widen()
    }

    fn load(&self, from: usize, values: &mut [T::Wide], missing: &mut [bool]) {
        let row = from * self.size..(from + 1) * self.size;
        widen_into(values, &self.entries[row.clone()]);
        match self.missing {
            Some(flags) => missing.copy_from_slice(&flags[row]),
            None => missing.fill(false),
        }
    }

    fn row_in_place(&self, from: usize) -> Option<&[i64]> {
        T::as_i64(&self.entries[from * self.size..][..self.size]).filter(|_| self.missing.is_none())
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn widen_into<T: Element>(values: &mut [T::Wide], entries: &[T]) {
    for (value, entry) in values.iter_mut().zip(entries) {
        *value = entry.widen();
    }
}
