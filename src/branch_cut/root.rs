//! The root: cuts on a core of arcs, with all the other arcs priced.

use std::sync::Arc;

use super::arcs::SiteArc;
use super::cutting::{Effort, Progress};
use super::formulation::{Formulation, variables};
use super::node::{Node, NodeSolver};
use super::pricing::for_each_arc_below;
use crate::search::{Halt, Search};
use crate::simplex::Status;

/// Arcs for each site that one pricing pass may add.
const ADDED_PER_SITE: usize = 2;
/// Nonbasic columns for each site, beyond which the core's dearest are dropped.
const SPARE_COLUMNS_PER_SITE: usize = 8;
/// How much more work goes into cutting than into pricing.
const CUTTING_PER_PRICING: u64 = 8;

/// The arcs of least reduced cost among those offered.
struct Cheapest {
    arcs: Vec<(i128, SiteArc)>,
    most: usize,
    /// No arc that was turned away has a smaller reduced cost.
    limit: i128,
}

impl Cheapest {
    fn offer(&mut self, arc: SiteArc, reduced: i128) {
        if reduced < self.limit {
            self.arcs.push((reduced, arc));
            if self.arcs.len() > 2 * self.most {
                self.trim();
            }
        }
    }

    fn trim(&mut self) {
        if self.arcs.len() > self.most {
            self.limit = self.arcs.select_nth_unstable(self.most).1.0;
            self.arcs.truncate(self.most);
        }
    }
}

impl NodeSolver<'_> {
    /// Cuts and prices until both are done, and leaves the result in `core`. Returns the node that
    /// the tree starts from, with at most `most_arcs` arcs, unless no tour is left to find.
    pub fn solve_root(
        &mut self,
        core: &mut Formulation,
        most_arcs: usize,
        search: &mut Search,
    ) -> Result<Option<Node>, Halt> {
        search.counts.nodes += 1;
        self.relaxation.formulation = std::mem::take(core);
        self.relaxation.load();
        let mut effort = Effort::at_root();
        let mut pricing_work = 3 * self.relaxation.sites.len().pow(2) as u64;
        loop {
            let progress = self.cut(&mut effort, CUTTING_PER_PRICING * pricing_work, search)?;
            if progress == Progress::Finished {
                self.build_tour(search)?;
            }
            let before = search.work();
            let has_added = self.price_all_arcs(search)?;
            pricing_work = pricing_work.max(search.work() - before);
            search.raise_bound(self.certificate.bound().min(self.ceiling));
            if search.bound() >= self.cutoff(search) {
                return Ok(None);
            }
            if progress != Progress::Paused && !has_added {
                break;
            }
        }
        core.clone_from(&self.relaxation.formulation);
        self.keep_useful_arcs(most_arcs, search)?;
        Ok(Some(Node::root(search.bound(), self.relaxation.formulation.clone())))
    }

    /// Makes the certificate hold for all arcs, and adds the most negative to the core.
    fn price_all_arcs(&mut self, search: &mut Search) -> Result<bool, Halt> {
        let cutoff = self.cutoff(search);
        let Self { relaxation, certificate, .. } = self;
        let sites = relaxation.sites;
        certificate.compute(relaxation, cutoff);
        relaxation.store();
        let formulation = &relaxation.formulation;
        let mut wanted = Cheapest {
            arcs: Vec::new(),
            most: ADDED_PER_SITE * sites.len(),
            limit: -certificate.noise(formulation),
        };
        let mut outside_core = 0i128;
        for_each_arc_below(sites, formulation, certificate, 0, search, |arc, reduced| {
            if formulation.arcs.binary_search(&arc).is_err() {
                outside_core = outside_core.saturating_add(
                    reduced.saturating_mul(sites.capacity(arc.from, arc.to).into()),
                );
                wanted.offer(arc, reduced);
            }
            0
        })?;
        certificate.add_arc(outside_core, 0, 1);
        if wanted.arcs.is_empty() || certificate.bound() >= cutoff {
            return Ok(false);
        }
        wanted.trim();
        // Without a rise in the bound, the same arcs could leave and come back for ever.
        if certificate.bound() > search.bound() {
            certificate
                .choose_columns(&mut relaxation.formulation, SPARE_COLUMNS_PER_SITE * sites.len());
        }
        self.replace_arcs(wanted.arcs.iter().map(|&(_, arc)| arc), Some(Status::AtLower), search)?;
        self.relaxation.load();
        Ok(true)
    }

    /// Keeps the arcs that a better tour could use, and lowers the ceiling if they are too many.
    fn keep_useful_arcs(&mut self, most: usize, search: &mut Search) -> Result<(), Halt> {
        let limit = self.certificate.room(self.cutoff(search)).min(i128::MAX / 4) + 1;
        let mut useful = Cheapest { arcs: Vec::new(), most, limit };
        for_each_arc_below(
            self.relaxation.sites,
            &self.relaxation.formulation,
            &self.certificate,
            limit,
            search,
            |arc, reduced| {
                useful.offer(arc, reduced);
                useful.limit
            },
        )?;
        useful.trim();
        if useful.limit < limit {
            self.ceiling = self.certificate.bound_with(useful.limit.max(0));
        }
        for variable in &mut self.relaxation.formulation.variables {
            if variable.status == Some(Status::AtLower)
                && self.certificate.reduced[variable.arc as usize] >= limit
            {
                variable.status = None;
            }
        }
        self.replace_arcs(useful.arcs.iter().map(|&(_, arc)| arc), None, search)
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
        for constraint in &mut relaxation.formulation.constraints {
            constraint.row =
                Arc::new(relaxation.row_maker.make(relaxation.sites, constraint.row.cut.clone()));
            search.spend(std::mem::take(&mut relaxation.row_maker.work))?;
        }
        search.spend(60 * kept.len())
    }
}
