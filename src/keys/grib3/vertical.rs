//! Levels, between edition 2's surfaces and section 5.

use super::header_values::HeaderValues;
use crate::Message;
use crate::codes::surface::{GENERAL_VERTICAL, HYBRID, NO_SURFACE};
use crate::value::MISSING_LONG;

/// Entries of table 5.2, the algorithm that places the levels.
pub(crate) const HYBRID_PRESSURE: i64 = 0;
pub(crate) const EXPLICIT_HEIGHTS: i64 = 150;

/// The vertical domain templates for model levels. That for a general layer follows its level's.
const GENERAL_LEVEL: i64 = 32768;
const HYBRID_LEVEL: i64 = 32770;
const HYBRID_LAYER: i64 = 32773;

/// Entries of edition 1's table 3.
pub(crate) const HYBRID_OF_EDITION_1: i64 = 109;
pub(crate) const HYBRID_LAYER_OF_EDITION_1: i64 = 110;

const DOWNWARDS: i64 = 1;

const FIRST: [&str; 3] =
    ["typeOfFirstFixedSurface", "scaleFactorOfFirstFixedSurface", "scaledValueOfFirstFixedSurface"];
const SECOND: [&str; 3] = [
    "typeOfSecondFixedSurface",
    "scaleFactorOfSecondFixedSurface",
    "scaledValueOfSecondFixedSurface",
];
const KEPT_SECOND: [&str; 3] = [
    "edition2TypeOfSecondSurface",
    "edition2ScaleFactorOfSecondSurface",
    "edition2ScaledValueOfSecondSurface",
];

/// Whether a field on model levels lies between two of them.
pub(crate) fn is_model_layer(message: &Message) -> bool {
    match message.edition() {
        1 => message.coded("indicatorOfTypeOfLevel") == Some(HYBRID_LAYER_OF_EDITION_1),
        3 => message.has_field("topLevel"),
        _ => message.coded(FIRST[0]) == message.coded(SECOND[0]),
    }
}

/// The A and the B of each half level, if that is what `pv` holds. COSMO keeps other things there.
pub(crate) fn hybrid_coefficients(pv: &[f64]) -> Option<(&[f64], &[f64])> {
    let (a, b) = pv.split_at(pv.len() / 2);
    (a.len() >= 2 && a.len() == b.len() && b.iter().all(|b| (-1e-6..=1.0 + 1e-6).contains(b)))
        .then_some((a, b))
}

pub(super) fn upgrade(old: &Message, entries: &mut HeaderValues) {
    let (kind, is_layer) = (old.coded(FIRST[0]).unwrap_or(NO_SURFACE), is_model_layer(old));
    let is_model = matches!(kind, HYBRID | GENERAL_VERTICAL);
    let has_second = old.coded(SECOND[0]).is_some_and(|kind| kind != NO_SURFACE);
    if !(if is_model { is_layer } else { has_second }) {
        entries.rename(old, SECOND.into_iter().zip(KEPT_SECOND));
    }
    let template = match kind {
        GENERAL_VERTICAL => GENERAL_LEVEL + i64::from(is_layer),
        HYBRID if is_layer => HYBRID_LAYER,
        HYBRID => HYBRID_LEVEL,
        _ => has_second.into(),
    };
    entries.long("verticalDomainTemplateNumber", template);
    if !is_model {
        return;
    }
    entries.rename(old, [(FIRST[2], "level"), (FIRST[2], "topLevel"), (SECOND[2], "bottomLevel")]);
    let counts_full_levels = kind == HYBRID && !is_layer;
    let staggering = if is_layer { 2 } else { counts_full_levels.into() };
    entries.longs([("verticalStaggering", staggering), ("verticalNumberingDirection", DOWNWARDS)]);
    if kind == GENERAL_VERTICAL {
        entries.long("verticalCoordinateAlgorithm", EXPLICIT_HEIGHTS);
    } else if let Some((half_levels, _)) =
        hybrid_coefficients(&old.doubles("pv").unwrap_or_default())
    {
        let nlev = half_levels.len() as i64 - i64::from(counts_full_levels);
        entries.longs([("verticalCoordinateAlgorithm", HYBRID_PRESSURE), ("nlev", nlev)]);
    }
}

pub(super) fn downgrade(new: &Message, entries: &mut HeaderValues) {
    let (is_model, is_general) = (new.has_field("verticalCoordinateAlgorithm"), is_general(new));
    if is_model {
        let kind = if is_general { GENERAL_VERTICAL } else { HYBRID };
        for (surface, key) in [(FIRST, "level"), (FIRST, "topLevel"), (SECOND, "bottomLevel")] {
            entries.longs(
                new.coded(key)
                    .into_iter()
                    .flat_map(|level| surface.into_iter().zip([kind, 0, level])),
            );
        }
        let listed = if is_general {
            6
        } else {
            new.coded("NV").filter(|&count| count <= 65535).unwrap_or(0)
        };
        let stated = |name| (name, new.coded(name).filter(|&n| n != MISSING_LONG).unwrap_or(0));
        entries.longs([("NV", listed), stated("nlev"), stated("numberOfVGridUsed")]);
    }
    if !new.has_field(SECOND[0]) {
        // A height field on a model level has its datum as a second surface. No fixed level does.
        if is_model || new.coded(KEPT_SECOND[0]) == Some(NO_SURFACE) {
            entries.rename(new, KEPT_SECOND.into_iter().zip(SECOND));
        }
        entries.longs(SECOND.into_iter().zip([NO_SURFACE, MISSING_LONG, MISSING_LONG]));
    }
}

/// Whether edition 2 has the message's levels as a general vertical coordinate.
pub(super) fn is_general(new: &Message) -> bool {
    match new.coded("verticalCoordinateAlgorithm") {
        None | Some(HYBRID_PRESSURE) => false,
        Some(EXPLICIT_HEIGHTS) => true,
        Some(_) => !new.has_field("NV") && !new.has_field("levelParametersUrl"),
    }
}

/// Whether a field of section 5 may differ after a trip through edition 2 with its meaning intact.
pub(super) fn is_implied(name: &str, original: &Message, returned: &Message) -> bool {
    let (before, after) = (original.coded(name), returned.coded(name));
    match name {
        // The components are compared one by one.
        "verticalDomainTemplateNumber" => true,
        "verticalStaggering" => {
            before.zip(after).is_some_and(|(before, after)| before < 4 && before % 2 == after % 2)
        }
        "nlev" => returned.coded("verticalCoordinateAlgorithm") == Some(HYBRID_PRESSURE),
        "numberOfVGridUsed" => before == Some(0),
        _ => false,
    }
}
