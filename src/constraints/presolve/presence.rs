//! Which stops every tour visits, and which none does.

use serde::{Deserialize, Serialize};

use super::structure::{Structure, components};
use crate::basics::NONE;
use crate::basics::bits::{contains, insert, set_of};
use crate::error::{Fault, Message, message};

/// Why no tour visits a node.
#[derive(Clone, Serialize, Deserialize)]
struct Exclusion {
    cause: Message,
    /// The node that must follow it, if the cause is that of a later node.
    follower: Option<u32>,
}

impl Exclusion {
    fn of(self, node: u32) -> Message {
        match self.follower {
            None => self.cause,
            Some(next) => {
                message!("{node} must be followed by {node}, but {}"; node, next; self.cause)
                    .about(&["then"])
            }
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Presence {
    certain: Vec<u64>,
    exclusions: Vec<Option<Exclusion>>,
    /// The sets of which one node is visited and more could be, and each node's place among them.
    choices: Vec<Vec<u32>>,
    choice_of: Vec<u32>,
    /// The sets of nodes that may be left out, but only together, and each node's place among them.
    bundles: Vec<Vec<u32>>,
    bundle_of: Vec<u32>,
    /// Counts what is learnt, so that a caller can tell when nothing more follows.
    changes: usize,
}

impl Presence {
    pub fn new(Structure { may_skip, choices, .. }: &Structure) -> Self {
        let size = may_skip.len();
        Self {
            certain: set_of(size, (0..size as u32).filter(|&node| !may_skip[node as usize])),
            exclusions: vec![None; size],
            choices: choices.to_vec(),
            choice_of: vec![NONE; size],
            bundles: Vec::new(),
            bundle_of: Vec::new(),
            changes: 0,
        }
    }

    pub fn certain(&self) -> &[u64] {
        &self.certain
    }

    pub fn certain_count(&self) -> usize {
        self.certain.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether every tour visits a node inside the set and one outside, if it has any there.
    pub fn is_surely_left(&self, set: &[u64]) -> bool {
        self.is_surely_visited(set, true) && self.is_surely_visited(set, false)
    }

    /// Whether every tour visits a node on this side of the set.
    pub fn is_surely_visited(&self, set: &[u64], is_inside: bool) -> bool {
        let flip = if is_inside { 0 } else { u64::MAX };
        let is_within = |&node: &u32| contains(set, node) == is_inside;
        set.iter().zip(&self.certain).any(|(set, certain)| (set ^ flip) & certain != 0)
            || self.choices.iter().any(|choice| choice.iter().all(is_within))
    }

    #[inline]
    pub fn is_certain(&self, node: u32) -> bool {
        contains(&self.certain, node)
    }

    #[inline]
    pub fn is_excluded(&self, node: u32) -> bool {
        self.exclusions[node as usize].is_some()
    }

    pub fn choices(&self) -> &[Vec<u32>] {
        &self.choices
    }

    #[inline]
    pub fn choice_of(&self, node: u32) -> Option<&[u32]> {
        self.choices.get(self.choice_of[node as usize] as usize).map(Vec::as_slice)
    }

    pub fn bundles(&self) -> &[Vec<u32>] {
        &self.bundles
    }

    /// The nodes that are visited if and only if this one is, itself among them. Empty if there is
    /// no other, or no doubt about it.
    #[inline]
    pub fn bundle_of(&self, node: u32) -> &[u32] {
        let number = self.bundle_of.get(node as usize);
        number.and_then(|&at| self.bundles.get(at as usize)).map_or(&[], Vec::as_slice)
    }

    pub fn changes(&self) -> usize {
        self.changes
    }

    pub fn exclude(&mut self, node: u32, why: impl FnOnce() -> Message) -> Result<(), Fault> {
        self.exclude_for(node, || Exclusion { cause: why(), follower: None })
    }

    fn exclude_for(&mut self, node: u32, why: impl FnOnce() -> Exclusion) -> Result<(), Fault> {
        if self.is_certain(node) {
            return Err(Fault::Conflict(why().of(node)));
        }
        if !self.is_excluded(node) {
            (self.exclusions[node as usize], self.changes) = (Some(why()), self.changes + 1);
        }
        Ok(())
    }

    fn require(&mut self, node: u32) {
        self.changes += usize::from(!self.is_certain(node));
        insert(&mut self.certain, node);
    }

    /// Draws what follows from the choices, and from the stops that need others.
    pub fn settle(&mut self, structure: &Structure) -> Result<(), Fault> {
        let (Structure { forced_arcs: then, companions, barred, .. }, mut known) =
            (structure, usize::MAX);
        barred.iter().try_for_each(|(stop, why)| self.exclude(*stop, || why.clone()))?;
        while std::mem::replace(&mut known, self.changes) != self.changes {
            for &(a, b) in then.iter().chain(then.iter().rev()) {
                if let Some(why) = self.exclusions[b as usize].clone() {
                    self.exclude_for(a, || Exclusion { follower: Some(b), ..why })?;
                } else if self.is_certain(a) {
                    self.require(b);
                }
            }
            for &(a, b) in companions.iter().chain(companions.iter().rev()) {
                self.settle_companion(a, b)?;
                self.settle_companion(b, a)?;
            }
            for group in std::mem::take(&mut self.choices) {
                self.settle_choice(group)?;
            }
        }
        self.choice_of.fill(NONE);
        for (number, group) in (0..).zip(&self.choices) {
            group.iter().for_each(|&stop| self.choice_of[stop as usize] = number);
        }
        self.list_bundles(companions);
        Ok(())
    }

    fn settle_companion(&mut self, node: u32, other: u32) -> Result<(), Fault> {
        match self.exclusions[other as usize].clone().filter(|_| !self.is_excluded(node)) {
            Some(why) => self.exclude(node, || {
                message!("{node} is served only with {node}, but {}"; node, other; why.of(other))
                    .about(&["shipments", "adjacent"])
            })?,
            None if self.is_certain(node) => self.require(other),
            None => {}
        }
        Ok(())
    }

    fn list_bundles(&mut self, companions: &[(u32, u32)]) {
        let is_open =
            |&&(a, b): &&(u32, u32)| a != b && !self.is_certain(a) && !self.is_excluded(a);
        self.bundles =
            components(self.exclusions.len(), companions.iter().filter(is_open).copied());
        self.bundle_of =
            vec![NONE; if self.bundles.is_empty() { 0 } else { self.exclusions.len() }];
        for (number, bundle) in (0..).zip(&self.bundles) {
            bundle.iter().for_each(|&stop| self.bundle_of[stop as usize] = number);
        }
    }

    fn settle_choice(&mut self, mut group: Vec<u32>) -> Result<(), Fault> {
        let first = group[0];
        if let Some(&chosen) = group.iter().find(|&&stop| self.is_certain(stop)) {
            return group.iter().filter(|&&stop| stop != chosen).try_for_each(|&stop| {
                self.exclude(stop, || {
                    message!("{node} is in one group with {node}, which must be visited"; stop, chosen)
                        .about(&["one_of"])
                })
            });
        }
        group.retain(|&stop| !self.is_excluded(stop));
        match group[..] {
            [] => {
                let why = self.exclusions[first as usize].clone().map(|why| why.of(first));
                return Err(Fault::Conflict(
                    message!(
                        "no stop of the group with {node} can be visited: {}";
                        first; why.unwrap_or_default()
                    )
                    .about(&["one_of"]),
                ));
            }
            [only] => self.require(only),
            _ => self.choices.push(group),
        }
        Ok(())
    }
}
