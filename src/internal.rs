//! What the `gribforge` command and the Python module share with the library. It is not part of the
//! stable interface.

use crate::value::Datum;
use crate::{Message, Nearest, Neighbour, Result, Value, float_mode, log};

pub use crate::capi::error_text;
pub use crate::copy::before_data;
pub use crate::geometry::cf::{Arrangement, Chart, Measure, Rectangle, arrangement};
pub use crate::geometry::padding::values_fit;
pub use crate::geometry::plane::Plane;
#[cfg(feature = "compression")]
pub use crate::io::compression::{decompressed, is_compressed};
#[cfg(feature = "cli")]
pub use crate::io::grid_files::{AngleUnit, GridFiles};
pub use crate::io::order::{Order, Scalar};
pub use crate::io::{IndexedField, is_index_file};
pub use crate::products::LevelRole;
pub use crate::products::bin::{Bin, Sea};
pub use crate::products::stations::labels::{BIN_COLUMNS, Label, Labels, bin_labels};
pub use crate::text::escape::{confined, json_string, printable};
pub use crate::text::printf::{Format, general, scientific};
pub use crate::text::syntax::{Literal, Term, TypedKey};
pub use crate::threads::{cores, map_in_order};

use crate::geometry::build;
use crate::geometry::convention::Convention;
use crate::keys::proposals::density::Density;
use crate::keys::{code_table, grib3};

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

/// The plane of a field's grid, if that is rotated or on a map.
pub fn plane(message: &Message) -> Option<Plane> {
    if message.edition() == 3 {
        return plane(&grib3::downgrade(message).ok()?);
    }
    Plane::of(build::grid(message, Convention::Standard).ok()?)
}

/// The title of `code` in the GRIB2 code table with this number, such as `4.201`.
pub fn code_title(message: &Message, table: &str, code: i64) -> Option<&'static str> {
    let in_edition_2 = (message.edition() != 2).then(|| Message::sample("GRIB2").ok()).flatten();
    let entry = code_table::entry(in_edition_2.as_ref().unwrap_or(message), table, code);
    Some(entry.ok()??.title)
}

/// Whether a field holds wave energy density or its logarithm.
pub fn is_wave_density(message: &Message) -> bool {
    Density::of(message).is_some()
}

/// The angle that each direction of a spectrum stands for, in radians.
pub fn direction_widths(degrees: &[f64]) -> Vec<f64> {
    crate::products::direction_widths(degrees)
}

/// The direction and the frequency of a bin, or whatever else its matrix has along each axis.
pub fn bin_coordinates(message: &Message) -> Vec<(u8, f64)> {
    let positions = crate::products::positions(message).into_iter().flatten();
    positions.map(|position| (position.significance, position.coordinate)).collect()
}

/// Whether a field holds the logarithms of wave energy densities.
pub fn holds_logarithms(message: &Message) -> bool {
    Density::of(message) == Some(Density::Log10)
}

/// The grid point that is closest to a place, and the indexes and weights to interpolate with.
pub fn surround(
    search: &Nearest,
    latitude: f64,
    longitude: f64,
) -> Result<(Neighbour, Vec<(usize, f64)>)> {
    search.surround(latitude, longitude)
}

/// Whether the field has points whose coordinates must come from elsewhere, attached yet or not.
pub fn takes_coordinates(message: &Message) -> bool {
    message.lacks_coordinates() || crate::geometry::attached::mesh(message).is_some()
}

/// [`Message::values`], into a buffer that serves for one field after another.
pub fn values_into(message: &Message, values: &mut Vec<f64>) -> Result<()> {
    message.values_into(values)
}
