//! The computed keys of edition 3, and its conversion from and to edition 2.

mod convert;
mod data;
mod gaussian;
mod header_values;
mod horizontal;
mod mesh;
mod product;
mod shared;
pub(crate) mod vertical;

use std::borrow::Cow;

use super::envelope::section_md5;
use super::rule::{Group, Rule};
use crate::Message;
use crate::error::Result;
use crate::grid::Coordinates;
use crate::value::Value;
pub(crate) use convert::downgrade;
pub(super) use convert::set_edition;
use mesh::Coordinate;
pub(super) use product::END_OF_INTERVAL;
use shared::{Edition2Key, is_shared};

/// A key of the header that edition 2 computes, wherever edition 3 has no field for it.
macro_rules! header {
    ($name:literal) => {
        Rule::custom($name, &Edition2Key { name: $name, needs_data: false })
            .when(|message| is_shared(message, $name))
    };
    ($name:literal in $($namespace:literal),+) => {
        header!($name).aliases(&[$(concat!($namespace, ".", $name)),+])
    };
}

/// A key that reads or packs the values.
macro_rules! data {
    ($name:literal) => {
        Rule::custom($name, &Edition2Key { name: $name, needs_data: true })
    };
}

/// A URL, whose length follows from its text.
macro_rules! url {
    ($name:literal) => {
        Group::new(
            &[3],
            $name,
            &[Rule::text($name, |message| url(message, $name))
                .set(|message, value| set_url(message, [$name, concat!($name, "Length")], value))],
        )
    };
}

pub(super) static GROUPS: &[Group] = &[
    Group::new(&[3], "editionNumber", &[Rule::field("editionNumber").set(set_edition)]),
    Group::new(&[3], "productionStatusOfProcessedData", ORIGINATOR),
    Group::new(&[3], "timeDomainTemplateNumber", TIME),
    Group::new(&[3], "timeDomainTemplateNumber", VALIDITY).when(is_gregorian),
    Group::new(&[3], "packedMesh", MESH),
    Group::new(&[3], "horizontalDomainTemplateNumber", GRID),
    Group::new(&[3], "verticalDomainTemplateNumber", LEVEL),
    Group::new(&[3], "parameterNumber", PARAMETER),
    Group::new(&[3], "packedData", VALUES),
    url!("auxiliaryFieldsUrl"),
    url!("levelParametersUrl"),
    url!("horizontalDomainUrl"),
    url!("overlayUrl"),
];

static ORIGINATOR: &[Rule] = &[
    header!("centreDescription").read_only(),
    header!("typeOfProcessedData"),
    Rule::alias("ls.dataType", "typeOfProcessedData"),
    header!("backgroundProcess"),
    header!("localDefinitionNumber"),
];

static TIME: &[Rule] = &[
    header!("dataDate").aliases(&["time.dataDate", "ls.date", "mars.date"]),
    header!("dataTime").aliases(&["time.dataTime", "mars.time"]),
    header!("stepUnits" in "time"),
    header!("stepType" in "time"),
    header!("stepRange" in "time", "ls"),
    header!("startStep" in "time"),
    header!("endStep" in "time"),
    header!("step" in "mars").hidden(),
];

static VALIDITY: &[Rule] =
    &[header!("validityDate" in "time").read_only(), header!("validityTime" in "time").read_only()];

static MESH: &[Rule] = &[
    Rule::custom("latitudes", &Coordinate::Latitude),
    Rule::custom("longitudes", &Coordinate::Longitude),
    Rule::absent("uuidOfHGrid"),
    Rule::absent("numberOfGridUsed"),
    Rule::absent("numberOfGridInReference"),
];

