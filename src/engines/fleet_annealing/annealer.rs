//! Runs of the annealing, each longer than the last.

use fastrand::Rng;

use super::draft::{Draft, Totals};
use super::guide::{Aim, Guide};
use super::insertion::Weights;
use super::packing::Packing;
use super::record::Record;
use super::recreate::Recreate;
use super::ruin::Ruin;
use crate::constraints::{Excess, Limits};
use crate::engines::local_search::TourHeuristic;
use crate::fleet::Trip;
use crate::params::FleetAnnealingParams;
use crate::search::{Halt, Search};

/// Steps between two looks at the temperature, the weights and the search.
const STEPS_PER_BATCH: usize = 50;

pub struct Annealer<'a> {
    params: &'static FleetAnnealingParams,
    draft: Draft<'a>,
    ruin: Ruin,
    recreate: Recreate,
    random: Rng,
    weights: Weights,
    current: Totals,
    record: Record,
    /// The work that it has done, and that at which its run began and will end.
    spent: u64,
    run: (u64, u64),
    /// The temperature now, and at the end of the run.
    temperatures: (f64, f64),
    /// Whether the run ends at the horizon, wherever that moves to.
    is_last_run: bool,
    /// The work after which it is likely to be stopped.
    horizon: u64,
    /// How many runs have ended since one found a better plan.
    idle_runs: u32,
    /// Batches in a row in which every plan broke a rule.
    broken_batches: u32,
    /// In every other run, until there is a plan.
    packing: Option<Packing>,
}

impl<'a> Annealer<'a> {
    /// It starts from these routes, which may lack stops and break rules, and puts in the rest.
    pub fn new(
        guide: &'a Guide<'a>,
        plan: &[Trip],
        seed: u64,
        search: &mut Search,
    ) -> Result<Self, Halt> {
        let params = &search.params().fleet_annealing;
        let length = if guide.aim == Aim::Finish { params.finish_weight } else { 1.0 };
        let excess = [params.first_excess_weight / Excess::STEP as f64; 3];
        let mut annealer = Self {
            params,
            draft: Draft::new(guide, plan),
            ruin: Ruin::new(params),
            recreate: Recreate::new(guide, params),
            random: Rng::with_seed(seed),
            weights: Weights { length, excess, finish: 0.0 },
            current: Totals::default(),
            record: Record::default(),
            spent: 0,
            run: (0, 0),
            temperatures: (0.0, 0.0),
            is_last_run: false,
            horizon: u64::MAX,
            idle_runs: 0,
            broken_batches: 0,
            packing: None,
        };
        if params.builds_first_plan {
            let strict = Weights { excess: [f64::from(guide.blocked); 3], ..annealer.weights };
            annealer.complete(strict, search)?;
        }
        Ok(annealer)
    }

    /// Fits its runs to end after so much more work.
    pub fn expect(&mut self, work: u64) {
        self.horizon = self.spent.saturating_add(work);
        if self.is_last_run && self.spent < self.run.1 && work < u64::MAX {
            self.run.1 = self.horizon;
        }
    }

    /// Whether more runs seem futile.
    pub fn is_exhausted(&self) -> bool {
        self.idle_runs >= self.params.patience
    }

    /// The best plan that it has met or been given, with the least travel of those as good.
    pub fn best(&self) -> Option<&[Trip]> {
        self.record.plan()
    }

    /// Puts in the stops that the draft lacks.
    fn complete(&mut self, mut weights: Weights, search: &mut Search) -> Result<(), Halt> {
        let Self { draft, recreate, .. } = self;
        let (guide, items) = (draft.guide, &draft.guide.fleet.roster.items);
        recreate.pending = draft.absent.iter().map(|&item| items[item as usize].stops[0]).collect();
        recreate
            .pending
            .sort_by(|a, b| guide.orders[0][*b as usize].total_cmp(&guide.orders[0][*a as usize]));

        self.current = draft.totals();
        self.note_if_best();
        while self.recreate.place_next(&mut self.draft, &weights, &mut self.random) {
            self.draft.keep();
            if guide.aim == Aim::Finish {
                weights.finish = self.draft.totals().finish;
            }
            search.spend(std::mem::take(&mut self.draft.work))?;
        }
        self.current = self.draft.totals();
        self.note_if_best();
        self.record.offer(&mut self.draft, search);
        Ok(())
    }

