//! Wave parameters.

use super::matrix::{MatrixHandle, matrix_of};
use super::wave_options::{WaveOptionsHandle, options_of, periods};
use super::{give_values, marking};
use crate::ErrorKind;
use crate::capi::arguments::room;
use crate::capi::handle::owned_message;
use crate::capi::prelude::*;
use crate::products::{WaveOptions, Waves};

/// The wave parameters of a spectrum, integrated bin by bin. The caller owns it and frees it with
/// `gribforge_waves_delete`. It does not depend on any handle.
///
/// The parameters are `hs`, `tm10`, `tm01`, `tm02`, `tp`, `tpbin`, `dp`, `dm`, `spread`, `width`,
/// `qp`, `hsu`, `hsv`, `steepness`, `mss`, `kurtosis`, `bfi`, `hmax`, `tmax`, `stokes`, `ust`,
/// `vst`, and the moments `m-2` to `m4`.
pub struct WavesHandle(Waves);

/// # Safety
/// Each axis is an array and its length.
unsafe fn start(
    points: usize,
    axes: [(*const f64, usize); 2],
    options: &WaveOptions,
) -> Result<WavesHandle> {
    // SAFETY: the caller's promise.
    let [directions, frequencies] = axes.map(|(start, length)| unsafe { input(start, length) });
    Waves::with(points, directions?, frequencies?, options).map(WavesHandle)
}

export!(
    /// Starts to integrate a spectrum bin by bin. It takes the directions that the waves travel
    /// towards in degrees, and the frequencies in hertz. Null on failure.
    ///
    /// Only waves with periods from `shortest` to `longest` seconds count; 0 is no limit.
    unsafe fn gribforge_waves_new(
        points: usize,
        directions: *const f64,
        direction_count: usize,
        frequencies: *const f64,
        frequency_count: usize,
        shortest: f64,
        longest: f64,
        error: Option<&mut c_int>,
    ) -> Option<Box<WavesHandle>> {
        let options = WaveOptions::new().periods(periods(shortest, longest));
        let axes = [(directions, direction_count), (frequencies, frequency_count)];
        // SAFETY: the caller passes arrays of these lengths.
        guard_new(error, || unsafe { start(points, axes, &options) })
    }

    /// As `gribforge_waves_new`, with a tail, a depth or other options. Null options are the defaults.
    unsafe fn gribforge_waves_new_with(
        points: usize,
        directions: *const f64,
        direction_count: usize,
        frequencies: *const f64,
        frequency_count: usize,
        options: Option<&WaveOptionsHandle>,
        error: Option<&mut c_int>,
    ) -> Option<Box<WavesHandle>> {
        let axes = [(directions, direction_count), (frequencies, frequency_count)];
        // SAFETY: the caller passes arrays of these lengths.
        guard_new(error, || unsafe { start(points, axes, &options_of(options)) })
    }

    /// Integrates a whole spectrum, with periods as in `gribforge_waves_new`. Null on failure.
    unsafe fn gribforge_waves_from_spectrum(
        spectrum: Option<&MatrixHandle>,
        shortest: f64,
        longest: f64,
        error: Option<&mut c_int>,
    ) -> Option<Box<WavesHandle>> {
        guard_new(error, || {
            matrix_of(spectrum)?.waves_for_periods(periods(shortest, longest)).map(WavesHandle)
        })
    }

    /// Integrates a whole spectrum, with options as in `gribforge_waves_new_with`. Null on failure.
    unsafe fn gribforge_waves_from_spectrum_with(
        spectrum: Option<&MatrixHandle>,
        options: Option<&WaveOptionsHandle>,
        error: Option<&mut c_int>,
    ) -> Option<Box<WavesHandle>> {
        guard_new(error, || matrix_of(spectrum)?.waves_with(&options_of(options)).map(WavesHandle))
    }

    /// Splits the spectrum of each point by watershed, and gives a new `gribforge_waves` for each
    /// partition. `*length` is the capacity of `partitions` on entry, and their number on return.
    ///
    /// They are the `count` highest wave systems, at most 9. If the options have a wind, they are
    /// the wind sea and the `count` highest swells, or with `count` 0 the wind sea and the total swell.
    unsafe fn gribforge_spectrum_partition(
        spectrum: Option<&MatrixHandle>,
        options: Option<&WaveOptionsHandle>,
        count: usize,
        partitions: *mut *mut WavesHandle,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let found = matrix_of(spectrum)?.partitions(count, &options_of(options))?;
            // SAFETY: the caller passes an array of this length.
            let out = unsafe { room(partitions, length, found.len(), ErrorKind::ArrayTooSmall) }?;
            for (out, waves) in out.iter_mut().zip(found) {
                *out = Box::into_raw(Box::new(WavesHandle(waves)));
            }
            Ok(())
        })
    }

    /// Adds the bin with these indices, from 0. Bins may come in any order. If they come frequency
    /// by frequency, the memory needed does not depend on their number.
    unsafe fn gribforge_waves_add(
        waves: Option<&mut WavesHandle>,
        direction: usize,
        frequency: usize,
        missing: f64,
        density: *const f64,
        length: usize,
    ) -> c_int {
        guard(|| {
            // SAFETY: the caller passes an array of this length.
            let density = unsafe { input(density, length) }?.iter().copied().map(marking(missing));
            need(waves, "waves")?.0.add_values([direction, frequency], density)
        })
    }

    /// Adds the bin that a message holds, in any form.
    unsafe fn gribforge_waves_add_message(
        waves: Option<&mut WavesHandle>,
        handle: Option<&Handle>,
    ) -> c_int {
        guard(|| need(waves, "waves")?.0.add_message(message(handle)?))
    }

    /// One parameter at each point, once all bins are added. `*length` is the capacity of the array
    /// on entry, and the number of values on return.
    unsafe fn gribforge_waves_get_values(
        waves: Option<&WavesHandle>,
        parameter: Text,
        missing: f64,
        values: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let result = need(waves, "waves")?.0.values(parameter.str()?.parse()?)?;
            // SAFETY: the caller passes an array of this length.
            unsafe { give_values(&result, missing, values, length) }
        })
    }

    /// One parameter as a new handle with the grid and time of `header`: template 4.52 in the
    /// dialect `"wave"`, the ratified parameter in `"wmo"`. Null on failure.
    unsafe fn gribforge_waves_get_message(
        waves: Option<&WavesHandle>,
        parameter: Text,
        header: Option<&Handle>,
        dialect: Text,
        error: Option<&mut c_int>,
    ) -> Option<Box<Handle>> {
        guard_new(error, || {
            let (parameter, dialect) = (parameter.str()?.parse()?, dialect.str()?.parse()?);
            Ok(need(waves, "waves")?.0.message(parameter, &owned_message(header)?, dialect)?.into())
        })
    }

    /// Frees a `gribforge_waves`. Null is allowed.
    unsafe fn gribforge_waves_delete(waves: Option<Box<WavesHandle>>) -> c_int {
        delete(waves)
    }
);
