//! A plan that is given: what it costs, which rules it breaks, and why it leaves a stop out.

use super::judge::Judge;
use super::reasons::{about, with_party};
use super::report::{PlanEvaluation, Tours, Violation};
use crate::constraints::{self, Given, GivenFleet, Roster};
use crate::error::{Fault, Message, counted, message};
use crate::model::{Amount, Interrupt, Source, Total, Value, distinct_stops};
use crate::objective::{PlanAccount, Route};

pub struct PlanJudge<'a, V> {
    pub fleet: &'a GivenFleet,
    /// By kind.
    pub costs: &'a [&'a dyn Source<V>],
    /// Whether required stops may be left out.
    pub is_lenient: bool,
}

/// What became of trying a stop on the routes so far.
#[derive(Default)]
struct Prospect {
    /// The least that the plan would then cost, with the stop's penalty still paid.
    least: Option<f64>,
    /// Why it does not fit its cheapest place, with what that adds to the travel.
    breach: Option<(f64, constraints::Violation)>,
    breach_alone: Option<constraints::Violation>,
    can_be_alone: bool,
    is_incomplete: bool,
    party: Vec<usize>,
}

impl<V: Value> PlanJudge<'_, V> {
    /// Checks the routes, gives each its ends, and drops those without a stop. `name` is the plan's.
    pub fn completed(&self, name: &str, tours: &[(usize, Vec<usize>)]) -> Result<Tours, Fault> {
        let (fleet, size, mut all) = (self.fleet, self.fleet.is_depot.len(), Vec::new());
        let mut routes = Vec::new();
        for (vehicle, tour) in tours {
            let Some(kind) = fleet.kind_at(*vehicle) else {
                let count = fleet.kinds.iter().map(|kind| kind.vehicles.len()).sum();
                return Err(Fault::Invalid(
                    message!("{} names vehicle {}, but the list has {}";; message!(name), vehicle.to_string(), counted(count, "vehicle")),
                ));
            };
            let (route, is_depot) =
                (fleet.kinds[kind].route, |&stop: &usize| stop < size && fleet.is_depot[stop]);
            let start = route.start().expect("each has a start");
            let last = if route.is_path() { route.end() } else { Some(start) };
            let stops = tour.strip_prefix(&[start]).unwrap_or(tour);
            let stops = stops.strip_suffix(last.as_slice()).unwrap_or(stops);
            if let Some(&depot) = stops.iter().find(|stop| is_depot(stop)) {
                return Err(Fault::Invalid(
                    message!("{} has {node} among the stops of a route, but that is where a vehicle starts or ends"; depot; message!(name)),
                ));
            }
            all.extend_from_slice(stops);
            routes.extend(
                (!stops.is_empty())
                    .then(|| (*vehicle, [&[start], stops, route.end().as_slice()].concat())),
            );
        }
        distinct_stops(name, &all, size, false).map(|_| routes)
    }

    /// Calls `visit` with each kind's number and its judge. Only one is alive at a time, as each may
    /// hold a matrix. Returns the time before each kind can leave that the objective counts.
    fn for_each_kind(
        &self,
        interrupt: Interrupt,
        mut visit: impl FnMut(usize, &Judge<V>, Interrupt) -> Result<(), Fault>,
    ) -> Result<Vec<Amount>, Fault> {
        let mut openings = Vec::new();
        for (number, (kind, &costs)) in self.fleet.kinds.iter().zip(self.costs).enumerate() {
            let given: Given = kind.of_one_route(costs.size());
            let judge = Judge::new((&given, false), costs, kind.route, interrupt)?;
            openings.push(judge.inspection.working_day().map(|day| day.opening));
            visit(number, &judge, interrupt)?;
        }
        Ok(self.fleet.delays(&openings))
    }

    fn route(
        &self,
        (kind, judge): (usize, &Judge<V>),
        tour: (usize, Vec<usize>),
    ) -> Result<Route<V::Total>, Fault> {
        Route::of((self.fleet, kind), self.costs[kind], tour, judge.inspection.working_day())
    }

    /// The routes must be `completed`.
    pub fn evaluate(
        &self,
        tours: &Tours,
        interrupt: Interrupt,
    ) -> Result<PlanEvaluation<V::Total>, Fault> {
        self.evaluate_with_delays(tours, interrupt).map(|found| found.0)
    }

    fn evaluate_with_delays(
        &self,
        tours: &Tours,
        interrupt: Interrupt,
    ) -> Result<(PlanEvaluation<V::Total>, Vec<Amount>), Fault> {
        let (mut routes, mut violations) = (vec![None; tours.len()], Vec::new());
        let delays = self.for_each_kind(interrupt, |kind, judge, _| {
            for (at, (vehicle, tour)) in
                tours.iter().enumerate().filter(|tour| self.fleet.kind_at(tour.1.0) == Some(kind))
            {
                let of_route =
                    judge.violations(tour).into_iter().filter(|breach| breach.rule != "one_of");
                violations.extend(of_route.map(|breach| Violation::of_route(at, breach)));
                routes[at] = judge
                    .has_arcs_of(tour)
                    .then(|| self.route((kind, judge), (*vehicle, tour.clone())))
                    .transpose()?;
            }
            Ok(())
        })?;
        violations.sort_by_key(|breach| breach.route);
        let roster = Roster::new(self.fleet, if self.is_lenient { usize::MAX } else { 0 });
        violations
            .extend(self.fleet.violations(&roster, tours).into_iter().map(Violation::of_plan));
        let routes: Vec<_> = routes.into_iter().flatten().collect();
        let account = PlanAccount::of::<V>(self.fleet, &routes, &delays)?;
        let (cost, parts) =
            (routes.len() == tours.len()).then_some((account.cost, account.parts)).unzip();
        let skipped = account
            .skipped
            .into_iter()
            .filter(|stop| cost.is_some() || !tours.iter().any(|tour| tour.1.contains(stop)))
            .collect();
        Ok((
            PlanEvaluation { routes, skipped, cost, parts, violations, tours: tours.clone() },
            delays,
        ))
    }

    /// For each stop that the plan leaves out, a sentence that is true of it.
    pub fn reasons(
        &self,
        tours: &Tours,
        interrupt: Interrupt,
    ) -> Result<Vec<(usize, Message)>, Fault> {
        let (fleet, (plan, delays)) = (self.fleet, self.evaluate_with_delays(tours, interrupt)?);
        let Some(parts) = plan.parts.filter(|_| plan.violations.is_empty()) else {
            return Err(Fault::invalid("the plan breaks a rule; evaluate says which"));
        };
        let served: Vec<usize> = tours.iter().flat_map(|tour| tour.1.iter().copied()).collect();
        let stand_in = |stop: usize| fleet.common.stands_in_for(stop, &served);
        let mut prospects: Vec<_> =
            plan.skipped.iter().map(|&stop| (stop, Prospect::default())).collect();
        self.for_each_kind(interrupt, |number, judge, interrupt| {
            let kind = &fleet.kinds[number];
            let own: Vec<usize> =
                (0..tours.len()).filter(|&at| fleet.kind_at(tours[at].0) == Some(number)).collect();
            let ends: Vec<usize> = kind.route.start().into_iter().chain(kind.route.end()).collect();
            let spare = (kind.count() != Some(own.len()))
                .then(|| (tours.len(), (kind.vehicles[0].0, ends)));
            let hosts: Vec<_> =
                own.iter().map(|&at| (at, tours[at].clone())).chain(spare).collect();
            for (stop, prospect) in prospects.iter_mut().filter(|it| stand_in(it.0).is_none()) {
                prospect.party = judge
                    .inspection
                    .party_of(*stop)
                    .into_iter()
                    .filter(|&member| !fleet.is_depot[member])
                    .collect();
                match judge.breach_alone(*stop) {
                    Some(breach)
                        if prospect
                            .breach_alone
                            .as_ref()
                            .is_none_or(|known| known.rule == "needs") =>
                    {
                        prospect.breach_alone = Some(breach)
                    }
                    Some(_) => {}
                    None => prospect.can_be_alone = true,
                }
                let is_free = |tour: &[usize], member: usize| {
                    tour.contains(&member)
                        || !served.contains(&member) && stand_in(member).is_none()
                };
                for (at, (vehicle, tour)) in hosts
                    .iter()
                    .filter(|host| prospect.party.iter().all(|&member| is_free(&host.1.1, member)))
                {
                    interrupt()?;
                    let fitting = judge.fitting(tour, *stop);
                    for tour in fitting.tours {
                        let mut routes = plan.routes.clone();
                        routes.truncate(if *at < tours.len() { tours.len() } else { *at });
                        routes.push(self.route((number, judge), (*vehicle, tour))?);
                        if *at < tours.len() {
                            routes.swap_remove(*at);
                        }
                        let account = PlanAccount::of::<V>(fleet, &routes, &delays)?;
                        let cost = account.cost.to_f64() - account.parts.penalties.to_f64();
                        prospect.least = Some(prospect.least.map_or(cost, |least| least.min(cost)));
                    }
                    prospect.is_incomplete |= !fitting.is_complete;
                    let rank = |breach: &(f64, constraints::Violation)| {
                        (breach.1.rule == "needs", breach.0)
                    };
                    prospect.breach =
                        prospect.breach.take().into_iter().chain(fitting.breach).min_by(|a, b| {
                            rank(a).partial_cmp(&rank(b)).expect("no length is NaN")
                        });
                }
            }
            Ok(())
        })?;
        let now = plan.cost.map_or(0.0, Total::to_f64) - parts.penalties.to_f64();
        let reason = |(stop, mut prospect): (usize, Prospect)| match stand_in(stop) {
            Some(other) => (stop, super::reasons::stood_in_by(other)),
            None => {
                prospect.party.retain(|member| !served.contains(member));
                (stop, prospect.in_words(now, &|stop| fleet.common.penalty_of(stop)))
            }
        };
        Ok(prospects.into_iter().map(reason).collect())
    }

    /// A stop of which no vehicle can make a route, with why, if there is any among these.
    pub fn unservable(
        &self,
        mut stops: Vec<usize>,
        interrupt: Interrupt,
    ) -> Result<Option<Message>, Fault> {
        let mut breaches = std::collections::BTreeMap::new();
        self.for_each_kind(interrupt, |_, judge, _| {
            stops.retain(|&stop| {
                let Some(breach) = judge.breach_alone(stop) else { return false };
                if breaches
                    .get(&stop)
                    .is_none_or(|known: &constraints::Violation| known.rule == "needs")
                {
                    breaches.insert(stop, breach);
                }
                true
            });
            Ok(())
        })?;
        let words = |(stop, breach): (usize, constraints::Violation)| {
            message!("no vehicle can serve {node} even alone, for {}: the route then {}"; stop; breach.rule, breach.message).about(&[breach.rule])
        };
        Ok(stops.first().and_then(|stop| breaches.remove_entry(stop)).map(words))
    }
}

impl Prospect {
    /// The plan costs `now` without its penalties.
    fn in_words(self, now: f64, penalty_of: &dyn Fn(usize) -> Option<Amount>) -> Message {
        let it = with_party(&self.party);
        match (self.least, self.breach_alone.filter(|_| !self.can_be_alone)) {
            (Some(least), _) => super::reasons::at_a_price(
                it,
                format!("would add {}", about(least - now)),
                &self.party,
                penalty_of,
            ),
            (None, Some(breach)) => super::reasons::not_even_alone(it, breach),
            (None, None) => {
                super::reasons::nowhere(it, !self.is_incomplete, self.breach.map(|breach| breach.1))
            }
        }
    }
}
