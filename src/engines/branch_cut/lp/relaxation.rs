//! A formulation, loaded into the simplex.

use std::sync::Arc;

use super::formulation::{CutRow, Formulation, Variable};
use super::row::{Inequality, RowMaker};
use crate::basics::NONE;
use crate::engines::branch_cut::model::{Cut, Flow, LEAST_FLOW, Sites, direct, key_of};
use crate::numerics::simplex::{Outcome, Simplex, Status, Trial};
use crate::search::{Halt, Search};

/// The least that a column's cost is perturbed by, where typical costs are 100.
pub const PERTURBATION: f64 = 1e-5;

pub struct Relaxation<'a> {
    pub sites: &'a Sites<'a>,
    /// Its statuses are as of the last `store`.
    pub formulation: Formulation,
    pub simplex: Simplex,
    pub row_maker: RowMaker,
    /// By arc number: its column, or `NONE` and the value that it sits at.
    column_of: Vec<u32>,
    resting_value: Vec<u16>,
    /// The variable of each column.
    columns: Vec<u32>,
    resting_flows: Vec<Flow>,
    resting_cost: i128,
    /// After `read_solution`: the arcs in use, and the simplex's values.
    pub flows: Vec<Flow>,
    values: Vec<f64>,
    pub work: usize,
}

impl<'a> Relaxation<'a> {
    pub fn new(sites: &'a Sites<'a>) -> Self {
        Self {
            sites,
            formulation: Formulation::default(),
            simplex: Simplex::default(),
            row_maker: RowMaker::default(),
            column_of: Vec::new(),
            resting_value: Vec::new(),
            columns: Vec::new(),
            resting_flows: Vec::new(),
            resting_cost: 0,
            flows: Vec::new(),
            values: Vec::new(),
            work: 0,
        }
    }

    /// Lists the live arcs by their ends, for the rows that are made from now on.
    pub fn index_arcs(&mut self) {
        let Formulation { arcs, variables, .. } = &self.formulation;
        let live = variables.iter().map(|variable| (&arcs[variable.arc as usize], variable.arc));
        self.row_maker.leaving.rebuild(
            self.sites.len(),
            live.clone().map(|(arc, number)| (arc.from, arc.to, number)),
        );
        self.row_maker
            .entering
            .rebuild(self.sites.len(), live.map(|(arc, number)| (arc.to, arc.from, number)));
        self.work += 12 * variables.len();
    }

