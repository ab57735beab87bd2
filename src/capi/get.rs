//! Reading keys.

use std::borrow::Cow;

use super::arguments::{count, give_texts};
use super::constants::GRIB_TYPE_UNDEFINED;
use super::prelude::*;
use crate::error::ErrorKind;
use crate::keys::proposals::cfgrib;
use crate::layout::item::Kind;
use crate::message::Message;
use crate::value::KeyType;

/// The buffer sizes that ecCodes reports for a name and for other text. Programs size one buffer
/// from the first message and reuse it, so ours must be as large.
const NAME_ROOM: usize = 256;
const TEXT_ROOM: usize = 1025;

/// The width of a field of characters, or the number of digits that spell a field of octets.
fn spelled_width(message: &Message, key: &str) -> Option<usize> {
    let field = message.field(key)?;
    match field.item.kind {
        Kind::Ascii => Some(field.octets.len()),
        Kind::Bytes => Some(2 * field.octets.len()),
        _ => None,
    }
}

fn room_for_text(message: &Message, key: &str) -> Result<usize> {
    let is_text = message.native_type(key)? == KeyType::Text;
    let is_coded = message.key_info(key).is_some_and(|info| info.is_coded);
    Ok(match spelled_width(message, key) {
        Some(width) if is_text => width.max(message.text(key)?.len()) + 1,
        Some(width) => TEXT_ROOM.max(width + 1),
        None if is_text => {
            let usual = if is_coded { TEXT_ROOM } else { NAME_ROOM };
            message.maybe_text(key).map_or(usual, |text| usual.max(text.len() + 1))
        }
        None => TEXT_ROOM,
    })
}

/// Lets `read` fill the caller's array, with no copy in between.
///
/// # Safety
/// `start` is null or has room for `*length` items.
#[inline]
pub(super) unsafe fn read_in_place<T>(
    handle: Option<&Handle>,
    key: Text,
    start: *mut T,
    length: Option<&mut usize>,
    read: impl FnOnce(&Message, &str, &mut [T]) -> Result<usize>,
) -> c_int {
    guard(|| {
        let (message, key, length) = (message(handle)?, key.str()?, need(length, "the length")?);
        // SAFETY: the caller's promise.
        let outcome = read(message, key, unsafe { output(start, *length) }?);
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::ArrayTooSmall) {
            *length = message.size(key)?;
        }
        *length = outcome?;
        Ok(())
    })
}

/// # Safety
/// `indexes` and `values` are null or have `length` items each.
unsafe fn read_elements<T>(
    handle: Option<&Handle>,
    key: Text,
    (indexes, length): (*const c_int, c_long),
    values: *mut T,
    convert: fn(f64) -> T,
) -> c_int {
    guard(|| {
        let (message, length) = (message(handle)?, count(length)?);
        // SAFETY: the caller's promise.
        let (indexes, values) = unsafe { (input(indexes, length)?, output(values, length)?) };
        let indexes: Vec<_> = indexes.iter().copied().map(count).collect::<Result<_>>()?;
        let found = message.elements(key.str()?, &indexes)?;
        values.iter_mut().zip(found).for_each(|(value, found)| *value = convert(found));
        Ok(())
    })
}

