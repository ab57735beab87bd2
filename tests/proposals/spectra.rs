//! Writing, assembling and rewriting spectra and matrices.

use gribforge::products::{Axis, Coverage, Form, Matrix, convert};
use gribforge::{Dialect, Message, Value};

use crate::support::*;

const FORMS: [Form; 4] = [Form::Wmo, Form::WmoSequences, Form::Matrix, Form::Wave];
const DIRECTIONS: [f64; 4] = [45.0, 135.0, 225.0, 315.0];
const FREQUENCIES: [f64; 3] = [0.04, 0.06, 0.09];

/// Every number differs. Point 2 is land, and one bin of point 0 has no energy.
fn energy() -> Vec<f64> {
    (0..POINTS * 12).map(|n| if n % POINTS == 2 { f64::NAN } else { n as f64 / 8.0 }).collect()
}

fn spectrum(header: &Message, form: Form) -> Matrix {
    Matrix::pack_spectrum(header, form, &DIRECTIONS, &FREQUENCIES, &energy()).unwrap()
}

fn shuffled(matrix: &Matrix) -> Vec<Message> {
    let messages = matrix.messages();
    (0..messages.len()).map(|n| reread(&messages[(n * 5 + 3) % messages.len()])).collect()
}

#[track_caller]
fn assert_whole(matrix: &Matrix) {
    let read = Matrix::gather(shuffled(matrix), Coverage::Complete).unwrap();
    assert_close(&read.axes()[0].coordinates, &DIRECTIONS, 1e-6);
    assert_close(&read.axes()[1].coordinates, &FREQUENCIES, 1e-8);
    assert_close(&read.values().unwrap(), &energy(), 1e-3);
}

#[test]
fn every_form_is_assembled_in_any_order_and_rewritten_as_every_other() {
    for (form, template) in FORMS.into_iter().zip([99, 101, 50, 50]) {
        let written = spectrum(&small("GRIB2"), form);
        assert_eq!(written.messages()[0].long("productDefinitionTemplateNumber"), Ok(template));
        assert_whole(&written);
        for other in FORMS {
            let rewritten = Matrix::gather(shuffled(&written), Coverage::Complete)
                .unwrap()
                .rewrite(other)
                .unwrap();
            assert_whole(&rewritten);
            assert_eq!(rewritten.messages()[7].text("shortName").unwrap(), "2dfd");
            assert_eq!(
                sections(&rewritten.messages()[7]).last(),
                sections(&written.messages()[7]).last()
            );
        }
    }
}

#[test]
fn points_run_fastest_and_then_directions() {
    let message = &spectrum(&small("GRIB2"), Form::Wmo).messages()[6].clone();
    assert_eq!(
        ["waveDirectionNumber", "waveFrequencyNumber"].map(|key| message.long(key).unwrap()),
        [3, 2]
    );
    assert_eq!(message.doubles("values").unwrap()[..3], [4.5, 4.625, 9999.0]);
}

#[test]
fn a_header_needs_no_values_for_its_grid_and_may_be_of_any_parameter() {
    let header =
        with(&Message::sample("GRIB2").unwrap(), &[("Ni", 3), ("Nj", 2), ("paramId", 167)]);
    assert_whole(&spectrum(&header, Form::Wmo));
}

#[test]
fn a_member_needs_a_ratified_template() {
    let member = with(&product("wmo", 1), &[("perturbationNumber", 7)]);
    for (form, template) in [(Form::Wmo, 100), (Form::WmoSequences, 102)] {
        let written = spectrum(&member, form);
        assert_whole(&written);
        let keys = ["productDefinitionTemplateNumber", "perturbationNumber"];
        assert_eq!(keys.map(|key| written.messages()[5].long(key).unwrap()), [template, 7]);
        assert_refused(written.rewrite(Form::Wave), "ensemble member");
        assert_refused(written.rewrite(Form::Matrix), "ensemble member");
    }
}

