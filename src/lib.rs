//! Reads and writes GRIB, with the keys, values and bytes of ecCodes.
//!
//! A [`Message`] is one field, and everything about it is a key. Start from a sample, set keys, and
//! set `values` last:
//!
//! ```
//! use gribforge::{Message, Reader};
//!
//! let mut field = Message::sample("regular_ll_sfc_grib2")?;
//! field.set("shortName", "2t")?;
//! field.set("dataDate", 20260301)?;
//! field.set("step", "90m")?;
//! field.set("bitsPerValue", 16)?;
//! let kelvin: Vec<f64> = (0..field.size("values")?).map(|point| 270.0 + point as f64 / 32.0).collect();
//! field.set("values", &kelvin)?;
//! let file = field.bytes()?.to_vec();
//!
//! // `Reader::open` reads a file on disk in the same way.
//! for message in Reader::from_bytes(file) {
//!     let message = message?;
//!     assert_eq!(message.text("name")?, "2 metre temperature");
//!     assert_eq!(message.long("validityTime")?, 1330);
//!     assert_eq!(message.doubles("values")?, kelvin);
//!     assert_eq!(message.coordinates()?.latitudes.len(), kelvin.len());
//! }
//! # Ok::<(), gribforge::Error>(())
//! ```
//!
//! | For | See |
//! |---|---|
//! | files, streams and memory | [`Reader`], [`Index`] |
//! | values with NaN at missing points | [`Message::values`], [`Message::set_values`] |
//! | where the points are | [`Message::coordinates`], [`Message::nearest`], [`attach_coordinates`] |
//! | the rules of `grib_filter` | [`filter`] |
//! | many messages on several threads | [`batch`] |
//! | wave spectra, tiles, model levels and stations | [`products`] |
//! | the variables that configure the library | [`environment`] |
//! | bounds on what a message may ask for | [`Limit`] |
//!
//! Warnings go to the [`log`](::log) crate, with the target `gribforge`. While its maximum level is
//! `Off`, as it is until a program installs a logger, they go to standard error.
//!
//! The same crate is built as a C library with the interface of ecCodes.

pub mod batch;
mod capi;
mod codes;
mod copy;
mod dump;
pub mod environment;
mod error;
pub mod filter;
mod float_mode;
mod geometry;
mod grid;
#[doc(hidden)]
pub mod internal;
mod io;
mod keys;
mod language;
mod layout;
mod limits;
mod log;
mod message;
mod number;
mod packing;
pub mod products;
mod respecify;
#[cfg(test)]
mod structure;
mod tables;
mod text;
mod threads;
mod value;
mod values;

pub use dump::{Dump, DumpStyle};
pub use error::{Error, ErrorKind, Result};
pub use geometry::attached::{attach_coordinates, detach_coordinates};
pub use grid::gaussian::gaussian_latitudes;
pub use grid::{Coordinates, Nearest, Neighbour};
pub use io::{Index, Reader};
pub use keys::KeyInfo;
pub use layout::proposals::Dialect;
pub use layout::site::definition_files;
pub use limits::Limit;
pub use message::sample::{samples_path, set_samples_path};
pub use message::{Fields, Message};
pub use packing::kernels::instruction_set;
pub use tables::{DefinitionFile, DefinitionUse, definitions_path, set_definitions_path};
pub use value::{KeyType, MISSING_DOUBLE, MISSING_LONG, Value};

/// The release of ecCodes whose keys, values and interfaces this library matches.
pub const ECCODES_VERSION: &str = "2.50.0";
