//! Sets of stops that fractional routes enter less often than their demands need: rounded capacity
//! cuts (Laporte, Nobert and Desrochers, 1985).
//!
//! A set grows from a seed by the stop that it has most flow to, and the most promising on the way
//! are improved by tabu search (compare Augerat and others, 1998; Lysgaard, Letchford and Eglese,
//! 2004).

use std::collections::HashSet;

use fastrand::Rng;

use super::demands::{Demands, FULL};
use crate::cuts::{Flow, key_of};
use crate::error::Halt;
use crate::params::CapacitySetParams as Tuning;

/// Every plan enters it at least `routes` times.
pub struct ShortSet {
    /// By their places among the fleet's stops, in order.
    pub stops: Vec<u32>,
    pub routes: usize,
    pub violation: f64,
}

/// The flows number the stops by those places, and anything higher is a depot. It gives at most
/// `most` sets, which are not much alike.
pub fn short_sets(
    demands: &Demands,
    flows: &[Flow],
    most: usize,
    random: &mut Rng,
    spend: &mut dyn FnMut(usize) -> Result<(), Halt>,
) -> Result<Vec<ShortSet>, Halt> {
    let size = demands.is_certain.len();
    let graph = Graph::new(demands, flows);
    let (mut found, mut work) =
        (Found { demands, graph: &graph, sets: Vec::new(), seen: HashSet::new() }, 0);
    let ones: Vec<u64> = demands.is_certain.iter().map(|&is_certain| is_certain.into()).collect();
    let measures =
        if demands.shares.is_empty() { std::slice::from_ref(&ones) } else { &demands.shares };
    let mut seeds: Vec<u32> = (0..graph.members.len() as u32).collect();
    random.shuffle(&mut seeds);
    let mut sets: Vec<_> = measures.iter().map(|shares| Set::new(&graph, shares)).collect();
    'seeds: for is_thorough in [false, true] {
        for (&seed, measure) in
            seeds.iter().flat_map(|seed| (0..measures.len()).map(move |at| (seed, at)))
        {
            let set = &mut sets[measure];
            set.explore(seed, is_thorough, random, &mut found);
            work += set.work;
            spend(std::mem::take(&mut set.work))?;
            if work > Tuning::WORK_PER_STOP * size {
                break 'seeds;
            }
        }
        if found.sets.len() >= most {
            break;
        }
    }
    Ok(unlike(found.sets, size, most))
}

/// The most violated for their size, without those that are nearly one that was taken.
fn unlike(mut sets: Vec<ShortSet>, size: usize, most: usize) -> Vec<ShortSet> {
    let side = |set: &ShortSet| set.stops.len().min(size - set.stops.len()) as f64;
    let merit =
        |set: &ShortSet| set.violation / (Tuning::SIZE_OFFSET + side(set)).powf(Tuning::SIZE_POWER);
    sets.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    let (mut taken, mut bits): (Vec<ShortSet>, Vec<Vec<u64>>) = Default::default();
    for set in sets {
        let own = crate::basics::bits::set_of(size, set.stops.iter().copied());
        let is_like = |other: &Vec<u64>| {
            let apart: u32 = own.iter().zip(other).map(|(a, b)| (a ^ b).count_ones()).sum();
            f64::from(apart) < Tuning::LEAST_DIFFERENCE * side(&set)
        };
        if taken.len() < most && !bits.iter().any(is_like) {
            bits.push(own);
            taken.push(set);
        }
    }
    taken
}

/// The flows between stops, either way. Stops that a whole route joins are one node.
struct Graph {
    members: Vec<Vec<u32>>,
    edges: Vec<Vec<(u32, f64)>>,
    /// The flow into each node, and how much more there is into all the others.
    inflow: Vec<f64>,
    from_depots: f64,
}

