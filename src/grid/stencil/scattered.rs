//! Points in no known order. Interpolation is linear in the Delaunay triangle that holds the place.
//!
//! Only that triangle is worked out, from the points near the place, on a stereographic map that
//! is centred on it. That map keeps circles, and so the triangulation.

use super::{Stencil, TOLERANCE};
use crate::error::Result;
use crate::grid::LatLon;
use crate::grid::mesh::{Mesh, Vector, vector};

/// How many points are searched for the triangle. The second number is for long and narrow cells.
const CANDIDATES: [usize; 2] = [24, 200];

/// How many of a point's neighbours tell the size of its cell.
const NEIGHBOURS: usize = 16;

/// A place that points surround is in a hole of the grid, such as land in an ocean model, if it is
/// this many times farther from the closest point than that point's cell reaches.
const HOLE: f64 = 4.0;

/// A point's index, and how many radians east and north it lies on the map.
type Mapped = (usize, [f64; 2]);

pub(in crate::grid) fn stencil(mesh: &Mesh, place: LatLon) -> Result<Option<Stencil>> {
    let near = |centre: Vector, count: usize| -> Result<Vec<Mapped>> {
        let (map, found) = (stereographic(place), mesh.closest(centre, count, |_| true)?);
        Ok(found.into_iter().map(|index| (index, map(mesh.vector(index)))).collect())
    };
    let few = near(vector(place), CANDIDATES[0])?;
    let Some(&(index, closest)) = few.first() else { return Ok(None) };
    let with = |weights| Stencil { closest: (index, mesh.points.place(index)), weights };
    let cell = Cell::new(closest, &near(mesh.vector(index), NEIGHBOURS + 1)?);
    let distance = length(closest);
    if distance <= (HOLE * cell.reach).max(cell.neighbourhood) {
        let mut weights = triangle(&few);
        if weights.is_none() {
            weights = triangle(&near(vector(place), CANDIDATES[1])?);
        }
        if let Some(weights) = weights {
            return Ok(Some(with(weights.into())));
        }
    }
    let rim = cell.reach.min(cell.neighbourhood / 2.0) + TOLERANCE.to_radians();
    Ok((distance <= rim).then(|| with(vec![(index, 1.0)])))
}

/// The size of the closest point's cell.
struct Cell {
    /// How far its Voronoi cell reaches away from the place. At the edge of a grid the cell is open
    /// towards the place, and this stands for its size on that side too.
    reach: f64,
    /// The distance to the farthest of its neighbours.
    neighbourhood: f64,
}

impl Cell {
    fn new(point: [f64; 2], neighbours: &[Mapped]) -> Self {
        let mut cell = Self { reach: f64::INFINITY, neighbourhood: 0.0 };
        for &(_, neighbour) in neighbours {
            let step = [neighbour[0] - point[0], neighbour[1] - point[1]];
            let away = dot(step, point) / length(point);
            if away > 0.0 {
                cell.reach = cell.reach.min(dot(step, step) / (2.0 * away));
            }
            cell.neighbourhood = cell.neighbourhood.max(length(step));
        }
        cell
    }
}

fn stereographic(centre: LatLon) -> impl Fn(Vector) -> [f64; 2] {
    let LatLon { latitude, longitude } = centre;
    let east = vector(LatLon::new(0.0, longitude + 90.0));
    let axes = [east, vector(LatLon::new(latitude + 90.0, longitude)), vector(centre)];
    move |point| {
        let [x, y, up] = axes.map(|axis| (0..3).map(|part| axis[part] * point[part]).sum::<f64>());
        [x, y].map(|part| 2.0 * part / (1.0 + up))
    }
}

/// The corners and weights of the Delaunay triangle around the origin, if `points` surround it.
///
/// Of all triangles around a place, Delaunay's has the least weighted mean of the squared distances
/// to its corners. So corners are exchanged for other points as long as that mean falls.
fn triangle(points: &[Mapped]) -> Option<[(usize, f64); 3]> {
    let (&first, others) = points.split_first()?;
    // If any triangle with the first point holds the origin, the one with these two does.
    let bearing = |point: &&Mapped| cross(first.1, point.1).atan2(dot(first.1, point.1));
    let by_bearing = |a: &&Mapped, b: &&Mapped| bearing(a).total_cmp(&bearing(b));
    let mut corners =
        [first, *others.iter().min_by(by_bearing)?, *others.iter().max_by(by_bearing)?];
    let (mut weights, mut mean) = weigh(corners)?;
    loop {
        let before = mean;
        for (&point, corner) in points.iter().flat_map(|point| [0, 1, 2].map(|at| (point, at))) {
            let mut changed = corners;
            changed[corner] = point;
            if let Some(better) = weigh(changed).filter(|better| better.1 < mean * (1.0 - 1e-12)) {
                (corners, (weights, mean)) = (changed, better);
            }
        }
        if mean == before {
            return Some([0, 1, 2].map(|corner| (corners[corner].0, weights[corner])));
        }
    }
}

/// The origin's barycentric weights, if it is in the triangle, and their mean squared distance.
fn weigh(corners: [Mapped; 3]) -> Option<([f64; 3], f64)> {
    let [a, b, c] = corners.map(|(_, corner)| corner);
    let (areas, squares) = ([cross(b, c), cross(c, a), cross(a, b)], [a, b, c].map(|p| dot(p, p)));
    let whole: f64 = areas.iter().sum();
    let weights = areas.map(|area| area / whole);
    let has_area = whole.abs() > 1e-9 * squares.iter().sum::<f64>();
    (has_area && weights.iter().all(|&weight| weight >= -1e-12)).then(|| {
        let weights = weights.map(|weight| weight.max(0.0));
        (weights, (0..3).map(|corner| weights[corner] * squares[corner]).sum())
    })
}

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn length(a: [f64; 2]) -> f64 {
    dot(a, a).sqrt()
}
