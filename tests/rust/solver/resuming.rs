//! A search that is paused goes on as if it had not been.

use std::ops::ControlFlow;
use std::time::Duration;

use atsp::{Costs, Objective, Options, Rules, Solution, Solver, Status, evaluate};
use fastrand::Rng;

use crate::common::road_like;

const SIZE: usize = 60;

fn problems() -> [Options; 4] {
    let rules = Rules::new().before(5, 3).before(9, 8).optional(7, 100);
    let windows = Rules::new().window(4, 0.0, 2000.0).window(6, 3000.0, 4000.0);
    [
        Options::new(),
        Options::new().rules(rules),
        Options::new().rules(windows).start(1).path(true),
        Options::new().objective(Objective::Bottleneck),
    ]
}

#[test]
fn many_short_calls_make_the_same_search_as_one() {
    let entries = road_like(&mut Rng::with_seed(5), SIZE, 200);
    let (costs, steering) = (Costs::new(&entries, SIZE).unwrap(), Options::new().threads(1));
    for posing in problems() {
        let whole = Solver::new(&costs, &posing).unwrap().solve(&steering).unwrap();
        let (mut solver, mut last) =
            (Solver::new(&costs, &posing).unwrap(), None::<Solution<i128>>);
        let brief = steering.clone().time_limit(Duration::from_millis(2));
        while last.as_ref().is_none_or(|last| last.status != Status::Optimal) {
            let Ok(found) = solver.solve(&brief) else { continue };
            assert!(matches!(found.status, Status::TimeLimit | Status::Optimal));
            assert!((found.bound..=found.cost).contains(&whole.cost));
            assert!(last.is_none_or(|last| found.cost <= last.cost && found.bound >= last.bound));
            let priced = evaluate(&costs, &found.tour, &posing).unwrap();
            assert_eq!((priced.cost, priced.violations.len()), (Some(found.cost), 0));
            last = Some(found);
        }
        let last = last.unwrap();
        assert_eq!((last.cost, &last.tour), (whole.cost, &whole.tour));
        assert!(last.stats.pivots <= whole.stats.pivots);
    }
}

#[test]
fn a_gap_is_narrowed_and_an_answer_is_not_searched_for_twice() {
    let entries = road_like(&mut Rng::with_seed(6), SIZE, 200);
    let costs = Costs::new(&entries, SIZE).unwrap();
    let mut solver = Solver::new(&costs, &Options::new()).unwrap();
    let rough = solver.solve(&Options::new().gap(0.5)).unwrap();
    assert_eq!(rough.status, Status::WithinGap);
    let best = solver.solve(&Options::new()).unwrap();
    assert!(best.status == Status::Optimal && (rough.bound..=rough.cost).contains(&best.cost));
    let mut reports = 0;
    let again = solver.solve_with(&Options::new().time_limit(Duration::ZERO), |_| {
        reports += 1;
        ControlFlow::Continue(())
    });
    assert_eq!(again.map(|it| (it.tour, it.status)), Ok((best.tour, Status::Optimal)));
    assert_eq!(reports, 1);
}

#[test]
fn an_observer_pauses_a_search_and_dropping_the_solver_ends_it() {
    let entries = road_like(&mut Rng::with_seed(7), 900, 200);
    let mut solver = Solver::new(&Costs::new(&entries, 900).unwrap(), &Options::new()).unwrap();
    let stop_at_a_tour = |now: &atsp::Progress<i128>| match now.cost {
        Some(_) => ControlFlow::Break(()),
        None => ControlFlow::Continue(()),
    };
    let first = solver.solve_with(&Options::new(), stop_at_a_tour).unwrap();
    let second = solver.solve_with(&Options::new(), stop_at_a_tour).unwrap();
    assert_eq!([first.status, second.status], [Status::Stopped; 2]);
    assert!(second.cost <= first.cost && second.bound >= first.bound);
}
