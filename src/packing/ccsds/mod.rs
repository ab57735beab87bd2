//! CCSDS packing: the adaptive Rice coding of CCSDS 121.0-B, in the octets that libaec writes.
//!
//! Samples are coded in blocks, each by whichever of four options is shortest. With preprocessing,
//! what is coded is each sample's mapped difference from the one before, and every `interval`
//! blocks start afresh from a reference sample.

mod decode;
mod encode;
mod predictor;
#[cfg(test)]
mod tests;

use super::consumer::{AllValues, Consumer, MaskedValues};
use super::kernels::{self, dispatch};
use super::{Precision, Real, Scaling, ValueRange, bitmap};
use crate::error::{Result, fail};

/// The numbers that template 5.42 adds to simple packing's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Options {
    pub flags: u8,
    pub block_size: u8,
    /// Blocks from one reference sample to the next.
    pub interval: u16,
}

// Flags 2 and 4 describe libaec's buffer of samples, not the stream.
const SIGNED: u8 = 1;
const PREPROCESS: u8 = 8;
const RESTRICTED: u8 = 16;
const PAD_INTERVAL: u8 = 32;

/// A run of zero blocks ends, at the latest, at a multiple of this many blocks.
const SEGMENT: usize = 64;

/// The code for zero blocks up to the end of the segment. Longer runs than this move up by one.
const REST_OF_SEGMENT: usize = 4;

/// Samples that pass from one stage to the next at a time.
const BATCH: usize = 2048;

/// What the options and the width make of a stream.
#[derive(Clone, Copy)]
struct Format {
    bits: u32,
    /// The width of the identifier that names a block's option.
    id_bits: u32,
    block_size: usize,
    interval: usize,
    preprocess: bool,
    pad_interval: bool,
    /// The bit whose flipping puts signed samples in the order of unsigned ones, or zero.
    sign: u32,
}

impl Format {
    fn new(bits: u32, options: &Options) -> Result<Self> {
        let Options { flags, block_size, interval } = *options;
        let id_bits = match (bits, flags & RESTRICTED != 0) {
            (1..=2, true) => 1,
            (3..=4, true) => 2,
            (1..=8, false) => 3,
            (9..=16, _) => 4,
            (17..=32, _) => 5,
            _ => fail!(InvalidBitsPerValue, "ccsdsFlags {flags} can't code {bits} bits a value"),
        };
        if block_size == 0 || block_size % 2 == 1 {
            fail!(Encoding, "ccsdsBlockSize is {block_size}, and must be even and positive");
        }
        if interval == 0 {
            fail!(Encoding, "ccsdsRsi must be positive");
        }
        let preprocess = flags & PREPROCESS != 0;
        Ok(Self {
            bits,
            id_bits,
            block_size: block_size.into(),
            interval: interval.into(),
            preprocess,
            pad_interval: flags & PAD_INTERVAL != 0,
            sign: u32::from(preprocess && flags & SIGNED != 0) << (bits - 1),
        })
    }

    fn largest_sample(&self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// The identifier of an uncoded block.
    fn uncoded_id(&self) -> u32 {
        (1 << self.id_bits) - 1
    }

    /// The samples in an interval, and in the whole blocks of a batch.
    fn spans(&self) -> (usize, usize) {
        (self.interval * self.block_size, BATCH / self.block_size * self.block_size)
    }
}

/// Fills `out` with the first values of `data`.
pub(crate) fn decode<T: Real>(
    scaling: &Scaling,
    options: &Options,
    data: &[u8],
    out: &mut [T],
) -> Result<()> {
    if scaling.fill_if_constant(out) {
        return Ok(());
    }
    feed(scaling, options, data, out.len(), &mut AllValues::new(scaling.scaler_for::<T>(), out))
}

/// Fills the points of `out` that `bitmap` has with the first values of `data`, and the others with
/// `missing`. The field must not be constant.
pub(crate) fn decode_masked<T: Real>(
    scaling: &Scaling,
    options: &Options,
    data: &[u8],
    bitmap: &[u8],
    missing: T,
    out: &mut [T],
) -> Result<()> {
    let count = bitmap::count(bitmap, out.len())?;
    let mut values = MaskedValues::new(scaling.scaler_for::<T>(), bitmap, missing, out);
    feed(scaling, options, data, count, &mut values)?;
    values.finish();
    Ok(())
}

/// Gives `consumer` the integers of a field of `count` values that is not constant.
pub(crate) fn feed(
    scaling: &Scaling,
    options: &Options,
    data: &[u8],
    count: usize,
    consumer: &mut dyn Consumer,
) -> Result<()> {
    let format = Format::new(scaling.bits, options)?;
    dispatch!(|kernels| decode::stream(kernels, format, data, count, consumer))
}

/// Chooses a scaling for `values` and appends them to `out`.
pub(crate) fn encode<T: Real>(
    values: &[T],
    precision: &Precision,
    options: &Options,
    out: &mut Vec<u8>,
) -> Result<Scaling> {
    let (range, bits) = (ValueRange::of(values)?, precision.width());
    let scaling = if precision.steps.is_some() {
        Scaling::choose(range, precision)?
    } else if range.is_constant() {
        return Scaling::constant(range.min, precision.format);
    } else if precision.binary_scale == 0 && precision.decimal_scale != 0 {
        Scaling::at_decimal_scale(range, precision.decimal_scale, bits, precision.format)?
    } else {
        Scaling::for_width(range, bits, precision.format)?
    };
    let format = Format::new(scaling.bits, options)?;
    let quantiser = scaling.quantiser();
    let samples =
        |start: usize, out: &mut [u32]| kernels::quantise(&values[start..], &quantiser, out);
    encode_samples(format, values.len(), &samples, out)?;
    Ok(scaling)
}

/// Appends `count` samples, with which `samples` fills an array from a given index on.
fn encode_samples(
    format: Format,
    count: usize,
    samples: &dyn Fn(usize, &mut [u32]),
    out: &mut Vec<u8>,
) -> Result<()> {
    dispatch!(|kernels| encode::stream(kernels, format, count, samples, out))
}
