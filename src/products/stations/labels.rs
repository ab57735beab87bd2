//! What a row of a table says about its field: time, level, parameter, member and the like.

use std::collections::HashMap;

use crate::error::Result;
use crate::io::order::Scalar;
use crate::keys::calendar::{DAY, Moment, julian_day};
use crate::keys::duration::{Span, Unit};
use crate::keys::grib2::scaled::unscaled;
use crate::keys::proposals::density::Density;
use crate::products::matrix::element::positions;
use crate::products::{Axis, Matrix, fields};
use crate::{MISSING_LONG, Message};

/// The name of a column, and what a field has in it.
pub type Label = (&'static str, Scalar);

type Getter = fn(&Message) -> Option<Scalar>;

/// The columns of every table.
const ALWAYS: [(&str, Getter); 8] = [
    ("reference_time", |field| reference_time(field).map(timestamp)),
    ("step", |field| {
        let seconds = valid_time(field)?.0 - reference_time(field)?.0;
        Some(Scalar::Double(seconds as f64 / 3600.0))
    }),
    ("time", |field| valid_time(field).map(timestamp)),
    ("level_type", |field| known(field, "typeOfLevel").or_else(|| integer(field, &[SURFACE]))),
    ("level", level),
    ("parameter", parameter),
    ("units", units),
    ("member", |field| integer(field, &["perturbationNumber"])),
];

/// The columns of a table in which some field has them.
const WHERE_PRESENT: [(&str, Getter); 15] = [
    ("statistic", |field| is_over_time(field).then(|| known(field, "stepType"))?),
    ("start_time", |field| {
        let start = reference_time(field)?.later_by(step_in_seconds(field, "startStep")?);
        is_over_time(field).then(|| timestamp(start))
    }),
    ("bottom_level", bottom_level),
    ("tile", |field| integer(field, &["tileIndex", "identificationNumberOfTile"])),
    ("tile_attribute", |field| integer(field, &["attributeOfTile", "attribute", "tileAttribute"])),
    ("band", band),
    ("partition", |field| {
        known(field, "waveSpectralPartitioningName")
            .or_else(|| integer(field, &[fields::PARTITION, "partitionNumber"]))
    }),
    ("shortest_period", |field| scaled(field, "LowerWavePeriodLimit")),
    ("longest_period", |field| scaled(field, "UpperWavePeriodLimit")),
    ("constituent", |field| {
        known(field, "constituentTypeName").or_else(|| known(field, "aerosolTypeName"))
    }),
    ("derived_forecast", |field| integer(field, &["derivedForecast"])),
    ("percentile", |field| integer(field, &["percentileValue"])),
    ("probability_type", |field| integer(field, &["probabilityType"])),
    ("lower_limit", |field| scaled(field, "LowerLimit")),
    ("upper_limit", |field| scaled(field, "UpperLimit")),
];

/// The columns of [`bin_labels`].
pub const BIN_COLUMNS: [&str; 4] =
    ["direction", "frequency", "first_coordinate", "second_coordinate"];

const SURFACE: &str = "typeOfFirstFixedSurface";

/// The labels of a field, or those that the bins of a spectrum share.
#[derive(Debug)]
pub struct Labels {
    usual: Vec<Label>,
    /// The keys of the product and the grid, for fields that the usual labels don't tell apart.
    keys: Vec<Label>,
}

impl Labels {
    /// A label that the field lacks is left out.
    pub fn of(field: &Message) -> Self {
        let all = ALWAYS.iter().chain(&WHERE_PRESENT);
        let usual = all.filter_map(|&(column, get)| Some((column, get(field)?))).collect();
        Self { usual, keys: product_keys(field) }
    }

    /// What the field has in a column.
    pub fn get(&self, column: &str) -> Option<&Scalar> {
        self.usual.iter().chain(&self.keys).find(|label| label.0 == column).map(|label| &label.1)
    }

    /// The columns for a table of these fields. Where the usual ones leave fields alike, the keys in
    /// which those differ are added.
    pub fn columns<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> Vec<&'static str> {
        let is_used = |column: &&str| {
            all.clone().any(|labels| labels.usual.iter().any(|label| label.0 == *column))
        };
        let mut columns: Vec<_> = ALWAYS.iter().map(|column| column.0).collect();
        columns.extend(WHERE_PRESENT.iter().map(|column| column.0).filter(is_used));
        let mut first_alike = HashMap::new();
        for labels in all {
            let first: &Self = first_alike.entry(format!("{:?}", labels.usual)).or_insert(labels);
            let (shared, own): (Vec<_>, Vec<_>) = (first.keys.iter().chain(&labels.keys))
                .map(|label| label.0)
                .filter(|key| !std::ptr::eq(first, labels) && first.get(key) != labels.get(key))
                .partition(|key| first.get(key).and(labels.get(key)).is_some());
            // Another template or edition brings dozens of keys, of which one is enough.
            for key in if shared.is_empty() { own.into_iter().take(1).collect() } else { shared } {
                if !columns.contains(&key) {
                    columns.push(key);
                }
            }
        }
        columns
    }
}

