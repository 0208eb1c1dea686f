//! All that the caller asks of a fleet, with vehicles that are alike as one kind.

use std::sync::Arc;

use crate::constraints::given::Given;
use crate::constraints::posting::Ends;
use crate::constraints::rule::{Rule, refuse_at_ends};
use crate::constraints::rules::Rules;
use crate::constraints::vehicle::Vehicle;
use crate::error::{Fault, Message, counted, message};
use crate::model::{Amount, AnyMatrix, Objective, Route};

/// The stops are the jobs by now, if there are any.
#[derive(Clone)]
pub struct GivenFleet {
    /// The rules and the objective, with no vehicle.
    pub common: Given,
    pub kinds: Vec<GivenKind>,
    /// The node of each job.
    pub nodes: Option<Vec<usize>>,
    /// Whether each node is some vehicle's start or end.
    pub is_depot: Vec<bool>,
    /// What to call each of the caller's vehicles.
    pub(super) names: Vec<Message>,
    /// Whether each required item that is left out costs 1, as when they are being counted.
    pub counts_missing: bool,
}

#[derive(Clone)]
pub struct GivenKind {
    /// With the vehicle's own travel times.
    pub given: Given,
    pub route: Route,
    /// Between the nodes.
    pub costs: Option<Arc<AnyMatrix>>,
    /// The place of each of its vehicles in the caller's list, and their count.
    pub vehicles: Vec<(usize, Option<usize>)>,
}

impl GivenFleet {
    /// Fails if anything makes no sense, whatever the costs between so many nodes are.
    pub fn new(
        given: &Given,
        vehicles: &[Vehicle],
        ends: Ends,
        size: usize,
    ) -> Result<Self, Fault> {
        refuse_unfit(given, vehicles)?;
        let (nodes, common) = given.among_jobs(size)?.unzip();
        let (common, stops) =
            (common.unwrap_or(given.clone()), nodes.as_ref().map_or(size, Vec::len));
        if stops == 0 {
            return Err(Fault::invalid("a fleet needs a node to start from, and there is none"));
        }
        // No vehicle is to be blamed for what is wrong with all.
        common.validate(stops, Route::Free, false)?;
        let names =
            vehicles.iter().enumerate().map(|(number, vehicle)| vehicle.called(number)).collect();
        let mut fleet = Self {
            common,
            kinds: Vec::new(),
            nodes,
            is_depot: vec![false; stops],
            names,
            counts_missing: false,
        };
        let mut firsts: Vec<&Vehicle> = Vec::new();
        for (number, vehicle) in vehicles.iter().enumerate() {
            let about_it = |fault| match fault {
                Fault::Invalid(cause) if vehicles.len() > 1 => {
                    Fault::Invalid(message!("with {}, {}";; vehicle.called(number), cause))
                }
                fault => fault,
            };
            let route = route_of(vehicle.posting.ends_beside(ends), stops).map_err(about_it)?;
            let mut known = fleet.kinds.iter().zip(&firsts);
            let like = known.position(|(kind, first)| {
                kind.route == route && first.is_like(vehicle, &fleet.common.rules)
            });
            if like.is_none() {
                fleet.kinds.push(fleet.kind_of(vehicle, route, size).map_err(about_it)?);
                firsts.push(vehicle);
            }
            let kind = &mut fleet.kinds[like.unwrap_or(firsts.len() - 1)];
            kind.vehicles.push((number, vehicle.posting.count));
            route.start().into_iter().chain(route.end()).for_each(|end| fleet.is_depot[end] = true);
        }
        Ok(fleet)
    }

    fn kind_of(&self, vehicle: &Vehicle, route: Route, size: usize) -> Result<GivenKind, Fault> {
        let (posting, stops) = (&vehicle.posting, self.is_depot.len());
        let mut given = Given { vehicle: vehicle.clone(), ..self.common.clone() };
        if let Some(times) = &posting.times {
            given.rules.time.times = Some(times.clone());
            self.nodes.iter().try_for_each(|at| given.rules.time.lay_out_times(size, at))?;
        }
        if let Some(own) = posting.costs.as_ref().filter(|own| own.source().size() != size) {
            let own = counted(own.source().size(), "node");
            return Err(Fault::invalid(format!("its costs have {own}, but there are {size}")));
        }
        given.validate(stops, route, false)?;
        refuse_at_ends(route, given.rules.groups.stops(), "a group")?;
        Ok(GivenKind { given, route, costs: posting.costs.clone(), vehicles: Vec::new() })
    }

