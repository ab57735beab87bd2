//! Where a place lies in a grid: whether it is inside, its closest point, and how to interpolate.
//!
//! A grid reaches half a step beyond its outermost points, as their cells do. A global grid
//! includes the poles.

pub(super) mod map;
pub(super) mod rows;
pub(super) mod scattered;

use super::LatLon;
use super::mesh::{squared_chord, vector};

/// What rounding to millidegrees can do to an angle or to the difference of two.
const TOLERANCE: f64 = 2e-3;

/// The index of a point, and its place on the Earth.
pub(super) type Point = (usize, LatLon);

pub(super) struct Stencil {
    pub closest: Point,
    /// The indexes of up to four points, and their weights, which add up to 1.
    pub weights: Vec<(usize, f64)>,
}

/// Two adjacent rows or columns and their weights, where the second has `share`.
fn between(first: usize, second: usize, share: f64) -> [(usize, f64); 2] {
    [(first, 1.0 - share), (second, share)]
}

/// Of equally close points, the one that is stored first.
fn closest_of(points: impl IntoIterator<Item = Point>, place: LatLon) -> Option<Point> {
    let place = vector(place);
    let measured = points.into_iter().map(|point| (squared_chord(place, vector(point.1)), point));
    let placed = measured.filter(|(chord, _)| !chord.is_nan());
    placed.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.0.cmp(&b.1.0))).map(|(_, point)| point)
}
