//! Dynamic programming over subsets (Held and Karp, 1962), for tours so short that it beats
//! setting up a search.

use multiversion::multiversion;

use crate::problem::{Entry, Table, Weight};
use crate::search::{Halt, Search, UNREACHABLE};

/// Each subset holds a cost for every node, in whole vectors.
const NARROW: usize = 12;
const WIDE: usize = 16;

/// The work that it takes, if it can be done at all.
pub fn work_for(size: usize) -> Option<u64> {
    (size <= WIDE).then(|| (size as u64) << size)
}

/// Proves the best tour, or that there is none.
pub fn search_all_subsets<E: Entry>(table: &Table<E>, search: &mut Search) -> Result<(), Halt> {
    search.counts.engine = "subsets";
    let next = if table.size() <= NARROW {
        best_tour::<E, NARROW>(table)
    } else {
        best_tour::<E, WIDE>(table)
    };
    if let Some(next) = next {
        search.offer_tour(table, &next);
    }
    search.raise_bound(UNREACHABLE);
    Ok(())
}

#[multiversion(targets("x86_64+avx2+bmi1"))]
fn best_tour<E: Entry, const WIDTH: usize>(table: &Table<E>) -> Option<Vec<u32>> {
    let start = table.size() - 1;
    let mut rows = [[E::Sum::INFINITE; WIDTH]; WIDTH];
    for (from, row) in rows.iter_mut().enumerate().take(table.size()) {
        row.iter_mut().zip(table.row(from)).for_each(|(cost, entry)| *cost = entry.widen());
    }
    // The cheapest way from the start through all of a subset, and on to each node.
    let mut onward = Vec::with_capacity(1 << start);
    onward.push(rows[start]);
    for subset in 1usize..1 << start {
        let (mut least, mut members) = ([E::Sum::INFINITE; WIDTH], subset);
        while members != 0 {
            let last = members.trailing_zeros() as usize;
            members &= members - 1;
            let arrival = onward[subset ^ 1 << last][last].lesser(E::Sum::HORIZON);
            for to in 0..WIDTH {
                least[to] = least[to].lesser(arrival + rows[last][to]);
            }
        }
        onward.push(least);
    }

    let (mut next, mut subset, mut node) = (vec![0; table.size()], onward.len() - 1, start);
    if onward[subset][node] >= E::Sum::HORIZON {
        return None;
    }
    while subset != 0 {
        let arrival = |last: usize| onward[subset ^ 1 << last][last].lesser(E::Sum::HORIZON);
        let last = (0..start)
            .find(|&last| {
                subset >> last & 1 == 1 && arrival(last) + rows[last][node] == onward[subset][node]
            })
            .expect("some member gave the minimum");
        (next[last], subset, node) = (node as u32, subset ^ 1 << last, last);
    }
    next[start] = node as u32;
    Some(next)
}
