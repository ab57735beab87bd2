//! The kernels for x86-64 processors with AVX-512 and its VBMI2 extension: Ice Lake, Zen 4 and later.
//! Where wider vectors gain nothing, they are those of AVX2.

/// Enables, for each function, the features that [`is_available`] asks the processor for.
macro_rules! vectorised {
    ($($function:item)+) => {$(
        #[inline]
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt,movbe")]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2")]
        $function
    )+};
}

mod integers;
mod reals;
mod rice;

use super::avx2::{self, bitmap, pack, rice as avx2_rice, scale, unpack};
use super::choice::{InstructionSet, Kind};
use super::writer::Writer;
use super::{Kernels, Quantiser, SHORT_RUN, Scaler};
use crate::packing::Real;

/// Proof that this processor has the features of `vectorised!`.
#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

pub(super) fn is_available() -> bool {
    avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
}

impl Avx512 {
    #[inline]
    pub fn of(set: InstructionSet) -> Option<Self> {
        (set.0 == Kind::Avx512).then_some(Self(()))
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

impl Kernels for Avx512 {
    kernels! {
        integers::unpack_short(
            data: &[u8], position: usize, bits: u32, base: u32, count: usize,
            out: &mut [u32; SHORT_RUN]
        );
        integers::unary_ends(words: [u64; 2], ends: &mut [u8; 136]) -> Option<usize>;
        integers::add_differences(codes: &[u32], before: u32, samples: &mut [u32]) -> u32;
        integers::running_sum(integers: &mut [u32], sum: u32) -> u32;
        reals::unpack_scaled<T>(
            data: &[u8], position: usize, bits: u32, scaler: &Scaler, out: &mut [T]
        );
        reals::scale<T>(integers: &[u32], scaler: &Scaler, out: &mut [T]);
        reals::quantise<T>(values: &[T], quantiser: &Quantiser, out: &mut [u32]);
        reals::pack_quantised<T>(values: &[T], quantiser: &Quantiser, bits: u32, out: &mut Vec<u8>);
        reals::range<T>(values: &[T]) -> Option<(f64, f64)>;
        reals::expand<T>(bitmap: &[u8], present: usize, missing: T, values: &mut [T]);
        rice::unary_words(codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2];
        rice::put_low_parts(codes: &[u32; SHORT_RUN], low_bits: u32, out: &mut Writer);

        unpack::unpack(data: &[u8], position: usize, bits: u32, base: u32, out: &mut [u32]);
        avx2_rice::low_words(codes: &[u32; SHORT_RUN], low_bits: u32) -> [[u64; 4]; 2];
        avx2_rice::high_sums(codes: &[u32; SHORT_RUN]) -> (u32, [u16; 4]);
        bitmap::mark_present<T>(values: &[T], missing: T, bitmap: &mut [u8]);
        bitmap::select<T>(bitmap: &[u8], values: &[T], out: &mut Vec<T>);
    }
}
