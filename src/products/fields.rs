//! Reading and writing the keys that all products share.

use crate::error::{Result, fail};
use crate::keys::proposals::{bins, carry};
use crate::{Dialect, Message};

pub(super) const TEMPLATE: &str = "productDefinitionTemplateNumber";
pub(super) const PARTITION: &str = "typeOfWaveSpectralPartitioning";

/// The field's values, NaN where missing, if there is one for each grid point.
pub(super) fn values(message: &Message) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    values_into(message, &mut values).map(|()| values)
}

/// As [`values`], into a buffer that serves for one field after another.
pub(super) fn values_into(message: &Message, values: &mut Vec<f64>) -> Result<()> {
    message.values_into(values)?;
    points(message).map(drop)
}

/// Packs `values`, with a bitmap if any is NaN.
pub(super) fn set_values(
    message: &mut Message,
    values: impl ExactSizeIterator<Item = f64>,
) -> Result<()> {
    message.set_values_from(values)
}

/// A copy of `message` in edition 2 with a constant field of this many points, whose keys can be
/// changed at no cost. It will pack with at least `bits` bits a value.
pub(super) fn blank(message: &Message, count: usize, bits: i64) -> Result<Message> {
    require_grid_of(message, count as i64)?;
    emptied(&in_edition_2(message)?, count, bits)
}

/// As [`blank`], in the message's own edition.
pub(super) fn emptied(message: &Message, count: usize, bits: i64) -> Result<Message> {
    let mut blank = message.clone();
    let bits = blank.long("bitsPerValue").unwrap_or(0).max(bits);
    set_values(&mut blank, std::iter::repeat_n(0.0, count))?;
    if blank.text("packingType")? != "grid_ieee" {
        blank.set("bitsPerValue", bits)?;
    }
    Ok(blank)
}

/// Uses the rows and columns, since `numberOfPoints` is updated only when values are set.
fn require_grid_of(message: &Message, count: i64) -> Result<()> {
    let stated = message.long("numberOfPoints")?;
    let points = match (given(message, "Ni").zip(given(message, "Nj")), message.longs("pl")) {
        (Some((columns, rows)), _) => columns.saturating_mul(rows),
        // The rows of a reduced Gaussian area have fewer points than `pl` says.
        (None, Ok(rows)) if count != stated => rows.iter().sum(),
        _ => count,
    };
    if count != points {
        fail!(WrongArraySize, "there are {count} values a field, and the grid has {points} points");
    }
    Ok(())
}

pub(super) fn in_edition_2(message: &Message) -> Result<Message> {
    let mut message = message.clone();
    if message.edition() != 2 {
        message.set("edition", 2)?;
    }
    Ok(message)
}

/// The number of points, if the grid and the data agree on it.
pub(super) fn points(message: &Message) -> Result<usize> {
    let (points, values) = (message.long("numberOfPoints")?, message.size("values")?);
    if points != values as i64 {
        fail!(WrongGrid, "the grid has {points} points, and there are {values} values");
    }
    Ok(values)
}

/// The key's value, unless the message lacks the key or has it missing.
pub(super) fn given(message: &Message, key: &str) -> Option<i64> {
    message.long(key).ok().filter(|_| !message.is_missing(key).unwrap_or(false))
}

/// Discipline, category and number, in editions 2 and 3.
pub(super) fn parameter(message: &Message) -> Option<[i64; 3]> {
    let key = |name| message.long(name).ok().filter(|_| message.edition() > 1);
    Some([key("discipline")?, key("parameterCategory")?, key("parameterNumber")?])
}

pub(super) fn set_wave_parameter(message: &mut Message, number: i64) -> Result<()> {
    set_longs(message, &[("discipline", 10), ("parameterCategory", 0), ("parameterNumber", number)])
}

/// Sets, in order, the keys that don't have their value yet.
pub(super) fn set_longs(message: &mut Message, keys: &[(&str, i64)]) -> Result<()> {
    for &(key, value) in keys {
        if message.long(key) != Ok(value) {
            message.set(key, value)?;
        }
    }
    Ok(())
}

/// The product template of an edition 2 message.
pub(super) fn template(message: &Message) -> Option<i64> {
    message.long(TEMPLATE).ok().filter(|_| message.edition() == 2)
}

pub(super) fn set_template(message: &mut Message, dialect: Dialect, number: i64) -> Result<()> {
    message.set("dialect", dialect.name())?;
    carry::set_template_alone(message, number)
}

/// Whether the product template has the keys of an ensemble member.
pub(super) fn is_member(message: &Message) -> bool {
    message.is_defined("typeOfEnsembleForecast")
}

/// Whether the components of vectors follow rows and columns that don't run east and north.
pub(super) fn has_turned_vectors(message: &Message) -> bool {
    let is_upright = |kind: &str| {
        kind.starts_with("regular_") || matches!(kind, "reduced_ll" | "reduced_gg" | "mercator")
    };
    message.long("uvRelativeToGrid") == Ok(1)
        && !message.text("gridType").is_ok_and(|kind| is_upright(&kind))
}

/// Refuses a message with metadata that a wave template can't hold: `target` has no level, and no
/// time interval. It has a member if `with_member`.
pub(super) fn require_plain_sea_surface(
    message: &Message,
    target: &str,
    with_member: bool,
) -> Result<()> {
    if is_member(message) && !with_member {
        fail!(Encoding, "{target} can't hold an ensemble member (perturbationNumber)");
    }
    if message.is_defined("lengthOfTimeRange") {
        fail!(Encoding, "{target} can't hold a time interval (lengthOfTimeRange)");
    }
    match given(message, "typeOfFirstFixedSurface") {
        Some(kind) if !bins::SEA_SURFACES.contains(&kind) => {
            fail!(Encoding, "{target} can't hold typeOfFirstFixedSurface {kind}")
        }
        _ => Ok(()),
    }
}

/// Refuses a change of template in which `new` loses metadata that `old` had.
pub(super) fn require_qualifiers(old: &Message, new: &Message) -> Result<()> {
    let is_lost = |key: &&str| old.has_field(key) && old.longs(key).ok() != new.longs(key).ok();
    match carry::QUALIFIERS.into_iter().find(is_lost) {
        Some(key) => {
            fail!(Encoding, "template 4.{} can't hold the field's {key}", new.long(TEMPLATE)?)
        }
        None => Ok(()),
    }
}

/// Whether the field is of a re-forecast, whose templates have the date of the model.
pub(super) fn is_reforecast(message: &Message) -> bool {
    message.has_field("YearOfModelVersion")
}

/// Raises `tablesVersion` to the first with all the wave templates and parameters written here.
pub(super) fn require_wave_tables(message: &mut Message) -> Result<()> {
    let version = message.long("tablesVersion")?;
    set_longs(message, &[("tablesVersion", version.max(33))])
}
