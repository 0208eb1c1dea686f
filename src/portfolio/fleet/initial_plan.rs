//! The caller's plan to start from, as trips.

use super::setting::Setting;
use crate::error::{Fault, message};
use crate::fleet::{Fleet, Trip};
use crate::model::{Interrupt, Value};
use crate::portfolio::listing::tours_of;
use crate::portfolio::options::Options;

/// More stops could mend a breach of these.
const MENDABLE: [&str; 7] =
    ["required", "one_of", "min_stops", "shipments", "then", "adjacent", "costs"];

/// Fails if it breaks a rule, unless it is only a hint, or is out of date and more stops could mend
/// that. What is left of such a one can be completed.
pub fn initial_trips<V: Value>(
    setting: Setting<V>,
    fleet: &Fleet,
    options: &Options,
    interrupt: Interrupt,
) -> Result<Option<Vec<Trip>>, Fault> {
    let Some(listing) = &options.initial_tour else { return Ok(None) };
    let tours = tours_of(listing)
        .ok_or_else(|| Fault::invalid("a fleet takes initial_plan, not initial_tour"))?;
    let judge = setting.judge(fleet.roster.most_missing > 0);
    let tours = match judge.completed("initial_plan", &tours) {
        Err(_) if options.is_tour_a_hint => return Ok(None),
        tours => tours?,
    };
    let trip = |(vehicle, tour): &(usize, Vec<usize>)| {
        let stops =
            tour.iter().filter(|&&stop| !setting.given.is_depot[stop]).map(|&stop| stop as u32);
        Trip {
            kind: setting.given.kind_at(*vehicle).expect("it was checked") as u32,
            stops: stops.collect(),
        }
    };
    let trips: Vec<Trip> = tours.iter().map(trip).collect();
    if !options.is_tour_a_hint && fleet.value(&trips).is_none() {
        let mut breaches = judge.evaluate(&tours, interrupt)?.violations.into_iter();
        if let Some(breach) =
            breaches.find(|breach| !options.is_tour_dated || !MENDABLE.contains(&breach.rule))
        {
            return Err(Fault::Invalid(
                message!("initial_plan breaks a rule: {}";; breach.message),
            ));
        }
    }
    Ok(Some(fleet.well_formed(trips)))
}
