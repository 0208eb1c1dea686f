//! A plan as one list: a mark for each route's vehicle, and then its tour.

use crate::evaluation::Tours;

/// No node is as high.
const FIRST_MARK: usize = usize::MAX / 2;

pub fn listed<'a>(tours: impl IntoIterator<Item = (usize, &'a [usize])>) -> Vec<usize> {
    let of_route = |(vehicle, tour): (usize, &'a [usize])| {
        [FIRST_MARK.saturating_add(vehicle)]
            .into_iter()
            .chain(tour.iter().map(|&stop| stop.min(FIRST_MARK - 1)))
    };
    tours.into_iter().flat_map(of_route).collect()
}

/// `None` if it is a plain tour.
pub fn tours_of(listing: &[usize]) -> Option<Tours> {
    let route = |part: &[usize]| Some((part[0].checked_sub(FIRST_MARK)?, part[1..].to_vec()));
    listing.chunk_by(|_, &later| later < FIRST_MARK).map(route).collect()
}
