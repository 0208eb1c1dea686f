//! All labels from one end of a route that no other dominates, by rising levels of the first gauge.

use std::collections::HashMap;

use super::super::master::Scale;
use super::label::{Label, place_among, step_to};
use super::network::{Network, Used, advance};
use super::steps::{Side, Steps};
use crate::basics::NONE;
use crate::constraints::RouteState;
use crate::search::{Halt, Search};

/// Above every cost of a path.
pub const ENDLESS: i64 = i64::MAX / 4;

#[derive(Clone, Copy)]
pub struct Trail {
    pub before: u32,
    pub node: u32,
    stops: u32,
}

/// Why a sweep was given up.
#[derive(Clone, Copy, PartialEq)]
pub enum Overflow {
    Labels,
    /// A path has gone round and round.
    Cycles,
}

/// What one sweep is to do.
pub struct Course<'a> {
    pub network: &'a Network<'a>,
    pub steps: &'a Steps,
    pub side: &'a Side,
    /// No label uses more of the first gauge.
    pub reach: i32,
    /// The other side's labels, by which those from this use on are dropped that cannot be
    /// completed below this cost.
    pub opposite: Option<(&'a Sweep, i32, i64)>,
    /// With the scale of the prices, if labels carry whole states.
    pub rich: Option<Scale>,
    /// If not, a label is dropped for any that is cheaper and has used no more.
    pub heeds_memory: bool,
    /// The most labels at one node and level, and in all.
    pub most_in_bucket: usize,
    pub most_labels: usize,
}

#[derive(Default)]
pub struct Sweep {
    shift: u32,
    pub levels: usize,
    pub trail: Vec<Trail>,
    pub states: Vec<RouteState>,
    /// By node, and there by level.
    pub kept: Vec<Vec<Label>>,
    /// By node and level: where the kept labels end, and the least cost up to there.
    ends: Vec<u32>,
    least: Vec<i64>,
    /// Lists of labels that may dominate each other, the cheapest last. The first are the nodes'.
    rivals: Vec<Vec<Label>>,
    classes: HashMap<(u32, u128), usize>,
    /// By level and node. The cheapest is last, unless labels carry whole states.
    pending: Vec<Vec<Label>>,
    waiting: usize,
    /// By node and level: a label at a lower level that dominates all which are as dear and have
    /// used as much of the second gauge.
    champions: Vec<(i64, i32)>,
    work: usize,
}

impl Sweep {
    #[inline(always)]
    pub fn level(&self, used: i32) -> usize {
        (used >> self.shift) as usize
    }

    /// The lowest use at a level.
    pub fn floor_of(&self, level: usize) -> i32 {
        (level as i32) << self.shift
    }

    /// No label at the node that has used at most so much is cheaper.
    #[inline(always)]
    pub fn least(&self, node: u32, used: i32) -> i64 {
        self.least_up_to(node, self.level(used))
    }

    #[inline(always)]
    pub fn least_up_to(&self, node: u32, level: usize) -> i64 {
        self.least[node as usize * self.levels + level]
    }

    /// The cheapest first.
    #[inline(always)]
    pub fn bucket(&self, node: u32, level: usize) -> &[Label] {
        let ends = &self.ends[node as usize * self.levels..];
        &self.kept[node as usize]
            [if level == 0 { 0 } else { ends[level - 1] as usize }..ends[level] as usize]
    }

    /// From the label's node back to the first stop.
    pub fn stops_back_from(&self, trail: u32) -> impl Iterator<Item = u32> {
        let places = std::iter::successors(Some(self.trail[trail as usize]), |at| {
            self.trail.get(at.before as usize).copied()
        });
        places.filter(|at| at.before != NONE).map(|at| at.node)
    }

    fn reset(&mut self, network: &Network, level_bits: u32) {
        let width = network.depot() as usize + 1;
        self.shift = (32 - network.most[0].leading_zeros()).saturating_sub(level_bits);
        self.levels = self.level(network.most[0]) + 1;
        self.pending.resize(width * self.levels, Vec::new());
        if std::mem::take(&mut self.waiting) > 0 {
            self.pending.iter_mut().for_each(|bucket| *bucket = Vec::new());
        }
        for lists in [&mut self.kept, &mut self.rivals] {
            lists.resize(width, Vec::new());
            lists.iter_mut().for_each(Vec::clear);
        }
        self.trail.clear();
        self.states.clear();
        self.classes.clear();
        self.champions.clear();
        self.champions.resize(width * self.levels, (ENDLESS, 0));
        self.work += 4 * width * self.levels;
    }

