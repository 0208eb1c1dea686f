//! After any change, the optimum is a fresh solve's. A stale cut, bound or fixing would miss it.

use std::time::Duration;

use atsp::{Costs, Error, Method, Options, Rules, Solver, Status, solve};
use fastrand::Rng;

use crate::common::params::{BARE_TREES, FINER_BARE_TREES, PDHG};
use crate::common::{Goal, add_twins, mirrored, road_like, seeds};
use crate::day::case::Day;

/// Some of the places of a town, in any order.
struct Problem {
    town: Vec<i64>,
    closed: Vec<bool>,
    stops: Vec<usize>,
    goal: Goal,
    rules: Rules,
}

const TOWN: usize = 44;

impl Problem {
    fn new(random: &mut Rng) -> Self {
        let (town, closed) = (road_like(random, TOWN, 150), vec![false; TOWN * TOWN]);
        let stops = (0..random.usize(12..38)).collect();
        Self { town, closed, stops, goal: Goal::default(), rules: Rules::new() }
    }

    fn among<T: Copy>(&self, town: &[T]) -> Vec<T> {
        let row = |&from: &usize| self.stops.iter().map(move |&to| town[from * TOWN + to]);
        self.stops.iter().flat_map(row).collect()
    }

    fn options(&self) -> Options {
        self.goal.options().rules(self.rules.clone())
    }

    fn change(&mut self, random: &mut Rng, tour: &[usize]) {
        let size = self.stops.len();
        let [a, b, c] = [(); 3].map(|()| random.usize(1..size.min(10)));
        let (row, leg) = (self.stops[random.usize(..size)] * TOWN, random.usize(1..tour.len()));
        let used = self.stops[tour[leg - 1]] * TOWN + self.stops[tour[leg]];
        let absent = (0..TOWN).find(|place| !self.stops.contains(place));
        match random.u8(..17) {
            0 => self.town[row..row + TOWN].iter_mut().for_each(|cost| *cost += *cost / 3),
            1 => self.town[row..row + TOWN].iter_mut().for_each(|cost| *cost -= *cost / 2),
            2 => self.town[row..row + TOWN].iter_mut().for_each(|cost| *cost -= 17),
            3 => (0..30).for_each(|_| self.town[random.usize(..TOWN * TOWN)] /= 8),
            4 => self.town.iter_mut().for_each(|cost| *cost += random.i64(-20..=20)),
            5 => self.town[used] += random.i64(-30..200),
            6 => self.closed[used] = true,
            7 => self.closed.fill(false),
            8 => self.stops.extend(absent),
            9 if size > 10 => _ = self.stops.remove(random.usize(..size)),
            10 => random.shuffle(&mut self.stops),
            11 => (self.town, self.closed) = (mirrored(&self.town), mirrored(&self.closed)),
            12 if random.bool() => add_twins(random, &mut self.town, &mut self.closed),
            13 => self.goal = Goal { maximize: false, ..Goal::random(random, 10) },
            14 => self.rules = Rules::new(),
            15 if a != b => self.rules = Rules::new().before(a, b),
            16 if a != c => self.rules = Rules::new().optional(a, 60).optional(c, 0),
            _ => self.town[row + self.stops[a]] -= 40,
        }
    }
}

