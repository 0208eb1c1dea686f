//! What branching on each subject has gained so far.

use std::collections::HashMap;

/// Subjects that are remembered, which bounds the memory of a long search.
const CAPACITY: usize = 200_000;
/// The weight of a new observation.
const LEARNING_RATE: f64 = 0.5;

/// The gain in the bound for each unit that a subject is moved down, and up.
#[derive(Default)]
pub struct PseudoCosts {
    rates: HashMap<u64, [f64; 2]>,
}

impl PseudoCosts {
    /// The expected gains, for a subject whose value has this fractional part.
    pub fn estimate(&self, key: u64, fraction: f64) -> Option<[f64; 2]> {
        self.rates.get(&key).map(|rates| [rates[0] * fraction, rates[1] * (1.0 - fraction)])
    }

    pub fn observe(&mut self, key: u64, fraction: f64, gains: [f64; 2]) {
        if self.rates.len() >= CAPACITY {
            self.rates.clear();
        }
        let seen = [gains[0] / fraction, gains[1] / (1.0 - fraction)];
        let rates = self.rates.entry(key).or_insert(seen);
        *rates = [0, 1].map(|side| rates[side] + LEARNING_RATE * (seen[side] - rates[side]));
    }
}
