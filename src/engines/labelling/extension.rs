//! How a path can go on, within the domain, the resources and the room that the bound leaves.

use std::hint::select_unpredictable;

use super::completion_bound::CompletionBound;
use super::layer::{Label, Layer};
use super::reduced_costs::ReducedCosts;
use super::set::Set;
use super::walks::WalkBound;
use crate::constraints::{Domain, Resources};

/// Stands for a missing arc. Tours are far cheaper, or the beam is not used.
pub const MOST_COST: i64 = 1 << 61;

/// What going to a node asks and rules out.
struct Terms<const WORDS: usize> {
    /// These must not be left any more.
    awaited: Set<WORDS>,
    /// These are left out, if they are still left.
    displaced: Set<WORDS>,
    /// The others, by the highest level here from which they can still be reached.
    deadlines: Vec<(i64, u32)>,
}

/// A way on from one of the labels that have the same nodes left.
#[derive(Clone, Copy)]
struct Step<S> {
    cost: i64,
    state: S,
    member: u32,
}

pub struct Extender<'a, R: Resources, const WORDS: usize> {
    domain: &'a Domain,
    pub resources: R,
    root: u32,
    costs: Vec<i64>,
    terms: Vec<Terms<WORDS>>,
    /// The nodes that must not be left when the path goes back to the root.
    required: Set<WORDS>,
    missable: Set<WORDS>,
    /// Each is visited in full or not at all, and so is left out in one step.
    bundles: Vec<Set<WORDS>>,
    completion: CompletionBound<WORDS>,
    pub walks: Option<WalkBound>,
    /// The steps to one node that no other dominates.
    steps: Vec<Step<R::State>>,
    /// The nodes that may come next in some label of the layer.
    frontier: Set<WORDS>,
    pub work: usize,
}

impl<'a, R: Resources, const WORDS: usize> Extender<'a, R, WORDS> {
    /// `costs` is the matrix, row by row.
    pub fn new(costs: Vec<i64>, domain: &'a Domain, resources: R, root: u32) -> Self {
        let (size, presence, order) = (domain.size(), &domain.presence, &domain.order);
        let nodes = || (0..size as u32).filter(|&node| !presence.is_excluded(node));
        let missable = Set::of(nodes().filter(|&node| resources.can_be_missed(node)));
        let certain = Set::from_words(presence.certain()).without(root);
        let terms = |node: u32| {
            let earlier = Set::from_words(order.earlier(node));
            let alternatives = Set::of(presence.choice_of(node).into_iter().flatten().copied());
            let deadline =
                |other| (resources.last_level(other) - resources.least_rise(node, other), other);
            let others = missable.less(&earlier).without(node);
            let mut deadlines: Vec<_> = others.members().map(deadline).collect();
            deadlines.retain(|deadline| deadline.0 < resources.last_level(node));
            deadlines.sort_unstable();
            let awaited =
                if domain.follower(node) == Some(root) { certain } else { earlier.and(&certain) };
            Terms {
                awaited: awaited.without(node),
                displaced: earlier.less(&certain).or(&alternatives).without(node),
                deadlines,
            }
        };
        Self {
            domain,
            resources,
            root,
            costs,
            terms: (0..size as u32).map(terms).collect(),
            required: certain.or(&Set::of(presence.choices().iter().flatten().copied())),
            missable,
            bundles: presence
                .bundles()
                .iter()
                .map(|bundle| Set::of(bundle.iter().copied()))
                .collect(),
            completion: CompletionBound::new(size, root),
            walks: None,
            steps: Vec::new(),
            frontier: Set::EMPTY,
            work: 0,
        }
    }

    #[inline(always)]
    fn add_cost(&self, sum: i64, from: u32, to: u32) -> i64 {
        (sum + self.costs[from as usize * self.terms.len() + to as usize]).min(MOST_COST)
    }

    /// Leaves out a node that is no longer among the label's. `None` if that passes a limit.
    #[inline(always)]
    fn skip(&self, label: &mut Label<R, WORDS>, node: u32) -> Option<()> {
        label.cost = self.add_cost(label.cost, node, node);
        label.state = self.resources.skip(label.state, node)?;
        Some(())
    }

    /// Offers the paths of the root alone with which a tour can begin.
    pub fn begin(&self, reduced: &ReducedCosts<WORDS>, first: &mut Layer<R, WORDS>) {
        let (nodes, presence) = (0..self.terms.len() as u32, &self.domain.presence);
        let left = Set::of(nodes.clone().filter(|&node| !presence.is_excluded(node)));
        self.resources.begin(self.root, |state| {
            let mut label =
                Label { left, cost: 0, state, excess: 0, rank: 0, last: self.root, parent: 0 };
            let fits = nodes.clone().filter(|&node| !left.has(node)).all(|node| {
                label.excess += reduced.passage(node, node).excess;
                self.skip(&mut label, node).is_some()
            });
            if fits {
                first.offer(label);
            }
        });
    }

