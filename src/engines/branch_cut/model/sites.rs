//! The problem with each class of twins as one site, to be visited once for each member.
//!
//! A tour of the nodes is then a closed walk over the sites, and costs `offset` more than it.
//! Under constraints only the vehicles of a fleet are twins. Where there are none, a site that is
//! left out is visited by its loop.
//!
//! If every tour costs the same both ways, the sites are *undirected*: an arc from a site to a
//! later one stands for both ways, and a site's way out and way in share one degree equation.

use std::sync::{Arc, OnceLock};

use super::{symmetry, twins};
use crate::basics::{Entry, Table, Weight};
use crate::constraints::{Budget, Constraints, Domain};
use crate::cuts::SiteSet;
use crate::error::counted;
use crate::numerics::assignment::{Matching, Prices};
use crate::params::BranchCutParams;
use crate::search::{Halt, Problem, Search};

/// With fewer, all of a walk could lie on one edge, past its capacity.
const FEWEST_UNDIRECTED: usize = 3;

/// Lists, for a node and a limit, the nodes whose arcs from it cost less than that limit plus their
/// potential. It may list others too.
type Scanner<'a> = Box<dyn Fn(u32, i128, &mut Vec<u32>) + 'a>;

/// A table of any width.
trait AnyTable: Sync {
    /// `None` for a missing arc.
    fn arc(&self, from: u32, to: u32) -> Option<i128>;

    fn scanner(&self, potentials: &[i128]) -> Scanner<'_>;
}

impl<E: Entry> AnyTable for Table<E> {
    fn arc(&self, from: u32, to: u32) -> Option<i128> {
        Some(self.cost(from as usize, to as usize))
            .filter(|&cost| cost < E::Sum::HORIZON)
            .map(Weight::to_i128)
    }

    fn scanner(&self, potentials: &[i128]) -> Scanner<'_> {
        // Raising a potential or a limit only lists more.
        let most = E::Sum::HORIZON.to_i128() / 4;
        let raised = move |value: i128| E::Sum::from_i128(value.max(-most));
        let fits = potentials.iter().all(|&potential| potential < most);
        let narrowed = potentials.iter().map(|&potential| raised(potential.min(most)));
        let prices = Prices::<E>::new(&narrowed.collect::<Vec<_>>());
        Box::new(move |from, limit, nodes| {
            if fits && limit < most {
                prices.below(self.row(from as usize), raised(limit), nodes);
            } else {
                nodes.clear();
                nodes.extend(0..self.size() as u32);
            }
        })
    }
}

/// Costs between sites are reduced by the assignment's potentials, which keeps them small.
pub struct Sites<'a> {
    table: &'a dyn AnyTable,
    problem: Option<Arc<Problem>>,
    /// The preset for this kind of problem.
    pub params: &'static BranchCutParams,
    is_undirected: bool,
    loops_skip: bool,
    pub members: Vec<Vec<u32>>,
    pub site_of: Vec<u32>,
    first_members: Vec<u32>,
    row_potentials: Vec<i128>,
    column_potentials: Vec<i128>,
    /// The cost of visiting a site twice in a row.
    loop_costs: Vec<Option<i128>>,
    /// For each site, once they are asked for.
    pub(super) nearest: OnceLock<Vec<Vec<u32>>>,
    pub offset: i128,
    /// Above every tour that is still of interest.
    pub ceiling: i128,
}

