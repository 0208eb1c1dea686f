//! Branch, cut and price.

params! {
    /// Column generation, rounds of cuts, enumeration and branching.
    pub struct BranchPriceParams {

        /// A route must gain more than this, in the prices' units, to join the master.
        least_gain: i64 = 256,
        /// With more routes for each row, the master is cut back to so many.
        most_columns_per_row: usize = 10,
        kept_columns_per_row: usize = 5,
        /// How much work a pass of pricing is worth, in solves of the master and quick passes.
        pricing_share: f64 = 1.5,
        /// After a pass that is dearer and has found so many routes, the next tries less hard.
        plenty_of_columns: usize = 20,
        /// How far a dual may be from its estimate, in the mean cost of a stop: from the first
        /// plan's, and from the last solution's.
        margins: (f64, f64) = (0.3, 0.15),
        /// The root first branches on the number of vehicles, if the gap is a larger share than this.
        wide_gap: f64 = 0.02,
 /// That number must be so far from a whole one.
 least_vehicle_fraction: f64 = 0.05,
        /// Enumeration is given up if so many times the growth of its last layer would not fit.
        enumeration_foresight: f64 = 3.0,
        /// The routes that a pass takes from a pool.
        pool_columns: usize = 150,
        /// What that margin is multiplied by while it binds, up to so many cutoffs.
 margin_growth: f64 = 3.0,
 widest_margin: f64 = 1e4,
 /// Pricing tries harder once that has been done so often.
 widenings_per_effort: u32 = 2,


        /// A pass is exact, for the sake of the bound, after so many times its work without one.
        exact_interval: f64 = 20.0,
        /// The capacity cuts of one round. With plenty of them, it has no others.
        capacity_cuts: usize = 40,
        plenty_of_cuts: usize = 10,
        /// Rounds that a cut may be idle.
        cut_patience: u8 = 1,
        /// The gap counts as at most that to this multiple of the bound.
        most_ratio: f64 = 1.1,
        /// The share of the gap that a round must close: for more capacity cuts before exact pricing,
        /// for larger neighbourhoods alone, at the root, and in the tree.
        least_capacity_gain: f64 = 0.01,
        least_cycle_gain: f64 = 0.05,
        least_root_gain: f64 = 0.02,
        least_tree_gain: f64 = 0.1,
        /// A node branches after so many rounds that do not.
        root_patience: u32 = 3,
        tree_patience: u32 = 1,
        /// Arcs are fixed again, and enumeration is tried again, at these shares of the last gap.
        fixing_share: f64 = 0.85,
        enumeration_share: f64 = 0.7,
        /// Enumeration may make so many paths for each unit of the work so far, within these limits,
        /// and one route for so many of those.
        paths_per_work: f64 = 0.001,
        fewest_paths: usize = 20_000,
        most_paths: usize = 4_000_000,
        paths_per_route: usize = 4,
        /// For each round of strong branching: how many candidates, and how many pivots.
        probes: [(usize, usize); 2] = [(16, 20), (3, 200)],
        /// A node that takes more work has more candidates, up to so many times.
        usual_node_work: f64 = 2e7,
        most_branching_effort: f64 = 4.0,
        /// A trial ends once it has gained so many gaps.
        probe_reach: f64 = 2.0,
        /// How promising other candidates look beside edges.
        visit_promise: f64 = 3.0,
        kind_promise: f64 = 1.0,
        cluster_promise: f64 = 1.5,
    }
}

params! {
    /// Labelling for the master.
    pub struct PricingParams {
        /// For each effort but the exact one: the most arcs from a stop, and labels at one level.
        efforts: [(usize, usize); 3] = [(12, 2), (20, 6), (40, 30)],
        /// With whole states, so many times as many labels.
        rich_widening: usize = 4,
        /// The routes that one pass gives, and how many times its even share of them may be joined at one stop.
        columns_per_stop: f64 = 1.0,
        spread: f64 = 2.0,
        /// Labels are sorted into up to 2^this levels of their first gauge.
        level_bits: u32 = 6,
        /// A sweep is given up at the memory of so many labels, about 100 bytes each.
        most_labels: usize = 2_000_000,
        /// How fast the halfway point moves towards the side that has more labels.
        halfway_pace: f64 = 0.05,
        /// The items that a stop remembers at first, and at the most.
        first_neighbours: usize = 8,
        most_neighbours: usize = 20,
        /// So many routes of a solution have their shortest cycles ruled out, and all this short.
        most_cyclic_routes: usize = 50,
        short_cycle: usize = 5,
    }
}

params! {
    /// Subset-row cuts.
    pub struct SubsetParams {
        least_violation: f64 = 0.05,
        /// The most of one round, without a pool and with one, and of those on one stop.
        most_per_round: usize = 50,
        most_with_pool: usize = 80,
        most_per_stop: usize = 6,
        /// No more are added to so many, nor once a pass of pricing takes so much work.
        most_in_all: usize = 600,
        most_pricing_work: u64 = 150_000_000,
        /// Cuts on routes with more stops remember arcs, and not all among their stops.
        long_route: f64 = 14.0,
        /// Whether sets of five are tried, what their violations count, and the work of finding them.
        has_fives: bool = true,
        worth_of_five: f64 = 0.8,
        most_work: usize = 20_000_000,
    }
}
