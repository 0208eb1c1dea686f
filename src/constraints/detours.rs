//! Cuts for a way that every tour takes, and that must avoid some stops.
//!
//! The linear program gets past such a stop by a small change close to it. But if a *cluster*
//! around the stop is left only once, the way cannot enter that at all. So the way crosses each cut
//! that goes round some clusters, unless one of them is left a second time.

use super::presolve::Domain;
use crate::basics::bits::{contains, overlap, set_bits, set_of, side_without, subtract, unite};
use crate::cuts::{Cut, Flow, LEAST_VIOLATION, Network, Point, SiteSet};
use crate::error::Halt;
use crate::params::{DetourParams, MaxFlowParams};

/// Each tour goes from a source to a sink without passing an avoided stop, unless it leaves out a
/// doubtful one. The three sets have no node in common.
pub struct Way {
    pub sources: Vec<u64>,
    pub sinks: Vec<u64>,
    pub avoided: Vec<u64>,
    pub doubtful: Vec<u32>,
    /// Whether the tour may as well go from the sink to the source.
    pub is_undirected: bool,
}

struct Cluster {
    sites: Vec<u64>,
    /// How much more than once it is left.
    slack: f64,
}

/// A way crosses from `near` to `far`, or one of the clusters is left again.
struct Detour {
    violation: f64,
    near: Vec<u64>,
    far: Vec<u64>,
    clusters: Vec<usize>,
}

struct Finder<'a> {
    domain: &'a Domain,
    /// Of the flows, and of those taken both ways.
    networks: [Network; 2],
    work: usize,
    /// The largest first.
    clusters: Vec<Cluster>,
    /// For each avoided stop, those that hold it.
    around: Vec<Vec<usize>>,
}

/// The sets that clusters are taken from, with how often each is left.
pub fn tight_sets(point: &mut Point) -> Result<Vec<(SiteSet, f64)>, Halt> {
    let most = 1.0 + DetourParams::SLACKS[DetourParams::SLACKS.len() - 1];
    let mut sets = point.host.tight_sets(most, DetourParams::HIERARCHIES)?;
    sets.retain(|set| set.1 > 1.0 - LEAST_VIOLATION);
    Ok(sets)
}

/// The most violated first.
pub fn detour_cuts(
    domain: &Domain,
    ways: &[Way],
    sets: &[(SiteSet, f64)],
    point: &mut Point,
) -> Result<Vec<Cut>, Halt> {
    let (mut finder, mut found) = (Finder::new(domain, ways, sets, point)?, Vec::new());
    for way in ways {
        let mut last = None;
        for most_slack in DetourParams::SLACKS {
            let chosen = finder.choose_clusters(way, most_slack, point);
            if last.as_ref() != Some(&chosen) {
                found.extend(finder.examine(way, &chosen).map(|detour| (detour, way)));
                last = Some(chosen);
            }
        }
        point.host.spend(std::mem::take(&mut finder.work))?;
    }
    found.sort_by(|a, b| b.0.violation.total_cmp(&a.0.violation));
    found.dedup_by(|a, b| (&a.0.near, &a.0.far) == (&b.0.near, &b.0.far));
    let mut cuts = Vec::<Cut>::new();
    for (detour, way) in found.into_iter().take(point.most.saturating_mul(2)) {
        if cuts.len() < point.most {
            point.host.spend(30 * domain.size())?;
            let cut = finder.cut_of(&detour, way);
            cuts.extend(cut.filter(|cut| cuts.iter().all(|other| other.key != cut.key)));
        }
    }
    Ok(cuts)
}

/// Each flow between two nodes, and its reverse.
pub fn both_ways(flows: &[Flow]) -> Vec<Flow> {
    let between = flows.iter().filter(|flow| flow.from != flow.to);
    between.flat_map(|&flow| [flow, Flow { from: flow.to, to: flow.from, ..flow }]).collect()
}

impl<'a> Finder<'a> {
    fn new(
        domain: &'a Domain,
        ways: &[Way],
        sets: &[(SiteSet, f64)],
        point: &mut Point,
    ) -> Result<Self, Halt> {
        let (size, mut clusters) = (domain.size(), Vec::new());
        let mut avoided = set_of(size, []);
        for (set, exits) in sets {
            let sides =
                [true, false].map(|is_inner| side_without(size, set.words(), is_inner, &avoided));
            clusters.extend(sides.map(|sites| Cluster { sites, slack: (exits - 1.0).max(0.0) }));
        }
        let count =
            |sites: &[u64]| sites.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        clusters.retain(|cluster| count(&cluster.sites) > 1);
        clusters.sort_by_cached_key(|cluster| size - count(&cluster.sites));
        ways.iter().for_each(|way| unite(&mut avoided, &way.avoided));
        let mut around = vec![Vec::new(); size];
        for (number, cluster) in clusters.iter().enumerate() {
            let held: Vec<u64> = cluster.sites.iter().zip(&avoided).map(|(a, b)| a & b).collect();
            set_bits(&held).for_each(|node| around[node as usize].push(number));
        }
        point.host.spend(100 * clusters.len() + 3 * around.iter().map(Vec::len).sum::<usize>())?;
        let is_needed = ways.iter().any(|way| way.is_undirected);
        let both_ways = if is_needed { both_ways(point.flows) } else { Vec::new() };
        let networks = [point.flows, &both_ways].map(|flows| Network::new(size, flows));
        Ok(Self { domain, networks, work: 0, clusters, around })
    }

