//! A fleet as branch and cut sees it: a giant tour, with cuts that only plans keep.

use serde::{Deserialize, Serialize};

use super::capacity_sets::short_sets;
use super::giant_tour::GiantTour;
use super::no_goods::NoGoods;
use super::problem::Fleet;

use crate::constraints::{Constraints, Domain, Gauge, Given, Limits, Role, Separator};
use crate::cuts::{Cut, Point};
use crate::error::{Fault, Halt};
use crate::model::{AnySource, Interrupt, Route, Source};
use crate::params::FleetParams;

#[derive(Serialize, Deserialize)]
pub struct TourOfFleet {
    pub fleet: Fleet,
    pub tour: GiantTour,
}

impl TourOfFleet {
    pub fn new(fleet: Fleet) -> Self {
        Self { tour: GiantTour::new(&fleet), fleet }
    }

    /// The value of the plan that the successors stand for, if they do and it keeps the rules.
    pub fn value(&self, next: &[u32]) -> Option<i128> {
        self.fleet.value(&self.tour.decode(&self.fleet, next)?)
    }

    /// Which of the sites may be left out, as the constraints of one tour. It has none of them if
    /// it is too large to be given a matrix.
    pub fn constraints(&self, interrupt: Interrupt) -> Result<Constraints, Fault> {
        let (Self { fleet, tour }, is_small) =
            (self, self.tour.size() <= FleetParams::MOST_TOUR_NODES);
        let given = if is_small {
            fleet.roster.of_one_tour(|stop| tour.place_of(stop) as usize)
        } else {
            Given::default()
        };
        let (sites, root) = if is_small {
            (tour.twins().map_or(tour.size(), |sites| sites.len()), fleet.stops.len())
        } else {
            (1, 0)
        };
        Constraints::new(
            &given,
            AnySource::Whole(&Blank(sites)),
            (Route::Tour(root), true),
            &|| false,
            interrupt,
        )
    }

    /// Whether capacity cuts say all that there is to say of which routes can be run.
    pub fn is_cut_well(&self) -> bool {
        let is_plain = |limits: &Limits| {
            limits.are_only_gauges()
                && limits.gauges().iter().all(Gauge::is_by_stop)
                && !limits.links.has_ties()
        };
        matches!(&self.fleet.limits()[..], [limits] if is_plain(limits))
            && !self.fleet.is_by_finish()
            && self.tour.twins().is_some()
    }

    /// Whether a tour is accepted just when its reverse is, if the matrix is symmetric. Its value
    /// is then its arcs'.
    pub fn is_reversible(&self) -> bool {
        let fleet = &self.fleet;
        let is_plain = |limits: &Limits| limits.ignore_direction();
        matches!(&fleet.limits()[..], [limits] if is_plain(limits))
            && !fleet.is_by_finish()
            && self.tour.twins().is_some()
    }
}

impl Separator for TourOfFleet {
    fn name(&self) -> &'static str {
        "capacity"
    }

    fn role(&self) -> Role {
        Role::Feasibility
    }

    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        let (sites, stops) = (domain.size(), self.fleet.stops.len());
        let (mut random, most) = (point.host.random().fork(), point.most.min(stops));
        let sets = match self.fleet.demands.are_binding() {
            true => short_sets(&self.fleet.demands, point.flows, most, &mut random, &mut |work| {
                point.host.spend(work)
            })?,
            false => Vec::new(),
        };
        let entering = |set: &super::capacity_sets::ShortSet| {
            let mut kinds = vec![0; sites];
            set.stops.iter().for_each(|&stop| kinds[stop as usize] = 1);
            Cut::of_kinds(kinds.into_iter(), |from, to| i32::from(from < to), set.routes as i32)
        };
        let mut cuts: Vec<Cut> = sets.iter().filter_map(entering).collect();
        if cuts.is_empty() && !self.is_cut_well() {
            point.host.spend(100 * sites)?;
            let (slots, is_reversible) = (self.tour.slot_sites(), self.is_reversible());
            // Its cuts then hold both ways, and the other way may be cheaper.
            let best = if is_reversible { i128::MAX } else { point.host.best_cost() };
            cuts = NoGoods { fleet: &self.fleet, slots, is_reversible }.violated(point.flows, best);
        }
        Ok(cuts)
    }
}

/// So many nodes, with nothing to pay between them.
struct Blank(usize);

impl Source<i64> for Blank {
    fn size(&self) -> usize {
        self.0
    }

    fn shift(&self) -> i128 {
        0
    }

    fn value(&self, _: usize, _: usize) -> i64 {
        0
    }

    fn load(&self, _: usize, values: &mut [i64], missing: &mut [bool]) {
        values.fill(0);
        missing.fill(false);
    }

    fn row_in_place(&self, _: usize) -> Option<&[i64]> {
        None
    }
}
