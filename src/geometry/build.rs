//! From a message's keys to the geometry of its grid.

use super::convention::{Convention, imitates_error};
use super::family::GridFamily;
use super::point_count::point_count;
use super::{attached, map, parallels};
use crate::Message;
use crate::error::{Result, fail};
use crate::grid::{Grid, Healpix};
use crate::message::ComputedKeys;

pub(crate) fn grid(message: &Message, convention: Convention) -> Result<Grid> {
    if let Some(mesh) = attached::mesh(message) {
        return Ok(Grid::Listed(mesh));
    }
    if attached::is_staggered(message)
        && !imitates_error!(convention, true, "of staggered points are not shifted")
    {
        let mode = message.coded("scanningMode").unwrap_or(0);
        fail!(NotImplemented, "there are no coordinates for staggered points: scanningMode={mode}");
    }
    match GridFamily::of(message) {
        GridFamily::LatLon => parallels::lat_lon(message, convention),
        GridFamily::Gaussian => parallels::gaussian(message, convention),
        GridFamily::VariableLatLon => parallels::variable(message),
        GridFamily::Arakawa => parallels::arakawa(message).map(Grid::Regular),
        GridFamily::TransverseMercator => map::transverse(message, convention).map(Grid::Projected),
        GridFamily::Mercator
        | GridFamily::PolarStereographic
        | GridFamily::LambertConformal
        | GridFamily::Albers => map::conic_or_cylindrical(message, convention).map(Grid::Projected),
        GridFamily::LambertAzimuthal => map::azimuthal(message, convention).map(Grid::Projected),
        GridFamily::SpaceView => map::space_view(message, convention).map(Grid::SpaceView),
        GridFamily::Healpix => healpix(message).map(Grid::Healpix),
        GridFamily::Harmonics | GridFamily::Other => Err(no_coordinates(message)),
    }
}

fn no_coordinates(message: &Message) -> crate::Error {
    let name = message.maybe_key_text("gridType").unwrap_or("unknown".into());
    let lack = attached::lack(message).map(|lack| format!(": {lack}")).unwrap_or_default();
    crate::error::error!(NotImplemented, "there are no coordinates for a grid of type {name}{lack}")
}

fn healpix(message: &Message) -> Result<Healpix> {
    let (ordering, longitude) =
        (message.key_long("ordering")?, message.key_double("longitudeOfFirstGridPointInDegrees")?);
    if ordering > 1 {
        fail!(Geometry, "HEALPix ordering {ordering} is neither ring nor nested");
    } else if longitude != 45.0 {
        fail!(WrongGrid, "a HEALPix grid starts at 45 degrees east, not {longitude}");
    }
    Healpix::new(message.key_long("Nside")?, ordering == 1, point_count(message)?)
}