impl<'a> Sites<'a> {
    pub fn new<E: Entry>(
        table: &'a Table<E>,
        assignment: &Matching<E::Sum>,
        search: &mut Search,
    ) -> Result<Self, Halt> {
        let twins = match search.problem() {
            Some(problem) => problem.twins(),
            None => Some(twins::classes(table, search)?),
        };
        let loops_skip = twins.is_none();
        let members =
            twins.unwrap_or_else(|| (0..table.size() as u32).map(|node| vec![node]).collect());
        let first_members: Vec<u32> = members.iter().map(|class| class[0]).collect();
        let mut site_of = vec![0; table.size()];
        for (site, class) in (0..).zip(&members) {
            class.iter().for_each(|&node| site_of[node as usize] = site);
        }
        let is_reversible =
            search.problem().map_or(members.len() >= FEWEST_UNDIRECTED, |problem| {
                problem.is_reversible(FEWEST_UNDIRECTED)
            });
        let heights = if is_reversible { symmetry::heights(table, &[], search)? } else { None };
        let potentials = |node: u32| {
            let [row, column] = [&assignment.row_potential, &assignment.column_potential]
                .map(|potentials| potentials[node as usize].to_i128());
            // The mean of the potentials and their mirror image makes reduced costs symmetric.
            heights.as_ref().map_or((row, column), |heights| {
                let column = (row + column - heights[node as usize]) >> 1;
                (column + heights[node as usize], column)
            })
        };
        let loop_cost = |class: &Vec<u32>| {
            let (first, second) = (class[0] as usize, *class.get(1)? as usize);
            let (cost, (row, column)) = (table.arc(class[0], class[1])?, potentials(class[0]));
            // A fleet's slots are twins even if no other node has an arc to them.
            let surcharges = twins::surcharges(table, first, second, &mut 0);
            Some(cost - surcharges.map_or(0, |(_, entering)| entering.to_i128()) - row - column)
        };
        let (row_potentials, column_potentials) =
            first_members.iter().map(|&node| potentials(node)).unzip();
        let mut sites = Self {
            table,
            problem: search.problem(),
            params: match search.problem() {
                None => &search.params().branch_cut,
                Some(problem) if problem.fleet.is_some() => &search.params().fleet_branch_cut,
                Some(problem) if problem.is_flat => &search.params().flat_branch_cut,
                Some(_) => &search.params().constrained_branch_cut,
            },
            is_undirected: heights.is_some(),
            loops_skip,
            row_potentials,
            column_potentials,
            loop_costs: members.iter().map(loop_cost).collect(),
            members,
            site_of,
            first_members,
            nearest: OnceLock::new(),
            offset: 0,
            ceiling: search.highest_value(table)? + 1,
        };
        let assigned = sites.arcs_of(&assignment.column_of).map(|(from, to)| sites.cost(from, to));
        sites.offset =
            assignment.value() - assigned.sum::<Option<i128>>().expect("twins have the same arcs");
        Ok(sites)
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// How the program is smaller than the matrix, in words, if it is.
    pub fn reductions(&self) -> Option<String> {
        let merged = self.site_of.len() - self.len();
        let twins = (merged > 0)
            .then(|| format!("{} merged with an interchangeable one", counted(merged, "node")));
        let symmetric =
            self.is_undirected.then(|| "symmetric costs, so one column for both ways".into());
        twins
            .into_iter()
            .chain(symmetric)
            .reduce(|twins, symmetric| format!("{twins}; {symmetric}"))
    }

    pub fn problem(&self) -> Option<&Problem> {
        self.problem.as_deref()
    }

    pub fn constraints(&self) -> Option<&Constraints> {
        self.problem().map(|problem| &problem.constraints)
    }

    pub fn domain(&self) -> Option<&Domain> {
        self.constraints().map(|constraints| &constraints.domain)
    }

    /// The limits on sums of arcs, each of which is a row.
    pub fn budgets(&self) -> Vec<&Budget> {
        self.constraints().map_or_else(Vec::new, |constraints| constraints.forms().rows)
    }

    /// Whether a site's loop leaves it out. Otherwise it leads from one twin to another.
    pub fn loops_skip(&self) -> bool {
        self.loops_skip
    }

    pub fn is_flat(&self) -> bool {
        self.problem().is_some_and(|problem| problem.is_flat)
    }

    pub fn has_choices(&self) -> bool {
        self.domain().is_some_and(Domain::has_choices)
    }

    /// Whether every tour visits a site inside the set and one outside, if it has any there.
    pub fn is_surely_left(&self, set: &SiteSet) -> bool {
        self.domain().is_none_or(|domain| domain.presence.is_surely_left(set.words()))
    }

    #[inline]
    pub fn visits(&self, site: u32) -> u16 {
        self.members[site as usize].len() as u16
    }

    pub fn is_undirected(&self) -> bool {
        self.is_undirected
    }

    /// The ways that an arc stands for.
    #[inline]
    pub fn ways(&self) -> u16 {
        1 + u16::from(self.is_undirected)
    }

    /// The arc that stands for this way.
    pub fn arc_for(&self, (from, to): (u32, u32)) -> (u32, u32) {
        if self.is_undirected { (from.min(to), from.max(to)) } else { (from, to) }
    }

    /// How many degree equations there are. A site's way out has the site's number.
    #[inline]
    pub fn equations(&self) -> usize {
        self.way_in(0) + self.len()
    }

    /// The degree equation of a site's way in.
    #[inline]
    pub fn way_in(&self, site: u32) -> usize {
        site as usize + if self.is_undirected { 0 } else { self.len() }
    }

    /// The right side of a degree equation.
    #[inline]
    pub fn degree(&self, equation: usize) -> u16 {
        self.ways() * self.visits(equation.checked_sub(self.len()).unwrap_or(equation) as u32)
    }

    /// How often a walk can use an arc.
    pub fn capacity(&self, from: u32, to: u32) -> u16 {
        let (here, there) = (self.visits(from), self.visits(to));
        if self.is_undirected && from != to {
            return 2 * here.min(there) - u16::from(here == there);
        }
        here.min(there) - u16::from(from == to && self.len() > 1 && !self.loops_skip())
    }

    /// The arcs between sites that an assignment of the nodes uses.
    pub fn arcs_of(&self, next: &[u32]) -> impl Iterator<Item = (u32, u32)> {
        self.site_of.iter().zip(next).map(|(&from, &to)| (from, self.site_of[to as usize]))
    }

    pub fn cost(&self, from: u32, to: u32) -> Option<i128> {
        let (from, to) = (from as usize, to as usize);
        if from == to && !self.loops_skip() {
            return self.loop_costs[from];
        }
        let cost = self.table.arc(self.first_members[from], self.first_members[to])?;
        Some(cost - self.row_potentials[from] - self.column_potentials[to])
    }

    /// As the matrix has it, between two sites that have no twins.
    pub(super) fn entry(&self, from: u32, to: u32) -> Option<i128> {
        self.table.arc(from, to)
    }

    /// What leaving a site out costs in the matrix, if it may be.
    pub fn penalty(&self, site: u32) -> Option<i128> {
        self.table.arc(site, site).filter(|_| self.loops_skip())
    }

    /// Lists, for a site and a limit, its arcs that cost less than that limit plus the potential of
    /// the site that they enter, with their costs. It may list others too.
    pub fn scanner(&self, potentials: &[i128]) -> impl FnMut(u32, i128, &mut Vec<(u32, i128)>) {
        let of_node =
            |&site: &u32| potentials[site as usize] + self.column_potentials[site as usize];
        let scan = self.table.scanner(&self.site_of.iter().map(of_node).collect::<Vec<_>>());
        let mut nodes = Vec::new();
        move |from, limit, found| {
            let (node, potential) =
                (self.first_members[from as usize], self.row_potentials[from as usize]);
            scan(node, limit + potential, &mut nodes);
            let site_at = |&node: &u32| {
                let to = self.site_of[node as usize];
                let is_own = if self.is_undirected { to > from } else { to != from };
                (is_own && self.first_members[to as usize] == node).then_some(to)
            };
            let ends = nodes.iter().filter_map(site_at).chain([from]);
            found.clear();
            found.extend(ends.filter_map(|to| Some((to, self.cost(from, to)?))));
        }
    }

    /// What `cost` takes off the arcs out of each node, and off those into it.
    pub fn potentials_of_nodes<E: Entry>(&self, table: &Table<E>) -> [Vec<i128>; 2] {
        let of_node = |(node, &site): (usize, &u32)| {
            let (site, first) = (site as usize, self.first_members[site as usize] as usize);
            let of_twin = (node != first).then(|| twins::surcharges(table, first, node, &mut 0));
            let (leaving, entering) =
                of_twin.flatten().map_or((0, 0), |(a, b)| (a.to_i128(), b.to_i128()));
            (self.row_potentials[site] + leaving, self.column_potentials[site] + entering)
        };
        let (leaving, entering) = self.site_of.iter().enumerate().map(of_node).unzip();
        [leaving, entering]
    }

    pub fn offer(&self, next: &[u32], search: &mut Search) {
        if let Some(cost) = (0..).zip(next).map(|(from, &to)| self.table.arc(from, to)).sum() {
            search.offer(next, cost);
        }
    }
}
