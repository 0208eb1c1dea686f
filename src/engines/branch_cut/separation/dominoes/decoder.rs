//! Light choices of dominoes and edges that add up to a boundary.
//!
//! Modulo boundaries, each edge is a sum of the members of a basis. That begins as the chords of a
//! heavy spanning forest. Dominoes then take the places of heavier edges, and whatever is left
//! outside closes a light circuit with the members that it is the sum of.

use std::collections::HashSet;
use std::hash::BuildHasherDefault;

use fastrand::Rng;

use super::stock::Stock;
use super::support::add;
use crate::basics::bits::{contains, insert, set_bits};
use crate::engines::branch_cut::model::{MOST_SETS, key_of};
use crate::engines::branch_cut::separation::graphs::KeyHasher;
use crate::params::DominoParams;
use crate::search::{Halt, Search};

pub struct Circuit {
    merit: f64,
    pub dominoes: Vec<u32>,
    pub edges: Vec<u32>,
}

/// Items are the edges, and then the dominoes.
pub struct Decoder<'a> {
    stock: &'a Stock<'a>,
    least_violation: f64,
    weights: Vec<f64>,
    basis: Vec<u32>,
    /// Bits over the basis: which members are dominoes.
    is_domino: Vec<u64>,
    circuits: Vec<Circuit>,
    seen: HashSet<u64, BuildHasherDefault<KeyHasher>>,
}

/// Numbers with their ranks, the lowest first. Ranks are not negative, so they sort as bits.
fn ranked(ranks: impl Iterator<Item = f64>) -> Vec<u64> {
    let pack = |(number, rank): (u64, f64)| u64::from((rank as f32).to_bits()) << 32 | number;
    let mut order: Vec<u64> = (0..).zip(ranks).map(pack).collect();
    order.sort_unstable();
    order
}

impl<'a> Decoder<'a> {
    pub fn new(stock: &'a Stock<'a>, least_violation: f64) -> Self {
        let flows = stock.support.edges.iter().map(|edge| edge.amount);
        let weights = flows.chain(stock.dominoes.iter().map(|domino| domino.weight)).collect();
        let (basis, is_domino, circuits, seen) = Default::default();
        Self { stock, least_violation, weights, basis, is_domino, circuits, seen }
    }

    /// The best first.
    pub fn into_circuits(mut self) -> Vec<Circuit> {
        self.circuits.sort_by(|a, b| b.merit.total_cmp(&a.merit));
        self.circuits
    }

    /// Tries one basis, chosen by weights with up to `noise` added.
    pub fn decode(
        &mut self,
        noise: f64,
        random: &mut Rng,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let (stock, support) = (self.stock, self.stock.support);
        let edges = support.edges.len();
        let ranks: Vec<f64> =
            support.edges.iter().map(|edge| edge.amount + noise * random.f64()).collect();
        let heaviest_first = ranked(ranks.iter().copied()).into_iter().rev();
        let forest = support.forest_preferring(heaviest_first.map(|edge| edge as u32));
        let words = forest.chords.len() / 64 + 1;
        let (mut rows, mut sum) = (vec![0; edges * words], vec![0; words]);
        for (place, &chord) in (0..).zip(&forest.chords) {
            insert(&mut rows[chord as usize * words..], place);
        }
        support.balance(&forest, &mut rows, words);
        self.basis = forest.chords;
        self.is_domino = vec![0; words];
        search.spend((100 + 4 * words) * edges + 30 * stock.dominoes.len())?;

        for ranked in
            ranked(stock.dominoes.iter().map(|domino| domino.rank() + noise * random.f64()))
        {
            let (number, rank) = (ranked as u32, f32::from_bits((ranked >> 32) as u32));
            sum.fill(0);
            for &edge in stock.seam(&stock.dominoes[number as usize]) {
                add(&mut sum, &rows[edge as usize * words..][..words]);
            }
            search.spend(self.close(edges as u32 + number, &sum) + 6 * words)?;
            let of_edges =
                sum.iter().zip(&self.is_domino).map(|(members, dominoes)| members & !dominoes);
            let heaviest = (0..).step_by(64).zip(of_edges).find(|word| word.1 != 0);
            if let Some(place) = heaviest.map(|(first, word)| first + word.trailing_zeros())
                && ranks[self.basis[place as usize] as usize] > rank.into()
            {
                sum[place as usize / 64] ^= 1 << (place % 64);
                for row in rows.chunks_exact_mut(words).filter(|row| contains(row, place)) {
                    add(row, &sum);
                }
                self.basis[place as usize] = edges as u32 + number;
                insert(&mut self.is_domino, place);
                search.spend(edges + 20 * words)?;
            }
        }
        for (edge, row) in (0..).zip(rows.chunks_exact(words)) {
            search.spend(self.close(edge, row))?;
        }
        Ok(())
    }

    /// Keeps the circuit of an item and these members, if it is violated. Returns the work.
    fn close(&mut self, item: u32, members: &[u64]) -> usize {
        let edges = self.stock.support.edges.len() as u32;
        let of_dominoes = members.iter().zip(&self.is_domino).map(|(a, b)| (a & b).count_ones());
        let teeth = u32::from(item >= edges) + of_dominoes.sum::<u32>();
        let work = 20 + 3 * members.len();
        if teeth % 2 == 0 || teeth > MOST_SETS as u32 / 3 {
            return work;
        }
        let items =
            || [item].into_iter().chain(set_bits(members).map(|at| self.basis[at as usize]));
        let mut violation = 0.5;
        let stays_violated = |item: u32| {
            violation -= self.weights[item as usize] / 2.0;
            violation > self.least_violation
        };
        if !items().all(stays_violated)
            || !self.seen.insert(items().fold(0, |key, item| key ^ key_of(item.into())))
        {
            return 2 * work;
        }
        let dominoes: Vec<u32> = items().filter_map(|item| item.checked_sub(edges)).collect();
        let size = |&domino: &u32| {
            1.0 + DominoParams::BULK_IN_MERIT * self.stock.dominoes[domino as usize].bulk
        };
        let merit = violation / dominoes.iter().map(size).sum::<f64>().sqrt();
        let edges = items().filter(|&item| item < edges).collect();
        self.circuits.push(Circuit { merit, dominoes, edges });
        10 * work + 300
    }
}
