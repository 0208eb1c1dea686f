//! Who performs tasks: this machine's threads, or remote workers.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::thread;

use super::task::{Task, Worker};
use super::{Counts, Halt, Monitor, Problem, Stop, Subproblem};
use crate::basics::threads::{WAIT, try_spawn};
use crate::basics::{Entry, Portable, Table, reserve, spare};
use crate::error::Fault;

/// Gives tasks back in the order in which it got them. An error ends the search.
pub trait WorkerPool<T> {
    fn submit(&mut self, task: T) -> Result<(), Halt>;

    /// The oldest task, if it is done within a short wait.
    fn collect(&mut self) -> Result<Option<T>, Halt>;
}

/// Stops a thread's search when the flag is raised, or memory has run out.
impl Monitor for &AtomicBool {
    fn poll(&mut self, _: &Counts) -> Option<Stop> {
        (self.load(Ordering::Relaxed) || spare::check().is_err()).then_some(Stop::NoLongerNeeded)
    }
}

struct ThreadPool<'a, T> {
    jobs: mpsc::Sender<(usize, T)>,
    results: mpsc::Receiver<(usize, thread::Result<T>)>,
    early: HashMap<usize, T>,
    submitted: usize,
    collected: usize,
    must_stop: &'a AtomicBool,
    /// Performs a task on the spot. It is set if the system refused every thread.
    stand_in: Option<&'a dyn Fn(T) -> T>,
}

impl<T> WorkerPool<T> for ThreadPool<'_, T> {
    fn submit(&mut self, task: T) -> Result<(), Halt> {
        match self.stand_in {
            Some(perform) => drop(self.early.insert(self.submitted, perform(task))),
            None => self.jobs.send((self.submitted, task)).expect("the queue outlives the pool"),
        }
        self.submitted += 1;
        Ok(())
    }

    fn collect(&mut self) -> Result<Option<T>, Halt> {
        if !self.early.contains_key(&self.collected)
            && let Ok((number, result)) = self.results.recv_timeout(WAIT)
        {
            self.early.insert(number, result.unwrap_or_else(|panic| resume_unwind(panic)));
        }
        Ok(self.early.remove(&self.collected).inspect(|_| self.collected += 1))
    }
}

impl<T> Drop for ThreadPool<'_, T> {
    fn drop(&mut self) {
        self.must_stop.store(true, Ordering::Relaxed);
    }
}

/// Runs `coordinator` with a pool of threads, and stops them all before it returns.
pub fn with_threads<N: Subproblem, L: Portable, R>(
    count: usize,
    worker: Worker<N, L>,
    coordinator: impl FnOnce(&mut dyn WorkerPool<Task<N, L>>) -> R,
) -> R {
    let ((jobs, queue), (done, results)) = (mpsc::channel(), mpsc::channel());
    let (queue, must_stop) = (Mutex::new(queue), &AtomicBool::new(false));
    let perform = |task: Task<N, L>| task.perform(worker, &mut { must_stop });
    let next_job = || queue.lock().ok()?.recv().ok().filter(|_| !must_stop.load(Ordering::Relaxed));
    let serve = || {
        while let Some((number, task)) = next_job() {
            let _unwanted_by_now =
                done.send((number, catch_unwind(AssertUnwindSafe(|| perform(task)))));
        }
    };
    thread::scope(|scope| {
        let started = (0..count).filter(|_| try_spawn(scope, serve)).count();
        let stand_in = (started == 0).then_some(&perform as &dyn Fn(_) -> _);
        coordinator(&mut ThreadPool {
            jobs,
            results,
            early: HashMap::new(),
            submitted: 0,
            collected: 0,
            must_stop,
            stand_in,
        })
    })
}

/// Workers in other processes, which take tasks as bytes. It keeps any error for the caller.
pub trait Remote {
    fn workers(&self) -> usize;

    /// Sets the matrix that the tasks from now on are about.
    fn share(&self, root: Vec<u8>) -> Result<(), Halt>;

    fn submit(&self, task: Vec<u8>) -> Result<(), Halt>;

    /// As [`WorkerPool::collect`].
    fn collect(&self) -> Result<Option<Vec<u8>>, Halt>;

    /// Forgets the tasks that were not collected.
    fn abandon(&self);
}

/// Tells a remote worker how to read a task.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub enum Engine {
    Assignment,
    Cuts,
    Routes,
}

pub struct RemotePool<'a>(pub &'a dyn Remote, pub Engine);

impl<T: Portable> WorkerPool<T> for RemotePool<'_> {
    fn submit(&mut self, task: T) -> Result<(), Halt> {
        self.0.submit(encode(&(self.1, task)))
    }

    fn collect(&mut self) -> Result<Option<T>, Halt> {
        let decode =
            |bytes: Vec<u8>| postcard::from_bytes(&bytes).expect("workers run the same version");
        Ok(self.0.collect()?.map(decode))
    }
}

impl Drop for RemotePool<'_> {
    fn drop(&mut self) {
        self.0.abandon();
    }
}

pub fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("every sequence knows its length")
}

/// A matrix, its optimal assignment and its problem, for a remote worker. The first byte is an
/// entry's width.
pub fn encode_root<E: Entry>(
    table: &Table<E>,
    assignment: &impl serde::Serialize,
    problem: Option<&Problem>,
) -> Result<Vec<u8>, Fault> {
    let value = &(size_of::<E>() as u8, table, assignment, problem);
    let length = postcard::serialize_with_flavor(value, postcard::ser_flavors::Size::default());
    let bytes = reserve(length.expect("every sequence knows its length"))?;
    Ok(postcard::to_extend(value, bytes).expect("every sequence knows its length"))
}
