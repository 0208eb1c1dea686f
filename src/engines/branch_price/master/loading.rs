//! A formulation as the simplex's columns and rows.

use super::formulation::{Formulation, Layout};
use crate::fleet::Fleet;
use crate::numerics::simplex::Simplex;

/// The simplex needs finite bounds. No solution comes near these.
const LOOSE: f64 = 1e4;
const MOST_USES: f64 = 2.0;
/// The row of the finish is scaled down by this, to be like the others.
pub const FINISH_ROW: f64 = 128.0;
/// The dual of a cut or a decision may pass its estimate by so many margins.
const ROW_MARGINS: f64 = 3.0;

/// `entries` has, for each row, each member with an entry there, and that entry.
pub fn load(
    fleet: &Fleet,
    formulation: &Formulation,
    entries: &[Vec<(u32, f32)>],
    simplex: &mut Simplex,
) {
    let layout = Layout::of(fleet);
    let first_member = (layout.columns() + formulation.rows.len()) as u32;
    let (roster, scale) = (&fleet.roster, formulation.scale);
    let centres = &formulation.first_centres;
    let lack = |centre: f64, most: usize| {
        (scale * (centre + formulation.margin), (0.0, MOST_USES * most as f64))
    };
    let skips = roster.items.iter().zip(&fleet.penalties).map(|(item, &penalty)| {
        (scale * penalty as f64, (0.0, MOST_USES * f64::from(u8::from(roster.may_skip(item)))))
    });
    let of_kinds = fleet.kinds.iter().zip(&centres[layout.items..]);
    let lacks = (centres[..layout.items].iter().map(|&centre| lack(centre, 1)))
        .chain(of_kinds.map(|(kind, centre)| lack(centre.max(0.0), kind.fewest)))
        .chain(centres[..layout.items].iter().map(|&centre| lack(-centre, 1)));
    // The routes' own ends keep the finish below its latest.
    let finish = (
        1.0,
        (
            scale * formulation.finish.0 as f64,
            (scale * formulation.finish.1 as f64 * MOST_USES)
                .min(LOOSE * LOOSE)
                .max(scale * formulation.finish.0 as f64),
        ),
    );
    simplex.clear();
    for ((cost, bounds), &status) in
        skips.chain(lacks).chain([finish]).zip(&formulation.first_columns)
    {
        simplex.add_column(cost, bounds, status);
    }
    for row in &formulation.rows {
        let (cost, bounds) = lack(
            row.centre.max(0.0) + (ROW_MARGINS - 1.0) * formulation.margin,
            row.lower.unwrap_or(0).max(0) as usize,
        );
        simplex.add_column(cost, bounds, row.artificial);
    }
    for member in &formulation.members {
        simplex.add_column(
            scale * member.column.cost as f64,
            (0.0, if member.is_banned { 0.0 } else { MOST_USES }),
            member.status,
        );
    }
    let mut add_row = |row: usize, own: &mut dyn Iterator<Item = (usize, f64)>, bounds, status| {
        let members =
            entries[row].iter().map(|&(member, entry)| (first_member + member, f64::from(entry)));
        simplex.add_row(
            own.map(|(column, entry)| (column as u32, entry))
                .collect::<Vec<_>>()
                .into_iter()
                .chain(members),
            bounds,
            status,
        );
    };
    let statuses = &formulation.first_rows;
    for (item, &status) in statuses[..layout.items].iter().enumerate() {
        add_row(
            item,
            &mut [(item, 1.0), (layout.artificial(item), 1.0), (layout.surplus(item), -1.0)]
                .into_iter(),
            (1.0, 1.0),
            status,
        );
    }
    for (row, kind) in (layout.items..).zip(&fleet.kinds) {
        let fewest = if kind.fewest > 0 { kind.fewest as f64 } else { -1.0 };
        add_row(
            row,
            &mut [(layout.artificial(row), 1.0)].into_iter(),
            (fewest, kind.most as f64),
            statuses[row],
        );
    }
    let mut missing = (0..layout.items)
        .filter(|&item| roster.items[item].is_required && roster.most_missing > 0)
        .map(|item| (item, 1.0));
    add_row(
        layout.missing_row(),
        &mut missing,
        (-1.0, roster.most_missing as f64 + f64::from(u8::from(roster.most_missing == 0))),
        statuses[layout.missing_row()],
    );
    let mut routes =
        [(layout.finish_column(), fleet.most_routes().max(1) as f64 / FINISH_ROW)].into_iter();
    add_row(layout.finish_row(), &mut routes, (0.0, LOOSE * LOOSE), statuses[layout.finish_row()]);
    for (number, row) in formulation.rows.iter().enumerate() {
        add_row(
            layout.rows() + number,
            &mut [(layout.columns() + number, 1.0)].into_iter(),
            bounds_of(row.lower, row.upper),
            row.status,
        );
    }
}

pub fn bounds_of(lower: Option<i32>, upper: Option<i32>) -> (f64, f64) {
    (lower.map_or(-LOOSE, f64::from), upper.map_or(LOOSE, f64::from))
}
