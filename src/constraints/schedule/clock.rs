//! Windows and travel times in ticks. A tour that is on time is on time by the ticks too.

use serde::{Deserialize, Serialize};

use super::day::Day;
use super::travel::Travel;
use crate::basics::{Shared, reserve};
use crate::constraints::resources::{Budget, Weights};
use crate::constraints::rule::Setting;
use crate::constraints::tour::Tour;
use crate::error::Fault;
use crate::model::{Interrupt, Value};

/// The root's earliest time is when the tour leaves, and its latest bounds the return.
#[derive(Serialize, Deserialize)]
pub struct Clock {
    pub(super) size: usize,
    pub(super) root: u32,
    /// From the beginning of service at one node to the arrival at another.
    /// A loop takes the service alone.
    pub(super) takes: Shared<i64>,
    /// The least time that any way takes, if the nodes are few enough to find that out.
    pub(super) quickest: Vec<i64>,
    given: Vec<(i64, i64)>,
    /// Every tour that keeps the given windows keeps these.
    pub(super) windows: Vec<(i64, i64)>,
    /// Past the last deadline.
    pub(super) dusk: i64,
    /// The limit on all travel and service, if stops may be left out to keep it.
    pub(super) rows: Vec<Budget>,
    fine: Option<Fine>,
    /// Whether the root's latest time is the vehicle's limit, and no window.
    pub(super) ends_by_hours: bool,
}

/// The same times with all their digits, if the ticks had to drop some. They have the last word.
#[derive(Serialize, Deserialize)]
struct Fine {
    takes: Vec<i128>,
    given: Vec<(i128, i128)>,
}

impl Clock {
    /// `None` if no tour can be late. A path begins at `start`, if it has one.
    pub fn new<V: Value>(
        travel: Travel<V>,
        size: usize,
        (root, start): (u32, Option<usize>),
        interrupt: Interrupt,
    ) -> Result<Option<Self>, Fault> {
        // A few times for each node can be added up.
        let most_ticks = (1 << 58) / (size as i64 + 256);
        let Some(day) = Day::new(travel, start, most_ticks, interrupt)? else { return Ok(None) };
        let dropped_bits = (0..).find(|bits| day.too_long >> bits <= most_ticks.into());
        let dropped_bits: u32 = dropped_bits.expect("a number has only so many bits");
        let in_ticks = |time: &i128| (time >> dropped_bits) as i64;
        let mut takes = reserve(size * size)?;
        let mut fine_takes = (dropped_bits > 0).then(|| reserve(size * size)).transpose()?;
        let mut add_row = |row: &[i128]| {
            takes.extend(row.iter().map(in_ticks));
            takes.resize(takes.len().next_multiple_of(size), 0);
            if let Some(fine) = &mut fine_takes {
                fine.extend_from_slice(row);
                fine.resize(takes.len(), 0);
            }
            interrupt()
        };
        day.for_each_row(&mut add_row)?;
        let window = |stop: usize| match stop < day.stops() {
            true if stop == root as usize => (day.departure(stop), day.latest(stop)),
            true => (day.earliest(stop), day.latest(stop)),
            false => (0, None),
        };
        if root as usize == day.stops() {
            let may_begin = |stop: usize| start.is_none_or(|start| start == stop);
            let departure = |stop| if may_begin(stop) { day.departure(stop) } else { day.too_long };
            add_row(&(0..day.stops()).map(departure).collect::<Vec<_>>())?;
        }
        let windows: Vec<_> = (0..size).map(window).collect();
        let open = (size as i64 + 2) * in_ticks(&day.too_long);
        let given = windows.iter().map(|(a, b)| (in_ticks(a), b.as_ref().map_or(open, in_ticks)));
        let given = given.collect();
        let fine = fine_takes.map(|takes| Fine {
            takes,
            given: windows.iter().map(|&(a, b)| (a, b.unwrap_or(i128::MAX))).collect(),
        });
        Ok(Some(Self { fine, ..Self::of_ticks(root, takes, given, open) }))
    }

    /// A deadline that is `open` or later is none.
    pub fn of_ticks(root: u32, takes: Vec<i64>, given: Vec<(i64, i64)>, open: i64) -> Self {
        let dusk = given.iter().map(|window| window.1).filter(|&latest| latest < open).max();
        let (size, windows, dusk) = (given.len(), given.clone(), dusk.unwrap_or(0) + 1);
        Self {
            size,
            root,
            takes: takes.into(),
            quickest: Vec::new(),
            given,
            windows,
            dusk,
            fine: None,
            rows: Vec::new(),
            ends_by_hours: false,
        }
    }

