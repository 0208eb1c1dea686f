//! The problem on a grid of times, with costs in 32 bits. Everything is rounded down.

use super::network::Network;

/// A cost that no walk comes back from. A few can be added up, and so can their negatives.
pub const ENDLESS: i32 = 1 << 29;
/// The bits that the best tour's cost takes.
const COST_BITS: i32 = 22;
/// No arc or lateness counts as more.
const DEAREST: i128 = 1 << 26;

/// Costs are multiplied by a power of two.
#[derive(Clone, Copy)]
pub struct Unit(i32);

impl Unit {
    pub fn fitting(cost: i128) -> Self {
        Self(COST_BITS - cost.max(1).ilog2() as i32)
    }

    pub fn factor(self) -> f64 {
        2f64.powi(self.0)
    }

    pub fn of(self, cost: i128) -> i32 {
        let cost = cost.min(DEAREST << (-self.0).max(0));
        (if self.0 < 0 { cost >> -self.0 } else { cost << self.0 }).min(DEAREST) as i32
    }

    /// The least whole cost that has so many units.
    #[inline(always)]
    pub fn cost(self, units: i64) -> i128 {
        if self.0 < 0 { i128::from(units) << -self.0 } else { -i128::from(-units >> self.0) }
    }
}

#[derive(Clone, Copy)]
pub struct Arc {
    pub to: u32,
    pub steps: usize,
    pub cost: i32,
}

/// An arrival at a node: the step at which service begins, and what is paid there.
#[derive(Clone, Copy)]
pub struct Call {
    pub begin: u32,
    pub price: i32,
}

/// All times from the last step on count as that one.
pub struct Grid {
    pub root: u32,
    pub steps: usize,
    pub is_inner: Vec<bool>,
    /// Those between inner nodes take at least `stride` steps.
    pub arcs: Vec<Vec<Arc>>,
    pub stride: usize,
    /// For each node, one for each step and the last.
    calls: Vec<Vec<Call>>,
    /// The least that a visit to each node costs from the last step on, with its arc's time.
    pub late_visits: Vec<i32>,
    /// The last step at which a walk may leave, and the price of time for each step before it.
    pub last_departure: usize,
    pub step_price: f64,
}

impl Grid {
    /// A step has this `length` in ticks. If it `is_sound`, no route is quicker or cheaper than its walk. If not, times are rounded to
    /// the nearest step, which makes a coarse grid more like a fine one.
    pub fn new(network: &Network, unit: Unit, horizon: i64, length: i64, is_sound: bool) -> Self {
        let (timeline, size) = (network.timeline, network.size());
        let (root, steps, rate) =
            (timeline.root(), (horizon / length) as usize + 1, timeline.rate());
        let half = if is_sound { 0 } else { (length - 1) / 2 };
        let (mut is_hurried, mut least_in) = (vec![false; size], vec![DEAREST as i32; size]);
        let mut arcs = vec![Vec::new(); size];
        for (from, heads) in (0..).zip(&network.arcs) {
            for &(to, entry) in heads {
                // The rest of a longer arc's time stays in its cost. So it must leave the grid, or
                // a walk could pay for that time again by waiting.
                let takes = timeline.takes(from, to).min(steps as i64 * length);
                // Ties go either way, or walks would be slower than routes.
                let tie = i64::from(!is_sound && length % 2 == 0 && (from ^ to) & 1 == 1);
                let steps = (takes + half + tie) / length;
                let is_inner = network.is_inner[from as usize] && network.is_inner[to as usize];
                // Its time is paid for at the end, with that of any waiting.
                let cost = unit.of(entry - i128::from(rate) * i128::from(takes));
                is_hurried[to as usize] |= is_inner && steps == 0;
                least_in[to as usize] = least_in[to as usize].min(unit.of(entry));
                arcs[from as usize].push(Arc {
                    to,
                    steps: steps.max(is_inner.into()) as usize,
                    cost,
                });
            }
        }
        // An arc that takes no step is given one, so a walk can be so many steps ahead of its route.
        let lead = is_hurried.iter().filter(|&&is_hurried| is_hurried && is_sound).count();
        let call = |node: u32, step: usize| {
            let arrival = (step.saturating_sub(lead) as i64) * length;
            let Some((time, late)) = timeline.service(node, arrival) else {
                return Call { begin: steps as u32, price: ENDLESS };
            };
            let time_price = if node == root { i128::from(rate) * i128::from(time) } else { 0 };
            let begin = ((time / length) as usize).clamp(step, steps) as u32;
            Call { begin, price: unit.of(time_price + i128::from(late)) }
        };
        let calls = |node| (0..=steps).map(|step| call(node, step)).collect::<Vec<_>>();
        let calls: Vec<_> = (0..size as u32).map(calls).collect();
        let late_visit =
            |(calls, least): (&Vec<Call>, i32)| (calls[steps].price + least).min(ENDLESS);
        Self {
            root,
            steps,
            stride: ((network.least_takes().min(horizon) + half) / length).max(1) as usize,
            is_inner: network.is_inner.clone(),
            arcs,
            late_visits: calls.iter().zip(least_in).map(late_visit).collect(),
            calls,
            last_departure: ((timeline.last_departure().max(0) / length) as usize).min(steps - 1),
            step_price: f64::from(unit.of(i128::from(rate) * i128::from(horizon))) / steps as f64,
        }
    }

    pub fn size(&self) -> usize {
        self.arcs.len()
    }

    /// The step at which an arc arrives, and its cost with that of its time past the grid.
    #[inline(always)]
    pub fn follow(&self, arc: &Arc, step: usize) -> (usize, i32) {
        let arrival = self.steps.min(step + arc.steps);
        (arrival, arc.cost + (step + arc.steps - arrival) as i32 * self.step_price as i32)
    }

    #[inline(always)]
    pub fn call(&self, node: u32, step: usize) -> Call {
        self.calls[node as usize][step.min(self.steps)]
    }
}
