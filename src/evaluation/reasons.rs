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
        let others =
            Message::joined(party[1..].iter().map(|&other| message!("{node}"; other)), " and ");
        let it = if party.len() > 1 { message!("with {}, it";; others) } else { "it".into() };
        let (trials, is_complete) = self.trials(tour, &party);
        let fitting = trials.iter().map(|trial| &trial.1).filter(|tour| self.accepts(tour));
        let top = self.bottleneck(tour);
        let fitting = fitting.filter(|tour| top.is_none() || self.bottleneck(tour) <= top);
        let most = if self.given.prices_time() { usize::MAX } else { 1 };
        let costs: Result<Vec<_>, _> =
            fitting.take(most).map(|tour| self.cost_without_penalties(tour)).collect();
        if let Some(least) = costs?.into_iter().reduce(f64::min) {
            let added = about(least - self.cost_without_penalties(tour)?);
            let change = if self.maximize {
                format!("would take {added} off")
            } else {
                format!("would add {added}")
            };
            let against = match party
                .iter()
                .filter_map(|&member| penalty_of(member))
                .map(Amount::to_f64)
                .reduce(|a, b| a + b)
            {
                Some(penalty) => format!("against a penalty of {}", about(penalty)),
                None => "and the search ended before it found that place".into(),
            };
            return Ok(message!("{} {}, {}";; it, change, against));
        }
        if top.is_some() && trials.iter().any(|trial| self.accepts(&trial.1)) {
            return Ok(message!("{} would need a leg that is dearer than any of this route";; it));
        }
        if let Some(breach) = self.breach_alone(stop) {
            return Ok(
                message!("{} cannot be served even alone, for {}: the route then {}";; it, breach.rule, breach.message),
            );
        }
        let breach = trials.first().and_then(|trial| self.violations(&trial.1).into_iter().next());
        let verdict = if is_complete { "fits nowhere" } else { "fits in no place that was tried" };
        Ok(match breach {
            Some(Violation { rule, message, .. }) => {
                message!("{} {}, for {}: at its cheapest place, the route {}";; it, verdict, rule, message)
            }
            None => message!("{} {}";; it, verdict),
        })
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
    fn breach_alone(&self, stop: usize) -> Option<Violation> {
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

fn about(amount: f64) -> String {
    figure(amount + 0.0)
}
