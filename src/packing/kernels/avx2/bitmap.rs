//! Bitmaps. A vector holds four doubles or eight floats, and moves as eight 32-bit lanes.

use std::arch::x86_64::*;

use super::{
    Kernels, Portable, Real, before_alignment, is_double, load_reals, reverse_bits, store_vector,
};
use crate::packing::kernels::{expand_from, is_beyond_cache};

/// For each pattern of a vector's bits in the bitmap, the lane that each lane is filled from.
struct Moves {
    /// From coded values to points. A missing point has -1.
    spread: [[i8; 8]; 256],
    /// From points to coded values.
    gather: [[i8; 8]; 256],
}

impl Moves {
    const fn for_points(points: usize) -> Self {
        let mut moves = Self { spread: [[-1; 8]; 256], gather: [[0; 8]; 256] };
        let mut pattern = 0;
        while pattern < 1 << points {
            let (mut lane, mut coded) = (0, 0);
            while lane < 8 {
                if pattern >> (points - 1 - lane * points / 8) & 1 == 1 {
                    moves.spread[pattern][lane] = coded as i8;
                    moves.gather[pattern][coded] = lane as i8;
                    coded += 1;
                }
                lane += 1;
            }
            pattern += 1;
        }
        moves
    }

    fn of<T: Real>() -> &'static Self {
        static DOUBLES: Moves = Moves::for_points(4);
        static FLOATS: Moves = Moves::for_points(8);
        if is_double::<T>() { &DOUBLES } else { &FLOATS }
    }
}

/// Points that are looked at together, as they are mostly all present or all missing.
const RUN: usize = 32;

/// Below this many bytes, the fence after streaming stores costs more than they save.
const SHORTEST_STREAMED: usize = 4096;

/// The points in one vector.
const fn points<T: Real>() -> usize {
    32 / size_of::<T>()
}

/// The bits of the vector that starts at `point` of a run.
#[inline]
fn pattern<T: Real>(run: u32, point: usize) -> usize {
    (run << point >> (RUN - points::<T>())) as usize
}

vectorised! {
    fn load_vector<T: Real>(values: &[T]) -> __m256 {
        // SAFETY: the slice is 32 bytes long.
        unsafe { _mm256_loadu_ps(values[..points::<T>()].as_ptr().cast()) }
    }

    fn lanes(moves: [i8; 8]) -> __m256i {
        _mm256_cvtepi8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(moves.map(i8::cast_unsigned))))
    }

    /// Fills a stretch of missing points. A long one goes past the caches.
    pub(in crate::packing::kernels) fn stream_gap<T: Real>(gap: &mut [T], missing: T) {
        if size_of_val(gap) < SHORTEST_STREAMED {
            return gap.fill(missing);
        }
        let (head, aligned) = gap.split_at_mut(before_alignment(gap));
        let (filler, mut vectors) = (load_vector(&[missing; 8]), aligned.chunks_exact_mut(points::<T>()));
        head.fill(missing);
        vectors.by_ref().for_each(|vector| store_vector(vector, filler, true));
        vectors.into_remainder().fill(missing);
        _mm_sfence();
    }

    pub(in crate::packing::kernels) fn expand<T: Real>(bitmap: &[u8], present: usize, missing: T, values: &mut [T]) {
        let runs = values.len() / RUN;
        let mut present = expand_from(runs * RUN, bitmap, present, missing, values);
        let (moves, filler) = (Moves::of::<T>(), load_vector(&[missing; 8]));
        let (streams, mut gap_end) = (is_beyond_cache(values), runs * RUN);
        for (index, run) in bitmap.as_chunks().0[..runs].iter().enumerate().rev() {
            let (run, start) = (u32::from_be_bytes(*run), index * RUN);
            if streams {
                if run == 0 {
                    continue;
                }
                stream_gap(&mut values[start + RUN..gap_end], missing);
                gap_end = start;
            }
            if present == start + RUN {
                return;
            } else if run == 0 {
                values[start..start + RUN].fill(missing);
            } else if run == u32::MAX {
                present -= RUN;
                values.copy_within(present..present + RUN, start);
            } else {
                for point in (0..RUN).step_by(points::<T>()).rev() {
                    let pattern = pattern::<T>(run, point);
                    present -= pattern.count_ones() as usize;
                    let lanes = lanes(moves.spread[pattern]);
                    let coded = _mm256_permutevar8x32_ps(load_vector(&values[present..]), lanes);
                    let vector = _mm256_blendv_ps(coded, filler, _mm256_castsi256_ps(lanes));
                    store_vector(&mut values[start + point..], vector, false);
                }
            }
        }
        if streams {
            stream_gap(&mut values[..gap_end], missing);
        }
    }

    pub(in crate::packing::kernels) fn mark_present<T: Real>(values: &[T], missing: T, bitmap: &mut [u8]) {
        let (vectors, rest) = values.as_chunks();
        let sentinel = _mm256_set1_pd(missing.into());
        let by_nan = missing.into().is_nan();
        let present = |values| {
            _mm256_movemask_pd(if by_nan {
                _mm256_cmp_pd::<_CMP_ORD_Q>(values, values)
            } else {
                _mm256_cmp_pd::<_CMP_NEQ_UQ>(values, sentinel)
            }) as u8
        };
        for (octet, vector) in bitmap.iter_mut().zip(vectors) {
            let [low, high] = load_reals(vector);
            *octet = present(low) | present(high) << 4;
        }
        reverse_bits(&mut bitmap[..vectors.len()]);
        Portable.mark_present(rest, missing, &mut bitmap[vectors.len()..]);
    }

    pub(in crate::packing::kernels) fn select<T: Real>(bitmap: &[u8], values: &[T], out: &mut Vec<T>) {
        let (runs, rest) = values.as_chunks::<RUN>();
        let moves = Moves::of::<T>();
        for (values, run) in runs.iter().zip(bitmap.as_chunks().0) {
            let run = u32::from_be_bytes(*run);
            if run == u32::MAX {
                out.extend_from_slice(values);
            } else if run != 0 {
                out.reserve(RUN);
                let mut length = out.len();
                for point in (0..RUN).step_by(points::<T>()) {
                    let pattern = pattern::<T>(run, point);
                    let lanes = lanes(moves.gather[pattern]);
                    let coded = _mm256_permutevar8x32_ps(load_vector(&values[point..]), lanes);
                    // SAFETY: at most `point` of the `RUN` reserved places are taken.
                    unsafe { _mm256_storeu_ps(out.as_mut_ptr().add(length).cast(), coded) }
                    length += pattern.count_ones() as usize;
                }
                // SAFETY: the stores have written every place up to `length`.
                unsafe { out.set_len(length) }
            }
        }
        Portable.select(&bitmap[runs.len() * RUN / 8..], rest, out);
    }
}
