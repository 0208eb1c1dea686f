//! Finding cuts that a fractional solution violates. Each family is a file, and a line below.
//!
//! May use: `error`, `basics`, `params`, `cuts`, `constraints`, `search`,
//! `engines::branch_cut::model`.

mod branches;
mod constrained;
mod dominoes;
mod graphs;
mod local;
mod parity;
mod pool;
mod regions;
mod round;
mod subtours;
mod witnesses;

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use fastrand::Rng;

pub use branches::Passage;
pub use pool::Pool;

use crate::constraints::Role;
use crate::engines::branch_cut::model::{Cut, Flow, PDHG_TOLERANCE, Sites, is_integral};
use crate::search::{Activity, Halt, Search};
use graphs::Clusters;
use round::{Family, Round};

/// The families that raise the bound while that pays, after those of the constraints. Each is tried
/// if the round still has few cuts.
const STRENGTHENING: &[(&str, Family)] =
    &[("domino", dominoes::separate), ("parity", parity::separate)];

/// What the log says of cuts that were found before.
const POOL: &str = "from the pool";

/// How many cuts a round wants, and about how much work may go into more.
#[derive(Clone, Copy)]
pub struct CutRequest {
    pub cuts: usize,
    pub work: u64,
    pub least_violation: f64,
}

/// Runs a family of cuts, and tells the log.
fn logged(
    family: &'static str,
    search: &mut Search,
    separate: impl FnOnce(&mut Search) -> Result<Vec<Arc<Cut>>, Halt>,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let cuts = search.during(Activity::Separation, separate)?;
    search.log().inspect(|log| log.note_cuts(family, cuts.len()));
    Ok(cuts)
}

/// The cuts that were found before, and working memory.
pub struct Separator {
    pool: Pool,
    clusters: Clusters,
    random: Rng,
}

impl Separator {
    pub fn new(pool: Pool, random: Rng) -> Self {
        Self { pool, clusters: Clusters::default(), random }
    }

    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    pub fn learn(&mut self, sites: &Sites, news: Pool) {
        self.pool.merge(sites, news);
    }

    pub fn into_news(self) -> Pool {
        self.pool.into_news()
    }

    /// The cuts that make whole flows one cycle which keeps the constraints.
    pub fn required(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let Self { clusters, random, .. } = self;
        let mut round = Round::for_every_cut(sites, flows, clusters, random);
        let mut cuts = logged("subtour", search, |search| subtours::separate(&mut round, search))?;
        for family in constrained::families(sites, &[Role::Connectivity]) {
            if cuts.is_empty() {
                cuts = logged(family.name(), search, |search| {
                    constrained::separate(family, &mut round, search)
                })?;
            }
        }
        let for_whole_flows = constrained::families(sites, &[Role::Feasibility]);
        if cuts.is_empty() && !for_whole_flows.is_empty() && is_integral(flows) {
            for family in for_whole_flows {
                let separate =
                    |search: &mut Search| constrained::separate(family, &mut round, search);
                cuts.extend(logged(family.name(), search, separate)?);
            }
        }
        Ok(cuts)
    }

    /// The subtour cuts that PDHG flows clearly violate. The pool grows for such rounds.
    pub fn clear_subtours(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let Self { pool, clusters, random } = self;
        pool.enlarge();
        let mut round = Round::for_every_cut(sites, flows, clusters, random);
        let mut cuts =
            logged("subtour", search, |search| subtours::separate_for_pdhg(&mut round, search))?;
        for family in constrained::families(sites, &[Role::Connectivity]) {
            cuts.extend(logged(family.name(), search, |search| {
                let mut found = constrained::separate(family, &mut round, search)?;
                found.retain(|cut| cut.violation(flows) > 3.0 * PDHG_TOLERANCE);
                Ok(found)
            })?);
        }
        Ok(cuts)
    }

    /// From the pool if it has enough, and else new ones, built on the `known` cuts and afresh.
    /// No further family is tried once there are `enough`.
    pub fn strengthening(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        known: &[&Cut],
        CutRequest { cuts: most, work, least_violation }: CutRequest,
        enough: usize,
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let Self { pool, clusters, random } = self;
        let mut cuts = logged(POOL, search, |search| {
            pool.violated(sites, flows, known, most, least_violation, search)
        })?;
        let mut round =
            Round { sites, flows, known, most, work, least_violation, clusters, random };
        let mut try_family =
            |name, family: &dyn Fn(&mut Round, &mut Search) -> Result<Vec<_>, Halt>| {
                if cuts.len() < enough {
                    cuts.extend(logged(name, search, |search| {
                        Ok(pool.keep_new(sites, family(&mut round, search)?))
                    })?);
                }
                Ok(())
            };
        for family in constrained::families(sites, &[Role::Feasibility, Role::Strengthening]) {
            try_family(family.name(), &|round, search| {
                constrained::separate(family, round, search)
            })?;
        }
        STRENGTHENING.iter().try_for_each(|(name, family)| try_family(name, family))?;
        Ok(cuts)
    }

    /// The same from every family at once, on as many threads as there are. The cuts do not depend
    /// on that number. A certificate cannot state local cuts, so only PDHG rounds ask for them.
    pub fn side_by_side(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        known: &[&Cut],
        CutRequest { cuts: most, work, least_violation }: CutRequest,
        may_be_local: bool,
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let Self { pool, clusters, random } = self;
        let (mut cuts, seed) = (Vec::new(), random.u64(..));
        let mut round =
            Round { sites, flows, known, most, work, least_violation, clusters, random };
        for family in constrained::families(sites, &[Role::Feasibility, Role::Strengthening]) {
            cuts.extend(logged(family.name(), search, |search| {
                Ok(pool.keep_new(sites, constrained::separate(family, &mut round, search)?))
            })?);
        }
        let local = [("local", local::separate as Family)].into_iter().filter(|_| may_be_local);
        let families = local.chain(STRENGTHENING.iter().copied());
        let jobs: Vec<_> =
            families.map(|(name, family)| (name, Some(family))).chain([(POOL, None)]).collect();
        let shared_pool = Mutex::new(&mut *pool);
        let run = |clusters: &mut Clusters, job: usize, search: &mut Search| {
            let Some(family) = jobs[job].1 else {
                let mut pool = shared_pool.lock().expect("only this job takes it");
                return pool.violated(sites, flows, known, most, least_violation, search);
            };
            let random = &mut Rng::with_seed(seed ^ job as u64);
            family(
                &mut Round { sites, flows, known, most, work, least_violation, clusters, random },
                search,
            )
        };
        let mut states: Vec<_> =
            (0..search.threads().min(jobs.len())).map(|_| Clusters::default()).collect();
        let found = search
            .during(Activity::Separation, |search| search.map(&mut states, jobs.len(), run))?;
        let mut keys: HashSet<u64> = cuts.iter().map(|cut| cut.key).collect();
        for (&(name, family), found) in jobs.iter().zip(found) {
            let mut new = if family.is_some() { pool.keep_new(sites, found) } else { found };
            new.retain(|cut| keys.insert(cut.key));
            search.log().inspect(|log| log.note_cuts(name, new.len()));
            cuts.extend(new);
        }
        Ok(cuts)
    }
}
