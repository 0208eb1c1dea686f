//! The master in the simplex. It is loaded afresh after each change, with the basis that it had.

use std::collections::HashSet;
use std::sync::Arc;

use super::coefficients::RowIndex;
use super::column::Column;
use super::formulation::{Formulation, Layout, Member};
use super::loading::{FINISH_ROW, bounds_of, load};
use super::row::Row;
use crate::fleet::Fleet;
use crate::numerics::simplex::{Outcome, Simplex, State, Status};
use crate::search::{Halt, Search};

/// A solve that takes this many pivots for each row has gone wrong.
const MOST_PIVOTS_PER_ROW: usize = 200;
const LEAST_VALUE: f64 = 1e-6;

pub struct Program<'a> {
    fleet: &'a Fleet,
    layout: Layout,
    formulation: Formulation,
    known: HashSet<Arc<Column>>,
    /// By row: each member that has an entry there, and that entry.
    entries: Vec<Vec<(u32, f32)>>,
    index: Option<RowIndex>,
    simplex: Simplex,
    /// Whether the simplex has this formulation, and whether it has columns that it has not tried.
    is_loaded: bool,
    has_new_columns: bool,
    values: Vec<f64>,
    /// By row, as `Prices` takes them.
    pub duals: Vec<f64>,
    saved: State,
    work: usize,
}

impl<'a> Program<'a> {
    pub fn new(fleet: &'a Fleet, formulation: Formulation) -> Self {
        let (
            known,
            entries,
            index,
            simplex,
            is_loaded,
            has_new_columns,
            values,
            duals,
            saved,
            work,
        ) = Default::default();
        let layout = Layout::of(fleet);
        let mut program = Self {
            fleet,
            layout,
            formulation,
            known,
            entries,
            index,
            simplex,
            is_loaded,
            has_new_columns,
            values,
            duals,
            saved,
            work,
        };
        program.entries.resize(layout.rows() + program.formulation.rows.len(), Vec::new());
        for member in std::mem::take(&mut program.formulation.members) {
            program.add_member(member);
        }
        program
    }

    pub fn formulation(&self) -> &Formulation {
        &self.formulation
    }

    pub fn columns(&self) -> impl Iterator<Item = &Arc<Column>> {
        self.formulation.members.iter().map(|member| &member.column)
    }

    pub fn rows(&self) -> &[Row] {
        &self.formulation.rows
    }

    pub fn size(&self) -> (usize, usize) {
        (self.entries.len(), self.formulation.members.len())
    }

    pub fn has(&self, column: &Column) -> bool {
        self.known.contains(column)
    }

    pub fn add_column(&mut self, column: Column) {
        if !self.has(&column) {
            self.add_member(Member {
                column: column.into(),
                status: Status::AtLower,
                is_banned: false,
            });
            self.has_new_columns = true;
        }
    }

    fn add_member(&mut self, member: Member) {
        let Self { fleet, layout, formulation, entries, .. } = self;
        let (column, number) = (&member.column, formulation.members.len() as u32);
        for &stop in &column.stops {
            let row =
                &mut entries[fleet.roster.item_of[fleet.stops[stop as usize] as usize] as usize];
            match row.last_mut().filter(|last| last.0 == number) {
                Some(last) => last.1 += 1.0,
                None => row.push((number, 1.0)),
            }
        }
        entries[layout.items + column.kind as usize].push((number, 1.0));
        if column.span > 0 {
            entries[layout.finish_row()]
                .push((number, (-column.span as f64 * formulation.scale / FINISH_ROW) as f32));
        }
        let index =
            self.index.get_or_insert_with(|| RowIndex::new(fleet.stops.len(), &formulation.rows));
        index.for_each_entry(&formulation.rows, column, |row, entry| {
            entries[layout.rows() + row].push((number, entry as f32))
        });
        self.work += 150 + column.stops.len() * (20 + formulation.rows.len() / 4);
        self.known.insert(column.clone());
        formulation.members.push(member);
        self.is_loaded = false;
    }

