//! What a node does against a fractional solution before it branches: labels follow more of the
//! duty and remember more, and the master gets cuts.

use std::sync::Arc;

use super::super::master::{ANY_KIND, Row, Subject};
use super::super::pricing::Neighbourhoods;
use super::solution::Solution;
use super::solver::NodeSolver;
use super::subsets::{Recall, violated_subsets};
use crate::basics::bits::set_of;
use crate::fleet::short_sets;
use crate::search::{Activity, Halt, Search};

impl NodeSolver<'_> {
    /// Adds these capacity cuts, and rules out cycles. Unless that is likely to do, after a round
    /// that has closed this share of the gap, it adds subset-row cuts too. Returns whether anything
    /// has changed.
    pub fn tighten(
        &mut self,
        solution: &Solution,
        mut cuts: Vec<Row>,
        gain: f64,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let params = &search.params().branch_price;
        let (least_gain, patience) = match self.history.depth {
            0 => (params.least_root_gain, params.root_patience),
            _ => (params.least_tree_gain, params.tree_patience),
        };
        self.history.stalls += u32::from(gain < least_gain);
        if self.history.stalls >= patience {
            return Ok(false);
        }
        let has_grown = self.forbid_cycles(solution, search)?;
        let is_enough =
            cuts.len() >= params.plenty_of_cuts || has_grown && gain > params.least_cycle_gain;
        if !is_enough {
            cuts.extend(self.subset_cuts(solution, search)?);
        }
        let has_changed = has_grown || !cuts.is_empty();
        if has_changed {
            self.add_cuts(cuts, params.cut_patience);
        }
        Ok(has_changed)
    }

    /// Has labelling follow what the solution's routes break. Returns whether there was any such thing.
    pub fn tighten_duties(
        &mut self,
        solution: &Solution,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let mut is_tighter = false;
        for (column, _) in &solution.routes {
            is_tighter |= self
                .networks
                .get_mut(column.kind as usize)
                .is_some_and(|network| network.tighten_against(column));
        }
        if is_tighter {
            self.ban_lost_routes(search)?;
        }
        Ok(is_tighter)
    }

    fn forbid_cycles(&mut self, solution: &Solution, search: &mut Search) -> Result<bool, Halt> {
        let params = &search.params().pricing;
        let cyclic = solution
            .routes
            .iter()
            .filter(|route| self.pool.is_none() && !self.neighbourhoods.is_elementary(&route.0));
        let cyclic: Vec<_> =
            cyclic.filter(|_| !self.history.is_saturated).take(params.most_cyclic_routes).collect();
        let mut has_grown = false;
        for (column, _) in cyclic {
            has_grown |= Arc::make_mut(&mut self.neighbourhoods).forbid_cycles(
                column,
                params.short_cycle,
                params.most_neighbours,
            );
        }
        if has_grown {
            self.ban_lost_routes(search)?;
        }
        Ok(has_grown)
    }

    /// Makes labelling easier, if it can be: without half of the subset-row cuts, or else with
    /// shorter memories.
    pub fn lighten(&mut self) -> bool {
        let count = self.program.rows().iter().filter_map(Row::subset).count();
        let mut number = 0..;
        self.program
            .retain_rows(|row, _, _| row.subset().is_none() || number.next() < Some(count / 2));
        let was_saturated = std::mem::replace(&mut self.history.is_saturated, true);
        if count == 0 && !was_saturated {
            self.neighbourhoods = Neighbourhoods::new(self.fleet(), 4).into();
        }
        count > 0 || !was_saturated
    }

    pub fn capacity_cuts(
        &mut self,
        solution: &Solution,
        search: &mut Search,
    ) -> Result<Vec<Row>, Halt> {
        let (fleet, most) = (self.fleet(), search.params().branch_price.capacity_cuts);
        let sets = search.during(Activity::Separation, |search| {
            short_sets(&fleet.demands, &solution.flows(), most, &mut self.random, &mut |work| {
                search.spend(work)
            })
        })?;
        let cut = |stops: Vec<u32>, routes| {
            Row::cut(
                Subject::Entries(ANY_KIND, set_of(fleet.stops.len() + 1, stops)),
                Some(routes as i32),
                None,
            )
        };
        let mut cuts: Vec<Row> = sets.into_iter().map(|set| cut(set.stops, set.routes)).collect();
        // One that an artificial column makes up for is still violated.
        cuts.retain(|cut| {
            self.program.rows().iter().all(|row| !row.is_cut || row.subject != cut.subject)
        });
        search.log().inspect(|log| log.note_cuts("capacity", cuts.len()));
        Ok(cuts)
    }

    fn subset_cuts(&mut self, solution: &Solution, search: &mut Search) -> Result<Vec<Row>, Halt> {
        let params = &search.params().subsets;
        let known: Vec<_> = self.program.rows().iter().filter_map(Row::subset).collect();
        let has_pool = self.pool.is_some();
        if !has_pool
            && (self.history.is_saturated
                || self.history.efforts.exact_work() > params.most_pricing_work)
            || known.len() > params.most_in_all
        {
            return Ok(Vec::new());
        }
        let stops: f64 =
            solution.routes.iter().map(|(column, value)| column.stops.len() as f64 * value).sum();
        let is_long =
            stops > params.long_route * solution.routes.iter().map(|route| route.1).sum::<f64>();
        let recall = if has_pool {
            Recall::Everything
        } else if is_long {
            Recall::Arcs
        } else {
            Recall::Stops
        };
        let most = if has_pool { params.most_with_pool } else { params.most_per_round };
        let (mut subsets, work) = search.during(Activity::Separation, |_| {
            violated_subsets(solution, &known, (recall, most), params)
        });
        search.spend(work)?;
        subsets.retain(|subset| !known.contains(&subset));
        search.log().inspect(|log| log.note_cuts("subset-row", subsets.len()));
        Ok(subsets.into_iter().map(Row::of_subset).collect())
    }

    /// Cuts that have been idle for longer than `patience` make way for them.
    pub fn add_cuts(&mut self, cuts: Vec<Row>, patience: u8) {
        self.program.drop_idle_cuts(patience);
        self.program.add_rows(cuts);
    }
}
