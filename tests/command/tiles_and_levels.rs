//! `tiles` and `levels`, on files with several steps and members among other fields.

use gribforge::products::{Coverage, Form, Sets, set_checksum};
use gribforge::{Dialect, Message, Value};

use crate::support::*;

const PV: [f64; 8] = [0.0, 20_000.0, 10_000.0, 0.0, 0.0, 0.125, 0.5, 1.0];

/// A field that is `value` at its first point.
fn filled(message: &Message, value: f64) -> Message {
    let values: Vec<_> = (0..POINTS).map(|point| value + (point % 2) as f64 / 8.0).collect();
    changed(&changed(message, &[("bitsPerValue", 24)]), &[("values", &values)])
}

/// The keys of each field in a file, and its first value.
fn listed(folder: &Folder, keys: &str) -> Vec<String> {
    let line = |message: &Message| {
        let texts = keys.split(',').map(|key| message.text(key).unwrap().into_owned());
        texts.chain([format!("{:.0}", message.values().unwrap()[0])]).collect::<Vec<_>>().join(" ")
    };
    folder.messages("out").iter().map(line).collect()
}

/// Two tiles of one member at one step.
fn tiles([discipline, number]: [i64; 2], step: i64, member: i64, values: [f64; 2]) -> [Message; 2] {
    let header = changed(
        &Message::sample("GRIB2").unwrap(),
        &[
            ("productDefinitionTemplateNumber", 59),
            ("discipline", discipline),
            ("parameterNumber", number),
            ("step", step),
            ("perturbationNumber", member),
            ("NT", 2),
            ("NUT", 2),
            ("attributeOfTile", 1),
        ],
    );
    [1, 2].map(|tile| filled(&changed(&header, &[("ITN", tile)]), values[tile as usize - 1]))
}

/// Member 1 has fractions only at step 0, and member 2 has them at step 6 too.
fn land() -> Vec<Message> {
    let (temperature, fraction) = ([0, 0], [2, 36]);
    let sets = [
        tiles(temperature, 6, 1, [280.0, 300.0]),
        tiles(temperature, 6, 2, [280.0, 300.0]),
        tiles(fraction, 0, 2, [0.5, 0.5]),
        tiles(fraction, 6, 2, [0.25, 0.75]),
        tiles(fraction, 0, 1, [0.75, 0.25]),
        [field("t", 850), field("u", 850)],
    ];
    [1, 0].into_iter().flat_map(|tile| sets.clone().map(|set| set[tile].clone())).collect()
}

#[test]
fn each_mean_takes_the_fractions_of_its_member_and_time() {
    let folder = Folder::with(&land());
    folder.output("tiles -w step=6 in out");
    let keys = "productDefinitionTemplateNumber,shortName,step,perturbationNumber";
    assert_eq!(listed(&folder, keys), ["1 t 6 1 285", "1 t 6 2 295"]);

    folder.write("lacking", &bytes_of(&tiles([0, 0], 6, 3, [280.0, 300.0])));
    folder
        .run("tiles lacking in none")
        .assert_ends(246, "lacking: message 1: there are no tile fractions");
    folder.run("tiles -w shortName=u in none").assert_ends(1, "none of the fields is a tile");
}

#[test]
fn the_library_sorts_a_file_into_its_sets() {
    let folder = Folder::with(
        &[spectrum(Form::Wave, 6, 1.0), land(), spectrum(Form::Wave, 0, 1.0)].concat(),
    );
    let sets = Sets::open(folder.path("in")).unwrap();
    assert_eq!([sets.matrix_count(), sets.tiles_count(), sets.skipped_count()], [2, 5, 2]);
    assert_eq!(sets.matrix(1, Coverage::Complete).unwrap().messages()[0].long("step"), Ok(0));
    assert_eq!([0, 1, 2].map(|index| sets.fractions_for(index).unwrap()), [4, 3, 2]);
    let [values, fractions] = [0, 4].map(|index| sets.tiles(index, Some(Dialect::Wmo)).unwrap());
    assert_eq!(values.mean(&fractions).unwrap()[0], 285.0);
    assert!(sets.matrix(2, Coverage::Complete).is_err());
}

fn hybrid(name: &str, level: i64, step: i64) -> Message {
    let header = changed(&field(name, 0), &[("typeOfLevel", "hybrid")]);
    changed(
        &changed(&header, &[("PVPresent", 1), ("level", level), ("step", step)]),
        &[("pv", &PV[..])],
    )
}

fn surface_pressure(step: i64, pascals: f64) -> Message {
    filled(&changed(&changed(&field("t", 0), &[("shortName", "sp")]), &[("step", step)]), pascals)
}

