//! A cut or a budget as a sparse row.
//!
//! Adding degree equations to a row changes nothing but its number of entries, on which the time
//! of every pivot depends. Each site's equations are used to cancel its commonest coefficient.

mod budget;
mod directed;
mod undirected;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::engines::branch_cut::model::{Cut, Incidence, MOST_SETS, Sites};

pub use budget::{BudgetRow, LARGEST_WEIGHT};

/// What a row says.
#[derive(Clone, Serialize, Deserialize)]
pub enum Inequality {
    Cut(Arc<Cut>),
    Budget(BudgetRow),
}

/// On any solution of the degree equations, the inequality's left side times `ways` is `constant`
/// plus these entries.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub inequality: Inequality,
    /// By arc number, over the arcs that were live when the row was made.
    pub entries: Vec<(u32, i32)>,
    /// How often each degree equation was added.
    pub shifts: Vec<(u32, i32)>,
    ways: i64,
    constant: i64,
}

impl Row {
    pub fn cut(&self) -> Option<&Arc<Cut>> {
        if let Inequality::Cut(cut) = &self.inequality { Some(cut) } else { None }
    }

    /// The least that the inequality's left side can be.
    pub fn least(&self) -> i32 {
        match &self.inequality {
            Inequality::Cut(cut) => cut.least(),
            Inequality::Budget(budget) => budget.least,
        }
    }

    /// What the simplex has it multiplied by, so that its entries are of the others' size.
    pub fn scale(&self) -> f64 {
        if let Inequality::Budget(budget) = &self.inequality { budget.scale } else { 1.0 }
    }

    /// What the entries add up to when the cut's left side is this.
    pub fn side(&self, left_side: i32) -> i64 {
        self.ways * i64::from(left_side) - self.constant
    }
}

/// The live arcs by their ends, and working memory.
#[derive(Default)]
pub struct RowMaker {
    pub leaving: Incidence,
    pub entering: Incidence,
    out_shift: Vec<i32>,
    in_shift: Vec<i32>,
    entries: Vec<(u32, i32)>,
    pub work: usize,
}

/// The value that occurs most, if it occurs more than zero does.
fn commonest(values: impl Iterator<Item = i32>) -> i32 {
    let mut counts = [0u16; 2 * MOST_SETS + 2];
    let (mut best, mut most, mut zeros) = (0, 0, 0);
    for value in values {
        if value == 0 {
            zeros += 1;
        } else if let Some(count) = counts.get_mut((value + MOST_SETS as i32) as usize) {
            *count += 1;
            if *count > most {
                (best, most) = (value, *count);
            }
        }
    }
    if most > zeros { best } else { 0 }
}

/// The same for values from -3 to 4, which are counted in the bytes of a word. Any answer gives a
/// right row, so it does no harm if a count overflows.
#[inline]
fn commonest_small(values: impl Iterator<Item = i32>) -> i32 {
    let counts = values.fold(0u64, |counts, value| counts.wrapping_add(1 << (8 * (value & 7))));
    let ranked = (0..8).map(|value| (counts >> (8 * value) & 0xff) << 3 | (7 - value));
    let low_bits = 7 - (ranked.fold(0, u64::max) & 7) as i32;
    if low_bits > 4 { low_bits - 8 } else { low_bits }
}

impl RowMaker {
    pub fn make(&mut self, sites: &Sites, inequality: Inequality) -> Row {
        match inequality {
            Inequality::Cut(cut) if sites.is_undirected() => self.over_edges(sites, cut),
            Inequality::Cut(cut) => self.over_arcs(sites, cut),
            Inequality::Budget(budget) => self.of_budget(sites, budget),
        }
    }
}
