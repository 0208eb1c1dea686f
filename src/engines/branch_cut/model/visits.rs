//! What flows say of the sites that may be left out.

use super::sites::Sites;
use crate::cuts::{Flow, LEAST_IMBALANCE, visits};
use crate::params::SeparationParams;

impl Sites<'_> {
    /// The share by which each site is left out.
    pub fn loops_in(&self, flows: &[Flow]) -> Vec<f64> {
        visits(self.len(), flows).into_iter().map(|visit| 1.0 - visit).collect()
    }

    /// Each site that is left out, with the nearest that is visited. A cut should not part the two,
    /// or a short detour would cross it twice.
    pub fn hosts_of_unvisited(&self, flows: &[Flow]) -> Vec<(u32, u32)> {
        if !self.has_choices() {
            return Vec::new();
        }
        let (loops, all) = (self.loops_in(flows), || 0..self.len() as u32);
        // The root's loop is the tour of it alone.
        let root = self.domain().and_then(|domain| domain.root);
        let is_visited =
            |&site: &u32| loops[site as usize] < 1.0 - LEAST_IMBALANCE || Some(site) == root;
        let budget = self.budgets().first().copied().filter(|_| self.is_flat());
        let distance = |from: u32, to: u32| {
            let cost = self.entry(from, to).filter(|_| from != to)?;
            Some((budget.map_or(cost, |budget| budget.weight(from, to).into()), to))
        };
        let nearest = self.nearest.get_or_init(|| {
            let listed = |from: u32| {
                let mut near: Vec<_> = all().filter_map(|to| distance(from, to)).collect();
                let count = near.len().min(SeparationParams::LISTED_NEIGHBOURS);
                if count < near.len() {
                    near.select_nth_unstable(count);
                }
                near[..count].sort_unstable();
                near[..count].iter().map(|near| near.1).collect()
            };
            all().map(listed).collect()
        });
        let host = |site: u32| {
            let scan = || all().filter(is_visited).filter_map(|to| distance(site, to)).min();
            let listed = nearest[site as usize].iter().copied().find(is_visited);
            Some((site, listed.or_else(|| Some(scan()?.1))?))
        };
        all().filter(|site| !is_visited(site)).filter_map(host).collect()
    }
}
