//! The products: spectra, wave parameters, tiles, model levels and stations.
//!
//! Each function that takes or gives values has an argument `missing`, which stands for a point
//! without one. It may be NaN.

mod levels;
mod matrix;
mod sets;
mod stations;
mod tiles;
mod wave_options;
mod waves;

use super::arguments::room;
use super::c_file::write;
use super::handle::owned_message;
use super::prelude::*;
use crate::{ErrorKind, Message, products};

/// Makes NaN of the caller's `missing`.
fn marking<T: Copy + Into<f64>>(missing: T) -> impl Fn(T) -> f64 {
    move |value| if value.into() == missing.into() { f64::NAN } else { value.into() }
}

/// Copies `values` to the caller's array, with `missing` for NaN.
///
/// # Safety
/// As for [`room`].
unsafe fn give_values(
    values: &[f64],
    missing: f64,
    start: *mut f64,
    length: Option<&mut usize>,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let out = unsafe { room(start, length, values.len(), ErrorKind::ArrayTooSmall) }?;
    unmark(values, out, missing, |value| value);
    Ok(())
}

fn unmark<T: Copy>(values: &[f64], out: &mut [T], missing: T, narrow: fn(f64) -> T) {
    for (out, &value) in out.iter_mut().zip(values) {
        *out = if value.is_nan() { missing } else { narrow(value) };
    }
}

/// The messages of the caller's handles, which may end before these do.
///
/// # Safety
/// `handles` points at `count` handles.
unsafe fn messages_of(handles: *const *mut Handle, count: usize) -> Result<Vec<Message>> {
    // SAFETY: the caller's promise.
    unsafe { input(handles, count)?.iter().map(|handle| owned_message(handle.as_ref())).collect() }
}

fn handle_at(messages: &[Message], index: usize) -> Result<Handle> {
    let message = messages.get(index).cloned().map(Handle::from);
    message.ok_or_else(|| {
        error!(OutOfRange, "there is no message {index}, from 0, among {}", messages.len())
    })
}

/// # Safety
/// `file` is null or an open stream.
unsafe fn write_all(messages: &[Message], file: *mut FILE) -> Result<()> {
    // A clone takes the joined octets with it, so the set does not keep a second copy of each.
    // SAFETY: the caller's promise.
    messages.iter().try_for_each(|message| unsafe { write(file, message.clone().bytes()?) })
}

export!(
    /// Checks a message against the rules of the proposals and of the corresponding ratified
    /// templates.
    ///
    /// Gives `GRIB_INVALID_KEY_VALUE` if it breaks any, and `gribforge_last_error` names them.
    unsafe fn gribforge_check_rules(handle: Option<&Handle>) -> c_int {
        guard(|| products::check(message(handle)?))
    }

    /// Stores the checksum of `content` for a GRIB3 URL key, such as `auxiliaryFieldsUrl`, with the
    /// algorithm that the message names.
    unsafe fn gribforge_set_checksum(
        handle: Option<&mut Handle>,
        url_key: Text,
        content: *const c_void,
        length: usize,
    ) -> c_int {
        guard(|| {
            // SAFETY: the caller passes a buffer of this length.
            let content = unsafe { input(content.cast(), length) }?;
            products::set_checksum(&mut *message_mut(handle)?, url_key.str()?, content)
        })
    }

    /// Compares `content` with the checksum that is stored for a URL key. Gives
    /// `GRIB_VALUE_MISMATCH` if they differ.
    unsafe fn gribforge_verify_checksum(
        handle: Option<&Handle>,
        url_key: Text,
        content: *const c_void,
        length: usize,
    ) -> c_int {
        // SAFETY: the caller passes a buffer of this length.
        let content = || unsafe { input(content.cast(), length) };
        guard(|| products::verify_checksum(message(handle)?, url_key.str()?, content()?))
    }
);
