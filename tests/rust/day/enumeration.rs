//! Every route, every whole time of leaving, and every place for each break.

use atsp::Objective;

use super::case::{Day, SKILL};

/// What a route comes to. Less is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Worth {
    /// Under `best_effort`.
    pub unserved: usize,
    /// Negated when maximizing.
    pub value: i64,
    /// The first of the best.
    pub departure: i64,
}

impl Day {
    pub fn best(&self) -> Option<Worth> {
        let mut best = None;
        self.for_each_route(&mut self.start.into_iter().collect(), &mut |route| {
            best = best.into_iter().chain(self.worth(route)).min();
        });
        best
    }

    pub fn for_each_route(&self, route: &mut Vec<usize>, visit: &mut dyn FnMut(&[usize])) {
        route.extend(self.end);
        if !route.is_empty() {
            visit(route);
        }
        route.truncate(route.len() - self.end.iter().len());
        for stop in 0..self.size {
            if !route.contains(&stop) && !self.is_end(stop) {
                route.push(stop);
                self.for_each_route(route, visit);
                route.pop();
            }
        }
    }

    /// Its stops, with the return if there is one.
    fn calls(&self, route: &[usize]) -> Vec<usize> {
        route.iter().copied().chain((!self.is_path).then_some(route[0])).collect()
    }

    fn arcs(&self, route: &[usize]) -> Vec<usize> {
        let calls = self.calls(route);
        calls
            .windows(2)
            .filter(|leg| leg[0] != leg[1])
            .map(|leg| leg[0] * self.size + leg[1])
            .collect()
    }

    pub fn travel(&self, route: &[usize]) -> i64 {
        self.arcs(route).into_iter().map(|arc| self.costs[arc]).sum()
    }

    pub fn dearest_arc(&self, route: &[usize]) -> i64 {
        self.arcs(route).into_iter().map(|arc| self.costs[arc]).max().unwrap_or(0)
    }

    /// `None` if the route breaks a rule.
    pub fn worth(&self, route: &[usize]) -> Option<Worth> {
        let is_skipped = |stop: &usize| !route.contains(stop);
        let is_required =
            |stop: &usize| self.penalties[*stop].is_none() && !self.group.contains(stop);
        let has_no_visit = !self.group.is_empty() && self.group.iter().all(is_skipped);
        let unserved = (0..self.size).filter(is_required).filter(is_skipped).count()
            + usize::from(has_no_visit);
        if unserved > 0 && !self.best_effort || !self.keeps_untimed_rules(route) {
            return None;
        }
        let opening = |stop: usize| {
            self.windows[stop]
                .first()
                .map_or(0, |first| first.0)
                .max(self.shift.map_or(0, |shift| shift.0))
        };
        let zero = self.start.map_or_else(|| (0..self.size).map(opening).min().unwrap(), opening);
        let openings = self.windows.iter().flatten().map(|window| window.0);
        let last = openings
            .chain(self.breaks.iter().map(|pause| pause[0] + pause[2]))
            .fold(opening(route[0]), i64::max);
        let mut best = None;
        for departure in opening(route[0])..=last {
            self.for_each_run(route, departure, &mut |end, lateness| {
                let own = match self.objective {
                    Objective::Duration => end - departure,
                    Objective::Finish => end - zero,
                    _ => 0,
                };
                let price = own + lateness + self.time_cost.unwrap_or(0) * (end - departure);
                best = best.into_iter().chain([(price, departure)]).min();
            });
        }
        let (price, departure) = best?;
        let penalties: i64 =
            (0..self.size).filter(is_skipped).filter_map(|stop| self.penalties[stop]).sum();
        let fixed = self.fixed_cost.filter(|_| route.iter().any(|&stop| !self.is_end(stop)));
        let travel = if self.objective == Objective::Cost { self.travel(route) } else { 0 };
        let value =
            if self.maximize { -travel } else { travel } + price + penalties + fixed.unwrap_or(0);
        Some(Worth { unserved, value, departure })
    }

