//! The best plan that the annealing has met, in exact numbers.

use super::draft::{Draft, Totals};
use super::guide::Aim;
use crate::fleet::Trip;
use crate::params::FleetAnnealingParams;
use crate::search::Search;

struct Best {
    plan: Vec<Trip>,
    /// Its value, and then its travel if that is not counted.
    rank: (i128, f64),
    /// Its energy without any excess.
    energy: f64,
    is_offered: bool,
}

#[derive(Default)]
pub struct Record(Option<Best>);

impl Record {
    /// Of those that are as good, it has the least travel.
    pub fn plan(&self) -> Option<&[Trip]> {
        self.0.as_ref().map(|best| &best.plan[..])
    }

    pub fn is_beaten_by(&self, value: i128) -> bool {
        self.0.as_ref().is_none_or(|best| value < best.rank.0)
    }

    /// Takes the draft, which has these totals, if it is the best. Returns whether its value is lower.
    pub fn note(&mut self, draft: &mut Draft, totals: &Totals) -> bool {
        let guide = draft.guide;
        let length = if guide.aim == Aim::Sum { totals.length } else { 0.0 };
        let energy = totals.prices + totals.finish + length;
        // Where travel breaks ties, a plan with about the same energy may rank better.
        let margin = |best: &Best| match guide.fleet.kinds[0].travel(0, 0) {
            Some(_) => 1e-7 * best.energy.abs() + FleetAnnealingParams::TIE_SHARE * length,
            None => -1e-8 * best.energy.abs(),
        };
        if !totals.excess.is_none()
            || self.0.as_ref().is_some_and(|best| energy > best.energy + margin(best))
        {
            return false;
        }
        draft.work += 4 * guide.fleet.stops.len();
        let rank = rank(draft);
        let is_better = self.is_beaten_by(rank.0);
        if self.0.as_ref().is_none_or(|best| rank < best.rank) {
            let is_offered = !is_better && self.0.as_ref().is_some_and(|best| best.is_offered);
            self.0 = Some(Best { plan: draft.trips().collect(), rank, energy, is_offered });
        }
        is_better
    }

    pub fn offer(&mut self, draft: &mut Draft, search: &mut Search) {
        let Some(best) = self.0.as_mut().filter(|best| !best.is_offered) else { return };
        best.is_offered = true;
        if best.rank.0 < search.cost() {
            draft.work += draft.guide.fleet.width * (10 + 4 * best.plan.len());
            search.offer(&draft.guide.problem.tour.encode(&best.plan), 0);
            // The engines' numbers may have been too coarse to see that it breaks a rule.
            self.0.take_if(|best| search.cost() > best.rank.0);
        }
    }
}

fn rank(draft: &Draft) -> (i128, f64) {
    let fleet = draft.guide.fleet;
    let skipped = draft.absent.iter().map(|&item| i128::from(fleet.penalties[item as usize]));
    let (mut sum, mut last, mut travel) = (skipped.sum::<i128>(), 0, 0.0);
    for route in draft.routes.iter().filter(|route| route.count > 0) {
        let kind = &fleet.kinds[route.kind as usize];
        let (cost, end) =
            kind.worth(route.stops(), route.profile.price).unwrap_or((fleet.ceiling, 0));
        let legs = kind.arcs(route.stops()).map_while(|(from, to)| kind.travel(from, to));
        (sum, last, travel) =
            (sum + cost, last.max(end), travel + legs.map(f64::from).sum::<f64>());
    }
    (sum + last, travel)
}
