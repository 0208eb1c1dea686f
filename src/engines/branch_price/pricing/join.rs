//! A forward label, an arc and a backward label as one route.

use super::label::Label;
use super::network::{Used, advance};
use super::steps::{Step, Steps};
use super::sweep::Sweep;

pub struct Joiner<'a> {
    pub steps: &'a Steps,
    pub backward: &'a Sweep,
    /// The most of each gauge.
    pub most: Used,
    pub work: usize,
}

impl Joiner<'_> {
    /// Calls `visit` with the cost of each route below `below` that begins with the label and the
    /// step, and with its backward label. It returns the next limit.
    #[inline(always)]
    pub fn for_each(
        &mut self,
        label: &Label,
        step: &Step,
        mut below: i64,
        mut visit: impl FnMut(i64, &Label) -> i64,
    ) {
        let Some(used) = advance(label.used, &step.rise, &step.floor, &step.limit) else { return };
        let (backward, cost) = (self.backward, label.cost + step.cost);
        let (items, subsets) = (label.items & step.kept_items, label.subsets & step.kept_subsets);
        let room = [self.most[0] - used[0], self.most[1] - used[1]];
        self.work += 4;
        for level in (0..=backward.level(room[0])).rev() {
            if cost + backward.least_up_to(step.to, level) >= below {
                return;
            }
            self.work += 3;
            for other in backward.bucket(step.to, level) {
                let sum = cost + other.cost;
                if sum >= below {
                    break;
                }
                self.work += 2;
                if (items & other.items == 0)
                    & (other.used[0] <= room[0])
                    & (other.used[1] <= room[1])
                {
                    let sum =
                        sum + self.steps.penalty(step.to, subsets & other.subsets, below - sum);
                    below = if sum < below { visit(sum, other) } else { below };
                }
            }
        }
    }

    /// Whether there is any such route.
    #[inline(always)]
    pub fn any(&mut self, label: &Label, step: &Step, below: i64) -> bool {
        let mut is_found = false;
        self.for_each(label, step, below, |_, _| {
            is_found = true;
            i64::MIN
        });
        is_found
    }

    /// The window of the first gauge after the step that all such routes of these labels keep.
    pub fn window(&mut self, labels: &[Label], step: &Step, below: i64) -> Option<(i32, i32)> {
        let (backward, top, mut window) = (self.backward, self.most[0], None::<(i32, i32)>);
        for label in labels {
            self.work += 3;
            let arrival = (label.used[0] + step.rise[0]).max(step.floor[0]);
            let cost = label.cost + step.cost;
            if arrival > step.limit[0] || cost + backward.least(step.to, top - arrival) >= below {
                continue;
            }
            let (floor, limit) = window.unwrap_or((i32::MAX, -1));
            let could_be_later =
                limit < step.limit[0] && cost + backward.least(step.to, top - limit - 1) < below;
            if (arrival < floor || could_be_later) && self.any(label, step, below) {
                let lowest = (0..backward.levels)
                    .find(|&level| cost + backward.least_up_to(step.to, level) < below);
                let latest = top - backward.floor_of(lowest.unwrap_or(0));
                window = Some((floor.min(arrival), limit.max(latest).min(step.limit[0])));
                self.work += backward.levels / 2;
            }
        }
        window
    }
}
