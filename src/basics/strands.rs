//! Paths without directions, which grow by being linked at their ends.

use super::NONE;

pub struct Strands {
    neighbours: Vec<[u32; 2]>,
    /// Only that of an end means anything.
    other_end: Vec<u32>,
}

impl Strands {
    /// Each node on its own.
    pub fn new(size: usize) -> Self {
        Self { neighbours: vec![[NONE; 2]; size], other_end: (0..size as u32).collect() }
    }

    pub fn is_end(&self, node: u32) -> bool {
        self.neighbours[node as usize][1] == NONE
    }

    pub fn other_end(&self, end: u32) -> u32 {
        self.other_end[end as usize]
    }

    /// Whether these are ends of two different paths.
    pub fn can_link(&self, a: u32, b: u32) -> bool {
        self.is_end(a) && self.is_end(b) && a != b && self.other_end(a) != b
    }

    pub fn link(&mut self, a: u32, b: u32) {
        for (node, other) in [(a, b), (b, a)] {
            self.neighbours[node as usize] = [other, self.neighbours[node as usize][0]];
        }
        let (first, last) = (self.other_end(a), self.other_end(b));
        (self.other_end[first as usize], self.other_end[last as usize]) = (last, first);
    }

    /// Sets the successors along the path from one end, and returns the other.
    pub fn write(&self, start: u32, next: &mut [u32]) -> u32 {
        let (mut before, mut node) = (NONE, start);
        while node != self.other_end(start) {
            let [one, other] = self.neighbours[node as usize];
            next[node as usize] = one ^ other ^ before;
            (before, node) = (node, next[node as usize]);
        }
        node
    }
}
