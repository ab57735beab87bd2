//! From a message's fields to the geometry of its grid.
//!
//! [`build::grid`] reads the grid section and returns a [`Grid`](crate::grid::Grid), which computes
//! the coordinates.

pub(crate) mod angles;
pub(crate) mod attached;
pub(crate) mod build;
pub(crate) mod cf;
pub(crate) mod convention;
pub(crate) mod earth;
pub(crate) mod family;
mod frame;
pub(crate) mod gaussian;
pub(crate) mod iterator;
mod map;
pub(crate) mod padding;
mod parallels;
pub(crate) mod plane;
pub(crate) mod point_count;
pub(crate) mod proj;
pub(crate) mod scanning;
pub(crate) mod spec;