/// The coordinates of a bin, and how many bins its spectrum has.
pub fn bin_labels(bin: &Message) -> Result<(Vec<Label>, usize)> {
    let (axes, mut labels) = (positions(bin)?, Vec::<Label>::new());
    for (axis, other) in axes.iter().zip(&BIN_COLUMNS[2..]) {
        let column = match axis.significance {
            Axis::ABSENT if axis.count == 1 => continue,
            _ if labels.len() == 1 && axis.significance == axes[0].significance => other,
            Axis::DIRECTION => BIN_COLUMNS[0],
            Axis::FREQUENCY => BIN_COLUMNS[1],
            _ => other,
        };
        // The shortest decimal of the stored single-precision number, so that 0.1 stays 0.1.
        let decimal = (axis.coordinate as f32).to_string().parse().unwrap_or(axis.coordinate);
        labels.push((column, Scalar::Double(decimal)));
    }
    Ok((labels, axes[0].count.saturating_mul(axes[1].count)))
}

fn product_keys(field: &Message) -> Vec<Label> {
    let sections: &[u8] = match field.edition() {
        1 => &[1],
        2 => &[1, 2, 4],
        _ => &[1, 3, 5, 6, 7],
    };
    let view = field.view();
    let placed = (0..).zip(view.layout.fields());
    let placed = placed.filter(|(_, placed)| sections.contains(&{ placed.section }));
    let mut keys: Vec<Label> = Vec::new();
    for coded in placed.map(|(id, _)| view.field(id)) {
        let name = coded.item.name.text;
        let is_envelope = name.starts_with("section") || name == "numberOfSection";
        if !coded.item.is_coded() || coded.count() != 1 || is_envelope {
            continue;
        }
        let text = || field.maybe_text(name).map(Scalar::Text);
        let Some(value) = coded.single_integer().map(Scalar::Long).or_else(text) else { continue };
        match keys.iter_mut().find(|known| known.0 == name) {
            Some((_, known)) => *known = Scalar::Text(format!("{known} {value}").into()),
            None => keys.push((name, value)),
        }
    }
    for name in ["edition", "md5GridSection"] {
        keys.extend(field.maybe_text(name).map(|text| (name, Scalar::Text(text))));
    }
    keys
}

/// The table has densities in their place, and is labelled so.
pub(super) fn holds_logarithms(field: &Message) -> bool {
    Matrix::is_bin(field) && Density::of(field) == Some(Density::Log10)
}

fn parameter(field: &Message) -> Option<Scalar> {
    if holds_logarithms(field) {
        return Some(Scalar::Text("2dfd".into()));
    }
    let numbers = |keys: &[&str]| {
        let numbers: Option<Vec<_>> =
            keys.iter().map(|key| Some(field.maybe_long(key)?.to_string())).collect();
        Some(Scalar::Text(format!("param{}", numbers?.join(".")).into()))
    };
    known(field, "shortName").or_else(|| match field.edition() {
        1 => numbers(&["table2Version", "indicatorOfParameter"]),
        _ => numbers(&["discipline", "parameterCategory", "parameterNumber"]),
    })
}

