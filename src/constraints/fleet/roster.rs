//! The rules about the whole plan: which stops are served, by whichever vehicle.

use serde::{Deserialize, Serialize};

use super::given::GivenFleet;
use crate::basics::NONE;
use crate::constraints::given::Given;
use crate::model::Amount;

/// A stop, or a group of which one stop is served.
#[derive(Clone, Serialize, Deserialize)]
pub struct Item {
    pub stops: Vec<u32>,
    /// If not, it has a penalty.
    pub is_required: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Roster {
    pub items: Vec<Item>,
    /// By node, and `NONE` for a vehicle's start or end.
    pub item_of: Vec<u32>,
    /// How many required items may go unserved, as under `best_effort`.
    pub most_missing: usize,
}

impl Roster {
    pub fn new(fleet: &GivenFleet, most_missing: usize) -> Self {
        let (rules, size) = (&fleet.common.rules, fleet.is_depot.len());
        let (mut is_optional, mut item_of) = (vec![false; size], vec![NONE; size + 1]);
        rules.optional.0.iter().for_each(|rule| is_optional[rule.0] = true);
        let mut items = Vec::new();
        let groups = rules.groups.sets.iter().cloned();
        for stops in groups.chain(fleet.stops().map(|stop| vec![stop])) {
            if item_of[stops[0]] == NONE {
                stops.iter().for_each(|&stop| item_of[stop] = items.len() as u32);
                let is_required = !is_optional[stops[0]];
                items.push(Item {
                    stops: stops.iter().map(|&stop| stop as u32).collect(),
                    is_required,
                });
            }
        }
        Self { items, item_of, most_missing }
    }

    pub fn required(&self) -> usize {
        self.items.iter().filter(|item| item.is_required).count()
    }

    pub fn may_skip(&self, item: &Item) -> bool {
        !item.is_required || self.most_missing > 0
    }

    /// Whether every plan serves this very stop.
    pub fn is_certain(&self, stop: u32) -> bool {
        let item = &self.items[self.item_of[stop as usize] as usize];
        item.stops.len() == 1 && !self.may_skip(item)
    }

    /// How often these stops serve each item.
    pub fn visits(&self, stops: impl Iterator<Item = u32>) -> Vec<usize> {
        let mut visits = vec![0; self.items.len()];
        stops.for_each(|stop| visits[self.item_of[stop as usize] as usize] += 1);
        visits
    }

    /// How many required items have none of these visits.
    pub fn missing(&self, visits: &[usize]) -> usize {
        self.items
            .iter()
            .zip(visits)
            .filter(|(item, visits)| item.is_required && **visits == 0)
            .count()
    }

    pub fn accepts(&self, visits: &[usize]) -> bool {
        visits.iter().all(|&visits| visits <= 1) && self.missing(visits) <= self.most_missing
    }

    /// What it says, as the rules of one tour on which each stop has this number.
    pub fn of_one_tour(&self, number: impl Fn(u32) -> usize) -> Given {
        let mut given = Given::default();
        given.rules.groups.may_go_unserved = self.most_missing > 0;
        for item in &self.items {
            let stops = item.stops.iter().map(|&stop| number(stop));
            if item.stops.len() > 1 {
                given.rules.groups.sets.push(stops.collect());
            } else if self.may_skip(item) {
                given.rules.optional.0.extend(stops.map(|stop| (stop, Amount::Whole(0))));
            }
        }
        given
    }
}
