//! Random problems with rules, and their meaning spelt out. It shares nothing with the solver.

use atsp::{Options, Rules, Vehicle};
use fastrand::Rng;

use crate::common::{Goal, random_missing, road_like};

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub size: usize,
    pub costs: Vec<i64>,
    pub missing: Vec<bool>,
    pub goal: Goal,
    pub before: Vec<(usize, usize)>,
    pub then: Vec<(usize, usize)>,
    pub adjacent: Vec<(usize, usize)>,
    pub optional: Vec<(usize, i64)>,
    pub groups: Vec<Vec<usize>>,
    pub windows: Vec<(usize, Option<i64>, Option<i64>)>,
    pub service: Vec<i64>,
    pub times: Option<Vec<i64>>,
    pub max_stops: Option<usize>,
    pub max_cost: Option<i64>,
}

impl Case {
    pub fn random(random: &mut Rng, size: usize, is_timed: bool) -> Self {
        let (least, most) = [(0, 4), (0, 100), (-50, 50), (0, 1 << 58)][random.usize(..4)];
        let mut uniform = |_| random.i64(least..most);
        let costs: Vec<i64> = (0..size * size).map(&mut uniform).collect();
        let (costs, most) =
            if random.bool() { (costs, most) } else { (road_like(random, size, 30), 900) };
        let missing =
            if size < 12 { random_missing(random, size) } else { vec![false; size * size] };
        let mut case =
            Self { size, costs, missing, goal: Goal::random(random, size), ..Self::default() };
        // Most rules are drawn around this order, so that a tour often exists.
        let mut order: Vec<usize> = (0..size).collect();
        random.shuffle(&mut order);
        let first = case.goal.start.or((!case.goal.path).then_some(0));
        order.sort_by_key(|&stop| (Some(stop) != first, Some(stop) == case.goal.end));
        let count =
            |random: &mut Rng, most: usize| if random.bool() { 0 } else { random.usize(..=most) };
        for _ in 0..count(random, 2 * size) {
            let (a, b) = (random.usize(..size), random.usize(..size));
            let is_wild = random.usize(..4 * size) == 0;
            case.before.extend((a < b || is_wild).then_some((order[a], order[b])));
        }
        for _ in 0..count(random, 3) {
            let a = random.usize(..size);
            let b = if random.u8(..4) == 0 { random.usize(..size) } else { (a + 1) % size };
            case.then.extend((a != b).then_some((order[a], order[b])));
        }
        let mut stops: Vec<usize> = (0..size).collect();
        random.shuffle(&mut stops);
        for _ in 0..count(random, size / 2) {
            let group: Vec<usize> = (0..random.usize(1..5)).filter_map(|_| stops.pop()).collect();
            case.groups.extend((!group.is_empty()).then_some(group));
        }
        stops.truncate(count(random, 2 * size));
        case.optional = stops.into_iter().map(|stop| (stop, random.i64(-most / 8..most))).collect();
        if is_timed {
            case.add_times(random, &order);
        }
        if case.goal.start.is_none() && case.needs_start() {
            case.goal.start = Some(0);
        }
        case
    }

    /// Half of the time, those pairs are its only rules.
    pub fn with_adjacent_stops(mut self, random: &mut Rng) -> Self {
        if random.bool() {
            let Self { size, costs, missing, goal, .. } = self;
            self = Self { size, costs, missing, goal, ..Self::default() };
        }
        for _ in 0..random.usize(1..=self.size.div_ceil(2)) {
            let first = random.usize(..self.size);
            self.adjacent.push((first, (first + random.usize(1..self.size)) % self.size));
        }
        self
    }

    /// Without order and time, so that it is the same both ways.
    pub fn made_symmetric(self) -> Self {
        let Self { size, costs, missing, goal, adjacent, optional, groups, .. } = self;
        let upper = |at: usize| at.min(at % size * size + at / size);
        let costs = (0..size * size).map(|at| costs[upper(at)]).collect();
        let missing = (0..size * size).map(|at| missing[upper(at)]).collect();
        Self { size, costs, missing, goal, adjacent, optional, groups, ..Self::default() }
    }

