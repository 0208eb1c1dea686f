//! A bounded dual simplex for sparse programs that are solved again after small changes.
//!
//! May use: `basics`, `params`, `search`.
//!
//! It minimizes `c x` subject to `A x - s = 0`, with finite bounds on every column `x` and on every
//! row's activity `s`. So any basis is dual feasible once each nonbasic variable sits at the right
//! bound, and no first phase is needed. It follows Koberstein's thesis (2005): sparse LU with
//! Forrest-Tomlin updates, dual steepest edge, and a bound-flipping ratio test.
//!
//! `first_order` moves the same program towards its optimum without a basis.
//!
//! Nothing here is exact. Callers prove what they need from [`Simplex::duals`].

mod factor;
mod iterate;
pub mod kernels;
mod matrix;
mod pdhg;
mod primal;
mod ratio_test;
mod refresh;
mod sparse_pivot;
mod suspects;

use serde::{Deserialize, Serialize};

pub use pdhg::Trial;

use factor::{Elimination, Factor};
use iterate::Workspace;
use matrix::Matrix;
use pdhg::Stride;
use sparse_pivot::SparseWorkspace;

/// Where a variable stands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Status {
    AtLower,
    AtUpper,
    /// With its steepest-edge weight, or 0 if that is not known.
    Basic(f32),
    /// Only between PDHG solves: a column's value, or a row's dual.
    Near(f32),
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    /// The objective reached the limit.
    Limit,
    Infeasible,
    /// The pivots ran out, or the numbers went bad. The duals still give a bound.
    Unfinished,
}

/// All that a solve or a change of bounds alters. Variables are the columns, and then the rows.
#[derive(Default)]
pub struct State {
    lower: Vec<f64>,
    upper: Vec<f64>,
    status: Vec<Status>,
    /// The costs with their shifts.
    working_cost: Vec<f64>,
    /// For nonbasic variables. Basic ones hold 0, here and in `direction`.
    reduced: Vec<f64>,
    /// The bound that a nonbasic variable sits at.
    value: Vec<f64>,
    /// The way in which a variable can move: 1, -1 or 0.
    direction: Vec<f64>,
    /// The variable at each position of the basis, with its value, bounds and weight.
    basic: Vec<u32>,
    basic_value: Vec<f64>,
    basic_lower: Vec<f64>,
    basic_upper: Vec<f64>,
    weight: Vec<f64>,
    factor: Factor,
    objective: f64,
    stale: Stale,
}

/// How much must be computed again before the next pivot.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Stale {
    Nothing,
    Values,
    /// The factor lacks the last rows, which are basic.
    Rows,
    #[default]
    Factor,
}

impl State {
    /// Copies without allocating, once the sizes match.
    fn copy_from(&mut self, other: &Self) {
        macro_rules! copy {
            ($($field:ident),*) => { $(self.$field.clone_from(&other.$field);)* };
        }
        copy!(lower, upper, status, working_cost, reduced, value, direction, objective, stale);
        copy!(basic, basic_value, basic_lower, basic_upper, weight);
        self.factor.copy_from(&other.factor);
    }
}

/// A linear program with its basis.
#[derive(Default)]
pub struct Simplex {
    matrix: Matrix,
    columns: usize,
    state: State,
    elimination: Elimination,
    workspace: Workspace,
    sparse: SparseWorkspace,
    /// The recent share of nonzeros in a row of the inverse, and whether pivots go by them alone.
    density: f64,
    is_sparse: bool,
    /// Whether nonbasic variables stay at their bounds, whatever their reduced costs say.
    keeps_sides: bool,
    /// Set by tests, whose programs are small.
    #[cfg(feature = "internals")]
    pub must_be_sparse: bool,
    /// As the last PDHG solve left them.
    stride: Stride,
    pdhg_objective: f64,
    /// Work since the search was last told.
    work: usize,
}

