//! What to solve for, and how.

use std::borrow::Cow;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use super::listing::listed;
use crate::basics::threads::{MAX_THREADS, Threads};
use crate::constraints::{Given, Rules, Vehicle};
use crate::engines::branch_cut::WarmStart;
use crate::error::{Error, Fault};
use crate::model::{Objective, Route};
use crate::params::Params;
use crate::search::Stop;

/// Any route is within this gap, so a search for it ends at the first.
pub(crate) const ANY_GAP: f64 = 1e9;

/// Which engine to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever proves this matrix soonest.
    #[default]
    Auto,
    /// The difference scheme as published in 2011. For study: it is much slower.
    Paper,
    /// The same search, tuned. Fastest when a cost says little about the cost of the way back.
    Assignment,
    /// Branch and cut. Fastest on road matrices and others that are nearly symmetric.
    Cuts,
    /// A good tour, with no proof sought. It ends by itself, or at the time limit.
    Heuristic,
    /// Branch, cut and price, for a fleet alone. Fastest on short routes, with windows, and with
    /// vehicles of several kinds.
    Pricing,
}

const METHODS: [(&str, Method); 6] = [
    ("auto", Method::Auto),
    ("paper", Method::Paper),
    ("assignment", Method::Assignment),
    ("cuts", Method::Cuts),
    ("heuristic", Method::Heuristic),
    ("pricing", Method::Pricing),
];

impl Method {
    pub(crate) fn name(self) -> &'static str {
        METHODS.iter().find(|method| method.1 == self).map_or("", |method| method.0)
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Error::choice_among(&METHODS, "method", name)
    }
}

