//! What tells a field from the others of its parameter, beside time, member and level.

use gribforge::internal::Bin;
use gribforge::products::{Axis, Matrix, Tiles};
use gribforge::{Dialect, MISSING_LONG, Message, Result};

use super::label::Label;

pub type Labels = Vec<(&'static str, Label)>;

pub const FREQUENCY: &str = "freq";
pub const DIRECTION: &str = "dir";

/// What a field's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Plain,
    /// Wave energy density, over frequency and perhaps direction.
    Spectrum {
        is_logarithm: bool,
        is_directional: bool,
    },
}

/// Keys that change what the values mean, so that two fields which differ in one are never put in
/// a row without a coordinate that says so.
const QUALIFIERS: [&str; 17] = [
    "percentileValue",
    "quantileValue",
    "derivedForecast",
    "clusterIdentifier",
    "randomFieldNumber",
    "constituentType",
    "aerosolType",
    "modeNumber",
    "sourceSinkChemicalPhysicalProcess",
    "partitionNumber",
    "satelliteNumber",
    "instrumentType",
    "channel",
    "tileClassification",
    "typeOfTile",
    "spatialVicinityValue",
    "probabilityType",
];

macro_rules! scaled {
    ($($name:literal: $key:literal),+ $(,)?) => {
        [$(($name, [concat!("scaleFactorOf", $key), concat!("scaledValueOf", $key)])),+]
    };
}

/// Such keys that are stored as a scale factor and a scaled value.
const SCALED_QUALIFIERS: [(&str, [&str; 2]); 8] = scaled![
    "lowerLimit": "LowerLimit",
    "upperLimit": "UpperLimit",
    "lowerWavePeriodLimit": "LowerWavePeriodLimit",
    "upperWavePeriodLimit": "UpperWavePeriodLimit",
    "firstSize": "FirstSize",
    "secondSize": "SecondSize",
    "firstWavelength": "FirstWavelength",
    "secondWavelength": "SecondWavelength",
];

/// The qualifiers that the message has.
pub fn qualifiers(message: &Message) -> Labels {
    let scaled = SCALED_QUALIFIERS.iter().map(|&(name, keys)| (name, unscaled(message, keys)));
    let plain = QUALIFIERS.iter().map(|&key| (key, code(message, key)));
    let named = [
        ("partition", code(message, "typeOfWaveSpectralPartitioning")),
        ("dataType", Label::of(message, "dataType").known()),
    ];
    scaled.chain(plain).chain(named).filter(|(_, label)| label.is_present()).collect()
}

fn code(message: &Message, key: &str) -> Label {
    message.is_defined(key).then(|| Label::list(message.longs(key).unwrap_or_default())).into()
}

fn unscaled(message: &Message, keys: [&str; 2]) -> Label {
    if !message.is_defined(keys[0]) {
        return Label::Absent;
    }
    let [factors, values] = keys.map(|key| message.longs(key).unwrap_or_default());
    let given = factors.into_iter().zip(values).filter(|pair| pair.0.max(pair.1) != MISSING_LONG);
    // Parsing gives the number nearest to the decimal one, which a user can then select by.
    Label::list(
        given.filter_map(|(factor, value)| format!("{value}e{}", -factor).parse::<f64>().ok()),
    )
}

/// Adds the field's position among tiles and satellite bands to `axes`.
pub fn add_tile_and_band(message: &Message, axes: &mut Labels) {
    let first = |keys: &[&str]| keys.iter().map(|key| code(message, key)).find(Label::is_present);
    if Tiles::is_part(message) || message.is_defined("typeOfTile") {
        axes.push(("tile", first(&["identificationNumberOfTile", "tileIndex"]).into()));
        let attribute = first(&["attributeOfTile", "tileAttribute", "attribute"]);
        axes.push(("tileAttribute", attribute.into()));
    }
    let [(band, keys)] = scaled!["band": "CentralWaveNumber"];
    axes.push((band, unscaled(message, keys)));
}

/// Adds the field's position in a spectrum or a matrix to `axes`. A bin whose coordinates are
/// unusable gets its numbers instead, and `warn` is told why.
pub fn add_bin(message: &Message, axes: &mut Labels, warn: impl FnOnce(String)) -> Content {
    let bin = Matrix::is_bin(message).then(|| Bin::of(message));
    let Some(Ok(bin)) = bin else {
        let numbers = ["directionNumber", "frequencyNumber"].map(|key| (key, code(message, key)));
        if let Some(Err(error)) = bin {
            warn(format!("a spectrum is given as it is stored, without its axes: {error}"));
        }
        axes.extend(numbers);
        return Content::Plain;
    };
    let [first, second] = bin.coordinates.map(as_written);
    let spectrum =
        |is_directional| Content::Spectrum { is_logarithm: bin.is_logarithm, is_directional };
    match bin.significances {
        [Axis::DIRECTION, Axis::FREQUENCY] if bin.is_density => {
            // GRIB has the direction that waves travel towards, and wavespectra the opposite.
            let from = ((first + 180.0).rem_euclid(360.0) * 1e9).round() / 1e9;
            axes.extend([(FREQUENCY, second.into()), (DIRECTION, from.into())]);
            spectrum(true)
        }
        [Axis::FREQUENCY, Axis::ABSENT] if bin.is_density => {
            axes.push((FREQUENCY, first.into()));
            spectrum(false)
        }
        [one, other] => {
            let names = match (axis_name(one), axis_name(other)) {
                (one, other) if one == other => ["firstDimension", "secondDimension"],
                (one, other) => {
                    [one.unwrap_or("firstDimension"), other.unwrap_or("secondDimension")]
                }
            };
            let is_unused = |significance, value| significance == Axis::ABSENT && value == 0.0;
            for (name, significance, value) in [(names[1], other, second), (names[0], one, first)] {
                axes.push((name, (!is_unused(significance, value)).then_some(value).into()));
            }
            Content::Plain
        }
    }
}

/// Code table 5.3.
fn axis_name(significance: u8) -> Option<&'static str> {
    match significance {
        Axis::DIRECTION => Some("direction"),
        Axis::FREQUENCY => Some("frequency"),
        3 => Some("radialNumber"),
        _ => None,
    }
}

/// The decimal number that a coordinate in single precision stands for: 0.04, not 0.039999999.
fn as_written(coordinate: f64) -> f64 {
    let single = coordinate as f32;
    let is_single = f64::from(single) == coordinate;
    is_single.then(|| single.to_string().parse().ok()).flatten().unwrap_or(coordinate)
}

/// The message read as the tile proposal's, if it has been read as the WMO's template of that number.
pub fn as_proposed_tile(message: &Message) -> Result<Option<Message>> {
    let is_contested = matches!(message.long("productDefinitionTemplateNumber"), Ok(55 | 56));
    if !is_contested || message.edition() != 2 || message.dialect() != Dialect::Wmo {
        return Ok(None);
    }
    let mut reread = message.clone();
    reread.set("dialect", Dialect::Tile.name()).map(|()| Some(reread))
}
