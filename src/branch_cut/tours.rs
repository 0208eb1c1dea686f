//! Tours from the linear program's solutions, and the heuristic's share of the work.

use super::cut::Flow;
use super::relaxation::LEAST_FLOW;
use super::sites::Sites;
use crate::heuristic::TourSource;
use crate::problem::NONE;
use crate::problem::tour::successors;
use crate::search::{Halt, Search};

/// The heuristic's work before the first linear program.
const FIRST_WORK_PER_ENTRY: f64 = 6.0;
/// Its work for each unit of the proof's, while it finds better tours and once it has stopped.
const PAYING_SHARE: f64 = 0.1;
const IDLE_SHARE: f64 = 0.04;
/// It has stopped when it has spent this many times the work that its last better tour took.
const PATIENCE: f64 = 3.0;
/// Shorter turns would not pay for loading the tour.
const SHORTEST_TURN: f64 = 100_000.0;

pub fn is_integral(flows: &[Flow]) -> bool {
    flows.iter().all(|flow| (flow.amount - flow.amount.round()).abs() < LEAST_FLOW)
}

/// Offers the tour that whole flows stand for, if they are one closed walk with the right visits.
pub fn offer_walk(sites: &Sites, flows: &[Flow], search: &mut Search) {
    let (mut exits, mut entries) = (vec![Vec::new(); sites.len()], vec![0; sites.len()]);
    for flow in flows {
        let uses = flow.amount.round() as usize;
        exits[flow.from as usize].extend(std::iter::repeat_n(flow.to, uses));
        entries[flow.to as usize] += uses;
    }
    if (0..sites.len())
        .any(|site| [exits[site].len(), entries[site]] != [sites.members[site].len(); 2])
    {
        return;
    }
    // Hierholzer's method. It gives the walk backwards, with its first site twice.
    let (mut trail, mut walk) = (vec![0], Vec::new());
    while let Some(&site) = trail.last() {
        match exits[site as usize].pop() {
            Some(next) => trail.push(next),
            None => walk.extend(trail.pop()),
        }
    }
    if walk.len() == sites.site_of.len() + 1 {
        let member = |&site: &u32| {
            entries[site as usize] -= 1;
            sites.members[site as usize][entries[site as usize]]
        };
        sites.offer(&successors(&walk[1..].iter().rev().map(member).collect::<Vec<_>>()), search);
    }
}

/// Paths along the strongest flows, as each node's successor or `NONE`.
pub fn paths_along(sites: &Sites, flows: &[Flow]) -> Vec<u32> {
    let size = sites.site_of.len();
    let mut strongest: Vec<Flow> = Vec::new();
    for flow in flows {
        strongest.extend(
            (0..flow.amount.ceil() as u32)
                .map(|used| Flow { amount: flow.amount - f64::from(used), ..*flow }),
        );
    }
    strongest.sort_by(|a, b| b.amount.total_cmp(&a.amount));
    let (mut next, mut has_way_in) = (vec![NONE; size], vec![false; size]);
    let mut other_end: Vec<u32> = (0..size as u32).collect();
    for flow in strongest {
        let tails =
            sites.members[flow.from as usize].iter().filter(|&&tail| next[tail as usize] == NONE);
        let heads =
            || sites.members[flow.to as usize].iter().filter(|&&head| !has_way_in[head as usize]);
        let link = tails.take(2).find_map(|&tail| {
            Some((tail, *heads().find(|&&head| head != other_end[tail as usize])?))
        });
        if let Some((tail, head)) = link {
            (next[tail as usize], has_way_in[head as usize]) = (head, true);
            let (first, last) = (other_end[tail as usize], other_end[head as usize]);
            (other_end[first as usize], other_end[last as usize]) = (last, first);
        }
    }
    next
}

/// Gives the heuristic work in step with the proof: more while it still finds better tours.
pub struct Pace<'a> {
    source: &'a mut dyn TourSource,
    /// The search's work when the heuristic last had a turn, and what it is owed since.
    paid_until: u64,
    owed: f64,
    spent: u64,
    /// The most work that it gets for each unit of the proof's.
    pub most_share: f64,
    /// What it had spent when it last found a better tour.
    spent_at_success: u64,
}

impl<'a> Pace<'a> {
    pub fn new(source: &'a mut dyn TourSource, search: &mut Search) -> Result<Self, Halt> {
        let size = search.best().map_or(0, <[u32]>::len) as f64;
        let owed = size * size * FIRST_WORK_PER_ENTRY;
        let mut pace = Self {
            source,
            paid_until: search.work(),
            owed,
            spent: 0,
            most_share: 1.0,
            spent_at_success: 0,
        };
        pace.keep_up(search)?;
        Ok(pace)
    }

    pub fn keep_up(&mut self, search: &mut Search) -> Result<(), Halt> {
        let is_paying =
            self.spent as f64 <= PATIENCE * self.spent_at_success as f64 || search.best().is_none();
        let share = if is_paying { PAYING_SHARE } else { IDLE_SHARE };
        self.owed += share.min(self.most_share) * (search.work() - self.paid_until) as f64;
        let (before, cost) = (search.work(), search.cost());
        if self.owed > SHORTEST_TURN {
            self.source.improve(self.owed as u64, search)?;
        }
        self.owed -= (search.work() - before) as f64;
        self.spent += search.work() - before;
        if search.cost() < cost {
            self.spent_at_success = self.spent;
        }
        self.paid_until = search.work();
        Ok(())
    }
}
