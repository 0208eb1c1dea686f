//! Computing the factor, the duals and the values afresh.

use super::{Simplex, Stale, State, Status, kernels};
use crate::basics::NONE;
use crate::params::SimplexParams;

impl State {
    /// Puts a nonbasic variable at one of its bounds.
    pub(super) fn rest(&mut self, variable: usize, at_upper: bool) {
        let (lower, upper) = (self.lower[variable], self.upper[variable]);
        let (status, value, direction) =
            if at_upper { (Status::AtUpper, upper, -1.0) } else { (Status::AtLower, lower, 1.0) };
        self.status[variable] = status;
        self.value[variable] = value;
        self.direction[variable] = if lower < upper { direction } else { 0.0 };
    }
}

impl Simplex {
    pub(super) fn refresh(&mut self) {
        if self.state.stale == Stale::Factor {
            self.choose_kind_of_pivot();
            self.refactor();
            self.compute_reduced_costs();
        } else if self.state.stale == Stale::Rows {
            self.extend_factor();
        }
        self.compute_values();
        (self.state.stale, self.sparse.is_current) = (Stale::Nothing, false);
    }

    pub(super) fn refactor(&mut self) {
        self.statuses();
        let Self { matrix, state, elimination, workspace, .. } = self;
        let (columns, rows) = (self.columns, matrix.rows());
        matrix.transpose(columns);
        workspace.resize(columns, rows);
        let is_basic =
            |&variable: &u32| matches!(state.status[variable as usize], Status::Basic(_));
        let candidates: Vec<u32> = (0..state.status.len() as u32).filter(is_basic).collect();
        elimination.run(matrix, &candidates, &mut state.factor, &mut state.basic);

        state.weight.clear();
        for (row, variable) in state.basic.iter_mut().enumerate() {
            if *variable == NONE {
                *variable = (columns + row) as u32;
            }
            state.weight.push(match state.status[*variable as usize] {
                Status::Basic(weight) if weight.is_finite() => weight.into(),
                _ => 0.0,
            });
        }
        candidates.iter().for_each(|&variable| state.status[variable as usize] = Status::AtLower);
        self.work += std::mem::take(&mut elimination.work) + 6 * matrix.nonzeros();
        self.weigh();
    }

    /// A new row's own variable pivots before all others, so its row joins `U` as it is. The duals
    /// stay as they were.
    fn extend_factor(&mut self) {
        let Self { matrix, state, workspace, .. } = self;
        let (columns, old, rows) = (self.columns, state.basic.len(), matrix.rows());
        matrix.transpose(columns);
        workspace.resize(columns, rows);
        let of_columns = (0..).zip(&state.basic).filter(|basic| (*basic.1 as usize) < columns);
        let entries = of_columns.flat_map(|(position, &column)| {
            let newest_first = matrix.column(column as usize).iter().rev();
            let new = newest_first.take_while(|entry| entry.0 as usize >= old);
            new.map(move |&(row, value)| (row, position, f64::from(value)))
        });
        state.factor.extend(rows, entries);
        state.basic.extend((columns + old..columns + rows).map(|variable| variable as u32));
        state.weight.resize(rows, 0.0);
        state.reduced.resize(columns + rows, 0.0);
        self.work += 3 * matrix.nonzeros() + 10 * rows;
        self.weigh();
    }

    /// Gives a weight to each position that has none.
    fn weigh(&mut self) {
        if self.is_sparse {
            self.weigh_sparsely();
        }
        let Self { matrix, state, workspace, .. } = self;
        let unknown = state.weight.iter().filter(|&&weight| weight == 0.0).count();
        for (position, weight) in state.weight.iter_mut().enumerate() {
            if *weight == 0.0 && unknown <= SimplexParams::MOST_EXACT_WEIGHTS {
                state.factor.inverse_row(position, &mut workspace.inverse_row, &mut []);
                *weight = kernels::dot(&workspace.inverse_row, &workspace.inverse_row);
                self.work += 2 * state.factor.nonzeros();
            } else if *weight == 0.0 {
                *weight = 1.0 + matrix.row(position).len() as f64;
            }
            state.status[state.basic[position] as usize] = Status::Basic(*weight as f32);
        }
    }

    fn compute_reduced_costs(&mut self) {
        let Self { state, workspace, matrix, .. } = self;
        for (dual, &variable) in workspace.inverse_row.iter_mut().zip(&state.basic) {
            *dual = state.working_cost[variable as usize];
        }
        state.factor.solve_transposed(&mut workspace.inverse_row);
        workspace.compute_pivot_row(matrix);
        state.reduced.clone_from(&state.working_cost);
        kernels::subtract_multiple(&mut state.reduced, 1.0, &workspace.pivot_row);
    }

    /// Also puts each nonbasic variable at the bound that its reduced cost asks for.
    fn compute_values(&mut self) {
        let Self { state, matrix, keeps_sides, .. } = self;
        let variables = state.status.len();
        state.value.resize(variables, 0.0);
        state.direction.resize(variables, 0.0);
        state.basic_value.clear();
        state.basic_value.resize(matrix.rows(), 0.0);
        for variable in 0..variables {
            let reduced = state.reduced[variable];
            let at_upper = match state.status[variable] {
                Status::Basic(_) => {
                    (state.reduced[variable], state.direction[variable]) = (0.0, 0.0);
                    continue;
                }
                _ if !*keeps_sides && reduced.abs() > SimplexParams::LARGEST_SHIFT => reduced < 0.0,
                status => status == Status::AtUpper,
            };
            state.rest(variable, at_upper);
            if !*keeps_sides && reduced * state.direction[variable] < -SimplexParams::DUAL_TOLERANCE
            {
                state.working_cost[variable] -= reduced;
                state.reduced[variable] = 0.0;
            }
            let value = state.value[variable];
            if value != 0.0 {
                matrix
                    .for_each_entry(variable, |row, entry| state.basic_value[row] -= entry * value);
            }
        }
        state.factor.solve(&mut state.basic_value);
        state.basic_lower.clear();
        state.basic_upper.clear();
        state
            .basic_lower
            .extend(state.basic.iter().map(|&variable| state.lower[variable as usize]));
        state
            .basic_upper
            .extend(state.basic.iter().map(|&variable| state.upper[variable as usize]));
        state.objective = kernels::dot(&state.reduced, &state.value);
        self.work += 10 * variables + 2 * state.factor.nonzeros();
    }
}
