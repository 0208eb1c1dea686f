//! A network's arcs with all that a label needs to take them, forward and backward.
//!
//! A backward label has used as much of a gauge as it lies below the most at its node, at the
//! latest. So both directions take their steps alike.

use super::super::master::{Memory, Prices, Scale};
use super::neighbourhood::Neighbourhoods;
use super::network::{LANES, Network, Used};

/// As many subsets can be open at one stop. Each has a colour that no other has there.
const COLOURS: usize = 128;

#[derive(Clone, Copy)]
pub struct Step {
    /// The subsets that remember the arc, and the items that both its ends do.
    pub kept_subsets: u128,
    pub kept_items: u64,
    pub cost: i64,
    pub rise: Used,
    pub floor: Used,
    pub limit: Used,
    pub to: u32,
    /// Its place in the network.
    pub arc: u32,
}

/// The steps from each stop, and from the depot. Those that lead to the depot are apart.
#[derive(Default)]
pub struct Side {
    pub onward: Vec<Vec<Step>>,
    pub home: Vec<Option<Step>>,
}

#[derive(Default)]
pub struct Steps {
    /// Forward, and backward.
    pub sides: [Side; 2],
    /// By node: its own item, the subsets that have it, and the penalty of each colour there.
    pub own_item: Vec<u64>,
    pub own_subsets: Vec<u128>,
    pub penalties: Vec<[i64; COLOURS]>,

    tolls: Vec<i64>,
    kept_subsets: Vec<u128>,
    shared: Vec<u64>,
}

impl Steps {
    /// Keeps only so many of the cheapest arcs from each stop and to it. Returns the work, or `None`
    /// if the prices are too large to add up.
    pub fn fill(
        &mut self,
        network: &Network,
        neighbourhoods: &Neighbourhoods,
        prices: &Prices,
        most_arcs: usize,
    ) -> Option<usize> {
        let (depot, width) = (network.depot(), network.depot() as usize + 1);
        let work =
            prices.fill_tolls(network.number, &mut self.tolls) + self.colour_subsets(width, prices);
        self.own_item.clear();
        self.own_item.extend((0..=depot).map(|stop| neighbourhoods.own(stop)));
        for side in &mut self.sides {
            side.onward.resize(width, Vec::new());
            side.onward.iter_mut().for_each(Vec::clear);
            side.home.clear();
            side.home.resize(width, None);
        }
        // No path comes to a node with less, or can go on from it with more.
        let (mut least, mut most) = (vec![[i32::MAX; LANES]; width], vec![[0; LANES]; width]);
        for arc in &network.arcs {
            for lane in 0..LANES {
                least[arc.to as usize][lane] =
                    least[arc.to as usize][lane].min(arc.floor[lane].max(arc.rise[lane]));
                most[arc.to as usize][lane] = most[arc.to as usize][lane].max(arc.limit[lane]);
            }
        }
        (least[depot as usize], most[depot as usize]) = Default::default();
        let (mut number, mut costs) = (0, Vec::new());
        for arcs in network.arcs.chunk_by(|a, b| a.from == b.from) {
            let from = arcs[0].from as usize;
            neighbourhoods.fill_shared(arcs[0].from, &mut self.shared);
            costs.clear();
            costs.extend(arcs.iter().map(|arc| {
                (prices.worth(arc.cost, arc.span) + self.tolls[from * width + arc.to as usize])
                    .min(Scale::MOST)
            }));
            let dearest = match costs.len() > most_arcs && from != depot as usize {
                true => *costs.clone().select_nth_unstable(most_arcs).1,
                false => i64::MAX,
            };
            for (arc, &cost) in arcs.iter().zip(&costs) {
                (cost > -Scale::MOST).then_some(())?;
                let (to, top) = (arc.to as usize, network.most);
                number += 1;
                if cost > dearest && arc.to != depot || least[from][0] == i32::MAX {
                    continue;
                }
                let kept_subsets = self.kept_subsets.get(from * width + to).copied().unwrap_or(0);
                let forward = Step {
                    kept_subsets,
                    kept_items: self.shared[to],
                    cost,
                    rise: arc.rise,
                    floor: arc.floor,
                    limit: arc.limit,
                    to: arc.to,
                    arc: number - 1,
                };
                let floor: Used = std::array::from_fn(|lane| {
                    top[lane] - (arc.limit[lane] - arc.rise[lane]).min(most[from][lane])
                });
                // A path that must leave before the arc's window opens waits for it.
                let limit = std::array::from_fn(|lane| {
                    let opens = (top[lane] - (arc.floor[lane] - arc.rise[lane])).max(floor[lane]);
                    opens.min(top[lane] - least[from][lane])
                });
                let backward = Step { floor, limit, to: arc.from, ..forward };
                for (side, at, step) in [(0, from, forward), (1, to, backward)] {
                    match step.to == depot {
                        true => self.sides[side].home[at] = Some(step),
                        false => self.sides[side].onward[at].push(step),
                    }
                }
            }
        }
        Some(work + 14 * network.arcs.len() + 100 * width)
    }

    fn colour_subsets(&mut self, width: usize, prices: &Prices) -> usize {
        self.own_subsets.clear();
        self.own_subsets.resize(width, 0);
        self.kept_subsets.clear();

        self.penalties.resize(width, [0; COLOURS]);
        if prices.subsets.is_empty() {
            return 0;
        }
        self.kept_subsets.resize(width * width, 0);
        let (mut taken, mut work) = (vec![0u128; width], width * width);
        for &(subset, penalty) in &prices.subsets {
            let Memory::Arcs(arcs) = &subset.memory else {
                unreachable!("only a pool has cuts with full memory")
            };
            let nodes = || {
                arcs.iter()
                    .map(|arc| arc.0)
                    .chain(subset.stops.iter().copied())
                    .map(|node| node as usize)
            };
            let colour = nodes().fold(0, |all, node| all | taken[node]).trailing_ones() as usize;
            // A penalty that is not paid only lowers the bound.
            if colour == COLOURS {
                continue;
            }
            for node in nodes() {
                taken[node] |= 1 << colour;
                self.penalties[node][colour] = penalty;
            }
            subset.stops.iter().for_each(|&stop| self.own_subsets[stop as usize] |= 1 << colour);
            arcs.iter().for_each(|&(from, to)| {
                self.kept_subsets[from as usize * width + to as usize] |= 1 << colour
            });
            work += 8 * arcs.len();
        }
        work
    }

    /// The sum of these colours' penalties at a node, or at least `enough`.
    #[inline(always)]
    pub fn penalty(&self, node: u32, colours: u128, enough: i64) -> i64 {
        let (penalties, mut sum) = (&self.penalties[node as usize], 0);
        for (first, mut word) in [(0, colours as u64), (64, (colours >> 64) as u64)] {
            while word != 0 && sum < enough {
                sum += penalties[first + (word.trailing_zeros() as usize & 63)];
                word &= word - 1;
            }
        }
        sum
    }
}