fn units(field: &Message) -> Option<Scalar> {
    if holds_logarithms(field) {
        return Some(Scalar::Text("m**2 s radian**-1".into()));
    }
    // Of a local parameter `parameterUnits` has the number, and of a name with a remark in
    // brackets, such as "Mass density (concentration)", it has the remark.
    let is_no_unit = |text: String| {
        Some(&text) == field.maybe_long("parameterNumber").map(|code| code.to_string()).as_ref()
            || text.len() > "numeric".len() && text.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    known(field, "units")
        .or_else(|| known(field, "parameterUnits").filter(|units| !is_no_unit(units.to_string())))
}

/// As in ecCodes, the key takes the sign bit of a level such as -2 PVU for part of the number.
fn level(field: &Message) -> Option<Scalar> {
    const SIGN: i64 = 1 << 31;
    match (number(field, "level")?, fields::given(field, "scaledValueOfFirstFixedSurface")) {
        (Scalar::Double(level), Some(coded @ SIGN..)) => {
            Some(Scalar::Double(level * (SIGN - coded) as f64 / coded as f64))
        }
        (level, _) => Some(level),
    }
}

/// Only a layer between two surfaces of one type has it.
fn bottom_level(field: &Message) -> Option<Scalar> {
    let is_layer = field.coded(SURFACE) == field.coded("typeOfSecondFixedSurface");
    let (top, bottom) = (number(field, "topLevel")?, number(field, "bottomLevel")?);
    (top != bottom && (is_layer || field.edition() == 1)).then_some(bottom)
}

/// The central wavelength of each band, in micrometres.
fn band(field: &Message) -> Option<Scalar> {
    let [factors, values] = ["scaleFactorOfCentralWaveNumber", "scaledValueOfCentralWaveNumber"]
        .map(|key| field.has_field(key).then(|| field.longs(key).ok()).flatten());
    let is_given =
        |&(factor, value): &(i64, i64)| factor < 255 && (1..MISSING_LONG).contains(&value);
    let wavelength = |(factor, value)| Scalar::Double(1e6 / unscaled(value as f64, factor));
    let mut bands: Vec<_> =
        factors?.into_iter().zip(values?).filter(is_given).map(wavelength).collect();
    if bands.len() < 2 {
        return bands.pop();
    }
    Some(Scalar::Text(bands.iter().map(Scalar::to_string).collect::<Vec<_>>().join(" ").into()))
}

fn moment(field: &Message, [date, time]: [&str; 2]) -> Option<Moment> {
    let (date, time) = (field.maybe_long(date)?, field.maybe_long(time)?);
    Some(Moment(julian_day(date) * DAY + time / 100 * 3600 + time % 100 * 60))
}

fn reference_time(field: &Message) -> Option<Moment> {
    let second = field.coded("second").filter(|&second| second < 60).unwrap_or(0);
    Some(moment(field, ["dataDate", "dataTime"])?.later_by(second))
}

/// The keys of the validity end at the minute.
fn valid_time(field: &Message) -> Option<Moment> {
    let reference = reference_time(field)?;
    let Some(valid) = moment(field, ["validityDate", "validityTime"]) else {
        return Some(reference);
    };
    let exact = reference.later_by(step_in_seconds(field, "endStep").unwrap_or(0));
    Some(if exact.0.abs_diff(valid.0) < 60 { exact } else { valid })
}

fn step_in_seconds(field: &Message, key: &str) -> Option<i64> {
    let unit = Unit::with_code(field.maybe_long("stepUnits")?)?;
    Some((field.double(key).ok()? * Span::new(1, unit).seconds() as f64).round() as i64)
}

fn is_over_time(field: &Message) -> bool {
    field.maybe_text("stepType").is_some_and(|kind| kind != "instant")
}

/// ISO 8601.
fn timestamp(moment: Moment) -> Scalar {
    let [year, month, day, hour, minute, second] = moment.parts();
    Scalar::Text(format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z").into())
}

fn known(field: &Message, key: &str) -> Option<Scalar> {
    field.maybe_text(key).filter(|text| !["unknown", "~"].contains(&&**text)).map(Scalar::Text)
}

/// The first of the keys that the field has.
fn integer(field: &Message, keys: &[&str]) -> Option<Scalar> {
    let mut present = keys.iter().filter(|key| field.is_defined(key));
    present.find_map(|key| fields::given(field, key)).map(Scalar::Long)
}

fn number(field: &Message, key: &str) -> Option<Scalar> {
    field.double(key).ok().filter(|_| field.is_missing(key) != Ok(true)).map(Scalar::Double)
}

fn scaled(field: &Message, name: &str) -> Option<Scalar> {
    let part = |prefix: &str| {
        field.field(&format!("{prefix}{name}")).filter(|part| !part.is_missing())?.long()
    };
    Some(Scalar::Double(unscaled(part("scaledValueOf")? as f64, part("scaleFactorOf")?)))
}
