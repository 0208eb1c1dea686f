//! Separation of cuts with several sets, as a decoding problem over GF(2).
//!
//! Think of each set as the arcs that leave it, of each node of the handle as the arcs at it, and
//! of each arc as itself. A cut is a choice of these items that covers every arc an even number of
//! times and holds an odd number of sets. It is violated if the sets' slacks and the arcs' flows
//! add up to less than 1 (compare Caprara, Fischetti and Letchford, 2000). Eliminating the lightest
//! items first makes each dependent item close a light circuit.

use std::sync::Arc;

use super::graphs::{Shrunk, TightSets, bulk};
use super::regions;
use super::round::Round;
use super::witnesses::Witnesses;
use crate::basics::NONE;
use crate::basics::bits::set_bits;
use crate::engines::branch_cut::model::Cut;
use crate::params::ParityParams;
use crate::search::{Halt, Search};

pub fn separate(round: &mut Round, search: &mut Search) -> Result<Vec<Arc<Cut>>, Halt> {
    // Without directions, dominoes find the same cuts and larger ones, if all sites are visited.
    if round.sites.is_undirected() && !round.sites.has_choices() {
        return Ok(Vec::new());
    }
    regions::separate(&Shrunk::new(round.sites, round.flows), separate_in, round, search)
}

fn separate_in(
    graph: &Shrunk,
    round: &mut Round,
    search: &mut Search,
) -> Result<Vec<Arc<Cut>>, Halt> {
    let params = &round.sites.params.separation.parity;
    let mut sets = TightSets::new(graph, 1.0 + params.most_slack);
    sets.add_known(round.known_sets(), search)?;
    let witnesses = Witnesses::new(round.sites, round.flows);
    if let Some(witnesses) = &witnesses {
        // A witness's loop adds to its set's slack, and again if it has to be rounded up.
        sets.raise(|nodes| 2.0 * witnesses.doubt(&graph.expand(set_bits(nodes))));
        search.spend(sets.iter().count() * 4 * round.sites.len())?;
    }
    Decoder::default().violated_cuts(&sets, witnesses.as_ref(), round, search)
}

#[derive(Clone, Copy)]
enum Kind {
    Handle(u32),
    Set(u32),
    Arc,
}

struct Item {
    kind: Kind,
    weight: f64,
    /// Its order among items of about the same weight.
    size: f64,
}

struct Circuit {
    merit: f64,
    items: Vec<u32>,
}

/// Working memory. A vector is bits over the arcs; a row is a vector, and then bits over the basis
/// for the items that sum to it.
#[derive(Default)]
struct Decoder {
    words: usize,
    items: Vec<Item>,
    vectors: Vec<u64>,
    rows: Vec<u64>,
    row_of_arc: Vec<u32>,
    basis: Vec<u32>,
}

fn add(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
}

impl Decoder {
    /// Tries one order of the items, and more for about the round's work.
    fn violated_cuts(
        &mut self,
        sets: &TightSets,
        witnesses: Option<&Witnesses>,
        round: &mut Round,
        search: &mut Search,
    ) -> Result<Vec<Arc<Cut>>, Halt> {
        let (params, random) = (&round.sites.params.separation.parity, &mut *round.random);
        self.list_items(sets, search)?;
        let mut circuits = Vec::new();
        let end = search.work() + round.work;
        for attempt in 0..params.most_attempts {
            if attempt > 0 && search.work() > end {
                break;
            }
            let noise = params.order_noise * (1 + attempt % 4) as f64;
            let rank = |(number, item): (u32, &Item)| {
                let rank = match item.kind {
                    Kind::Handle(_) => 0.0,
                    _ => {
                        item.weight
                            + params.size_penalty * item.size * (1.0 + random.f64())
                            + noise * random.f64()
                    }
                };
                u64::from((rank as f32).to_bits()) << 32 | u64::from(number)
            };
            let mut order: Vec<u64> = (0..).zip(&self.items).map(rank).collect();
            order.sort_unstable();
            self.eliminate(
                order.into_iter().map(|ranked| ranked as u32),
                round.least_violation,
                &mut circuits,
                search,
            )?;
        }
        circuits.sort_by(|a: &Circuit, b| b.merit.total_cmp(&a.merit));

        let graph = sets.graph;
        let mut uses = vec![0u32; self.items.len()];
        let mut cuts: Vec<Arc<Cut>> = Vec::new();
        for circuit in circuits {
            let kinds = || circuit.items.iter().map(|&item| self.items[item as usize].kind);
            // Cuts that share most of their sets move the solution in the same way.
            let of_sets = || {
                circuit
                    .items
                    .iter()
                    .filter(|&&item| matches!(self.items[item as usize].kind, Kind::Set(_)))
            };
            let shared = of_sets().map(|&item| f64::from(uses[item as usize])).sum::<f64>()
                / of_sets().count() as f64;
            if shared > params.most_overlap {
                continue;
            }
            search.spend(2000 + graph.work_of_cut())?;
            let members = kinds().filter_map(|kind| {
                if let Kind::Set(set) = kind {
                    Some(graph.expand(set_bits(sets.get(set as usize).nodes)))
                } else {
                    None
                }
            });
            let handle =
                graph.expand(kinds().filter_map(|kind| {
                    if let Kind::Handle(node) = kind { Some(node) } else { None }
                }));
            if let Some(cut) = Cut::new(graph.node_of.len(), members.collect(), Some(&handle))
                && let Some(cut) = round.lifted(cut, witnesses)
                && cuts.iter().all(|other| other.key != cut.key)
            {
                of_sets().for_each(|&item| uses[item as usize] += 1);
                cuts.push(Arc::new(cut));
                if cuts.len() == round.most {
                    break;
                }
            }
        }
        Ok(cuts)
    }

