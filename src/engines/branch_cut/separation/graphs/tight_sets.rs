//! Sets that the solution leaves hardly more than once: the raw material of cuts and branches.
//!
//! They come from the cuts in use, and from shrinking the graph level after level, always along the
//! tightest link, with ties broken at random.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use fastrand::Rng;

use super::bulk;
use super::clusters::Clusters;
use super::shrunk::Shrunk;
use crate::basics::bits::set_bits;
use crate::engines::branch_cut::model::SiteSet;
use crate::params::SeparationParams;
use crate::search::{Halt, Search};

/// Keys are well mixed already.
#[derive(Default)]
pub struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash << 8 | u64::from(byte));
    }
}

pub struct TightSet<'a> {
    /// Bits over the graph's nodes.
    pub nodes: &'a [u64],
    /// How often it is left.
    pub value: f64,
    pub key: u64,
}

pub struct TightSets<'a> {
    pub graph: &'a Shrunk,
    /// Only sets that are left less often are kept.
    limit: f64,
    words: usize,
    bits: Vec<u64>,
    facts: Vec<(f64, u64)>,
    seen: HashSet<u64, BuildHasherDefault<KeyHasher>>,
    key_of_all: u64,
}

impl<'a> TightSets<'a> {
    /// Starts with the single nodes.
    pub fn new(graph: &'a Shrunk, limit: f64) -> Self {
        let key_of_all = graph.keys.iter().copied().fold(0, u64::wrapping_add);
        let mut seen =
            HashSet::with_capacity_and_hasher(8 * graph.len(), BuildHasherDefault::default());
        seen.extend([0, key_of_all]);
        let mut sets = Self {
            graph,
            limit,
            words: graph.len().div_ceil(64),
            bits: Vec::new(),
            facts: Vec::new(),
            seen,
            key_of_all,
        };
        let mut outflows = vec![0.0; graph.len()];
        graph.flows.iter().for_each(|flow| outflows[flow.from as usize] += flow.amount);
        for (node, outflow) in outflows.into_iter().enumerate() {
            if sets.is_new(graph.keys[node]) {
                sets.push(outflow, graph.keys[node], |word| {
                    u64::from(word == node / 64) << (node % 64)
                });
            }
        }
        sets
    }

    /// A set and its complement give the same cuts.
    fn is_new(&mut self, key: u64) -> bool {
        !self.seen.contains(&self.key_of_all.wrapping_sub(key)) && self.seen.insert(key)
    }

    fn push(&mut self, value: f64, key: u64, word: impl Fn(usize) -> u64) {
        self.bits.extend((0..self.words).map(word));
        self.facts.push((value, key));
    }

    pub fn iter(&self) -> impl Iterator<Item = TightSet<'_>> {
        (0..self.facts.len()).map(|set| self.get(set))
    }

    pub fn get(&self, set: usize) -> TightSet<'_> {
        TightSet {
            nodes: &self.bits[set * self.words..][..self.words],
            value: self.facts[set].0,
            key: self.facts[set].1,
        }
    }

    /// Adds to the value of each set.
    pub fn raise(&mut self, rise: impl Fn(&[u64]) -> f64) {
        let sets = self.bits.chunks_exact(self.words).zip(&mut self.facts);
        sets.for_each(|(nodes, (value, _))| *value += rise(nodes));
    }

    /// Adds each set, grown to whole nodes.
    pub fn add_known<'b>(
        &mut self,
        known: impl Iterator<Item = &'b SiteSet>,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let graph = self.graph;
        let mut nodes = vec![0u64; self.words];
        for set in known {
            nodes.fill(0);
            set.members()
                .map(|site| graph.node_of[site as usize])
                .for_each(|node| nodes[node as usize / 64] |= 1 << (node % 64));
            let key =
                set_bits(&nodes).map(|node| graph.keys[node as usize]).fold(0, u64::wrapping_add);
            search.spend(30 + 4 * set.len())?;
            if self.is_new(key) {
                let bit = |node: u32| nodes[node as usize / 64] >> (node % 64) & 1;
                let leaving = set_bits(&nodes).flat_map(|node| graph.flows_from(node));
                let value = leaving.map(|flow| (1 - bit(flow.to)) as f64 * flow.amount).sum();
                search.spend(4 * set.len())?;
                if value < self.limit {
                    self.push(value, key, |word| nodes[word]);
                }
            }
        }
        Ok(())
    }

    /// Shrinks the graph to a point, and adds the union of any two neighbours on the way.
    pub fn add_hierarchy(
        &mut self,
        clusters: &mut Clusters,
        random: &mut Rng,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let (graph, words) = (self.graph, self.words);
        clusters.reset(graph.len(), &graph.flows);
        let (mut keys, mut sizes) = (graph.keys.clone(), vec![1u32; graph.len()]);
        let mut bits = vec![0u64; 2 * graph.len() * words];
        (0..graph.len()).for_each(|node| bits[node * words + node / 64] = 1 << (node % 64));
        let mut queue = BinaryHeap::new();
        for cluster in 0.. {
            if cluster == clusters.len() {
                let is_open =
                    |&(_, a, b): &(_, u32, u32)| clusters.is_whole(a) && clusters.is_whole(b);
                let Some((_, a, b)) = std::iter::from_fn(|| queue.pop()).find(is_open) else {
                    break;
                };
                clusters.merge(a, b);
                let (a, b) = (a as usize, b as usize);
                keys.push(keys[a].wrapping_add(keys[b]));
                sizes.push(sizes[a] + sizes[b]);
                (0..words).for_each(|word| {
                    bits[cluster * words + word] = bits[a * words + word] | bits[b * words + word]
                });
            }
            search.spend(150 + 80 * clusters.links(cluster as u32).len())?;
            for &(other, flow) in
                clusters.links(cluster as u32).iter().filter(|link| (link.0 as usize) < cluster)
            {
                let other = other as usize;
                let value = clusters.outflow[cluster] + clusters.outflow[other] - flow;
                let key = keys[cluster].wrapping_add(keys[other]);
                if value < self.limit && self.is_new(key) {
                    self.push(value, key, |word| {
                        bits[cluster * words + word] | bits[other * words + word]
                    });
                }
                let size = f64::from(sizes[cluster] + sizes[other]);
                let rank = value.max(0.0)
                    + SeparationParams::SHRINKING_NOISE * random.f64()
                    + SeparationParams::SHRINKING_SIZE_PENALTY * bulk(size);
                queue.push((Reverse((rank as f32).to_bits()), cluster as u32, other as u32));
            }
        }
        Ok(())
    }
}
