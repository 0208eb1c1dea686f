//! The heuristic's share of the work, which is larger while it still finds better tours.
//!
//! If there are workers, a long search gives it a thread. Each turn's tour is then taken in when
//! the next turn is due, however soon it was ready, so that the result repeats.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::Scope;

use crate::basics::threads::{WAIT, try_spawn};
use crate::engines::local_search::{Advice, TourHeuristic};
use crate::params::HeuristicParams;
use crate::search::{Activity, Halt, Search, Tolerance};

/// A tour with its cost, and an amount of work: to be done, or that was done.
type Turn = (Option<(Vec<u32>, i128)>, u64);

enum Runner<'a> {
    Here(&'a mut dyn TourHeuristic),
    Aside {
        turns: mpsc::Sender<(Turn, Option<Advice>)>,
        results: mpsc::Receiver<Turn>,
        is_busy: bool,
    },
}

/// Starts a thread, if the system allows. It hides the scope's second lifetime from the solver.
pub type Spawn<'a> = Box<dyn Fn(Box<dyn FnOnce() + Send + 'a>) -> bool + 'a>;

pub fn spawner<'scope>(scope: &'scope Scope<'scope, '_>) -> Spawn<'scope> {
    Box::new(|job| try_spawn(scope, job))
}

pub struct HeuristicSchedule<'a> {
    params: &'static HeuristicParams,
    runner: Runner<'a>,
    spawn: Option<Spawn<'a>>,
    must_stop: &'a AtomicBool,
    /// The search's work when the heuristic last had a turn, and what it is owed since.
    paid_until: u64,
    owed: f64,
    /// What a spare thread let it do beyond its share. It pays that back once the tree is shared.
    advance: f64,
    spent: u64,
    /// What it had spent when it last found a better tour.
    spent_at_success: u64,
    /// How many workers share the tree, once they do.
    workers: Option<usize>,
    /// To be handed over with its next turn.
    advice: Option<Advice>,
}

impl<'a> HeuristicSchedule<'a> {
    pub fn new(
        source: &'a mut dyn TourHeuristic,
        spawn: Spawn<'a>,
        must_stop: &'a AtomicBool,
        params: &'static HeuristicParams,
        search: &mut Search,
    ) -> Result<Self, Halt> {
        let size = search.best().map_or(0, <[u32]>::len) as f64;
        let mut schedule = Self {
            params,
            runner: Runner::Here(source),
            spawn: Some(spawn),
            must_stop,
            paid_until: search.work(),
            owed: size * size.min(params.most_first_entries) * params.first_work_per_entry,
            spent: 0,
            advance: 0.0,
            spent_at_success: 0,
            workers: None,
            advice: None,
        };
        schedule.take_turn(search)?;
        Ok(schedule)
    }

    pub fn advise(&mut self, advice: Advice) {
        self.advice = Some(advice);
    }

    pub fn make_room_for(&mut self, workers: Option<usize>) {
        self.workers = workers;
    }

    pub fn keep_up(&mut self, search: &mut Search) -> Result<(), Halt> {
        if search.work() > search.params().sharing.solo_work
            && let Some(spawn) = self.spawn.take()
            && search.has_workers()
        {
            self.move_aside(&spawn, search);
        }
        let work = (search.work() - self.paid_until) as f64;
        let due = self.share(search) * work;
        let given = match (&self.runner, self.workers) {
            (_, Some(workers)) => {
                (due - self.advance).clamp(0.0, self.params.crowded_share / workers as f64 * work)
            }
            (Runner::Aside { .. }, None) => self.params.spare_thread_share * work,
            (Runner::Here(_), None) => due,
        };
        self.advance = (self.advance + given - due).max(0.0);
        self.owed += given;
        self.take_turn(search)
    }

