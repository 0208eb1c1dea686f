//! One search for a fleet: the rules posed in a tariff's units, and the answer read back.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use super::engines::run_engines;
use super::incumbent::{PlanIncumbent, tours_for};
use super::initial_plan::initial_trips;
use super::setting::Setting;
use crate::basics::spare;
use crate::constraints::Roster;
use crate::error::{Fault, Obstacle, Stop};
use crate::fleet::{Fleet, TourOfFleet, Trip, pose};
use crate::model::{PRECISION, Value, gap};
use crate::objective::{PlanAccount, Route, Tariff, Valuation};
use crate::portfolio::constrained::{Reading, in_fitting_unit};
use crate::portfolio::listing::listed;
use crate::portfolio::proof::Call;
use crate::search::{
    Counts, Observer, Parallelism, Problem, Reporter, Search, Solution, Status, Timer, Tolerance,
};

/// The best plan that leaves out at most so many required items.
pub fn solve<V: Value>(
    setting: Setting<V>,
    most_missing: usize,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let roster = Roster::new(setting.given, most_missing);
    in_fitting_unit(call, |known, call| search(setting, roster.clone(), known, call, observer))
}

fn search<V: Value>(
    setting: Setting<V>,
    roster: Roster,
    known_cost: Option<f64>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Reading<V::Total>, Fault> {
    let (options, given, mut timer) = (call.options, setting.given, Timer::new(call.started));
    let (shortfall, mut interrupt) = (given.shortfall(&roster), || timer.check_in(observer));
    let (fleet, tariff) = pose(given, setting.costs, roster, known_cost, &mut interrupt)?;
    let initial = initial_trips(setting, &fleet, options, &mut interrupt)?;
    shortfall.map_or(Ok(()), |figures| Err(Fault::Conflict(figures)))?;
    let tour = TourOfFleet::new(fleet);
    let constraints = tour.constraints(&mut interrupt)?;
    let problem = Arc::new(Problem {
        constraints,
        valuation: Valuation::ArcSum,
        is_flat: false,
        fleet: Some(tour),
    });
    let tour = problem.fleet.as_ref().expect("it was just put there");
    let mut reporter =
        Reporter::new(observer, call.started, options.time_limit.unwrap_or(Duration::MAX));
    (reporter.log, reporter.keeper, reporter.counts) =
        (call.log, call.keeper, Counts { engine: "heuristic", ..Counts::default() });
    let (counts, is_past_grace) = (reporter.counts, &Cell::new(false));
    let mut incumbent = PlanIncumbent::<V> {
        reporter,
        given,
        problem: tour,
        tariff: &tariff,
        is_past_grace,
        cost: None,
        bound: 0,
    };
    let rounding = if tariff.is_exact { 0.0 } else { PRECISION / 2.0 };
    let tolerance = Tolerance {
        share: (gap::allowed_share(options.gap) - rounding).max(rounding),
        offset: tour.fleet.offset as f64,
    };
    let mut search = Search::new(&mut incumbent, tolerance)
        .with_params(options.params)
        .resuming(counts, Parallelism { threads: options.threads, remote: call.remote })
        .of_problem(Some(problem.clone()))
        .logging(call.log);
    let plan = run_engines(&problem, initial, (options, call.started), is_past_grace, &mut search);
    let (counts, is_settled, stop) =
        (search.counts(), search.is_settled(), options.cut_short.or(search.stop()));
    call.log.zip(stop).inspect(|(log, stop)| log.note_stop(*stop));
    if incumbent.is_faulty() {
        let figures =
            format!("a bound of {} units, and a plan of {:?}", incumbent.bound, incumbent.cost);
        return Err(Fault::Internal(format!("a plan is better than its bound ({figures})")));
    }
    incumbent.reporter.counts = counts;
    incumbent.record();
    let is_short = !is_settled && (stop == Some(Stop::OutOfMemory) || spare::check().is_err());
    let (Some(plan), Some((last, stats))) = (plan, incumbent.reporter.finish()) else {
        return Err(match () {
            () if is_settled => Fault::Infeasible(Obstacle::Exhausted),
            () if is_short => spare::check().err().unwrap_or(Fault::OutOfMemory(0)),
            () => Fault::NoTourFound,
        });
    };
    let status = match stop {
        _ if is_settled || gap::is_within(last.gap, options.gap) => Status::WithinGap,
        Some(Stop::TimeLimit) => Status::TimeLimit,
        None | Some(Stop::OutOfMemory) => Status::Unproven,
        Some(_) => Status::Stopped,
    };
    // What the tolerance for rounding has left is no gap.
    let gap = if is_settled && (last.gap <= 2.0 * rounding || options.gap == 0.0) {
        0.0
    } else {
        last.gap
    };
    let standing =
        (last.cost.expect("there is a plan"), last.bound.expect("there is a bound"), gap);
    let solution = Solution {
        ran_out_of_memory: is_short,
        ..Solution::new(Vec::new(), standing, status, stats)
    };
    read_back(setting, (&tour.fleet, &tariff), plan, solution, options.gap)
}

/// Gives the solution the plan's routes, and its true cost.
fn read_back<V: Value>(
    setting: Setting<V>,
    (fleet, tariff): (&Fleet, &Tariff),
    plan: Vec<Trip>,
    mut solution: Solution<V::Total>,
    wanted_gap: f64,
) -> Result<Reading<V::Total>, Fault> {
    let (given, mut time_price) = (setting.given, 0.0);
    for (vehicle, tour) in tours_for(given, fleet, plan) {
        let number = given.kind_at(vehicle).expect("it is a kind's");
        let (kind, costs, day) =
            (&given.kinds[number], setting.costs[number], fleet.kinds[number].duty.working_day());
        kind.given.check_legs(costs, (&tour, kind.route), day)?;
        let route = Route::of((given, number), costs, (vehicle, tour), day)?;
        time_price += kind.given.price_of_day(route.timetable.as_ref());
        solution.routes.push(route);
    }
    let openings: Vec<_> =
        fleet.kinds.iter().map(|kind| kind.duty.working_day().map(|day| day.opening)).collect();
    let PlanAccount { cost, parts, skipped } =
        PlanAccount::of::<V>(given, &solution.routes, &given.delays(&openings))?;
    solution.tour = listed(solution.routes.iter().map(|route| (route.vehicle, &route.tour[..])));
    (solution.parts, solution.skipped) = (parts, skipped);
    Ok(Reading::new::<V>(solution, cost, (tariff, time_price), wanted_gap))
}
