//! A field's points with their coordinates, and the rows of Gaussian grids.

use super::arguments::offer;
use super::constants::GRIB_GEOITERATOR_NO_VALUES;
use super::prelude::*;
use crate::grid::Coordinates;
use crate::grid::gaussian::gaussian_latitudes;
use crate::grid::reduced::Span;
use crate::limits;

/// An iterator over a field's grid points. The caller owns it and frees it with
/// `codes_grib_iterator_delete`. It holds its own copy of the points, and may outlive its handle.
pub struct PointIterator {
    places: Coordinates,
    /// Empty if the caller wants none.
    values: Vec<f64>,
    /// How many points lie behind the position.
    passed: usize,
}

impl PointIterator {
    fn has_next(&self) -> bool {
        self.passed < self.places.latitudes.len()
    }

    fn give(&self, point: usize, places: [Option<&mut f64>; 3]) {
        let lists = [&self.places.latitudes, &self.places.longitudes, &self.values];
        for (place, list) in places.into_iter().zip(lists) {
            if let Some(&number) = list.get(point) {
                offer(place, number);
            }
        }
    }
}

fn live<I>(iterator: Option<I>) -> Result<I> {
    iterator.ok_or_else(|| error!(InvalidIterator, "the point iterator is null"))
}

export!(
    /// An iterator over the points of a field, in ecCodes' order. With `GRIB_GEOITERATOR_NO_VALUES`
    /// in `flags` the values are not unpacked.
    #[also(grib_iterator_new)]
    unsafe fn codes_grib_iterator_new(
        handle: Option<&Handle>,
        flags: c_ulong,
        error: Option<&mut c_int>,
    ) -> Option<Box<PointIterator>> {
        guard_new(error, || {
            let message = message(handle)?;
            let (places, values) = match flags & GRIB_GEOITERATOR_NO_VALUES {
                0 => message.iterated_points()?,
                _ => (message.iterated_coordinates()?, Vec::new()),
            };
            Ok(PointIterator { places, values, passed: 0 })
        })
    }

    /// Gives the next point and steps past it. Returns 1, or 0 after the last. Any result may be
    /// null.
    #[also(grib_iterator_next)]
    unsafe fn codes_grib_iterator_next(
        iterator: Option<&mut PointIterator>,
        latitude: Option<&mut f64>,
        longitude: Option<&mut f64>,
        value: Option<&mut f64>,
    ) -> c_int {
        guard_value(None, 0, || {
            let iterator = live(iterator)?;
            let has_next = iterator.has_next();
            iterator.give(iterator.passed, [latitude, longitude, value]);
            iterator.passed += usize::from(has_next);
            Ok(has_next.into())
        })
    }

    /// Steps back over a point and gives it. Returns 1, or 0 before the first.
    #[also(grib_iterator_previous)]
    unsafe fn codes_grib_iterator_previous(
        iterator: Option<&mut PointIterator>,
        latitude: Option<&mut f64>,
        longitude: Option<&mut f64>,
        value: Option<&mut f64>,
    ) -> c_int {
        guard_value(None, 0, || {
            let iterator = live(iterator)?;
            let Some(point) = iterator.passed.checked_sub(1) else { return Ok(0) };
            iterator.give(point, [latitude, longitude, value]);
            iterator.passed = point;
            Ok(1)
        })
    }

    /// 1 if there is a next point, else 0.
    #[also(grib_iterator_has_next)]
    unsafe fn codes_grib_iterator_has_next(iterator: Option<&mut PointIterator>) -> c_int {
        guard_value(None, false, || Ok(live(iterator)?.has_next())).into()
    }

    /// Goes back to before the first point.
    #[also(grib_iterator_reset)]
    unsafe fn codes_grib_iterator_reset(iterator: Option<&mut PointIterator>) -> c_int {
        guard(|| live(iterator).map(|iterator| iterator.passed = 0))
    }

    /// Frees a point iterator. Null is allowed.
    #[also(grib_iterator_delete)]
    unsafe fn codes_grib_iterator_delete(iterator: Option<Box<PointIterator>>) -> c_int {
        delete(iterator)
    }

    /// Fills three arrays of `numberOfPoints` items with all the points of the iterator.
    #[also(grib_get_data)]
    unsafe fn codes_grib_get_data(
        handle: Option<&Handle>,
        latitudes: *mut f64,
        longitudes: *mut f64,
        values: *mut f64,
    ) -> c_int {
        guard(|| {
            let message = message(handle)?;
            let (places, found) = message.iterated_points()?;
            // The caller has sized the arrays by this key, and a damaged message may hold more.
            let stated = message.long("numberOfPoints")?;
            if stated != found.len() as i64 {
                fail!(
                    WrongGrid,
                    "numberOfPoints is {stated}, but there are {} values",
                    found.len()
                );
            }
            let lists = [places.latitudes, places.longitudes, found];
            for (start, list) in [latitudes, longitudes, values].into_iter().zip(lists) {
                // SAFETY: the caller passes arrays of this length.
                unsafe { output(start, list.len()) }?.copy_from_slice(&list);
            }
            Ok(())
        })
    }

    /// The latitude and longitude of each of the field's `values`, in their stored order.
    ///
    /// These are right in every scanning mode, also where `codes_grib_get_data` repeats a mistake
    /// of ecCodes. `*length` is the capacity of each array, and receives the number of points.
    unsafe fn gribforge_get_coordinates(
        handle: Option<&Handle>,
        latitudes: *mut f64,
        longitudes: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let (places, length) = (message(handle)?.coordinates()?, need(length, "the length")?);
            // SAFETY: the caller passes two arrays of this length.
            unsafe {
                give_array(&places.latitudes, latitudes, Some(length))?;
                give_array(&places.longitudes, longitudes, Some(length))
            }
        })
    }

    /// Gives coordinates to an unstructured grid such as ICON's, for all handles and threads. The
    /// keys `latitudes` and `longitudes`, the iterator, nearest points and stations then work on it.
    ///
    /// `uuid` is the key `uuidOfHGrid` as a string: 32 hexadecimal digits, with or without hyphens.
    /// `number_in_reference` is the `numberOfGridInReference` of the fields on these points, or 0 for
    /// every field of the grid that has `count` points. The arrays are in degrees, and are copied.
    unsafe fn gribforge_attach_coordinates(
        uuid: Text,
        number_in_reference: c_int,
        latitudes: *const f64,
        longitudes: *const f64,
        count: usize,
    ) -> c_int {
        guard(|| {
            let number = u8::try_from(number_in_reference).map_err(|_| {
                error!(OutOfRange, "numberOfGridInReference can't be {number_in_reference}")
            })?;
            let copy = |angles: *const f64| {
                let mut copied = limits::with_capacity(count)?;
                // SAFETY: the caller passes two arrays of this length.
                copied.extend_from_slice(unsafe { input(angles, count) }?);
                Result::Ok(copied)
            };
            let points = Coordinates { latitudes: copy(latitudes)?, longitudes: copy(longitudes)? };
            crate::attach_coordinates(uuid.str()?, number, points)
        })
    }

    /// Frees all the coordinates that are attached to a `uuidOfHGrid`.
    unsafe fn gribforge_detach_coordinates(uuid: Text) -> c_int {
        guard(|| crate::detach_coordinates(uuid.str()?))
    }

    /// Fills an array with the 2`n` latitudes of a Gaussian grid, from north to south.
    #[also(grib_get_gaussian_latitudes)]
    unsafe fn codes_get_gaussian_latitudes(n: c_long, latitudes: *mut f64) -> c_int {
        guard(|| {
            let found = gaussian_latitudes(n)?;
            // SAFETY: the caller passes an array of this length.
            unsafe { output(latitudes, found.len()) }?.copy_from_slice(&found);
            Ok(())
        })
    }

    /// For a row with `points` around the globe, returns how many lie between `west` and `east`,
    /// and the indices of the first and the last, counted from 0 at Greenwich.
    #[also(grib_get_reduced_row)]
    unsafe fn codes_get_reduced_row(
        points: c_long,
        west: f64,
        east: f64,
        count: Option<&mut c_long>,
        first: Option<&mut c_long>,
        last: Option<&mut c_long>,
    ) {
        guard(|| {
            let span = Span::new(points, west, east);
            store(count, span.count).and(store(first, span.first)).and(store(last, span.last))
        });
    }

    /// `codes_get_reduced_row`, with the first and the last point as longitudes.
    #[also(grib_get_reduced_row_p)]
    unsafe fn codes_get_reduced_row_p(
        points: c_long,
        west: f64,
        east: f64,
        count: Option<&mut c_long>,
        first: Option<&mut f64>,
        last: Option<&mut f64>,
    ) {
        guard(|| {
            let span = Span::new(points, west, east);
            let longitude = |number: i64| number as f64 * 360.0 / points.max(1) as f64;
            store(count, span.count)?;
            store(first, longitude(span.first)).and(store(last, longitude(span.last)))
        });
    }
);