/// The options of a solve. By default: the cheapest closed tour, proved, however long it takes.
///
/// ```
/// use std::time::Duration;
///
/// let options = atsp::Options::new().start(3).path(true).time_limit(Duration::from_secs(5));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) start: Option<usize>,
    pub(crate) end: Option<usize>,
    pub(crate) path: bool,
    pub(crate) given: Given,
    /// Those of a fleet. `initial_tour` is then the listing of a plan.
    pub(crate) vehicles: Option<Arc<[Vehicle]>>,
    pub(crate) best_effort: bool,
    pub(crate) maximize: bool,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) gap: f64,
    pub(crate) method: Method,
    pub(crate) initial_tour: Option<Vec<usize>>,
    /// Whether that tour may lack stops, or has lost some. The package has warned of it.
    pub(crate) is_tour_dated: bool,
    /// Whether it is dropped without a word if it breaks a rule.
    pub(crate) is_tour_a_hint: bool,
    /// What ended the solve before it began. Only the initial tour's costs are then known, the
    /// others are lower bounds, and that tour is the result.
    pub(crate) cut_short: Option<Stop>,
    pub(crate) log: bool,
    pub(crate) seed: u64,
    pub(crate) threads: Threads,
    pub(crate) params: &'static Params,
    /// The search gives up after this much counted work.
    pub(crate) most_work: Option<u64>,
    /// When a search without a time limit is likely to be paused.
    pub(crate) time_to_pause: Option<Duration>,
    /// What branch and cut has learnt of a like problem, and where it leaves what it learns.
    pub(crate) warm_start: Option<Arc<WarmStart>>,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Begins at this node. A closed tour begins at node 0 by default.
    pub fn start(self, node: usize) -> Self {
        Self { start: Some(node), ..self }
    }

    /// Ends at this node. That makes it a path, unless the node is also the start.
    pub fn end(self, node: usize) -> Self {
        Self { end: Some(node), ..self }
    }

    /// Does not return to the start. An end that is not given is chosen freely.
    pub fn path(self, path: bool) -> Self {
        Self { path, ..self }
    }

    /// Finds the dearest tour. Negative infinity is then the missing arc.
    pub fn maximize(self, maximize: bool) -> Self {
        Self { maximize, ..self }
    }

    /// Keeps these rules. The methods `Paper` and `Assignment` refuse them.
    pub fn rules(mut self, rules: Rules) -> Self {
        self.given.rules = rules;
        self
    }

    /// Keeps within this vehicle's limits. The methods that refuse rules refuse those too.
    pub fn vehicle(mut self, vehicle: Vehicle) -> Self {
        self.given.vehicle = vehicle;
        self
    }

    /// Poses a fleet, for [`solve_fleet`](crate::solve_fleet()). The ends of the options are those of
    /// the vehicles that have none of their own, and the start is node 0 by default.
    pub fn vehicles(self, vehicles: impl IntoIterator<Item = Vehicle>) -> Self {
        Self { vehicles: Some(vehicles.into_iter().collect()), ..self }
    }

    /// Minimizes this. The methods that refuse rules take only the default, and so does `maximize`.
    ///
    /// With integer costs, the times and the prices that count must be whole numbers.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.given.objective = objective;
        self
    }

    /// If not all required stops can be served, leaves out as few as can be, and finds the best
    /// among such routes. The bound holds among the routes that leave out no more.
    pub fn best_effort(self, best_effort: bool) -> Self {
        Self { best_effort, ..self }
    }

    /// Returns the best tour so far once this much time has passed since the call.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops once the tour is proved within this fraction of the best.
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Chooses the engine.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Starts from this order of the nodes. The result is never worse.
    pub fn initial_tour(self, tour: Vec<usize>) -> Self {
        Self { initial_tour: Some(tour), ..self }
    }

    /// Starts a fleet from these routes, each the place of its vehicle and its tour. The result is
    /// never worse.
    pub fn initial_plan(self, routes: &[(usize, Vec<usize>)]) -> Self {
        self.initial_tour(listed(routes.iter().map(|(vehicle, tour)| (*vehicle, &tour[..]))))
    }

    /// Seeds the random choices. The same input, options, seed and number of threads give the same
    /// tour, unless a time limit cuts in.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses this many threads. The default is one for each core. Short solves start none.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Threads(Some(threads)), ..self }
    }

    /// Writes the solver's log through the [`log`](https://docs.rs/log) crate, at the level `Info`
    /// and with the target `atsp`. It changes nothing in the search.
    pub fn log(self, log: bool) -> Self {
        Self { log, ..self }
    }

    /// Tunes the engines otherwise. For this repository's tests.
    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn params(self, params: &'static Params) -> Self {
        Self { params, ..self }
    }

    /// Gives up after this much counted work, on any machine alike. For this repository's tests.
    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn most_work(self, work: u64) -> Self {
        Self { most_work: Some(work), ..self }
    }

    /// The same with the vehicle's own ends, unless they are for a fleet.
    pub(crate) fn for_a_tour(&self) -> Result<Cow<'_, Self>, Fault> {
        let vehicle = &self.given.vehicle;
        if let Some(keyword) =
            self.vehicles.as_ref().map(|_| "vehicles").or(vehicle.first_for_a_fleet())
        {
            return Err(Fault::invalid(format!(
                "{keyword} is for a fleet, and a tour is for one vehicle"
            )));
        }
        Ok(match vehicle.ends_beside((self.start, self.end, self.path)) {
            Some((start, end, path)) => Cow::Owned(Self { start, end, path, ..self.clone() }),
            None => Cow::Borrowed(self),
        })
    }

    pub(crate) fn for_a_fleet(&self) -> Result<&[Vehicle], Fault> {
        self.vehicles.as_deref().ok_or_else(|| Fault::invalid("a plan needs vehicles"))
    }

    /// The first option that makes the problem more than a matrix, if any does.
    pub(crate) fn beyond_costs(&self) -> Option<&'static str> {
        let Given { rules, vehicle, objective } = &self.given;
        match () {
            () if self.vehicles.is_some() => Some("vehicles"),
            () if !rules.is_empty() => Some("rules"),
            () if !vehicle.is_empty() => Some("vehicle"),
            () if *objective != Objective::Cost => Some("objective"),
            () => self.best_effort.then_some("best_effort"),
        }
    }

    pub(crate) fn first_that_poses(&self) -> Option<&'static str> {
        let given = [
            ("start", self.start.is_some()),
            ("end", self.end.is_some()),
            ("path", self.path),
            ("maximize", self.maximize),
        ];
        given.iter().find(|option| option.1).map(|option| option.0).or(self.beyond_costs())
    }

    pub(crate) fn first_that_steers(&self) -> Option<&'static str> {
        let given = [
            ("time_limit", self.time_limit.is_some()),
            ("gap", self.gap != 0.0),
            ("method", self.method != Method::Auto),
            ("initial_tour", self.initial_tour.is_some()),
            ("seed", self.seed != 0),
            ("threads", self.threads.0.is_some()),
            ("log", self.log),
        ];
        given.iter().find(|option| option.1).map(|option| option.0)
    }

    /// For a later search of the same call.
    pub(crate) fn starting_from(&self, tour: &[usize]) -> Self {
        let initial_tour = Some(tour.to_vec());
        Self { initial_tour, is_tour_dated: false, is_tour_a_hint: false, ..self.clone() }
    }

    /// The tour to start from. If it is out of date, it is given the route's ends.
    pub(crate) fn initial_order(&self, route: Route) -> Option<Vec<usize>> {
        let tour = self.initial_tour.as_deref()?;
        Some(if self.is_tour_dated { route.with_ends(tour) } else { tour.to_vec() })
    }

    /// The start and the end of a path through so many nodes or more, as far as they are given.
    pub(crate) fn given_ends(&self, nodes: usize) -> Vec<u32> {
        self.route(nodes).map_or_else(|_| Vec::new(), Route::given_ends)
    }

    pub(crate) fn check_steering(&self) -> Result<(), Fault> {
        if !(self.gap >= 0.0 && self.gap.is_finite()) {
            let gap = self.gap;
            return Err(Fault::invalid(format!(
                "gap must be a fraction of 0 or more, such as 0.01; got {gap}"
            )));
        }
        if let Some(threads) = self.threads.0.filter(|threads| !(1..=MAX_THREADS).contains(threads))
        {
            return Err(Fault::invalid(format!(
                "threads must be from 1 to {MAX_THREADS}; got {threads}"
            )));
        }
        Ok(())
    }

    /// Checks the options against the number of nodes, and says what they ask of the two ends.
    pub(crate) fn route(&self, nodes: usize) -> Result<Route, Fault> {
        self.check_steering()?;
        let route = Route::new(self.start, self.end, self.path, nodes)?;
        // Only under rules does it matter whether a tour of one stop comes back.
        let is_lone_path = nodes == 1 && (self.path || self.start.is_none() && self.end.is_some());
        let has_rules = is_lone_path && self.beyond_costs().is_some();
        Ok(if has_rules {
            Route::with(self.start, self.end.filter(|_| self.start.is_none()))
        } else {
            route
        })
    }
}
