//! The kernels of each instruction set that this processor has against the portable ones, and those against one value at a time, at every
//! width and on input that starts anywhere.

use proptest::prelude::*;

use super::{InstructionSet, Kernels, Portable, Scaler, dispatch};
use crate::packing::tests::{fields, noise, seeded};
use crate::packing::{Real, Scaling, bits};

fn scaling(bits: u32) -> Scaling {
    Scaling { reference: 3.3, binary_scale: 9 - bits as i32, decimal_scale: 1, bits }
}

fn unpacks_alike<T: Real>(
    data: &[u8],
    position: usize,
    bits: u32,
    skip: usize,
    count: usize,
) -> bool {
    let scaler = scaling(bits).scaler_for::<T>();
    let integer = |index| bits::read(data, position + index * bits as usize, bits);
    let (mut chosen, mut portable) = (vec![T::default(); skip + count], vec![T::default(); count]);
    dispatch!(|kernels| kernels.unpack_scaled(data, position, bits, &scaler, &mut chosen[skip..]));
    Portable.unpack_scaled(data, position, bits, &scaler, &mut portable);
    let single = (0..count).map(|index| T::nearest(scaler.value(integer(index) as f64)));
    chosen[skip..] == portable && single.eq(portable)
}

fn packs_alike<T: Real>(values: &[T], bits: u32) -> bool {
    let quantiser = scaling(bits).quantiser();
    let (mut chosen, mut portable) = (vec![7], vec![7]);
    dispatch!(|kernels| kernels.pack_quantised(values, &quantiser, bits, &mut chosen));
    Portable.pack_quantised(values, &quantiser, bits, &mut portable);
    let mut integers = vec![0; values.len()];
    if bits <= 32 {
        super::quantise(values, &quantiser, &mut integers);
    }
    let holds = |(index, &value): (usize, &T)| {
        let packed = bits::read(&portable[1..], index * bits as usize, bits);
        packed == quantiser.integer(value.into()) && (bits > 32 || packed == integers[index].into())
    };
    chosen == portable && values.iter().enumerate().all(holds)
}

fn masks_alike<T: Real>(values: &[T], missing: T) -> bool {
    let same = |left: &[T], right: &[T]| {
        left.len() == right.len()
            && left.iter().zip(right).all(|(left, &right)| left.matches(right))
    };
    let mut masks = [(); 2].map(|()| vec![0; values.len().div_ceil(8)]);
    dispatch!(|kernels| kernels.mark_present(values, missing, &mut masks[0]));
    Portable.mark_present(values, missing, &mut masks[1]);
    let (mut chosen, mut portable) = (Vec::new(), Vec::new());
    dispatch!(|kernels| kernels.select(&masks[0], values, &mut chosen));
    Portable.select(&masks[1], values, &mut portable);
    let (present, selects_alike) = (portable.len(), same(&chosen, &portable));
    chosen.resize(values.len(), T::nearest(-1.0));
    portable.resize(values.len(), T::nearest(-1.0));
    dispatch!(|kernels| kernels.expand(&masks[0], present, missing, &mut chosen));
    Portable.expand(&masks[1], present, missing, &mut portable);
    masks[0] == masks[1]
        && dispatch!(|kernels| kernels.count_ones(&masks[0])) == present
        && selects_alike
        && same(&chosen, values)
        && same(&portable, values)
}

/// Whether `integers` of `bits` bits give the same values from an array and from packed octets.
fn scales_alike<T: Real>(integers: &[u32], bits: u32, scaler: &Scaler, skip: usize) -> bool {
    let mut data = Vec::new();
    let mut writer = bits::Writer::new(&mut data);
    integers.iter().for_each(|&integer| writer.put(integer.into(), bits));
    writer.align();
    let mut found = [(); 2].map(|()| vec![T::default(); skip + integers.len()]);
    super::scale(integers, scaler, &mut found[0][skip..]);
    super::unpack_scaled(&data, bits, scaler, &mut found[1][skip..]);
    let wanted = integers.iter().map(|&integer| T::nearest(scaler.value(integer.into())));
    found[0] == found[1] && wanted.eq(found[0][skip..].iter().copied())
}

