//! Which of a fleet's engines runs when. That rests on counted work and on the options.

use std::cell::Cell;
use std::time::Duration;

use super::annealing::Annealing;
use super::watch::Watch;
use crate::basics::{Stopwatch, Table};
use crate::engines::branch_cut::{Portfolio, search_with_portfolio};
use crate::engines::branch_price::{BranchPrice, Progress};
use crate::engines::fleet_annealing::{Annealer, Guide};
use crate::engines::local_search::{NoRounding, TourHeuristic};
use crate::error::Fault;
use crate::fleet::{TourOfFleet, Trip, radial_table};
use crate::model::Interrupt;
use crate::numerics::assignment::{Matching, PricedAssignment};
use crate::params::FleetParams;
use crate::portfolio::options::{Method, Options};
use crate::search::{
    Activity, Halt, Honours, Interleaved, InterleavedEngine, Problem, Search, UNREACHABLE,
    encode_root,
};

/// About the work of a second.
const USUAL_PACE: f64 = 6e8;
const LONGEST_PLAN: Duration = Duration::from_secs(1 << 30);

/// Returns the best plan, if there is any. It sets `is_past_grace` once it has tried to make one.
pub fn run_engines(
    problem: &Problem,
    initial: Option<Vec<Trip>>,
    (options, started): (&Options, Stopwatch),
    is_past_grace: &Cell<bool>,
    search: &mut Search,
) -> Option<Vec<Trip>> {
    let whole = problem.fleet.as_ref().expect("it is a fleet's");
    let (fleet, mut with_less_travel) = (&whole.fleet, None);
    let _halted_or_not = search.under(&mut search.coverage_of(Honours::Everything), |search| {
        search.begin(Activity::InitialTour);
        initial
            .iter()
            .chain([&Vec::new()])
            .for_each(|plan| search.offer(&whole.tour.encode(plan), 0));
        if fleet.stops.is_empty() || fleet.kinds.iter().any(|kind| kind.fewest > kind.most) {
            search.raise_bound(UNREACHABLE);
        }
        if search.is_settled() || options.cut_short.is_some() && search.best().is_some() {
            return Ok(());
        }
        search.begin(Activity::Heuristics);
        let guide = Guide::new(whole, search)?;
        let mut annealer =
            Annealer::new(&guide, &initial.unwrap_or_default(), options.seed, search)?;
        let grace = search.params().fleet.grace_work.min(options.most_work.unwrap_or(u64::MAX));
        let end = search.work()
            + grace.min(
                4 * search.params().fleet_annealing.first_work_per_stop * fleet.stops.len() as u64,
            );
        while search.best().is_none() && search.work() < end {
            annealer.improve(1, search)?;
        }
        is_past_grace.set(true);
        let mut engines = Engines {
            problem,
            whole,
            options,
            started,
            annealing: Annealing::new(&guide, annealer, options.seed),
        };
        search.within(options.most_work.unwrap_or(u64::MAX), |search| engines.run(search))?;
        if fleet.kinds[0].travel(0, 0).is_some()
            && search.best().is_some()
            && options.most_work.is_none()
        {
            search.begin(Activity::BreakingTies);
            let work = search.params().fleet.tie_work * fleet.stops.len() as u64;
            let outcome = engines.annealing.annealer.break_ties(work.min(search.work()), search);
            with_less_travel = engines.annealing.annealer.best().map(<[Trip]>::to_vec);
            outcome?;
        }
        Ok::<_, Halt>(())
    });
    let as_good = with_less_travel.filter(|plan| fleet.value(plan) == Some(search.cost()));
    as_good.or_else(|| whole.tour.decode(fleet, search.best()?))
}

struct Engines<'a> {
    problem: &'a Problem,
    whole: &'a TourOfFleet,
    options: &'a Options,
    started: Stopwatch<'a>,
    annealing: Annealing<'a>,
}

/// The giant tour's matrix, and its best assignment.
struct Root {
    table: Table<i64>,
    assignment: Matching<i64>,
}

