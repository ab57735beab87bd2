//! Operations on sets of fields: spectra, wave parameters, tiles, model levels and stations.
//!
//! Arrays hold one number for each point of the grid, and NaN where a point has no value.

pub(crate) mod bin;
mod checksum;
mod convert;
mod fields;
mod identity;
mod level_fields;
mod level_parameters;
mod level_role;
mod levels;
mod matrix;
mod rules;
mod sets;
pub(crate) mod stations;
mod tile_mean;
mod tiles;
mod waves;

pub use crate::keys::validity::Finding;
pub use checksum::{set_checksum, verify_checksum};
pub use convert::{convert, convert_lazily};
pub use identity::{Identity, group};
pub use level_fields::{level_height_message, level_pressure_message};
pub use level_parameters::set_level_parameters;
#[doc(hidden)]
pub use level_role::LevelRole;
pub use levels::{ModelLevel, level_height, level_pressure};
pub use matrix::{Axis, BinPacker, Coverage, Form, LazyMatrix, Matrix, Outline};
pub(crate) use matrix::{element::positions, spectrum_header};
pub use rules::{check, findings};
pub use sets::Sets;
pub use stations::{Readings, Sampling, Stations};
pub use tiles::{Normalisation, Tiles};
pub(crate) use waves::direction_widths;
pub use waves::{Forcing, Partition, WaveOptions, WaveParameter, Waves};
