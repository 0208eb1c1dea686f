//! The sweeps of one kind of vehicle: for its cheapest routes, and for the arcs that it still needs.

use std::collections::BinaryHeap;

use super::super::master::{Column, Prices};
use super::enumeration::Enumeration;
use super::join::Joiner;
use super::label::Label;
use super::neighbourhood::Neighbourhoods;
use super::network::{Network, advance};
use super::steps::Steps;
use super::sweep::{Course, Overflow, Sweep};
use crate::params::PricingParams;
use crate::search::{Halt, Search};

/// How hard to look. Only the last finds every route.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    Quick,
    Careful,
    Thorough,
    Exact,
}

impl Effort {
    pub const ALL: [Self; 4] = [Self::Quick, Self::Careful, Self::Thorough, Self::Exact];

    pub fn next(self) -> Self {
        Self::ALL.get(self as usize + 1).copied().unwrap_or(self)
    }

    pub fn previous(self) -> Self {
        Self::ALL[(self as usize).saturating_sub(1)]
    }
}

pub struct Priced {
    /// With their reduced costs, the lowest first.
    pub columns: Vec<(i64, Column)>,
    /// No route has a lower one, or else 0, if the effort was exact and the labels had room.
    pub least: Option<i64>,
}

#[derive(Default)]
pub struct Pricer {
    steps: Steps,
    forward: Sweep,
    backward: Sweep,
    /// The window that fixing has left each arc, if any.
    narrowed: Vec<Option<(i32, i32)>>,
}

/// The cheapest routes so far: each one's cost, its two labels, and its surcharge.
struct Cheapest {
    heap: BinaryHeap<(i64, u32, u32, i64)>,
    most: usize,
    below: i64,
}

impl Cheapest {
    #[inline]
    fn add(&mut self, route: (i64, u32, u32, i64)) -> i64 {
        if route.0 < self.below {
            self.heap.push(route);
            if self.heap.len() > self.most {
                self.below = self.heap.pop().map_or(self.below, |dearest| dearest.0);
            }
        }
        self.below
    }
}

