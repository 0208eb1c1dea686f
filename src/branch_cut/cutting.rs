//! Rounds of solving and separating, until they stop paying.

use std::sync::Arc;

use super::cut::Cut;
use super::node::NodeSolver;
use super::tours::is_integral;
use crate::search::{Halt, Search};
use crate::simplex::Outcome;

/// Pivots between turns of the heuristic.
const PIVOTS_PER_TURN: usize = 500;
/// A solve that takes this many pivots for each row has gone wrong.
const MOST_PIVOTS_PER_ROW: usize = 50;
/// Rounds that a cut may be slack before it is dropped.
const CUT_PATIENCE: u8 = 3;
/// The share of the gap that a round must close to pay, at the root and in the tree.
const ROOT_GAIN: f64 = 0.03;
const TREE_GAIN: f64 = 0.04;
/// Rounds in a row that may fail to. More give fewer nodes, and dearer ones.
const ROOT_PATIENCE: usize = 2;
const TREE_PATIENCE: usize = 2;
/// Rounds of subtour cuts without a gain, after which other cuts are tried.
const MOST_STALLS: usize = 10;
/// A round adds this many parity cuts, and one more for each `SITES_PER_CUT`.
const CUTS_PER_ROUND: usize = 16;
const SITES_PER_CUT: usize = 6;
/// The dearer a round is for the simplex, the more it pays to look for better cuts.
const SEPARATION_SHARE: f64 = 0.5;

/// How a spell of cutting ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// More cuts would not pay. The solution has been read.
    Finished,
    /// The work ran out.
    Paused,
    /// The simplex says that no better tour is left, which a certificate must confirm.
    Hopeless,
    /// The simplex failed.
    Failed,
}

/// Decides when cutting has stopped paying.
pub struct Effort {
    /// The share of the gap that a round must close to count as paying.
    least_gain: f64,
    /// Rounds in a row that may fail to.
    patience: usize,
    misses: usize,
    /// The gap before the last round of parity cuts, and the least gap so far.
    gap: f64,
    least_gap: f64,
    /// Rounds of subtour cuts since the gap last shrank.
    stalls: usize,
}

impl Effort {
    pub fn at_root() -> Self {
        Self::new(ROOT_GAIN, ROOT_PATIENCE)
    }

    pub fn in_tree() -> Self {
        Self::new(TREE_GAIN, TREE_PATIENCE)
    }

    /// For a program that has had all the cuts that pay.
    pub fn spent() -> Self {
        Self::new(1.0, 0)
    }

    fn new(least_gain: f64, patience: usize) -> Self {
        Self {
            least_gain,
            patience,
            misses: 0,
            gap: f64::INFINITY,
            least_gap: f64::INFINITY,
            stalls: 0,
        }
    }

    /// Whether another round of parity cuts is worth it, now that the gap is this.
    fn wants_more(&mut self, gap: f64) -> bool {
        // Columns that were priced in widen the gap, and say nothing about the last round.
        if gap <= self.gap * (1.0 + self.least_gain) {
            self.misses =
                if gap < self.gap * (1.0 - self.least_gain) { 0 } else { self.misses + 1 };
        }
        self.gap = gap;
        self.misses < self.patience
    }
}

impl NodeSolver<'_> {
    /// Solves to the end, starting afresh once if the numbers go bad.
    fn solve(&mut self, search: &mut Search) -> Result<Outcome, Halt> {
        let turns = 1 + MOST_PIVOTS_PER_ROW * self.relaxation.simplex.rows() / PIVOTS_PER_TURN;
        for is_afresh in [false, true] {
            if is_afresh {
                self.relaxation.simplex.reset_basis();
            }
            for _ in 0..turns {
                self.keep_pace(search)?;
                let limit = self.relaxation.limit(self.cutoff(search));
                match self.relaxation.solve(limit, PIVOTS_PER_TURN, search)? {
                    Outcome::Unfinished => {}
                    outcome => return Ok(outcome),
                }
            }
        }
        Ok(Outcome::Unfinished)
    }

    /// Adds cuts while they pay, for about `work`.
    pub fn cut(
        &mut self,
        effort: &mut Effort,
        work: u64,
        search: &mut Search,
    ) -> Result<Progress, Halt> {
        let end = search.work().saturating_add(work);
        let mut has_cut = false;
        loop {
            let before = search.work();
            match self.solve(search)? {
                Outcome::Optimal => self.relaxation.read_solution(),
                Outcome::Limit | Outcome::Infeasible => return Ok(Progress::Hopeless),
                Outcome::Unfinished => return Ok(Progress::Failed),
            }
            if std::mem::replace(&mut has_cut, true) && search.work() > end {
                return Ok(Progress::Paused);
            }
            let gap = self.relaxation.gap(self.cutoff(search));
            let has_risen = gap < effort.least_gap * (1.0 - 1e-4);
            effort.least_gap = effort.least_gap.min(gap);
            effort.stalls = if has_risen { 0 } else { effort.stalls + 1 };
            let work = (SEPARATION_SHARE * (search.work() - before) as f64) as u64;
            let cuts = self.separate(effort, gap, work, search)?;
            if cuts.is_empty() {
                return Ok(Progress::Finished);
            }
            // Dropping cuts while the bound stands still could go round in a circle.
            if has_risen {
                self.relaxation.drop_idle_cuts(CUT_PATIENCE);
            }
            for cut in cuts {
                debug_assert!(self.keeps_best_tour(&cut, search), "{cut:?} cuts off a tour");
                self.relaxation.add_cut(cut);
                search.spend(std::mem::take(&mut self.relaxation.row_maker.work))?;
            }
        }
    }

    fn separate(
        &mut self,
        effort: &mut Effort,
        gap: f64,
        work: u64,
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let Self { relaxation, separator, pool, .. } = self;
        let (sites, flows) = (relaxation.sites, &relaxation.flows);
        let mut cuts = separator.subtours(sites, flows, search)?;
        if is_integral(flows) {
            return Ok(cuts);
        }
        // Subtours come first. After the first parity cuts, both kinds share each round.
        if !cuts.is_empty() && effort.stalls < MOST_STALLS && effort.gap == f64::INFINITY {
            return Ok(cuts);
        }
        if !effort.wants_more(gap) {
            return Ok(Vec::new());
        }
        let most = CUTS_PER_ROUND + sites.len() / SITES_PER_CUT;
        cuts.extend(pool.violated(flows, most, search)?);
        if cuts.len() < most / 2 {
            let known = relaxation
                .formulation
                .constraints
                .iter()
                .flat_map(|constraint| &constraint.row.cut.sets);
            let found = separator.parity_cuts(sites, flows, known, most, work, search)?;
            cuts.extend(found.into_iter().filter(|cut| pool.insert(cut)));
        }
        Ok(cuts)
    }

    fn keeps_best_tour(&self, cut: &Cut, search: &Search) -> bool {
        let left_side = |next| {
            self.relaxation
                .sites
                .arcs_of(next)
                .map(|(from, to)| cut.coefficient(from, to))
                .sum::<i32>()
        };
        search.best().is_none_or(|next| left_side(next) >= cut.least())
    }
}
