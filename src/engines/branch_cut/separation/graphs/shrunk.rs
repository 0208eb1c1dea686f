//! The solution's graph with its settled paths contracted, which loses next to no cuts.

use crate::basics::NONE;
use crate::basics::bits::set_bits;
use crate::engines::branch_cut::model::{Flow, SiteSet, Sites, key_of};
use crate::params::SeparationParams;

const WHOLE: f64 = 1.0 - 1e-6;

pub struct Shrunk {
    /// The sites in each node.
    pub members: Vec<Vec<u32>>,
    /// The sum of their keys.
    pub keys: Vec<u64>,
    pub node_of: Vec<u32>,
    /// No two have the same ends, and none is a loop.
    pub flows: Vec<Flow>,
    /// Where the flows from each node begin.
    starts: Vec<usize>,
}

/// Adds up the flows that `ends` maps to the same pair, and leaves out loops.
fn combine(flows: &[Flow], ends: impl Fn(&Flow) -> (u32, u32)) -> Vec<Flow> {
    let moved = |flow: &Flow| {
        let (from, to) = ends(flow);
        (from != to).then_some(Flow { from, to, amount: flow.amount })
    };
    let mut combined: Vec<Flow> = flows.iter().filter_map(moved).collect();
    combined.sort_by_key(|flow| u64::from(flow.from) << 32 | u64::from(flow.to));
    combined.dedup_by(|later, first| {
        let is_same = (later.from, later.to) == (first.from, first.to);
        first.amount += if is_same { later.amount } else { 0.0 };
        is_same
    });
    combined
}

fn starts(nodes: usize, flows: &[Flow]) -> Vec<usize> {
    (0..=nodes).map(|node| flows.partition_point(|flow| (flow.from as usize) < node)).collect()
}

/// The root of a site in a forest of unions.
pub fn root(parent: &mut [u32], mut site: u32) -> u32 {
    while parent[site as usize] != site {
        parent[site as usize] = parent[parent[site as usize] as usize];
        site = parent[site as usize];
    }
    site
}

impl Shrunk {
    /// A path of whole arcs becomes one node. A path that is used in part each way keeps one edge.
    pub fn new(sites: &Sites, flows: &[Flow]) -> Self {
        let is_whole = |flow: &&Flow| {
            flow.amount > WHOLE && sites.visits(flow.from) == 1 && sites.visits(flow.to) == 1
        };
        let edges = combine(flows, |flow| (flow.from.min(flow.to), flow.from.max(flow.to)));
        let mut whole_edges = vec![0; sites.len()];
        edges
            .iter()
            .filter(is_whole)
            .flat_map(|edge| [edge.from, edge.to])
            .for_each(|site| whole_edges[site as usize] += 1);
        let is_inner = |site: u32| whole_edges[site as usize] == 2;

        let mut parent: Vec<u32> = (0..sites.len() as u32).collect();
        let inner_edges =
            edges.iter().filter(is_whole).filter(|edge| is_inner(edge.from) && is_inner(edge.to));
        for edge in flows.iter().filter(is_whole).chain(inner_edges) {
            let (a, b) = (root(&mut parent, edge.from), root(&mut parent, edge.to));
            parent[a as usize] = b;
        }
        for edge in
            edges.iter().filter(is_whole).filter(|edge| is_inner(edge.from) != is_inner(edge.to))
        {
            let (inner, end) =
                if is_inner(edge.from) { (edge.from, edge.to) } else { (edge.to, edge.from) };
            let (inner, end) = (root(&mut parent, inner), root(&mut parent, end));
            if is_inner(inner) {
                parent[inner as usize] = end;
            }
        }

        for (site, host) in sites.hosts_of_unvisited(flows) {
            let (site, host) = (root(&mut parent, site), root(&mut parent, host));
            parent[site as usize] = host;
        }

        let (mut members, mut node_of) = (Vec::<Vec<u32>>::new(), vec![NONE; sites.len()]);
        for site in 0..sites.len() as u32 {
            let root = root(&mut parent, site) as usize;
            if node_of[root] == NONE {
                node_of[root] = members.len() as u32;
                members.push(Vec::new());
            }
            node_of[site as usize] = node_of[root];
            members[node_of[root] as usize].push(site);
        }
        let key = |sites: &Vec<u32>| {
            sites.iter().map(|&site| key_of(site.into())).fold(0, u64::wrapping_add)
        };
        let flows = combine(flows, |flow| (node_of[flow.from as usize], node_of[flow.to as usize]));
        let (keys, starts) = (members.iter().map(key).collect(), starts(members.len(), &flows));
        Self { keys, starts, flows, members, node_of }
    }

