//! Tunings that take small instances down the paths of large ones.

use atsp::internals::Params;

/// Work that is 2^9, 2^12 or 2^17 times smaller than is worth it is shared, or given a turn.
pub static FINE: Params = finer_by(9);
pub static FINER: Params = finer_by(12);
pub static FINEST: Params = finer_by(17);

/// The grid of walks that are forced on tiny problems. Its usual size would take most of the time.
const WALK_CELLS: usize = 20_000;

/// Branch and cut begins with PDHG solutions.
pub static PDHG: Params = with_pdhg(Params::defaults());
pub static FINER_PDHG: Params = with_pdhg(finer_by(12));

/// Under constraints, the beam runs alone for as long as it can.
pub static BEAM_FIRST: Params = {
    let mut params = Params::defaults();
    (params.portfolio.first_beam_work, params.walks.first_work) = (f64::INFINITY, 0.0);
    params.walks.most_cells = WALK_CELLS;
    params
};

/// Constraints get the plain preset, and cuts are looked for in tiny regions.
pub static PLAIN_PRESET: Params = {
    let mut params = Params::defaults();
    params.constrained_branch_cut = finer_by(17).branch_cut;
    let separation = &mut params.constrained_branch_cut.separation;
    (separation.largest_whole, separation.region_size, separation.dear_work) = (5, 5, 0);
    params
};

/// Under constraints, branch and cut begins with PDHG solutions, and looks for large cuts too.
pub static CONSTRAINED_PDHG: Params = {
    let mut params = Params::defaults();
    params.constrained_branch_cut.pdhg.sites_without_simplex = 0;
    params.constrained_branch_cut.separation.dear_work = 0;
    params
};

/// Trees are large, and no heuristic finds a tour that a false cut or branch would hide.
pub static BARE_TREES: Params = with_bare_trees(Params::defaults());
pub static FINER_BARE_TREES: Params = with_bare_trees(finer_by(12));

const fn with_bare_trees(mut params: Params) -> Params {
    let plain = &mut params.branch_cut;
    (plain.tailing_off.root_gain, plain.tailing_off.root_patience) = (0.9, 1);
    (plain.tailing_off.tree_gain, plain.tailing_off.tree_patience) = (0.9, 1);
    plain.heuristics.shortest_turn = f64::INFINITY;
    plain.guidance.close_pivots_per_row = 0.6;
    params.constrained_branch_cut.tailing_off.root_gain = 0.9;
    params.constrained_branch_cut.tailing_off.root_patience = 1;
    params.constrained_branch_cut.heuristics.shortest_turn = f64::INFINITY;
    params
}

const fn with_pdhg(mut params: Params) -> Params {
    params.branch_cut.pdhg.sites_without_simplex = 0;
    params
}

const fn finer_by(bits: u32) -> Params {
    let mut params = Params::defaults();
    params.sharing.solo_work >>= bits;
    params.sharing.thread_budget >>= bits;
    params.memetic.work_per_thread >>= bits;
    params.branch_cut.pdhg.fewest_sites >>= bits;
    params.branch_cut.pdhg.tree_work /= (1 << bits) as f64;
    params.branch_cut.heuristics.first_advice >>= bits;
    params.branch_cut.heuristics.shortest_thread_turn >>= bits;
    params.constrained_branch_cut.heuristics.first_advice >>= bits;
    params.constrained_branch_cut.heuristics.shortest_thread_turn >>= bits;
    params.constrained_branch_cut.interleaving.shortest_turn /= (1 << bits) as f64;
    params.flat_branch_cut.heuristics.first_advice >>= bits;
    params.flat_branch_cut.heuristics.shortest_thread_turn >>= bits;
    params.flat_branch_cut.interleaving.shortest_turn /= (1 << bits) as f64;
    params.walks.first_work /= (1 << bits) as f64;
    params.walks.most_cells = WALK_CELLS;
    params
}
