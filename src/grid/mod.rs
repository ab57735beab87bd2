//! Coordinates and nearest points, one file for each family of grids. This is pure geometry over
//! parameters: it knows nothing of messages. Angles are in degrees unless a name says otherwise.

mod earth;
mod elementary;
pub(crate) mod gaussian;
mod healpix;
mod mesh;
mod nearest;
pub(crate) mod projection;
pub(crate) mod reduced;
pub(crate) mod regular;
mod rotation;
mod scan;
mod space_view;
mod stencil;

use std::sync::Arc;

pub(crate) use earth::Earth;
pub(crate) use healpix::Healpix;
pub(crate) use mesh::Mesh;
pub use nearest::{Nearest, Neighbour};
pub(crate) use projection::Projected;
pub(crate) use reduced::Reduced;
pub(crate) use regular::Regular;
pub(crate) use rotation::{Rotation, stretch};
pub(crate) use scan::{Raster, Scan};
pub(crate) use space_view::SpaceView;

use crate::error::{Result, fail};
use crate::limits::{self, Limit};

/// A latitude and a longitude, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LatLon {
    pub latitude: f64,
    pub longitude: f64,
}

impl LatLon {
    pub const fn new(latitude: f64, longitude: f64) -> Self {
        Self { latitude, longitude }
    }

    /// A place that a caller has given.
    pub fn checked(latitude: f64, longitude: f64) -> Result<Self> {
        if !(latitude.abs() <= 90.0 && longitude.is_finite()) {
            fail!(InvalidArgument, "{latitude} N {longitude} E is no place");
        }
        Ok(Self::new(latitude, longitude))
    }

    /// Whether the two are one place, but for rounding to millidegrees.
    pub fn is_close_to(self, other: Self) -> bool {
        let east = (other.longitude - self.longitude + 180.0).rem_euclid(360.0) - 180.0;
        (other.latitude - self.latitude).abs().max(east.abs()) < 2e-3
    }
}

/// Where each of a field's values lies, in degrees, in the order of the values.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coordinates {
    /// North is positive. A point that is not on the Earth, as in a satellite's view, has NaN.
    pub latitudes: Vec<f64>,
    /// East is positive. They may lie outside 0 to 360, so that a row has no jump.
    pub longitudes: Vec<f64>,
}

impl Coordinates {
    /// Gathers `count` places.
    fn collect(count: usize, places: impl Iterator<Item = LatLon>) -> Result<Self> {
        let count = Limit::Points.admit(count as u64)?;
        let mut all = (limits::with_capacity(count)?, limits::with_capacity(count)?);
        all.extend(places.map(|place| (place.latitude, place.longitude)));
        Ok(Self { latitudes: all.0, longitudes: all.1 })
    }

    /// Has `fill` write the angles of `count` places.
    fn filled(count: usize, fill: impl FnOnce(Angles) -> Result<()>) -> Result<Self> {
        let count = Limit::Points.admit(count as u64)?;
        let (mut latitudes, mut longitudes) = (limits::zeroed(count)?, limits::zeroed(count)?);
        fill(Angles { latitudes: Some(&mut latitudes), longitudes: Some(&mut longitudes) })?;
        Ok(Self { latitudes, longitudes })
    }

    fn place(&self, index: usize) -> LatLon {
        LatLon::new(self.latitudes[index], self.longitudes[index])
    }
}

/// Arrays to fill, each with an item for every point. What is not wanted is not worked out.
pub(crate) struct Angles<'a> {
    pub latitudes: Option<&'a mut [f64]>,
    pub longitudes: Option<&'a mut [f64]>,
}

/// A grid whose points can be placed.
pub(crate) enum Grid {
    Regular(Regular),
    Reduced(Reduced),
    Projected(Projected),
    SpaceView(SpaceView),
    Healpix(Healpix),
    /// Points that the caller, or a message of edition 3, lists one by one.
    Listed(Arc<Mesh>),
}

impl Grid {
    /// Fills the arrays, if they are as long as the grid and it can do so without a copy. Says
    /// whether it did.
    pub fn fill(&self, angles: Angles) -> Result<bool> {
        let Angles { latitudes, longitudes } = &angles;
        let fits = |raster: Raster| {
            [latitudes, longitudes].into_iter().flatten().all(|out| out.len() == raster.count())
        };
        match self {
            Self::Regular(grid) if fits(grid.raster()) => grid.fill(angles).map(|()| true),
            Self::Projected(grid) if fits(grid.raster) => grid.fill(angles).map(|()| true),
            _ => Ok(false),
        }
    }

    pub fn coordinates(&self) -> Result<Coordinates> {
        match self {
            Self::Regular(grid) => grid.coordinates(),
            Self::Reduced(grid) => grid.coordinates(),
            Self::Projected(grid) => grid.coordinates(),
            Self::SpaceView(grid) => grid.coordinates(),
            Self::Healpix(grid) => grid.coordinates(),
            Self::Listed(mesh) => {
                let places = (0..mesh.count()).map(|index| mesh.points.place(index));
                Coordinates::collect(mesh.count(), places)
            }
        }
    }
}

/// The same meridian within 0 to 360. Both ends stay as they are.
#[inline(always)]
pub(crate) fn within_circle(longitude: f64) -> f64 {
    let turns = longitude * (1.0 / 360.0);
    let beyond = if longitude > 360.0 { (turns - 1.0).ceil() } else { 0.0 };
    longitude - 360.0 * if longitude < 0.0 { turns.floor() } else { beyond }
}

/// `count` numbers from `first` on. Adding step to step, not multiplying, gives ecCodes' last bits,
/// which users' stored coordinates have.
fn stepping(first: f64, step: f64, count: usize) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(first), move |previous| Some(previous + step)).take(count)
}
