//! What is known of a problem's optimum before a search begins.

use crate::model::{Total, gap};
use crate::search::{Progress, Solution, Status};

#[derive(Clone, Copy)]
pub struct Floor<C> {
    /// No tour is better.
    pub bound: C,
    /// A tour that is this good is optimal.
    pub optimum: Option<C>,
    pub maximize: bool,
}

impl<C: Total> Floor<C> {
    fn signed(&self, total: C) -> C {
        if self.maximize { -total } else { total }
    }

    pub fn proves(&self, cost: C) -> bool {
        self.optimum.is_some_and(|optimum| self.signed(cost) <= self.signed(optimum))
    }

    /// The tighter of the two bounds.
    pub fn beside(self, other: Option<Self>) -> Self {
        let Some(other) = other else { return self };
        let is_tighter = self.signed(self.bound) >= self.signed(other.bound);
        let (tighter, looser) = if is_tighter { (self, other) } else { (other, self) };
        Self { optimum: tighter.optimum.or(looser.optimum), ..tighter }
    }

    pub fn raise(&self, now: Progress<C>) -> Progress<C> {
        if now.bound.is_some_and(|bound| self.signed(bound) >= self.signed(self.bound)) {
            return now;
        }
        // A float's last digit may put a tour beyond the bound.
        let beyond = now.cost.filter(|&cost| self.signed(cost) < self.signed(self.bound));
        let bound = beyond.unwrap_or(self.bound);
        let gap = |cost| gap::between(self.signed(cost), self.signed(bound));
        Progress { bound: Some(bound), gap: now.cost.map_or(f64::INFINITY, gap), ..now }
    }

    /// Gives a solution the bound, and the status, that follow.
    pub fn apply(&self, solution: &mut Solution<C>) {
        solution.stats.history.iter_mut().for_each(|point| *point = self.raise(*point));
        let Progress { bound, gap, .. } = self.raise(solution.standing());
        solution.restate(solution.cost, bound.unwrap_or(self.bound), gap);
        if self.proves(solution.cost) {
            solution.status = Status::Optimal;
        }
    }
}
