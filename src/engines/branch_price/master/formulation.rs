//! All that defines a subproblem's master program, with the basis to start from.
//!
//! Its first rows are always there: one for each item, one for each kind, one that limits how many
//! required items are missing, and one by which the finish is no sooner than the routes' mean end.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::column::Column;
use super::row::{Row, Subject};
use crate::fleet::Fleet;
use crate::numerics::simplex::Status;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Member {
    pub column: Arc<Column>,
    pub status: Status,
    /// It is held at 0, and goes once it has left the basis.
    pub is_banned: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Formulation {
    pub(super) members: Vec<Member>,
    pub rows: Vec<Row>,
    /// The statuses of the first rows, and those of the columns that are no routes and belong to
    /// no other row.
    pub(super) first_rows: Vec<Status>,
    pub(super) first_columns: Vec<Status>,
    /// What the last route's end may count.
    pub finish: (i64, i64),
    /// The price of each unit by which a row falls short. No bound rests on it.
    pub artificial_cost: f64,
    /// What a cost is multiplied by in the simplex. It is a power of two.
    pub(super) scale: f64,
}

impl Formulation {
    /// A route costs about `typical`.
    pub fn new(fleet: &Fleet, typical: f64) -> Self {
        let place = |node: u32| fleet.stops.binary_search(&node).ok().map(|place| place as u32);
        let pairs = fleet.links.edges.iter().filter_map(|&(a, b)| place(a).zip(place(b)));
        let beside = pairs.flat_map(|(a, b)| [Subject::Beside(a, b), Subject::Beside(b, a)]);
        let layout = Layout::of(fleet);
        Self {
            members: Vec::new(),
            rows: beside.map(|subject| Row::decision(subject.into(), Some(0), None)).collect(),
            first_rows: vec![Status::Basic(1.0); layout.rows()],
            first_columns: vec![Status::AtLower; layout.columns()],
            finish: (0, fleet.ceiling.min(1 << 61) as i64 * i64::from(fleet.is_by_finish())),
            artificial_cost: typical,
            scale: (128.0 / typical.max(1.0)).log2().round().exp2(),
        }
    }

    /// About the memory that it keeps alive.
    pub fn bytes(&self) -> usize {
        self.members.len() * (size_of::<Member>() + 50) + self.rows.len() * (size_of::<Row>() + 100)
    }
}

/// Where the first rows and columns are. The items' rows come first, and the columns that leave
/// each item out.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub items: usize,
    pub kinds: usize,
}

impl Layout {
    pub fn of(fleet: &Fleet) -> Self {
        Self { items: fleet.roster.items.len(), kinds: fleet.kinds.len() }
    }

    pub fn missing_row(self) -> usize {
        self.items + self.kinds
    }

    pub fn finish_row(self) -> usize {
        self.missing_row() + 1
    }

    pub fn rows(self) -> usize {
        self.finish_row() + 1
    }

    /// The artificial column of an item's row or a kind's.
    pub fn artificial(self, row: usize) -> usize {
        self.items + row
    }

    pub fn finish_column(self) -> usize {
        self.artificial(self.missing_row())
    }

    pub fn columns(self) -> usize {
        self.finish_column() + 1
    }
}
