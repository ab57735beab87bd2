//! The key `dialect`, and the names that the wave proposal gives its parameters.

pub(crate) mod bins;
pub(crate) mod carry;
pub(crate) mod cfgrib;
pub(crate) mod density;
pub(crate) mod tile_keys;
pub(crate) mod wave_table;

use std::borrow::Cow;

use super::rule::{Group, Rule};
use crate::codes::product_template;
use crate::error::{Result, error};
use crate::layout::proposals::SETTING;
use crate::value::{Datum, MISSING_LONG, Value};
use crate::{Dialect, Message};
use wave_table::{PARTITIONS, Quantity};

const TEMPLATE: &str = "productDefinitionTemplateNumber";
const PARTITION: &str = "typeOfWaveSpectralPartitioning";
const CUT_OFF: &str = "hoursAfterDataCutoff";
const UNKNOWN: &str = "unknown";

/// The number that the WMO and two proposals each have a template for.
const CONTESTED: Option<i64> = Some(50);

pub(super) static GROUPS: &[Group] = &[
    // ecCodes has no such key, so it is not listed with the others.
    Group::new(
        &[1, 2, 3],
        "offsetSection0",
        &[Rule::text(SETTING, dialect).set(set_dialect).hidden()],
    ),
    Group::new(
        &[2],
        TEMPLATE,
        &[
            Rule::after(TEMPLATE, follow_dialect),
            Rule::text("productDefinitionTemplateName", template_name)
                .when(|message| message.dialect() != Dialect::Wmo),
        ],
    ),
    Group::new(&[2, 3], CUT_OFF, &[Rule::field(CUT_OFF).set(set_cut_off)]),
    Group::new(&[2], PARTITION, WAVE_PARAMETERS),
    Group::new(&[2], "firstDimensionCoordinateValue", cfgrib::DIMENSIONS),
];

static WAVE_PARAMETERS: &[Rule] = &[
    Rule::text("waveSpectralPartitioningName", partition_name),
    Rule::text("parameterName", name),
    Rule::text("parameterUnits", |message| Ok(units(message)?.replace("**", "").into())),
    Rule::long("paramId", |message| Ok(quantity(message).map_or(0, Quantity::param_id)))
        .aliases(&["parameter.paramId", "mars.param"])
        .set(set_param_id),
    Rule::text("shortName", short_name)
        .aliases(&["ls.shortName", "parameter.shortName"])
        .set(set_short_name),
    Rule::text("units", units).aliases(&["parameter.units"]),
    Rule::text("name", name).aliases(&["parameter.name"]).set(set_name),
    Rule::constant_text("cfName", UNKNOWN),
    Rule::text("cfVarName", variable_name),
    // ECMWF's concepts would take the number for one of the ratified table.
    Rule::alias("paramIdECMF", "paramId"),
    Rule::alias("paramIdLegacyECMF", "paramId"),
    Rule::alias("shortNameECMF", "shortName"),
    Rule::alias("shortNameLegacyECMF", "shortName"),
    Rule::alias("unitsECMF", "units"),
    Rule::alias("unitsLegacyECMF", "units"),
    Rule::alias("nameECMF", "name"),
    Rule::alias("nameLegacyECMF", "name"),
    Rule::alias("cfNameECMF", "cfName"),
    Rule::alias("cfNameLegacyECMF", "cfName"),
];

impl Message {
    /// The dialect that the message's product template is read in.
    ///
    /// The key `dialect` is the same, except that it also shows a choice for the next template.
    pub fn dialect(&self) -> Dialect {
        Dialect::marked(|mark| self.has_field(mark))
    }

    fn chosen_dialect(&self) -> Option<Dialect> {
        self.setting(SETTING)?.as_value().to_text().ok()?.parse().ok()
    }
}

fn dialect(message: &Message) -> Result<Cow<'static, str>> {
    let is_told_by_message = matches!(message.coded(TEMPLATE), Some(50 | 52));
    let chosen = message.chosen_dialect().filter(|_| !is_told_by_message);
    Ok(chosen.unwrap_or_else(|| message.dialect()).name().into())
}

