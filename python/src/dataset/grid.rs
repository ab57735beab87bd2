//! The dimensions and the coordinates of each grid in a file.

use std::collections::HashMap;

use gribforge::internal::{
    Arrangement, Chart, GridFiles, Measure, Rectangle, arrangement, takes_coordinates, values_fit,
};
use gribforge::{Coordinates, Error, ErrorKind, Message, Result};

use super::array::{Array, Data};
use super::conventions;
use super::header::{Header, Subject};
use super::label::{Attributes, Label, grib_attribute, grib_attributes, text_attributes};
use super::source::Place;
use super::stack::{Quantity, Stack};

pub const MAPPING: &str = "crs";
const PLACES: [&str; 2] = ["latitude", "longitude"];

/// How the values of a field are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Rectangle(Rectangle),
    Points(usize),
}

impl Shape {
    pub fn sizes(self) -> Vec<usize> {
        match self {
            Self::Rectangle(rectangle) => vec![rectangle.rows, rectangle.columns],
            Self::Points(count) => vec![count],
        }
    }

    pub fn points(self) -> usize {
        match self {
            Self::Rectangle(rectangle) => rectangle.rows * rectangle.columns,
            Self::Points(count) => count,
        }
    }

    /// Fails unless the message's `count` values are one for each point, and perhaps padding.
    pub fn require_fit(self, message: &Message, count: usize) -> Result<()> {
        if values_fit(message, count, self.points()) {
            return Ok(());
        }
        let words = format!("the field has {count} values for {} points", self.points());
        Err(Error::new(ErrorKind::WrongGrid, words))
    }
}

/// The points of a grid. Grid sections that differ only in other respects share one.
pub struct Geometry {
    pub shape: Shape,
    pub dimensions: &'static [&'static str],
    pub coordinates: Vec<Array>,
    pub grid_type: Label,
}

impl Geometry {
    pub fn has_mapping(&self) -> bool {
        self.coordinates.iter().any(|coordinate| coordinate.name == MAPPING)
    }
}

/// What one grid section says.
pub struct Grid {
    /// The index of its [`Geometry`].
    pub geometry: usize,
    pub attributes: Attributes,
    pub winds_follow_grid: Label,
}

/// The distinct grids of a file, each of which is examined once.
#[derive(Default)]
pub struct Grids {
    pub grids: Vec<Grid>,
    pub geometries: Vec<Geometry>,
    pub warnings: Vec<String>,
    files: Option<GridFiles>,
    by_section: HashMap<Vec<u8>, usize>,
    by_points: HashMap<(Shape, Vec<u8>), usize>,
}

impl Grids {
    /// `files` have the coordinates of the grids that lack them.
    pub fn new(files: Option<GridFiles>) -> Self {
        Self { files, ..Self::default() }
    }

    /// The index of the grid with this `section`, if it has been added.
    pub fn known(&self, section: &[u8]) -> Option<usize> {
        self.by_section.get(section).copied()
    }

    /// Adds the grid of a whole `message`, and returns its index.
    pub fn add(&mut self, section: Vec<u8>, message: &Message, place: Place) -> Result<usize> {
        let grid_type = Label::of(message, "gridType");
        let mut attributes =
            grib_attributes(message, &conventions::grid_keys(&grid_type.to_string()));
        attributes.extend(grib_attributes(message, &conventions::ANY_GRID_KEYS));
        attributes.push(grib_attribute("gridType", grid_type.known()));
        let (geometry, winds_follow_grid) =
            (self.geometry(message, place)?, Label::of(message, "uvRelativeToGrid"));
        self.by_section.insert(section, self.grids.len());
        self.grids.push(Grid { geometry, attributes, winds_follow_grid });
        Ok(self.grids.len() - 1)
    }

