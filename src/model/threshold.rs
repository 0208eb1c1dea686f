//! The caller's costs without the arcs above a threshold, and the thresholds that are worth trying.

use fastrand::Rng;

use super::{Interrupt, Row, Source, Value};
use crate::error::Fault;

/// Costs that a median is taken from.
const SAMPLED: usize = 64;

pub struct UpTo<'a, V> {
    pub costs: &'a dyn Source<V>,
    pub threshold: V,
}

impl<V: Value> Source<V> for UpTo<'_, V> {
    fn size(&self) -> usize {
        self.costs.size()
    }

    fn shift(&self) -> i128 {
        self.costs.shift()
    }

    fn is_single(&self) -> bool {
        self.costs.is_single()
    }

    fn value(&self, from: usize, to: usize) -> V {
        self.costs.value(from, to)
    }

    fn load(&self, from: usize, values: &mut [V], missing: &mut [bool]) {
        self.costs.load(from, values, missing);
        missing
            .iter_mut()
            .zip(values)
            .for_each(|(missing, value)| *missing |= *value > self.threshold);
    }

    fn row_in_place(&self, _: usize) -> Option<&[i64]> {
        None
    }
}

/// The least of the costs that lie strictly between two values, and about their median.
pub fn costs_between<V: Value>(
    costs: &dyn Source<V>,
    (low, high): (Option<V>, V),
    interrupt: Interrupt,
) -> Result<Option<(V, V)>, Fault> {
    let (mut row, mut random) = (Row::new(costs.size()), Rng::with_seed(0));
    let (mut least, mut seen, mut sample) = (high, 0u64, Vec::new());
    for from in 0..costs.size() {
        interrupt()?;
        costs.load(from, &mut row.values, &mut row.missing);
        row.missing[from] = true;
        for (_, cost) in row.arcs().filter(|arc| low < Some(arc.1) && arc.1 < high) {
            (least, seen) = (if cost < least { cost } else { least }, seen + 1);
            if sample.len() < SAMPLED {
                sample.push(cost);
            } else if let Some(kept) = sample.get_mut(random.u64(..seen) as usize) {
                *kept = cost;
            }
        }
    }
    sample.sort_by(|a, b| a.partial_cmp(b).expect("they lie between two numbers"));
    Ok(sample.get(sample.len() / 2).map(|&median| (least, median)))
}
