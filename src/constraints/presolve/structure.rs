//! What rules can state in the terms that every engine knows.

use crate::error::Message;

/// It is about the engines' nodes.
pub struct Structure {
    /// The caller's nodes. There may be one more.
    pub stops: u32,
    pub may_skip: Vec<bool>,
    /// Exactly one node of each is visited.
    pub choices: Vec<Vec<u32>>,
    /// If the tail is visited, the arc is used.
    pub forced_arcs: Vec<(u32, u32)>,
    /// If either end is visited, the edge is used, one way or the other. None is listed twice.
    pub forced_edges: Vec<(u32, u32)>,
    /// If both are visited, the first comes first.
    pub ordered_pairs: Vec<(u32, u32)>,
    /// Both are visited, or neither.
    pub companions: Vec<(u32, u32)>,
    /// These are never visited, each for its reason.
    pub barred: Vec<(u32, Message)>,
}

impl Structure {
    /// Every stop is visited, in any order.
    pub fn new(stops: usize) -> Self {
        let (choices, forced_arcs, ordered_pairs, companions, barred) = Default::default();
        Self {
            stops: stops as u32,
            may_skip: vec![false; stops],
            choices,
            forced_arcs,
            forced_edges: Vec::new(),
            ordered_pairs,
            companions,
            barred,
        }
    }

    pub fn size(&self) -> usize {
        self.may_skip.len()
    }

    /// The other ends of the forced edges at each node. Empty if no edge is forced.
    pub fn partners(&self) -> Vec<Vec<u32>> {
        let mut partners = Vec::new();
        for &(a, b) in &self.forced_edges {
            partners.resize(self.size(), Vec::new());
            partners[a as usize].push(b);
            partners[b as usize].push(a);
        }
        partners
    }
}

/// The sets of two or more nodes that the pairs join.
pub fn components(size: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Vec<Vec<u32>> {
    let mut pairs = pairs.peekable();
    let size = if pairs.peek().is_some() { size as u32 } else { 0 };
    let mut set_of: Vec<u32> = (0..size).collect();
    let mut sets: Vec<Vec<u32>> = (0..size).map(|node| vec![node]).collect();
    for (a, b) in pairs {
        let mut both = [a, b].map(|node| set_of[node as usize] as usize);
        both.sort_by_key(|&set| sets[set].len());
        let moved = std::mem::take(&mut sets[both[0]]);
        moved.iter().for_each(|&node| set_of[node as usize] = both[1] as u32);
        sets[both[1]].extend(moved);
    }
    sets.retain(|set| set.len() > 1);
    sets
}
