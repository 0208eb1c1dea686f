//! The dense loops of a pivot, without branches, for AVX2 where the processor has it.
//!
//! Sums run in a fixed order and nothing is fused, so every processor gets the same bits.

use std::mem::MaybeUninit;

use multiversion::multiversion;

use crate::params::SimplexParams;

const CHUNK: usize = 32;
const ACCUMULATORS: usize = 8;

/// The places of each byte's set bits.
static PLACES: [[u8; 8]; 256] = {
    let (mut places, mut byte) = ([[0; 8]; 256], 0);
    while byte < 256 {
        let (mut bits, mut count): (usize, _) = (byte, 0);
        while bits != 0 {
            places[byte][count] = bits.trailing_zeros() as u8;
            (bits, count) = (bits & (bits - 1), count + 1);
        }
        byte += 1;
    }
    places
};

/// Writes the places of the set bits, from `first` on, and counts them. Each byte writes eight, as
/// the end of a loop over set bits is hard to predict.
#[inline(always)]
fn write_places(spare: &mut [MaybeUninit<u32>], first: usize, bits: u32) -> usize {
    let (spare, mut count) = (&mut spare[..CHUNK], 0);
    for (at, byte) in bits.to_le_bytes().into_iter().enumerate() {
        let (first, places) = ((first + 8 * at) as u32, &PLACES[usize::from(byte)]);
        for (slot, &place) in spare[count..count + 8].iter_mut().zip(places) {
            slot.write(first + u32::from(place));
        }
        count += byte.count_ones() as usize;
    }
    count
}

/// Appends the indices at which `test` holds for the two slices' values.
#[inline(always)]
fn push_where<T: Copy>(a: &[T], b: &[T], indices: &mut Vec<u32>, test: impl Fn(T, T) -> bool) {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<CHUNK>(), b.as_chunks::<CHUNK>());
    indices.reserve(a.len() + CHUNK);
    let (length, mut count) = (indices.len(), 0);
    let spare = indices.spare_capacity_mut();
    for (chunk, (a, b)) in a_chunks.iter().zip(b_chunks).enumerate() {
        let mut bits = 0;
        for lane in 0..CHUNK {
            bits |= u32::from(test(a[lane], b[lane])) << lane;
        }
        count += write_places(&mut spare[count..], chunk * CHUNK, bits);
    }
    let mut bits = 0;
    for (lane, (&a, &b)) in a_rest.iter().zip(b_rest).enumerate() {
        bits |= u32::from(test(a, b)) << lane;
    }
    count += write_places(&mut spare[count..], a.len() - a_rest.len(), bits);
    // SAFETY: each of the `count` new places has been written.
    unsafe { indices.set_len(length + count) };
}

/// Appends the indices of the values that are larger than `tolerance`, either way.
#[multiversion(targets("x86_64+avx2+popcnt"))]
pub fn push_nonzeros(values: &[f64], tolerance: f64, indices: &mut Vec<u32>) {
    push_where(values, values, indices, |value, _| value.abs() > tolerance);
}

/// Appends the indices at which `sign * a * b` is above `tolerance`.
#[multiversion(targets("x86_64+avx2+popcnt"))]
pub fn push_aligned(a: &[f64], b: &[f64], sign: f64, tolerance: f64, indices: &mut Vec<u32>) {
    push_where(a, b, indices, |a, b| sign * a * b > tolerance);
}

/// Zeroes the values whose index is `wanted`.
#[multiversion(targets("x86_64+avx2"))]
pub fn erase(indices: &[u32], wanted: u32, values: &mut [f64]) {
    let erase_in = |indices: &[u32], values: &mut [f64]| {
        for (&index, value) in indices.iter().zip(values) {
            *value = if index == wanted { 0.0 } else { *value };
        }
    };
    let ((chunks, rest), (value_chunks, value_rest)) =
        (indices.as_chunks::<CHUNK>(), values.as_chunks_mut::<CHUNK>());
    for (indices, values) in chunks.iter().zip(value_chunks) {
        if indices.iter().fold(false, |any, &index| any | (index == wanted)) {
            erase_in(indices, values);
        }
    }
    erase_in(rest, value_rest);
}