impl Pricer {
    fn course<'a>(
        steps: &'a Steps,
        network: &'a Network,
        side: usize,
        params: &PricingParams,
    ) -> Course<'a> {
        Course {
            network,
            steps,
            side: &steps.sides[side],
            reach: network.most[0],
            opposite: None,
            rich: None,
            heeds_memory: true,
            most_in_bucket: usize::MAX,
            most_labels: params.most_labels,
        }
    }

    /// Some routes whose reduced costs are below 0.
    pub fn price(
        &mut self,
        network: &mut Network,
        neighbourhoods: &Neighbourhoods,
        prices: &Prices,
        effort: Effort,
        search: &mut Search,
    ) -> Result<Priced, Halt> {
        loop {
            match self.try_to_price(network, neighbourhoods, prices, effort, search)? {
                Err(Overflow::Cycles) if network.count_stops() => {}
                outcome => {
                    return Ok(outcome.unwrap_or(Priced { columns: Vec::new(), least: None }));
                }
            }
        }
    }

    fn try_to_price(
        &mut self,
        network: &mut Network,
        neighbourhoods: &Neighbourhoods,
        prices: &Prices,
        effort: Effort,
        search: &mut Search,
    ) -> Result<Result<Priced, Overflow>, Halt> {
        let params = &search.params().pricing;
        let (most_arcs, most_in_bucket) =
            params.efforts.get(effort as usize).copied().unwrap_or((usize::MAX, usize::MAX));
        let (is_rich, top) = (network.shape.is_rich, network.most[0]);
        let most_in_bucket =
            most_in_bucket.saturating_mul(if is_rich { params.rich_widening } else { 1 });
        let most_arcs = most_arcs.saturating_mul(1 + usize::from(is_rich));
        let Some(work) = self.steps.fill(network, neighbourhoods, prices, most_arcs) else {
            return Ok(Err(Overflow::Labels));
        };
        search.spend(work)?;
        let Self { steps, forward, backward, .. } = self;
        let half = if is_rich { top } else { (network.shape.halfway * f64::from(top)) as i32 };
        let course = |side| Course {
            most_in_bucket,
            heeds_memory: effort != Effort::Quick,
            ..Self::course(steps, network, side, params)
        };
        let is_bounded = is_rich && effort == Effort::Exact && !network.limits.have_classes();
        let reach = if is_bounded { top } else { top - half - 1 };
        let has_room = backward.run(&Course { reach, ..course(1) }, search)?;
        let opposite = (is_bounded && has_room.is_ok()).then_some((&*backward, 0, 0));
        if let Err(overflow) =
            has_room.or_else(|it| if is_rich && it == Overflow::Labels { Ok(()) } else { Err(it) })
        {
            return Ok(Err(overflow));
        }
        if let Err(overflow) = forward.run(
            &Course { reach: half, opposite, rich: is_rich.then_some(prices.scale), ..course(0) },
            search,
        )? {
            return Ok(Err(overflow));
        }
        let most =
            (params.columns_per_stop * f64::from(network.depot())).clamp(20.0, 300.0) as usize;
        // The cheapest routes of all are much alike, and the master learns more from others.
        let at_node = (params.spread * most as f64 / f64::from(network.depot())).ceil() as usize;
        let mut all = Cheapest { heap: BinaryHeap::new(), most, below: 0 };
        for node in 0..=network.depot() {
            let mut cheapest =
                Cheapest { heap: BinaryHeap::new(), most: at_node, below: all.below };
            let work = self.close_at(network, prices, node, &mut cheapest)
                + self.join_at(network, node, half, &mut cheapest);
            cheapest.heap.into_iter().for_each(|route| _ = all.add(route));
            search.spend(work)?;
        }
        let column = |(cost, forward, backward, surcharge): (i64, u32, u32, i64)| {
            let mut stops: Vec<u32> = self.forward.stops_back_from(forward).collect();
            stops.reverse();
            stops.extend(self.backward.stops_back_from(backward));
            (cost, Column::new(network.fleet, network.number, stops, surcharge))
        };
        let columns: Vec<_> = all.heap.into_sorted_vec().into_iter().map(column).collect();
        search.spend(200 * columns.len())?;
        if effort == Effort::Exact && !is_rich {
            let [ahead, behind] =
                [&self.forward, &self.backward].map(|sweep| sweep.trail.len() as f64);
            let halfway =
                network.shape.halfway + params.halfway_pace * (behind - ahead) / (behind + ahead);
            network.shape.halfway = halfway.clamp(0.05, 0.95);
        }
        let least = (effort == Effort::Exact).then(|| columns.first().map_or(0, |first| first.0));
        Ok(Ok(Priced { columns, least }))
    }

    /// Takes the routes whose last stop is a forward label's. Returns the work.
    fn close_at(
        &self,
        network: &Network,
        prices: &Prices,
        node: u32,
        cheapest: &mut Cheapest,
    ) -> usize {
        let Some(step) = &self.steps.sides[0].home[node as usize] else { return 0 };
        let labels = &self.forward.kept[node as usize];
        for label in labels
            .iter()
            .filter(|label| advance(label.used, &step.rise, &step.floor, &step.limit).is_some())
        {
            let cost = label.cost + step.cost;
            if !network.shape.is_rich {
                cheapest.add((cost, label.trail, 0, 0));
            } else if cost < cheapest.below {
                let before = &self.forward.states[label.state as usize];
                network.extend(before, node, step.to, &mut |state| {
                    let price = network.price(&state);
                    cheapest.add((
                        cost + prices.scale.up(price - network.price(before)),
                        label.trail,
                        0,
                        price,
                    ));
                });
            }
        }
        4 * labels.len()
    }

    /// Takes the routes that pass the halfway point on an arc from the node. Returns the work.
    fn join_at(&self, network: &Network, node: u32, half: i32, cheapest: &mut Cheapest) -> usize {
        let (forward, top) = (&self.forward, network.most[0]);
        let mut joiner =
            Joiner { steps: &self.steps, backward: &self.backward, most: network.most, work: 0 };
        let cheapest_here = forward.least(node, half);
        for step in
            self.steps.sides[0].onward[node as usize].iter().filter(|step| step.limit[0] > half)
        {
            joiner.work += 3;
            if cheapest_here + step.cost + self.backward.least(step.to, top - half)
                >= cheapest.below
            {
                continue;
            }
            let lowest = if step.floor[0] > half { 0 } else { (half + 1 - step.rise[0]).max(0) };
            for level in forward.level(lowest.min(top))..=forward.level(half) {
                let arrival =
                    (forward.floor_of(level).max(lowest) + step.rise[0]).max(step.floor[0]);
                if arrival > step.limit[0] {
                    break;
                }
                let rest = step.cost + self.backward.least(step.to, top - arrival);
                joiner.work += 3;
                for label in forward.bucket(node, level) {
                    if label.cost + rest >= cheapest.below {
                        break;
                    } else if label.used[0] >= lowest {
                        joiner.for_each(label, step, cheapest.below, |cost, other| {
                            cheapest.add((cost, label.trail, other.trail, 0))
                        });
                    }
                }
            }
        }
        joiner.work
    }

    /// Sweeps all the way from both ends, for the routes whose reduced costs are at most `most`, and
    /// finds the arcs that none of them has. Returns whether the labels had room.
    pub fn fix_arcs(
        &mut self,
        network: &Network,
        neighbourhoods: &Neighbourhoods,
        prices: &Prices,
        most: i64,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let (params, below, top) = (&search.params().pricing, most + 1, network.most[0]);
        let Some(work) = self.steps.fill(network, neighbourhoods, prices, usize::MAX) else {
            return Ok(false);
        };
        search.spend(work)?;
        let Self { steps, forward, backward, .. } = self;
        let (is_rich, course) =
            (network.shape.is_rich, |side| Self::course(steps, network, side, params));
        let half = if is_rich { -1 } else { (network.shape.halfway * f64::from(top)) as i32 };
        let rich = is_rich.then_some(prices.scale);
        let has_room =
            backward.run(&Course { reach: top - half - 1, ..course(1) }, search)?.is_ok()
                && forward
                    .run(
                        &Course { opposite: Some((backward, half + 1, below)), rich, ..course(0) },
                        search,
                    )?
                    .is_ok()
                && backward
                    .run(&Course { opposite: Some((forward, 0, below)), ..course(1) }, search)?
                    .is_ok();
        if !has_room {
            return Ok(false);
        }
        let mut windows = vec![None; network.arcs.len()];
        let mut joiner = Joiner { steps, backward, most: network.most, work: 0 };
        for (node, labels) in (0..).zip(&forward.kept) {
            let least = forward.least(node, top);
            for step in &steps.sides[0].onward[node as usize] {
                if least + step.cost + backward.least(step.to, top) < below {
                    windows[step.arc as usize] = joiner.window(labels, step, below);
                }
            }
            if let Some(step) = &steps.sides[0].home[node as usize] {
                let arrival = |label: &Label| {
                    advance(label.used, &step.rise, &step.floor, &step.limit)
                        .filter(|_| label.cost + step.cost < below)
                };
                windows[step.arc as usize] =
                    labels.iter().filter_map(arrival).map(|used| (used[0], step.limit[0])).min();
            }
            search.spend(std::mem::take(&mut joiner.work) + 3 * labels.len())?;
        }
        self.narrowed = windows;
        Ok(true)
    }

    /// After `fix_arcs`, lists those routes that serve no item twice. Returns whether it had room.
    pub fn enumerate(
        &mut self,
        network: &Network,
        prices: &Prices,
        most: i64,
        enumeration: &mut Enumeration,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        for steps in &mut self.steps.sides[0].onward {
            steps.retain(|step| self.narrowed[step.arc as usize].is_some());
        }
        let joiner =
            Joiner { steps: &self.steps, backward: &self.backward, most: network.most, work: 0 };
        enumeration.add_kind(network, joiner, (prices.scale, most + 1), search)
    }

    /// Gives the network what `fix_arcs` has left.
    pub fn narrow(&self, network: &mut Network) {
        network.narrow(&self.narrowed);
    }
}
