//! A fleet of one, handed to the engines for a tour.

use super::setting::Setting;
use crate::constraints::Roster;
use crate::error::Fault;
use crate::model::{Value, gap};
use crate::objective::{PlanAccount, Route};
use crate::portfolio::listing::{listed, tours_of};
use crate::portfolio::options::{Method, Options};
use crate::portfolio::proof::Call;
use crate::portfolio::tour::solve_tour;
use crate::search::{Counts, Keeper, Observer, Solution, Status};

/// `None` if there are more, or if the vehicle might do best to stay where it is. That costs a fleet
/// nothing, but a tour what its start and its end do.
pub fn solve<V: Value>(
    setting: Setting<V>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Option<Solution<V::Total>>, Fault> {
    let (given, options) = (setting.given, call.options);
    let ([kind], false) = (&given.kinds[..], options.method == Method::Pricing) else {
        return Ok(None);
    };
    if kind.count() != Some(1) || given.stops().next().is_none() {
        return Ok(None);
    }
    let must_go = kind.fewest() > 0 || !options.best_effort && Roster::new(given, 0).required() > 0;
    let own = options.initial_tour.as_deref().map(|listing| {
        tours_of(listing)
            .and_then(|tours| setting.judge(false).completed("initial_plan", &tours).ok())
    });
    let initial_tour = match own.as_ref().map(Option::as_deref) {
        Some(Some([(_, tour)])) => Some(tour.clone()),
        None => None,
        // The fleet's engines say what is wrong with it.
        _ => return Ok(None),
    };
    let (start, end, path) = (kind.route.start(), kind.route.end(), kind.route.is_path());
    let alone = Options {
        start,
        end,
        path,
        given: kind.alone(),
        vehicles: None,
        initial_tour,
        ..options.clone()
    };
    let keeper = call.keeper.map(|keeper| Lister { keeper, is_depot: &given.is_depot });
    let call =
        Call { options: &alone, keeper: keeper.as_ref().map(|it| it as &dyn Keeper), ..call };
    // Its bounds need not hold for the plan in which nobody goes.
    let staying = PlanAccount::of::<V>(given, &[], &[])?.cost;
    let lower = |bound: V::Total| if must_go || bound < staying { bound } else { staying };
    let outcome = solve_tour(setting.costs[0], call, &mut |now| {
        let bound = now.bound.map(lower);
        observer(&crate::search::Progress {
            bound,
            gap: now.cost.zip(bound).map_or(now.gap, |(cost, bound)| gap::between(cost, bound)),
            ..*now
        })
    });
    let mut found = match outcome {
        Err(Fault::Infeasible(_) | Fault::Conflict(_) | Fault::NoTourFound) if !must_go => {
            return Ok(None);
        }
        // As above, the fleet's engines say what is wrong with the initial plan.
        Err(Fault::Invalid(_)) if own.is_some() => return Ok(None),
        outcome => outcome?,
    };
    let serves_required = Roster::new(given, 0).items.iter().any(|item| {
        item.is_required && item.stops.iter().any(|&stop| found.tour.contains(&(stop as usize)))
    });
    let goes = found.tour.iter().any(|&stop| !given.is_depot[stop]);
    if !(must_go
        || serves_required
        || goes
            && found.cost <= staying
            && (!options.best_effort || found.status == Status::Optimal))
    {
        return Ok(None);
    }
    let (schedule, breaks, loads) = (
        std::mem::take(&mut found.schedule),
        std::mem::take(&mut found.breaks),
        std::mem::take(&mut found.loads),
    );
    let (tour, parts, timetable) =
        (std::mem::take(&mut found.tour), found.parts, found.timetable.take().map(|table| *table));
    found.tour = listed([(0, &tour[..])]);
    found.routes.push(Route {
        vehicle: 0,
        tour,
        cost: parts.travel,
        duration: parts.duration,
        schedule,
        breaks,
        loads,
        parts,
        timetable,
    });
    Ok(Some(found))
}

/// Tells a keeper of each tour as a plan.
struct Lister<'a> {
    keeper: &'a dyn Keeper,
    is_depot: &'a [bool],
}

impl Keeper for Lister<'_> {
    fn note_tour(&self, tour: Vec<usize>) {
        let goes = tour.iter().any(|&stop| !self.is_depot[stop]);
        self.keeper.note_tour(listed(goes.then_some((0, &tour[..]))));
    }

    fn wants_report(&self, counts: Counts) -> bool {
        self.keeper.wants_report(counts)
    }
}
