//! The four points of a grid around a place.

use std::ops::RangeInclusive;
use std::sync::Arc;

use once_cell::sync::OnceCell;

use super::mesh::{Mesh, vector};
use super::projection::Frame;
use super::stencil::rows::Rows;
use super::stencil::{Stencil, map, scattered};
use super::{Coordinates, Earth, Grid, LatLon, Projected, Reduced, Regular, within_circle};
use crate::error::{Error, Result, error, fail};
use crate::limits::{self, Limit};
use crate::log::warn_once;

/// A grid point near a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbour {
    /// Its position among the field's values, from 0.
    pub index: usize,
    /// In degrees north.
    pub latitude: f64,
    /// In degrees east.
    pub longitude: f64,
    /// From the place, along a great circle.
    pub distance_km: f64,
}

/// Finds the grid points around places. It serves every field on the same grid.
pub struct Nearest {
    earth: Earth,
    search: Search,
    /// All the points of a grid with rows, once a search has needed them.
    all: OnceCell<Mesh>,
    keeps_to_band: bool,
}

impl std::fmt::Debug for Nearest {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Nearest").finish_non_exhaustive()
    }
}

enum Search {
    /// With the columns' longitudes freed of any jump at 360 degrees.
    Cell(Regular, Vec<f64>),
    /// With the index of each row's first point.
    Rows(Reduced, Vec<usize>),
    /// The same for a reduced grid in which [`Nearest::find`] gives the closest points.
    Ragged(Reduced, Vec<usize>),
    Map(Projected, Frame),
    /// One search is quicker among all the points than building their index.
    Scattered(Mesh),
    /// Its index serves every search on the grid.
    Listed(Arc<Mesh>),
}

/// What rounding to millidegrees can add to the gap between the last column and the first.
const GAP_TOLERANCE: f64 = 2e-3;

/// Degrees of latitude.
const BAND: f64 = 10.0;

/// On a map, the closest points are sought within this many columns and rows of a place.
const REACH: usize = 3;

impl Nearest {
    pub(crate) fn new(grid: Grid, earth: Earth) -> Result<Self> {
        let search = match grid {
            Grid::Regular(grid) if grid.raster().count() > 0 => {
                let columns = unwrapped(&grid.longitudes, grid.scan.westward)?;
                Search::Cell(grid, columns)
            }
            Grid::Reduced(grid) if !grid.rows.is_empty() => {
                let mut starts = limits::with_capacity(grid.rows.len())?;
                starts.extend(
                    grid.rows
                        .iter()
                        .scan(0, |sum, row| Some(std::mem::replace(sum, *sum + row.count))),
                );
                if grid.is_global
                    && grid.rotation.is_none()
                    && grid.rows.iter().all(|row| row.count > 0)
                {
                    Search::Rows(grid, starts)
                } else {
                    Limit::Points.admit(grid.rows.iter().map(|row| row.count as u64).sum())?;
                    Search::Ragged(grid, starts)
                }
            }
            Grid::Projected(grid) => {
                Limit::Points.admit(grid.raster.count() as u64)?;
                let frame = grid.frame()?;
                Search::Map(grid, frame)
            }
            Grid::Listed(mesh) => Search::Listed(mesh),
            grid => Search::Scattered(Mesh::new(grid.coordinates()?)),
        };
        Ok(Self { earth, search, all: OnceCell::new(), keeps_to_band: false })
    }

    /// Gives ecCodes' answers: it numbers a cell's corners by rows whatever the scanning mode, and
    /// looks for the closest points only in a band of latitude.
    pub(crate) fn like_eccodes(mut self) -> Self {
        if let Search::Cell(grid, _) = &mut self.search
            && std::mem::take(&mut grid.scan.by_columns)
        {
            warn_once!(
                "as in ecCodes, the indexes and values of nearest points ignore \
                 jPointsAreConsecutive; gribforge_nearest_new gives the right ones"
            );
        }
        Self { keeps_to_band: true, ..self }
    }

