//! The arcs and sets that are worth probing for a branch.

use fastrand::Rng;

use super::pseudo_costs::PseudoCosts;
use crate::engines::branch_cut::lp::{Program, Subject};
use crate::engines::branch_cut::model::{Flow, SiteSet, Sites, two_way_share};
use crate::engines::branch_cut::separation::{Passage, Separator};
use crate::params::BranchingParams;
use crate::search::{Halt, Search};

enum Proposal {
    Arc(Subject),
    Set(SiteSet),
    Passage(Passage),
}

pub struct Candidate<S> {
    pub subject: S,
    pub key: u64,
    pub value: f64,
    pub gains: [f64; 2],
}

/// The weaker side counts most, as it has the larger subtree.
fn score(gains: [f64; 2]) -> f64 {
    let floor = BranchingParams::SCORE_FLOOR * gains[0].max(gains[1]) + 1e-9;
    (gains[0] + floor) * (gains[1] + floor)
}

pub fn best_first<S>(candidates: &mut [Candidate<S>]) {
    candidates.sort_by(|a, b| score(b.gains).total_cmp(&score(a.gains)));
}

fn arc_promise(sites: &Sites, flows: &[Flow]) -> f64 {
    let params = &sites.params.branching;
    if sites.is_undirected() {
        2f64.powf(params.set_promise)
    } else if let Some(promise) = params.one_way_promise
        && two_way_share(flows) < params.two_way_share
    {
        promise
    } else {
        params.arc_promise
    }
}

/// Whether two sets, or one and the other's complement, differ in few sites for their size.
fn are_alike(a: &SiteSet, b: &SiteSet, sites: usize) -> bool {
    let differing =
        a.words().iter().zip(b.words()).map(|(a, b)| (a ^ b).count_ones() as usize).sum();
    let smaller_side = |count: usize| count.min(sites - count) as f64;
    smaller_side(differing) < BranchingParams::LIKE_SHARE * smaller_side(a.len())
}

/// The subjects worth trying: those that paid before, and some that are new.
pub fn shortlist(
    program: &mut Program,
    separator: &mut Separator,
    pseudo_costs: &PseudoCosts,
    random: &mut Rng,
    wanted: usize,
    search: &mut Search,
) -> Result<Vec<Candidate<Subject>>, Halt> {
    let sites = program.sites();
    let params = &sites.params.branching;
    let arcs = program.arc_subjects().map(|(arc, key, value)| (Proposal::Arc(arc), key, value));
    let hierarchies = if program.uses_pdhg() { params.pdhg_hierarchies } else { 1 };
    let sets = separator.fractional_sets(
        sites,
        program.flows(),
        &program.cuts_in_use(),
        hierarchies,
        search,
    )?;
    // An edge says the same as the set of its ends, and needs no row.
    let is_edge = |set: &SiteSet| {
        sites.is_undirected() && !sites.has_choices() && set.len().min(sites.len() - set.len()) == 2
    };
    let sets = sets.into_iter().filter(|set| !is_edge(&set.0));
    let proposals = arcs.chain(sets.map(|(set, key, value)| (Proposal::Set(set), key, value)));

    // A certificate cannot state a passage.
    let tries_passages = !sites.is_undirected() && !program.keeps_proof_log();
    let passages = tries_passages
        .then(|| separator.fractional_passages(sites, program.flows(), hierarchies, search));
    let passages = passages.transpose()?.into_iter().flatten();
    let proposals =
        proposals.chain(passages.map(|(sets, key, value)| (Proposal::Passage(sets), key, value)));
    let arc_promise = arc_promise(sites, program.flows());
    let (least_fraction, set_promise) = match program.uses_pdhg() {
        true => (params.least_pdhg_fraction, params.pdhg_set_promise),
        false => (params.least_fraction, params.set_promise),
    };
    let (mut known, mut new) = (Vec::new(), Vec::new());
    for (subject, key, value) in
        proposals.filter(|proposal| (proposal.2 - proposal.2.round()).abs() > least_fraction)
    {
        let fraction = value.fract();
        match pseudo_costs.estimate(key, fraction) {
            Some(gains) => known.push(Candidate { subject, key, value, gains }),
            None => {
                let luck = (1.0 + random.f64())
                    * match &subject {
                        Proposal::Arc(arc) if sites.has_choices() && program.is_loop(arc) => {
                            params.loop_promise
                        }
                        Proposal::Arc(_) => arc_promise,
                        Proposal::Passage([a, b]) => {
                            params.passage_promise
                                * (2.0 * a.len().min(b.len()) as f64).powf(set_promise)
                        }
                        Proposal::Set(set) => {
                            (set.len().min(sites.len() - set.len()) as f64).powf(set_promise)
                        }
                    };
                new.push(Candidate {
                    subject,
                    key,
                    value,
                    gains: [fraction * luck, (1.0 - fraction) * luck],
                });
            }
        }
    }
    best_first(&mut known);
    best_first(&mut new);
    let mut chosen: Vec<Candidate<Proposal>> = Vec::new();
    let most_known =
        ((wanted as f64 * params.known_share) as usize).max(wanted.saturating_sub(new.len()));
    for (candidates, most) in [(known, most_known), (new, wanted)] {
        for candidate in candidates {
            let is_like = |other: &Candidate<Proposal>| match (&candidate.subject, &other.subject) {
                (Proposal::Set(a), Proposal::Set(b)) => {
                    (candidate.value - other.value).abs() < params.like_values
                        && are_alike(a, b, sites.len())
                }
                _ => false,
            };
            if chosen.len() < most && !(program.uses_pdhg() && chosen.iter().any(is_like)) {
                chosen.push(candidate);
            }
        }
    }
    let prepare = |Candidate { subject, key, value, gains }| {
        let subject = match subject {
            Proposal::Arc(arc) => arc,
            Proposal::Passage(sets) => program.passage_subject(&sets)?,
            Proposal::Set(set) => program.set_subject(set)?,
        };
        Some(Candidate { subject, key, value, gains })
    };
    Ok(chosen.into_iter().filter_map(prepare).collect())
}