export!(
    /// Reads a key as an integer. One that is missing reads as `GRIB_MISSING_LONG`.
    #[also(grib_get_long)]
    unsafe fn codes_get_long(
        handle: Option<&Handle>,
        key: Text,
        value: Option<&mut c_long>,
    ) -> c_int {
        guard(|| store(value, message(handle)?.long(key.str()?)?))
    }

    /// Reads a key as a floating-point number.
    #[also(grib_get_double)]
    unsafe fn codes_get_double(
        handle: Option<&Handle>,
        key: Text,
        value: Option<&mut f64>,
    ) -> c_int {
        guard(|| store(value, message(handle)?.double(key.str()?)?))
    }

    /// Reads a key as a single-precision number.
    #[also(grib_get_float)]
    unsafe fn codes_get_float(
        handle: Option<&Handle>,
        key: Text,
        value: Option<&mut f32>,
    ) -> c_int {
        guard(|| store(value, message(handle)?.double(key.str()?)? as f32))
    }

    /// Reads a key as a string. A code gives its abbreviation, and bytes are given in hexadecimal.
    ///
    /// `*length` is the capacity of `buffer` on entry, and on return the size of the text with its
    /// terminator, even if it does not fit. As in ecCodes, the terminator of a key that is stored
    /// as characters or bytes, such as `expver`, is written but not counted after a success.
    #[also(grib_get_string)]
    unsafe fn codes_get_string(
        handle: Option<&Handle>,
        key: Text,
        buffer: *mut c_char,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let (message, key, length) =
                (message(handle)?, key.str()?, need(length, "the length")?);
            let text = message.text(key)?;
            // SAFETY: the caller passes a buffer of this length.
            unsafe { give_text(&text, buffer, Some(length)) }.map_err(|error| error.within(key))?;
            let is_name = matches!(text, Cow::Borrowed(_));
            *length -= usize::from(!is_name && spelled_width(message, key).is_some());
            Ok(())
        })
    }

    /// Reads a key as an array of one string, which the caller must `free`.
    #[also(grib_get_string_array)]
    unsafe fn codes_get_string_array(
        handle: Option<&Handle>,
        key: Text,
        texts: *mut *mut c_char,
        length: Option<&mut usize>,
    ) -> c_int {
        // SAFETY: the caller passes an array of this length.
        guard(|| unsafe { give_texts(&[&message(handle)?.text(key.str()?)?], texts, length) })
    }

    /// Reads a key's bytes. `*length` is the capacity of `bytes`, and receives their number.
    #[also(grib_get_bytes)]
    unsafe fn codes_get_bytes(
        handle: Option<&Handle>,
        key: Text,
        bytes: *mut c_uchar,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let (message, key) = (message(handle)?, key.str()?);
            let octets = message.octets(key)?;
            // SAFETY: the caller passes a buffer of this length.
            unsafe { give_array(&octets, bytes, length) }.map_err(|error| error.within(key))
        })
    }

    /// Reads an array of integers. `*length` is the capacity of `values`, and receives their
    /// number.
    #[also(grib_get_long_array)]
    unsafe fn codes_get_long_array(
        handle: Option<&Handle>,
        key: Text,
        values: *mut c_long,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let (message, key) = (message(handle)?, key.str()?);
            let items = message.longs(key)?;
            // SAFETY: the caller passes an array of this length.
            unsafe { give_array(&items, values, length) }.map_err(|error| error.within(key))
        })
    }

    /// Reads an array of numbers, such as `values`, which are unpacked straight into the array.
    /// `*length` is its capacity on entry, and their number on return, even if they don't fit.
    #[also(grib_get_double_array)]
    unsafe fn codes_get_double_array(
        handle: Option<&Handle>,
        key: Text,
        values: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        // SAFETY: the caller passes an array of this length.
        unsafe { read_in_place(handle, key, values, length, Message::doubles_into) }
    }

    /// `codes_get_double_array` in single precision.
    #[also(grib_get_float_array)]
    unsafe fn codes_get_float_array(
        handle: Option<&Handle>,
        key: Text,
        values: *mut f32,
        length: Option<&mut usize>,
    ) -> c_int {
        // SAFETY: the caller passes an array of this length.
        unsafe { read_in_place(handle, key, values, length, Message::floats_as_eccodes_into) }
    }

    /// Reads one element of an array key, counted from 0. With simple packing, only that one of the
    /// `values` is unpacked.
    #[also(grib_get_double_element)]
    unsafe fn codes_get_double_element(
        handle: Option<&Handle>,
        key: Text,
        index: c_int,
        value: *mut f64,
    ) -> c_int {
        // SAFETY: the caller passes room for one value.
        unsafe { codes_get_double_elements(handle, key, &index, 1, value) }
    }

    /// `codes_get_double_element` in single precision.
    #[also(grib_get_float_element)]
    unsafe fn codes_get_float_element(
        handle: Option<&Handle>,
        key: Text,
        index: c_int,
        value: *mut f32,
    ) -> c_int {
        // SAFETY: the caller passes room for one value.
        unsafe { codes_get_float_elements(handle, key, &index, 1, value) }
    }

    /// Reads `length` elements of an array key, by their indices from 0.
    #[also(grib_get_double_elements)]
    unsafe fn codes_get_double_elements(
        handle: Option<&Handle>,
        key: Text,
        indexes: *const c_int,
        length: c_long,
        values: *mut f64,
    ) -> c_int {
        // SAFETY: the caller passes two arrays of this length.
        unsafe { read_elements(handle, key, (indexes, length), values, |value| value) }
    }

    /// `codes_get_double_elements` in single precision.
    #[also(grib_get_float_elements)]
    unsafe fn codes_get_float_elements(
        handle: Option<&Handle>,
        key: Text,
        indexes: *const c_int,
        length: c_long,
        values: *mut f32,
    ) -> c_int {
        // SAFETY: the caller passes two arrays of this length.
        unsafe { read_elements(handle, key, (indexes, length), values, |value| value as f32) }
    }

    /// The number of elements of a key, which is 1 unless it is an array.
    #[also(grib_get_size)]
    unsafe fn codes_get_size(
        handle: Option<&Handle>,
        key: Text,
        size: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let size = need(size, "the place for the size")?;
            *size = 0;
            let (message, key) = (message(handle)?, key.str()?);
            cfgrib::warn_if_merged(message, key);
            *size = message.size(key)?;
            Ok(())
        })
    }

    /// A buffer size that is large enough for the key as a string.
    #[also(grib_get_length)]
    unsafe fn codes_get_length(
        handle: Option<&Handle>,
        key: Text,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| store(length, room_for_text(message(handle)?, key.str()?)?))
    }

    /// The byte offset of a key in the message, counted from 0.
    #[also(grib_get_offset)]
    unsafe fn codes_get_offset(
        handle: Option<&Handle>,
        key: Text,
        offset: Option<&mut usize>,
    ) -> c_int {
        guard(|| store(offset, message(handle)?.offset(key.str()?)?))
    }

    /// A key's native type (`GRIB_TYPE_*`).
    #[also(grib_get_native_type)]
    unsafe fn codes_get_native_type(
        handle: Option<&Handle>,
        key: Text,
        kind: Option<&mut c_int>,
    ) -> c_int {
        guard(|| {
            let kind = need(kind, "the place for the type")?;
            *kind = GRIB_TYPE_UNDEFINED;
            *kind = message(handle)?.native_type(key.str()?)? as c_int;
            Ok(())
        })
    }

    /// 1 if the key holds its code for "missing", else 0. After a failure it is 1.
    #[also(grib_is_missing)]
    unsafe fn codes_is_missing(
        handle: Option<&Handle>,
        key: Text,
        error: Option<&mut c_int>,
    ) -> c_int {
        guard_value(error, true, || message(handle)?.is_missing(key.str()?)).into()
    }

    /// 1 if the message has the key, else 0.
    #[also(grib_is_defined)]
    unsafe fn codes_is_defined(handle: Option<&Handle>, key: Text) -> c_int {
        guard_value(None, false, || Ok(message(handle)?.is_defined(key.str()?))).into()
    }

    /// 1 if the key is computed and not stored in the message, else 0.
    unsafe fn codes_key_is_computed(
        handle: Option<&Handle>,
        key: Text,
        error: Option<&mut c_int>,
    ) -> c_int {
        let is_computed = guard_value(error, false, || {
            let (message, key) = (message(handle)?, key.str()?);
            let info = message.key_info(key);
            Ok(!info.ok_or_else(|| error!(NotFound, "the message has no key {key}"))?.is_coded)
        });
        is_computed.into()
    }

    /// 1 if a type of fixed surface (GRIB2 code table 4.5) needs a value, such as a pressure, else
    /// 0.
    unsafe fn codes_grib_surface_type_requires_value(
        edition: c_int,
        surface: c_int,
        error: Option<&mut c_int>,
    ) -> c_int {
        guard_value(error, 0, || match (edition, surface) {
            (2, 18..=20 | 100 | 102..=109 | 114 | 117 | 151 | 160 | 161 | 169..=171) => Ok(1),
            (2, 0..=255) => Ok(0),
            (2, _) => fail!(InvalidArgument, "{surface} is no type of surface"),
            _ => fail!(NotImplemented, "only the surfaces of edition 2 are known"),
        })
    }

    /// The name of a type (`GRIB_TYPE_*`), such as `long`.
    #[also(grib_get_type_name)]
    unsafe fn codes_get_type_name(kind: c_int) -> *const c_char {
        let names = [c"unknown", c"long", c"double", c"string", c"bytes", c"section", c"label"];
        usize::try_from(kind).ok().and_then(|kind| names.get(kind)).unwrap_or(&names[0]).as_ptr()
    }
);
