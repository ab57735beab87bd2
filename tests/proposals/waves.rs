//! Wave parameters, against the closed forms of the Pierson-Moskowitz spectrum.

use std::f64::consts::PI;

use gribforge::products::WaveParameter::{self, *};
use gribforge::products::{BinPacker, Coverage, Form, Matrix, Outline, WaveOptions, Waves};
use gribforge::{Dialect, Message};

use crate::support::*;

const HEIGHT: f64 = 4.0;
const PEAK: f64 = 0.1;
const TOWARDS: f64 = 70.0;

/// E(f) = A f^-5 exp(-B f^-4).
const B: f64 = 1.25 * PEAK * PEAK * PEAK * PEAK;
const A: f64 = B * HEIGHT * HEIGHT / 4.0;

fn pierson_moskowitz(f: f64) -> f64 {
    A * f.powi(-5) * (-B * f.powi(-4)).exp()
}

/// cos^2s(θ/2) with s = 2, for which the mean of cos θ is s / (s + 1).
fn spreading(degrees: f64) -> f64 {
    ((degrees - TOWARDS).to_radians() / 2.0).cos().powi(4) * 4.0 / (3.0 * PI)
}

fn axes(count: i32, ratio: f64) -> (Vec<f64>, Vec<f64>) {
    (
        (0..8).map(|n| f64::from(n) * 45.0).collect(),
        (0..count).map(|n| 0.04 * ratio.powi(n)).collect(),
    )
}

/// The sums at one point, with fine bins up to 14 Hz added in the order that `stride` gives.
fn fine(density: fn(f64) -> f64, periods: std::ops::RangeInclusive<f64>, stride: usize) -> Waves {
    let (directions, frequencies) = axes(590, 1.01);
    let mut waves = Waves::for_periods(1, &directions, &frequencies, periods).unwrap();
    for bin in (0..8 * 590).map(|n| n * stride % (8 * 590)) {
        let (direction, frequency) = (bin % 8, bin / 8);
        waves
            .add(
                direction,
                frequency,
                &[density(frequencies[frequency]) * spreading(directions[direction])],
            )
            .unwrap();
    }
    waves
}

#[track_caller]
fn assert_near(waves: &Waves, parameter: WaveParameter, expected: f64, tolerance: f64) {
    let found = waves.values(parameter).unwrap()[0];
    assert!((found / expected - 1.0).abs() < tolerance, "{parameter} is {found}, not {expected}");
}

#[test]
fn pierson_moskowitz_has_its_closed_forms_in_any_order() {
    // m_n = A/4 B^((n - 4)/4) Γ(1 - n/4), for n from -2 to 2.
    let gammas = [PI.sqrt() / 2.0, 0.906_402_477, 1.0, 1.225_416_702, PI.sqrt()];
    let moment = |n: i8| A / 4.0 * B.powf(f64::from(n - 4) / 4.0) * gammas[(n + 2) as usize];
    for stride in [1, 8 * 590 - 1, 1237] {
        let waves = fine(pierson_moskowitz, 0.0..=f64::INFINITY, stride);
        let forms = [
            (SignificantHeight, HEIGHT),
            (EnergyPeriod, moment(-1) / moment(0)),
            (MeanPeriod, moment(0) / moment(1)),
            (ZeroCrossingPeriod, (moment(0) / moment(2)).sqrt()),
            (PeakPeriod, 1.0 / PEAK),
            (MeanDirection, TOWARDS + 180.0),
            (PeakDirection, TOWARDS + 180.0),
            (DirectionalSpread, (2.0f64 / 3.0).sqrt()),
            (Peakedness, 2.0),
        ];
        for (parameter, expected) in
            forms.into_iter().chain((-2..=2).map(|n| (Moment(n), moment(n))))
        {
            assert_near(&waves, parameter, expected, 2e-4);
        }
        assert_near(&waves, PeakBinPeriod, 1.0 / PEAK, 5e-3);

        // The tail counts in these two. It ends at the edge of the last cell.
        let end = 0.04 * 1.01f64.powf(589.5);
        assert_near(&waves, Moment(3), A / 4.0 * B.powf(-0.25) * 3.625_609_908 - A / end, 2e-4);
        assert_near(&waves, Moment(4), A / 4.0 * (-(B / end.powi(4)).ln() - 0.577_215_665), 2e-4);
    }
}

