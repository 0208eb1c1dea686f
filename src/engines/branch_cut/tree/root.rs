//! The root's rounds of cuts, with all arcs priced.

use super::branching::MOST_PIVOTS_TO_RESOLVE;
use super::cutting::{Progress, cut};
use super::pdhg;
use super::pdhg_switch::PdhgSwitch;
use super::primal_heuristics::PrimalHeuristics;
use super::tailing_off::TailingOff;
use crate::engines::branch_cut::lp::Program;
use crate::engines::branch_cut::separation::Separator;
use crate::search::{Halt, Search};

/// On a large matrix, vectors pass over most arcs at little cost.
fn least_pricing_work(sites: u64) -> u64 {
    sites * (3 * sites).min(3000 + sites / 4)
}

/// Cuts and prices until both are done. The last safe bound then holds for all arcs. If it
/// `is_cut`, it has the cuts of a root that was much the same.
pub fn solve(
    program: &mut Program,
    separator: &mut Separator,
    primal: &mut PrimalHeuristics,
    is_cut: bool,
    search: &mut Search,
) -> Result<(), Halt> {
    let sites = program.sites();
    let params = &sites.params.cutting;
    primal.make_room_for(None);
    if primal.pdhg_switch.is_due() {
        // The root of a tree that was given up.
        program.solve(None, MOST_PIVOTS_TO_RESOLVE, search)?;
        program.leave_basis();
    }
    primal.pdhg_switch = PdhgSwitch::at_root(program);
    if primal.pdhg_switch.is_due() {
        return pdhg::solve_root(program, separator, primal, search);
    }
    let mut tailing_off =
        if is_cut { TailingOff::in_tree(sites) } else { TailingOff::at_root(sites) };
    let least_work = least_pricing_work(sites.len() as u64);
    let mut pricing_work = least_work;
    loop {
        let work = (params.cutting_per_pricing * pricing_work)
            .min(pricing_work + params.most_work_unpriced);
        let progress = cut(program, separator, primal, &mut tailing_off, work, search)?;
        if primal.pdhg_switch.is_due() {
            program.leave_basis();
            return pdhg::solve_root(program, separator, primal, search);
        }
        if progress == Progress::Finished {
            primal.build_tour(sites, program.flows(), search)?;
        }
        if matches!(progress, Progress::Finished | Progress::Paused)
            && sites.params.heuristics.advises_before_pricing
        {
            primal.advise_if_due(program, search)?;
        }
        let before = search.work();
        let has_added = program.price_all_arcs(primal.cutoff(search), search)?;
        pricing_work = least_work.max(search.work() - before);
        search.raise_bound(program.bound().min(primal.ceiling()));
        if search.bound() >= primal.cutoff(search) || progress != Progress::Paused && !has_added {
            return Ok(());
        }
    }
}
