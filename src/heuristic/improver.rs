//! The order in which effort goes into better tours. It can be paused and taken up again.

use fastrand::Rng;

use super::crossover::Crossover;
use super::greedy::{join_paths, random_greedy_tour};
use super::landscape::Landscape;
use super::local_search::LocalSearch;
use super::mending::mend;
use super::population::{Member, Population};
use super::schedule::{Origin, Schedule};
use crate::assignment::Matching;
use crate::problem::{Entry, Table};
use crate::search::{Halt, Search};

/// Kicks for each node before breeding starts, and again on the winner of each population.
const KICKS_PER_NODE: usize = 2;
/// A double bridge cuts after four different nodes.
const FEWEST_TO_KICK: usize = 4;
/// Steps for each node that go into mending, while no tour is known.
const MENDING_STEPS_PER_NODE: usize = 200;
/// A nearby member is kicked once for so many nodes. More kicks give variety, and take time.
const NODES_PER_SHAKE: usize = 2;
/// Earlier winners that join a population.
const MOST_VETERANS: usize = 4;

pub struct Improver<'a, E> {
    landscape: Landscape<'a, E>,
    random: Rng,
    local: LocalSearch,
    /// For tours that an exact engine suggests.
    guided: LocalSearch,
    crossover: Crossover,
    population: Population,
    /// The winner of each earlier population, and those of them that have yet to join this one.
    winners: Vec<Member>,
    waiting: Vec<Member>,
    kicks_left: usize,
    /// The price of the best tour so far, which may use missing arcs.
    best_price: i64,
    schedule: Schedule,
    /// Whether more effort is unlikely to find a better tour.
    is_exhausted: bool,
    next: Vec<u32>,
}

impl<'a, E: Entry> Improver<'a, E> {
    /// The matching need not be complete: its potentials rank the arcs.
    pub fn new(
        table: &'a Table<E>,
        matching: &Matching<E::Sum>,
        seed: u64,
        search: &mut Search,
    ) -> Result<Self, Halt> {
        let size = table.size();
        let schedule = Schedule::new(size, search.work(), search.cost());
        let mut improver = Self {
            landscape: Landscape::new(table, matching, search)?,
            random: Rng::with_seed(seed),
            local: LocalSearch::new(size),
            guided: LocalSearch::new(size),
            crossover: Crossover::new(size),
            population: Population::new(size, schedule.size()),
            winners: Vec::new(),
            waiting: Vec::new(),
            kicks_left: 0,
            best_price: i64::MAX,
            schedule,
            is_exhausted: false,
            next: Vec::new(),
        };
        match search.best() {
            Some(best) => improver.next.extend_from_slice(best),
            None => {
                improver.next =
                    random_greedy_tour(&improver.landscape, &mut improver.random, search)?
            }
        }
        improver.start_kicking(search)?;
        Ok(improver)
    }

    fn start_kicking(&mut self, search: &mut Search) -> Result<(), Halt> {
        let size = self.landscape.size();
        self.kicks_left = if size < FEWEST_TO_KICK { 0 } else { KICKS_PER_NODE * size };
        self.descend(search)?;
        let steps = MENDING_STEPS_PER_NODE * size;
        if search.best().is_none() {
            mend(&self.landscape, &mut self.local.ring, steps, &mut self.random, search)?;
            self.local.ring.write_successors(&mut self.next);
            self.descend(search)?;
        }
        Ok(())
    }

    /// Takes `self.next` to a local optimum.
    fn descend(&mut self, search: &mut Search) -> Result<(), Halt> {
        self.local.load(&self.landscape, &self.next, &mut self.random);
        let outcome = self.local.descend(&self.landscape, search);
        self.offer_local(search);
        outcome
    }

    fn offer_local(&mut self, search: &mut Search) {
        self.local.ring.write_successors(&mut self.next);
        if self.local.price < self.best_price {
            self.best_price = self.local.price;
            search.offer_tour(self.landscape.table, &self.next);
        }
    }

    /// A batch of kicks, long enough to pay for writing the tour out.
    fn kick(&mut self, end: u64, search: &mut Search) -> Result<(), Halt> {
        let size = self.landscape.size() as u32;
        let end = end.min(search.work() + 2000 * u64::from(size));
        let is_broken =
            |local: &LocalSearch, node: u32| self.landscape.is_missing(node, local.ring.next(node));
        let mut broken: Vec<u32> = (0..size).filter(|&node| is_broken(&self.local, node)).collect();
        let mut outcome = Ok(());
        while self.kicks_left > 0 && search.work() < end && outcome.is_ok() {
            self.kicks_left -= 1;
            // Until there is a tour, the kicks go where it lacks an arc.
            broken.retain(|&node| is_broken(&self.local, node));
            let node =
                self.random.choice(&broken).copied().unwrap_or_else(|| self.random.u32(..size));
            outcome = self.local.kick(&self.landscape, node, &mut self.random, search);
        }
        self.offer_local(search);
        outcome
    }