#[test]
fn jonswap_has_godas_approximations() {
    // Goda's normalisation for a peak enhancement of 3.3.
    let jonswap = |f: f64| {
        let width = if f < PEAK { 0.07 } else { 0.09 };
        let enhancement = 3.3f64.powf((-(f / PEAK - 1.0).powi(2) / (2.0 * width * width)).exp());
        pierson_moskowitz(f) * enhancement * 0.0624 / (0.230 + 0.0336 * 3.3 - 0.185 / 5.2) / 0.3125
    };
    let waves = fine(jonswap, 0.0..=f64::INFINITY, 1);
    for (parameter, expected) in [
        (SignificantHeight, HEIGHT),
        (PeakPeriod, 10.0),
        (MeanPeriod, 8.345),
        (ZeroCrossingPeriod, 7.775),
    ] {
        assert_near(&waves, parameter, expected, 3e-3);
    }
}

#[test]
fn a_range_of_periods_has_its_share_of_the_energy() {
    let share_above = |period: f64| (-B * period.powi(4)).exp();
    let waves = fine(pierson_moskowitz, 8.0..=12.0, 1);
    assert_near(
        &waves,
        SignificantHeight,
        HEIGHT * (share_above(8.0) - share_above(12.0)).sqrt(),
        2e-4,
    );
}

const GRAVITY: f64 = 9.806_65;

/// Pierson-Moskowitz at one point, in bins that end at four times its peak frequency.
fn cut_short(options: &WaveOptions, is_descending: bool) -> Waves {
    let (directions, mut frequencies) = axes(233, 1.01);
    if is_descending {
        frequencies.reverse();
    }
    let mut waves = Waves::with(1, &directions, &frequencies, options).unwrap();
    for (column, &f) in frequencies.iter().enumerate() {
        for (row, &towards) in directions.iter().enumerate() {
            waves.add(row, column, &[pierson_moskowitz(f) * spreading(towards)]).unwrap();
        }
    }
    waves
}

#[test]
fn the_tail_restores_the_closed_forms() {
    let third_moment = A / 4.0 * B.powf(-0.25) * 3.625_609_908;
    // Kenyon's drift in deep water, of which the spreading leaves two thirds.
    let drift = 16.0 * PI.powi(3) / GRAVITY * third_moment * 2.0 / 3.0;
    let fourth_moment = A / 4.0 * (-(B / 1e4).ln() - 0.577_215_665);
    let (east, north) = TOWARDS.to_radians().sin_cos();
    let energy_period = 0.906_402_477 * B.powf(-0.25);
    for is_descending in [false, true] {
        let waves = cut_short(&WaveOptions::new().tail(true), is_descending);
        for (parameter, expected) in [
            (SignificantHeight, HEIGHT),
            (ZeroCrossingPeriod, (PI * B).powf(-0.25)),
            (Peakedness, 2.0),
            (EastwardHeight, HEIGHT * east),
            (NorthwardHeight, HEIGHT * north),
            (DirectionalWidth, (2.0f64 / 3.0).sqrt()),
            (Steepness, 2.0 * PI * HEIGHT / (GRAVITY * energy_period.powi(2))),
            (MeanSquareSlope, (2.0 * PI).powi(4) / GRAVITY.powi(2) * fourth_moment),
            (StokesDrift, drift),
            (EastwardStokesDrift, drift * east),
            (NorthwardStokesDrift, drift * north),
        ] {
            // At the last frequency the spectrum is still 0.5% short of f^-5.
            assert_near(&waves, parameter, expected, 4e-3);
        }
    }
    let without = cut_short(&WaveOptions::new(), false).values(ZeroCrossingPeriod).unwrap()[0];
    assert!(without > 1.03 * (PI * B).powf(-0.25));
}

#[test]
fn a_range_of_periods_cuts_the_tail_too() {
    let waves = cut_short(&WaveOptions::new().tail(true).periods(1.0..=2.0), false);
    assert_near(&waves, Moment(0), A / 4.0 * (16.0 - 1.0), 5e-3);
    assert!(waves.values(PeakPeriod).unwrap()[0].is_nan());
}

