//! The size and shape of the Earth that a message states (code table 3.2).

use super::convention::{Convention, imitates_error};
use super::family::{GridFamily, is_on};
use crate::Message;
use crate::codes::earth_shape::*;
use crate::error::{Result, fail};
use crate::grid::Earth;
use crate::message::ComputedKeys;
use crate::value::Datum;

pub(crate) const EDITION_1_RADIUS: i64 = 6_367_470;
const ICON_RADIUS: i64 = 6_371_229;

/// The code of table 3.2. Edition 1 has a flag for the spheroid of 1965.
pub(crate) fn shape(message: &Message) -> Option<i64> {
    match message.edition() {
        1 => Some(if is_on(message, "earthIsOblate") { IAU_1965 } else { SPHERE_6367470 }),
        _ => message.coded("shapeOfTheEarth"),
    }
}

pub(crate) fn fixed_radius(message: &Message) -> Option<i64> {
    match shape(message)? {
        SPHERE_6367470 => Some(EDITION_1_RADIUS),
        SPHERE_6371229 => Some(ICON_RADIUS),
        SPHERE_6371200 => Some(6_371_200),
        _ => None,
    }
}

/// The semi-axes in metres. A whole number is of integer type, as in ecCodes.
pub(crate) fn fixed_axes(message: &Message) -> Option<[Datum; 2]> {
    match shape(message)? {
        IAU_1965 => Some([Datum::Long(6_378_160), Datum::Long(6_356_775)]),
        GRS_80 | WGS_84 => Some([Datum::Long(6_378_137), Datum::Double(6_356_752.314)]),
        AIRY_1830 => Some([Datum::Double(6_377_563.396), Datum::Double(6_356_256.909)]),
        _ => None,
    }
}

pub(crate) fn is_oblate(message: &Message) -> bool {
    !matches!(
        shape(message),
        None | Some(SPHERE_6367470 | GIVEN_SPHERE | SPHERE_6371229 | SPHERE_6371200)
    )
}

/// The sphere or spheroid that the message states.
pub(crate) fn earth(message: &Message) -> Result<Earth> {
    let keys = if is_oblate(message) {
        ["earthMajorAxisInMetres", "earthMinorAxisInMetres"]
    } else {
        ["radius"; 2]
    };
    match keys.map(|key| message.key_double(key)) {
        [Ok(major), Ok(minor)] => Earth::new(major, minor),
        // A predefined grid of edition 1 has no key for it.
        _ if shape(message) == Some(SPHERE_6367470) => {
            Earth::new(EDITION_1_RADIUS as f64, EDITION_1_RADIUS as f64)
        }
        // An unstructured grid has no keys for the size, and needs it only for distances.
        _ if GridFamily::of(message) == GridFamily::Other => {
            let radius = fixed_radius(message).unwrap_or(ICON_RADIUS) as f64;
            Earth::new(radius, radius)
        }
        _ => fail!(Geometry, "shapeOfTheEarth={} has no known size", shape(message).unwrap_or(255)),
    }
}

/// The Earth that the encoder meant. Code table 3.2 has kilometres for shape 3 and metres for the
/// others, and some encoders confuse the two.
pub(crate) fn intended_earth(message: &Message, convention: Convention) -> Result<Earth> {
    let stated = earth(message)?;
    let makes_the_earth = |factor: &f64| (6.3e6..6.4e6).contains(&(factor * stated.major));
    match [1e3, 1e-3].into_iter().find(makes_the_earth) {
        Some(factor)
            if !imitates_error!(convention, true, "take the Earth's size in the wrong unit") =>
        {
            Earth::new(factor * stated.major, factor * stated.minor)
        }
        _ => Ok(stated),
    }
}
