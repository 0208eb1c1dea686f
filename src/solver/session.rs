//! A problem, and all that is known of it.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::attempt::Outcome;
use super::carry;
use super::posed::Posed;
use super::quest::Quest;
use super::ranking::Ranking;
use super::steering::Steering;
use crate::engines::branch_cut::WarmStart;
use crate::error::Fault;
use crate::model::Value;
use crate::portfolio::{Method, Options};
use crate::search::{Observer, Progress, Solution, Status};

pub struct Session<V: Value> {
    first: Quest<V>,
    ranking: Ranking<V>,
    /// For the tour after those that are ranked, once one is.
    next: Option<Quest<V>>,
}

impl<V: Value> Session<V> {
    pub fn new(posed: Posed<V>) -> Self {
        Self::of(Quest::new(posed, None, None), WarmStart::default())
    }

    fn of(mut first: Quest<V>, warm_start: WarmStart) -> Self {
        // A fleet's programs have other nodes than its stops, which a warm start is numbered by.
        first.posed.options.warm_start = (!first.posed.is_fleet()).then(|| Arc::new(warm_start));
        Self { first, ranking: Ranking::new(), next: None }
    }

    pub fn posed(&self) -> &Posed<V> {
        &self.first.posed
    }

    /// The session for a changed problem. `former` has the number that each stop had here, and by
    /// default that is its own. An error leaves this session as it was.
    pub fn changed<W: Value>(
        &mut self,
        posed: Posed<W>,
        former: Option<&[Option<usize>]>,
    ) -> Result<Session<W>, Fault> {
        let (stops, before) = (posed.stops(), self.first.posed.stops());
        let by_position: Vec<_> = (0..stops).map(|stop| (stop < before).then_some(stop)).collect();
        let former = former.unwrap_or(&by_position);
        carry::check_former(former, stops, before)?;
        self.next.iter_mut().chain([&mut self.first]).for_each(Quest::end_search);
        let old = &self.first;
        let hint = carry::tour(old, &posed, former);
        let floor = carry::floor(old, &posed, former);
        let warm_start =
            old.posed.options.warm_start.as_ref().map(|it| it.renumbered(former, before));
        Ok(Session::of(Quest::new(posed, hint, floor), warm_start.unwrap_or_default()))
    }

    pub fn solve(&mut self, steering: Steering, observer: Observer<V::Total>) -> Outcome<V::Total> {
        observed(observer, |observer| self.first.pursue(steering, observer))
    }

    /// The `count` best, or all if there are fewer. If a search ends without a proof, its tour is
    /// the last.
    pub fn best(
        &mut self,
        count: usize,
        steering: Steering,
        observer: Observer<V::Total>,
    ) -> Result<Vec<Solution<V::Total>>, Fault> {
        if self.first.posed.is_fleet() {
            return Err(Fault::invalid(
                "best ranks the tours of one vehicle, and takes no vehicles; use solve",
            ));
        }
        let Options { gap, method, initial_tour, .. } = steering.options;
        if *gap != 0.0 || *method != Method::Auto || initial_tour.is_some() {
            return Err(Fault::invalid("the best tours take no gap, method or initial_tour"));
        }
        let mut unproved = None;
        let mut verdict = ControlFlow::Continue(());
        while self.ranking.solutions.len() < count && unproved.is_none() {
            if self.next.is_some() && self.first.posed.stops() < 2 {
                break;
            }
            // Searches that end at once would otherwise go on past any limit.
            let is_over = verdict.is_break() || steering.time_left() == Some(Duration::ZERO);
            let hurried = Options { time_limit: Some(Duration::ZERO), ..steering.options.clone() };
            let steering =
                if is_over { Steering { options: &hurried, ..steering } } else { steering };
            let quest = self.next.as_mut().unwrap_or(&mut self.first);
            let mut heeding = |now: &Progress<V::Total>| {
                verdict?;
                verdict = observer(now);
                verdict
            };
            match observed(&mut heeding, |observer| quest.pursue(steering, observer)) {
                Ok(found) if found.status == Status::Optimal && !is_over => {
                    self.next = Some(self.ranking.add(found, &self.first.posed));
                }
                Ok(found) if verdict.is_break() => {
                    unproved = Some(Solution { status: Status::Stopped, ..found });
                }
                Ok(found) if is_over => {
                    unproved = Some(Solution { status: Status::TimeLimit, ..found });
                }
                Ok(found) => unproved = Some(found),
                Err(Fault::Infeasible(_) | Fault::Conflict(_)) if self.next.is_some() => break,
                Err(fault) => return Err(fault),
            }
        }
        Ok(self.ranking.solutions.iter().take(count).cloned().chain(unproved).collect())
    }
}

/// The observer hears of the result, unless it has asked to stop.
fn observed<C: Copy>(
    observer: Observer<C>,
    search: impl FnOnce(Observer<C>) -> Outcome<C>,
) -> Outcome<C> {
    let mut is_stopped = false;
    let found = search(&mut |now| observer(now).map_break(|()| is_stopped = true))?;
    if !is_stopped {
        let _too_late_to_stop = observer(&found.standing());
    }
    Ok(found)
}
