//! A field whose value can be had at any place.

use gribforge::internal::surround;
use gribforge::{Coordinates, Message, Nearest};

use super::projection::Place;
use super::view;
use crate::failure::{Failure, Outcome};

pub struct Layer {
    /// With NaN where one is missing.
    pub values: Vec<f64>,
    search: Nearest,
}

/// The places of a field's values, which may be followed by some that are only padding.
pub fn points(message: &Message) -> Outcome<Coordinates> {
    let points = message.coordinates()?;
    let (count, values) = (points.latitudes.len(), message.size("values")?);
    if count != values && message.values_of_points(count).is_err() {
        return Err(Failure::new(format!("it has {values} values, the grid {count} points")));
    }
    Ok(points)
}

impl Layer {
    pub fn new(message: &Message) -> Outcome<Self> {
        Ok(Self { values: message.values()?, search: message.nearest()? })
    }

    /// The speed of the vectors whose components are two fields, at the `points` of the first.
    pub fn of_speed([first, second]: [&Message; 2], points: &Coordinates) -> Outcome<Self> {
        let (mut layer, mut other) = (Self::new(first)?, Self::new(second)?);
        // In a staggered grid, each component has points of its own.
        if first.text("md5GridSection") != second.text("md5GridSection") {
            let moved = view::places(points).map(|place| other.at(place, true).unwrap_or(f64::NAN));
            other.values = moved.collect();
        }
        for (value, other) in layer.values.iter_mut().zip(other.values) {
            *value = value.hypot(other);
        }
        Ok(layer)
    }

    /// The value of the closest point, or if smooth one between the points. It is `None` beyond
    /// the grid, and NaN where the closest point has no value.
    pub fn at(&self, [latitude, longitude]: Place, is_smooth: bool) -> Option<f64> {
        let (closest, weights) = surround(&self.search, latitude, longitude).ok()?;
        let closest = *self.values.get(closest.index)?;
        if !is_smooth || closest.is_nan() {
            return Some(closest);
        }
        let (mut sum, mut whole) = (0.0, 0.0);
        for (index, weight) in weights {
            if let Some(value) = self.values.get(index).filter(|value| !value.is_nan()) {
                (sum, whole) = (sum + weight * value, whole + weight);
            }
        }
        Some(if whole > 0.0 { sum / whole } else { closest })
    }
}
