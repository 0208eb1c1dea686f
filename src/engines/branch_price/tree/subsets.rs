//! Subset-row cuts that the master's solution violates, each with no more memory than that takes.

use std::collections::HashMap;

use super::super::master::{Memory, Subset};
use super::solution::Solution;
use crate::params::SubsetParams;

/// What a new cut is to remember.
#[derive(Clone, Copy, PartialEq)]
pub enum Recall {
    /// The arcs between two visits that count.
    Arcs,
    /// All arcs among the stops on those.
    Stops,
    Everything,
}

struct Separator<'a> {
    solution: &'a Solution,
    /// By stop: the fractional routes that visit it, with a place for each visit.
    visitors: Vec<Vec<u32>>,
    counts: Vec<u8>,
    work: usize,
}

/// Up to `most` of them, and the work. Those on the stops of a `known` one have its memory too.
pub fn violated_subsets(
    solution: &Solution,
    known: &[&Subset],
    (recall, most): (Recall, usize),
    params: &SubsetParams,
) -> (Vec<Subset>, usize) {
    let size = solution.depot as usize;
    let mut separator = Separator {
        solution,
        visitors: vec![Vec::new(); size],
        counts: vec![0; solution.routes.len()],
        work: size * size,
    };
    let mut together = vec![0.0f32; size * size];
    for (number, (column, value)) in
        (0..).zip(&solution.routes).filter(|route| route.1.1 < 1.0 - 1e-6)
    {
        for (at, &stop) in column.stops.iter().enumerate() {
            separator.visitors[stop as usize].push(number);
            column.stops.iter().enumerate().filter(|other| other.0 != at).for_each(
                |(_, &other)| together[stop as usize * size + other as usize] += *value as f32,
            );
        }
    }
    let mut found = separator.small_sets(&together, params);
    if params.has_fives && (recall == Recall::Everything || found.len() < most) {
        separator.add_fives(&together, &mut found, params);
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    found.dedup_by(|a, b| a.1 == b.1);
    let known: HashMap<&[u32], &Memory> =
        known.iter().map(|subset| (&subset.stops[..], &subset.memory)).collect();
    let (mut uses, mut subsets) = (vec![0; size], Vec::new());
    for (_, stops) in found {
        if subsets.len() < most
            && stops.iter().all(|&stop| uses[stop as usize] < params.most_per_stop)
        {
            stops.iter().for_each(|&stop| uses[stop as usize] += 1);
            subsets.push(Subset {
                memory: separator.memory(&stops, known.get(&stops[..]).copied(), recall),
                stops,
            });
        }
    }
    (subsets, separator.work)
}

impl Separator<'_> {
    fn violation(&mut self, stops: &[u32]) -> f64 {
        let (mut sum, visits) =
            (0.0, || stops.iter().flat_map(|&stop| &self.visitors[stop as usize]));
        for &route in visits() {
            let count = &mut self.counts[route as usize];
            *count ^= 1;
            sum += if *count == 0 { self.solution.routes[route as usize].1 } else { 0.0 };
            self.work += 3;
        }
        visits().for_each(|&route| self.counts[route as usize] = 0);
        sum - (stops.len() / 2) as f64
    }

    /// Of one stop, and of three.
    fn small_sets(&mut self, together: &[f32], params: &SubsetParams) -> Vec<(f64, Vec<u32>)> {
        let (size, mut found) = (self.solution.depot as usize, Vec::new());
        let mut try_set = |separator: &mut Self, stops: &[u32]| {
            let violation = separator.violation(stops);
            found.extend((violation > params.least_violation).then(|| (violation, stops.to_vec())));
        };
        let shared: Vec<usize> = (0..size).filter(|&stop| self.visitors[stop].len() > 1).collect();
        for (first, &a) in shared.iter().enumerate() {
            try_set(self, &[a as u32]);
            for (second, &b) in shared.iter().enumerate().skip(first + 1) {
                let (of_a, of_b) = (&together[a * size..][..size], &together[b * size..][..size]);
                let needed = 1.0 + params.least_violation as f32 - of_a[b];
                self.work += shared.len() - second;
                for &c in shared[second + 1..].iter().filter(|&&c| {
                    of_a[c] + of_b[c] > needed && of_a[b].min(of_a[c]).min(of_b[c]) > 0.0
                }) {
                    try_set(self, &[a, b, c].map(|stop| stop as u32));
                }
            }
        }
        found
    }

    /// Of five stops, each by local search from a stop and its closest.
    fn add_fives(
        &mut self,
        together: &[f32],
        found: &mut Vec<(f64, Vec<u32>)>,
        params: &SubsetParams,
    ) {
        let size = self.solution.depot;
        let shared: Vec<u32> =
            (0..size).filter(|&stop| self.visitors[stop as usize].len() > 1).collect();
        let mut odd = vec![false; self.solution.routes.len()];
        for &seed in shared.iter().filter(|_| shared.len() >= 5) {
            let is_near = |other: &u32| {
                *other != seed && (0.01..0.99).contains(&together[(seed * size + other) as usize])
            };
            let near: Vec<u32> = shared.iter().copied().filter(is_near).collect();
            if near.len() < 4 {
                continue;
            }
            let mut stops: Vec<u32> = [seed]
                .into_iter()
                .chain((0..4).map(|at| near[(seed as usize + at * near.len() / 4) % near.len()]))
                .collect();
            let (mut place, mut unchanged) = (0, 0);
            while unchanged < 5 {
                place = (place + 1) % 5;
                odd.fill(false);
                for (_, &stop) in stops.iter().enumerate().filter(|stop| stop.0 != place) {
                    self.visitors[stop as usize]
                        .iter()
                        .for_each(|&route| odd[route as usize] ^= true);
                }
                let gain = |stop: u32| {
                    self.visitors[stop as usize]
                        .iter()
                        .filter(|&&route| odd[route as usize])
                        .map(|&route| self.solution.routes[route as usize].1)
                        .sum::<f64>()
                };
                let best = shared
                    .iter()
                    .filter(|stop| !stops.contains(stop))
                    .map(|&stop| (gain(stop), stop))
                    .max_by(|a, b| a.0.total_cmp(&b.0));
                self.work += shared
                    .iter()
                    .map(|&stop| 5 + self.visitors[stop as usize].len())
                    .sum::<usize>();
                match best.filter(|best| {
                    best.0 > gain(stops[place]) + 1e-6 && self.work < params.most_work
                }) {
                    Some((_, stop)) => (stops[place], unchanged) = (stop, 0),
                    None => unchanged += 1,
                }
            }
            stops.sort_unstable();
            let violation = self.violation(&stops);
            found.extend(
                (violation > params.least_violation
                    && stops.windows(2).all(|pair| pair[0] != pair[1]))
                .then_some((violation * params.worth_of_five, stops)),
            );
        }
    }

    fn memory(&mut self, stops: &[u32], known: Option<&Memory>, recall: Recall) -> Memory {
        let mut arcs = match known {
            _ if recall == Recall::Everything => return Memory::Full,
            Some(Memory::Arcs(arcs)) => arcs.clone(),
            _ => Vec::new(),
        };
        let mut routes: Vec<u32> =
            stops.iter().flat_map(|&stop| self.visitors[stop as usize].iter().copied()).collect();
        routes.sort_unstable();
        for visits in routes.chunk_by(|a, b| a == b).filter(|visits| visits.len() > 1) {
            let route = &self.solution.routes[visits[0] as usize].0.stops;
            let places: Vec<usize> =
                (0..route.len()).filter(|&at| stops.contains(&route[at])).collect();
            // Of an odd number of visits, one is left out: that which saves the most new arcs.
            let stretches = |left_out: usize| {
                let paired: Vec<usize> = places
                    .iter()
                    .enumerate()
                    .filter(|place| place.0 != left_out)
                    .map(|place| *place.1)
                    .collect();
                let all =
                    paired.chunks_exact(2).flat_map(|pair| route[pair[0]..=pair[1]].windows(2));
                all.map(|arc| (arc[0], arc[1]))
                    .filter(|arc| !arcs.contains(arc))
                    .collect::<Vec<_>>()
            };
            let choices = if places.len() % 2 == 1 {
                0..places.len()
            } else {
                places.len()..places.len() + 1
            };
            let new = choices.step_by(2).map(stretches).min_by_key(Vec::len).unwrap_or_default();
            arcs.extend(new.into_iter().flat_map(|(from, to)| [(from, to), (to, from)]));
            self.work += 200 + 10 * arcs.len();
        }
        let mut nodes: Vec<u32> = stops.to_vec();
        nodes.extend(arcs.iter().map(|arc| arc.0).filter(|_| recall == Recall::Stops));
        nodes.sort_unstable();
        nodes.dedup();
        arcs.extend(
            nodes
                .iter()
                .flat_map(|&from| nodes.iter().map(move |&to| (from, to)))
                .filter(|arc| arc.0 != arc.1),
        );
        arcs.sort_unstable();
        arcs.dedup();
        Memory::Arcs(arcs)
    }
}
