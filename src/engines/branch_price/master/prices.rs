//! Duals as integers: the price of each arc, and the bound that follows from pricing by them.

use super::formulation::{Formulation, Layout};
use super::row::{ANY_KIND, Subject, Subset};
use crate::basics::bits::{contains, set_bits};
use crate::fleet::Fleet;

/// The largest dual, or the objective, is scaled to about so many bits.
const BITS: i32 = 43;
/// The share of the routes' spans that counts is a multiple of 2 to the minus this.
const SHARE_BITS: u32 = 48;

/// Scaled numbers are 2^`bits` times the objective's, rounded down.
#[derive(Clone, Copy)]
pub struct Scale {
    bits: i32,
}

impl Scale {
    /// Higher costs count as this high. Sums of 2^12 of them fit.
    pub const MOST: i64 = 1 << 50;

    fn of(self, value: i128) -> i128 {
        if self.bits < 0 {
            value >> -self.bits
        } else {
            value.clamp(-1 << 80, 1 << 80) << self.bits
        }
    }

    /// It must not be far below 0.
    #[inline]
    pub fn up(self, value: i64) -> i64 {
        self.of(value.into()).min(Self::MOST.into()) as i64
    }

    #[inline]
    pub fn down(self, scaled: i64) -> i64 {
        if self.bits < 0 { scaled.saturating_mul(1 << -self.bits) } else { scaled >> self.bits }
    }

    /// The least whole value that is no lower.
    fn down_to_bound(self, scaled: i128) -> i128 {
        if self.bits < 0 { scaled << -self.bits } else { -(-scaled >> self.bits) }
    }
}

/// A plan's scaled value is at least `constant` and its routes' reduced costs. Those are the sums of
/// their arcs' scaled costs and tolls, and of the penalties for their subsets.
pub struct Prices<'a> {
    fleet: &'a Fleet,
    formulation: &'a Formulation,
    pub scale: Scale,
    constant: i128,
    duals: Vec<i64>,
    span_share: i128,
    pub subsets: Vec<(&'a Subset, i64)>,
}

impl<'a> Prices<'a> {
    /// Any duals will do. They are in the objective's units, but for the finish's, which is a share.
    pub fn new(
        fleet: &'a Fleet,
        formulation: &'a Formulation,
        duals: &[f64],
        objective: f64,
    ) -> Self {
        let layout = Layout::of(fleet);
        let finite = |dual: f64| if dual.is_finite() { dual } else { 0.0 };
        let largest = duals
            .iter()
            .fold(finite(objective).abs().max(1.0), |most, dual| most.max(finite(*dual).abs()));
        let scale = Scale { bits: (BITS - largest.log2().ceil() as i32).clamp(-40, 40) };
        let factor = f64::from(scale.bits).exp2();
        let most = f64::from(BITS).exp2();
        let mut rounded: Vec<i64> = duals
            .iter()
            .map(|&dual| (finite(dual) * factor).round().clamp(-most, most) as i64)
            .collect();
        let roster = &fleet.roster;
        let of_items = roster.items.iter().map(|_| (Some(1), Some(1)));
        let of_kinds =
            fleet.kinds.iter().map(|kind| (Some(kind.fewest as i32), Some(kind.most as i32)));
        let of_rows = formulation.rows.iter().map(|row| (row.lower, row.upper));
        let bounds = of_items
            .chain(of_kinds)
            .chain([(None, Some(roster.most_missing as i32)), (None, None)])
            .chain(of_rows);
        let mut constant = 0;
        for (dual, (lower, upper)) in rounded.iter_mut().zip(bounds) {
            match if *dual > 0 { lower } else { upper } {
                Some(bound) => constant += i128::from(*dual) * i128::from(bound),
                None => *dual = 0,
            }
        }
        for (number, item) in roster.items.iter().enumerate().filter(|item| roster.may_skip(item.1))
        {
            let dual =
                rounded[number] + if item.is_required { rounded[layout.missing_row()] } else { 0 };
            constant += (scale.of(fleet.penalties[number].into()) - i128::from(dual)).min(0);
        }
        let (routes, whole) = (fleet.most_routes().max(1) as i128, 1i128 << SHARE_BITS);
        // A larger share would need the latest finish, and gains nothing that branching does not.
        let span_share =
            ((finite(duals[layout.finish_row()]) * whole as f64) as i128).clamp(0, whole / routes);
        let soonest = scale.of(formulation.finish.0.into()).min(1 << 70);
        constant += (soonest * (whole - routes * span_share)) >> SHARE_BITS;
        let of_subsets =
            formulation.rows.iter().zip(&rounded[layout.rows()..]).filter(|row| *row.1 < 0);
        let subsets = of_subsets.filter_map(|(row, dual)| Some((row.subset()?, -dual))).collect();
        Self { fleet, formulation, scale, constant, duals: rounded, span_share, subsets }
    }

