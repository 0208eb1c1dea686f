//! The costs and the constraints, as the annealing sees them. Threads share them.

use super::exchange::Exchanger;
use super::guide::Guide;
use super::route::WorkingRoute;
use crate::basics::Entry;
use crate::constraints::{Constraints, Domain, Resources};
use crate::engines::local_search::candidate_graph::CandidateGraph;

/// The sum of a tour's entries in the engines' matrix, unless one is missing.
type ArcSum<'a> = Box<dyn Fn(&[u32]) -> Option<i128> + Sync + 'a>;

pub struct Setup<'a, E> {
    pub graph: CandidateGraph<'a, E>,
    pub guide: Option<&'a Guide>,
    pub arc_sum: ArcSum<'a>,
    pub constraints: &'a Constraints,
}

pub struct Neighbourhood<'a, E, R: Resources> {
    pub graph: CandidateGraph<'a, E>,
    pub guide: Option<&'a Guide>,
    pub arc_sum: ArcSum<'a>,
    pub domain: &'a Domain,
    pub resources: R,
    /// The constraints, if a route without excess may yet fail their check.
    to_check: Option<&'a Constraints>,
    pub exchanger: Exchanger,
    /// The typical difference between a node's good arcs, and what a unit of excess is like.
    pub spread: f64,
    pub weight: f64,
}

/// What the best route is chosen by: its value, and then its price by a guide that differs.
pub type Rank = (i128, i64);
pub const WORST: Rank = (i128::MAX, 0);

impl<'a, E: Entry, R: Resources> Neighbourhood<'a, E, R> {
    pub fn new(Setup { graph, guide, arc_sum, constraints }: Setup<'a, E>, resources: R) -> Self {
        let domain = &constraints.domain;
        let (mut spreads, mut usages, mut prices) = (Vec::new(), 0.0, 0.0);
        for node in 0..domain.size() as u32 {
            let usable = graph.candidates(node).iter().filter(|near| {
                domain.usable.has(node, near.to)
                    && !graph.is_missing(node, near.to)
                    && !domain.partners(node).contains(&near.to)
            });
            let near: Vec<_> = usable.take(6).collect();
            if let [first, .., last] = near[..] {
                spreads.push((last.price - first.price) as f64);
                prices += (last.price - first.price) as f64;
                let usage = |to| resources.usage(node, to);
                usages += (usage(last.to) - usage(first.to)).abs() as f64;
            }
        }
        // The widest tenth are stand-ins or outliers.
        spreads.sort_by(f64::total_cmp);
        spreads.truncate(spreads.len() - spreads.len() / 10);
        let spread = (spreads.iter().sum::<f64>() / spreads.len() as f64).max(0.5);
        let exchanger = Exchanger::new(domain.size(), domain.order.links());
        let is_relaxed = constraints.forms().is_relaxed || !domain.presence.bundles().is_empty();
        let to_check = is_relaxed.then_some(constraints);
        Self {
            graph,
            guide,
            arc_sum,
            domain,
            resources,
            to_check,
            exchanger,
            spread,
            weight: (prices + 1.0) / (usages + 1.0),
        }
    }

    #[inline]
    pub fn rank(&self, route: &mut WorkingRoute<E, R>) -> Rank {
        let surcharge = if R::ARE_PRICED {
            (route.strain.price as f64 * route.price_factor) as i128
        } else {
            0
        };
        let Some(plain) = self.guide.and_then(|guide| guide.plain.as_ref()) else {
            return (i128::from(route.price) + surcharge, 0);
        };
        let cost = |from: u32, to: u32| i128::from(plain.cost(from as usize, to as usize));
        route.work += 2 * route.nodes.len();
        let steps = route.nodes.windows(2).map(|arc| {
            let saved =
                if self.domain.presence.is_certain(arc[0]) { 0 } else { cost(arc[0], arc[0]) };
            cost(arc[0], arc[1]) - saved
        });
        (steps.sum::<i128>() + surcharge, route.price)
    }

    pub fn is_flat(&self) -> bool {
        self.guide.is_some_and(|guide| guide.plain.is_some())
    }

    pub fn accepts(&self, route: &mut WorkingRoute<E, R>) -> bool {
        let passes = |constraints: &Constraints| {
            route.work += 10 * self.domain.size();
            constraints.accepts(&self.domain.successors(route.cycle()))
        };
        self.to_check.is_none_or(passes)
    }
}
