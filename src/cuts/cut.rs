//! Inequalities whose coefficients depend on a few classes of sites.
//!
//! Constraints and local cuts aside, there is one family: an odd number of sets, and a handle.
//! A closed walk leaves each of `k` sets at least once, and leaves the handle as often as it enters
//! it. Adding these up, halving and rounding up gives, for odd `k`,
//!
//! ```text
//! sum over arcs of  ceil((sets it leaves + [leaves handle] - [enters handle]) / 2) x  >=  (k + 1) / 2
//! ```
//!
//! One set and no handle is a subtour cut. Three sets for each tooth give blossoms, combs and the
//! domino-parity inequalities, and single sites give the asymmetric odd closed alternating trails.
//! Any odd number of proper subsets gives a valid cut, so separation cannot produce a wrong one.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::crossing::Crossing;
use super::point::Flow;
use super::site_set::{SiteSet, key_of};
use crate::basics::bits::contains;

/// A site's sets are held as the bits of one word, with one left for the handle.
pub const MOST_SETS: usize = 63;

/// Sites that the cut does not tell apart form a class. Class 0 is the largest.
#[derive(Debug, Serialize, Deserialize)]
pub struct Cut {
    /// Empty for a local cut, and for one that a constraint gave.
    pub sets: Vec<SiteSet>,
    pub handle: Option<SiteSet>,
    /// The same cut, if labelling can follow it.
    pub crossing: Option<Box<Crossing>>,
    /// Whether the sets come in threes: two halves, and their union.
    is_of_dominoes: bool,
    /// Whether loops were given coefficients, so that it holds where sites are left out.
    has_loops: bool,
    least: i32,
    /// The sites outside the largest class.
    foreground: Box<[u32]>,
    class_of: Box<[u8]>,
    classes: usize,
    /// The coefficient of an arc and its saving, by the classes of its ends.
    table: Box<[[i8; 2]]>,
    /// Equal for cuts that differ only by the degree equations.
    pub key: u64,
}

impl Cut {
    /// `None` unless the sets are odd in number, few enough, and neither empty nor full.
    pub fn new(sites: usize, sets: Vec<SiteSet>, handle: Option<&SiteSet>) -> Option<Self> {
        if sets.len().is_multiple_of(2)
            || sets.len() > MOST_SETS
            || sets.iter().any(|set| set.len() % sites == 0)
        {
            return None;
        }
        let mut signatures = vec![0u64; sites];
        for (bit, set) in sets.iter().enumerate().chain(handle.map(|handle| (MOST_SETS, handle))) {
            set.members().for_each(|site| signatures[site as usize] |= 1 << bit);
        }
        let least = (sets.len() as i32 + 1) / 2;
        let coefficient = |from: u64, to: u64| {
            ((from & !to).count_ones() + 1 - ((to & !from) >> MOST_SETS) as u32) as i32 / 2
        };
        let cut = Self::of_signatures(signatures, coefficient, least)?;
        Some(Self { sets, handle: handle.cloned(), ..cut })
    }

    /// The domino-parity cut of these pairs of disjoint sets.
    pub fn of_dominoes(
        sites: usize,
        halves: impl Iterator<Item = [SiteSet; 2]>,
        handle: &SiteSet,
    ) -> Option<Self> {
        let sets = halves.flat_map(|[a, b]| [a.union(&b), a, b]).collect();
        Some(Self { is_of_dominoes: true, ..Self::new(sites, sets, Some(handle))? })
    }

    /// Whether it holds for every closed walk that leaves each of its sets.
    pub fn follows_from_sets(&self) -> bool {
        !self.sets.is_empty() && !self.has_loops
    }

    /// Whether no flow can violate it, as none can a passage.
    pub fn is_trivial(&self) -> bool {
        self.least == 0 && self.table.iter().all(|[coefficient, _]| *coefficient >= 0)
    }

    /// The same coefficients, for sites that each stand for one of its own. It need not be valid.
    pub fn among(&self, own_sites: &[u32]) -> Option<Self> {
        let kinds = own_sites.iter().map(|&site| self.class_of[site as usize].into());
        Self::of_kinds(kinds, |from, to| self.between(from as usize, to as usize), self.least)
    }

    /// The cut of the same kind, with other sets in the place of its sets and its handle.
    pub fn with_sets(&self, sites: usize, other: impl Fn(&SiteSet) -> SiteSet) -> Option<Self> {
        let (sets, handle) = (self.sets.iter().map(&other), self.handle.as_ref().map(&other));
        let cut = Self::new(sites, sets.collect(), handle.as_ref())?;
        Some(Self { is_of_dominoes: self.is_of_dominoes, ..cut })
    }

    /// The halves of its dominoes, if it was made of any.
    pub fn dominoes(&self) -> impl Iterator<Item = [&SiteSet; 2]> {
        let triples = self.sets.as_chunks().0.iter().filter(|_| self.is_of_dominoes);
        triples.map(|[_, a, b]| [a, b])
    }

