//! What can be seen at once not to fit a fleet, with the figures.

use super::given::{GivenFleet, GivenKind};
use super::roster::{Item, Roster};
use crate::constraints::numbers::Number;
use crate::error::{Message, counted, figure, message};

/// Sums of floats are surely apart if they differ by this share.
const DOUBT: f64 = 1e-9;

impl GivenFleet {
    /// Why there is no plan, if a count or a sum shows it.
    pub fn shortfall(&self, roster: &Roster) -> Option<Message> {
        let certain: Vec<&Item> =
            roster.items.iter().filter(|item| !roster.may_skip(item)).collect();
        let unqualified = || certain.iter().find_map(|item| self.lack_of_skills(item));
        (self.too_few_stops(roster).or_else(unqualified))
            .or_else(|| self.too_many_stops(certain.len()))
            .or_else(|| self.overload(&certain))
    }

    fn too_few_stops(&self, roster: &Roster) -> Option<Message> {
        let of_kind =
            |kind: &GivenKind| kind.fewest().saturating_mul(kind.given.vehicle.min_stops.least);
        let (least, stops) =
            (self.kinds.iter().map(of_kind).fold(0, usize::saturating_add), roster.items.len());
        let words = || {
            format!(
                "min_stops asks for {} in all, and at most {stops} can be served",
                counted(least, "stop")
            )
        };
        (least > stops).then(|| Message::from(words()).about(&["min_stops"]))
    }

    fn too_many_stops(&self, stops: usize) -> Option<Message> {
        let of_kind =
            |kind: &GivenKind| Some(kind.count()?.saturating_mul(kind.given.vehicle.max_stops.0?));
        let most = self
            .kinds
            .iter()
            .try_fold(0, |sum: usize, kind| Some(sum.saturating_add(of_kind(kind)?)))?;
        let words = || {
            format!("{} must be served, and max_stops allows {most} in all", counted(stops, "stop"))
        };
        (stops > most).then(|| Message::from(words()).about(&["max_stops"]))
    }

    fn lack_of_skills(&self, item: &Item) -> Option<Message> {
        let &[stop] = &item.stops[..] else { return None };
        let needs = self.common.rules.needs.0.iter().filter(|need| need.0 == stop as usize);
        let needs: Vec<&str> = needs.map(|need| need.1.as_str()).collect();
        let has = |kind: &GivenKind, skill: &str| {
            kind.given.vehicle.skills.0.iter().any(|own| own == skill)
        };
        (!self.kinds.iter().any(|kind| needs.iter().all(|skill| has(kind, skill)))).then_some(())?;
        let words = match needs.iter().find(|skill| !self.kinds.iter().any(|kind| has(kind, skill)))
        {
            Some(&skill) => {
                message!("{node} needs the skill {}, which no vehicle has"; stop; skill)
            }
            None => {
                message!("{node} needs the skills {}, and no vehicle has them all"; stop; needs.join(" and "))
            }
        };
        Some(words.about(&["needs"]))
    }

    fn overload(&self, certain: &[&Item]) -> Option<Message> {
        let loads = &self.common.rules.loads;
        let lists = [("deliveries", &loads.deliveries), ("pickups", &loads.pickups)];
        let of_kind = |kind: usize| {
            lists.iter().find_map(|&(name, list)| self.overload_by(certain, (name, list), kind))
        };
        (0..loads.kinds()).find_map(of_kind)
    }

    fn overload_by(
        &self,
        certain: &[&Item],
        (name, list): (&str, &[(usize, Vec<Number>)]),
        kind: usize,
    ) -> Option<Message> {
        let part = |amount: &[Number], lacking: f64| {
            amount.get(kind).map_or(lacking, |part| part.approximate(1))
        };
        let mut amounts = vec![0.0; self.is_depot.len()];
        list.iter().for_each(|(stop, amount)| amounts[*stop] += part(amount, 0.0));
        let least = |item: &Item| {
            item.stops.iter().map(|&stop| amounts[stop as usize]).fold(f64::INFINITY, f64::min)
        };
        let holds = |own: &GivenKind| part(&own.given.vehicle.capacity.most, f64::INFINITY);
        let (largest, unit) = (
            self.kinds.iter().map(holds).fold(0.0, f64::max),
            self.kinds[0].given.vehicle.capacity.unit(kind),
        );
        let words = match certain.iter().find(|item| least(item) > largest * (1.0 + DOUBT)) {
            Some(item) => {
                let figures = format!(
                    "{}{unit}, and no vehicle holds more than {}",
                    figure(least(item)),
                    figure(largest)
                );
                message!("{node} alone takes {}"; item.stops[0]; figures)
            }
            None => {
                let all_hold = |own: &GivenKind| {
                    own.count().map_or(f64::INFINITY, |count| count as f64 * holds(own))
                };
                let room: f64 = self.kinds.iter().map(all_hold).sum();
                let total = Some(certain.iter().map(|item| least(item)).sum::<f64>())
                    .filter(|&total| total > room * (1.0 + DOUBT))?;
                format!(
                    "the {name} come to {}{unit}, and the vehicles hold {}",
                    figure(total),
                    figure(room)
                )
                .into()
            }
        };
        Some(words.about(&["capacity", name]))
    }
}
