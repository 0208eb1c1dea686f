//! Of routes that are equally good, one with little travel. That preference needs no proof.

use super::posed;
use crate::basics::threads::Threads;
use crate::constraints::Given;
use crate::evaluation::Judge;
use crate::model::{Objective, PRECISION, Source, Total, Value, gap};
use crate::portfolio::options::Options;
use crate::portfolio::proof::Call;
use crate::search::{Activity, Observer, Solution, Status, Timer};

pub fn with_less_travel<V: Value>(
    source: &dyn Source<V>,
    given: &Given,
    mut found: Solution<V::Total>,
    call: Call,
    observer: Observer<V::Total>,
) -> Solution<V::Total> {
    let has_ended =
        found.status == Status::Stopped || Timer::is_late(call.started, call.options.time_limit);
    let (Ok(route), Some(&last)) = (call.options.route(source.size()), found.stats.history.last())
    else {
        return found;
    };
    let has_ties = !matches!(given.objective, Objective::Cost | Objective::Bottleneck);
    if !has_ties || found.tour.len() < 2 || has_ended {
        return found;
    }
    call.log.inspect(|log| _ = log.switch_to(Activity::BreakingTies));
    let params = &call.options.params.portfolio;
    let work = params.tie_work_per_entry.saturating_mul(found.tour.len().pow(2) as u64);
    let most_work = Some(work.clamp(params.least_tie_work, params.most_tie_work));
    let options = Options {
        most_work,
        gap: 0.0,
        threads: Threads::ONE,
        warm_start: None,
        ..call.options.starting_from(&found.tour)
    };
    let equals = given.as_good_as((&found.tour, route), &found.skipped, found.timetable.as_deref());
    let call = Call { options: &options, remote: None, log: None, keeper: None, ..call };
    let outcome = posed::solve(source, &equals, call, &mut |now| observer(&last.at(now.seconds)));
    let shorter = outcome.ok().filter(|other| other.parts.travel < found.parts.travel);
    let judged = shorter.and_then(|other| {
        let judge = Judge::new((given, false), source, route, &mut || Ok(())).ok()?;
        let account = judge.accepts(&other.tour).then(|| judge.account(&other.tour).ok())??;
        Some((other.tour, account))
    });
    let noise = if V::IS_WHOLE { 0.0 } else { 1e-3 * PRECISION * found.cost.to_f64().abs() };
    if let Some((tour, account)) =
        judged.filter(|other| other.1.cost.excess_over(found.cost) <= noise)
    {
        found.tour = tour;
        let cost = account.cost;
        let bound = if found.gap == 0.0 || cost < found.bound { cost } else { found.bound };
        found.restate(cost, bound, gap::between(cost, bound));
        found.take_details(account, given);
    }
    found.stats.seconds = call.started.elapsed().as_secs_f64();
    found
}
