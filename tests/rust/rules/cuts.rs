//! Problems that are large enough for each family of cuts. Branch and cut starts from the
//! labelling's optimum too, as a debug assertion then holds every cut against that tour.

use atsp::{Costs, Method, Options, Status, solve};
use fastrand::Rng;

use super::case::Case;
use crate::common::{Goal, params, road_like, seeds};

fn on_roads(random: &mut Rng, size: usize) -> Case {
    let noise = [1, 30][random.usize(..2)];
    let (costs, missing) = (road_like(random, size, noise), vec![false; size * size]);
    let goal = Goal { start: Some(0), path: random.u8(..4) == 0, ..Goal::default() };
    Case { size, costs, missing, goal, ..Case::default() }
}

fn add_optional_stops(case: &mut Case, random: &mut Rng, share: f64) {
    for stop in (1..case.size).filter(|stop| !case.groups.concat().contains(stop)) {
        case.optional.extend((random.f64() < share).then(|| (stop, random.i64(0..400))));
    }
}

fn assert_cuts_keep_the_optimum(count: u64, draw: impl Fn(&mut Rng) -> Case) {
    for seed in seeds(count) {
        let case = draw(&mut Rng::with_seed(seed));
        let costs = Costs::new(&case.costs, case.size).unwrap();
        let options = case.options(None).threads(1);
        let best = solve(&costs, &options.clone().params(&params::BEAM_FIRST)).unwrap();
        assert_eq!(case.judge(&best.tour).map(|verdict| verdict.0), Some(best.cost));
        let cuts = options.method(Method::Cuts);
        let tunings: [Options; 3] = [
            cuts.clone().initial_tour(best.tour.clone()),
            cuts.clone().initial_tour(best.tour).params(&params::CONSTRAINED_PDHG),
            cuts.params(&params::PLAIN_PRESET),
        ];
        for options in tunings {
            let found = solve(&costs, &options).unwrap();
            assert_eq!((found.status, found.cost), (Status::Optimal, best.cost), "seed {seed}");
        }
    }
}

#[test]
fn cuts_with_witnesses_keep_the_optimum() {
    assert_cuts_keep_the_optimum(150, |random| {
        let mut case = on_roads(random, 18);
        case.groups = (0..random.usize(..6)).map(|at| (3 * at + 1..3 * at + 4).collect()).collect();
        let share = random.f64();
        add_optional_stops(&mut case, random, share);
        if random.bool() { case.made_symmetric() } else { case }
    });
}

#[test]
fn cuts_round_clusters_keep_the_optimum() {
    assert_cuts_keep_the_optimum(100, |random| {
        let mut case = on_roads(random, 18);
        for _ in 0..random.usize(2..10) {
            let first = random.usize(1..17);
            case.before.push((first, random.usize(first + 1..18)));
        }
        let share = [0.0, 0.2][random.usize(..2)];
        add_optional_stops(&mut case, random, share);
        case
    });
}

/// The windows lie about the times of the tour that goes on to the nearest stop.
#[test]
fn cuts_on_crowded_spans_keep_the_optimum() {
    assert_cuts_keep_the_optimum(150, |random| {
        let mut case = on_roads(random, 16);
        case.service = (0..16).map(|_| random.i64(0..400)).collect();
        let (mut left, mut from, mut clock) = (Vec::from_iter(1..16), 0, 0);
        let width = random.i64(500..2000);
        while let Some(at) = (0..left.len()).min_by_key(|&at| case.costs[16 * from + left[at]]) {
            let stop = left.swap_remove(at);
            (from, clock) = (stop, clock + case.service[from] + case.costs[16 * from + stop]);
            let opens = clock / width * width;
            if case.windows.len() < 5 && random.u8(..3) == 0 {
                case.windows.push((stop, Some(opens), Some(opens + width)));
            }
        }
        let share = [0.0, 0.2][random.usize(..2)];
        add_optional_stops(&mut case, random, share);
        case
    });
}
