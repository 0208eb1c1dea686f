//! The routes that enumeration has listed, priced one by one.

use serde::{Deserialize, Serialize};

use super::super::master::{Column, Prices, SubsetIndex};
use crate::cuts::key_of;
use crate::fleet::Fleet;
use crate::search::{Halt, Search};

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Route {
    kind: u32,
    /// Where its stops end.
    end: u32,
    cost: i64,
    span: i64,
}

/// Its routes are in the order of their kinds.
#[derive(Default, Serialize, Deserialize)]
pub struct Pool {
    routes: Vec<Route>,
    stops: Vec<u16>,
}

impl Pool {
    pub fn len(&self) -> usize {
        self.routes.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.routes[..]) + size_of_val(&self.stops[..])
    }

    /// Its stops are given from the last to the first.
    pub(super) fn push(
        &mut self,
        kind: u32,
        stops: impl Iterator<Item = u32>,
        (cost, span): (i64, i64),
    ) {
        let first = self.stops.len();
        self.stops.extend(stops.map(|stop| stop as u16));
        self.stops[first..].reverse();
        self.routes.push(Route { kind, end: self.stops.len() as u32, cost, span });
    }

    fn stops_of(&self, at: usize) -> &[u16] {
        let first = at.checked_sub(1).map_or(0, |before| self.routes[before].end);
        &self.stops[first as usize..self.routes[at].end as usize]
    }

    pub fn column(&self, at: usize) -> Column {
        let Route { kind, cost, span, .. } = self.routes[at];
        Column {
            kind,
            stops: self.stops_of(at).iter().map(|&stop| stop.into()).collect(),
            cost,
            span,
        }
    }

    /// The reduced cost of each route, and the least of each kind's or else 0.
    pub fn reduced_costs(
        &self,
        fleet: &Fleet,
        prices: &Prices,
        search: &mut Search,
    ) -> Result<(Vec<i64>, Vec<i64>), Halt> {
        let (depot, subsets): (usize, Vec<_>) =
            (fleet.stops.len(), prices.subsets.iter().map(|priced| priced.0).collect());
        let (mut index, mut tolls, mut kind) =
            (SubsetIndex::new(depot, &subsets), Vec::new(), None);
        let (mut costs, mut least) = (Vec::with_capacity(self.len()), vec![0; fleet.kinds.len()]);
        for (at, route) in self.routes.iter().enumerate() {
            if kind.replace(route.kind) != Some(route.kind) {
                search.spend(prices.fill_tolls(route.kind, &mut tolls))?;
            }
            let (stops, mut from, mut cost) =
                (self.stops_of(at), depot, prices.worth(route.cost, route.span));
            for to in stops.iter().map(|&stop| usize::from(stop)).chain([depot]) {
                (cost, from) = (cost + tolls[from * (depot + 1) + to], to);
            }
            index.for_each_hit(stops.iter().map(|&stop| stop.into()), |subset| {
                cost += prices.subsets[subset].1
            });
            least[route.kind as usize] = cost.min(least[route.kind as usize]);
            costs.push(cost);
            search.spend(10 + stops.len() * (2 + subsets.len() / 12))?;
        }
        Ok((costs, least))
    }

    /// A pool of the routes at the places that it `keeps`.
    pub fn filtered(&self, keeps: impl Fn(usize) -> bool) -> Self {
        let mut pool = Self::default();
        for at in (0..self.len()).filter(|&at| keeps(at)) {
            pool.stops.extend_from_slice(self.stops_of(at));
            pool.routes.push(Route { end: pool.stops.len() as u32, ..self.routes[at] });
        }
        pool
    }

    /// Which of the columns it has.
    pub fn has_each<'a>(&self, columns: impl Iterator<Item = &'a Column>) -> Vec<bool> {
        let key = |kind: u32, stops: &mut dyn Iterator<Item = u32>| {
            stops.fold(key_of(u64::from(kind) + 1), |key, stop| key_of(key ^ u64::from(stop + 1)))
        };
        let keys: Vec<u64> =
            columns.map(|column| key(column.kind, &mut column.stops.iter().copied())).collect();
        let mut sorted: Vec<(u64, bool)> = keys.iter().map(|&key| (key, false)).collect();
        sorted.sort_unstable();
        sorted.dedup();
        for (at, route) in self.routes.iter().enumerate() {
            let own = key(route.kind, &mut self.stops_of(at).iter().map(|&stop| stop.into()));
            sorted
                .binary_search_by_key(&own, |known| known.0)
                .into_iter()
                .for_each(|at| sorted[at].1 = true);
        }
        keys.iter()
            .map(|key| {
                sorted.binary_search_by_key(key, |known| known.0).is_ok_and(|at| sorted[at].1)
            })
            .collect()
    }
}
