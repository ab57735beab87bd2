//! The kernels as any processor runs them, written for the compiler to vectorise.

use super::{Quantiser, SHORT_RUN, Scaler};
use crate::packing::{Real, bits};

/// Integers that pass between two loops at a time, few enough to stay in the first cache.
const BLOCK: usize = 256;

/// For each octet, the places after its set bits, one in each octet of the entry from its lowest.
static ENDS: [u64; 256] = {
    let mut ends = [0; 256];
    let mut octet = 1usize;
    while octet < 256 {
        let first = octet.ilog2();
        ends[octet] = ends[octet ^ 1 << first] << 8 | (8 - first) as u64;
        octet += 1;
    }
    ends
};

/// The instruction set that the whole library was compiled for.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Kernels for Portable {}

/// The kernels of one instruction set.
pub(crate) trait Kernels: Copy {
    /// Reads integers of at most 32 bits from bit `position` on, and adds `base`, wrapping.
    /// Bits past the end of `data` are zero.
    #[inline(always)]
    fn unpack(self, data: &[u8], position: usize, bits: u32, base: u32, out: &mut [u32]) {
        if bits == 0 {
            return out.fill(base);
        }
        let width = bits as usize;
        let mut start = position;
        for integers in out.chunks_mut(8) {
            // Eight integers and a word to spare: within it, the reads need no checks.
            let near = data.get(start / 8..).and_then(<[u8]>::first_chunk::<40>);
            for (index, integer) in integers.iter_mut().enumerate() {
                let raw = match near {
                    Some(near) => bits::read(near, (start % 8 + index * width) % 256, bits.min(32)),
                    None => bits::read(data, start + index * width, bits),
                };
                *integer = base.wrapping_add(raw as u32);
            }
            start += 8 * width;
        }
    }

    /// Like [`Self::unpack`] for the first `count` of `out`, or all of it. The rest may change too.
    #[inline(always)]
    fn unpack_short(
        self,
        data: &[u8],
        position: usize,
        bits: u32,
        base: u32,
        count: usize,
        out: &mut [u32; SHORT_RUN],
    ) {
        self.unpack(data, position, bits, base, &mut out[..count.min(SHORT_RUN)]);
    }

    /// Like [`Self::unpack`] for the first `count` of `out`, which has [`SHORT_RUN`] more places
    /// that may change too. It suits the many short runs of groups and blocks.
    #[inline(always)]
    fn unpack_run(
        self,
        data: &[u8],
        position: usize,
        bits: u32,
        base: u32,
        count: usize,
        out: &mut [u32],
    ) {
        match out.first_chunk_mut().filter(|_| count <= SHORT_RUN) {
            Some(short) => self.unpack_short(data, position, bits, base, count, short),
            None => unpack_long(data, position, bits, base, &mut out[..count.next_multiple_of(8)]),
        }
    }

    /// Reads integers of at most 64 bits from bit `position` on, as values.
    #[inline(always)]
    fn unpack_scaled<T: Real>(
        self,
        data: &[u8],
        position: usize,
        bits: u32,
        scaler: &Scaler,
        out: &mut [T],
    ) {
        let start = |index: usize| position + index * bits as usize;
        if bits > 32 || out.len() < 16 {
            for (index, value) in out.iter_mut().enumerate() {
                *value = T::nearest(scaler.value(bits::read(data, start(index), bits) as f64));
            }
            return;
        }
        let mut integers = [0; BLOCK];
        for (block, values) in out.chunks_mut(BLOCK).enumerate() {
            let position = start(block * BLOCK);
            if position % 8 != 0 || !unpack_block(data, position / 8, bits, &mut integers) {
                self.unpack(data, position, bits, 0, &mut integers[..values.len()]);
            }
            self.scale(&integers, scaler, values);
        }
    }

    /// Turns integers into values, as far as the shorter slice goes.
    #[inline(always)]
    fn scale<T: Real>(self, integers: &[u32], scaler: &Scaler, out: &mut [T]) {
        for (value, &integer) in out.iter_mut().zip(integers) {
            *value = T::nearest(scaler.value(integer.into()));
        }
    }

    /// Turns values into integers of at most 32 bits, as far as the shorter slice goes.
    #[inline(always)]
    fn quantise<T: Real>(self, values: &[T], quantiser: &Quantiser, out: &mut [u32]) {
        for (integer, &value) in out.iter_mut().zip(values) {
            *integer = quantiser.small_integer(value.into());
        }
    }