fn set_dialect(message: &mut Message, value: Value) -> Result<()> {
    let dialect: Dialect = value.to_text()?.parse()?;
    message.reinterpret(SETTING, Datum::text(dialect.name()))
}

/// Rewrites section 4 if the caller has chosen another dialect. Setting template 4.50 on a message
/// that already has it would otherwise change nothing.
fn follow_dialect(message: &mut Message, _before: &Message) -> Result<()> {
    let is_other = message.chosen_dialect().is_some_and(|chosen| chosen != message.dialect());
    if message.coded(TEMPLATE) == CONTESTED && is_other { message.renew_section(4) } else { Ok(()) }
}

/// Hours that the field can't hold are coded as 65534, since 65535 means missing.
fn set_cut_off(message: &mut Message, value: Value) -> Result<()> {
    match value.to_long() {
        Ok(hours @ 65536..) if hours != MISSING_LONG => message.put_field(CUT_OFF, 65534),
        _ => message.put_field(CUT_OFF, value),
    }
}

fn template_name(message: &Message) -> Result<Cow<'static, str>> {
    Ok(Cow::Borrowed(match (message.dialect(), message.coded(TEMPLATE)) {
        (Dialect::Matrix, _) => "Multi component parameter or matrix element at a point in time",
        (Dialect::Wave, CONTESTED) => {
            "Spectral ocean wave energy at a direction and frequency at a point in time"
        }
        (Dialect::Wave, _) => "Wave parameters at the sea surface at a point in time",
        (_, Some(product_template::TILE)) => "Spatio-temporal changing tiles at a point in time",
        _ => "Individual ensemble forecast for spatio-temporal changing tiles at a point in time",
    }))
}

fn partition_name(message: &Message) -> Result<Cow<'static, str>> {
    Ok(Cow::Borrowed(match message.long(PARTITION)? {
        192..255 => "Reserved for local use",
        255 => "Missing",
        code => PARTITIONS.get(code as usize).unwrap_or(&"Reserved"),
    }))
}

/// The wave templates know no other table than the proposal's 4.2.10.0.
fn quantity(message: &Message) -> Option<Quantity> {
    Quantity::new(density::wave_parameter(message)?, message.coded(PARTITION)?)
}

fn name(message: &Message) -> Result<Cow<'static, str>> {
    Ok(quantity(message).map_or(UNKNOWN, |quantity| quantity.entry.name).into())
}

fn units(message: &Message) -> Result<Cow<'static, str>> {
    Ok(quantity(message).map_or(UNKNOWN, |quantity| quantity.entry.units).into())
}

fn short_name(message: &Message) -> Result<Cow<'static, str>> {
    Ok(quantity(message).map_or(UNKNOWN, Quantity::short_name).into())
}

fn variable_name(message: &Message) -> Result<Cow<'static, str>> {
    short_name(message).map(|name| if name == "2dfd" { "d2fd".into() } else { name })
}

fn set_param_id(message: &mut Message, value: Value) -> Result<()> {
    let id = value.to_long()?;
    select(message, value, |quantity| id != 0 && quantity.param_id() == id)
}

fn set_short_name(message: &mut Message, value: Value) -> Result<()> {
    let name = value.to_text()?;
    select(message, value, |quantity| quantity.short_name() == name)
}

fn set_name(message: &mut Message, value: Value) -> Result<()> {
    let name = value.to_text()?;
    select(message, value, |quantity| quantity.entry.name == name)
}

/// Sets the parameter and the partition that `matches`, unless the message has one that does.
fn select(message: &mut Message, value: Value, matches: impl Fn(Quantity) -> bool) -> Result<()> {
    if quantity(message).is_some_and(&matches) {
        return Ok(());
    }
    let partition = message.coded(PARTITION).unwrap_or(0) as u8;
    let unknown = || {
        error!(
            ConceptNoMatch,
            "the wave proposal's table has no {}",
            value.to_text().unwrap_or_default()
        )
    };
    let found = Quantity::find(partition, matches).ok_or_else(unknown)?;
    let fields = [
        ("discipline", 10),
        ("parameterCategory", 0),
        ("parameterNumber", found.entry.number),
        (PARTITION, found.partition),
    ];
    fields.into_iter().try_for_each(|(name, number)| message.put_field(name, i64::from(number)))
}
