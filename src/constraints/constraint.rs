//! The one interface behind which every rule stands (compare Achterberg's constraint handlers,
//! 2007).

use super::presolve::Domain;
use super::resources::Budget;
use super::tour::{Findings, Tour, Verdict};
use crate::cuts::{Cut, Point};
use crate::error::{Fault, Halt};
use crate::model::Interrupt;

/// A rule, posed on the engines' nodes. Only the check is required, and all else is for speed:
/// whatever is left out, no engine can claim a bound or a proof that does not hold.
pub trait Constraint: Send + Sync {
    /// It reads the rule as it was given, and nothing that was deduced.
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict;

    /// Finds only the violations that would stay, whatever stops were put in.
    fn check_part(&self, _tour: &Tour, _findings: &mut Findings) -> Verdict {
        Ok(())
    }

    /// How labelling and local search can follow it, and whether it is a row.
    fn form(&self) -> Form<'_> {
        Form::CheckOnly
    }

    /// Whether a tour over joinable arcs keeps it just when its reverse does, the order aside.
    fn is_reversible(&self) -> bool {
        matches!(self.form(), Form::Structure | Form::Edges)
    }

    /// Budgets that follow from it, and that only the linear program needs.
    fn implied_rows(&self) -> &[Budget] {
        &[]
    }

    /// Presolve: takes the arcs that no tour can use from the domain's usable ones.
    fn forbid_arcs(&mut self, _domain: &mut Domain, _interrupt: Interrupt) -> Result<(), Fault> {
        Ok(())
    }

    /// Presolve: excludes nodes, adds to the order, or narrows its own data. Returns whether it
    /// did.
    fn tighten(&mut self, _domain: &mut Domain, _interrupt: Interrupt) -> Result<bool, Fault> {
        Ok(false)
    }

    /// Its families of cuts.
    fn separators(&self) -> Vec<&dyn Separator> {
        Vec::new()
    }
}

/// How the engines can follow a constraint.
#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// They cannot. They must ask of each tour.
    CheckOnly,
    /// The structure that its rule has stated is the whole of it.
    Structure,
    /// The edges that its rule has forced are the whole of it. Labelling and local search follow
    /// those only in part, so they must still ask of each tour.
    Edges,
    /// A limit on a sum over the arcs, which is a resource and a row.
    Budget(&'a Budget),
    /// It implements `Resources` itself, and `Forms` combines it with the others. If that is not
    /// exact, it is a relaxation.
    Resource { is_exact: bool },
}

/// A family of cuts that every tour keeps.
pub trait Separator: Sync {
    /// As the log shows it.
    fn name(&self) -> &'static str;

    fn role(&self) -> Role;

    /// Some that the point violates.
    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt>;
}

/// When a family of cuts is tried.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// In every round, unless an earlier such family has found a cut. These make whole flows one
    /// cycle through the right nodes.
    Connectivity,
    /// While cutting pays, and on each whole cycle, which it cuts off if that breaks the rule.
    Feasibility,
    /// While cutting pays.
    Strengthening,
}
