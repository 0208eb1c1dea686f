//! `Solver`, as a user of the crate has it.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::posed::Posed;
use super::session::Session;
use super::steering::Steering;
use crate::basics::Stopwatch;
use crate::error::{Error, Fault};
use crate::model::{Costs, Element, OwnedCosts};
use crate::portfolio::{Options, Plan, sink_for};
use crate::search::{Progress, Solution};

/// A problem that is solved more than once. It keeps a copy of the costs, and what it has learnt.
///
/// [`new`](Self::new) and [`update`](Self::update) take the options that pose a problem: its ends,
/// rules, vehicles and objective. [`solve`](Self::solve) and [`best`](Self::best) take those that
/// steer a search, such as a time limit. Each refuses the other kind.
///
/// ```
/// # fn main() -> Result<(), atsp::Error> {
/// use atsp::{Costs, Options, Solver};
///
/// let mut minutes: [u32; 9] = [0, 1, 4, 4, 0, 1, 1, 4, 0];
/// let mut solver = Solver::new(&Costs::new(&minutes, 3)?, &Options::new())?;
/// assert_eq!(solver.solve(&Options::new())?.tour, [0, 1, 2]);
/// minutes[1] = 20;
/// solver.update(&Costs::new(&minutes, 3)?, &Options::new(), None)?;
/// let costs: Vec<_> = solver.best(5, &Options::new())?.iter().map(|tour| tour.cost).collect();
/// assert_eq!(costs, [12, 22]);
/// # Ok(()) }
/// ```
pub struct Solver<T: Element>(Session<T::Wide>);

impl<T: Element + Send + 'static> Solver<T> {
    /// Poses a problem. No search begins yet.
    pub fn new(costs: &Costs<T>, options: &Options) -> Result<Self, Error> {
        Ok(Self(Session::new(posed(costs, options)?)))
    }

    /// Poses another problem in its place, and keeps all that the change cannot have made false.
    ///
    /// `former` has the number that each stop had before, or `None` for a new stop. Without it,
    /// each stop has kept its number. After an error, the solver is as it was.
    pub fn update(
        &mut self,
        costs: &Costs<T>,
        options: &Options,
        former: Option<&[Option<usize>]>,
    ) -> Result<(), Error> {
        self.0 = self.0.changed(posed(costs, options)?, former)?;
        Ok(())
    }

    /// As [`solve`](crate::solve()). A search that was stopped goes on where it was, unless the
    /// method, the seed or the threads differ, the gap is smaller, or there is a tour to start
    /// from. Then a new one begins, from the best tour and bound.
    pub fn solve(&mut self, options: &Options) -> Result<Solution<T::Total>, Error> {
        self.solve_with(options, |_| ControlFlow::Continue(()))
    }

    /// The same, with an observer as for [`solve_with`](crate::solve_with()).
    pub fn solve_with(
        &mut self,
        options: &Options,
        mut observer: impl FnMut(&Progress<T::Total>) -> ControlFlow<()>,
    ) -> Result<Solution<T::Total>, Error> {
        self.0.posed().options.for_a_tour()?;
        Ok(self.0.solve(steering(options)?, &mut observer)?)
    }

    /// As [`solve`](Self::solve), for a problem that has [vehicles](Options::vehicles).
    pub fn solve_fleet(&mut self, options: &Options) -> Result<Plan<T::Total>, Error> {
        self.solve_fleet_with(options, |_| ControlFlow::Continue(()))
    }

    /// The same, with an observer as for [`solve_with`](crate::solve_with()).
    pub fn solve_fleet_with(
        &mut self,
        options: &Options,
        mut observer: impl FnMut(&Progress<T::Total>) -> ControlFlow<()>,
    ) -> Result<Plan<T::Total>, Error> {
        self.0.posed().options.for_a_fleet()?;
        Ok(Plan::of(self.0.solve(steering(options)?, &mut observer)?))
    }

    /// The `count` best tours, each proved to be next, or all if there are fewer. The reverse of a
    /// tour that costs the same on every leg is not another tour.
    ///
    /// If time runs out, the list ends with the tour that was being proved, and another call goes
    /// on from there. It takes no gap, no method and no tour to start from, and it refuses a
    /// fleet.
    pub fn best(
        &mut self,
        count: usize,
        options: &Options,
    ) -> Result<Vec<Solution<T::Total>>, Error> {
        Ok(self.0.best(count, steering(options)?, &mut |_| ControlFlow::Continue(()))?)
    }
}

impl<T: Element> fmt::Debug for Solver<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Solver").field(&self.0.posed().options).finish()
    }
}

fn posed<T: Element + Send + 'static>(
    costs: &Costs<T>,
    options: &Options,
) -> Result<Posed<T::Wide>, Fault> {
    if let Some(option) = options.first_that_steers() {
        return Err(Fault::invalid(format!("{option} steers a search, so give it to solve")));
    }
    Posed::new(Arc::new(OwnedCosts::copy_of(costs)?), options.clone())
}

fn steering(options: &Options) -> Result<Steering<'_>, Fault> {
    if let Some(option) = options.first_that_poses() {
        return Err(Fault::invalid(format!(
            "{option} poses a problem, so give it to new or update"
        )));
    }
    Ok(Steering { options, remote: None, sink: sink_for(options), started: Stopwatch::start() })
}