    pub fn run(
        &mut self,
        course: &Course,
        search: &mut Search,
    ) -> Result<Result<(), Overflow>, Halt> {
        let (network, depot) = (course.network, course.network.depot());
        self.reset(network, search.params().pricing.level_bits);
        match course.rich {
            None => self.kept[depot as usize].push(Label::default()),
            Some(scale) => network.begin(&mut |state| {
                let label = Label {
                    cost: scale.up(network.price(&state)),
                    state: self.states.len() as u32,
                    ..Label::default()
                };
                self.kept[depot as usize].push(label);
                self.states.push(state);
            }),
        }
        self.trail.push(Trail { before: NONE, node: depot, stops: 0 });
        self.extend(course, depot, 0);
        let mut batch = Vec::new();
        for level in 0..=self.level(course.reach.clamp(0, network.most[0])) {
            let mut is_done = false;
            while !std::mem::replace(&mut is_done, true) {
                for node in 0..depot {
                    let bucket = &mut self.pending[level * (depot as usize + 1) + node as usize];
                    if bucket.is_empty() {
                        continue;
                    }
                    // Memory that each bucket kept would add up to that of all labels ever made.
                    batch.clear();
                    batch.append(bucket);
                    bucket.shrink_to(Self::SPARE_LABELS);
                    (self.waiting, is_done) = (self.waiting - batch.len(), false);
                    let first = self.kept[node as usize].len();
                    if let Err(overflow) = self.sift(course, node, &mut batch) {
                        return Ok(Err(overflow));
                    }
                    self.extend(course, node, first);
                    search.spend(std::mem::take(&mut self.work))?;
                }
            }
        }
        self.index();
        search.spend(std::mem::take(&mut self.work)).map(Ok)
    }

    const SPARE_LABELS: usize = 32;

    /// Keeps those of the batch that none dominates.
    fn sift(&mut self, course: &Course, node: u32, batch: &mut [Label]) -> Result<(), Overflow> {
        match course.rich {
            Some(_) => batch.sort_unstable_by_key(|label| (label.cost, label.used[0])),
            None => batch.reverse(),
        }
        let (mut room, steps) = (course.most_in_bucket, course.steps);
        self.work += 30
            + batch.len()
                * (12 + 2 * batch.len().ilog2() as usize * usize::from(course.rich.is_some()));
        for label in &*batch {
            let list = match course.rich.map(|_| self.states[label.state as usize].class()) {
                None | Some(0) => node as usize,
                Some(class) => *self.classes.entry((node, class)).or_insert_with(|| {
                    self.rivals.push(Vec::new());
                    self.rivals.len() - 1
                }),
            };
            let rivals = &self.rivals[list];
            let is_dominated = |rival: &Label| {
                let saving = label.cost - rival.cost;
                let spare = saving
                    - if course.heeds_memory {
                        steps.penalty(node, rival.subsets & !label.subsets, saving + 1)
                    } else {
                        0
                    };
                spare >= 0
                    && course.rich.is_none_or(|scale| {
                        course.network.dominates(
                            &self.states[rival.state as usize],
                            &self.states[label.state as usize],
                            scale.down(spare),
                        )
                    })
            };
            let (place, scanned) = place_among(
                rivals,
                label,
                if course.heeds_memory { !label.items } else { 0 },
                is_dominated,
            );
            self.work += scanned + scanned / 2 + 20 * usize::from(course.rich.is_some());
            let Some(place) = place else { continue };
            let stops = self.trail[label.trail as usize].stops + 1;
            if stops > 2 * course.network.depot() + 2 {
                return Err(Overflow::Cycles);
            }
            let kept = Label { trail: self.trail.len() as u32, ..*label };
            self.trail.push(Trail { before: label.trail, node, stops });
            self.rivals[list].insert(place, kept);
            self.kept[node as usize].push(kept);
            room -= 1;
            if room == 0 {
                break;
            }
        }
        let bytes = size_of::<Label>() * (2 * self.trail.len() + self.waiting)
            + size_of_val(&self.states[..]);
        if bytes > 2 * size_of::<Label>() * course.most_labels {
            Err(Overflow::Labels)
        } else {
            Ok(())
        }
    }

