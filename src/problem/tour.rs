//! The two forms of a tour: the nodes in order, and each node's successor.

/// The nodes of the cycle through `first`, beginning there.
pub fn cycle_from(next: &[u32], first: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(first), move |&node| {
        Some(next[node as usize]).filter(|&following| following != first)
    })
}

/// Whether `next` is one cycle through every node.
pub fn is_tour(next: &[u32]) -> bool {
    cycle_from(next, 0).take(next.len() + 1).count() == next.len()
}