    /// Builds the linear program. Arcs that are fixed stay out of it, unless they are basic.
    pub fn load(&mut self) {
        let is_basic = |status| matches!(status, Some(Status::Basic(_)));
        self.formulation
            .variables
            .retain(|variable| variable.upper > 0 || is_basic(variable.status));
        self.index_arcs();
        let Self { sites, formulation, simplex, column_of, resting_value, columns, .. } = self;
        simplex.clear();
        columns.clear();
        column_of.clear();
        column_of.resize(formulation.arcs.len(), NONE);
        resting_value.clear();
        resting_value.resize(formulation.arcs.len(), 0);
        self.resting_flows.clear();
        self.resting_cost = 0;
        for (at, variable) in (0..).zip(&mut formulation.variables) {
            let arc = formulation.arcs[variable.arc as usize];
            variable.status = variable
                .status
                .filter(|&status| variable.lower < variable.upper || is_basic(Some(status)));
            if let Some(status) = variable.status {
                column_of[variable.arc as usize] = columns.len() as u32;
                columns.push(at);
                let noise = key_of(u64::from(arc.from) << 32 | u64::from(arc.to)) as u32;
                let perturbation = PERTURBATION * (1.0 + f64::from(noise) / f64::from(u32::MAX));
                let cost =
                    i64::try_from(arc.cost).map_or_else(|_| arc.cost as f64, |cost| cost as f64);
                simplex.add_column(
                    cost * formulation.scale + perturbation,
                    (variable.lower.into(), variable.upper.into()),
                    status,
                );
            } else if variable.lower > 0 {
                resting_value[variable.arc as usize] = variable.lower;
                self.resting_flows.push(Flow {
                    from: arc.from,
                    to: arc.to,
                    amount: variable.lower.into(),
                });
                self.resting_cost += arc.cost * i128::from(variable.lower);
            }
        }
        let RowMaker { leaving, entering, .. } = &self.row_maker;
        for (equation, &status) in formulation.degree_statuses.iter().enumerate() {
            let ways_out = if equation < sites.len() { leaving.at(equation as u32) } else { &[] };
            let site = equation.checked_sub(sites.way_in(0)).map(|site| site as u32);
            let ways_in = site.map_or(&[][..], |site| entering.at(site));
            let resting =
                ways_out.iter().chain(ways_in).map(|&(_, arc)| resting_value[arc as usize]);
            let left = f64::from(sites.degree(equation)) - resting.map(f64::from).sum::<f64>();
            // An undirected loop has both its ends in one equation.
            let is_loop = |other: u32| other as usize == equation && sites.is_undirected();
            let entry = |&(other, arc): &(u32, u32)| {
                (column_of[arc as usize], if is_loop(other) { 2.0 } else { 1.0 })
            };
            let arcs = ways_out.iter().chain(ways_in.iter().filter(|arc| !is_loop(arc.0)));
            simplex.add_row(arcs.map(entry).filter(|entry| entry.0 != NONE), (left, left), status);
        }
        self.work += 30 * formulation.variables.len();
        (0..self.formulation.cut_rows.len()).for_each(|at| self.load_cut_row(at));
    }

    fn load_cut_row(&mut self, at: usize) {
        let bounds = self.row_bounds(at);
        let CutRow { row, status, .. } = &self.formulation.cut_rows[at];
        let scale = row.scale();
        let entry =
            |&(arc, entry): &(u32, i32)| (self.column_of[arc as usize], f64::from(entry) * scale);
        let entries = row.entries.iter().map(entry);
        self.simplex.add_row(entries.filter(|entry| entry.0 != NONE), bounds, *status);
        self.work += 50 + 4 * row.entries.len();
    }

    fn row_bounds(&self, at: usize) -> (f64, f64) {
        let CutRow { row, lower, upper, .. } = &self.formulation.cut_rows[at];
        let upper =
            upper.unwrap_or(self.sites.site_of.len() as i32 * row.least().max(1) + lower.max(&0));
        let part = |&(arc, entry): &(u32, i32)| {
            i64::from(entry) * i64::from(self.resting_value[arc as usize])
        };
        let resting: i64 = row.entries.iter().map(part).sum();
        let bound = |side| (row.side(side) - resting) as f64 * row.scale();
        (bound(*lower), bound(upper))
    }

    fn first_constraint_variable(&self) -> usize {
        self.columns.len() + self.sites.equations()
    }

    /// The column of the formulation's variable at this place, with the bounds that it has there.
    pub fn column_at(&self, at: usize) -> Trial {
        let Variable { arc, lower, upper, .. } = self.formulation.variables[at];
        Trial {
            variable: self.column_of[arc as usize] as usize,
            bounds: (lower.into(), upper.into()),
        }
    }

    /// The same for the row of a cut or a budget.
    pub fn row_at(&self, at: usize) -> Trial {
        Trial { variable: self.first_constraint_variable() + at, bounds: self.row_bounds(at) }
    }

    /// Copies the basis into the formulation.
    pub fn store(&mut self) {
        let Formulation { variables, degree_statuses, cut_rows, .. } = &mut self.formulation;
        let mut statuses = self.simplex.statuses().iter().copied();
        self.columns
            .iter()
            .zip(&mut statuses)
            .for_each(|(&at, status)| variables[at as usize].status = Some(status));
        degree_statuses.iter_mut().zip(&mut statuses).for_each(|(stored, status)| *stored = status);
        cut_rows.iter_mut().zip(statuses).for_each(|(cut_row, status)| cut_row.status = status);
    }

