//! Converting between editions 2 and 3.
//!
//! [`upgrade`] and [`downgrade`] convert as much of a message as they can. A change of edition then
//! converts the result back, and fails with the name of the first field that was lost.

use super::header_values::{HeaderValues, require_kept};
use super::{data, gaussian, horizontal, product, vertical};
use crate::Message;
use crate::error::{Result, fail};
use crate::layout::Field;
use crate::layout::grib3::{FROM_EDITION_2, NO_TEMPLATE};
use crate::message::framing;
use crate::value::{Datum, Value};

/// Settings that shape edition 2's section 4, which in edition 3 follows from the template.
const SWITCHES: [&str; 2] = ["genVertHeightCoords", "PVPresent"];

pub(in crate::keys) fn set_edition(message: &mut Message, value: Value) -> Result<()> {
    let after_data = message.section(framing::end_section(message.edition())).len();
    match (message.edition(), value.to_long()?) {
        (3, 3) => Ok(()),
        (2 | 3, _) if after_data > framing::END_MARKER.len() => {
            fail!(Encoding, "the message has further fields: convert them one by one")
        }
        (3, edition @ (1 | 2)) => {
            *message = to_edition_2(message)?;
            message.put("editionNumber", edition)
        }
        (_, 3) => {
            message.put("editionNumber", 2)?;
            *message = to_edition_3(message)?;
            Ok(())
        }
        (_, edition) => fail!(UnsupportedEdition, "there is no edition {edition}"),
    }
}

fn to_edition_3(old: &Message) -> Result<Message> {
    let plain = data::plainly_packed(old)?;
    let mut new = upgrade_whole(&plain, |_| false)?;
    if let Some(packing) =
        old.coded(data::TEMPLATE).filter(|&packing| Some(packing) != plain.coded(data::TEMPLATE))
    {
        new = upgrade(&plain, true)?;
        new.put_field(data::KEPT_TEMPLATE, packing)?;
    }
    data::carry_up(&plain, &mut new)?;
    inherit_settings(&mut new, old)?;
    Ok(new)
}

fn to_edition_2(new: &Message) -> Result<Message> {
    let mut old = downgrade(new)?;
    let returned = upgrade(&old, true)?;
    require_kept(new, &returned, 2, |field| {
        is_redundant(field) || vertical::is_implied(field.item.name.text, new, &returned)
    })?;
    data::lend_down(new, &mut old)?;
    old.replace_sections([(7, data::section(7, &[data::content(new, 10, 5)])?)])?;
    data::restore_packing(new, &mut old)?;
    Ok(old)
}

/// Whether a field of edition 3 carries no information of its own: it is missing, is a length or a
/// template number, or follows from other fields.
fn is_redundant(field: Field) -> bool {
    let name = field.item.name.text;
    field.octets.iter().all(|&octet| octet == 0xff) && !field.item.is_list()
        || name.starts_with("edition2")
        || name.ends_with("UrlLength")
        || name == "lengthOfRemainder"
        || gaussian::PACKED_LATITUDES.contains(&name)
        || name.starts_with("lengthOf") && name.ends_with("Template")
        || field.long() == Some(FROM_EDITION_2) && name == "projectLocalTemplateNumber"
        || matches!(name, "unitsAfterStatisticalProcessing" | "overlayTemplateNumber")
        || matches!(
            name,
            "typeOfTimeIncrement" | "indicatorOfUnitForTimeIncrement" | "timeIncrement"
        )
}

pub(super) fn inherit_settings(new: &mut Message, old: &Message) -> Result<()> {
    new.inherit_from(old)?;
    SWITCHES.iter().for_each(|name| new.drop_setting(name));
    Ok(())
}

/// The header of `old` in edition 3, with a remainder if it needs one, or an error that names what
/// would be lost and is not `excused`.
pub(super) fn upgrade_whole(old: &Message, excused: impl Fn(&str) -> bool) -> Result<Message> {
    let attempt = |with_remainder| {
        let new = upgrade(old, with_remainder)?;
        // A general vertical coordinate gains the description of its grid, if it had none.
        let is_empty_list = |field: Field| field.item.name.text == "NV" && field.long() == Some(0);
        require_kept(old, &downgrade(&new)?, 3, |field| {
            is_empty_list(field) || excused(field.item.name.text)
        })?;
        Ok(new)
    };
    attempt(false).or_else(|_: crate::Error| attempt(true))
}

/// The header of `old` in edition 3, without data.
fn upgrade(old: &Message, with_remainder: bool) -> Result<Message> {
    let mut entries = HeaderValues::default();
    entries.long(
        "projectLocalTemplateNumber",
        if with_remainder { FROM_EDITION_2 } else { NO_TEMPLATE },
    );
    if !old.section(2).is_empty() {
        let local = data::content(old, 2, 5);
        entries.long("originatorLocalTemplateNumber", FROM_EDITION_2);
        entries.long("lengthOfOriginatorLocalTemplate", local.len() as i64);
        entries.put("originatorLocalTemplate", Datum::Bytes(local.into()));
    }
    gaussian::upgrade(old, &mut entries)?;
    for part in [product::upgrade, horizontal::upgrade, vertical::upgrade, data::upgrade] {
        part(old, &mut entries);
    }
    entries.copy(old);
    let new = entries.assemble(3, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
    new.map_err(|fault| fault.within("in edition 3"))
}

/// The header of `new` in edition 2, without data, and with the same settings.
pub(crate) fn downgrade(new: &Message) -> Result<Message> {
    let mut entries = HeaderValues::default();
    gaussian::downgrade(new, &mut entries)?;
    for part in [product::downgrade, horizontal::downgrade, vertical::downgrade, data::downgrade] {
        part(new, &mut entries);
    }
    entries.copy(new);
    entries.longs(product::DEFAULTS);
    if !vertical::is_general(new) {
        // In edition 2 this field would take the place of `pv`.
        entries.remove("nlev");
    }
    let mut old = entries
        .assemble(2, &[0, 1, 3, 4, 5, 6, 7, 8])
        .map_err(|fault| fault.within("in edition 2"))?;
    if new.coded("originatorLocalTemplateNumber") == Some(FROM_EDITION_2) {
        old.replace_sections([(2, data::section(2, &[&new.octets("originatorLocalTemplate")?])?)])?;
    }
    old.inherit_from(new)?;
    Ok(old)
}
