//! Cuts for more stops between two windows than there is time for.
//!
//! Cuts on late paths name each stop's place, so the linear program escapes them by reordering two
//! stops. But if some stops take too long in any order, one of them must lie on the way from the
//! later window round to the earlier.

use super::clock::Clock;
use crate::basics::bits::{contains, insert, set_bits, set_of};
use crate::constraints::detours::{Way, both_ways, detour_cuts, tight_sets};
use crate::constraints::presolve::Domain;
use crate::cuts::{Cut, Flow, LEAST_VIOLATION, Point};
use crate::error::Halt;
use crate::params::CrowdingParams;

/// Two certain stops, of which either may be the root.
#[derive(Clone, Copy)]
struct Span {
    first: u32,
    last: u32,
    /// If not, they may also come the other way round.
    is_ordered: bool,
}

pub fn crowding_cuts(clock: &Clock, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
    let spans = spans(clock, domain);
    if spans.is_empty() {
        return Ok(Vec::new());
    }
    let by_tail = |flows: &[Flow]| {
        let mut leaving = vec![Vec::new(); domain.size()];
        let between = flows.iter().filter(|flow| flow.from != flow.to);
        between.for_each(|flow| leaving[flow.from as usize].push(*flow));
        leaving
    };
    let [leaving, joining] = [point.flows, &both_ways(point.flows)].map(by_tail);
    let time_on = |flow: &Flow| flow.amount * clock.takes(flow.from, flow.to) as f64;
    let times: &[f64] =
        &leaving.iter().map(|flows| flows.iter().map(time_on).sum()).collect::<Vec<_>>();
    let (visits, mut ways) = (&point.visits(domain.size())[..], Vec::new());
    for span in point.host.random().choose_multiple(spans, CrowdingParams::MOST_SPANS) {
        let leaving = if span.is_ordered { &leaving } else { &joining };
        let mut crowd = Crowd { clock, domain, span, leaving, times, visits, work: 0 };
        ways.extend(crowd.way_out());
        point.host.spend(crowd.work)?;
    }
    if ways.is_empty() {
        return Ok(Vec::new());
    }
    let sets = tight_sets(point)?;
    detour_cuts(domain, &ways, &sets, point)
}

fn spans(clock: &Clock, domain: &Domain) -> Vec<Span> {
    let (root, order, certain) =
        (clock.root, &domain.order, || set_bits(domain.presence.certain()));
    let lasts: Vec<u32> = certain().filter(|&stop| clock.has_given_deadline(stop)).collect();
    if clock.quickest.is_empty() || lasts.len() * CrowdingParams::STOPS_PER_DEADLINE > domain.size()
    {
        return Vec::new();
    }
    let span = |first: u32, last: u32| {
        let is_ordered = first == root || last == root || order.precedes(first, last);
        let is_open = first < last && !order.precedes(last, first) && lasts.contains(&first);
        (first != last && (is_ordered || is_open)).then_some(Span { first, last, is_ordered })
    };
    let firsts = certain().filter(|&stop| stop == root || clock.has_given_opening(stop));
    firsts.flat_map(|first| lasts.iter().filter_map(move |&last| span(first, last))).collect()
}

struct Crowd<'a> {
    clock: &'a Clock,
    domain: &'a Domain,
    span: Span,
    /// By node: the flows that a way can follow, the time on those that leave it, and its visits.
    leaving: &'a [Vec<Flow>],
    times: &'a [f64],
    visits: &'a [f64],
    work: usize,
}