    fn keeps_untimed_rules(&self, route: &[usize]) -> bool {
        let place = |stop: usize| route.iter().position(|&other| other == stop);
        let stops = route.iter().filter(|&&stop| !self.is_end(stop)).count();
        let is_shipped = |&(a, b, _): &(usize, usize, _)| match (place(a), place(b)) {
            (Some(a), Some(b)) => a < b,
            (a, b) => a == b,
        };
        let fits =
            |load: &[i64; 2]| load.iter().zip(&self.capacity).all(|(load, most)| load <= most);
        self.arcs(route).into_iter().all(|arc| !self.missing[arc])
            && self.group.iter().filter(|stop| route.contains(stop)).count() <= 1
            && (self.min_stops..=self.max_stops.unwrap_or(usize::MAX)).contains(&stops)
            && self.max_cost.is_none_or(|most| self.travel(route) <= most)
            && self.needs.iter().all(|(stop, skill)| *skill == SKILL || !route.contains(stop))
            && self.before.iter().all(|&(a, b)| place(a).zip(place(b)).is_none_or(|(a, b)| a < b))
            && self
                .then
                .iter()
                .all(|&(a, b)| place(a).is_none_or(|at| self.calls(route).get(at + 1) == Some(&b)))
            && self.adjacent.iter().all(|&(a, b)| {
                let is_leg = |arc: usize| arc == a * self.size + b || arc == b * self.size + a;
                place(a).or(place(b)).is_none() || self.arcs(route).into_iter().any(is_leg)
            })
            && self.shipments.iter().all(is_shipped)
            && self.loads(route).iter().all(fits)
    }

    /// Before the first stop, and after each.
    pub fn loads(&self, route: &[usize]) -> Vec<[i64; 2]> {
        let load = |done: usize, kind: usize| {
            let (behind, ahead) = route.split_at(done);
            let to_deliver = self.deliveries.iter().filter(|load| ahead.contains(&load.0));
            let taken_on = self.pickups.iter().filter(|load| behind.contains(&load.0));
            let under_way = self
                .shipments
                .iter()
                .filter(|load| behind.contains(&load.0) && ahead.contains(&load.1));
            to_deliver
                .chain(taken_on)
                .map(|load| load.1[kind])
                .chain(under_way.map(|load| load.2[kind]))
                .sum()
        };
        (0..=route.len()).map(|done| [load(done, 0), load(done, 1)]).collect()
    }

    /// Calls `visit` with the end and the price of lateness, for each placing of the breaks.
    fn for_each_run(&self, route: &[usize], departure: i64, visit: &mut dyn FnMut(i64, i64)) {
        let first = route[0];
        let lateness = match self.start {
            None => self
                .call_at(first, departure, true)
                .filter(|call| call.0 == departure)
                .map(|call| call.1),
            Some(_) => {
                let is_lifted = !self.is_path && self.late_costs[first].is_some();
                (is_lifted || self.windows[first].iter().all(|window| departure <= window.1))
                    .then_some(0)
            }
        };
        let Some(lateness) = lateness else { return };
        let over = self.breaks.iter().take_while(|pause| pause[0] + pause[2] <= departure).count();
        let mut finish = |end: i64, price: i64| {
            if self.shift.is_none_or(|shift| end <= shift.1)
                && self.max_duration.is_none_or(|most| end - departure <= most)
            {
                visit(end, lateness + price);
            }
        };
        for taken in 0..=over {
            self.go_on(
                &self.calls(route),
                departure + self.service[first],
                &self.breaks[taken..],
                0,
                &mut finish,
            );
        }
    }

    /// From the end of service at the first of the calls.
    fn go_on(
        &self,
        calls: &[usize],
        now: i64,
        breaks: &[[i64; 3]],
        price: i64,
        finish: &mut dyn FnMut(i64, i64),
    ) {
        if breaks.first().is_some_and(|pause| now > pause[1]) {
            return;
        }
        let [from, to, ..] = *calls else { return finish(now, price) };
        let is_return = !self.is_path && calls.len() == 2;
        let (mut now, mut left) = (
            now,
            if from == to {
                0
            } else {
                self.times.as_ref().unwrap_or(&self.costs)[from * self.size + to]
            },
        );
        for taken in 0..=breaks.len() {
            if let Some((begin, lateness)) = self.call_at(to, now + left, !is_return) {
                let leave = begin + if is_return { 0 } else { self.service[to] };
                self.go_on(&calls[1..], leave, &breaks[taken..], price + lateness, finish);
            }
            let Some(&[earliest, _, duration]) = breaks.get(taken) else { break };
            let begin = now.max(earliest);
            (now, left) = (begin + duration, (left - (begin - now)).max(0));
        }
    }

    /// When service begins, and the price of lateness.
    fn call_at(&self, stop: usize, arrival: i64, is_served: bool) -> Option<(i64, i64)> {
        let margin = if self.finish_in_window && is_served { self.service[stop] } else { 0 };
        let Some(&(opens, closes)) = self.windows[stop].last() else { return Some((arrival, 0)) };
        match self.windows[stop].iter().find(|window| arrival.max(window.0) + margin <= window.1) {
            Some(window) => Some((arrival.max(window.0), 0)),
            None => self.late_costs[stop]
                .map(|rate| (arrival.max(opens), rate * (arrival.max(opens) + margin - closes))),
        }
    }
}
