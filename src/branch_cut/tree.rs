//! The open nodes: best first, so that the bound rises, but depth first once memory is short.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::node::{Node, NodeSolver};
use crate::search::{Halt, Search};

/// Memory for the open nodes' formulations.
const MOST_BYTES: usize = 400 << 20;

struct Queued {
    node: Node,
    bytes: usize,
}

impl Ord for Queued {
    /// The node to solve next is the greatest.
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .node
            .bound
            .cmp(&self.node.bound)
            .then(other.node.estimate.total_cmp(&self.node.estimate))
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Queued {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Queued {}

#[derive(Default)]
pub struct OpenNodes {
    queue: BinaryHeap<Queued>,
    bytes: usize,
    /// The subtree that is being finished depth first.
    dive: Vec<Node>,
}

impl OpenNodes {
    pub fn push(&mut self, node: Node) {
        if self.bytes > MOST_BYTES || !self.dive.is_empty() {
            self.dive.push(node);
        } else {
            let bytes = node.parent.bytes();
            self.bytes += bytes;
            self.queue.push(Queued { node, bytes });
        }
    }

    pub fn pop(&mut self) -> Option<Node> {
        self.dive.pop().or_else(|| {
            let Queued { node, bytes } = self.queue.pop()?;
            self.bytes -= bytes;
            Some(node)
        })
    }

    /// The least bound of an open node.
    pub fn bound(&self) -> Option<i128> {
        self.dive
            .iter()
            .chain(self.queue.peek().map(|queued| &queued.node))
            .map(|node| node.bound)
            .min()
    }
}

/// Finds the best tour below the solver's ceiling, or proves that there is none.
pub fn explore(solver: &mut NodeSolver, root: Node, search: &mut Search) -> Result<(), Halt> {
    let mut open = OpenNodes::default();
    open.push(root);
    while let Some(bound) = open.bound().filter(|&bound| bound < solver.cutoff(search)) {
        search.raise_bound(bound);
        if let Some(node) = open.pop().filter(|node| node.bound < solver.cutoff(search))
            && let Some(mut children) = solver.solve_node(&node, search)?
        {
            children.sort_by(|a, b| b.estimate.total_cmp(&a.estimate));
            children.into_iter().for_each(|child| open.push(child));
        }
    }
    Ok(())
}
