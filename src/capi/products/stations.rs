//! Values at stations.

use super::give_values;
use super::matrix::{MatrixHandle, matrix_of};
use crate::capi::arguments::as_int;
use crate::capi::prelude::*;
use crate::products::{Readings, Stations};

/// Places at which to read fields. The caller owns it and frees it with
/// `gribforge_stations_delete`. Several threads may read with it at once.
pub struct StationsHandle(Stations);

impl StationsHandle {
    /// Fills the caller's arrays, and then fails if a station is outside the grid.
    ///
    /// # Safety
    /// `values` has `*length` items. The other arrays are null, or have one item for each station.
    unsafe fn give(
        &self,
        readings: &Readings,
        missing: f64,
        (values, length): (*mut f64, Option<&mut usize>),
        (indexes, distances): (*mut c_int, *mut f64),
    ) -> Result<()> {
        let count = self.0.places().len();
        let points = || (0..count).map(|station| readings.point(station));
        // SAFETY: the caller's promise.
        unsafe {
            give_values(readings.values(), missing, values, length)?;
            if !indexes.is_null() {
                for (out, point) in output(indexes, count)?.iter_mut().zip(points()) {
                    *out = point.map_or(Ok(-1), |point| as_int(point.index))?;
                }
            }
            if !distances.is_null() {
                for (out, point) in output(distances, count)?.iter_mut().zip(points()) {
                    *out = point.map_or(missing, |point| point.distance_km);
                }
            }
        }
        if let Some(first) = points().position(|point| point.is_none()) {
            let place = self.0.places()[first];
            let outside = points().filter(Option::is_none).count();
            fail!(
                OutOfArea,
                "the grid lacks {outside} of {count} stations, the first at {} N {} E",
                place.latitude,
                place.longitude
            );
        }
        Ok(())
    }
}

export!(
    /// `count` stations at these latitudes and longitudes, in degrees. Null on failure.
    ///
    /// `method` is `"nearest"`, `"nearest-valid"` for the nearest point that has a value, or
    /// `"interpolate"`. The stations are looked up once on each grid.
    unsafe fn gribforge_stations_new(
        latitudes: *const f64,
        longitudes: *const f64,
        count: usize,
        method: Text,
        error: Option<&mut c_int>,
    ) -> Option<Box<StationsHandle>> {
        guard_new(error, || {
            // SAFETY: the caller passes two arrays of this length.
            let places = unsafe { [input(latitudes, count)?, input(longitudes, count)?] };
            Stations::new(places[0], places[1], method.str()?.parse()?).map(StationsHandle)
        })
    }

    /// The number of stations.
    unsafe fn gribforge_stations_get_count(
        stations: Option<&StationsHandle>,
        count: Option<&mut usize>,
    ) -> c_int {
        guard(|| store(count, need(stations, "the list of stations")?.0.places().len()))
    }

    /// A field's value at each station. `*length` is the capacity of `values` on entry, and the
    /// number of values on return.
    ///
    /// `indexes` and `distances` may be null. They receive each station's grid point, from 0, and
    /// its distance in kilometres. A station outside the grid gets `missing` and the index -1. The
    /// result is then `GRIB_OUT_OF_AREA`, but the other stations are still filled in.
    unsafe fn gribforge_stations_get_values(
        stations: Option<&StationsHandle>,
        handle: Option<&Handle>,
        missing: f64,
        values: *mut f64,
        length: Option<&mut usize>,
        indexes: *mut c_int,
        distances: *mut f64,
    ) -> c_int {
        guard(|| {
            let list = need(stations, "the list of stations")?;
            let readings = list.0.read(message(handle)?)?;
            // SAFETY: the caller passes arrays of these lengths.
            unsafe { list.give(&readings, missing, (values, length), (indexes, distances)) }
        })
    }

    /// `gribforge_stations_get_values` for a spectrum or another matrix. The values are
    /// `E[frequency][direction][station]`, and logarithms come back as densities.
    unsafe fn gribforge_stations_get_spectra(
        stations: Option<&StationsHandle>,
        spectrum: Option<&MatrixHandle>,
        missing: f64,
        values: *mut f64,
        length: Option<&mut usize>,
        indexes: *mut c_int,
        distances: *mut f64,
    ) -> c_int {
        guard(|| {
            let list = need(stations, "the list of stations")?;
            let readings = list.0.read_matrix(matrix_of(spectrum)?)?;
            // SAFETY: the caller passes arrays of these lengths.
            unsafe { list.give(&readings, missing, (values, length), (indexes, distances)) }
        })
    }

    /// Frees a list of stations. Null is allowed.
    unsafe fn gribforge_stations_delete(stations: Option<Box<StationsHandle>>) -> c_int {
        delete(stations)
    }
);
