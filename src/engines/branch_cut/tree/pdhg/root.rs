//! Rounds of cuts at the root, with all arcs priced.

use super::rounds::{self, History};
use crate::engines::branch_cut::lp::Program;
use crate::engines::branch_cut::separation::Separator;
use crate::engines::branch_cut::tree::cutting::add_cuts;
use crate::engines::branch_cut::tree::primal_heuristics::PrimalHeuristics;
use crate::search::{Halt, Search};

/// Cuts and prices until that has stopped paying. The last safe bound then holds for all arcs.
pub fn solve_root(
    program: &mut Program,
    separator: &mut Separator,
    primal: &mut PrimalHeuristics,
    search: &mut Search,
) -> Result<(), Halt> {
    let (sites, mut history, mut pricing_due) = (program.sites(), History::default(), 0);
    let params = &sites.params.pdhg.root;
    let extent = (sites.len() as f64 / params.sites_per_extent).clamp(1.0, params.most_extent);
    let (least_gain, least_violation) =
        (params.least_gain / extent, params.least_violation / extent);
    let mut subtour_rounds = 0..params.most_subtour_rounds;
    loop {
        program.solve_by_pdhg(1 + sites.len() / params.sites_per_run, search)?;
        let cutoff = primal.cutoff(search);
        let gap = program.pdhg_gap(cutoff);
        let mut cuts = rounds::subtours(program, separator, search)?;
        let has_few = cuts.len() * params.sites_per_late_subtour < sites.len();
        if history.rounds() > 0 || has_few || subtour_rounds.next().is_none() {
            history.push((cutoff - sites.offset) as f64 - gap);
            primal.learn_from(program, search)?;
            if history.has_stalled(params.patience, least_gain * gap.max(0.0)) {
                program.bound_all_arcs(primal.cutoff(search), search)?;
                search.raise_bound(program.bound().min(primal.ceiling()));
                return Ok(());
            }
            let may_be_local = history.rounds()
                > params.first_local_round + sites.len() / params.sites_per_plain_round;
            cuts.extend(rounds::other_cuts(
                program,
                separator,
                may_be_local,
                least_violation,
                search,
            )?);
        }
        if search.work() > pricing_due {
            let before = search.work();
            program.price_all_arcs(primal.cutoff(search), search)?;
            search.raise_bound(program.bound().min(primal.ceiling()));
            pricing_due = search.work() + params.cutting_per_pricing * (search.work() - before);
        }
        // Advice is worth waiting for.
        if history.rounds() > 0 || search.best().is_none() {
            primal.give_turns(search)?;
        }
        if search.bound() >= primal.cutoff(search) {
            return Ok(());
        }
        program.drop_idle_cuts(params.cut_patience);
        add_cuts(program, cuts, search)?;
    }
}