/// A wave of 10 s and an amplitude of 1 m that travels east, at points of these depths.
fn regular_wave(depths: &[f64]) -> Waves {
    let (directions, points) = ([0.0, 90.0, 180.0, 270.0], depths.len());
    let mut waves =
        Waves::with(points, &directions, &[0.1, 0.2], &WaveOptions::new().depth(depths)).unwrap();
    for bin in 0..8 {
        let density = if bin == 1 { 0.5 / (0.1 * PI / 2.0) } else { 0.0 };
        waves.add(bin % 4, bin / 4, &vec![density; points]).unwrap();
    }
    waves
}

#[test]
fn a_regular_wave_has_stokes_drift_and_slope_at_any_depth() {
    // The depth at which a wave of 10 s has this wavenumber.
    let (omega, k) = (0.2 * PI, 0.07);
    let depth = (omega * omega / (GRAVITY * k)).atanh() / k;
    let waves = regular_wave(&[depth, f64::NAN, -3.0]);
    let drift = omega * k * (2.0 * k * depth).cosh() / (2.0 * (k * depth).sinh().powi(2));
    for (parameter, expected) in [
        (EastwardStokesDrift, drift),
        (NorthwardStokesDrift, 0.0),
        (MeanSquareSlope, k * k / 2.0),
        (Steepness, 8f64.sqrt() * k / (2.0 * PI)),
    ] {
        assert_close(&waves.values(parameter).unwrap(), &[expected, f64::NAN, f64::NAN], 1e-7);
    }
    assert_close(&waves.values(SignificantHeight).unwrap(), &[8f64.sqrt(); 3], 1e-12);
}

#[test]
fn a_depth_must_fit_the_points_and_be_positive() {
    let start = |depth| Waves::with(3, &[], &[0.1, 0.2], &WaveOptions::new().depth(depth));
    assert_refused(start(&[5.0, 6.0]), "the depth has 2 values for 3 points");
    assert_refused(start(&[-5.0, -6.0, 0.0]), "counted downwards");
}

#[test]
fn opposing_seas_are_spread_but_not_wide() {
    let mut waves = Waves::new(1, &[90.0, 270.0], &[0.1, 0.2]).unwrap();
    for (direction, frequency, density) in [(0, 0, 1.0), (1, 0, 0.0), (0, 1, 0.0), (1, 1, 1.0)] {
        waves.add(direction, frequency, &[density]).unwrap();
    }
    assert_near(&waves, DirectionalSpread, 2f64.sqrt(), 1e-9);
    assert!(waves.values(DirectionalWidth).unwrap()[0] < 1e-7);
}

#[test]
fn the_highest_waves_follow_from_steepness_and_peakedness() {
    let waves = cut_short(&WaveOptions::new().tail(true), false);
    let wavenumber = (0.89 * 2.0 * PI / (0.906_402_477 * B.powf(-0.25))).powi(2) / GRAVITY;
    assert_near(
        &waves,
        BenjaminFeirIndex,
        (2.0 * PI).sqrt() * wavenumber * HEIGHT / 4.0 * 2.0,
        1e-3,
    );

    // Worked out from the memorandum's formulas in their dimensional form.
    for (depth, expected) in
        [(1e5, [0.2175, 0.004037, 7.645, 7.816]), (15.0, [0.5278, 0.075888, 8.685, 7.794])]
    {
        let waves = cut_short(&WaveOptions::new().tail(true).depth(&[depth]), false);
        let parameters = [BenjaminFeirIndex, Kurtosis, MaximumHeight, PeriodOfMaximum];
        for (parameter, expected) in parameters.into_iter().zip(expected) {
            assert_near(&waves, parameter, expected, 2e-3);
        }
    }
}

#[test]
fn parameters_answer_to_the_names_that_others_have_for_them() {
    for (parameter, names) in [
        (SignificantHeight, "Hs Hm0 swh hsig 20 140229"),
        (EnergyPeriod, "mwp te tm-10 40"),
        (PeakPeriod, "pp1d 43"),
        (MeanDirection, "mwd 14"),
        (DirectionalWidth, "wdw 31 140222"),
        (DirectionalSpread, "dspr 32"),
        (MeanSquareSlope, "msqs 51"),
        (Kurtosis, "wsk 52"),
        (EastwardStokesDrift, "uss_x stokesu 71"),
    ] {
        names.split(' ').for_each(|name| assert_eq!(name.parse(), Ok(parameter), "{name}"));
    }
    for name in ["", "0", "shww", "uss"] {
        assert_refused(name.parse::<WaveParameter>(), "no wave parameter is called");
    }
}

