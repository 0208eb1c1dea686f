//! All routes that a better plan could have (Baldacci, Christofides and Mingozzi, 2008).
//!
//! Of two paths through the same stops to the same last one, that with the higher cost is dropped,
//! unless it has used less or counts otherwise in a branching decision.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

use super::super::master::{Row, Scale, Subject};
use super::join::Joiner;
use super::label::{Label, step_to};
use super::network::{LANES, Network, advance};
use super::pool::Pool;
use super::steps::Step;

use crate::basics::NONE;
use crate::basics::bits::{contains, insert};
use crate::constraints::{Gauge, RouteState};
use crate::cuts::key_of;
use crate::search::{Halt, Search};

pub struct Enumeration {
    pub pool: Pool,
    decisions: Vec<Arc<Subject>>,
    most_paths: usize,
    most_routes: usize,
    /// The paths of all layers so far.
    pub paths: usize,
}

#[derive(Clone, Copy)]
struct Path {
    /// Its trail is that of the path before it, until its layer is complete.
    label: Label,
    node: u32,
    /// Another path of the layer with the same key, or `NONE`.
    like: u32,
    key: u64,
    /// In the objective's units: its cost with its price, and its span.
    cost: i64,
    span: i64,
    /// What it has used of the gauge that its label does not follow.
    spare: i64,
    is_dominated: bool,
}

/// The keys are random already.
#[derive(Default)]
struct Unhashed(u64);

impl Hasher for Unhashed {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, _: &[u8]) {
        unreachable!("a key is one word")
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }
}

/// The paths with the same number of stops.
#[derive(Default)]
struct Layer {
    paths: Vec<Path>,
    /// For each path: its items, its stops if some share an item, and its count in each decision.
    marks: Vec<u64>,
    states: Vec<RouteState>,
    last_with_key: HashMap<u64, u32, BuildHasherDefault<Unhashed>>,
}

struct Walker<'a> {
    network: &'a Network<'a>,
    joiner: Joiner<'a>,
    decisions: &'a [Arc<Subject>],
    scale: Scale,
    below: i64,
    /// `None` if paths carry whole states.
    spare: Option<Option<Gauge<'a>>>,
    /// The words of a path's marks, and where its stops and its counts begin among them.
    words: usize,
    first_stop: usize,
    first_count: usize,
}

impl Enumeration {
    pub fn new(rows: &[Row], most_paths: usize, most_routes: usize) -> Self {
        let decisions =
            rows.iter().filter(|row| !row.is_cut).map(|row| row.subject.clone()).collect();
        Self { pool: Pool::default(), decisions, most_paths, most_routes, paths: 0 }
    }

    /// Adds the routes whose reduced costs are below `below`. Returns whether it had room.
    pub(super) fn add_kind(
        &mut self,
        network: &Network,
        joiner: Joiner,
        (scale, below): (Scale, i64),
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let (depot, items) = (network.depot(), network.fleet.roster.items.len());
        let first_stop = items.div_ceil(64);
        let first_count =
            first_stop + if items < depot as usize { (depot as usize).div_ceil(64) } else { 0 };
        let (words, spare) = (
            first_count + self.decisions.len().div_ceil(4),
            network.rest_of_duty().filter(|_| !network.shape.is_rich),
        );
        let mut walker = Walker {
            network,
            joiner,
            decisions: &self.decisions,
            scale,
            below,
            spare,
            words,
            first_stop,
            first_count,
        };
        let (mut layer, mut next, mut trail) =
            (walker.first_layer(), Layer::default(), Vec::<(u32, u32)>::new());
        let most_in_layer = self.most_paths / if spare.is_some() { 2 } else { 6 };
        while !layer.paths.is_empty() {
            for at in (0..layer.paths.len()).filter(|&at| !layer.paths[at].is_dominated) {
                let mut path = layer.paths[at];
                if path.node == depot && path.label.trail != NONE {
                    let back =
                        std::iter::successors(Some(trail[path.label.trail as usize]), |at| {
                            trail.get(at.0 as usize).copied()
                        });
                    self.pool.push(
                        network.number,
                        back.map(|at| at.1).filter(|&node| node != depot),
                        (path.cost, path.span),
                    );
                    continue;
                }
                trail.push((
                    std::mem::replace(&mut path.label.trail, trail.len() as u32),
                    path.node,
                ));
                walker.extend(&path, (&layer, at), &mut next);
                search.spend(std::mem::take(&mut walker.joiner.work))?;
                if self.paths + next.paths.len() > self.most_paths
                    || next.paths.len() > most_in_layer
                {
                    return Ok(false);
                }
            }
            self.paths += next.paths.len();
            // Layers that still grow so fast will be followed by many more paths.
            let growth = next.paths.len() as f64 / layer.paths.len() as f64;
            let likely = self.paths as f64
                + next.paths.len() as f64
                    * (growth.min(3.0).powi(2) - 1.0)
                    * search.params().branch_price.enumeration_foresight;
            if self.pool.len() > self.most_routes || likely > self.most_paths as f64 {
                return Ok(false);
            }
            layer = std::mem::take(&mut next);
        }
        Ok(true)
    }
}