    /// What an arc or a route with this cost and this span counts, before any toll.
    #[inline]
    pub fn worth(&self, cost: i64, span: i64) -> i64 {
        self.scale.up(cost)
            + ((i128::from(self.scale.up(span)) * self.span_share) >> SHARE_BITS) as i64
    }

    /// Fills in the toll of each arc, row by row with the depot last. Returns the work.
    pub fn fill_tolls(&self, kind: u32, tolls: &mut Vec<i64>) -> usize {
        let (fleet, layout) = (self.fleet, Layout::of(self.fleet));
        let (depot, width) = (fleet.stops.len(), fleet.stops.len() + 1);
        let mut entering: Vec<i64> = fleet
            .stops
            .iter()
            .map(|&stop| -self.duals[fleet.roster.item_of[stop as usize] as usize])
            .chain([0])
            .collect();
        let (mut leaving, mut work) = (vec![0; width], 2 * width * width);
        leaving[depot] = -self.duals[layout.items + kind as usize];
        tolls.clear();
        tolls.resize(width * width, 0);
        let is_own = |own: u32| own == kind || own == ANY_KIND;
        for (row, &dual) in
            self.formulation.rows.iter().zip(&self.duals[layout.rows()..]).filter(|row| *row.1 != 0)
        {
            let mut add =
                |from: u32, to: u32, toll: i64| tolls[from as usize * width + to as usize] += toll;
            match &*row.subject {
                Subject::Entries(own, set) if is_own(*own) => {
                    // A route enters the set as often as it enters all the rest, so the smaller will do.
                    let is_small = 2 * set_bits(set).count() <= width;
                    let side: Vec<u32> =
                        (0..width as u32).filter(|&node| contains(set, node) == is_small).collect();
                    for &to in &side {
                        entering[to as usize] -= dual;
                        side.iter().for_each(|&from| add(to, from, dual));
                    }
                    work += width + side.len().pow(2);
                }
                Subject::Arcs(arcs) => {
                    arcs.iter().filter(|arc| is_own(arc.0)).for_each(|arc| add(arc.1, arc.2, -dual))
                }
                Subject::Unlike(arcs) => {
                    arcs.iter().filter(|arc| is_own(arc.0)).for_each(|arc| add(arc.1, arc.2, dual));
                    leaving[depot] -= dual;
                }
                &Subject::Beside(a, b) => {
                    [(a, b), (b, a)].into_iter().for_each(|(from, to)| add(from, to, -dual));
                    entering[a as usize] += dual;
                }
                Subject::Entries(..) | Subject::Subset(_) => {}
            }
        }
        for (row, leaving) in tolls.chunks_mut(width).zip(leaving) {
            row.iter_mut().zip(&entering).for_each(|(toll, entering)| *toll += leaving + entering);
        }
        work
    }

    /// The scaled bound, if no route of each kind has a lower reduced cost than its own of `least`.
    fn scaled_bound(&self, least: &[i64]) -> i128 {
        let of_kind = |(kind, &least): (&crate::fleet::Kind, &i64)| {
            kind.most as i128 * i128::from(least.min(0))
        };
        let by_kinds: i128 = self.fleet.kinds.iter().zip(least).map(of_kind).sum();
        let of_any = i128::from(least.iter().copied().fold(0, i64::min));
        self.constant + by_kinds.max(self.fleet.most_routes() as i128 * of_any)
    }

    pub fn bound(&self, least: &[i64]) -> i128 {
        self.scale.down_to_bound(self.scaled_bound(least))
    }

    /// No route of a plan below the cutoff has a higher reduced cost. `None` if that says nothing.
    pub fn most_reduced_cost(&self, least: &[i64], cutoff: i128) -> Option<i64> {
        let gap = self.scale.of((cutoff - 1).min(1 << 80)) - self.scaled_bound(least);
        (gap < i128::from(Scale::MOST / 2)).then_some(gap.max(-1) as i64)
    }
}
