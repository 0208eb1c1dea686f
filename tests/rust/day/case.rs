//! A random working day in small whole numbers.

use atsp::{Objective, Options, Rules, Vehicle};
use fastrand::Rng;

pub type Window = (i64, i64);
pub type Amount = [i64; 2];

#[derive(Clone, Debug, Default)]
pub struct Day {
    pub size: usize,
    pub costs: Vec<i64>,
    pub missing: Vec<bool>,
    pub times: Option<Vec<i64>>,
    /// A closed tour has a start and no end.
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub is_path: bool,
    pub maximize: bool,
    pub objective: Objective,
    pub best_effort: bool,
    pub before: Vec<(usize, usize)>,
    pub then: Vec<(usize, usize)>,
    pub adjacent: Vec<(usize, usize)>,
    pub penalties: Vec<Option<i64>>,
    pub group: Vec<usize>,
    /// In order, and apart from each other.
    pub windows: Vec<Vec<Window>>,
    pub finish_in_window: bool,
    pub late_costs: Vec<Option<i64>>,
    pub service: Vec<i64>,
    pub deliveries: Vec<(usize, Amount)>,
    pub pickups: Vec<(usize, Amount)>,
    pub shipments: Vec<(usize, usize, Amount)>,
    pub needs: Vec<(usize, &'static str)>,
    pub capacity: Vec<i64>,
    pub shift: Option<Window>,
    pub max_duration: Option<i64>,
    pub max_cost: Option<i64>,
    pub min_stops: usize,
    pub max_stops: Option<usize>,
    pub breaks: Vec<[i64; 3]>,
    pub fixed_cost: Option<i64>,
    pub time_cost: Option<i64>,
}

/// The one skill that the vehicle has.
pub const SKILL: &str = "lift";

impl Day {
    pub fn random(random: &mut Rng, size: usize) -> Self {
        let mut coin = random.fork();
        let zeal = [0.12, 0.25, 0.45][random.usize(..3)];
        let mut sometimes = || coin.f64() < zeal;
        let matrix = |random: &mut Rng| (0..size * size).map(|_| random.i64(0..10)).collect();
        let objectives =
            [Objective::Cost, Objective::Duration, Objective::Finish, Objective::Penalties];
        let (is_path, first) = (random.u8(..3) == 0, random.usize(..size));
        let mut day = Self {
            size,
            costs: matrix(random),
            missing: vec![false; size * size],
            times: sometimes().then(|| matrix(random)),
            start: (!is_path || random.u8(..4) > 0).then_some(first),
            end: (is_path && size > 1 && random.bool())
                .then(|| (first + random.usize(1..size)) % size),
            is_path,
            objective: objectives[random.usize(..4)],
            best_effort: sometimes(),
            finish_in_window: sometimes(),
            ..Self::default()
        };
        day.maximize = day.objective == Objective::Cost && sometimes();
        if sometimes() {
            day.missing.fill_with(|| random.u8(..8) == 0);
        }
        day.add_times(random, &mut sometimes);
        day.add_stop_rules(random, &mut sometimes);
        day.add_vehicle(random, &mut sometimes);
        if size > 1 && sometimes() && random.bool() {
            day.adjacent.push((first, (first + random.usize(1..size)) % size));
            day.adjacent.extend((size > 3 && random.bool()).then_some((size - 1, 1)));
        }
        day
    }

    pub fn is_end(&self, stop: usize) -> bool {
        [self.start, self.end].contains(&Some(stop))
    }

    fn horizon(&self) -> i64 {
        8 * self.size as i64
    }

