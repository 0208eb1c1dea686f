//! A first route within the domain, made in one pass.

use crate::basics::{Entry, NONE, Table, Weight};
use crate::constraints::{Constraints, Domain, Resources, WithResources};

pub fn first_cycle<E: Entry>(table: &Table<E>, constraints: &Constraints) -> Vec<u32> {
    let deadline = constraints.forms().dispatch(Deadlines);
    greedy_cycle(table, &constraints.domain, &deadline, &[])
}

struct Deadlines;

impl<'a> WithResources<'a> for Deadlines {
    type Output = Box<dyn Fn(u32) -> i64 + 'a>;

    fn run<R: Resources + 'a>(self, resources: R) -> Self::Output {
        Box::new(move |node| resources.last_level(node))
    }
}

/// Goes on to a stop that the order allows: a partner, else the one that `hints` names, else the
/// one with the nearest `deadline`, else the cheapest. It keeps the order, but may have excess or
/// lack arcs.
///
/// `hints` is empty, or has a successor or `NONE` for each node. A loop leaves the node out.
pub fn greedy_cycle<E: Entry>(
    table: &Table<E>,
    domain: &Domain,
    deadline: &dyn Fn(u32) -> i64,
    hints: &[u32],
) -> Vec<u32> {
    let (size, presence) = (table.size(), &domain.presence);
    let hint = |node: u32| hints.get(node as usize).copied();
    let is_hinted =
        |node: u32| hint(node).is_some_and(|next| next != node) && !presence.is_excluded(node);
    let mut is_wanted: Vec<bool> = (0..size as u32)
        .map(|node| {
            let is_free = |&node: &u32| is_hinted(node) && presence.choice_of(node).is_none();
            presence.is_certain(node)
                || is_free(&node) && presence.bundle_of(node).iter().all(is_free)
        })
        .collect();
    for choice in presence.choices() {
        let is_free = |&stop: &u32| domain.follower(stop).is_none();
        let chosen = choice.iter().copied().max_by_key(|stop| (is_hinted(*stop), is_free(stop)));
        let party = chosen.iter().flat_map(|stop| presence.bundle_of(*stop).iter().chain([stop]));
        party.for_each(|&stop| is_wanted[stop as usize] = true);
    }
    let links = domain.order.links();
    let later = |node: u32| {
        let rest = &links[links.partition_point(|link| link.0 < node)..];
        rest.iter().take_while(move |link| link.0 == node).map(|link| link.1 as usize)
    };
    let mut waits_for = vec![0; size];
    let wanted = (0..size as u32).filter(|&node| is_wanted[node as usize]);
    wanted.flat_map(later).for_each(|other| waits_for[other] += 1);
    let mut left: Vec<u32> = (0..size as u32).filter(|&node| is_wanted[node as usize]).collect();
    let any = || (0..size as u32).find(|&node| !presence.is_excluded(node));
    let root = domain.root.or(left.first().copied()).or_else(any).unwrap_or(0);
    let deadlines: Vec<i64> = (0..size as u32).map(deadline).collect();
    let (mut cycle, mut node) = (Vec::new(), root);
    loop {
        cycle.push(node);
        if std::mem::take(&mut is_wanted[node as usize]) {
            later(node).for_each(|other| waits_for[other] -= 1);
        }
        let is_ready =
            |&next: &u32| next != NONE && is_wanted[next as usize] && waits_for[next as usize] == 0;
        let rank = |&next: &u32| {
            let cost = table.cost(node as usize, next as usize);
            (
                domain.follower(next) == Some(root),
                // A stop between two partners is entered from one of them.
                domain.partners(next).len() > 1,
                cost >= E::Sum::HORIZON,
                deadlines[next as usize],
                cost.to_i128(),
            )
        };
        let cheapest = || {
            left.retain(|&next| is_wanted[next as usize]);
            left.iter().copied().filter(is_ready).min_by_key(rank)
        };
        let partner = domain.partners(node).iter().copied().find(is_ready);
        match partner.or(hint(node).filter(is_ready)).or_else(cheapest) {
            Some(next) => node = next,
            // Stops that are not certain may wait for each other. They are then left out.
            None => return cycle,
        }
    }
}
