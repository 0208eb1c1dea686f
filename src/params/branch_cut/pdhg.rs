//! Branch and cut on PDHG solutions.

params! {
    /// When PDHG takes over from the simplex, and its rounds of cuts.
    pub struct PdhgTreeParams {
        /// The rounds at the root.
        root: PdhgRootParams = PdhgRootParams::DEFAULT,
        /// The rounds at a node, and its branch.
        node: PdhgNodeParams = PdhgNodeParams::DEFAULT,
        /// From so many sites on, the simplex is not even tried.
        sites_without_simplex: usize = 1200,
        /// With fewer it is never given up, nor on undirected programs, whose cuts are strong
        /// enough.
        fewest_sites: usize = 150,
        /// How much more work than PDHG solves it may take in a run of the root's rounds.
        most_excess_work: u64 = 100_000_000,
        /// The work that its tree may take, if that has closed none of the root's gap.
        tree_work: f64 = 3e8,
        /// Columns for each site that a PDHG program holds beside those in use. With one, it often
        /// has no solution.
        spare_columns_per_site: usize = 3,
        /// PDHG duals have 24 bits, and cannot see a gap that is less than this share of the
        /// largest.
        least_gap_by_dual: f64 = 1e-4,
        /// Nor can they see one that is less than this share of a typical cost.
        least_gap_by_cost: f64 = 0.05,
        /// Rounding moves an estimate by up to about this share of the largest dual.
        noise_by_dual: f64 = 1e-5,
        /// Landing gives up on the shifted costs after so many pivots for each row.
        landing_pivots_per_row: usize = 5,
        /// The work that may go into each family of cuts, for each unit of a solve's.
        separation_share: f64 = 0.27,
    }
}

params! {
    /// PDHG's rounds of cuts at the root.
    pub struct PdhgRootParams {
        /// Far parts of a large matrix take longer to agree, so a round has another run for so many
        /// sites.
        sites_per_run: usize = 4000,
        /// Other cuts join in once a round finds fewer subtours than one for so many sites.
        sites_per_late_subtour: usize = 30,
        /// They join in after so many rounds in any case.
        most_subtour_rounds: usize = 30,
        /// Local cuts join in after so many rounds of those.
        first_local_round: usize = 2,
        /// They wait one more round for so many sites.
        sites_per_plain_round: usize = 300,
        /// Rounds that a cut may have no dual before it is dropped.
        cut_patience: u8 = 1,
        /// How much more work goes into the rounds than into pricing.
        cutting_per_pricing: u64 = 3,
        /// Cutting ends when so many rounds have not paid on average.
        patience: usize = 6,
        /// The share of the gap that a round must close to pay.
        least_gain: f64 = 0.015,
        /// The least violation of a cut.
        least_violation: f64 = 0.07,
        /// Those two shrink in proportion past so many sites, as a large gap is the sum of many
        /// local ones, which every subtree would have to close again.
        sites_per_extent: f64 = 250.0,
        /// They shrink by this factor at most.
        most_extent: f64 = 3.0,
    }
}

params! {
    /// PDHG's rounds of cuts at a node, and its probes.
    pub struct PdhgNodeParams {
        /// Runs of steps right after a decision.
        first_runs: usize = 2,
        /// Rounds that a cut may have no dual before it is dropped.
        cut_patience: u8 = 2,
        /// Cutting ends when so many rounds have not paid on average.
        patience: usize = 2,
        /// The share of the gap that a round must close to pay.
        least_gain: f64 = 0.07,
        /// The least violation of a cut. Weaker ones only swell the rows.
        least_violation: f64 = 0.07,
        /// The duals' bound lags, so a node aims this share of a typical cost above the cutoff.
        margin: f64 = 0.08,
        /// If the safe bound is so many times further off than that aim, the simplex must take
        /// over.
        most_lag: f64 = 30.0,
        /// How many candidates get a short probe, and its steps; then the same for the best of
        /// those.
        probes: [(usize, usize); 2] = [(16, 30), (4, 180)],
        /// If the best branch gains less than this share of a typical cost on a side, ties are in
        /// the way.
        least_branch_gain: f64 = 0.003,
        /// If it gains less than this share of the gap, the costs are too wide for PDHG steps.
        least_branch_progress: f64 = 1e-5,
    }
}
