//! Dividing one spectrum among its peaks.
//!
//! This is the watershed by immersion of Vincent and Soille (1991, IEEE Trans. Pattern Anal. Mach.
//! Intell. 13, 583), with the levels and the rule for borders that WAVEWATCH III has for it. The
//! densities are rounded to levels. From the highest level down, each peak's basin spreads over the
//! bins of that level one ring of neighbours at a time, and what no basin reaches is a new peak.

use std::array;
use std::mem::take;

use crate::error::{Result, fail};

/// Rounding to these keeps small ripples, such as those of the packing, from counting as peaks.
const LEVELS: usize = 100;
/// The level of the least densities, which most bins have.
const FLOOR: u8 = LEVELS as u8 - 1;

/// Each basin is summed by frequency, which takes memory in proportion to the square of their number.
const MOST_FREQUENCIES: usize = 1000;

/// The index of a bin, with direction running fastest, or the number of a basin, from 1.
type Index = u16;

const UNLABELLED: Index = 0;
/// The label of a bin between two basins, until it is given to one of them.
const BORDER: Index = Index::MAX;
/// Briefly marks a bin that several basins reach at once. No spectrum has so many peaks.
const CONTESTED: Index = BORDER - 1;
/// Stands for the neighbours beyond the edges of the spectrum. It is never labelled or queued.
const OUTSIDE: Index = Index::MAX;

/// From a bin to its neighbours, in frequency and in direction.
const STEPS: [(isize, isize); 8] =
    [(-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, -1), (-1, 1), (1, 1)];

/// What a bin shows its neighbours, such that OR sums up all eight: [`WAITING`] until it is queued,
/// and in the end its label with the complement above it. Labels that differ overlap there.
type Mark = u64;

/// One bit for each of the sides that the bin can be seen from.
const WAITING: Mark = 0xff << 32;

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
    directions: usize,
    is_circle: bool,
    neighbours: Table<[Index; 8]>,
    /// From 0 at the highest density.
    levels: Table<u8>,
    labels: Table<Index>,
    marks: Table<Mark>,
    /// Each level has a stretch, which takes its bins as a basin comes next to them.
    queue: Table<Index>,
    queue_ends: [Index; 1 << u8::BITS],
    /// The labels of a ring, which take effect together.
    pending: Table<Index>,
    /// Copies of the labels with an empty frequency at either end: as they are, and turned by one
    /// direction either way.
    turned: [Vec<Index>; 3],
}

