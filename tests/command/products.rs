//! `check`, `convert` and `waves`.

use std::f64::consts::FRAC_PI_2;

use gribforge::Message;
use gribforge::products::Form;

use crate::support::*;

/// Two tiles in the proposal's template, with these fractions at every point.
fn tiles(fractions: [f64; 2]) -> Vec<Message> {
    let header = changed(&field("t", 0), &[("dialect", "tile")]);
    let tile = |(fraction, number)| {
        let keys = [
            ("productDefinitionTemplateNumber", 55),
            ("discipline", 2),
            ("parameterNumber", 36),
            ("numberOfTiles", 2),
            ("identificationNumberOfTile", number),
            ("numberOfAttributes", 1),
            ("identificationNumberOfAttribute", 1),
            ("attribute", 1),
        ];
        changed(&changed(&header, &keys), &[("values", &[fraction; POINTS])])
    };
    fractions.into_iter().zip(1..).map(tile).collect()
}

#[test]
fn check_passes_sound_sets_and_names_faults() {
    let check = |messages: &[Message]| Folder::with(messages).run("check --proposed-tiles in");
    let bins = spectrum(Form::Wave, 0, 1.0);
    let sound = check(&[forecast(), bins.clone(), tiles([0.25, 0.75])].concat());
    assert_eq!(
        (sound.status, &*sound.out),
        (0, "18 fields, 2 sets of bins or tiles: 0 problems\n")
    );

    check(&bins[1..]).assert_ends(1, "is missing: 11 of 12 bins");
    check(&tiles([0.25, 0.5])).assert_ends(1, "the tiles sum to 0.75");
    check(&tiles([0.25, 0.75])[..1]).assert_ends(1, "pairs are missing: [(2, 1)]");
    let third = changed(&tiles([0.5; 2])[0], &[("identificationNumberOfTile", 3)]);
    check(&[third]).assert_ends(1, "in: message 1: ITN is at least 1 and at most NUT");
    check(&[changed(&field("t", 1), &[("Ni", 17)])]).assert_ends(1, "a grid of 17 by 31");
    check(&[]).assert_ends(1, "it is empty");
}

#[test]
fn convert_changes_edition_packing_and_width() {
    let folder = Folder::with(&forecast());
    folder.output("convert --edition 1 in one");
    folder.output("convert --edition 2 --packing ccsds --bits 12 one two");
    let keys = "get -w count=1 -p edition,packingType,bitsPerValue";
    assert_eq!(folder.output(&format!("{keys} one")), "1 grid_simple 16\n");
    assert_eq!(folder.output(&format!("{keys} two")), "2 grid_ccsds 12\n");
    folder.output("compare -c values,shortName,level in two");
    folder.run("convert --packing ccsds one out").assert_ends(1, "can't be packed as grid_ccsds");
    folder.run("convert --packing spectral_complex in out").assert_ends(1, "spectral field");
    folder.run("convert --packing nonsense in out").assert_ends(220, "nonsense");
}

#[test]
fn convert_changes_dialects_and_keeps_other_fields() {
    let folder =
        Folder::with(&[spectrum(Form::Wave, 0, 1.0), forecast(), tiles([0.5; 2])].concat());
    folder.output("convert --proposed-tiles --dialect wmo in out");
    let written = folder.messages("out");
    assert_eq!(written[11].long("productDefinitionTemplateNumber"), Ok(99));
    assert_eq!(bytes_of(&written[12..16]), bytes_of(&forecast()));
    assert_eq!(written[17].long("tileIndex"), Ok(2));
    folder.output("check out");
}

#[test]
fn waves_sums_up_each_of_two_interleaved_spectra() {
    // One cell of 0.1 Hz by 90° holds m0, and the height is four times its root.
    let density = |height: f64| (height / 4.0).powi(2) / (0.1 * FRAC_PI_2);
    let (early, late) =
        (spectrum(Form::Wave, 0, density(2.0)), spectrum(Form::Wave, 6, density(3.0)));
    let source_term = changed(&early[0], &[("parameterNumber", 104)]);
    let others = forecast().into_iter().chain([source_term]);
    let mixed = early.into_iter().zip(late).flat_map(<[_; 2]>::from).chain(others);
    let folder = Folder::with(&Vec::from_iter(mixed));
    folder.output("waves -p hs,dm,tm01 in out");
    let expected = "0 swh 2.00\n0 mwd 270.00\n0 mp1 5.00\n6 swh 3.00\n6 mwd 270.00\n6 mp1 5.00\n";
    assert_eq!(folder.output("get -F %.2f -p step,shortName,avg out"), expected);

    folder.run("waves -p m2 in moments").assert_ends(242, "m2");
    folder.run("waves -w shortName=u in none").assert_ends(1, "spectrum");
    assert_eq!(folder.names(), ["in", "out"]);
}

