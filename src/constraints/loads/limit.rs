//! The capacity as a constraint.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::compartment::{Compartment, Handling};
use super::given::{Capacity, Loads};
use super::ledger::Ledger;
use crate::basics::bits::{remove, set_bits};
use crate::constraints::constraint::{Constraint, Form, Separator};
use crate::constraints::presolve::Domain;
use crate::constraints::resources::{Budget, Weights};
use crate::constraints::rule::Setting;
use crate::constraints::tour::{Findings, Tour, Verdict, Violation};
use crate::error::{Fault, Message, figure, message};
use crate::model::Interrupt;

/// It has the kinds of load that may not fit.
#[derive(Serialize, Deserialize)]
pub struct LoadLimit {
    kinds: Vec<Kind>,
    compartments: Vec<Compartment>,
    rows: Vec<Budget>,
    /// The caller's nodes, after which a path's extra node comes.
    stops: u32,
}

#[derive(Serialize, Deserialize)]
struct Kind {
    /// Its place among the caller's.
    number: usize,
    ledger: Ledger,
    capacity: i128,
    unit: String,
}

impl Kind {
    /// Such as "5 kg, and the vehicle holds 4".
    fn against_capacity(&self, load: i128) -> String {
        let [load, capacity] = [load, self.capacity].map(|sum| figure(self.ledger.to_f64(sum)));
        format!("{load}{}, and the vehicle holds {capacity}", self.unit)
    }

    fn check(&self, nodes: &[u32], stops: u32, findings: &mut Findings) -> Verdict {
        let loads = self.ledger.along(nodes);
        for (at, &load) in loads.iter().enumerate().filter(|load| *load.1 > self.capacity) {
            // A path's extra node is left with the load that its first stop sees arrive.
            let (is_extra, words) = (nodes[at] == stops, || self.against_capacity(load));
            if is_extra && loads[1] == load {
                continue;
            }
            findings.add(|| {
                let stop = nodes[at + usize::from(is_extra)];
                let message = match is_extra {
                    true => message!("comes to {node} with {}"; stop; words()),
                    false => message!("leaves {node} with {}"; stop; words()),
                };
                let amount = self.ledger.to_f64(load - self.capacity);
                Violation { amount, ..Violation::at(stop, "capacity", message) }
            })?;
        }
        Ok(())
    }

    /// Excludes the stops that are too much by themselves, and fails if the sure ones are.
    fn tighten(&self, domain: &mut Domain) -> Result<(), Fault> {
        let (Ledger { deliveries, pickups, shipments, .. }, presence) =
            (&self.ledger, &mut domain.presence);
        let (mut left, mut taken) = (deliveries.clone(), pickups.clone());
        for &(origin, destination, amount) in shipments {
            taken[origin as usize] += amount;
            left[destination as usize] += amount;
        }
        for (stop, load) in (0..).zip(left.iter().zip(&taken).map(|(a, b)| *a.max(b))) {
            if load > self.capacity {
                presence.exclude(stop, || {
                    message!("{node} alone takes {}"; stop; self.against_capacity(load))
                        .about(&["capacity"])
                })?;
            }
        }
        for (name, amounts) in [("deliveries", deliveries), ("pickups", pickups)] {
            let of = |stop: u32| amounts[stop as usize];
            let least = |choice: &Vec<u32>| choice.iter().copied().map(of).min().unwrap_or(0);
            let sure =
                set_bits(presence.certain()).map(of).chain(presence.choices().iter().map(least));
            if let Some(sure) = Some(sure.sum()).filter(|&sure| sure > self.capacity) {
                return Err(Fault::Conflict(
                    Message::from(format!("the {name} come to {}", self.against_capacity(sure)))
                        .about(&["capacity", name]),
                ));
            }
        }
        Ok(())
    }
}

