//! The annealing's share of the work beside pricing.

use crate::engines::fleet_annealing::{Annealer, Guide};
use crate::engines::local_search::TourHeuristic;
use crate::fleet::Trip;
use crate::search::{Activity, Halt, Search};

/// Less work is not worth a turn.
const SHORTEST_TURN: f64 = 1e6;

pub struct Annealing<'a> {
    guide: &'a Guide<'a>,
    pub annealer: Annealer<'a>,
    /// Another, for short runs from the routes of the linear program.
    polisher: Option<Annealer<'a>>,
    seed: u64,
    paid_until: u64,
    /// To the two of them.
    owed: [f64; 2],
    spent: u64,
    spent_at_success: u64,
}

impl<'a> Annealing<'a> {
    pub fn new(guide: &'a Guide<'a>, annealer: Annealer<'a>, seed: u64) -> Self {
        let (polisher, paid_until, owed, spent, spent_at_success) = Default::default();
        Self { guide, annealer, polisher, seed, paid_until, owed, spent, spent_at_success }
    }

    /// The work until now earns it nothing.
    pub fn begin(&mut self, search: &Search) {
        self.paid_until = search.work();
    }

    /// The `hint` has the routes that the linear program favours.
    pub fn keep_up(&mut self, hint: Option<&[Trip]>, search: &mut Search) -> Result<(), Halt> {
        let (params, before, cost) = (&search.params().fleet, search.work(), search.cost());
        let patience =
            params.annealing_patience * self.spent_at_success.max(params.first_annealing);
        let is_paying = self.spent <= patience || search.best().is_none();
        let share = if is_paying { params.annealing_shares.0 } else { params.annealing_shares.1 };
        let earned = share * (before - self.paid_until) as f64;
        self.owed[0] += earned * (1.0 - params.polish_share);
        self.owed[1] += earned * params.polish_share;
        let turn = usize::from(hint.is_some());
        if self.owed[turn] > SHORTEST_TURN {
            search.during(Activity::Heuristics, |search| match hint {
                Some(plan) => self.polish(plan, search),
                None => self.annealer.improve(self.owed[0] as u64, search),
            })?;
            self.owed[turn] -= (search.work() - before) as f64;
            self.spent += search.work() - before;
            if search.cost() < cost {
                self.spent_at_success = self.spent;
            }
        }
        self.paid_until = search.work();
        Ok(())
    }

    fn polish(&mut self, plan: &[Trip], search: &mut Search) -> Result<(), Halt> {
        let polisher = match &mut self.polisher {
            Some(polisher) => polisher,
            none => none.insert(Annealer::new(self.guide, plan, !self.seed, search)?),
        };
        polisher.polish(plan, search)
    }
}
