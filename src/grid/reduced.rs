//! Grids in which each row has its own number of points.

use super::regular::even_step;
use super::{Coordinates, LatLon, Regular, Rotation, Scan, within_circle};
use crate::error::{Result, fail};
use crate::limits;

pub(crate) struct Reduced {
    pub(super) latitudes: Vec<f64>,
    pub(super) rows: Vec<Row>,
    scan: Scan,
    pub rotation: Option<Rotation>,
    /// Whether its rows go round the Earth from Greenwich, and reach from pole to pole.
    pub(super) is_global: bool,
}

/// The points of one row, from west to east.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Row {
    pub count: usize,
    spacing: Spacing,
}

/// Each kind has ecCodes' arithmetic, whose last bits decide which longitudes are distinct.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Spacing {
    /// Some of the `points` that divide the circle evenly from Greenwich.
    Circle {
        points: f64,
        first: f64,
    },
    /// The same in a part of the globe.
    Arc {
        first: f64,
        step: f64,
    },
    Even {
        first: f64,
        step: f64,
    },
}

impl Row {
    pub(super) fn longitude(self, column: usize) -> f64 {
        let longitude = self.unwrapped_longitude(column);
        match self.spacing {
            Spacing::Even { .. } => longitude,
            _ => within_circle(longitude),
        }
    }

    /// Rises along the row, past 360 degrees if need be.
    pub(super) fn unwrapped_longitude(self, column: usize) -> f64 {
        match self.spacing {
            Spacing::Circle { points, first } => (first + column as f64) * 360.0 / points,
            Spacing::Arc { first, step } | Spacing::Even { first, step } => {
                first + column as f64 * step
            }
        }
    }

    fn longitudes(self) -> impl Iterator<Item = f64> {
        (0..self.count).scan(0.0, move |longitude, column| {
            *longitude = match self.spacing {
                Spacing::Even { step, .. } if column > 0 => *longitude + step,
                _ => self.longitude(column),
            };
            Some(*longitude)
        })
    }
}

/// The points of a reduced Gaussian row that lie within two meridians.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub count: i64,
    /// The numbers of the two end points, counted east from the one at Greenwich.
    pub first: i64,
    pub last: i64,
}

impl Span {
    /// Of the `points` around the circle, those from `west` to `east`.
    pub fn new(points: i64, west: f64, east: f64) -> Self {
        let east = if east < west { west + (east - west).rem_euclid(360.0) } else { east };
        let (first, last) = (steps(west, points).ceil(), steps(east, points).floor());
        if points <= 0 || first > last {
            return Self::default();
        }
        Self {
            count: ((last - first + 1.0) as i64).min(points),
            first: first as i64,
            last: last as i64,
        }
    }

    /// As older ECMWF software cut rows: by their length alone, so that one may end past `east`.
    fn by_length(points: i64, west: f64, east: f64) -> Self {
        if east < west {
            return Self::new(points, west, east);
        }
        let count = (((east - west) * points as f64 / 360.0) as i64).saturating_add(1).min(points);
        let first = steps(west, points).ceil() as i64;
        Self { count, first, last: first.saturating_add(count - 1) }
    }

    fn whole(points: i64, west: f64, _east: f64) -> Self {
        Self::new(points, west, west + 360.0)
    }
}

/// A longitude in steps of a row. One that only rounding keeps off a point is on it.
fn steps(longitude: f64, points: i64) -> f64 {
    let steps = longitude * points as f64 / 360.0;
    if (steps - steps.round()).abs() < 1e-10 { steps.round() } else { steps }
}

type Cut = fn(i64, f64, f64) -> Span;

fn total(cut: Cut, lengths: &[i64], west: f64, east: f64) -> i64 {
    lengths.iter().fold(0, |sum, &points| sum.saturating_add(cut(points, west, east).count))
}

/// How many points the Gaussian rows of these `lengths` have from `west` to `east`.
pub(crate) fn points_between(lengths: &[i64], west: f64, east: f64) -> i64 {
    total(Span::new, lengths, west, east)
}

/// Gaussian rows from `west` to `east`, cut in the way that gives the field's `count` points.
pub(crate) fn gaussian_rows(
    lengths: &[i64],
    west: f64,
    east: f64,
    count: usize,
) -> Result<Vec<Row>> {
    let (west, east) = (within_circle(west), within_circle(east));
    let cuts: [Cut; 3] = [Span::new, Span::by_length, Span::whole];
    let Some(cut) = cuts.into_iter().find(|&cut| total(cut, lengths, west, east) == count as i64)
    else {
        let expected = points_between(lengths, west, east);
        fail!(WrongGrid, "pl gives {expected} points from {west} to {east} degrees, not {count}");
    };
    rows(lengths, |points| {
        let span = cut(points, west, east);
        let spacing = Spacing::Circle { points: points as f64, first: span.first as f64 };
        Row { count: span.count as usize, spacing }
    })
}

