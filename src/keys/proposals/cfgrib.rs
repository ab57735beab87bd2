//! Keeping cfgrib from losing fields.
//!
//! cfgrib sorts a variable's messages by a fixed list of keys. Of those that agree in all of them,
//! it keeps one and says nothing. Its only keys for a matrix are `directionNumber` and
//! `frequencyNumber`, and it has none for tiles.

use super::bins::{ABSENT, AxisKeys, DIRECTION, FREQUENCY, KEYS};
use super::tile_keys::{PAIRS, TileKeys};
use crate::Message;
use crate::error::{Result, error, fail};
use crate::keys::rule::Rule;
use crate::log::warn_once;
use crate::value::{Datum, Want};

/// A bin of template 4.50 has its coordinates, but not their ranks. The coordinates tell the bins
/// apart and sort them just as well, and cfgrib takes keys in their own type.
pub(super) static DIMENSIONS: &[Rule] =
    &[dimension::<DIRECTION>("directionNumber"), dimension::<FREQUENCY>("frequencyNumber")];

const fn dimension<const SIGNIFICANCE: u8>(name: &'static str) -> Rule {
    Rule::any(name, coordinate::<SIGNIFICANCE>)
        .when(|message| axis(message, SIGNIFICANCE).is_some())
        .hidden()
}

fn axis(message: &Message, significance: u8) -> Option<&'static AxisKeys> {
    KEYS.iter().find(|keys| message.coded(keys.significance) == Some(significance.into()))
}

fn coordinate<const SIGNIFICANCE: u8>(message: &Message, want: Want) -> Result<Datum> {
    if want == Want::Long {
        fail!(
            InvalidType,
            "template 4.50 does not number its bins; read its coordinate as a double"
        );
    }
    let keys =
        axis(message, SIGNIFICANCE).ok_or_else(|| error!(NotFound, "it has no such axis"))?;
    message.double(keys.coordinate).map(Datum::Double)
}

/// Warns if it is cfgrib that asks for the size of `key`, and it would take `message` for the same
/// field as others. It asks for the first key when it indexes a file, and for the second when it
/// makes a variable.
#[inline]
pub(crate) fn warn_if_merged(message: &Message, key: &str) {
    if matches!(key, "directionNumber" | "numberOfDirections") {
        warn_of_unseen_keys(message);
    }
}

#[cold]
fn warn_of_unseen_keys(message: &Message) {
    const ADVICE: &str = "and keeps only one; use xarray's engine \"gribforge\", or filter_by_keys";
    if is_one_of_several_tiles(message) {
        warn_once!("cfgrib can't tell the tiles of a field apart, {ADVICE}");
    }
    if has_unseen_axis(message) {
        warn_once!("cfgrib can't tell the elements of this matrix apart, {ADVICE}");
    }
    if is_unnumbered_wave_quantity(message) {
        warn_once!("cfgrib can't tell wave quantities without a paramId apart, {ADVICE}");
    }
}

fn is_one_of_several_tiles(message: &Message) -> bool {
    let counts = match TileKeys::of(message) {
        Some(keys) => [PAIRS, keys.tiles, keys.attributes],
        // 4.113 to 4.116.
        None => [
            "totalNumberOfTileAttributeCombinations",
            "numberOfUsedSpatialTiles",
            "numberOfUsedTileAttributeCombinationsForTypeOfTile",
        ],
    };
    counts.into_iter().any(|count| message.coded(count) > Some(1))
}

/// Whether an axis is neither the direction nor the frequency, or both are the same.
fn has_unseen_axis(message: &Message) -> bool {
    let is_there = |keys: &&AxisKeys| {
        message.coded(keys.significance).is_some_and(|code| code != ABSENT.into())
    };
    let seen = [DIRECTION, FREQUENCY].into_iter().filter_map(|code| axis(message, code));
    KEYS.iter().filter(is_there).count() > seen.count()
}

/// Whether the message has a wave parameter, or a partition's spectrum, that has no `paramId`.
fn is_unnumbered_wave_quantity(message: &Message) -> bool {
    let is_bin = message.has_field(KEYS[0].significance);
    message
        .coded("typeOfWaveSpectralPartitioning")
        .is_some_and(|partition| partition != 0 || !is_bin)
        && message.maybe_long("paramId") == Some(0)
}
