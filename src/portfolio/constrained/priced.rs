//! A search in a tariff's units, and what it proves in the caller's.

use crate::error::Fault;
use crate::model::{Closed, PRECISION, Route, Total, Value, gap};
use crate::objective::{PricedCosts, Tariff};
use crate::portfolio::proof::{Call, prove};
use crate::search::{Observer, Solution, Status};

/// Its cost is the tariff's, which may be below the caller's.
pub fn prove_priced<V: Value>(
    costs: &PricedCosts<V>,
    initial: Option<Vec<u32>>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let total = |units| costs.tariff.total::<V>(units);
    call.log.inspect(|log| log.set_scale(costs.tariff.scale));
    let closed = Closed::new(costs, Route::Cycle, false)?;
    let found = prove(&closed, initial, call, &mut |now| observer(&now.converted(total)))?;
    Ok(found.converted(total))
}

pub struct Reading<C> {
    pub solution: Solution<C>,
    /// Whether only the tariff's rounding or its cap stands in the way of a proof.
    pub is_too_coarse: bool,
}

impl<C> From<Solution<C>> for Reading<C> {
    fn from(solution: Solution<C>) -> Self {
        Self { solution, is_too_coarse: false }
    }
}

impl<C: Total> Reading<C> {
    /// Gives the solution its true cost, and keeps its status only if that is still proved. The
    /// prices of time over the whole day come to `time_price`.
    pub fn new<V: Value<Total = C>>(
        mut solution: Solution<C>,
        cost: C,
        (tariff, time_price): (&Tariff, f64),
        wanted_gap: f64,
    ) -> Self {
        let signed = |total: C| if tariff.scale < 0.0 { -total } else { total };
        // A difference is no more precise than its terms: lateness, or a sum of parts that cancel.
        let parts = solution.parts;
        let terms =
            [cost, parts.penalties, parts.time, parts.fixed].map(|term| term.to_f64().abs());
        let size = terms.into_iter().fold(time_price, f64::max);
        let noise = if tariff.is_exact { 0.25 / tariff.scale.abs() } else { 0.0 };
        let allowed = if V::IS_WHOLE { 0.0 } else { noise.max(PRECISION * size) };
        let excess = signed(cost).excess_over(signed(solution.bound));
        let is_optimal = excess <= allowed && solution.gap == 0.0;
        solution.gap = gap::between(signed(cost), signed(solution.bound));
        if excess <= 0.0 || is_optimal && (tariff.is_exact || solution.gap > PRECISION) {
            (solution.bound, solution.gap) = (cost, 0.0);
        }
        let was_proved = matches!(solution.status, Status::Optimal | Status::WithinGap);
        solution.status = match solution.status {
            status if !was_proved => status,
            _ if is_optimal => Status::Optimal,
            _ if gap::is_within(solution.gap, wanted_gap) => Status::WithinGap,
            _ => Status::Unproven,
        };
        solution.restate(cost, solution.bound, solution.gap);
        let is_too_coarse = !V::IS_WHOLE && was_proved && solution.status == Status::Unproven;
        Self { solution, is_too_coarse }
    }
}

/// Runs a search. If its tariff's unit is too coarse for a proof, it runs it again with the cost
/// that was found, to which the next is fitted.
pub fn in_fitting_unit<C: Total>(
    call: Call,
    mut search: impl FnMut(Option<f64>, Call) -> Result<Reading<C>, Fault>,
) -> Result<Solution<C>, Fault> {
    let Reading { solution: first, is_too_coarse } = search(None, call)?;
    if !is_too_coarse {
        return Ok(first);
    }
    call.log.inspect(|log| log.begin_stage("again in a finer unit, to fit the best tour"));
    let (options, known) = (&call.options.starting_from(&first.tour), Some(first.cost.to_f64()));
    let Ok(Reading { mut solution, .. }) = search(known, Call { options, ..call }) else {
        return Ok(first);
    };
    solution.stats.add_work(&first.stats);
    Ok(if solution.gap <= first.gap { solution } else { first })
}
