//! Rounds of solving and separating, until they stop paying.

use std::sync::Arc;

use super::primal_heuristics::PrimalHeuristics;
use super::tailing_off::TailingOff;
use crate::engines::branch_cut::lp::{Outcome, Program};
use crate::engines::branch_cut::model::{Cut, Sites, is_integral};
use crate::engines::branch_cut::separation::{CutRequest, Separator};
use crate::search::{Halt, Search};

/// A solve that takes this many pivots for each row has gone wrong.
const MOST_PIVOTS_PER_ROW: usize = 50;

/// How a spell of cutting ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// More cuts would not pay. The solution has been read.
    Finished,
    /// The work ran out, or PDHG solutions are to take over.
    Paused,
    /// The simplex says that no better tour is left, which a safe bound must confirm.
    Hopeless,
    /// The simplex failed.
    Failed,
}

/// Adds cuts while they pay, for about `work`.
pub fn cut(
    program: &mut Program,
    separator: &mut Separator,
    primal: &mut PrimalHeuristics,
    tailing_off: &mut TailingOff,
    work: u64,
    search: &mut Search,
) -> Result<Progress, Halt> {
    let params = &program.sites().params.cutting;
    let end = search.work().saturating_add(work);
    let mut has_cut = false;
    loop {
        let before = search.work();
        match solve(program, primal, search)? {
            Outcome::Optimal => program.read_solution(),
            Outcome::Limit | Outcome::Infeasible => return Ok(Progress::Hopeless),
            Outcome::Unfinished => return Ok(Progress::Failed),
        }
        let (work, cutoff) = (search.work() - before, primal.cutoff(search));
        primal.pdhg_switch.observe_solve(program, work, cutoff);
        if std::mem::replace(&mut has_cut, true) && search.work() > end
            || primal.pdhg_switch.is_due()
        {
            return Ok(Progress::Paused);
        }
        let gap = program.gap(cutoff);
        let has_risen = tailing_off.observe(gap);
        let work = (params.separation_share * work as f64) as u64;
        let cuts = separate(program, separator, tailing_off, gap, work, search)?;
        if cuts.is_empty() {
            return Ok(Progress::Finished);
        }
        // Dropping cuts while the bound stands still could go round in a circle.
        if has_risen {
            program.drop_idle_cuts(params.cut_patience);
        }
        add_cuts(program, cuts, search)?;
    }
}

pub fn add_cuts(
    program: &mut Program,
    cuts: Vec<Arc<Cut>>,
    search: &mut Search,
) -> Result<(), Halt> {
    for cut in cuts {
        debug_assert!(keeps_best_tour(program.sites(), &cut, search), "{cut:?} cuts off a tour");
        program.add_cut(cut, search)?;
    }
    Ok(())
}

/// Solves to the end, starting afresh once if the numbers go bad.
fn solve(
    program: &mut Program,
    primal: &mut PrimalHeuristics,
    search: &mut Search,
) -> Result<Outcome, Halt> {
    let params = &program.sites().params.cutting;
    let turns = 1 + MOST_PIVOTS_PER_ROW * program.rows() / params.pivots_per_turn;
    for is_afresh in [false, true] {
        if is_afresh {
            program.reset_basis();
        }
        for _ in 0..turns {
            primal.give_turns(search)?;
            match program.solve(Some(primal.cutoff(search)), params.pivots_per_turn, search)? {
                Outcome::Unfinished => {}
                outcome => return Ok(outcome),
            }
        }
    }
    Ok(Outcome::Unfinished)
}

fn separate(
    program: &Program,
    separator: &mut Separator,
    tailing_off: &mut TailingOff,
    gap: f64,
    work: u64,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let (sites, flows) = (program.sites(), program.flows());
    let params = &sites.params.cutting;
    let mut cuts = separator.required(sites, flows, search)?;
    if is_integral(flows) || !cuts.is_empty() && tailing_off.is_still_on_required_cuts() {
        return Ok(cuts);
    }
    if !tailing_off.wants_more(gap) {
        return Ok(Vec::new());
    }
    let request = CutRequest {
        cuts: params.cuts_per_round + sites.len() / params.sites_per_cut,
        work,
        least_violation: params.least_violation,
    };
    let enough = match tailing_off.has_missed() {
        true => usize::MAX,
        false => (request.cuts / 2).saturating_sub(cuts.len()),
    };
    let known = program.cuts_in_use();
    cuts.extend(separator.strengthening(sites, flows, &known, request, enough, search)?);
    Ok(cuts)
}

fn keeps_best_tour(sites: &Sites, cut: &Cut, search: &Search) -> bool {
    let left_side =
        |next| sites.arcs_of(next).map(|(from, to)| cut.coefficient(from, to)).sum::<i32>();
    // A fleet's cuts hold only for better plans.
    sites.problem().is_some_and(|problem| problem.fleet.is_some())
        || search.best().is_none_or(|next| left_side(next) >= cut.least())
}
