//! Dividing one spectrum among its peaks.
//!
//! This is the watershed by immersion of Vincent and Soille (1991, IEEE Trans. Pattern Anal. Mach.
//! Intell. 13, 583), with the levels and the rule for borders that WAVEWATCH III has for it. The
//! densities are rounded to levels. From the highest level down, each peak's basin spreads over the
//! bins of that level one ring of neighbours at a time, and what no basin reaches is a new peak.

use crate::error::{Result, fail};

/// Rounding to these keeps small ripples, such as those of the packing, from counting as peaks.
const LEVELS: usize = 100;

/// The index of a bin, with direction running fastest, or the number of a basin, from 1.
type Index = u16;

const UNLABELLED: Index = 0;
/// The label of a bin between two basins, until it is given to one of them.
const BORDER: Index = Index::MAX;
/// Stands for the neighbours beyond the edges of the spectrum. It is never labelled or queued.
const OUTSIDE: Index = Index::MAX;

/// Any [`Index`] is within it, so the inner loops check no bounds.
struct Table<T>(Box<[T; 1 << Index::BITS]>);

impl<T: Copy> Table<T> {
    fn new(item: T) -> Self {
        let items = vec![item; 1 << Index::BITS].try_into();
        Self(items.unwrap_or_else(|_| unreachable!("the length is that of the type")))
    }
}

impl<T> std::ops::Index<Index> for Table<T> {
    type Output = T;

    fn index(&self, at: Index) -> &T {
        &self.0[usize::from(at)]
    }
}

impl<T> std::ops::IndexMut<Index> for Table<T> {
    fn index_mut(&mut self, at: Index) -> &mut T {
        &mut self.0[usize::from(at)]
    }
}

/// The buffers for spectra of one shape, whose directions go clockwise and frequencies upwards.
pub(super) struct Watershed {
    bins: usize,
    neighbours: Table<[Index; 8]>,
    /// From 0 at the highest density.
    levels: Table<u8>,
    labels: Table<Index>,
    is_waiting: Table<bool>,
    /// Each level has a stretch, which takes its bins as a basin comes next to them.
    queue: Table<Index>,
    queue_ends: [Index; 1 << u8::BITS],
    /// The labels of a ring, which take effect together.
    pending: Table<Index>,
}

impl Watershed {
    pub(super) fn new(directions: usize, frequencies: usize, is_circle: bool) -> Result<Self> {
        let bins = directions.saturating_mul(frequencies);
        if bins >= OUTSIDE.into() {
            fail!(NotImplemented, "a spectrum of {bins} bins is too fine to be partitioned");
        }
        let mut neighbours = Table::new([UNLABELLED; 8]);
        for (bin, around) in neighbours.0[..bins].iter_mut().enumerate() {
            let steps = [(-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, -1), (-1, 1), (1, 1)];
            *around = steps.map(|(up, across): (isize, isize)| {
                let frequency = (bin / directions).wrapping_add_signed(up);
                let turned = (bin % directions) as isize + across;
                let direction =
                    if is_circle { turned.rem_euclid(directions as isize) } else { turned }
                        as usize;
                let is_inside = frequency < frequencies && direction < directions;
                if is_inside { (frequency * directions + direction) as Index } else { OUTSIDE }
            });
        }
        Ok(Self {
            bins,
            neighbours,
            levels: Table::new(0),
            labels: Table::new(UNLABELLED),
            is_waiting: Table::new(false),
            queue: Table::new(0),
            queue_ends: [0; 1 << u8::BITS],
            pending: Table::new(UNLABELLED),
        })
    }

    /// The number of basins, and for each bin the one that it belongs to, from 1.
    #[inline(always)]
    pub(super) fn divide(&mut self, densities: &[f32]) -> (usize, &[Index]) {
        let counts = self.round_to_levels(densities);
        self.labels.0[..self.bins].fill(UNLABELLED);
        self.is_waiting.0[..self.bins].fill(true);
        let mut taken = 0;
        for (end, count) in self.queue_ends.iter_mut().zip(counts) {
            (*end, taken) = (taken, taken + count);
        }
        let (mut start, mut basins) = (0, 0);
        for (level, count) in counts.into_iter().enumerate() {
            let end = start + count;
            self.flood(level, start, None);
            while self.queue_ends[level] < end {
                basins += 1;
                let next = self.queue_ends[level];
                self.queue_first_waiting(level);
                self.flood(level, next, Some(basins));
            }
            start = end;
        }
        self.dissolve_borders(densities);
        (basins.into(), &self.labels.0[..self.bins])
    }

    /// Returns the number of bins at each level.
    #[inline(always)]
    fn round_to_levels(&mut self, densities: &[f32]) -> [Index; LEVELS] {
        // Floating-point numbers that are not negative are ordered as their bits are.
        let bits = densities.iter().map(|density| density.to_bits().cast_signed().max(0));
        let (least, most) =
            bits.fold((i32::MAX, 0), |(least, most), bits| (least.min(bits), most.max(bits)));
        let [least, most] = [least, most].map(|bits| f32::from_bits(bits.cast_unsigned()));
        let lowest_level = (LEVELS - 1) as f32;
        let scale = if most > least { lowest_level / (most - least) } else { 0.0 };
        let levels = &mut self.levels.0[..self.bins];
        for (level, density) in levels.iter_mut().zip(densities) {
            // Adding 2²³ leaves the nearest integer in the last bits, and unlike a cast vectorises.
            *level = (((most - density) * scale).min(lowest_level) + 8_388_608.0).to_bits() as u8;
        }
        // Most bins are at the lowest level, where one counter would make each wait for the last.
        let mut counts = [[0; 1 << u8::BITS]; 4];
        for (bin, &level) in levels.iter().enumerate() {
            counts[bin % 4][usize::from(level)] += 1;
        }
        std::array::from_fn(|level| counts.iter().map(|counts| counts[level]).sum())
    }

