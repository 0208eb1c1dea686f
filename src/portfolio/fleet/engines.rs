//! Which of a fleet's engines runs when. Every choice rests on counted work and on the options.

use std::cell::Cell;

use crate::basics::{Stopwatch, Table};
use crate::engines::branch_cut::{Portfolio, search_with_portfolio};
use crate::engines::branch_price::{BranchPrice, Progress};
use crate::engines::fleet_annealing::{Annealer, Guide};
use crate::engines::local_search::{NoRounding, TourHeuristic};
use crate::fleet::{TourOfFleet, Trip};
use crate::numerics::assignment::{Matching, PricedAssignment};
use crate::params::FleetParams;
use crate::portfolio::options::{Method, Options};
use crate::search::{Activity, Halt, Honours, Problem, Search, UNREACHABLE, encode_root};

/// Returns the best plan, if there is any. It sets `is_past_grace` once it has tried to make one.
pub fn run_engines(
    problem: &Problem,
    initial: Option<Vec<Trip>>,
    (options, _): (&Options, Stopwatch),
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
        let annealer = Annealer::new(&guide, &initial.unwrap_or_default(), options.seed, search)?;
        is_past_grace.set(true);
        let mut engines =
            Engines { problem, whole, options, annealing: Annealing::new(annealer, search) };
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
        let Some(root) = self.root(search)? else {
            return if search.is_settled() { Ok(()) } else { self.anneal_to_the_end(search) };
        };
        search.during(Activity::Heuristics, |search| self.annealing.annealer.finish_run(search))?;
        let planned = self.planned_work();
        match self.options.method {
            _ if search.is_settled() => Ok(()),
            Method::Heuristic => self.anneal_to_the_end(search),
            Method::Cuts => self.cut(&root, search),
            Method::Pricing => self.price(&root, search),
            _ if stops > params.most_stops_to_prove && planned.is_some() => {
                let work = (params.bound_share * planned.unwrap_or(0) as f64) as u64;
                search.within(work, |search| self.prove(&root, search))?;
                self.anneal_to_the_end(search)
            }
            _ => self.prove(&root, search),
        }
    }

    /// The work that the time limit is likely to allow in all.
    fn planned_work(&self) -> Option<u64> {
        let limit = self.options.time_limit.or(self.options.time_to_pause)?;
        Some((self.options.params.fleet.planned_share * limit.as_nanos() as f64) as u64)
    }

    /// `None` if it would be too large, or has settled the search.
    fn root(&self, search: &mut Search) -> Result<Option<Root>, Halt> {
        let TourOfFleet { fleet, tour } = self.whole;
        search.begin(Activity::Assignment);
        search.raise_bound(fleet.plain_bound());
        if tour.size() > FleetParams::MOST_TOUR_NODES || search.is_settled() {
            return Ok(None);
        }
        let mut halt = Ok(());
        let table = tour.table(fleet, &mut || {
            halt = search.spend(20 * fleet.stops.len() * fleet.kinds.len());
            halt.map_err(|_| crate::error::Fault::NoTourFound)
        });
        let table = halt.and_then(|()| search.afford(table))?;
        let mut assignment = PricedAssignment::new(&table, search);
        let exists = assignment.complete(&table, search)?;
        let assignment = assignment.matching;
        search.raise_bound(if exists { assignment.value() } else { UNREACHABLE });
        Ok((!search.is_settled()).then_some(Root { table, assignment }))
    }

    fn anneal_to_the_end(&mut self, search: &mut Search) -> Result<(), Halt> {
        let (planned, annealer) = (self.planned_work(), &mut self.annealing.annealer);
        search.begin(Activity::Heuristics);
        planned.into_iter().for_each(|work| annealer.expect(work.saturating_sub(search.work())));
        while !search.is_settled() && (planned.is_some() || !annealer.is_exhausted()) {
            annealer.finish_run(search)?;
        }
        Ok(())
    }

    fn prove(&mut self, root: &Root, search: &mut Search) -> Result<(), Halt> {
        let (params, fleet) = (&search.params().fleet, &self.whole.fleet);
        let routes = search
            .best()
            .and_then(|next| self.whole.tour.decode(fleet, next))
            .map(|plan| plan.len());
        let is_long = fleet.stops.len() as f64
            > params.long_route * routes.unwrap_or(fleet.demands.fewest_routes()).max(1) as f64;
        if is_long && self.whole.is_cut_well() {
            return self.cut(root, search);
        }
        if self.whole.is_cut_well() {
            search.within(params.first_cutting * fleet.stops.len().pow(2) as u64, |search| {
                self.cut(root, search)
            })?;
        }
        self.price(root, search)
    }

    fn cut(&mut self, root: &Root, search: &mut Search) -> Result<(), Halt> {
        if search.is_settled() {
            return Ok(());
        }
        search.name_engine("cuts");
        let portfolio = Portfolio {
            source: &mut self.annealing.annealer,
            rounding: &NoRounding,
            interleaved: None,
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
            return self.cut(root, search);
        }
        search.name_engine("pricing");
        search.begin(Activity::LinearProgram);
        self.annealing.paid_until = search.work();
        let (mut tree, solo_work) =
            (BranchPrice::new(self.whole, search), search.params().sharing.solo_work);
        let pause = &mut |search: &mut Search| self.annealing.keep_up(search);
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
        self.cut(root, search)
    }
}

/// The annealing's share of the work beside pricing.
struct Annealing<'a> {
    annealer: Annealer<'a>,
    paid_until: u64,
    owed: f64,
    spent: u64,
    spent_at_success: u64,
}

impl<'a> Annealing<'a> {
    fn new(annealer: Annealer<'a>, search: &Search) -> Self {
        Self { annealer, paid_until: search.work(), owed: 0.0, spent: 0, spent_at_success: 0 }
    }

    fn keep_up(&mut self, search: &mut Search) -> Result<(), Halt> {
        let params = &search.params().fleet;
        let is_paying = self.spent
            <= params.annealing_patience * self.spent_at_success.max(params.first_annealing * 1000)
            || search.best().is_none();
        let share = if is_paying { params.annealing_shares.0 } else { params.annealing_shares.1 };
        self.owed += share * (search.work() - self.paid_until) as f64;
        if self.owed > 1e6 {
            let (before, cost) = (search.work(), search.cost());
            search.during(Activity::Heuristics, |search| {
                self.annealer.improve(self.owed as u64, search)
            })?;
            (self.owed, self.spent) =
                (self.owed - (search.work() - before) as f64, self.spent + search.work() - before);
            self.spent_at_success =
                if search.cost() < cost { self.spent } else { self.spent_at_success };
        }
        self.paid_until = search.work();
        Ok(())
    }
}
