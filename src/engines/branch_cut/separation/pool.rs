//! Cuts that were found before, for other nodes to use.

use std::collections::HashSet;
use std::hash::BuildHasherDefault;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::graphs::KeyHasher;
use crate::engines::branch_cut::model::{Cut, Flow, Incidence, SiteMap, Sites};
use crate::search::{Halt, Search};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Pool {
    /// Each cut, and the check at which it was last violated.
    cuts: Vec<(Arc<Cut>, u64)>,
    keys: HashSet<u64>,
    checks: u64,
    is_enlarged: bool,
    /// The check at which this copy was made for a task.
    copied_at: u64,
}

impl Pool {
    /// Takes in the cuts, and returns those that are new.
    pub fn keep_new(&mut self, sites: &Sites, mut cuts: Vec<Arc<Cut>>) -> Vec<Arc<Cut>> {
        cuts.retain(|cut| self.insert(sites, cut));
        cuts
    }

    /// Returns whether the cut is new.
    fn insert(&mut self, sites: &Sites, cut: &Arc<Cut>) -> bool {
        let params = &sites.params.separation.pool;
        let enlarged =
            params.most_enlarged_capacity.min(params.enlarged_capacity_per_site * sites.len());
        let least = if self.is_enlarged { enlarged } else { params.least_capacity };
        let capacity = least.max(params.capacity_per_site * sites.len());
        if self.cuts.len() >= capacity {
            self.cuts.sort_by_key(|&(_, used)| u64::MAX - used);
            self.cuts.drain(capacity * 3 / 4..).for_each(|(cut, _)| _ = self.keys.remove(&cut.key));
        }
        let is_new = self.keys.insert(cut.key);
        if is_new {
            self.cuts.push((cut.clone(), self.checks));
        }
        is_new
    }

    pub fn enlarge(&mut self) {
        self.is_enlarged = true;
    }

    /// Those of its cuts that hold for another problem.
    pub fn carried(&self, map: &mut SiteMap, search: &mut Search) -> Result<Self, Halt> {
        let mut pool =
            Self { checks: self.checks, is_enlarged: self.is_enlarged, ..Self::default() };
        for (cut, used) in &self.cuts {
            let cut = map.cut(cut, search)?.filter(|cut| pool.keys.insert(cut.key));
            pool.cuts.extend(cut.map(|cut| (cut, *used)));
        }
        Ok(pool)
    }

    pub fn copy_for_task(&self) -> Self {
        Self { checks: self.checks + 1, copied_at: self.checks + 1, ..self.clone() }
    }

    /// Only the cuts that were found or violated since this copy was made.
    pub fn into_news(mut self) -> Self {
        self.cuts.retain(|&(_, used)| used >= self.copied_at);
        Self { cuts: self.cuts, ..Self::default() }
    }

    pub fn merge(&mut self, sites: &Sites, news: Self) {
        self.checks += 1;
        let keys: HashSet<u64> = news.cuts.iter().map(|(cut, _)| cut.key).collect();
        self.cuts
            .iter_mut()
            .filter(|(cut, _)| keys.contains(&cut.key))
            .for_each(|(_, used)| *used = self.checks);
        news.cuts.iter().for_each(|(cut, _)| _ = self.insert(sites, cut));
    }

    /// Up to `most` violated cuts that are not `known`, the best first.
    pub fn violated(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        known: &[&Cut],
        most: usize,
        least_violation: f64,
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        self.checks += 1;
        let mut leaving = Incidence::default();
        leaving.rebuild(sites.len(), (0..).zip(flows).map(|(at, flow)| (flow.from, flow.to, at)));
        let left_side = |cut: &Cut| {
            if 3 * cut.foreground().len() > sites.len() {
                return cut.left_side(flows);
            }
            let of_site = |&from: &u32| {
                let saved = |&(to, at): &(u32, u32)| {
                    f64::from(cut.saving(from, to)) * flows[at as usize].amount
                };
                f64::from(cut.round_trip(from) * i32::from(sites.visits(from)))
                    - leaving.at(from).iter().map(saved).sum::<f64>()
            };
            cut.foreground().iter().map(of_site).sum()
        };
        let known: HashSet<u64, BuildHasherDefault<KeyHasher>> =
            known.iter().map(|cut| cut.key).collect();
        let reads = self.cuts.iter().map(|(cut, _)| sites.len().min(3 * cut.foreground().len()));
        search.spend(2 * reads.sum::<usize>() * flows.len() / sites.len())?;
        let mut found: Vec<_> = (self.cuts.iter_mut())
            .filter(|pooled| !known.contains(&pooled.0.key))
            .map(|pooled| (f64::from(pooled.0.least()) - left_side(&pooled.0), pooled))
            .filter(|&(violation, _)| violation > least_violation)
            .collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let take = |(_, (cut, used)): (f64, &mut (Arc<Cut>, u64))| {
            *used = self.checks;
            cut.clone()
        };
        Ok(found.into_iter().take(most).map(take).collect())
    }
}
