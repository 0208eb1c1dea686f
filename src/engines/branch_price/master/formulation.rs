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
use crate::params::BranchPriceParams;

/// In the simplex a route's arcs cost about the first, unless all that a plan pays for each route
/// would then be above the second. Large fixed costs must not drown the arcs in its tolerances.
const USUAL_COST: f64 = 128.0;
const LARGEST_COST: f64 = 1e7;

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
    /// An estimate of each first row's dual. Artificial columns keep the items' duals within the
    /// margin of theirs, and the other rows' below that (Marsten, Hogan and Blankenship, 1975). No
    /// bound rests on them.
    pub(super) first_centres: Vec<f64>,
    pub margin: f64,
    /// What a cost is multiplied by in the simplex. It is a power of two.
    pub(super) scale: f64,
}

impl Formulation {
    /// A route costs about `typical`.
    pub fn new(fleet: &Fleet, typical: f64, plan: &[Column], params: &BranchPriceParams) -> Self {
        let place = |node: u32| fleet.stops.binary_search(&node).ok().map(|place| place as u32);
        let pairs = fleet.links.edges.iter().filter_map(|&(a, b)| place(a).zip(place(b)));
        let beside = pairs.flat_map(|(a, b)| [Subject::Beside(a, b), Subject::Beside(b, a)]);
        let layout = Layout::of(fleet);
        let own = |column: &Column| {
            (column.cost - fleet.kinds[column.kind as usize].fixed) as f64 + column.span as f64
        };
        let travel = if plan.is_empty() {
            typical
        } else {
            plan.iter().map(own).sum::<f64>() / plan.len() as f64
        };
        Self {
            members: Vec::new(),
            rows: beside.map(|subject| Row::decision(subject.into(), Some(0), None)).collect(),
            first_rows: vec![Status::Basic(1.0); layout.rows()],
            first_columns: vec![Status::AtLower; layout.columns()],
            finish: (0, fleet.ceiling.min(1 << 61) as i64 * i64::from(fleet.is_by_finish())),
            first_centres: shares(fleet, plan, layout),
            margin: if plan.is_empty() {
                typical
            } else {
                params.margins.0 * typical * plan.len() as f64 / layout.items as f64
            },
            scale: (USUAL_COST / travel.max(1.0)).min(LARGEST_COST / typical).log2().round().exp2(),
        }
    }

    /// About the memory that it keeps alive.
    pub fn bytes(&self) -> usize {
        self.members.len() * (size_of::<Member>() + 50) + self.rows.len() * (size_of::<Row>() + 100)
    }
}

/// By first row: what its item pays of a plan, if each pays for half its arcs and an even share of
/// the rest of its route.
fn shares(fleet: &Fleet, plan: &[Column], layout: Layout) -> Vec<f64> {
    let mut shares: Vec<f64> = fleet.penalties.iter().map(|&penalty| penalty as f64).collect();
    shares.resize(layout.rows(), 0.0);
    let routes = fleet.most_routes().max(1) as f64;
    for column in plan {
        let (kind, stops) = (&fleet.kinds[column.kind as usize], column.trip(fleet).stops);
        let leg = |arc: &[u32]| {
            kind.cost(arc[0], arc[1]) as f64 + kind.span(arc[0], arc[1]) as f64 / routes
        };
        let rest = column.cost as f64 + column.span as f64 / routes
            - stops.windows(2).map(leg).sum::<f64>();
        for (at, &stop) in stops.iter().enumerate() {
            let beside = &stops[at.saturating_sub(1)..stops.len().min(at + 2)];
            shares[fleet.roster.item_of[stop as usize] as usize] =
                rest / stops.len() as f64 + beside.windows(2).map(leg).sum::<f64>() / 2.0;
        }
    }
    shares[layout.finish_row()] = f64::from(u8::from(fleet.is_by_finish())) / routes;
    shares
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

    /// The artificial column by which an item may be served too often.
    pub fn surplus(self, item: usize) -> usize {
        self.artificial(self.missing_row()) + item
    }

    pub fn finish_column(self) -> usize {
        self.surplus(self.items)
    }

    pub fn columns(self) -> usize {
        self.finish_column() + 1
    }
}
