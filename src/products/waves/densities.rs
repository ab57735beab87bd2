//! The densities of the bins that are being added, handed out a block of points at a time.

use super::integrals::{BLOCK, Rings};
use super::quadrature::Spoke;
use crate::error::{Result, fail};
use crate::packing::kernels::dispatch;
use crate::packing::pieces::{LEAD_IN, Pieces};
use crate::products::matrix::{Axis, LEAST_LINEAR, UNANNOUNCED, describe_bin};

/// The directions that are added in one pass over the sums.
const AT_ONCE: usize = 4;

/// One bin, from the next block on.
pub(super) enum Densities<'a> {
    Unpacked(&'a [f64]),
    Packed(Pieces<'a>),
}

impl<'a> Densities<'a> {
    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Self::Packed(pieces) if pieces.is_zero())
    }

    fn next<'b>(&mut self, count: usize, room: &'b mut Room) -> Result<&'b [f64]>
    where
        'a: 'b,
    {
        match self {
            Self::Unpacked(values) => Ok(values.split_off(..count).unwrap_or_default()),
            Self::Packed(pieces) => pieces.next(count, &mut room.0),
        }
    }
}

/// Starts on a cache line, so that no vector straddles two.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Room([f64; BLOCK + LEAD_IN]);

/// Adds the next `points` densities of each bin, in order, to `rings`.
pub(super) fn add_to(
    rings: &mut [Rings],
    points: usize,
    bins: &mut [(Spoke, Densities)],
) -> Result<()> {
    let (groups, rest) = bins.as_chunks_mut::<AT_ONCE>();
    let (pairs, rest) = rest.as_chunks_mut::<2>();
    groups.iter_mut().try_for_each(|group| add_together(rings, points, group))?;
    pairs.iter_mut().try_for_each(|pair| add_together(rings, points, pair))?;
    rest.iter_mut().try_for_each(|bin| add_together(rings, points, std::array::from_mut(bin)))
}

fn add_together<const N: usize>(
    rings: &mut [Rings],
    points: usize,
    bins: &mut [(Spoke, Densities); N],
) -> Result<()> {
    let mut rooms = [Room([0.0; BLOCK + LEAD_IN]); N];
    for (rings, start) in rings.iter_mut().zip((0..points).step_by(BLOCK)) {
        let mut block = bins.each_ref().map(|&(spoke, _)| (spoke, &[][..]));
        for ((slot, (_, densities)), room) in block.iter_mut().zip(&mut *bins).zip(&mut rooms) {
            slot.1 = densities.next(BLOCK.min(points - start), room)?;
        }
        dispatch!(|_kernels| rings.add(block));
    }
    Ok(())
}

/// Refuses values that are too far below zero to be densities.
pub(super) fn require_linear(values: &[f64], axes: &[Axis; 2], bin: [usize; 2]) -> Result<()> {
    if values.iter().fold(false, |any, &x| any | (x < LEAST_LINEAR)) {
        fail!(InvalidKeyValue, "{} has negative energy: {UNANNOUNCED}", describe_bin(axes, bin));
    }
    Ok(())
}

/// Turns logarithms into densities, with 0 for NaN, and notes the points that have one as sea.
pub(super) fn from_logarithms(values: &mut [f64], sea: Option<&mut [bool]>) {
    for (is_sea, value) in sea.unwrap_or_default().iter_mut().zip(&*values) {
        *is_sea |= !value.is_nan();
    }
    // Logarithms are packed with few bits, so most of them recur.
    const REMEMBERED_BITS: u32 = 11;
    let mut powers = [(0.0, 1.0); 1 << REMEMBERED_BITS];
    for value in values {
        if value.is_nan() {
            *value = 0.0;
            continue;
        }
        // Fibonacci hashing: Knuth, The Art of Computer Programming, 6.4.
        let hash = value.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - REMEMBERED_BITS);
        let known = &mut powers[hash as usize];
        if known.0 != *value {
            *known = (*value, 10f64.powf(*value));
        }
        *value = known.1;
    }
}