    /// The cut that gives each arc a coefficient from -63 to 63 by the kinds of its ends.
    pub fn of_kinds(
        kinds: impl Iterator<Item = u32>,
        coefficient: impl Fn(u32, u32) -> i32,
        least: i32,
    ) -> Option<Self> {
        let signatures = kinds.map(u64::from).collect();
        let cut =
            Self::of_signatures(signatures, |from, to| coefficient(from as u32, to as u32), least)?;
        let trips = (0..cut.classes).map(|class| cut.between(class, 0) + cut.between(0, class));
        let key = trips.chain([least]).fold(cut.key, |key, fact| key_of(key ^ fact as u64));
        Some(Self { key, ..cut })
    }

    /// Counts the arcs from a set to another, or else to all the rest. It cuts nothing off, but can
    /// be branched on.
    pub fn of_passage(sites: usize, tails: &SiteSet, heads: Option<&SiteSet>) -> Option<Self> {
        let kind = |site: u32| match contains(tails.words(), site) {
            true => 1,
            false => 2 * u32::from(heads.is_none_or(|heads| contains(heads.words(), site))),
        };
        Self::of_kinds((0..sites as u32).map(kind), |from, to| i32::from((from, to) == (1, 2)), 0)
    }

    /// A crossing is crossed, or one of the `ends` is left out.
    pub fn of_crossing(sites: usize, crossing: Crossing, ends: &[u32]) -> Option<Self> {
        let kind = |site: u32| {
            let end = ends.iter().position(|&end| end == site).map_or(0, |at| 4 << at);
            u32::from(contains(&crossing.tails, site))
                | u32::from(contains(&crossing.heads, site)) << 1
                | end
        };
        let coefficient =
            |from: u32, to: u32| i32::from(from & to >> 1 & 1 == 1 || from == to && from >= 4);
        let cut = Self::of_kinds((0..sites as u32).map(kind), coefficient, 1)?;
        Some(Self { crossing: Some(Box::new(crossing)), ..cut })
    }

    fn of_signatures(
        signatures: Vec<u64>,
        coefficient: impl Fn(u64, u64) -> i32,
        least: i32,
    ) -> Option<Self> {
        let (mut class_signatures, mut sizes) = (Vec::new(), Vec::new());
        let mut class_of = Vec::with_capacity(signatures.len());
        for run in signatures.chunk_by(|a, b| a == b) {
            let signature = run[0];
            let class = class_signatures
                .iter()
                .position(|&known| known == signature)
                .unwrap_or_else(|| {
                    class_signatures.push(signature);
                    sizes.push(0);
                    sizes.len() - 1
                });
            sizes[class] += run.len();
            class_of.resize(class_of.len() + run.len(), u8::try_from(class).ok()?);
        }
        // Rows rely on the arcs within class 0 counting for nothing. Signature 0 is always such.
        let is_blank =
            |&class: &usize| coefficient(class_signatures[class], class_signatures[class]) == 0;
        let largest = (0..sizes.len())
            .filter(is_blank)
            .max_by_key(|&class| sizes[class])
            .unwrap_or_else(|| {
                class_signatures.push(0);
                sizes.len()
            });
        class_signatures.swap(0, largest);
        for class in &mut class_of {
            *class ^= if *class == 0 || *class == largest as u8 { largest as u8 } else { 0 };
        }
        let row = |&from: &u64| class_signatures.iter().map(move |&to| (from, to));
        let pairs = class_signatures.iter().flat_map(row);
        let mut table: Box<[_]> =
            pairs.map(|(from, to)| [coefficient(from, to) as i8, 0]).collect();
        let classes = class_signatures.len();
        for (from, to) in (0..classes).flat_map(|from| (0..classes).map(move |to| (from, to))) {
            let [out, back, direct] =
                [from * classes, to, from * classes + to].map(|at| i32::from(table[at][0]));
            table[from * classes + to][1] = i8::try_from(out + back - direct).ok()?;
        }
        let foreground = (0..).zip(&class_of).filter(|site| *site.1 != 0).map(|site| site.0);
        let mut cut = Self {
            sets: Vec::new(),
            handle: None,
            crossing: None,
            is_of_dominoes: false,
            has_loops: false,
            least,
            foreground: foreground.collect(),
            class_of: class_of.into(),
            classes,
            table,
            key: 0,
        };
        let pairs = (1..cut.classes).flat_map(|from| (1..cut.classes).map(move |to| (from, to)));
        let class = |&site: &u32| u64::from(site) << 8 | u64::from(cut.class_of[site as usize]);
        let savings = pairs.map(|(from, to)| cut.class_saving(from, to) as u64);
        let facts = cut.foreground.iter().map(class).chain(savings);
        cut.key = key_of(facts.fold(0u64, |hash, fact| hash.wrapping_mul(0x0100_0000_01b3) ^ fact));
        Some(cut)
    }

