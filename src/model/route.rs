//! What is asked of a route's two ends, and the one place where a path becomes a cycle.
//!
//! The engines know only cycles. A [`Closing`] says which nodes and arcs make a cycle of a path,
//! and opens the cycle again.

use std::ops::Range;

use super::{Row, Value};
use crate::basics::tour::cycle_from;
use crate::error::Fault;

/// What the caller wants of the two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Route {
    /// A closed tour, listed from this node.
    Tour(usize),
    /// A path from this node.
    From(usize),
    /// A path to this node.
    To(usize),
    /// A path between two nodes.
    Between(usize, usize),
    /// A path with free ends.
    Free,
    /// One cycle, and a loop from the diagonal at each node that it leaves out.
    Cycle,
}

impl Route {
    /// The route that the caller's options ask for, once they have been checked.
    pub fn new(
        start: Option<usize>,
        end: Option<usize>,
        is_path: bool,
        nodes: usize,
    ) -> Result<Self, Fault> {
        for (name, node) in [("start", start), ("end", end)] {
            if let Some(node) = node.filter(|&node| node >= nodes) {
                return Err(Fault::invalid(format!(
                    "{name} must be a node's index, below {nodes}; got {node}"
                )));
            }
        }
        match Self::with(start, end) {
            _ if nodes < 2 => Ok(Self::Tour(0)),
            Self::Tour(_) if is_path => Err(Fault::invalid(
                "a path cannot end where it starts; leave out path for a closed tour",
            )),
            _ if end.is_none() && !is_path => Ok(Self::Tour(start.unwrap_or(0))),
            route => Ok(route),
        }
    }

    /// A path with these ends, or a closed tour if they are the same node.
    pub fn with(start: Option<usize>, end: Option<usize>) -> Self {
        match (start, end) {
            (Some(start), Some(end)) if start == end => Self::Tour(start),
            (Some(start), Some(end)) => Self::Between(start, end),
            (Some(start), None) => Self::From(start),
            (None, Some(end)) => Self::To(end),
            (None, None) => Self::Free,
        }
    }

    pub fn is_path(self) -> bool {
        !matches!(self, Self::Tour(_) | Self::Cycle)
    }

    /// The node that it begins at, unless the solver chooses that.
    pub fn start(self) -> Option<usize> {
        match self {
            Self::Tour(start) | Self::From(start) | Self::Between(start, _) => Some(start),
            Self::To(_) | Self::Free | Self::Cycle => None,
        }
    }

    /// The first node of a path, unless the solver chooses that.
    pub fn path_start(self) -> Option<usize> {
        self.start().filter(|_| self.is_path())
    }

    /// The last node of a path, unless the solver chooses that.
    pub fn end(self) -> Option<usize> {
        match self {
            Self::To(end) | Self::Between(_, end) => Some(end),
            _ => None,
        }
    }

    /// Whether this is its start or its end, as far as those are given.
    pub fn has_end_at(self, stop: usize) -> bool {
        [self.start(), self.end()].contains(&Some(stop))
    }

    /// The start and the end of a path, as far as they are given.
    pub fn given_ends(self) -> Vec<u32> {
        self.path_start().into_iter().chain(self.end()).map(|end| end as u32).collect()
    }

    /// A path that is out of date, with the given ends where it lacks them.
    pub fn with_ends(self, tour: &[usize]) -> Vec<usize> {
        let lacking = |end: Option<usize>| end.filter(|end| !tour.contains(end));
        let (start, end) = (lacking(self.path_start()), lacking(self.end()));
        start.into_iter().chain(tour.iter().copied()).chain(end).collect()
    }

    /// The caller's arcs along the stops in this order. A lone stop has none.
    pub fn legs(self, order: &[usize]) -> impl Iterator<Item = (usize, usize)> {
        let back = order.first().filter(|_| !self.is_path() && order.len() > 1);
        order.iter().copied().zip(order.iter().skip(1).chain(back).copied())
    }
}

/// How a route through some stops becomes a cycle. Extra nodes are numbered after the stops.
///
/// A *closing arc* is one that is not the caller's. Every cycle pays the same for those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Closing {
    route: Route,
    stops: usize,
    size: usize,
}

