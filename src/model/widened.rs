//! A copy of a matrix in 64 bits, for whoever holds one without knowing its type.

use std::fmt;

use super::{AnySource, Row, Source, Value};
use crate::basics::reserve;
use crate::error::Fault;

#[derive(PartialEq)]
pub enum AnyMatrix {
    Whole(Widened<i64>),
    Float(Widened<f64>),
}

#[derive(PartialEq)]
pub struct Widened<V> {
    values: Vec<V>,
    missing: Vec<bool>,
    size: usize,
    shift: i128,
    is_single: bool,
}

impl AnyMatrix {
    pub fn copy_of(source: AnySource) -> Result<Self, Fault> {
        Ok(match source {
            AnySource::Whole(source) => Self::Whole(Widened::copy_of(source)?),
            AnySource::Float(source) => Self::Float(Widened::copy_of(source)?),
        })
    }

    pub fn source(&self) -> AnySource<'_> {
        match self {
            Self::Whole(matrix) => AnySource::Whole(matrix),
            Self::Float(matrix) => AnySource::Float(matrix),
        }
    }
}

impl fmt::Debug for AnyMatrix {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Costs").field("size", &self.source().size()).finish()
    }
}

impl<V: Value> Widened<V> {
    fn copy_of(source: &dyn Source<V>) -> Result<Self, Fault> {
        let (size, mut row) = (source.size(), Row::new(source.size()));
        let (mut values, mut missing) = (reserve(size * size)?, reserve(size * size)?);
        for from in 0..size {
            source.load(from, &mut row.values, &mut row.missing);
            row.values[from] = V::ZERO;
            values.extend_from_slice(&row.values);
            missing.extend_from_slice(&row.missing);
        }
        Ok(Self { values, missing, size, shift: source.shift(), is_single: source.is_single() })
    }
}

impl<V: Value> Source<V> for Widened<V> {
    fn size(&self) -> usize {
        self.size
    }

    fn shift(&self) -> i128 {
        self.shift
    }

    fn is_single(&self) -> bool {
        self.is_single
    }

    fn value(&self, from: usize, to: usize) -> V {
        self.values[from * self.size + to]
    }

    fn load(&self, from: usize, values: &mut [V], missing: &mut [bool]) {
        values.copy_from_slice(&self.values[from * self.size..][..self.size]);
        missing.copy_from_slice(&self.missing[from * self.size..][..self.size]);
    }

    fn row_in_place(&self, _: usize) -> Option<&[i64]> {
        None
    }
}
