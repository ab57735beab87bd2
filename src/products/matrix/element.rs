//! One message's position in a matrix, in any of the forms.

use super::Axis;
use crate::Message;
use crate::error::{Result, fail};
use crate::keys::proposals::bins::{self, AxisKeys, KEYS, is_element};
use crate::layout::Name;

/// A message's position along one dimension.
#[derive(Debug)]
pub(crate) struct AxisPosition {
    pub(crate) significance: u8,
    pub(crate) count: usize,
    pub(crate) coordinate: f64,
    /// All the coordinates. The proposals' templates give only the message's own.
    pub(crate) listed: Option<Vec<f64>>,
}

/// The message's position along both dimensions. In a spectrum, direction comes first.
pub(crate) fn positions(message: &Message) -> Result<[AxisPosition; 2]> {
    if !is_element(message) {
        fail!(InvalidArgument, "not a spectral bin or a matrix element");
    }
    if !message.is_defined(KEYS[0].coordinate) {
        let direction = listed_position(message, &KEYS[0], Axis::DIRECTION)?;
        return Ok([direction, listed_position(message, &KEYS[1], Axis::FREQUENCY)?]);
    }
    let mut positions = [own_position(message, &KEYS[0])?, own_position(message, &KEYS[1])?];
    if [positions[1].significance, positions[0].significance] == [Axis::DIRECTION, Axis::FREQUENCY]
    {
        positions.reverse();
    }
    Ok(positions)
}

/// The bytes that describe the field, without those that say which bin it is.
pub(super) fn shared_header(message: &Message) -> Option<Vec<u8>> {
    let sections = match message.edition() {
        _ if bins::is_component(message) => return None,
        1 => 1..=2,
        2 => 1..=4,
        _ => return None,
    };
    // Section 0 is left out for the message's length.
    let mut bytes = vec![message.coded("discipline").unwrap_or(0) as u8];
    let start = bytes.len();
    sections.for_each(|number| bytes.extend_from_slice(message.section(number)));
    let view = message.view();
    for key in KEYS.iter().flat_map(|keys| [keys.number, keys.coordinate]) {
        let Some(field) = view.find(Name::new(key)).map(|id| view.layout.get(id)) else { continue };
        let section =
            start + message.section_offset(field.section.into()) - message.section_offset(1);
        bytes.get_mut(section..)?.get_mut(field.range())?.fill(0);
    }
    Some(bytes)
}

fn own_position(message: &Message, keys: &AxisKeys) -> Result<AxisPosition> {
    let significance = u8::try_from(message.long(keys.significance)?).unwrap_or(Axis::ABSENT);
    let count = usize::try_from(message.long(keys.dimension)?).unwrap_or(0);
    let is_unused = significance == Axis::ABSENT && count == 1;
    // Adding zero turns -0 into 0.
    let coordinate = if is_unused { 0.0 } else { message.double(keys.coordinate)? + 0.0 };
    if !coordinate.is_finite() {
        fail!(InvalidKeyValue, "{} is {coordinate}", keys.coordinate);
    }
    Ok(AxisPosition { significance, count, coordinate, listed: None })
}

fn listed_position(message: &Message, keys: &AxisKeys, significance: u8) -> Result<AxisPosition> {
    let listed = bins::coordinates(message, keys, significance)?;
    if let Some(wrong) = listed.iter().find(|&&x| !is_possible(significance, x)) {
        let noun = if significance == Axis::DIRECTION { "direction" } else { "frequency" };
        let scale = if message.edition() == 1 { keys.divisor } else { keys.list_factor };
        fail!(InvalidKeyValue, "no sea has a {noun} of {wrong}: see {scale}");
    }
    let coordinate = bins::own_among(&listed, message, keys)?;
    Ok(AxisPosition { significance, count: listed.len(), coordinate, listed: Some(listed) })
}

/// ecCodes changes the edition of a spectrum without the scale of its lists, which leaves
/// directions of 355,000 degrees and frequencies of 34,523 hertz.
fn is_possible(significance: u8, coordinate: f64) -> bool {
    let greatest = if significance == Axis::DIRECTION { 720.0 } else { 1000.0 };
    coordinate <= greatest
}
