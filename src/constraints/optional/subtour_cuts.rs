//! Generalized subtour cuts, where stops may be left out (after Fischetti, Salazar and Toth, 1997).
//!
//! A *unit* is a group, or a stop that is in none. A set is left at least as often as a unit is
//! visited inside it, provided that another unit is visited outside.

use super::connectivity_cuts::connectivity_cuts;
use crate::basics::bits::{contains, insert, remove, set_bits, set_of};
use crate::constraints::constraint::{Role, Separator};
use crate::constraints::presolve::Domain;
use crate::cuts::{Cut, LEAST_IMBALANCE, LEAST_VIOLATION, Network, Point, SiteSet};
use crate::error::Halt;
use crate::params::OptionalCutParams;

pub struct SubtourCuts;

impl Separator for SubtourCuts {
    fn name(&self) -> &'static str {
        "generalized subtour"
    }

    fn role(&self) -> Role {
        Role::Connectivity
    }

    /// Finds a violated cut whenever whole flows with one stop of each group are not one cycle.
    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        if !domain.has_choices() {
            return Ok(Vec::new());
        }
        let (size, presence, mut cuts) = (domain.size(), &domain.presence, Vec::new());
        let mut network = Network::new(size, point.flows);
        let visits = network.visits.clone();
        let visits_of = |unit: &[u32]| unit.iter().map(|&stop| visits[stop as usize]).sum::<f64>();
        let mut lone: Vec<u32> =
            (0..size as u32).filter(|&stop| presence.choice_of(stop).is_none()).collect();
        lone.sort_by(|&a, &b| {
            let rank =
                |stop: u32| visits[stop as usize] + f64::from(u8::from(presence.is_certain(stop)));
            rank(b).total_cmp(&rank(a))
        });
        let groups = presence.choices().iter().map(Vec::as_slice);
        let units: Vec<&[u32]> = groups.clone().chain(lone.chunks(1)).collect();
        let root = domain.root.map(|root| [root]);
        let anchor = root
            .as_ref()
            .map(|root| &root[..])
            .or(point.host.random().choice(groups))
            .unwrap_or(units[0]);
        if let Some(root) = domain.root.filter(|_| presence.choices().is_empty()) {
            cuts = pair_cuts(domain, root, &visits, point)?;
            cuts.extend(connectivity_cuts(domain, point)?);
        }
        if domain.root.is_some() {
            cuts.extend(fan_cuts(domain, &visits, point)?);
        }
        let hosts = point.host.hosts_of_unvisited();
        let with_guests = |mut side: Vec<u64>| {
            for &(guest, host) in &hosts {
                match contains(&side, host) {
                    true => insert(&mut side, guest),
                    false => remove(&mut side, guest),
                }
            }
            side
        };
        let mut demands = vec![0.0; size];
        let mut is_covered = vec![false; size];
        for unit in units.into_iter().filter(|&unit| unit != anchor) {
            let needed =
                visits_of(unit) + if root.is_some() { 0.0 } else { visits_of(anchor) - 1.0 };
            if needed < LEAST_IMBALANCE || unit.len() == 1 && is_covered[unit[0] as usize] {
                continue;
            }
            let supply = |&stop: &u32| (stop, visits[stop as usize]);
            for (stop, demand) in anchor.iter().map(supply) {
                demands[stop as usize] = if root.is_some() { f64::INFINITY } else { demand };
            }
            let sources: Vec<_> = unit.iter().map(supply).collect();
            match network.bottleneck(
                &sources,
                &mut demands,
                &set_of(size, []),
                needed - LEAST_IMBALANCE,
            ) {
                Some(side) => {
                    let side = with_guests(side);
                    set_bits(&side).for_each(|stop| is_covered[stop as usize] = true);
                    if presence.certain_count() == 1 && unit.len() == 1 {
                        let witnesses = more_witnesses(&side, unit[0], &visits, point).into_iter();
                        cuts.extend(
                            witnesses
                                .filter_map(|stop| leaving_cut(domain, side.clone(), &[stop], &[])),
                        );
                    }
                    cuts.extend(leaving_cut(domain, side, unit, root.map_or(anchor, |_| &[])));
                    network.work += 20 * size;
                }
                // Stops come by falling visits, so no later one's violated set can hold this one.
                None if root.is_some() && unit.len() == 1 => {
                    demands[unit[0] as usize] = f64::INFINITY
                }
                None => {}
            }
            point.host.spend(std::mem::take(&mut network.work))?;
        }
        let mut keys = std::collections::HashSet::new();
        cuts.retain(|cut| keys.insert(cut.key));
        Ok(cuts)
    }
}

