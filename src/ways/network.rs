//! Networks and the ways through them, as users of the crate see them.

use std::fmt::{self, Debug};
use std::num::NonZero;

use super::graph::{Graph, WayCosts};
use crate::basics::threads::{MAX_THREADS, Threads};
use crate::error::{Error, MAX_NODES};
use crate::model::{Costs, Element, Value, check_index};

/// Nodes and one-way arcs, such as a town's streets, of which a tour need visit only some.
///
/// Integers, and floats of up to 12 decimals, are added without rounding.
///
/// ```
/// # fn main() -> Result<(), atsp::Error> {
/// // Three dead ends, each with a two-way street to the crossing, which is node 0.
/// let streets = [(0, 1, 4), (1, 0, 4), (0, 2, 1), (2, 0, 1), (0, 3, 2), (3, 0, 2)];
/// let network = atsp::Network::<u32>::new(4, streets)?;
/// let ways = network.ways_between(&[1, 3])?;
/// let best = atsp::solve(&ways.costs(), &atsp::Options::new())?;
/// assert_eq!(best.cost, 12);
/// assert_eq!(ways.closed_walk(&best.tour)?, [1, 0, 3, 0, 1]);
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct Network<T: Element> {
    graph: Graph<T::Wide>,
    threads: Threads,
}

impl<T: Element> Network<T> {
    /// Takes each arc as `(from, to, cost)`, with nodes numbered from 0.
    ///
    /// Loops and infinite costs are left out, and of parallel arcs the cheapest counts. Fails if an
    /// arc's node is not below `nodes`, if a cost is negative or NaN, or if a sum of integers could
    /// pass 63 bits.
    pub fn new(
        nodes: usize,
        arcs: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self, Error> {
        let arcs: Vec<_> = arcs.into_iter().collect();
        let arcs = arcs.iter().map(|&(from, to, cost)| (from, to, cost.widen()));
        Ok(Self {
            graph: Graph::new(nodes, arcs, T::SHIFT, &mut || Ok(()))?,
            threads: Threads::default(),
        })
    }

    /// Searches on at most this many threads. The default is one for each core.
    #[must_use]
    pub fn threads(self, threads: NonZero<usize>) -> Self {
        Self { threads: Threads(Some(threads.get().min(MAX_THREADS))), ..self }
    }

    /// Finds the cheapest way from each of these nodes to each other one.
    ///
    /// Fails if one is no node, if there are more than [`MAX_NODES`], or if a sum of floats
    /// overflows.
    pub fn ways_between(&self, stops: &[usize]) -> Result<Ways<'_, T>, Error> {
        if stops.len() > MAX_NODES {
            return Err(Error::TooLarge(stops.len()));
        }
        stops.iter().try_for_each(|&stop| check_index("node", stop, self.graph.node_count()))?;
        let stops: Vec<u32> = stops.iter().map(|&stop| stop as u32).collect();
        let costs = self.graph.costs_between(&stops, self.threads, &mut || false)?;
        Ok(Ways { graph: &self.graph, stops, costs })
    }
}

impl<T: Element> Debug for Network<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (nodes, arcs) = (self.graph.node_count(), self.graph.arc_count());
        let mut fields = formatter.debug_struct("Network");
        fields.field("nodes", &nodes).field("arcs", &arcs).finish_non_exhaustive()
    }
}

/// The cheapest ways between some stops of a [`Network`].
///
/// A stop is numbered by its place in the list that was given, here and so in the tours, options
/// and rules of a solve. Only a walk holds the network's own nodes.
#[derive(Clone)]
pub struct Ways<'a, T: Element> {
    graph: &'a Graph<T::Wide>,
    stops: Vec<u32>,
    costs: WayCosts<T::Wide>,
}

impl<T: Element> Ways<'_, T> {
    /// The matrix to solve. Where there is no way, it has no arc.
    pub fn costs(&self) -> Costs<'_, impl Element<Total = T::Total> + use<T>> {
        let WayCosts { entries, missing } = &self.costs;
        Costs::of_parts(entries, missing.as_deref(), self.stops.len())
    }

    /// The cost from one stop to another. `None` if there is no way, or no such stop.
    pub fn cost(&self, from: usize, to: usize) -> Option<T::Total> {
        let WayCosts { entries, missing } = &self.costs;
        let at = (from.max(to) < self.stops.len()).then(|| from * self.stops.len() + to)?;
        let exists = missing.as_ref().is_none_or(|missing| !missing[at]);
        exists.then(|| Value::total([entries[at]].into_iter(), 0))
    }

    /// Every node that is passed on the way through these stops, from the first to the last.
    ///
    /// Fails if one is no stop, or if a leg has no way.
    pub fn walk(&self, tour: &[usize]) -> Result<Vec<usize>, Error> {
        tour.iter().try_for_each(|&stop| check_index("stop", stop, self.stops.len()))?;
        let visits: Vec<u32> = tour.iter().map(|&stop| self.stops[stop]).collect();
        let nodes = self.graph.walk(&visits, &Default::default(), &mut || false)?;
        Ok(nodes.into_iter().map(|node| node as usize).collect())
    }

    /// As [`walk`](Self::walk), and then back to the first stop.
    pub fn closed_walk(&self, tour: &[usize]) -> Result<Vec<usize>, Error> {
        self.walk(&Vec::from_iter(tour.iter().chain(tour.first()).copied()))
    }
}

impl<T: Element> Debug for Ways<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Ways").field("stops", &self.stops).finish_non_exhaustive()
    }
}
