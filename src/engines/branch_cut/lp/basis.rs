//! A program's basis and its branch, without its costs, for a like problem to start from.

use std::collections::HashMap;
use std::sync::Arc;

use super::Program;
use super::decision::Subject;
use super::formulation::{CutRow, Formulation, variables};
use super::row::Inequality;
use crate::engines::branch_cut::model::{Cut, SiteArc, SiteMap};
use crate::numerics::simplex::Status;
use crate::search::{Halt, Search};

#[derive(Clone)]
pub struct Basis {
    /// Sorted by their ends.
    columns: Vec<((u32, u32), Status)>,
    /// By degree equation.
    degrees: Vec<Status>,
    cuts: Vec<(Arc<Cut>, Status)>,
}

/// A subject that does not depend on how a formulation numbers its arcs.
#[derive(Clone)]
pub enum LastingSubject {
    Arc((u32, u32)),
    Set(Arc<Cut>),
}

impl LastingSubject {
    pub fn carried(&self, map: &SiteMap, search: &mut Search) -> Result<Option<Self>, Halt> {
        Ok(match self {
            Self::Arc(ends) => map.arc(*ends).map(Self::Arc),
            Self::Set(cut) => map.same_cut(cut, search)?.map(Self::Set),
        })
    }
}

impl Basis {
    pub fn cut_count(&self) -> usize {
        self.cuts.len()
    }

    /// About the memory that it keeps alive, with its share of its cuts.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..]) + self.cuts.len() * (100 + self.degrees.len() / 4)
    }

    pub fn carried(&self, map: &mut SiteMap, search: &mut Search) -> Result<Self, Halt> {
        let (sites, count) = (map.sites, map.former_count());
        let column = |&(ends, status): &(_, Status)| Some((map.arc(ends)?, status));
        let mut columns: Vec<_> = self.columns.iter().filter_map(column).collect();
        columns.sort_by_key(|column| column.0);
        let mut degrees = vec![Status::Basic(0.0); sites.equations()];
        for (equation, &status) in self.degrees.iter().enumerate() {
            if let Some(site) = map.site((equation % count) as u32) {
                degrees[if equation < count { site as usize } else { sites.way_in(site) }] = status;
            }
        }
        let mut cuts = Vec::new();
        for (cut, status) in &self.cuts {
            cuts.extend(map.cut(cut, search)?.map(|cut| (cut, *status)));
        }
        search.spend(10 * columns.len() + 30 * cuts.len())?;
        Ok(Self { columns, degrees, cuts })
    }
}