/// A coarse spectrum on the small grid, whose point 1 is land and point 2 calm.
fn packed(header: &Message, form: Form) -> Matrix {
    let (directions, frequencies) = axes(12, 1.25);
    let bins = frequencies
        .iter()
        .flat_map(|&f| directions.iter().map(move |&to| pierson_moskowitz(f) * spreading(to)));
    let energy: Vec<f64> = bins
        .flat_map(|density| [1.0, f64::NAN, 0.0, 0.25, 4.0, 1.0].map(|scale| scale * density))
        .collect();
    Matrix::pack_spectrum(header, form, &directions, &frequencies, &energy).unwrap()
}

#[test]
fn messages_one_at_a_time_give_what_the_whole_spectrum_gives() {
    let (directions, frequencies) = axes(12, 1.25);
    for form in [Form::Wmo, Form::Wave] {
        let spectrum = packed(&small("GRIB2"), form);
        let mut waves = Waves::new(POINTS, &directions, &frequencies).unwrap();
        for message in spectrum.messages()[1..].iter().rev() {
            waves.add_message(message).unwrap();
        }
        assert_refused(
            waves.values(SignificantHeight),
            "direction 1 (0), frequency 1 (0.04) is missing",
        );
        assert_refused(
            waves.add_message(&spectrum.messages()[1]),
            "direction 2 (45), frequency 1 (0.04) is doubled",
        );
        assert_refused(
            waves.add_message(&with(&spectrum.messages()[0], &[("step", 3)])),
            "a mix of times",
        );
        waves.add_message(&spectrum.messages()[0]).unwrap();

        let whole = spectrum.waves().unwrap();
        for parameter in WaveParameter::all() {
            assert_eq!(parameter.to_string().parse(), Ok(parameter));
            assert_close(
                &waves.values(parameter).unwrap(),
                &whole.values(parameter).unwrap(),
                1e-9,
            );
        }
        assert_close(
            &whole.values(SignificantHeight).unwrap(),
            &[4.0, f64::NAN, 0.0, 2.0, 8.0, 4.0],
            0.08,
        );
        assert!(whole.values(MeanPeriod).unwrap()[2].is_nan(), "a calm sea has no period");
    }
}

#[test]
fn one_dimensional_spectra_are_vectors() {
    let (spectrum, (directions, frequencies)) =
        (packed(&small("GRIB2"), Form::Wmo), axes(12, 1.25));
    let gathered = |vector: Matrix| {
        Matrix::gather(vector.messages().iter().map(reread), Coverage::Complete).unwrap()
    };
    let at_first_point =
        |vector: &Matrix| vector.values().unwrap().into_iter().step_by(POINTS).collect::<Vec<_>>();

    let by_frequency = gathered(spectrum.by_frequency().unwrap());
    assert_close(
        &at_first_point(&by_frequency),
        &frequencies.into_iter().map(pierson_moskowitz).collect::<Vec<_>>(),
        1e-4,
    );
    let periods = [&by_frequency, &spectrum]
        .map(|matrix| matrix.waves().unwrap().values(PeakPeriod).unwrap());
    assert_close(&periods[0], &periods[1], 1e-4);
    assert_refused(
        by_frequency.waves().unwrap().values(MeanDirection),
        "needs a spectrum with directions",
    );

    let by_direction = gathered(spectrum.by_direction().unwrap());
    assert_close(
        &at_first_point(&by_direction),
        &directions.into_iter().map(spreading).collect::<Vec<_>>(),
        1e-5,
    );
    assert_eq!(by_direction.messages()[0].long("parameterNumber"), Ok(2));
}

