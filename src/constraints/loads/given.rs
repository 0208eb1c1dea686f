//! The amounts and the capacity, as the caller states them.

use std::convert::Infallible;

use crate::constraints::numbers::Number;
use crate::constraints::prices::is_price;
use crate::constraints::rule::{Rule, check_in_range, refuse_at_ends};
use crate::error::{Fault, Message, counted, figure, message};
use crate::model::Route;

/// An amount has a number for each kind of load. Those that it lacks at its end are 0.
#[derive(Clone, Debug, Default)]
pub struct Loads {
    pub deliveries: Vec<(usize, Vec<Number>)>,
    pub pickups: Vec<(usize, Vec<Number>)>,
    /// Each from an origin to a destination.
    pub shipped: Vec<(usize, usize, Vec<Number>)>,
}

/// Kinds that it lacks at its end are unlimited.
#[derive(Clone, Debug, Default)]
pub struct Capacity {
    pub most: Vec<Number>,
    /// What each kind is called, if anything.
    pub names: Vec<String>,
}

impl Loads {
    fn amounts(&self) -> impl Iterator<Item = (usize, &[Number])> {
        let at_stops = self.deliveries.iter().chain(&self.pickups).map(|(at, sum)| (*at, &sum[..]));
        at_stops.chain(self.shipped.iter().flat_map(|(a, b, sum)| [(*a, &sum[..]), (*b, &sum[..])]))
    }

    pub fn kinds(&self) -> usize {
        self.amounts().map(|amount| amount.1.len()).max().unwrap_or(0)
    }
}

impl Rule for Loads {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        self.kinds() == 0
    }

    fn summary(&self) -> String {
        let at_stops = counted(self.deliveries.len() + self.pickups.len(), "stop");
        format!("{} of load at {at_stops}", counted(self.kinds(), "kind"))
    }

    fn validate(&self, stops: usize) -> Result<(), Message> {
        check_in_range(self.amounts().map(|amount| amount.0), stops)?;
        let numbers = self
            .amounts()
            .flat_map(|(stop, sum)| sum.iter().map(move |part| (stop, part.approximate(1))));
        numbers.into_iter().find(|number| !is_price(number.1)).map_or(Ok(()), |(stop, number)| {
            Err(message!(
                "give {node} an amount of {}; it must be finite, and 0 or more";
                stop; number.to_string()
            ))
        })
    }

    fn check_ends(&self, route: Route) -> Result<(), Fault> {
        let is_load =
            |amount: &(usize, &[Number])| amount.1.iter().any(|part| part.approximate(1) > 0.0);
        refuse_at_ends(route, self.amounts().filter(is_load).map(|amount| amount.0), "a load")
    }
}

impl Capacity {
    /// What follows a figure of this kind, such as " kg".
    pub fn unit(&self, kind: usize) -> String {
        match self.names.get(kind) {
            Some(name) if name.is_empty() => String::new(),
            Some(name) => format!(" {name}"),
            None if self.most.len() > 1 => format!(" of kind {kind}"),
            None => String::new(),
        }
    }

    fn limited_kinds(&self) -> impl Iterator<Item = usize> {
        (0..self.most.len()).filter(|&kind| !self.most[kind].is_open())
    }
}

impl Rule for Capacity {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        self.clauses() == 0
    }

    fn validate(&self, _: usize) -> Result<(), Message> {
        let mut numbers = self.most.iter().map(|most| most.approximate(1));
        numbers.find(|most| most.is_nan() || *most < 0.0).map_or(Ok(()), |most| {
            Err(format!("have a capacity of {most}; it must be 0 or more").into())
        })
    }

    fn needs_start(&self) -> Option<&'static str> {
        None
    }

    fn clauses(&self) -> usize {
        self.limited_kinds().count()
    }

    fn describe(&self, clause: usize) -> Message {
        let kind = self.limited_kinds().nth(clause).expect("each clause is a kind");
        Message::from(format!(
            "the capacity of {}{}",
            figure(self.most[kind].approximate(1)),
            self.unit(kind)
        ))
        .about(&["capacity"])
    }

    fn retain(&mut self, flags: &[bool]) {
        let kinds: Vec<usize> = self.limited_kinds().collect();
        for (kind, _) in kinds.into_iter().zip(flags).filter(|kind| !kind.1) {
            self.most[kind] = Number::Float(f64::INFINITY);
        }
    }
}
