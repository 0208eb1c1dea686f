//! A tour or a plan that is given: what it costs, which rules it breaks, and why it leaves a stop out.
//!
//! May use: `error`, `basics`, `params`, `model`, `constraints`, `objective`.

mod judge;
mod plan;
mod reasons;
mod report;

pub use judge::Judge;
pub use plan::PlanJudge;
pub use reasons::stood_in_by;
pub use report::{Evaluation, PlanEvaluation, Tours, Violation};
