//! `max_cost`: the costs of a route's arcs add up to at most so much. Penalties do not count.

use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Form};
use super::numbers::{Number, Survey, nearest_float};
use super::resources::{Budget, Weights};
use super::rule::{Rule, Setting};
use super::tour::{Findings, Tour, Verdict, Violation};
use crate::basics::reserve;
use crate::error::{Fault, Message};
use crate::model::{Amount, AnySource, Interrupt, Objective, Row, Source, Value};

/// Stands for an arc that is missing, or too dear for any route. Many of them can be added up.
const UNUSABLE: i128 = 1 << 100;
/// Computed floats get this many digits, of the most that a usable arc can cost.
const DIGITS: f64 = 14.0;
/// The grid leaves room for sums that are this many times an arc's cost, below `UNUSABLE`.
const ROOM_FOR_SUMS: f64 = 1e12;
/// Far more than the rounding of the floats by which an arc is found too dear.
const MARGIN: f64 = 2.0;

#[derive(Clone, Debug, Default)]
pub struct MaxCost(pub Option<Amount>);

#[derive(Serialize, Deserialize)]
pub struct CostLimit {
    costs: WholeCosts,
    /// The limit as the caller would write it.
    given: String,
    budget: Budget,
}

/// The costs and the limit as whole numbers of `10^-places`: exactly if they are integers or
/// decimals, and else in the route's favour.
#[derive(Serialize, Deserialize)]
struct WholeCosts {
    stops: usize,
    entries: Vec<i128>,
    most: i128,
    places: i32,
}

impl WholeCosts {
    fn of_integers(
        costs: &dyn Source<i64>,
        limit: Amount,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let most = match limit {
            Amount::Whole(whole) => whole,
            Amount::Float(float) => (float.floor() as i128).clamp(-UNUSABLE / 2, UNUSABLE / 2),
        };
        let entries = entries(costs, |cost| Some(i128::from(cost) + costs.shift()), interrupt)?;
        Ok(Self { stops: costs.size(), entries, most, places: 0 })
    }

    fn of_floats(costs: &dyn Source<f64>, limit: f64, interrupt: Interrupt) -> Result<Self, Fault> {
        // A limit far above every tour would only make the grid coarse.
        let (mut gains, mut dearest) = (0.0, 0.0);
        for_each_row(costs, interrupt, |row| {
            let finite = || row.arcs().map(|arc| arc.1).filter(|cost| cost.is_finite());
            gains -= finite().fold(0.0, f64::min);
            dearest += finite().fold(0.0, f64::max);
        })?;
        let limit = limit.clamp(-MARGIN * gains - 1.0, MARGIN * dearest + 1.0);
        let reach = (MARGIN * (limit.abs() + gains)).clamp(f64::MIN_POSITIVE, f64::MAX);
        let (mut survey, is_single) = (Survey::default(), costs.is_single());
        survey.cover(Number::Float(limit));
        for_each_row(costs, interrupt, |row| {
            let usable = row.arcs().filter(|arc| arc.1.abs() <= reach);
            usable.for_each(|(_, cost)| survey.cover_leg(Number::Float(cost), is_single));
        })?;
        let grid = survey.grid(reach * ROOM_FOR_SUMS, (DIGITS - reach.log10()) as i32, 1);
        let whole = |cost: f64| match Number::Float(cost) {
            number if cost < 0.0 => grid.opening(number),
            number => grid.duration(number, is_single),
        };
        let entries = entries(costs, |cost| (cost.abs() <= reach).then(|| whole(cost)), interrupt)?;
        let most = grid.deadline(Number::Float(limit));
        Ok(Self { stops: costs.size(), entries, most, places: grid.places })
    }

    /// The arcs that close a path cost nothing.
    fn of_arc(&self, from: usize, to: usize) -> i128 {
        if from == to || from.max(to) >= self.stops {
            0
        } else {
            self.entries[from * self.stops + to]
        }
    }
}

/// The diagonal counts as missing.
fn for_each_row<V: Value>(
    costs: &dyn Source<V>,
    interrupt: Interrupt,
    mut visit: impl FnMut(&Row<V>),
) -> Result<(), Fault> {
    let mut row = Row::new(costs.size());
    (0..costs.size()).try_for_each(|from| {
        costs.load(from, &mut row.values, &mut row.missing);
        row.missing[from] = true;
        visit(&row);
        interrupt()
    })
}