impl Graph {
    fn new(demands: &Demands, flows: &[Flow]) -> Self {
        let size = demands.is_certain.len();
        let is_stop = |node: u32| (node as usize) < size;
        let flows = || flows.iter().filter(|flow| flow.from != flow.to && is_stop(flow.to));
        let between = || flows().filter(|flow| is_stop(flow.from));
        let mut node_of: Vec<u32> = (0..size as u32).collect();
        let mut members: Vec<Vec<u32>> = (0..size as u32).map(|stop| vec![stop]).collect();
        for ((a, b), amount) in merged(between().map(|flow| (flow.from, flow.to, flow.amount))) {
            let [a, b] = [a, b].map(|stop| node_of[stop as usize] as usize);
            if amount > 1.0 - Tuning::NEARLY_WHOLE && a != b {
                let (small, large) =
                    if members[a].len() < members[b].len() { (a, b) } else { (b, a) };
                let moved = std::mem::take(&mut members[small]);
                moved.iter().for_each(|&stop| node_of[stop as usize] = large as u32);
                members[large].extend(moved);
            }
        }
        members.retain(|stops| !stops.is_empty());
        for (node, stops) in (0..).zip(&members) {
            stops.iter().for_each(|&stop| node_of[stop as usize] = node);
        }
        let node = |stop: u32| node_of.get(stop as usize).copied();
        let (mut edges, mut inflow) = (vec![Vec::new(); members.len()], vec![0.0; members.len()]);
        let entering = || flows().filter(|flow| node(flow.from) != node(flow.to));
        entering().for_each(|flow| inflow[node_of[flow.to as usize] as usize] += flow.amount);
        for ((a, b), amount) in merged(
            entering().filter_map(|flow| Some((node(flow.from)?, node(flow.to)?, flow.amount))),
        ) {
            edges[a as usize].push((b, amount));
            edges[b as usize].push((a, amount));
        }
        let from_depots = flows().filter(|flow| !is_stop(flow.from)).map(|flow| flow.amount).sum();
        Self { members, edges, inflow, from_depots }
    }
}

#[inline(always)]
fn highest<'a>(nodes: impl Iterator<Item = &'a u32>, merit: impl Fn(u32) -> f64) -> Option<u32> {
    let mut best = (f64::NEG_INFINITY, None);
    for &node in nodes {
        let own = merit(node);
        if own > best.0 {
            best = (own, Some(node));
        }
    }
    best.1
}

/// The flow both ways between each two nodes.
fn merged(flows: impl Iterator<Item = (u32, u32, f64)>) -> Vec<((u32, u32), f64)> {
    let mut edges: Vec<_> = flows.map(|(a, b, amount)| ((a.min(b), a.max(b)), amount)).collect();
    edges.sort_by_key(|edge| edge.0);
    edges.dedup_by(|later, first| {
        first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
        later.0 == first.0
    });
    edges
}

struct Found<'a> {
    demands: &'a Demands,
    graph: &'a Graph,
    sets: Vec<ShortSet>,
    seen: HashSet<u64>,
}

impl Found<'_> {
    /// Takes the set or else all the others, which are entered so often.
    fn add(&mut self, set: &mut Set, is_inside: bool, entries: f64) {
        if self.seen.insert(set.key ^ u64::from(is_inside)) {
            let nodes =
                self.graph.members.iter().zip(&set.is_member).filter(|node| *node.1 == is_inside);
            let mut stops: Vec<u32> = nodes.flat_map(|node| node.0.iter().copied()).collect();
            stops.sort_unstable();
            set.work += 20 * stops.len() + set.is_member.len();
            let routes = self.demands.routes_for(stops.iter().map(|&stop| stop as usize));
            self.sets.push(ShortSet { stops, routes, violation: routes as f64 - entries });
        }
    }
}

struct Set<'a> {
    graph: &'a Graph,
    shares: Vec<u64>,
    all_shares: u64,
    is_member: Vec<bool>,
    /// Each node's flow to the members.
    attraction: Vec<f64>,
    /// The members, and the nodes that have had such a flow.
    touched: Vec<u32>,
    is_touched: Vec<bool>,
    free_from: Vec<usize>,
    share: u64,
    /// How often it is entered, and how much more often all the others are than all stops together.
    entries: f64,
    more_outside: f64,
    key: u64,
    work: usize,
}

impl<'a> Set<'a> {
    fn new(graph: &'a Graph, of_stops: &[u64]) -> Self {
        let of_node = |stops: &Vec<u32>| stops.iter().map(|&stop| of_stops[stop as usize]).sum();
        let (shares, size): (Vec<u64>, _) =
            (graph.members.iter().map(of_node).collect(), graph.members.len());
        Self {
            graph,
            all_shares: shares.iter().sum(),
            shares,
            is_member: vec![false; size],
            attraction: vec![0.0; size],
            touched: Vec::new(),
            is_touched: vec![false; size],
            free_from: vec![0; size],
            share: 0,
            entries: 0.0,
            more_outside: 0.0,
            key: 0,
            work: 0,
        }
    }

