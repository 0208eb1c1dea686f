//! The ways that the order demands, for cuts that go round whole clusters. Without those, the flow
//! runs much of a nearly symmetric tour backward.

use crate::basics::bits::{contains, overlap, set_bits, set_of, side_without, subtract, unite};
use crate::constraints::constraint::{Role, Separator};
use crate::constraints::detours::{Way, detour_cuts, tight_sets};
use crate::constraints::presolve::Domain;
use crate::cuts::{Cut, Point};
use crate::error::Halt;
use crate::params::DetourParams;

pub struct ClusterCuts;

impl Separator for ClusterCuts {
    fn name(&self) -> &'static str {
        "precedence cluster"
    }

    fn role(&self) -> Role {
        Role::Strengthening
    }

    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        let Some(root) = domain.root_of_order() else { return Ok(Vec::new()) };
        let (sets, random) = (tight_sets(point)?, point.host.random());
        let links = random.choose_multiple(domain.order.links(), DetourParams::MOST_LINKS);
        let mut ends: Vec<_> =
            links.into_iter().flat_map(|&(a, b)| [[root, a], [a, b], [b, root]]).collect();
        ends.sort_unstable();
        ends.dedup();
        let mut ways: Vec<Way> = ends.into_iter().map(|ends| between(domain, root, ends)).collect();
        for (set, _) in random.choose_multiple(&sets, DetourParams::MOST_SETS) {
            ways.extend(
                [true, false]
                    .map(|is_entry| with_root(domain, root, set.words(), is_entry))
                    .into_iter()
                    .flatten(),
            );
        }
        point.host.spend(5 * domain.size() * ways.len())?;
        detour_cuts(domain, &ways, &sets, point)
    }
}

fn between(domain: &Domain, root: u32, ends: [u32; 2]) -> Way {
    let avoided = domain.order.outside(root, ends);
    let [sources, sinks] = ends.map(|end| set_of(domain.size(), [end]));
    let doubtful = ends.into_iter().filter(|&end| !domain.presence.is_certain(end)).collect();
    Way { sources, sinks, avoided, doubtful, is_undirected: false }
}

/// From the root to the first certain stop on the set's other side, which avoids all that comes
/// after any of them. Or else from the last of them back to the root.
fn with_root(domain: &Domain, root: u32, set: &[u64], is_entry: bool) -> Option<Way> {
    let (size, order) = (domain.size(), &domain.order);
    let (mut avoided, home) = (set_of(size, []), set_of(size, [root]));
    let mut stops = side_without(size, set, !contains(set, root), &avoided);
    stops.iter_mut().zip(domain.presence.certain()).for_each(|(stops, certain)| *stops &= certain);
    for stop in set_bits(&stops) {
        unite(&mut avoided, if is_entry { order.later(stop) } else { order.earlier(stop) });
    }
    subtract(&mut stops, &avoided);
    let is_of_use = overlap(&avoided, &avoided) && overlap(&stops, &stops);
    let (sources, sinks) = if is_entry { (home, stops) } else { (stops, home) };
    is_of_use.then_some(Way { sources, sinks, avoided, doubtful: Vec::new(), is_undirected: false })
}
