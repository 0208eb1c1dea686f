//! A branch of the tree as an independent task: the paper's closing remark.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Tree;
use super::choice::Memory;
use super::sparse::SparseRelaxation;
use crate::problem::Entry;
use crate::search::{Halt, Search, Subproblem, Task};

/// One branching decision: which child of a cycle.
#[derive(Clone, Serialize, Deserialize)]
pub struct Step {
    pub cycle: Arc<[u32]>,
    pub child: u32,
}

/// The decisions that lead from the root to a node.
#[derive(Serialize, Deserialize)]
pub struct Branch {
    pub bound: i128,
    pub steps: Vec<Step>,
}

impl Subproblem for Branch {
    fn bound(&self) -> i128 {
        self.bound
    }

    fn estimate(&self) -> f64 {
        -(self.steps.len() as f64)
    }

    fn bytes(&self) -> usize {
        let share = |step: &Step| size_of::<Step>() + size_of_val(&*step.cycle);
        size_of::<Self>() + self.steps.iter().map(share).sum::<usize>()
    }
}

/// Performs a task, on a relaxation that is at the root.
pub fn search_branches<E: Entry>(
    mut relaxation: SparseRelaxation<E>,
    task: &mut Task<Branch, Vec<Memory>>,
    search: &mut Search,
) -> Result<(), Halt> {
    let (root, ceiling) = (relaxation.matching().clone(), task.ceiling);
    let mut tree = Tree::new(root.column_of.len());
    tree.chooser.inherit(&task.lore);
    let outcome = task.work_through(search, |branch, end, search| {
        let Some(bound) = relaxation.jump_to(&root, &branch.steps, search)? else {
            return Ok(Vec::new());
        };
        let mut open = tree.explore_until(
            &mut relaxation,
            bound,
            ceiling,
            &mut |search| search.work() >= end,
            search,
        )?;
        open.iter_mut()
            .for_each(|below| drop(below.steps.splice(..0, branch.steps.iter().cloned())));
        Ok(open)
    });
    task.lore = tree.chooser.into_news(&task.lore);
    outcome
}
