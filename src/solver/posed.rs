//! A problem that owns its costs.

use std::sync::Arc;

use crate::constraints::JobCosts;
use crate::error::Fault;
use crate::model::{Closed, Objective, Route, Row, Source, Value};
use crate::portfolio::{Options, given_fleet};

pub type SharedCosts<V> = Arc<dyn Source<V> + Send>;

#[derive(Clone)]
pub struct Posed<V> {
    pub costs: SharedCosts<V>,
    /// None of them steers a search.
    pub options: Options,
    /// A fleet's vehicles each have their own.
    pub route: Route,
    /// The node of each stop, if the stops are jobs.
    nodes: Option<Vec<usize>>,
}

impl<V: Value> Posed<V> {
    /// Fails on a bad cost, and on options that make no sense whatever the costs are.
    pub fn new(costs: SharedCosts<V>, options: Options) -> Result<Self, Fault> {
        if options.vehicles.is_some() {
            let nodes = given_fleet(&options, costs.size())?.nodes;
            return Self { costs, options, route: Route::Free, nodes }.checked();
        }
        let options = options.for_a_tour()?.into_owned();
        let (nodes, given) = options.given.among_jobs(costs.size())?.unzip();
        let stops = nodes.as_ref().map_or(costs.size(), Vec::len);
        let route = options.route(stops)?;
        given.as_ref().unwrap_or(&options.given).validate(stops, route, options.maximize)?;
        Self { costs, options, route, nodes }.checked()
    }

    /// Fails on a bad cost.
    fn checked(self) -> Result<Self, Fault> {
        self.between_stops(|costs| {
            let closed = Closed::new(costs, self.route, self.options.maximize)?;
            let mut row = Row::new(closed.size());
            (0..self.stops()).try_for_each(|from| closed.load(from, &mut row))
        })?;
        Ok(self)
    }

    pub fn is_fleet(&self) -> bool {
        self.options.vehicles.is_some()
    }

    pub fn stops(&self) -> usize {
        self.nodes.as_ref().map_or(self.costs.size(), Vec::len)
    }

    pub fn between_stops<T>(&self, read: impl FnOnce(&dyn Source<V>) -> T) -> T {
        match &self.nodes {
            Some(nodes) => read(&JobCosts::new(&*self.costs, nodes)),
            None => read(&*self.costs),
        }
    }

    /// Whether it is no more than a matrix.
    pub fn is_plain(&self) -> bool {
        self.options.beyond_costs().is_none()
    }

    /// Whether its cost is all that makes one tour better than another.
    pub fn goes_by_cost_alone(&self) -> bool {
        !self.options.best_effort && self.options.given.objective != Objective::Bottleneck
    }

    /// A total as one that is to be minimized, or back again.
    pub fn signed(&self, total: V::Total) -> V::Total {
        if self.options.maximize { -total } else { total }
    }

    /// The sum of the costs of a tour's legs.
    pub fn travel(&self, tour: &[usize]) -> V::Total {
        self.between_stops(|costs| {
            V::total(self.route.legs(tour).map(|(from, to)| costs.value(from, to)), costs.shift())
        })
    }
}
