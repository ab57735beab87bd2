//! Streams spelled out by hand for each option, and round trips over all the parameters.

use proptest::prelude::*;

use super::{Options, decode, decode_masked, encode};
use crate::packing::bitmap;
use crate::packing::kernels::InstructionSet;
use crate::packing::tests::{fields, in_bits, noise, octets, quantised, seeded};

/// Checks both ways that samples of four bits, from 0 to 15, are coded as `stream`.
fn codes_as(samples: &[u8], flags: u8, stream: &str) {
    let values: Vec<f64> = samples.iter().copied().map(f64::from).collect();
    let options = Options { flags, block_size: 8, interval: 128 };
    let (mut data, mut out) = (Vec::new(), vec![0.0; values.len()]);
    let scaling = encode(&values, &in_bits(4), &options, &mut data).unwrap();
    assert_eq!(data, octets(stream));
    decode(&scaling, &options, &data, &mut out).unwrap();
    assert_eq!(out, values);
}

const ROUGH: [u8; 8] = [0, 15, 14, 15, 13, 15, 12, 15];
const UNCODED: &str = "111 0000 1111 1110 1111 1101 1111 1100 1111";

#[test]
fn each_option_has_its_code() {
    let after_rough = |samples: &[u8], stream| {
        codes_as(&[&ROUGH, samples].concat(), 0, &format!("{UNCODED} {stream}"));
    };
    after_rough(&[2, 3, 1, 4, 2, 0, 5, 2], "010 01 01 1 001 01 1 001 01 0 1 1 0 0 0 1 0");
    after_rough(&[0, 0, 1, 0, 0, 0, 0, 1], "000 1 1 01 1 001");
    after_rough(&[0; 16], "000 0 01");
    after_rough(&[0; 56], "000 0 00001");
    after_rough(&[&[0; 40][..], &ROUGH].concat(), &format!("000 0 000001 {UNCODED}"));
}

#[test]
fn preprocessing_starts_from_a_reference_and_maps_differences_at_the_edges() {
    // The codes after the reference are 1, 0, 1, 0, 0, 0, 0 and then 15, 0, 0 ...
    let samples = [0, 1, 1, 0, 0, 0, 0, 0, 15];
    codes_as(&samples, 8, "000 1 0000 001 001 1 1  001 0000000000000001 1 1 1 1 1 1 1");
}

#[test]
fn values_go_to_the_points_of_a_bitmap_across_batches() {
    let options = Options { flags: 14, block_size: 32, interval: 128 };
    for (points, stretch) in [(70, 3), (20_000, 1), (20_001, 37), (20_032, 700), (19_999, 6000)] {
        let mut words = noise(points as u64);
        let is_present =
            Vec::from_iter((0..=points / stretch).map(|n| n == 1 || words.next() > Some(1 << 30)));
        let value =
            |point: usize| if is_present[point / stretch] { (point % 256) as f64 } else { -1.0 };
        let (values, mut mask, mut data) = (Vec::from_iter((0..points).map(value)), vec![], vec![]);
        let present = bitmap::compact(&values, -1.0, &mut mask).unwrap();
        let scaling = encode(&present, &in_bits(8), &options, &mut data).unwrap();
        InstructionSet::with_each(|| {
            let mut out = vec![0.0; points];
            decode_masked(&scaling, &options, &data, &mask, -1.0, &mut out)
                .map(|()| assert_eq!(out, values))
        })
        .unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn every_width_and_option_is_lossless(
        values in fields(),
        bits in 1..=32u32,
        flags in 0..128u8,
        block_size in prop::sample::select(&[2, 8, 16, 30, 32, 32, 32, 32, 64, 254]),
        interval in prop::sample::select(&[1, 3, 64, 128, 4096]),
    ) {
        InstructionSet::with_each(|| {
            let flags = if (5..=8).contains(&bits) { flags & !super::RESTRICTED } else { flags };
            let options = Options { flags, block_size, interval };
            let (mut data, mut out) = (Vec::new(), vec![0.0; values.len()]);
            let scaling = encode(&values, &in_bits(bits), &options, &mut data)?;
            decode(&scaling, &options, &data, &mut out)?;
            prop_assert_eq!(out, quantised(&values, &scaling));
            Ok(())
        })?;
    }
}
