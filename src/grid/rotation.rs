//! Grids whose pole is not the Earth's, or whose rows crowd towards a pole.

use std::hint::select_unpredictable;

use super::LatLon;
use super::elementary::{asin, atan2};

/// The sine and cosine of an angle.
pub(super) type SinCos = (f64, f64);

/// The step from a rotated system to the geographic one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rotation {
    /// Turns a rotated unit vector into the geographic one.
    matrix: [[f64; 3]; 3],
    angle: f64,
    like_eccodes: bool,
}

impl Rotation {
    /// The system with this southern pole, turned east by `angle` about its own axis.
    pub fn new(southern_pole: LatLon, angle: f64) -> Self {
        let (sin_tilt, cos_tilt) = sin_cos(90.0 + southern_pole.latitude);
        let (sin_turn, cos_turn) = sin_cos(southern_pole.longitude);
        let matrix = [
            [cos_tilt * cos_turn, -sin_turn, -sin_tilt * cos_turn],
            [cos_tilt * sin_turn, cos_turn, -sin_tilt * sin_turn],
            [sin_tilt, 0.0, cos_tilt],
        ];
        Self { matrix, angle, like_eccodes: false }
    }

    /// This step, into a system that `outer` then takes to the geographic one.
    pub fn then(self, outer: Self) -> Self {
        let turn = Self::new(LatLon::new(-90.0, outer.angle), 0.0);
        Self { matrix: product(product(outer.matrix, turn.matrix), self.matrix), ..self }
    }

    /// Gives ecCodes' numbers: rounded to single-precision microdegrees, and with the angle taken
    /// off the geographic longitude.
    pub fn like_eccodes(self) -> Self {
        Self { like_eccodes: true, ..self }
    }

    pub fn to_geographic(self, rotated: LatLon) -> LatLon {
        let (row, column) = (sin_cos(rotated.latitude), self.column(rotated.longitude));
        LatLon::new(self.latitude(row, column), self.longitude(row, column))
    }

    /// What [`Rotation::latitude`] and [`Rotation::longitude`] need to know of a rotated longitude.
    pub(super) fn column(self, longitude: f64) -> SinCos {
        sin_cos(if self.like_eccodes { longitude } else { longitude + self.angle })
    }

    /// The geographic latitude of the point in a rotated row and column.
    #[inline(always)]
    pub(super) fn latitude(&self, row: SinCos, column: SinCos) -> f64 {
        let degrees = asin(dot(self.matrix[2], unit_vector(row, column))).to_degrees();
        if self.like_eccodes { in_microdegrees(degrees) } else { degrees }
    }

    #[inline(always)]
    pub(super) fn longitude(&self, row: SinCos, column: SinCos) -> f64 {
        // A field that is read in one branch only would keep the caller's loop from being vectorised.
        let Self { matrix, angle, like_eccodes } = *self;
        let rotated = unit_vector(row, column);
        let degrees = atan2(dot(matrix[1], rotated), dot(matrix[0], rotated)).to_degrees();
        select_unpredictable(like_eccodes, in_microdegrees(degrees) - angle, degrees)
    }

    pub fn to_rotated(self, place: LatLon) -> LatLon {
        let geographic = unit_vector(sin_cos(place.latitude), sin_cos(place.longitude));
        let mut rotated =
            place_of([0, 1, 2].map(|axis| dot(self.matrix.map(|row| row[axis]), geographic)));
        if !self.like_eccodes {
            rotated.longitude -= self.angle;
        }
        rotated
    }
}

/// Where a row of a grid lies that is stretched by `factor` towards its north pole. This is
/// Schmidt's transformation, of the WMO's note on template 3.2, in terms of half the colatitude.
pub(crate) fn stretch(latitude: f64, factor: f64) -> f64 {
    let (sine, cosine) = sin_cos((90.0 - latitude) / 2.0);
    90.0 - 2.0 * sine.atan2(factor * cosine).to_degrees()
}

fn product(left: [[f64; 3]; 3], right: [[f64; 3]; 3]) -> [[f64; 3]; 3] {
    left.map(|row| [0, 1, 2].map(|column| dot(row, right.map(|other| other[column]))))
}

pub(super) fn sin_cos(degrees: f64) -> SinCos {
    degrees.to_radians().sin_cos()
}

#[inline(always)]
fn in_microdegrees(degrees: f64) -> f64 {
    f64::from(((degrees * 1e6) as f32).round()) / 1e6
}

#[inline(always)]
fn unit_vector(latitude: SinCos, longitude: SinCos) -> [f64; 3] {
    [latitude.1 * longitude.1, latitude.1 * longitude.0, latitude.0]
}

fn place_of([x, y, z]: [f64; 3]) -> LatLon {
    LatLon::new(z.clamp(-1.0, 1.0).asin().to_degrees(), y.atan2(x).to_degrees())
}

#[inline(always)]
fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(got: LatLon, latitude: f64, longitude: f64) {
        let off = (got.latitude - latitude).abs() + (got.longitude - longitude).abs();
        assert!(off < 1e-9, "{got:?}");
    }

    #[test]
    fn the_origin_of_cosmo_lies_in_germany() {
        let rotation = Rotation::new(LatLon::new(-40.0, 10.0), 0.0);
        assert_near(rotation.to_geographic(LatLon::new(0.0, 0.0)), 50.0, 10.0);
    }

    #[test]
    fn the_angle_turns_about_the_new_axis() {
        let rotation = Rotation::new(LatLon::new(-40.0, 10.0), 25.0);
        assert_near(rotation.to_geographic(LatLon::new(0.0, -25.0)), 50.0, 10.0);
        assert_near(rotation.to_rotated(LatLon::new(50.0, 10.0)), 0.0, -25.0);
    }
}
