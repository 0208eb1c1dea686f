//! How the sites of an earlier problem stand to these.

use std::collections::HashMap;
use std::sync::Arc;

use super::Sites;
use crate::basics::NONE;
use crate::basics::bits::contains;
use crate::cuts::{Cut, SiteSet};
use crate::search::{Halt, Search};

pub struct SiteMap<'a> {
    pub sites: &'a Sites<'a>,
    /// For each site: the one that it was, or else the one that its nearest neighbour was.
    former: Vec<u32>,
    /// For each earlier site: the one that it has become, or `NONE`.
    present: Vec<u32>,
    is_identity: bool,
    /// What each cut has become, by its key.
    cuts: HashMap<u64, Option<Arc<Cut>>>,
}

impl<'a> SiteMap<'a> {
    /// `site_of` has each node's site among the `count` earlier ones. `None` if most are new.
    pub fn new(
        sites: &'a Sites<'a>,
        site_of: &[u32],
        count: usize,
        search: &mut Search,
    ) -> Result<Option<Self>, Halt> {
        let was = |nodes: &Vec<u32>| site_of.get(nodes[0] as usize).copied().unwrap_or(NONE);
        let mut former: Vec<u32> = sites.members.iter().map(was).collect();
        let (old, new): (Vec<u32>, Vec<u32>) =
            (0..sites.len() as u32).partition(|&site| former[site as usize] != NONE);
        if old.len() <= new.len() {
            return Ok(None);
        }
        let mut present = vec![NONE; count];
        old.iter().for_each(|&site| present[former[site as usize] as usize] = site);
        for site in new {
            search.spend(20 * old.len())?;
            let round_trip = |&&other: &&u32| {
                let ways = sites.cost(site, other).zip(sites.cost(other, site));
                ways.map_or(i128::MAX, |(there, back)| there + back)
            };
            let nearest = old.iter().min_by_key(round_trip).expect("most sites are old");
            former[site as usize] = former[*nearest as usize];
        }
        let is_identity = former.iter().copied().eq(0..count as u32);
        Ok(Some(Self { sites, former, present, is_identity, cuts: HashMap::new() }))
    }

    /// Whether each earlier site has kept its number.
    pub fn keeps_numbers(&self) -> bool {
        (0..).zip(&self.present).all(|(site, &present)| site == present)
    }

    pub fn site(&self, former: u32) -> Option<u32> {
        Some(self.present[former as usize]).filter(|&site| site != NONE)
    }

    /// The arc that stands for this way now, if both its ends are still there.
    pub fn arc(&self, (from, to): (u32, u32)) -> Option<(u32, u32)> {
        Some(self.sites.arc_for((self.site(from)?, self.site(to)?)))
    }

    pub fn former_count(&self) -> usize {
        self.present.len()
    }

    /// `None` if it may rest on the earlier problem's rules, or does not hold under these.
    pub fn cut(&mut self, cut: &Arc<Cut>, search: &mut Search) -> Result<Option<Arc<Cut>>, Halt> {
        if let Some(known) = self.cuts.get(&cut.key) {
            return Ok(known.clone());
        }
        let carried = self.same_cut(cut, search)?;
        self.cuts.insert(cut.key, carried.clone());
        Ok(carried)
    }

    /// As `cut`, which may give another that differs by the degree equations.
    pub fn same_cut(&self, cut: &Arc<Cut>, search: &mut Search) -> Result<Option<Arc<Cut>>, Halt> {
        let sites = self.sites;
        let carried = if !(cut.follows_from_sets() || cut.is_trivial()) {
            None
        } else if self.is_identity {
            Some(cut.clone())
        } else if cut.is_trivial() {
            cut.among(&self.former).map(Arc::new)
        } else {
            search.spend(500 + 4 * sites.len() * cut.sets.len())?;
            cut.with_sets(sites.len(), |set| self.set(set)).map(Arc::new)
        };
        Ok(carried.filter(|cut| cut.sets.iter().all(|set| sites.is_surely_left(set))))
    }

    fn set(&self, set: &SiteSet) -> SiteSet {
        let members = (0..).zip(&self.former).filter(|site| contains(set.words(), *site.1));
        SiteSet::new(self.former.len(), members.map(|site| site.0))
    }
}
