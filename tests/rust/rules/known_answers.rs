//! Small cases, and what the errors say.

use atsp::{Costs, Error, Method, Options, Rules, Solution, solve};

#[rustfmt::skip]
const MINUTES: [u64; 25] = [
     0, 11,  2,  3,  8,
     6,  0,  7, 19, 25,
    15,  4,  0,  9, 12,
    15,  9, 25,  0, 28,
    28, 21,  1,  7,  0,
];

fn best(options: Options) -> Result<Solution<i128>, String> {
    solve(&Costs::new(&MINUTES, 5).unwrap(), &options).map_err(|error| error.to_string())
}

fn under(rules: Rules) -> Result<Solution<i128>, String> {
    best(Options::new().rules(rules))
}

#[test]
fn each_kind_of_rule_gives_its_answer() {
    let none = Rules::new;
    let all_optional = (1..5).fold(none(), |rules, stop| rules.optional(stop, 1));
    for (rules, tour, cost) in [
        (none().before(3, 4), &[0, 3, 4, 2, 1][..], 42),
        (none().before(1, 4).before(4, 2).optional(4, 1), &[0, 2, 3, 1], 27),
        (none().optional(4, 5), &[0, 2, 3, 1], 31),
        (all_optional, &[0], 4),
        (none().one_of([0, 4]).one_of([1, 3]), &[0, 2, 1], 12),
        (none().window(1, 0.0, 6.0), &[0, 2, 1, 4, 3], 53),
    ] {
        let found = under(rules).unwrap();
        assert_eq!((&found.tour[..], found.cost), (tour, cost));
    }
}

#[test]
fn errors_name_the_rules() {
    let none = Rules::new;
    for (rules, words) in [
        (
            none().before(1, 2).before(2, 3).before(3, 1),
            "node 1 before node 2 before node 3 before node 1",
        ),
        (none().before(1, 0), "node 1 cannot come before the start, node 0"),
        (none().then(1, 2).then(1, 3), "followed by both node 2 and node 3"),
        (none().then(1, 2).then(4, 3).one_of([2, 3]), "node 3 is in one group with node 2"),
        (
            none().before(3, 4).then(1, 2).before(1, 3).before(3, 2),
            "node 1 before node 3; node 3 before node 2; node 1 then node 2",
        ),
        (none().window(1, 0.0, 5.0), "node 1 cannot be reached before its window closes"),
        (
            none().window(3, 3.0, 3.0).window(4, 8.0, 9.0),
            "the windows of node 3 and node 4 exclude",
        ),
        (none().window(1, 5.0, 4.0), "ends before it begins"),
        (none().before(1, 5), "stop 5, but there are only 5"),
        (none().one_of([1, 2]).one_of([2, 3]), "node 2 is in two groups"),
        (none().one_of([1, 2]).optional(2, 1), "node 2 is both optional and in a group"),
        (none().optional(2, 0.5), "a whole number"),
        (none().optional(0, 1).before(1, 2), "need a start"),
    ] {
        let error = under(rules).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
    let options = Options::new().rules(none().before(3, 4));
    let error = best(options.clone().initial_tour(vec![0, 4, 2, 3, 1])).unwrap_err();
    assert_eq!(error, "initial_tour breaks the rule that node 3 comes before node 4");
    assert!(best(options.method(Method::Paper)).unwrap_err().contains("\"paper\" takes no rules"));
}

#[test]
fn rounded_times_keep_their_windows() {
    let third = 1.0 / 3.0;
    let rules = Rules::new().times(vec![third; 25]).window(2, third, 2.5 * third).window(
        4,
        7.0 * third,
        7.0 * third,
    );
    let found = under(rules).unwrap();
    assert_eq!((found.tour, found.schedule[2].begin), (vec![0, 2, 4, 3, 1], 7.0 * third));
}

#[test]
fn a_far_deadline_does_not_blur_the_near_ones() {
    let rules = Rules::new().window(1, 0.0, 7.0).window(2, 0.0, 1e15);
    assert_eq!(under(rules.clone()).unwrap().cost, 53);
    let thirds = MINUTES.iter().map(|&time| time as f64 + 1.0 / 3.0).collect();
    assert_eq!(under(rules.clone().times(thirds)).unwrap().cost, 53);
    assert_eq!(under(rules.clone().window(3, 1e18, 2e18).window(4, 0.0, 1e18)).unwrap().cost, 53);
    assert!(
        under(rules.window(3, 1e40, 2e40).window(4, 0.0, 1e40)).unwrap_err().contains("too far")
    );
}

#[test]
fn a_leg_just_longer_than_all_the_windows_is_late() {
    for reach in [0.0, 3.0] {
        let times = [0.0, 2.0 * reach + 0.1, 0.0, 0.0];
        let rules = Rules::new().window(0, -reach, f64::INFINITY).window(1, -reach, reach);
        let outcome = solve(&Costs::new(&times, 2).unwrap(), &Options::new().rules(rules));
        assert!(matches!(outcome, Err(Error::Conflict(_))), "{outcome:?}");
    }
}

#[test]
fn a_deadline_that_is_just_met_counts() {
    let there_and_back = |leg: f64, leaves: f64, deadline: f64| {
        let rules = Rules::new().window(0, leaves, f64::INFINITY).window(1, leaves, deadline);
        let legs = [0.0, leg, leg, 0.0];
        let found = solve(&Costs::new(&legs, 2).unwrap(), &Options::new().rules(rules));
        found.map(|found| found.schedule[1].begin)
    };
    for (leg, leaves, deadline, too_early) in [
        (600_000_001.0, 1.7e15, 1_700_000_600_000_001.0, 1_700_000_600_000_000.0),
        (600.000001, 1.7e9, 1_700_000_600.000001, 1_700_000_600.0),
        (0.2, 0.1, 0.3, 0.299999999999),
        (50.0 / 60.0, 8.0, 8.0 + 50.0 / 60.0, 8.83333333),
        (1e300 / 3.0, -1e300 / 3.0, 0.0, -1e292),
    ] {
        assert_eq!(there_and_back(leg, leaves, deadline), Ok(deadline));
        assert!(matches!(there_and_back(leg, leaves, too_early), Err(Error::Conflict(_))));
    }
    let singles = [0.0f32, 10.1, 10.1, 0.0];
    let options = Options::new().rules(Rules::new().window(1, 0.0, 10.1));
    assert_eq!(solve(&Costs::new(&singles, 2).unwrap(), &options).unwrap().tour, [0, 1]);
}

#[test]
fn a_shift_that_is_too_short_is_refused_with_the_figures() {
    assert_eq!(
        under(Rules::new().window(0, 2.0, 30.0).service(3, 1.5)).unwrap_err(),
        "no tour exists: the route takes at least 34.5, but it leaves at 2, and the window of \
         node 0 closes at 30"
    );
}
