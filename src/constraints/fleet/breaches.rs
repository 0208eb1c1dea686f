//! What a plan does wrong as a whole, though each of its routes may be right.

use super::given::GivenFleet;
use super::roster::Roster;
use crate::constraints::groups::wrong_visits;
use crate::constraints::optional::left_out;
use crate::constraints::tour::Violation;
use crate::error::{counted, message};

impl GivenFleet {
    /// Each tour comes with its vehicle's place in the caller's list.
    pub fn violations(&self, roster: &Roster, tours: &[(usize, Vec<usize>)]) -> Vec<Violation> {
        let stops = tours.iter().flat_map(|tour| &tour.1).filter(|&&stop| !self.is_depot[stop]);
        let (visits, mut found) = (roster.visits(stops.map(|&stop| stop as u32)), Vec::new());
        for (item, visits) in roster
            .items
            .iter()
            .zip(visits)
            .filter(|(item, visits)| *visits > 1 || *visits == 0 && !roster.may_skip(item))
        {
            let is_group =
                self.common.rules.groups.stops().any(|stop| stop as u32 == item.stops[0]);
            found.push(if is_group {
                wrong_visits(item.stops[0] as usize, visits)
            } else {
                left_out(item.stops[0])
            });
        }
        for (kind, &(number, count)) in
            self.kinds.iter().flat_map(|kind| kind.vehicles.iter().map(move |own| (kind, own)))
        {
            let (used, Some(count)) = (tours.iter().filter(|tour| tour.0 == number).count(), count)
            else {
                continue;
            };
            let (routes, vehicle) = (counted(used, "route"), self.names[number].clone());
            if used > count {
                let words = message!("has {} for {}, whose count is {}";; routes, vehicle, count.to_string());
                found.push(Violation::by((used - count) as f64, "count", words));
            } else if used < count && kind.fewest() > 0 {
                let words = message!("has {} for {}, and with min_stops all {} must go";; routes, vehicle, count.to_string());
                found.push(Violation {
                    is_a_lack: true,
                    ..Violation::by((count - used) as f64, "min_stops", words)
                });
            }
        }
        found
    }
}
