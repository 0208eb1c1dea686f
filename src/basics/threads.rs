//! Sharing a list of jobs among threads.
//!
//! Threads are scoped, never pooled: none outlives its call, so a forked child can solve too.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::thread::{self, Builder, Scope};
use std::time::Duration;

use super::spare::has_room;

/// The most threads, or remote workers, that a solve accepts.
pub const MAX_THREADS: usize = 4096;
/// How long a waiting thread goes without asking whether to stop.
pub const WAIT: Duration = Duration::from_millis(5);
/// Entries of a matrix that make a thread worth starting, for one pass.
const ENTRIES_PER_THREAD: usize = 1_500_000;
/// Rows that a thread takes at a time.
pub const ROWS_PER_JOB: usize = 16;
/// A thread's stack, and as much again. One that has a stack and nothing more ends the process.
const BYTES_PER_THREAD: usize = 4 << 20;

/// Starts a thread, and says whether the system allowed it.
pub fn try_spawn<'a>(scope: &'a Scope<'a, '_>, job: impl FnOnce() + Send + 'a) -> bool {
    has_room(BYTES_PER_THREAD) && Builder::new().spawn_scoped(scope, job).is_ok()
}

/// How many threads may be used. The default is one for each core.
#[derive(Clone, Copy, Debug, Default)]
pub struct Threads(pub Option<usize>);

impl Threads {
    pub const ONE: Self = Self(Some(1));

    /// Asking the system takes longer than a small solve, so it is put off until it matters.
    pub fn count(&mut self) -> usize {
        *self.0.get_or_insert_with(|| thread::available_parallelism().map_or(1, NonZero::get))
    }

    /// How many are worth starting for a pass over so many entries.
    pub fn for_pass(mut self, entries: usize) -> usize {
        match entries / ENTRIES_PER_THREAD {
            0 | 1 => 1,
            useful => useful.min(self.count()),
        }
    }
}

/// Runs `job` on every item, with a thread for each of `states`. A lone state needs no thread.
///
/// The calling thread runs `check_in` meanwhile. An error raises the flag that the jobs are given.
/// Of several errors, that of `check_in` or else of the earliest item is returned.
pub fn for_each_in_parallel<S: Send, T, X: Send>(
    states: &mut [S],
    items: impl Iterator<Item = T> + Send,
    job: impl Fn(&mut S, T, &AtomicBool) -> Result<(), X> + Sync,
    check_in: &mut dyn FnMut() -> Result<(), X>,
) -> Result<(), X> {
    let (items, failure, must_stop) =
        (Mutex::new((1..).zip(items)), Mutex::new(None), AtomicBool::new(false));
    let fail = |rank: usize, error: X| {
        must_stop.store(true, Ordering::Relaxed);
        let mut failure = failure.lock().expect("no thread has panicked");
        if failure.as_ref().is_none_or(|&(earliest, _)| rank < earliest) {
            *failure = Some((rank, error));
        }
    };
    let take_one = |state: &mut S| {
        let next = items.lock().expect("no thread has panicked").next();
        next.is_some_and(|(rank, item)| {
            job(state, item, &must_stop).map_err(|error| fail(rank, error)).is_ok()
        })
    };
    let goes_on = || !must_stop.load(Ordering::Relaxed);
    let mut check_in = || _ = check_in().map_err(|error| fail(0, error));
    if states.len() > 1 {
        thread::scope(|scope| {
            let (alive, all_done) = mpsc::channel::<()>();
            for state in states.iter_mut() {
                let (alive, take_one, goes_on) = (alive.clone(), &take_one, &goes_on);
                // If the system refuses a thread, the others or the loop below do its share.
                try_spawn(scope, move || {
                    while goes_on() && take_one(state) {}
                    drop(alive);
                });
            }
            drop(alive);
            while all_done.recv_timeout(WAIT) == Err(mpsc::RecvTimeoutError::Timeout) {
                check_in();
            }
        });
    }
    while goes_on() && take_one(&mut states[0]) {
        check_in();
    }
    failure.into_inner().expect("no thread has panicked").map_or(Ok(()), |(_, error)| Err(error))
}
