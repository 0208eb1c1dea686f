//! Stops that must go on one route in some tangle of rules. Each place is tried on a whole route.

use super::draft::{Draft, Route};
use super::insertion::{Weights, opening_cost};
use crate::basics::NONE;
use crate::constraints::Excess;

/// The stop and all that it needs, each after one that needs it.
pub fn party_of(draft: &Draft, stop: u32) -> Vec<u32> {
    let (guide, mut party, mut at) = (draft.guide, vec![stop], 0);
    while let Some(&member) = party.get(at) {
        // Of the stops that need it, a certain one had better come along.
        let needing = guide
            .fleet
            .links
            .linked_to(member)
            .filter(|&other| guide.is_stop(other) && guide.fleet.roster.is_certain(other));
        for other in
            guide.fleet.links.needed_by(member).filter(|&other| guide.is_stop(other)).chain(needing)
        {
            party.extend((!party.contains(&other)).then_some(other));
        }
        at += 1;
    }
    party
}

/// The route with the stops that it lacks of the party, and what they add to the energy. `None` if
/// another route has one of them.
pub fn with_party(
    draft: &mut Draft,
    (route, at): (&Route, Option<usize>),
    party: &[u32],
    weights: &Weights,
) -> Option<(f64, Route)> {
    let (guide, kind) = (draft.guide, route.kind);
    let is_here = |&stop: &u32| Some(draft.route_of[stop as usize] as usize) == at;
    let is_free =
        |&stop: &u32| draft.route_of[stop as usize] == NONE && draft.is_absent(guide.item_of(stop));
    party
        .iter()
        .all(|stop| {
            is_here(stop) || is_free(stop) && guide.fleet.kinds[kind as usize].duty.serves(*stop)
        })
        .then_some(())?;
    let mut lacking: Vec<u32> = party.iter().copied().filter(|stop| !is_here(stop)).collect();
    lacking.reverse();
    let change = |trial: &Route, excess: Excess| {
        let of_length = weights.of_change(
            guide.aim,
            route.end,
            trial.length - route.length,
            trial.price - route.price,
        );
        of_length + weights.of_excess(excess) - weights.of_excess(route.excess)
    };
    let mut trial = Route { kind, nodes: route.nodes.clone(), ..Route::default() };
    while let Some(stop) = lacking.pop() {
        let mut best = (f64::INFINITY, route.first);
        for place in
            route.first..=trial.nodes.len() - (route.nodes.len() - route.first - route.count)
        {
            trial.nodes.insert(place, stop);
            trial.survey(guide);
            // What is broken only for lack of a stop that is yet to come does not count.
            let excused =
                guide.fleet.links.breaches(&trial.nodes, |other| lacking.contains(&other));
            let cost =
                change(&trial, trial.excess) - weights.of_excess(Excess::of_breaches(excused));
            best = if cost < best.0 { (cost, place) } else { best };
            trial.nodes.remove(place);
            draft.work += 30 * trial.nodes.len();
        }
        trial.nodes.insert(best.1, stop);
    }
    trial.survey(guide);
    let opening = if route.count == 0 { opening_cost(draft, kind, weights) } else { 0.0 };
    Some((opening + change(&trial, trial.excess), trial))
}
