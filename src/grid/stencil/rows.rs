//! Grids whose rows are parallels. Interpolation is linear along two rows, and then between them.

use super::{Point, Stencil, TOLERANCE, between, closest_of};
use crate::grid::mesh::{squared_chord, vector};
use crate::grid::nearest::bracket;
use crate::grid::{LatLon, Reduced, Regular, Rotation};

/// All angles are those of the grid's own system, which may be rotated.
pub(in crate::grid) enum Rows<'a> {
    /// With the columns' longitudes freed of any jump at 360 degrees.
    Regular(&'a Regular, &'a [f64]),
    /// With the index of each row's first point.
    Reduced(&'a Reduced, &'a [usize]),
}

/// Where a longitude lies in a row.
struct InRow {
    columns: [(usize, f64); 2],
    is_inside: bool,
    /// Whether the row goes round the Earth.
    is_closed: bool,
}

impl Rows<'_> {
    pub fn stencil(&self, place: LatLon) -> Option<Stencil> {
        let place = self.rotation().map_or(place, |rotation| rotation.to_rotated(place));
        let mut parts = self.rows_around(place)?;
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        let (mut weights, mut is_inside) = (Vec::with_capacity(4), false);
        for (rank, (row, share, longitude)) in parts.into_iter().enumerate() {
            match self.in_row(row, longitude) {
                Some(found) => {
                    is_inside |= found.is_inside && share > 0.0;
                    let weigh = |(column, weight)| (self.point(row, column).0, share * weight);
                    weights.extend(found.columns.map(weigh));
                }
                // The closer row has no points.
                None if rank == 0 => return None,
                None => weights.iter_mut().for_each(|(_, weight)| *weight /= 1.0 - share),
            }
        }
        let (index, point) = self.closest(parts[0].0, place).filter(|_| is_inside)?;
        let point = self.rotation().map_or(point, |rotation| rotation.to_geographic(point));
        Some(Stencil { closest: (index, point), weights })
    }

    /// The rows on both sides of a place, each with its weight and the longitude to take in it.
    fn rows_around(&self, place: LatLon) -> Option<[(usize, f64, f64); 2]> {
        let (latitudes, LatLon { latitude, longitude }) = (self.latitudes(), place);
        if let Some([later, earlier]) = bracket(latitudes.len(), |row| latitudes[row], latitude) {
            let share = share(latitudes[earlier], latitudes[later], latitude);
            let rows = between(earlier, later, share);
            return Some(rows.map(|(row, weight)| (row, weight, longitude)));
        }
        let (last, off) = (latitudes.len() - 1, |row: usize| (latitude - latitudes[row]).abs());
        let (edge, inner) =
            if off(0) < off(last) { (0, last.min(1)) } else { (last, last.saturating_sub(1)) };
        let step = (latitudes[edge] - latitudes[inner]).abs();
        let to_pole = (90.0_f64.copysign(latitude - latitudes[edge]) - latitudes[edge]).abs();
        if (TOLERANCE..=step + TOLERANCE).contains(&to_pole)
            && self.in_row(edge, longitude)?.is_closed
        {
            // The meridian goes on over the pole, and meets the same row again.
            let share = off(edge) / (2.0 * to_pole);
            return Some([(edge, 1.0 - share, longitude), (edge, share, longitude + 180.0)]);
        }
        (off(edge) <= step / 2.0 + TOLERANCE)
            .then_some([(edge, 1.0, longitude), (edge, 0.0, longitude)])
    }

    /// `None` for a row without points.
    fn in_row(&self, row: usize, longitude: f64) -> Option<InRow> {
        let last = self.length(row).checked_sub(1)?;
        let first = self.longitude(row, 0);
        let sign = if self.longitude(row, last) < first { -1.0 } else { 1.0 };
        // Angles are counted from the first column, in the direction of the row.
        let at = |column: usize| sign * (self.longitude(row, column) - first);
        let (angle, span) = ((sign * (longitude - first)).rem_euclid(360.0), at(last));
        let (first_step, last_step) = (at(last.min(1)), span - at(last.saturating_sub(1)));
        let is_pole = self.latitudes()[row].abs() == 90.0 && last == 0;
        let is_closed = is_pole || 360.0 - span <= first_step.max(last_step) * 1.5;
        let (columns, is_inside) = match bracket(last + 1, at, angle) {
            Some([later, earlier]) => {
                (between(earlier, later, share(at(earlier), at(later), angle)), true)
            }
            None if is_closed => (between(last, 0, share(span, 360.0, angle)), true),
            None if angle - span < 360.0 - angle => {
                (between(last, last, 0.0), angle - span <= last_step / 2.0 + TOLERANCE)
            }
            None => (between(0, 0, 0.0), 360.0 - angle <= first_step / 2.0 + TOLERANCE),
        };
        Some(InRow { columns, is_inside, is_closed })
    }

    /// Goes north and south from `start`, until a row's latitude alone puts it too far away.
    fn closest(&self, start: usize, place: LatLon) -> Option<Point> {
        let chord = |point: LatLon| squared_chord(vector(place), vector(point));
        let mut best: Option<Point> = None;
        let mut improves_on = |row: usize| {
            let least = chord(LatLon::new(self.latitudes()[row], place.longitude));
            if best.is_some_and(|(_, point)| least > chord(point)) {
                return false;
            }
            let columns = self.in_row(row, place.longitude).into_iter().flat_map(|at| at.columns);
            let points = columns.map(|(column, _)| self.point(row, column));
            best = closest_of(points.chain(best), place);
            true
        };
        (start..self.latitudes().len()).all(&mut improves_on);
        (0..start).rev().all(&mut improves_on);
        best
    }

    fn latitudes(&self) -> &[f64] {
        match self {
            Self::Regular(grid, _) => &grid.latitudes,
            Self::Reduced(grid, _) => &grid.latitudes,
        }
    }

    fn rotation(&self) -> Option<Rotation> {
        match self {
            Self::Regular(grid, _) => grid.rotation,
            Self::Reduced(grid, _) => grid.rotation,
        }
    }

    fn length(&self, row: usize) -> usize {
        match self {
            Self::Regular(_, columns) => columns.len(),
            Self::Reduced(grid, _) => grid.rows[row].count,
        }
    }

    /// Rises or falls along a row, with no jump.
    fn longitude(&self, row: usize, column: usize) -> f64 {
        match self {
            Self::Regular(_, columns) => columns[column],
            Self::Reduced(grid, _) => grid.rows[row].unwrapped_longitude(column),
        }
    }

    fn point(&self, row: usize, column: usize) -> Point {
        let (index, longitude) = match self {
            Self::Regular(grid, _) => (grid.raster().index(column, row), grid.longitudes[column]),
            Self::Reduced(grid, starts) => {
                (starts[row] + grid.stored(row, column), grid.rows[row].longitude(column))
            }
        };
        (index, LatLon::new(self.latitudes()[row], longitude))
    }
}

/// How far `angle` has come on the way from `start` to `end`.
fn share(start: f64, end: f64, angle: f64) -> f64 {
    if start == end { 0.0 } else { (angle - start) / (end - start) }
}
