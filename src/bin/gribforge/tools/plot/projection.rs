//! From places on the Earth to a plane, and back.

use clap::ValueEnum;
use gribforge::Message;
use gribforge::internal::{Plane, plane};

use super::area::Area;

/// A latitude and a longitude, in degrees.
pub type Place = [f64; 2];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ProjectionName {
    /// That of a rotated or projected grid, in which it is a rectangle
    Grid,
    /// Straight meridians and parallels
    Latlon,
    /// Stereographic, from the nearer pole
    Polar,
    /// The Earth as it is seen from far away
    Globe,
}

pub enum Projection {
    /// Equidistant cylindrical, about a meridian, with shapes that are true at one latitude.
    Cylindrical {
        meridian: f64,
        narrowing: f64,
    },
    Grid(Plane),
    /// Orthographic or stereographic, on a sphere of radius 1 (Snyder 1987, chapters 20 and 21).
    Azimuthal {
        centre: Place,
        is_globe: bool,
    },
}

/// How far a longitude lies east of a meridian, from -180 to 180.
pub fn east_of(meridian: f64, longitude: f64) -> f64 {
    let turn = longitude - meridian;
    if turn.abs() <= 180.0 { turn } else { (turn + 180.0).rem_euclid(360.0) - 180.0 }
}

impl Projection {
    /// The projection to show `area` in, which is either the whole grid or one that was asked for.
    pub fn choose(
        name: Option<ProjectionName>,
        message: &Message,
        area: Area,
        is_whole: bool,
    ) -> Self {
        let [latitude, meridian] = area.middle();
        let is_global = area.is_all_round() && !area.is_polar_cap();
        let wants_grid = name.map_or(is_whole && !is_global, |name| name == ProjectionName::Grid);
        if wants_grid && let Some(plane) = plane(message) {
            return Self::Grid(plane);
        }
        let satellite = message.double("longitudeOfSubSatellitePointInDegrees");
        match (name, satellite) {
            (_, Ok(below)) if wants_grid => {
                Self::Azimuthal { centre: [0.0, below], is_globe: true }
            }
            (Some(ProjectionName::Globe), _) => {
                Self::Azimuthal { centre: area.middle(), is_globe: true }
            }
            _ if name.map_or(area.is_polar_cap(), |name| name == ProjectionName::Polar) => {
                let pole = if latitude < -1.0 { -90.0 } else { 90.0 };
                Self::Azimuthal { centre: [pole, meridian], is_globe: false }
            }
            _ if area.is_all_round() => Self::Cylindrical { meridian, narrowing: 1.0 },
            _ => Self::Cylindrical { meridian, narrowing: latitude.to_radians().cos().max(0.1) },
        }
    }

    /// `None` for a place that the map doesn't show.
    pub fn project(&self, place @ [latitude, longitude]: Place) -> Option<[f64; 2]> {
        let point = match *self {
            Self::Cylindrical { meridian, narrowing } => {
                [east_of(meridian, longitude) * narrowing, latitude]
            }
            Self::Grid(ref plane) => plane.project(place),
            Self::Azimuthal { centre, is_globe } => {
                let [(sin_centre, cos_centre), (sine, cosine), (sin_turn, cos_turn)] =
                    [centre[0], latitude, longitude - centre[1]]
                        .map(|angle| angle.to_radians().sin_cos());
                let height = sin_centre * sine + cos_centre * cosine * cos_turn;
                // A polar map ends 30 degrees beyond the equator.
                if height < if is_globe { 0.0 } else { -0.5 } {
                    return None;
                }
                let scale = if is_globe { 1.0 } else { 2.0 / (1.0 + height) };
                [
                    scale * cosine * sin_turn,
                    scale * (cos_centre * sine - sin_centre * cosine * cos_turn),
                ]
            }
        };
        (point[0] + point[1]).is_finite().then_some(point)
    }

    /// `None` for a point that is not on the Earth.
    pub fn unproject(&self, point @ [x, y]: [f64; 2]) -> Option<Place> {
        let place = match *self {
            Self::Cylindrical { meridian, narrowing } => [y, meridian + x / narrowing],
            Self::Grid(ref plane) => plane.unproject(point),
            Self::Azimuthal { centre, is_globe } => {
                let radius = x.hypot(y).max(1e-12);
                let arc = if is_globe { radius.asin() } else { 2.0 * (radius / 2.0).atan() };
                let ((sine, cosine), (sin_centre, cos_centre)) =
                    (arc.sin_cos(), centre[0].to_radians().sin_cos());
                let latitude = (cosine * sin_centre + y * sine * cos_centre / radius).asin();
                let turn = (x * sine).atan2(radius * cos_centre * cosine - y * sin_centre * sine);
                let place = [latitude.to_degrees(), centre[1] + turn.to_degrees()];
                self.project(place).map(|_| place)?
            }
        };
        (place[0].abs() <= 90.0 && place[1].is_finite()).then_some(place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn azimuthal_maps_have_east_on_the_right_and_can_be_undone() {
        for (centre, is_globe) in [([40.0, 20.0], true), ([90.0, 20.0], false)] {
            let map = Projection::Azimuthal { centre, is_globe };
            let point = map.project([35.0, 50.0]).unwrap();
            let [latitude, longitude] = map.unproject(point).unwrap();
            assert!(point[0] > 0.0 && (latitude - 35.0).hypot(longitude - 50.0) < 1e-9);
            assert_eq!(map.project([-60.0, -160.0]), None);
        }
    }
}
