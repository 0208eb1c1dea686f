//! The engines of a fleet, and which of them runs when.

params! {
    /// Which engine has the time.
    pub struct FleetParams {
        /// The annealing counts as finding better plans during so much work at first.
        first_annealing: u64 = 100_000_000,
        /// Its work for each unit of a proof's while it finds better plans, and once it has ceased to.
        annealing_shares: (f64, f64) = (0.3, 0.1),
        /// The part of that which starts from the routes of the linear program.
        polish_share: f64 = 0.5,
        /// It counts as finding them until it has worked so many times as long as when it last did.
        annealing_patience: u64 = 4,
        /// With more stops than this, no proof is expected, and the annealing has most of a time limit.
        most_stops_to_prove: usize = 150,
        /// The share of a time limit that the bound then gets.
        bound_share: f64 = 0.15,
 /// With less work than this for each pair of stops, that would be in vain.
 least_bound_work: u64 = 4_000,
        /// The share of a time limit that the annealing plans to use.
        planned_share: f64 = 0.98,
        /// Routes with more stops than this are long, and branch and cut has them.
        long_route: f64 = 22.0,
        /// Pricing is expected to take this work, times the squares of the stops in all and on a route.
 pricing_work: f64 = 1e3,
        /// On longer routes than this, it is expected to take more still.
        easy_route: f64 = 12.0,
        /// With less time for a bound than this share of that, branch and cut has it all.
 least_pricing_share: f64 = 0.5,
 /// Branch and cut first has at least this share of that.
        first_cutting_share: f64 = 0.1,
        /// Its gap is expected to close in this share of the doublings that its pace so far suggests.
        tree_hope: f64 = 0.6,
        /// The most work that goes into a first plan, whatever the time limit is.
 grace_work: u64 = 50_000_000,
 /// The work for each stop that goes into less travel among plans that are as good.
        tie_work: u64 = 300_000,
        /// The work of a search that only finds the figures for an error.
        explaining_work: u64 = 300_000_000,
    }
}

impl FleetParams {
    /// With more nodes, the quickest ways between them take too long to find for each kind.
    pub const MOST_NODES_FOR_WAYS: usize = 250;
    /// A giant tour with more nodes gets no matrix, and so only a weak bound.
    pub const MOST_TOUR_NODES: usize = 7_000;
    /// With more arcs in all kinds together, there is no pricing.
    pub const MOST_PRICED_ARCS: usize = 1_500_000;
}

