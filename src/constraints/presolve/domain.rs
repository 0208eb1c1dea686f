//! The nodes, orders and arcs that a tour may still have.

use serde::{Deserialize, Serialize};

use super::order::Order;
use super::presence::Presence;
use super::structure::Structure;
use crate::basics::NONE;
use crate::basics::bits::{Relation, overlap, remove, set_of};
use crate::basics::tour::successors_among;
use crate::error::{Fault, message};
use crate::model::Interrupt;

/// Every tour that keeps the constraints lies within it.
#[derive(Serialize, Deserialize)]
pub struct Domain {
    /// `None` if no stop is certain. There is then neither order nor time.
    pub root: Option<u32>,
    pub presence: Presence,
    pub order: Order,
    /// The node that must come right after each, or `NONE`.
    follower: Vec<u32>,
    /// The nodes that must be beside each. Empty if no edge is forced.
    partners: Vec<Vec<u32>>,
    /// The arcs, loops aside, that are left without a thought of order or resources.
    pub joinable: Relation,
    /// Those that are left with.
    pub usable: Relation,
}

impl Domain {
    /// It has no arcs until it is settled.
    pub fn new(
        structure: &Structure,
        mut presence: Presence,
        root: Option<u32>,
    ) -> Result<Self, Fault> {
        let follower = followers(structure, &mut presence)?;
        let order = given_order(structure, root, &mut presence)?;
        let (joinable, usable) = (Relation::new(0)?, Relation::new(0)?);
        let partners = structure.partners();
        Ok(Self { root, presence, order, follower, partners, joinable, usable })
    }

    /// The number of the engines' nodes.
    pub fn size(&self) -> usize {
        self.follower.len()
    }

    /// The node that must come right after this one.
    pub fn follower(&self, node: u32) -> Option<u32> {
        Some(self.follower[node as usize]).filter(|&next| next != NONE)
    }

    /// The nodes that must come just before or after this one.
    #[inline]
    pub fn partners(&self, node: u32) -> &[u32] {
        self.partners.get(node as usize).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn has_partners(&self) -> bool {
        !self.partners.is_empty()
    }

    /// Whether some node may be left out.
    pub fn has_choices(&self) -> bool {
        self.presence.certain_count() < self.size()
    }

    /// The root, if any order is known.
    pub fn root_of_order(&self) -> Option<u32> {
        self.root.filter(|_| !self.order.links().is_empty())
    }

    /// Each node's successor on this cycle. The others are their own.
    pub fn successors(&self, cycle: &[u32]) -> Vec<u32> {
        successors_among(self.size(), cycle)
    }

    /// Draws all that follows from the stops and the order that are known. The usable arcs are
    /// then those that the order leaves.
    pub fn settle(&mut self, structure: &Structure, interrupt: Interrupt) -> Result<(), Fault> {
        let mut changes = usize::MAX;
        while std::mem::replace(&mut changes, self.presence.changes()) != self.presence.changes() {
            self.presence.settle(structure)?;
            self.order.close(&mut self.presence, interrupt)?;
        }
        self.joinable = self.joinable_arcs()?;
        self.usable = self.arcs_in_order(interrupt)?;
        Ok(())
    }

    /// In place of that, when time is up: only what it takes to make a first tour.
    pub fn settle_in_haste(&mut self, structure: &Structure) -> Result<(), Fault> {
        self.order = given_order(structure, self.root, &mut self.presence)?;
        self.presence.settle(structure)?;
        self.order.list_links()?;
        self.joinable = self.joinable_arcs()?;
        self.usable = self.joinable.copy()?;
        Ok(())
    }

    fn joinable_arcs(&self) -> Result<Relation, Fault> {
        let (Self { presence, follower, .. }, size) = (self, self.follower.len());
        let present = || (0..size as u32).filter(|&node| !presence.is_excluded(node));
        let (mut free, mut arcs) = (set_of(size, present()), Relation::new(size)?);
        for node in present().filter(|&node| presence.is_certain(node)) {
            if follower[node as usize] != NONE {
                remove(&mut free, follower[node as usize]);
            }
        }
        for node in present() {
            match follower[node as usize] {
                NONE => arcs.row_mut(node).copy_from_slice(&free),
                next => arcs.add(node, next),
            }
            let choice = presence.choice_of(node).unwrap_or(&[]);
            choice.iter().chain([&node]).for_each(|&stop| remove(arcs.row_mut(node), stop));
        }
        Ok(arcs)
    }

    fn arcs_in_order(&self, interrupt: Interrupt) -> Result<Relation, Fault> {
        let Self { presence, order, joinable, .. } = self;
        let mut arcs = joinable.copy()?;
        let Some(root) = self.root_of_order() else { return Ok(arcs) };
        for node in 0..self.follower.len() as u32 {
            interrupt()?;
            let barred = order.barred_after(node, presence);
            arcs.row_mut(node).iter_mut().zip(barred).for_each(|(heads, barred)| *heads &= !barred);
            if overlap(order.later(node), presence.certain()) {
                remove(arcs.row_mut(node), root);
            }
            if overlap(order.earlier(node), presence.certain()) {
                remove(arcs.row_mut(root), node);
            }
        }
        Ok(arcs)
    }
}

fn followers(structure: &Structure, presence: &mut Presence) -> Result<Vec<u32>, Fault> {
    let mut follower = vec![NONE; structure.size()];
    for &(a, b) in &structure.forced_arcs {
        match std::mem::replace(&mut follower[a as usize], b) {
            other if other == NONE || other == b => {}
            other if b == structure.stops => presence.exclude(a, || {
                message!("{node} is the end, and must be followed by {node}"; a, other)
                    .about(&["then"])
            })?,
            other => presence.exclude(a, || {
                message!("{node} must be followed by both {node} and {node}"; a, other, b)
                    .about(&["then"])
            })?,
        }
    }
    Ok(follower)
}

/// Pairs with the start or the end hold of themselves, or else rule the other stop out.
fn given_order(
    structure: &Structure,
    root: Option<u32>,
    presence: &mut Presence,
) -> Result<Order, Fault> {
    let start =
        structure.forced_arcs.iter().find(|arc| arc.0 == structure.stops).map(|arc| arc.1).or(root);
    let end = structure.forced_arcs.iter().find(|arc| arc.1 == structure.stops).map(|arc| arc.0);
    let mut order = Order::new(structure.size())?;
    for &(a, b) in &structure.ordered_pairs {
        if Some(b) == start {
            presence.exclude(a, || {
                message!("{node} cannot come before the start, {node}"; a, b)
                    .about(&["before", "shipments"])
            })?;
        } else if Some(a) == end {
            presence.exclude(b, || {
                message!("{node} cannot come after the end, {node}"; b, a)
                    .about(&["before", "shipments"])
            })?;
        } else if Some(a) != start && Some(b) != end {
            order.add(a, b);
        }
    }
    Ok(order)
}
