//! The linear program, and its rounds of cuts.

params! {
    /// The core of arcs that the linear program holds.
    pub struct LpParams {
        /// Each site's cheapest arcs that the core starts with.
        core_degree: usize = 8,
        /// Arcs into each site that one pricing pass may add.
        most_added_ways_in: usize = 6,
        /// Nonbasic columns for each site, beyond which the core's dearest are dropped.
        spare_columns_per_site: usize = 5,
        /// Idle cuts are dropped once they are this share of the rows.
        least_dropped_share: f64 = 0.15,
        /// Arcs that another engine gets with the duals. More would take longer to sort than they
        /// could be of use.
        most_arcs_in_duals: usize = 200_000,
        /// Nonbasic columns for each site that a node hands on. Fewer make pivots cheaper, and
        /// mislead strong branching more.
        handed_on_columns_per_site: usize = 4,
    }
}

impl LpParams {
    /// Arcs out of each site that one pricing pass may add. More save passes, and widen the core.
    pub const PRICED_ARCS_PER_SITE: usize = 3;
    /// Times that each site of an undirected row chooses its shift. More give sparser rows.
    pub const SHIFT_PASSES: usize = 2;
}

params! {
    /// Rounds of cuts on the simplex's solutions.
    pub struct CuttingParams {
        /// Pivots between turns of the heuristic.
        pivots_per_turn: usize = 500,
        /// Rounds that a cut may be slack before it is dropped.
        cut_patience: u8 = 2,
        /// A round adds this many parity cuts. More give fewer rounds, and dearer ones.
        cuts_per_round: usize = 12,
        /// It adds one more for so many sites.
        sites_per_cut: usize = 4,
        /// The work that goes into better cuts, for each unit of the simplex's. The dearer a round
        /// is, the more that pays.
        separation_share: f64 = 0.25,
        /// The least violation of a cut that only strengthens. Weaker ones cost more pivots than
        /// they save.
        least_violation: f64 = 0.08,
        /// How much more of the root's work goes into cutting than into pricing.
        cutting_per_pricing: u64 = 12,
        /// It is never more than this much more, as only pricing shows the user a bound.
        most_work_unpriced: u64 = 300_000_000,
    }
}

params! {
    /// When cutting has stopped paying.
    pub struct TailingOffParams {
        /// The share of the gap that a round at the root must close to pay.
        root_gain: f64 = 0.02,
        /// The same in the tree.
        tree_gain: f64 = 0.1,
        /// Rounds in a row that may fail to, at the root. More give fewer nodes, and dearer ones.
        root_patience: usize = 2,
        /// The same in the tree.
        tree_patience: usize = 2,
        /// Rounds of subtour cuts without a gain, after which other cuts are tried.
        most_stalls: usize = 10,
        /// The share of the gap that is such a gain, in the tree.
        tree_required_gain: f64 = 1e-4,
        /// The rounds without a gain at the root.
        most_root_stalls: usize = 10,
        /// A large problem's gap is the sum of many local ones. Each round then closes less of it,
        /// and what the root leaves must be closed again in every subtree. So past this many sites,
        /// effort moves to the root.
        sites_per_extent: f64 = 100.0,
        /// It moves no further past so many times that size.
        most_extent: f64 = 3.0,
    }
}