impl Engines<'_> {
    fn run(&mut self, search: &mut Search) -> Result<(), Halt> {
        let (params, stops) = (&search.params().fleet, self.whole.fleet.stops.len());
        search.check_in()?;
        search.raise_bound(self.whole.fleet.plain_bound());
        let (method, is_large) = (self.options.method, stops > params.most_stops_to_prove);
        if is_large
            && let Some(limit) = self.time_limit()
            && matches!(method, Method::Auto | Method::Heuristic)
        {
            let work = (params.bound_share * USUAL_PACE * limit.as_secs_f64()) as u64;
            search.within(work, |search| self.bound_within(work, search))?;
            self.anneal_until_the_limit(search)?;
        }
        let Some(table) = self.table(search)? else { return self.anneal_to_the_end(search) };
        if is_large || method == Method::Heuristic {
            self.bound_radially(&table, search)?;
        }
        let Some(root) = self.root(table, search)? else { return Ok(()) };
        match method {
            Method::Heuristic => self.anneal_to_the_end(search),
            Method::Cuts => self.cut(&root, None, search),
            Method::Pricing => self.price(&root, search),
            _ => self.prove(&root, u64::MAX, search),
        }
    }

    /// The best bound that is likely to be had for so much work.
    fn bound_within(&mut self, work: u64, search: &mut Search) -> Result<(), Halt> {
        let Some(table) = self.table(search)? else { return Ok(()) };
        self.bound_radially(&table, search)?;
        let least =
            search.params().fleet.least_bound_work * self.whole.fleet.stops.len().pow(2) as u64;
        match self.root(table, search)? {
            Some(root) if work > least && self.options.method == Method::Auto => {
                self.prove(&root, work, search)
            }
            _ => Ok(()),
        }
    }

    fn time_limit(&self) -> Option<Duration> {
        self.options.time_limit.or(self.options.time_to_pause).map(|limit| limit.min(LONGEST_PLAN))
    }

    /// The giant tour's. `None` if it would be too large, or the search is settled.
    fn table(&self, search: &mut Search) -> Result<Option<Table<i64>>, Halt> {
        let TourOfFleet { fleet, tour } = self.whole;
        search.begin(Activity::Assignment);
        if tour.size() > FleetParams::MOST_TOUR_NODES || search.is_settled() {
            return Ok(None);
        }
        let work = 20 * fleet.stops.len() * fleet.kinds.len();
        counted(work, search, |interrupt| tour.table(fleet, interrupt)).map(Some)
    }

    /// Solves the assignment, and gives the annealing a first run. `None` if that settles the search.
    fn root(&mut self, table: Table<i64>, search: &mut Search) -> Result<Option<Root>, Halt> {
        let mut assignment = PricedAssignment::new(&table, search);
        let exists = assignment.complete(&table, search)?;
        let assignment = assignment.matching;
        search.raise_bound(if exists { assignment.value() } else { UNREACHABLE });
        if !search.is_settled() {
            search.during(Activity::Heuristics, |search| {
                self.annealing.annealer.finish_run(search)
            })?;
        }
        Ok((!search.is_settled()).then_some(Root { table, assignment }))
    }

    fn bound_radially(&self, table: &Table<i64>, search: &mut Search) -> Result<(), Halt> {
        let radial = |interrupt: Interrupt| radial_table(&self.whole.fleet, table, interrupt);
        let Some(table) = counted(3 * table.size(), search, radial)? else { return Ok(()) };
        let mut assignment = PricedAssignment::new(&table, search);
        assignment.complete(&table, search)?;
        search.raise_bound(assignment.matching.value());
        Ok(())
    }

    /// Until the time is over, or else until it finds nothing more.
    fn anneal_to_the_end(&mut self, search: &mut Search) -> Result<(), Halt> {
        self.anneal_until_the_limit(search)?;
        while !search.is_settled() && !self.annealing.annealer.is_exhausted() {
            self.annealing.annealer.finish_run(search)?;
        }
        Ok(())
    }

    /// It returns if there is no time limit, or if a `Solver` goes on after its pause.
    ///
    /// A run that is cut off while it is hot has been in vain, so here the clock sets the pace.
    fn anneal_until_the_limit(&mut self, search: &mut Search) -> Result<(), Halt> {
        search.begin(Activity::Heuristics);
        let Some(limit) = self.time_limit() else { return Ok(()) };
        let annealer = &mut self.annealing.annealer;
        let is_ahead = || self.options.time_limit.is_some() || self.started.elapsed() < limit;
        let (first_work, began, mut pace) = (search.work(), self.started.elapsed(), USUAL_PACE);
        while !search.is_settled() && is_ahead() {
            let left = limit
                .mul_f64(search.params().fleet.planned_share)
                .saturating_sub(self.started.elapsed());
            let work = (pace * left.as_secs_f64()) as u64;
            annealer.expect(work);
            annealer.improve((work / 20).clamp(1 << 20, 1 << 27), search)?;
            pace = (search.work() - first_work) as f64
                / (self.started.elapsed() - began).as_secs_f64().max(1e-6);
        }
        annealer.expect(u64::MAX);
        Ok(())
    }

    /// It will be stopped after `work`.
    fn prove(&mut self, root: &Root, work: u64, search: &mut Search) -> Result<(), Halt> {
        let (params, fleet) = (&search.params().fleet, &self.whole.fleet);
        let routes = search
            .best()
            .and_then(|next| self.whole.tour.decode(fleet, next))
            .map(|plan| plan.len());
        let stops = fleet.stops.len() as f64;
        let length = stops / routes.unwrap_or(fleet.demands.fewest_routes()).max(1) as f64;
        let pricing =
            params.pricing_work * (stops * length * (length / params.easy_route).max(1.0)).powi(2);
        // Pricing has no bound to speak of until it is well under way.
        if (work as f64) < params.least_pricing_share * pricing {
            return self.cut(root, None, search);
        }
        if self.whole.is_cut_well() {
            let watch = (length < params.long_route).then(|| Watch::new(pricing, search));
            search.within(u64::MAX, |search| self.cut(root, watch, search))?;
        }
        self.price(root, search)
    }

    fn cut(&mut self, root: &Root, watch: Option<Watch>, search: &mut Search) -> Result<(), Halt> {
        if search.is_settled() {
            return Ok(());
        }
        search.name_engine("cuts");
        let watch = watch.map(|watch| Box::new(watch) as Box<dyn InterleavedEngine>);
        let portfolio = Portfolio {
            source: &mut self.annealing.annealer,
            rounding: &NoRounding,
            interleaved: Interleaved::new(watch, search).map(|watch| (watch, 1.0)),
        };
        search_with_portfolio(
            &root.table,
            &root.assignment,
            portfolio,
            self.options.seed,
            None,
            search,
        )
    }

    /// If pricing gets stuck, or would not fit, branch and cut goes on.
    fn price(&mut self, root: &Root, search: &mut Search) -> Result<(), Halt> {
        let fleet = &self.whole.fleet;
        if search.is_settled()
            || fleet.stops.len().pow(2) * fleet.kinds.len() > FleetParams::MOST_PRICED_ARCS
        {
            return self.cut(root, None, search);
        }
        search.name_engine("pricing");
        search.begin(Activity::LinearProgram);
        self.annealing.begin(search);
        let (mut tree, solo_work) =
            (BranchPrice::new(self.whole, search), search.params().sharing.solo_work);
        let pause =
            &mut |hint: Option<&[Trip]>, search: &mut Search| self.annealing.keep_up(hint, search);
        let mut progress = Progress::Paused;
        while matches!(progress, Progress::Paused | Progress::Branched) && !search.is_settled() {
            if search.work() > solo_work && tree.open_nodes() > 1 && search.has_workers() {
                progress = tree.share(
                    pause,
                    &|| encode_root(&root.table, &root.assignment, Some(self.problem)),
                    search,
                )?;
                break;
            }
            progress = tree.take_turn(
                if tree.open_nodes() > 1 { solo_work } else { u64::MAX },
                pause,
                search,
            )?;
        }
        if progress == Progress::Stuck {
            search
                .log()
                .inspect(|log| log.say("Pricing", "has no room to go on, so branch and cut does"));
        }
        self.cut(root, None, search)
    }
}

/// Runs a task that knows no search. Each time that it looks up counts as so much work.
fn counted<T>(
    work: usize,
    search: &mut Search,
    task: impl FnOnce(Interrupt) -> Result<T, Fault>,
) -> Result<T, Halt> {
    let mut halt = Ok(());
    let outcome = task(&mut || {
        halt = search.spend(work);
        halt.map_err(|_| Fault::NoTourFound)
    });
    halt.and_then(|()| search.afford(outcome))
}
