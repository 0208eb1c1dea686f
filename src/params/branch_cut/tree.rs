//! Branching, and the engines that work beside the tree.

use std::ops::Range;

params! {
    /// The candidates for a branch, and their probes.
    pub struct BranchingParams {
        /// How many candidates get a short probe, and its pivots; then the same for the best of
        /// those. More give smaller trees, and dearer nodes.
        probes: [(usize, usize); 2] = [(5, 6), (1, 20)],
        /// All four numbers grow for a node that took more pivots than this, as a wrong choice then
        /// costs more.
        usual_node_pivots: f64 = 200.0,
        /// They grow by this factor at most.
        most_effort: f64 = 3.5,
        /// Values nearer than this to a whole number are not branched on.
        least_fraction: f64 = 1e-4,
        /// The same for PDHG solutions, which are less precise.
        least_pdhg_fraction: f64 = 0.1,
        /// The share of the candidates that is chosen by pseudo-costs. The rest are untried ones.
        known_share: f64 = 0.45,
        /// What an untried arc promises. More favours arcs over sets.
        arc_promise: f64 = 0.4,
        /// What an untried loop promises, which decides whether its stop is visited.
        loop_promise: f64 = 0.4,
        /// An untried set promises its size to this power.
        set_promise: f64 = 0.25,
        /// What an untried passage promises, beside a set of twice its smaller end.
        passage_promise: f64 = 4.0,
        /// The flows of the passages that are tried.
        passage_values: Range<f64> = 0.15..0.85,
        /// PDHG probes try more candidates, so smaller sets too.
        pdhg_set_promise: f64 = 0.12,
        /// They also take sets from so many shrinkings of the graph, in place of one.
        pdhg_hierarchies: usize = 3,
        /// What an arc promises where the flow runs one way, so that sets say little. With `None`,
        /// no more than elsewhere.
        one_way_promise: Option<f64> = Some(3.0),
        /// The flow runs one way if less than this share of it has a way back.
        two_way_share: f64 = 0.03,
        /// Of sets that are alike, PDHG probes try only one. Their values differ by less than this.
        like_values: f64 = 0.08,
        /// A set that is left more often than this is not branched on.
        most_set_value: f64 = 1.9,
        /// Nor is one whose value is nearly whole, as one side would gain little.
        set_fractions: Range<f64> = 0.1..0.9,
    }
}

impl BranchingParams {
    /// Sets that are alike differ in less than this share of their sites.
    pub const LIKE_SHARE: f64 = 0.3;
    /// The share of a branch's larger gain that is added to both, so that a zero does not hide it.
    pub const SCORE_FLOOR: f64 = 0.005;
    /// Subjects that are remembered, which bounds the memory of a long search.
    pub const MOST_PSEUDO_COSTS: usize = 40_000;
    /// The weight of a new observation in a pseudo-cost.
    pub const LEARNING_RATE: f64 = 0.5;
}

params! {
    /// The heuristic's work beside the proof, and the advice that it gets.
    pub struct HeuristicParams {
        /// Its work before the first linear program, for each entry of the matrix.
        first_work_per_entry: f64 = 6.0,
        /// Only so many entries of a row count for that, as advice is near on a larger matrix.
        most_first_entries: f64 = 1000.0,
        /// Its work for each unit of the proof's, while it finds better tours.
        paying_share: f64 = 0.05,
        /// The same once it has stopped.
        idle_share: f64 = 0.025,
        /// It has stopped when it has spent this many times the work that its last better tour
        /// took.
        patience: u64 = 3,
        /// What both shares are multiplied by at first.
        early_boost: f64 = 1.0,
        /// Past this work a search is long.
        long_search: u64 = 100_000_000,
        /// What they are multiplied by then: on a hard matrix, a weak tour costs many dear nodes.
        long_search_boost: f64 = 2.0,
        /// That grows in proportion past so many stops, as the best tour is then harder to find.
        stops_per_boost: f64 = 250.0,
        /// It grows by this factor at most.
        most_growth: f64 = 3.0,
        /// Past this work, a search whose gap is still wide is mostly wanted for its tour.
        wide_gap_work: Option<u64> = None,
        /// A gap is wide from this share of the tour's cost on.
        wide_gap: f64 = 0.07,
        /// The heuristic's share then.
        wide_gap_share: f64 = 1.0,
        /// The tour is most likely the best after this much of the heuristic's own work.
        futile_work: u64 = 3_000_000_000,
        /// On a small matrix, this much for each entry is enough.
        futile_work_per_entry: u64 = 150_000,
        /// It must also have spent this many times what its last better tour took.
        futile_patience: u64 = 6,
        /// Its share from then on.
        futile_share: f64 = 0.03,
        /// Shorter turns would not pay for loading the tour.
        shortest_turn: f64 = 100_000.0,
        /// Its share on a thread that has nothing else to do.
        spare_thread_share: f64 = 0.9,
        /// Shorter turns there would not pay for the handover.
        shortest_thread_turn: u64 = 3_000_000,
        /// The most of one thread's time that it gets once the tree is shared.
        crowded_share: f64 = 0.5,
        /// It is advised past this work. Shorter searches would not earn that back.
        first_advice: u64 = 5_000_000,
        /// It is advised again once the work has grown by one part in so many.
        advice_interval: u64 = 4,
        /// Whether the root also offers advice before each pricing of all arcs.
        advises_before_pricing: bool = true,
    }
}

params! {
    /// The work of an engine that takes turns with the tree.
    pub struct InterleavingParams {
        /// Shorter turns would not pay for changing what is in the caches.
        shortest_turn: f64 = 200_000.0,
        /// On the assignment's duals it gets this much of its share.
        early_share: f64 = 0.25,
        /// While the best bound is its own, it gets this many times its share.
        leader_boost: f64 = 3.0,
        /// A lesser engine gets this much once the tree has closed half of the root's gap without
        /// it.
        late_share: f64 = 0.2,
        /// An engine is a lesser one if its share is below this.
        lesser_share: f64 = 0.5,
    }
}

params! {
    /// How the tree of a like problem guides this one.
    pub struct GuidanceParams {
        /// The memory that a tree's trace may take.
        most_bytes: usize = 48 << 20,
        /// The problems are close if the earlier root's basis is made optimal in so many pivots for
        /// each row. The bases of leaves then save more than they cost.
        close_pivots_per_row: f64 = 0.35,
        /// The share of a leaf's cuts that must still hold for that.
        least_kept_share: f64 = 0.8,
        /// A tree that is followed blindly only grows. At this multiple, it is solved again.
        most_growth: usize = 2,
        /// How far from whole a subject must be, for its branch to be taken again.
        least_fraction: f64 = 0.05,
        /// How much more work a guided tree gets before PDHG takes over. Its bound rises late.
        patience: f64 = 4.0,
    }
}