static GRID: &[Rule] = &[
    header!("gridType" in "geography", "ls"),
    header!("Ni" in "geography"),
    header!("Nj" in "geography"),
    header!("N" in "geography").read_only(),
    header!("gridName").read_only(),
    header!("isOctahedral").read_only(),
    header!("shapeOfTheEarth"),
    header!("earthIsOblate").read_only(),
    header!("radius").read_only(),
    header!("latitudeOfFirstGridPointInDegrees" in "geography"),
    header!("longitudeOfFirstGridPointInDegrees" in "geography"),
    header!("latitudeOfLastGridPointInDegrees" in "geography"),
    header!("longitudeOfLastGridPointInDegrees" in "geography"),
    header!("iDirectionIncrementInDegrees" in "geography"),
    header!("jDirectionIncrementInDegrees" in "geography"),
    header!("iScansNegatively" in "geography"),
    header!("jScansPositively" in "geography"),
    header!("jPointsAreConsecutive" in "geography"),
    header!("alternativeRowScanning"),
    header!("ijDirectionIncrementGiven"),
    header!("uvRelativeToGrid"),
    header!("latitudeOfSouthernPoleInDegrees" in "geography"),
    header!("longitudeOfSouthernPoleInDegrees" in "geography"),
    header!("angleOfRotationInDegrees" in "geography"),
    header!("numberOfGridUsed"),
    header!("numberOfGridInReference"),
    header!("uuidOfHGrid"),
    header!("latitudes").read_only(),
    header!("longitudes").read_only(),
    header!("distinctLatitudes").read_only(),
    header!("distinctLongitudes").read_only(),
    Rule::text("md5GridSection", section_md5::<4>),
];

static LEVEL: &[Rule] = &[
    header!("typeOfLevel" in "vertical", "ls"),
    header!("level" in "vertical", "ls"),
    header!("topLevel" in "vertical"),
    header!("bottomLevel" in "vertical"),
    header!("typeOfFirstFixedSurface"),
    header!("typeOfSecondFixedSurface"),
];

static PARAMETER: &[Rule] = &[
    header!("paramId" in "parameter"),
    header!("shortName" in "parameter", "ls"),
    header!("units" in "parameter").read_only(),
    header!("name" in "parameter"),
    header!("cfName"),
    header!("cfVarName").read_only(),
];

static VALUES: &[Rule] = &[
    data!("packingType").aliases(&["ls.packingType"]),
    Rule::field(data::TEMPLATE).set(set_packing_template),
    data!("bitsPerValue").when(|message| !message.has_field("bitsPerValue")),
    data!("bitmapPresent"),
    data!("bitmap").read_only().when(|message| message.has_field("packedBitmap")),
    data!("values"),
    data!("codedValues").read_only(),
    data!("packingError").read_only().when(|message| message.has_field("referenceValue")),
    data!("maximum").aliases(&["max", "statistics.max"]).read_only(),
    data!("minimum").aliases(&["min", "statistics.min"]).read_only(),
    data!("average").aliases(&["avg", "statistics.avg"]).read_only(),
    data!("standardDeviation").aliases(&["sd", "statistics.sd"]).read_only(),
    data!("skewness").aliases(&["skew", "statistics.skew"]).read_only(),
    data!("kurtosis").aliases(&["kurt", "statistics.kurt"]).read_only(),
    data!("isConstant").aliases(&["const", "statistics.const"]).read_only(),
    data!("numberOfMissing").read_only(),
    data!("latLonValues")
        .read_only()
        .function()
        .when(|message| message.has_field("Ni") || message.has_field("pl")),
    data!("getNumberOfValues").read_only().function(),
    data!("setBitsPerValue").function(),
    data!("changeDecimalPrecision").function(),
    data!("scaleValuesBy").function(),
    data!("offsetValuesBy").function(),
];

pub(super) fn coordinates(message: &Message) -> Result<Coordinates> {
    if !message.has_field("packedMesh") {
        return downgrade(message)?.coordinates();
    }
    let latitudes = Coordinate::Latitude.degrees(message)?;
    Ok(Coordinates { latitudes, longitudes: Coordinate::Longitude.degrees(message)? })
}

fn url(message: &Message, name: &str) -> Result<Cow<'static, str>> {
    let octets = message.field(name).map_or(&[][..], |field| field.octets);
    Ok(String::from_utf8_lossy(octets).into_owned().into())
}

fn set_url(message: &mut Message, [name, length]: [&str; 2], value: Value) -> Result<()> {
    let url = value.to_text()?;
    message.put_field(length, url.len() as i64)?;
    message.put_field(name, Value::Bytes(url.as_bytes()))
}

/// Dates are only worked out in the Gregorian calendars of table 3.1.
fn is_gregorian(message: &Message) -> bool {
    !matches!(message.coded("typeOfCalendar"), Some(1 | 2))
}

fn set_packing_template(message: &mut Message, value: Value) -> Result<()> {
    match value.to_long()? {
        0 => message.put("packingType", "grid_simple"),
        1 => message.put("packingType", "grid_ieee"),
        other => message.put_field(data::TEMPLATE, other),
    }
}
