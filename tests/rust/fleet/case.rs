//! A random fleet in small whole numbers.

use atsp::{Costs, Objective, Options, Vehicle};
use fastrand::Rng;

use crate::day::case::{Day, SKILL};

#[derive(Clone, Debug)]
pub struct Crew {
    /// The problem as this vehicle alone would have it.
    pub day: Day,
    pub count: Option<usize>,
    pub is_skilled: bool,
    has_own_costs: bool,
    has_own_times: bool,
}

#[derive(Clone, Debug)]
pub struct Fleet {
    /// The rules of the stops, the objective, and the common matrices.
    pub common: Day,
    pub crews: Vec<Crew>,
}

impl Fleet {
    /// It has at least three nodes, of which the first one or two are where vehicles start and end.
    pub fn random(random: &mut Rng, size: usize) -> Self {
        let (mut coin, zeal) = (random.fork(), [0.08, 0.2, 0.4][random.usize(..3)]);
        let mut sometimes = || coin.f64() < zeal;
        let lowest = if sometimes() && random.bool() { -3 } else { 0 };
        let matrix = |random: &mut Rng, lowest| {
            (0..size * size).map(|_| random.i64(lowest..10)).collect::<Vec<_>>()
        };
        let objectives = [
            Objective::Cost,
            Objective::Cost,
            Objective::Duration,
            Objective::Finish,
            Objective::Penalties,
        ];
        let (depots, kinds) = (random.usize(1..=2), [1, 1, 2, 2, 3][random.usize(..5)]);
        let mut common = Day {
            size,
            costs: matrix(random, lowest),
            missing: vec![false; size * size],
            times: (lowest < 0 || sometimes()).then(|| matrix(random, 0)),
            start: Some(0),
            end: (depots == 2).then_some(1),
            objective: objectives[random.usize(..objectives.len())],
            best_effort: sometimes(),
            finish_in_window: sometimes(),
            ..Day::default()
        };
        if sometimes() {
            common.missing.fill_with(|| random.u8(..8) == 0);
        } else if sometimes() {
            common.costs = crate::common::mirrored(&common.costs);
        }
        common.add_times(random, &mut sometimes);
        common.add_stop_rules(random, &mut sometimes);
        common.before.clear();
        common.windows[1].truncate(if depots == 2 { 1 } else { usize::MAX });
        if random.bool() {
            common.windows.iter_mut().for_each(Vec::clear);
        }
        if random.bool() {
            common.penalties.fill(None);
            common.deliveries =
                (depots..size).map(|stop| (stop, [random.i64(0..4), random.i64(0..2)])).collect();
        }
        if common.objective == Objective::Finish {
            common.late_costs.fill(None);
        }
        let pair = |random: &mut Rng| {
            let first = random.usize(..size);
            (first, (first + random.usize(1..size)) % size)
        };
        common.adjacent.extend((sometimes() && random.bool()).then(|| pair(random)));
        common.then.extend((sometimes() && random.u8(..4) == 0).then(|| pair(random)));
        let crew = |_| {
            let (start, is_path) = (random.usize(..depots), random.u8(..4) == 0);
            let end = (is_path && depots == 2 && random.bool()).then_some(1 - start);
            let (mut day, has_own_costs, has_own_times) = (
                Day { start: Some(start), end, is_path, ..common.clone() },
                sometimes(),
                sometimes(),
            );
            day.add_vehicle(random, &mut sometimes);
            day.min_stops = day.min_stops.min(2);
            if has_own_costs {
                day.costs = matrix(random, lowest);
            }
            day.times = has_own_times.then(|| matrix(random, 0)).or(day.times);
            let count = [Some(1), Some(1), Some(2), Some(3), None][random.usize(..5)];
            Crew { day, count, is_skilled: random.bool(), has_own_costs, has_own_times }
        };

        let mut crews: Vec<Crew> = (0..kinds).map(crew).collect();
        if random.u8(..8) == 0 {
            crews.push(crews[0].clone());
        }
        Self { common, crews }
    }

    pub fn is_stop(&self, node: usize) -> bool {
        !self.crews.iter().any(|crew| crew.day.is_end(node))
    }

    /// With each cost, time, amount and price scaled, and the rates as they are.
    pub fn options(&self, scaled: impl Fn(i64) -> f64 + Copy, is_whole: bool) -> Options {
        let vehicle = |Crew { day, count, is_skilled, has_own_costs, has_own_times }: &Crew| {
            let mut vehicle = day.unskilled_vehicle(scaled).count(*count).path(day.is_path);
            vehicle = day.end.into_iter().fold(vehicle.start(day.start.unwrap()), Vehicle::end);
            vehicle = if *is_skilled { vehicle.skill(SKILL) } else { vehicle };
            let floats = |matrix: &[i64]| matrix.iter().copied().map(scaled).collect::<Vec<_>>();
            vehicle = day
                .times
                .iter()
                .filter(|_| *has_own_times)
                .fold(vehicle, |vehicle, times| vehicle.times(floats(times)));
            match (has_own_costs, is_whole) {
                (false, _) => vehicle,
                (true, true) => vehicle
                    .costs(
                        &Costs::new(&day.costs, day.size).unwrap().without(&day.missing).unwrap(),
                    )
                    .unwrap(),
                (true, false) => vehicle
                    .costs(
                        &Costs::new(&floats(&day.costs), day.size)
                            .unwrap()
                            .without(&day.missing)
                            .unwrap(),
                    )
                    .unwrap(),
            }
        };
        let options =
            Options::new().objective(self.common.objective).best_effort(self.common.best_effort);
        options.rules(self.common.rules(scaled)).vehicles(self.crews.iter().map(vehicle)).threads(1)
    }
}