    fn add_member(&mut self, search: &mut Search) -> Result<(), Halt> {
        if self.population.best().is_none() {
            self.local.ring.write_successors(&mut self.next);
            self.winners.push(Member { next: self.next.clone(), price: self.local.price });
            self.waiting =
                self.winners[self.winners.len().saturating_sub(MOST_VETERANS)..].to_vec();
        }
        let size = self.landscape.size();
        match self.winners.iter().min_by_key(|winner| winner.price) {
            Some(best) if self.schedule.origin() == Origin::Nearby && size >= FEWEST_TO_KICK => {
                self.local.load(&self.landscape, &best.next, &mut self.random);
                for _ in 0..size / NODES_PER_SHAKE {
                    self.local.double_bridge(
                        &self.landscape,
                        self.random.u32(..size as u32),
                        &mut self.random,
                    );
                    self.local.descend(&self.landscape, search)?;
                    self.local.ring.commit();
                }
                self.local.ring.write_successors(&mut self.next);
            }
            _ => self.next = random_greedy_tour(&self.landscape, &mut self.random, search)?,
        }
        self.descend(search)?;
        self.population.add(Member { next: self.next.clone(), price: self.local.price });
        Ok(())
    }

    fn breed(&mut self, search: &mut Search) -> Result<(), Halt> {
        if let Some(member) =
            self.population.breed(&self.landscape, &mut self.crossover, &mut self.random)
            && member.price < self.best_price
        {
            self.best_price = member.price;
            search.offer_tour(self.landscape.table, &member.next);
        }
        if self.population.is_between_generations() || self.population.has_converged() {
            self.population.admit(&mut self.waiting);
        }
        search.spend(std::mem::take(&mut self.crossover.work))
    }

    fn finish_population(&mut self, search: &mut Search) -> Result<(), Halt> {
        self.next.clone_from(&self.population.best().expect("the population is full").next);
        self.is_exhausted |= self.schedule.advance(search.work(), search.cost(), search.bound());
        self.population = Population::new(self.landscape.size(), self.schedule.size());
        self.start_kicking(search)
    }
}

/// An [`Improver`] of any width, as the exact engines use it.
pub trait TourSource {
    /// Goes on for about `work`, or until the search is settled or more effort newly seems futile.
    fn improve(&mut self, work: u64, search: &mut Search) -> Result<(), Halt>;

    /// Joins paths into a tour, improves it and offers it. A path's last node has `NONE` next.
    fn complete(&mut self, paths: &[u32], search: &mut Search) -> Result<(), Halt>;
}

impl<E: Entry> TourSource for Improver<'_, E> {
    fn improve(&mut self, work: u64, search: &mut Search) -> Result<(), Halt> {
        let (end, was_exhausted) = (search.work().saturating_add(work), self.is_exhausted);
        while search.work() < end && !search.is_settled() && self.is_exhausted == was_exhausted {
            if self.kicks_left > 0 {
                self.kick(end, search)?;
            } else if !self.population.is_full() {
                self.add_member(search)?;
            } else if !self.population.has_converged() {
                self.breed(search)?;
            } else {
                self.finish_population(search)?;
            }
        }
        Ok(())
    }

    fn complete(&mut self, paths: &[u32], search: &mut Search) -> Result<(), Halt> {
        let Self { landscape, random, guided, next, .. } = self;
        *next = join_paths(landscape, paths, search)?;
        guided.load(landscape, next, random);
        guided.descend(landscape, search)?;
        let ends: Vec<u32> = (0..)
            .zip(paths)
            .filter(|&(node, &path_next)| guided.ring.next(node) != path_next)
            .map(|(node, _)| node)
            .collect();
        if paths.len() >= FEWEST_TO_KICK {
            for _ in 0..ends.len() {
                guided.kick(landscape, ends[random.usize(..ends.len())], random, search)?;
            }
        }
        if guided.price < self.best_price {
            guided.ring.write_successors(next);
            self.best_price = guided.price;
            search.offer_tour(landscape.table, next);
            self.waiting.push(Member { next: next.clone(), price: guided.price });
            self.winners.push(Member { next: next.clone(), price: guided.price });
        }
        Ok(())
    }
}