fn entries<V: Value>(
    costs: &dyn Source<V>,
    whole: impl Fn(V) -> Option<i128>,
    interrupt: Interrupt,
) -> Result<Vec<i128>, Fault> {
    let mut entries = reserve(costs.size().pow(2))?;
    for_each_row(costs, interrupt, |row| {
        let arcs = row.values.iter().zip(&row.missing);
        entries.extend(arcs.map(|(&cost, &is_missing)| {
            (!is_missing).then(|| whole(cost)).flatten().unwrap_or(UNUSABLE)
        }));
    })?;
    Ok(entries)
}

impl Rule for MaxCost {
    type Posed = CostLimit;

    fn is_empty(&self) -> bool {
        self.0.is_none_or(|limit| limit.to_f64() == f64::INFINITY)
    }

    fn validate(&self, _: usize) -> Result<(), Message> {
        match self.0.filter(|limit| limit.to_f64().is_nan()) {
            Some(_) => Err("have a max_cost that is not a number".into()),
            None => Ok(()),
        }
    }

    /// All tours of a single stop cost nothing.
    fn needs_start(&self) -> Option<&'static str> {
        None
    }

    fn pose(&self, setting: &Setting, interrupt: Interrupt) -> Result<Option<CostLimit>, Fault> {
        let Some(limit) = self.0.filter(|_| !self.is_empty()) else { return Ok(None) };
        let costs = match setting.costs {
            AnySource::Whole(costs) => WholeCosts::of_integers(costs, limit, interrupt)?,
            AnySource::Float(costs) => WholeCosts::of_floats(costs, limit.to_f64(), interrupt)?,
        };
        let of_arc = |from, to| Some(costs.of_arc(from, to)).filter(|&cost| cost < UNUSABLE);
        let weights = Weights { of_arc, is_by_tail: false, most: costs.most, is_exact: true };
        let budget = Budget::new(setting.structure, setting.first, weights, interrupt)?;
        Ok(Some(CostLimit { costs, given: limit.to_string(), budget }))
    }

    fn clauses(&self) -> usize {
        usize::from(!self.is_empty())
    }

    fn describe(&self, _: usize) -> Message {
        let words = self.0.map(|limit| format!("max_cost of {limit}"));
        Message::from(words.unwrap_or_default()).about(&["max_cost"])
    }

    fn measure(&self, _: usize) -> Option<Objective> {
        Some(Objective::Cost)
    }

    fn shortfall(&self, _: usize, least: Amount, _: u32) -> Option<Message> {
        let (limit, cost) = (self.0.filter(|limit| limit.compare(least).is_lt())?, least.brief());
        Some(
            Message::from(format!(
                "the cheapest route costs at least {cost}, and max_cost is {limit}"
            ))
            .about(&["max_cost"]),
        )
    }

    fn retain(&mut self, flags: &[bool]) {
        self.0.take_if(|_| flags == [false]);
    }
}

impl CostLimit {
    /// In the unit of `most`.
    #[inline]
    pub fn of_arc(&self, from: u32, to: u32) -> i128 {
        self.costs.of_arc(from as usize, to as usize)
    }

    pub fn most(&self) -> i128 {
        self.costs.most
    }
}

impl Constraint for CostLimit {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        let Self { costs, given, .. } = self;
        let total: i128 =
            tour.arcs().map(|(from, to)| costs.of_arc(from as usize, to as usize)).sum();
        if total <= costs.most {
            return Ok(());
        }
        findings.add(|| {
            let (cost, excess) = match nearest_float(total - costs.most, costs.places) {
                _ if total >= UNUSABLE / 2 => ("too much".into(), f64::INFINITY),
                excess if costs.places == 0 => (total.to_string(), excess),
                excess => (Amount::Float(nearest_float(total, costs.places)).brief(), excess),
            };
            Violation::by(
                excess,
                "max_cost",
                format!("costs {cost} in its arcs, and max_cost is {given}"),
            )
        })
    }

    fn form(&self) -> Form<'_> {
        Form::Budget(&self.budget)
    }
}