    /// Large ones that are apart from each other and from the way's ends, each around an avoided
    /// stop that is certain.
    fn choose_clusters(&mut self, way: &Way, most_slack: f64, point: &mut Point) -> Vec<usize> {
        let certain = set_bits(&way.avoided).filter(|&stop| self.domain.presence.is_certain(stop));
        let mut stops: Vec<u32> = certain.collect();
        point.host.random().shuffle(&mut stops);
        let (mut taken, mut chosen, mut slack) = (way.sources.clone(), Vec::new(), 0.0);
        unite(&mut taken, &way.sinks);
        for &stop in stops.iter().take(DetourParams::MOST_CLUSTERS) {
            let fits = |&&number: &&usize| {
                let cluster = &self.clusters[number];
                slack + cluster.slack <= most_slack && !overlap(&cluster.sites, &taken)
            };
            let open = if contains(&taken, stop) { &[][..] } else { &self.around[stop as usize] };
            self.work += 20 + 3 * open.len();
            if let Some(&number) = open.iter().find(fits) {
                unite(&mut taken, &self.clusters[number].sites);
                slack += self.clusters[number].slack;
                chosen.push(number);
            }
        }
        chosen.sort_unstable();
        chosen
    }

    fn examine(&mut self, way: &Way, chosen: &[usize]) -> Option<Detour> {
        let (size, mut avoided) = (self.domain.size(), way.avoided.clone());
        chosen.iter().for_each(|&number| unite(&mut avoided, &self.clusters[number].sites));
        let slack_of =
            |chosen: &[usize]| chosen.iter().map(|&at| self.clusters[at].slack).sum::<f64>();
        let doubts = way.doubtful.iter().map(|&stop| 1.0 - self.networks[0].visits[stop as usize]);
        let (needed, mut demands) = (1.0 - doubts.sum::<f64>(), vec![0.0; size]);
        let network = &mut self.networks[usize::from(way.is_undirected)];
        set_bits(&way.sinks).for_each(|sink| demands[sink as usize] = f64::INFINITY);
        let sources: Vec<_> = set_bits(&way.sources).map(|source| (source, 2.0)).collect();
        let least = needed - slack_of(chosen) - MaxFlowParams::LEAST_SHORTFALL;
        let near = network.bottleneck(&sources, &mut demands, &avoided, least);
        self.work += std::mem::take(&mut network.work);
        let mut near = near?;
        let mut far = side_without(size, &near, false, &avoided);
        // A cluster through which little could pass joins a side.
        let mut clusters = chosen.to_vec();
        clusters.retain(|&number| {
            let Cluster { sites, slack } = &self.clusters[number];
            let mut rest = sites.clone();
            subtract(&mut rest, &way.avoided);
            let (into, onward) =
                (network.flow_between(&near, &rest), network.flow_between(&rest, &far));
            self.work += 4 * network.arcs();
            let is_needed = into.min(onward) > slack + LEAST_VIOLATION;
            if !is_needed {
                unite(if into < onward { &mut far } else { &mut near }, &rest);
            }
            is_needed
        });
        let violation = needed - slack_of(&clusters) - network.flow_between(&near, &far);
        (violation > LEAST_VIOLATION).then_some(Detour { violation, near, far, clusters })
    }

    fn cut_of(&self, Detour { near, far, clusters, .. }: &Detour, way: &Way) -> Option<Cut> {
        const NEAR: u32 = 1;
        const FAR: u32 = 2;
        const FIRST_CLUSTER: u32 = 3;
        let mut kinds = vec![0; self.domain.size()];
        let sets =
            [near, far].into_iter().chain(clusters.iter().map(|&at| &self.clusters[at].sites));
        for (kind, sites) in (NEAR..).zip(sets) {
            set_bits(sites).for_each(|site| kinds[site as usize] = kind);
        }
        let coefficient = |from: u32, to: u32| match (from, to) {
            (NEAR, FAR) => 1,
            (FAR, NEAR) => i32::from(way.is_undirected),
            _ => i32::from(from >= FIRST_CLUSTER && from != to),
        };
        let loops: Vec<(u32, i32)> = way.doubtful.iter().map(|&stop| (stop, 1)).collect();
        Cut::of_kinds(kinds.into_iter(), coefficient, 1 + clusters.len() as i32)?
            .with_loops(&loops, 0)
    }
}