    /// Appends values as integers of 1 to 64 bits, padded to a whole octet.
    #[inline(always)]
    fn pack_quantised<T: Real>(
        self,
        values: &[T],
        quantiser: &Quantiser,
        bits: u32,
        out: &mut Vec<u8>,
    ) {
        let mut writer = bits::Writer::new(out);
        if bits > 32 {
            values.iter().for_each(|&value| writer.put(quantiser.integer(value.into()), bits));
            return writer.align();
        }
        let mut integers = [0; BLOCK];
        for values in values.chunks(BLOCK) {
            self.quantise(values, quantiser, &mut integers);
            let (pairs, last) = integers[..values.len()].as_chunks();
            for &[first, second] in pairs {
                writer.put(u64::from(first) << bits | u64::from(second), 2 * bits);
            }
            last.iter().for_each(|&integer| writer.put(integer.into(), bits));
        }
        writer.align();
    }

    /// Notes where each of a short run of unary codes ends in two words that follow each other, and
    /// returns the end of the last, if they hold so many. The rest of `ends` may change too.
    #[inline(always)]
    fn unary_ends(self, words: [u64; 2], ends: &mut [u8; 136]) -> Option<usize> {
        const EACH_OCTET: u64 = u64::MAX / 255;
        let (mut found, mut passed) = (0, 0);
        for word in words {
            for octet in word.to_be_bytes() {
                let here = ENDS[usize::from(octet)] + passed;
                ends[found..][..8].copy_from_slice(&here.to_le_bytes());
                found += usize::from(octet).count_ones() as usize;
                passed += 8 * EACH_OCTET;
            }
        }
        (found >= SHORT_RUN).then_some(ends[SHORT_RUN - 1].into())
    }

    /// Undoes a prediction by the sample before, where codes 0, 1, 2, 3 ... stand for differences of
    /// 0, -1, 1, -2 ... Returns all bits that are set in any sample, or in its mirror image about
    /// the sample before it. The slices are equally long.
    #[inline(always)]
    fn add_differences(self, codes: &[u32], mut before: u32, samples: &mut [u32]) -> u32 {
        let mut all = 0;
        for (sample, &code) in samples.iter_mut().zip(codes) {
            let difference = code >> 1 ^ (code & 1).wrapping_neg();
            *sample = before.wrapping_add(difference);
            all |= *sample | before.wrapping_sub(difference);
            before = *sample;
        }
        all
    }

    /// A number of low bits, and the sums of the codes without that many, and without one, two and
    /// three more. The best split of a Rice code is among those. Codes have at most 26 bits.
    #[inline(always)]
    fn high_sums(self, codes: &[u32; SHORT_RUN]) -> (u32, [u16; 4]) {
        let first = first_split(codes.iter().sum());
        let sum = |more: u32| codes.iter().map(|code| code >> (first + more)).sum::<u32>() as u16;
        (first, [sum(0), sum(1), sum(2), sum(3)])
    }

    /// For each eight codes, their bits above `low_bits` in unary as one word; then the words'
    /// lengths. A word that is longer than 64 bits is of no use.
    #[inline(always)]
    fn unary_words(self, codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2] {
        let (mut words, mut lengths) = ([0; 4], [0; 4]);
        for (index, codes) in codes.as_chunks::<8>().0.iter().enumerate() {
            // Built from the last code back, so that no shift waits for another.
            for code in codes.iter().rev() {
                words[index] |= 1u64.wrapping_shl(lengths[index] as u32);
                lengths[index] += u64::from(code >> low_bits) + 1;
            }
        }
        [words, lengths]
    }

    /// For each eight codes, the `low_bits`, at most 15, of the first four as one word; then those
    /// of the other four.
    #[inline(always)]
    fn low_words(self, codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2] {
        let mut words = [[0; 4]; 2];
        for (index, codes) in codes.as_chunks::<4>().0.iter().enumerate() {
            let low = |code: u32| u64::from(code & !(u32::MAX << low_bits));
            words[index % 2][index / 2] =
                codes.iter().fold(0, |word, &code| word << low_bits | low(code));
        }
        words
    }