    /// The four neighbours of a place, given in degrees.
    ///
    /// On regular grids and global reduced Gaussian ones they are the corners of the cell that
    /// holds the place, and a place in no cell is an error. On other grids they are the closest
    /// points, closest first, however far away they are: [`Nearest::locate`] tells whether the
    /// place is in the grid.
    pub fn find(&self, latitude: f64, longitude: f64) -> Result<[Neighbour; 4]> {
        if !(latitude.is_finite() && longitude.is_finite()) {
            fail!(InvalidArgument, "{latitude} N {longitude} E is no place");
        }
        let place = LatLon::new(latitude, within_circle(longitude));
        let found = match &self.search {
            Search::Cell(grid, columns) => self.cell_corners(grid, columns, place),
            Search::Rows(grid, starts) => self.row_corners(grid, starts, place),
            Search::Map(grid, frame) => match self.closest_on_map(grid, *frame, place) {
                None => self.closest(&self.mesh()?.points, place),
                found => found,
            },
            Search::Ragged(..) | Search::Scattered(_) => self.closest(&self.mesh()?.points, place),
            Search::Listed(_) => four(&self.closest_wanted(place, 4, |_| true)?),
        };
        found.ok_or_else(|| outside(latitude, longitude))
    }

    /// The grid point that is closest to a place, given in degrees. On every type of grid, a place
    /// outside it is an error of the kind [`OutOfArea`](crate::ErrorKind::OutOfArea).
    ///
    /// A grid reaches half a step beyond its outermost points, and a global grid includes the poles.
    pub fn locate(&self, latitude: f64, longitude: f64) -> Result<Neighbour> {
        self.surround(latitude, longitude).map(|(closest, _)| closest)
    }

    /// [`Nearest::locate`], with the indexes and weights of the points to interpolate between.
    pub(crate) fn surround(
        &self,
        latitude: f64,
        longitude: f64,
    ) -> Result<(Neighbour, Vec<(usize, f64)>)> {
        LatLon::checked(latitude, longitude)?;
        let place = LatLon::new(latitude, within_circle(longitude));
        let stencil = match &self.search {
            Search::Cell(grid, columns) => Rows::Regular(grid, columns).stencil(place),
            Search::Rows(grid, starts) | Search::Ragged(grid, starts) => {
                Rows::Reduced(grid, starts).stencil(place)
            }
            Search::Map(grid, frame) => map::stencil(grid, *frame, place),
            Search::Scattered(_) | Search::Listed(_) => scattered::stencil(self.mesh()?, place)?,
        };
        let Stencil { closest: (index, point), weights } =
            stencil.ok_or_else(|| outside(latitude, longitude))?;
        Ok((self.neighbour(index, point, place), weights))
    }

