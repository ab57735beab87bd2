//! Model levels.

use super::{give_values, messages_of};
use crate::Message;
use crate::capi::prelude::*;
use crate::products::{ModelLevel, level_height, level_pressure, set_level_parameters};

fn level(field: &Message, kind: Text, number: c_int) -> Result<ModelLevel> {
    let number =
        || u32::try_from(number).map_err(|_| error!(OutOfRange, "there is no level {number}"));
    match kind.str()? {
        "own" => ModelLevel::of(field),
        "half" => number().map(ModelLevel::Half),
        "full" => number().map(ModelLevel::Full),
        other => fail!(InvalidArgument, "the kinds of level are own, half and full, not {other:?}"),
    }
}

export!(
    /// Puts the parameters that a GRIB3 field's `levelParametersUrl` names into it, as `pv`, in
    /// place of the URL. `content` is what the caller found there: a count of four bytes and as
    /// many 32-bit IEEE numbers, GRIB with a `pv`, or numbers as text. Gives `GRIB_VALUE_MISMATCH`
    /// if the field has a checksum and the content has another.
    unsafe fn gribforge_set_level_parameters(
        field: Option<&mut Handle>,
        content: *const c_void,
        length: usize,
    ) -> c_int {
        // SAFETY: the caller passes a buffer of this length.
        let content = || unsafe { input(content.cast(), length) };
        guard(|| set_level_parameters(&mut *message_mut(field)?, content()?))
    }

    /// The pressure in pascals on a level of `field`'s hybrid grid, from its `pv` and from
    /// `surface`, the surface pressure or its logarithm. `*length` is the capacity of the array on
    /// entry, and the number of values on return.
    ///
    /// `kind` is `"half"` or `"full"` with the level's `number`, from 1, or `"own"` for the
    /// field's.
    unsafe fn gribforge_level_pressure(
        field: Option<&Handle>,
        kind: Text,
        number: c_int,
        surface: Option<&Handle>,
        missing: f64,
        values: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let field = message(field)?;
            let pressure = level_pressure(field, level(field, kind, number)?, message(surface)?)?;
            // SAFETY: the caller passes an array of this length.
            unsafe { give_values(&pressure, missing, values, length) }
        })
    }

    /// The height in metres of a level of `field`'s general vertical grid, from the height fields
    /// among `heights`. Gives `GRIB_VALUE_MISMATCH` for another `uuidOfVGrid`.
    ///
    /// The other arguments are those of `gribforge_level_pressure`.
    unsafe fn gribforge_level_height(
        field: Option<&Handle>,
        kind: Text,
        number: c_int,
        heights: *const *mut Handle,
        count: usize,
        missing: f64,
        values: *mut f64,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            // SAFETY: the caller passes this many handles.
            let (field, heights) = (message(field)?, unsafe { messages_of(heights, count) }?);
            let height = level_height(field, level(field, kind, number)?, &heights)?;
            // SAFETY: the caller passes an array of this length.
            unsafe { give_values(&height, missing, values, length) }
        })
    }
);
