//! Rounds of cuts at a node, and what comes of them.

use super::branching::choose_branch;
use super::rounds::{self, History};
use crate::engines::branch_cut::lp::Program;
use crate::engines::branch_cut::separation::Separator;
use crate::engines::branch_cut::tree::branching::Choice;
use crate::engines::branch_cut::tree::cutting::add_cuts;
use crate::engines::branch_cut::tree::primal_heuristics::PrimalHeuristics;
use crate::engines::branch_cut::tree::pseudo_costs::PseudoCosts;
use crate::search::{Activity, Halt, Search};

/// Only bad numbers use these up.
const MOST_ROUNDS: usize = 100;

pub enum Verdict {
    /// With the bound that was proved.
    Choice(i128, Choice),
    /// The program has a basis again.
    Landed,
}

/// The root has had its cuts, and is only branched on.
pub fn solve_node(
    program: &mut Program,
    separator: &mut Separator,
    pseudo_costs: &mut PseudoCosts,
    primal: &mut PrimalHeuristics,
    is_root: bool,
    search: &mut Search,
) -> Result<Verdict, Halt> {
    let params = &program.sites().params.pdhg.node;
    let (mut history, mut bound) = (History::default(), 0);
    let margin = params.margin * program.typical_cost();
    program.solve_by_pdhg(params.first_runs, search)?;
    let aim = loop {
        primal.give_turns(search)?;
        let cutoff = primal.cutoff(search);
        let gap = program.pdhg_gap(cutoff - 1);
        let mut is_hopeless = program.is_proved_hopeless(cutoff);
        if !is_hopeless && gap < 0.0 {
            program.settle(search)?;
            is_hopeless = program.is_proved_hopeless(cutoff);
        }
        if is_hopeless {
            return Ok(Verdict::Choice(cutoff, Choice::Neither));
        }
        bound = bound.max(program.bound());
        history.push((cutoff - program.sites().offset) as f64 - gap);
        let aim = gap.max(0.0) + margin;
        if is_root
            || history.rounds() > MOST_ROUNDS
            || history.has_stalled(params.patience, params.least_gain * aim)
        {
            break aim;
        }
        let mut cuts = rounds::subtours(program, separator, search)?;
        cuts.extend(rounds::other_cuts(program, separator, true, params.least_violation, search)?);
        program.shrink_for_pdhg(params.cut_patience, cutoff);
        add_cuts(program, cuts, search)?;
        program.solve_by_pdhg(1, search)?;
    };
    primal.build_tour(program.sites(), program.flows(), search)?;
    primal.advise_if_due(program, search)?;
    let has_sound_duals = ((primal.cutoff(search) - bound) as f64) < params.most_lag * aim;
    if has_sound_duals
        && let Some(choice) = search.during(Activity::StrongBranching, |search| {
            choose_branch(program, separator, pseudo_costs, primal, aim, search)
        })?
    {
        return Ok(Verdict::Choice(bound, choice));
    }
    program.solve_by_pdhg(1, search)?;
    program.land(search)?;
    Ok(Verdict::Landed)
}