#[test]
fn each_hybrid_level_gets_one_pressure_for_each_step_in_every_edition() {
    let fields = [
        hybrid("t", 2, 0),
        hybrid("q", 2, 0),
        field("t", 850),
        hybrid("q", 3, 6),
        surface_pressure(6, 80_000.0),
        filled(&hybrid("lnsp", 1, 0), 96_000_f64.ln()),
    ];
    for edition in [1, 2, 3] {
        let folder =
            Folder::with(&fields.each_ref().map(|field| changed(field, &[("edition", edition)])));
        folder.output("levels in out");
        let expected = ["pres hybrid 2 0 45000", "pres hybrid 3 6 65000"]
            .map(|line| format!("{edition} {line}"));
        assert_eq!(listed(&folder, "edition,shortName,typeOfLevel,level,step"), expected);
        folder.output("levels --all -w shortName=lnsp in out");
        assert_eq!(listed(&folder, "level"), ["1 16000", "2 45000", "3 77000"]);
    }
    Folder::with(&fields[..5])
        .run("levels in out")
        .assert_ends(1, "message 1: there is no surface pressure");
}

#[test]
fn each_forecast_takes_its_own_surface_pressure() {
    let of = |model, field: Message| changed(&field, &[("generatingProcessIdentifier", model)]);
    let mean = |field: Message| changed(&field, &[("stepType", "avg"), ("stepRange", "0-6")]);
    let folder = Folder::with(&[
        of(1, hybrid("t", 2, 0)),
        of(2, hybrid("t", 2, 0)),
        of(2, surface_pressure(0, 80_000.0)),
        of(1, surface_pressure(0, 96_000.0)),
        of(1, mean(hybrid("t", 2, 0))),
        of(1, mean(surface_pressure(0, 64_000.0))),
    ]);
    folder.output("levels in out");
    let expected = ["1 instant 0 45000", "2 instant 0 40000", "1 avg 0-6 35000"];
    assert_eq!(listed(&folder, "generatingProcessIdentifier,stepType,stepRange"), expected);
}

#[test]
fn a_layer_gets_the_mean_height_of_its_half_levels_once() {
    let on = |top: i64, second: [i64; 2], category: i64, number: i64| {
        let keys = [
            ("genVertHeightCoords", 1),
            ("parameterCategory", category),
            ("parameterNumber", number),
            ("typeOfFirstFixedSurface", 150),
            ("scaleFactorOfFirstFixedSurface", 0),
            ("scaledValueOfFirstFixedSurface", top),
            ("typeOfSecondFixedSurface", second[0]),
            ("scaleFactorOfSecondFixedSurface", 0),
            ("scaledValueOfSecondFixedSurface", second[1]),
            ("NV", 6),
            ("nlev", 3),
        ];
        let message = changed(&Message::sample("GRIB2").unwrap(), &keys);
        changed(&message, &[("uuidOfVGrid", Value::Bytes(&[7; 16]))])
    };
    let heights =
        [1, 2, 3].map(|level| filled(&on(level, [101, 0], 3, 6), 4000.0 - 1000.0 * level as f64));
    let temperatures = [0, 6].map(|step| changed(&on(2, [150, 3], 0, 0), &[("step", step)]));
    for edition in [2, 3] {
        let all = temperatures
            .iter()
            .chain(&heights)
            .map(|field| changed(field, &[("edition", edition)]));
        let folder = Folder::with(&all.collect::<Vec<_>>());
        folder.output("levels in out");
        let keys = "parameterNumber,typeOfLevel,topLevel,bottomLevel";
        assert_eq!(listed(&folder, keys), ["6 generalVerticalLayer 2 3 1500"]);
        folder.output("levels --all in out");
        assert_eq!(listed(&folder, "topLevel"), ["1 2500", "2 1500"]);
        folder.run("levels -p pressure in out").assert_ends(1, "hybrid level");
    }
}

#[test]
fn the_caller_supplies_the_parameters_that_a_url_names() {
    let mut field =
        changed(&hybrid("t", 2, 0), &[("edition", 3), ("verticalDomainTemplateNumber", 32771)]);
    field.set("levelParametersUrl", "file:vct").unwrap();
    let folder = Folder::with(&[field.clone(), surface_pressure(0, 96_000.0)]);
    folder.run("levels in out").assert_ends(200, "\"file:vct\", which is never opened");

    let counted =
        [8_u32.to_be_bytes()].into_iter().chain(PV.map(|number| (number as f32).to_be_bytes()));
    let text = b"0 2e4 10000 0\n0, .125, 0.5, 1\n".to_vec();
    for content in [counted.flatten().collect(), bytes_of(&[hybrid("q", 1, 0)]), text.clone()] {
        folder.write("vct", &content);
        folder.output("levels --level-parameters vct in out");
        assert_eq!(listed(&folder, "level"), ["2 45000"]);
    }
    folder.output("convert --edition 2 --level-parameters vct in out");
    assert_eq!(folder.messages("out")[0].doubles("pv").unwrap(), PV);

    field.set("levelParametersChecksumAlgorithm", 1).unwrap();
    set_checksum(&mut field, "levelParametersUrl", &text[1..]).unwrap();
    folder.write("checked", &bytes_of(&[field]));
    assert!(
        folder
            .run("levels --level-parameters vct checked in out")
            .err
            .contains("levelParametersChecksum is")
    );
}
