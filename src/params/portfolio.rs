//! Which engine runs when.

params! {
    /// Which engine gets how much work.
    pub struct PortfolioParams {
        /// Work for each entry of the matrix that the assignment may take before a tour comes
        /// first.
        root_work_per_entry: u64 = 40,
        /// Work that is too little for anyone to notice.
        negligible_work: u64 = 20_000_000,
        /// Work for each entry that `auto` gives branch and bound on any matrix. Branch and cut
        /// takes 1,000 to 10,000.
        trial_work: f64 = 5.0,
        /// That trial stops growing at this much for each node.
        most_trial_work: f64 = 20_000.0,
        /// Work for each entry of the trial where a cost says nothing about the way back.
        unrelated_work: f64 = 400.0,
        /// That is assumed if this share of the nodes lies on no 2-cycle of the assignment.
        unrelated_asymmetry: f64 = 0.98,
        /// Work for each node that asymmetry adds to the trial.
        asymmetric_work: f64 = 25_000.0,
        /// Work for each node that closing the whole gap earns on top.
        earned_work: f64 = 2_400_000.0,
        /// Past the trial, a round begins only with so many times the last one's work in hand.
        round_growth: f64 = 12.0,
        /// Going through all subsets is chosen at once up to this work, which an assignment would
        /// take.
        first_subset_work: u64 = 25_000,
        /// Up to this work it is chosen in place of branch and cut.
        last_subset_work: u64 = 250_000,
        /// The beam's least work for each unit of branch and cut's.
        least_beam_share: f64 = 0.04,
        /// The same where there are resources, which weaken the linear program.
        least_beam_share_with_resources: f64 = 0.5,
        /// Those two shares hold for up to so many stops.
        beam_reach: f64 = 50.0,
        /// Beyond that, they fall as this power of the stops.
        beam_falloff: i32 = 5,
        /// Its share where only penalties count and no order is known, as paths then seldom meet.
        flat_beam_share: f64 = 0.02,
        /// Its most work for each unit, where much of the order is known.
        most_beam_share: f64 = 4.0,
        /// The beam goes first, with its share of this much work for each entry of the matrix.
        first_beam_work: f64 = 300.0,
        /// It is too weak on the assignment's duals to be worth listing more arcs than this.
        most_first_beam_arcs: usize = 300_000,
        /// Work for asking whether any route fits in the shift, where other engines may settle the
        /// solve sooner.
        shift_work: u64 = 200_000_000,
        /// What each entry of the matrix adds to that.
        shift_work_per_entry: u64 = 100,
        /// The share of a time limit in which `best_effort` looks for the most stops to serve.
        counting_share: f64 = 0.6,
        /// The share of a time limit in which the least bottleneck is looked for.
        bottleneck_share: f64 = 0.8,
        /// The work of each trial of a threshold for it, at first, beside that of the assignment.
        first_threshold_work: u64 = 10_000_000,
        /// Trials that end without a verdict are made again with so many times the work.
        threshold_work_growth: u64 = 4,
        /// Work for each pair of a tour's stops in the search for less travel among its equals.
        tie_work_per_entry: u64 = 2_000,
        /// That search gets at least this much, which settles small problems.
        least_tie_work: u64 = 2_000_000,
        /// And at most this much.
        most_tie_work: u64 = 200_000_000,
        /// The work of each try without some of the rules, in the search for those that clash.
        work_per_try: u64 = 30_000_000,
        /// The most of those tries. More name fewer rules, and delay the error.
        most_tries: usize = 100,
    }
}

impl PortfolioParams {
    /// Polls that the shift's search goes on for after its verdict, for a figure that is nearer the
    /// truth.
    pub const SHIFT_POLLS_FOR_THE_FIGURE: usize = 100;
}
