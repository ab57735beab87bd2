//! A rectangular grid as two axes and a grid mapping of the CF conventions (their appendix F).

use super::angles::intended_angle;
use super::build;
use super::convention::Convention;
use super::earth::intended_earth;
use super::family::{GridFamily, is_on};
use super::point_count::point_count;
use crate::Message;
use crate::error::Result;
use crate::grid::{Earth, Grid, LatLon, Projected, Raster, Regular, Rotation, Scan, SpaceView};
use crate::message::ComputedKeys;

type Parameters = Vec<(&'static str, Vec<f64>)>;

/// How the points of a rectangular grid are stored. Rows and columns count from the first point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rectangle {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// Whether the points of a column are adjacent, and not those of a row.
    pub by_columns: bool,
    /// Whether every second row, or column, runs backwards.
    pub alternating: bool,
}

impl Rectangle {
    fn of(Raster { columns, rows, scan }: Raster) -> Self {
        Self { rows, columns, by_columns: scan.by_columns, alternating: scan.alternating }
    }

    /// Where a point is among the field's values.
    #[inline]
    pub fn index(self, row: usize, column: usize) -> usize {
        let Self { rows, columns, by_columns, alternating } = self;
        let scan = Scan { by_columns, alternating, ..Scan::default() };
        Raster { columns, rows, scan }.index(column, row)
    }
}

/// What the axes of a [`Chart`] measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    /// Longitude and latitude, in degrees.
    Geographic,
    /// Longitude and latitude about another pole, in degrees.
    Rotated,
    /// Metres on a map.
    Projected,
}

/// A grid whose columns and rows are straight in some system of coordinates.
#[derive(Clone, Debug)]
pub struct Chart {
    /// The order of the points.
    pub rectangle: Rectangle,
    /// What `x` and `y` measure.
    pub measure: Measure,
    /// The coordinate of each column. It has no jump where the grid crosses a meridian.
    pub x: Vec<f64>,
    /// The coordinate of each row.
    pub y: Vec<f64>,
    /// CF's `grid_mapping_name`.
    pub mapping: &'static str,
    /// The other attributes of the grid mapping. A geographic grid has none.
    pub parameters: Parameters,
}

/// How the points of a grid with coordinates are arranged.
#[derive(Clone, Debug)]
pub enum Arrangement {
    /// In rows and columns.
    Chart(Chart),
    /// In a list of this length.
    List(usize),
}

/// The arrangement of a grid of edition 1 or 2, which is found without placing each point.
pub fn arrangement(message: &Message) -> Result<Arrangement> {
    let mut chart = match build::grid(message, Convention::EccodesCorrected)? {
        Grid::Regular(grid) => regular(grid),
        Grid::Projected(grid) => projected(message, &grid)?,
        Grid::SpaceView(view) => return Ok(Arrangement::Chart(geostationary(&view)?)),
        Grid::Reduced(grid) => return Ok(Arrangement::List(grid.count())),
        _ => return point_count(message).map(Arrangement::List),
    };
    // Angles need no size of the Earth, so a rotated grid may lack it.
    if chart.measure != Measure::Geographic
        && let Ok(earth) = intended_earth(message, Convention::Standard)
    {
        chart.parameters.extend(figure(earth));
    }
    Ok(Arrangement::Chart(chart))
}

fn figure(earth: Earth) -> Parameters {
    match earth.is_sphere() {
        true => vec![("earth_radius", vec![earth.major])],
        false => {
            vec![("semi_major_axis", vec![earth.major]), ("semi_minor_axis", vec![earth.minor])]
        }
    }
}

fn regular(Regular { latitudes: y, longitudes: mut x, scan, rotation }: Regular) -> Chart {
    let rectangle = Rectangle::of(Raster { columns: x.len(), rows: y.len(), scan });
    let (east, _) = scan.signs();
    for column in 1..x.len() {
        let turns = (east * (x[column - 1] - x[column]) / 360.0).floor() + 1.0;
        x[column] += east * 360.0 * turns.max(0.0);
    }
    let Some((pole, meridian)) = rotation.map(north_pole) else {
        let mapping = "latitude_longitude";
        return Chart {
            rectangle,
            measure: Measure::Geographic,
            x,
            y,
            mapping,
            parameters: vec![],
        };
    };
    let tidy = |degrees: f64| vec![(degrees * 1e9).round() / 1e9 + 0.0];
    let parameters = vec![
        ("grid_north_pole_latitude", tidy(pole.latitude)),
        ("grid_north_pole_longitude", tidy(pole.longitude)),
        ("north_pole_grid_longitude", tidy(meridian)),
    ];
    let mapping = "rotated_latitude_longitude";
    Chart { rectangle, measure: Measure::Rotated, x, y, mapping, parameters }
}

/// Where a rotated system has its north pole, and its own longitude of the Earth's north pole.
fn north_pole(rotation: Rotation) -> (LatLon, f64) {
    // The sine of a place's rotated latitude is its component along the rotated axis.
    let along = |place| rotation.to_rotated(place).latitude.to_radians().sin();
    let [x, y, z] = [(0.0, 0.0), (0.0, 90.0), (90.0, 0.0)].map(|at| along(LatLon::new(at.0, at.1)));
    let pole = LatLon::new(z.atan2(x.hypot(y)).to_degrees(), y.atan2(x).to_degrees());
    let on_meridian = LatLon::new(90.0 - pole.latitude, pole.longitude + 180.0);
    (pole, rotation.to_rotated(on_meridian).longitude)
}