impl Program<'_> {
    /// `None` for a PDHG solution, whose duals mean nothing under other costs.
    pub fn basis(&self) -> Option<Basis> {
        if self.formulation().uses_pdhg {
            return None;
        }
        let Formulation { arcs, variables, degree_statuses, cut_rows, .. } = self.formulation();
        let columns = variables.iter().filter_map(|variable| {
            let SiteArc { from, to, .. } = arcs[variable.arc as usize];
            Some(((from, to), variable.status.or((variable.lower > 0).then_some(Status::AtUpper))?))
        });
        let cut = |cut_row: &CutRow| Some((cut_row.row.cut()?.clone(), cut_row.status));
        Some(Basis {
            columns: columns.collect(),
            degrees: degree_statuses.clone(),
            cuts: cut_rows.iter().filter_map(cut).collect(),
        })
    }

    pub fn lasting(&self, subject: &Subject) -> LastingSubject {
        match subject {
            Subject::Arc(number) => {
                let SiteArc { from, to, .. } = self.formulation().arcs[*number as usize];
                LastingSubject::Arc((from, to))
            }
            Subject::Set(cut) => LastingSubject::Set(cut.clone()),
        }
    }

    /// Its value in the solution that was last read.
    pub fn value_of(&self, subject: &LastingSubject) -> f64 {
        match subject {
            LastingSubject::Set(cut) => cut.left_side(self.flows()),
            LastingSubject::Arc(ends) => {
                let flows = self.flows().iter();
                let own = flows.filter(|flow| self.sites().arc_for((flow.from, flow.to)) == *ends);
                own.map(|flow| flow.amount).sum()
            }
        }
    }

    /// Makes room for a branch on it. If a side of `split` is ruled out already, the error says
    /// whether the upper one is left.
    pub fn open_subject(&mut self, subject: &LastingSubject, split: u16) -> Result<Subject, bool> {
        let (subject, lower, upper) = match subject {
            LastingSubject::Set(cut) => {
                let at = self.relaxation.constraint_for(cut);
                let CutRow { lower, upper, .. } = self.formulation().cut_rows[at];
                (Subject::Set(cut.clone()), lower, upper.unwrap_or(i32::MAX))
            }
            LastingSubject::Arc(ends) => {
                let Formulation { arcs, variables, .. } = &mut self.relaxation.formulation;
                let ends_of = |arc: u32| (arcs[arc as usize].from, arcs[arc as usize].to);
                let at = variables.binary_search_by_key(ends, |it| ends_of(it.arc));
                let variable = &mut variables[at.map_err(|_| false)?];
                variable.status.get_or_insert(Status::AtLower);
                (Subject::Arc(variable.arc), variable.lower.into(), variable.upper.into())
            }
        };
        if (lower..upper).contains(&split.into()) { Ok(subject) } else { Err(lower > split.into()) }
    }

    /// Takes the basis and its cuts for its own. Its bounds and its decisions stay.
    pub fn adopt(&mut self, basis: &Basis, search: &mut Search) -> Result<(), Halt> {
        let relaxation = &mut self.relaxation;
        let Formulation { arcs, variables, degree_statuses, cut_rows, .. } =
            &mut relaxation.formulation;
        let mut columns = basis.columns.iter().peekable();
        for variable in variables {
            let SiteArc { from, to, .. } = arcs[variable.arc as usize];
            while columns.next_if(|column| column.0 < (from, to)).is_some() {}
            let column = columns.next_if(|column| column.0 == (from, to));
            variable.status = column.map(|column| column.1);
        }
        degree_statuses.clone_from(&basis.degrees);
        let mut statuses: HashMap<u64, Status> =
            basis.cuts.iter().map(|(cut, status)| (cut.key, *status)).collect();
        cut_rows.retain_mut(|cut_row| {
            let status = cut_row.row.cut().and_then(|cut| statuses.remove(&cut.key));
            cut_row.status = status.unwrap_or(Status::Basic(0.0));
            status.is_some() || cut_row.is_decision() || cut_row.row.cut().is_none()
        });
        for (cut, _) in &basis.cuts {
            if let Some(status) = statuses.remove(&cut.key) {
                let row = relaxation.row_maker.make(relaxation.sites, Inequality::Cut(cut.clone()));
                cut_rows.push(CutRow { status, ..CutRow::new(row) });
            }
        }
        relaxation.load();
        search.spend(40 * basis.cuts.len())
    }

    /// Puts the basis, with its arcs and its cuts, into a formulation that has no cuts yet. The
    /// simplex mends whatever is wrong with it.
    pub fn start_from(
        &mut self,
        basis: Basis,
        first: &mut Formulation,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let relaxation = &mut self.relaxation;
        let sites = relaxation.sites;
        let priced = |((from, to), status)| {
            Some((SiteArc { from, to, cost: sites.cost(from, to)? }, status))
        };
        let others = first.arcs.iter().map(|&arc| (arc, Status::AtLower));
        let mut columns: Vec<_> =
            basis.columns.into_iter().filter_map(priced).chain(others).collect();
        columns.sort_by_key(|(arc, _)| (arc.from, arc.to));
        columns.dedup_by_key(|(arc, _)| (arc.from, arc.to));
        first.arcs = columns.iter().map(|column| column.0).collect();
        let mut statuses = columns.iter().map(|column| column.1);
        first.variables = variables(sites, &first.arcs, |_| statuses.next());
        first.degree_statuses = basis.degrees;
        relaxation.formulation.clone_from(first);
        relaxation.index_arcs();
        for (cut, status) in basis.cuts {
            let row = relaxation.row_maker.make(sites, Inequality::Cut(cut));
            first.cut_rows.push(CutRow { status, ..CutRow::new(row) });
            search.spend(std::mem::take(&mut relaxation.row_maker.work))?;
        }
        Ok(())
    }
}
