//! Sorting a file into its spectra and its sets of tiles.

use super::matrix::MatrixHandle;
use super::tiles::TilesHandle;
use crate::capi::arguments::{offer, store};
use crate::capi::prelude::*;
use crate::products::{Coverage, Sets};

/// The spectra and the sets of tiles of a file, each counted from 0 in the order of their first
/// messages. The caller owns it and frees it with `gribforge_sets_delete`. It keeps the file open,
/// and reads a set when that is asked for.
pub struct SetsHandle(Sets);

fn sets_of(sets: Option<&SetsHandle>) -> Result<&Sets> {
    Ok(&need(sets, "the sorted file")?.0)
}

export!(
    /// Sorts the fields of a file, in whatever order they are, and skips those that are neither
    /// bins nor tiles. Null on failure.
    unsafe fn gribforge_sets_open(
        path: Text,
        error: Option<&mut c_int>,
    ) -> Option<Box<SetsHandle>> {
        guard_new(error, || Sets::open(path.path()?).map(SetsHandle))
    }

    /// The numbers of spectra and other matrices, of sets of tiles, and of the fields that were
    /// skipped. Any pointer may be null.
    unsafe fn gribforge_sets_get_counts(
        sets: Option<&SetsHandle>,
        matrices: Option<&mut usize>,
        tiles: Option<&mut usize>,
        skipped: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let sets = sets_of(sets)?;
            offer(matrices, sets.matrix_count());
            offer(tiles, sets.tiles_count());
            offer(skipped, sets.skipped_count());
            Ok(())
        })
    }

    /// Reads a spectrum or another matrix, as `gribforge_matrix_gather` would gather it. Null on
    /// failure.
    unsafe fn gribforge_sets_get_matrix(
        sets: Option<&SetsHandle>,
        index: usize,
        subset: c_int,
        error: Option<&mut c_int>,
    ) -> Option<Box<MatrixHandle>> {
        let coverage = if subset != 0 { Coverage::Subset } else { Coverage::Complete };
        guard_new(error, || sets_of(sets)?.matrix(index, coverage).map(MatrixHandle))
    }

    /// Reads a set of tiles. `dialect` is `"wmo"` or `"tile"`, and says how to read templates 4.55
    /// and 4.56. With null or `""`, `GRIBFORGE_DIALECT` decides. Null on failure.
    unsafe fn gribforge_sets_get_tiles(
        sets: Option<&SetsHandle>,
        index: usize,
        dialect: Text,
        error: Option<&mut c_int>,
    ) -> Option<Box<TilesHandle>> {
        guard_new(error, || {
            let dialect = dialect.optional()?.filter(|name| !name.is_empty());
            sets_of(sets)?.tiles(index, dialect.map(str::parse).transpose()?).map(TilesHandle)
        })
    }

    /// The index of the fractions that weight the set of tiles at `index`. A set of fractions gets
    /// its own index. Gives `GRIB_NOT_FOUND` if the file has none for its grid, time and member.
    unsafe fn gribforge_sets_find_fractions(
        sets: Option<&SetsHandle>,
        index: usize,
        fractions: Option<&mut usize>,
    ) -> c_int {
        guard(|| store(fractions, sets_of(sets)?.fractions_for(index)?))
    }

    /// Closes the file. The matrices and tiles that were read from it stay valid. Null is allowed.
    unsafe fn gribforge_sets_delete(sets: Option<Box<SetsHandle>>) -> c_int {
        delete(sets)
    }
);
