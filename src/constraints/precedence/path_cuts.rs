//! Cuts for the order (Balas, Fischetti and Pulleyblank, 1995).
//!
//! The way to a stop avoids all that comes after it, the way from it all that comes before, and the
//! way between two stops both. Each of these ways carries a unit of flow, if its ends are visited.

use crate::basics::bits::{contains, set_bits, set_of, side_without, unite};
use crate::constraints::constraint::{Role, Separator};
use crate::constraints::presolve::Domain;
use crate::cuts::{Crossing, Cut, Network, Point};
use crate::error::Halt;
use crate::params::MaxFlowParams;

struct Ways<'a> {
    domain: &'a Domain,
    root: u32,
    network: Network,
    /// Each with its violation.
    found: Vec<(f64, Crossing, Vec<u32>)>,
}

pub struct PathCuts;

impl Separator for PathCuts {
    fn name(&self) -> &'static str {
        "precedence"
    }

    fn role(&self) -> Role {
        Role::Feasibility
    }

    /// Finds a violated cut if whole flows break the order.
    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        let Some(root) = domain.root_of_order() else { return Ok(Vec::new()) };
        let (size, links) = (domain.size(), domain.order.links());
        let network = Network::new(size, point.flows);
        let mut ways = Ways { domain, root, network, found: Vec::new() };
        let (tails, heads) = (
            set_of(size, links.iter().map(|link| link.0)),
            set_of(size, links.iter().map(|link| link.1)),
        );
        let outer = set_bits(&tails)
            .map(|stop| (root, stop))
            .chain(set_bits(&heads).map(|stop| (stop, root)));
        for (from, to) in outer.chain(links.iter().copied()) {
            ways.examine(from, to);
            point.host.spend(std::mem::take(&mut ways.network.work))?;
        }
        let (mut known, none): (Vec<&[u64]>, _) =
            (point.known_sets.iter().map(|set| set.words()).collect(), set_of(size, []));
        known.sort_unstable();
        known.dedup();
        for set in known {
            let inner = side_without(size, set, !contains(set, root), &none);
            [false, true].into_iter().for_each(|is_entry| ways.lift(&inner, is_entry, None));
            point.host.spend(std::mem::take(&mut ways.network.work))?;
        }
        ways.found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut cuts: Vec<Cut> = Vec::new();
        for (_, crossing, ends) in ways.found {
            point.host.spend(20 * size)?;
            let cut = Cut::of_crossing(size, crossing, &ends);
            cuts.extend(cut.filter(|cut| cuts.iter().all(|other| other.key != cut.key)));
            if cuts.len() >= point.most {
                break;
            }
        }
        Ok(cuts)
    }
}

impl Ways<'_> {
    /// Looks for a bottleneck on the way between two stops, of which one may be the root.
    fn examine(&mut self, from: u32, to: u32) {
        let (size, order, root) = (self.domain.size(), &self.domain.order, self.root);
        let avoided = order.outside(root, [from, to]);
        let visits =
            |stop: u32| if stop == root { 1.0 } else { self.network.visits[stop as usize] };
        let needed = visits(from) + visits(to) - 1.0 - MaxFlowParams::LEAST_SHORTFALL;
        let mut demands = vec![0.0; size];
        demands[to as usize] = f64::INFINITY;
        let Some(near) = self.network.bottleneck(&[(from, 1.0)], &mut demands, &avoided, needed)
        else {
            return;
        };
        let far = self.network.side_of_sink(to, &avoided);
        let rest = |side: &[u64]| side_without(size, side, false, &avoided);
        for (tails, heads) in [(near.clone(), rest(&near)), (rest(&far), far)] {
            self.network.work += 4 * size;
            if to == root {
                self.lift(&tails, false, Some(from));
            } else if from == root {
                self.lift(&heads, true, Some(to));
            } else {
                let crossing = Crossing {
                    tails,
                    heads,
                    too_early_for: set_of(size, [from]),
                    too_late_after: set_of(size, [to]),
                };
                self.keep_if_violated(crossing, &[from, to]);
            }
        }
    }

    /// The first entry into a set without the root avoids all that comes after any of its stops
    /// that is visited, and the last exit all that comes before one. Those are the certain ones,
    /// and the `witness`.
    fn lift(&mut self, set: &[u64], is_entry: bool, witness: Option<u32>) {
        let (size, order, presence) =
            (self.domain.size(), &self.domain.order, &self.domain.presence);
        let certain: Vec<u64> =
            set.iter().zip(presence.certain()).map(|(set, certain)| set & certain).collect();
        let mut avoided = set_of(size, []);
        for stop in set_bits(&certain).chain(witness) {
            unite(&mut avoided, if is_entry { order.later(stop) } else { order.earlier(stop) });
        }
        self.network.work += 6 * size;
        if set_bits(&avoided).next().is_none() {
            return;
        }
        let side = |is_inner| side_without(size, set, is_inner, &avoided);
        let (inner, outer, none) = (side(true), side(false), Vec::new());
        let crossing = match is_entry {
            true => Crossing {
                tails: outer,
                heads: inner,
                too_early_for: none,
                too_late_after: certain,
            },
            false => Crossing {
                tails: inner,
                heads: outer,
                too_early_for: certain,
                too_late_after: none,
            },
        };
        self.keep_if_violated(crossing, witness.as_slice());
    }

    fn keep_if_violated(&mut self, crossing: Crossing, ends: &[u32]) {
        let ends: Vec<u32> =
            ends.iter().copied().filter(|&end| !self.domain.presence.is_certain(end)).collect();
        let left_out = ends.iter().map(|&end| 1.0 - self.network.visits[end as usize]).sum::<f64>();
        let violation =
            1.0 - left_out - self.network.flow_between(&crossing.tails, &crossing.heads);
        self.network.work += 2 * self.network.arcs();
        if violation > MaxFlowParams::LEAST_SHORTFALL {
            self.found.push((violation, crossing, ends));
        }
    }
}
