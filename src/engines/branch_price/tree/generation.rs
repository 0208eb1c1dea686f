//! Column generation: the master and pricing in turn, until no route would improve it.
//!
//! Pricing goes by duals that lag behind the master's, which swing wildly (Wentges, 1997), and tries
//! harder only when it finds nothing.

use super::super::master::Prices;
use super::super::pricing::Effort;
use super::Pause;
use super::solver::NodeSolver;
use crate::search::{Activity, Halt, Search};

/// How it has ended.
#[derive(PartialEq)]
pub enum Ending {
    /// The bound has reached the cutoff.
    Pruned,
    /// Nothing more is found with the effort that was asked for. If that was exact, this has the
    /// least reduced cost of each kind by the master's duals.
    Converged(Option<Vec<i64>>),
    /// Labelling had no room.
    Overflowed,
    Failed,
}

/// What one pass of pricing has brought.
struct Pass {
    added: usize,
    least: Option<Vec<i64>>,
}

impl NodeSolver<'_> {
    pub fn generate(
        &mut self,
        most_effort: Effort,
        pause: Pause,
        search: &mut Search,
    ) -> Result<Ending, Halt> {
        let params = &search.params().branch_price;
        let (mut effort, mut centre) = (self.first_effort, Vec::new());
        loop {
            pause(search)?;
            let pivots = search.counts().pivots;
            if !search.during(Activity::LinearProgram, |search| self.program.solve(search))? {
                return Ok(Ending::Failed);
            }
            let has_moved = search.counts().pivots > pivots;
            let mut lag = if has_moved && !centre.is_empty() && self.pool.is_none() {
                params.smoothing
            } else {
                0.0
            };
            let pass = loop {
                centre.resize(self.program.duals.len(), 0.0);
                centre
                    .iter_mut()
                    .zip(&self.program.duals)
                    .for_each(|(old, new)| *old = lag * *old + (1.0 - lag) * new);
                let pass = search.during(Activity::Pricing, |search| {
                    self.price(&centre, effort.min(most_effort), search)
                })?;
                if self.bound >= self.cutoff(search) {
                    return Ok(Ending::Pruned);
                }
                let is_last = pass.least.is_some() || effort >= most_effort;
                match () {
                    () if pass.added > 0 => break pass,
                    () if is_last && pass.least.is_none() && most_effort == Effort::Exact => {
                        return Ok(Ending::Overflowed);
                    }
                    () if lag > 0.0 => lag = 0.0,
                    () if !is_last => effort = effort.next(),
                    () if pass.least.is_some()
                        && self.program.has_lack()
                        && self.can_raise_artificial_cost(search) =>
                    {
                        self.program.raise_artificial_cost(params.artificial_growth);
                        break pass;
                    }
                    () => return Ok(Ending::Converged(pass.least)),
                }
            };
            if pass.added >= params.plenty_of_columns
                && effort > self.first_effort
                && self.exact_work > params.dear_pricing
            {
                effort = effort.previous();
            }
        }
    }

    fn can_raise_artificial_cost(&self, search: &Search) -> bool {
        self.program.formulation().artificial_cost
            < search.params().branch_price.most_artificial_cost * self.cutoff(search) as f64
    }

    fn price(&mut self, duals: &[f64], effort: Effort, search: &mut Search) -> Result<Pass, Halt> {
        let (params, fleet, before) = (&search.params().branch_price, self.fleet(), search.work());
        let prices =
            Prices::new(fleet, self.program.formulation(), duals, self.program.objective());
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
        if let Some(least) = &least {
            self.exact_work = search.work() - before;
            self.bound = self.bound.max(prices.bound(least));
            self.others.inspect(|&others| search.raise_bound(self.bound.min(others)));
        }
        // Less than this is the noise of rounding the duals.
        columns.retain(|column| column.0 < -params.least_gain);
        if !columns.is_empty() {
            let rows = self.program.size().0;
            if self.program.size().1 > params.most_columns_per_row * rows {
                self.program.trim(params.kept_columns_per_row * rows);
            }
        }
        let added = columns
            .into_iter()
            .map(|column| self.program.add_column(column.1))
            .filter(|&is_new| is_new)
            .count();
        Ok(Pass { added, least })
    }
}

impl Effort {
    fn next(self) -> Self {
        if self == Self::Quick { Self::Careful } else { Self::Exact }
    }

    fn previous(self) -> Self {
        if self == Self::Exact { Self::Careful } else { Self::Quick }
    }
}