fn singles(values: &[f64]) -> Vec<f32> {
    values.iter().map(|&value| value as f32).collect()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn unpacking(seed: u64, position in 0..40usize, skip in 0..8usize, count in 0..300usize) {
        InstructionSet::with_each(|| {
            for bits in 0..=64 {
                let length = (position + count * bits as usize).div_ceil(8);
                let data: Vec<u8> = noise(seed).take(length).map(|word| word as u8).collect();
                prop_assert!(unpacks_alike::<f64>(&data, position, bits, skip, count), "{bits}");
                prop_assert!(unpacks_alike::<f32>(&data, position, bits, skip, count), "{bits}");
                if bits <= 32 {
                    // More than the data hold, to read zeros beyond them.
                    let mut out = vec![0; count + 20];
                    dispatch!(|kernels| kernels.unpack(&data, position, bits, 5, &mut out));
                    for (index, integer) in out.into_iter().enumerate() {
                        let single = bits::read(&data, position + index * bits as usize, bits) as u32;
                        prop_assert_eq!(integer, single.wrapping_add(5));
                    }
                }
            }
            Ok(())
        })?;
    }

    #[test]
    fn packing(seed: u64, skip in 0..8usize, count in 8..200usize) {
        InstructionSet::with_each(|| {
            // A little beyond the scaling's range at both ends.
            let value = |word| f64::from(word) / f64::from(u32::MAX) * 53.0;
            let values: Vec<f64> = noise(seed).take(count).map(value).collect();
            for bits in 1..64 {
                prop_assert!(packs_alike(&values[skip..], bits), "{bits}");
                prop_assert!(packs_alike(&singles(&values)[skip..], bits), "{bits}");
            }
            Ok(())
        })?;
    }

    #[test]
    fn ranges(values in fields(), skip in 0..8usize, fault: prop::sample::Index) {
        InstructionSet::with_each(|| {
            let mut values = [&values[..], &[50.0; 8]].concat();
            let values = &mut values[skip..];
            let by = |pick: fn(f64, f64) -> f64| values.iter().copied().reduce(pick).unwrap();
            let expected = (by(f64::min), by(f64::max));
            prop_assert_eq!(Portable.range(values), Some(expected));
            prop_assert_eq!(dispatch!(|kernels| kernels.range(values)), Some(expected));
            let rounded = (f64::from(expected.0 as f32), f64::from(expected.1 as f32));
            prop_assert_eq!(dispatch!(|kernels| kernels.range(&singles(values))), Some(rounded));
            *fault.get_mut(values) = f64::NAN;
            prop_assert_eq!(Portable.range(values), None);
            prop_assert_eq!(dispatch!(|kernels| kernels.range(values)), None);
            Ok(())
        })?;
    }

    #[test]
    fn rice_words(seed: u64, high_bits in 1..3u32) {
        InstructionSet::with_each(|| {
            for low_bits in 0..16 {
                let mut codes = noise(seed).map(|word| word >> (32 - high_bits - low_bits));
                let codes = &std::array::from_fn(|_| codes.next().unwrap());
                let unary = dispatch!(|kernels| kernels.unary_words(codes, low_bits));
                prop_assert_eq!(unary, Portable.unary_words(codes, low_bits));
                let low = dispatch!(|kernels| kernels.low_words(codes, low_bits));
                prop_assert_eq!(low, Portable.low_words(codes, low_bits));
                for lead in (0..8).filter(|_| low_bits <= bits::MOST_AT_ONCE / 4) {
                    let streams = [true, false].map(|is_whole| {
                        let mut stream = Vec::new();
                        let mut out = bits::Writer::new(&mut stream);
                        out.put(0x55 >> (7 - lead), lead);
                        if is_whole {
                            dispatch!(|kernels| kernels.put_low_parts(codes, low_bits, &mut out));
                        } else {
                            let low = |code: u32| code & !(u32::MAX << low_bits);
                            codes.iter().for_each(|&code| out.put(low(code).into(), low_bits));
                        }
                        out.put(1, 1);
                        out.align();
                        stream
                    });
                    prop_assert_eq!(&streams[0], &streams[1]);
                }
            }
            Ok(())
        })?;
    }

    #[test]
    fn rice_blocks(seed: u64, bits in 0..=26u32, zeros in 0..4usize) {
        InstructionSet::with_each(|| {
            let mut words = noise(seed);
            let codes: &[u32; 32] = &std::array::from_fn(|_| (u64::from(words.next().unwrap()) >> (32 - bits)) as u32);
            prop_assert_eq!(dispatch!(|kernels| kernels.high_sums(codes)), Portable.high_sums(codes));
            let mut sparse = || (0..=zeros / 2).fold(u64::MAX, |all, _| all & ((u64::from(words.next().unwrap()) * 0x1_0000_0001) | zeros as u64));
            let (windows, mut ends) = ([sparse(), sparse()], [[0; 136]; 2]);
            let length = dispatch!(|kernels| kernels.unary_ends(windows, &mut ends[0]));
            prop_assert_eq!(length, Portable.unary_ends(windows, &mut ends[1]));
            prop_assert!(length.is_none() || ends[0][..32] == ends[1][..32]);
            Ok(())
        })?;
    }

    #[test]
    fn short_runs(seed: u64, position in 0..900usize) {
        InstructionSet::with_each(|| {
            let data: Vec<u8> = noise(seed).take(200).map(|word| word as u8).collect();
            for bits in 0..=32 {
                let (mut chosen, mut portable) = ([0; 32], [0; 32]);
                dispatch!(|kernels| kernels.unpack_short(&data, position, bits, 9, 32, &mut chosen));
                Portable.unpack_short(&data, position, bits, 9, 32, &mut portable);
                prop_assert_eq!(chosen, portable, "{} bits", bits);
            }
            Ok(())
        })?;
    }

    #[test]
    fn scaling_by_every_path(seed: u64, skip in 0..16usize, count in 0..100usize, streams: bool) {
        InstructionSet::with_each(|| {
            for (bits, reference) in [(12, 250.5), (24, -3.25), (25, 0.0), (32, 1e-20)] {
                let scaler = Scaler { step: 0.125, reference, decimal: 1.0, streams };
                let integers: Vec<u32> = noise(seed).take(count).map(|word| word >> (32 - bits)).collect();
                prop_assert!(scales_alike::<f64>(&integers, bits, &scaler, skip));
                prop_assert!(scales_alike::<f32>(&integers, bits, &scaler, skip));
            }
            Ok(())
        })?;
    }

    #[test]
    fn differences(seed: u64, count in 0..100usize, before: u32) {
        InstructionSet::with_each(|| {
            let codes: Vec<u32> = noise(seed).take(count).map(|word| word >> 14).collect();
            let (mut chosen, mut portable) = (vec![0; count], vec![0; count]);
            let all = dispatch!(|kernels| kernels.add_differences(&codes, before >> 9, &mut chosen));
            prop_assert_eq!((all, &chosen), (Portable.add_differences(&codes, before >> 9, &mut portable), &portable));
            Ok(())
        })?;
    }

    #[test]
    fn running_sums(seed: u64, count in 0..100usize, start: u32) {
        InstructionSet::with_each(|| {
            let mut chosen: Vec<u32> = noise(seed).take(count).collect();
            let mut portable = chosen.clone();
            let last = dispatch!(|kernels| kernels.running_sum(&mut chosen, start));
            prop_assert_eq!((last, chosen), (Portable.running_sum(&mut portable, start), portable));
            Ok(())
        })?;
    }

    #[test]
    fn bitmaps(values in fields(), threshold in 0.0..100.0, by_nan: bool) {
        InstructionSet::with_each(|| {
            let missing = if by_nan { f64::NAN } else { 9999.0 };
            let masked = |&value| if value < threshold { missing } else { value };
            let values: Vec<f64> = values.iter().map(masked).collect();
            prop_assert!(masks_alike(&values, missing));
            prop_assert!(masks_alike(&singles(&values), missing as f32));
            Ok(())
        })?;
    }
}

#[test]
fn gaps_of_every_length_are_filled_in_a_field_beyond_the_cache() {
    const POINTS: usize = (4 << 20) + 77;
    let (mut bitmap, mut wanted) = (vec![0u8; POINTS.div_ceil(8)], vec![9999.0; POINTS]);
    let places: Vec<_> = (0..).map(|n| 700 + n * n * n).take_while(|&at| at < POINTS).collect();
    for &place in &places {
        bitmap[place / 8] |= 0x80 >> (place % 8);
        wanted[place] = place as f64;
    }
    InstructionSet::with_each(|| {
        // One more in front, so that the field starts anywhere in a cache line.
        let mut values = vec![0.0; 1 + POINTS];
        values[1..].iter_mut().zip(&places).for_each(|(value, &place)| *value = place as f64);
        dispatch!(|kernels| kernels.expand(&bitmap, places.len(), 9999.0, &mut values[1..]));
        (values[1..] == wanted).then_some(()).ok_or(super::instruction_set())
    })
    .unwrap();
}
