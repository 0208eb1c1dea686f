//! What the optimum would be under other bounds on one variable, for many variables at once.
//!
//! Eight trials share each pass over the matrix, a lane of a vector each, and each such batch
//! may have a thread.

use super::saddle::{Motion, Saddle, Side, Terms, advance, pull_at, reflect};
use super::slices::LANES;
use crate::numerics::simplex::Simplex;
use crate::params::PdhgParams;
use crate::search::{Halt, Search};

/// A column or a row, and its other bounds.
#[derive(Clone, Copy)]
pub struct Trial {
    pub variable: usize,
    pub bounds: (f64, f64),
}

/// A trial's lane, and its variable's place and terms there.
type Exception = (usize, usize, Terms);

impl Simplex {
    /// About how far each trial raises the objective in so many `steps` from the PDHG solution.
    pub fn try_by_pdhg(
        &mut self,
        trials: &[Trial],
        steps: usize,
        search: &mut Search,
    ) -> Result<Vec<f64>, Halt> {
        let mut saddle = self.saddle(search)?;
        saddle.choose_steps(self.stride.0, PdhgParams::TRIAL_DAMPING);
        let batches: Vec<_> = trials.chunks(LANES).collect();
        let (saddle, program) = (&saddle, &*self);
        let mut states = vec![(); search.threads().min(batches.len()).max(1)];
        let gains = search.map(&mut states, batches.len(), |(), batch, search| {
            let trials = batches[batch];
            let (mut of_columns, mut of_rows) = (Vec::new(), Vec::new());
            for (lane, &Trial { variable, bounds }) in trials.iter().enumerate() {
                let exception = |side: &Side, number: usize, least_step: f32| {
                    let place = side.order.place_of[number] as usize;
                    let (terms, lower, upper) =
                        (side.terms(place), bounds.0 as f32, bounds.1 as f32);
                    (lane, place, Terms { lower, upper, step: terms.step.max(least_step), ..terms })
                };
                match variable.checked_sub(program.columns) {
                    None => of_columns.push(exception(&saddle.columns, variable, 0.0)),
                    Some(row) => {
                        let step = own_step(&saddle.columns, program.matrix.row(row));
                        of_rows.push(exception(&saddle.rows, row, step));
                    }
                }
            }
            let values = objectives(saddle, [&of_columns, &of_rows], steps, search)?;
            Ok(values.into_iter().take(trials.len()).map(|value| value - program.pdhg_objective))
        })?;
        Ok(gains.into_iter().flatten().collect())
    }
}

fn own_step(columns: &Side, row: &[(u32, f32)]) -> f32 {
    let response = |&(column, entry): &(u32, f32)| {
        columns.step[columns.order.place_of[column as usize] as usize] * entry * entry
    };
    if row.is_empty() {
        0.0
    } else {
        PdhgParams::TRIAL_STEP_SHARE / row.iter().map(response).sum::<f32>()
    }
}

/// The Lagrangian in each lane, which is nearer to the optimum than the duals' bound.
fn objectives(
    saddle: &Saddle,
    [of_columns, of_rows]: [&[Exception]; 2],
    steps: usize,
    search: &mut Search,
) -> Result<[f64; LANES], Halt> {
    let Saddle { columns, rows, .. } = saddle;
    let (mut values, mut duals) = (Motion::<LANES>::at_anchor(columns), Motion::at_anchor(rows));
    for step in 0..steps {
        search.spend(3 * saddle.work())?;
        columns.matrix.multiply_lanes(&duals.current, &mut values.product);
        advance_apart::<false>(columns, &mut values, of_columns, pull_at(step));
        rows.matrix.multiply_lanes(&values.reflection, &mut duals.product);
        advance_apart::<true>(rows, &mut duals, of_rows, pull_at(step));
    }
    columns.matrix.multiply_lanes(&duals.point, &mut values.product);
    Ok(std::array::from_fn(|lane| {
        let own = of_rows.iter().find(|own| own.0 == lane);
        let of_row = |at: usize| {
            let Terms { lower, upper, .. } =
                own.filter(|own| own.1 == at).map_or(rows.terms(at), |own| own.2);
            let dual = duals.point[at][lane];
            f64::from(dual) * f64::from(if dual < 0.0 { upper } else { lower })
        };
        let of_column = |at: usize| {
            f64::from(columns.cost[at] - values.product[at][lane])
                * f64::from(values.point[at][lane])
        };
        (0..rows.cost.len()).map(of_row).chain((0..columns.cost.len()).map(of_column)).sum()
    }))
}

fn advance_apart<const IS_ROW: bool>(
    side: &Side,
    motion: &mut Motion<LANES>,
    exceptions: &[Exception],
    pull: f32,
) {
    let mut starts = [0.0; LANES];
    exceptions.iter().for_each(|&(lane, place, _)| starts[lane] = motion.current[place][lane]);
    advance::<IS_ROW, LANES>(side, motion, pull);
    for &(lane, place, terms) in exceptions {
        let point = terms.moved::<IS_ROW>(starts[lane], motion.product[place][lane]);
        motion.point[place][lane] = point;
        (motion.reflection[place][lane], motion.current[place][lane]) =
            reflect(starts[lane], point, side.anchor[place], pull);
    }
}
