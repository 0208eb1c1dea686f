//! The rows that come and go: cuts, and branching decisions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::basics::NONE;
use crate::basics::bits::contains;
use crate::numerics::simplex::Status;

/// Stands for a kind where the vehicles of all count.
pub const ANY_KIND: u32 = NONE;

/// What a row counts of each route.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Subject {
    /// Its arcs into a set of stops, if it is of this kind. The set has a bit for the depot too.
    Entries(u32, Vec<u64>),
    /// Its uses of these arcs, each with a kind. They are in order.
    Arcs(Vec<(u32, u32, u32)>),
    /// One less those uses, by which all plans but one can be asked for.
    Unlike(Vec<(u32, u32, u32)>),
    /// Its arcs between two stops, less its visits to the first.
    Beside(u32, u32),
    Subset(Subset),
}

/// Each two visits to an odd set of stops count as one (Jepsen and others, 2008). A visit is
/// forgotten on any arc that is not in the memory (Pecin and others, 2017).
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Subset {
    pub stops: Vec<u32>,
    pub memory: Memory,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Memory {
    Full,
    /// These are in order, and have each arc both ways.
    Arcs(Vec<(u32, u32)>),
}

impl Subject {
    /// What an arc counts, unless it is a subset.
    pub fn of_arc(&self, kind: u32, from: u32, to: u32, depot: u32) -> i32 {
        let listed = |arcs: &[(u32, u32, u32)]| {
            i32::from(
                [kind, ANY_KIND].iter().any(|&kind| arcs.binary_search(&(kind, from, to)).is_ok()),
            )
        };
        match self {
            Self::Entries(own, set) => i32::from(
                [kind, ANY_KIND].contains(own) && contains(set, to) && !contains(set, from),
            ),
            Self::Arcs(arcs) => listed(arcs),
            Self::Unlike(arcs) => i32::from(from == depot) - listed(arcs),
            &Self::Beside(a, b) => {
                i32::from((from, to) == (a, b) || (from, to) == (b, a)) - i32::from(to == a)
            }
            Self::Subset(_) => 0,
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Row {
    pub subject: Arc<Subject>,
    pub lower: Option<i32>,
    pub upper: Option<i32>,
    /// Whether every plan keeps it, so that it may be dropped.
    pub is_cut: bool,
    pub(super) status: Status,
    /// That of the column which makes up for a lack, if the lower bound is above 0.
    pub(super) artificial: Status,
    /// Rounds in a row in which its dual was 0.
    pub(super) idle: u8,
    /// An estimate of its dual.
    pub(super) centre: f64,
}

impl Row {
    pub fn decision(subject: Arc<Subject>, lower: Option<i32>, upper: Option<i32>) -> Self {
        Self {
            subject,
            lower,
            upper,
            is_cut: false,
            status: Status::Basic(0.0),
            artificial: Status::AtLower,
            idle: 0,
            centre: 0.0,
        }
    }

    pub fn cut(subject: Subject, lower: Option<i32>, upper: Option<i32>) -> Self {
        Self { is_cut: true, ..Self::decision(subject.into(), lower, upper) }
    }

    pub fn of_subset(subset: Subset) -> Self {
        let most = subset.stops.len() as i32 / 2;
        Self::cut(Subject::Subset(subset), None, Some(most))
    }

    pub fn subset(&self) -> Option<&Subset> {
        if let Subject::Subset(subset) = &*self.subject { Some(subset) } else { None }
    }
}
