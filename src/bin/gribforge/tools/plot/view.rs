//! From places on the Earth to pixels, and back.

use gribforge::{Coordinates, Message};

use super::area::Area;
use super::canvas::{Canvas, Point};
use super::projection::{Place, Projection};
use super::style::Style;

/// A map is widened until it is no more than this many times as wide as high, or as high as wide.
const MOST_OBLONG: [f64; 2] = [5.0, 3.0];

pub struct View {
    projection: Projection,
    /// The top left corner, in the projection's units.
    corner: [f64; 2],
    /// Pixels for each of those units.
    zoom: f64,
    pub size: [i32; 2],
}

impl View {
    /// The area that `style` asks for, or else all the points. `None` if none is on the Earth.
    pub fn new(message: &Message, points: &Coordinates, style: &Style) -> Option<Self> {
        let area = style.area.or_else(|| Area::around(points).map(with_some_size))?;
        let projection = Projection::choose(style.projection, message, area, style.area.is_none());
        let project = |place| projection.project(place);
        let [low, high] = match (&projection, style.area) {
            (Projection::Grid(_) | Projection::Azimuthal { .. }, None) => {
                bounds(places(points).filter_map(project)).filter(|[low, high]| low != high)
            }
            _ => None,
        }
        .or_else(|| bounds(area.lattice().filter_map(project)))?;

        let [wide, tall] = [high[0] - low[0], high[1] - low[1]];
        let [wide, tall] = [wide.max(tall / MOST_OBLONG[1]), tall.max(wide / MOST_OBLONG[0])];
        let zoom = f64::from(Canvas::room(style.width)) / wide.max(tall);
        let size = [wide, tall].map(|length| (length * zoom + 1e-6) as i32);
        let corner = [(low[0] + high[0] - wide) / 2.0, (low[1] + high[1] + tall) / 2.0];
        zoom.is_finite().then_some(Self { projection, corner, zoom, size })
    }

    /// Where a place is drawn, which may be beyond the edges.
    pub fn point(&self, place: Place) -> Option<Point> {
        let [x, y] = self.projection.project(place)?;
        Some([(x - self.corner[0]) * self.zoom, (self.corner[1] - y) * self.zoom])
    }

    pub fn place(&self, [x, y]: Point) -> Option<Place> {
        self.projection.unproject([self.corner[0] + x / self.zoom, self.corner[1] - y / self.zoom])
    }

    pub fn shows(&self, point: Point) -> bool {
        [0, 1].iter().all(|&axis| (-1.0..=f64::from(self.size[axis]) + 1.0).contains(&point[axis]))
    }

    /// The place in the middle of each pixel, row by row.
    pub fn places(&self) -> Vec<Option<Place>> {
        let middles = |count: i32| (0..count).map(|pixel| f64::from(pixel) + 0.5);
        let row = |y| middles(self.size[0]).map(move |x| self.place([x, y]));
        middles(self.size[1]).flat_map(row).collect()
    }
}

pub fn places(points: &Coordinates) -> impl Iterator<Item = Place> {
    points
        .latitudes
        .iter()
        .zip(&points.longitudes)
        .map(|(&latitude, &longitude)| [latitude, longitude])
}

/// A single point gets a degree on each side.
fn with_some_size(area @ Area { north, west, south, east }: Area) -> Area {
    match north - south + east - west < 1e-9 {
        true => Area { north: north + 1.0, west: west - 1.0, south: south - 1.0, east: east + 1.0 },
        false => area,
    }
}

/// The corners with the least and the greatest x and y.
fn bounds(points: impl Iterator<Item = [f64; 2]>) -> Option<[[f64; 2]; 2]> {
    points.map(|point| [point; 2]).reduce(|[low, high], [point, _]| {
        [[0, 1].map(|n| low[n].min(point[n])), [0, 1].map(|n| high[n].max(point[n]))]
    })
}