    /// The `count` closest of the points whose indexes are `wanted`, closest first.
    pub(crate) fn closest_wanted(
        &self,
        place: LatLon,
        count: usize,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<Vec<Neighbour>> {
        let mesh = self.mesh()?;
        let found = mesh.closest(vector(place), count, wanted)?.into_iter();
        Ok(found.map(|index| self.neighbour(index, mesh.points.place(index), place)).collect())
    }

    /// The number of grid points.
    pub(crate) fn count(&self) -> usize {
        match &self.search {
            Search::Cell(grid, _) => grid.raster().count(),
            Search::Rows(grid, _) | Search::Ragged(grid, _) => {
                grid.rows.iter().map(|row| row.count).sum()
            }
            Search::Map(grid, _) => grid.raster.count(),
            Search::Scattered(mesh) => mesh.count(),
            Search::Listed(mesh) => mesh.count(),
        }
    }

    fn mesh(&self) -> Result<&Mesh> {
        let all = |points: &dyn Fn() -> Result<Coordinates>| {
            self.all.get_or_try_init(|| points().map(Mesh::new))
        };
        match &self.search {
            Search::Cell(grid, _) => all(&|| grid.coordinates()),
            Search::Rows(grid, _) | Search::Ragged(grid, _) => all(&|| grid.coordinates()),
            Search::Map(grid, _) => all(&|| grid.coordinates()),
            Search::Scattered(mesh) => Ok(mesh),
            Search::Listed(mesh) => Ok(mesh),
        }
    }

    fn neighbour(&self, index: usize, point: LatLon, place: LatLon) -> Neighbour {
        let LatLon { latitude, longitude } = point;
        Neighbour { index, latitude, longitude, distance_km: self.earth.distance(place, point) }
    }

    fn cell_corners(
        &self,
        grid: &Regular,
        columns: &[f64],
        place: LatLon,
    ) -> Option<[Neighbour; 4]> {
        let place = grid.rotation.map_or(place, |rotation| rotation.to_rotated(place));
        let [j1, j0] = bracket(grid.latitudes.len(), |row| grid.latitudes[row], place.latitude)?;
        let [i1, i0] = bracket_columns(columns, within_circle(place.longitude))?;
        Some([(i1, j1), (i0, j1), (i1, j0), (i0, j0)].map(|(i, j)| {
            let point = LatLon::new(grid.latitudes[j], grid.longitudes[i]);
            let found = self.neighbour(grid.raster().index(i, j), point, place);
            let LatLon { latitude, longitude } =
                grid.rotation.map_or(point, |rotation| rotation.to_geographic(point));
            Neighbour { latitude, longitude, ..found }
        }))
    }

    fn row_corners(
        &self,
        grid: &Reduced,
        starts: &[usize],
        place: LatLon,
    ) -> Option<[Neighbour; 4]> {
        let rows = bracket(grid.latitudes.len(), |row| grid.latitudes[row], place.latitude)?;
        let [[a, b], [c, d]] = rows.map(|number| {
            let row = grid.rows[number];
            let columns = bracket(row.count, |column| row.longitude(column), place.longitude);
            columns.unwrap_or([0, row.count - 1]).map(|column| {
                let point = LatLon::new(grid.latitudes[number], row.longitude(column));
                self.neighbour(starts[number] + grid.stored(number, column), point, place)
            })
        });
        Some([a, b, c, d])
    }

    /// Projects the place, and looks among the points around it. `None` if closer ones could lie
    /// beyond those.
    fn closest_on_map(
        &self,
        grid: &Projected,
        frame: Frame,
        place: LatLon,
    ) -> Option<[Neighbour; 4]> {
        let is_inside =
            |line: f64, count: usize| line >= REACH as f64 && line + (REACH as f64) < count as f64;
        let centre = |turn: f64| {
            let (x, y) =
                grid.projection.project(LatLon::new(place.latitude, place.longitude + turn));
            let (column, row) = (frame.line(0, x).round(), frame.line(1, y).round());
            let has_room =
                is_inside(column, grid.raster.columns) && is_inside(row, grid.raster.rows);
            has_room.then_some((column as usize, row as usize))
        };
        let (column, row) = [0.0, -360.0, 360.0].into_iter().find_map(centre)?;
        let mut near = Vec::with_capacity((2 * REACH + 1).pow(2));
        for j in row - REACH..=row + REACH {
            for i in column - REACH..=column + REACH {
                let point = grid.projection.unproject((frame.metres(0, i), frame.metres(1, j)));
                let is_on_rim = i.abs_diff(column).max(j.abs_diff(row)) == REACH;
                near.push((self.neighbour(grid.raster.index(i, j), point, place), is_on_rim));
            }
        }
        near.sort_by(|(a, _), (b, _)| {
            a.distance_km.total_cmp(&b.distance_km).then(a.index.cmp(&b.index))
        });
        let is_sure = |&(found, is_on_rim): &(Neighbour, bool)| {
            !is_on_rim
                && !found.distance_km.is_nan()
                && (found.latitude - place.latitude).abs() <= BAND
        };
        near[..4].iter().all(is_sure).then(|| std::array::from_fn(|rank| near[rank].0))
    }

    fn closest(&self, points: &Coordinates, place: LatLon) -> Option<[Neighbour; 4]> {
        let best = self.closest_within(points, place, f64::MIN..=f64::MAX);
        if self.keeps_to_band
            && best.iter().any(|found| (found.latitude - place.latitude).abs() > BAND)
            && let Ok(four) = self
                .closest_within(points, place, band(&points.latitudes, place.latitude))
                .try_into()
        {
            return Some(four);
        }
        four(&best)
    }

    /// A coarse pass bounds the distance, so that the full one rejects most points by latitude.
    fn closest_within(
        &self,
        points: &Coordinates,
        place: LatLon,
        band: RangeInclusive<f64>,
    ) -> Vec<Neighbour> {
        let count = points.latitudes.len();
        let km_per_degree = self.earth.mean_radius_km().to_radians();
        let mut best: Vec<Neighbour> = Vec::with_capacity(5);
        let mut reach = f64::INFINITY;
        for index in (0..count).step_by(count.isqrt() / 2 + 1).chain(0..count) {
            let latitude = points.latitudes[index];
            if (latitude - place.latitude).abs() > reach || !band.contains(&latitude) {
                continue;
            }
            let found = self.neighbour(index, points.place(index), place);
            let rank = best.partition_point(|other| {
                (other.distance_km, other.index) <= (found.distance_km, index)
            });
            if rank < 4
                && !found.distance_km.is_nan()
                && best.iter().all(|other| other.index != index)
            {
                best.insert(rank, found);
                best.truncate(4);
                // The margin covers the rounding of short distances.
                reach =
                    best.get(3).map_or(reach, |fourth| fourth.distance_km / km_per_degree + 1e-5);
            }
        }
        best
    }
}

fn outside(latitude: f64, longitude: f64) -> Error {
    error!(OutOfArea, "{latitude} N {longitude} E is outside the grid")
}

/// A grid of fewer than four points repeats its farthest.
fn four(closest: &[Neighbour]) -> Option<[Neighbour; 4]> {
    let farthest = *closest.last()?;
    Some(std::array::from_fn(|rank| closest.get(rank).copied().unwrap_or(farthest)))
}

/// ecCodes' band: it reaches past the grid's nearest latitude on each side.
fn band(latitudes: &[f64], latitude: f64) -> RangeInclusive<f64> {
    let all = latitudes.iter().copied();
    let below = all.clone().filter(|&other| other <= latitude).fold(f64::NAN, f64::max);
    let above = all.filter(|&other| other > latitude).fold(f64::NAN, f64::min);
    below.min(above) - BAND..=above.max(below) + BAND
}

fn unwrapped(longitudes: &[f64], westward: bool) -> Result<Vec<f64>> {
    let mut columns = limits::with_capacity(longitudes.len())?;
    let turn = if westward { -360.0 } else { 360.0 };
    for &longitude in longitudes {
        let goes_back =
            columns.last().is_some_and(|previous: &f64| (longitude - previous) * turn <= 0.0);
        columns.push(if goes_back { longitude + turn } else { longitude });
    }
    Ok(columns)
}

/// Of `count` rising or falling angles, the two next to `angle`, the later one first.
pub(super) fn bracket(count: usize, at: impl Fn(usize) -> f64, angle: f64) -> Option<[usize; 2]> {
    let (mut earlier, mut later) = (0, count.checked_sub(1)?);
    let (first, last) = (at(earlier), at(later));
    if angle < first.min(last) || angle > first.max(last) {
        return None;
    }
    while later - earlier > 1 {
        let middle = earlier.midpoint(later);
        if (angle >= at(middle)) == (last >= first) { earlier = middle } else { later = middle }
    }
    Some([later, earlier])
}

/// As [`bracket`], where the first column follows the last if they close the circle.
fn bracket_columns(columns: &[f64], longitude: f64) -> Option<[usize; 2]> {
    let within = |turn: f64| bracket(columns.len(), |column| columns[column], longitude + turn);
    [0.0, -360.0, 360.0].into_iter().find_map(within).or_else(|| {
        let (first, last) = (columns.first()?, columns.last()?);
        let step = columns.get(1).map_or(360.0, |second| (second - first).abs());
        (360.0 - (last - first).abs() <= step + GAP_TOLERANCE).then_some([0, columns.len() - 1])
    })
}