    /// Returns the place of the cut's row.
    pub fn add_cut(&mut self, cut: Arc<Cut>) -> usize {
        self.add_row(Inequality::Cut(cut))
    }

    pub fn add_row(&mut self, inequality: Inequality) -> usize {
        self.formulation.cut_rows.push(CutRow::new(self.row_maker.make(self.sites, inequality)));
        let at = self.formulation.cut_rows.len() - 1;
        self.load_cut_row(at);
        at
    }

    /// Ages the basic cuts, and drops those that have been so more than `patience` times in a row.
    /// That takes a new factor, so a patient caller waits until they are many.
    pub fn drop_idle_cuts(&mut self, patience: u8) {
        let first = self.first_constraint_variable();
        let mut keep = vec![true; self.sites.equations()];
        let statuses = &self.simplex.statuses()[first..];
        for (cut_row, status) in self.formulation.cut_rows.iter_mut().zip(statuses) {
            let is_basic = matches!(status, Status::Basic(_));
            cut_row.idle = if is_basic { cut_row.idle.saturating_add(1) } else { 0 };
            let is_budget = cut_row.row.cut().is_none();
            keep.push(cut_row.idle <= patience || cut_row.is_decision() || is_budget);
        }
        let is_patient = patience > 0 && !self.formulation.uses_pdhg;
        let least = if is_patient { self.sites.params.lp.least_dropped_share } else { 0.0 };
        if keep.iter().filter(|&&is_kept| !is_kept).count() as f64 > least * keep.len() as f64 {
            let mut flags = keep[self.sites.equations()..].iter();
            self.formulation.cut_rows.retain(|_| flags.next() == Some(&true));
            self.simplex.retain_rows(&keep);
        }
    }

    /// A tour's cost in the simplex's terms.
    pub fn scaled(&self, cost: i128) -> f64 {
        (cost - self.formulation.offset - self.resting_cost) as f64 * self.formulation.scale
    }

    /// How far the last solve's objective is below `cutoff`, in the matrix's units.
    pub fn gap(&self, cutoff: i128) -> f64 {
        ((self.scaled(cutoff) - self.simplex.objective()) / self.formulation.scale).max(0.0)
    }

    /// The objective at which no tour below `cutoff` is likely to be left.
    pub fn limit(&self, cutoff: i128) -> f64 {
        let limit = self.scaled(cutoff - 1);
        limit
            + 1e-12 * limit.abs()
            + 1e-3 * self.formulation.scale
            + 4.0 * PERTURBATION * self.sites.site_of.len() as f64
    }

    pub fn solve(
        &mut self,
        limit: f64,
        most_pivots: usize,
        search: &mut Search,
    ) -> Result<Outcome, Halt> {
        search.spend(std::mem::take(&mut self.work) + std::mem::take(&mut self.row_maker.work))?;
        self.simplex.solve(limit, most_pivots, search)
    }

    pub fn read_solution(&mut self) {
        self.simplex.values(&mut self.values);
        self.flows.clone_from(&self.resting_flows);
        for (&at, &amount) in
            self.columns.iter().zip(&self.values).filter(|column| *column.1 > LEAST_FLOW)
        {
            let arc = &self.formulation.arcs[self.formulation.variables[at as usize].arc as usize];
            self.flows.push(Flow { from: arc.from, to: arc.to, amount });
        }
        if self.sites.is_undirected() {
            direct(self.sites.len(), &mut self.flows);
        }
        self.work += 4 * self.values.len();
    }

    /// Each column's variable, with its value as of `read_solution`.
    pub fn column_values(&self) -> impl Iterator<Item = (usize, f64)> {
        self.columns.iter().map(|&at| at as usize).zip(self.values.iter().copied())
    }
}
