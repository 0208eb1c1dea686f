//! Which stops come before which, if both are visited. The root takes no part.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::presence::Presence;
use crate::basics::bits::{Relation, contains, insert, remove, set_bits, set_of, subtract, unite};
use crate::basics::{NONE, reserve};
use crate::error::{Fault, Message, message};
use crate::model::Interrupt;

/// The stops of a circle that an error names.
const MOST_NAMED: usize = 8;

#[derive(Serialize, Deserialize)]
pub struct Order {
    size: u32,
    later: Relation,
    earlier: Relation,
    /// The pairs from which all the others follow, as a set and in order.
    linked: Relation,
    links: Vec<(u32, u32)>,
}

impl Order {
    pub fn new(size: usize) -> Result<Self, Fault> {
        let (later, earlier) = (Relation::new(size)?, Relation::new(size)?);
        Ok(Self { size: size as u32, later, earlier, linked: Relation::new(size)?, links: vec![] })
    }

    #[inline]
    pub fn later(&self, node: u32) -> &[u64] {
        self.later.row(node)
    }

    #[inline]
    pub fn earlier(&self, node: u32) -> &[u64] {
        self.earlier.row(node)
    }

    /// What the way between two nodes avoids: the root, and all that comes before the first or
    /// after the second. Either may be the root.
    pub fn outside(&self, root: u32, ends @ [from, to]: [u32; 2]) -> Vec<u64> {
        let mut avoided = self.earlier(from).to_vec();
        unite(&mut avoided, self.later(to));
        insert(&mut avoided, root);
        ends.into_iter().for_each(|end| remove(&mut avoided, end));
        avoided
    }

    #[inline]
    pub fn precedes(&self, a: u32, b: u32) -> bool {
        self.later.has(a, b)
    }

    pub fn links(&self) -> &[(u32, u32)] {
        &self.links
    }

    /// How many pairs of nodes have a known order.
    pub fn pairs(&self) -> usize {
        self.later.count()
    }

    /// The share of all pairs of nodes whose order is known.
    pub fn density(&self) -> f64 {
        2.0 * self.pairs() as f64 / f64::from(self.size).powi(2)
    }

    /// Takes effect at the next `close`.
    pub fn add(&mut self, a: u32, b: u32) {
        self.linked.add(a, b);
    }

    pub fn list_links(&mut self) -> Result<(), Fault> {
        self.links = Vec::new();
        self.links = reserve(self.linked.count())?;
        for a in 0..self.size {
            self.links.extend(set_bits(self.linked.row(a)).map(|b| (a, b)));
        }
        Ok(())
    }

    /// Follows the chains through stops that are certain, and excludes the stops on circles.
    pub fn close(&mut self, presence: &mut Presence, interrupt: Interrupt) -> Result<(), Fault> {
        if self.linked.count() == 0 {
            return Ok(());
        }
        let nodes = || 0..self.size;
        let excluded = set_of(self.size as usize, nodes().filter(|&at| presence.is_excluded(at)));
        for node in nodes() {
            match presence.is_excluded(node) {
                true => self.linked.row_mut(node).fill(0),
                false => subtract(self.linked.row_mut(node), &excluded),
            }
        }
        self.later = self.linked.copy()?;
        let is_tail = |&node: &u32| self.linked.row(node).iter().any(|&word| word != 0);
        let tails: Vec<u32> = nodes().filter(is_tail).collect();
        for &middle in tails.iter().filter(|&&node| presence.is_certain(node)) {
            interrupt()?;
            let beyond = self.later.row(middle).to_vec();
            for &node in &tails {
                if self.later.has(node, middle) {
                    unite(self.later.row_mut(node), &beyond);
                }
            }
        }
        for &node in tails.iter().filter(|&&node| self.later.has(node, node)) {
            let circle = self.circle_through(node, presence);
            presence.exclude(node, || {
                message!("the order goes round in a circle: {}";; circle)
                    .about(&["before", "shipments"])
            })?;
        }
        self.earlier = self.later.transposed(interrupt)?;
        for &node in &tails {
            interrupt()?;
            let implied = self.beyond_a_stop(node, presence);
            subtract(self.linked.row_mut(node), &implied);
        }
        self.list_links()
    }

    /// A shortest one, in words.
    fn circle_through(&self, first: u32, presence: &Presence) -> Message {
        let (mut came_from, mut queue) = (vec![NONE; self.size as usize], VecDeque::from([first]));
        while let Some(node) = queue.pop_front().filter(|_| came_from[first as usize] == NONE) {
            for to in set_bits(self.linked.row(node)) {
                if came_from[to as usize] == NONE && (to == first || presence.is_certain(to)) {
                    came_from[to as usize] = node;
                    queue.push_back(to);
                }
            }
        }
        let back = |&node: &u32| Some(came_from[node as usize]).filter(|&node| node != first);
        let mut circle: Vec<u32> =
            std::iter::successors(Some(first), back).chain([first]).collect();
        circle.reverse();
        let mut names: Vec<_> = circle.iter().map(|&node| message!("{node}"; node)).collect();
        if names.len() > MOST_NAMED + 2 {
            let unnamed = MOST_NAMED..names.len() - 1;
            names.splice(unnamed.clone(), [format!("{} more", unnamed.len()).into()]);
        }
        Message::joined(names, " before ")
    }

    /// The nodes that cannot come right after this one.
    pub fn barred_after(&self, node: u32, presence: &Presence) -> Vec<u64> {
        let mut barred = self.beyond_a_stop(node, presence);
        unite(&mut barred, self.earlier(node));
        barred
    }

    /// The nodes that come after a stop that is certain, and that comes after this one.
    fn beyond_a_stop(&self, node: u32, presence: &Presence) -> Vec<u64> {
        let mut beyond = vec![0; self.later(node).len()];
        for middle in set_bits(self.later(node)).filter(|&middle| presence.is_certain(middle)) {
            // What lies beyond a stop that is itself beyond one is known already.
            if !contains(&beyond, middle) {
                unite(&mut beyond, self.later(middle));
            }
        }
        beyond
    }
}
