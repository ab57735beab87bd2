//! Splitting spectra into wave systems, and labelling those.

use std::f64::consts::PI;

use gribforge::products::WaveParameter::{self, *};
use gribforge::products::{Coverage, Form, Matrix, Partition, WaveOptions, Waves, convert};
use gribforge::{Dialect, Message};

use crate::support::*;

const NAN: f64 = f64::NAN;

/// A Gaussian hill: its height, its peak frequency, and the direction that it travels towards.
type System = [f64; 3];

const SWELL: System = [2.0, 0.07, 90.0];
const CROSS_SWELL: System = [1.0, 0.1, 200.0];
const WIND_SEA: System = [1.5, 0.2, 355.0];

fn density(systems: &[System], frequency: f64, towards: f64) -> f64 {
    let hill = |&[height, peak, heading]: &System| {
        let (width, spread) = (0.08 * peak, 15f64.to_radians());
        let angle = ((towards - heading + 540.0) % 360.0 - 180.0).to_radians();
        let exponent = ((frequency - peak) / width).powi(2) + (angle / spread).powi(2);
        height * height / 16.0 * (-exponent / 2.0).exp() / (2.0 * PI * width * spread)
    };
    systems.iter().map(hill).sum()
}

fn axes() -> (Vec<f64>, Vec<f64>) {
    (
        (0..24).map(|n| f64::from(15 * n)).collect(),
        (0..26).map(|n| 0.045 * 1.08f64.powi(n)).collect(),
    )
}

/// On the small grid: three systems, land, a calm, one system, and two in either order of height.
fn seas(header: &Message, (directions, frequencies): (Vec<f64>, Vec<f64>)) -> Matrix {
    let points: [&[System]; POINTS] = [
        &[SWELL, CROSS_SWELL, WIND_SEA],
        &[[NAN; 3]],
        &[],
        &[WIND_SEA],
        &[SWELL, WIND_SEA],
        &[CROSS_SWELL, WIND_SEA],
    ];
    let bins = frequencies.iter().flat_map(|&f| directions.iter().map(move |&to| (f, to)));
    let energy: Vec<f64> = bins.flat_map(|(f, to)| points.map(|sea| density(sea, f, to))).collect();
    Matrix::pack_spectrum(header, Form::Wmo, &directions, &frequencies, &energy).unwrap()
}

#[track_caller]
fn assert_each(
    parts: &[Waves],
    parameter: WaveParameter,
    expected: &[[f64; POINTS]],
    tolerance: f64,
) {
    assert_eq!(parts.len(), expected.len());
    for (part, expected) in parts.iter().zip(expected) {
        assert_close(&part.values(parameter).unwrap(), expected, tolerance);
    }
}

/// From the south, except that the last point has none.
fn with_wind() -> WaveOptions {
    WaveOptions::new().wind(&[0.0], &[9.0, 9.0, 9.0, 9.0, 9.0, NAN])
}

#[test]
fn systems_come_highest_first_whatever_the_order_of_the_bins() {
    let (directions, frequencies) = axes();
    let shuffled = (0..24).map(|n| directions[n * 7 % 24]).collect();
    for axes in [axes(), (shuffled, frequencies.into_iter().rev().collect())] {
        let parts = seas(&small("GRIB2"), axes).partitions(3, &WaveOptions::new()).unwrap();
        let heights = [
            [2.0, NAN, 0.0, 1.5, 2.0, 1.5],
            [1.5, NAN, 0.0, 0.0, 1.5, 1.0],
            [1.0, NAN, 0.0, 0.0, 0.0, 0.0],
        ];
        assert_each(&parts, SignificantHeight, &heights, 0.01);
        let origins = [[270.0, NAN, NAN, 175.0, 270.0, 175.0], [175.0, NAN, NAN, NAN, 175.0, 20.0]];
        assert_each(&parts[..2], MeanDirection, &origins, 0.1);
        assert_each(&parts[2..], PeakPeriod, &[[10.0, NAN, NAN, NAN, NAN, NAN]], 0.1);
    }
}

#[test]
fn a_lone_system_has_every_parameter_of_its_spectrum() {
    let (spectrum, options) =
        (seas(&small("GRIB2"), axes()), WaveOptions::new().tail(true).depth(&[8.0]));
    let (whole, parts) =
        (spectrum.waves_with(&options).unwrap(), spectrum.partitions(1, &options).unwrap());
    for parameter in WaveParameter::all() {
        let [whole, part] = [&whole, &parts[0]].map(|waves| waves.values(parameter).unwrap());
        assert_close(&part[1..4], &whole[1..4], 1e-6 * whole[3].abs());
    }
}

