//! The tuning of every engine: each number with its default, and what it trades.
//!
//! May use: nothing.
//!
//! A number here changes how soon an answer comes, never whether it is right. It is of one of two
//! kinds:
//!
//! - A *field* is handed down. A `Search` holds a reference to the [`Params`], and gives it to
//!   the searches of its threads. Remote workers use the defaults. Only tests pass others.
//! - An *associated constant* is compiled in, as it is read in an inner loop or far from any
//!   `Search`. It cannot be overridden: to try another value, change it here.
//!
//! Layouts, bit widths, the accounting of work and the limits that safety rests on are not tuning,
//! and stand beside the code that needs them. Work is counted in units of about a nanosecond.

/// Declares a struct with each field's default beside it. Only this folder sees those defaults, so
/// no engine can read one in place of what it was handed.
macro_rules! params {
    (
        $(#[$doc:meta])*
        pub struct $name:ident {
            $($(#[$field_doc:meta])* $field:ident: $type:ty = $default:expr,)*
        }
    ) => {
        $(#[$doc])*
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl $name {
            pub(in crate::params) const DEFAULT: Self = Self { $($field: $default,)* };
        }
    };
}

mod annealing;
mod branch_bound;
mod branch_cut;
mod branch_price;
mod constraints;
mod fleet;
mod labelling;
mod memetic;
mod numerics;
mod portfolio;
mod search;

use std::fmt;

pub use annealing::*;
pub use branch_bound::*;
pub use branch_cut::*;
pub use branch_price::*;
pub use constraints::*;
pub use fleet::*;
pub use labelling::*;
pub use memetic::*;
pub use numerics::*;
pub use portfolio::*;
pub use search::*;

params! {
    /// All that is handed down.
    pub struct Params {
        portfolio: PortfolioParams = PortfolioParams::DEFAULT,
        sharing: SharingParams = SharingParams::DEFAULT,
        branch_bound: BranchBoundParams = BranchBoundParams::DEFAULT,
        branch_cut: BranchCutParams = BranchCutParams::DEFAULT,
        constrained_branch_cut: BranchCutParams = BranchCutParams::CONSTRAINED,
        flat_branch_cut: BranchCutParams = BranchCutParams::FLAT,
        labelling: LabellingParams = LabellingParams::DEFAULT,
        walks: WalkParams = WalkParams::DEFAULT,
        memetic: MemeticParams = MemeticParams::DEFAULT,
        annealing: AnnealingParams = AnnealingParams::DEFAULT,
        fleet: FleetParams = FleetParams::DEFAULT,
        fleet_annealing: FleetAnnealingParams = FleetAnnealingParams::DEFAULT,
        fleet_branch_cut: BranchCutParams = BranchCutParams::FLEET,
        branch_price: BranchPriceParams = BranchPriceParams::DEFAULT,
        pricing: PricingParams = PricingParams::DEFAULT,
        subsets: SubsetParams = SubsetParams::DEFAULT,
    }
}

#[cfg(any(test, feature = "internals"))]
impl Params {
    /// The defaults, for a test to change.
    pub const fn defaults() -> Self {
        Self::DEFAULT
    }
}

impl Default for &'static Params {
    fn default() -> Self {
        static DEFAULTS: Params = Params::DEFAULT;
        &DEFAULTS
    }
}

/// They are not public, so printed `Options` do not list them.
impl fmt::Debug for Params {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Params").finish_non_exhaustive()
    }
}
