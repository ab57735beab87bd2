//! Gaussian grids in edition 3.

use gribforge::Message;

use crate::support::*;

fn sample(name: &str) -> Message {
    let mut message = Message::sample(name).unwrap();
    let values: Vec<_> = (0..message.size("values").unwrap()).map(|point| point as f64).collect();
    message.set("bitsPerValue", 16).unwrap();
    message.set_values(&values).unwrap();
    message
}

/// Rows 2 and 3 of N32, and three of its columns.
fn area(scanning: i64, latitudes: [i64; 2]) -> Message {
    let keys = [
        ("Ni", 3),
        ("Nj", 2),
        ("scanningMode", scanning),
        ("latitudeOfFirstGridPoint", latitudes[0]),
        ("latitudeOfLastGridPoint", latitudes[1]),
        ("longitudeOfFirstGridPoint", 2_812_500),
        ("longitudeOfLastGridPoint", 8_437_500),
    ];
    with_values(&with(&sample("regular_gg_pl_grib2"), &keys), &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0])
}

#[test]
fn gaussian_grids_keep_their_points_and_come_back_the_same() {
    let rotated = |message: &Message| {
        with(
            message,
            &[("gridDefinitionTemplateNumber", 41), ("latitudeOfSouthernPole", -40_000_000)],
        )
    };
    let (reduced, regular) = (sample("reduced_gg_pl_32_grib2"), sample("regular_gg_pl_grib2"));
    let (southwards, northwards) =
        (area(0, [85_096_527, 82_312_913]), area(64, [82_313_000, 85_097_000]));
    for (template, old) in [
        (20, rotated(&reduced)),
        (23, rotated(&regular)),
        (31, rotated(&southwards)),
        (4, reduced),
        (7, regular),
        (15, southwards),
        (15, northwards),
    ] {
        let new = reread(&with(&old, &[("edition", 3)]));
        assert_eq!(new.long("horizontalDomainTemplateNumber"), Ok(template));
        for key in ["gridType", "N", "Ni", "Nj", "latitudeOfLastGridPointInDegrees", "max"] {
            assert_eq!(new.text(key), old.text(key), "{key} of {template}");
        }
        assert_eq!(new.coordinates(), old.coordinates());
        assert_eq!(with(&new, &[("edition", 2)]).bytes(), old.bytes(), "{template}");
        assert_eq!(with(&new, &[("level", 500), ("step", 6)]).coordinates(), old.coordinates());
    }
}

#[test]
fn the_latitudes_are_listed_as_the_draft_has_them() {
    let new = with(&area(0, [85_096_527, 82_312_913]), &[("edition", 3)]);
    let section = sections(&new).into_iter().find(|section| section[4] == 4).unwrap();
    // After the ellipsoid: 64 parallels, Gaussian, a reference of -90, E = -24, D = 0, 32 bits.
    let head = [&[0, 64, 0][..], &(-90_f64).to_be_bytes(), &[0x80, 24, 0, 0, 32, 1, 0]].concat();
    assert_eq!(section[28..46], head);
    let first = f64::from(u32::from_be_bytes(section[46..50].try_into().unwrap()));
    assert_close(&[first / f64::from(1 << 24) - 90.0], &[87.863_798_8], 1e-6);
    assert_eq!(section[section.len() - 8..], [0, 2, 0, 3, 0, 1, 0, 3]);

    let cut = with(&new, &[("firstLongitudeRank", 2), ("numberOfDataPoints", 4)]);
    assert_close(&cut.coordinates().unwrap().longitudes, &[5.625, 8.4375, 5.625, 8.4375], 1e-9);
    assert_refused(new.clone().set("latitudeAlgorithm", 3), "latitudeAlgorithm 3");
    assert_refused(
        with(&new, &[("lastLatitudeRank", 65)]).coordinates(),
        "parallels 2 to 65 of 64",
    );
}

#[test]
fn what_the_draft_lacks_is_named() {
    let westwards = with(&sample("regular_gg_pl_grib2"), &[("scanningMode", 128)]);
    assert_refused(westwards.clone().set("edition", 3), "can't hold");
    let part = with(&sample("reduced_gg_pl_32_grib2"), &[("numberOfDataPoints", 100)]);
    assert_refused(part.clone().set("edition", 3), "must be global");
}