    /// The sum of the arcs of the tour that goes back to the root now, if it may, and its least
    /// price.
    #[inline(always)]
    pub fn finish(&self, label: &Label<R, WORDS>) -> Option<(i64, i64)> {
        let is_split =
            |bundle: &Set<WORDS>| bundle.meets(&label.left) && !bundle.less(&label.left).is_empty();
        if label.left.meets(&self.required) || self.bundles.iter().any(is_split) {
            return None;
        }
        let (cost, mut best) = (self.add_cost(label.cost, label.last, self.root), None);
        self.resources.extend(label.state, label.last, self.root, |state| {
            let (mut tour, mut fits) = (Label { cost, state, ..*label }, true);
            label
                .left
                .without(self.root)
                .for_each(|node| fits &= self.skip(&mut tour, node).is_some());
            let found = (fits && tour.cost < MOST_COST).then(|| (tour.cost, R::price(&state)));
            best = best.into_iter().chain(found).min();
        });
        best
    }

    /// Must come before the labels of a layer are extended.
    pub fn prepare(&mut self, reduced: &ReducedCosts<WORDS>, labels: &[Label<R, WORDS>]) {
        let (in_all, in_any) =
            self.completion.prepare(reduced, labels.iter().map(|label| label.left));
        self.frontier = self.ready(&in_any.without(self.root), &in_all);
        self.work += 8 * self.terms.len();
    }

    /// Those of the nodes that wait for none that is left.
    #[inline(always)]
    fn ready(&self, nodes: &Set<WORDS>, left: &Set<WORDS>) -> Set<WORDS> {
        let mut ready = Set::EMPTY;
        nodes.for_each(|node| {
            let is_ready = !self.terms[node as usize].awaited.meets(left);
            ready.0[node as usize / 64] |= u64::from(is_ready) << (node % 64);
        });
        ready
    }

    /// Offers each longer path whose rank is within the room. The labels have the same nodes left,
    /// and the first lies at this place in its layer.
    pub fn extend(
        &mut self,
        reduced: &ReducedCosts<WORDS>,
        labels: &[Label<R, WORDS>],
        first: u32,
        room: i64,
        next: &mut Layer<R, WORDS>,
    ) {
        let (left, limit) = (&labels[0].left, room.min(next.threshold() - 1));
        let (sums, looked_at) = self.completion.look(reduced, left);
        self.work += 30 + 6 * looked_at;
        let heads = labels
            .iter()
            .fold(Set::EMPTY, |heads, label| heads.or(&reduced.heads[label.last as usize]));
        let (mut steps, mut rewards) = (std::mem::take(&mut self.steps), 0);
        if let Some(walks) = self.walks.as_ref().filter(|_| R::ARE_PRICED) {
            left.for_each(|node| rewards += walks.reward(node));
        }
        self.ready(&heads.and(left).and(&self.frontier), left).for_each(|to| {
            let sums = (sums.0 - self.completion.least[to as usize].0, sums.1);
            self.gather_steps(reduced, labels, to, limit - sums.0.max(sums.1), &mut steps);
            for Step { cost, state, member } in steps.drain(..) {
                let way = reduced.passage(labels[member as usize].last, to);
                let (prices, looked_at) = reduced.dual_prices_on(way, left);
                let excess = labels[member as usize].excess + way.excess + prices;
                let mut child = Label {
                    left: *left,
                    cost,
                    state,
                    excess,
                    rank: 0,
                    last: to,
                    parent: first + member,
                };
                let mut sums = sums;
                self.work += 25 + looked_at * (1 + WORDS / 2);
                let Some(dropped) = self.arrive(&mut child) else { continue };
                let mut fits = true;
                dropped.for_each(|node| {
                    let least = self.completion.least[node as usize];
                    sums = (sums.0 - least.0, sums.1 - least.1);
                    fits &= self.skip(&mut child, node).is_some();
                    child.excess += reduced.passage(node, node).excess;
                });
                child.rank = child.excess + sums.0.max(sums.1);
                if R::ARE_PRICED && child.rank <= limit {
                    let by_walks = self.rank_by_walks(reduced, &child, dropped.with(to), rewards);
                    if by_walks > limit {
                        continue;
                    }
                    let price =
                        self.resources.final_price(&child.state, to, |node| child.left.has(node));
                    child.rank = by_walks.max(child.rank + reduced.excess_of(price));
                    self.work += 40;
                }
                if fits && child.rank <= limit && child.cost < MOST_COST {
                    self.work += 50;
                    next.offer(child);
                }
            }
        });
        self.steps = steps;
    }

