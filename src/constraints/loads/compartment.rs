//! One kind of load that the capacity limits, in 64 bits. It never overstates an amount.

use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use crate::constraints::presolve::Presence;
use crate::constraints::resources::ExcessRate;

/// What happens at a node.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Handling {
    pub delivery: i64,
    pub pickup: i64,
    /// Of the shipments that begin here, and of those that end here.
    pub shipped: i64,
    pub received: i64,
    /// The delivery and the pickup again, if every route comes here.
    pub sure_delivery: i64,
    pub sure_pickup: i64,
}

impl Handling {
    /// Of the load, deliveries aside.
    #[inline(always)]
    pub fn change(&self) -> i64 {
        self.pickup + self.shipped - self.received
    }
}

#[derive(Serialize, Deserialize)]
pub struct Compartment {
    pub capacity: i64,
    pub handling: Vec<Handling>,
    pub shipments: Vec<(u32, u32, i64)>,
    /// What every route has on board when it leaves, and when it ends.
    pub sure_deliveries: i64,
    pub sure_pickups: i64,
    /// Whether some delivery may or may not be on board.
    pub has_open_deliveries: bool,
    pub excess_rate: ExcessRate,
    pub is_exact: bool,
}

impl Compartment {
    pub fn new(ledger: &Ledger, capacity: i128) -> Self {
        let count = 2 * ledger.deliveries.len() + ledger.shipments.len();
        let largest = (1 << 58) / (count as i128 + 256);
        let dropped_bits = (0..).find(|bits| capacity >> bits <= largest).unwrap_or(0u32);
        let narrow =
            |amount: i128| (amount >> dropped_bits).min((capacity >> dropped_bits) + 1) as i64;
        let at_stop = |(&delivery, &pickup)| Handling {
            delivery: narrow(delivery),
            pickup: narrow(pickup),
            ..Handling::default()
        };
        let mut handling: Vec<_> =
            ledger.deliveries.iter().zip(&ledger.pickups).map(at_stop).collect();
        let shipments: Vec<_> =
            ledger.shipments.iter().map(|&(a, b, sum)| (a, b, narrow(sum))).collect();
        for &(origin, destination, amount) in &shipments {
            handling[origin as usize].shipped += amount;
            handling[destination as usize].received += amount;
        }
        let amounts = handling.iter().flat_map(|at| [at.delivery, at.pickup, at.shipped]);
        Self {
            capacity: narrow(capacity),
            excess_rate: ExcessRate::of_steps(amounts.filter(|&amount| amount > 0).collect()),
            handling,
            shipments,
            sure_deliveries: 0,
            sure_pickups: 0,
            has_open_deliveries: true,
            is_exact: dropped_bits == 0,
        }
    }

    /// Whether a route's largest load may lie anywhere but at its start, or but at its end.
    pub fn has_peaks(&self) -> bool {
        let has = |amount: fn(&Handling) -> i64| self.handling.iter().any(|at| amount(at) > 0);
        !self.shipments.is_empty() || has(|at| at.delivery) && has(|at| at.pickup)
    }

    pub fn learn(&mut self, presence: &Presence) {
        (self.sure_deliveries, self.sure_pickups, self.has_open_deliveries) = (0, 0, false);
        for (node, at) in (0..).zip(&mut self.handling) {
            if presence.is_certain(node) {
                (at.sure_delivery, at.sure_pickup) = (at.delivery, at.pickup);
                self.sure_deliveries += at.delivery;
                self.sure_pickups += at.pickup;
            } else {
                self.has_open_deliveries |= at.delivery > 0 && !presence.is_excluded(node);
            }
        }
    }

    /// Whether each route with this arc is overloaded just before it, on it, or just after it.
    pub fn overloads(&self, from: u32, to: u32, root: u32, between: i64) -> bool {
        let (a, b) = (&self.handling[from as usize], &self.handling[to as usize]);
        let (taken, left) =
            (|at: &Handling| at.pickup + at.shipped, |at: &Handling| at.delivery + at.received);
        let most = match () {
            () if from == root => self.sure_deliveries - b.sure_delivery + taken(b),
            () if to == root => self.sure_pickups - a.sure_pickup + left(a),
            () => (taken(a) + taken(b)).max(left(a) + left(b)).max(taken(a) + left(b)) - between,
        };
        most > self.capacity
    }
}