    /// More stops become optional, so that the limits leave a choice.
    pub fn with_vehicle(mut self, random: &mut Rng) -> Self {
        let dearest = self.costs.iter().map(|cost| cost.abs()).max().unwrap_or(0);
        for stop in 0..self.size {
            if !self.may_skip(stop) && random.u8(..3) > 0 {
                self.optional.push((stop, random.i64(0..=2 * dearest)));
            }
        }
        let kinds = random.u8(1..4);
        self.max_stops = (kinds & 1 > 0).then(|| random.usize(..=self.size));
        // Some of the arcs, so that the limit is often just met.
        let arcs =
            (0..random.usize(..=self.size)).map(|_| self.costs[random.usize(..self.costs.len())]);
        self.max_cost = Some(arcs.sum()).filter(|_| kinds & 2 > 0);
        if self.goal.start.is_none() && self.needs_start() {
            self.goal.start = Some(0);
        }
        self
    }

    fn add_times(&mut self, random: &mut Rng, order: &[usize]) {
        if random.bool() || self.costs.iter().any(|cost| !(0..10_000).contains(cost)) {
            let longest = [3, 60][random.usize(..2)];
            self.times = Some(self.costs.iter().map(|_| random.i64(0..longest)).collect());
        }
        let longest_stay = [1, 20][random.usize(..2)];
        self.service = (0..self.size).map(|_| random.i64(0..longest_stay)).collect();
        let (mut clock, share) = (random.i64(-50..100), random.f64());
        let day = self.size as i64 * (2 + self.time(order[0], order[self.size - 1]));
        let width = 1 + random.i64(0..=day) / random.i64(1..6);
        for (at, &stop) in order.iter().enumerate() {
            if at > 0 {
                clock += self.service[order[at - 1]] + self.time(order[at - 1], stop);
            }
            let earliest = clock - if at == 0 { 0 } else { random.i64(0..width) };
            let latest =
                earliest.max(clock + random.i64(-width / 8..width) + if at == 0 { day } else { 0 });
            let window = (
                stop,
                Some(earliest).filter(|_| random.u8(..5) > 0),
                Some(latest).filter(|_| random.u8(..5) > 0),
            );
            self.windows.extend((at == 0 || random.f64() < share).then_some(window));
        }
    }

    fn time(&self, from: usize, to: usize) -> i64 {
        self.times.as_ref().unwrap_or(&self.costs)[from * self.size + to]
    }

    fn may_skip(&self, stop: usize) -> bool {
        self.optional.iter().any(|rule| rule.0 == stop) || self.groups.concat().contains(&stop)
    }

    fn needs_start(&self) -> bool {
        let counts =
            !self.before.is_empty() || !self.windows.is_empty() || self.max_stops.is_some();
        !self.goal.path && self.may_skip(0) && counts
    }

    /// With every penalty and time divided by `divisor`, if there is one.
    pub fn options(&self, divisor: Option<f64>) -> Options {
        let time = |time: i64| time as f64 / divisor.unwrap_or(1.0);
        let mut rules = self.groups.iter().cloned().fold(Rules::new(), Rules::one_of);
        rules = self.before.iter().fold(rules, |rules, &(a, b)| rules.before(a, b));
        rules = self.then.iter().fold(rules, |rules, &(a, b)| rules.then(a, b));
        rules = self.adjacent.iter().fold(rules, |rules, &(a, b)| rules.adjacent(a, b));
        rules = self.optional.iter().fold(rules, |rules, &(stop, penalty)| match divisor {
            None => rules.optional(stop, penalty),
            Some(divisor) => rules.optional(stop, penalty as f64 / divisor),
        });
        for &(stop, earliest, latest) in &self.windows {
            rules = rules.window(
                stop,
                earliest.map_or(f64::NEG_INFINITY, time),
                latest.map_or(f64::INFINITY, time),
            );
        }
        rules = self
            .service
            .iter()
            .enumerate()
            .fold(rules, |rules, (stop, &stay)| rules.service(stop, time(stay)));
        let times = self.times.iter().map(|times| times.iter().copied().map(time).collect());
        let vehicle = self.max_stops.into_iter().fold(Vehicle::new(), Vehicle::max_stops);
        let vehicle = self.max_cost.into_iter().fold(vehicle, |vehicle, cost| match divisor {
            None => vehicle.max_cost(cost),
            Some(divisor) => vehicle.max_cost(cost as f64 / divisor),
        });
        self.goal.options().rules(times.fold(rules, Rules::times)).vehicle(vehicle)
    }

