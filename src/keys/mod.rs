//! From names to values: coded fields, and the keys that are computed from them.

mod catalogue;
mod computed;
mod formula;
mod get;
pub(crate) mod key;
mod listing;
mod lookup;
mod nan_values;
mod number_format;
mod precedence;
mod read;
pub(crate) mod rule;
mod set;

pub(crate) mod calendar;
pub(crate) mod code_table;
pub(crate) mod concept;
mod data;
pub(crate) mod duration;
mod edition;
pub(crate) mod envelope;
mod grib1;
pub(crate) mod grib2;
pub(crate) mod grib3;
mod grid;
mod local;
mod mars;
mod parameter;
mod product_names;
pub(crate) mod proposals;
mod pseudo;
pub(crate) mod validity;

pub use listing::KeyInfo;