#[test]
fn parameters_are_written_in_either_dialect() {
    let spectrum = packed(&with(&small("GRIB2"), &[("step", 6)]), Form::Matrix);
    let (header, waves) = (&spectrum.messages()[0], spectrum.waves().unwrap());
    let cases = [
        (SignificantHeight, 20, 3, "swh"),
        (EnergyPeriod, 40, 15, "mwp"),
        (MeanPeriod, 41, 25, "mp1"),
        (ZeroCrossingPeriod, 42, 28, "mp2"),
        (PeakPeriod, 43, 34, "pp1d"),
        (PeakDirection, 30, 46, "pwd"),
        (MeanDirection, 14, 14, "mwd"),
        (DirectionalSpread, 32, 31, "wdw"),
        (Peakedness, 53, 98, "wsp"),
        (DirectionalWidth, 31, 31, "wdw"),
        (MeanSquareSlope, 51, 20, "msqs"),
        (Kurtosis, 52, 43, "wsk"),
        (BenjaminFeirIndex, 54, 44, "bfi"),
        (MaximumHeight, 55, 24, "hmax"),
        (PeriodOfMaximum, 56, 23, "tmax"),
        (EastwardStokesDrift, 71, 21, "ust"),
        (NorthwardStokesDrift, 72, 22, "vst"),
    ];
    for (parameter, proposed, ratified, name) in cases {
        for (dialect, template, number) in
            [(Dialect::Wave, 52, proposed), (Dialect::Wmo, 0, ratified)]
        {
            let mut message = waves.message(parameter, header, dialect).unwrap();
            let keys = ["productDefinitionTemplateNumber", "parameterNumber", "shortName", "step"];
            assert_eq!(labels(&message, keys), format!("{template} {number} {name} 6"));
            message.set("missingValue", -1.0).unwrap();
            let expected: Vec<f64> =
                waves.values(parameter).unwrap().iter().map(|x| x.max(-1.0)).collect();
            assert_close(&message.doubles("values").unwrap(), &expected, 1e-4);
        }
    }
    assert_eq!(
        labels(&waves.message(Moment(-2), header, Dialect::Wave).unwrap(), ["parameterNumber"]),
        "116"
    );
    assert_refused(waves.message(Moment(0), header, Dialect::Wmo), "the ratified table has no");
}

#[test]
fn ranges_members_and_partitions_are_labelled() {
    let height = |header: &Message, form, periods, dialect| {
        let spectrum = packed(header, form);
        spectrum.waves_for_periods(periods)?.message(
            SignificantHeight,
            &spectrum.messages()[0],
            dialect,
        )
    };
    let (plain, member) = (small("GRIB2"), product("wmo", 1));
    let swell = with(&product("wave", 52), &[("typeOfWaveSpectralPartitioning", 2)]);
    let keys = ["productDefinitionTemplateNumber", "shortName"];
    assert_eq!(
        labels(&height(&plain, Form::Wmo, 10.0..=12.0, Dialect::Wmo).unwrap(), keys),
        "103 h1012"
    );
    assert_eq!(
        labels(&height(&member, Form::Wmo, 10.0..=f64::INFINITY, Dialect::Wmo).unwrap(), keys),
        "104 sh10"
    );
    assert_eq!(
        labels(&height(&plain, Form::Wmo, 0.0..=12.0, Dialect::Wave).unwrap(), keys),
        "52 hsiglt12"
    );
    assert_eq!(
        labels(&height(&swell, Form::Wave, 0.0..=f64::INFINITY, Dialect::Wmo).unwrap(), keys),
        "0 shts"
    );
    assert_refused(
        height(&plain, Form::Wmo, 10.0..=12.0, Dialect::Wave),
        "heights below 10 and 12 s",
    );
    assert_refused(height(&member, Form::Wmo, 0.0..=10.0, Dialect::Wave), "ensemble member");
}

/// A different sea at each of many points, of which some are land, in 7 by 5 bins.
fn patchy_spectrum(packing: &str, bits: i64) -> Matrix {
    const COLUMNS: i64 = 2807;
    let points = 3 * COLUMNS as usize;
    let grid = [("Ni", COLUMNS), ("Nj", 3), ("bitsPerValue", bits)];
    let ramp: Vec<f64> = (0..points).map(|point| point as f64).collect();
    let mut header = with_values(&with(&small("GRIB2"), &grid), &ramp);
    header.set("packingType", packing).unwrap();
    header.set("bitsPerValue", bits).unwrap();
    let energy = (0..35 * points).map(|n| match (n / points, n % points) {
        (3 | 34, _) => 0.0,
        (_, point) if point % 37 < 5 || (1000..1600).contains(&point) => f64::NAN,
        _ => (n * n % 1009) as f64 / 100.0,
    });
    let directions: Vec<f64> = (0..7).map(|n| f64::from(n) * 50.0).collect();
    let (frequencies, energy) = ([0.05, 0.07, 0.1, 0.14, 0.2], Vec::from_iter(energy));
    Matrix::pack_spectrum(&header, Form::Wmo, &directions, &frequencies, &energy).unwrap()
}

