//! A root's last basis, without its costs, for the root of a like problem to start from.

use std::sync::Arc;

use super::Program;
use super::formulation::{CutRow, Formulation, variables};
use super::row::Inequality;
use crate::engines::branch_cut::model::{Cut, SiteArc, SiteMap};
use crate::numerics::simplex::Status;
use crate::search::{Halt, Search};

pub struct Basis {
    columns: Vec<((u32, u32), Status)>,
    /// By degree equation.
    degrees: Vec<Status>,
    cuts: Vec<(Arc<Cut>, Status)>,
}

impl Basis {
    pub fn carried(&self, map: &SiteMap, search: &mut Search) -> Result<Self, Halt> {
        let (sites, count) = (map.sites, map.former_count());
        let column = |&((from, to), status): &((u32, u32), Status)| {
            Some((sites.arc_for((map.site(from)?, map.site(to)?)), status))
        };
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
        Ok(Self { columns: self.columns.iter().filter_map(column).collect(), degrees, cuts })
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
            Some(((from, to), variable.status?))
        });
        let cut = |cut_row: &CutRow| Some((cut_row.row.cut()?.clone(), cut_row.status));
        Some(Basis {
            columns: columns.collect(),
            degrees: degree_statuses.clone(),
            cuts: cut_rows.iter().filter_map(cut).collect(),
        })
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