    /// The latest time at which a route with a stop can end, if there is one.
    pub fn last_end(&self) -> Option<i64> {
        let via = |node: u32| {
            self.has_deadline(node).then(|| self.latest(node) + self.takes(node, self.root))
        };
        let others = (0..self.size as u32).filter(|&node| node != self.root);
        let by_windows = others.map(via).try_fold(0, |last, end| Some(last.max(end?)));
        by_windows
            .into_iter()
            .chain(self.has_deadline(self.root).then(|| self.latest(self.root)))
            .min()
    }

    /// Gives the linear program a row: travel and service take at most so long.
    pub fn add_row(
        &mut self,
        most: i64,
        setting: &Setting,
        interrupt: Interrupt,
    ) -> Result<(), Fault> {
        let of_arc = |from: usize, to: usize| Some(self.takes(from as u32, to as u32).into());
        let weights = Weights { of_arc, is_by_tail: false, most: most.into(), is_exact: false };
        let row = Budget::new(setting.structure, setting.first, weights, interrupt)?;
        self.rows.push(row);
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn takes(&self, from: u32, to: u32) -> i64 {
        self.takes[from as usize * self.size + to as usize]
    }

    /// No way from the beginning of service at one node to the other is quicker.
    #[inline]
    pub fn quickest(&self, from: u32, to: u32) -> i64 {
        self.quickest.get(from as usize * self.size + to as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn earliest(&self, node: u32) -> i64 {
        self.windows[node as usize].0
    }

    #[inline]
    pub fn latest(&self, node: u32) -> i64 {
        self.windows[node as usize].1
    }

    /// When service begins at `to`, if it began at `from` at this time.
    #[inline]
    pub fn service_begins(&self, time: i64, from: u32, to: u32) -> i64 {
        (time + self.takes(from, to)).max(self.earliest(to))
    }

    /// The same, unless that is too late.
    #[inline(always)]
    pub fn in_time(&self, time: i64, from: u32, to: u32) -> Option<i64> {
        Some(self.service_begins(time, from, to)).filter(|&time| time <= self.latest(to))
    }

    pub fn has_deadline(&self, node: u32) -> bool {
        self.latest(node) < self.dusk
    }

    /// Equal for clocks that share their travel times.
    pub fn identity(&self) -> *const i64 {
        self.takes.as_ptr()
    }

    pub fn has_deadlines(&self) -> bool {
        (0..self.size as u32).any(|node| self.has_deadline(node))
    }

    /// Whether the caller gave it one, and presolve did not only derive one.
    pub fn has_given_deadline(&self, node: u32) -> bool {
        self.given[node as usize].1 < self.dusk
    }

    /// The same for a time before which it is closed.
    pub fn has_given_opening(&self, node: u32) -> bool {
        self.given[node as usize].0 > self.given[self.root as usize].0
    }

    /// Whether a tour that is on time by the ticks may yet be late, by less than a tick a stop.
    pub fn is_coarse(&self) -> bool {
        self.fine.is_some()
    }

    /// Whether the ticks are coarse, and no tour can take this path and be on time.
    pub fn is_finely_late(&self, path: &[u32]) -> bool {
        self.is_coarse() && self.first_late_on(path[0], path[1..].iter().copied()).is_some()
    }

    /// The first stop at which a tour misses its given window.
    pub fn first_late(&self, tour: &Tour) -> Option<u32> {
        self.first_late_on(tour.first, tour.arcs().map(|arc| arc.1))
    }

    /// The same, if each leg took the quickest way through any other stops.
    pub fn first_late_by_any_way(&self, tour: &Tour) -> Option<u32> {
        let mut time = self.given[tour.first as usize].0;
        let late = tour.arcs().find(|&(from, to)| {
            let (earliest, latest) = self.given[to as usize];
            time = (time + self.quickest(from, to)).max(earliest);
            time > latest
        });
        late.map(|(_, to)| to)
    }

    fn first_late_on(&self, first: u32, mut rest: impl Iterator<Item = u32>) -> Option<u32> {
        let window = |node: u32| match &self.fine {
            Some(fine) => fine.given[node as usize],
            None => (self.given[node as usize].0.into(), self.given[node as usize].1.into()),
        };
        let takes = |from: u32, to: u32| match &self.fine {
            Some(fine) => fine.takes[from as usize * self.size + to as usize],
            None => self.takes(from, to).into(),
        };
        let (mut from, mut time) = (first, window(first).0);
        rest.find(|&to| {
            let (earliest, latest) = window(to);
            (from, time) = (to, time.saturating_add(takes(from, to)).max(earliest));
            time > latest
        })
    }
}
