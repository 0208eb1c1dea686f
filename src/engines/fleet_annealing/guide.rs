//! What the annealing goes by: lengths in floats, of which a short leg has about 1, and neighbours.

use crate::basics::{NONE, reserve};
use crate::constraints::{Gauge, Limits};
use crate::fleet::{Fleet, Kind, NO_ARC, TourOfFleet};
use crate::params::FleetAnnealingParams as Tuning;
use crate::search::{Halt, Search};

/// Longer legs stand in for missing ones, and count as this long.
const LONGEST: f64 = 1e5;

/// What the lengths are.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// What the objective adds up.
    Sum,
    /// The time, of which only the last route's counts.
    Finish,
    /// The travel, which the objective does not count. Short routes have room for more.
    Room,
}

pub struct Guide<'a> {
    pub problem: &'a TourOfFleet,
    pub fleet: &'a Fleet,
    pub limits: Vec<Limits<'a>>,
    pub aim: Aim,
    /// What one of the objective's units counts.
    pub scale: f64,
    /// The length of a missing arc.
    pub blocked: f32,
    pub penalties: Vec<f64>,
    matrices: Vec<Lengths>,
    matrix_of: Vec<usize>,
    /// By node: the nearest stops.
    pub neighbours: Vec<Vec<u32>>,
    /// By node: keys by which to order the stops that are put back.
    pub orders: Vec<Vec<f32>>,
}

struct Lengths {
    rows: Vec<f32>,
    /// Empty if they are the rows.
    columns: Vec<f32>,
}

impl<'a> Guide<'a> {
    pub fn new(problem: &'a TourOfFleet, search: &mut Search) -> Result<Self, Halt> {
        let fleet = &problem.fleet;
        let usual = fleet.kinds.iter().rev().max_by_key(|kind| kind.most).expect("there is a kind");
        let lift = -fleet.offset as f64 / fleet.penalties.len() as f64;
        let counted = |kind: &Kind, from, to| (kind.cost(from, to) + kind.span(from, to)) as f64;
        let travel = |kind: &Kind, from, to| kind.travel(from, to).map_or(0.0, f64::from);
        let leg = short_leg(fleet, usual, |from, to| {
            counted(usual, from, to) - lift * f64::from(u8::from(usual.travel(from, to).is_some()))
        });
        let aim = match leg {
            _ if fleet.is_by_finish() => Aim::Finish,
            None if usual.travel(0, 0).is_some() => Aim::Room,
            _ => Aim::Sum,
        };
        // Where the lengths are not the costs, they lack what was added to each stop.
        let lift = if aim == Aim::Sum { 0.0 } else { lift };
        let penalties = || fleet.penalties.iter().map(|&penalty| penalty as f64 - lift);
        let prices = || penalties().chain(fleet.kinds.iter().map(|kind| kind.fixed as f64));
        let mean_price = prices().map(f64::abs).sum::<f64>()
            / prices().filter(|&it| it != 0.0).count().max(1) as f64;
        let scale = 1.0 / leg.unwrap_or(Tuning::PRICE_OF_ROOM * mean_price).max(1e-3);
        let travel_scale =
            1.0 / short_leg(fleet, usual, |from, to| travel(usual, from, to).abs()).unwrap_or(1.0);
        let blocked = (10.0 * LONGEST).max(100.0 * scale * prices().fold(0.0, f64::max)) as f32;
        let length = |kind: &Kind, from: u32, to: u32| {
            if kind.cost(from, to) == NO_ARC {
                return blocked;
            }
            let travel = travel_scale * travel(kind, from, to);
            let length = match aim {
                Aim::Sum => scale * kind.cost(from, to) as f64 + Tuning::TIE_SHARE * travel,
                Aim::Finish => scale * kind.span(from, to) as f64,
                Aim::Room => travel,
            };
            length.clamp(-LONGEST, f64::from(blocked) / 10.0) as f32
        };
        let (mut matrices, mut matrix_of) = (Vec::new(), Vec::new());
        for (number, kind) in fleet.kinds.iter().enumerate() {
            let like = fleet.kinds[..number].iter().position(|other| other.has_matrices_of(kind));
            matrix_of.push(like.map_or(matrices.len(), |like| matrix_of[like]));
            if like.is_none() {
                matrices.push(Lengths::new(
                    fleet.width,
                    |from, to| length(kind, from, to),
                    search,
                )?);
            }
        }
        let mut guide = Self {
            problem,
            fleet,
            limits: fleet.limits(),
            aim,
            scale,
            blocked,
            penalties: penalties().map(|penalty| scale * penalty).collect(),
            matrices,
            matrix_of,
            neighbours: vec![Vec::new(); fleet.width],
            orders: Vec::new(),
        };
        let usual =
            fleet.kinds.iter().position(|kind| std::ptr::eq(kind, usual)).unwrap_or(0) as u32;
        guide.find_neighbours(usual, search)?;
        guide.orders = guide.orders_for(usual);
        Ok(guide)
    }