    fn geometry(&mut self, message: &Message, place: Place) -> Result<usize> {
        let (shape, chart, fault) = match survey(message) {
            Ok((shape, chart)) => (shape, chart, None),
            Err(fault) => (Shape::Points(value_count(message)), None, Some(fault)),
        };
        let identity = chart.as_ref().map_or_else(|| section_identity(message), chart_identity);
        let index = *self.by_points.entry((shape, identity)).or_insert(self.geometries.len());
        if index < self.geometries.len() {
            return Ok(index);
        }
        let dimensions: &[&str] = match &chart {
            Some(Chart { measure: Measure::Geographic, .. }) => &PLACES,
            Some(_) => &["y", "x"],
            None => &["values"],
        };
        // Coordinates from elsewhere are held, since another process could not compute them.
        let held = |points: Coordinates| [points.latitudes, points.longitudes].map(Data::Reals);
        let files = self.files.as_ref().filter(|_| takes_coordinates(message));
        let places = match (files, fault) {
            (Some(files), _) => Some(held(files.coordinates_for(message)?)),
            (None, Some(fault)) => {
                let words =
                    format!("the grid at byte {} has no coordinates: {fault}", place.offset);
                self.warnings.extend((fault.kind() != ErrorKind::NotImplemented).then_some(words));
                None
            }
            (None, None) if takes_coordinates(message) => Some(held(message.coordinates()?)),
            (None, None) if dimensions == PLACES => None,
            (None, None) => Some([Quantity::Latitudes, Quantity::Longitudes].map(|quantity| {
                Data::Lazy(Stack::new(Vec::new(), shape, quantity, vec![(0, place)]))
            })),
        };
        let array =
            |(data, name)| Array::new(name, dimensions, data, conventions::coordinate(name));
        let mut coordinates: Vec<Array> =
            places.into_iter().flatten().zip(PLACES).map(array).collect();
        coordinates.extend(chart.into_iter().flat_map(|chart| axes(chart, dimensions)));
        let grid_type = Label::of(message, "gridType");
        self.geometries.push(Geometry { shape, dimensions, coordinates, grid_type });
        Ok(index)
    }
}

/// The shape of a grid whose points have coordinates, and its chart if it is a rectangle.
fn survey(message: &Message) -> Result<(Shape, Option<Chart>)> {
    let arranged = match message.edition() {
        3 => {
            let mut older = message.clone();
            let listed =
                |_| message.coordinates().map(|all| Arrangement::List(all.latitudes.len()));
            older.set("edition", 2).and_then(|()| arrangement(&older)).or_else(listed)?
        }
        _ => arrangement(message)?,
    };
    let (shape, chart) = match arranged {
        Arrangement::Chart(chart) => (Shape::Rectangle(chart.rectangle), Some(chart)),
        Arrangement::List(count) => (Shape::Points(count), None),
    };
    if let Ok(count) = message.size("values") {
        shape.require_fit(message, count)?;
    }
    Ok((shape, chart))
}

/// The number of values, without those that are only padding.
fn value_count(message: &Message) -> usize {
    let points = message.long("numberOfPoints").map_or(0, |points| points.max(0) as usize);
    message.size("values").ok().filter(|&n| !values_fit(message, n, points)).unwrap_or(points)
}

fn chart_identity(chart: &Chart) -> Vec<u8> {
    let parameters = chart.parameters.iter().flat_map(|(_, numbers)| numbers);
    let numbers = chart.x.iter().chain(&chart.y).chain(parameters);
    chart.mapping.bytes().chain(numbers.flat_map(|number| number.to_le_bytes())).collect()
}

/// The grid section without what says nothing of the points.
fn section_identity(message: &Message) -> Vec<u8> {
    const VERTICAL: [&str; 4] =
        ["section2Length", "numberOfVerticalCoordinateValues", "pvlLocation", "pv"];
    const OF_VALUES: [&str; 3] =
        ["resolutionAndComponentFlags", "representationMode", "spectralMode"];
    let header = Header::of(message);
    let parts = header.parts(Subject::Grid);
    let of_points = parts.filter(|(key, _)| !VERTICAL.contains(key) && !OF_VALUES.contains(key));
    of_points.flat_map(|(_, bytes)| bytes).copied().collect()
}

/// The coordinates of the rows and the columns, and the grid mapping if they are not geographic.
fn axes(chart: Chart, dimensions: &[&'static str]) -> Vec<Array> {
    let Chart { measure, x, y, mapping, parameters, .. } = chart;
    let [mut rows, columns] = match measure {
        Measure::Geographic => PLACES,
        Measure::Rotated => ["grid_latitude", "grid_longitude"],
        Measure::Projected => ["projection_y_coordinate", "projection_x_coordinate"],
    }
    .map(conventions::coordinate);
    if measure == Measure::Geographic && y.first() > y.last() {
        rows.extend(text_attributes(&[("stored_direction", "decreasing")]));
    }
    let mut arrays = vec![
        Array::new(dimensions[0], &dimensions[..1], Data::Reals(y), rows),
        Array::new(dimensions[1], &dimensions[1..], Data::Reals(x), columns),
    ];
    if measure != Measure::Geographic {
        let mut attributes = text_attributes(&[("grid_mapping_name", mapping)]);
        if mapping == "geostationary" {
            attributes.extend(text_attributes(&[("sweep_angle_axis", "y")]));
        }
        attributes
            .extend(parameters.into_iter().map(|(name, all)| (name.into(), Label::list(all))));
        arrays.push(Array::new(
            MAPPING,
            &dimensions[..0],
            Data::Labels(vec![0.into()]),
            attributes,
        ));
    }
    arrays
}
