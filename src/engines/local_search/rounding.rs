//! Whole tours from the paths that an exact engine suggests.

use fastrand::Rng;

use super::candidate_graph::CandidateGraph;
use super::descent::{FEWEST_TO_KICK, LocalSearch};
use super::greedy::join_paths;
use crate::basics::Entry;
use crate::search::{Halt, Search};

/// A [`CandidateGraph`] of any width.
pub trait Rounding: Sync {
    /// Joins paths into a tour, improves it and offers it. A path's last node has `NONE` next.
    fn complete(&self, paths: &[u32], random: &mut Rng, search: &mut Search) -> Result<(), Halt>;
}

impl<E: Entry> Rounding for CandidateGraph<'_, E> {
    fn complete(&self, paths: &[u32], random: &mut Rng, search: &mut Search) -> Result<(), Halt> {
        let (mut next, mut local) =
            (join_paths(self, paths, search)?, LocalSearch::new(paths.len()));
        local.load(self, &next, random);
        local.descend(self, search)?;
        let is_joint = |&node: &u32| local.tour.next(node) != paths[node as usize];
        let joints: Vec<u32> = (0..paths.len() as u32).filter(is_joint).collect();
        if paths.len() >= FEWEST_TO_KICK {
            for _ in 0..joints.len() {
                local.kick(self, joints[random.usize(..joints.len())], random, search)?;
            }
        }
        local.tour.write_successors(&mut next);
        search.offer_tour(self.table, &next);
        Ok(())
    }
}

/// For a search that has the best tour already, or that does without.
pub struct NoRounding;

impl Rounding for NoRounding {
    fn complete(&self, _: &[u32], _: &mut Rng, _: &mut Search) -> Result<(), Halt> {
        Ok(())
    }
}
