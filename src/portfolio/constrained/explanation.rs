//! Why no tour exists: a limit with the figure that it falls short of, or a few rules that clash.

use std::ops::ControlFlow;

use super::posed;
use crate::constraints::Given;
use crate::error::{Fault, Message, Obstacle, message};
use crate::model::{Amount, Objective, Source, Total, Value};
use crate::portfolio::options::{ANY_GAP, Method, Options};
use crate::portfolio::proof::Call;
use crate::search::{Activity, Observer, Timer};

/// An error names at most this many rules.
const MOST_NAMED: usize = 8;

/// Any other fault stays as it is.
pub fn explain<V: Value>(
    source: &dyn Source<V>,
    given: &Given,
    fault: Fault,
    call: Call,
    observer: Observer<V::Total>,
) -> Fault {
    if !matches!(fault, Fault::Infeasible(_) | Fault::Conflict(_)) || given.excludes_tours() {
        return fault;
    }
    call.log.inspect(|log| _ = log.switch_to(Activity::Explaining));
    let options = &Options {
        initial_tour: None,
        is_tour_dated: false,
        cut_short: None,
        method: Method::Auto,
        warm_start: None,
        ..call.options.clone()
    };
    let mut timer = Timer::new(call.started);
    let mut must_stop = || {
        options.time_limit.is_some_and(|limit| call.started.elapsed() >= limit)
            || timer.check_in(observer).is_err()
    };
    let mut inquiry = Inquiry {
        given,
        call: Call { options, remote: None, log: None, keeper: None, ..call },
        must_stop: &mut must_stop,
    };
    match (inquiry.shortfall(source), fault) {
        (Some(figures), _) => Fault::Conflict(figures),
        (None, Fault::Infeasible(obstacle)) => inquiry.clash(source, obstacle),
        (None, conflict) => conflict,
    }
}

struct Inquiry<'a> {
    given: &'a Given,
    call: Call<'a>,
    must_stop: &'a mut dyn FnMut() -> bool,
}

impl Inquiry<'_> {
    /// The last bound of a short search, and its fault if it has one.
    fn try_out<V: Value>(
        &mut self,
        source: &dyn Source<V>,
        given: &Given,
        options: &Options,
    ) -> (Option<Amount>, Option<Fault>) {
        let mut bound = None;
        let outcome = posed::solve(source, given, Call { options, ..self.call }, &mut |now| {
            bound = now.bound.or(bound);
            if (self.must_stop)() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (bound.map(Total::amount), outcome.err())
    }

    /// Lifts each limit in turn, and bounds what it limits.
    fn shortfall<V: Value>(&mut self, source: &dyn Source<V>) -> Option<Message> {
        let (given, params) = (self.given, &self.call.options.params.portfolio);
        let (gap, most_work) = (0.0, Some(params.shift_work));
        let options = Options { gap, most_work, maximize: false, ..self.call.options.clone() };
        given.limits().into_iter().find_map(|(clause, objective)| {
            let others: Vec<bool> = (0..given.clauses()).map(|other| other != clause).collect();
            let lifted = given.only(&others).valued_by(objective);
            let (bound, fault) = match objective {
                Objective::Cost => self.try_out(source, &lifted, &options),
                _ => self.try_out(&V::any(source), &lifted, &options),
            };
            given.shortfall(
                clause,
                bound.filter(|_| matches!(fault, None | Some(Fault::NoTourFound)))?,
            )
        })
    }

    /// Drops rules for as long as there is still no tour, ever fewer at a time, and names those left.
    fn clash<V: Value>(&mut self, source: &dyn Source<V>, mut obstacle: Obstacle) -> Fault {
        let (given, params) =
            (&self.given.valued_by(Objective::Cost), &self.call.options.params.portfolio);
        let options = Options {
            gap: ANY_GAP,
            most_work: Some(params.work_per_try),
            ..self.call.options.clone()
        };
        let (mut kept, mut tries, mut chunk) = (vec![true; given.clauses()], 0, given.clauses());
        while chunk > 0 {
            let places: Vec<usize> = (0..kept.len()).filter(|&at| kept[at]).collect();
            for dropped in places.chunks(chunk) {
                if tries == params.most_tries || (self.must_stop)() {
                    break;
                }
                dropped.iter().for_each(|&at| kept[at] = false);
                let (_, fault) = self.try_out(source, &given.only(&kept), &options);
                let is_needed = !matches!(fault, Some(Fault::Infeasible(_) | Fault::Conflict(_)));
                dropped.iter().for_each(|&at| kept[at] = is_needed);
                tries += 1;
                if let Some(Fault::Infeasible(simpler)) = fault {
                    obstacle = simpler;
                }
            }
            chunk = if chunk == 1 { 0 } else { chunk.div_ceil(2) };
        }
        let mut named: Vec<Message> = given.described(&kept).take(4 * MOST_NAMED).collect();
        named.dedup();
        let (count, named) = (named.len(), Message::joined(named, "; "));
        Fault::Conflict(match count {
            0 => return Fault::Infeasible(obstacle),
            1 => message!("no order of the stops keeps this rule: {}";; named),
            2..=MOST_NAMED => message!("these rules clash: {}";; named),
            _ => Message::from("no order of the stops keeps all the rules")
                .about_all(given.described(&kept)),
        })
    }
}