#[test]
fn a_fault_in_the_set_is_named() {
    for form in FORMS {
        let all = spectrum(&small("GRIB2"), form).messages().to_vec();
        let refused = |change: &dyn Fn(&mut Vec<Message>), words| {
            let mut messages = all.clone();
            change(&mut messages);
            assert_refused(Matrix::gather(messages, Coverage::Complete), words);
        };
        refused(&|all| drop(all.remove(6)), "direction 3 (225), frequency 2 (0.06) is missing");
        refused(
            &|all| all.push(all[1].clone()),
            "direction 2 (135), frequency 1 (0.04) is doubled: messages 2 and 13",
        );
        refused(&|all| all.truncate(8), "is missing");
        refused(&|all| set(&mut all[4], &[("step", 6)]), "message 5: a mix of times");
        refused(&|all| set(&mut all[4], &[("longitudeOfFirstGridPoint", 1)]), "a mix of grids");
        refused(&|all| set(&mut all[4], &[("shapeOfTheEarth", 5)]), "a mix of grids");
        refused(&|all| all.clear(), "no messages");
    }
}

#[test]
fn a_subset_shrinks_the_axes() {
    for form in FORMS {
        let all = spectrum(&small("GRIB2"), form).messages().to_vec();
        let some = |indices: &[usize]| {
            Matrix::gather(indices.iter().map(|&n| all[n].clone()), Coverage::Subset)
        };
        let subset = some(&[11, 1, 9, 3]).unwrap();
        assert_eq!(subset.axes()[0].coordinates, [135.0, 315.0]);
        assert_close(&subset.bin(0, 1).unwrap(), &energy()[9 * POINTS..10 * POINTS], 1e-3);
        assert_refused(some(&[11, 1, 9]), "is missing");
    }
}

#[test]
fn what_a_form_cannot_hold_is_named() {
    let header = small("GRIB2");
    let pack = |header: &Message, form, frequencies: &[f64]| {
        Matrix::pack_spectrum(header, form, &DIRECTIONS, frequencies, &energy())
    };
    assert_refused(
        pack(&header, Form::WmoSequences, &[0.04, 0.06, 0.2]),
        "neither an arithmetic nor a geometric",
    );
    assert_refused(
        pack(&header, Form::Wave, &[0.04, 0.06, 0.04]),
        "frequency 0.04 is listed twice",
    );
    assert_refused(
        pack(&header, Form::Wave, &[0.04, 0.06]),
        "9 values a field, and the grid has 6 points",
    );
    assert_refused(
        pack(
            &with(&header, &[("paramId", 140_251), ("typeOfFirstFixedSurface", 103)]),
            Form::Wmo,
            &FREQUENCIES,
        ),
        "typeOfFirstFixedSurface 103",
    );
    let swell = with(&product("wave", 52), &[("typeOfWaveSpectralPartitioning", 2)]);
    assert_refused(
        spectrum(&swell, Form::Wave).rewrite(Form::Wmo),
        "typeOfWaveSpectralPartitioning 2",
    );
}

#[test]
fn a_vector_of_any_parameter_keeps_its_level() {
    let header = with(&small("GRIB2"), &[("typeOfFirstFixedSurface", 100), ("level", 850)]);
    let axes = [Axis { significance: 3, coordinates: vec![1.0, 2.0] }, Axis::absent()];
    let values: Vec<f32> = (0..12u8).map(f32::from).collect();
    let written = Matrix::pack(&header, Form::Matrix, axes.clone(), &values).unwrap();
    let read = Matrix::gather(shuffled(&written), Coverage::Complete).unwrap();
    assert_eq!((read.axes(), read.bin(1, 0).unwrap()[0]), (&axes, 6.0));
    assert_eq!(
        ["shortName", "level"].map(|key| read.messages()[1].text(key).unwrap()),
        ["t", "850"]
    );
    assert_refused(read.rewrite(Form::Wave), "has no Temperature");
}

