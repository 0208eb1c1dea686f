//! Which engine runs when. Every choice rests on counted work, so that runs repeat.

use crate::assignment::PricedAssignment;
use crate::branch_bound::{search_as_published, search_under_rising_ceiling};
use crate::heuristic::{Improver, patch_cycles};
use crate::problem::{Entry, Table};
use crate::search::{Halt, Search, UNREACHABLE};
use crate::{Method, Options};

/// Work for each entry of the matrix that the assignment may take before a tour comes first.
const ROOT_WORK_PER_ENTRY: u64 = 40;
/// Work that is too little for anyone to notice.
const NEGLIGIBLE_WORK: u64 = 20_000_000;

pub fn run_engines<E: Entry>(
    table: &mut Table<E>,
    options: &Options,
    search: &mut Search,
) -> Result<(), Halt> {
    if options.method == Method::Paper {
        search.counts.engine = "paper";
        return search_as_published(table, search);
    }
    search.counts.engine =
        if options.method == Method::Heuristic { "heuristic" } else { "assignment" };
    let mut root = solve_root(table, options, search)?;
    if search.is_settled() {
        return Ok(());
    }
    let work = NEGLIGIBLE_WORK + ROOT_WORK_PER_ENTRY * table.size().pow(2) as u64;
    match options.method {
        Method::Heuristic => {
            if search.best().is_none() {
                search
                    .within(work, |search| search_under_rising_ceiling(table, &mut root, search))?;
            }
            Improver::new(table, &root.matching, options.seed, search)?.run(u64::MAX, search)
        }
        Method::Auto => {
            if search
                .within(work, |search| search_under_rising_ceiling(table, &mut root, search))?
                .is_none()
            {
                Improver::new(table, &root.matching, options.seed, search)?
                    .run(u64::MAX, search)?;
            }
            search_under_rising_ceiling(table, &mut root, search)
        }
        _ => search_under_rising_ceiling(table, &mut root, search),
    }
}

/// Solves the assignment, for a bound, and patches it, for a tour.
fn solve_root<E: Entry>(
    table: &Table<E>,
    options: &Options,
    search: &mut Search,
) -> Result<PricedAssignment<E>, Halt> {
    let mut root = PricedAssignment::new(table, search)?;
    let mut work = NEGLIGIBLE_WORK + ROOT_WORK_PER_ENTRY * table.size().pow(2) as u64;
    let mut improver = None;
    let exists = loop {
        if let Some(exists) = search.within(work, |search| root.complete(table, search))? {
            break exists;
        }
        // Some matrices take cubic time. Whoever stops early must still get a good tour.
        let improver = match &mut improver {
            Some(improver) => improver,
            None => improver.insert(Improver::new(table, &root.matching, options.seed, search)?),
        };
        improver.run(work / 2, search)?;
        work *= 2;
    };
    search.raise_bound(if exists { root.matching.value() } else { UNREACHABLE });
    if !search.is_settled() {
        patch_cycles(table, &mut root, search)?;
    }
    Ok(root)
}
