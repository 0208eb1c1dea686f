//! The private extension module `atsp._native`. It converts, releases the GIL, and nothing more.
//!
//! May use: `error`, `basics`, `model`, `constraints`, `objective`, `evaluation`, `search`,
//! `solver_log`, `numerics::assignment`,
//! `portfolio`, `solver`, `assignment`, `certificate`, `tsplib`, `ways`.

mod account;
mod allocator;
mod answer;
mod array;
mod assignment;
mod batch;
mod certify;
mod errors;
mod evaluate;
mod fleet;
mod json;
mod listener;
mod numbers;
mod order;
mod record;
mod remote;
mod rules;
mod schedule;
mod settings;
mod signals;
mod small_blocks;
mod solve;
mod solver;
mod status;
mod tsplib;
mod vehicle;
mod ways;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_NODES", crate::error::MAX_NODES)?;
    module.add_class::<assignment::Assignment>()?;
    module.add_class::<certify::Certifier>()?;
    module.add_class::<solver::Solver>()?;
    module.add_class::<ways::Network>()?;
    module.add_class::<answer::PendingStats>()?;
    module.add("MAX_THREADS", crate::basics::threads::MAX_THREADS)?;
    module.add_function(wrap_pyfunction!(batch::solve_some, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate::evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate::evaluate_plan, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate::why_unserved, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate::why_skipped, module)?)?;
    module.add_function(wrap_pyfunction!(json::parse_valid_json, module)?)?;
    module.add_function(wrap_pyfunction!(numbers::parse_numbers, module)?)?;
    module.add_function(wrap_pyfunction!(remote::serve, module)?)?;
    module.add_function(wrap_pyfunction!(solve::solve, module)?)?;
    module.add_function(wrap_pyfunction!(tsplib::parse_tsplib, module)?)
}
