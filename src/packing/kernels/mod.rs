//! The inner loops that every packing shares.
//!
//! [`Kernels`] lists them, each with a portable body. An instruction set overrides those that
//! the compiler can't vectorise by itself, and gives the same bits. [`dispatch!`] picks the set.
#![allow(unsafe_code)]

/// Overrides each kernel with the function of the same name in the module before it.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! kernels {
    ($($module:ident::$name:ident $(<$real:ident>)? ($($argument:ident: $type:ty),+) $(-> $result:ty)?;)+) => {$(
        #[inline(always)]
        fn $name $(<$real: Real>)? (self, $($argument: $type),+) $(-> $result)? {
            // SAFETY: `self` proves the features.
            unsafe { $module::$name($($argument),+) }
        }
    )+};
}

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod choice;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod patterns;
mod portable;
#[cfg(test)]
mod tests;
pub(super) mod writer;

use super::Real;
pub(crate) use choice::InstructionSet;
pub use choice::instruction_set;
pub(super) use portable::expand_from;
pub(crate) use portable::{Kernels, Portable};

/// Spare items to reserve in a buffer that a kernel appends to, as it stores whole vectors.
pub(crate) const SLACK: usize = 64;

/// The integers that the kernels for groups and blocks take at once.
pub(super) const SHORT_RUN: usize = 32;

/// Evaluates the body with the best [`Kernels`] for this processor. The body is compiled once for
/// each instruction set, and so is every `#[inline(always)]` function that it calls.
macro_rules! dispatch {
    (|$kernels:ident| $body:expr) => {
        'chosen: {
            #[allow(unused_variables, reason = "some processors have only the portable kernels")]
            let set = $crate::packing::kernels::InstructionSet::chosen();
            #[cfg(target_arch = "x86_64")]
            if let Some($kernels) = $crate::packing::kernels::avx512::Avx512::of(set) {
                break 'chosen $kernels.run(
                    #[inline(always)]
                    || $body,
                );
            } else if let Some($kernels) = $crate::packing::kernels::avx2::Avx2::of(set) {
                break 'chosen $kernels.run(
                    #[inline(always)]
                    || $body,
                );
            }
            #[cfg(target_arch = "aarch64")]
            if let Some($kernels) = $crate::packing::kernels::neon::Neon::of(set) {
                break 'chosen ($body);
            }
            let $kernels = $crate::packing::kernels::Portable;
            break 'chosen ($body);
        }
    };
}
pub(crate) use dispatch;

/// Whether an array would push everything else out of the last cache, and itself too.
fn is_beyond_cache<T>(array: &[T]) -> bool {
    size_of_val(array) >= 32 << 20
}

/// The map from integers to values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaler {
    /// A power of two.
    pub step: f64,
    pub reference: f64,
    pub decimal: f64,
    /// Whether the values are to go straight to memory, past the caches.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub streams: bool,
}

impl Scaler {
    /// The same for values that go into `out`.
    pub fn filling<T>(self, out: &[T]) -> Self {
        Self { streams: is_beyond_cache(out), ..self }
    }

    /// Whether doubles hold, without rounding, every sum of up to `count` values whose integers are
    /// at most `largest`. The order of such sums does not matter.
    pub fn sums_exactly(&self, largest: u32, count: usize) -> bool {
        let digits = self.reference.to_bits() | 1 << 52;
        let exponent = (self.reference.to_bits() >> 52 & 0x7ff) as i32 - 1075;
        let last_place = super::power(2.0, exponent + digits.trailing_zeros() as i32);
        let grain = if self.reference == 0.0 { self.step } else { self.step.min(last_place) };
        let magnitude = self.reference.abs() + f64::from(largest) * self.step;
        self.decimal == 1.0 && magnitude * (count as f64) < grain * (1u64 << 53) as f64
    }

    /// Whether arithmetic in single precision gives the doubles, rounded, for integers of `bits`.
    #[cfg(target_arch = "x86_64")]
    fn suits_singles(&self, bits: u32) -> bool {
        bits <= f32::MANTISSA_DIGITS
            && (1e-30..1e30).contains(&self.step)
            && f64::from(self.reference as f32) == self.reference
            && self.sums_exactly(1 << bits, 1)
    }

    /// The order of operations is ecCodes': folding the factors would change the last bit.
    #[inline(always)]
    pub fn value(&self, integer: f64) -> f64 {
        (integer * self.step + self.reference) * self.decimal
    }
}

/// The map from values to integers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantiser {
    pub decimal: f64,
    pub reference: f64,
    /// A power of two.
    pub per_step: f64,
    pub largest: f64,
}

impl Quantiser {
    /// The nearest integer from zero to `largest`.
    #[inline(always)]
    pub fn integer(&self, value: f64) -> u64 {
        self.steps(value) as u64
    }

    /// The same if `largest` has at most 32 bits, without the cast, which compilers don't vectorise.
    #[inline(always)]
    fn small_integer(&self, value: f64) -> u32 {
        // Adding this rounds to the nearest integer, and leaves that in the low bits.
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let steps = self.steps(value);
        let steps = if steps > 0.0 { steps } else { 0.0 };
        let nearest = steps + ROUNDER;
        (nearest.to_bits() - u64::from(nearest - ROUNDER > steps)) as u32
    }

    #[inline(always)]
    fn steps(&self, value: f64) -> f64 {
        let steps = (value * self.decimal - self.reference) * self.per_step + 0.5;
        if steps < self.largest { steps } else { self.largest }
    }
}

/// Starts to bring `data` into the cache, where the processor has an instruction for that.
pub(super) fn prefetch(data: &[u8]) {
    #[cfg(target_arch = "x86_64")]
    for line in data.chunks(64) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it changes nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = data;
}

/// Reads integers of at most 64 bits as values.
pub(crate) fn unpack_scaled<T: Real>(data: &[u8], bits: u32, scaler: &Scaler, out: &mut [T]) {
    dispatch!(|kernels| kernels.unpack_scaled(data, 0, bits, scaler, out))
}

/// Turns integers into values.
pub(crate) fn scale<T: Real>(integers: &[u32], scaler: &Scaler, out: &mut [T]) {
    dispatch!(|kernels| kernels.scale(integers, scaler, out))
}

/// Turns values into integers of at most 32 bits.
pub(crate) fn quantise<T: Real>(values: &[T], quantiser: &Quantiser, out: &mut [u32]) {
    dispatch!(|kernels| kernels.quantise(values, quantiser, out))
}

/// Appends values as integers of 1 to 64 bits, padded to a whole octet.
pub(crate) fn pack_quantised<T: Real>(
    values: &[T],
    quantiser: &Quantiser,
    bits: u32,
    out: &mut Vec<u8>,
) {
    dispatch!(|kernels| kernels.pack_quantised(values, quantiser, bits, out))
}
