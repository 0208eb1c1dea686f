//! Every route of every vehicle, and every way to share the stops among them.

use std::collections::HashMap;

use atsp::Objective;

use super::case::{Crew, Fleet};
use crate::day::case::Day;

/// What a route adds, and when it ends if the last end counts.
type Worth = (i64, i64);

impl Crew {
    /// Its rules for one route, which may leave out any stop.
    fn of_one_route(&self, objective: Objective) -> Day {
        let mut day = Day {
            objective,
            best_effort: false,
            penalties: vec![Some(0); self.day.size],
            group: Vec::new(),
            ..self.day.clone()
        };
        day.needs.iter_mut().filter(|_| !self.is_skilled).for_each(|need| need.1 = "crane");
        day
    }

    fn opening(&self) -> i64 {
        let window = self.day.windows[self.day.start.unwrap()].first();
        window.map_or(0, |window| window.0).max(self.day.shift.map_or(0, |shift| shift.0))
    }
}

impl Fleet {
    /// `None` if the route breaks a rule. `day` is the crew's for one route.
    fn route_worth(&self, crew: &Crew, day: &Day, tour: &[usize]) -> Option<Worth> {
        let value = day.worth(tour)?.value;
        let (fixed, zero) =
            (day.fixed_cost.unwrap_or(0), self.crews.iter().map(Crew::opening).min().unwrap());
        Some(if day.objective == Objective::Finish {
            (fixed, value - fixed + crew.opening() - zero)
        } else {
            (value, 0)
        })
    }

    /// How many required stops are not among these, and what the others that are not cost.
    fn rest_worth(&self, served: u32) -> Option<(usize, i64)> {
        let (day, is_served) = (&self.common, |stop: &usize| served >> stop & 1 == 1);
        let skipped = || (0..day.size).filter(|stop| self.is_stop(*stop) && !is_served(stop));
        let in_group = day.group.iter().filter(|stop| is_served(stop)).count();
        let missing = skipped()
            .filter(|stop| day.penalties[*stop].is_none() && !day.group.contains(stop))
            .count()
            + usize::from(!day.group.is_empty() && in_group == 0);
        (in_group <= 1 && (missing == 0 || day.best_effort))
            .then(|| (missing, skipped().filter_map(|stop| day.penalties[stop]).sum()))
    }

    fn stops_of(&self, tour: &[usize]) -> u32 {
        tour.iter().filter(|&&stop| self.is_stop(stop)).map(|stop| 1 << stop).sum()
    }

    /// The required stops that a plan leaves out and its value, unless it breaks a rule.
    pub fn worth(&self, plan: &[(usize, Vec<usize>)]) -> Option<(usize, i64)> {
        let (mut served, mut sum, mut last) = (0, 0, 0);
        for (vehicle, tour) in plan {
            let (crew, stops) = (&self.crews[*vehicle], self.stops_of(tour));
            let (cost, end) =
                self.route_worth(crew, &crew.of_one_route(self.common.objective), tour)?;
            let ends = tour.len() - stops.count_ones() as usize;
            let has_its_ends = Some(tour[0]) == crew.day.start
                && crew.day.end.is_none_or(|end| tour.last() == Some(&end));
            (stops != 0
                && served & stops == 0
                && has_its_ends
                && ends == 1 + crew.day.end.iter().len())
            .then_some(())?;
            (served, sum, last) = (served | stops, sum + cost, last.max(end));
        }
        let is_counted_right = |(vehicle, crew): (usize, &Crew)| {
            let used = plan.iter().filter(|route| route.0 == vehicle).count();
            crew.count.is_none_or(|count| used == count || used < count && crew.day.min_stops == 0)
        };
        self.crews.iter().enumerate().all(is_counted_right).then_some(())?;
        self.rest_worth(served).map(|(missing, penalties)| (missing, sum + last + penalties))
    }

    /// The same for the best plan.
    pub fn best(&self) -> Option<(usize, i64)> {
        // For each set of stops and each last end, the least sum.
        let mut plans = HashMap::from([((0u32, 0), 0)]);
        for crew in &self.crews {
            let (day, mut routes) = (crew.of_one_route(self.common.objective), HashMap::new());
            day.for_each_route(&mut vec![day.start.unwrap()], &mut |tour| {
                let has_own_nodes = tour.iter().all(|&node| self.is_stop(node) || day.is_end(node));
                let stops = self.stops_of(tour);
                if let Some(worth) = (has_own_nodes && stops != 0)
                    .then(|| self.route_worth(crew, &day, tour))
                    .flatten()
                {
                    routes
                        .entry(stops)
                        .and_modify(|best: &mut Worth| *best = worth.min(*best))
                        .or_insert(worth);
                }
            });
            for _ in 0..crew.count.unwrap_or(day.size) {
                let mut next = if crew.count.is_some() && day.min_stops > 0 {
                    HashMap::new()
                } else {
                    plans.clone()
                };
                for (&(served, last), sum) in &plans {
                    for (stops, (cost, end)) in routes.iter().filter(|route| route.0 & served == 0)
                    {
                        let least =
                            next.entry((served | stops, last.max(*end))).or_insert(i64::MAX);
                        *least = (sum + cost).min(*least);
                    }
                }
                plans = next;
            }
        }
        let worth = |((served, last), sum): ((u32, i64), i64)| {
            self.rest_worth(served).map(|(missing, penalties)| (missing, sum + last + penalties))
        };
        plans.into_iter().filter_map(worth).min()
    }
}
