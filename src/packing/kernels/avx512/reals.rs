//! Between integers and values, and from coded values to points.

use std::arch::x86_64::*;

use super::avx2::bitmap::stream_gap;
use super::avx2::{before_alignment, is_double};
use super::integers::{load, store, unpacking};
use super::{Quantiser, Real, Scaler, pack, scale};
use crate::packing::kernels::patterns::NARROW;
use crate::packing::kernels::{Kernels, Portable, expand_from, is_beyond_cache};

vectorised! {
    /// Stores 64 bytes. If it `streams` them past the caches, the caller must end with a fence.
    fn store_vector<T: Real>(values: &mut [T], vector: __m512, streams: bool) {
        let start = values[..64 / size_of::<T>()].as_mut_ptr();
        // SAFETY: the slice is 64 bytes long, any bits are a `Real`, and alignment is checked.
        unsafe {
            if streams && start.addr().is_multiple_of(64) {
                _mm512_stream_ps(start.cast(), vector);
            } else {
                _mm512_storeu_ps(start.cast(), vector);
            }
        }
    }

    /// Fills each vector of `out` from the integers, of at most `bits` bits, that `integers` gives
    /// for its index.
    fn store_values<T: Real>(scaler: &Scaler, bits: u32, out: &mut [[T; 16]], integers: impl Fn(usize) -> __m512i) {
        let streams = scaler.streams;
        if !is_double::<T>() && scaler.suits_singles(bits) {
            let (step, reference) = (_mm512_set1_ps(scaler.step as f32), _mm512_set1_ps(scaler.reference as f32));
            for (index, values) in out.iter_mut().enumerate() {
                store_vector(values, _mm512_fmadd_ps(_mm512_cvtepi32_ps(integers(index)), step, reference), streams);
            }
        } else {
            let [step, reference, decimal] =
                [_mm512_set1_pd(scaler.step), _mm512_set1_pd(scaler.reference), _mm512_set1_pd(scaler.decimal)];
            let value = |integers| {
                _mm512_mul_pd(_mm512_add_pd(_mm512_mul_pd(_mm512_cvtepu32_pd(integers), step), reference), decimal)
            };
            for (index, values) in out.iter_mut().enumerate() {
                let integers = integers(index);
                let low = value(_mm512_castsi512_si256(integers));
                let high = value(_mm512_extracti64x4_epi64::<1>(integers));
                if is_double::<T>() {
                    store_vector(values, _mm512_castpd_ps(low), streams);
                    store_vector(&mut values[8..], _mm512_castpd_ps(high), streams);
                } else {
                    let low = _mm512_castps256_ps512(_mm512_cvtpd_ps(low));
                    store_vector(values, _mm512_insertf32x8::<1>(low, _mm512_cvtpd_ps(high)), streams);
                }
            }
        }
        if streams {
            _mm_sfence();
        }
    }

    pub(super) fn scale<T: Real>(integers: &[u32], scaler: &Scaler, out: &mut [T]) {
        let count = integers.len().min(out.len());
        let head = before_alignment(&out[..count]);
        let (vectors, rest) = integers[head..count].as_chunks::<16>();
        Portable.scale(&integers[..head], scaler, out);
        Portable.scale(rest, scaler, &mut out[count - rest.len()..]);
        store_values(scaler, 32, &mut out[head..].as_chunks_mut().0[..vectors.len()], |index| load(&vectors[index]));
    }

    pub(super) fn unpack_scaled<T: Real>(data: &[u8], position: usize, bits: u32, scaler: &Scaler, out: &mut [T]) {
        if !(1..=NARROW).contains(&bits) {
            return scale::unpack_scaled(data, position, bits, scaler, out);
        }
        let (head, out) = out.split_at_mut(before_alignment(out));
        Portable.unpack_scaled(data, position, bits, scaler, head);
        let (position, stride) = (position + head.len() * bits as usize, 2 * bits as usize);
        let near = data.get(position / 8..).unwrap_or_default();
        let count = (near.len().saturating_sub(64) / stride).min(out.len() / 16);
        let read = unpacking(position % 8, bits);
        store_values(scaler, bits, &mut out.as_chunks_mut().0[..count], |index| read(&near[index * stride..]));
        Portable.unpack_scaled(data, position + 8 * count * stride, bits, scaler, &mut out[16 * count..]);
    }

    /// The function that gives the integers of sixteen values.
    fn quantising<T: Real>(quantiser: &Quantiser) -> impl Fn(&[T; 16]) -> __m512i {
        let &Quantiser { decimal, reference, per_step, largest } = quantiser;
        let integers = move |values: &[T]| {
            let values = match is_double::<T>() {
                true => _mm512_castsi512_pd(load(values)),
                // SAFETY: eight of any `Real` are at least as long as eight floats.
                false => _mm512_cvtps_pd(unsafe { _mm256_loadu_ps(values[..8].as_ptr().cast()) }),
            };
            let offset = _mm512_sub_pd(_mm512_mul_pd(values, _mm512_set1_pd(decimal)), _mm512_set1_pd(reference));
            // `per_step` is a power of two, so fusing its product with the addition is exact.
            let steps = _mm512_fmadd_pd(offset, _mm512_set1_pd(per_step), _mm512_set1_pd(0.5));
            _mm512_cvttpd_epu32(_mm512_max_pd(_mm512_min_pd(steps, _mm512_set1_pd(largest)), _mm512_setzero_pd()))
        };
        move |values| _mm512_inserti64x4::<1>(_mm512_castsi256_si512(integers(values)), integers(&values[8..]))
    }

    /// Widths of whole octets. The others gain nothing from wider vectors.
    pub(super) fn pack_quantised<T: Real>(values: &[T], quantiser: &Quantiser, bits: u32, out: &mut Vec<u8>) {
        if !matches!(bits, 8 | 16 | 24 | 32) {
            return pack::pack_quantised(values, quantiser, bits, out);
        }
        let ((vectors, rest), size) = (values.as_chunks(), bits as usize / 8);
        let order: [u8; 64] = std::array::from_fn(|octet| (octet / size * 4 + size - 1 - octet % size) as u8);
        let (integers, order, length) = (quantising(quantiser), load(&order), 16 * size * vectors.len());
        out.reserve(length + 64);
        let spare = out.spare_capacity_mut().as_mut_ptr();
        for (index, values) in vectors.iter().enumerate() {
            let octets = _mm512_permutexvar_epi8(order, integers(values));
            // SAFETY: 64 octets after the start of each vector's place are reserved.
            unsafe {
                let start = spare.add(16 * size * index);
                match size {
                    ..=2 => _mm256_storeu_si256(start.cast(), _mm512_castsi512_si256(octets)),
                    _ => _mm512_storeu_si512(start.cast(), octets),
                }
            }
        }
        // SAFETY: the loop has written `length` octets.
        unsafe { out.set_len(out.len() + length) }
        Portable.pack_quantised(rest, quantiser, bits, out);
    }

    pub(super) fn range<T: Real>(values: &[T]) -> Option<(f64, f64)> {
        let (head, values) = values.split_at(before_alignment(values));
        let lanes = 64 / size_of::<T>();
        let (pairs, tail) = values.split_at(values.len() / (2 * lanes) * 2 * lanes);
        let (head, tail) = (Portable.range(head)?, Portable.range(tail)?);
        let (min, max, mut unordered) = (head.0.min(tail.0), head.1.max(tail.1), 0);
        let pairs = pairs.chunks_exact(2 * lanes).map(|pair| [load(pair), load(&pair[lanes..])]);
        let range = if is_double::<T>() {
            let (mut least, mut greatest) = (_mm512_set1_pd(min), _mm512_set1_pd(max));
            for [a, b] in pairs {
                let (a, b) = (_mm512_castsi512_pd(a), _mm512_castsi512_pd(b));
                (least, greatest) = (_mm512_min_pd(least, _mm512_min_pd(a, b)), _mm512_max_pd(greatest, _mm512_max_pd(a, b)));
                unordered |= u16::from(_mm512_cmp_pd_mask::<_CMP_UNORD_Q>(a, b));
            }
            (_mm512_reduce_min_pd(least), _mm512_reduce_max_pd(greatest))
        } else {
            let (mut least, mut greatest) = (_mm512_set1_ps(min as f32), _mm512_set1_ps(max as f32));
            for [a, b] in pairs {
                let (a, b) = (_mm512_castsi512_ps(a), _mm512_castsi512_ps(b));
                (least, greatest) = (_mm512_min_ps(least, _mm512_min_ps(a, b)), _mm512_max_ps(greatest, _mm512_max_ps(a, b)));
                unordered |= _mm512_cmp_ps_mask::<_CMP_UNORD_Q>(a, b);
            }
            (_mm512_reduce_min_ps(least).into(), _mm512_reduce_max_ps(greatest).into())
        };
        (unordered == 0).then_some(range)
    }

    pub(super) fn quantise<T: Real>(values: &[T], quantiser: &Quantiser, out: &mut [u32]) {
        let integers = quantising(quantiser);
        for (out, values) in out.as_chunks_mut().0.iter_mut().zip(values.as_chunks().0) {
            store(out, integers(values));
        }
        let done = values.len().min(out.len()) / 16 * 16;
        pack::quantise(&values[done..], quantiser, &mut out[done..]);
    }

    /// Works from the end, since no value moves towards the start.
    pub(super) fn expand<T: Real>(bitmap: &[u8], present: usize, missing: T, values: &mut [T]) {
        let runs = values.len() / 64;
        let mut present = expand_from(runs * 64, bitmap, present, missing, values);
        let (filler, lanes) = (load(&[missing; 16]), 64 / size_of::<T>());
        let (streams, mut gap_end) = (is_beyond_cache(values), runs * 64);
        for (index, run) in bitmap.as_chunks().0[..runs].iter().enumerate().rev() {
            let (run, start) = (u64::from_be_bytes(*run).reverse_bits(), index * 64);
            if streams {
                if run == 0 {
                    continue;
                }
                stream_gap(&mut values[start + 64..gap_end], missing);
                gap_end = start;
            }
            if present == start + 64 {
                return;
            } else if run == 0 {
                values[start..start + 64].fill(missing);
                continue;
            }
            for point in (0..64).step_by(lanes).rev() {
                let mask = run >> point & ((1 << lanes) - 1);
                present -= mask.count_ones() as usize;
                let coded = load(&values[present..]);
                let vector = match is_double::<T>() {
                    true => _mm512_mask_expand_epi64(filler, mask as u8, coded),
                    false => _mm512_mask_expand_epi32(filler, mask as u16, coded),
                };
                store_vector(&mut values[start + point..], _mm512_castsi512_ps(vector), false);
            }
        }
        if streams {
            stream_gap(&mut values[..gap_end], missing);
        }
    }
}