#[test]
fn waves_takes_the_wind_of_each_spectrum_and_warns_of_a_subset() {
    let density = 0.25 / (0.1 * FRAC_PI_2);
    let wind = |name, step, speed| {
        let named = changed(&Message::sample("GRIB2").unwrap(), &[("shortName", name)]);
        changed(&changed(&named, &[("step", step)]), &[("values", &vec![speed; POINTS])])
    };
    let winds =
        vec![wind("10u", 6, -9.0), wind("10v", 6, 0.0), wind("10u", 0, 9.0), wind("10v", 0, 0.0)];
    let spectra = [0, 6, 12].map(|step| spectrum(Form::Wmo, step, density));
    let folder = Folder::with(&[&spectra[0][..], &spectra[1], &winds].concat());
    let heights = |arguments: &str| {
        folder.output(&format!("waves -p hs {arguments} in out"));
        folder.output("get -F %.1f -p shortName,max out").replace('\n', " ")
    };
    assert_eq!(heights("--wind in"), "shww 2.0 shts 0.0 shww 0.0 shts 2.0 ");
    assert_eq!(heights("--wind 4,270 --partitions 1 -w step=0"), "shww 0.0 swh1 2.0 ");
    assert_eq!(heights("--wind 4,270 --depth 2 -w step=0"), "shww 2.0 shts 0.0 ");

    folder.write("late", &bytes_of(&spectra[2]));
    folder.run("waves --wind in late none").assert_ends(188, "no wind is valid at 20070324 0000");
    folder.run("waves --depth in late none").assert_ends(246, "no field is a water depth");
    folder.run("waves --subset -w waveFrequencyNumber!=3 late part").assert_ends(0, "only 8 of");
}

#[test]
fn check_counts_faults_and_only_notes_habits() {
    let sound = field("t", 850);
    let habit = changed(
        &sound,
        &[("scaleFactorOfSecondFixedSurface", 0), ("scaledValueOfSecondFixedSurface", 0)],
    );
    let folder = Folder::with(&[habit.clone(), habit]);
    folder.run("check in").assert_ends(0, "message 1 and 1 more: note: typeOfSecondFixedSurface");
    folder.run("check --strict in").assert_ends(1, "2 problems");
    Folder::with(&[changed(&sound, &[("month", 13)])]).run("check in").assert_ends(1, "calendar");
}

#[test]
fn convert_refuses_an_option_that_would_do_nothing() {
    Folder::with(&tiles([0.5; 2]))
        .run("convert --dialect wmo in out")
        .assert_ends(200, "--proposed-tiles");
    let folder = Folder::with(&forecast());
    folder.run("convert --dialect tile in out").assert_ends(1, "none of the fields");
    folder.run("convert --packing ieee --bits 16 in out").assert_ends(1, "32 or 64");
    assert_eq!(folder.names(), ["in"]);
    folder.output("convert --packing ieee --bits 64 in out");
    assert_eq!(folder.output("get -w count=1 -p precision out"), "2\n");
    folder.output("compare -c values in out");
}

#[test]
fn convert_takes_wave_heights_from_edition_1_to_the_proposal() {
    let height =
        changed(&Message::sample("regular_ll_sfc_grib1").unwrap(), &[("shortName", "swh")]);
    let folder = Folder::with(&[height]);
    folder.output("convert --edition 2 --dialect wave in out");
    assert_eq!(folder.output("get -p productDefinitionTemplateNumber,shortName out"), "52 swh\n");
}

#[test]
fn a_coordinate_is_selected_as_it_is_printed() {
    let bin = |(direction, frequency): (f64, f64)| {
        let keys = [
            ("firstDimensionCoordinateValue", direction),
            ("secondDimensionCoordinateValue", frequency),
        ];
        changed(&spectrum(Form::Wave, 0, 1.0)[0], &keys)
    };
    let folder = Folder::with(&[(7.5, 0.037_983_017), (7.0, 0.1)].map(bin));
    let selected = |condition| folder.output(&format!("get -w {condition} -p count in"));
    assert_eq!(folder.output("get -p secondDimensionCoordinateValue in"), "0.037983\n0.1\n");
    assert_eq!(selected("secondDimensionCoordinateValue=0.037983"), "1\n");
    assert_eq!(selected("secondDimensionCoordinateValue=0.037983017"), "1\n");
    assert_eq!(selected("firstDimensionCoordinateValue=7"), "2\n");
}

#[test]
fn convert_rounds_once_to_the_width_asked_for() {
    let thirds: Vec<f64> = (0..POINTS).map(|n| n as f64 / 3.0).collect();
    let wide = changed(&changed(&field("t", 0), &[("bitsPerValue", 48)]), &[("values", &thirds)]);
    let folder = Folder::with(&[wide]);
    for (options, error) in
        [("ieee --bits 64", 1e-11), ("ccsds --bits 32", 1e-7), ("complex --bits 10", 0.2)]
    {
        folder.output(&format!("convert --packing {options} in out"));
        let values = folder.messages("out")[0].doubles("values").unwrap();
        let worst = values.iter().zip(&thirds).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(worst < error && (error < 0.1 || worst > 0.01), "{options}: {worst}");
    }
}
