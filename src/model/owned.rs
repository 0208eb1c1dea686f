//! A copy of the caller's matrix, for whoever outlives the call.

use super::costs::{Costs, Element, Source};
use crate::basics::copy_of;
use crate::error::Fault;

pub struct OwnedCosts<T> {
    entries: Vec<T>,
    missing: Option<Vec<bool>>,
    size: usize,
}

impl<T: Element> OwnedCosts<T> {
    pub fn copy_of(costs: &Costs<T>) -> Result<Self, Fault> {
        let (entries, missing, size) = costs.parts();
        Ok(Self { entries: copy_of(entries)?, missing: missing.map(copy_of).transpose()?, size })
    }

    fn view(&self) -> Costs<'_, T> {
        Costs::of_parts(&self.entries, self.missing.as_deref(), self.size)
    }
}

impl<T: Element> Source<T::Wide> for OwnedCosts<T> {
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
        self.view().value(from, to)
    }

    fn load(&self, from: usize, values: &mut [T::Wide], missing: &mut [bool]) {
        self.view().load(from, values, missing);
    }

    fn row_in_place(&self, from: usize) -> Option<&[i64]> {
        T::as_i64(&self.entries[from * self.size..][..self.size]).filter(|_| self.missing.is_none())
    }
}
