//! Reduced costs of all arcs of the matrix, at the root.
//!
//! Written with savings above their least, a cut only ever raises the reduced cost of an arc, as a
//! budget does. So the degree multipliers alone rule out most arcs, and the other rows are asked
//! only about the rest.

use super::formulation::Formulation;
use super::row::Inequality;
use super::safe_bound::{SafeBound, fixed_point};
use crate::engines::branch_cut::model::{Cut, SiteArc, Sites};
use crate::params::LpParams;
use crate::search::{Halt, Search};

pub type PricedArcs = Vec<(i128, SiteArc)>;

/// Takes arcs with their reduced costs, site after site.
pub trait Collector {
    /// It has no use for an arc from this site whose reduced cost is not below this.
    fn limit(&self, from: u32) -> i128;

    fn offer(&mut self, arc: SiteArc, reduced: i128);
}

/// The arcs of least reduced cost among those offered.
pub struct Cheapest {
    pub arcs: PricedArcs,
    pub most: usize,
    /// No arc that was turned away has a smaller reduced cost.
    pub limit: i128,
}

impl Cheapest {
    pub fn trim(&mut self) {
        if self.arcs.len() > self.most {
            self.limit = self.arcs.select_nth_unstable(self.most).1.0;
            self.arcs.truncate(self.most);
        }
    }
}

impl Collector for Cheapest {
    fn limit(&self, _: u32) -> i128 {
        self.limit
    }

    fn offer(&mut self, arc: SiteArc, reduced: i128) {
        self.arcs.push((reduced, arc));
        if self.arcs.len() > 2 * self.most {
            self.trim();
        }
    }
}

/// Each site's few most negative arcs outside the core. The most negative of all would crowd
/// between two clusters.
pub struct Missing<'a> {
    core: &'a [SiteArc],
    /// Site after site, each one's most negative first.
    pub arcs: PricedArcs,
}

impl<'a> Missing<'a> {
    pub fn new(core: &'a [SiteArc]) -> Self {
        Self { core, arcs: Vec::new() }
    }

    /// Each site's most negative arc, if it has one.
    pub fn worst(&self) -> impl Iterator<Item = (u32, i128)> {
        self.arcs.chunk_by(|a, b| a.1.from == b.1.from).map(|arcs| (arcs[0].1.from, arcs[0].0))
    }

    fn is_full(&self, from: u32) -> bool {
        let first = self.arcs.iter().nth_back(LpParams::PRICED_ARCS_PER_SITE - 1);
        first.is_some_and(|first| first.1.from == from)
    }
}

impl Collector for Missing<'_> {
    fn limit(&self, from: u32) -> i128 {
        self.arcs.last().filter(|_| self.is_full(from)).map_or(0, |last| last.0)
    }

    fn offer(&mut self, arc: SiteArc, reduced: i128) {
        if self.core.binary_search(&arc).is_err() {
            if self.is_full(arc.from) {
                self.arcs.pop();
            }
            let is_later =
                |listed: &&(i128, SiteArc)| listed.1.from == arc.from && listed.0 > reduced;
            let later = self.arcs.iter().rev().take_while(is_later).count();
            self.arcs.insert(self.arcs.len() - later, (reduced, arc));
        }
    }
}

/// Offers each arc whose reduced cost is below the collector's limit.
pub fn collect_arcs(
    sites: &Sites,
    formulation: &Formulation,
    safe: &SafeBound,
    collector: &mut dyn Collector,
    search: &mut Search,
) -> Result<(), Halt> {
    let (of_degrees, of_cut_rows) = safe.multipliers.split_at(sites.equations());
    let mut potentials = of_degrees.to_vec();
    // The least savings are taken at an arc's tail alone, also where both ends have one equation.
    let mut least_savings = vec![0; sites.len()];
    let mut cuts_at: Vec<Vec<(&Cut, i128, i32)>> = vec![Vec::new(); sites.len()];
    let mut budgets = Vec::new();
    let mut active: Vec<_> =
        formulation.cut_rows.iter().zip(of_cut_rows).filter(|row| *row.1 != 0).collect();
    active.sort_by_key(|&(_, &multiplier)| -multiplier);
    for (cut_row, &multiplier) in active {
        assert!(multiplier > 0, "the root has no upper bound on a cut");
        let row = &cut_row.row;
        row.shifts.iter().for_each(|&(equation, times)| {
            potentials[equation as usize] += multiplier * i128::from(times)
        });
        let cut = match &row.inequality {
            Inequality::Cut(cut) => cut,
            Inequality::Budget(row) => {
                budgets.push((row, sites.budgets()[row.number], multiplier));
                continue;
            }
        };
        for &site in cut.foreground() {
            let least = cut.least_saving(site, sites.is_undirected());
            least_savings[site as usize] += multiplier * i128::from(least);
            cuts_at[site as usize].push((cut, multiplier, least));
        }
        search.spend(10 * cut.foreground().len())?;
    }
    let (of_ways_out, of_ways_in) = (&potentials[..sites.len()], &potentials[sites.way_in(0)..]);
    let bits = safe.bits;
    let rounded_up: Vec<i128> =
        of_ways_in.iter().map(|potential| (potential >> bits) + 1).collect();
    let mut arcs_below = sites.scanner(&rounded_up);

    let mut found = Vec::new();
    for (from, cuts) in (0..).zip(&cuts_at) {
        let way_out = of_ways_out[from as usize] - least_savings[from as usize];
        let mut limit = collector.limit(from);
        arcs_below(from, ((limit + way_out) >> bits) + 1, &mut found);
        let mut work = 40 + sites.site_of.len() / 2 + 12 * found.len();
        for &(to, cost) in &found {
            let mut reduced = fixed_point(cost, bits) - way_out - of_ways_in[to as usize];
            for &(row, budget, multiplier) in &budgets {
                reduced += multiplier * i128::from(row.weight(budget, from, to));
            }
            for &(cut, multiplier, least) in cuts {
                if reduced >= limit {
                    break;
                }
                let saving = match sites.is_undirected() {
                    true => cut.edge_saving(from, to),
                    false => cut.saving(from, to),
                };
                reduced += multiplier * i128::from(saving - least);
                work += 4;
            }
            if reduced < limit {
                collector.offer(SiteArc { from, to, cost }, reduced);
                limit = collector.limit(from);
                work += 100;
            }
        }
        search.spend(work)?;
    }
    Ok(())
}