impl Walker<'_> {
    fn first_layer(&self) -> Layer {
        let (network, mut layer) = (self.network, Layer::default());
        match self.spare {
            Some(_) => layer.states.push(RouteState::default()),
            None => network.begin(&mut |state| layer.states.push(state)),
        }
        let path = |state: &RouteState| {
            let cost = network.price(state);
            let label = Label { cost: self.scale.up(cost), trail: NONE, ..Label::default() };
            Path {
                label,
                node: network.depot(),
                like: NONE,
                key: 0,
                cost,
                span: 0,
                spare: 0,
                is_dominated: false,
            }
        };
        Layer {
            paths: layer.states.iter().map(path).collect(),
            marks: vec![0; self.words * layer.states.len()],
            ..layer
        }
    }

    fn extend(&mut self, path: &Path, (layer, at): (&Layer, usize), next: &mut Layer) {
        let (network, steps, label) = (self.network, self.joiner.steps, &path.label);
        let (marks, side) = (&layer.marks[at * self.words..][..self.words], &steps.sides[0]);
        self.joiner.work += 20 + 3 * side.onward[path.node as usize].len();
        for step in side.onward[path.node as usize].iter().chain(&side.home[path.node as usize]) {
            let Some(used) = advance(label.used, &step.rise, &step.floor, &step.limit) else {
                continue;
            };
            let (cost, is_last) = (label.cost + step.cost, step.to == network.depot());
            let is_hopeless = match is_last {
                true => cost >= self.below,
                false => {
                    cost + self.joiner.backward.least(step.to, network.most[0] - used[0])
                        >= self.below
                        || contains(marks, self.item_of(step.to))
                        || !self.joiner.any(label, step, self.below)
                }
            };
            if is_hopeless {
                continue;
            }
            let (arc, items) = (
                &network.arcs[step.arc as usize],
                label.items & step.kept_items | steps.own_item[step.to as usize],
            );
            let label = step_to(steps, step, label, Label { cost, items, used, ..*label });
            let mut new = Path {
                label,
                node: step.to,
                cost: path.cost + arc.cost,
                span: path.span + arc.span,
                ..*path
            };
            match self.spare {
                Some(gauge) => {
                    let Some(spare) = gauge.map_or(Some(0), |gauge| {
                        network.read(&gauge, path.spare, path.node, step.to)
                    }) else {
                        continue;
                    };
                    new.spare = spare;
                    self.add(new, None, (marks, path.node, step), next);
                }
                None => network.extend(&layer.states[at], path.node, step.to, &mut |state| {
                    let price = network.price(&state) - network.price(&layer.states[at]);
                    let mut priced = new;
                    (priced.label, priced.cost) =
                        (label.dearer_by(self.scale.up(price)), new.cost + price);
                    if !is_last || priced.label.cost < self.below {
                        self.add(priced, Some(state), (marks, path.node, step), next);
                    }
                }),
            }
        }
    }

    fn item_of(&self, stop: u32) -> u32 {
        let fleet = self.network.fleet;
        fleet.roster.item_of[fleet.stops[stop as usize] as usize]
    }

    fn add(
        &mut self,
        mut path: Path,
        state: Option<RouteState>,
        (marks, from, step): (&[u64], u32, &Step),
        layer: &mut Layer,
    ) {
        let (network, first, is_last) =
            (self.network, layer.marks.len(), step.to == self.network.depot());
        layer.marks.extend_from_slice(marks);
        let own = &mut layer.marks[first..];
        if !is_last {
            insert(own, self.item_of(step.to));
            if self.first_count > self.first_stop {
                insert(&mut own[self.first_stop..], step.to);
            }
        }
        for (number, subject) in self.decisions.iter().enumerate() {
            let (word, count) = (
                &mut own[self.first_count + number / 4],
                subject.of_arc(network.number, from, step.to, network.depot()),
            );
            *word = word.wrapping_add((i64::from(count) << (16 * (number % 4))) as u64);
        }
        path.key = own.iter().fold(key_of(u64::from(step.to) + 1), |key, &word| key_of(key ^ word));
        let last = layer.last_with_key.entry(path.key).or_insert(NONE);
        // The end of a route counts only under "finish", and nothing that it has used.
        let heeds_use = !is_last || network.kind.finish.is_some();
        let dominates = |a: (&Path, Option<&RouteState>), b: (&Path, Option<&RouteState>)| {
            let uses_less = || match a.1.zip(b.1) {
                Some((own, other)) if is_last => own.time() <= other.time(),
                Some((own, other)) => {
                    a.0.label.used <= b.0.label.used
                        && a.0.label.used[1] <= b.0.label.used[1]
                        && network.dominates(own, other, b.0.cost - a.0.cost)
                }
                None => {
                    (0..LANES).all(|lane| a.0.label.used[lane] <= b.0.label.used[lane])
                        && a.0.spare <= b.0.spare
                }
            };
            a.0.cost <= b.0.cost && (!heeds_use || uses_less())
        };
        let mut at = if network.kind.duty.is_followed() { *last } else { NONE };
        self.joiner.work += 90 + 10 * self.decisions.len() + 60 * usize::from(state.is_some());
        while let Some(other) = layer.paths.get_mut(at as usize) {
            let other_state = state.and(layer.states.get(at as usize));
            if !other.is_dominated
                && other.node == path.node
                && layer.marks[at as usize * self.words..][..self.words] == layer.marks[first..]
            {
                if dominates((other, other_state), (&path, state.as_ref())) {
                    return layer.marks.truncate(first);
                }
                other.is_dominated = dominates((&path, state.as_ref()), (other, other_state));
            }
            at = other.like;
        }
        path.like = std::mem::replace(last, layer.paths.len() as u32);
        layer.paths.push(path);
        layer.states.extend(state);
    }
}