    /// The lengths of a kind's arcs out of a node, and of those into it.
    #[inline]
    pub fn lengths_at(&self, kind: u32, node: u32) -> (&[f32], &[f32]) {
        let (Lengths { rows, columns }, width) =
            (&self.matrices[self.matrix_of[kind as usize]], self.fleet.width);
        let columns = if columns.is_empty() { rows } else { columns };
        (&rows[node as usize * width..][..width], &columns[node as usize * width..][..width])
    }

    #[inline]
    pub fn length(&self, kind: u32, from: u32, to: u32) -> f32 {
        self.matrices[self.matrix_of[kind as usize]].rows
            [from as usize * self.fleet.width + to as usize]
    }

    #[inline]
    pub fn item_of(&self, stop: u32) -> u32 {
        self.fleet.roster.item_of[stop as usize]
    }

    pub fn is_stop(&self, node: u32) -> bool {
        self.item_of(node) != NONE
    }

    fn find_neighbours(&mut self, kind: u32, search: &mut Search) -> Result<(), Halt> {
        let stops = &self.fleet.stops;
        for &stop in stops {
            search.spend(6 * stops.len() + 20 * Tuning::NEIGHBOURS.min(stops.len()))?;
            let (out, into) = self.lengths_at(kind, stop);
            let distance = |other: u32| {
                let ways = [out[other as usize], into[other as usize]];
                ways[0].min(ways[1]) + Tuning::LONGER_WAY * ways[0].max(ways[1]).min(LONGEST as f32)
            };
            let mut near: Vec<_> = stops
                .iter()
                .filter(|&&other| other != stop)
                .map(|&other| (distance(other), other))
                .collect();
            let order = |a: &(f32, u32), b: &(f32, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
            if near.len() > Tuning::NEIGHBOURS {
                near.select_nth_unstable_by(Tuning::NEIGHBOURS, order);
                near.truncate(Tuning::NEIGHBOURS);
            }
            near.sort_unstable_by(order);
            self.neighbours[stop as usize] = near.into_iter().map(|near| near.1).collect();
        }
        Ok(())
    }

    /// Far first, twice; near first; and those first that use much, or have little choice of when.
    fn orders_for(&self, kind: u32) -> Vec<Vec<f32>> {
        let start = self.fleet.kinds[kind as usize].duty.start();
        let keys = |key: &dyn Fn(u32) -> f32| {
            (0..self.fleet.width as u32)
                .map(|node| if self.is_stop(node) { key(node) } else { 0.0 })
                .collect::<Vec<_>>()
        };
        let far = keys(&|stop| -self.length(kind, start, stop));
        let mut orders = vec![far.clone(), far, keys(&|stop| self.length(kind, start, stop))];
        let width = |gauge: &Gauge, stop| (gauge.window(stop).1 - gauge.window(stop).0) as f32;
        for gauge in self.limits[kind as usize].gauges() {
            if gauge.is_by_stop() {
                orders.extend(vec![keys(&|stop| -gauge.rise(start, stop) as f32); 3]);
            } else if gauge.is_time() {
                orders.extend([
                    keys(&|stop| width(&gauge, stop)),
                    keys(&|stop| gauge.window(stop).1 as f32),
                ]);
            }
        }
        orders
    }
}

impl Lengths {
    fn new(
        width: usize,
        length: impl Fn(u32, u32) -> f32,
        search: &mut Search,
    ) -> Result<Self, Halt> {
        let mut rows = search.afford(reserve(width * width))?;
        for from in 0..width as u32 {
            search.spend(4 * width)?;
            rows.extend((0..width as u32).map(|to| length(from, to)));
        }
        let column = |to: usize| rows[to..].iter().step_by(width).copied();
        // The node where paths end is never left.
        let is_mirrored = |node: usize| {
            column(node).take(width - 1).eq(rows[node * width..][..width - 1].iter().copied())
        };
        let mut columns = Vec::new();
        if !(0..width - 1).all(is_mirrored) {
            columns = search.afford(reserve(width * width))?;
            for to in 0..width {
                search.spend(3 * width)?;
                columns.extend(column(to));
            }
        }
        Ok(Self { rows, columns })
    }
}

/// The median of some stops' third shortest arcs that have a length, if any has.
fn short_leg(fleet: &Fleet, kind: &Kind, length: impl Fn(u32, u32) -> f64) -> Option<f64> {
    let of_stop = |&from: &u32| {
        let heads = fleet.stops.iter().copied().chain([kind.duty.end()]);
        let heads = heads.filter(|&to| kind.cost(from, to) != NO_ARC);
        let mut lengths: Vec<f64> =
            heads.map(|to| length(from, to)).filter(|&length| length > 0.0).collect();
        let rank = lengths.len().checked_sub(1)?.min(2);
        Some(*lengths.select_nth_unstable_by(rank, f64::total_cmp).1)
    };
    let sampled = fleet.stops.iter().step_by(fleet.stops.len().div_ceil(Tuning::SAMPLED_STOPS));
    let mut legs: Vec<f64> = sampled.filter_map(of_stop).collect();
    legs.sort_by(f64::total_cmp);
    legs.get(legs.len() / 2).copied()
}