params! {
    /// Ruin and recreate.
    pub struct FleetAnnealingParams {
        /// About how many stops a step takes out, and the most in one string.
        mean_removed: f64 = 10.0,
        longest_string: f64 = 10.0,
        /// The share of those that it aims at, if each takes others with it.
        linked_share: f64 = 0.7,
        /// The most stops that stay within a string.
        longest_gap: usize = 30,
        /// A route with so many stops may lose several strings.
        fewest_for_two_strings: usize = 30,
        /// The shares of the steps that first swap two routes' tails, empty a route, give one to
        /// another kind of vehicle, or put the first stop on a new one.
        tail_swaps: f64 = 0.2,
        emptyings: f64 = 0.005,
        vehicle_changes: f64 = 0.03,
        new_routes: f64 = 0.01,
        /// A tail is joined to one of so many neighbours, and a route emptied only if it is so short.
        tail_neighbours: usize = 10,
        most_emptied: usize = 25,
        /// Stops that were left out before and are tried again: near the ruin, and anywhere.
        near_absent: usize = 10,
        any_absent: usize = 3,
        /// The share of the steps that serve stops even at a loss, which may pay in company.
        eager_share: f64 = 0.1,
        /// How many of the orders of putting stops back are random.
        random_orders: usize = 4,
        /// A better place is overlooked once in so many times.
        blink_interval: u32 = 100,
        /// With more stops, only the routes of so many neighbours are tried, but all now and then.
        most_stops_to_scan: usize = 110,
        insertion_neighbours: usize = 20,
        full_scan_interval: u32 = 50,
        /// On a longer route, only the places beside those neighbours are.
        most_places_to_scan: usize = 80,
        /// At the start and the end of a run, in mean legs.
        temperatures: (f64, f64) = (1.5, 0.05),
        /// A run with less work for each pair of stops starts cooler, by this power of its share of that.
        work_for_full_heat: f64 = 2e3,
        heat_power: f64 = 0.25,
 /// A run that is longer than one of polishing ends colder, by this power of their ratio.
 cold_power: f64 = 0.15,
        /// A leg counts as at least and at most so long in that mean.
        shortest_usual_leg: f64 = 0.3,
        longest_usual_leg: f32 = 30.0,
        /// The least share of a leg that the temperature goes by, if lengths weigh less.
        least_heat_share: f64 = 0.3,
        /// Without a first plan, a test leaves all to the proofs.
 builds_first_plan: bool = true,
 /// The first run's work for each stop, each further run's growth, and the longest run's.
        first_work_per_stop: u64 = 100_000,
        growth: u64 = 2,
        most_work_per_stop: u64 = 1_000_000_000,
        /// With windows, a run soon settles on its routes, and several do better than one. So if its
 /// end is known, the longest has this work for each pair of stops.
 rugged_work_per_pair: u64 = 15_000,
 /// If its end is known, the run after one that is longer than this takes all that is left.
        last_short_run: u64 = 30_000_000,
        /// Past that end, each run has one part in so many of the work so far, and so much of the heat.
        overtime_share: u64 = 20,
        overtime_heat: f64 = 0.2,
        /// After so many runs without a better plan, more seem futile.
        patience: u32 = 5,
        /// The price of a step of excess at first, and at the least, in short legs.
        first_excess_weight: f64 = 10.0,
        least_excess_weight: f64 = 0.01,
        /// That price is led to where this share of the plans have such an excess.
        broken_share: f64 = 0.3,
        /// How fast it moves, once there is a plan and before.
        weight_pace: f64 = 0.1,
        first_weight_pace: f64 = 0.3,
        /// After so many batches of steps that all break rules, it goes back to its best plan.
        most_broken_batches: u32 = 100,
        /// The work for each stop of a run from the routes of a linear program, and its heat.
        polish_work_per_stop: u64 = 50_000,
        polish_heat: f64 = 0.1,
        /// Under "finish": what the sum of the routes' times counts beside the last end, and how far
        /// before that end a route is led to keep.
        finish_weight: f64 = 0.2,
        finish_margin: f64 = 1.0,
        /// The first temperature of a run that breaks ties, in last ones.
        tie_heat: f64 = 10.0,
        /// The work between two offers, for each node and each route. Each is checked at that cost.
        work_per_offer: u64 = 200,
    }
}

impl FleetAnnealingParams {
    /// The neighbours that are listed for each stop.
    pub const NEIGHBOURS: usize = 100;
    /// What the longer way between two stops counts in their distance, beside the shorter.
    pub const LONGER_WAY: f32 = 1.0;
    /// Stops from which the length of a short leg is taken.
    pub const SAMPLED_STOPS: usize = 50;
    /// Where only penalties count, a short leg weighs this share of the mean one.
    pub const PRICE_OF_ROOM: f64 = 0.3;
    /// What travel weighs beside an objective that does not count it.
    pub const TIE_SHARE: f64 = 0.003;
}

/// The search for violated capacity cuts.
pub struct CapacitySetParams;

impl CapacitySetParams {
    pub const LEAST_VIOLATION: f64 = 0.02;
    /// Two stops with a flow this near to 1 between them are kept together.
    pub const NEARLY_WHOLE: f64 = 1e-6;
    /// A set stops growing once it is entered so much more often than it needs.
    pub const MOST_SLACK: f64 = 2.5;
    /// Tabu search starts from sets with less slack, takes so many steps, and bars a stop for so many.
    pub const MOST_SLACK_TO_SEARCH: f64 = 0.8;
    pub const TABU_STEPS: usize = 12;
    pub const TABU_TENURE: std::ops::Range<usize> = 3..8;
    /// What it counts against a set that it lacks a whole vehicle's load to need another.
    pub const LACK_PRICE: f64 = 2.0;
    pub const WORK_PER_STOP: usize = 30_000;
    /// Sets are ranked by their violation over their size plus this, to this power.
    pub const SIZE_OFFSET: f64 = 5.0;
    pub const SIZE_POWER: f64 = 0.3;
    /// A set is dropped if it differs from a better one in less than this share of its stops.
    pub const LEAST_DIFFERENCE: f64 = 0.2;
}
