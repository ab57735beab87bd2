//! What the `gribforge` command and the Python module share with the library. It is not part of the
//! stable interface.

use crate::value::Datum;
use crate::{Message, Result, Value, float_mode, log};

pub use crate::capi::error_text;
pub use crate::copy::before_data;
pub use crate::io::order::{Order, Scalar};
pub use crate::io::{IndexedField, is_index_file};
pub use crate::text::escape::{confined, json_string, printable};
pub use crate::text::printf::{Format, general, scientific};
pub use crate::text::syntax::{Literal, Term, TypedKey};
pub use crate::threads::{cores, map_in_order};

/// From now on packs as GRIBEX did, as `ECCODES_GRIBEX_MODE_ON` asks.
pub fn enable_gribex_mode() {
    crate::environment::GRIBEX_MODE.set(true);
}

/// Does `work` for a program in another language, with the safeguards of a call from C. The warnings
/// are returned for that program to show.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> (Result<T>, Vec<String>) {
    log::collect(|| float_mode::in_default(|| crate::capi::caught(work)))
}

/// What has been set on a message but is not in its bytes, such as `dialect` and `missingValue`.
pub fn settings(message: &Message) -> Vec<(&'static str, Value<'_>)> {
    let names = message.view().settings.names();
    names.filter_map(|name| Some((name, message.setting(name)?.as_value()))).collect()
}

/// Gives one of the [`settings`] of a message to a copy that was opened from its bytes.
pub fn restore_setting(message: &mut Message, name: &'static str, value: Value) -> Result<()> {
    message.reinterpret(name, Datum::keep(value)?)
}