impl LoadLimit {
    /// `None` if everything fits at once.
    pub fn new(
        loads: &Loads,
        limits: &Capacity,
        setting: &Setting,
        interrupt: Interrupt,
    ) -> Result<Option<Self>, Fault> {
        let structure = setting.structure;
        let kind = |(kind, &most)| {
            let ledger = Ledger::new(loads, kind, Some(most), structure.size());
            Some(Kind { number: kind, capacity: ledger.capacity?, ledger, unit: limits.unit(kind) })
        };
        let kinds: Vec<Kind> =
            limits.most.iter().take(loads.kinds()).enumerate().filter_map(kind).collect();
        let compartments: Vec<_> =
            kinds.iter().map(|kind| Compartment::new(&kind.ledger, kind.capacity)).collect();
        let mut rows = Vec::new();
        for Compartment { capacity, handling, .. } in &compartments {
            for amount in [|at: &Handling| at.delivery, |at: &Handling| at.pickup] {
                if handling.iter().map(amount).sum::<i64>() > *capacity {
                    let of_arc = |from: usize, _| Some(amount(&handling[from]).into());
                    let most = (*capacity).into();
                    let weights = Weights { of_arc, is_by_tail: true, most, is_exact: false };
                    rows.push(Budget::new(structure, setting.first, weights, interrupt)?);
                }
            }
        }
        Ok((!kinds.is_empty()).then_some(Self {
            kinds,
            compartments,
            rows,
            stops: structure.stops,
        }))
    }

    /// The place of each compartment's kind among the caller's.
    pub fn kinds(&self) -> impl Iterator<Item = usize> {
        self.kinds.iter().map(|kind| kind.number)
    }

    pub fn compartments(&self) -> &[Compartment] {
        &self.compartments
    }
}

impl Constraint for LoadLimit {
    fn check(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        let nodes: Vec<u32> = tour.arcs().map(|arc| arc.0).collect();
        self.kinds.iter().try_for_each(|kind| kind.check(&nodes, self.stops, findings))
    }

    /// More stops could lighten the load only by taking a shipment off.
    fn check_part(&self, tour: &Tour, findings: &mut Findings) -> Verdict {
        let mut shipments = self.kinds.iter().flat_map(|kind| &kind.ledger.shipments);
        match shipments
            .all(|&(origin, destination, _)| !tour.visits(origin) || tour.visits(destination))
        {
            true => self.check(tour, findings),
            false => Ok(()),
        }
    }

    fn form(&self) -> Form<'_> {
        Form::Resource { is_exact: self.compartments.iter().all(|kind| kind.is_exact) }
    }

    fn implied_rows(&self) -> &[Budget] {
        &self.rows
    }

    fn forbid_arcs(&mut self, domain: &mut Domain, interrupt: Interrupt) -> Result<(), Fault> {
        let root = domain.root.expect("loads need a start");
        for kind in &mut self.compartments {
            kind.learn(&domain.presence);
            let mut between = HashMap::new();
            kind.shipments
                .iter()
                .for_each(|&(a, b, sum)| *between.entry((a, b)).or_default() += sum);
            for from in 0..domain.size() as u32 {
                interrupt()?;
                let heads = domain.usable.row(from).to_vec();
                for to in set_bits(&heads) {
                    if kind.overloads(from, to, root, 0)
                        && between
                            .get(&(from, to))
                            .is_none_or(|&sum| kind.overloads(from, to, root, sum))
                    {
                        remove(domain.usable.row_mut(from), to);
                    }
                }
            }
        }
        Ok(())
    }

    fn tighten(&mut self, domain: &mut Domain, _: Interrupt) -> Result<bool, Fault> {
        let changes = domain.presence.changes();
        self.kinds.iter().try_for_each(|kind| kind.tighten(domain))?;
        Ok(changes != domain.presence.changes())
    }

    fn separators(&self) -> Vec<&dyn Separator> {
        self.compartments.iter().map(|kind| kind as &dyn Separator).collect()
    }
}