impl Simplex {
    /// Empties the program, keeping its memory.
    pub fn clear(&mut self) {
        self.matrix.clear();
        self.columns = 0;
        let State { lower, upper, status, working_cost, basic, stale, .. } = &mut self.state;
        [lower, upper, working_cost].into_iter().for_each(Vec::clear);
        status.clear();
        basic.clear();
        *stale = Stale::Factor;
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    /// Adds a column, before any row. Callers perturb the costs: ties slow the pivots down.
    pub fn add_column(&mut self, cost: f64, bounds: (f64, f64), status: Status) {
        assert_eq!(self.rows(), 0, "columns come before rows");
        self.columns += 1;
        self.add_variable(cost, bounds, status);
    }

    /// Adds a row. Any statuses will do: a basis of the wrong size or rank is repaired.
    pub fn add_row(
        &mut self,
        entries: impl Iterator<Item = (u32, f64)>,
        bounds: (f64, f64),
        status: Status,
    ) {
        match status {
            Status::Basic(_) if self.state.stale < Stale::Factor => self.state.stale = Stale::Rows,
            _ => self.forget_factor(),
        }
        self.matrix.push_row(entries);
        self.add_variable(0.0, bounds, status);
    }

    fn add_variable(&mut self, cost: f64, (lower, upper): (f64, f64), status: Status) {
        self.state.lower.push(lower);
        self.state.upper.push(upper);
        self.state.status.push(status);
        self.state.working_cost.push(cost);
    }

    /// Drops the rows whose flag is false.
    pub fn retain_rows(&mut self, keep: &[bool]) {
        fn retain<T>(items: &mut Vec<T>, columns: usize, keep: &[bool]) {
            let mut flags = std::iter::repeat_n(&true, columns).chain(keep);
            items.retain(|_| flags.next() == Some(&true));
        }
        self.forget_factor();
        self.matrix.retain_rows(keep);
        let State { lower, upper, status, working_cost, .. } = &mut self.state;
        [lower, upper, working_cost]
            .into_iter()
            .for_each(|items| retain(items, self.columns, keep));
        retain(status, self.columns, keep);
    }

    /// Changes the bounds of a column, or of the row `variable - columns()`.
    pub fn set_bounds(&mut self, variable: usize, (lower, upper): (f64, f64)) {
        self.sparse.is_current = false;
        let state = &mut self.state;
        (state.lower[variable], state.upper[variable]) = (lower, upper);
        if state.stale == Stale::Nothing {
            match state.basic.iter().position(|&basic| basic as usize == variable) {
                Some(at) => (state.basic_lower[at], state.basic_upper[at]) = (lower, upper),
                None => state.stale = Stale::Values,
            }
        }
    }

    /// Goes back to the basis of all rows, which is never singular.
    pub fn reset_basis(&mut self) {
        self.forget_factor();
        let (columns, rows) = self.state.status.split_at_mut(self.columns);
        columns.fill(Status::AtLower);
        rows.fill(Status::Basic(1.0));
    }

    fn forget_factor(&mut self) {
        self.statuses();
        self.state.basic.clear();
        self.state.stale = Stale::Factor;
    }

    /// The status of each column, and then of each row.
    pub fn statuses(&mut self) -> &[Status] {
        let State { status, basic, weight, .. } = &mut self.state;
        for (&variable, &weight) in basic.iter().zip(weight.iter()) {
            status[variable as usize] = Status::Basic(weight as f32);
        }
        status
    }

    /// The dual objective after the last solve, which is a lower bound but for rounding.
    pub fn objective(&self) -> f64 {
        self.state.objective
    }

    /// The value of each column, and then of each row, after the last solve.
    pub fn values(&self, values: &mut Vec<f64>) {
        values.clone_from(&self.state.value);
        for (&variable, &value) in self.state.basic.iter().zip(&self.state.basic_value) {
            values[variable as usize] = value;
        }
    }

    /// That of each column after the last solve, and then of each row.
    pub fn reduced_costs(&self) -> &[f64] {
        &self.state.reduced
    }

    /// Each row's dual value after the last solve. If that found the program infeasible, they lie
    /// so far along the ray that their bound passes `limit`.
    pub fn duals(&self, limit: f64) -> impl Iterator<Item = f64> {
        let (state, ray) = (&self.state, &self.workspace.ray);
        let step = ray.map_or(0.0, |slope| 2.0 * (limit - state.objective).max(1.0) / slope);
        (self.columns()..state.reduced.len()).enumerate().map(move |(row, variable)| {
            let along_ray =
                if ray.is_some() { step * self.workspace.inverse_row[row] } else { 0.0 };
            state.reduced[variable] - state.working_cost[variable] + along_ray
        })
    }

    pub fn save(&self, saved: &mut State) {
        saved.copy_from(&self.state);
    }

    /// Goes back to a saved state. The rows and columns must not have changed since.
    pub fn restore(&mut self, saved: &State) {
        self.state.copy_from(saved);
        (self.workspace.ray, self.sparse.is_current) = (None, false);
        self.work += 4 * saved.value.len();
    }
}
