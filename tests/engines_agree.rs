//! The exact methods against each other, on instances too large to enumerate.

mod common;

use atsp::{Costs, Method, Options, solve};
use fastrand::Rng;

#[test]
fn the_tuned_search_agrees_with_the_paper() {
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let size = random.usize(15..70);
        let range = [8, 100, 1_000_000, 1 << 55][random.usize(..4)];
        let entries: Vec<i64> = (0..size * size).map(|_| random.i64(0..range)).collect();
        let costs = Costs::new(&entries, size).unwrap();
        let cost = |method| solve(&costs, &Options::new().method(method)).unwrap().cost;
        assert_eq!(cost(Method::Paper), cost(Method::Assignment), "seed {seed}");
    }
}
