//! An undirected solution, read as a directed one.

use super::arcs::{is_integral, strongest_first};
use super::sites::Sites;
use crate::basics::{NONE, Strands};
use crate::cuts::Flow;

/// Sends half of each edge's flow each way. Whole flows go one way instead, along closed trails,
/// so that they stay whole.
pub fn direct(sites: usize, flows: &mut Vec<Flow>) {
    if !is_integral(flows) {
        for at in 0..flows.len() {
            let Flow { from, to, amount } = flows[at];
            if from != to {
                flows[at].amount = amount / 2.0;
                flows.push(Flow { from: to, to: from, amount: amount / 2.0 });
            }
        }
        return;
    }
    let mut edges = std::mem::take(flows);
    let mut edges_at = vec![Vec::new(); sites];
    for (number, edge) in edges.iter().enumerate() {
        [edge.from, edge.to].into_iter().for_each(|end| edges_at[end as usize].push(number));
    }
    for mut from in 0..sites as u32 {
        while let Some(&number) = edges_at[from as usize].last() {
            let edge = &mut edges[number];
            if edge.amount < 0.5 {
                edges_at[from as usize].pop();
                continue;
            }
            let to = edge.from ^ edge.to ^ from;
            edge.amount -= 1.0;
            flows.push(Flow { from, to, amount: 1.0 });
            from = to;
        }
    }
}

/// Paths along the strongest edges, as each node's successor or `NONE`. A node that is mostly left
/// out is its own successor.
pub fn undirected_paths(sites: &Sites, flows: &[Flow]) -> Vec<u32> {
    let size = sites.site_of.len();
    let is_whole = is_integral(flows);
    let edge = |flow: &Flow| match flow.from.cmp(&flow.to) {
        order if is_whole || order.is_eq() => Some(*flow),
        order => order.is_lt().then_some(Flow { amount: 2.0 * flow.amount, ..*flow }),
    };
    let loops = if sites.loops_skip() { sites.loops_in(flows) } else { vec![0.0; sites.len()] };
    let is_visited = |site: u32| loops[site as usize] <= 0.5;
    let between_visits = flows.iter().filter(|flow| is_visited(flow.from) && is_visited(flow.to));
    let mut strands = Strands::new(size);
    for edge in strongest_first(between_visits.filter_map(edge)) {
        let members = |site: u32| sites.members[site as usize].iter().copied();
        let mut ends = members(edge.from).filter(|&node| strands.is_end(node)).take(2);
        let link =
            ends.find_map(|a| Some((a, members(edge.to).find(|&b| strands.can_link(a, b))?)));
        link.into_iter().for_each(|(a, b)| strands.link(a, b));
    }
    let mut next = vec![NONE; size];
    let is_first = |&node: &u32| strands.is_end(node) && node < strands.other_end(node);
    (0..size as u32).filter(is_first).for_each(|first| _ = strands.write(first, &mut next));
    (0..sites.len() as u32)
        .filter(|&site| !is_visited(site))
        .for_each(|site| next[site as usize] = site);
    next
}