    /// Appends the `low_bits`, at most 14, of each code.
    #[inline(always)]
    fn put_low_parts(self, codes: &[u32; SHORT_RUN], low_bits: u32, out: &mut bits::Writer) {
        let [a, b] = self.low_words(codes, low_bits);
        out.put_all([a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]].map(
            #[inline(always)]
            |word| (word, 4 * low_bits),
        ));
    }

    /// The least and the greatest value, or `None` if any is NaN. Zero may have either sign.
    #[inline(always)]
    fn range<T: Real>(self, values: &[T]) -> Option<(f64, f64)> {
        let (mut least, mut greatest) = ([f64::INFINITY; 8], [f64::NEG_INFINITY; 8]);
        let mut unordered = false;
        let mut take = |values: &[T]| {
            for ((min, max), &value) in least.iter_mut().zip(&mut greatest).zip(values) {
                let value: f64 = value.into();
                *min = if value < *min { value } else { *min };
                *max = if value > *max { value } else { *max };
                unordered |= value.is_nan();
            }
        };
        let (vectors, rest) = values.as_chunks::<8>();
        vectors.iter().for_each(|vector| take(vector));
        take(rest);
        let min = least.into_iter().fold(f64::INFINITY, f64::min);
        let max = greatest.into_iter().fold(f64::NEG_INFINITY, f64::max);
        (!unordered).then_some((min, max))
    }

    /// Replaces each integer by the wrapping sum of `sum` and all up to it. Returns the last sum.
    #[inline(always)]
    fn running_sum(self, integers: &mut [u32], mut sum: u32) -> u32 {
        for integer in integers {
            sum = sum.wrapping_add(*integer);
            *integer = sum;
        }
        sum
    }

    /// The number of set bits.
    #[inline(always)]
    fn count_ones(self, octets: &[u8]) -> usize {
        let (words, rest) = octets.as_chunks();
        let mut count = bits::window(rest, 0).count_ones() as usize;
        for word in words {
            count += u64::from_ne_bytes(*word).count_ones() as usize;
        }
        count
    }

    /// Spreads the first `present` values over the points that `bitmap` marks, as many as those,
    /// and puts `missing` at the others.
    #[inline(always)]
    fn expand<T: Real>(self, bitmap: &[u8], present: usize, missing: T, values: &mut [T]) {
        expand_from(0, bitmap, present, missing, values);
    }

    /// Writes a set bit for each value that is not `missing`, with NaN equal to NaN.
    #[inline(always)]
    fn mark_present<T: Real>(self, values: &[T], missing: T, bitmap: &mut [u8]) {
        for (octet, values) in bitmap.iter_mut().zip(values.chunks(8)) {
            *octet = values.iter().enumerate().fold(0, |octet, (index, &value)| {
                octet | u8::from(!value.matches(missing)) << (7 - index)
            });
        }
    }

    /// Appends the values at the points that `bitmap` marks.
    #[inline(always)]
    fn select<T: Real>(self, bitmap: &[u8], values: &[T], out: &mut Vec<T>) {
        let points = values.iter().enumerate();
        out.extend(points.filter(|&(point, _)| is_set(bitmap, point)).map(|(_, &value)| value));
    }
}

/// Kept apart from the loops over short runs, which are slower if it is part of them.
#[inline(never)]
pub(super) fn unpack_long(data: &[u8], position: usize, bits: u32, base: u32, out: &mut [u32]) {
    super::dispatch!(|kernels| kernels.unpack(data, position, bits, base, out));
}

/// Two less than the bits of the mean of a short run of codes with this `sum`, rounded up. What is
/// left of the codes without those bits adds up to at most 128.
#[inline(always)]
pub(super) fn first_split(sum: u32) -> u32 {
    (u32::BITS - sum.saturating_sub(1).leading_zeros()).saturating_sub(SHORT_RUN.ilog2() + 2)
}

/// Reads a block from octet `first` on, if `data` has it, in a loop whose shifts are constants.
fn unpack_block(data: &[u8], first: usize, bits: u32, out: &mut [u32; BLOCK]) -> bool {
    fn of_width<const BITS: usize>(data: &[u8], out: &mut [u32; BLOCK]) {
        for (index, integers) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let near = &data[index * BITS..][..BITS + 8];
            *integers =
                std::array::from_fn(|lane| bits::read(near, lane * BITS, BITS as u32) as u32);
        }
    }
    let Some(data) = data.get(first..first + BLOCK / 8 * bits as usize + 8) else { return false };
    macro_rules! by_width {
        ($($width:literal)+) => {
            match bits {
                $($width => of_width::<$width>(data, out),)+
                _ => return false,
            }
        };
    }
    by_width!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);
    true
}

/// Expands the points from `first` on, and returns how many before them are present.
#[inline]
pub(in crate::packing) fn expand_from<T: Copy>(
    first: usize,
    bitmap: &[u8],
    mut present: usize,
    missing: T,
    values: &mut [T],
) -> usize {
    for point in (first..values.len()).rev() {
        let here = is_set(bitmap, point);
        present -= usize::from(here);
        values[point] = if here { values[present] } else { missing };
    }
    present
}

#[inline(always)]
fn is_set(bitmap: &[u8], point: usize) -> bool {
    bitmap[point / 8] << (point % 8) & 0x80 != 0
}
