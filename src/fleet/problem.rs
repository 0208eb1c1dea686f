//! The whole problem, and the one place that says what a plan is worth.

use serde::{Deserialize, Serialize};

use super::demands::Demands;
use super::kind::{Kind, NO_ARC};
use crate::constraints::{Item, Limits, Links, Roster};

/// One vehicle's route, without its start and its end. It has a stop.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Trip {
    pub kind: u32,
    pub stops: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub struct Fleet {
    /// The caller's nodes, and one more where paths end.
    pub width: usize,
    /// The nodes that are no vehicle's start or end.
    pub stops: Vec<u32>,
    pub kinds: Vec<Kind>,
    pub roster: Roster,
    /// What leaving out each of its items costs.
    pub penalties: Vec<i64>,
    pub links: Links,
    pub demands: Demands,
    /// What to add to a plan's value to get the tariff's. Values are never negative.
    pub offset: i128,
    /// No plan has a higher value.
    pub ceiling: i128,
}

impl Fleet {
    /// Whether the objective is the end of the last route, beside what adds up.
    pub fn is_by_finish(&self) -> bool {
        self.kinds[0].finish.is_some()
    }

    /// The most routes that a plan can have.
    pub fn most_routes(&self) -> usize {
        self.kinds.iter().map(|kind| kind.most).sum::<usize>().min(self.roster.items.len())
    }

    pub fn limits(&self) -> Vec<Limits<'_>> {
        self.kinds.iter().map(|kind| kind.duty.limits(&self.links)).collect()
    }

    pub fn visits(&self, plan: &[Trip]) -> Vec<usize> {
        self.roster.visits(plan.iter().flat_map(|trip| trip.stops.iter().copied()))
    }

    /// A bound from each item's cheapest way in, and from the one that opens last.
    pub fn plain_bound(&self) -> i128 {
        let mut least = vec![NO_ARC; self.width];
        for (at, kind) in self.kinds.iter().enumerate() {
            let is_new = !self.kinds[..at].iter().any(|other| other.has_matrices_of(kind));
            for from in self.stops.iter().copied().filter(|_| is_new).chain([kind.duty.start()]) {
                self.stops.iter().for_each(|&to| {
                    least[to as usize] = least[to as usize].min(kind.cost(from, to))
                });
            }
        }
        let of_item = |(item, &penalty): (&Item, &i64)| {
            let ways = item.stops.iter().map(|&stop| least[stop as usize]);
            i128::from(ways.chain(self.roster.may_skip(item).then_some(penalty)).min().unwrap_or(0))
        };
        let finish = |(item, &penalty): (&Item, &i64)| {
            let by_kind = |kind: &Kind, stop: u32| {
                kind.finish_at(kind.duty.working_day().map_or(0, |day| day.clock().earliest(stop)))
            };
            let ends = item
                .stops
                .iter()
                .flat_map(|&stop| self.kinds.iter().map(move |kind| by_kind(kind, stop)));
            ends.chain(self.roster.may_skip(item).then_some(penalty.into())).min().unwrap_or(0)
        };
        let items = || self.roster.items.iter().zip(&self.penalties);
        items().map(finish).fold(items().map(of_item).sum(), i128::max)
    }

    /// What is left of some trips once no kind has too many, each item has one stop on a vehicle
    /// that can serve it, and no stop lacks another that it needs.
    pub fn well_formed(&self, mut plan: Vec<Trip>) -> Vec<Trip> {
        let (mut free, mut is_served) = (
            self.kinds.iter().map(|kind| kind.most).collect::<Vec<_>>(),
            vec![false; self.penalties.len()],
        );
        plan.retain(|trip| {
            free[trip.kind as usize]
                .checked_sub(1)
                .map(|left| free[trip.kind as usize] = left)
                .is_some()
        });
        for Trip { kind, stops } in &mut plan {
            let duty = &self.kinds[*kind as usize].duty;
            stops.retain(|&stop| {
                duty.serves(stop)
                    && !std::mem::replace(
                        &mut is_served[self.roster.item_of[stop as usize] as usize],
                        true,
                    )
            });
            if self.links.breaches(&duty.nodes(stops), |_| true) > 0 {
                stops.retain(|&stop| !self.links.has_links(stop));
            }
        }
        plan.retain(|trip| !trip.stops.is_empty());
        plan
    }

    /// The objective's value, unless the plan breaks a rule.
    pub fn value(&self, plan: &[Trip]) -> Option<i128> {
        let (visits, mut used) = (self.visits(plan), vec![0; self.kinds.len()]);
        plan.iter().for_each(|trip| used[trip.kind as usize] += 1);
        let is_within = |(kind, used): (&Kind, &usize)| (kind.fewest..=kind.most).contains(used);
        (self.roster.accepts(&visits) && self.kinds.iter().zip(&used).all(is_within))
            .then_some(())?;
        let unserved = self.penalties.iter().zip(visits).filter(|item| item.1 == 0);
        let (mut sum, mut last) = (unserved.map(|item| i128::from(*item.0)).sum::<i128>(), 0);
        for trip in plan {
            let (cost, end) = self.kinds[trip.kind as usize].judge(&trip.stops)?;
            (sum, last) = (sum + cost, last.max(end));
        }
        Some(sum + last)
    }
}