/// Those of two stops: an edge is used no more than either end. Flows find them only one by one.
fn pair_cuts(
    domain: &Domain,
    root: u32,
    visits: &[f64],
    point: &mut Point,
) -> Result<Vec<Cut>, Halt> {
    let mut cuts = Vec::new();
    for ((a, b), flow) in
        point.edges().into_iter().filter(|edge| edge.0.0 != root && edge.0.1 != root)
    {
        let (rarer, other) = if visits[a as usize] < visits[b as usize] { (a, b) } else { (b, a) };
        if flow > visits[rarer as usize] + LEAST_VIOLATION {
            cuts.extend(leaving_cut(domain, set_of(domain.size(), [a, b]), &[other], &[]));
        }
    }
    point.host.spend(30 * point.flows.len() + 10 * domain.size() * cuts.len())?;
    Ok(cuts)
}

/// Those of a group and one more stop, which has at most one edge to the group (Fischetti, Salazar
/// and Toth's fan inequalities).
fn fan_cuts(domain: &Domain, visits: &[f64], point: &mut Point) -> Result<Vec<Cut>, Halt> {
    let mut fans = Vec::new();
    for flow in point.flows.iter().filter(|flow| flow.from != flow.to) {
        for (stop, other) in [(flow.from, flow.to), (flow.to, flow.from)] {
            let group = domain.presence.choice_of(other).filter(|_| Some(stop) != domain.root);
            fans.extend(group.map(|group| ((stop, group[0]), flow.amount)));
        }
    }
    fans.sort_by_key(|fan| fan.0);
    let cut = |fan: &[((u32, u32), f64)]| {
        let ((stop, member), flow) = (fan[0].0, fan.iter().map(|arc| arc.1).sum::<f64>());
        let group = domain.presence.choice_of(member)?;
        let set = || set_of(domain.size(), group.iter().copied().chain([stop]));
        (flow > visits[stop as usize] + LEAST_VIOLATION)
            .then(|| leaving_cut(domain, set(), group, &[]))?
    };
    let cuts: Vec<Cut> = fans.chunk_by(|a, b| a.0 == b.0).filter_map(cut).collect();
    point.host.spend(30 * fans.len() + 10 * domain.size() * cuts.len())?;
    Ok(cuts)
}

/// Other stops of a set that are visited more than it is left.
fn more_witnesses(set: &[u64], first: u32, visits: &[f64], point: &mut Point) -> Vec<u32> {
    let exits =
        point.flows.iter().filter(|flow| contains(set, flow.from) && !contains(set, flow.to));
    let least = exits.map(|flow| flow.amount).sum::<f64>() + OptionalCutParams::LEAST_SURPLUS;
    let others = set_bits(set).filter(|&stop| stop != first && visits[stop as usize] > least);
    point.host.random().choose_multiple(others, OptionalCutParams::MORE_WITNESSES)
}

/// The set is left, unless the unit is not visited inside it, or the anchor not outside. An empty
/// anchor is the root, which is outside.
fn leaving_cut(domain: &Domain, set: Vec<u64>, unit: &[u32], anchor: &[u32]) -> Option<Cut> {
    let inside = unit.iter().filter(|&&stop| contains(&set, stop));
    let outside = anchor.iter().filter(|&&stop| !contains(&set, stop));
    let witnesses: Vec<u32> = inside.chain(outside).copied().collect();
    let least = witnesses.len() as i32 - i32::from(!anchor.is_empty());
    let set = SiteSet::from_words(set);
    if domain.presence.is_surely_left(set.words()) {
        return Cut::subtour(domain.size(), set);
    }
    let loops: Vec<(u32, i32)> = witnesses.into_iter().map(|stop| (stop, 1)).collect();
    Cut::subtour(domain.size(), set).filter(|_| !loops.is_empty())?.with_loops(&loops, least - 1)
}
