//! Branch and cut, with a preset for each kind of problem.

mod lp;
mod pdhg;
mod separation;
mod tree;

pub use lp::*;
pub use pdhg::*;
pub use separation::*;
pub use tree::*;

params! {
    /// Branch and cut. The defaults are the plain preset.
    pub struct BranchCutParams {
        /// The columns of the linear program.
        lp: LpParams = LpParams::DEFAULT,
        /// Rounds of cuts on the simplex's solutions.
        cutting: CuttingParams = CuttingParams::DEFAULT,
        /// When those rounds stop.
        tailing_off: TailingOffParams = TailingOffParams::DEFAULT,
        /// The search for cuts, and their pool.
        separation: SeparationParams = SeparationParams::DEFAULT,
        /// Strong branching.
        branching: BranchingParams = BranchingParams::DEFAULT,
        /// Following an earlier tree.
        guidance: GuidanceParams = GuidanceParams::DEFAULT,
        /// The heuristic's share of the work.
        heuristics: HeuristicParams = HeuristicParams::DEFAULT,
        /// Another engine's share of it.
        interleaving: InterleavingParams = InterleavingParams::DEFAULT,
        /// Solving by PDHG in place of the simplex.
        pdhg: PdhgTreeParams = PdhgTreeParams::DEFAULT,
        /// Arcs for each site that the tree may hold at first. If more could be on a better tour,
        /// the tree is searched below a ceiling that rules out the rest, and again with more if no
        /// tour is under it.
        first_arcs_per_site: usize = 40,
        /// It may always hold this many.
        first_arcs: usize = 16_000,
    }
}

impl BranchCutParams {
    /// The preset for a problem with constraints.
    pub(super) const CONSTRAINED: Self = {
        let mut params = Self::DEFAULT;
        // The cuts are so dear that smaller trees pay.
        params.branching.probes = [(7, 6), (2, 30)];
        params.branching.one_way_promise = None;
        params.branching.passage_promise = 1.5;
        params.branching.loop_promise = 10.0;
        // Rounds are dearer, and labelling lives on the root's duals too, at any size.
        params.tailing_off.root_gain = 0.015;
        params.tailing_off.root_patience = 3;
        params.tailing_off.tree_gain = 0.3;
        params.tailing_off.tree_required_gain = 0.2;
        params.tailing_off.most_stalls = 2;
        params.tailing_off.sites_per_extent = f64::INFINITY;
        params.cutting.cuts_per_round = 24;
        params.cutting.cut_patience = 4;
        params.cutting.least_violation = 0.05;
        params.branching.known_share = 0.6;
        // PDHG needs more rounds, and their cuts are dear to find.
        params.pdhg.tree_work = 2e10;
        params.pdhg.most_excess_work = 500_000_000;
        // Cuts are dearer to find again.
        params.separation.pool.least_capacity = 3000;
        params.separation.largest_whole = usize::MAX;
        // A good tour is harder to come by, and the annealing takes no advice.
        params.heuristics.early_boost = 1.5;
        params.heuristics.long_search_boost = 2.5;
        params.heuristics.wide_gap_work = Some(300_000_000);
        params.heuristics.advises_before_pricing = false;
        params
    };

    /// The preset for the giant tour of a fleet.
    pub(super) const FLEET: Self = {
        let mut params = Self::CONSTRAINED;
        // The annealing takes no advice, and starts with a good plan.
        params.heuristics.first_work_per_entry = 0.0;
        params
    };

    /// The preset for a problem whose arcs cost nothing, as only penalties count.
    pub(super) const FLAT: Self = {
        let mut params = Self::CONSTRAINED;
        // Many rounds go by in which the visits only shift, and the bound stands still.
        params.tailing_off.most_root_stalls = 200;
        params.tailing_off.root_patience = 8;
        params.branching.loop_promise = 4.0;
        params.tailing_off.root_gain = 0.005;
        params.tailing_off.tree_gain = 0.1;
        params.tailing_off.tree_required_gain = 1e-4;
        params.tailing_off.most_stalls = 10;
        params.heuristics.early_boost = 8.0;
        // Reduced costs are small, so a ceiling that rules out arcs leaves no tour under it.
        params.first_arcs_per_site = 400;
        // The annealing learns from the linear program which stops to visit, so that comes first.
        params.heuristics.advises_before_pricing = true;
        params.heuristics.long_search_boost = 4.0;
        params.heuristics.wide_gap_share = 0.4;
        params
    };
}
