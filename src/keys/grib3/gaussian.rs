//! Gaussian grids, between edition 2's templates 3.40 and 3.41 and edition 3's lists of latitudes.

use super::header_values::HeaderValues;
use crate::Message;
use crate::codes::grid_template::{GAUSSIAN, ROTATED_GAUSSIAN};
use crate::error::{Result, fail};
use crate::grid::gaussian::gaussian_latitudes;
use crate::layout::grib3::LENGTH_OF_GAUSSIAN_REMAINDER;
use crate::packing::{Scaling, bits, simple};
use crate::value::{Datum, MISSING_LONG};

/// Steps of 2^-24 degrees, under 1 cm, cover 256 degrees.
const SCALING: Scaling =
    Scaling { reference: -90.0, binary_scale: -24, decimal_scale: 0, bits: 32 };
/// The draft has two bytes for the length of the packed latitudes.
const GREATEST_N: i64 = 8191;

/// Bit 2 of flag table 3.4, and bits 3 and 4 of flag table 3.3.
const NORTHWARDS: i64 = 64;
const HAS_INCREMENTS: i64 = 48;

/// How far a coded corner may lie from the true one. Edition 1 has millidegrees.
const ROUNDING: f64 = 2e-3;

const CORNERS: [(&str, &str); 3] = [
    ("latitudeOfFirstGridPoint", "edition2FirstLatitude"),
    ("latitudeOfLastGridPoint", "edition2LastLatitude"),
    ("longitudeOfLastGridPoint", "edition2LastLongitude"),
];
const FLAGS: (&str, &str) = ("resolutionAndComponentFlags", "edition2ResolutionFlags");
/// The fields that a reduced grid has only in edition 2.
const OF_REGULAR_ROWS: [(&str, &str); 3] = [
    ("iDirectionIncrement", "edition2Increment"),
    ("basicAngleOfTheInitialProductionDomain", "edition2BasicAngle"),
    ("subdivisionsOfBasicAngle", "edition2Subdivisions"),
];

/// The fields that only say how the latitudes are packed, which follow from their number.
pub(super) const PACKED_LATITUDES: [&str; 6] = [
    "referenceLatitude",
    "binaryScaleOfLatitudes",
    "decimalScaleOfLatitudes",
    "bitsPerLatitude",
    "lengthOfPackedLatitudes",
    "packedLatitudes",
];

/// The degrees in one unit of a coded angle (note 1 of template 3.40).
fn unit(message: &Message) -> f64 {
    let given = |name| message.coded(name).filter(|&number| number > 0 && number != MISSING_LONG);
    match given(OF_REGULAR_ROWS[1].0).zip(given(OF_REGULAR_ROWS[2].0)) {
        Some((angle, subdivisions)) => angle as f64 / subdivisions as f64,
        None => 1e-6,
    }
}

/// Adds the fields of a Gaussian grid, if `old` has one.
pub(super) fn upgrade(old: &Message, entries: &mut HeaderValues) -> Result<()> {
    let Some(template @ (GAUSSIAN | ROTATED_GAUSSIAN)) = old.coded("gridDefinitionTemplateNumber")
    else {
        return Ok(());
    };
    let coded = |name| old.coded(name).unwrap_or(0);
    let (n, rows) = (coded("N"), coded("Nj"));
    if !(1..=GREATEST_N).contains(&n) {
        fail!(Encoding, "edition 3 can't hold a Gaussian grid with N {n}");
    }
    let mut latitudes = gaussian_latitudes(n)?;
    if coded("scanningMode") & NORTHWARDS != 0 {
        latitudes.reverse();
    }
    let (is_reduced, has_all_rows) = (old.has_field("pl"), rows == 2 * n);
    if is_reduced
        && !(has_all_rows && old.longs("pl")?.iter().sum::<i64>() == coded("numberOfDataPoints"))
    {
        fail!(NotImplemented, "a reduced Gaussian grid must be global in edition 3");
    }
    // Table 4.0, whose rotated templates come 16 after the others.
    let plain = if is_reduced {
        4
    } else if has_all_rows {
        7
    } else {
        15
    };
    entries
        .long("horizontalDomainTemplateNumber", plain + if template == GAUSSIAN { 0 } else { 16 });

    let mut packed = Vec::new();
    simple::pack(&latitudes, &SCALING, &mut packed)?;
    let first_latitude = coded(CORNERS[0].0) as f64 * unit(old);
    let miss = |row: &usize| (latitudes[*row] - first_latitude).abs();
    let first_row =
        (0..latitudes.len()).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(0) as i64;
    entries.longs([
        ("numberOfParallels", 2 * n),
        ("binaryScaleOfLatitudes", SCALING.binary_scale.into()),
        ("bitsPerLatitude", SCALING.bits.into()),
        ("lengthOfPackedLatitudes", packed.len() as i64),
        ("firstLatitudeRank", first_row + 1),
        ("lastLatitudeRank", first_row + rows),
        ("firstLongitudeRank", 1),
        ("lastLongitudeRank", coded("Ni")),
        ("lengthOfRemainder", LENGTH_OF_GAUSSIAN_REMAINDER),
    ]);
    let first_longitude = coded("longitudeOfFirstGridPoint") as f64 * unit(old);
    for (name, degrees) in
        [("referenceLatitude", SCALING.reference), ("firstLongitudeOfParallels", first_longitude)]
    {
        entries.put(name, Datum::Bytes(degrees.to_be_bytes().into()));
    }
    entries.put("packedLatitudes", Datum::Bytes(packed));
    entries.rename(old, CORNERS.into_iter().chain([FLAGS]).chain(OF_REGULAR_ROWS));
    Ok(())
}

