//! What is minimized: the value of a whole tour, and what can be said of the values of all tours.
//!
//! May use: `error`, `basics`, `model`, `constraints`.
//!
//! Engines add up arcs and loops, and bound that sum. A [`Valuation`] values a tour at no less, so
//! their bounds hold for it. All else that would assume a sum of arcs asks the valuation.
//!
//! Where the caller has prices beside the costs, a [`Tariff`] puts them all in one whole unit, and
//! [`PricedCosts`] is the matrix in that unit. An [`Account`] has the caller's own figures.

mod account;
mod granularity;
mod plan_account;
mod priced_costs;
mod tariff;

use serde::{Deserialize, Serialize};

pub use account::{Account, Parts};
pub use granularity::Granularity;
pub use plan_account::{PlanAccount, Route};
pub use priced_costs::PricedCosts;
pub use tariff::{Payer, Tariff};

use crate::basics::{Entry, Table};
use crate::constraints::Constraints;
use crate::error::Halt;

/// Counts work, and says whether to go on.
type Spend<'a> = &'a mut dyn FnMut(usize) -> Result<(), Halt>;

/// Its values are in the units of the engines' matrix.
#[derive(Serialize, Deserialize)]
pub enum Valuation {
    /// The arcs' costs, and the penalties for the stops that are left out.
    ArcSum,
    /// That sum, and the price that the resources put on waiting, breaks and lateness.
    Timed { most: i128 },
    /// That sum, and from 0 to `most` more, of which no engine knows.
    #[cfg(test)]
    #[serde(skip)]
    Surcharged { surcharge: fn(&[u32]) -> i128, most: i128 },
}

impl Valuation {
    /// What it adds to the arcs and loops of a tour that keeps the constraints.
    #[inline]
    pub fn surcharge(&self, constraints: &Constraints, next: &[u32]) -> i128 {
        match self {
            Self::ArcSum => 0,
            Self::Timed { .. } => constraints.surcharge(next).expect("it is on time").into(),
            #[cfg(test)]
            Self::Surcharged { surcharge, .. } => surcharge(next),
        }
    }

    pub fn is_arc_sum(&self) -> bool {
        matches!(self, Self::ArcSum)
    }

    /// Whether a path that dominates another by its arcs and resources makes a better tour.
    pub fn follows_from_resources(&self) -> bool {
        matches!(self, Self::ArcSum | Self::Timed { .. })
    }

    /// The values that a tour of this table can have, to which bounds are rounded up.
    pub fn granularity<E: Entry>(
        &self,
        table: &Table<E>,
        spend: Spend,
    ) -> Result<Granularity, Halt> {
        if self.is_arc_sum() { Granularity::of(table, spend) } else { Ok(Granularity::NONE) }
    }

    /// No tour of this table has a higher value, so a bound above it proves that there is none.
    pub fn ceiling<E: Entry>(&self, table: &Table<E>, spend: Spend) -> Result<i128, Halt> {
        let dearest = |from| spend(table.size()).map(|()| table.dearest_from(from));
        let arcs: i128 = (0..table.size()).map(dearest).sum::<Result<_, _>>()?;
        Ok(match self {
            Self::ArcSum => arcs,
            Self::Timed { most } => arcs + most,
            #[cfg(test)]
            Self::Surcharged { most, .. } => arcs + most,
        })
    }
}
