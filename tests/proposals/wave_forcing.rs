//! Finding the depth and the wind of a spectrum among other fields.

use gribforge::Message;
use gribforge::products::Forcing;

use crate::support::*;

fn field(name: &str, keys: &[(&str, i64)], value: f64) -> Message {
    let mut message = with(&small("GRIB2"), keys);
    message.set("shortName", name).unwrap();
    with_values(&message, &[value; POINTS])
}

fn in_edition_1(message: &Message) -> Message {
    reread(&with(message, &[("edition", 1)]))
}

#[test]
fn the_wind_is_that_of_the_time_and_the_member() {
    let member = |number, step| {
        [("productDefinitionTemplateNumber", 1), ("perturbationNumber", number), ("step", step)]
    };
    let pair = |(number, step, speed)| {
        ["10u", "10v"].map(|name| field(name, &member(number, step), speed))
    };
    let forcing: Forcing =
        [(0, 6, 1.0), (1, 0, 2.0), (1, 6, 3.0), (2, 6, 4.0)].into_iter().flat_map(pair).collect();
    let wind = |keys: &[_]| forcing.wind(&with(&small("GRIB2"), keys));
    assert_eq!(wind(&member(1, 6)), Ok([vec![3.0; POINTS], vec![3.0; POINTS]]));
    assert_refused(wind(&member(1, 12)), "no wind is valid at 20070324 0000");
    assert_refused(wind(&member(3, 6)), "no wind is for the spectrum's ensemble member");
    assert_refused(wind(&[("step", 6)]), "ensemble member");
}

#[test]
fn a_wind_blows_from_its_direction_and_the_wave_models_own_comes_first() {
    let fields = [("10u", 1.0), ("10v", 1.0), ("wind", 8.0), ("dwi", 270.0)]
        .map(|(name, value)| field(name, &[], value));
    for fields in [fields.each_ref().map(in_edition_1), fields] {
        let [east, north] = Forcing::from_iter(fields).wind(&small("GRIB2")).unwrap();
        assert_close(&[east[0], north[0]], &[8.0, 0.0], 1e-9);
    }
}

#[test]
fn winds_aloft_and_along_a_turned_grid_are_not_taken() {
    let aloft = ["100u", "100v"].map(|name| field(name, &[], 1.0));
    assert_refused(Forcing::from_iter(aloft).wind(&small("GRIB2")), "no two fields are a wind");

    let rotated = [("gridDefinitionTemplateNumber", 1), ("uvRelativeToGrid", 1)];
    let turned = ["10u", "10v"].map(|name| field(name, &rotated, 1.0));
    assert_refused(Forcing::from_iter(turned.clone()).wind(&turned[0]), "uvRelativeToGrid");
}

#[test]
fn the_time_of_a_depth_matters_only_if_there_are_several() {
    let at = |step, metres| field("wmb", &[("step", step)], metres);
    let depth =
        |fields: &[Message], step| Forcing::from_iter(fields.to_vec()).depth(&at(step, 0.0));
    assert_eq!(depth(&[at(0, 20.0), at(3, 20.0)], 6), Ok(vec![20.0; POINTS]));
    assert_eq!(depth(&[at(0, 20.0), at(6, 22.0)], 6), Ok(vec![22.0; POINTS]));
    assert_refused(depth(&[at(0, 20.0), at(3, 21.0)], 6), "2 fields could be");
}

#[test]
fn a_depth_must_have_the_points_of_the_spectrum() {
    let columns = |west: i64| {
        [("longitudeOfFirstGridPoint", west), ("longitudeOfLastGridPoint", west + 4_000_000)]
    };
    let bin = with(&small("GRIB2"), &columns(350_000_000));
    let western = [("longitudeOfFirstGridPoint", -10_000), ("longitudeOfLastGridPoint", -6_000)];
    let depth = with(&in_edition_1(&field("wmb", &[], 20.0)), &western);
    assert_eq!(Forcing::from_iter([depth]).depth(&bin), Ok(vec![20.0; POINTS]));
    let elsewhere = Forcing::from_iter([field("wmb", &columns(0), 20.0)]);
    assert_refused(elsewhere.depth(&bin), "longitudeOfFirstGridPoint");
}
