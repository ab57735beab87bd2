//! How a spectrum is integrated.

use std::mem::take;
use std::ops::RangeInclusive;

use super::{marking, messages_of};
use crate::capi::prelude::*;
use crate::products::{Forcing, WaveOptions, WaveParameter};

/// How a spectrum is integrated. The caller owns it and frees it with
/// `gribforge_wave_options_delete`. It holds copies of the arrays that it is given, and nothing
/// that is made with it depends on it.
pub struct WaveOptionsHandle(WaveOptions);

pub(super) fn periods(shortest: f64, longest: f64) -> RangeInclusive<f64> {
    shortest..=if longest == 0.0 { f64::INFINITY } else { longest }
}

/// Null stands for the defaults.
pub(super) fn options_of(options: Option<&WaveOptionsHandle>) -> WaveOptions {
    options.map(|handle| handle.0.clone()).unwrap_or_default()
}

fn change(
    options: Option<&mut WaveOptionsHandle>,
    change: impl FnOnce(WaveOptions) -> WaveOptions,
) -> Result<()> {
    let options = &mut need(options, "options")?.0;
    *options = change(take(options));
    Ok(())
}

/// # Safety
/// As for [`input`].
unsafe fn marked(values: *const f64, length: usize, missing: f64) -> Result<Vec<f64>> {
    // SAFETY: the caller's promise.
    Ok(unsafe { input(values, length) }?.iter().copied().map(marking(missing)).collect())
}

export!(
    /// The defaults: all periods, no tail, deep water, no wind and every parameter. Null on failure.
    unsafe fn gribforge_wave_options_new(
        error: Option<&mut c_int>,
    ) -> Option<Box<WaveOptionsHandle>> {
        guard_new(error, || Ok(WaveOptionsHandle(WaveOptions::new())))
    }

    /// Unless `tail` is 0, the density goes on beyond the highest frequency, falling as f^-5.
    unsafe fn gribforge_wave_options_set_tail(
        options: Option<&mut WaveOptionsHandle>,
        tail: c_int,
    ) -> c_int {
        guard(|| change(options, |options| options.tail(tail != 0)))
    }

    /// Only waves with periods from `shortest` to `longest` seconds count; 0 is no limit.
    unsafe fn gribforge_wave_options_set_periods(
        options: Option<&mut WaveOptionsHandle>,
        shortest: f64,
        longest: f64,
    ) -> c_int {
        guard(|| change(options, |options| options.periods(periods(shortest, longest))))
    }

    /// Keeps only the sums that these parameters need, such as `"hs,tp,dm"`, which saves time and
    /// memory.
    unsafe fn gribforge_wave_options_set_parameters(
        options: Option<&mut WaveOptionsHandle>,
        names: Text,
    ) -> c_int {
        guard(|| {
            let parameters = names.str()?.split(',').map(|name| name.trim().parse());
            let parameters: Vec<WaveParameter> = parameters.collect::<Result<_>>()?;
            change(options, |options| options.only(&parameters))
        })
    }

    /// The water depth in metres: one value for each point, or one for all.
    unsafe fn gribforge_wave_options_set_depth(
        options: Option<&mut WaveOptionsHandle>,
        missing: f64,
        depth: *const f64,
        length: usize,
    ) -> c_int {
        guard(|| {
            // SAFETY: the caller passes an array of this length.
            let depth = unsafe { marked(depth, length, missing) }?;
            change(options, |options| options.depth(&depth))
        })
    }

    /// The wind at 10 m in metres per second: one value for each point, or one for all.
    unsafe fn gribforge_wave_options_set_wind(
        options: Option<&mut WaveOptionsHandle>,
        missing: f64,
        eastward: *const f64,
        northward: *const f64,
        length: usize,
    ) -> c_int {
        guard(|| {
            // SAFETY: the caller passes two arrays of this length.
            let [east, north] = unsafe {
                [marked(eastward, length, missing)?, marked(northward, length, missing)?]
            };
            change(options, |options| options.wind(&east, &north))
        })
    }

    /// Takes the depth from the one of `count` fields that has it on the grid of `bin`, which is any
    /// bin of the spectrum.
    unsafe fn gribforge_wave_options_find_depth(
        options: Option<&mut WaveOptionsHandle>,
        bin: Option<&Handle>,
        fields: *const *mut Handle,
        count: usize,
    ) -> c_int {
        guard(|| {
            // SAFETY: the caller passes this many handles.
            let forcing = Forcing::from_iter(unsafe { messages_of(fields, count) }?);
            let depth = forcing.depth(message(bin)?)?;
            change(options, |options| options.depth(&depth))
        })
    }

    /// Takes the wind from the two of `count` fields that have it on the grid, at the time and for
    /// the member of `bin`.
    unsafe fn gribforge_wave_options_find_wind(
        options: Option<&mut WaveOptionsHandle>,
        bin: Option<&Handle>,
        fields: *const *mut Handle,
        count: usize,
    ) -> c_int {
        guard(|| {
            // SAFETY: the caller passes this many handles.
            let forcing = Forcing::from_iter(unsafe { messages_of(fields, count) }?);
            let [east, north] = forcing.wind(message(bin)?)?;
            change(options, |options| options.wind(&east, &north))
        })
    }

    /// Frees a `gribforge_wave_options`. Null is allowed.
    unsafe fn gribforge_wave_options_delete(options: Option<Box<WaveOptionsHandle>>) -> c_int {
        delete(options)
    }
);
