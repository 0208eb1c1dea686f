//! The caller's fleet in a tariff's units.

use super::demands::Demands;
use super::kind::{Finish, Kind, NO_ARC};
use super::problem::Fleet;
use crate::basics::{Shared, reserve};
use crate::constraints::{Duty, GivenFleet, GivenKind, Links, Roster};
use crate::error::{Fault, Part, message};
use crate::model::{Amount, Closed, Interrupt, Objective, Route, Row, Source, Value};
use crate::objective::{Payer, Tariff};

/// `costs` has each kind's matrix. No price that dwarfs a `known` plan's cost is told apart.
pub fn pose<V: Value>(
    given: &GivenFleet,
    costs: &[&dyn Source<V>],
    roster: Roster,
    known: Option<f64>,
    interrupt: Interrupt,
) -> Result<(Fleet, Tariff), Fault> {
    let (size, mut times, mut duties) = (given.is_depot.len(), Vec::new(), Vec::new());
    for (kind, &costs) in given.kinds.iter().zip(costs) {
        duties.push(Duty::new((given, kind), V::any(costs), &mut times, interrupt)?);
    }
    let openings = given.delays(
        &duties.iter().map(|duty| duty.working_day().map(|day| day.opening)).collect::<Vec<_>>(),
    );
    let payer = |at: usize| Payer {
        given: &given.kinds[at].given,
        costs: costs[at],
        day: duties[at].working_day(),
        delay: openings[at],
    };
    let payers: Vec<_> = (0..duties.len()).map(payer).collect();
    let tariff = Tariff::shared_by(&payers, false, known, interrupt)?;
    let rates: Vec<_> = payers.iter().map(|payer| tariff.rates_of(payer)).collect();
    let units = Units { tariff: &tariff, most: (1 << 60) / (2 * size as i64 + 256) };
    let by_stop: Vec<V> = given.common.penalties(size)?;
    let penalty = |stop: u32| units.of(by_stop[stop as usize], 0);
    let mut penalties = Vec::new();
    for item in &roster.items {
        let own = if given.counts_missing && item.is_required {
            Some(tariff.units(Amount::Whole(1)) as i64)
        } else {
            penalty(item.stops[0])
        };
        penalties
            .push(own.ok_or_else(|| too_low(message!("the penalty of {node}"; item.stops[0])))?);
    }
    let (mut kinds, mut matrices, mut travels) = (Vec::new(), Vec::new(), Vec::new());
    for (at, (mut duty, rates)) in duties.into_iter().zip(rates).enumerate() {
        let (own, rate) = (&given.kinds[at], rates.time);
        duty.set_rates(rates);
        let last_service = match (duty.working_day(), &duty.closing[..]) {
            (Some(day), &[end, root]) => day.arc_price(end, root),
            _ => 0,
        };
        let opening = tariff.units(openings[at]).min(units.most.into()) as i64;
        let is_by_finish = own.given.objective == Objective::Finish;
        let finish = is_by_finish.then_some(Finish { rate, opening, last_service });
        let fixed = tariff.units(own.given.fixed_cost())
            + i128::from(last_service) * i128::from(!is_by_finish);
        let (mut entries, mut travel) = units.matrices(own, costs[at], &duty, interrupt)?;
        entries.share_among(&mut matrices);
        travel.share_among(&mut travels);
        let most = if duty.can_leave() { own.count().unwrap_or(usize::MAX) } else { 0 };
        kinds.push(Kind {
            duty,
            width: size + 1,
            costs: entries,
            travel,
            fixed: fixed.min(units.most.into()) as i64,
            fewest: own.fewest(),
            most: most.min(roster.items.len()),
            finish,
        });
    }
    let stops: Vec<u32> = given.stops().map(|stop| stop as u32).collect();
    let lift = lift(given, &matrices, &mut kinds, &mut penalties)?;
    let (links, offset) =
        (Links::new(&given.common, size), -2 * i128::from(lift) * penalties.len() as i128);
    let demands = Demands::new(&kinds, &roster, &stops);
    let ceiling = ceiling(&kinds, &stops, &penalties);
    let fleet =
        Fleet { width: size + 1, stops, kinds, roster, penalties, links, demands, offset, ceiling };
    Ok((fleet, tariff))
}

struct Units<'a> {
    tariff: &'a Tariff,
    /// Dearer arcs count as this dear, so that a plan's sum fits.
    most: i64,
}

