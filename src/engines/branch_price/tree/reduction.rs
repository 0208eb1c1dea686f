//! What the gap rules out: arcs, and then all routes but those of a pool.

use std::sync::Arc;

use super::super::master::{Memory, Prices, Row, Subset};
use super::super::pricing::{Enumeration, Pool};
use super::solver::NodeSolver;
use crate::search::{Activity, Halt, Search};

impl NodeSolver<'_> {
    /// `least` has each kind's least reduced cost by the master's duals. Returns whether there is
    /// a pool now that was not before.
    pub fn reduce(&mut self, least: &[i64], search: &mut Search) -> Result<bool, Halt> {
        let (params, cutoff) = (&search.params().branch_price, self.cutoff(search));
        let gap = (cutoff as f64 - self.program.objective()).max(0.0);
        let wants_pool = self.pool.is_none() && gap < self.history.enumeration_gap;
        if !wants_pool && (gap >= self.history.fixing_gap || search.best().is_none()) {
            return Ok(false);
        }
        let prices = Prices::new(
            self.fleet(),
            self.program.formulation(),
            &self.program.duals,
            self.program.objective(),
        );
        let Some(most) = prices.most_reduced_cost(least, cutoff) else { return Ok(false) };
        self.history.fixing_gap = gap * params.fixing_share;
        if let Some(pool) = &self.pool {
            let (costs, _) = pool.reduced_costs(self.fleet(), &prices, search)?;
            let pool = pool.filtered(|at| costs[at] <= most);
            self.keep_to(pool, search)?;
            return Ok(false);
        }
        let most_paths = (params.paths_per_work * search.work() as f64) as usize;
        let most_paths = most_paths.clamp(params.fewest_paths, params.most_paths);
        let mut enumeration = wants_pool.then(|| {
            Enumeration::new(self.program.rows(), most_paths, most_paths / params.paths_per_route)
        });
        for network in &mut self.networks {
            let is_fixed = search.during(Activity::Fixing, |search| {
                self.pricer.fix_arcs(network, &self.neighbourhoods, &prices, most, search)
            })?;
            if let Some(listing) = enumeration.as_mut()
                && !(is_fixed
                    && search.during(Activity::Enumeration, |search| {
                        self.pricer.enumerate(network, &prices, most, listing, search)
                    })?)
            {
                (enumeration, self.history.enumeration_gap) =
                    (None, gap * params.enumeration_share);
            }
            if is_fixed {
                self.pricer.narrow(network);
            }
        }
        let Some(Enumeration { pool, .. }) = enumeration else {
            self.ban_lost_routes(search)?;
            return Ok(false);
        };
        self.networks.clear();
        let with_full_memory = |subset: &Subset| {
            Row::of_subset(Subset { stops: subset.stops.clone(), memory: Memory::Full })
        };
        let subsets: Vec<Row> =
            self.program.rows().iter().filter_map(Row::subset).map(with_full_memory).collect();
        self.program.retain_rows(|row, _, _| row.subset().is_none());
        self.program.add_rows(subsets);
        self.keep_to(pool, search)?;
        (self.history.is_saturated, self.history.stalls) = (false, 0);
        Ok(true)
    }

    fn keep_to(&mut self, pool: Pool, search: &mut Search) -> Result<(), Halt> {
        let mut has = pool.has_each(self.program.columns().map(|column| &**column)).into_iter();
        self.program.ban(|_| has.next() == Some(true));
        search.spend(100 * pool.len())?;
        self.pool = Some(Arc::new(pool));
        Ok(())
    }

    /// Drops the routes that labelling could no longer find.
    pub fn ban_lost_routes(&mut self, search: &mut Search) -> Result<(), Halt> {
        let (networks, neighbourhoods) = (&self.networks, &self.neighbourhoods);
        search.spend(self.program.columns().map(|column| 60 * column.stops.len()).sum())?;
        self.program.ban(|column| {
            networks[column.kind as usize].allows(column) && neighbourhoods.allow(column)
        });
        Ok(())
    }

    /// Drops the routes that end too late for the cutoff or for a decision. Returns whether the
    /// last end that is allowed has changed.
    pub fn heed_finish(&mut self, latest: i64, search: &mut Search) -> Result<bool, Halt> {
        let (fleet, (soonest, before)) = (self.fleet(), self.program.formulation().finish);
        let latest = (self.cutoff(search) - 1).clamp(-1, latest.min(before).into()) as i64;
        if !fleet.is_by_finish() || latest == before {
            return Ok(false);
        }
        self.program.set_finish((soonest, latest));
        let Some(pool) = self.pool.clone() else {
            for network in &mut self.networks {
                network.set_finish(latest);
            }
            return self.ban_lost_routes(search).map(|()| true);
        };
        let ends_in_time = |at: usize| {
            let column = pool.column(at);
            let (kind, trip) = (&fleet.kinds[column.kind as usize], || column.trip(fleet));
            column.span <= latest
                && (!kind.duty.may_wait()
                    || kind
                        .duty
                        .surcharge(&trip().stops)
                        .is_some_and(|idle| column.span + idle <= latest))
        };
        self.keep_to(pool.filtered(ends_in_time), search).map(|()| true)
    }
}
