//! A label, and its place among those that might dominate it.

use super::network::{LANES, Used};
use super::steps::{Step, Steps};

/// A path from the depot.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Label {
    /// The colours of the subsets that it has visited once more than it has paid for.
    pub subsets: u128,
    pub cost: i64,
    /// The colours of the items that it remembers.
    pub items: u64,
    pub used: Used,
    /// Its own place on the trail once it is kept, and until then that of the label before it.
    pub trail: u32,
    /// The place of its whole state, if it has one.
    pub state: u32,
}

impl Label {
    #[inline(always)]
    pub fn dearer_by(self, price: i64) -> Self {
        Self { cost: self.cost + price, ..self }
    }
}

/// The new label with the subsets that it then has open, and the penalties that it has paid.
#[inline(always)]
pub fn step_to(steps: &Steps, step: &Step, label: &Label, new: Label) -> Label {
    let (open, own) = (label.subsets & step.kept_subsets, steps.own_subsets[step.to as usize]);
    Label {
        subsets: open ^ own,
        cost: new.cost + steps.penalty(step.to, open & own, i64::MAX),
        ..new
    }
}

/// Where the label belongs among rivals, unless one dominates it, and how many were looked at. Only
/// those are asked that are no dearer, have used no more, and remember none of the `foreign` items.
#[inline(always)]
pub fn place_among(
    rivals: &[Label],
    label: &Label,
    foreign: u64,
    is_dominated: impl Fn(&Label) -> bool,
) -> (Option<usize>, usize) {
    for (scanned, rival) in rivals.iter().rev().enumerate() {
        if rival.cost > label.cost {
            return (Some(rivals.len() - scanned), scanned);
        }
        let is_within = (0..LANES).fold(rival.items & foreign == 0, |fits, lane| {
            fits & (rival.used[lane] <= label.used[lane])
        });
        if is_within && is_dominated(rival) {
            return (None, scanned);
        }
    }
    (Some(0), rivals.len())
}