impl Units<'_> {
    /// `None` if it is too far below 0.
    fn of<V: Value>(&self, value: V, shift: i128) -> Option<i64> {
        let amount = match V::IS_WHOLE {
            true => crate::model::Total::amount(V::total([value].into_iter(), shift)),
            false => Amount::Float(value.approximate(0)),
        };
        let units = self.tariff.units(amount).min(self.most.into());
        (units >= i128::from(-self.most / 4)).then_some(units as i64)
    }

    fn matrices<V: Value>(
        &self,
        kind: &GivenKind,
        costs: &dyn Source<V>,
        duty: &Duty,
        interrupt: Interrupt,
    ) -> Result<(Shared<i64>, Shared<f32>), Fault> {
        let (size, objective, shift) = (costs.size(), kind.given.objective, costs.shift());
        let (plain, mut row) = (Closed::new(costs, Route::Tour(0), false)?, Row::new(size));
        let day = duty.working_day().filter(|_| objective != Objective::Finish);
        let price =
            |from: usize, to: usize| day.map_or(0, |day| day.arc_price(from as u32, to as u32));
        let (counts_arcs, count) = (objective == Objective::Cost, (size + 1).pow(2));
        let (mut entries, mut travel) =
            (reserve(count)?, reserve(if counts_arcs { 0 } else { count })?);
        for from in 0..size {
            interrupt()?;
            plain.load(from, &mut row)?;
            kind.given.mark_endless(from, &mut row.missing);
            for (to, (&value, &is_missing)) in row.values.iter().zip(&row.missing).enumerate() {
                let own = match self.of(value, shift) {
                    _ if is_missing || !counts_arcs => 0,
                    Some(own) => own,
                    None => {
                        return Err(too_low(
                            message!("the cost {}";; Part::Cell { row: from, column: to }),
                        ));
                    }
                };
                entries.push(if is_missing {
                    NO_ARC
                } else {
                    own.saturating_add(price(from, to)).min(self.most)
                });
                if !counts_arcs {
                    travel.push(if is_missing {
                        0.0
                    } else {
                        value.approximate(shift).clamp(-1e30, 1e30) as f32
                    });
                }
            }
            // The service at the last stop of a path takes as long as a loop does.
            entries.push(price(from, from).min(self.most));
            travel.extend((!counts_arcs).then_some(0.0));
        }
        entries.resize(count, 0);
        travel.resize(if counts_arcs { 0 } else { count }, 0.0);
        Ok((entries.into(), travel.into()))
    }
}

fn too_low(what: crate::error::Message) -> Fault {
    Fault::Invalid(message!("{} is too far below 0 for a fleet, whose sums have 64 bits";; what))
}

/// Makes all that is negative 0 or more, by a price on coming to each stop and on leaving it.
fn lift(
    given: &GivenFleet,
    matrices: &[Shared<i64>],
    kinds: &mut [Kind],
    penalties: &mut [i64],
) -> Result<i64, Fault> {
    let least = matrices.iter().flat_map(|matrix| matrix.iter()).chain(&*penalties).copied().min();
    let lift = -least.unwrap_or(0).min(0);
    penalties.iter_mut().for_each(|penalty| *penalty += 2 * lift);
    let of_node = |node: usize| lift * i64::from(given.is_depot.get(node) == Some(&false));
    for matrix in matrices.iter().filter(|_| lift > 0) {
        let (width, mut lifted) = (given.is_depot.len() + 1, reserve(matrix.len())?);
        let entry = |(at, &cost): (usize, &i64)| {
            cost.saturating_add(of_node(at / width) + of_node(at % width))
        };
        lifted.extend(matrix.iter().enumerate().map(entry).map(|cost| cost.max(0)));
        let lifted = Shared::from(lifted);
        let owners = kinds.iter_mut().filter(|kind| kind.costs.as_ptr() == matrix.as_ptr());
        owners.for_each(|kind| kind.costs = lifted.clone());
    }
    Ok(lift)
}

fn ceiling(kinds: &[Kind], stops: &[u32], penalties: &[i64]) -> i128 {
    let dearest = |kind: &Kind, from: u32| {
        let costs = stops.iter().copied().chain([kind.duty.end()]).map(|to| kind.cost(from, to));
        i128::from(costs.filter(|&cost| cost != NO_ARC).max().unwrap_or(0))
    };
    let from_stop = |&stop: &u32| kinds.iter().map(|kind| dearest(kind, stop)).max().unwrap_or(0);
    let of_routes = |kind: &Kind| {
        let surcharge = kind.duty.working_day().map_or(0, |day| day.most_surcharge());
        let own = i128::from(kind.fixed) + i128::from(kind.fixed_span()) + surcharge;
        kind.most as i128 * (own + dearest(kind, kind.duty.start()))
    };
    let skipped = penalties.iter().map(|&penalty| i128::from(penalty));
    stops.iter().map(from_stop).chain(kinds.iter().map(of_routes)).chain(skipped).sum()
}
