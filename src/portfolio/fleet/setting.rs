//! A fleet with each kind's costs between the stops.

use crate::constraints::{GivenFleet, JobCosts};
use crate::error::Fault;
use crate::evaluation::PlanJudge;
use crate::model::{AnySource, Source, Value};
use crate::portfolio::options::Options;

/// With more, the matrices of its engines would take many gigabytes.
pub const MOST_STOPS: usize = 10_000;

pub struct Setting<'a, V> {
    pub given: &'a GivenFleet,
    pub costs: &'a [&'a dyn Source<V>],
}

impl<V> Clone for Setting<'_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for Setting<'_, V> {}

/// Fails if the options make no sense, whatever the costs between so many nodes are.
pub fn given_fleet(options: &Options, nodes: usize) -> Result<GivenFleet, Fault> {
    options.check_steering()?;
    let vehicles = options.for_a_fleet()?;
    if options.maximize {
        return Err(Fault::invalid(
            "a fleet takes no maximize; give optional stops their penalties, or negate the costs",
        ));
    }
    let given = GivenFleet::new(
        &options.given,
        vehicles,
        (options.start, options.end, options.path),
        nodes,
    )?;
    match given.is_depot.len() {
        stops if stops > MOST_STOPS => Err(Fault::invalid(format!(
            "{stops} stops is past the limit of {MOST_STOPS} for a fleet"
        ))),
        _ => Ok(given),
    }
}

impl<'a, V: Value> Setting<'a, V> {
    pub fn with<T>(
        source: &dyn Source<V>,
        options: &Options,
        read: impl FnOnce(Setting<V>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let given = &given_fleet(options, source.size())?;
        let own: Vec<Option<AnySource>> =
            given.kinds.iter().map(|kind| kind.costs.as_ref().map(|own| own.source())).collect();
        let views = own
            .iter()
            .map(|own| own.as_ref().map_or(Some(source), V::view))
            .collect::<Option<Vec<_>>>();
        let views = views.ok_or_else(|| Fault::invalid("a vehicle's own costs are floats, but the others are integers; give them all as floats"))?;
        let of_jobs: Vec<_> = given
            .nodes
            .iter()
            .flat_map(|nodes| views.iter().map(|&costs| JobCosts::new(costs, nodes)))
            .collect();
        let between_jobs: Vec<&dyn Source<V>> =
            of_jobs.iter().map(|costs| costs as &dyn Source<V>).collect();
        read(Setting { given, costs: if given.nodes.is_some() { &between_jobs } else { &views } })
    }

    pub fn judge(self, is_lenient: bool) -> PlanJudge<'a, V> {
        PlanJudge { fleet: self.given, costs: self.costs, is_lenient }
    }
}
