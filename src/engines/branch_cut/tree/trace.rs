//! The trace of a tree: its branches and the bases of its leaves, to guide that of a like problem.
//!
//! A guided branch has both its sides, and a guided leaf is solved like any other node. So a trace
//! that does not fit costs time, and no more.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::engines::branch_cut::lp::{Basis, LastingSubject};
use crate::engines::branch_cut::model::{SiteMap, key_of};
use crate::params::GuidanceParams;
use crate::search::{Halt, Search};

/// Names a node by the way down to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Address(u64);

impl Address {
    pub const ROOT: Self = Self(0);

    pub fn child(self, is_above: bool) -> Self {
        Self(key_of(self.0.rotate_left(1) ^ u64::from(is_above)))
    }
}

/// Where a node goes in this tree's trace, and which node of the earlier one guides it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Bearings {
    pub own: Address,
    pub guide: Option<Address>,
}

impl Bearings {
    pub const ROOT: Self = Self { own: Address::ROOT, guide: Some(Address::ROOT) };

    pub fn child(self, is_above: bool) -> Self {
        Self { own: self.own.child(is_above), ..self.past_branch(is_above) }
    }

    /// For a node that lies on one side of its guide's branch already.
    pub fn past_branch(self, is_above: bool) -> Self {
        Self { guide: self.guide.map(|guide| guide.child(is_above)), ..self }
    }
}

pub enum Step {
    /// With its split.
    Branch(LastingSubject, u16),
    Leaf(Basis),
}

#[derive(Default)]
pub struct Trace {
    steps: Vec<(Address, Step)>,
    places: HashMap<Address, usize>,
    bytes: usize,
    /// The steps of the last tree that solved all its nodes, if this one did not.
    pub solved_steps: Option<usize>,
    /// Whether a leaf has lost many of its cuts, which were those of other rules.
    has_lost_cuts: bool,
}

impl Trace {
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn step(&self, address: Address) -> Option<&Step> {
        self.places.get(&address).map(|&at| &self.steps[at].1)
    }

    pub fn add(&mut self, address: Address, step: Step, params: &GuidanceParams) {
        if self.bytes < params.most_bytes {
            self.bytes += if let Step::Leaf(basis) = &step { basis.bytes() } else { 0 };
            self.places.insert(address, self.steps.len());
            self.steps.push((address, step));
        }
    }

    pub fn append(&mut self, later: Self, params: &GuidanceParams) {
        later.steps.into_iter().for_each(|(address, step)| self.add(address, step, params));
    }

    /// What a tree that follows it blindly would have as `solved_steps`, if one may.
    pub fn for_blind_tree(&self, params: &GuidanceParams) -> Option<usize> {
        let solved = self.solved_steps.unwrap_or(self.steps.len());
        (!self.has_lost_cuts && self.steps.len() <= params.most_growth * solved).then_some(solved)
    }

    pub fn carried(&self, map: &mut SiteMap, search: &mut Search) -> Result<Self, Halt> {
        let params = &map.sites.params.guidance;
        let mut trace = Self { solved_steps: self.solved_steps, ..Self::default() };
        for (address, step) in &self.steps {
            let step = match step {
                Step::Branch(subject, split) => {
                    subject.carried(map, search)?.map(|subject| Step::Branch(subject, *split))
                }
                Step::Leaf(basis) => {
                    let carried = basis.carried(map, search)?;
                    let least = params.least_kept_share * basis.cut_count() as f64;
                    trace.has_lost_cuts |= (carried.cut_count() as f64) < least;
                    Some(Step::Leaf(carried))
                }
            };
            step.into_iter().for_each(|step| trace.add(*address, step, params));
        }
        Ok(trace)
    }
}
