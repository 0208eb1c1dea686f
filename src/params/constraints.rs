//! Presolve, and the cuts that constraints bring. They never see a `Search`, so all is compiled in.

/// How far presolve goes.
pub struct PresolveParams;

impl PresolveParams {
    /// Rounds in which the constraints tighten the domain. Later ones seldom find anything.
    pub const MOST_TIGHTENINGS: usize = 4;
    /// The quickest ways take cubic time, so larger problems do without them.
    pub const MOST_NODES_FOR_WAYS: usize = 1100;
    /// So does asking of each arc whether every third stop fits before or after it.
    pub const MOST_TRIPLES: usize = 50_000_000;
}

/// Cuts for sets that the known order joins in a circle.
pub struct CycleCutParams;

impl CycleCutParams {
    /// Random shrinkings of the graph that supply the sets. More find more cuts, and take longer.
    pub const HIERARCHIES: usize = 2;
    /// The tightest sets that are looked at.
    pub const MOST_SIDES: usize = 600;
    /// How many of them are tried as the second of a circle.
    pub const MOST_SECONDS: usize = 24;
    /// A third set makes the row denser, and counts as this much slack.
    pub const THIRD_SET_SLACK: f64 = 0.1;
    /// How many of a round's cuts a set may be in. More give cuts that are much alike.
    pub const MOST_USES: u32 = 2;
}

/// The maximum flows that find cuts.
pub struct MaxFlowParams;

impl MaxFlowParams {
    /// Paths with this much room are filled first, which saves many narrow ones.
    pub const WIDE_ROOM: f64 = 0.08;
    /// A way of the order is cut off if it falls short by this much. Less takes many more paths.
    pub const LEAST_SHORTFALL: f64 = 0.06;
}

/// Cuts for ways that must go round clusters.
pub struct DetourParams;

impl DetourParams {
    /// Random shrinkings of the graph that supply the clusters.
    pub const HIERARCHIES: usize = 2;
    /// The pairs of the order whose ways are looked at in a round.
    pub const MOST_LINKS: usize = 30;
    /// The sets whose ways from and to the root are looked at too.
    pub const MOST_SETS: usize = 20;
    /// The most clusters in a cut. More make its row denser.
    pub const MOST_CLUSTERS: usize = 6;
    /// A way is tried with the largest clusters that have this much slack together, for each.
    pub const SLACKS: [f64; 3] = [0.02, 0.35, 0.7];
}

/// Cuts for more stops between two windows than there is time for.
pub struct CrowdingParams;

impl CrowdingParams {
    /// The ascent aims this share of the span beyond its end, or it would only creep up to it.
    pub const OVERSHOOT: f64 = 0.02;
    /// Where more than one stop in so many has a deadline, the order says enough.
    pub const STOPS_PER_DEADLINE: usize = 3;
    /// The pairs of windows that are looked at in a round.
    pub const MOST_SPANS: usize = 60;
    /// The most stops between them, as a bound takes quadratic time.
    pub const MOST_STOPS: usize = 120;
    /// Steps towards Held and Karp's bound on the time that those take.
    pub const ASCENT_STEPS: usize = 15;
}

/// Cuts for paths that miss a time window.
pub struct LatePathParams;

impl LatePathParams {
    /// A cut tells at most this many stops apart. Longer late paths are left to branching.
    pub const LONGEST_PATH: usize = 250;
    /// Steps of the search from each stop, which is enough unless the solution is very fractional.
    pub const MOST_STEPS: usize = 400;
}

/// How the excesses of several resources are weighed against each other.
pub struct ExcessParams;

impl ExcessParams {
    /// Each is counted so that its typical arc uses this much. Less would round small ones away.
    pub const TYPICAL_USAGE: f64 = 1024.0;
    /// The nodes that are asked what is typical.
    pub const SAMPLED_NODES: usize = 16;
}

/// Cuts for stops that would overload the vehicle.
pub struct CapacityCutParams;

impl CapacityCutParams {
    /// Sets that are grown from each end of the route. More find more cuts, and take longer.
    pub const TRIES: usize = 8;
    /// All but the first of them choose their next stop with this much noise on its flow.
    pub const NOISE: f64 = 0.6;
    /// A set stops growing once its cut has this violation. Lower lets more of them recover.
    pub const LEAST_PROMISE: f64 = -1.5;
}

/// The search for a place for a stop that is left out.
pub struct ReasonParams;

impl ReasonParams {
    /// The most stops in all the tours that are tried. Only shipments in long tours come to that.
    pub const MOST_STOPS_TRIED: usize = 4_000_000;
}

/// Cuts where stops may be left out.
pub struct OptionalCutParams;

impl OptionalCutParams {
    /// Where only the root is certain, a set that is left too seldom gets a cut for so many more of
    /// its stops. With fewer, the next solution only shifts its visits to the others.
    pub const MORE_WITNESSES: usize = 8;
    /// Those stops are visited more than the set is left, by at least this.
    pub const LEAST_SURPLUS: f64 = 0.1;
    /// A round's cuts for sets that a better tour must visit.
    pub const MOST_CONNECTIVITY_CUTS: usize = 4;
    /// Blossoms' handles are joined by the edges whose flow is further than this from 0 and 1, for
    /// each.
    pub const BLOSSOM_MARGINS: [f64; 5] = [0.001, 0.1, 0.2, 0.3, 0.4];
}