    fn clear(&mut self) {
        for node in self.touched.drain(..).map(|node| node as usize) {
            (self.is_member[node], self.is_touched[node], self.attraction[node]) =
                (false, false, 0.0);
        }
        (self.share, self.entries, self.more_outside, self.key) = (0, 0.0, 0.0, 0);
    }

    fn toggle(&mut self, node: u32) {
        let (at, graph) = (node as usize, self.graph);
        self.is_member[at] ^= true;
        let sign = if self.is_member[at] { 1.0 } else { -1.0 };
        self.share = if self.is_member[at] {
            self.share + self.shares[at]
        } else {
            self.share - self.shares[at]
        };
        let all: f64 = graph.edges[at].iter().map(|edge| edge.1).sum();
        self.entries += sign * (graph.inflow[at] - self.attraction[at]);
        self.more_outside += sign * (all - self.attraction[at] - graph.inflow[at]);
        self.key ^= key_of(u64::from(node) + 1) << 1;
        for &(other, amount) in graph.edges[at].iter().chain(&[(node, 0.0)]) {
            self.attraction[other as usize] += sign * amount;
            if !std::mem::replace(&mut self.is_touched[other as usize], true) {
                self.touched.push(other);
            }
        }
        self.work += 30 + 2 * self.touched.len();
    }

    fn routes(&self) -> f64 {
        self.share.div_ceil(FULL) as f64
    }

    fn report(&mut self, found: &mut Found) {
        if self.routes() - self.entries > Tuning::LEAST_VIOLATION {
            found.add(self, true, self.entries);
        }
        let entries = self.graph.from_depots + self.more_outside;
        if (self.all_shares - self.share).div_ceil(FULL) as f64 - entries > Tuning::LEAST_VIOLATION
        {
            found.add(self, false, entries);
        }
    }

    /// Grows from the seed. If it `is_thorough`, it looks around whenever it needs another route.
    fn explore(&mut self, seed: u32, is_thorough: bool, random: &mut Rng, found: &mut Found) {
        self.clear();
        let pull = random.f64() / FULL as f64;
        let (mut next, mut routes) = (Some(seed), 1.0);
        while let Some(node) = next {
            self.toggle(node);
            self.report(found);
            if is_thorough && self.routes() > routes {
                routes = self.routes();
                self.look_around(routes, random, found);
            }
            let gain = |node: u32| {
                let at = node as usize;
                self.attraction[at] - self.graph.inflow[at] + pull * self.shares[at] as f64
            };
            let rim = self.touched.iter().filter(|&&node| {
                !self.is_member[node as usize] && self.attraction[node as usize] > 1e-6
            });
            next = highest(rim, gain).filter(|_| self.entries - self.routes() < Tuning::MOST_SLACK);
        }
    }

    /// Tabu search among the sets that just need so many routes.
    fn look_around(&mut self, routes: f64, random: &mut Rng, found: &mut Found) {
        if self.entries - routes > Tuning::MOST_SLACK_TO_SEARCH {
            return;
        }
        self.free_from.fill(0);
        let needed = (routes - 1.0) * FULL as f64 + 1.0;
        for step in 0..Tuning::TABU_STEPS {
            let badness = |node: u32| {
                let at = node as usize;
                let sign = if self.is_member[at] { -1.0 } else { 1.0 };
                let lack = needed - self.share as f64 - sign * self.shares[at] as f64;
                let shortfall =
                    if lack > 0.0 { Tuning::LACK_PRICE * (0.1 + lack / FULL as f64) } else { 0.0 };
                sign * (self.graph.inflow[at] - self.attraction[at]) + shortfall
            };
            let free = self.touched.iter().filter(|&&node| self.free_from[node as usize] <= step);
            let Some(node) = highest(free, |node| -badness(node)) else { return };
            self.free_from[node as usize] = step + random.usize(Tuning::TABU_TENURE);
            self.toggle(node);
            self.report(found);
        }
    }
}
