//! Which tours are looked for, and the heuristics that look for them beside the proof.

use fastrand::Rng;

use super::heuristic_schedule::HeuristicSchedule;
use super::interleaving::Interleaving;
use super::pdhg_switch::PdhgSwitch;
use crate::engines::branch_cut::lp::Program;
use crate::engines::branch_cut::model::{Flow, Sites, paths_along};
use crate::engines::local_search::{Advice, Hint, Rounding};
use crate::search::{Activity, Halt, Search};

pub struct PrimalHeuristics<'a> {
    /// Only tours below this are looked for.
    ceiling: i128,
    rounding: &'a dyn Rounding,
    /// Only the calling thread runs the heuristic.
    heuristic: Option<HeuristicSchedule<'a>>,
    interleaving: Option<Interleaving<'a>>,
    random: Rng,
    advice_due: u64,
    pub pdhg_switch: PdhgSwitch,
}

impl<'a> PrimalHeuristics<'a> {
    pub fn new(
        ceiling: i128,
        rounding: &'a dyn Rounding,
        heuristic: Option<HeuristicSchedule<'a>>,
        seed: u64,
    ) -> Self {
        Self {
            ceiling,
            rounding,
            heuristic,
            interleaving: None,
            random: Rng::with_seed(seed),
            advice_due: 0,
            pdhg_switch: PdhgSwitch::Never,
        }
    }

    pub fn beside(self, interleaving: Option<Interleaving<'a>>) -> Self {
        Self { interleaving, ..self }
    }

    pub fn interleaving(&mut self) -> Option<&mut Interleaving<'a>> {
        self.interleaving.as_mut()
    }

    pub fn ceiling(&self) -> i128 {
        self.ceiling
    }

    pub fn look_below(&mut self, ceiling: i128) {
        self.ceiling = ceiling;
    }

    pub fn cutoff(&self, search: &Search) -> i128 {
        self.ceiling.min(search.cutoff())
    }

    pub fn rounding(&self) -> &'a dyn Rounding {
        self.rounding
    }

    pub fn random(&mut self) -> &mut Rng {
        &mut self.random
    }

    /// Gives the heuristic and the other engine the turns that they have earned.
    /// Halts a tree that is given up.
    pub fn give_turns(&mut self, search: &mut Search) -> Result<(), Halt> {
        if self.pdhg_switch.gives_up_tree(self.cutoff(search), search) {
            return Err(Halt::SwitchToPdhg);
        }
        self.heuristic.as_mut().map_or(Ok(()), |heuristic| heuristic.keep_up(search))?;
        self.interleaving.as_mut().map_or(Ok(()), |interleaving| interleaving.keep_up(search))
    }

    /// For the workers of a shared tree, or with `None` no longer.
    pub fn make_room_for(&mut self, workers: Option<usize>) {
        self.heuristic.iter_mut().for_each(|heuristic| heuristic.make_room_for(workers));
    }

    /// Makes a tour and advice of the last solve, now and then.
    pub fn learn_from(&mut self, program: &mut Program, search: &mut Search) -> Result<(), Halt> {
        if search.work() > self.advice_due {
            self.build_tour(program.sites(), program.flows(), search)?;
        }
        self.advise_if_due(program, search)
    }

    /// Tells the heuristic which arcs are likely, going by the last solve.
    pub fn advise_if_due(
        &mut self,
        program: &mut Program,
        search: &mut Search,
    ) -> Result<(), Halt> {
        let params = &program.sites().params.heuristics;
        let cutoff = self.cutoff(search);
        let is_due = search.work() > self.advice_due.max(params.first_advice);
        let Some(heuristic) = self.heuristic.as_mut().filter(|_| is_due) else { return Ok(()) };
        self.advice_due = search.work() + search.work() / params.advice_interval;
        let (sites, arcs) = (program.sites(), program.likely_arcs(cutoff));
        // Twins take turns.
        let mut turns = vec![0; sites.len()];
        let mut member = |site: u32| {
            let (members, turn) = (&sites.members[site as usize], &mut turns[site as usize]);
            *turn += 1;
            members[*turn % members.len()]
        };
        let hint =
            |arc: &Flow| Hint { from: member(arc.from), to: member(arc.to), flow: arc.amount };
        heuristic.advise(Advice::new(sites.site_of.len(), arcs.iter().map(hint)));
        search.spend(80 * arcs.len())
    }

    /// Makes a tour of a fractional solution.
    pub fn build_tour(
        &mut self,
        sites: &Sites,
        flows: &[Flow],
        search: &mut Search,
    ) -> Result<(), Halt> {
        search.spend(60 * flows.len())?;
        search.during(Activity::Heuristics, |search| {
            self.rounding.complete(&paths_along(sites, flows), &mut self.random, search)
        })
    }
}
