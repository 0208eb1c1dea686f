//! What a change leaves of a problem's best tour and of its bound.
//!
//! `former` has the number that each stop had before it, or `None` for a new one.

use super::fleet;
use super::floor::Floor;
use super::posed::Posed;
use super::quest::Quest;
use crate::error::Fault;
use crate::model::{AnySource, Row, Source, Total, Value};
use crate::search::Status;

pub fn check_former(former: &[Option<usize>], stops: usize, before: usize) -> Result<(), Fault> {
    if former.len() != stops {
        let given = former.len();
        return Err(Fault::invalid(format!("there are {stops} stops, but {given} former numbers")));
    }
    let mut is_taken = vec![false; before];
    former.iter().flatten().try_for_each(|&stop| match is_taken.get_mut(stop) {
        None => Err(Fault::invalid(format!("there was no stop {stop}: there were {before}"))),
        Some(true) => Err(Fault::invalid(format!("two stops have the former number {stop}"))),
        Some(flag) => {
            *flag = true;
            Ok(())
        }
    })
}

/// The stops that are left of it, in their order, as far as the route's ends allow. A tour is no
/// start for a plan, nor a plan for a tour.
pub fn tour<W: Value, V: Value>(
    old: &Quest<W>,
    new: &Posed<V>,
    former: &[Option<usize>],
) -> Option<Vec<usize>> {
    (old.posed.is_fleet() == new.is_fleet()).then_some(())?;
    let (mut present, route) = (vec![None; old.posed.stops()], new.route);
    for (stop, was) in former.iter().enumerate() {
        was.iter().for_each(|&was| present[was] = Some(stop));
    }
    let old = old.best.as_ref().map(|best| &best.tour).or(old.hint.as_ref())?;
    if new.is_fleet() {
        return fleet::carried(old, |stop| present[stop], new);
    }
    let mut tour: Vec<usize> = old.iter().filter_map(|&stop| present[stop]).collect();
    let start = tour.iter().position(|&stop| Some(stop) == route.path_start());
    tour.rotate_left(start.unwrap_or(0));
    tour.retain(|&stop| Some(stop) != route.end());
    (!tour.is_empty()).then_some(tour)
}

/// The bound that no change of the costs can have undone. There is none under rules, as there a
/// dearer arc may also take longer, and none unless the stops and the ends are the same.
pub fn floor<W: Value, V: Value>(
    old: &Quest<W>,
    new: &Posed<V>,
    former: &[Option<usize>],
) -> Option<Floor<V::Total>> {
    let former: Vec<usize> = former.iter().copied().collect::<Option<_>>()?;
    let (before, best, maximize) = (&old.posed, old.best.as_ref()?, new.options.maximize);
    let ends = [new.route.path_start(), new.route.end()].map(|end| end.map(|end| former[end]));
    let is_alike = before.is_plain()
        && new.is_plain()
        && former.len() == before.stops()
        && former.len() > 1
        && (before.options.maximize, before.route.is_path()) == (maximize, new.route.is_path())
        && ends == [before.route.path_start(), before.route.end()];
    is_alike.then_some(())?;
    let bound = best.bound.amount();
    match (W::any(&*before.costs), V::any(&*new.costs)) {
        (AnySource::Whole(was), AnySource::Whole(is)) => {
            let sign = if maximize { -1 } else { 1 };
            let rise = |was_cost: i64, cost: i64| {
                sign * (i128::from(cost) + is.shift() - i128::from(was_cost) - was.shift())
            };
            let rises = least_rises((was, is), &former, maximize, rise)?;
            // A path leaves every stop but its last.
            let unused = match new.route.end() {
                Some(end) => rises[end],
                None => rises.iter().copied().max().filter(|_| new.route.is_path()).unwrap_or(0),
            };
            let bound = i128::of_amount(bound) + sign * (rises.iter().sum::<i128>() - unused);
            let bound = V::Total::of_amount(bound.amount());
            Some(Floor { bound, optimum: Some(bound), maximize })
        }
        // Differences of floats are rounded, so all that counts is that no arc is better.
        (AnySource::Float(was), AnySource::Float(is)) => {
            let rise = |was: f64, is: f64| -i128::from(if maximize { is > was } else { is < was });
            let rises = least_rises((was, is), &former, maximize, rise)?;
            rises.iter().all(|&rise| rise == 0).then_some(())?;
            let present = |stop| former.iter().position(|&was| was == stop).expect("it is there");
            let is_same = |(from, to)| was.value(from, to) == is.value(present(from), present(to));
            let stays_best = best.status == Status::Optimal
                && was.is_single() == is.is_single()
                && before.route.legs(&best.tour).all(is_same);
            let optimum = stays_best.then(|| V::Total::of_amount(best.cost.amount()));
            Some(Floor { bound: V::Total::of_amount(bound), optimum, maximize })
        }
        _ => None,
    }
}

/// For each stop, the least by which an arc from it has got worse. `None` if an arc is new.
fn least_rises<V: Value>(
    (was, is): (&dyn Source<V>, &dyn Source<V>),
    former: &[usize],
    maximize: bool,
    rise: impl Fn(V, V) -> i128,
) -> Option<Vec<i128>> {
    let (mut old, mut new) = (Row::new(former.len()), Row::new(former.len()));
    let load = |costs: &dyn Source<V>, from: usize, row: &mut Row<V>| {
        costs.load(from, &mut row.values, &mut row.missing);
        row.missing[from] = true;
        let minimized = |&value: &V| if maximize { value.flipped() } else { value };
        V::screen(&row.values.iter().map(minimized).collect::<Vec<_>>(), &mut row.missing);
    };
    let least_rise = |from: usize| {
        load(was, former[from], &mut old);
        load(is, from, &mut new);
        let least = new.arcs().try_fold(None, |least: Option<i128>, (to, cost)| {
            let rise = (!old.missing[former[to]]).then(|| rise(old.values[former[to]], cost))?;
            Some(Some(least.map_or(rise, |least| least.min(rise))))
        });
        Some(least?.unwrap_or(0))
    };
    (0..former.len()).map(least_rise).collect()
}
