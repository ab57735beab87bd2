//! The two parts of Rice codes, joined into words so that few are left to write one by one.
//!
//! Strings of bits are joined two by two in 64-bit lanes: codes to pairs, to fours, to eights.

use std::arch::x86_64::*;

use super::{SHORT_RUN, load};
use crate::packing::kernels::portable::first_split;
use crate::packing::kernels::writer::{MOST_AT_ONCE, Writer};

vectorised! {
    pub(in crate::packing::kernels) fn high_sums(codes: &[u32; SHORT_RUN]) -> (u32, [u16; 4]) {
        let vector = |index: usize| load(&codes.as_chunks().0[index]);
        let [a, b, c, d] = [vector(0), vector(1), vector(2), vector(3)];
        let pairs = added_lanes(_mm256_add_epi32(_mm256_add_epi32(a, b), _mm256_add_epi32(c, d)));
        let first = first_split((pairs + (pairs >> 32)) as u32);
        // Each high part now fits in an octet, and octets can be added up in one step.
        let shift = _mm_cvtsi32_si128(first as i32);
        let words = |a, b| _mm256_packus_epi32(_mm256_srl_epi32(a, shift), _mm256_srl_epi32(b, shift));
        let octets = _mm256_packus_epi16(words(a, b), words(c, d));
        let sum = |shifted, mask: i8| {
            _mm256_sad_epu8(_mm256_and_si256(shifted, _mm256_set1_epi8(mask)), _mm256_setzero_si256())
        };
        let finer = _mm256_or_si256(
            sum(octets, -1),
            _mm256_slli_epi64::<16>(sum(_mm256_srli_epi16::<1>(octets), 0x7f)),
        );
        let coarser = _mm256_or_si256(
            _mm256_slli_epi64::<32>(sum(_mm256_srli_epi16::<2>(octets), 0x3f)),
            _mm256_slli_epi64::<48>(sum(_mm256_srli_epi16::<3>(octets), 0x1f)),
        );
        (first, bytemuck::cast(added_lanes(_mm256_or_si256(finer, coarser))))
    }

    /// The sum of the four 64-bit lanes.
    fn added_lanes(lanes: __m256i) -> u64 {
        let halves = _mm_add_epi64(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
        _mm_cvtsi128_si64(_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves))) as u64
    }

    pub(in crate::packing::kernels) fn unary_words(codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2] {
        let one = _mm256_set1_epi64x(1);
        let pairs = |vector: usize| {
            let high = _mm256_srl_epi32(load(&codes.as_chunks().0[vector]), _mm_cvtsi32_si128(low_bits as i32));
            let (first, second) = members(high);
            let second = _mm256_add_epi64(second, one);
            let length = _mm256_add_epi64(_mm256_add_epi64(first, one), second);
            (joined([one, one], second), length)
        };
        let join = |words: [__m256i; 2], lengths: [__m256i; 2]| {
            (joined(words, lengths[1]), _mm256_add_epi64(lengths[0], lengths[1]))
        };
        let fours = |vector: usize| {
            let (left, right) = (pairs(vector), pairs(vector + 1));
            join(neighbours(left.0, right.0), neighbours(left.1, right.1))
        };
        let (left, right) = (fours(0), fours(2));
        let (words, lengths) = join(halves(left.0, right.0), halves(left.1, right.1));
        as_words([words, lengths])
    }

    pub(in crate::packing::kernels) fn low_words(codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2] {
        let mask = _mm256_set1_epi32(!(u32::MAX << low_bits) as i32);
        let length = _mm256_set1_epi64x(low_bits.into());
        let pairs = |vector: usize| {
            let (first, second) = members(_mm256_and_si256(load(&codes.as_chunks().0[vector]), mask));
            joined([first, second], length)
        };
        let fours = |vector: usize| {
            joined(neighbours(pairs(vector), pairs(vector + 1)), _mm256_add_epi64(length, length))
        };
        as_words(halves(fours(0), fours(2)))
    }

    /// Eight low parts fill whole bytes, so each eight starts equally far into a byte.
    pub(in crate::packing::kernels) fn put_low_parts(codes: &[u32; SHORT_RUN], low_bits: u32, out: &mut Writer) {
        assert!(low_bits <= MOST_AT_ONCE / 4);
        // Both give zero for a count that is negative.
        let up = |words, count: i32| _mm256_sll_epi64(words, _mm_cvtsi32_si128(count));
        let down = |words, count: i32| _mm256_srl_epi64(words, _mm_cvtsi32_si128(count));
        // SAFETY: any four words are a vector.
        let [first, second]: [__m256i; 2] = unsafe { std::mem::transmute(low_words(codes, low_bits)) };
        let (length, bytes) = (4 * low_bits as i32, low_bits as usize);
        let ends = _mm256_or_si256(up(first, length), second);
        let store = |lead: u32, place: *mut u8| {
            let room = 64 - lead as i32;
            let before = _mm256_blend_epi32::<3>(_mm256_permute4x64_epi64::<0x90>(ends), _mm256_setzero_si256());
            let front = _mm256_or_si256(
                _mm256_or_si256(up(before, room), up(first, room - length)),
                _mm256_or_si256(up(second, room - 2 * length), down(second, 2 * length - room)),
            );
            let top_first = _mm256_broadcastsi128_si256(_mm_set_epi64x(0x0809_0a0b_0c0d_0e0f, 0x0001_0203_0405_0607));
            let [even, odd] = neighbours(front, up(second, 64 + room - 2 * length));
            let (even, odd) = (_mm256_shuffle_epi8(even, top_first), _mm256_shuffle_epi8(odd, top_first));
            // SAFETY: `place` has room for 64 bytes, and the last store ends at 58 at most.
            unsafe {
                _mm_storeu_si128(place.cast(), _mm256_castsi256_si128(even));
                _mm_storeu_si128(place.add(bytes).cast(), _mm256_castsi256_si128(odd));
                _mm_storeu_si128(place.add(2 * bytes).cast(), _mm256_extracti128_si256::<1>(even));
                _mm_storeu_si128(place.add(3 * bytes).cast(), _mm256_extracti128_si256::<1>(odd));
            }
        };
        // SAFETY: each of the four stores writes 16 bytes, which is more than `bytes`.
        unsafe { out.put_bytes(4 * bytes, _mm256_extract_epi8::<24>(ends) as u8, store) }
    }

    /// The first and the second integer of each pair.
    fn members(integers: __m256i) -> (__m256i, __m256i) {
        (_mm256_blend_epi32::<0xaa>(integers, _mm256_setzero_si256()), _mm256_srli_epi64::<32>(integers))
    }

    /// The first and the second lane of each half of two vectors.
    fn neighbours(left: __m256i, right: __m256i) -> [__m256i; 2] {
        [_mm256_unpacklo_epi64(left, right), _mm256_unpackhi_epi64(left, right)]
    }

    /// The first and the second half of two vectors.
    fn halves(left: __m256i, right: __m256i) -> [__m256i; 2] {
        [_mm256_permute2x128_si256::<0x20>(left, right), _mm256_permute2x128_si256::<0x31>(left, right)]
    }

    fn joined([first, second]: [__m256i; 2], second_length: __m256i) -> __m256i {
        // The mask spares the compiler a check for shifts beyond the lane, whose word is of no use.
        let shift = _mm256_and_si256(second_length, _mm256_set1_epi64x(63));
        _mm256_or_si256(_mm256_sllv_epi64(first, shift), second)
    }

    fn as_words(vectors: [__m256i; 2]) -> [[u64; 4]; 2] {
        // SAFETY: any vector is four words.
        unsafe { std::mem::transmute(vectors) }
    }
}