    /// Goes on to the end of its run, or of the next if it is between two.
    pub fn finish_run(&mut self, search: &mut Search) -> Result<(), Halt> {
        if self.spent >= self.run.1 {
            self.begin_run(search);
        }
        self.improve(self.run.1 - self.spent, search)
    }

    /// One short run from these routes, which may lack stops.
    pub fn polish(&mut self, plan: &[Trip], search: &mut Search) -> Result<(), Halt> {
        let guide = self.draft.guide;
        self.draft = Draft::new(guide, plan);
        self.complete(self.weights, search)?;
        let work = self.params.polish_work_per_stop * guide.fleet.stops.len() as u64;
        self.set_run(work, self.params.polish_heat);
        self.improve(work, search)
    }

    fn resume_from(&mut self, plan: &[Trip]) {
        let work = self.draft.work + 100 * self.draft.guide.fleet.stops.len();
        self.draft = Draft::new(self.draft.guide, plan);
        (self.draft.work, self.current, self.broken_batches) = (work, self.draft.totals(), 0);
        self.note_if_best();
    }

    fn begin_run(&mut self, search: &Search) {
        let (params, guide) = (self.params, self.draft.guide);
        let found = search.best().filter(|_| self.record.is_beaten_by(search.cost()));
        let found = found.and_then(|next| guide.problem.tour.decode(guide.fleet, next));
        let was_packing = self.packing.take().is_some();
        match found.or_else(|| self.best().map(<[Trip]>::to_vec)) {
            Some(plan) => self.resume_from(&plan),
            None if self.spent > 0 && !was_packing => {
                self.resume_from(&[]);
                self.packing = Some(Packing::new(&self.draft));
            }
            None => self.weights.excess = [params.first_excess_weight / Excess::STEP as f64; 3],
        }
        let stops = guide.fleet.stops.len() as u64;
        let (first, left) =
            (params.first_work_per_stop * stops, self.horizon.saturating_sub(self.spent));
        let is_planned = self.horizon < u64::MAX && self.best().is_some();
        let is_rugged = is_planned && guide.limits.iter().any(Limits::heed_order);
        let longest = stops
            * if is_rugged {
                params.rugged_work_per_pair * stops
            } else {
                params.most_work_per_stop
            };
        let mut length =
            (params.growth * (self.run.1 - self.run.0)).clamp(first, longest.max(first));
        if is_rugged && length > params.last_short_run {
            length = longest.max(first);
        }
        let is_last = length > params.last_short_run && left < longest && is_planned;
        self.is_last_run = left > first && (left < 2 * length || is_last);
        let is_overtime = left <= first;
        if self.is_last_run {
            length = left;
        } else if is_overtime {
            length = first.max(self.spent / params.overtime_share);
        }
        // A short run cannot cool a large plan from a great heat.
        let share = length as f64 / (params.work_for_full_heat * stops.pow(2) as f64);
        let heat = share.powf(params.heat_power).min(1.0);
        self.set_run(length, if is_overtime { heat * params.overtime_heat } else { heat });
    }

    fn set_run(&mut self, length: u64, heat: f64) {
        let (params, guide) = (self.params, self.draft.guide);
        let served = guide.penalties.len() - self.draft.absent.len();
        let legs = self
            .draft
            .routes
            .iter()
            .flat_map(|route| &route.legs[route.first..route.first + route.count.max(1) - 1]);
        let mean_leg = legs.map(|&leg| f64::from(leg.min(params.longest_usual_leg))).sum::<f64>()
            / served.max(1) as f64;
        let leg = mean_leg.max(params.shortest_usual_leg)
            * self.weights.length.max(params.least_heat_share);
        let (first, last) = params.temperatures;
        let brevity =
            params.polish_work_per_stop as f64 * guide.fleet.stops.len() as f64 / length as f64;
        self.temperatures =
            (leg * (heat * first).max(last), leg * last * brevity.min(1.0).powf(params.cold_power));
        (self.run, self.idle_runs) = ((self.spent, self.spent + length), self.idle_runs + 1);
    }