    pub fn add_times(&mut self, random: &mut Rng, sometimes: &mut impl FnMut() -> bool) {
        let (horizon, has_windows) = (self.horizon(), random.u8(..4) > 0);
        let (has_service, has_late_costs, has_several) = (random.bool(), sometimes(), sometimes());
        for stop in 0..self.size {
            let count = match self.start == Some(stop) {
                _ if !has_windows || random.u8(..3) == 0 => 0,
                false if has_several => random.usize(1..=3),
                _ => 1,
            };
            let mut closed = -1;
            let window = |_| {
                let (wait, least) =
                    if self.start == Some(stop) { (6, 5) } else { (horizon / 2 / count as i64, 0) };
                let opens = closed + random.i64(1..=wait + 1);
                closed =
                    opens + least + random.i64(..).rem_euclid(horizon / (count * count) as i64 + 2);
                (opens, closed)
            };
            let windows = (0..count).map(window).collect();
            self.windows.push(windows);
            self.service.push(if has_service { random.i64(0..4) } else { 0 });
            self.late_costs.push((has_late_costs && random.bool()).then(|| random.i64(0..4)));
        }
    }

    pub fn add_stop_rules(&mut self, random: &mut Rng, sometimes: &mut impl FnMut() -> bool) {
        let mut stops: Vec<usize> = (0..self.size).filter(|&stop| !self.is_end(stop)).collect();
        random.shuffle(&mut stops);
        self.penalties = vec![None; self.size];
        let amount = |random: &mut Rng| [random.i64(0..5), random.i64(0..3)];
        let loads = |random: &mut Rng| -> Vec<_> {
            let loaded = |&stop: &usize| Some((stop, amount(random))).filter(|_| random.bool());
            stops.iter().filter_map(loaded).collect()
        };
        self.deliveries = if sometimes() { loads(random) } else { Vec::new() };
        self.pickups = if sometimes() { loads(random) } else { Vec::new() };
        let Some(&last) = stops.last().filter(|_| stops.len() > 1) else { return };
        let pair = |random: &mut Rng| {
            let (first, count) = (random.usize(..stops.len()), stops.len());
            (stops[first], stops[(first + random.usize(1..count)) % count])
        };
        while sometimes() {
            let (origin, destination) = pair(random);
            self.shipments.push((origin, destination, amount(random)));
        }
        self.before.extend(sometimes().then(|| pair(random)));
        self.then.extend((sometimes() && random.bool()).then(|| pair(random)));
        self.needs.extend(sometimes().then(|| (last, [SKILL, "crane"][random.usize(..2)])));
        let grouped = if sometimes() { random.usize(2..=stops.len().min(3)) } else { 0 };
        self.group = stops[..grouped].to_vec();
        let share = [0.0, 0.5, 1.0, 1.0][random.usize(..4)];
        for &stop in &stops[grouped..] {
            self.penalties[stop] = (random.f64() < share).then(|| random.i64(0..30));
        }
    }

    pub fn add_vehicle(&mut self, random: &mut Rng, sometimes: &mut impl FnMut() -> bool) {
        let (horizon, size) = (self.horizon(), self.size);
        self.capacity = (0..random.usize(..3)).map(|kind| random.i64(2..[10, 6][kind])).collect();
        self.shift = sometimes().then(|| (random.i64(0..8), 8 + random.i64(horizon / 3..=horizon)));
        self.max_duration = sometimes().then(|| random.i64(horizon / 4..=horizon));
        self.max_cost = sometimes().then(|| random.i64(size as i64..=5 * size as i64));
        self.min_stops = if sometimes() { random.usize(..size) } else { 0 };
        self.max_stops = sometimes().then(|| random.usize(size / 2..=size));
        self.fixed_cost = sometimes().then(|| random.i64(0..20));
        self.time_cost =
            (self.objective != Objective::Finish && sometimes()).then(|| random.i64(0..3));
        let mut over = 0;
        while self.breaks.len() < 2 && (sometimes() || random.u8(..8) == 0) {
            let earliest = over + random.i64(0..=horizon / 3);
            let (latest, duration) = (earliest + random.i64(0..8), random.i64(0..6));
            self.breaks.push([earliest, latest, duration]);
            over = latest + duration;
        }
    }

