//! One node of the tree: cut, price, and then prune or branch.

use std::sync::Arc;

use super::branching::{Choice, choose_branch};
use super::cutting::{Progress, cut};
use super::guidance::Guidance;
use super::knowledge::Knowledge;
use super::node::Node;
use super::pdhg::{self, Verdict};
use super::primal_heuristics::PrimalHeuristics;
use super::pseudo_costs::PseudoCosts;
use super::root;
use super::tailing_off::TailingOff;
use super::trace::Bearings;
use crate::engines::branch_cut::lp::{Basis, Decision, Formulation, Program, Remedy};
use crate::engines::branch_cut::model::{Sites, is_integral, offer_walk};
use crate::engines::branch_cut::separation::Separator;
use crate::search::{Activity, Coordinator, Halt, Search, Subproblem};

/// Times that a node may add columns. Only bad numbers use them up.
const MOST_PRICINGS: usize = 200;
/// Each refinement gains some 15 bits, and costs have up to 114.
const MOST_REFINEMENTS: usize = 10;

/// What one thread needs to solve nodes.
pub struct NodeSolver<'a> {
    program: Program<'a>,
    separator: Separator,
    pseudo_costs: PseudoCosts,
    primal: PrimalHeuristics<'a>,
    guidance: Guidance,
    /// That of the last root, once it has been asked to keep them.
    root_basis: Option<Option<Basis>>,
}

impl<'a> NodeSolver<'a> {
    pub fn new(
        sites: &'a Sites<'a>,
        mut primal: PrimalHeuristics<'a>,
        Knowledge { pool, pseudo_costs, guidance }: Knowledge,
    ) -> Self {
        let separator = Separator::new(pool, primal.random().fork());
        Self {
            program: Program::new(sites),
            separator,
            pseudo_costs,
            primal,
            guidance,
            root_basis: None,
        }
    }

    pub fn sites(&self) -> &'a Sites<'a> {
        self.program.sites()
    }

