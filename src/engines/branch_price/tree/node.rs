//! An open node: its parent's subproblem, and the decision that is added to it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::master::{Column, Formulation, Row};
use super::super::pricing::{Neighbourhoods, Pool, Shape};
use super::effort::Efforts;

/// All that a node leaves to its children.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subproblem {
    pub formulation: Formulation,
    pub neighbourhoods: Arc<Neighbourhoods>,
    /// By kind. Empty before the root is begun, and once there is a pool.
    pub shapes: Vec<Shape>,
    pub pool: Option<Arc<Pool>>,
    /// Routes that are yet to join the master.
    pub first_columns: Vec<Column>,
    pub history: History,
}

/// What has been tried on the way to a subproblem.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct History {
    pub depth: u32,
    /// Arcs are fixed once the gap is below the first, and routes listed once it is below the second.
    pub fixing_gap: f64,
    pub enumeration_gap: f64,
    /// Whether more subset-row cuts would make labelling too slow.
    pub is_saturated: bool,
    /// Rounds of cuts at this node that have hardly raised its bound.
    pub stalls: u32,
    pub efforts: Efforts,
}

impl Subproblem {
    pub fn root(
        formulation: Formulation,
        neighbourhoods: Neighbourhoods,
        first_columns: Vec<Column>,
    ) -> Self {
        let history = History {
            depth: 0,
            fixing_gap: f64::INFINITY,
            enumeration_gap: f64::INFINITY,
            is_saturated: false,
            stalls: 0,
            efforts: Efforts::default(),
        };
        Self {
            formulation,
            neighbourhoods: neighbourhoods.into(),
            shapes: Vec::new(),
            pool: None,
            first_columns,
            history,
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Decision {
    Row(Row),
    /// One that comes before the root's cuts. Its node is cut as a root is.
    Vehicles(Row),
    /// What the last route's end counts lies within this range.
    Finish(i64, i64),
}

#[derive(Serialize, Deserialize)]
pub struct Node {
    pub bound: i128,
    pub estimate: f64,
    pub parent: Arc<Subproblem>,
    /// Without one, it is its parent, which goes on.
    pub decision: Option<Decision>,
}

impl crate::search::Subproblem for Node {
    fn bound(&self) -> i128 {
        self.bound
    }

    fn estimate(&self) -> f64 {
        self.estimate
    }

    /// It shares them with one other node at least.
    fn bytes(&self) -> usize {
        let Subproblem { formulation, shapes, pool, .. } = &*self.parent;
        let arcs: usize = shapes.iter().map(Shape::arcs).sum();
        (formulation.bytes() + 16 * arcs + pool.as_ref().map_or(0, |pool| pool.bytes())) / 2
    }
}
