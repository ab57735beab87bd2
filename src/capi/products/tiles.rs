//! Tiles.

use super::{give_values, handle_at, messages_of, write_all};
use crate::capi::arguments::offer;
use crate::capi::prelude::*;
use crate::products::Tiles;

/// One parameter's fields for the (tile, attribute) pairs of a grid, in either dialect. The caller
/// owns it and frees it with `gribforge_tiles_delete`. It does not depend on any handle.
pub struct TilesHandle(pub(super) Tiles);

fn tiles_of(tiles: Option<&TilesHandle>) -> Result<&Tiles> {
    Ok(&need(tiles, "the set of tiles")?.0)
}

export!(
    /// Gathers the messages of one parameter, in any order. Pairs may be absent, but not
    /// duplicated. Null on failure.
    unsafe fn gribforge_tiles_gather(
        handles: *const *mut Handle,
        count: usize,
        error: Option<&mut c_int>,
    ) -> Option<Box<TilesHandle>> {
        // SAFETY: the caller passes this many handles.
        guard_new(error, || Tiles::gather(unsafe { messages_of(handles, count) }?).map(TilesHandle))
    }

    /// Lists the absent pairs, each as its tile index and then its attribute index, both from 1.
    /// `*length` is the capacity of the array on entry, and twice the number of pairs on return.
    unsafe fn gribforge_tiles_get_missing(
        tiles: Option<&TilesHandle>,
        pairs: *mut c_int,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let missing = tiles_of(tiles)?.missing().into_iter();
            let numbers: Vec<c_int> = missing.flat_map(<[u8; 2]>::from).map(c_int::from).collect();
            // SAFETY: the caller passes an array of this length.
            unsafe { give_array(&numbers, pairs, length) }
        })
    }

    /// Checks that fractions sum to 1, or percentages to 100, within the packing error. Gives
    /// `GRIB_VALUE_MISMATCH` if not.
    ///
    /// In both cases it returns the index (from 0) and the sum of the point with the largest error.
    /// Either pointer may be null.
    unsafe fn gribforge_tiles_check_sum(
        fractions: Option<&TilesHandle>,
        worst_point: Option<&mut usize>,
        worst_sum: Option<&mut f64>,
    ) -> c_int {
        guard(|| {
            let normalisation = tiles_of(fractions)?.normalisation()?;
            offer(worst_point, normalisation.worst_point);
            offer(worst_sum, normalisation.worst_sum);
            normalisation.check()
        })
    }

    /// The mean at each point, weighted by `fractions`. `*length` is the capacity of the array on
    /// entry, and the number of values on return.
    unsafe fn gribforge_tiles_get_mean(
        tiles: Option<&TilesHandle>,
        fractions: Option<&TilesHandle>,
        missing: f64,
        values: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        // SAFETY: the caller passes an array of this length.
        guard(|| unsafe {
            give_values(&tiles_of(tiles)?.mean(tiles_of(fractions)?)?, missing, values, length)
        })
    }

    /// The same mean as a new field of the whole grid cell, in template 4.0, 4.1, 4.8 or 4.11. Null
    /// on failure.
    unsafe fn gribforge_tiles_get_mean_message(
        tiles: Option<&TilesHandle>,
        fractions: Option<&TilesHandle>,
        error: Option<&mut c_int>,
    ) -> Option<Box<Handle>> {
        guard_new(error, || tiles_of(tiles)?.mean_message(tiles_of(fractions)?).map(Handle::from))
    }

    /// A new set with the same fields in the dialect `"tile"` or `"wmo"`. Null on failure.
    unsafe fn gribforge_tiles_convert(
        tiles: Option<&TilesHandle>,
        dialect: Text,
        error: Option<&mut c_int>,
    ) -> Option<Box<TilesHandle>> {
        guard_new(error, || tiles_of(tiles)?.convert(dialect.str()?.parse()?).map(TilesHandle))
    }

    /// A new handle on one field, counted from 0 in order of tile and attribute. Null on failure.
    unsafe fn gribforge_tiles_get_message(
        tiles: Option<&TilesHandle>,
        index: usize,
        error: Option<&mut c_int>,
    ) -> Option<Box<Handle>> {
        guard_new(error, || handle_at(tiles_of(tiles)?.messages(), index))
    }

    /// Writes all the messages, in order of tile and attribute.
    unsafe fn gribforge_tiles_write(tiles: Option<&TilesHandle>, file: *mut FILE) -> c_int {
        // SAFETY: the caller passes an open stream.
        guard(|| unsafe { write_all(tiles_of(tiles)?.messages(), file) })
    }

    /// Frees a set of tiles. Null is allowed.
    unsafe fn gribforge_tiles_delete(tiles: Option<Box<TilesHandle>>) -> c_int {
        delete(tiles)
    }
);