impl Crowd<'_> {
    /// The most time from the end of service at the earlier stop to the arrival at the later.
    fn room(&self) -> i64 {
        let (clock, Span { first, last, is_ordered }) = (self.clock, self.span);
        let room = |from, to| clock.latest(to) - clock.earliest(from) - clock.takes(from, from);
        if is_ordered { room(first, last) } else { room(first, last).max(room(last, first)) }
    }

    /// The way to the fewest of the stops within the span that are still too many. If the span has
    /// no order, it lies between the root and one of them, and avoids both ends.
    fn way_out(&mut self) -> Option<Way> {
        let (domain, Span { first, last, is_ordered }) = (self.domain, self.span);
        let (size, root, order) = (domain.size(), self.clock.root, &domain.order);
        let is_within = |&stop: &u32| {
            ![root, first, last].contains(&stop)
                && (first == root || order.precedes(first, stop))
                && (last == root || order.precedes(stop, last))
        };
        let bound: Vec<u32> = set_bits(domain.presence.certain()).filter(is_within).collect();
        let (source, other) = if is_ordered { (last, first) } else { (root, last) };
        let avoided = set_of(size, bound.iter().copied().chain([first, other]));
        let mut stops = self.stops_beyond(source, &avoided)?;
        stops.truncate(CrowdingParams::MOST_STOPS.saturating_sub(bound.len()));
        let mut are_too_many =
            |count: usize| self.take_too_long(&[&stops[..count], &bound].concat());
        are_too_many(stops.len()).then_some(())?;
        let (mut too_few, mut count) = (0, stops.len());
        while too_few + 1 < count {
            let middle = (too_few + count) / 2;
            *(if are_too_many(middle) { &mut count } else { &mut too_few }) = middle;
        }
        stops.truncate(count);
        let (sources, sinks) = (set_of(size, [source]), set_of(size, stops.iter().copied()));
        stops.retain(|&stop| !domain.presence.is_certain(stop));
        (count > 0).then_some(Way {
            sources,
            sinks,
            avoided,
            doubtful: stops,
            is_undirected: !is_ordered,
        })
    }

    /// The visited stops that the flow from a source hardly reaches, the remotest first.
    /// `None` if there is time for those, going by their flows.
    fn stops_beyond(&mut self, source: u32, avoided: &[u64]) -> Option<Vec<u32>> {
        let (clock, leaving, size) = (self.clock, self.leaving, self.domain.size());
        let (mut is_reached, mut inflow) = (avoided.to_vec(), vec![0.0; size]);
        let (mut rim, mut node, mut passing) = (Vec::new(), source, 0.0);
        let (mut reached, mut outside) = (Vec::new(), None);
        let mut time: f64 = self.times.iter().sum();
        self.work += 60 * size;
        loop {
            insert(&mut is_reached, node);
            reached.push(node);
            (passing, time) = (passing - inflow[node as usize], time - self.times[node as usize]);
            for flow in leaving[node as usize].iter().filter(|flow| !contains(&is_reached, flow.to))
            {
                rim.extend((inflow[flow.to as usize] == 0.0).then_some(flow.to));
                inflow[flow.to as usize] += flow.amount;
                passing += flow.amount;
            }
            if outside.is_none()
                && passing < 1.0 - LEAST_VIOLATION
                && contains(&is_reached, clock.root)
            {
                (time > self.room() as f64).then_some(())?;
                outside = Some(reached.len());
            }
            let inflow_at = |at: &usize| inflow[rim[*at] as usize];
            let Some(at) = (0..rim.len()).max_by(|a, b| inflow_at(a).total_cmp(&inflow_at(b)))
            else {
                break;
            };
            node = rim.swap_remove(at);
        }
        let (outside, partly) = reached.split_at(outside?);
        let is_visited = |stop: &u32| self.visits[*stop as usize] > 1.0 - LEAST_VIOLATION;
        let mut stops: Vec<u32> = (0..size as u32)
            .filter(|&stop| !contains(&is_reached, stop))
            .filter(is_visited)
            .collect();
        let way_to = |stop: u32| outside.iter().map(|&from| clock.quickest(from, stop)).min();
        stops.sort_by_cached_key(|&stop| std::cmp::Reverse(way_to(stop)));
        self.work += 2 * stops.len() * outside.len();
        stops.extend(partly.iter().rev().copied().filter(is_visited));
        Some(stops)
    }

    /// Whether no path from the span's first stop through these to its last is on time, by a bound
    /// from spanning trees (Held and Karp, 1971). It is computed in integers.
    fn take_too_long(&mut self, stops: &[u32]) -> bool {
        let (clock, nodes) = (self.clock, [&[self.span.first, self.span.last], stops].concat());
        let (count, service) = (nodes.len(), |node: u32| clock.takes(node, node));
        let room = self.room() - stops.iter().map(|&at| service(at)).sum::<i64>();
        let travel =
            |from: usize, to: usize| clock.quickest(nodes[from], nodes[to]) - service(nodes[from]);
        let edge = |at: usize| match (at / count, at % count) {
            (0, other) | (other, 0) if self.span.is_ordered => travel(0, other),
            (1, other) | (other, 1) if self.span.is_ordered => travel(other, 1),
            (a, b) => travel(a, b).min(travel(b, a)),
        };
        // Longer edges are too long by themselves, and sums of these stay small.
        let edges: Vec<i64> =
            (0..count * count).map(|at| edge(at).clamp(0, room.max(0) + 1)).collect();
        let mut penalties = vec![0; count];
        for step in 0..CrowdingParams::ASCENT_STEPS {
            self.work += 2 * edges.len();
            let mut surplus: Vec<i64> = (0..count).map(|at| if at < 2 { -1 } else { -2 }).collect();
            let tree =
                spanning_tree(count, |a, b| edges[a * count + b] + penalties[a] + penalties[b]);
            tree.iter().flatten().for_each(|&end| surplus[end] += 1);
            let length: i64 = tree.iter().map(|&[a, b]| edges[a * count + b]).sum();
            let least = i128::from(length)
                + surplus
                    .iter()
                    .zip(&penalties)
                    .map(|(&a, &b)| i128::from(a) * i128::from(b))
                    .sum::<i128>();
            let (short, norm) =
                (i128::from(room) - least, surplus.iter().map(|s| s * s).sum::<i64>());
            // The ascent seldom adds more than a half.
            if short < 0 || norm == 0 || step == 0 && 2 * short > least {
                return short < 0;
            }
            let stride = (short as f64 + CrowdingParams::OVERSHOOT * room as f64) / norm as f64;
            for (penalty, &surplus) in penalties.iter_mut().zip(&surplus) {
                *penalty = (*penalty + (stride * surplus as f64) as i64).clamp(-room, room);
            }
        }
        false
    }
}

/// The edges of a shortest one (Prim, 1957).
fn spanning_tree(count: usize, length: impl Fn(usize, usize) -> i64) -> Vec<[usize; 2]> {
    let mut open: Vec<(i64, usize, usize)> =
        (1..count).map(|node| (length(0, node), 0, node)).collect();
    let mut edges = Vec::with_capacity(count);
    while let Some(at) = (0..open.len()).min_by_key(|&at| open[at].0) {
        let (_, from, node) = open.swap_remove(at);
        edges.push([from, node]);
        for way in &mut open {
            let through = length(node, way.2);
            (way.0, way.1) = if through < way.0 { (through, node) } else { (way.0, way.1) };
        }
    }
    edges
}
