//! The solver's log: the problem, presolve, the root, each move of the cost or the bound, where the
//! time went, and why the solve stopped.
//!
//! May use: `error`, `basics`.
//!
//! It lives on the calling thread, and only listens: a solve does the same with it as without.

mod activity;
mod table;

use std::cell::RefCell;

pub use activity::Activity;
pub use table::Standing;

use crate::basics::Stopwatch;
use crate::error::Stop;
use activity::Timesheet;
use table::Table;

/// Takes each line.
pub type Sink<'a> = &'a dyn Fn(&str);

pub struct Log<'a> {
    sink: Sink<'a>,
    started: Stopwatch<'a>,
    state: RefCell<State>,
}

struct State {
    timesheet: Timesheet,
    table: Table,
    /// How many cuts each family has found, in the order in which they first did.
    cuts: Vec<(&'static str, usize)>,
    cuts_shown: usize,
    stop: Option<Stop>,
    scale: f64,
}

impl<'a> Log<'a> {
    pub fn new(sink: Sink<'a>, started: Stopwatch<'a>) -> Self {
        let (timesheet, table) = (Timesheet::new(), Table::default());
        let state =
            State { timesheet, table, cuts: Vec::new(), cuts_shown: 0, stop: None, scale: 1.0 };
        Self { sink, started, state: RefCell::new(state) }
    }

    /// A line that is no row of the table.
    pub fn say(&self, topic: &str, text: &str) {
        self.state.borrow_mut().table.interrupt(self.sink);
        (self.sink)(&format!("{:<10}{text}", format!("{topic}:")));
    }

    /// The time from now on goes to this activity. Returns the one before.
    pub fn switch_to(&self, activity: Activity) -> Activity {
        self.state.borrow_mut().timesheet.switch_to(activity, self.started.elapsed())
    }

    /// From now on, the search counts so many units for 1 of the caller's.
    pub fn set_scale(&self, scale: f64) {
        self.state.borrow_mut().scale = scale;
    }

    pub fn scale(&self) -> f64 {
        self.state.borrow().scale
    }

    /// Another search begins, whose end is its own.
    pub fn begin_stage(&self, aim: &str) {
        self.say("Stage", aim);
        self.state.borrow_mut().stop = None;
        self.set_scale(1.0);
    }

    pub fn note_standing(&self, standing: Standing) {
        let state = &mut *self.state.borrow_mut();
        state.table.add(standing, state.timesheet.current(), self.sink);
    }

    /// Shows the row that was held back, once that is due.
    pub fn catch_up(&self) {
        self.state.borrow_mut().table.catch_up(self.started.elapsed().as_secs_f64(), self.sink);
    }

    pub fn note_cuts(&self, family: &'static str, count: usize) {
        let cuts = &mut self.state.borrow_mut().cuts;
        match cuts.iter_mut().find(|known| known.0 == family) {
            Some(known) => known.1 += count,
            None => cuts.extend((count > 0).then_some((family, count))),
        }
    }

    pub fn note_stop(&self, stop: Stop) {
        self.state.borrow_mut().stop.get_or_insert(stop);
    }

    pub fn stop(&self) -> Option<Stop> {
        self.state.borrow().stop
    }

    /// Shows the bound, once the root is solved, and the cuts that it took.
    pub fn show_root(&self, program: &str) {
        let bound = self.state.borrow().table.bound().map(str::to_owned);
        self.say("Root", &format!("bound {}, {program}", bound.as_deref().unwrap_or("unknown")));
        self.show_cuts("at the root");
    }

    fn show_cuts(&self, when: &str) {
        let mut state = self.state.borrow_mut();
        let total = state.cuts.iter().map(|family| family.1).sum();
        if std::mem::replace(&mut state.cuts_shown, total) < total {
            let families = state.cuts.iter().map(|(family, count)| format!("{count} {family}"));
            let families = families.collect::<Vec<_>>().join(", ");
            drop(state);
            self.say("Cuts", &format!("{families} ({when})"));
        }
    }

    /// The last lines but the verdict.
    pub fn show_totals(&self) {
        self.show_cuts("in all");
        let spent = self.state.borrow_mut().timesheet.summary(self.started.elapsed());
        self.say("Time", &spent);
    }
}