    /// `rewards` are those of the nodes that the label has left, and of the `gone` ones.
    #[inline(always)]
    fn rank_by_walks(
        &self,
        reduced: &ReducedCosts<WORDS>,
        label: &Label<R, WORDS>,
        gone: Set<WORDS>,
        mut rewards: i64,
    ) -> i64 {
        let Some(walks) = &self.walks else { return 0 };
        gone.for_each(|node| rewards -= walks.reward(node));
        let times = (R::level(&label.state), R::top_level(&label.state));
        walks.rest((label.last, &label.left, rewards), times).map_or(i64::MAX, |rest| {
            reduced.excess_at(rest + i128::from(label.cost + R::price(&label.state)))
        })
    }

    /// Lists the steps to a node after which the excess is within the room.
    #[inline(always)]
    fn gather_steps(
        &mut self,
        reduced: &ReducedCosts<WORDS>,
        labels: &[Label<R, WORDS>],
        to: u32,
        room: i64,
        steps: &mut Vec<Step<R::State>>,
    ) {
        let (domain, root) = (self.domain, self.root);
        // The root's partners may come last, and the check sees to them.
        let leaves_partner = |label: &Label<R, WORDS>| {
            let is_left = |&other: &u32| other != to && other != root && label.left.has(other);
            label.last != root && domain.partners(label.last).iter().any(is_left)
        };
        let has_partners = domain.has_partners();
        let fits = |label: &Label<R, WORDS>| {
            (label.excess + reduced.passage(label.last, to).excess <= room)
                & !(has_partners && leaves_partner(label))
        };
        self.work += 6 + 3 * labels.len();
        if R::ARE_NONE {
            let mut best = Step { cost: MOST_COST, state: R::State::default(), member: 0 };
            for (member, label) in (0..).zip(labels) {
                let cost = select_unpredictable(
                    fits(label),
                    self.add_cost(label.cost, label.last, to),
                    MOST_COST,
                );
                (best.cost, best.member) = select_unpredictable(
                    cost < best.cost,
                    (cost, member),
                    (best.cost, best.member),
                );
            }
            return steps.extend((best.cost < MOST_COST).then_some(best));
        }
        for (member, label) in (0..).zip(labels).filter(|(_, label)| fits(label)) {
            let cost = self.add_cost(label.cost, label.last, to);
            self.work += 8 + steps.len();
            let resources = self.resources;
            resources.extend(label.state, label.last, to, |state| {
                if !steps
                    .iter()
                    .any(|other| resources.dominates(&other.state, &state, cost - other.cost))
                {
                    steps.retain(|other| {
                        !resources.dominates(&state, &other.state, other.cost - cost)
                    });
                    steps.push(Step { cost, state, member });
                }
            });
        }
    }

    /// Takes the label's `last` node from those that are left. Returns the nodes that are left out
    /// by that, unless no tour can do without one.
    #[inline(always)]
    fn arrive(&mut self, label: &mut Label<R, WORDS>) -> Option<Set<WORDS>> {
        let (to, presence) = (label.last, &self.domain.presence);
        let terms = &self.terms[to as usize];
        let mut dropped = terms.displaced.and(&label.left);
        if !R::ARE_NONE {
            self.work += 15;
            let level = R::level(&label.state);
            for &(_, node) in terms.deadlines.iter().take_while(|deadline| deadline.0 < level) {
                if label.left.has(node) {
                    dropped = (!presence.is_certain(node)).then(|| dropped.with(node))?;
                }
            }
            // Without a deadline ahead, paths that differ in their level alone are the same.
            if !label.left.less(&dropped).without(to).meets(&self.missable) {
                label.state = self.resources.reset_level(label.state, to);
            }
        }
        for bundle in &self.bundles {
            if bundle.meets(&dropped) {
                dropped =
                    bundle.less(&label.left.without(to)).is_empty().then(|| dropped.or(bundle))?;
            }
        }
        let kept = label.left.less(&dropped);
        let is_lost = |choice: &[u32]| !choice.iter().any(|&stop| kept.has(stop));
        if dropped.meets(&self.required)
            && dropped.members().any(|node| presence.choice_of(node).is_some_and(is_lost))
        {
            return None;
        }
        label.left = kept.without(to);
        Some(dropped)
    }
}
