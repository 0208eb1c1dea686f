//! A route's entries in many rows at once, by a set of rows for each stop and each arc.

use super::column::{Column, arcs_of};
use super::row::{ANY_KIND, Memory, Row, Subject, Subset};
use crate::basics::bits::{insert, set_bits};

/// Subsets, by their numbers in a list.
#[derive(Default)]
pub struct SubsetIndex {
    words: usize,
    size: usize,
    /// By stop: those that have it.
    members: Vec<u64>,
    /// Sets of those that remember an arc, and each arc's place among them. The first has those
    /// that remember all.
    memories: Vec<u64>,
    memory_of: Vec<u32>,
    state: Vec<u64>,
}

impl SubsetIndex {
    pub fn new(size: usize, subsets: &[&Subset]) -> Self {
        let words = subsets.len().div_ceil(64);
        let (mut members, mut memories, mut memory_of) =
            (vec![0; size * words], vec![0; words], Vec::new());
        for (number, subset) in (0..).zip(subsets) {
            subset
                .stops
                .iter()
                .for_each(|&stop| insert(&mut members[stop as usize * words..], number));
            if subset.memory == Memory::Full {
                insert(&mut memories, number);
            }
        }
        for (number, subset) in (0..).zip(subsets) {
            let Memory::Arcs(arcs) = &subset.memory else { continue };
            memory_of.resize(size * size, 0);
            for &(from, to) in arcs {
                let place = &mut memory_of[from as usize * size + to as usize];
                if *place == 0 {
                    *place = memories.len() as u32;
                    memories.extend_from_within(..words);
                }
                insert(&mut memories[*place as usize..], number);
            }
        }
        Self { words, size, members, memories, memory_of, state: vec![0; words] }
    }

    /// Calls `hit` with a subset's number each time that the route counts for it.
    #[inline]
    pub fn for_each_hit(&mut self, stops: impl Iterator<Item = u32>, mut hit: impl FnMut(usize)) {
        let (words, mut from) = (self.words, 0);
        self.state.fill(0);
        for to in stops.map(|stop| stop as usize).take_while(|_| words > 0) {
            let place =
                self.memory_of.get(from * self.size + to).map_or(0, |&place| place as usize);
            let sets =
                self.memories[place..][..words].iter().zip(&self.members[to * words..][..words]);
            for (word, (state, (memory, members))) in self.state.iter_mut().zip(sets).enumerate() {
                let mut hits = *state & memory & members;
                *state = *state & memory ^ members;
                while hits != 0 {
                    hit(64 * word + hits.trailing_zeros() as usize);
                    hits &= hits - 1;
                }
            }
            from = to;
        }
    }
}

/// Some rows, by their numbers in a list.
#[derive(Default)]
pub struct RowIndex {
    depot: u32,
    words: usize,
    /// By node: the rows that count all entries to a set which has it.
    sets: Vec<u64>,
    subsets: SubsetIndex,
    subset_rows: Vec<usize>,
    other_rows: Vec<usize>,
    counts: Vec<i32>,
    touched: Vec<usize>,
}

impl RowIndex {
    pub fn new(size: usize, rows: &[Row]) -> Self {
        let words = rows.len().div_ceil(64);
        let mut index = Self {
            depot: size as u32,
            words,
            sets: vec![0; (size + 1) * words],
            counts: vec![0; rows.len()],
            ..Self::default()
        };
        for (number, row) in rows.iter().enumerate() {
            match &*row.subject {
                Subject::Entries(ANY_KIND, set) => set_bits(set).for_each(|stop| {
                    insert(&mut index.sets[stop as usize * words..], number as u32)
                }),
                Subject::Subset(_) => index.subset_rows.push(number),
                _ => index.other_rows.push(number),
            }
        }
        index.subsets =
            SubsetIndex::new(size, &rows.iter().filter_map(Row::subset).collect::<Vec<_>>());
        index
    }

    /// Calls `visit` with each row's number and the column's entry there, unless that is 0.
    pub fn for_each_entry(
        &mut self,
        rows: &[Row],
        column: &Column,
        mut visit: impl FnMut(usize, i32),
    ) {
        let Self { depot, words, sets, subsets, subset_rows, other_rows, counts, touched } = self;
        let mut count = |row: usize| {
            touched.extend((counts[row] == 0).then_some(row));
            counts[row] += 1;
        };
        for (from, to) in arcs_of(&column.stops, *depot) {
            let [left, entered] = [from, to].map(|node| &sets[node as usize * *words..][..*words]);
            for (word, (left, entered)) in left.iter().zip(entered).enumerate() {
                set_bits(&[entered & !left]).for_each(|bit| count(64 * word + bit as usize));
            }
        }
        subsets.for_each_hit(column.stops.iter().copied(), |subset| count(subset_rows[subset]));
        touched.drain(..).for_each(|row| visit(row, std::mem::take(&mut counts[row])));
        for &row in other_rows.iter() {
            let arcs = arcs_of(&column.stops, *depot);
            match arcs
                .map(|(from, to)| rows[row].subject.of_arc(column.kind, from, to, *depot))
                .sum()
            {
                0 => {}
                entry => visit(row, entry),
            }
        }
    }
}
