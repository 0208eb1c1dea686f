//! Tournament cuts on paths that come late (Ascheuer, Fischetti and Grötschel, 2001).
//!
//! If no tour can take some stops one right after the other, then the arcs that lead forward among
//! them are fewer than that path's.

use super::clock::Clock;
use super::crowding::crowding_cuts;
use crate::basics::bits::set_bits;
use crate::constraints::constraint::{Role, Separator};
use crate::constraints::presolve::Domain;
use crate::cuts::{Cut, Flow, LEAST_VIOLATION, Point};
use crate::error::Halt;
use crate::params::LatePathParams;

struct Paths<'a> {
    domain: &'a Domain,
    clock: &'a Clock,
    root: u32,
    leaving: Vec<Vec<Flow>>,
    entering: Vec<Vec<Flow>>,
    path: Vec<u32>,
    is_on_path: Vec<bool>,
    steps: usize,
    found: Vec<(f64, Vec<u32>)>,
}

impl Separator for Clock {
    fn name(&self) -> &'static str {
        "infeasible path"
    }

    fn role(&self) -> Role {
        Role::Feasibility
    }

    /// Finds a violated cut if whole flows come late.
    fn separate(&self, domain: &Domain, point: &mut Point) -> Result<Vec<Cut>, Halt> {
        let (clock, root, size) = (self, self.root, domain.size());
        let (mut leaving, mut entering) = (vec![Vec::new(); size], vec![Vec::new(); size]);
        for flow in point.flows.iter().filter(|flow| flow.from != flow.to) {
            leaving[flow.from as usize].push(*flow);
            entering[flow.to as usize].push(*flow);
        }
        let (path, is_on_path, found) = (Vec::new(), vec![false; size], Vec::new());
        let mut paths =
            Paths { domain, clock, root, leaving, entering, path, is_on_path, steps: 0, found };
        for first in 0..size as u32 {
            paths.steps = 0;
            paths.walk(first, clock.earliest(first), 1.0);
            point.host.spend(paths.steps * (30 + size / 2))?;
        }
        // A late path within another gives the stronger cut, and is found from its own first stop.
        paths.found.sort_by(|a, b| a.1.len().cmp(&b.1.len()).then(b.0.total_cmp(&a.0)));
        let mut uses = vec![0; size];
        paths.found.retain(|(_, path)| {
            let last = &mut uses[path[path.len() - 1] as usize];
            *last += 1;
            *last <= 2
        });
        point.host.spend(paths.found.len() * 40 * size)?;
        let cuts =
            paths.found.iter().take(point.most).filter_map(|(_, path)| tournament(size, path));
        let mut cuts: Vec<Cut> = cuts.collect();
        cuts.extend(crowding_cuts(clock, domain, point)?);
        Ok(cuts)
    }
}

impl Paths<'_> {
    /// Goes on from a node where service begins at `time`. The cut would have this violation.
    fn walk(&mut self, node: u32, time: i64, violation: f64) {
        self.path.push(node);
        self.is_on_path[node as usize] = true;
        self.steps += 1;
        if self.path.len() > 1 && self.is_late(node, time) {
            self.found.push((violation, self.path.clone()));
        } else if self.path.len() < LatePathParams::LONGEST_PATH
            && self.steps < LatePathParams::MOST_STEPS
            && (node != self.root || self.path.len() == 1)
        {
            for at in 0..self.leaving[node as usize].len() {
                let to = self.leaving[node as usize][at].to;
                let forward = self.entering[to as usize]
                    .iter()
                    .filter(|flow| self.is_on_path[flow.from as usize]);
                let violation = violation - 1.0 + forward.map(|flow| flow.amount).sum::<f64>();
                if !self.is_on_path[to as usize] && violation > LEAST_VIOLATION {
                    self.walk(to, self.clock.service_begins(time, node, to), violation);
                }
            }
        }
        self.path.pop();
        self.is_on_path[node as usize] = false;
    }

    /// Whether the path misses its last window, or leaves no time for a stop before or after it.
    fn is_late(&self, last: u32, time: i64) -> bool {
        let (clock, first) = (self.clock, self.path[0]);
        let is_missed = |stop: u32| {
            let must_be_after = stop == self.root
                || !self.is_on_path[stop as usize]
                    && (first == self.root || self.domain.order.precedes(first, stop));
            must_be_after && time + clock.quickest(last, stop) > clock.latest(stop)
        };
        time > clock.latest(last)
            || clock.is_finely_late(&self.path)
            || last != self.root && set_bits(self.domain.presence.certain()).any(is_missed)
    }
}

fn tournament(size: usize, path: &[u32]) -> Option<Cut> {
    let mut places = vec![0; size];
    (1..).zip(path).for_each(|(place, &stop)| places[stop as usize] = place);
    Cut::of_kinds(
        places.into_iter(),
        |from, to| -i32::from(0 < from && from < to),
        2 - path.len() as i32,
    )
}
