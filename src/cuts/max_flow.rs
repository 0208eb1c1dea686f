//! Small maximum flows in the solution's graph, by shortest augmenting paths.

use super::point::{Flow, visits};
use crate::basics::NONE;
use crate::basics::bits::{contains, insert, set_bits, set_of};
use crate::params::MaxFlowParams;

/// Less room on an arc counts as none.
const LEAST_ROOM: f64 = 1e-7;

pub struct Network {
    /// Where each node's edges begin. An edge is its other end and its number; edge `e ^ 1` is its
    /// reverse.
    starts: Vec<usize>,
    edges: Vec<(u32, u32)>,
    capacity: Vec<f64>,
    room: Vec<f64>,
    reached_by: Vec<(u32, u32)>,
    queue: Vec<u32>,
    /// How much of each node the solution visits.
    pub visits: Vec<f64>,
    pub work: usize,
}

impl Network {
    pub fn new(size: usize, flows: &[Flow]) -> Self {
        let (mut capacity, mut ends) = (Vec::new(), Vec::new());
        for &Flow { from, to, amount } in flows {
            if from != to {
                ends.extend([
                    (from, to, capacity.len() as u32),
                    (to, from, capacity.len() as u32 + 1),
                ]);
                capacity.extend([amount, 0.0]);
            }
        }
        ends.sort_unstable();
        Self {
            starts: (0..=size as u32)
                .map(|node| ends.partition_point(|end| end.0 < node))
                .collect(),
            edges: ends.into_iter().map(|(_, other, edge)| (other, edge)).collect(),
            room: capacity.clone(),
            capacity,
            reached_by: vec![(NONE, NONE); size],
            queue: Vec::new(),
            visits: visits(size, flows),
            work: 100 * flows.len(),
        }
    }

    pub fn arcs(&self) -> usize {
        self.capacity.len() / 2
    }

    /// The solution's flow from one set to another. They have no node in common.
    pub fn flow_between(&self, tails: &[u64], heads: &[u64]) -> f64 {
        let counted = |&(head, edge): &(u32, u32)| {
            f64::from(u8::from(contains(heads, head))) * self.capacity[edge as usize]
        };
        let edges =
            |tail: u32| &self.edges[self.starts[tail as usize]..self.starts[tail as usize + 1]];
        set_bits(tails).map(|tail| edges(tail).iter().map(counted).sum::<f64>()).sum()
    }

    /// Sends up to `needed` from the sources, each with its supply, to the nodes that have a
    /// demand, round the `avoided` nodes. If less gets through, returns the sources' side of a
    /// least cut.
    pub fn bottleneck(
        &mut self,
        sources: &[(u32, f64)],
        demands: &mut [f64],
        avoided: &[u64],
        mut needed: f64,
    ) -> Option<Vec<u64>> {
        self.room.copy_from_slice(&self.capacity);
        self.work += 50 + self.room.len() / 4;
        let (mut sources, mut path) = (sources.to_vec(), Vec::new());
        let mut least_room = MaxFlowParams::WIDE_ROOM;
        while needed > 0.0 {
            let Some(sink) = self.search(&sources, demands, avoided, least_room) else {
                if least_room > LEAST_ROOM {
                    least_room = LEAST_ROOM;
                    continue;
                }
                return Some(set_of(self.visits.len(), self.queue.iter().copied()));
            };
            let back =
                |&node: &u32| Some(self.reached_by[node as usize]).filter(|step| step.1 != NONE);
            path.clear();
            path.extend(std::iter::successors(back(&sink), |step| back(&step.0)));
            let first = path.last().map_or(sink, |step| step.0);
            let supply = &mut sources.iter_mut().find(|source| source.0 == first)?.1;
            let rooms = path.iter().map(|step| self.room[step.1 as usize]);
            let amount = rooms.fold(supply.min(demands[sink as usize]), f64::min);
            for &(_, edge) in &path {
                self.room[edge as usize] -= amount;
                self.room[edge as usize ^ 1] += amount;
            }
            (*supply, needed) = (*supply - amount, needed - amount);
            demands[sink as usize] -= amount;
        }
        None
    }

    fn search(
        &mut self,
        sources: &[(u32, f64)],
        demands: &[f64],
        avoided: &[u64],
        least_room: f64,
    ) -> Option<u32> {
        self.queue.drain(..).for_each(|node| self.reached_by[node as usize].0 = NONE);
        for &(source, _) in sources.iter().filter(|source| source.1 > LEAST_ROOM) {
            self.reached_by[source as usize] = (source, NONE);
            self.queue.push(source);
        }
        let mut next = 0;
        while let Some(&node) = self.queue.get(next) {
            (next, self.work) = (next + 1, self.work + 20);
            if demands[node as usize] > LEAST_ROOM {
                return Some(node);
            }
            for &(other, edge) in
                &self.edges[self.starts[node as usize]..self.starts[node as usize + 1]]
            {
                let is_open = (self.room[edge as usize] > least_room) & !contains(avoided, other);
                if is_open & (self.reached_by[other as usize].0 == NONE) {
                    self.reached_by[other as usize] = (node, edge);
                    self.queue.push(other);
                    if demands[other as usize] > LEAST_ROOM {
                        return Some(other);
                    }
                }
            }
        }
        None
    }

    /// After a bottleneck: the sink's side of the least cut that is nearest to it.
    pub fn side_of_sink(&mut self, sink: u32, avoided: &[u64]) -> Vec<u64> {
        let (mut side, mut stack) = (set_of(self.visits.len(), [sink]), vec![sink]);
        while let Some(node) = stack.pop() {
            self.work += 20;
            for &(other, edge) in
                &self.edges[self.starts[node as usize]..self.starts[node as usize + 1]]
            {
                let is_open =
                    self.room[edge as usize ^ 1] > LEAST_ROOM && !contains(avoided, other);
                if is_open && !contains(&side, other) {
                    insert(&mut side, other);
                    stack.push(other);
                }
            }
        }
        side
    }
}