    /// The cost of a tour and when service begins at each stop, unless it breaks a rule.
    pub fn judge(&self, tour: &[usize]) -> Option<(i128, Vec<i64>)> {
        let Goal { start, end, path, maximize } = self.goal;
        let place = |stop: usize| tour.iter().position(|&other| other == stop);
        let (&first, &last) = tour.first().zip(tour.last())?;
        let home = (!path && tour.len() > 1).then_some(first);
        let arcs: Vec<(usize, usize)> =
            tour.iter().copied().zip(tour[1..].iter().copied().chain(home)).collect();
        let is_kept = start
            .or(tour.iter().copied().min().filter(|_| !path))
            .is_none_or(|start| start == first)
            && end.is_none_or(|end| end == last)
            && arcs.iter().all(|&(from, to)| !self.missing[from * self.size + to])
            && self.before.iter().all(|&(a, b)| place(a).zip(place(b)).is_none_or(|(a, b)| a < b))
            && self.then.iter().all(|arc| place(arc.0).is_none() || arcs.contains(arc))
            && self.adjacent.iter().all(|&(a, b)| {
                place(a).or(place(b)).is_none() || arcs.contains(&(a, b)) || arcs.contains(&(b, a))
            })
            && self
                .groups
                .iter()
                .all(|group| group.iter().filter_map(|&stop| place(stop)).count() == 1)
            && (0..self.size).all(|stop| place(stop).is_some() || self.may_skip(stop));
        let ends = [start.or((!path).then_some(first)), end];
        let stops = tour.iter().filter(|&&stop| !ends.contains(&Some(stop))).count();
        (is_kept && self.max_stops.is_none_or(|most| stops <= most)).then_some(())?;
        let window = |stop| {
            self.windows
                .iter()
                .find(|window| window.0 == stop)
                .map_or((None, None), |window| (window.1, window.2))
        };
        let mut begins = vec![window(first).0.unwrap_or(0)];
        for &(from, to) in arcs.iter().filter(|_| !self.service.is_empty()) {
            let arrival = begins[begins.len() - 1] + self.service[from] + self.time(from, to);
            begins.push(arrival.max(window(to).0.unwrap_or(arrival)));
        }
        let mut visits = tour.iter().chain(&home).zip(&begins);
        visits
            .all(|(&stop, &begin)| window(stop).1.is_none_or(|latest| begin <= latest))
            .then_some(())?;
        // A closed tour of one stop is over when its service is.
        let end_alone = begins[0] + self.service.get(first).unwrap_or(&0);
        (path || tour.len() > 1 || window(first).1.is_none_or(|latest| end_alone <= latest))
            .then_some(())?;
        let paid = self
            .optional
            .iter()
            .filter(|rule| place(rule.0).is_none())
            .map(|rule| i128::from(rule.1));
        let travelled: i128 =
            arcs.iter().map(|&(from, to)| i128::from(self.costs[from * self.size + to])).sum();
        self.max_cost.is_none_or(|most| travelled <= most.into()).then_some(())?;
        Some((travelled + if maximize { -1 } else { 1 } * paid.sum::<i128>(), begins))
    }

    /// The best total of all sequences of stops.
    pub fn enumerate(&self, tour: &mut Vec<usize>) -> Option<i128> {
        let mut totals = Vec::from_iter(self.judge(tour).map(|verdict| verdict.0));
        for stop in 0..self.size {
            if !tour.contains(&stop)
                && (!tour.is_empty() || self.goal.start.is_none_or(|start| start == stop))
            {
                tour.push(stop);
                totals.extend(self.enumerate(tour));
                tour.pop();
            }
        }
        totals.into_iter().min_by_key(|&total| if self.goal.maximize { -total } else { total })
    }
}