    pub fn add_rows(&mut self, rows: Vec<Row>) {
        let (first, mut index) = (self.entries.len(), RowIndex::new(self.fleet.stops.len(), &rows));
        self.entries.resize(first + rows.len(), Vec::new());
        for (number, member) in (0..).zip(&self.formulation.members) {
            index.for_each_entry(&rows, &member.column, |row, entry| {
                self.entries[first + row].push((number, entry as f32))
            });
            self.work += 20 + member.column.stops.len() * (8 + rows.len());
        }
        self.formulation.rows.extend(rows);
        (self.index, self.is_loaded) = (None, false);
    }

    /// `keeps` is also told whether the row is slack, and for how many rounds it has been idle.
    pub fn retain_rows(&mut self, mut keeps: impl FnMut(&Row, bool, u8) -> bool) {
        let is_slack = |row: &Row| matches!(row.status, Status::Basic(_));
        let flags: Vec<bool> =
            self.formulation.rows.iter().map(|row| keeps(row, is_slack(row), row.idle)).collect();
        let (mut of_rows, mut of_entries) =
            (flags.iter(), std::iter::repeat_n(&true, self.layout.rows()).chain(&flags));
        self.formulation.rows.retain(|_| of_rows.next() == Some(&true));
        self.entries.retain(|_| of_entries.next() == Some(&true));
        (self.index, self.is_loaded) = (None, false);
    }

    /// Counts a round, and drops the cuts that have been idle for more than so many.
    pub fn drop_idle_cuts(&mut self, patience: u8) {
        for (row, dual) in self.formulation.rows.iter_mut().zip(&self.duals[self.layout.rows()..]) {
            row.idle = if (dual * self.formulation.scale).abs() < 1e-7 {
                row.idle.saturating_add(1)
            } else {
                0
            };
        }
        self.retain_rows(|row, is_slack, idle| !(row.is_cut && is_slack && idle > patience));
    }

    /// Rules out the routes that are not `allowed`.
    pub fn ban(&mut self, mut allowed: impl FnMut(&Column) -> bool) {
        self.formulation
            .members
            .iter_mut()
            .for_each(|member| member.is_banned |= !allowed(&member.column));
        self.retain_members(|_, member| !member.is_banned);
    }

    /// Keeps about so many routes, those with the least reduced costs. It must have been solved.
    pub fn trim(&mut self, most: usize) {
        let members = &self.formulation.members;
        if members.len() <= most || !self.is_loaded {
            return;
        }
        let reduced = self.simplex.reduced_costs()[self.first_member()..][..members.len()].to_vec();
        let limit = *reduced.clone().select_nth_unstable_by(most, f64::total_cmp).1;
        self.retain_members(|at, member| reduced[at] < limit && !member.is_banned);
    }

    /// Basic ones stay anyway.
    fn retain_members(&mut self, keeps: impl Fn(usize, &Member) -> bool) {
        let (mut numbers, mut count) = (Vec::new(), 0);
        self.formulation.members.retain(|member| {
            let is_kept = keeps(numbers.len(), member) || matches!(member.status, Status::Basic(_));
            numbers.push(is_kept.then_some(count));
            count += u32::from(is_kept);
            if !is_kept {
                self.known.remove(&member.column);
            }
            is_kept
        });
        for row in &mut self.entries {
            self.work += 2 * row.len();
            row.retain_mut(|entry| {
                numbers[entry.0 as usize].map(|number| entry.0 = number).is_some()
            });
        }
        self.is_loaded = false;
    }

    pub fn set_finish(&mut self, finish: (i64, i64)) {
        (self.formulation.finish, self.is_loaded) = (finish, false);
    }

    /// Takes the last solution's duals as the estimates. The rows must not have changed since.
    pub fn recentre(&mut self, margin: f64) {
        let (first, others) = self.duals.split_at(self.layout.rows());
        self.formulation.first_centres.copy_from_slice(first);
        self.formulation.rows.iter_mut().zip(others).for_each(|(row, &dual)| row.centre = dual);
        self.has_new_columns |= margin > self.formulation.margin;
        (self.formulation.margin, self.is_loaded) = (margin, false);
    }