    fn list_items(&mut self, sets: &TightSets, search: &mut Search) -> Result<(), Halt> {
        let graph = sets.graph;
        let words = graph.flows.len().div_ceil(64);
        let (mut leaving, mut entering) =
            (vec![0u64; graph.len() * words], vec![0u64; graph.len() * words]);
        self.words = words;
        self.items.clear();
        self.vectors.clear();
        self.vectors.resize(graph.flows.len() * words, 0);
        for (arc, flow) in graph.flows.iter().enumerate() {
            let (word, bit) = (arc / 64, 1 << (arc % 64));
            leaving[flow.from as usize * words + word] |= bit;
            entering[flow.to as usize * words + word] |= bit;
            self.vectors[arc * words + word] = bit;
            self.items.push(Item { kind: Kind::Arc, weight: flow.amount, size: 0.0 });
        }
        self.vectors
            .extend(leaving.iter().zip(&entering).map(|(leaving, entering)| leaving | entering));
        self.items.extend((0..graph.len() as u32).map(|node| Item {
            kind: Kind::Handle(node),
            weight: 0.0,
            size: 0.0,
        }));

        let (mut out_of, mut into) = (vec![0; words], vec![0; words]);
        for (number, set) in (0..).zip(sets.iter()).filter(|(_, set)| set.value < 2.0) {
            out_of.fill(0);
            into.fill(0);
            let mut size = 0;
            for node in set_bits(set.nodes).map(|node| node as usize) {
                add(&mut out_of, &leaving[node * words..][..words]);
                add(&mut into, &entering[node * words..][..words]);
                size += 1;
            }
            search.spend(30 + size * (4 + words))?;
            self.vectors.extend(out_of.iter().zip(&into).map(|(out_of, into)| out_of & !into));
            let size = size.min(graph.len() - size) as f64;
            self.items.push(Item {
                kind: Kind::Set(number),
                weight: (set.value - 1.0).max(0.0),
                size: bulk(size),
            });
        }
        self.row_of_arc.resize(graph.flows.len(), NONE);
        Ok(())
    }

    /// Keeps the rows in reduced echelon form, so that an item costs one addition for each arc.
    fn eliminate(
        &mut self,
        order: impl Iterator<Item = u32>,
        least_violation: f64,
        circuits: &mut Vec<Circuit>,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let Self { words, items, vectors, rows, row_of_arc, basis } = self;
        let (words, width) = (*words, 2 * *words);
        rows.clear();
        basis.clear();
        row_of_arc.fill(NONE);
        let mut sum = vec![0u64; width];
        // Which members of the basis are sets, and which have weight.
        let (mut is_set, mut is_heavy) = (vec![0u64; words], vec![0u64; words]);
        for number in order {
            let (item, vector) =
                (&items[number as usize], &vectors[number as usize * words..][..words]);
            sum[..words].copy_from_slice(vector);
            sum[words..].fill(0);
            for row in
                set_bits(vector).map(|arc| row_of_arc[arc as usize]).filter(|&row| row != NONE)
            {
                add(&mut sum, &rows[row as usize * width..][..width]);
            }
            let own_set = matches!(item.kind, Kind::Set(_));
            let pivot = set_bits(&sum[..words]).next();
            if let Some(pivot) = pivot {
                let (word, bit) = (basis.len() / 64, 1 << (basis.len() % 64));
                sum[words + word] |= bit;
                is_set[word] |= if own_set { bit } else { 0 };
                is_heavy[word] |= if item.weight > 1e-6 { bit } else { 0 };
                for row in rows
                    .chunks_exact_mut(width)
                    .filter(|row| row[pivot as usize / 64] >> (pivot % 64) & 1 == 1)
                {
                    add(row, &sum);
                }
                row_of_arc[pivot as usize] = basis.len() as u32;
                rows.extend_from_slice(&sum);
                basis.push(number);
                search.spend(60 + 2 * basis.len() + 10 * width)?;
                continue;
            }
            search.spend(60 + 6 * width)?;
            let combination = &mut sum[words..];
            let sets = u32::from(own_set)
                + combination.iter().zip(&is_set).map(|(a, b)| (a & b).count_ones()).sum::<u32>();
            if sets % 2 == 0 || sets > ParityParams::MOST_SETS_IN_CUT {
                continue;
            }
            let mut weight = item.weight;
            for (first, (members, heavy)) in
                (0..).step_by(64).zip(combination.iter().zip(&is_heavy))
            {
                weight += set_bits(&[members & heavy])
                    .map(|bit| items[basis[first + bit as usize] as usize].weight)
                    .sum::<f64>();
            }
            let violation = (1.0 - weight) / 2.0;
            if violation > least_violation {
                let members =
                    set_bits(combination).map(|member| basis[member as usize]).chain([number]);
                circuits.push(Circuit {
                    merit: violation / f64::from(sets).powf(ParityParams::SET_COUNT_POWER),
                    items: members.collect(),
                });
            }
        }
        Ok(())
    }
}
