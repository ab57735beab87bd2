//! The view from a satellite above the equator, which scans in even steps of angle.

use super::rotation::SinCos;
use super::{Coordinates, Earth, LatLon, Raster, stepping, within_circle};
use crate::error::{Result, fail};
use crate::limits;

pub(crate) struct SpaceView {
    pub raster: Raster,
    pub earth: Earth,
    /// Of the point below the satellite.
    pub longitude: f64,
    /// From the Earth's centre, in equatorial radii.
    pub distance: f64,
    /// The Earth's apparent width and height, in grid lengths.
    pub disc: (f64, f64),
    /// How many grid lengths east and north of the disc's centre the first point lies.
    pub first: (f64, f64),
    /// The latitude and longitude of points that miss the Earth.
    pub in_space: f64,
}

impl SpaceView {
    pub(super) fn coordinates(&self) -> Result<Coordinates> {
        let [columns, rows] = self.scanning_angles()?;
        let (columns, rows) =
            (sin_cos(columns, self.raster.columns)?, sin_cos(rows, self.raster.rows)?);
        Coordinates::collect(
            self.raster.count(),
            self.raster.cells().map(|(i, j)| self.seen(columns[i], rows[j])),
        )
    }

    /// The angles of the columns and of the rows from the disc's centre, in radians.
    pub fn scanning_angles(&self) -> Result<[impl Iterator<Item = f64> + use<>; 2]> {
        if self.distance <= 1.0 || self.disc.0 <= 0.0 || self.disc.1 <= 0.0 {
            fail!(
                Geometry,
                "a space view needs dx and dy above 0, and Nr above the Earth's radius"
            );
        }
        let width = 2.0 * self.distance.recip().asin();
        let height = width * self.earth.minor / self.earth.major;
        let (east, north) = self.raster.scan.signs();
        let angles = |first, step, radians_each: f64, count| {
            stepping(first, step, count).map(move |lengths| lengths * radians_each)
        };
        Ok([
            angles(self.first.0, east, width / self.disc.0, self.raster.columns),
            angles(self.first.1, north, height / self.disc.1, self.raster.rows),
        ])
    }

    /// Where a line of sight first meets the spheroid, whose equatorial radius is 1 here.
    fn seen(&self, (sin_x, cos_x): SinCos, (sin_y, cos_y): SinCos) -> LatLon {
        let squash = (self.earth.major / self.earth.minor).powi(2);
        let inward = cos_x * cos_y;
        let (square, half_linear) =
            (cos_y * cos_y + squash * sin_y * sin_y, self.distance * inward);
        let discriminant = half_linear * half_linear - square * (self.distance.powi(2) - 1.0);
        if discriminant <= 0.0 {
            return LatLon::new(self.in_space, self.in_space);
        }
        let range = (half_linear - discriminant.sqrt()) / square;
        let (x, y, z) = (self.distance - range * inward, range * sin_x * cos_y, range * sin_y);
        let latitude = (squash * z / (x * x + y * y).sqrt()).atan().to_degrees();
        LatLon::new(latitude, within_circle(self.longitude + (y / x).atan().to_degrees()))
    }
}

fn sin_cos(radians: impl Iterator<Item = f64>, count: usize) -> Result<Vec<SinCos>> {
    let mut angles = limits::with_capacity(count)?;
    angles.extend(radians.map(f64::sin_cos));
    Ok(angles)
}
