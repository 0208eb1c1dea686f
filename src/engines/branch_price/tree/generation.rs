//! Column generation: the master and pricing in turn, until no route would improve it.
//!
//! The master's duals would swing wildly, so they are held within a margin of their estimates. That
//! is widened for as long as it binds.

use super::super::master::Prices;
use super::super::pricing::Effort;
use super::Pause;
use super::solver::{Ending, NodeSolver};
use crate::search::{Activity, Halt, Search};

/// What one pass of pricing has brought.
struct Pass {
    added: usize,

    least: Option<Vec<i64>>,
}

impl NodeSolver<'_> {
    /// Unless it `must_be_exact`, it tries no harder than is affordable.
    pub fn generate(
        &mut self,
        must_be_exact: bool,
        pause: Pause,
        search: &mut Search,
    ) -> Result<Ending, Halt> {
        let params = &search.params().branch_price;
        let (mut least_effort, mut widenings, mut is_solved) = (Effort::Quick, 0, false);
        loop {
            if !std::mem::replace(&mut is_solved, false) {
                pause(None, search)?;
                let before = search.work();
                if !search.during(Activity::LinearProgram, |search| self.program.solve(search))? {
                    return Ok(Ending::Failed);
                }
                self.history.efforts.note_master(search.work() - before);
            }
            let effort = least_effort.max(self.history.efforts.affordable(params));
            let (has_lack, margin) = (self.program.has_lack(), self.program.formulation().margin);
            let Pass { added, least } =
                search.during(Activity::Pricing, |search| self.price(effort, search))?;
            let may_widen = has_lack
                && margin < params.widest_margin * self.cutoff(search) as f64
                && (least.is_some() || widenings < params.widenings_per_effort);
            match () {
                () if self.bound >= self.cutoff(search) => return Ok(Ending::Pruned),
                () if effort == Effort::Exact && least.is_none() => return Ok(Ending::Overflowed),
                () if added == 0 && may_widen => {
                    widenings += 1;
                    self.program.recentre(margin * params.margin_growth);
                }
                () if added >= params.plenty_of_columns => least_effort = least_effort.previous(),
                () if added > 0 => {}
                () if least.is_none() && (must_be_exact || has_lack) => {
                    (least_effort, widenings, is_solved) = (effort.next(), 0, true);
                }
                () => {
                    let of_stop =
                        self.program.objective().abs().max(1.0) / self.fleet().stops.len() as f64;
                    self.program.recentre(if has_lack {
                        margin
                    } else {
                        params.margins.1 * of_stop
                    });
                    return Ok(Ending::Converged(least));
                }
            }
        }
    }

    fn price(&mut self, effort: Effort, search: &mut Search) -> Result<Pass, Halt> {
        let (params, fleet, before) = (&search.params().branch_price, self.fleet(), search.work());
        let prices = Prices::new(
            fleet,
            self.program.formulation(),
            &self.program.duals,
            self.program.objective(),
        );
        let (mut columns, mut least) = (Vec::new(), Some(Vec::new()));
        if let Some(pool) = &self.pool {
            let (costs, own) = pool.reduced_costs(fleet, &prices, search)?;
            let mut cheap: Vec<(i64, usize)> =
                costs.into_iter().zip(0..).filter(|route| route.0 < 0).collect();
            if cheap.len() > params.pool_columns {
                cheap.select_nth_unstable(params.pool_columns);
                cheap.truncate(params.pool_columns);
            }
            (columns, least) =
                (cheap.into_iter().map(|(cost, at)| (cost, pool.column(at))).collect(), Some(own));
        }
        for network in &mut self.networks {
            let priced =
                self.pricer.price(network, &self.neighbourhoods, &prices, effort, search)?;
            least = least.zip(priced.least).map(|(all, own)| [all, vec![own]].concat());
            columns.extend(priced.columns);
        }
        self.history.efforts.note_pricing(effort, search.work() - before);
        if let Some(least) = &least {
            self.bound = self.bound.max(prices.bound(least));
            self.others.inspect(|&others| search.raise_bound(self.bound.min(others)));
        }
        // Less than this is the noise of rounding the duals.
        let unit = prices.scale.up(1);
        let least_gain =
            if unit > 0 { params.least_gain.min(unit / 64) } else { params.least_gain };
        columns.retain(|column| column.0 < -least_gain && !self.program.has(&column.1));
        let (rows, members) = self.program.size();
        if !columns.is_empty() && members > params.most_columns_per_row * rows {
            self.program.trim(params.kept_columns_per_row * rows);
        }
        let added = columns.len();
        columns.into_iter().for_each(|column| self.program.add_column(column.1));
        Ok(Pass { added, least })
    }
}