#[test]
fn the_wind_tells_wind_sea_from_swells() {
    let spectrum = seas(&small("GRIB2"), axes());
    let wind_sea = [1.5, NAN, 0.0, 1.5, 1.5, NAN];
    let parts = spectrum.partitions(2, &with_wind()).unwrap();
    let swells = [[2.0, NAN, 0.0, 0.0, 2.0, NAN], [1.0, NAN, 0.0, 0.0, 0.0, NAN]];
    assert_each(&parts, SignificantHeight, &[wind_sea, swells[0], swells[1]], 0.01);
    assert_eq!(parts[2].partition(), Some(Partition::Swell(2)));

    let parts = spectrum.partitions(0, &with_wind()).unwrap();
    assert_each(
        &parts,
        SignificantHeight,
        &[wind_sea, [5f64.sqrt(), NAN, 0.0, 0.0, 2.0, NAN]],
        0.01,
    );

    // A range of periods does not change the ranks.
    let parts = spectrum.partitions(2, &with_wind().periods(0.0..=11.0)).unwrap();
    let [first, second] = [1, 2].map(|rank| parts[rank].values(SignificantHeight).unwrap()[0]);
    assert!(first < 0.1 && second > 0.9, "{first} and {second}");

    // Against the wind, and too fast for it, the same waves are swell.
    for northward in [-9.0, 3.0] {
        let parts = spectrum.partitions(0, &WaveOptions::new().wind(&[0.0], &[northward])).unwrap();
        assert_close(&parts[1].values(SignificantHeight).unwrap()[3..4], &[1.5], 0.01);
    }
    assert_refused(spectrum.partitions(10, &with_wind()), "1 to 9 partitions");
}

#[test]
fn logarithms_and_sectors_are_partitioned_too() {
    let mut labelled = small("GRIB2");
    set(&mut labelled, &[("grib2LocalSectionPresent", 1), ("grib2LocalSectionNumber", 1)]);
    let spectrum = seas(&labelled, axes());
    let parts = spectrum.partitions(1, &WaveOptions::new()).unwrap();
    // Among logarithms, a calm can't be told from land.
    assert_each(&parts, SignificantHeight, &[[2.0, NAN, NAN, 1.5, 2.0, 1.5]], 0.01);

    let sector = (-4..=10).map(|n| f64::from((360 + 15 * n) % 360)).collect();
    let parts =
        seas(&small("GRIB2"), (sector, axes().1)).partitions(2, &WaveOptions::new()).unwrap();
    assert_close(&parts[1].values(SignificantHeight).unwrap()[4..5], &[1.5], 0.01);
}

#[test]
fn partitions_are_labelled_in_both_dialects() {
    let spectrum = seas(&small("GRIB2"), axes());
    let written = |options: &WaveOptions, parameter, dialect| {
        let parts = spectrum.partitions(4, options).unwrap();
        let label = |waves: &Waves| {
            let message = waves.message(parameter, &spectrum.messages()[0], dialect).unwrap();
            match dialect {
                Dialect::Wave => labels(&message, ["typeOfWaveSpectralPartitioning"]),
                _ => labels(&message, ["shortName", "level"]),
            }
        };
        parts.iter().map(label).collect::<Vec<_>>().join(", ")
    };
    let plain = WaveOptions::new();
    assert_eq!(written(&plain, MaximumHeight, Dialect::Wave), "5, 6, 203, 204");
    assert_eq!(written(&with_wind(), Moment(0), Dialect::Wave), "1, 3, 4, 193, 194");
    assert_eq!(written(&plain, SignificantHeight, Dialect::Wmo), "swh1 0, swh2 0, swh3 0, shts 4");
    assert_eq!(
        written(&with_wind(), ZeroCrossingPeriod, Dialect::Wmo),
        "p2ww 0, p2ps 1, p2ps 2, p2ps 3, p2ps 4"
    );
}

#[test]
fn the_ranked_swells_of_gfs_wave_convert_to_the_proposal_and_back() {
    let swell = |number, rank| {
        let parameter = [("centre", 7), ("discipline", 10), ("parameterNumber", number)];
        let level = [
            ("typeOfFirstFixedSurface", 241),
            ("scaleFactorOfFirstFixedSurface", 0),
            ("scaledValueOfFirstFixedSurface", rank),
        ];
        with(&with(&small("GRIB2"), &parameter), &level)
    };
    let converted = |message: &Message, dialect| {
        convert([reread(message)], dialect, Coverage::Complete).unwrap().remove(0)
    };
    for (number, rank, proposed, ratified) in [
        (8, 1, "20 3", "swh1 0"),
        (9, 2, "40 4", "mwp2 0"),
        (7, 3, "14 193", "mwd3 0"),
        (8, 4, "20 194", "shts 4"),
    ] {
        let there = converted(&swell(number, rank), Dialect::Wave);
        assert_eq!(labels(&there, ["parameterNumber", "typeOfWaveSpectralPartitioning"]), proposed);
        let back = converted(&there, Dialect::Wmo);
        assert_eq!(labels(&back, ["shortName", "level"]), ratified);
        assert_eq!(back.doubles("values"), small("GRIB2").doubles("values"));
    }
    let no_swell = swell(3, 1);
    assert_eq!(converted(&no_swell, Dialect::Wave).bytes(), no_swell.bytes());
}
