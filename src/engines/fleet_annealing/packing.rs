//! The search for any plan at all, when the vehicles barely suffice.
//!
//! No route may break its duty, so some stops stay out. A step is kept if fewer do, or others that
//! have stayed out less often (Christiaens and Vanden Berghe, 2020).

use fastrand::Rng;

use super::draft::{Draft, Totals};
use super::insertion::Weights;
use crate::constraints::Excess;

pub struct Packing {
    /// By item: after how many steps it was out, if it is required.
    absences: Vec<u64>,
    /// The required items that were out before the step.
    before: Vec<u32>,
}

impl Packing {
    pub fn new(draft: &Draft) -> Self {
        Self { absences: vec![0; draft.guide.penalties.len()], before: Vec::new() }
    }

    /// Those by which no load or time is exceeded.
    pub fn weights(draft: &Draft, usual: Weights) -> Weights {
        let blocked = f64::from(draft.guide.blocked);
        Weights { excess: [blocked, blocked, usual.excess[2].min(1.0)], ..usual }
    }

    /// Before a step. Half of the time it gives a stop that is out, to make room around.
    pub fn prepare(&mut self, draft: &Draft, random: &mut Rng) -> Option<u32> {
        self.before.clear();
        self.before.extend(missing(draft));
        let item = random.choice(&self.before).filter(|_| random.bool())?;
        Some(draft.guide.fleet.roster.items[*item as usize].stops[0])
    }

    pub fn accepts(&mut self, draft: &Draft, before: &Totals, after: &Totals) -> bool {
        let absences = |item: u32| self.absences[item as usize];
        let is_easier = missing(draft).map(absences).sum::<u64>()
            < self.before.iter().copied().map(absences).sum();
        missing(draft).for_each(|item| self.absences[item as usize] += 1);
        let allowed = draft.guide.fleet.roster.most_missing;
        let of_routes = |totals: &Totals, missing: usize| {
            let [loads, times, others] = totals.excess.0;
            let lacking = Excess::of_breaches(missing.saturating_sub(allowed)).0[2];
            (loads.saturating_add(times), others - lacking)
        };
        let (old, new) = (of_routes(before, self.before.len()), of_routes(after, draft.missing));
        new < old || new == old && (is_easier || draft.missing < self.before.len())
    }
}

fn missing(draft: &Draft) -> impl Iterator<Item = u32> {
    let items = &draft.guide.fleet.roster.items;
    draft.absent.iter().copied().filter(|&item| items[item as usize].is_required)
}
