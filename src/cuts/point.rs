//! A solution of the linear program, as a family of cuts sees it.

use fastrand::Rng;

use super::site_set::SiteSet;
use crate::error::{Fault, Halt};

/// A cut that is violated by less hardly moves the solution.
pub const LEAST_VIOLATION: f64 = 0.01;
/// Those that make whole flows one cycle are looked for more closely.
pub const LEAST_IMBALANCE: f64 = 1e-3;

/// An arc that the linear program uses.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    pub from: u32,
    pub to: u32,
    pub amount: f64,
}

/// How much of each of so many nodes the flows visit, if a loop leaves its node out.
pub fn visits(size: usize, flows: &[Flow]) -> Vec<f64> {
    let mut visits = vec![1.0; size];
    let loops = flows.iter().filter(|flow| flow.from == flow.to);
    loops.for_each(|flow| visits[flow.from as usize] -= flow.amount);
    visits
}

pub struct Point<'a> {
    /// A loop is the share by which its node is left out.
    pub flows: &'a [Flow],
    /// The sets of the cuts in use.
    pub known_sets: &'a [&'a SiteSet],
    /// How many cuts are wanted.
    pub most: usize,
    pub host: &'a mut dyn Host,
}

impl Point<'_> {
    /// How much of each of so many nodes it visits.
    pub fn visits(&self, size: usize) -> Vec<f64> {
        visits(size, self.flows)
    }

    /// The flow both ways between each two nodes that have any, the lower node first.
    pub fn edges(&self) -> Vec<((u32, u32), f64)> {
        let arcs = self.flows.iter().filter(|flow| flow.from != flow.to);
        let ends = |flow: &Flow| (flow.from.min(flow.to), flow.from.max(flow.to));
        let mut edges: Vec<_> = arcs.map(|flow| (ends(flow), flow.amount)).collect();
        edges.sort_by_key(|edge| edge.0);
        edges.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
            later.0 == first.0
        });
        edges
    }
}

/// What the engine does for a family of cuts.
pub trait Host {
    /// Counts work, and says whether to go on.
    fn spend(&mut self, work: usize) -> Result<(), Halt>;

    /// Ends the search, as an allocation has failed.
    fn give_up(&mut self, shortage: Fault) -> Halt;

    fn random(&mut self) -> &mut Rng;

    /// What leaving a site out adds to a tour's cost, or 0 if it cannot be. No arc costs less than
    /// 0.
    fn penalty(&self, site: u32) -> i128;

    /// Each site that the point leaves out, with the nearest that it visits.
    fn hosts_of_unvisited(&self) -> Vec<(u32, u32)>;

    /// A cut need not hold for tours that cost more.
    fn best_cost(&self) -> i128;

    /// Sets that the flows leave less than `most` times, with that number: the known ones, and
    /// those from so many random shrinkings of the graph.
    fn tight_sets(&mut self, most: f64, shrinkings: usize) -> Result<Vec<(SiteSet, f64)>, Halt>;
}
