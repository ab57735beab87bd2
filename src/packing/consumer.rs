//! What becomes of a field's integers as they are unpacked, a batch at a time: all its values, a few
//! of them, or a summary. Only the first needs an array of the size of the field.

use super::Real;
use super::kernels::{self, Kernels, Scaler, dispatch};

pub(crate) trait Consumer {
    /// The first index from `index` on whose integer is needed, if there is one.
    fn next_wanted(&self, index: usize) -> Option<usize> {
        Some(index)
    }

    /// Takes the integers from index `start` on. Batches come in order, but may skip what is not
    /// wanted.
    fn take(&mut self, start: usize, integers: &[u32]);
}

/// Fills an array with all values.
pub(super) struct AllValues<'a, T> {
    scaler: Scaler,
    out: &'a mut [T],
}

impl<'a, T> AllValues<'a, T> {
    pub fn new(scaler: Scaler, out: &'a mut [T]) -> Self {
        Self { scaler: scaler.filling(out), out }
    }
}

impl<T: Real> Consumer for AllValues<'_, T> {
    fn take(&mut self, start: usize, integers: &[u32]) {
        kernels::scale(integers, &self.scaler, &mut self.out[start..]);
    }
}

/// Fills an array with the values of the points that a bitmap has. Each batch moves to its points
/// while it is in the cache, which spares a second pass over the array.
pub(super) struct MaskedValues<'a, T> {
    scaler: Scaler,
    missing: T,
    /// The bits and the values of the points that are not finished.
    bitmap: &'a [u8],
    out: &'a mut [T],
    /// How many coded values stand at the front of `out`.
    waiting: usize,
}

impl<'a, T: Real> MaskedValues<'a, T> {
    /// It must be given one integer for each point of `out` that `bitmap` marks as present.
    pub fn new(scaler: Scaler, bitmap: &'a [u8], missing: T, out: &'a mut [T]) -> Self {
        Self { scaler, missing, bitmap, out, waiting: 0 }
    }

    pub fn finish(self) {
        dispatch!(|kernels| kernels.expand(self.bitmap, self.waiting, self.missing, self.out));
    }
}

impl<T: Real> Consumer for MaskedValues<'_, T> {
    fn take(&mut self, _: usize, integers: &[u32]) {
        dispatch!(|kernels| {
            kernels.scale(integers, &self.scaler, &mut self.out[self.waiting..]);
            self.waiting += integers.len();
            let (mut points, mut present) = (0, 0);
            for word in &self.bitmap.as_chunks().0[..self.out.len() / 64] {
                let with_word = present + u64::from_ne_bytes(*word).count_ones() as usize;
                if with_word > self.waiting {
                    break;
                }
                (points, present) = (points + 64, with_word);
            }
            self.out.copy_within(present..self.waiting, points);
            let (finished, rest) = std::mem::take(&mut self.out).split_at_mut(points);
            kernels.expand(self.bitmap, present, self.missing, finished);
            (self.bitmap, self.out) = (&self.bitmap[points / 8..], rest);
            self.waiting -= present;
        });
    }
}

impl<F: FnMut(usize, &[u32])> Consumer for F {
    fn take(&mut self, start: usize, integers: &[u32]) {
        self(start, integers);
    }
}

/// Keeps the integers at some indexes.
pub(crate) struct Picks {
    /// In rising order.
    indexes: Vec<usize>,
    found: Vec<u32>,
}

impl Picks {
    pub fn new(mut indexes: Vec<usize>) -> Self {
        indexes.sort_unstable();
        Self { indexes, found: Vec::new() }
    }

    /// The integer at one of the indexes, unless the field ends before it.
    pub fn at(&self, index: usize) -> Option<u32> {
        self.found.get(self.indexes.binary_search(&index).ok()?).copied()
    }
}

impl Consumer for Picks {
    fn next_wanted(&self, _: usize) -> Option<usize> {
        self.indexes.get(self.found.len()).copied()
    }

    fn take(&mut self, start: usize, integers: &[u32]) {
        let waiting = self.indexes[self.found.len()..].iter();
        self.found.extend(waiting.map_while(|index| integers.get(index - start)));
    }
}

/// The least and the greatest of the integers, and their sum.
pub(crate) struct Summary {
    pub least: u32,
    pub greatest: u32,
    pub sum: u64,
}

impl Default for Summary {
    fn default() -> Self {
        Self { least: u32::MAX, greatest: 0, sum: 0 }
    }
}

impl Consumer for Summary {
    fn take(&mut self, _: usize, integers: &[u32]) {
        let (least, greatest, sum) = dispatch!(|_kernels| {
            let (mut least, mut greatest, mut sum) = (u32::MAX, 0, 0u32);
            for &integer in integers {
                (least, greatest) = (least.min(integer), greatest.max(integer));
                sum = sum.wrapping_add(integer);
            }
            // Narrow sums take half the time, and mostly do.
            let has_wrapped = u64::from(greatest) * integers.len() as u64 > u32::MAX.into();
            let wide = || integers.iter().map(|&integer| u64::from(integer)).sum::<u64>();
            (least, greatest, if has_wrapped { wide() } else { sum.into() })
        });
        (self.least, self.greatest) = (self.least.min(least), self.greatest.max(greatest));
        self.sum += sum;
    }
}
