//! Fixed work: each vector kernel beside its portable twin, the root assignment, and the simplex.
//!
//! `cargo bench --bench kernels --features kernel-bench`

use std::hint::black_box;

use atsp::internals::kernels::{self, portable};
use atsp::internals::simplex::{self, Simplex, Status};
use atsp::internals::{
    DenseSearch, Matching, PricedAssignment, Search, Table, Tolerance, Unmonitored, Weight,
};
use criterion::Criterion;
use fastrand::Rng;

const SIZE: usize = 1000;

/// Times both forms of a kernel, after checking that they agree.
fn compare<K: Copy, T: PartialEq>(
    criterion: &mut Criterion,
    name: &str,
    twins: [K; 2],
    mut run: impl FnMut(K) -> T,
) {
    assert!(run(twins[0]) == run(twins[1]), "the twins of {name} differ");
    for (form, kernel) in ["vector", "portable"].into_iter().zip(twins) {
        criterion.bench_function(&format!("{name}/{form}"), |bencher| {
            bencher.iter(|| run(black_box(kernel)))
        });
    }
}

fn row_kernels(criterion: &mut Criterion) {
    let mut random = Rng::with_seed(1);
    let row: Vec<i32> = (0..SIZE).map(|_| random.i32(0..1_000_000)).collect();
    let potentials: Vec<i64> = (0..SIZE).map(|_| random.i64(-5000..0)).collect();
    let heights: Vec<i32> = (0..SIZE).map(|_| random.i32(0..5000)).collect();

    let twins = [kernels::lane_minima::<i32>, portable::lane_minima::<i32>];
    compare(criterion, "lane_minima", twins, |kernel| kernel(&row, &heights));

    let mut columns = Vec::new();
    let twins = [kernels::columns_below::<i32>, portable::columns_below::<i32>];
    compare(criterion, "columns_below", twins, |kernel| {
        kernel(&row, &heights, 20_000, &mut columns);
        columns.len()
    });

    let (mut distances, mut sources) = (vec![i64::INFINITE; SIZE], vec![0; SIZE]);
    let twins = [kernels::relax_row::<i32>, portable::relax_row::<i32>];
    compare(criterion, "relax_row", twins, |kernel| {
        kernel(&row, &potentials, 7, 1, &mut distances, &mut sources)
    });
}

fn root_assignment(criterion: &mut Criterion) {
    let mut random = Rng::with_seed(2);
    let table = Table::from_fn(SIZE, |_, _| random.i32(0..1_000_000));
    let dense = || {
        let (mut matching, mut watcher) = (Matching::new(SIZE, SIZE), Unmonitored);
        let mut search = Search::new(&mut watcher, Tolerance::default());
        assert!(DenseSearch::new(SIZE).complete(&mut &table, &mut matching, &mut search).unwrap());
        matching.value()
    };
    let priced = || {
        let mut watcher = Unmonitored;
        let mut search = Search::new(&mut watcher, Tolerance::default());
        let mut root = PricedAssignment::new(&table, &mut search);
        assert!(root.complete(&table, &mut search).unwrap());
        root.matching.value()
    };
    assert_eq!(dense(), priced());
    criterion.bench_function("assignment/dense", |bencher| bencher.iter(dense));
    criterion.bench_function("assignment/priced", |bencher| bencher.iter(priced));
}

type Nonzeros = fn(&[f64], f64, &mut Vec<u32>);

fn simplex_kernels(criterion: &mut Criterion) {
    let mut random = Rng::with_seed(3);
    // Many vectors, or the processor would learn their branches.
    let values: Vec<f64> = (0..100 * SIZE).map(|_| f64::from(random.u8(..4) == 0)).collect();
    let plain: Nonzeros = |values, least, places| {
        places.extend((0..).zip(values).filter(|at| at.1.abs() > least).map(|at| at.0));
    };
    let mut places = Vec::new();
    compare(criterion, "push_nonzeros", [simplex::kernels::push_nonzeros, plain], |kernel| {
        places.clear();
        values.chunks(SIZE).for_each(|vector| kernel(vector, 0.5, &mut places));
        places.iter().sum::<u32>()
    });
}

/// A covering program whose rows come a few at a time, as cuts do, or all at once.
fn simplex_rounds(criterion: &mut Criterion) {
    const ROWS: usize = 300;
    let mut random = Rng::with_seed(4);
    let costs: Vec<f64> = (0..SIZE).map(|_| 1.0 + 100.0 * random.f64()).collect();
    let rows: Vec<Vec<u32>> =
        (0..ROWS).map(|_| random.choose_multiple(0..SIZE as u32, 12)).collect();
    let solve = |rows_per_round: usize| {
        let (mut program, mut watcher) = (Simplex::default(), Unmonitored);
        let mut search = Search::new(&mut watcher, Tolerance::default());
        costs.iter().for_each(|&cost| program.add_column(cost, (0.0, 1.0), Status::AtLower));
        for round in rows.chunks(rows_per_round) {
            for row in round {
                program.add_row(
                    row.iter().map(|&column| (column, 1.0)),
                    (1.0, 12.0),
                    Status::Basic(0.0),
                );
            }
            program.solve(f64::INFINITY, usize::MAX, &mut search).unwrap();
        }
        program.objective()
    };
    assert!((solve(10) - solve(ROWS)).abs() < 1e-4);
    criterion.bench_function("simplex/in rounds", |bencher| bencher.iter(|| solve(10)));
    criterion.bench_function("simplex/at once", |bencher| bencher.iter(|| solve(ROWS)));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    row_kernels(&mut criterion);
    root_assignment(&mut criterion);
    simplex_kernels(&mut criterion);
    simplex_rounds(&mut criterion);
    criterion.final_summary();
}
