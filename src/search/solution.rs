//! What a solve returns.

use crate::constraints::{Break, Given, Timetable, Visit};
use crate::model::Total;
use crate::objective::{Account, Parts, Route};

/// A tour, and what is proved about it. `C` is `i128` for integer costs and `f64` for floats.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<C> {
    /// Each node once, in order. The start is not repeated.
    pub tour: Vec<usize>,
    /// The stops that the rules let it leave out, and that it does. `tour` lacks them.
    pub skipped: Vec<usize>,
    /// The times at each stop of `tour`. Empty unless the rules speak of time.
    pub schedule: Vec<Visit>,
    /// The breaks that are taken between the departure and the end.
    pub breaks: Vec<Break>,
    /// For each stop of `tour`, the load of each kind on leaving it. Empty if there are no loads.
    pub loads: Vec<Vec<f64>>,
    /// The objective's value: by default the sum of the caller's own entries along the tour, with
    /// the penalties.
    pub cost: C,
    /// What that is made of.
    pub parts: Parts<C>,
    /// No tour is better than this.
    pub bound: C,
    /// The distance from `cost` to `bound`, as a fraction of `cost`.
    pub gap: f64,
    /// Why the search ended.
    pub status: Status,
    /// What the search did.
    pub stats: Stats<C>,
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    pub(crate) ran_out_of_memory: bool,
    /// The times, exactly.
    pub(crate) timetable: Option<Box<Timetable>>,
    /// Those of a fleet, whose `tour` lists them all.
    pub(crate) routes: Vec<Route<C>>,
}

impl<C> Solution<C> {
    /// Of a tour whose cost is that of its arcs.
    pub(crate) fn new(
        tour: Vec<usize>,
        (cost, bound, gap): (C, C, f64),
        status: Status,
        stats: Stats<C>,
    ) -> Self
    where
        C: Total,
    {
        let (skipped, schedule, breaks, loads, timetable, routes) = Default::default();
        let (parts, ran_out_of_memory) = (Parts::of_travel(cost), false);
        Self {
            tour,
            skipped,
            schedule,
            breaks,
            loads,
            cost,
            parts,
            bound,
            gap,
            status,
            stats,
            ran_out_of_memory,
            timetable,
            routes,
        }
    }

    /// The tour of no node or of one.
    pub(crate) fn without_arcs(nodes: usize, cost: C, observer: super::Observer<C>) -> Self
    where
        C: Total,
    {
        let (gap, seconds) = (0.0, 0.0);
        let last = Progress { cost: Some(cost), bound: Some(cost), gap, nodes: 0, seconds };
        let _too_late_to_stop = observer(&last);
        let history = vec![last];
        let stats =
            Stats { engine: "none", nodes: 0, augmentations: 0, pivots: 0, seconds, history };
        Self::new((0..nodes).collect(), (cost, cost, gap), Status::Optimal, stats)
    }

    /// The same search, in other units. It keeps only the tour of the route's details.
    pub(crate) fn converted<D: Total>(self, convert: impl Fn(C) -> D) -> Solution<D> {
        let Stats { engine, nodes, augmentations, pivots, seconds, history } = self.stats;
        let history = history.into_iter().map(|point| point.converted(&convert)).collect();
        let stats = Stats { engine, nodes, augmentations, pivots, seconds, history };
        let standing = (convert(self.cost), convert(self.bound), self.gap);
        Solution {
            ran_out_of_memory: self.ran_out_of_memory,
            ..Solution::new(self.tour, standing, self.status, stats)
        }
    }

    /// Where the search ended.
    pub(crate) fn standing(&self) -> Progress<C>
    where
        C: Copy,
    {
        let (cost, bound) = (Some(self.cost), Some(self.bound));
        Progress {
            cost,
            bound,
            gap: self.gap,
            nodes: self.stats.nodes,
            seconds: self.stats.seconds,
        }
    }

    /// Changes the end of the history too.
    pub(crate) fn restate(&mut self, cost: C, bound: C, gap: f64)
    where
        C: Copy,
    {
        (self.cost, self.bound, self.gap) = (cost, bound, gap);
        if let Some(last) = self.stats.history.last_mut() {
            (last.cost, last.bound, last.gap) = (Some(cost), Some(bound), self.gap);
        }
    }

    /// Takes all that the account says of its tour, but the cost.
    pub(crate) fn take_details(&mut self, account: Account<C>, given: &Given) {
        if let Some(table) = &account.timetable {
            (self.schedule, self.breaks) = given.visits_and_breaks(table, &self.tour);
        }
        (self.parts, self.loads) = (account.parts, account.loads);
        self.timetable = account.timetable.map(Box::new);
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The tour is proved the best: exactly for integers and short decimals, and within a
    /// relative 1e-9 for other floats.
    Optimal,
    /// The tour is proved within the gap that was asked for.
    WithinGap,
    /// Time ran out.
    TimeLimit,
    /// The caller stopped the search.
    Stopped,
    /// The search ended by itself, or for lack of memory, without a proof.
    Unproven,
}

impl Status {
    /// The status in snake case, such as `"time_limit"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::WithinGap => "within_gap",
            Self::TimeLimit => "time_limit",
            Self::Stopped => "stopped",
            Self::Unproven => "unproven",
        }
    }
}

/// What a search did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats<C> {
    /// The name of the last engine that ran.
    pub engine: &'static str,
    /// Subproblems solved in the search tree.
    pub nodes: u64,
    /// Searches for a shortest augmenting path.
    pub augmentations: u64,
    /// Simplex pivots.
    pub pivots: u64,
    /// Seconds from the call to its end.
    pub seconds: f64,
    /// The cost and the bound as they improved, thinned to about a point per 1% of time.
    pub history: Vec<Progress<C>>,
}

impl<C> Stats<C> {
    /// Counts the work of another search in the same call.
    pub(crate) fn add_work<D>(&mut self, other: &Stats<D>) {
        self.nodes += other.nodes;
        self.augmentations += other.augmentations;
        self.pivots += other.pivots;
        self.seconds = self.seconds.max(other.seconds);
    }
}

/// The state of a search at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress<C> {
    /// The cost of the best tour, if there is one yet.
    pub cost: Option<C>,
    /// No tour is better than this. There is none until the matrix has been read.
    pub bound: Option<C>,
    /// The distance from `cost` to `bound` as a fraction of `cost`, infinite without both.
    pub gap: f64,
    /// Subproblems solved in the search tree.
    pub nodes: u64,
    /// Seconds since the call.
    pub seconds: f64,
}

impl<C> Progress<C> {
    /// Before there is anything to tell.
    pub(crate) const NOTHING: Self =
        Self { cost: None, bound: None, gap: f64::INFINITY, nodes: 0, seconds: 0.0 };

    pub(crate) fn at(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    pub(crate) fn converted<D>(self, convert: impl Fn(C) -> D) -> Progress<D> {
        let Self { cost, bound, gap, nodes, seconds } = self;
        Progress { cost: cost.map(&convert), bound: bound.map(&convert), gap, nodes, seconds }
    }
}
