//! Why no plan exists: a stop that no vehicle can serve, or how many stops the fleet falls short by.

use std::ops::ControlFlow;

use super::posed;
use super::setting::Setting;
use crate::constraints::Roster;
use crate::error::{Fault, Message, counted};
use crate::model::{Total, Value};
use crate::portfolio::options::{Method, Options};
use crate::portfolio::proof::Call;
use crate::search::{Activity, Observer, Status, Timer};

/// Any other fault stays as it is.
pub fn explain<V: Value>(
    setting: Setting<V>,
    fault: Fault,
    call: Call,
    observer: Observer<V::Total>,
) -> Fault {
    if !matches!(fault, Fault::Infeasible(_)) {
        return fault;
    }
    call.log.inspect(|log| _ = log.switch_to(Activity::Explaining));
    let (given, mut timer) = (setting.given, Timer::new(call.started));
    let roster = Roster::new(given, 0);
    let certain = given
        .stops()
        .filter(|&stop| !call.options.best_effort && roster.is_certain(stop as u32))
        .collect();
    if let Ok(Some(words)) =
        setting.judge(false).unservable(certain, &mut || timer.check_in(observer))
    {
        return Fault::Conflict(words);
    }
    let most_work = Some(call.options.params.fleet.explaining_work);
    let options = &Options {
        initial_tour: None,
        cut_short: None,
        method: Method::Auto,
        gap: 0.0,
        most_work,
        ..call.options.clone()
    };
    let call = Call { options, remote: None, log: None, keeper: None, ..call };
    let counting = Setting { given: &given.counting(), ..setting };
    let fullest = posed::solve(counting, roster.required(), call, &mut |_| {
        if timer.check_in(observer).is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    let (stops, fleet) = (counted(roster.required(), "required stop"), given.in_words());
    let words = match fullest {
        Ok(fullest) => {
            let most = roster.required() - fullest.cost.to_f64() as usize;
            let verdict = if fullest.status == Status::Optimal {
                "at most"
            } else {
                "the fullest plan that was found has"
            };
            format!(
                "{fleet} cannot serve all of the {stops}: {verdict} {most}; add a vehicle, or use best_effort"
            )
        }
        Err(Fault::Infeasible(_) | Fault::Conflict(_)) => {
            "the vehicles that have min_stops cannot all go".into()
        }
        Err(_) => {
            format!("{fleet} cannot serve all of the {stops}; add a vehicle, or use best_effort")
        }
    };
    Fault::Conflict(Message::from(words).about_all(given.limits_in_words()))
}
