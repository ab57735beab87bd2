//! Grids that are even on a map. Each projection holds on the sphere and on the spheroid.

mod albers;
mod lambert_azimuthal;
mod lambert_conformal;
mod mercator;
mod transverse_mercator;

pub(crate) use albers::Albers;
pub(crate) use lambert_azimuthal::LambertAzimuthal;
pub(crate) use lambert_conformal::LambertConformal;
pub(crate) use mercator::Mercator;
pub(crate) use transverse_mercator::TransverseMercator;

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::elementary::atan2;
use super::{Angles, Coordinates, LatLon, Raster, within_circle};
use crate::error::{Result, fail};
use crate::limits;

/// Metres east and north on a map, from an origin of the projection's choice.
type Point = (f64, f64);

pub(crate) trait Projection: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn project(&self, place: LatLon) -> Point;
    fn unproject(&self, point: Point) -> LatLon;

    /// Unprojects all points of a raster whose columns and rows lie at `axes`.
    fn fill(&self, raster: Raster, [columns, rows]: [&[f64]; 2], mut angles: Angles) {
        for (index, (column, row)) in raster.cells().enumerate() {
            let place = self.unproject((columns[column], rows[row]));
            angles.latitudes.iter_mut().for_each(|out| out[index] = place.latitude);
            angles.longitudes.iter_mut().for_each(|out| out[index] = place.longitude);
        }
    }
}

pub(crate) struct Projected {
    pub raster: Raster,
    pub projection: Box<dyn Projection>,
    pub first: LatLon,
    /// The distances between columns and between rows, in metres.
    pub spacing: (f64, f64),
}

impl Projected {
    /// The first point on the map.
    pub fn start(&self) -> Result<Point> {
        self.frame().map(|frame| frame.origin.into())
    }

    /// The first point on the map, and the steps to the next column and row.
    pub(super) fn frame(&self) -> Result<Frame> {
        let (x, y) = self.projection.project(self.first);
        if !(x.is_finite() && y.is_finite()) {
            let LatLon { latitude, longitude } = self.first;
            fail!(Geometry, "the first point, {latitude} N {longitude} E, is not on the map");
        }
        let (east, north) = self.raster.scan.signs();
        Ok(Frame { origin: [x, y], steps: [east * self.spacing.0, north * self.spacing.1] })
    }

    pub(super) fn coordinates(&self) -> Result<Coordinates> {
        self.frame()?;
        Coordinates::filled(self.raster.count(), |angles| self.fill(angles))
    }

    pub(super) fn fill(&self, angles: Angles) -> Result<()> {
        let frame = self.frame()?;
        let lines = |axis: usize, count: usize| {
            let mut lines = limits::with_capacity(if self.raster.count() > 0 { count } else { 0 })?;
            lines.extend((0..lines.capacity().min(count)).map(|line| frame.metres(axis, line)));
            Result::Ok(lines)
        };
        let (columns, rows) = (lines(0, self.raster.columns)?, lines(1, self.raster.rows)?);
        self.projection.fill(self.raster, [&columns, &rows], angles);
        Ok(())
    }
}

/// Where a grid's columns (axis 0) and rows (axis 1) lie on its map.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    origin: [f64; 2],
    steps: [f64; 2],
}

impl Frame {
    pub fn metres(self, axis: usize, line: usize) -> f64 {
        self.origin[axis] + line as f64 * self.steps[axis]
    }

    /// The inverse of [`Frame::metres`].
    pub fn line(self, axis: usize, metres: f64) -> f64 {
        (metres - self.origin[axis]) / self.steps[axis]
    }
}

/// A map whose parallels are arcs about the origin, and whose meridians are rays from it.
#[derive(Clone, Copy)]
struct Cone {
    /// The angle on the map for each unit of longitude. It is negative if the apex is south.
    opening: f64,
    /// The meridian that is upright.
    meridian: f64,
}

impl Cone {
    /// A cone through two parallels. It has no apex if they mirror each other.
    fn through(parallels: (f64, f64), meridian: f64, secant_opening: f64) -> Result<Self> {
        let (first, second) = parallels;
        let opening = if first == second { first.to_radians().sin() } else { secant_opening };
        if first == -second || !opening.is_finite() {
            fail!(WrongGrid, "no cone has the standard parallels {first} and {second}");
        }
        Ok(Self { opening, meridian })
    }

    fn point(self, radius: f64, longitude: f64) -> Point {
        let east = (longitude - self.meridian + 180.0).rem_euclid(360.0) - 180.0;
        let (sine, cosine) = (self.opening * east.to_radians()).sin_cos();
        let radius = radius.copysign(self.opening);
        (radius * sine, -radius * cosine)
    }

    #[inline(always)]
    fn longitude(self, (x, y): Point) -> f64 {
        let sign = self.opening.signum();
        rounded_into_circle(
            self.meridian + atan2(sign * x, -sign * y).to_degrees() * self.opening.recip(),
        )
    }
}

/// A computed longitude within 0 to 360, where Greenwich is 0 from whichever side it was reached.
#[inline(always)]
fn rounded_into_circle(longitude: f64) -> f64 {
    if longitude.abs() < 1e-12 { 0.0 } else { within_circle(longitude) }
}