    /// The work that it has earned for each unit of the proof's.
    fn share(&self, search: &Search) -> f64 {
        let params = self.params;
        let stops = search.best().map_or(0, <[u32]>::len);
        let boost = if search.work() > params.long_search {
            params.long_search_boost
                * (stops as f64 / params.stops_per_boost).clamp(1.0, params.most_growth)
        } else {
            params.early_boost
        };
        let is_far =
            (search.cost() - search.bound()) as f64 > params.wide_gap * search.cost() as f64;
        let futile_work =
            params.futile_work.min(params.futile_work_per_entry * stops.pow(2) as u64);
        if is_far && params.wide_gap_work.is_some_and(|work| search.work() > work) {
            params.wide_gap_share
        } else if self.spent <= params.patience * self.spent_at_success || search.best().is_none() {
            boost * params.paying_share
        } else if self.spent <= futile_work.max(params.futile_patience * self.spent_at_success) {
            boost * params.idle_share
        } else {
            params.futile_share
        }
    }

    fn take_turn(&mut self, search: &mut Search) -> Result<(), Halt> {
        search.during(Activity::Heuristics, |search| self.run_turn(search))
    }

    fn run_turn(&mut self, search: &mut Search) -> Result<(), Halt> {
        let (before, cost) = (search.work(), search.cost());
        match &mut self.runner {
            Runner::Here(source) if self.owed > self.params.shortest_turn => {
                self.advice
                    .take()
                    .into_iter()
                    .for_each(|advice| source.take_advice(advice, search));
                source.improve(self.owed as u64, search)?;
                self.owed -= (search.work() - before) as f64;
                self.spent += search.work() - before;
            }
            Runner::Aside { turns, results, is_busy }
                if self.owed > self.params.shortest_thread_turn as f64 =>
            {
                while *is_busy {
                    match results.recv_timeout(WAIT) {
                        Err(RecvTimeoutError::Timeout) => search.check_in()?,
                        result => {
                            let (best, spent) =
                                result.expect("the heuristic's thread has not panicked");
                            best.into_iter().for_each(|(next, cost)| search.offer(&next, cost));
                            (self.spent, *is_busy) = (self.spent + spent, false);
                        }
                    }
                }
                *is_busy = turns
                    .send((
                        (search.copy_of_best(), std::mem::take(&mut self.owed) as u64),
                        self.advice.take(),
                    ))
                    .is_ok();
            }
            _ => {}
        }
        if search.cost() < cost {
            self.spent_at_success = self.spent;
        }
        self.paid_until = search.work();
        Ok(())
    }

    fn move_aside(&mut self, spawn: &Spawn<'a>, search: &Search) {
        let (work, bound, problem) = (search.work(), search.bound(), search.problem());
        let params = search.params();
        let ((turns, due), (done, results)) =
            (mpsc::channel::<(Turn, Option<Advice>)>(), mpsc::channel());
        let (handover, handed) = mpsc::channel::<&'a mut dyn TourHeuristic>();
        let mut must_stop = self.must_stop;
        let serve = move || {
            let Ok(source) = handed.recv() else { return };
            let mut search = Search::new(&mut must_stop, Tolerance::default())
                .with_params(params)
                .of_problem(problem);
            // The heuristic's schedule reads the work and the bound, so they carry over.
            let _halted_or_not = search.spend(work as usize);
            search.raise_bound(bound);
            let mut end = search.work();
            for ((best, work), advice) in due {
                advice.into_iter().for_each(|advice| source.take_advice(advice, &search));
                best.into_iter().for_each(|(next, cost)| search.offer(&next, cost));
                let before = search.work();
                end += work;
                let _halted_or_not = source.improve(end.saturating_sub(before), &mut search);
                let _unwanted_by_now = done.send((search.copy_of_best(), search.work() - before));
            }
        };
        if spawn(Box::new(serve))
            && let Runner::Here(source) = std::mem::replace(
                &mut self.runner,
                Runner::Aside { turns, results, is_busy: false },
            )
        {
            handover.send(source).unwrap_or_else(|_| unreachable!("the thread waits for it"));
        }
    }
}

impl Drop for HeuristicSchedule<'_> {
    fn drop(&mut self) {
        self.must_stop.store(true, Ordering::Relaxed);
    }
}