    /// After the first columns, each further row has an artificial one.
    fn first_member(&self) -> usize {
        self.layout.columns() + self.formulation.rows.len()
    }

    /// Returns whether it has found the optimum. It has duals either way.
    pub fn solve(&mut self, search: &mut Search) -> Result<bool, Halt> {
        if !self.is_loaded {
            load(self.fleet, &self.formulation, &self.entries, &mut self.simplex);
            self.work += 20 * self.simplex.columns()
                + self.entries.iter().map(|row| 30 + 2 * row.len()).sum::<usize>();
            self.is_loaded = true;
        }
        search.spend(std::mem::take(&mut self.work))?;
        let most = MOST_PIVOTS_PER_ROW * self.entries.len();
        if std::mem::take(&mut self.has_new_columns) {
            self.simplex.mend_duals(most, search)?;
        }
        let mut outcome = self.simplex.solve(f64::INFINITY, most, search)?;
        if outcome != Outcome::Optimal {
            self.simplex.reset_basis();
            outcome = self.simplex.solve(f64::INFINITY, most, search)?;
        }
        self.read();
        Ok(outcome == Outcome::Optimal)
    }

    fn read(&mut self) {
        let Self { simplex, formulation, layout, .. } = self;
        simplex.values(&mut self.values);
        self.duals.clear();
        self.duals.extend(simplex.duals(0.0).map(|dual| dual / formulation.scale));
        self.duals[layout.finish_row()] *= formulation.scale / FINISH_ROW;
        let mut statuses = simplex.statuses().iter().copied();
        let mut take = |status: &mut Status| *status = statuses.next().expect("each has a status");
        formulation.first_columns.iter_mut().for_each(&mut take);
        formulation.rows.iter_mut().for_each(|row| take(&mut row.artificial));
        formulation.members.iter_mut().for_each(|member| take(&mut member.status));
        formulation.first_rows.iter_mut().for_each(&mut take);
        formulation.rows.iter_mut().for_each(|row| take(&mut row.status));
        self.work += 6 * self.values.len();
    }

    /// In the objective's units.
    pub fn objective(&self) -> f64 {
        self.simplex.objective() / self.formulation.scale
    }

    /// The routes that the last solution uses, with their values. It must not have changed since.
    pub fn solution(&self) -> Vec<(Arc<Column>, f64)> {
        let values = self.columns().zip(&self.values[self.first_member()..]);
        values
            .filter(|used| *used.1 > LEAST_VALUE)
            .map(|(column, &value)| (column.clone(), value))
            .collect()
    }

    /// Whether that solution needs an artificial column.
    pub fn has_lack(&self) -> bool {
        let first = &self.values[self.layout.artificial(0)..self.layout.finish_column()];
        first
            .iter()
            .chain(&self.values[self.layout.columns()..self.first_member()])
            .any(|&value| value > LEAST_VALUE)
    }

    /// Remembers the solution, for `probe` to start from.
    pub fn prepare_probes(&mut self) {
        self.simplex.save(&mut self.saved);
    }

    /// About the objective after so many pivots, if one of the rows had these bounds.
    pub fn probe(
        &mut self,
        row: usize,
        (lower, upper): (Option<i32>, Option<i32>),
        (limit, pivots): (f64, usize),
        search: &mut Search,
    ) -> Result<f64, Halt> {
        let variable = self.simplex.columns() + self.layout.rows() + row;
        self.simplex.set_bounds(variable, bounds_of(lower, upper));
        let outcome = self.simplex.solve(limit * self.formulation.scale, pivots, search);
        let objective =
            if outcome == Ok(Outcome::Infeasible) { limit } else { self.objective().min(limit) };
        self.simplex.restore(&self.saved);
        outcome.map(|_| objective)
    }
}
