//! All that one call says of how to search, and who listens to it.

use std::time::Duration;

use crate::basics::Stopwatch;
use crate::portfolio::Options;
use crate::search::Remote;
use crate::solver_log::Sink;

#[derive(Clone, Copy)]
pub struct Steering<'a> {
    /// Those that pose a problem are not read.
    pub options: &'a Options,
    pub remote: Option<&'a dyn Remote>,
    pub sink: Option<Sink<'a>>,
    pub started: Stopwatch<'a>,
}

impl Steering<'_> {
    pub fn time_left(&self) -> Option<Duration> {
        self.options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The options of a search for this problem. It has no time limit, and no tour to start from.
    pub fn applied_to(&self, posing: &Options) -> Options {
        let Options { gap, method, seed, threads, params, most_work, .. } = *self.options;
        Options {
            gap,
            method,
            seed,
            threads,
            params,
            most_work,
            log: self.sink.is_some(),
            ..posing.clone()
        }
    }

    /// Whether a search with these options is what it asks for.
    pub fn suits(&self, search: &Options) -> bool {
        let own = self.options;
        (own.method, own.seed, own.threads.0) == (search.method, search.seed, search.threads.0)
            && own.gap >= search.gap
            && (search.log || self.sink.is_none())
            && self.remote.is_none()
            && own.initial_tour.is_none()
    }
}
