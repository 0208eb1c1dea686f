//! A checked graph, and the searches through it.

use std::marker::PhantomData;
#[cfg(feature = "python")]
use std::ops::Range;
use std::sync::atomic::Ordering;

use super::explorer::{Adjacency, Explorer, KnownWays, Length, MustStop};
use super::lengths::{Lengths, with_lengths};
use crate::basics::threads::{Threads, for_each_in_parallel};
use crate::basics::{NONE, copy_of, filled, reserve};
use crate::error::{Fault, Part, Stop, message};
use crate::model::{Amount, Interrupt, Value};

/// A step of a search takes as long as a pass over so many entries of a matrix.
const ENTRIES_PER_ARC: usize = 20;
const ARCS_PER_CHECK: usize = 1 << 17;

/// Its costs are given and returned as `V`.
#[derive(Clone)]
pub struct Graph<V> {
    /// The arcs from node `i` lie at `starts[i]..starts[i + 1]`.
    starts: Vec<usize>,
    heads: Vec<u32>,
    lengths: Lengths,
    costs: PhantomData<V>,
}

/// The cost of the cheapest way from each stop to each, row by row.
#[derive(Clone, Debug)]
pub struct WayCosts<V> {
    pub entries: Vec<V>,
    /// Where there is no way, if that is so anywhere.
    pub missing: Option<Vec<bool>>,
}

fn refusal(row: usize, column: usize, cost: Amount, advice: &str) -> Fault {
    let cell = Part::Cell { row, column };
    Fault::Invalid(message!("the cost {} is {}; {}";; cell, cost.to_string(), advice))
}

fn as_cost<V: Value>(amount: Amount) -> Result<V, Fault> {
    V::of_amount(amount).ok_or_else(|| {
        Fault::invalid(
            "the costs along a way add up to more than a float holds; mark a missing arc with inf",
        )
    })
}

impl<V: Value> Graph<V> {
    /// Takes each arc's tail, head and cost less `shift`. Loops and infinite costs are left out.
    pub fn new(
        nodes: usize,
        arcs: impl Iterator<Item = (usize, usize, V)> + Clone,
        shift: i128,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        if nodes >= NONE as usize {
            let most = NONE - 1;
            return Err(Fault::invalid(format!("a network has at most {most} nodes; got {nodes}")));
        }
        let amount = |cost: V| match V::IS_WHOLE {
            true => Amount::Whole(cost.printed(shift).digits),
            false => Amount::Float(cost.approximate(shift)),
        };
        let is_kept = |&(tail, head, cost): &(usize, usize, V)| {
            tail != head && cost.approximate(0) != f64::INFINITY
        };
        let mut starts = filled(nodes + 1, 0)?;
        for (at, arc @ (row, column, cost)) in arcs.clone().enumerate() {
            check_in(at, interrupt)?;
            if row.max(column) >= nodes {
                return Err(Fault::invalid(format!(
                    "an arc goes from node {row} to node {column}, but there are only {nodes} nodes"
                )));
            }
            match cost.approximate(shift) {
                _ if !is_kept(&arc) => {}
                0.0.. => starts[row + 1] += 1,
                value if value.is_nan() => return Err(Fault::BadCost { row, column, value }),
                _ => {
                    let advice = "the cheapest ways need costs of 0 or more";
                    return Err(refusal(row, column, amount(cost), advice));
                }
            }
        }
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let arcs = arcs.filter(is_kept);
        let heads =
            by_tail(&starts, arcs.clone().map(|(tail, head, _)| (tail, head as u32)), interrupt)?;
        let lengths = if V::IS_WHOLE {
            let lengths =
                arcs.clone().map(|(tail, _, cost)| (tail, cost.printed(shift).digits as u64));
            Lengths::of_integers(by_tail(&starts, lengths, interrupt)?, &starts).ok_or_else(|| {
                let dearest = arcs.reduce(|best, arc| if arc.2 > best.2 { arc } else { best });
                let (row, column, cost) = dearest.expect("some arcs have overflowed");
                let advice = "along the cheapest ways, the sums must fit in 63 bits, so leave a \
                              missing arc out rather than give it a huge cost";
                refusal(row, column, amount(cost), advice)
            })?
        } else {
            // Adding zero clears the sign of -0.0, as the search compares bits.
            let lengths = arcs.map(|(tail, _, cost)| (tail, cost.approximate(shift) + 0.0));
            Lengths::of_floats(by_tail(&starts, lengths, interrupt)?, &starts)?
        };
        Ok(Self { starts, heads, lengths, costs: PhantomData })
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.heads.len()
    }

