//! A row's cheapest arcs, in two vector passes and no sort.

use std::cmp::Ordering;

use super::kernels::{self, LANES};
use crate::problem::{Entry, Weight};

fn order<W: Weight>(a: &W, b: &W) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

/// Lists the columns of least `cost - potential`: from `wanted` to four times as many, if the row
/// has that many arcs. Returns a floor that no other column is below.
pub fn cheapest_columns<E: Entry>(
    entries: &[E],
    potentials: &[E::Sum],
    row: usize,
    wanted: usize,
    columns: &mut Vec<u32>,
) -> E::Sum {
    let price = |column: u32| entries[column as usize].widen() - potentials[column as usize];
    let mut minima = kernels::lane_minima(entries, potentials);
    let floor =
        minima.select_nth_unstable_by(wanted.min(LANES - 1), order).1.lesser(E::Sum::HORIZON);
    kernels::columns_below(entries, potentials, floor, columns);
    if columns.len() > 4 * wanted {
        let floor =
            price(*columns.select_nth_unstable_by(wanted, |&a, &b| order(&price(a), &price(b))).1);
        columns.truncate(wanted);
        return floor;
    }
    if columns.len() < wanted && floor < E::Sum::HORIZON {
        // Each row takes its ties from a different place on, so that they cover all columns.
        let start = row.min(entries.len());
        let needed = wanted - columns.len();
        let ties = |range: std::ops::Range<usize>| {
            let mut from = range.start;
            std::iter::from_fn(move || {
                let (entries, potentials) =
                    (&entries[from..range.end], &potentials[from..range.end]);
                from += kernels::first_at(entries, potentials, floor)? + 1;
                Some(from as u32 - 1)
            })
        };
        columns.extend(ties(start..entries.len()).chain(ties(0..start)).take(needed));
    }
    floor
}
