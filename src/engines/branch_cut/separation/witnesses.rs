//! Cuts for tours of all sites, made to hold where sites may be left out.
//!
//! A set is left, unless a *witness* inside it or one outside takes its loop. A side that every
//! tour visits needs none. So a cut that adds up such sets holds once it counts those loops too.

use crate::basics::bits::contains;
use crate::constraints::Presence;
use crate::engines::branch_cut::model::{Cut, Flow, SiteSet, Sites};

pub struct Witnesses<'a> {
    presence: &'a Presence,
    /// Each site with the flow on its loop. Those that are least likely to be left out come first.
    ranked: Vec<(u32, f64)>,
}

impl<'a> Witnesses<'a> {
    /// `None` if no site may be left out.
    pub fn new(sites: &'a Sites, flows: &[Flow]) -> Option<Self> {
        let presence = &sites.domain().filter(|domain| domain.has_choices())?.presence;
        let mut ranked: Vec<(u32, f64)> = (0..).zip(sites.loops_in(flows)).collect();
        ranked.sort_by_cached_key(|&(site, flow)| {
            ((flow * 1e4) as u32, -sites.penalty(site).unwrap_or(i128::MAX))
        });
        Some(Self { presence, ranked })
    }

    /// With the flow on its loop. The side must have a site.
    pub fn of_side(&self, set: &SiteSet, is_inside: bool) -> Option<(u32, f64)> {
        let is_within = |site: &(u32, f64)| contains(set.words(), site.0) == is_inside;
        let is_needed = !self.presence.is_surely_visited(set.words(), is_inside);
        is_needed.then(|| self.ranked.iter().copied().find(is_within))?
    }

    fn of_set(&self, set: &SiteSet) -> impl Iterator<Item = (u32, f64)> {
        [true, false].into_iter().filter_map(|is_inside| self.of_side(set, is_inside))
    }

    /// The flow on the loops of a set's witnesses.
    pub fn doubt(&self, set: &SiteSet) -> f64 {
        self.of_set(set).map(|witness| witness.1).sum()
    }

    /// Of a cut that is half the sum of its sets, rounded up.
    pub fn lift(&self, cut: Cut) -> Option<Cut> {
        let mut all: Vec<u32> =
            cut.sets.iter().flat_map(|set| self.of_set(set)).map(|witness| witness.0).collect();
        all.sort_unstable();
        let halved = |same: &[u32]| (same[0], same.len().div_ceil(2) as i32);
        cut.with_loops(&all.chunk_by(|a, b| a == b).map(halved).collect::<Vec<_>>(), 0)
    }
}
