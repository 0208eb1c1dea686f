//! An attempt on a thread of its own, which stands still between calls.
//!
//! The thread calls nothing of the caller's. It sends its reports and its log to whoever waits.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{Builder, JoinHandle};
use std::time::{Duration, Instant};

use super::attempt::{Attempt, Outcome};
use super::steering::Steering;
use crate::basics::Stopwatch;
use crate::basics::spare::has_room;
use crate::model::{Total, Value};
use crate::portfolio::Options;
use crate::search::{Counts, Keeper, Observer, Progress};
use crate::solver_log::Sink;

/// As much as a program's first thread has.
const STACK_BYTES: usize = 8 << 20;

/// Where a search stands.
pub struct Standing<C> {
    pub progress: Progress<C>,
    pub tour: Option<Vec<usize>>,
    pub counts: Counts,
}

pub enum Ending<C> {
    Paused(Standing<C>),
    Over(Box<Outcome<C>>),
}

enum Event<C> {
    Line(String),
    Report(Progress<C>),
    Ending(Ending<C>),
}

pub struct Running<C> {
    pub options: Options,
    /// How long it has run, as of its last pause.
    pub seconds: f64,
    events: Receiver<Event<C>>,
    /// Without it, the search ends.
    go_on: Option<Sender<()>>,
    must_pause: Arc<AtomicBool>,
    is_paused: bool,
    thread: Option<JoinHandle<()>>,
    process: u32,
}

impl<C: Total> Running<C> {
    /// `None` if the system refuses a thread.
    pub fn start<V: Value<Total = C>>(attempt: Attempt<V>, is_late: bool) -> Option<Self> {
        let ((sender, events), (go_on, orders)) = (mpsc::channel(), mpsc::channel());
        let (must_pause, options) = (Arc::new(AtomicBool::new(is_late)), attempt.options.clone());
        let flag = must_pause.clone();
        let serve = move || serve(&attempt, &flag, &sender, &orders);
        has_room(2 * STACK_BYTES).then_some(())?;
        let thread =
            Builder::new().name("atsp".into()).stack_size(STACK_BYTES).spawn(serve).ok()?;
        Some(Self {
            options,
            seconds: 0.0,
            events,
            go_on: Some(go_on),
            must_pause,
            is_paused: false,
            thread: Some(thread),
            process: std::process::id(),
        })
    }

    /// Lets it run until it ends, the time is up, or the observer asks to stop.
    pub fn follow(&mut self, steering: Steering, observer: Observer<C>) -> Ending<C> {
        if std::mem::take(&mut self.is_paused) {
            self.must_pause.store(false, Ordering::Relaxed);
            let _seen_below_if_it_has_gone = self.go_on.as_ref().map(|go_on| go_on.send(()));
        }
        let mut report = None;
        loop {
            let is_pausing = self.must_pause.load(Ordering::Relaxed);
            let left = steering.time_left().filter(|_| !is_pausing).unwrap_or(Duration::MAX);
            // A slow observer hears only the last of the reports that have piled up.
            let wait = if report.is_some() { Duration::ZERO } else { left };
            match self.events.recv_timeout(wait) {
                Ok(Event::Line(line)) => steering.sink.into_iter().for_each(|write| write(&line)),
                Ok(Event::Report(now)) => report = Some(now).filter(|_| !is_pausing),
                Ok(Event::Ending(ending)) => {
                    if let Ending::Paused(standing) = &ending {
                        (self.is_paused, self.seconds) = (true, standing.progress.seconds);
                    }
                    return ending;
                }
                Err(RecvTimeoutError::Timeout) => {
                    let is_stopped = report.take().is_some_and(|now| observer(&now).is_break());
                    if is_stopped || steering.time_left() == Some(Duration::ZERO) {
                        self.must_pause.store(true, Ordering::Relaxed);
                    }
                }
                Err(RecvTimeoutError::Disconnected) => {
                    let panic = self.thread.take().and_then(|thread| thread.join().err());
                    resume_unwind(panic.expect("only a panic ends it without a word"))
                }
            }
        }
    }
}

impl<C> Running<C> {
    /// A forked process has a copy of this, but no thread to go with it.
    pub fn is_alive(&self) -> bool {
        self.process == std::process::id() && self.thread.is_some()
    }
}

impl<C> Drop for Running<C> {
    fn drop(&mut self) {
        if !self.is_alive() {
            return std::mem::forget((self.thread.take(), self.go_on.take()));
        }
        self.must_pause.store(true, Ordering::Relaxed);
        self.go_on = None;
        let _nobody_is_left_to_tell = self.thread.take().map(JoinHandle::join);
    }
}

/// The thread's side of it.
struct Watch<'a> {
    must_pause: &'a AtomicBool,
    tour: RefCell<Option<Vec<usize>>>,
    counts: Cell<Counts>,
    /// Whether a tour could end the attempt, and whether there is one that has not been reported.
    has_optimum: bool,
    has_news: Cell<bool>,
}

impl Keeper for Watch<'_> {
    fn note_tour(&self, tour: Vec<usize>) {
        self.tour.replace(Some(tour));
        self.has_news.set(self.has_optimum);
    }

    fn wants_report(&self, counts: Counts) -> bool {
        self.counts.set(counts);
        self.has_news.take() || self.must_pause.load(Ordering::Relaxed)
    }
}

fn serve<V: Value>(
    attempt: &Attempt<V>,
    must_pause: &AtomicBool,
    events: &Sender<Event<V::Total>>,
    orders: &Receiver<()>,
) {
    let has_optimum = attempt.floor.is_some_and(|floor| floor.optimum.is_some());
    let (tour, counts, has_news) = Default::default();
    let watch = Watch { must_pause, tour, counts, has_optimum, has_news };
    let paused = Cell::default();
    let send = |event| _ = events.send(event);
    let write: Sink = &|line| send(Event::Line(line.into()));
    let mut observer = |now: &Progress<V::Total>| {
        if !must_pause.load(Ordering::Relaxed) {
            send(Event::Report(*now));
            return ControlFlow::Continue(());
        }
        let (tour, since) = (watch.tour.borrow().clone(), Instant::now());
        let standing = Standing { progress: *now, tour, counts: watch.counts.get() };
        send(Event::Ending(Ending::Paused(standing)));
        let goes_on = orders.recv().is_ok();
        paused.set(paused.get() + since.elapsed());
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let keeping = (Some(&watch as &dyn Keeper), Stopwatch::start_with_pauses(&paused));
    let outcome = attempt.run(None, attempt.options.log.then_some(write), keeping, &mut observer);
    send(Event::Ending(Ending::Over(Box::new(outcome))));
}
