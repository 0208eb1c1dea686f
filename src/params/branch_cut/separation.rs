//! The search for cuts, family by family.

use std::ops::Range;

params! {
    /// What the families of cuts share.
    pub struct SeparationParams {
        /// The cuts that are kept for other nodes.
        pool: PoolParams = PoolParams::DEFAULT,
        /// Parity cuts.
        parity: ParityParams = ParityParams::DEFAULT,
        /// Domino cuts.
        dominoes: DominoParams = DominoParams::DEFAULT,
        /// Local cuts.
        local: LocalCutParams = LocalCutParams::DEFAULT,
        /// A round that may take more work than this looks for dominoes too.
        dear_work: u64 = 200_000,
        /// The nodes in the largest graph that is searched whole, as elimination takes cubic time.
        largest_whole: usize = 700,
        /// The nodes in each region of a larger one. It must be no more than that.
        region_size: usize = 200,
    }
}

impl SeparationParams {
    /// A site that is left out by more than this is no domino's half by itself.
    pub const MOST_WITNESS_LOOP: f64 = 0.05;
    /// The nearest sites that are listed for each. A longer way to a visited one takes a scan.
    pub const LISTED_NEIGHBOURS: usize = 24;
    /// How much looser than the tightest a link may be, and still be shrunk first.
    pub const SHRINKING_NOISE: f64 = 0.2;
    /// What a large union is put back by, so that clusters grow evenly.
    pub const SHRINKING_SIZE_PENALTY: f64 = 0.2;
}

params! {
    /// The size of the pool. Every check reads every cut, so those that were violated longest ago
    /// make way.
    pub struct PoolParams {
        /// It may always hold so many cuts.
        least_capacity: usize = 500,
        /// It may hold so many for each site.
        capacity_per_site: usize = 4,
        /// The same after PDHG rounds, which find many more.
        enlarged_capacity_per_site: usize = 16,
        /// That stops growing here.
        most_enlarged_capacity: usize = 16_000,
    }
}

params! {
    /// Parity cuts.
    pub struct ParityParams {
        /// How much more than once a set may be left, and still be tried in a cut.
        most_slack: f64 = 0.4,
        /// Orders of the items that may be tried.
        most_attempts: usize = 24,
        /// The least noise on their weights. More gives more varied cuts, and fewer.
        order_noise: f64 = 0.05,
        /// What a large set is put back by in that order. Small sets give sparse rows.
        size_penalty: f64 = 0.025,
        /// How often a cut's sets may be in the round's earlier cuts, on average.
        most_overlap: f64 = 0.8,
    }
}

impl ParityParams {
    /// Cuts of more sets are seldom worth their dense rows. Five is far too few.
    pub const MOST_SETS_IN_CUT: u32 = 9;
    /// A cut's merit is its violation, over its number of sets to this power.
    pub const SET_COUNT_POWER: f64 = 0.3;
}

params! {
    /// Domino cuts.
    pub struct DominoParams {
        /// Where fewer flows have a way back, cuts that ignore directions are weak.
        least_two_way_share: f64 = 0.2,
        /// How many random shrinkings supply dominoes. They go past the least while they have had
        /// less than half of the round's work.
        hierarchies: Range<usize> = 1..16,
        /// How many bases are tried, on the same terms.
        attempts: Range<usize> = 1..24,
        /// The least noise on the weights that choose a basis.
        basis_noise: f64 = 0.1,
        /// How often a cut's dominoes may be in the round's earlier cuts, on average.
        most_overlap: usize = 1,
    }
}

impl DominoParams {
    /// Heavier dominoes are seldom in a violated cut.
    pub const MOST_WEIGHT: f64 = 0.8;
    /// What a large domino is put back by. Small ones give sparse rows.
    pub const BULK_PENALTY: f64 = 0.04;
    /// Moves without a gain that tightening tries, to get past a plateau.
    pub const MOST_IDLE_MOVES: usize = 8;
    /// What chance adds to the flow out of a union, which decides the next merge.
    pub const MERGE_NOISE: f64 = 0.2;
    /// What a large union is put back by.
    pub const MERGE_BULK_PENALTY: f64 = 0.2;
    /// In a cut's merit, a large domino counts for this many more small ones.
    pub const BULK_IN_MERIT: f64 = 2.0;
}

params! {
    /// Local cuts, which are found on small chunks of the graph.
    pub struct LocalCutParams {
        /// The work that may go into chunks, for each unit of the round's.
        work_share: f64 = 1.0,
        /// Chunks are taken from coarser graphs, so that they reach further. A node there is a set
        /// that is left at most this much more than once.
        coarse_slack: f64 = 0.02,
        /// Such a set has at most one in so many of the nodes.
        fewest_coarse_nodes: usize = 6,
        /// The most coarse graphs in a round, if its work allows them.
        most_coarse_graphs: usize = 100,
    }
}

impl LocalCutParams {
    /// One in so many of a coarse graph's nodes is the centre of a chunk.
    pub const NODES_PER_CHUNK: usize = 8;
    /// The fewest nodes in a chunk.
    pub const SMALLEST_CHUNK: usize = 6;
    /// The most, up to 16. Each one more doubles the time of the hardest steps.
    pub const LARGEST_CHUNK: usize = 10;
    /// The least violation of a cut that is kept, in units of its largest weight.
    pub const LEAST_VIOLATION: f64 = 0.005;
    /// What chance adds to the flow by which a chunk's next node is chosen.
    pub const GROWTH_NOISE: f64 = 0.3;
    /// A node that is left more often is seldom in a violated cut.
    pub const MOST_OUTFLOW: f64 = 1.05;
    /// Flows are taken for this much less, so that noise does not hide a real violation.
    pub const FLOW_DISCOUNT: f64 = 0.002;
    /// A cover of the flows by forests whose shares add up to less than this is taken for 1.
    pub const ENOUGH_SHARE: f32 = 1.002;
    /// A forest must weigh this much to enter the cover.
    pub const HEAVY: f32 = 1.002;
    /// Pivots for each arc, after which the cover is given up.
    pub const MOST_PIVOTS_PER_ARC: usize = 10;
    /// Greedy forests that are tried before the heaviest is computed.
    pub const GREEDY_TRIES: usize = 3;
    /// The noise in their order of arcs.
    pub const GREEDY_NOISE: f32 = 0.5;
    /// The largest weight before lifting. Larger ones follow the fractions more closely.
    pub const LARGEST_ROUNDED: usize = 12;
    /// How near to whole numbers weights must be, once scaled, to be taken for them.
    pub const ROUNDING_ERROR: f32 = 0.05;
}
