//! Edition 1 derives the number of values from the size of a section. Padding that the section does
//! not declare therefore decodes as a few extra values.

use crate::Message;
use crate::message::ComputedKeys;

/// A bitmap may be filled up to a word of eight octets, and the data to an even number of them.
const BITMAP_PADDING: usize = 64;
const DATA_PADDING: usize = 16;

/// Whether `count` values fit a grid of `points` points, allowing for padding at the end.
pub fn values_fit(message: &Message, count: usize, points: usize) -> bool {
    let Some(excess @ 1..) = count.checked_sub(points) else { return count == points };
    match message.coded("bitsPerValue") {
        _ if message.edition() != 1 || message.coded("isGridded") != Some(1) => false,
        _ if message.coded("matrixBitmapsPresent") == Some(1) => false,
        _ if message.has_field("bitmap") => excess < BITMAP_PADDING,
        Some(width @ 1..) => excess.saturating_mul(width as usize) < DATA_PADDING,
        _ => false,
    }
}

/// Cuts the message's `values` down to those of its points, if the rest is padding.
pub(crate) fn drop_padding(message: &Message, values: &mut Vec<f64>) {
    let points =
        message.maybe_key_long("numberOfDataPoints").and_then(|count| count.try_into().ok());
    if let Some(points) = points.filter(|&points| values_fit(message, values.len(), points)) {
        values.truncate(points);
    }
}