    fn adjacency<'a, L>(&'a self, lengths: &'a [L]) -> Adjacency<'a, L> {
        Adjacency { starts: &self.starts, heads: &self.heads, lengths }
    }

    pub fn costs_between(
        &self,
        stops: &[u32],
        threads: Threads,
        must_stop: MustStop,
    ) -> Result<WayCosts<V>, Fault> {
        with_lengths!(&self.lengths, lengths, amount => {
            let lengths = matrix(self.adjacency(lengths), stops, threads, must_stop)?;
            let mut missing = None;
            if !lengths.iter().all(|length| length.is_way()) {
                let flags = missing.insert(reserve(lengths.len())?);
                flags.extend(lengths.iter().map(|length| !length.is_way()));
            }
            // The lengths are as wide as the costs, so this takes no more memory.
            let cost = |length| as_cost(amount(Length::or_zero(length)));
            Ok(WayCosts { entries: lengths.into_iter().map(cost).collect::<Result<_, _>>()?, missing })
        })
    }

    /// Every node on the cheapest ways from each of the visits to the next.
    pub fn walk(
        &self,
        visits: &[u32],
        known: &KnownWays,
        must_stop: MustStop,
    ) -> Result<Vec<u32>, Fault> {
        with_lengths!(&self.lengths, lengths, _amount => {
            Explorer::new(self.adjacency(lengths))?.walk(visits, known, must_stop)
        })
    }

    /// The costs of the legs between the visits. Each of the `free` places first gets the nearest
    /// of the nodes that are left at those places.
    #[cfg(feature = "python")]
    pub fn route(
        &self,
        visits: &mut [u32],
        free: Range<usize>,
        known: &mut KnownWays,
        must_stop: MustStop,
    ) -> Result<Vec<V>, Fault> {
        with_lengths!(&self.lengths, lengths, amount => {
            let legs = Explorer::new(self.adjacency(lengths))?.route(visits, free, known, must_stop)?;
            legs.into_iter().map(amount).map(as_cost).collect()
        })
    }

    /// The cost of the cheapest arc between two nodes, if there is one.
    #[cfg(feature = "python")]
    pub fn arc_cost(&self, tail: u32, head: u32) -> Option<V> {
        let arcs = self.starts[tail as usize]..self.starts[tail as usize + 1];
        let parallel = arcs.filter(|&arc| self.heads[arc] == head);
        with_lengths!(&self.lengths, lengths, amount => {
            V::of_amount(amount(parallel.map(|arc| lengths[arc]).min_by_key(|length| length.key())?))
        })
    }
}

/// Sorts what belongs to each arc by the arc's tail, and keeps the order otherwise.
fn by_tail<T: Copy + Default>(
    starts: &[usize],
    items: impl Iterator<Item = (usize, T)>,
    interrupt: Interrupt,
) -> Result<Vec<T>, Fault> {
    let mut places = copy_of(starts)?;
    let mut sorted = filled(starts[starts.len() - 1], T::default())?;
    for (at, (tail, item)) in items.enumerate() {
        check_in(at, interrupt)?;
        sorted[places[tail]] = item;
        places[tail] += 1;
    }
    Ok(sorted)
}

fn check_in(arcs_done: usize, interrupt: Interrupt) -> Result<(), Fault> {
    if (arcs_done + 1).is_multiple_of(ARCS_PER_CHECK) { interrupt() } else { Ok(()) }
}

fn matrix<L: Length>(
    graph: Adjacency<L>,
    stops: &[u32],
    threads: Threads,
    must_stop: MustStop,
) -> Result<Vec<L>, Fault> {
    let size = stops.len();
    let mut lengths = filled(size * size, L::NO_WAY)?;
    let threads = threads.for_pass(size.saturating_mul(graph.heads.len() * ENTRIES_PER_ARC));
    let mut explorers = vec![Explorer::new(graph)?];
    explorers.extend((1..threads.min(size)).map_while(|_| Explorer::new(graph).ok()));
    let mut rows = stops.iter().zip(lengths.chunks_mut(size.max(1)));
    match &mut explorers[..] {
        [explorer] => {
            rows.try_for_each(|(&from, row)| explorer.fill_row(from, stops, row, must_stop))
        }
        explorers => for_each_in_parallel(
            explorers,
            rows,
            |explorer, (&from, row), flag| {
                explorer.fill_row(from, stops, row, &mut || flag.load(Ordering::Relaxed))
            },
            &mut || if must_stop() { Err(Fault::Stopped(Stop::Requested)) } else { Ok(()) },
        ),
    }?;
    Ok(lengths)
}
