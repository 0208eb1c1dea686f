//! `best_effort`: one search for how many required stops can be served, and one for the best plan.

use super::posed;
use super::setting::Setting;
use crate::constraints::Roster;
use crate::error::{Fault, counted};
use crate::model::Value;
use crate::portfolio::constrained::{best_from, serve_most};
use crate::portfolio::proof::Call;
use crate::search::{Observer, Solution};

pub fn solve<V: Value>(
    setting: Setting<V>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let (roster, options) = (Roster::new(setting.given, 0), call.options);
    let missing_from = |listing: &[usize]| {
        let stops =
            listing.iter().filter(|&&stop| setting.given.is_depot.get(stop) == Some(&false));
        roster.missing(&roster.visits(stops.map(|&stop| stop as u32)))
    };
    let counting = Setting { given: &setting.given.counting(), ..setting };
    let fullest = serve_most(call, observer, |call, observer| {
        posed::solve(counting, roster.required(), call, observer)
    })?;
    let missing = missing_from(&fullest.tour);
    call.log.inspect(|log| {
        log.begin_stage(&format!(
            "the best plan that leaves out {}",
            counted(missing, "required stop")
        ))
    });
    let is_as_full =
        options.initial_tour.as_deref().is_some_and(|own| missing_from(own) <= missing);
    let search =
        |call: Call, observer: Observer<V::Total>| posed::solve(setting, missing, call, observer);
    best_from(fullest, is_as_full, call, observer, search, |listing| missing_from(listing) == 0)
}