/// Whether rows that span so many degrees go round the Earth.
pub(crate) fn closes_circle(lengths: &[i64], span: f64) -> bool {
    360.0 - span < 2.0 * 360.0 / lengths.iter().copied().max().unwrap_or(0) as f64
}

/// Rows that start at `west`, and end at `east` or, without it, go round the Earth.
pub(crate) fn even_rows(
    lengths: &[i64],
    west: f64,
    east: Option<f64>,
    count: usize,
) -> Result<Vec<Row>> {
    let expected = lengths.iter().fold(0, |sum: i64, &points| sum.saturating_add(points));
    if expected != count as i64 {
        fail!(WrongGrid, "pl adds up to {expected} points, not {count}");
    }
    rows(lengths, |points| {
        let count = points as usize;
        let step = east.map_or(360.0 / points as f64, |east| even_step(west, east, count));
        Row { count, spacing: Spacing::Even { first: west, step } }
    })
}

fn rows(lengths: &[i64], row: impl Fn(i64) -> Row) -> Result<Vec<Row>> {
    let mut rows = limits::with_capacity(lengths.len())?;
    rows.extend(lengths.iter().copied().map(row));
    Ok(rows)
}

impl Reduced {
    /// `latitudes` and `rows` are in stored order, one of each for a row.
    pub fn new(
        latitudes: Vec<f64>,
        rows: Vec<Row>,
        scan: Scan,
        rotation: Option<Rotation>,
    ) -> Self {
        Self { latitudes, rows, scan, rotation, is_global: false }
    }

    /// A regular grid with one point in place of each row that is a pole.
    pub fn with_single_poles(grid: Regular) -> Result<Self> {
        let (first, last) = (grid.longitudes[0], grid.longitudes[grid.longitudes.len() - 1]);
        let (west, east) = if grid.scan.westward { (last, first) } else { (first, last) };
        let columns = grid.longitudes.len();
        let step = even_step(west, if east > west { east } else { east + 360.0 }, columns);
        let mut rows = limits::with_capacity(grid.latitudes.len())?;
        rows.extend(grid.latitudes.iter().map(|latitude| Row {
            count: if latitude.abs() == 90.0 { 1 } else { columns },
            spacing: Spacing::Even { first: west, step },
        }));
        Ok(Self::new(grid.latitudes, rows, grid.scan, grid.rotation))
    }

    pub fn global(mut self, is_global: bool) -> Self {
        for row in self.rows.iter_mut().filter(|_| !is_global) {
            if let Spacing::Circle { points, first } = row.spacing {
                row.spacing = Spacing::Arc { first: first * 360.0 / points, step: 360.0 / points };
            }
        }
        Self { is_global, ..self }
    }

    /// Where in its row a column, counted from the west, is stored; and the other way round.
    pub(super) fn stored(&self, row: usize, column: usize) -> usize {
        if self.runs_west(row) { self.rows[row].count - 1 - column } else { column }
    }

    pub fn count(&self) -> usize {
        self.rows.iter().map(|row| row.count).sum()
    }

    pub(super) fn coordinates(&self) -> Result<Coordinates> {
        let places = self.rows.iter().zip(&self.latitudes).flat_map(|(row, &latitude)| {
            row.longitudes().map(move |longitude| LatLon::new(latitude, longitude))
        });
        let count = self.count();
        let mut all = match self.rotation {
            Some(rotation) => {
                Coordinates::collect(count, places.map(|at| rotation.to_geographic(at)))
            }
            None => Coordinates::collect(count, places),
        }?;
        let mut start = 0;
        for (number, row) in self.rows.iter().enumerate() {
            if self.runs_west(number) {
                all.latitudes[start..][..row.count].reverse();
                all.longitudes[start..][..row.count].reverse();
            }
            start += row.count;
        }
        Ok(all)
    }

    fn runs_west(&self, row: usize) -> bool {
        self.scan.westward != (self.scan.alternating && row % 2 == 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_holds_the_points_within_its_meridians() {
        assert_eq!(Span::new(8, 10.0, 105.0), Span { count: 2, first: 1, last: 2 });
        assert_eq!(Span::new(8, 310.0, 50.0), Span { count: 3, first: 7, last: 9 });
        assert_eq!(Span::new(3600, 0.3, 0.7).count, 5);
        assert_eq!(Span::new(8, 0.0, 360.0).count, 8);
        assert_eq!(Span::new(8, 20.0, 25.0).count + Span::new(0, 0.0, 10.0).count, 0);
    }

    #[test]
    fn the_number_of_values_tells_how_rows_were_cut() {
        let counts = |count| {
            let rows = gaussian_rows(&[8, 12], 10.0, 105.0, count);
            rows.map(|rows| [rows[0].count, rows[1].count]).ok()
        };
        assert_eq!([counts(5), counts(7), counts(6)], [Some([2, 3]), Some([3, 4]), None]);
    }
}
