//! What strong branching has learnt.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The last score of each subject that was tried, by its hash.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct PseudoCosts(pub BTreeMap<u64, f64>);

impl PseudoCosts {
    pub fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
    }
}
