//! Grids that are even on a map. Interpolation is bilinear on that map.

use super::{Stencil, between, closest_of};
use crate::grid::projection::Frame;
use crate::grid::{LatLon, Projected};

/// An equal-area map shears its cells, so the closest point may be this far beyond the corners.
const REACH: usize = 2;

pub(in crate::grid) fn stencil(grid: &Projected, frame: Frame, place: LatLon) -> Option<Stencil> {
    let lines = |turn: f64| {
        let (x, y) = grid.projection.project(LatLon::new(place.latitude, place.longitude + turn));
        (frame.line(0, x), frame.line(1, y))
    };
    let (mut column, row) = lines(0.0);
    // Only on a cylinder does a turn round the Earth lead to another column.
    let period = Some((lines(360.0).0 - column).abs()).filter(|&period| period >= 1.0);
    let last = grid.raster.columns.checked_sub(1)?;
    let gap = period.map(|period| period - last as f64).filter(|&gap| gap < 1.5);
    if let Some(period) = period {
        let margin = if gap.is_some() { 0.0 } else { 0.5 };
        column = (column + margin).rem_euclid(period) - margin;
    }
    let columns = match gap {
        Some(gap) if column > last as f64 => between(last, 0, (column - last as f64) / gap),
        _ => around(column, grid.raster.columns)?,
    };
    let rows = around(row, grid.raster.rows)?;
    let weights = rows.iter().flat_map(|&(row, up)| {
        columns.map(|(column, along)| (grid.raster.index(column, row), up * along))
    });
    let near = |[(first, _), (second, _)]: [(usize, f64); 2], count: usize| {
        (first.saturating_sub(REACH)..=first).chain(second..count.min(second + REACH + 1))
    };
    let points = near(rows, grid.raster.rows).flat_map(|row| {
        near(columns, grid.raster.columns).map(move |column| {
            let metres = (frame.metres(0, column), frame.metres(1, row));
            (grid.raster.index(column, row), grid.projection.unproject(metres))
        })
    });
    Some(Stencil { closest: closest_of(points, place)?, weights: weights.collect() })
}

/// Of `count` rows or columns, those on both sides of `line`.
fn around(line: f64, count: usize) -> Option<[(usize, f64); 2]> {
    let last = count.checked_sub(1)?;
    (-0.5..=last as f64 + 0.5).contains(&line).then(|| {
        let line = line.clamp(0.0, last as f64);
        between(line as usize, last.min(line as usize + 1), line.fract())
    })
}