    /// The same, where each node also has a site that is visited in full, if that can be.
    pub fn of_whole_visits(sites: &Sites, flows: &[Flow]) -> Self {
        let graph = Self::new(sites, flows);
        if !sites.has_choices() {
            return graph;
        }
        let loops = sites.loops_in(flows);
        let has_visit = |sites: &Vec<u32>| {
            sites.iter().any(|&site| loops[site as usize] < SeparationParams::MOST_WITNESS_LOOP)
        };
        let mut is_visited: Vec<bool> = graph.members.iter().map(has_visit).collect();
        let (mut edges, mut parent) = (graph.edges(), (0..graph.len() as u32).collect::<Vec<_>>());
        edges.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        for edge in edges {
            let [a, b] = [edge.from, edge.to].map(|end| root(&mut parent, end) as usize);
            if !(is_visited[a] && is_visited[b]) {
                (parent[a], is_visited[b]) = (b as u32, is_visited[a] || is_visited[b]);
            }
        }
        let roots: Vec<u32> = (0..graph.len() as u32).map(|at| root(&mut parent, at)).collect();
        let mut distinct = roots.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let place = |root: &u32| distinct.partition_point(|other| other < root) as u32;
        graph.merged(&roots.iter().map(place).collect::<Vec<_>>(), distinct.len())
    }

    /// These nodes, and then one for all the others, of which there must be some.
    pub fn region(&self, nodes: &[u32]) -> Self {
        let mut place_of = vec![nodes.len() as u32; self.len()];
        (0..).zip(nodes).for_each(|(place, &node)| place_of[node as usize] = place);
        self.merged(&place_of, nodes.len() + 1)
    }

    /// With each of these sets of nodes as one, unless it meets an earlier one.
    pub fn coarser<'a>(&self, sets: impl Iterator<Item = &'a [u64]>) -> Self {
        let (mut place_of, mut count) = (vec![NONE; self.len()], 0);
        for set in sets {
            if set_bits(set).all(|node| place_of[node as usize] == NONE) {
                set_bits(set).for_each(|node| place_of[node as usize] = count);
                count += 1;
            }
        }
        for place in place_of.iter_mut().filter(|place| **place == NONE) {
            (*place, count) = (count, count + 1);
        }
        self.merged(&place_of, count as usize)
    }

    fn merged(&self, place_of: &[u32], count: usize) -> Self {
        let node_of: Vec<u32> = self.node_of.iter().map(|&node| place_of[node as usize]).collect();
        let (mut members, mut keys) = (vec![Vec::new(); count], vec![0u64; count]);
        (0..).zip(&node_of).for_each(|(site, &place)| members[place as usize].push(site));
        for (&place, &key) in place_of.iter().zip(&self.keys) {
            keys[place as usize] = keys[place as usize].wrapping_add(key);
        }
        let flows =
            combine(&self.flows, |flow| (place_of[flow.from as usize], place_of[flow.to as usize]));
        Self { keys, starts: starts(members.len(), &flows), flows, members, node_of }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The work of making a cut of its nodes. Among many sites, most are passed over in runs.
    pub fn work_of_cut(&self) -> usize {
        (20 * self.node_of.len()).min(10_000 + 3 * self.node_of.len())
    }

    /// The key of the sites in these nodes.
    pub fn key_of(&self, nodes: &[u32]) -> u64 {
        nodes.iter().map(|&node| self.keys[node as usize]).fold(0, u64::wrapping_add)
    }

    /// The flows without their directions.
    pub fn edges(&self) -> Vec<Flow> {
        combine(&self.flows, |flow| (flow.from.min(flow.to), flow.from.max(flow.to)))
    }

    pub fn flows_from(&self, node: u32) -> &[Flow] {
        &self.flows[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// The sites in these nodes.
    pub fn expand(&self, nodes: impl Iterator<Item = u32>) -> SiteSet {
        SiteSet::new(
            self.node_of.len(),
            nodes.flat_map(|node| self.members[node as usize].iter().copied()),
        )
    }
}
