//! The plane in which a rotated or projected grid's rows and columns are straight.

use crate::grid::projection::Projection;
use crate::grid::{Grid, LatLon, Rotation};

/// Takes places, as latitude and longitude, to a grid's own x and y and back. Those are metres on a
/// map, or degrees in a rotated system.
pub struct Plane {
    system: System,
    /// The longitude of the grid's middle, in the rotated system if there is one.
    meridian: f64,
}

enum System {
    Rotated(Rotation),
    Map(Box<dyn Projection>),
}

impl std::fmt::Debug for Plane {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Plane").finish_non_exhaustive()
    }
}

impl Plane {
    /// `None` for a grid that is neither rotated nor on a map.
    pub(crate) fn of(grid: Grid) -> Option<Self> {
        let (system, meridian) = match grid {
            Grid::Regular(grid) => {
                (System::Rotated(grid.rotation?), *grid.longitudes.get(grid.longitudes.len() / 2)?)
            }
            Grid::Reduced(grid) => (System::Rotated(grid.rotation?), 0.0),
            Grid::Projected(grid) => {
                let ((x, y), (east, north)) =
                    (grid.projection.project(grid.first), grid.raster.scan.signs());
                let middle = grid.projection.unproject((
                    x + east * grid.spacing.0 * grid.raster.columns as f64 / 2.0,
                    y + north * grid.spacing.1 * grid.raster.rows as f64 / 2.0,
                ));
                (System::Map(grid.projection), middle.longitude)
            }
            _ => return None,
        };
        Some(Self { system, meridian })
    }

    /// Whether x and y are degrees.
    pub fn is_rotated(&self) -> bool {
        matches!(self.system, System::Rotated(_))
    }

    /// The x and y of a place. If the plane has a seam, it lies opposite the grid.
    pub fn project(&self, [latitude, longitude]: [f64; 2]) -> [f64; 2] {
        let near =
            |other: f64| self.meridian + (other - self.meridian + 180.0).rem_euclid(360.0) - 180.0;
        match &self.system {
            System::Rotated(rotation) => {
                let rotated = rotation.to_rotated(LatLon::new(latitude, longitude));
                [near(rotated.longitude), rotated.latitude]
            }
            System::Map(map) => map.project(LatLon::new(latitude, near(longitude))).into(),
        }
    }

    /// The place at an x and a y.
    pub fn unproject(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let place = match &self.system {
            System::Rotated(rotation) => rotation.to_geographic(LatLon::new(y, x)),
            System::Map(map) => map.unproject((x, y)),
        };
        [place.latitude, place.longitude]
    }

    /// The eastward and northward components of a vector that is given along x and y at a place.
    pub fn to_east_and_north(&self, place: [f64; 2], [along_x, along_y]: [f64; 2]) -> [f64; 2] {
        let [x, y] = self.project(place);
        // About 10 m.
        let step = if self.is_rotated() { 1e-4 } else { 10.0 };
        let [latitude, longitude] = self.unproject([x, y + step]);
        let turn = (longitude - place[1] + 180.0).rem_euclid(360.0) - 180.0;
        let (sine, cosine) =
            (turn * place[0].to_radians().cos()).atan2(latitude - place[0]).sin_cos();
        [along_x * cosine + along_y * sine, along_y * cosine - along_x * sine]
    }
}
