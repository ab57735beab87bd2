//! The two parts of Rice codes, a whole block at a time.

use std::arch::x86_64::*;

use super::SHORT_RUN;
use super::integers::load;
use crate::packing::kernels::writer::{MOST_AT_ONCE, Writer};

/// For each number of low bits, the byte permutation that joins four lanes of 128 bits, each with
/// eight low parts, into one string. Its 64-bit lanes are numbers whose top byte comes first.
static JOINS: [[u8; 64]; MOST_AT_ONCE as usize / 4 + 1] = {
    let (mut joins, mut bits) = ([[0; 64]; _], 1);
    while bits < joins.len() {
        let mut byte = 0;
        while byte < 4 * bits {
            joins[bits][byte ^ 7] = (byte / bits * 16 + bits - 1 - byte % bits) as u8;
            byte += 1;
        }
        bits += 1;
    }
    joins
};

vectorised! {
    pub(super) fn unary_words(codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2] {
        let (one, shift) = (_mm512_set1_epi64(1), _mm_cvtsi32_si128(low_bits as i32));
        // The mask spares the compiler a check for shifts beyond the lane, whose word is of no use.
        let joined = |first, second, length| {
            _mm512_or_si512(_mm512_sllv_epi64(first, _mm512_and_si512(length, _mm512_set1_epi64(63))), second)
        };
        let pairs = |codes: &[u32]| {
            let high = _mm512_srl_epi32(load(codes), shift);
            let first = _mm512_add_epi64(_mm512_maskz_mov_epi32(0x5555, high), one);
            let second = _mm512_add_epi64(_mm512_srli_epi64::<32>(high), one);
            (joined(one, one, second), _mm512_add_epi64(first, second))
        };
        let evens = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
        let odds = _mm512_add_epi64(evens, one);
        let neighbours = |left, right| {
            [_mm512_permutex2var_epi64(left, evens, right), _mm512_permutex2var_epi64(left, odds, right)]
        };
        let (left, right) = (pairs(codes), pairs(&codes[16..]));
        let (words, lengths) = (neighbours(left.0, right.0), neighbours(left.1, right.1));
        let (words, lengths) = (joined(words[0], words[1], lengths[1]), _mm512_add_epi64(lengths[0], lengths[1]));
        let (next_words, next_lengths) = (swapped(words), swapped(lengths));
        let (words, lengths) = (joined(words, next_words, next_lengths), _mm512_add_epi64(lengths, next_lengths));
        // SAFETY: any vector is eight words.
        unsafe { std::mem::transmute(_mm512_permutex2var_epi64(words, evens, lengths)) }
    }

    /// Eight low parts fill whole bytes, so all 32 are put together by one permutation.
    pub(super) fn put_low_parts(codes: &[u32; SHORT_RUN], low_bits: u32, out: &mut Writer) {
        let low_halves = _mm512_slli_epi16::<1>(load(&std::array::from_fn::<u16, 32, _>(|lane| lane as u16)));
        let single = _mm512_permutex2var_epi16(load(codes), low_halves, load(&codes[16..]));
        let single = _mm512_and_si512(single, _mm512_set1_epi16((1 << low_bits) - 1));
        let pairs = _mm512_madd_epi16(single, _mm512_set1_epi32(1 << 16 | 1 << low_bits));
        let firsts = _mm512_mul_epu32(pairs, _mm512_set1_epi64(1 << (2 * low_bits)));
        let fours = _mm512_or_si512(firsts, _mm512_srli_epi64::<32>(pairs));
        let (length, others) = (_mm512_set1_epi64((4 * low_bits).into()), swapped(fours));
        let lower = _mm512_or_si512(_mm512_sllv_epi64(fours, length), others);
        let eights = _mm512_mask_srlv_epi64(lower, 0xaa, others, _mm512_sub_epi64(_mm512_set1_epi64(64), length));
        let string = _mm512_permutexvar_epi8(load(&JOINS[low_bits as usize]), eights);
        let last = _mm_cvtsi128_si32(_mm512_extracti32x4_epi32::<3>(lower)) as u8;
        let store = |lead: u32, place: *mut u8| {
            let before = _mm512_alignr_epi64::<7>(string, _mm512_setzero_si512());
            let moved = _mm512_shrdv_epi64(string, before, _mm512_set1_epi64(lead.into()));
            let top_first = _mm512_set4_epi32(0x0809_0a0b, 0x0c0d_0e0f, 0x0001_0203, 0x0405_0607);
            // SAFETY: `place` has room for 64 bytes.
            unsafe { _mm512_storeu_si512(place.cast(), _mm512_shuffle_epi8(moved, top_first)) }
        };
        // SAFETY: `store` writes 64 bytes, and `JOINS` has entries only for strings that are shorter.
        unsafe { out.put_bytes(4 * low_bits as usize, last, store) }
    }

    /// Each 64-bit lane's neighbour in its pair.
    fn swapped(lanes: __m512i) -> __m512i {
        _mm512_shuffle_epi32::<0x4e>(lanes)
    }
}
