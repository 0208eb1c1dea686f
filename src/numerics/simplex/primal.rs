//! Primal pivots, for a basis that was optimal until costs changed or columns came.
//!
//! The dual simplex would first flip each variable whose reduced cost has the wrong sign, and so
//! lose the solution. These pivots keep it. The bounds of basic variables are widened meanwhile,
//! to take in their values and to break ties, so the dual simplex must have the last word.

use fastrand::Rng;

use super::{Simplex, Stale, State, kernels};
use crate::params::SimplexParams;
use crate::search::{Halt, Search};

impl Simplex {
    /// Pivots until no reduced cost has the wrong sign, or the pivots run out.
    pub fn mend_duals(&mut self, most_pivots: usize, search: &mut Search) -> Result<(), Halt> {
        let bounds = (self.state.lower.clone(), self.state.upper.clone());
        self.keeps_sides = true;
        let outcome = self.pivot_primally(most_pivots, search);
        self.keeps_sides = false;
        (self.state.lower, self.state.upper) = bounds;
        if self.state.stale == Stale::Nothing {
            self.state.stale = Stale::Values;
        }
        outcome
    }

    fn pivot_primally(&mut self, most_pivots: usize, search: &mut Search) -> Result<(), Halt> {
        // Forrest and Goldfarb's (1992) form of Harris's Devex weights.
        let (mut weights, mut random) = (vec![1.0; self.state.status.len()], Rng::with_seed(0));
        for pivots in 0..most_pivots {
            let is_fresh = pivots == 0 || self.state.stale != Stale::Nothing;
            if self.state.stale != Stale::Nothing {
                self.refresh();
            }
            if is_fresh {
                (0..self.rows()).for_each(|position| self.state.widen(position, &mut random));
            }
            search.spend(std::mem::take(&mut self.work))?;
            let Some(entering) = self.state.steepest(&weights) else { break };
            search.count_pivot();
            if !self.bring_in(entering, &mut weights, &mut random) {
                break;
            }
        }
        Ok(())
    }

    /// Returns false if the numbers have gone bad.
    fn bring_in(&mut self, entering: usize, weights: &mut [f64], random: &mut Rng) -> bool {
        let Self { state, workspace, matrix, .. } = self;
        workspace.column.clear();
        workspace.column.resize(matrix.rows(), 0.0);
        matrix.for_each_entry(entering, |row, entry| workspace.column[row] = entry);
        state.factor.solve(&mut workspace.column);
        self.work += state.factor.nonzeros() + 2 * (matrix.rows() + state.value.len());
        let Some((position, to_upper)) = state.first_to_block(entering, &workspace.column) else {
            let change = state.flip(entering);
            kernels::subtract_multiple(&mut state.basic_value, change, &workspace.column);
            return true;
        };
        self.find_pivot_row(position);
        if let Err(outcome) = self.solve_for(entering, position) {
            return outcome.is_none();
        }
        let Self { state, workspace, .. } = self;
        let pivot = workspace.pivot_row[entering];
        let share = weights[entering] / (pivot * pivot);
        for (weight, entry) in weights.iter_mut().zip(&workspace.pivot_row) {
            *weight = weight.max(entry * entry * share);
        }
        weights[state.basic[position] as usize] = share.max(1.0);
        let dual_step = state.reduced[entering] / pivot;
        self.exchange(position, entering, to_upper, dual_step);
        self.state.widen(position, random);
        true
    }
}

impl State {
    /// Moves each bound of a basic variable a little beyond its value, unless it is so already.
    fn widen(&mut self, position: usize, random: &mut Rng) {
        let (variable, value) = (self.basic[position] as usize, self.basic_value[position]);
        let mut room = || SimplexParams::BOUND_NOISE * (1.0 + random.f64());
        self.lower[variable] = self.lower[variable].min(value - room());
        self.upper[variable] = self.upper[variable].max(value + room());
        self.basic_lower[position] = self.lower[variable];
        self.basic_upper[position] = self.upper[variable];
    }

    /// The variable that lowers the objective fastest.
    fn steepest(&self, weights: &[f64]) -> Option<usize> {
        let slopes = self.reduced.iter().zip(&self.direction).map(|(reduced, way)| reduced * way);
        let falling = slopes.enumerate().filter(|slope| slope.1 < -SimplexParams::LARGEST_SHIFT);
        let rates = falling.map(|(variable, slope)| (variable, slope * slope / weights[variable]));
        rates.max_by(|a, b| a.1.total_cmp(&b.1)).map(|rate| rate.0)
    }

    /// The position that reaches a bound first, and whether that is its upper one, by Harris's two
    /// passes. `None` if the entering variable reaches its own.
    fn first_to_block(&self, entering: usize, column: &[f64]) -> Option<(usize, bool)> {
        let way = self.direction[entering];
        let moving = (0..).zip(column).filter(|it| it.1.abs() > SimplexParams::SMALLEST_ENTRY);
        let rooms = moving.map(|(position, &entry): (usize, _)| {
            let (rises, value) = (entry * way < 0.0, self.basic_value[position]);
            let bound = if rises { self.basic_upper[position] } else { self.basic_lower[position] };
            (position, rises, if rises { bound - value } else { value - bound }, entry.abs())
        });
        let steps =
            rooms.clone().map(|(.., room, rate)| (room + SimplexParams::PRIMAL_TOLERANCE) / rate);
        let longest = steps.fold(f64::INFINITY, f64::min);
        if longest >= self.upper[entering] - self.lower[entering] {
            return None;
        }
        let blocking = rooms.filter(|&(.., room, rate)| room / rate <= longest);
        blocking.max_by(|a, b| a.3.total_cmp(&b.3)).map(|(position, rises, ..)| (position, rises))
    }
}
