//! Deciding when cutting has stopped paying.

use crate::engines::branch_cut::model::Sites;

/// A gap that shrinks by a smaller share stands still.
const LEAST_RISE: f64 = 1e-4;

/// How many local problems the whole counts as.
fn extent(sites: &Sites) -> f64 {
    let params = &sites.params.tailing_off;
    (sites.len() as f64 / params.sites_per_extent).clamp(1.0, params.most_extent)
}

pub struct TailingOff {
    /// The share of the gap that a round must close to count as paying.
    least_gain: f64,
    /// Rounds in a row that may fail to.
    patience: usize,
    misses: usize,
    /// The gap before the last round of parity cuts, and the least gap so far.
    gap: f64,
    least_gap: f64,
    /// Rounds of subtour cuts since the gap last shrank.
    stalls: usize,
    most_stalls: usize,
    least_required_gain: f64,
}

impl TailingOff {
    pub fn at_root(sites: &Sites) -> Self {
        let (params, extent) = (&sites.params.tailing_off, extent(sites));
        let patience = params.root_patience + usize::from(extent == params.most_extent);
        Self::new(params.root_gain / extent, patience, params.most_root_stalls)
    }

    pub fn in_tree(sites: &Sites) -> Self {
        let (params, extent) = (&sites.params.tailing_off, extent(sites));
        let patience = params.tree_patience - usize::from(extent == params.most_extent);
        let tailing_off = Self::new(params.tree_gain * extent, patience, params.most_stalls);
        Self { least_required_gain: params.tree_required_gain, ..tailing_off }
    }

    /// For a program that has had all the cuts that pay.
    pub fn spent(sites: &Sites) -> Self {
        Self::new(1.0, 0, sites.params.tailing_off.most_stalls)
    }

    fn new(least_gain: f64, patience: usize, most_stalls: usize) -> Self {
        Self {
            least_gain,
            patience,
            misses: 0,
            gap: f64::INFINITY,
            least_gap: f64::INFINITY,
            stalls: 0,
            most_stalls,
            least_required_gain: LEAST_RISE,
        }
    }

    /// Takes in the gap after a solve. Returns whether the bound has risen.
    pub fn observe(&mut self, gap: f64) -> bool {
        let has_risen = gap < self.least_gap * (1.0 - LEAST_RISE);
        let has_paid = gap < self.least_gap * (1.0 - self.least_required_gain);
        self.least_gap = self.least_gap.min(gap);
        self.stalls = if has_paid { 0 } else { self.stalls + 1 };
        has_risen
    }

    /// Subtours come first. After the first other cuts, both kinds share each round.
    pub fn is_still_on_required_cuts(&self) -> bool {
        self.stalls < self.most_stalls && self.gap == f64::INFINITY
    }

    /// Whether the last round did not pay.
    pub fn has_missed(&self) -> bool {
        self.misses > 0
    }

    /// Whether another round of parity cuts is worth it, now that the gap is this.
    pub fn wants_more(&mut self, gap: f64) -> bool {
        // Columns that were priced in widen the gap, and say nothing about the last round.
        if gap <= self.gap * (1.0 + self.least_gain) {
            self.misses =
                if gap < self.gap * (1.0 - self.least_gain) { 0 } else { self.misses + 1 };
        }
        self.gap = gap;
        self.misses < self.patience
    }
}