#[test]
fn sums_over_blocks_of_points_equal_those_of_each_point_alone() {
    for (packing, bits) in [("grid_simple", 11), ("grid_simple", 16), ("grid_ccsds", 12)] {
        let spectrum = patchy_spectrum(packing, bits);
        let (waves, values) = (spectrum.waves().unwrap(), spectrum.values().unwrap());
        let [directions, frequencies] = spectrum.axes().each_ref().map(|axis| &axis.coordinates);
        let parameters = [SignificantHeight, PeakPeriod, PeakDirection, MeanDirection, Peakedness];
        let together = parameters.map(|parameter| waves.values(parameter).unwrap());
        for point in (0..spectrum.points()).rev().step_by(101) {
            let mut alone = Waves::new(1, directions, frequencies).unwrap();
            for (bin, values) in values.chunks(spectrum.points()).enumerate() {
                alone.add(bin % 7, bin / 7, &[values[point]]).unwrap();
            }
            for (parameter, together) in parameters.iter().zip(&together) {
                assert_close(&[together[point]], &alone.values(*parameter).unwrap(), 0.0);
            }
        }
    }
}

#[test]
fn an_outline_finds_the_bins_in_any_order_and_names_a_stranger() {
    let spectrum = patchy_spectrum("grid_simple", 12);
    let read = |n: usize| Ok(spectrum.messages()[n * 8 % 35].clone());
    let outlined = || {
        let mut outline = Outline::of(&read(0).unwrap());
        (1..35).for_each(|n| outline.append(Outline::of(&read(n).unwrap())));
        outline
    };
    let lazy = outlined().into_matrix(Coverage::Complete, read).unwrap();
    assert_close(&lazy.bin(2, 3).unwrap(), &spectrum.bin(2, 3).unwrap(), 0.0);
    let heights = [lazy.waves(), spectrum.waves()].map(|all| all?.values(SignificantHeight));
    assert_close(heights[0].as_ref().unwrap(), heights[1].as_ref().unwrap(), 0.0);

    let all = spectrum.waves().unwrap();
    for parameter in [EnergyPeriod, MeanPeriod, ZeroCrossingPeriod, Moment(3), Peakedness] {
        let only = lazy.waves_with_only(&[parameter], 0.0..=f64::INFINITY).unwrap();
        assert_close(&only.values(parameter).unwrap(), &all.values(parameter).unwrap(), 0.0);
        assert_refused(only.values(Moment(4)), "not among the parameters");
    }

    let mut mixed = outlined();
    mixed.append(Outline::of(&with(&spectrum.messages()[0], &[("dataTime", 1800)])));
    assert_refused(mixed.into_matrix(Coverage::Complete, read), "message 36: a mix of times");
}

#[test]
fn bins_packed_one_by_one_are_those_of_the_whole_spectrum() {
    let (header, directions, frequencies) = (small("GRIB2"), [0.0, 180.0], [0.1, 0.2, 0.3]);
    let energy: Vec<f32> = (0..36).map(|n| if n == 20 { f32::NAN } else { n as f32 }).collect();
    let whole = Matrix::pack_spectrum(&header, Form::Wave, &directions, &frequencies, &energy);
    let packer =
        BinPacker::for_spectrum(&header, Form::Wave, POINTS, &directions, &frequencies).unwrap();
    for (n, (values, bin)) in energy.chunks(POINTS).zip(whole.unwrap().messages()).enumerate() {
        assert_eq!(packer.pack(n % 2, n / 2, values).unwrap().bytes(), bin.bytes());
    }
    assert_refused(packer.pack(2, 0, &energy[..POINTS]), "has no bin (2, 0)");
    assert_refused(packer.pack(0, 0, &energy), "36 values for 6 points");
}