impl Closing {
    /// With the fewest nodes. A given end stands in for the extra node: all arcs into a given
    /// start, or out of a given end, are closing arcs. Only free ends need an extra node.
    pub fn in_place(route: Route, stops: usize) -> Self {
        Self { route, stops, size: stops + usize::from(route == Route::Free) }
    }

    /// A path goes through one extra node, so that all arcs between stops stay the caller's.
    pub fn through_extra_node(route: Route, stops: usize) -> Self {
        Self { route, stops, size: stops + usize::from(route.is_path()) }
    }

    /// As [`Self::through_extra_node`], but right even if closing arcs can be used both ways.
    /// With only one end given, that takes a second extra node.
    pub fn reversible(route: Route, stops: usize) -> Self {
        let closing = Self::through_extra_node(route, stops);
        let has_one_end = matches!(route, Route::From(_) | Route::To(_));
        Self { size: closing.size + usize::from(has_one_end), ..closing }
    }

    pub fn route(self) -> Route {
        self.route
    }

    /// The number of the caller's nodes.
    pub fn stops(self) -> usize {
        self.stops
    }

    /// The number of nodes on a cycle.
    pub fn size(self) -> usize {
        self.size
    }

    /// The extra nodes, in the order that a cycle passes them.
    pub fn extra_nodes(self) -> Range<usize> {
        self.stops..self.size
    }

    /// The node whose arcs lead back to the first stop.
    fn last_node(self) -> Option<usize> {
        self.extra_nodes().last().or(self.route.end())
    }

    /// The node that closing arcs enter at a cost, if they come from many. The others cost nothing.
    pub fn paid_node(self) -> Option<usize> {
        let node = self.extra_nodes().next().or(self.route.path_start());
        node.filter(|_| self.route.end().is_none())
    }

    pub fn is_closing_arc(self, from: usize, to: usize) -> bool {
        from.max(to) >= self.stops || self.last_node() == Some(from) || self.paid_node() == Some(to)
    }

    /// Whether this arc, which has an extra node at one end or both, exists.
    pub fn has_extra_arc(self, from: usize, to: usize) -> bool {
        let allows = |end: Option<usize>, stop: usize| end.is_none_or(|end| end == stop);
        match (from < self.stops, to < self.stops) {
            (true, _) => to == self.stops && allows(self.route.end(), from),
            (_, true) => from + 1 == self.size && allows(self.route.start(), to),
            _ => to == from + 1,
        }
    }

    /// The arcs between an extra node and the given ends. Every cycle has them.
    pub fn forced_arcs(self) -> impl Iterator<Item = (usize, usize)> {
        let to_start = self.extra_nodes().last().zip(self.route.start());
        to_start.into_iter().chain(self.route.end().zip(self.extra_nodes().next()))
    }

    /// Makes a row of the cycle's matrix from the caller's, which fills its start if `from` is a
    /// stop. Entering the [paid node](Self::paid_node) costs `paid`. The diagonal may be changed.
    pub fn close_row<V: Value>(self, from: usize, row: &mut Row<V>, paid: V) {
        if self.size > self.stops {
            for to in if from < self.stops { self.extra_nodes() } else { 0..self.size } {
                (row.values[to], row.missing[to]) = (V::ZERO, !self.has_extra_arc(from, to));
            }
        } else {
            if self.route.end() == Some(from) {
                row.values.fill(V::ZERO);
                row.missing.fill(self.route.start().is_some());
            }
            if let Some(start) = self.route.path_start() {
                row.missing[start] = self.route.end().is_some_and(|end| end != from);
            }
        }
        if let Some(to) = self.paid_node() {
            row.values[to] = paid;
        }
    }

    /// The cycle that passes the stops in this order.
    pub fn close(self, mut order: Vec<u32>) -> Vec<u32> {
        order.extend(self.extra_nodes().map(|node| node as u32));
        order
    }

    /// The stops of a cycle in the route's order, given each node's successor. A node that is
    /// its own successor is left out, unless the route must begin there.
    pub fn open(self, next: &[u32]) -> Vec<usize> {
        let start = self.route.start().filter(|_| self.size == self.stops);
        let first = start
            .or_else(|| self.last_node().map(|last| next[last] as usize))
            .or_else(|| (0..next.len()).find(|&node| next[node] as usize != node));
        let cycle = first.into_iter().flat_map(|first| cycle_from(next, first as u32));
        let mut order = Vec::with_capacity(self.stops);
        order.extend(cycle.take(self.size).map(|node| node as usize).filter(|&at| at < self.stops));
        order
    }

