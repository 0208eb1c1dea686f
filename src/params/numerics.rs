//! The assignment, the simplex and PDHG. They are all inner loops, so all is compiled in.

/// The assignment on a core of arcs, with all the others priced.
pub struct AssignmentParams;

impl AssignmentParams {
    /// Arcs that a row's core starts with, at the least. Fewer make paths cheaper and pricing
    /// dearer.
    pub const CORE_DEGREE: usize = 10;
    /// What each round of pricing adds to that.
    pub const DEGREE_GROWTH: usize = 4;
    /// Rounds of pricing before the rows that are left get dense paths.
    pub const PRICING_ROUNDS: usize = 4;
    /// Rows without a path in the core that end a round. Each may cost a scan of the whole core.
    pub const FAILURES_PER_ROUND: usize = 16;
    /// A path is first sought within so many times the recent lengths, which keeps the heap small.
    pub const REACH: i128 = 2;
    /// About so many paths count as recent.
    pub const RECENT_PATHS: i128 = 8;
    /// Rows that the granularity is taken from.
    pub const SAMPLED_ROWS: usize = 128;
}

/// The dual simplex. No proof rests on its tolerances, as every bound is checked in integers.
pub struct SimplexParams;

impl SimplexParams {
    /// How far a value may lie outside its bounds.
    pub const PRIMAL_TOLERANCE: f64 = 1e-7;
    /// How wrong the sign of a reduced cost may be. Callers scale typical costs to about 100.
    pub const DUAL_TOLERANCE: f64 = 1e-8;
    /// Smaller entries of the pivot row are taken for zero.
    pub const SMALLEST_ENTRY: f64 = 1e-7;
    /// A shorter step is taken rather than pivot on less than this share of its entry.
    pub const PIVOT_SHARE: f64 = 0.01;
    /// A reduced cost of the wrong sign up to this is noise, and is shifted away. A larger one
    /// flips its variable to the other bound.
    pub const LARGEST_SHIFT: f64 = 1e3 * Self::DUAL_TOLERANCE;
    /// Primal pivots widen the bounds of basic variables by about this. More breaks ties sooner,
    /// and leaves more for the dual pivots to mend.
    pub const BOUND_NOISE: f64 = 1e-5;
    /// More unknown weights than this are guessed, since each takes a solve.
    pub const MOST_EXACT_WEIGHTS: usize = 150;
    /// The least weight of a row. Cancellation must not make one look far better than it is.
    pub const LEAST_WEIGHT: f64 = 1e-2;
    /// The relative disagreement between the pivot's two computations that calls for a new factor.
    pub const DRIFT: f64 = 1e-6;
    /// Updates after which the factor is computed afresh, for accuracy.
    pub const MOST_UPDATES: usize = 100;
    /// It is also computed afresh once its updates hold this many entries for each row.
    pub const UPDATE_ENTRIES_PER_ROW: usize = 20;
    /// Sparse pivots are so cheap beside a new factor that they may make an update for so many
    /// rows.
    pub const ROWS_PER_SPARSE_UPDATE: usize = 40;
    /// Pivots are sparse while rows of the inverse have fewer nonzeros than this share of all.
    pub const SPARSE_SHARE: f64 = 0.2;
    /// Indexing the factor for that counts as so many more nonzeros.
    pub const INDEXING_ROWS: f64 = 120.0;
    /// The weight of the last pivot in the estimate of those nonzeros.
    pub const DENSITY_MEMORY: f64 = 0.03;
}

/// The simplex's factor of the basis.
pub struct FactorParams;

impl FactorParams {
    /// A pivot is at least this share of its row's largest entry. More is stabler, and fills in
    /// more.
    pub const PIVOT_SHARE: f64 = 0.1;
    /// A smaller pivot means that the basis is singular.
    pub const SMALLEST_PIVOT: f64 = 1e-7;
    /// Rows and columns that are searched for a pivot, once there is one.
    pub const SEARCH_LENGTH: usize = 3;
    /// Fewer steps are too soon replaced to be worth reordering.
    pub const FEWEST_TO_INTERLEAVE: usize = 200;
}

/// The steps of PDHG.
pub struct PdhgParams;

impl PdhgParams {
    /// Steps from one anchor.
    pub const STEPS_PER_RUN: usize = 200;
    /// How much a column's reduced cost shortens its steps, in favour of those of its rows.
    pub const DAMPING: f32 = 32.0;
    /// The stride is led to where the duals come so many times as far as the values.
    pub const DUAL_LEAD: f32 = 1.0;
    /// It stays within these limits.
    pub const STRIDES: (f32, f32) = (0.01, 1e6);
    /// Each run that settles the duals has this share of the stride before it.
    pub const SETTLING_STRIDE: f32 = 0.25;
    /// How many such runs there are. More bring the safe bound nearer to the estimate.
    pub const SETTLING_RUNS: usize = 2;
    /// A column that is nearer to its bound is left out of the first basis.
    pub const LEAST_BASIC: f64 = 0.01;
    /// How much a cut counts against the steps of its columns, beside an equation.
    pub const CUT_WEIGHT: f32 = 0.3;
    /// How much of that it keeps while it is slack.
    pub const SLACK_WEIGHT: f32 = 0.3;
    /// The share of the longest steps that are sure to converge.
    pub const STEP_SHARE: f32 = 0.99;
    /// A trial's dual has far to go. It takes this share of the step at which it alone would
    /// diverge.
    pub const TRIAL_STEP_SHARE: f32 = 0.3;
    /// A trial is damped less, as it has no later run in which a dear column could come in.
    pub const TRIAL_DAMPING: f32 = 4.0;
}
