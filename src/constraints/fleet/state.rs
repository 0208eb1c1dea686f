//! All of a duty as one resource, for pricing where the gauges are not the whole of it.

use super::duty::{Limits, MOST_LOADS, MOST_PAIRS};
use crate::constraints::loads::Cargo;
use crate::constraints::resources::Resources;
use crate::constraints::schedule::WorkingDay;

type Loads<'a> = Cargo<'a, MOST_LOADS>;

/// What a path from the start has used, once it has come to its last node.
#[derive(Clone, Copy, Default)]
pub struct RouteState {
    time: <&'static WorkingDay as Resources>::State,
    loads: <Loads<'static> as Resources>::State,
    spent: i64,
    stops: u32,
    /// The shipments that are on board.
    open: u128,
}

impl RouteState {
    /// What the path has to pay beside its arcs.
    pub fn price(&self) -> i64 {
        <&WorkingDay>::price(&self.time)
    }

    /// States that differ in this dominate neither each other.
    pub fn class(&self) -> u128 {
        self.open
    }

    /// The earliest tick at which it can be where it is.
    pub fn time(&self) -> i64 {
        <&WorkingDay>::level(&self.time)
    }
}

impl Limits<'_> {
    /// Emits each state that a route can be in at its start.
    pub fn begin(&self, emit: &mut dyn FnMut(RouteState)) {
        let (root, start) = (self.duty.opening[0], self.duty.start());
        Loads::new(self.compartments).begin(root, |loads| {
            let mut with = |time| emit(RouteState { time, loads, ..RouteState::default() });
            match self.duty.working_day() {
                Some(day) if root == start => day.begin(root, with),
                Some(day) => day.begin(root, |time| day.extend(time, root, start, &mut with)),
                None => with(Default::default()),
            }
        });
    }

    /// Emits each state that the arc can lead to. One to the end leads on to the root.
    #[inline]
    pub fn extend(&self, state: &RouteState, from: u32, to: u32, emit: &mut dyn FnMut(RouteState)) {
        let is_last = to == self.duty.end();
        let Some(open) = self.on_board(state.open, to).filter(|&open| !is_last || open == 0) else {
            return;
        };
        let (stops, spent) =
            (state.stops + u32::from(!is_last), state.spent + self.spent(from, to));
        let is_dear =
            self.spending.is_some_and(|(_, it)| spent > it.most && (is_last || !it.has_gains));
        let is_full = self.most_stops().is_some_and(|most| i64::from(stops) > most);
        if is_dear || is_full || is_last && (stops as usize) < self.min_stops {
            return;
        }
        let mut after_loads = |loads| {
            let mut with = |time| {
                let state = RouteState { time, loads, spent, stops, open };
                if self.can_unload(&state, to) {
                    emit(state);
                }
            };
            match (self.duty.working_day(), &self.duty.closing[..]) {
                (None, _) => with(state.time),
                (Some(day), &[end, root]) if is_last => {
                    day.extend(state.time, from, end, |time| {
                        day.extend(time, end, root, &mut with)
                    });
                }
                (Some(day), _) => day.extend(state.time, from, to, with),
            }
        };
        match is_last || self.links.pairs.len() > MOST_PAIRS {
            true => after_loads(state.loads),
            false => Loads::new(self.compartments).extend(state.loads, from, to, after_loads),
        }
    }

    fn most_stops(&self) -> Option<i64> {
        let last = self.duty.sums.last();
        last.filter(|sum| sum.measure == super::duty::Measure::Stops).map(|sum| sum.most)
    }

    /// `None` unless all that the stop receives is on board, and nothing that it sends.
    #[inline]
    fn on_board(&self, mut open: u128, stop: u32) -> Option<u128> {
        let links = self.links;
        if links.pairs.is_empty() || links.pairs.len() > MOST_PAIRS {
            return Some(0);
        }
        let (received, sent) = links.shipments_at(stop);
        (open & (received | sent) == received).then_some(())?;
        open ^= received ^ sent;
        Some(open)
    }

    /// Whether each shipment on board could be delivered in time, if it were the only one.
    #[inline]
    fn can_unload(&self, state: &RouteState, node: u32) -> bool {
        let (Some(clock), mut open) = (self.clock, state.open) else { return true };
        while open != 0 {
            let (_, destination) = self.links.pairs[open.trailing_zeros() as usize];
            if state.time() + clock.quickest(node, destination) > clock.latest(destination) {
                return false;
            }
            open &= open - 1;
        }
        true
    }

    /// Whether all ways on from the second state are open to the first, and end no dearer if its
    /// arcs so far are cheaper by `saving`.
    #[inline]
    pub fn dominates(&self, state: &RouteState, other: &RouteState, saving: i64) -> bool {
        let (stops, least) = (state.stops as usize, self.min_stops);
        state.open == other.open
            && state.spent <= other.spent
            && stops >= least.min(other.stops as usize)
            && (state.stops <= other.stops || self.most_stops().is_none())
            && Loads::new(self.compartments).dominates(&state.loads, &other.loads, 0)
            && self
                .duty
                .working_day()
                .map_or(saving >= 0, |day| day.dominates(&state.time, &other.time, saving))
    }
}