    /// Takes each step from the node's labels, from the one at `first` on.
    fn extend(&mut self, course: &Course, node: u32, first: usize) {
        let mut labels = std::mem::take(&mut self.kept[node as usize]);
        if node == course.network.depot() {
            labels.sort_by_key(|label| label.cost);
        }
        let (fresh, width, top) =
            (&labels[first..], course.network.depot() as usize + 1, course.network.most[0]);
        let ceiling = |node: u32, used: i32| match course.opposite {
            Some((opposite, from, below)) if used >= from => {
                below - opposite.least(node, top - used)
            }
            _ => ENDLESS,
        };
        let lowest: Used = std::array::from_fn(|lane| {
            fresh.iter().map(|label| label.used[lane]).min().unwrap_or(0)
        });
        for step in course.side.onward[node as usize].iter().take_while(|_| !fresh.is_empty()) {
            let (to, own_item) = (step.to as usize, course.steps.own_item[step.to as usize]);
            let limit = [step.limit[0].min(course.reach), step.limit[1]];
            self.work += 3;
            let Some(least) = advance(lowest, &step.rise, &step.floor, &limit) else { continue };
            // The labels are in the order of their costs, and none that is so dear can stay.
            let (champion, second) = self.champions[to * self.levels + self.level(least[0])];
            let too_dear =
                ceiling(step.to, least[0]).min(if least[1] >= second { champion } else { ENDLESS })
                    - step.cost;
            for label in fresh.iter().take_while(|label| label.cost < too_dear) {
                self.work += 5;
                let (items, cost) = (label.items & step.kept_items, label.cost + step.cost);
                let Some(used) = advance(label.used, &step.rise, &step.floor, &limit)
                    .filter(|_| items & own_item == 0)
                else {
                    continue;
                };
                let level = self.level(used[0]);
                let (champion, second) = self.champions[to * self.levels + level];
                let ceiling = ceiling(step.to, used[0]);
                if cost >= champion && used[1] >= second || cost >= ceiling {
                    continue;
                }
                let new = step_to(
                    course.steps,
                    step,
                    label,
                    Label { cost, items: items | own_item, used, ..*label },
                );
                match course.rich {
                    None => self.wait(course, new, to, level * width),
                    Some(scale) => self.wait_with_states(
                        course,
                        new,
                        (node, step.to),
                        (scale, ceiling + new.cost - cost),
                        level * width,
                    ),
                }
            }
        }
        self.kept[node as usize] = labels;
    }

    #[inline(always)]
    fn wait(&mut self, course: &Course, label: Label, node: usize, row: usize) {
        // Most labels are beaten by one of the few cheapest in their own bucket.
        let bucket = &mut self.pending[row + node];
        let is_dominated = |rival: &Label| {
            let saving = label.cost - rival.cost;
            !course.heeds_memory
                || course.steps.penalty(node as u32, rival.subsets & !label.subsets, saving + 1)
                    <= saving
        };
        let (place, scanned) = place_among(
            bucket,
            &label,
            if course.heeds_memory { !label.items } else { 0 },
            is_dominated,
        );
        self.work += 6 + 2 * scanned;
        let Some(place) = place.filter(|&place| (bucket.len() - place) / 2 < course.most_in_bucket)
        else {
            return;
        };
        bucket.insert(place, label);
        (self.waiting, self.work) = (self.waiting + 1, self.work + 20 + bucket.len() - place);
        let own = course.steps.own_item[node];
        if label.items == own || !course.heeds_memory {
            let above = self.level(label.used[0]) + usize::from(self.shift > 0);
            let champions = &mut self.champions[node * self.levels..][above..self.levels];
            let Some(&(known, _)) = champions.first().filter(|known| label.cost < known.0) else {
                return;
            };
            let subsets = if course.heeds_memory { label.subsets } else { 0 };
            let cost = label.cost + course.steps.penalty(node as u32, subsets, known - label.cost);
            champions
                .iter_mut()
                .take_while(|known| cost < known.0)
                .for_each(|known| *known = (cost, label.used[1]));
        }
    }

    #[inline(never)]
    fn wait_with_states(
        &mut self,
        course: &Course,
        label: Label,
        (from, to): (u32, u32),
        (scale, ceiling): (Scale, i64),
        row: usize,
    ) {
        let (network, before) = (course.network, self.states[label.state as usize]);
        self.work += 25;
        network.extend(&before, from, to, &mut |state| {
            let mut label =
                label.dearer_by(scale.up(network.price(&state) - network.price(&before)));
            if label.cost < ceiling {
                label.state = self.states.len() as u32;
                self.pending[row + to as usize].push(label);
                self.states.push(state);
                (self.waiting, self.work) = (self.waiting + 1, self.work + 40);
            }
        });
    }

    fn index(&mut self) {
        let (levels, shift) = (self.levels, self.shift);
        self.ends.clear();
        self.least.clear();
        for labels in &mut self.kept {
            labels.sort_by_key(|label| (label.used[0] >> shift, label.cost));
            let (mut end, mut least) = (0, ENDLESS);
            for level in 0..levels as i32 {
                while let Some(label) =
                    labels.get(end).filter(|label| label.used[0] >> shift == level)
                {
                    (end, least) = (end + 1, least.min(label.cost));
                }
                self.ends.push(end as u32);
                self.least.push(least);
            }
            self.work += 10 * labels.len() + 2 * levels;
        }
    }
}