    fn run_batch(&mut self) {
        let temperature = self.temperatures.0;
        let (mut broken, mut is_all_broken) = ([0; 3], true);
        for _ in 0..STEPS_PER_BATCH {
            self.step(temperature);
            is_all_broken &= !self.current.excess.is_none();
            (0..3).for_each(|at| broken[at] += usize::from(self.current.excess.0[at] > 0));
        }
        if self.packing.is_some() {
            self.run.1 = if self.best().is_some() { self.spent } else { self.run.1 };
            return;
        }
        let params = self.params;
        self.broken_batches = (self.broken_batches + 1) * u32::from(is_all_broken);
        let is_stuck = self.broken_batches > params.most_broken_batches;
        if let Some(best) = self.best().filter(|_| is_stuck).map(<[Trip]>::to_vec) {
            self.resume_from(&best);
        }
        let (least, most) = (
            params.least_excess_weight / Excess::STEP as f64,
            f64::from(self.draft.guide.blocked) / Excess::STEP as f64,
        );
        let pace =
            if self.best().is_some() { params.weight_pace } else { params.first_weight_pace };
        for (weight, broken) in self.weights.excess.iter_mut().zip(broken) {
            let share = broken as f64 / STEPS_PER_BATCH as f64;

            *weight = (*weight * (pace * (share - params.broken_share)).exp()).clamp(least, most);
        }
    }

    /// Counts the work since the last time, and lowers the temperature by its share of the rest.
    fn cool(&mut self, search: &mut Search) -> Result<(), Halt> {
        let (work, (now, last)) = (std::mem::take(&mut self.draft.work), self.temperatures);
        let share =
            work as f64 / self.run.1.saturating_sub(self.spent).max(work as u64).max(1) as f64;
        (self.temperatures.0, self.spent) =
            (now * (last / now).powf(share), self.spent + work as u64);
        search.spend(work)
    }

    fn step(&mut self, temperature: f64) {
        let Self { draft, ruin, recreate, random, weights, current, packing, .. } = self;
        let most = weights.energy(current) - temperature * random.f64().max(f64::MIN_POSITIVE).ln();
        weights.finish = current.finish - self.params.finish_margin * random.f64();
        let stops = &draft.guide.fleet.stops;
        let seed = packing.as_mut().and_then(|packing| packing.prepare(draft, random));
        let seed = seed.unwrap_or_else(|| stops[random.usize(..stops.len())]);
        let weights = &if packing.is_some() { Packing::weights(draft, *weights) } else { *weights };
        recreate.is_strict = packing.is_some();
        ruin.apply(draft, seed, random);
        recreate.prepare(draft, (&ruin.removed, seed), random);
        while recreate.place_next(draft, weights, random) {}
        draft.work += 150 + 30 * ruin.removed.len() + 3 * draft.routes.len();
        let before = std::mem::replace(current, draft.totals());
        let is_accepted = match packing {
            Some(packing) => packing.accepts(draft, &before, current),
            None => weights.energy(current) < most,
        };
        self.note_if_best();
        if is_accepted {
            self.draft.keep();
        } else {
            self.draft.undo();
            self.current = before;
        }
    }

    fn note_if_best(&mut self) {
        if self.record.note(&mut self.draft, &self.current) {
            self.idle_runs = 0;
        }
    }
}

impl TourHeuristic for Annealer<'_> {
    fn improve(&mut self, work: u64, search: &mut Search) -> Result<(), Halt> {
        let (end, size) = (self.spent.saturating_add(work), self.draft.guide.fleet.width as u64);
        let mut next_offer = self.spent;
        let mut outcome = Ok(());
        while self.spent < end && outcome.is_ok() {
            if self.spent >= self.run.1 {
                self.begin_run(search);
            }
            self.run_batch();
            if self.spent >= next_offer {
                self.record.offer(&mut self.draft, search);
                next_offer = self.spent
                    + self.params.work_per_offer * size * (1 + self.draft.routes.len() as u64);
            }
            outcome = self.cool(search);
            if search.is_settled() {
                break;
            }
        }
        self.record.offer(&mut self.draft, search);
        outcome
    }
}

impl Annealer<'_> {
    /// Looks for less travel among the plans that are as good as the search's, even if it is settled.
    pub fn break_ties(&mut self, work: u64, search: &mut Search) -> Result<(), Halt> {
        (self.horizon, self.run) = (self.spent + work, (self.spent, self.spent));
        self.begin_run(search);
        (self.run.1, self.is_last_run) = (self.spent + work, false);
        self.temperatures.0 = self.temperatures.0.min(self.params.tie_heat * self.temperatures.1);
        while self.spent < self.run.1 {
            self.run_batch();
            self.cool(search)?;
        }
        Ok(())
    }
}
