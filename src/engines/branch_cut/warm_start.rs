//! What one search leaves for the next, of a problem that may have changed in any way.
//!
//! Nothing here can make a proof false. A cut is kept as its sets, which give a valid one whatever
//! sites they hold. Bases, branches and pseudo-costs only advise. No bound and no fixing is kept.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::lp::Basis;
use super::model::{SiteMap, Sites};
use super::tree::Knowledge;
use crate::basics::NONE;
use crate::search::{Halt, Search};

#[derive(Default)]
pub struct WarmStart(Mutex<Option<Lessons>>);

#[derive(Clone)]
struct Lessons {
    /// The site that each node had then, or `NONE` if it is new.
    site_of: Vec<u32>,
    sites: usize,
    is_undirected: bool,
    knowledge: Arc<Knowledge>,
    basis: Option<Arc<Basis>>,
}

impl WarmStart {
    fn lessons(&self) -> MutexGuard<'_, Option<Lessons>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a problem whose stops had these numbers, among so many.
    pub fn renumbered(&self, former: &[Option<usize>], stops: usize) -> Self {
        let lessons = self.lessons().clone().map(|lessons| {
            let site = |stop: &Option<usize>| stop.and_then(|stop| lessons.site_of.get(stop));
            let of_stops = former.iter().map(|stop| *site(stop).unwrap_or(&NONE));
            let of_extra_nodes = lessons.site_of.iter().skip(stops).copied();
            Lessons { site_of: of_stops.chain(of_extra_nodes).collect(), ..lessons }
        });
        Self(Mutex::new(lessons))
    }

    pub(super) fn keep(&self, sites: &Sites, knowledge: Knowledge, basis: Option<Basis>) {
        *self.lessons() = Some(Lessons {
            site_of: sites.site_of.clone(),
            sites: sites.len(),
            is_undirected: sites.is_undirected(),
            knowledge: Arc::new(knowledge),
            basis: basis.map(Arc::new),
        });
    }

    pub(super) fn recall(
        &self,
        sites: &Sites,
        search: &mut Search,
    ) -> Result<(Knowledge, Option<Basis>), Halt> {
        let lessons = self.lessons().clone();
        let Some(Lessons { site_of, sites: count, is_undirected, knowledge, basis }) = lessons
        else {
            return Ok(Default::default());
        };
        let Some(mut map) = SiteMap::new(sites, &site_of, count, search)? else {
            return Ok(Default::default());
        };
        let basis = basis.map(|basis| basis.carried(&mut map, search)).transpose()?;
        Ok((knowledge.carried(&mut map, is_undirected, search)?, basis))
    }
}

impl fmt::Debug for WarmStart {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("WarmStart")
    }
}