/// The spectrum as ECMWF's wave model writes it in edition 1: logarithms, and no entry for zero.
fn edition_1() -> Vec<Message> {
    let grid = [
        ("Ni", 3),
        ("Nj", 2),
        ("latitudeOfLastGridPoint", 58_000),
        ("longitudeOfLastGridPoint", 4000),
    ];
    let mut header = with(&Message::sample("regular_ll_sfc_grib1").unwrap(), &grid);
    set(
        &mut header,
        &[
            ("localDefinitionNumber", 13),
            ("stream", 1045),
            ("paramId", 140_251),
            ("bitmapPresent", 1),
            ("bitsPerValue", 24),
        ],
    );
    set(
        &mut header,
        &[
            ("numberOfDirections", 4),
            ("numberOfFrequencies", 3),
            ("directionScalingFactor", 10),
            ("frequencyScalingFactor", 1000),
        ],
    );
    header.set("scaledDirections", Value::Longs(&[450, 1350, 2250, 3150])).unwrap();
    header.set("scaledFrequencies", Value::Longs(&[40, 60, 90])).unwrap();
    let bin = |(values, n): (&[f64], i64)| {
        let logarithms: Vec<f64> =
            values.iter().map(|&x| if x > 0.0 { x.log10() } else { 9999.0 }).collect();
        with_values(
            &with(&header, &[("directionNumber", n % 4 + 1), ("frequencyNumber", n / 4 + 1)]),
            &logarithms,
        )
    };
    energy().chunks(POINTS).zip(0..).map(bin).collect()
}

#[test]
fn logarithms_come_back_as_densities_with_zero_at_sea() {
    let read = Matrix::gather(edition_1(), Coverage::Complete).unwrap();
    assert_whole(&read);
    for (form, number) in FORMS.into_iter().zip([86, 86, 86, 100]) {
        let rewritten = read.rewrite(form).unwrap();
        assert_eq!(rewritten.messages()[0].long("parameterNumber"), Ok(number));
        assert_whole(&rewritten);
    }
}

#[test]
fn without_mars_labels_the_ratified_parameter_is_linear() {
    let logarithmic = spectrum(
        &with(&product("wave", 50), &[("discipline", 10), ("parameterNumber", 100)]),
        Form::Wave,
    );
    assert_close(
        &logarithmic.messages()[1].doubles("values").unwrap()[..1],
        &[0.75f64.log10()],
        1e-6,
    );
    let linear = logarithmic.rewrite(Form::Wmo).unwrap();
    assert_close(
        &linear.messages()[0].doubles("values").unwrap()[..3],
        &[0.0, 0.125, 9999.0],
        1e-6,
    );
}

#[test]
fn a_file_is_converted_set_by_set() {
    let at_step = |step| shuffled(&spectrum(&with(&small("GRIB2"), &[("step", step)]), Form::Wave));
    let height = with(&product("wave", 52), &[("paramId", 140_234)]);
    let mut file: Vec<Message> =
        at_step(0).into_iter().zip(at_step(6)).flat_map(<[Message; 2]>::from).collect();
    file.extend([height, small("GRIB2")]);
    let describe = |file: &[Message]| {
        [0, 12, 24, 25].map(|n| {
            ["productDefinitionTemplateNumber", "step", "shortName"]
                .map(|key| file[n].text(key).unwrap())
                .join(" ")
        })
    };
    let ratified = convert(file, Dialect::Wmo, Coverage::Complete).unwrap();
    assert_eq!(describe(&ratified), ["99 0 2dfd", "99 6 2dfd", "0 0 shww", "0 0 t"]);
    let proposed = convert(ratified, Dialect::Wave, Coverage::Complete).unwrap();
    assert_eq!(describe(&proposed), ["50 0 2dfd", "50 6 2dfd", "52 0 shww", "0 0 t"]);
}

#[test]
fn a_bin_of_template_4_50_has_its_coordinates_under_the_keys_that_cfgrib_sorts_by() {
    for dialect in ["matrix", "wave"] {
        let mut bin = product(dialect, 50);
        assert!(!bin.is_defined("directionNumber") && !bin.is_defined("frequencyNumber"));
        bin.set("firstDimensionPhysicalSignificance", 2).unwrap();
        bin.set("firstDimensionCoordinateValue", 0.125).unwrap();
        assert!(!bin.is_defined("directionNumber"));
        bin.set("secondDimensionPhysicalSignificance", 1).unwrap();
        bin.set("secondDimensionCoordinateValue", 7.5).unwrap();

        assert_eq!(bin.double("directionNumber"), Ok(7.5));
        assert_eq!(bin.text("frequencyNumber").unwrap(), "0.125");
        assert_refused(bin.long("frequencyNumber"), "does not number its bins");
        assert!(bin.keys().iter().all(|key| key.name != "directionNumber"));
    }
}
