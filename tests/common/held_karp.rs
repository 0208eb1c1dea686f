//! The dynamic program of Held and Karp. It shares nothing with the solver.

use super::Goal;

/// The best total for `goal`, or `None` if there is no tour.
pub fn optimum(costs: &[i128], missing: &[bool], goal: Goal) -> Option<i128> {
    let size = costs.len().isqrt();
    let sign = if goal.maximize { -1 } else { 1 };
    let arc = |from: usize, to: usize| {
        (!missing[from * size + to]).then(|| sign * costs[from * size + to])
    };
    let first = if goal.path { goal.start } else { Some(0) };
    // The best path through a set of nodes, by its last node.
    let mut best = vec![None::<i128>; size << size];
    for node in (0..size).filter(|&node| first.is_none_or(|first| first == node)) {
        best[(1 << node) * size + node] = Some(0);
    }
    for set in 1..1usize << size {
        for last in 0..size {
            let Some(so_far) = best[set * size + last] else { continue };
            for to in (0..size).filter(|to| set >> to & 1 == 0) {
                let slot = &mut best[(set | 1 << to) * size + to];
                if let Some(total) = arc(last, to).map(|cost| so_far + cost) {
                    *slot = Some(slot.map_or(total, |old| old.min(total)));
                }
            }
        }
    }
    let finish = |last: usize| {
        let closing = if goal.path { 0 } else { arc(last, 0)? };
        Some(best[((1 << size) - 1) * size + last]? + closing)
    };
    let ends = (0..size).filter(|&last| goal.end.is_none_or(|end| end == last));
    ends.filter_map(finish).min().map(|total| sign * total)
}