    pub fn options(&self, scaled: impl Fn(i64) -> f64 + Copy) -> Options {
        self.posing(scaled).threads(1)
    }

    /// With each time, amount and price scaled, and the rates as they are.
    pub fn posing(&self, scaled: impl Fn(i64) -> f64 + Copy) -> Options {
        let options = Options::new().path(self.is_path).maximize(self.maximize);
        let options = self.start.into_iter().fold(options, Options::start);
        let options = self.end.into_iter().fold(options, Options::end);
        let options = options.objective(self.objective).best_effort(self.best_effort);
        options.rules(self.rules(scaled)).vehicle(self.vehicle(scaled))
    }

    pub fn rules(&self, scaled: impl Fn(i64) -> f64 + Copy) -> Rules {
        let mut rules = Rules::new().finish_in_window(self.finish_in_window);
        for stop in 0..self.size {
            for &(opens, closes) in self.windows[stop].iter().rev() {
                rules = rules.window(stop, scaled(opens), scaled(closes));
            }
            rules = self.late_costs[stop]
                .iter()
                .fold(rules, |rules, &rate| rules.late_cost(stop, rate as f64));
            rules = self.penalties[stop]
                .iter()
                .fold(rules, |rules, &sum| rules.optional(stop, scaled(sum)));
            if self.service[stop] > 0 {
                rules = rules.service(stop, scaled(self.service[stop]));
            }
        }
        rules = self.before.iter().fold(rules, |rules, &(a, b)| rules.before(a, b));
        rules = self.then.iter().fold(rules, |rules, &(a, b)| rules.then(a, b));
        rules = self.adjacent.iter().fold(rules, |rules, &(a, b)| rules.adjacent(a, b));
        rules = self.needs.iter().fold(rules, |rules, &(stop, skill)| rules.needs(stop, skill));
        rules = self
            .deliveries
            .iter()
            .fold(rules, |rules, &(at, sum)| rules.delivery(at, sum.map(scaled)));
        rules =
            self.pickups.iter().fold(rules, |rules, &(at, sum)| rules.pickup(at, sum.map(scaled)));
        rules = self
            .shipments
            .iter()
            .fold(rules, |rules, &(a, b, sum)| rules.shipment(a, b, sum.map(scaled)));
        rules = self
            .times
            .iter()
            .fold(rules, |rules, times| rules.times(times.iter().copied().map(scaled).collect()));
        if self.group.is_empty() { rules } else { rules.one_of(self.group.iter().copied()) }
    }

    fn vehicle(&self, scaled: impl Fn(i64) -> f64 + Copy) -> Vehicle {
        self.unskilled_vehicle(scaled).skill(SKILL)
    }

    pub fn unskilled_vehicle(&self, scaled: impl Fn(i64) -> f64 + Copy) -> Vehicle {
        let capacity = self.capacity.iter().copied().map(scaled);
        let mut vehicle = Vehicle::new().capacity(capacity).min_stops(self.min_stops);
        vehicle =
            self.shift.iter().fold(vehicle, |vehicle, &(a, b)| vehicle.shift(scaled(a), scaled(b)));
        vehicle = self.max_duration.map(scaled).into_iter().fold(vehicle, Vehicle::max_duration);
        vehicle = self.max_cost.map(scaled).into_iter().fold(vehicle, Vehicle::max_cost);
        vehicle = self.max_stops.into_iter().fold(vehicle, Vehicle::max_stops);
        vehicle = self.fixed_cost.map(scaled).into_iter().fold(vehicle, Vehicle::fixed_cost);
        vehicle = self
            .time_cost
            .into_iter()
            .fold(vehicle, |vehicle, rate| vehicle.time_cost(rate as f64));
        let with_break =
            |vehicle: Vehicle, [a, b, length]: [f64; 3]| vehicle.break_within(a, b, length);
        self.breaks.iter().map(|pause| pause.map(scaled)).fold(vehicle, with_break)
    }
}