/// A field of 64-bit IEEE.
fn double(message: &Message, name: &str) -> f64 {
    let bytes = message.field(name).and_then(|field| field.octets.try_into().ok());
    bytes.map_or(0.0, f64::from_be_bytes)
}

fn listed_latitudes(new: &Message, count: usize) -> Result<Vec<f64>> {
    let coded = |name| new.coded(name).unwrap_or(0);
    let scaling = Scaling {
        reference: double(new, "referenceLatitude"),
        binary_scale: coded("binaryScaleOfLatitudes") as i32,
        decimal_scale: coded("decimalScaleOfLatitudes") as i32,
        bits: coded("bitsPerLatitude") as u32,
    };
    let packed = new.field("packedLatitudes").map_or(&[][..], |field| field.octets);
    bits::require(packed, count, scaling.bits)?;
    let mut latitudes = vec![0.0; count];
    simple::decode(&scaling, packed, &mut latitudes).map(|()| latitudes)
}

/// Adds the fields of a Gaussian grid, if `new` has one.
pub(super) fn downgrade(new: &Message, entries: &mut HeaderValues) -> Result<()> {
    let Some(count) = new.coded("numberOfParallels") else { return Ok(()) };
    let latitudes = listed_latitudes(new, count as usize)?;
    let ranks = [
        new.coded("firstLatitudeRank").unwrap_or(1),
        new.coded("lastLatitudeRank").unwrap_or(count),
    ];
    let rows =
        latitudes.get((ranks[0] as usize).wrapping_sub(1)..ranks[1] as usize).unwrap_or_default();
    let (Some(&first), Some(&last), 0) = (rows.first(), rows.last(), count % 2) else {
        fail!(WrongGrid, "no Gaussian grid has parallels {} to {} of {count}", ranks[0], ranks[1]);
    };
    let is_rotated = new.has_field("latitudeOfSouthernPole");
    entries.longs([
        ("gridDefinitionTemplateNumber", if is_rotated { ROTATED_GAUSSIAN } else { GAUSSIAN }),
        ("N", count / 2),
        ("Nj", rows.len() as i64),
        (
            "scanningMode",
            if latitudes[0] < latitudes[latitudes.len() - 1] { NORTHWARDS } else { 0 },
        ),
    ]);
    let is_reduced = new.has_field("pl");
    let last_longitude =
        if is_reduced { reduced_rows(new, entries)? } else { regular_rows(new, entries) };
    for ((name, kept), degrees) in CORNERS.into_iter().zip([first, last, last_longitude]) {
        // The corner as edition 2 had rounded it, unless the grid was changed since.
        let kept =
            new.coded(kept).filter(|&kept| (kept as f64 * unit(new) - degrees).abs() < ROUNDING);
        entries.long(name, kept.unwrap_or((degrees / unit(new)).round() as i64));
    }
    entries
        .long(FLAGS.0, new.coded(FLAGS.1).unwrap_or(if is_reduced { 0 } else { HAS_INCREMENTS }));
    Ok(())
}

/// Returns the longitude of the last point.
fn reduced_rows(new: &Message, entries: &mut HeaderValues) -> Result<f64> {
    let (lengths, first) = (new.longs("pl")?, double(new, "firstLongitudeOfParallels"));
    if Some(lengths.len() as i64) != new.coded("numberOfParallels") {
        fail!(WrongGrid, "pl has {} values, and not one for each parallel", lengths.len());
    }
    entries.rename(new, OF_REGULAR_ROWS.map(|(name, kept)| (kept, name)));
    entries.longs([
        ("numberOfOctectsForNumberOfPoints", 2),
        ("interpretationOfNumberOfPoints", 1),
        ("Ni", MISSING_LONG),
        ("iDirectionIncrement", MISSING_LONG),
        ("longitudeOfFirstGridPoint", (first / unit(new)).round() as i64),
    ]);
    Ok(first + 360.0 - 360.0 / lengths.into_iter().max().unwrap_or(1) as f64)
}

/// Returns the longitude of the last point.
fn regular_rows(new: &Message, entries: &mut HeaderValues) -> f64 {
    let [columns, west, east] =
        ["Ni", "longitudeOfFirstGridPoint", CORNERS[2].0].map(|name| new.coded(name).unwrap_or(0));
    let ranks = [
        new.coded("firstLongitudeRank").unwrap_or(1),
        new.coded("lastLongitudeRank").unwrap_or(columns),
    ];
    if ranks == [1, columns] {
        return east as f64 * unit(new);
    }
    let circle = 360.0 / unit(new);
    let step = ((east - west) as f64).rem_euclid(circle) / (columns - 1) as f64;
    let [first, last] =
        ranks.map(|rank| (west as f64 + (rank - 1) as f64 * step).rem_euclid(circle));
    entries.longs([
        ("Ni", (ranks[1] - ranks[0]).rem_euclid(columns.max(1)) + 1),
        ("longitudeOfFirstGridPoint", first.round() as i64),
    ]);
    last * unit(new)
}
