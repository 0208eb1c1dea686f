use fastrand::Rng;

use super::lp::sabotage::SABOTEUR;
use super::model::{Cut, Flow, SiteSet, Sites};
use super::separation::{CutRequest, Separator};
use crate::basics::Table;
use crate::basics::tour::successors;
use crate::numerics::assignment::{DenseSearch, Matching};
use crate::params::Params;
use crate::search::{Search, Tolerance, Unmonitored};
use crate::{Costs, Method, Options, solve};

const REQUEST: CutRequest = CutRequest { cuts: 5, work: 1_000_000, least_violation: 0.01 };

static PDHG: Params = {
    let mut params = Params::defaults();
    params.branch_cut.pdhg.sites_without_simplex = 0;
    params
};

#[test]
fn corrupt_duals_cost_time_but_not_the_optimum() {
    for is_symmetric in [false, true] {
        let mut corrupted = 0;
        for seed in 0..300 {
            let mut random = Rng::with_seed(seed);
            let size = random.usize(8..16);
            let cost = |at: usize| {
                ((at / size + 1) * (at % size + 1) * 7919 % 1000) as i64 + random.i64(0..150)
            };
            let mut entries: Vec<i64> = (0..size * size).map(cost).collect();
            for at in (0..size * size).filter(|_| is_symmetric) {
                entries[at] = entries[at % size * size + at / size];
            }
            let costs = Costs::new(&entries, size).unwrap();
            let optimum = solve(&costs, &Options::new().method(Method::Assignment)).unwrap().cost;
            SABOTEUR.set(Some((random, 0)));
            let cuts = Options::new().method(Method::Cuts);
            let solution =
                solve(&costs, &if seed % 30 == 0 { cuts.params(&PDHG) } else { cuts }).unwrap();
            corrupted += SABOTEUR.take().unwrap().1;
            assert_eq!((solution.cost, solution.bound), (optimum, optimum), "seed {seed}");
        }
        assert!(corrupted > 100);
    }
}

fn random_tour(random: &mut Rng, size: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..size as u32).collect();
    random.shuffle(&mut order);
    successors(&order)
}

#[test]
fn any_odd_number_of_sets_gives_a_valid_cut() {
    let mut random = Rng::with_seed(9);
    for _ in 0..3000 {
        let (size, count) = (random.usize(3..8), 2 * random.usize(..3) + 1);
        let mut set = || SiteSet::new(size, (0..size as u32).filter(|_| random.u8(..3) == 0));
        let handle = set();
        let Some(cut) = Cut::new(size, (0..count).map(|_| set()).collect(), Some(&handle)) else {
            continue;
        };
        for _ in 0..30 {
            let arcs = || (0..).zip(random_tour(&mut random.clone(), size));
            let left_side: i32 = arcs().map(|(from, to)| cut.coefficient(from, to)).sum();
            assert!(left_side >= cut.least());
            assert_eq!(
                left_side,
                arcs().map(|(from, to)| cut.round_trip(from) - cut.saving(from, to)).sum::<i32>()
            );
            assert!(arcs().all(|(from, to)| cut.saving(from, to) >= 0));
            random.u64(..);
        }
    }
}

/// Runs `check` with sites that have no twins.
fn with_sites(size: usize, check: impl FnOnce(&Sites, &mut Separator, &mut Search)) {
    let mut random = Rng::with_seed(10);
    with_sites_of(&Table::from_fn(size, |_, _| random.i32(0..1_000_000)), check);
}

fn with_sites_of(table: &Table<i32>, check: impl FnOnce(&Sites, &mut Separator, &mut Search)) {
    let (size, mut watcher) = (table.size(), Unmonitored);
    let mut search = Search::new(&mut watcher, Tolerance::default());
    let mut matching = Matching::new(size, size);
    DenseSearch::new(size).complete(&mut &*table, &mut matching, &mut search).unwrap();
    check(
        &Sites::new(table, &matching, &mut search).unwrap(),
        &mut Separator::new(Default::default(), Rng::with_seed(10)),
        &mut search,
    );
}

fn symmetric_cost(from: usize, to: usize) -> i32 {
    Rng::with_seed((from.min(to) * 1000 + from.max(to)) as u64).i32(0..1_000_000)
}

