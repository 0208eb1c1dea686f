//! The root's core of arcs: which of the matrix's other arcs join it, and which the tree keeps.

use std::sync::Arc;

use super::Program;
use super::formulation::{CutRow, Formulation, Variable, variables};
use super::pricing::{Cheapest, Missing, PricedArcs, collect_arcs};
use crate::basics::bits::{contains, set_of};
use crate::cuts::Crossing;
use crate::engines::branch_cut::model::{Cut, Flow, SiteArc, Sites};
use crate::numerics::simplex::Status;
use crate::search::{Activity, Duals, Halt, Search};

impl Program<'_> {
    /// Makes the bound hold for all arcs. Returns the most negative of those outside the core.
    pub fn bound_all_arcs(
        &mut self,
        cutoff: i128,
        search: &mut Search,
    ) -> Result<PricedArcs, Halt> {
        let Self { relaxation, safe, .. } = self;
        let sites = relaxation.sites;
        safe.compute(relaxation, cutoff);
        relaxation.store();
        let (formulation, core) = (&relaxation.formulation, relaxation.formulation.arcs.clone());
        let mut missing = Missing::new(&core);
        search.during(Activity::Pricing, |search| {
            collect_arcs(sites, formulation, safe, &mut missing, search)
        })?;
        // A site is left only so often, and at best by its most negative arc each time.
        missing
            .worst()
            .for_each(|(site, reduced)| safe.add_arc(reduced, 0, sites.degree(site as usize)));
        self.record_root(missing.worst(), cutoff);
        Ok(missing.arcs)
    }

    /// The same, and adds those arcs. Returns whether there was any.
    pub fn price_all_arcs(&mut self, cutoff: i128, search: &mut Search) -> Result<bool, Halt> {
        let mut wanted = self.bound_all_arcs(cutoff, search)?;
        let Self { relaxation, safe, .. } = self;
        let (sites, noise) = (relaxation.sites, safe.noise(&relaxation.formulation));
        let params = &sites.params.lp;
        wanted.retain(|arc| arc.0 < -noise);
        if wanted.is_empty() || safe.bound() >= cutoff {
            return Ok(false);
        }
        wanted.sort_unstable();
        let mut ways_in = vec![0; sites.len()];
        wanted.retain(|(_, arc)| {
            ways_in[arc.to as usize] += 1;
            ways_in[arc.to as usize] <= params.most_added_ways_in
        });
        // Without a rise in the bound, the same arcs could leave and come back for ever.
        if safe.bound() > search.bound() {
            let spare = params.spare_columns_per_site * sites.len();
            safe.choose_columns(&mut relaxation.formulation, spare);
        }
        // With a tour among its arcs, the core stays feasible whatever cuts come.
        let ways = sites.arcs_of(search.best().unwrap_or(&[])).map(|way| sites.arc_for(way));
        let on_tour =
            ways.filter_map(|(from, to)| Some(SiteArc { from, to, cost: sites.cost(from, to)? }));
        let added: Vec<SiteArc> = wanted.iter().map(|&(_, arc)| arc).chain(on_tour).collect();
        self.replace_arcs(added.into_iter(), Some(Status::AtLower), search)?;
        self.relaxation.load();
        Ok(true)
    }

    /// The arcs in use, and then the rest of the core by reduced cost, with no flow.
    pub fn likely_arcs(&mut self, cutoff: i128) -> Vec<Flow> {
        self.safe.compute(&mut self.relaxation, cutoff);
        let Formulation { arcs, variables, .. } = self.formulation();
        let priced = |variable: &Variable| {
            (self.safe.reduced[variable.arc as usize], arcs[variable.arc as usize])
        };
        let mut priced: PricedArcs = variables.iter().map(priced).collect();
        priced.sort_unstable();
        let ways = priced.iter().flat_map(|&(_, SiteArc { from, to, .. })| {
            let ways = [(from, to), (to, from)].into_iter().take(self.sites().ways().into());
            ways.map(|(from, to)| Flow { from, to, amount: 0.0 })
        });
        self.flows().iter().copied().chain(ways).collect()
    }

    /// Keeps the arcs that a tour below `cutoff` could use. If they are more than `most`, returns
    /// the ceiling below which the kept ones suffice.
    pub fn keep_useful_arcs(
        &mut self,
        most: usize,
        cutoff: i128,
        search: &mut Search,
    ) -> Result<Option<i128>, Halt> {
        let (useful, ceiling) = self.useful_arcs(most, cutoff, search)?;
        self.proof_log
            .iter_mut()
            .for_each(|proof_log| proof_log.limit_tree(ceiling.unwrap_or(cutoff)));
        let limit = self.safe.room(cutoff).min(i128::MAX / 4) + 1;
        for variable in &mut self.relaxation.formulation.variables {
            if variable.status == Some(Status::AtLower)
                && self.safe.reduced[variable.arc as usize] >= limit
            {
                variable.status = None;
            }
        }
        self.replace_arcs(useful.into_iter().map(|(_, arc)| arc), None, search)?;
        Ok(ceiling)
    }

    /// With their reduced costs, and the ceiling below which they suffice if there are more.
    fn useful_arcs(
        &self,
        most: usize,
        cutoff: i128,
        search: &mut Search,
    ) -> Result<(PricedArcs, Option<i128>), Halt> {
        let limit = self.safe.room(cutoff).min(i128::MAX / 4) + 1;
        let mut useful = Cheapest { arcs: Vec::new(), most, limit };
        search.during(Activity::Pricing, |search| {
            collect_arcs(self.sites(), self.formulation(), &self.safe, &mut useful, search)
        })?;
        useful.trim();
        Ok((useful.arcs, (useful.limit < limit).then(|| self.safe.bound_with(useful.limit.max(0)))))
    }

    /// The last pricing's duals, for another engine. There must be a root.
    pub fn duals(&self, cutoff: i128, search: &mut Search) -> Result<Duals, Halt> {
        let most_arcs = self.sites().params.lp.most_arcs_in_duals;
        let (arcs, ceiling) = self.useful_arcs(most_arcs, cutoff, search)?;
        let ((offset, base), sites) = (self.safe.without_arcs(), self.sites());
        let prices =
            self.formulation().cut_rows.iter().zip(&self.safe.multipliers[sites.equations()..]);
        let crossing = |(cut_row, &price): (&CutRow, &i128)| {
            Some((crossing_of(cut_row.row.cut()?, sites)?, price * i128::from(sites.ways())))
        };
        let ways = |(reduced, SiteArc { from, to, .. }): (i128, SiteArc)| {
            let count = if from == to { 1 } else { sites.ways().into() };
            [(from, to, reduced), (to, from, reduced)].into_iter().take(count)
        };
        Ok(Duals {
            ceiling: ceiling.unwrap_or(cutoff),
            offset,
            base,
            bits: self.safe.bits,
            arcs: arcs.into_iter().flat_map(ways).collect(),
            crossings: prices.filter(|row| *row.1 > 0).filter_map(crossing).collect(),
            rest_on_constraints: true,
        })
    }

    /// Makes the present columns and the `added` arcs the formulation's arcs.
    fn replace_arcs(
        &mut self,
        added: impl Iterator<Item = SiteArc>,
        status: Option<Status>,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let relaxation = &mut self.relaxation;
        let Formulation { arcs, variables: old, .. } = &relaxation.formulation;
        let columns = old.iter().filter(|variable| variable.status.is_some());
        let mut kept: Vec<_> =
            columns.map(|variable| (arcs[variable.arc as usize], variable.status)).collect();
        kept.extend(added.map(|arc| (arc, status)));
        kept.sort_by_key(|(arc, _)| (arc.from, arc.to));
        kept.dedup_by_key(|(arc, _)| (arc.from, arc.to));
        let arcs: Arc<[SiteArc]> = kept.iter().map(|&(arc, _)| arc).collect();
        let mut statuses = kept.iter().map(|&(_, status)| status);
        relaxation.formulation.variables =
            variables(relaxation.sites, &arcs, |_| statuses.next().flatten());
        relaxation.formulation.arcs = arcs;
        relaxation.index_arcs();
        for at in 0..relaxation.formulation.cut_rows.len() {
            let inequality = relaxation.formulation.cut_rows[at].row.inequality.clone();
            relaxation
                .formulation
                .replace_row(at, relaxation.row_maker.make(relaxation.sites, inequality));
            search.spend(std::mem::take(&mut relaxation.row_maker.work))?;
        }
        search.spend(60 * kept.len())
    }
}

/// A subtour cut is a crossing too: only the last exit from the side without the root is needed.
fn crossing_of(cut: &Cut, sites: &Sites) -> Option<Crossing> {
    let Some(set) = cut.subtour_set() else { return cut.crossing.as_deref().cloned() };
    let domain = sites.domain()?;
    let outer = contains(set.words(), domain.root?);
    let side = |is_inner| {
        (0..sites.len() as u32)
            .filter(move |&site| (contains(set.words(), site) != outer) == is_inner)
    };
    let certain = side(true).filter(|&site| domain.presence.is_certain(site));
    let [tails, heads] = [true, false].map(|is_inner| set_of(sites.len(), side(is_inner)));
    Some(Crossing {
        tails,
        heads,
        too_early_for: set_of(sites.len(), certain),
        too_late_after: Vec::new(),
    })
}
