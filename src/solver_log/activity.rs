//! What the calling thread is busy with, and for how long it has been.

use std::time::Duration;

#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Presolve,
    InitialTour,
    Assignment,
    Heuristics,
    Subsets,
    BranchAndBound,
    Labelling,
    Deadlines,
    /// All of branch and cut that is not named below.
    LinearProgram,
    Separation,
    Pricing,
    /// Ruling out arcs by the gap, and listing the routes that are left.
    Fixing,
    Enumeration,
    StrongBranching,
    /// Giving out a tree's tasks, and waiting for them.
    SharedTree,
    /// Looking for the rules that clash.
    Explaining,
    /// Looking for less travel among the routes that are as good.
    BreakingTies,
}

impl Activity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Presolve => "presolve",
            Self::InitialTour => "initial tour",
            Self::Assignment => "assignment",
            Self::Heuristics => "heuristics",
            Self::Subsets => "subsets",
            Self::BranchAndBound => "branch and bound",
            Self::Labelling => "labelling",
            Self::Deadlines => "trial deadlines",
            Self::LinearProgram => "linear program",
            Self::Separation => "separation",
            Self::Pricing => "pricing",
            Self::Fixing => "fixing arcs",
            Self::Enumeration => "enumeration",
            Self::StrongBranching => "strong branching",
            Self::SharedTree => "shared tree",
            Self::Explaining => "explaining",
            Self::BreakingTies => "breaking ties",
        }
    }
}

/// A smaller share of the time is not shown.
const LEAST_SHARE: f64 = 0.005;

pub struct Timesheet {
    current: Activity,
    since: Duration,
    spent: Vec<(Activity, Duration)>,
}

impl Timesheet {
    pub fn new() -> Self {
        Self { current: Activity::Presolve, since: Duration::ZERO, spent: Vec::new() }
    }

    pub fn current(&self) -> Activity {
        self.current
    }

    pub fn switch_to(&mut self, activity: Activity, now: Duration) -> Activity {
        let time = now.saturating_sub(std::mem::replace(&mut self.since, now));
        match self.spent.iter_mut().find(|entry| entry.0 == self.current) {
            Some(entry) => entry.1 += time,
            None => self.spent.push((self.current, time)),
        }
        std::mem::replace(&mut self.current, activity)
    }

    /// The total, and each activity's share, the largest first.
    pub fn summary(&mut self, now: Duration) -> String {
        self.switch_to(self.current, now);
        self.spent.sort_by_key(|entry| std::cmp::Reverse(entry.1));
        let total = self.spent.iter().map(|entry| entry.1).sum::<Duration>().as_secs_f64();
        let shares =
            self.spent.iter().map(|(activity, time)| (activity, time.as_secs_f64() / total));
        let shown = shares.filter(|share| share.1 >= LEAST_SHARE);
        let shown =
            shown.map(|(activity, share)| format!(", {} {:.0}%", activity.name(), 100.0 * share));
        format!("{total:.3} s{}", shown.collect::<String>())
    }
}