#[test]
fn sites_are_undirected_if_every_tour_costs_the_same_both_ways() {
    let is_undirected = |extra: &dyn Fn(usize, usize) -> i32| {
        let mut answer = false;
        let table = Table::from_fn(150, |from, to| symmetric_cost(from, to) + extra(from, to));
        with_sites_of(&table, |sites, _, _| answer = sites.is_undirected());
        answer
    };
    assert!(is_undirected(&|_, _| 0));
    assert!(is_undirected(&|from, to| (7 * from + to * to) as i32));
    for arc in [(0, 1), (149, 3), (70, 140), (148, 149)] {
        assert!(!is_undirected(&|from, to| i32::from((from, to) == arc)));
    }
}

#[test]
fn dominoes_find_a_most_violated_comb() {
    // Two rings of half edges are joined by teeth. Each end of a tooth is a pair of sites.
    const TEETH: u32 = 11;
    let tooth = |tooth: u32| {
        let (own, next) = (4 * tooth, 4 * ((tooth + 1) % TEETH));
        let side = move |at: u32| [(own + at, own + at + 1, 1.0), (own + at + 1, next + at, 0.5)];
        side(0).into_iter().chain(side(2)).chain([(own, own + 2, 0.5), (own + 1, own + 3, 0.5)])
    };
    let flows: Vec<Flow> = (0..TEETH)
        .flat_map(tooth)
        .flat_map(|(a, b, x)| [(a, b), (b, a)].map(|(from, to)| Flow { from, to, amount: x / 2.0 }))
        .collect();
    with_sites_of(
        &Table::from_fn(4 * TEETH as usize, symmetric_cost),
        |sites, separator, search| {
            assert!(separator.required(sites, &flows, search).unwrap().is_empty());
            let cuts = separator.strengthening(sites, &flows, &[], REQUEST, 2, search).unwrap();
            assert!(cuts[0].dominoes().count() >= 3);
            assert_eq!(cuts[0].left_side(&flows), f64::from(cuts[0].least()) - 0.5);
        },
    );
}

#[test]
fn subtour_separation_agrees_with_enumeration() {
    let mut random = Rng::with_seed(11);
    with_sites(9, |sites, separator, search| {
        for _ in 0..2000 {
            let mut flows = Vec::new();
            let parts = random.u32(1..5);
            for _ in 0..parts {
                let mut next: Vec<u32> = (0..9).collect();
                while (0..).zip(&next).any(|(from, &to)| from == to) {
                    random.shuffle(&mut next);
                }
                flows.extend((0..).zip(next).map(|(from, to)| Flow {
                    from,
                    to,
                    amount: 1.0 / f64::from(parts),
                }));
            }
            let outflow = |set: u32| {
                flows
                    .iter()
                    .filter(|flow| set >> flow.from & !(set >> flow.to) & 1 == 1)
                    .map(|flow| flow.amount)
                    .sum::<f64>()
            };
            let cuts = separator.required(sites, &flows, search).unwrap();
            assert_eq!(cuts.is_empty(), (1..511).all(|set| outflow(set) > 0.999));
            assert!(cuts.iter().all(|cut| cut.left_side(&flows) < 0.999));
        }
    });
}

#[test]
fn a_blossom_and_an_odd_alternating_trail_are_found() {
    let flow = |(from, to, amount)| Flow { from, to, amount };
    let prism = (0..3)
        .flat_map(|a| [(a, (a + 1) % 3, 0.25), (a + 3, (a + 1) % 3 + 3, 0.25), (a, a + 3, 0.5)]);
    let blossom: Vec<Flow> =
        prism.flat_map(|(a, b, amount)| [(a, b, amount), (b, a, amount)]).map(flow).collect();
    let trail = [(0, 1), (1, 0), (2, 3), (3, 2), (0, 2), (2, 1), (1, 3), (3, 0)]
        .map(|(a, b)| flow((a, b, 0.5)));
    for (size, flows) in [(6, &blossom[..]), (4, &trail[..])] {
        with_sites(size, |sites, separator, search| {
            assert!(separator.required(sites, flows, search).unwrap().is_empty());
            // Parity cuts are built on the sets of the cuts in use.
            let pairs = flows.iter().map(|flow| SiteSet::new(size, [flow.from, flow.to]));
            let known: Vec<Cut> = pairs.filter_map(|set| Cut::new(size, vec![set], None)).collect();
            let known: Vec<&Cut> = known.iter().collect();
            let cuts = separator.strengthening(sites, flows, &known, REQUEST, 2, search).unwrap();
            assert_eq!(cuts[0].left_side(flows), f64::from(cuts[0].least()) - 0.5);
        });
    }
}
