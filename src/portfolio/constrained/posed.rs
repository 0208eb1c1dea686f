//! One search under rules: the rules posed as a matrix with loops, and the answer read back.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::priced::{self, Reading};
use super::shift::fit_in_shift;
use crate::constraints::{ConstrainedCosts, Constraints, Given, Shift};
use crate::error::{Fault, Obstacle, Stop};
use crate::model::{Closed, Objective, Route, Source, Total, Value};
use crate::objective::{Account, PricedCosts, Tariff, Valuation};
use crate::portfolio::options::Options;
use crate::portfolio::proof::{Call, prove};
use crate::portfolio::report;
use crate::search::{Observer, Problem, Solution, Throttle, Timer};

pub fn solve<V: Value>(
    source: &dyn Source<V>,
    given: &Given,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    priced::in_fitting_unit(call, |known, call| search(source, given, known, call, observer))
}

fn search<V: Value>(
    source: &dyn Source<V>,
    given: &Given,
    known_cost: Option<f64>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Reading<V::Total>, Fault> {
    let (options, stops) = (call.options, source.size());
    let (route, aim) = (options.route(stops)?, (given, options.maximize));
    given.validate(stops, route, options.maximize)?;
    if stops == 0 {
        return Ok(Solution::without_arcs(0, V::Total::ZERO, observer).into());
    }
    let (mut timer, shift) =
        (Timer::new(call.started), given.shift(source, route, options.maximize));
    let [reports, limits] = [stops; 2].map(Throttle::for_rows_of);
    let mut interrupt = || if reports.is_due() { timer.check_in(observer) } else { Ok(()) };
    let is_late = || {
        options.cut_short.is_some()
            || limits.is_due() && Timer::is_late(call.started, options.time_limit)
    };
    let has_start = options.start.is_some() || stops == 1;
    let constraints =
        Constraints::new(given, V::any(source), (route, has_start), &is_late, &mut interrupt);
    let mut fit = |shift: &Shift<V>, options: &Options| {
        let mut hurry =
            || if is_late() { Err(Fault::Stopped(Stop::TimeLimit)) } else { interrupt() };
        fit_in_shift(shift, options, &mut hurry)
    };
    // A shift that is too short makes any two stops clash, and it is the better thing to name.
    if let Err(Fault::Conflict(_) | Fault::Infeasible(_)) = constraints
        && let Some(shift) = shift.as_ref().filter(|shift| shift.is_given())
    {
        let most_work = Some(options.params.portfolio.work_per_try);
        fit(shift, &Options { most_work, params: options.params, ..Options::new() })?;
    }
    let mut constraints = constraints?;
    call.log.inspect(|log| report::presolve(log, &constraints));
    let cycle_of = |order: Vec<usize>| constraints.initial_cycle(&order, options.is_tour_dated);
    let initial = options.initial_order(route).map(cycle_of);
    let mut initial =
        initial.filter(|cycle| cycle.is_ok() || !options.is_tour_a_hint).transpose()?;
    if let Some(shift) = shift.as_ref().filter(|_| initial.is_none() || options.is_tour_dated) {
        let fitting = fit(shift, options)?;
        initial = initial.or_else(|| constraints.initial_cycle(&fitting?, false).ok());
    }
    let tariff = || Tariff::new(aim, source, constraints.working_day(), known_cost, &mut interrupt);
    let tariff = given.has_prices().then(tariff).transpose()?;
    tariff.iter().for_each(|tariff| constraints.set_rates(tariff.rates.clone()));
    let problem = Arc::new(problem_of(constraints, given));
    let (constraints, day) = (&problem.constraints, problem.constraints.working_day());
    let posed =
        ConstrainedCosts::new(source, &given.rules, constraints, options.maximize, &mut interrupt)?;
    let call = Call { problem: Some(&problem), ..call };
    let account = |tour: &[usize]| Account::of(aim, source, (tour, route), day);
    let mut solution = match &tariff {
        _ if posed.size() == 1 && !constraints.accepts(&[0]) => {
            return Err(Fault::Infeasible(Obstacle::Exhausted));
        }
        _ if posed.size() == 1 => Solution::without_arcs(1, account(&[0])?.cost, observer),
        Some(tariff) => {
            let costs = PricedCosts { posed: &posed, tariff, given, day, route, stops };
            priced::prove_priced(&costs, initial, call, observer)?
        }
        None => {
            let closed = Closed::new(&posed, Route::Cycle, options.maximize)?;
            prove_within(shift.as_ref(), &closed, initial, call, observer)?
        }
    };
    (solution.tour, solution.skipped) = constraints.tour_and_skipped(&solution.tour);
    given.check_legs(source, (&solution.tour, route), day)?;
    let account = account(&solution.tour)?;
    let (cost, time_price) = (account.cost, given.price_of_day(account.timetable.as_ref()));
    solution.take_details(account, given);
    Ok(match tariff {
        Some(tariff) => Reading::new::<V>(solution, cost, (&tariff, time_price), options.gap),
        None => solution.into(),
    })
}

fn problem_of(constraints: Constraints, given: &Given) -> Problem {
    let valuation = match constraints.working_day().filter(|_| given.prices_time()) {
        Some(day) => Valuation::Timed { most: day.most_surcharge() },
        None => Valuation::ArcSum,
    };
    let is_flat = given.objective == Objective::Penalties && given.time_cost() == 0.0;
    Problem { constraints, valuation, is_flat, fleet: None }
}

/// Where the costs are the times, a bound on them can show that the shift is too short.
fn prove_within<V: Value>(
    shift: Option<&Shift<V>>,
    closed: &Closed<V>,
    initial: Option<Vec<u32>>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let mut refusal = None;
    let outcome = prove(closed, initial, call, &mut |progress| {
        let bound = progress.bound.filter(|_| progress.cost.is_none());
        refusal = shift.zip(bound).and_then(|(shift, bound)| shift.refusal_by_cost(bound.to_f64()));
        observer(progress)?;
        if refusal.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    refusal.map_or(outcome, Err)
}
