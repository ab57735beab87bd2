//! The kernels for x86-64 processors with AVX2. Each leaves its last few items to [`Portable`].

/// Enables, for each function, the features that [`is_available`] asks the processor for.
macro_rules! vectorised {
    ($($function:item)+) => {$(
        #[inline]
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt,movbe")]
        $function
    )+};
}

pub(super) mod bitmap;
pub(super) mod pack;
pub(super) mod rice;
pub(super) mod scale;
pub(super) mod scan;
pub(super) mod unpack;

use std::arch::x86_64::*;

use super::choice::{InstructionSet, Kind};
use super::writer::Writer;
use super::{Kernels, Portable, Quantiser, SHORT_RUN, Scaler};
use crate::packing::Real;

/// Proof that this processor has the features of `vectorised!`.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("movbe")
}

impl Avx2 {
    #[inline]
    pub fn of(set: InstructionSet) -> Option<Self> {
        (set.0 == Kind::Avx2).then_some(Self(()))
    }

    /// Calls `job`, which is compiled with the features as far as it is inlined.
    #[inline]
    pub fn run<R>(self, job: impl FnOnce() -> R) -> R {
        vectorised! {
            fn call<R>(job: impl FnOnce() -> R) -> R {
                job()
            }
        }
        // SAFETY: `self` proves the features.
        unsafe { call(job) }
    }
}

impl Kernels for Avx2 {
    kernels! {
        unpack::unpack(data: &[u8], position: usize, bits: u32, base: u32, out: &mut [u32]);
        unpack::unpack_short(
            data: &[u8], position: usize, bits: u32, base: u32, count: usize,
            out: &mut [u32; SHORT_RUN]
        );
        scale::scale<T>(integers: &[u32], scaler: &Scaler, out: &mut [T]);
        scale::unpack_scaled<T>(
            data: &[u8], position: usize, bits: u32, scaler: &Scaler, out: &mut [T]
        );
        pack::quantise<T>(values: &[T], quantiser: &Quantiser, out: &mut [u32]);
        pack::pack_quantised<T>(values: &[T], quantiser: &Quantiser, bits: u32, out: &mut Vec<u8>);
        rice::unary_words(codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2];
        rice::low_words(codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2];
        rice::put_low_parts(codes: &[u32; SHORT_RUN], low_bits: u32, out: &mut Writer);
        rice::high_sums(codes: &[u32; SHORT_RUN]) -> (u32, [u16; 4]);
        scan::add_differences(codes: &[u32], before: u32, samples: &mut [u32]) -> u32;
        scan::range<T>(values: &[T]) -> Option<(f64, f64)>;
        scan::running_sum(integers: &mut [u32], sum: u32) -> u32;
        bitmap::expand<T>(bitmap: &[u8], present: usize, missing: T, values: &mut [T]);
        bitmap::mark_present<T>(values: &[T], missing: T, bitmap: &mut [u8]);
        bitmap::select<T>(bitmap: &[u8], values: &[T], out: &mut Vec<T>);
    }
}

/// Whether `T` is `f64`. Otherwise it is `f32`.
pub(super) const fn is_double<T: Real>() -> bool {
    size_of::<T>() == 8
}

/// How many of `values` come before the first that starts a cache line.
pub(super) fn before_alignment<T>(values: &[T]) -> usize {
    values.as_ptr().align_offset(64).min(values.len())
}

vectorised! {
    /// Turns masks, whose first lane is their lowest bit, into octets of a bitmap.
    fn reverse_bits(masks: &mut [u8]) {
        for mask in masks {
            *mask = mask.reverse_bits();
        }
    }

    fn load(integers: &[u32; 8]) -> __m256i {
        // SAFETY: the array is 32 bytes long.
        unsafe { _mm256_loadu_si256(integers.as_ptr().cast()) }
    }

    fn store(integers: &mut [u32; 8], vector: __m256i) {
        // SAFETY: the array is 32 bytes long.
        unsafe { _mm256_storeu_si256(integers.as_mut_ptr().cast(), vector) }
    }

    fn load_reals<T: Real>(values: &[T; 8]) -> [__m256d; 2] {
        let halves = [values.as_ptr(), values[4..].as_ptr()];
        // SAFETY: each half has four numbers of the type that is loaded.
        unsafe {
            if is_double::<T>() {
                [_mm256_loadu_pd(halves[0].cast()), _mm256_loadu_pd(halves[1].cast())]
            } else {
                let (low, high) = (_mm_loadu_ps(halves[0].cast()), _mm_loadu_ps(halves[1].cast()));
                [_mm256_cvtps_pd(low), _mm256_cvtps_pd(high)]
            }
        }
    }

    /// Stores 32 bytes. If it `streams` them past the caches, the caller must end with a fence.
    fn store_vector<T: Real>(values: &mut [T], vector: __m256, streams: bool) {
        let start = values[..32 / size_of::<T>()].as_mut_ptr();
        // SAFETY: the slice is 32 bytes long, any bits are a `Real`, and alignment is checked.
        unsafe {
            if streams && start.addr().is_multiple_of(32) {
                _mm256_stream_ps(start.cast(), vector);
            } else {
                _mm256_storeu_ps(start.cast(), vector);
            }
        }
    }

    fn store_reals<T: Real>(values: &mut [T; 8], [low, high]: [__m256d; 2], streams: bool) {
        if is_double::<T>() {
            store_vector(values, _mm256_castpd_ps(low), streams);
            store_vector(&mut values[4..], _mm256_castpd_ps(high), streams);
        } else {
            store_vector(values, _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low)), streams);
        }
    }
}
