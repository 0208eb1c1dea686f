//! A problem whose only rules are forced edges, as a plain one. Each such edge becomes a node, its
//! *link*, that has arcs to and from its two ends alone. Symmetric costs stay symmetric.

use crate::basics::tour::{cycle_from, successors};
use crate::basics::{Entry, Table, Weight, reserve};
use crate::constraints::Domain;
use crate::model::Route;
use crate::search::{Halt, Search};

pub struct LinkedForm {
    /// The nodes that it keeps. Between given ends, the extra node is not among them.
    kept: u32,
    /// The start and the end, if the extra node is dropped. It lay between them.
    joined: Option<(u32, u32)>,
    /// The ends of each link, in order. The links come after the kept nodes.
    edges: Vec<(u32, u32)>,
    /// A path's start, and the node whose only arc leads there. Empty unless an end is given.
    pub ends: Vec<u32>,
}

impl LinkedForm {
    pub fn new(domain: &Domain, route: Route) -> Self {
        let size = domain.size() as u32;
        let (ends, joined) = match route {
            Route::From(start) => (vec![start as u32, size - 1], None),
            Route::To(end) => (vec![size - 1, end as u32], None),
            Route::Between(start, end) => {
                (vec![start as u32, end as u32], Some((start as u32, end as u32)))
            }
            _ => (Vec::new(), None),
        };
        let pairs = (0..size).flat_map(|a| domain.partners(a).iter().map(move |&b| (a, b)));
        let mut edges: Vec<_> = pairs.filter(|(a, b)| a < b).collect();
        edges.sort_unstable();
        Self { kept: size - u32::from(joined.is_some()), joined, edges, ends }
    }

    /// Each tour costs the same here. `None` if the entries or the memory do not allow it.
    pub fn table<E: Entry>(
        &self,
        costs: &Table<E>,
        search: &mut Search,
    ) -> Result<Option<Table<E>>, Halt> {
        let (kept, size) = (self.kept as usize, self.kept as usize + self.edges.len());
        let arc = |from: u32, to: u32| costs.row(from as usize)[to as usize];
        let closing = self.joined.map(|(start, end)| {
            (start, end, costs.cost(end as usize, kept) + costs.cost(kept, start as usize))
        });
        let dearest = (0..costs.size()).map(|from| costs.dearest_from(from));
        let dearest = dearest.chain(closing.map(|arc| arc.2.to_i128())).max().unwrap_or(0);
        let fitting = reserve(size * size).ok().filter(|_| dearest >> E::usable_bits(size) == 0);
        let Some(mut entries) = fitting else { return Ok(None) };
        for from in 0..size {
            search.spend(size)?;
            entries.extend_from_slice(if from < kept { &costs.row(from)[..kept] } else { &[] });
            entries.resize((from + 1) * size, E::MISSING);
        }
        let mut set =
            |from: u32, to: u32, entry: E| entries[from as usize * size + to as usize] = entry;
        for (link, &(a, b)) in (self.kept..).zip(&self.edges) {
            for (from, to) in [(a, b), (b, a)] {
                // Where an arc is missing, the way into the link leads nowhere, and is kept for
                // symmetry.
                let exists = arc(from, to) != E::MISSING;
                set(from, link, if exists { arc(from, to) } else { arc(to, from) });
                set(link, to, if exists { E::narrow(E::Sum::ZERO) } else { E::MISSING });
                // Only a tour of two nodes goes both ways between them.
                if costs.size() > 2 {
                    set(from, to, E::MISSING);
                }
            }
        }
        closing.into_iter().for_each(|(start, end, cost)| set(end, start, E::narrow(cost)));
        Ok(Some(Table::from_entries(size, entries)))
    }

    /// A tour of the original that uses every forced edge, here.
    pub fn image(&self, next: &[u32]) -> Vec<u32> {
        let (mut order, mut is_used) = (Vec::new(), vec![false; self.edges.len()]);
        for from in cycle_from(next, 0).filter(|&node| node < self.kept) {
            let to = next[from as usize];
            let edge = self.edges.binary_search(&(from.min(to), from.max(to))).ok();
            let edge = edge.filter(|&at| !std::mem::replace(&mut is_used[at], true));
            order.extend([from].into_iter().chain(edge.map(|at| self.kept + at as u32)));
        }
        successors(&order)
    }

    /// A tour from here, in the original.
    pub fn original(&self, next: &[u32]) -> Vec<u32> {
        let first = self.joined.map_or(0, |(start, _)| start);
        let kept = cycle_from(next, first).filter(|&node| node < self.kept);
        successors(&kept.chain(self.joined.map(|_| self.kept)).collect::<Vec<_>>())
    }
}