    pub fn subtour(sites: usize, set: SiteSet) -> Option<Self> {
        Self::new(sites, vec![set], None)
    }

    /// The set, if the left side counts just how often that is left. A handle would halve some
    /// exits.
    pub fn subtour_set(&self) -> Option<&SiteSet> {
        let [set] = &self.sets[..] else { return None };
        (self.handle.is_none() && !self.has_loops).then_some(set)
    }

    /// With these coefficients on the loops of some sites, and this much more on the right side.
    pub fn with_loops(self, loops: &[(u32, i32)], rise: i32) -> Option<Self> {
        if loops.is_empty() {
            return Some(self);
        }
        let mut kinds: Vec<u32> = self.class_of.iter().map(|&class| class.into()).collect();
        (1..).zip(loops).for_each(|(number, &(site, _))| kinds[site as usize] |= number << 8);
        let coefficient = |from: u32, to: u32| match (from >> 8) as usize {
            number @ 1.. if from == to => loops[number - 1].1,
            _ => self.between(from as usize % 256, to as usize % 256),
        };
        let cut = Self::of_kinds(kinds.into_iter(), coefficient, self.least + rise)?;
        let Self { sets, handle, is_of_dominoes, .. } = self;
        Some(Self { sets, handle, is_of_dominoes, has_loops: true, ..cut })
    }

    /// The least that the left side can be.
    pub fn least(&self) -> i32 {
        self.least
    }

    #[inline]
    pub fn coefficient(&self, from: u32, to: u32) -> i32 {
        self.between(self.class_of[from as usize].into(), self.class_of[to as usize].into())
    }

    #[inline]
    fn between(&self, from: usize, to: usize) -> i32 {
        self.table[from * self.classes + to][0].into()
    }

    pub fn left_side(&self, flows: &[Flow]) -> f64 {
        flows.iter().map(|flow| f64::from(self.coefficient(flow.from, flow.to)) * flow.amount).sum()
    }

    pub fn violation(&self, flows: &[Flow]) -> f64 {
        f64::from(self.least) - self.left_side(flows)
    }

    #[inline]
    pub fn is_background(&self, site: u32) -> bool {
        self.class_of[site as usize] == 0
    }

    /// The sites outside the largest class.
    pub fn foreground(&self) -> &[u32] {
        &self.foreground
    }

    /// The coefficients of going from a site to the largest class, and back.
    pub fn ways_to_background(&self, site: u32) -> (i32, i32) {
        let class = self.class_of[site as usize].into();
        (self.between(class, 0), self.between(0, class))
    }

    pub fn round_trip(&self, site: u32) -> i32 {
        let (out, back) = self.ways_to_background(site);
        out + back
    }

    /// The least saving of an arc from this site, or of an edge at it. Only cuts that a constraint
    /// gave, or that count loops, have negative ones.
    pub fn least_saving(&self, from: u32, is_edge: bool) -> i32 {
        let classes = if self.sets.is_empty() || self.has_loops { self.classes } else { 1 };
        let own = self.class_of[from as usize].into();
        let saving = |other| {
            self.class_saving(own, other) + i32::from(is_edge) * self.class_saving(other, own)
        };
        (0..classes).map(saving).fold(0, i32::min)
    }

    /// What an arc's coefficient saves over a detour through the largest class. It is zero unless
    /// both ends are in the foreground. So the left side is the sum of all visits' round trips,
    /// less the savings of the arcs.
    #[inline]
    pub fn saving(&self, from: u32, to: u32) -> i32 {
        self.class_saving(self.class_of[from as usize].into(), self.class_of[to as usize].into())
    }

    pub fn has_savings_within(&self, range: RangeInclusive<i8>) -> bool {
        self.table.iter().all(|[_, saving]| range.contains(saving))
    }

    /// The savings of both ways.
    #[inline]
    pub fn edge_saving(&self, a: u32, b: u32) -> i32 {
        self.saving(a, b) + self.saving(b, a)
    }

    #[inline]
    fn class_saving(&self, from: usize, to: usize) -> i32 {
        self.table[from * self.classes + to][1].into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Labelling takes a subtour cut's dual for a price on leaving its set.
    #[test]
    fn one_set_with_a_handle_or_loops_is_no_subtour_cut() {
        let [set, handle] = [[0, 1], [1, 2]].map(|members| SiteSet::new(6, members));
        let subtour = || Cut::subtour(6, set.clone()).unwrap();
        assert!(subtour().subtour_set().is_some());
        assert!(subtour().with_loops(&[(0, 1)], 0).unwrap().subtour_set().is_none());
        assert!(Cut::new(6, vec![set.clone()], Some(&handle)).unwrap().subtour_set().is_none());
    }
}
