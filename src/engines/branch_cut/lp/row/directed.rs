//! A cut's row over arcs.

use std::sync::Arc;

use super::{Inequality, Row, RowMaker, commonest, commonest_small};
use crate::engines::branch_cut::model::{Cut, Sites};

impl RowMaker {
    pub(super) fn over_arcs(&mut self, sites: &Sites, cut: Arc<Cut>) -> Row {
        let Self { leaving, entering, out_shift, in_shift, entries, work } = self;
        out_shift.resize(sites.len(), 0);
        in_shift.resize(sites.len(), 0);
        let foreground = cut.foreground();
        let (is_small, mut most_entries) = (cut.has_savings_within(0..=3), 0);
        for &from in foreground {
            let values = leaving.at(from).iter().map(|&(to, _)| cut.saving(from, to));
            out_shift[from as usize] =
                if is_small { commonest_small(values) } else { commonest(values) };
            most_entries += leaving.at(from).len() + entering.at(from).len();
        }
        for &to in foreground {
            let left = |&(from, _): &(u32, u32)| cut.saving(from, to) - out_shift[from as usize];
            let values = entering.at(to).iter().map(left);
            in_shift[to as usize] =
                if is_small { commonest_small(values) } else { commonest(values) };
        }

        // Each entry is written, and counted unless it is zero, as a branch would be hard to
        // predict.
        entries.resize(entries.len().max(most_entries + 1), (0, 0));
        let (mut count, mut shifts, mut constant) = (0, Vec::new(), 0);
        for &site in foreground {
            let (out_of, into) = (out_shift[site as usize], in_shift[site as usize]);
            for &(to, arc) in leaving.at(site) {
                entries[count] = (arc, out_of + in_shift[to as usize] - cut.saving(site, to));
                count += usize::from(entries[count].1 != 0);
            }
            for &(from, arc) in if into != 0 { entering.at(site) } else { &[] } {
                entries[count] = (arc, into);
                count += usize::from(cut.is_background(from));
            }
            shifts.extend(
                [(site, out_of), (sites.len() as u32 + site, into)]
                    .into_iter()
                    .filter(|shift| shift.1 != 0),
            );
            constant +=
                i64::from(sites.visits(site)) * i64::from(cut.round_trip(site) - out_of - into);
            *work += 30 + 6 * leaving.at(site).len();
        }
        foreground
            .iter()
            .for_each(|&site| (out_shift[site as usize], in_shift[site as usize]) = (0, 0));
        let entries = entries[..count].to_vec();
        Row { inequality: Inequality::Cut(cut), ways: 1, entries, shifts, constant }
    }
}
