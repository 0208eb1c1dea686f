//! Tunings that leave each part of a proof to do the work, even on a few stops.

use atsp::internals::Params;

/// Plans come only from the proofs themselves. A good one at the start would hide a bound that is
/// too high.
const fn without_annealing() -> Params {
    let mut params = Params::defaults();
    params.fleet_annealing.first_work_per_stop = 0;
    params.fleet_annealing.builds_first_plan = false;
    params.fleet.annealing_shares = (0.0, 0.0);
    params.fleet.tie_work = 0;
    let heuristics = &mut params.fleet_branch_cut.heuristics;
    (heuristics.shortest_turn, heuristics.shortest_thread_turn) = (f64::INFINITY, u64::MAX);
    params
}

/// No routes are listed, and labels forget nearly all at first.
const fn without_pool() -> Params {
    let mut params = without_annealing();
    (params.branch_price.fewest_paths, params.branch_price.most_paths) = (0, 0);
    params.pricing.first_neighbours = 2;
    params
}

/// Nor are there any subset-row cuts or larger neighbourhoods, so that it must branch.
const fn with_bare_tree() -> Params {
    let mut params = without_pool();
    (params.branch_price.root_patience, params.branch_price.tree_patience) = (0, 0);
    params
}

/// Routes are listed only deep in the tree.
const fn with_late_pool() -> Params {
    let mut params = with_bare_tree();
    (params.branch_price.fewest_paths, params.branch_price.most_paths) = (150, 150);
    params.branch_price.enumeration_share = 1.0;
    params
}

/// With a plan at the start, arcs are ruled out and routes are listed by its gap.
const fn from_a_plan() -> Params {
    let mut params = without_annealing();
    params.fleet_annealing.builds_first_plan = true;
    params
}

const fn with_little_room() -> Params {
    let mut params = without_pool();
    params.pricing.most_labels = 60;
    params
}

const fn shared_at_once() -> Params {
    let mut params = with_bare_tree();
    params.sharing.solo_work = 0;
    params
}

pub static FROM_A_PLAN: Params = from_a_plan();
pub static UNAIDED: Params = without_annealing();
pub static WITHOUT_POOL: Params = without_pool();
pub static BARE_TREE: Params = with_bare_tree();
pub static LATE_POOL: Params = with_late_pool();
pub static LITTLE_ROOM: Params = with_little_room();
pub static SHARED: Params = shared_at_once();
