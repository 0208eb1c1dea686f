//! The costs in 64 bits, for resources that the annealing is compiled for only once.
//!
//! Where the arcs cost nothing, as when only penalties count, the guide also prices what they use
//! up. A route that uses less has room for more, and without that all its neighbours would be
//! alike. Where edges are forced, it gives each a bonus, which is the same on all routes that keep
//! them.

use crate::basics::{Entry, Table, Weight, reserve};
use crate::constraints::{Domain, Resources, WithResources};
use crate::engines::local_search::candidate_graph::CandidateGraph;
use crate::numerics::assignment::Matching;
use crate::search::{Halt, Problem, Search};

pub struct Guide {
    table: Table<i64>,
    /// Its units in one of the matrix's.
    pub factor: f64,
    /// The same without the price of what arcs use, if there is one.
    pub plain: Option<Table<i64>>,
}

/// Where arcs get a price, the dearest entry is scaled up to this many bits.
const FLAT_BITS: u32 = 24;

struct Usage;

impl<'a> WithResources<'a> for Usage {
    type Output = (Box<dyn Fn(u32, u32) -> i64 + 'a>, bool);

    fn run<R: Resources + 'a>(self, resources: R) -> Self::Output {
        (Box::new(move |from, to| resources.usage(from, to)), R::ARE_COMMON)
    }
}

impl Guide {
    /// `None` if the matrix will do.
    pub fn new<E: Entry>(
        costs: &Table<E>,
        problem: &Problem,
        search: &mut Search,
    ) -> Result<Option<Self>, Halt> {
        let (size, forms) = (costs.size(), problem.constraints.forms());
        let ((usage, is_common), is_flat) =
            (forms.dispatch(Usage), problem.is_flat && forms.has_resources());
        let domain = &problem.constraints.domain;
        if is_common && !is_flat && !domain.has_partners() {
            return Ok(None);
        }
        let dearest = (0..size).map(|from| costs.dearest_from(from)).max().unwrap_or(0);
        let bits = (i128::BITS - dearest.leading_zeros()) as i32;
        let most_shift =
            i64::usable_bits(size) as i32 - 1 - bits - 2 * i32::from(domain.has_partners());
        let shift = most_shift.min(if is_flat { (FLAT_BITS as i32 - bits).max(0) } else { 0 });
        let scaled = |cost: i128| (if shift < 0 { cost >> -shift } else { cost << shift }) as i64;
        let plain = mapped(costs, |_, _, cost| scaled(cost), search)?;
        let factor = 2f64.powi(shift);
        if !is_flat {
            let table = with_bonuses(plain, domain, search)?;
            return Ok(Some(Self { table, factor, plain: None }));
        }
        let nodes = || 0..size as u32;
        let least_usage = |from| {
            nodes()
                .filter(|&to| to != from)
                .map(|to| usage(from, to))
                .filter(|&usage| usage > 0)
                .min()
        };
        let usages: f64 = nodes().filter_map(least_usage).map(|usage| usage as f64).sum();
        let loops =
            (0..size).map(|node| plain.row(node)[node]).filter(|&entry| entry != i64::MISSING);
        // With nothing to gain, it only ranks the arcs.
        let penalties = (loops.sum::<i64>() as f64).max(factor * size as f64);
        // Time that is saved also makes other stops less late.
        let lateness = forms.timeline().map_or(0.0, |timeline| {
            let least =
                |from| nodes().filter(|&to| to != from).map(|to| timeline.takes(from, to)).min();
            timeline.mean_late_rate()
                * nodes().filter_map(least).map(|time| time as f64).sum::<f64>()
        });
        let penalties = penalties + factor * lateness;
        let rate = search.params().annealing.usage_share * penalties / usages.max(1.0);
        let most =
            (1i64 << (i64::usable_bits(size) - 1 - 2 * u32::from(domain.has_partners()))) as f64;
        let price = |from, to| {
            if from == to { 0 } else { (rate * usage(from, to) as f64).min(most) as i64 }
        };
        let table = mapped(costs, |from, to, cost| scaled(cost) + price(from, to), search)?;
        let table = with_bonuses(table, domain, search)?;
        Ok(Some(Self { table, factor, plain: Some(plain) }))
    }

    /// `matching` is the assignment of the matrix, which says nothing if that is flat.
    pub fn graph<W: Weight>(
        &self,
        matching: &Matching<W>,
        domain: &Domain,
        search: &mut Search,
    ) -> Result<CandidateGraph<'_, i64>, Halt> {
        let usable = search.restricted(&self.table, |from, to| domain.usable.has(from, to))?;
        let (size, is_flat) = (usable.size() as u32, self.plain.is_some());
        let scaled = |potential: &W| {
            if is_flat { 0 } else { (potential.to_i128() as f64 * self.factor) as i64 }
        };
        let potentials: Vec<i64> = matching.column_potential.iter().map(scaled).collect();
        let nearest = |from: u32| {
            (0..size).min_by_key(|&to| usable.row(from as usize)[to as usize]).unwrap_or(from)
        };
        let favourites =
            if is_flat { (0..size).map(nearest).collect() } else { matching.column_of.clone() };
        Ok(CandidateGraph::with_potentials(&usable, &potentials, &favourites, search)?
            .priced_by(&self.table))
    }
}

/// A stop that is left out gets half the bonus of each of its edges. No entry is negative.
fn with_bonuses(
    table: Table<i64>,
    domain: &Domain,
    search: &mut Search,
) -> Result<Table<i64>, Halt> {
    if !domain.has_partners() {
        return Ok(table);
    }
    let half = 1 + (0..table.size()).map(|from| table.dearest_from(from)).max().unwrap_or(0);
    let entry = |from: u32, to: u32, cost: i128| {
        let partners = domain.partners(from);
        let halves = if from == to {
            partners.len().min(2)
        } else {
            2 * usize::from(partners.contains(&to))
        };
        (cost + half * (2 - halves as i128)) as i64
    };
    mapped(&table, entry, search)
}

fn mapped<E: Entry>(
    costs: &Table<E>,
    entry: impl Fn(u32, u32, i128) -> i64,
    search: &mut Search,
) -> Result<Table<i64>, Halt> {
    let mut entries = search.afford(reserve(costs.size().pow(2)))?;
    for from in 0..costs.size() {
        search.spend(8 * costs.size())?;
        entries.extend((0..).zip(costs.row(from)).map(|(to, &cost)| match cost == E::MISSING {
            true => i64::MISSING,
            false => entry(from as u32, to, cost.widen().to_i128()),
        }));
    }
    Ok(Table::from_entries(costs.size(), entries))
}