    /// As [`Self::open`], for a cycle that may have used the closing arcs backwards.
    pub fn open_either_way(self, next: &[u32]) -> Vec<usize> {
        let mut order = self.open(next);
        let is_off = |end: Option<usize>, at: Option<&usize>| end.is_some() && end.as_ref() != at;
        if is_off(self.route.start(), order.first()) || is_off(self.route.end(), order.last()) {
            order.reverse();
        }
        order
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::basics::tour::successors;

    const STOPS: usize = 4;
    const ROUTES: [Route; 5] =
        [Route::Tour(2), Route::From(1), Route::To(0), Route::Between(3, 1), Route::Free];

    fn orders(nodes: &[u32]) -> Vec<Vec<u32>> {
        let from = |&first: &u32| {
            let rest: Vec<u32> = nodes.iter().copied().filter(|&node| node != first).collect();
            orders(&rest).into_iter().map(move |order| [&[first], &order[..]].concat())
        };
        if nodes.is_empty() { vec![vec![]] } else { nodes.iter().flat_map(from).collect() }
    }

    fn cost(from: usize, to: usize) -> i64 {
        1 << (from * STOPS + to)
    }

    fn closed_cost(closing: Closing, from: usize, to: usize) -> Option<i64> {
        let mut row = Row::new(closing.size());
        (0..STOPS).for_each(|to| row.values[to] = cost(from, to));
        closing.close_row(from, &mut row, 0);
        Some(row.values[to]).filter(|_| !row.missing[to])
    }

    #[test]
    fn the_cycles_are_the_routes_at_the_same_costs() {
        for route in ROUTES {
            let stops = |order: &Vec<u32>| order.iter().map(|&at| at as usize).collect::<Vec<_>>();
            let mut routes: Vec<_> = orders(&[0, 1, 2, 3]).iter().map(stops).collect();
            routes.retain(|order| route.start().is_none_or(|start| order[0] == start));
            routes.retain(|order| route.end().is_none_or(|end| order[STOPS - 1] == end));
            for new in [Closing::in_place, Closing::through_extra_node, Closing::reversible] {
                let closing = new(route, STOPS);
                let mut opened = Vec::new();
                for rest in orders(&(1..closing.size() as u32).collect::<Vec<_>>()) {
                    let next = successors(&[&[0], &rest[..]].concat());
                    let arcs = || next.iter().map(|&to| to as usize).enumerate();
                    let costs = arcs().map(|(from, to)| closed_cost(closing, from, to));
                    let Some(total) = costs.sum::<Option<i64>>() else { continue };
                    let order = closing.open(&next);
                    assert_eq!(
                        total,
                        route.legs(&order).map(|(from, to)| cost(from, to)).sum::<i64>()
                    );
                    let own = arcs().filter(|&(from, to)| !closing.is_closing_arc(from, to));
                    assert_eq!(total, own.map(|(from, to)| cost(from, to)).sum::<i64>());
                    assert!(closing.forced_arcs().all(|(from, to)| next[from] as usize == to));
                    let narrow = order.iter().map(|&at| at as u32).collect();
                    assert_eq!(successors(&closing.close(narrow)), next);
                    opened.push(order);
                }
                opened.sort();
                assert_eq!(opened, routes, "{closing:?}");
            }
        }
    }

    #[test]
    fn a_reversible_closing_keeps_the_ends_when_run_backwards() {
        for route in ROUTES.into_iter().filter(|route| route.is_path()) {
            let closing = Closing::reversible(route, STOPS);
            let is_joined = |a: usize, b: usize| {
                a.max(b) < STOPS || closing.has_extra_arc(a, b) || closing.has_extra_arc(b, a)
            };
            for cycle in orders(&(0..closing.size() as u32).collect::<Vec<_>>()) {
                let next = successors(&cycle);
                if next.iter().enumerate().all(|(from, &to)| is_joined(from, to as usize)) {
                    let order = closing.open_either_way(&next);
                    assert!(route.start().is_none_or(|start| order[0] == start));
                    assert!(route.end().is_none_or(|end| order[STOPS - 1] == end));
                    assert!(
                        route.legs(&order).all(|(a, b)| next[a] == b as u32 || next[b] == a as u32)
                    );
                }
            }
        }
    }
}