    pub fn primal(&mut self) -> &mut PrimalHeuristics<'a> {
        &mut self.primal
    }

    pub fn proof_log(&mut self) -> &mut Option<crate::engines::branch_cut::proof_log::ProofLog> {
        self.program.proof_log()
    }

    /// What it has learnt since it was made.
    pub fn into_news(self) -> Knowledge {
        let (pool, pseudo_costs) = (self.separator.into_news(), self.pseudo_costs.into_news());
        Knowledge { pool, pseudo_costs, guidance: self.guidance }
    }

    /// Has the root start from this basis if there is one, and leave its own.
    pub fn start_warm(
        &mut self,
        basis: Option<Basis>,
        first: &mut Formulation,
        search: &mut Search,
    ) -> Result<(), Halt> {
        self.root_basis = Some(None);
        basis.map_or(Ok(()), |basis| self.program.start_from(basis, first, search))
    }

    /// All that it knows, and the root's basis.
    pub fn into_lessons(self) -> (Knowledge, Option<Basis>) {
        let (pool, pseudo_costs) = (self.separator.pool().clone(), self.pseudo_costs);
        (Knowledge { pool, pseudo_costs, guidance: self.guidance }, self.root_basis.flatten())
    }

    /// Cuts and prices until both are done, and leaves the result in `core`. Returns the node that
    /// the tree starts from, unless no tour is left to find. It has at most `most_arcs` arcs, for
    /// which the ceiling is lowered if need be.
    pub fn solve_root(
        &mut self,
        core: &mut Formulation,
        most_arcs: usize,
        search: &mut Search,
    ) -> Result<Option<Node>, Halt> {
        let Self { program, separator, primal, guidance, root_basis, .. } = self;
        search.count_node();
        program.load(core);
        program.add_budgets();
        guidance.begin_root(program, search)?;
        let outcome = root::solve(program, separator, primal, guidance.is_blind(), search);
        if let Some(log) = search.log() {
            let method = if program.uses_pdhg() { "PDHG" } else { "the dual simplex" };
            let unfinished = if outcome.is_ok() { "" } else { ", unfinished" };
            log.show_root(&format!("by {method}, with {} rows{unfinished}", program.rows()));
        }
        root_basis.iter_mut().for_each(|basis| *basis = program.basis());
        outcome?;
        if search.bound() >= primal.cutoff(search) {
            return Ok(None);
        }
        core.clone_from(program.formulation());
        let cutoff = primal.cutoff(search);
        primal.pdhg_switch.begin_tree(program, cutoff, guidance.has_guide(), search);
        if let Some(interleaving) = primal.interleaving() {
            interleaving.pass_on(program.duals(cutoff, search)?, search);
        }
        if let Some(ceiling) = program.keep_useful_arcs(most_arcs, primal.cutoff(search), search)? {
            primal.look_below(ceiling);
        }
        let mut root = Node::root(search.bound(), program.formulation().clone());
        root.bearings = root_basis.as_ref().map(|_| Bearings::ROOT);
        Ok(Some(root))
    }

    /// Returns the node's children: two, or none.
    pub fn solve_node(&mut self, node: &Node, search: &mut Search) -> Result<Vec<Node>, Halt> {
        search.count_node();
        self.program.load(node.parent());
        let (mut decision, mut bound) = (node.decision().cloned(), node.bound());
        let uses_pdhg = self.program.uses_pdhg();
        if uses_pdhg {
            let Self { program, separator, pseudo_costs, primal, .. } = self;
            let is_root = decision.take().map(|decision| program.impose(&decision)).is_none();
            if let Verdict::Choice(proved, choice) =
                pdhg::solve_node(program, separator, pseudo_costs, primal, is_root, search)?
            {
                return Ok(self.children(bound.max(proved), choice, None));
            }
        }
        let mut is_cut = node.decision().is_none() && !uses_pdhg;
        let mut bearings = node.bearings.filter(|_| !uses_pdhg);
        loop {
            // The root's cutting was done before it became a node.
            let pivots_before = if is_cut { 0 } else { search.counts().pivots };
            decision.iter().for_each(|decision| self.program.impose(decision));
            if let Some(choice) = self.guidance.lead(&mut self.program, &mut bearings, search)? {
                return Ok(self.children(bound, choice, bearings));
            }
            let is_guided = self.guidance.has_branch(bearings);
            let tailing_off = if is_cut || is_guided {
                TailingOff::spent(self.sites())
            } else {
                TailingOff::in_tree(self.sites())
            };
            let Some(progress) = self.bound_node(tailing_off, search)? else {
                return Ok(self.children(bound, Choice::Neither, bearings));
            };
            let Self { program, separator, pseudo_costs, primal, guidance, .. } = self;
            bound = bound.max(program.bound());
            program.shrink(primal.cutoff(search));
            let pivots = search.counts().pivots - pivots_before;
            let choice = match (guidance.branch(program, &mut bearings), progress) {
                // It has not had its own cuts yet.
                (None, _) if is_guided => {
                    (decision, is_cut) = (None, false);
                    continue;
                }
                (None, Progress::Finished) => {
                    search.during(Activity::StrongBranching, |search| {
                        choose_branch(program, separator, pseudo_costs, primal, pivots, search)
                    })?
                }
                (guided, _) => guided,
            };
            match choice.or_else(|| self.branch_on_any_arc(search)).unwrap_or(Choice::Neither) {
                Choice::Only(side) => {
                    if let Some(at) = &mut bearings {
                        self.guidance.note_branch(&self.program, *at, &side.subject, side.split);
                        self.guidance.note_leaf(&mut self.program, at.child(!side.is_above));
                        *at = at.child(side.is_above);
                    }
                    (decision, is_cut) = (Some(side), false);
                }
                choice => return Ok(self.children(bound, choice, bearings)),
            }
        }
    }

    fn children(&mut self, bound: i128, choice: Choice, bearings: Option<Bearings>) -> Vec<Node> {
        let Self { program, guidance, .. } = self;
        let Choice::Both { subject, split, estimates } = choice else {
            bearings.into_iter().for_each(|at| guidance.note_leaf(program, at));
            return Vec::new();
        };
        bearings.into_iter().for_each(|at| guidance.note_branch(program, at, &subject, split));
        program.store_basis();
        let parent = Arc::new(program.formulation().clone());
        Vec::from([false, true].map(|is_above| {
            let decision = Decision { subject: subject.clone(), split, is_above };
            let mut child =
                Node::child(bound, estimates[usize::from(is_above)], parent.clone(), decision);
            child.bearings = bearings.map(|at| at.child(is_above));
            child
        }))
    }

    /// Cuts and prices, and leaves a safe bound. Returns `None` if that prunes the node.
    fn bound_node(
        &mut self,
        mut tailing_off: TailingOff,
        search: &mut Search,
    ) -> Result<Option<Progress>, Halt> {
        let Self { program, separator, primal, .. } = self;
        let mut refinements = 0;
        for _ in 0..MOST_PRICINGS {
            let progress = cut(program, separator, primal, &mut tailing_off, u64::MAX, search)?;
            if progress == Progress::Finished && is_integral(program.flows()) {
                offer_walk(program.sites(), program.flows(), search);
            } else if progress == Progress::Finished {
                primal.build_tour(program.sites(), program.flows(), search)?;
            }
            if program.is_proved_hopeless(primal.cutoff(search)) {
                return Ok(None);
            }
            let may_refine = progress != Progress::Failed && refinements < MOST_REFINEMENTS;
            match program.remedy(may_refine, primal.cutoff(search)) {
                Some(Remedy::AddedColumns) => {}
                Some(Remedy::Refined) => refinements += 1,
                None => return Ok(Some(progress)),
            }
        }
        program.solve(None, 0, search)?;
        Ok((!program.is_proved_hopeless(primal.cutoff(search))).then_some(Progress::Failed))
    }

    /// Branches on any arc that is not fixed. If all are, offers them as a tour.
    fn branch_on_any_arc(&mut self, search: &mut Search) -> Option<Choice> {
        let open = self.program.any_open_subject();
        let (subject, split) =
            open.map_err(|flows| offer_walk(self.sites(), &flows, search)).ok()?;
        Some(Choice::Both { subject, split, estimates: [0.0; 2] })
    }
}

impl Coordinator for NodeSolver<'_> {
    type Knowledge = Knowledge;

    fn knowledge(&self) -> Knowledge {
        Knowledge {
            pool: self.separator.pool().copy_for_task(),
            pseudo_costs: self.pseudo_costs.copy_for_task(),
            guidance: self.guidance.copy_for_task(),
        }
    }

    fn learn(&mut self, news: Knowledge, search: &mut Search) -> Result<(), Halt> {
        self.separator.learn(self.program.sites(), news.pool);
        self.pseudo_costs.merge(news.pseudo_costs);
        self.guidance.merge(news.guidance, &self.program);
        self.primal.give_turns(search)
    }
}
