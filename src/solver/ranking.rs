//! The best tours in their order. Each is the best of those that are not ranked before it.

use super::floor::Floor;
use super::posed::Posed;
use super::quest::Quest;
use crate::constraints::RankedTours;
use crate::model::{AnySource, Route, Source, Total, Value};
use crate::portfolio::Options;
use crate::search::Solution;

/// How many of each ranked tour's cheapest neighbours are kept, for later searches to start from.
const NEIGHBOURS_KEPT: usize = 8;

pub struct Ranking<V: Value> {
    pub solutions: Vec<Solution<V::Total>>,
    passed_over: RankedTours,
    /// Each with the sum of its arcs, to be minimized.
    neighbours: Vec<(f64, Vec<usize>)>,
}

impl<V: Value> Ranking<V> {
    pub fn new() -> Self {
        Self { solutions: Vec::new(), passed_over: RankedTours::default(), neighbours: Vec::new() }
    }

    /// Ranks a solution that is proved to be next, and returns the quest for the one after it.
    pub fn add(&mut self, solution: Solution<V::Total>, posed: &Posed<V>) -> Quest<V> {
        let (tour, is_path) = (&solution.tour, posed.route.is_path());
        self.passed_over.insert(tour, is_path);
        let reverse = reverse_of(tour, posed.route);
        let is_alike = |costs: &dyn Source<V>| {
            posed.route.legs(tour).all(|(a, b)| costs.value(a, b) == costs.value(b, a))
        };
        if let Some(reverse) = reverse.as_ref().filter(|_| posed.between_stops(is_alike)) {
            self.passed_over.insert(reverse, is_path);
        }
        let near = posed.between_stops(|costs| cheapest_neighbours(tour, V::any(costs), posed));
        let travel = |tour: Vec<usize>| (Total::to_f64(posed.signed(posed.travel(&tour))), tour);
        self.neighbours.extend(reverse.into_iter().chain(near).map(travel));
        self.neighbours.retain(|(_, tour)| !self.passed_over.contains(tour, is_path));
        let hint = self.neighbours.iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let floor = (!posed.options.best_effort).then(|| Floor {
            bound: solution.bound,
            optimum: (V::IS_WHOLE && posed.goes_by_cost_alone()).then_some(solution.cost),
            maximize: posed.options.maximize,
        });
        self.solutions.push(solution);
        let given = posed.options.given.excluding(self.passed_over.clone());
        let mut rest = posed.clone();
        rest.options = Options { given, ..rest.options };
        Quest::new(rest, hint.map(|hint| hint.1.clone()), floor)
    }
}

/// `None` if a given end keeps the route from being turned round.
fn reverse_of(tour: &[usize], route: Route) -> Option<Vec<usize>> {
    let mut reverse = tour.to_vec();
    match route {
        Route::Tour(_) => reverse.get_mut(1..)?.reverse(),
        Route::Free => reverse.reverse(),
        _ => return None,
    }
    Some(reverse)
}

/// The tours with one stop moved elsewhere whose arcs cost the least. The ends stay.
fn cheapest_neighbours<V: Value>(
    tour: &[usize],
    costs: AnySource,
    posed: &Posed<V>,
) -> Vec<Vec<usize>> {
    let sign = if posed.options.maximize { -1.0 } else { 1.0 };
    let places = tour.len() - usize::from(posed.route.is_path()).min(tour.len());
    let cost = |a: usize, b: usize| sign * costs.value(tour[a], tour[b % tour.len()]);
    let cheapest_move = |from: usize| {
        let saving = cost(from - 1, from) + cost(from, from + 1) - cost(from - 1, from + 1);
        let change = |to: usize| cost(to, from) + cost(from, to + 1) - cost(to, to + 1) - saving;
        let elsewhere = (0..places).filter(|&to| to + 1 != from && to != from);
        let moves = elsewhere.map(|to| (change(to), from, to)).filter(|it| it.0.is_finite());
        moves.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut moves: Vec<_> = (1..places).filter_map(cheapest_move).collect();
    moves.sort_by(|a, b| a.0.total_cmp(&b.0));
    let moved = |(_, from, to): (f64, usize, usize)| {
        let mut moved = tour.to_vec();
        let stop = moved.remove(from);
        moved.insert(to + usize::from(to < from), stop);
        moved
    };
    moves.into_iter().take(NEIGHBOURS_KEPT).map(moved).collect()
}
