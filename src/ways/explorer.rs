//! Searches for the cheapest ways from one node (Dijkstra, 1959).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Add;
#[cfg(feature = "python")]
use std::ops::Range;

use crate::basics::{NONE, filled, reserve, spare};
use crate::error::{Fault, Obstacle, Stop};

/// Arcs that are followed between two questions whether to stop.
const ARCS_PER_POLL: usize = 20_000;

pub type MustStop<'a> = &'a mut dyn FnMut() -> bool;

/// A cost that is not negative.
pub trait Length: Copy + Default + Add<Output = Self> + Send + Sync {
    /// Stands for no way.
    const NO_WAY: Self;

    /// Orders the lengths, and is largest for `NO_WAY`.
    fn key(self) -> u64;

    fn is_way(self) -> bool {
        self.key() != Self::NO_WAY.key()
    }

    fn or_zero(self) -> Self {
        if self.is_way() { self } else { Self::default() }
    }
}

impl Length for i64 {
    const NO_WAY: Self = -1;

    fn key(self) -> u64 {
        self as u64
    }
}

impl Length for f64 {
    const NO_WAY: Self = -1.0;

    fn key(self) -> u64 {
        self.to_bits()
    }
}

/// The arcs from node `i` lie at `starts[i]..starts[i + 1]`.
#[derive(Clone, Copy)]
pub struct Adjacency<'a, L> {
    pub starts: &'a [usize],
    pub heads: &'a [u32],
    pub lengths: &'a [L],
}

fn no_way(from: u32, to: u32) -> Fault {
    Fault::Infeasible(Obstacle::Unreachable(from as usize, to as usize))
}

/// The nodes after the first on the way between two, for the legs that were searched before.
pub type KnownWays = HashMap<[u32; 2], Vec<u32>>;

/// The working memory of one search after another.
pub struct Explorer<'a, L> {
    graph: Adjacency<'a, L>,
    distances: Vec<L>,
    came_from: Vec<u32>,
    is_wanted: Vec<bool>,
    reached: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    arcs_since_poll: usize,
}

impl<'a, L: Length> Explorer<'a, L> {
    pub fn new(graph: Adjacency<'a, L>) -> Result<Self, Fault> {
        let nodes = graph.starts.len() - 1;
        Ok(Self {
            graph,
            distances: filled(nodes, L::NO_WAY)?,
            came_from: filled(nodes, NONE)?,
            is_wanted: filled(nodes, false)?,
            reached: reserve(nodes)?,
            queue: BinaryHeap::new(),
            arcs_since_poll: 0,
        })
    }

    /// Writes the length of the way to each target into the row.
    pub fn fill_row(
        &mut self,
        source: u32,
        targets: &[u32],
        row: &mut [L],
        must_stop: MustStop,
    ) -> Result<(), Fault> {
        self.explore(source, targets, targets.len(), must_stop)?;
        row.iter_mut().zip(targets).for_each(|(length, &to)| *length = self.distance(to));
        Ok(())
    }

    /// The lengths of the legs between the visits. Each of the `free` places first gets the nearest
    /// of the nodes that are left at those places.
    #[cfg(feature = "python")]
    pub fn route(
        &mut self,
        visits: &mut [u32],
        free: Range<usize>,
        known: &mut KnownWays,
        must_stop: MustStop,
    ) -> Result<Vec<L>, Fault> {
        let count = visits.len();
        let leg = |at: usize| {
            let (source, end) =
                (visits[at - 1], if free.contains(&at) { free.end } else { at + 1 });
            let choices = &mut visits[at..end];
            let nearest = self.explore(source, choices, 1, must_stop)?;
            let place = choices.iter().position(|&node| Some(node) == nearest);
            choices.swap(0, place.ok_or(no_way(source, choices[0]))?);
            known.extend(self.way(choices[0]).map(|way| ([source, choices[0]], way)));
            Ok(self.distance(choices[0]))
        };
        (1..count).map(leg).collect()
    }

    /// Every node on the ways between the visits.
    pub fn walk(
        &mut self,
        visits: &[u32],
        known: &KnownWays,
        must_stop: MustStop,
    ) -> Result<Vec<u32>, Fault> {
        let mut nodes = Vec::from_iter(visits.first().copied());
        for leg in visits.windows(2) {
            if let Some(way) = known.get(leg) {
                nodes.extend(way);
                continue;
            }
            self.explore(leg[0], &leg[1..], 1, must_stop)?;
            nodes.extend(self.way(leg[1]).ok_or(no_way(leg[0], leg[1]))?);
        }
        Ok(nodes)
    }

    /// Searches from `source` until the ways to the `most` nearest `targets` are known. Returns the
    /// last of those.
    fn explore(
        &mut self,
        source: u32,
        targets: &[u32],
        most: usize,
        must_stop: MustStop,
    ) -> Result<Option<u32>, Fault> {
        let Self { graph, distances, came_from, is_wanted, reached, queue, .. } = self;
        reached.drain(..).for_each(|node| distances[node as usize] = L::NO_WAY);
        let mut wanted = targets
            .iter()
            .filter(|&&node| !std::mem::replace(&mut is_wanted[node as usize], true))
            .count()
            .min(most);
        let mut outcome = Ok(None);
        (distances[source as usize], came_from[source as usize]) = (L::default(), NONE);
        reached.push(source);
        queue.clear();
        queue.push(Reverse((0, source)));
        while let Some(Reverse((key, node))) = queue.pop().filter(|_| wanted > 0) {
            let distance = distances[node as usize];
            if key > distance.key() {
                continue;
            }
            if is_wanted[node as usize] {
                (wanted, outcome) = (wanted - 1, Ok(Some(node)));
            }
            let arcs = graph.starts[node as usize]..graph.starts[node as usize + 1];
            self.arcs_since_poll += 1 + arcs.len();
            if self.arcs_since_poll > ARCS_PER_POLL {
                self.arcs_since_poll = 0;
                if must_stop() || spare::check().is_err() {
                    outcome = spare::check().and(Err(Fault::Stopped(Stop::Requested)));
                    break;
                }
            }
            for (&head, &length) in graph.heads[arcs.clone()].iter().zip(&graph.lengths[arcs]) {
                let (known, onward) = (&mut distances[head as usize], distance + length);
                if onward.key() < known.key() {
                    reached.extend((!known.is_way()).then_some(head));
                    (*known, came_from[head as usize]) = (onward, node);
                    queue.push(Reverse((onward.key(), head)));
                }
            }
        }
        targets.iter().for_each(|&node| is_wanted[node as usize] = false);
        outcome
    }

    /// To a target of the last search.
    fn distance(&self, target: u32) -> L {
        self.distances[target as usize]
    }

    /// The nodes after the source on the way to a target of the last search, if there is a way.
    fn way(&self, target: u32) -> Option<Vec<u32>> {
        let before = |&node: &u32| Some(self.came_from[node as usize]).filter(|&node| node != NONE);
        let last = Some(target).filter(|&node| self.distance(node).is_way())?;
        let mut way: Vec<u32> = std::iter::successors(Some(last), before).collect();
        way.pop();
        way.reverse();
        Some(way)
    }
}
