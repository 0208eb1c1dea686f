//! `fixed_cost` and `time_cost`: what the vehicle costs beside its arcs. They constrain nothing.

use std::convert::Infallible;

use super::rule::Rule;
use crate::error::Message;
use crate::model::Amount;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Prices {
    /// Paid if it serves a stop.
    pub fixed: Option<Amount>,
    /// For each unit of the route's duration.
    pub time: Option<f64>,
}

impl Prices {
    fn named(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let fixed = self.fixed.map(|cost| ("fixed_cost", cost.to_f64()));
        fixed.into_iter().chain(self.time.map(|cost| ("time_cost", cost)))
    }
}

impl Rule for Prices {
    type Posed = Infallible;

    fn is_empty(&self) -> bool {
        self.named().next().is_none()
    }

    fn summary(&self) -> String {
        self.named().map(|(name, cost)| format!("{name} of {cost}")).collect::<Vec<_>>().join(", ")
    }

    fn validate(&self, _: usize) -> Result<(), Message> {
        self.named().find(|named| !is_price(named.1)).map_or(Ok(()), |(name, cost)| {
            Err(format!("have a {name} of {cost}; it must be finite, and 0 or more").into())
        })
    }
}

pub fn is_price(number: f64) -> bool {
    (0.0..f64::INFINITY).contains(&number)
}
