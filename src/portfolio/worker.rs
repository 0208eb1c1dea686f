//! A remote worker's side of a shared search: bytes in, bytes out.

use std::sync::Arc;

use postcard::{Result, from_bytes};

use crate::basics::{Entry, Portable, Table, spare};
use crate::engines::{branch_bound, branch_cut, branch_price};
use crate::numerics::assignment::Matching;
use crate::search::{Engine, Monitor, Problem, Subproblem, Task, Worker, encode};

/// Performs a task on the matrix that `root` holds, and returns what is left of it.
pub fn serve(root: &[u8], task: &[u8], monitor: &mut dyn Monitor) -> Result<Vec<u8>> {
    match root {
        [4, root @ ..] => serve_as::<i32>(root, task, monitor),
        [8, root @ ..] => serve_as::<i64>(root, task, monitor),
        [16, root @ ..] => serve_as::<i128>(root, task, monitor),
        _ => Err(postcard::Error::DeserializeBadEnum),
    }
}

fn serve_as<E: Entry>(root: &[u8], task: &[u8], monitor: &mut dyn Monitor) -> Result<Vec<u8>> {
    // The matrix and the travel times are read into lists that double as they grow.
    let (size, _): (usize, _) = postcard::take_from_bytes(root)?;
    let bytes = size.saturating_mul(size).saturating_mul(2 * (size_of::<E>() + size_of::<i64>()));
    if !spare::has_room(bytes) {
        spare::spend(bytes);
        return Err(postcard::Error::SerializeBufferFull);
    }
    let (table, assignment, problem): (Table<E>, Matching<E::Sum>, Option<Arc<Problem>>) =
        from_bytes(root)?;
    match postcard::take_from_bytes(task)? {
        (Engine::Assignment, task) => perform(
            task,
            &|task, search| branch_bound::serve(&table, &assignment, task, search),
            problem,
            monitor,
        ),
        (Engine::Routes, task) => {
            let fleet = problem
                .as_ref()
                .and_then(|problem| problem.fleet.as_ref())
                .ok_or(postcard::Error::DeserializeBadOption)?;
            perform(
                task,
                &|task, search| branch_price::serve(fleet, task, search),
                problem.clone(),
                monitor,
            )
        }
        (Engine::Cuts, task) => perform(
            task,
            &|task, search| branch_cut::serve(&table, &assignment, task, search),
            problem,
            monitor,
        ),
    }
}

fn perform<N: Subproblem, L: Portable>(
    task: &[u8],
    worker: Worker<N, L>,
    problem: Option<Arc<Problem>>,
    monitor: &mut dyn Monitor,
) -> Result<Vec<u8>> {
    let mut task: Task<N, L> = from_bytes(task)?;
    task.problem = problem;
    Ok(encode(&task.perform(worker, monitor)))
}
