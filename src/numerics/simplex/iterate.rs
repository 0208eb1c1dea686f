//! The pivots.

use super::factor::NEGLIGIBLE;
use super::matrix::Matrix;
use super::ratio_test::RatioTest;
use super::{Outcome, Simplex, Stale, State, Status, kernels};
use crate::params::SimplexParams;
use crate::search::{Halt, Search};

#[derive(Default)]
pub struct Workspace {
    /// The leaving position's row of the inverse, and that times the matrix.
    pub inverse_row: Vec<f64>,
    pub pivot_row: Vec<f64>,
    /// Set if `inverse_row` is a ray: the rate at which the dual objective rises along it.
    pub ray: Option<f64>,
    /// For a primal pivot: the inverse times the entering column.
    pub column: Vec<f64>,
    nonzero_rows: Vec<u32>,
    partial_row: Vec<f64>,
    solved: Vec<[f64; 2]>,
    spike: Vec<f64>,
    flipped: Vec<f64>,
    pub ratio_test: RatioTest,
}

impl Workspace {
    pub fn resize(&mut self, columns: usize, rows: usize) {
        for vector in
            [&mut self.inverse_row, &mut self.partial_row, &mut self.spike, &mut self.flipped]
        {
            vector.resize(rows, 0.0);
        }
        self.solved.resize(rows, [0.0; 2]);
        self.pivot_row.resize(columns + rows, 0.0);
    }

    /// Multiplies `inverse_row` by the matrix. Returns the work that it took.
    pub fn compute_pivot_row(&mut self, matrix: &Matrix) -> usize {
        let columns = self.pivot_row.len() - matrix.rows();
        let (of_columns, of_rows) = self.pivot_row.split_at_mut(columns);
        of_columns.fill(0.0);
        of_rows.iter_mut().zip(&self.inverse_row).for_each(|(entry, factor)| *entry = -factor);
        self.nonzero_rows.clear();
        kernels::push_nonzeros(&self.inverse_row, NEGLIGIBLE, &mut self.nonzero_rows);
        let mut work = 0;
        for &row in &self.nonzero_rows {
            matrix.add_row_to(row as usize, self.inverse_row[row as usize], of_columns);
            work += matrix.row(row as usize).len() + 8;
        }
        work
    }
}

