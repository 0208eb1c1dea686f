//! Which engine runs when under constraints. Every choice rests on counted work here too.

use super::options::{Method, Options};
use crate::basics::spare::has_room;
use crate::basics::{Entry, Table, Weight};
use crate::constraints::Timeline;
use crate::engines::branch_cut::{Portfolio, search_with_portfolio};
use crate::engines::labelling::{beam, deadlines};
use crate::engines::local_search::{Guide, annealing, first_cycle};
use crate::numerics::assignment::{Matching, PricedAssignment};
use crate::params::PortfolioParams;
use crate::search::{Activity, Duals, Halt, Honours, Interleaved, Problem, Search, UNREACHABLE};

/// What the beam's own matrices take for each entry, and the annealing's lists for each link.
const BEAM_BYTES_PER_ENTRY: usize = 100;
const BYTES_PER_LINK: usize = 16;

/// `joined` has all the arcs that presolve leaves, but for order and resources.
pub fn run_engines<E: Entry>(
    joined: &Table<E>,
    problem: &Problem,
    options: &Options,
    search: &mut Search,
) -> Result<(), Halt> {
    let params = &search.params().portfolio;
    let constraints = &problem.constraints;
    let (size, domain) = (joined.size(), &constraints.domain);
    search.name_engine("heuristic");
    search.begin(Activity::Heuristics);
    search.under(&mut search.coverage_of(Honours::Nothing), |search| {
        constraints.lone_tour().into_iter().for_each(|next| search.offer_tour(joined, &next));
        search.offer_tour(joined, &domain.successors(&first_cycle(joined, constraints)));
    });
    search.check_in()?;
    search.begin(Activity::Assignment);
    let is_restricted = !domain.order.links().is_empty() || constraints.forms().has_resources();
    let is_usable = |from, to| from == to || domain.usable.has(from, to);
    let restricted = is_restricted.then(|| search.restricted(joined, is_usable)).transpose()?;
    let table = restricted.as_ref().unwrap_or(joined);
    let mut root = PricedAssignment::new(table, search);
    let exists = root.complete(table, search)?;
    search.raise_bound(if exists { root.matching.value() } else { UNREACHABLE });
    if search.is_settled() {
        return Ok(());
    }
    search.learn_granularity(table)?;
    let ceiling = search.cost().min(1 + search.highest_value(table)?);
    let share = beam_share(problem, params);
    let has_beam = options.method == Method::Auto && has_room(size * size * BEAM_BYTES_PER_ENTRY);
    let engines = has_beam.then(|| {
        [deadlines(table, constraints, ceiling, search), beam(table, constraints, ceiling, search)]
    });
    let mut beam = Interleaved::new(engines.into_iter().flatten().flatten(), search);
    if let Some(beam) = beam.as_mut().filter(|_| size * size <= params.most_first_beam_arcs) {
        beam.take_duals(duals_of(table, &root.matching, ceiling));
        let work = (params.first_beam_work * share * (size * size) as f64) as u64;
        beam.take_turn(work, search)?;
    }
    if search.bound() >= ceiling {
        search.raise_bound(UNREACHABLE);
    }
    if search.is_settled() {
        return Ok(());
    }
    search.begin(Activity::Heuristics);
    search.make_room(domain.order.links().len() * BYTES_PER_LINK)?;
    let guide = Guide::new(joined, problem, search)?;
    let annealing =
        annealing((table, joined), &root.matching, guide.as_ref(), constraints, search)?;
    let mut annealer = annealing.annealer(options.seed, search);
    if options.method == Method::Heuristic {
        return annealer.improve(u64::MAX, search);
    }
    search.name_engine("cuts");
    let interleaved = beam.map(|beam| (beam, share));
    let portfolio = Portfolio { source: &mut *annealer, rounding: &*annealing, interleaved };
    let warm_start = options.warm_start.as_deref();
    search_with_portfolio(table, &root.matching, portfolio, options.seed, warm_start, search)
}

/// The beam's work for each unit of branch and cut's. The more is known of the order, the fewer
/// labels there are, and the weaker the linear program is. Fitted to timings of each alone.
fn beam_share(problem: &Problem, params: &PortfolioParams) -> f64 {
    let constraints = &problem.constraints;
    if constraints.forms().timeline().is_some_and(Timeline::has_lateness) {
        return params.most_beam_share;
    }
    let density = constraints.domain.order.density();
    if problem.is_flat && constraints.domain.order.links().is_empty() {
        return params.flat_beam_share;
    }
    let least = if constraints.forms().has_resources() {
        params.least_beam_share_with_resources
    } else {
        params.least_beam_share
    };
    // Without much order, the labels grow far faster with the stops than the tree does.
    let reach =
        (params.beam_reach / constraints.domain.size() as f64).powi(params.beam_falloff).min(1.0);
    let by_order = (4.0 * reach + 40.0 * density) * density;
    by_order.clamp(least * reach, params.most_beam_share)
}

fn duals_of<E: Entry>(table: &Table<E>, assignment: &Matching<E::Sum>, ceiling: i128) -> Duals {
    let (offset, mut arcs) = (assignment.value(), Vec::new());
    for from in 0..table.size() {
        for (to, entry) in table.row(from).iter().enumerate().filter(|arc| *arc.1 != E::MISSING) {
            arcs.push((
                from as u32,
                to as u32,
                assignment.reduced(from, to, entry.widen()).to_i128(),
            ));
        }
    }
    Duals {
        ceiling,
        offset,
        base: 0,
        bits: 0,
        arcs,
        crossings: Vec::new(),
        rest_on_constraints: false,
    }
}