#[multiversion(targets("x86_64+avx2"))]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) =
        (a.as_chunks::<ACCUMULATORS>(), b.as_chunks::<ACCUMULATORS>());
    let mut sums = [0.0; ACCUMULATORS];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..ACCUMULATORS {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// `target -= multiple * source`.
#[multiversion(targets("x86_64+avx2"))]
pub fn subtract_multiple(target: &mut [f64], multiple: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= multiple * source);
}

/// The position whose squared violation of its bounds is largest for its weight.
#[multiversion(targets("x86_64+avx2"))]
pub fn most_violated(
    values: &[f64],
    lower: &[f64],
    upper: &[f64],
    weights: &[f64],
    tolerance: f64,
) -> Option<usize> {
    const POSITION_BITS: i64 = (1 << 24) - 1;
    let mut best = 0;
    let rows = values.iter().zip(lower).zip(upper).zip(weights);
    for (position, (((value, lower), upper), weight)) in rows.enumerate() {
        let (below, above) = (lower - value, value - upper);
        let violation = if below > above { below } else { above };
        let score = if violation > tolerance { violation * violation / weight } else { 0.0 };
        // Positive floats compare as their bits do, and the position rides in the lowest ones.
        best = best.max(score.to_bits() as i64 & !POSITION_BITS | position as i64);
    }
    (best > POSITION_BITS).then_some((best & POSITION_BITS) as usize)
}

/// Moves the basic values by `step` along the entering column, and updates the steepest-edge
/// weights. `solved` holds that column and the solve of the pivot row of the inverse.
#[multiversion(targets("x86_64+avx2"))]
pub fn step_and_reweigh(
    solved: &[[f64; 2]],
    step: f64,
    pivot: f64,
    pivot_weight: f64,
    values: &mut [f64],
    weights: &mut [f64],
) {
    let inverse = 1.0 / pivot;
    for ((&lanes, value), weight) in solved.iter().zip(values).zip(weights) {
        *value -= step * lanes[0];
        *weight = reweighed(*weight, lanes, inverse, pivot_weight);
    }
}

#[inline(always)]
pub fn reweighed(weight: f64, [column, product]: [f64; 2], inverse: f64, pivot_weight: f64) -> f64 {
    let ratio = column * inverse;
    let updated = weight + ratio * (ratio * pivot_weight - 2.0 * product);
    if updated > SimplexParams::LEAST_WEIGHT { updated } else { SimplexParams::LEAST_WEIGHT }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kernels_match_plain_loops() {
        let mut random = fastrand::Rng::with_seed(8);
        for length in 0..100 {
            let mut vector =
                || (0..length).map(|_| f64::from(random.i8(-3..4))).collect::<Vec<_>>();
            let (a, b) = (vector(), vector());
            let places = |test: &dyn Fn(usize) -> bool| {
                (0..length as u32).filter(|&at| test(at as usize)).collect::<Vec<_>>()
            };

            let (mut nonzeros, mut aligned) = (Vec::new(), Vec::new());
            push_nonzeros(&a, 1.5, &mut nonzeros);
            push_aligned(&a, &b, -1.0, 0.5, &mut aligned);
            assert_eq!(nonzeros, places(&|at| a[at].abs() > 1.5));
            assert_eq!(aligned, places(&|at| a[at] * b[at] < -0.5));
            assert_eq!(dot(&a, &b), (0..length).map(|at| a[at] * b[at]).sum::<f64>());

            let mut erased = vec![1.0; length];
            erase(&a.iter().map(|&a| a as u32).collect::<Vec<_>>(), 2, &mut erased);
            assert_eq!(places(&|at| erased[at] == 0.0), places(&|at| a[at] == 2.0));

            let weights: Vec<f64> = b.iter().map(|b| b + 4.0).collect();
            let score = |at: usize| (a[at].abs() - 1.0).max(0.0).powi(2) / weights[at];
            let best = (0..length)
                .filter(|&at| score(at) > 0.0)
                .max_by(|&x, &y| score(x).total_cmp(&score(y)));
            assert_eq!(
                most_violated(&a, &vec![-1.0; length], &vec![1.0; length], &weights, 0.1),
                best
            );
        }
    }
}
