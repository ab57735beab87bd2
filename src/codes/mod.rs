//! Names for the numbers of code tables that the library's logic depends on.
//!
//! A table that maps every number to a template or a name keeps its plain numbers.

mod dwd;
mod ecmwf;
mod proposals;
mod wmo;

pub(crate) use dwd::*;
pub(crate) use ecmwf::*;
pub(crate) use proposals::*;
pub(crate) use wmo::*;
