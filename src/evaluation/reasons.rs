//! Why a tour leaves a stop out, in a sentence that is true of that tour.

use super::judge::Judge;
use crate::constraints::Violation;
use crate::error::{Fault, Message, figure, message};
use crate::model::{Amount, Objective, Total, Value};
use crate::objective::Parts;
use crate::params::ReasonParams;

/// Puts a place last, and yet lets a second stop mend it.
const MISSING_ARC: f64 = 1e15;

/// The tour with some stops put in, and what their arcs add.
type Trial = (f64, Vec<usize>);

/// What comes of putting a stop into a tour.
pub struct Fitting {
    /// Those that keep the rules, and of which one is the cheapest.
    pub tours: Vec<Vec<usize>>,
    /// If there is none: what the cheapest place adds to the arcs, and what it breaks.
    pub breach: Option<(f64, Violation)>,
    needs_dearer_leg: bool,
    /// Whether every place was tried.
    pub is_complete: bool,
}

impl<V: Value> Judge<'_, V> {
    /// `penalty_of` gives a stop's own, if it is optional. The tour must keep the rules.
    pub fn reason(
        &self,
        tour: &[usize],
        stop: usize,
        penalty_of: &dyn Fn(usize) -> Option<Amount>,
    ) -> Result<Message, Fault> {
        let mut party = self.inspection.party_of(stop);
        party.retain(|member| !tour.contains(member));
        let (it, fitting) = (with_party(&party), self.fitting(tour, stop));
        let costs: Result<Vec<_>, _> =
            fitting.tours.iter().map(|tour| self.cost_without_penalties(tour)).collect();
        if let Some(least) = costs?.into_iter().reduce(f64::min) {
            let added = about(least - self.cost_without_penalties(tour)?);
            let change = if self.maximize {
                format!("would take {added} off")
            } else {
                format!("would add {added}")
            };
            return Ok(at_a_price(it, change, &party, penalty_of));
        }
        if fitting.needs_dearer_leg {
            return Ok(message!("{} would need a leg that is dearer than any of this route";; it));
        }
        Ok(match self.breach_alone(stop) {
            Some(breach) => not_even_alone(it, breach),
            None => nowhere(it, fitting.is_complete, fitting.breach.map(|breach| breach.1)),
        })
    }

    /// Tries the stop, and all that it needs, in each place of the tour.
    pub(super) fn fitting(&self, tour: &[usize], stop: usize) -> Fitting {
        let mut party = self.inspection.party_of(stop);
        party.retain(|member| !tour.contains(member));
        let (trials, is_complete) = self.trials(tour, &party);
        let (top, most) =
            (self.bottleneck(tour), if self.given.prices_time() { usize::MAX } else { 1 });
        let accepted = || trials.iter().map(|trial| &trial.1).filter(|tour| self.accepts(tour));
        let tours: Vec<_> = accepted()
            .filter(|tour| top.is_none() || self.bottleneck(tour) <= top)
            .take(most)
            .cloned()
            .collect();
        let cheapest = trials.first().filter(|_| tours.is_empty());
        Fitting {
            needs_dearer_leg: tours.is_empty() && top.is_some() && accepted().next().is_some(),
            breach: cheapest
                .and_then(|trial| Some((trial.0, self.violations(&trial.1).into_iter().next()?))),
            tours,
            is_complete,
        }
    }

    /// `None` unless that is the objective.
    fn bottleneck(&self, tour: &[usize]) -> Option<V::Total> {
        (self.given.objective == Objective::Bottleneck)
            .then(|| self.account(tour).ok())?
            .map(|account| account.cost)
    }

    /// As it is minimized, but for a bottleneck.
    fn cost_without_penalties(&self, tour: &[usize]) -> Result<f64, Fault> {
        let account = self.account(tour)?;
        if self.given.objective == Objective::Bottleneck {
            let Parts { travel, lateness, time, fixed, .. } = account.parts;
            return Ok([travel, lateness, time, fixed].map(Total::to_f64).iter().sum());
        }
        let cost = if self.maximize { -account.cost } else { account.cost };
        Ok(cost.to_f64() - account.parts.penalties.to_f64())
    }

    /// What stops a route that has only its ends, the stop, and those that the stop needs.
    pub(super) fn breach_alone(&self, stop: usize) -> Option<Violation> {
        let ends: Vec<usize> = self.route.start().into_iter().chain(self.route.end()).collect();
        let mut party = self.inspection.party_of(stop);
        party.retain(|member| !ends.contains(member));
        let (trials, is_complete) = self.trials(&ends, &party);
        let breach =
            |trial: &Trial| self.violations(&trial.1).into_iter().find(|breach| !breach.is_a_lack);
        let breaches: Option<Vec<Violation>> = trials.iter().map(breach).collect();
        let breaches = breaches.filter(|_| is_complete)?.into_iter();
        breaches.min_by_key(|breach| {
            matches!(breach.rule, "before" | "then" | "adjacent" | "shipments")
        })
    }

    /// The ways to put the stops in, the cheapest first, and whether that is all of them.
    fn trials(&self, tour: &[usize], party: &[usize]) -> (Vec<Trial>, bool) {
        let (mut trials, mut is_complete) = (vec![(0.0, tour.to_vec())], true);
        let (first, has_end) =
            (usize::from(self.route.start().is_some()), self.route.end().is_some());
        for &stop in party {
            let length = trials[0].1.len();
            let most = (ReasonParams::MOST_STOPS_TRIED / (length + 1).pow(2)).max(1);
            is_complete &= trials.len() <= most;
            trials.truncate(most);
            let with_stop = |(added, tour): &Trial, at: usize| {
                let after =
                    tour.get(at).or(tour.first().filter(|_| !self.route.is_path())).copied();
                let before = at.checked_sub(1).map(|at| tour[at]);
                let detour = self.arc(before, Some(stop)) + self.arc(Some(stop), after)
                    - self.arc(before, after);
                (added + detour, [&tour[..at], &[stop], &tour[at..]].concat())
            };
            let places = first..=length - usize::from(has_end);
            trials = trials
                .iter()
                .flat_map(|trial| places.clone().map(move |at| with_stop(trial, at)))
                .collect();
            trials.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        (trials, is_complete)
    }

    fn arc(&self, from: Option<usize>, to: Option<usize>) -> f64 {
        match from.zip(to).filter(|(from, to)| from != to) {
            None => 0.0,
            Some(arc) if !self.has_arc(arc) => MISSING_ARC,
            Some((from, to)) => {
                let cost = self.costs.value(from, to).approximate(self.costs.shift());
                if self.maximize { -cost } else { cost }
            }
        }
    }
}