impl Simplex {
    /// Pivots until the basis is optimal, the objective reaches `limit`, or the pivots run out.
    pub fn solve(
        &mut self,
        limit: f64,
        most_pivots: usize,
        search: &mut Search,
    ) -> Result<Outcome, Halt> {
        self.workspace.ray = None;
        let mut pivots = 0;
        loop {
            if self.state.stale != Stale::Nothing {
                self.refresh();
            }
            search.spend(std::mem::take(&mut self.work))?;
            let state = &self.state;
            if !state.objective.is_finite() {
                return Ok(Outcome::Unfinished);
            }
            if state.objective >= limit {
                return Ok(Outcome::Limit);
            }
            let leaving = if self.is_sparse {
                self.most_violated_suspect()
            } else {
                let State { basic_value, basic_lower, basic_upper, weight, .. } = state;
                kernels::most_violated(
                    basic_value,
                    basic_lower,
                    basic_upper,
                    weight,
                    SimplexParams::PRIMAL_TOLERANCE,
                )
            };
            let Some(position) = leaving else { return Ok(Outcome::Optimal) };
            if pivots == most_pivots {
                return Ok(Outcome::Unfinished);
            }
            pivots += 1;
            search.count_pivot();
            let outcome =
                if self.is_sparse { self.sparse_pivot(position) } else { self.pivot(position) };
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
    }

    /// Takes the variable at `position` out of the basis, unless that ends the solve.
    fn pivot(&mut self, position: usize) -> Option<Outcome> {
        let (is_above, violation) = self.state.violation(position);
        self.find_pivot_row(position);
        let Self { state, workspace, .. } = self;
        let entering = match workspace.ratio_test.choose(state, &workspace.pivot_row, violation) {
            Ok(entering) => entering,
            Err(slope) => return self.without_entering(slope, violation),
        };
        if let Err(outcome) = self.solve_for(entering, position) {
            return outcome;
        }
        self.flip_bounds();
        let dual_step = self.state.dual_step(entering, self.workspace.pivot_row[entering]);
        self.exchange(position, entering, is_above, dual_step);
        None
    }

    #[inline]
    pub(super) fn find_pivot_row(&mut self, position: usize) {
        let Self { state, workspace, matrix, .. } = self;
        state.factor.inverse_row(position, &mut workspace.inverse_row, &mut workspace.partial_row);
        self.work += workspace.compute_pivot_row(matrix)
            + 2 * (state.factor.nonzeros() + state.value.len())
            + 3 * matrix.rows();
    }

    /// Solves for the entering column and the row of the inverse, and checks them for drift.
    #[inline]
    pub(super) fn solve_for(
        &mut self,
        entering: usize,
        position: usize,
    ) -> Result<(), Option<Outcome>> {
        let Self { state, workspace, matrix, .. } = self;
        workspace
            .solved
            .iter_mut()
            .zip(&workspace.inverse_row)
            .for_each(|(lanes, &entry)| *lanes = [0.0, entry]);
        matrix.for_each_entry(entering, |row, entry| workspace.solved[row][0] = entry);
        state.factor.solve_lanes(&mut workspace.solved, &mut workspace.spike);
        state.check_drift(workspace.solved[position][0], workspace.pivot_row[entering])
    }

    /// The program is infeasible, unless an old factor could be to blame.
    pub(super) fn without_entering(&mut self, slope: f64, violation: f64) -> Option<Outcome> {
        if self.state.factor.updates() > 0 && slope <= 1e4 * SimplexParams::PRIMAL_TOLERANCE {
            self.state.stale = Stale::Factor;
            return None;
        }
        self.workspace.ray = Some(slope * violation.signum());
        Some(Outcome::Infeasible)
    }

    fn flip_bounds(&mut self) {
        let Self { state, workspace, matrix, .. } = self;
        if workspace.ratio_test.flips.is_empty() {
            return;
        }
        workspace.flipped.fill(0.0);
        for variable in workspace.ratio_test.flips.iter().map(|&variable| variable as usize) {
            let change = state.flip(variable);
            matrix.for_each_entry(variable, |row, entry| workspace.flipped[row] += entry * change);
        }
        state.factor.solve(&mut workspace.flipped);
        kernels::subtract_multiple(&mut state.basic_value, 1.0, &workspace.flipped);
        self.work += state.factor.nonzeros();
    }

    #[inline]
    pub(super) fn exchange(
        &mut self,
        position: usize,
        entering: usize,
        leaves_to_upper: bool,
        dual_step: f64,
    ) {
        let Self { state, workspace, .. } = self;
        let (leaving, pivot) = (state.basic[position] as usize, workspace.solved[position][0]);
        kernels::subtract_multiple(&mut state.reduced, dual_step, &workspace.pivot_row);
        (state.reduced[entering], state.reduced[leaving]) = (0.0, -dual_step);

        state.rest(leaving, leaves_to_upper);
        let step = (state.basic_value[position] - state.value[leaving]) / pivot;
        let weight = kernels::dot(&workspace.inverse_row, &workspace.inverse_row);
        kernels::step_and_reweigh(
            &workspace.solved,
            step,
            pivot,
            weight,
            &mut state.basic_value,
            &mut state.weight,
        );
        state.enter(position, entering, step, weight / (pivot * pivot));
        state.objective = kernels::dot(&state.reduced, &state.value);
        state.factor.update(position, pivot, &workspace.spike, &workspace.partial_row);
        self.sparse.is_current = false;
        self.after_exchange(self.workspace.nonzero_rows.len());
    }

    /// Decides on a new factor, and with it on the kind of pivot, given the nonzeros in the last
    /// row of the inverse.
    pub(super) fn after_exchange(&mut self, nonzeros: usize) {
        let (rows, factor) = (self.matrix.rows(), &self.state.factor);
        let density = (nonzeros as f64 + SimplexParams::INDEXING_ROWS) / rows as f64;
        self.density += SimplexParams::DENSITY_MEMORY * (density - self.density);
        let most_updates = SimplexParams::MOST_UPDATES
            .max(usize::from(self.is_sparse) * rows / SimplexParams::ROWS_PER_SPARSE_UPDATE);
        if factor.updates() >= most_updates
            || factor.update_nonzeros() > SimplexParams::UPDATE_ENTRIES_PER_ROW * rows
        {
            self.state.stale = Stale::Factor;
        }
    }

    pub(super) fn choose_kind_of_pivot(&mut self) {
        let least = SimplexParams::INDEXING_ROWS / self.matrix.rows() as f64;
        self.is_sparse = self.density.max(least) < SimplexParams::SPARSE_SHARE;
        #[cfg(feature = "internals")]
        {
            self.is_sparse |= self.must_be_sparse;
        }
    }
}

impl State {
    /// Whether a basic value is above its bounds, and how far it is from the nearer one.
    pub(super) fn violation(&self, position: usize) -> (bool, f64) {
        let (value, upper) = (self.basic_value[position], self.basic_upper[position]);
        (value > upper, value - if value > upper { upper } else { self.basic_lower[position] })
    }

    /// If the pivot's two computations disagree, asks for a new factor, or else ends the solve.
    pub(super) fn check_drift(
        &mut self,
        in_column: f64,
        in_row: f64,
    ) -> Result<(), Option<Outcome>> {
        let (drift, is_fresh) =
            ((in_column - in_row).abs() / in_column.abs(), self.factor.updates() == 0);
        if drift.is_nan()
            || drift > if is_fresh { SimplexParams::DRIFT.sqrt() } else { SimplexParams::DRIFT }
        {
            self.stale = Stale::Factor;
            return Err(is_fresh.then_some(Outcome::Unfinished));
        }
        Ok(())
    }

    /// Moves a nonbasic variable to its other bound, and returns the change.
    pub(super) fn flip(&mut self, variable: usize) -> f64 {
        let before = self.value[variable];
        self.rest(variable, self.status[variable] == Status::AtLower);
        self.value[variable] - before
    }

    pub(super) fn dual_step(&mut self, entering: usize, pivot: f64) -> f64 {
        if self.reduced[entering] * self.direction[entering] < 0.0 {
            // Harris's tolerance let it be slightly wrong. The dual step must not go backwards.
            let error = std::mem::take(&mut self.reduced[entering]);
            self.working_cost[entering] -= error;
            self.objective -= error * self.value[entering];
        }
        self.reduced[entering] / pivot
    }

    pub(super) fn enter(&mut self, position: usize, entering: usize, step: f64, weight: f64) {
        self.basic[position] = entering as u32;
        self.basic_value[position] = self.value[entering] + step;
        (self.basic_lower[position], self.basic_upper[position]) =
            (self.lower[entering], self.upper[entering]);
        self.weight[position] = weight;
        (self.status[entering], self.direction[entering]) = (Status::Basic(0.0), 0.0);
    }
}
