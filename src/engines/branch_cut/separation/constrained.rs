//! The constraints' own families of cuts, run on a round's solution.

use std::sync::Arc;

use fastrand::Rng;

use super::graphs::{Clusters, Shrunk, TightSets};
use super::round::Round;
use crate::basics::bits::set_bits;
use crate::constraints::{Role, Separator};
use crate::cuts::{Cut, Flow, Host, Point, SiteSet};
use crate::engines::branch_cut::model::Sites;
use crate::error::Fault;
use crate::search::{Halt, Search};

/// The families that have one of these roles.
pub fn families<'a>(sites: &'a Sites, roles: &[Role]) -> Vec<&'a dyn Separator> {
    let all = sites.problem().into_iter().flat_map(|problem| problem.separators());
    all.filter(|family| roles.contains(&family.role())).collect()
}

pub fn separate(
    family: &dyn Separator,
    round: &mut Round,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let known_sets: &[&SiteSet] = &round.known_sets().collect::<Vec<_>>();
    let Round { sites, flows, most, clusters, random, .. } = round;
    let domain = sites.domain().expect("the family is a constraint's");
    let host = &mut RoundHost { sites, flows, known_sets, clusters, random, search };
    let cuts = family.separate(domain, &mut Point { flows, known_sets, most: *most, host })?;
    Ok(cuts.into_iter().map(Arc::new).collect())
}

struct RoundHost<'a, 's> {
    sites: &'a Sites<'a>,
    flows: &'a [Flow],
    known_sets: &'a [&'a SiteSet],
    clusters: &'a mut Clusters,
    random: &'a mut Rng,
    search: &'a mut Search<'s>,
}

impl Host for RoundHost<'_, '_> {
    fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.search.spend(work)
    }

    fn give_up(&mut self, shortage: Fault) -> Halt {
        self.search.give_up(shortage)
    }

    fn random(&mut self) -> &mut Rng {
        self.random
    }

    fn penalty(&self, site: u32) -> i128 {
        self.sites.penalty(site).unwrap_or(0)
    }

    fn hosts_of_unvisited(&self) -> Vec<(u32, u32)> {
        self.sites.hosts_of_unvisited(self.flows)
    }

    fn best_cost(&self) -> i128 {
        self.search.cost()
    }

    fn tight_sets(&mut self, most: f64, shrinkings: usize) -> Result<Vec<(SiteSet, f64)>, Halt> {
        let graph = Shrunk::new(self.sites, self.flows);
        let mut sets = TightSets::new(&graph, most);
        sets.add_known(self.known_sets.iter().copied(), self.search)?;
        for _ in 0..shrinkings {
            sets.add_hierarchy(self.clusters, self.random, self.search)?;
        }
        Ok(sets.iter().map(|set| (graph.expand(set_bits(set.nodes)), set.value)).collect())
    }
}
