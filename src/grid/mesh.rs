//! Points in no known order, and a spatial index of them.

use once_cell::sync::OnceCell;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree};

use super::{Coordinates, LatLon};
use crate::error::Result;
use crate::limits;

/// A place on the unit sphere. Chords order places as great circles do, with no date line or pole.
pub(super) type Vector = [f64; 3];

/// The box around some consecutive points, with the index of the first and their number.
type Run = GeomWithData<Rectangle<Vector>, (usize, usize)>;

/// Most grids store neighbours together. Indexing them in runs takes a tenth of the time and memory.
const LONGEST_RUN: usize = 16;

/// A run ends before its box is wider than this many mean distances between points.
const WIDEST_RUN: f64 = 12.0;

pub(crate) struct Mesh {
    /// A point with NaN has no place, and is never found.
    pub points: Coordinates,
    runs: OnceCell<RTree<Run>>,
}

impl Mesh {
    pub fn new(points: Coordinates) -> Self {
        Self { points, runs: OnceCell::new() }
    }

    pub fn count(&self) -> usize {
        self.points.latitudes.len()
    }

    pub(super) fn vector(&self, index: usize) -> Vector {
        vector(self.points.place(index))
    }

    /// The indexes of the `count` closest points that are `wanted`, closest first. Of two that are
    /// equally close, the earlier comes first.
    pub(super) fn closest(
        &self,
        place: Vector,
        count: usize,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<Vec<usize>> {
        let runs = self.runs.get_or_try_init(|| self.index())?;
        let mut best: Vec<(f64, usize)> = Vec::with_capacity(count + 1);
        for (run, least) in runs.nearest_neighbor_iter_with_distance_2(place) {
            if best.get(count - 1).is_some_and(|&(farthest, _)| least > farthest) {
                break;
            }
            let (first, length) = run.data;
            for index in (first..first + length).filter(|&index| wanted(index)) {
                let found = (squared_chord(place, self.vector(index)), index);
                best.insert(best.partition_point(|other| *other < found), found);
                best.truncate(count);
            }
        }
        Ok(best.into_iter().map(|(_, index)| index).collect())
    }

    fn index(&self) -> Result<RTree<Run>> {
        let placed = |index: usize| {
            let vector = self.vector(index);
            vector.iter().all(|part| part.is_finite()).then_some((index, vector))
        };
        let sample = (0..self.count()).step_by(self.count() / 1000 + 1).filter_map(placed);
        let whole =
            sample.fold(AABB::new_empty(), |all, (_, at)| all.merged(&AABB::from_point(at)));
        let widest = squared_width(whole) * WIDEST_RUN.powi(2) / self.count() as f64;
        let mut runs: Vec<Run> = Vec::new();
        let mut points = (0..self.count()).filter_map(placed).peekable();
        while let Some((first, start)) = points.next() {
            let (mut bounds, mut length) = (AABB::from_point(start), 1);
            while let Some(&(index, next)) = points.peek() {
                let grown = bounds.merged(&AABB::from_point(next));
                if index != first + length || length == LONGEST_RUN || squared_width(grown) > widest
                {
                    break;
                }
                (bounds, length) = (grown, length + 1);
                points.next();
            }
            limits::reserve(&mut runs, 1)?;
            runs.push(Run::new(Rectangle::from_aabb(bounds), (first, length)));
        }
        Ok(RTree::bulk_load(runs))
    }
}

pub(super) fn vector(place: LatLon) -> Vector {
    let (north, out) = place.latitude.to_radians().sin_cos();
    let (east, along) = place.longitude.to_radians().sin_cos();
    [out * along, out * east, north]
}

pub(super) fn squared_chord(a: Vector, b: Vector) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)
}

fn squared_width(bounds: AABB<Vector>) -> f64 {
    squared_chord(bounds.lower(), bounds.upper())
}