    /// The nodes that are no vehicle's start or end.
    pub fn stops(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.is_depot.len()).filter(|&node| !self.is_depot[node])
    }

    /// The kind of the vehicle at this place in the caller's list.
    pub fn kind_at(&self, vehicle: usize) -> Option<usize> {
        self.kinds.iter().position(|kind| kind.vehicles.iter().any(|own| own.0 == vehicle))
    }

    /// The same rules, with nothing to pay but 1 for each required item that is left out.
    pub fn counting(&self) -> Self {
        let common = self.common.valued_by(Objective::Penalties);
        let mut fleet = Self { common, counts_missing: true, ..self.clone() };
        fleet
            .kinds
            .iter_mut()
            .for_each(|kind| kind.given = kind.given.valued_by(Objective::Penalties));
        fleet
    }

    /// Such as "4 vehicles".
    pub fn in_words(&self) -> String {
        let count =
            self.kinds.iter().try_fold(0usize, |sum, kind| Some(sum.saturating_add(kind.count()?)));
        count.map_or("any number of vehicles".into(), |count| counted(count, "vehicle"))
    }

    pub fn summary(&self) -> String {
        let limits: Vec<String> = self
            .kinds
            .iter()
            .map(|kind| Given { rules: Rules::new(), ..kind.given.clone() }.summary())
            .collect();
        match &limits[..] {
            [limits] if limits.is_empty() => self.in_words(),
            [limits] => format!("{}, each with {limits}", self.in_words()),
            kinds => format!("{} of {} kinds", self.in_words(), kinds.len()),
        }
    }

    /// Each clause of each kind's rules.
    pub fn limits_in_words(&self) -> impl Iterator<Item = Message> {
        self.kinds.iter().flat_map(|kind| {
            kind.given.described(&vec![true; kind.given.clauses()]).collect::<Vec<_>>()
        })
    }
}

impl GivenKind {
    /// `None` for as many as help.
    pub fn count(&self) -> Option<usize> {
        self.vehicles.iter().try_fold(0usize, |sum, own| Some(sum.saturating_add(own.1?)))
    }

    /// How many must go.
    pub fn fewest(&self) -> usize {
        let counts = self.vehicles.iter().filter_map(|own| own.1);
        counts.fold(0, usize::saturating_add) * usize::from(self.given.vehicle.min_stops.least > 0)
    }

    /// The places in the caller's list of the vehicles that take its routes, in turn. Those that
    /// must go come first.
    pub fn drivers(&self) -> impl Iterator<Item = usize> {
        let counted = self.vehicles.iter().filter_map(|&(number, count)| Some((number, count?)));
        let endless = self.vehicles.iter().find(|own| own.1.is_none());
        let endless = endless.map(|own| (own.0, usize::MAX));
        counted.chain(endless).flat_map(|(number, count)| std::iter::repeat_n(number, count))
    }

    /// The rules of the tour that it would make as the only vehicle.
    pub fn alone(&self) -> Given {
        Given { vehicle: self.given.vehicle.unposted(), ..self.given.clone() }
    }

    /// The rules of one of its routes, which may leave out any stop.
    pub fn of_one_route(&self, nodes: usize) -> Given {
        let mut given = self.given.clone();
        given.rules.groups.may_go_unserved = true;
        given.rules.optional.0 = (0..nodes).map(|stop| (stop, Amount::Whole(0))).collect();
        given
    }
}

fn route_of((start, end, path): Ends, stops: usize) -> Result<Route, Fault> {
    match Route::new(start.or(Some(0)), end, path, stops)? {
        Route::Tour(start) if path => Ok(Route::From(start)),
        route => Ok(route),
    }
}

fn refuse_unfit(given: &Given, vehicles: &[Vehicle]) -> Result<(), Fault> {
    let objective = given.objective;
    Err(Fault::invalid(match () {
        () if vehicles.is_empty() => "vehicles is empty, and a fleet needs at least one",
        () if vehicles.iter().any(|vehicle| vehicle.posting.count == Some(0)) => {
            "a vehicle's count must be 1 or more"
        }
        () if !given.rules.before.is_empty() => {
            "a fleet takes no before, as two stops may be on different routes; shipments puts two \
             stops on one route, in order"
        }
        () if objective == Objective::Bottleneck => {
            "the objective \"bottleneck\" is for one vehicle; \"finish\" shares the work evenly"
        }
        () if objective == Objective::Finish && !given.late_costs().is_empty() => {
            "a fleet takes no late_cost with the objective \"finish\""
        }
        () if !given.vehicle.is_empty() => "give vehicle or vehicles, not both",
        () => return Ok(()),
    }))
}

impl Vehicle {
    fn called(&self, number: usize) -> Message {
        match &self.posting.name {
            Some(name) => format!("the vehicle {name}").into(),
            None => format!("vehicle {number}").into(),
        }
    }

    /// Whether the two could change places in any plan, if they have the same ends.
    fn is_like(&self, other: &Self, rules: &Rules) -> bool {
        let (own, theirs) = (&self.posting, &other.posting);
        let has = |vehicle: &Self, skill: &String| vehicle.skills.0.contains(skill);
        (self.max_stops.0, self.min_stops.least) == (other.max_stops.0, other.min_stops.least)
            && self.max_cost.0 == other.max_cost.0
            && self.capacity.most == other.capacity.most
            && (&self.hours, &self.prices) == (&other.hours, &other.prices)
            && rules.needs.0.iter().all(|need| has(self, &need.1) == has(other, &need.1))
            && is_same(&own.costs, &theirs.costs)
            && is_same(&own.times, &theirs.times)
    }
}

fn is_same<T: PartialEq>(a: &Option<Arc<T>>, b: &Option<Arc<T>>) -> bool {
    a.as_ref().map(Arc::as_ptr) == b.as_ref().map(Arc::as_ptr) || a == b
}
