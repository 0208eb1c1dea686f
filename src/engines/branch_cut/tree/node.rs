//! A subproblem that waits to be solved.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::trace::Bearings;
use crate::engines::branch_cut::lp::{Decision, Formulation};
use crate::search::Subproblem;

/// Its parent's formulation, and one more decision.
#[derive(Serialize, Deserialize)]
pub struct Node {
    bound: i128,
    /// The bound that strong branching expects, which orders nodes of equal bound.
    estimate: f64,
    parent: Arc<Formulation>,
    decision: Option<Decision>,
    /// Only if the tree leaves a trace.
    pub bearings: Option<Bearings>,
    /// False once it has been through another process.
    #[serde(skip)]
    is_local: bool,
}

impl Node {
    pub fn root(bound: i128, formulation: Formulation) -> Self {
        let parent = Arc::new(formulation);
        Self { bound, estimate: 0.0, parent, decision: None, bearings: None, is_local: true }
    }

    pub fn child(bound: i128, estimate: f64, parent: Arc<Formulation>, decision: Decision) -> Self {
        Self { bound, estimate, parent, decision: Some(decision), bearings: None, is_local: true }
    }

    pub fn parent(&self) -> &Formulation {
        &self.parent
    }

    pub fn decision(&self) -> Option<&Decision> {
        self.decision.as_ref()
    }
}

impl Subproblem for Node {
    fn bound(&self) -> i128 {
        self.bound
    }

    fn estimate(&self) -> f64 {
        self.estimate
    }

    fn bytes(&self) -> usize {
        self.parent.bytes(self.is_local)
    }
}