fn verdict<C>(outcome: &Result<atsp::Solution<C>, Error>) -> Option<(&C, &C, Status)> {
    match outcome {
        Ok(best) => Some((&best.cost, &best.bound, best.status)),
        Err(Error::Infeasible(_) | Error::Conflict(_)) => None,
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn a_sequence_of_changes_has_the_optima_of_fresh_solves() {
    let mut nodes = 0;
    for seed in seeds(160) {
        let random = &mut Rng::with_seed(seed);
        let cuts = Options::new().method(Method::Cuts).threads(1);
        let steering = match seed % 8 {
            0 => Options::new().threads(1),
            1 => cuts.params(&FINER_BARE_TREES).threads(2),
            2 if seed % 16 == 2 => cuts.params(&PDHG),
            _ => cuts.params(&BARE_TREES),
        };
        let (mut problem, mut solver) = (Problem::new(random), None::<Solver<i64>>);
        let (mut earlier, mut tour) = (Vec::new(), vec![0, 1]);
        for step in 0..12 {
            let (entries, closed) = (problem.among(&problem.town), problem.among(&problem.closed));
            let costs =
                Costs::new(&entries, problem.stops.len()).unwrap().without(&closed).unwrap();
            let former = |stop| earlier.iter().position(|was| was == stop);
            let former: Vec<_> = problem.stops.iter().map(former).collect();
            // Even stops that are matched wrongly must do no harm.
            let former = Some(&former[..]).filter(|_| random.u8(..6) > 0);
            let solver = match &mut solver {
                None => solver.insert(Solver::new(&costs, &problem.options()).unwrap()),
                Some(solver) => {
                    solver.update(&costs, &problem.options(), former).unwrap();
                    solver
                }
            };
            let fresh = solve(&costs, &problem.options().threads(1));
            let is_cut_short = random.u8(..5) == 0;
            let limit = Duration::from_micros(random.u64(..2000));
            let rough = is_cut_short.then(|| solver.solve(&steering.clone().time_limit(limit)));
            if let (Some(Ok(rough)), Ok(fresh)) = (&rough, &fresh) {
                assert!((rough.bound..=rough.cost).contains(&fresh.cost), "seed {seed}, {step}");
            }
            if !is_cut_short || random.bool() {
                let found = solver.solve(&steering);
                assert_eq!(verdict(&found), verdict(&fresh), "seed {seed}, step {step}");
                nodes += found.map_or(0, |found| found.stats.nodes);
            }
            tour = fresh.map_or(tour, |fresh| fresh.tour);
            tour.retain(|&stop| stop < problem.stops.len());
            earlier.clone_from(&problem.stops);
            problem.change(random, &tour);
        }
    }
    assert!(nodes > 20 * seeds(160).end, "the trees have only {nodes} nodes");
}

#[test]
fn days_that_change_agree_with_enumeration() {
    for seed in seeds(400) {
        let random = &mut Rng::with_seed(seed);
        let mut solver = Solver::new(&Costs::new(&[0i64], 1).unwrap(), &Options::new()).unwrap();
        let mut day = Day::random(random, 6);
        for step in 0..6 {
            if random.bool() {
                let size = random.usize(1..=6);
                day = Day::random(random, size);
            } else {
                day.costs.iter_mut().for_each(|cost| *cost = (*cost + random.i64(-3..=3)).max(0));
            }
            let costs = Costs::new(&day.costs, day.size).unwrap().without(&day.missing).unwrap();
            solver.update(&costs, &day.posing(|whole| whole as f64), None).unwrap();
            let method = [Method::Auto, Method::Cuts][seed as usize % 2];
            let steering = Options::new().threads(1).method(method);
            let best = day.best().map(|worth| (worth.unserved, worth.value));
            let sign = if day.maximize { -1 } else { 1 };
            if random.bool()
                && let Ok(rough) = solver.solve(&steering.clone().time_limit(Duration::ZERO))
            {
                let worth = day.worth(&rough.tour).expect("it keeps the rules");
                assert_eq!(sign * rough.cost, i128::from(worth.value), "seed {seed}, step {step}");
                assert!(sign * rough.bound <= i128::from(best.unwrap().1) || day.best_effort);
            }
            let found = solver.solve(&steering);
            let status = verdict(&found).map(|verdict| verdict.2);
            let worth = found.ok().map(|found| day.worth(&found.tour).expect("it keeps the rules"));
            assert_eq!(worth.map(|it| (it.unserved, it.value)), best, "seed {seed}, step {step}");
            assert!(status.is_none_or(|status| status == Status::Optimal), "seed {seed}, {step}");
        }
    }
}

#[test]
fn a_bound_carries_over_only_as_far_as_no_change_can_undo_it() {
    for seed in seeds(2000) {
        let random = &mut Rng::with_seed(seed);
        let size = random.usize(2..8);
        let (goal, unit) = (Goal::random(random, size), [1.0, 0.1][random.usize(..2)]);
        let mut whole: Vec<i64> = (0..size * size).map(|_| random.i64(0..30)).collect();
        let floats = |whole: &[i64]| whole.iter().map(|&it| it as f64 * unit).collect::<Vec<_>>();
        let (options, none) = (goal.options(), Options::new());
        let mut of_whole = Solver::new(&Costs::new(&whole, size).unwrap(), &options).unwrap();
        let entries = floats(&whole);
        let mut of_floats = Solver::new(&Costs::new(&entries, size).unwrap(), &options).unwrap();
        for _ in 0..4 {
            let optimum = solve(&Costs::new(&whole, size).unwrap(), &options).unwrap().cost;
            let (found, float) = (of_whole.solve(&none).unwrap(), of_floats.solve(&none).unwrap());
            assert_eq!((found.cost, found.bound), (optimum, optimum), "seed {seed}");
            assert!((float.cost - optimum as f64 * unit).abs() < 1e-9, "seed {seed}");
            assert!((float.bound - float.cost).abs() < 1e-6, "seed {seed}");
            let least = [0, 0, -9][random.usize(..3)];
            for row in whole.chunks_mut(size) {
                let (rise, is_uneven) = (random.i64(least..9), random.u8(..3) == 0);
                row.iter_mut().for_each(|it| *it += rise + i64::from(is_uneven) * random.i64(0..9));
            }
            of_whole.update(&Costs::new(&whole, size).unwrap(), &options, None).unwrap();
            of_floats.update(&Costs::new(&floats(&whole), size).unwrap(), &options, None).unwrap();
        }
    }
}

#[test]
fn a_small_change_takes_far_fewer_pivots_than_a_fresh_solve() {
    let (random, steering) = (&mut Rng::with_seed(3), Options::new().threads(1));
    let (mut warm, mut fresh) = (0, 0);
    for _ in 0..4 {
        let mut entries = road_like(random, 70, 100);
        let mut solver = Solver::new(&Costs::new(&entries, 70).unwrap(), &Options::new()).unwrap();
        solver.solve(&steering).unwrap();
        (1..70).for_each(|at| entries[at * 71 - 1] -= 1);
        let costs = Costs::new(&entries, 70).unwrap();
        solver.update(&costs, &Options::new(), None).unwrap();
        warm += solver.solve(&steering).unwrap().stats.pivots;
        fresh += solve(&costs, &steering).unwrap().stats.pivots;
    }
    assert!(3 * warm < fresh, "{warm} pivots beside {fresh}");
}

#[test]
fn a_bad_change_is_named_and_changes_nothing() {
    let (entries, none) = ([0.0, 1.0, 2.0, 0.0], Options::new());
    let costs = Costs::new(&entries, 2).unwrap();
    let mut solver = Solver::new(&costs, &none).unwrap();
    let refusals = [
        (solver.update(&costs, &none.clone().start(2), None), "start"),
        (solver.update(&costs, &none.clone().seed(1), None), "seed steers a search"),
        (solver.update(&costs, &none, Some(&[None])), "2 stops, but 1 former"),
        (solver.update(&costs, &none, Some(&[None, Some(2)])), "no stop 2"),
        (solver.update(&costs, &none, Some(&[Some(1), Some(1)])), "former number 1"),
        (solver.update(&Costs::new(&[0.0, f64::NAN, 1.0, 0.0], 2).unwrap(), &none, None), "NaN"),
        (solver.solve(&none.clone().path(true)).map(drop), "path poses a problem"),
        (solver.solve(&none.clone().gap(-1.0)).map(drop), "gap must be"),
        (solver.best(2, &none.clone().gap(0.1)).map(drop), "take no gap"),
    ];
    for (outcome, words) in refusals {
        assert!(outcome.clone().unwrap_err().to_string().contains(words), "{outcome:?}");
    }
    assert_eq!(solver.solve(&none).unwrap().cost, 3.0);
}
