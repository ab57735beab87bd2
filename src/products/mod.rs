//! Operations on sets of fields: spectra, wave parameters, tiles and model levels.
//!
//! Arrays hold one number for each point of the grid, and NaN where a point has no value.

mod checksum;
mod convert;
mod fields;
mod identity;
mod levels;
mod matrix;
mod rules;
mod tiles;
mod waves;

pub use crate::keys::validity::Finding;
pub use checksum::{set_checksum, verify_checksum};
pub use convert::{convert, convert_lazily};
pub use identity::{Identity, group};
pub use levels::{ModelLevel, level_height, level_pressure};
pub(crate) use matrix::spectrum_header;
pub use matrix::{Axis, BinPacker, Coverage, Form, LazyMatrix, Matrix, Outline};
pub use rules::{check, findings};
pub use tiles::{Normalisation, Tiles};
pub use waves::{Forcing, Partition, WaveOptions, WaveParameter, Waves};