    #[inline(always)]
    fn enqueue(&mut self, bin: Index) {
        self.is_waiting[bin] = false;
        let end = &mut self.queue_ends[usize::from(self.levels[bin])];
        self.queue[*end] = bin;
        *end += 1;
    }

    #[inline(always)]
    fn queue_first_waiting(&mut self, level: usize) {
        let mut at_level = memchr::memchr_iter(level as u8, &self.levels.0[..self.bins]);
        if let Some(bin) = at_level.find(|&bin| self.is_waiting.0[bin]) {
            self.enqueue(bin as Index);
        }
    }

    /// Labels the bins in a level's queue from `start` on, and all of that level that they lead to:
    /// as a `new` basin, or else after their neighbours.
    #[inline(always)]
    fn flood(&mut self, level: usize, mut start: Index, new: Option<Index>) {
        while start < self.queue_ends[level] {
            let ring = start..self.queue_ends[level];
            for place in ring.clone() {
                let around = self.neighbours[self.queue[place]];
                self.pending[place] =
                    new.unwrap_or_else(|| inherited(around.map(|bin| self.labels[bin])));
                let bit = |n: usize| u32::from(self.is_waiting[around[n]]) << n;
                let mut waiting = (0..8).fold(0, |bits, n| bits | bit(n));
                while waiting != 0 {
                    // With fewer than three directions, a bin is a neighbour more than once.
                    let bin = around[waiting.trailing_zeros() as usize % 8];
                    if self.is_waiting[bin] {
                        self.enqueue(bin);
                    }
                    waiting &= waiting - 1;
                }
            }
            for place in ring.clone() {
                self.labels[self.queue[place]] = self.pending[place];
            }
            start = ring.end;
        }
    }

    /// Gives each bin of a border to the neighbour whose density is nearest to its own.
    #[inline(always)]
    fn dissolve_borders(&mut self, densities: &[f32]) {
        loop {
            let mut count = 0;
            for bin in 0..self.bins as Index {
                self.queue[count] = bin;
                count += Index::from(self.labels[bin] == BORDER);
            }
            let mut is_done = true;
            for place in 0..count {
                let (bin, mut nearest) = (self.queue[place], (f32::INFINITY, BORDER));
                for other in self.neighbours[bin] {
                    let Some(density) = densities.get(usize::from(other)) else { continue };
                    let distance = (density - densities[usize::from(bin)]).abs();
                    if self.labels[other] != BORDER && distance <= nearest.0 {
                        nearest = (distance, self.labels[other]);
                    }
                }
                self.pending[place] = nearest.1;
                is_done &= nearest.1 != BORDER;
            }
            for place in 0..count {
                self.labels[self.queue[place]] = self.pending[place];
            }
            if is_done {
                return;
            }
        }
    }
}

/// The label of a bin with these neighbours, of which at least one has a label.
#[inline(always)]
fn inherited(around: [Index; 8]) -> Index {
    let greatest = around.into_iter().fold(UNLABELLED, Index::max);
    if around
        .into_iter()
        .fold(true, |all, label| all & ((label == greatest) | (label == UNLABELLED)))
    {
        return greatest;
    }
    around.into_iter().fold(BORDER, |own, label| match label {
        UNLABELLED | BORDER => own,
        _ if own == BORDER || own == label => label,
        _ => BORDER,
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn basins(densities: &[f32], directions: usize, is_circle: bool) -> (usize, Vec<Index>) {
        let mut watershed =
            Watershed::new(directions, densities.len() / directions, is_circle).unwrap();
        let (count, labels) = watershed.divide(densities);
        (count, labels.into())
    }

    #[test]
    fn a_peak_across_north_is_one_unless_the_directions_are_a_sector() {
        let densities = [9.0, 5.0, 1.0, 2.0, 6.0, 8.0];
        assert_eq!(basins(&densities, 6, true), (1, vec![1; 6]));
        assert_eq!(basins(&densities, 6, false), (2, vec![1, 1, 2, 2, 2, 2]));
    }

    #[test]
    fn a_plateau_is_one_peak() {
        assert_eq!(basins(&[0.0; 12], 4, true), (1, vec![1; 12]));
        assert_eq!(basins(&[1.0, 4.0, 4.0, 4.001, 4.0, 4.001, 0.0], 1, true), (1, vec![1; 7]));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn every_bin_gets_a_basin(
            densities in prop::collection::vec(prop_oneof![-0.01_f32..3.0, Just(0.0), Just(1e-44), Just(f32::MAX)], 60),
            directions in 1_usize..7,
            is_circle: bool,
        ) {
            let (count, labels) = basins(&densities, directions, is_circle);
            prop_assert!(labels.iter().all(|&label| (1..=count).contains(&label.into())));
        }
    }
}