impl Watershed {
    pub(super) fn new(directions: usize, frequencies: usize, is_circle: bool) -> Result<Self> {
        let bins = directions.saturating_mul(frequencies);
        if bins >= OUTSIDE.into() || frequencies > MOST_FREQUENCIES {
            fail!(
                NotImplemented,
                "{directions} directions by {frequencies} frequencies are too many to partition"
            );
        }
        let mut neighbours = Table::new([UNLABELLED; 8]);
        for (bin, around) in neighbours.0[..bins].iter_mut().enumerate() {
            *around = STEPS.map(|(up, across)| {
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
            directions,
            is_circle,
            turned: array::from_fn(|_| vec![UNLABELLED; bins + 2 * directions]),
            neighbours,
            levels: Table::new(0),
            labels: Table::new(UNLABELLED),
            marks: Table::new(0),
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
        for (mark, &level) in self.marks.0[..self.bins].iter_mut().zip(&*self.levels.0) {
            *mark = if level < FLOOR { WAITING } else { 0 };
        }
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
        while self.spread_over_floor() {}
        self.dissolve_borders(densities);
        (basins.into(), &self.labels.0[..self.bins])
    }

    /// Returns the number of bins at each level above the floor.
    #[inline(always)]
    fn round_to_levels(&mut self, densities: &[f32]) -> [Index; LEVELS - 1] {
        // Floating-point numbers that are not negative are ordered as their bits are.
        let bits = densities.iter().map(|density| density.to_bits().cast_signed().max(0));
        let (least, most) =
            bits.fold((i32::MAX, 0), |(least, most), bits| (least.min(bits), most.max(bits)));
        let [least, most] = [least, most].map(|bits| f32::from_bits(bits.cast_unsigned()));
        let lowest_level = f32::from(FLOOR);
        let scale = if most > least { (lowest_level / (most - least)).min(f32::MAX) } else { 0.0 };
        let levels = &mut self.levels.0[..self.bins];
        for (level, density) in levels.iter_mut().zip(densities) {
            // Adding 2²³ leaves the nearest integer in the last bits, and unlike a cast vectorises.
            *level = (((most - density) * scale).min(lowest_level) + 8_388_608.0).to_bits() as u8;
        }
        // Most bins are on the floor, where one counter would make each wait for the last.
        let mut counts = [[0; 1 << u8::BITS]; 4];
        for (bin, &level) in levels.iter().enumerate() {
            counts[bin % 4][usize::from(level)] += 1;
        }
        array::from_fn(|level| counts.iter().map(|counts| counts[level]).sum())
    }

    #[inline(always)]
    fn enqueue(&mut self, bin: Index) {
        self.marks[bin] = 0;
        let end = &mut self.queue_ends[usize::from(self.levels[bin])];
        self.queue[*end] = bin;
        *end += 1;
    }

    #[inline(always)]
    fn queue_first_waiting(&mut self, level: usize) {
        let mut at_level = memchr::memchr_iter(level as u8, &self.levels.0[..self.bins]);
        if let Some(bin) = at_level.find(|&bin| self.marks.0[bin] == WAITING) {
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
                let bin = self.queue[place];
                let seen = |side: usize| {
                    self.marks[self.neighbours[bin][side]] & (!WAITING | 1 << (32 + side))
                };
                let all = (0..8).fold(0, |all, side| all | seen(side));
                self.pending[place] = match new {
                    Some(label) => label,
                    None if (all & all >> 16) as Index == 0 => all as Index,
                    None => self.neighbours[bin]
                        .map(|bin| self.labels[bin])
                        .into_iter()
                        .fold(BORDER, merged),
                };
                let mut waiting = (all >> 32) as u8;
                while waiting != 0 {
                    // With fewer than three directions, a bin is a neighbour more than once.
                    let next = self.neighbours[bin][waiting.trailing_zeros() as usize];
                    if self.marks[next] == WAITING {
                        self.enqueue(next);
                    }
                    waiting &= waiting - 1;
                }
            }
            for place in ring.clone() {
                let (bin, label) = (self.queue[place], self.pending[place]);
                (self.labels[bin], self.marks[bin]) =
                    (label, Mark::from(!label) << 16 | Mark::from(label));
            }
            start = ring.end;
        }
    }

    /// Labels one more ring on the floor, which has no peaks, and says if any bin is left. The rings
    /// there are so long that it is quicker to look at all bins, in a loop that vectorises.
    #[inline(always)]
    fn spread_over_floor(&mut self) -> bool {
        let (bins, row) = (self.bins, self.directions);
        let labels = &mut self.labels.0[..bins];
        let [same, before, after] = self.turned.each_mut().map(|copy| &mut copy[row..][..bins]);
        same.copy_from_slice(labels);
        before[1..].copy_from_slice(&labels[..bins - 1]);
        after[..bins - 1].copy_from_slice(&labels[1..]);
        for (first, last) in (0..bins).step_by(row).map(|first| (first, first + row - 1)) {
            let ends = if self.is_circle { [labels[last], labels[first]] } else { [UNLABELLED; 2] };
            [before[first], after[last]] = ends;
        }
        let mut around = [&[][..]; 8];
        for (shifted, (up, across)) in around.iter_mut().zip(STEPS) {
            let copy = &self.turned[if across < 0 { 1 } else { 2 * across as usize }];
            *shifted = &copy[(up + 1) as usize * row..][..bins];
        }
        let mut is_left = false;
        for bin in 0..bins {
            // The wrapping moves what is no basin out of the way of each extreme.
            let (mut least, mut most) = (Index::MAX, 0);
            for shifted in around {
                least = least.min(shifted[bin].wrapping_sub(1));
                most = most.max(shifted[bin].wrapping_add(1));
            }
            let least = least.wrapping_add(1);
            let reached = if most.saturating_sub(1) > least { CONTESTED } else { least };
            labels[bin] |= if labels[bin] == UNLABELLED { reached } else { UNLABELLED };
            is_left |= labels[bin] == UNLABELLED;
        }
        for (labels, first) in labels.chunks_mut(64).zip((0..).step_by(64)) {
            if labels.iter().fold(false, |any, &label| any | (label == CONTESTED)) {
                let contested = labels.iter_mut().zip(first..).filter(|bin| *bin.0 == CONTESTED);
                for (label, bin) in contested {
                    *label = around.iter().map(|shifted| shifted[bin]).fold(BORDER, merged);
                }
            }
        }
        is_left
    }

    /// Gives each bin of a border to the neighbour whose density is nearest to its own.
    #[inline(always)]
    fn dissolve_borders(&mut self, densities: &[f32]) {
        let mut count = 0;
        for bin in 0..self.bins as Index {
            self.queue[count] = bin;
            count += Index::from(self.labels[bin] == BORDER);
        }
        while count > 0 {
            for place in 0..count {
                let bin = self.queue[place];
                let (own, mut nearest) = (densities[usize::from(bin)], u64::MAX);
                for (other, rank) in self.neighbours[bin].into_iter().zip((0..8).rev()) {
                    // The least of these keys has the least distance, and of equals comes last.
                    let distance = (densities[usize::from(other).min(self.bins - 1)] - own).abs();
                    let label = self.labels[other];
                    let key = u64::from(distance.to_bits()) << 32 | rank << 16 | u64::from(label);
                    nearest = nearest.min(if is_basin(label) { key } else { u64::MAX });
                }
                self.pending[place] = nearest as Index;
            }
            for place in 0..take(&mut count) {
                let bin = self.queue[place];
                (self.labels[bin], self.queue[count]) = (self.pending[place], bin);
                count += Index::from(self.pending[place] == BORDER);
            }
        }
    }
}

#[inline(always)]
fn is_basin(label: Index) -> bool {
    (label != UNLABELLED) & (label != BORDER)
}

/// A bin starts as a border, and takes in the label of each neighbour in turn.
#[inline(always)]
fn merged(own: Index, neighbour: Index) -> Index {
    let met = if (own == BORDER) | (own == neighbour) { neighbour } else { BORDER };
    if is_basin(neighbour) { met } else { own }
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
    fn the_size_of_a_spectrum_is_limited() {
        assert!(Watershed::new(360, 182, true).is_ok());
        assert!(Watershed::new(360, 183, true).is_err() && Watershed::new(2, 1001, true).is_err());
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