fn projected(message: &Message, grid: &Projected) -> Result<Chart> {
    let Projected { raster, projection, spacing, .. } = grid;
    let (east, north) = raster.scan.signs();
    let steps = (east * spacing.0, north * spacing.1);
    let start = grid.start()?;
    let middle = projection.unproject((start.0 + steps.0 * (raster.columns / 2) as f64, start.1));
    let (mapping, parameters, origin) = mapping_of(message, middle.longitude.round())?;
    let mut origin = origin.map_or((0.0, 0.0), |origin| projection.project(origin));
    if GridFamily::of(message) == GridFamily::Mercator {
        // The map repeats, and the grid may lie on another copy of it than the origin.
        let around = projection.project(LatLon::new(0.0, 360.0)).0;
        let off = start.0 + steps.0 * (raster.columns / 2) as f64 - origin.0;
        origin.0 += (off / around).round() * around;
    }
    let axis =
        |from: f64, step: f64, count: usize| (0..count).map(|n| from + step * n as f64).collect();
    Ok(Chart {
        rectangle: Rectangle::of(*raster),
        measure: Measure::Projected,
        x: axis(start.0 - origin.0, steps.0, raster.columns),
        y: axis(start.1 - origin.1, steps.1, raster.rows),
        mapping,
        parameters,
    })
}

/// The name and the parameters of a projection, and the place that CF counts metres from if the
/// projection counts them from elsewhere. Mercator's has no meridian of its own, and gets `middle`.
fn mapping_of(
    message: &Message,
    middle: f64,
) -> Result<(&'static str, Parameters, Option<LatLon>)> {
    const LATITUDE: &str = "latitude_of_projection_origin";
    const LONGITUDE: &str = "longitude_of_projection_origin";
    const MERIDIAN: &str = "longitude_of_central_meridian";
    const PARALLEL: &str = "standard_parallel";
    let angle = |key| intended_angle(message, key).map(|degrees| vec![degrees]);
    let number = |key| message.key_double(key).map(|number| vec![number]);

    Ok(match GridFamily::of(message) {
        GridFamily::Mercator => {
            let parameters = vec![(PARALLEL, angle("LaDInDegrees")?), (LONGITUDE, vec![middle])];
            ("mercator", parameters, Some(LatLon::new(0.0, middle)))
        }
        GridFamily::PolarStereographic => {
            let latitude = intended_angle(message, "LaDInDegrees")?;
            let is_south = latitude < 0.0 || is_on(message, "southPoleOnProjectionPlane");
            let sign = if is_south { -1.0 } else { 1.0 };
            let parameters = vec![
                (LATITUDE, vec![90.0 * sign]),
                (PARALLEL, vec![latitude.copysign(sign)]),
                ("straight_vertical_longitude_from_pole", angle("orientationOfTheGridInDegrees")?),
            ];
            ("polar_stereographic", parameters, None)
        }
        GridFamily::TransverseMercator => {
            let parameters = vec![
                (LATITUDE, angle("latitudeOfReferencePointInDegrees")?),
                (MERIDIAN, angle("longitudeOfReferencePointInDegrees")?),
                ("scale_factor_at_central_meridian", number("scaleFactorAtReferencePoint")?),
                ("false_easting", number("XRInMetres")?),
                ("false_northing", number("YRInMetres")?),
            ];
            ("transverse_mercator", parameters, None)
        }
        GridFamily::LambertAzimuthal => {
            let parameters = vec![
                (LATITUDE, angle("standardParallelInDegrees")?),
                (LONGITUDE, angle("centralLongitudeInDegrees")?),
            ];
            ("lambert_azimuthal_equal_area", parameters, None)
        }
        cone => {
            let parallels = [angle("Latin1InDegrees")?, angle("Latin2InDegrees")?].concat();
            let stated = intended_angle(message, "LaDInDegrees").ok();
            let latitude = stated.filter(|latitude| latitude.abs() < 90.0).unwrap_or(parallels[0]);
            let meridian = intended_angle(message, "LoVInDegrees")?;
            let parameters =
                vec![(PARALLEL, parallels), (LATITUDE, vec![latitude]), (MERIDIAN, vec![meridian])];
            let name = match cone {
                GridFamily::Albers => "albers_conical_equal_area",
                _ => "lambert_conformal_conic",
            };
            (name, parameters, Some(LatLon::new(latitude, meridian)))
        }
    })
}

/// The axes are the scanning angles times the satellite's height, as PROJ takes them.
fn geostationary(view: &SpaceView) -> Result<Chart> {
    let height = (view.distance - 1.0) * view.earth.major;
    let [x, y] = view.scanning_angles()?.map(|angles| angles.map(|angle| angle * height).collect());
    let mut parameters = vec![
        ("perspective_point_height", vec![height]),
        ("latitude_of_projection_origin", vec![0.0]),
        ("longitude_of_projection_origin", vec![view.longitude]),
    ];
    parameters.extend(figure(view.earth));
    let rectangle = Rectangle::of(view.raster);
    Ok(Chart { rectangle, measure: Measure::Projected, x, y, mapping: "geostationary", parameters })
}