/// How a sentence about the first stop of a party begins.
pub fn with_party(party: &[usize]) -> Message {
    let others =
        Message::joined(party.iter().skip(1).map(|&other| message!("{node}"; other)), " and ");
    if party.len() > 1 { message!("with {}, it";; others) } else { "it".into() }
}

pub fn at_a_price(
    it: Message,
    change: String,
    party: &[usize],
    penalty_of: &dyn Fn(usize) -> Option<Amount>,
) -> Message {
    let penalties = party.iter().filter_map(|&member| penalty_of(member)).map(Amount::to_f64);
    let against = match penalties.reduce(|a, b| a + b) {
        Some(penalty) => format!("against a penalty of {}", about(penalty)),
        None => "and the search ended before it found that place".into(),
    };
    message!("{} {}, {}";; it, change, against)
}

pub fn not_even_alone(it: Message, breach: Violation) -> Message {
    message!("{} cannot be served even alone, for {}: the route then {}";; it, breach.rule, breach.message)
}

/// It `is_complete` if every place was tried. The breach is that of the cheapest.
pub fn nowhere(it: Message, is_complete: bool, breach: Option<Violation>) -> Message {
    let verdict = if is_complete { "fits nowhere" } else { "fits in no place that was tried" };
    match breach {
        Some(Violation { rule, message, .. }) => {
            message!("{} {}, for {}: at its cheapest place, the route {}";; it, verdict, rule, message)
        }
        None => message!("{} {}";; it, verdict),
    }
}

pub fn stood_in_by(other: usize) -> Message {
    message!("{node} is visited for its group, and one_of allows no other"; other)
}

pub fn about(amount: f64) -> String {
    figure(amount + 0.0)
}
