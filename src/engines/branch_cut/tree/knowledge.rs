//! What solving nodes teaches about other nodes.

use serde::{Deserialize, Serialize};

use super::guidance::Guidance;
use super::pseudo_costs::PseudoCosts;
use crate::engines::branch_cut::model::SiteMap;
use crate::engines::branch_cut::separation::Pool;
use crate::search::{Halt, Search};

#[derive(Default, Serialize, Deserialize)]
pub struct Knowledge {
    pub(super) pool: Pool,
    pub(super) pseudo_costs: PseudoCosts,
    /// Another process follows no trace, and leaves none.
    #[serde(skip)]
    pub(super) guidance: Guidance,
}

impl Knowledge {
    /// What is of use for another problem, given whether this one's sites were undirected.
    pub fn carried(
        &self,
        map: &mut SiteMap,
        was_undirected: bool,
        search: &mut Search,
    ) -> Result<Self, Halt> {
        let pseudo_costs = map.keeps_numbers().then(|| self.pseudo_costs.clone());
        // Without directions, a tour may cross a passage half a time, so a branch on it is false.
        let is_alike = was_undirected == map.sites.is_undirected();
        let guide = is_alike.then(|| self.guidance.trace().carried(map, search)).transpose()?;
        Ok(Self {
            pool: self.pool.carried(map, search)?,
            pseudo_costs: pseudo_costs.unwrap_or_default(),
            guidance: Guidance::following(guide.unwrap_or_default()),
        })
    }
}
