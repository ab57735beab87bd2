//! Arrows that point where the wind blows, or where waves and currents go.

use gribforge::Message;
use gribforge::internal::{Plane, general, plane};

use super::canvas::{Align, Canvas, LETTER, Point};
use super::caption;
use super::layer::Layer;
use super::projection::Place;
use super::qualifiers::qualifiers;
use super::quantity::{Parameter, Role};
use super::strokes::{Strokes, distance};
use super::ticks::round_step;
use super::units::Conversion;
use super::view::View;
use crate::failure::{Failure, Outcome};

/// The distance between arrows, and the length of one for a direction or for a brisk speed.
const SPACING: i32 = 28;
const LENGTH: f64 = 20.0;
const WIDTH: f64 = 1.1;

pub struct Motion {
    /// What the caption calls it.
    pub name: String,
    units: String,
    source: Source,
}

enum Source {
    Direction {
        angles: Layer,
        is_origin: bool,
    },
    /// With the plane whose axes they follow, if those are not east and north.
    Components {
        x: Layer,
        y: Box<Layer>,
        plane: Option<Plane>,
    },
}

impl Source {
    fn of(x: &Message, y: &Message) -> Outcome<Self> {
        let is_relative = x.long("uvRelativeToGrid") == Ok(1);
        if is_relative && x.text("gridType")? == "space_view" {
            return Err(Failure::new(
                "components along the rows of a space view can't be drawn as arrows",
            ));
        }
        let plane = plane(x).filter(|_| is_relative);
        Ok(Self::Components { x: Layer::new(x)?, y: Layer::new(y)?.into(), plane })
    }
}

impl Motion {
    /// From a direction, or from two components in either order. `None` without any field.
    pub fn new(fields: &[Message]) -> Outcome<Option<Self>> {
        let Some(first) = fields.first() else { return Ok(None) };
        let parameter = Parameter::of(first);
        let (name, source) = match (parameter.role(), fields.get(1)) {
            (Role::Component(0, _), Some(y)) => (parameter.vector_name(), Source::of(first, y)?),
            (_, Some(x)) => (parameter.vector_name(), Source::of(x, first)?),
            (role, None) => {
                let is_origin = role == Role::Direction { is_origin: true };
                (
                    caption::name(first, &parameter),
                    Source::Direction { angles: Layer::new(first)?, is_origin },
                )
            }
        };
        let name = [vec![name], qualifiers(first)].concat().join(", ");
        Ok(Some(Self { name, units: parameter.units, source }))
    }

    /// The eastward and northward components at a place. A direction has a speed of 1.
    fn at(&self, place: Place) -> Option<[f64; 2]> {
        let vector = match &self.source {
            Source::Direction { angles, is_origin } => {
                let towards = angles.at(place, false)? + if *is_origin { 180.0 } else { 0.0 };
                towards.to_radians().sin_cos().into()
            }
            Source::Components { x, y, plane } => {
                let given = [x.at(place, true)?, y.at(place, true)?];
                plane.as_ref().map_or(given, |plane| plane.to_east_and_north(place, given))
            }
        };
        (vector[0] + vector[1]).is_finite().then_some(vector)
    }

    /// Draws the arrows, and their key at the right end of the row `key_row`. The key has the units
    /// `units` if they are those of a speed.
    pub fn draw(&self, canvas: &mut Canvas, view: &View, key_row: i32, units: &str) {
        let along = |size: i32| {
            (SPACING / 2 + size % SPACING / 2..size - SPACING / 3)
                .step_by(SPACING as usize)
                .map(f64::from)
        };
        let points = along(view.size[1]).flat_map(|y| along(view.size[0]).map(move |x| [x, y]));
        let arrows: Vec<_> = points.filter_map(|point| self.arrow_at(view, point)).collect();

        let conversion =
            Conversion::between(&self.units, units).ok().filter(|_| !units.starts_with("mm"));
        let conversion =
            conversion.unwrap_or_else(|| Conversion::none(&self.units)).of_differences();
        let mut speeds: Vec<_> = arrows.iter().map(|arrow| conversion.of(arrow.speed)).collect();
        speeds.sort_by(f64::total_cmp);
        let Some(&brisk) = speeds.get(speeds.len() * 85 / 100) else { return };

        let has_speed = matches!(self.source, Source::Components { .. });

        let mut strokes = Strokes::new(view.size, WIDTH);
        for Arrow { point, heading, speed } in arrows {
            let share = if has_speed { (conversion.of(speed) / brisk).min(2.5) } else { 0.9 };
            let end =
                |sign: f64| [0, 1].map(|n| point[n] + sign * heading[n] * share * LENGTH / 2.0);
            strokes.arrow(end(-1.0), end(1.0));
        }
        strokes.paint(canvas, [0, 0], 0.9);
        if has_speed {
            let key_speed = round_step(0.6 * brisk);
            let length = LENGTH * key_speed / brisk;
            let text = format!("{} {}", general(key_speed, 6), conversion.units);
            let right = view.size[0].max(360) - text.chars().count() as i32 * LETTER;
            let mut key = Strokes::new([length as i32 + 3, 11], WIDTH);
            key.arrow([1.0, 5.5], [1.0 + length, 5.5]);
            key.paint(canvas, [right - length as i32 - 8, key_row - 5], 0.9);
            canvas.label([right, key_row], Align::Start, &text);
        }
    }

    /// A short step with the motion shows which way that runs on the map.
    fn arrow_at(&self, view: &View, point: Point) -> Option<Arrow> {
        const STEP: f64 = 1e-4;
        let place @ [latitude, longitude] = view.place(point)?;
        let [east, north] = self.at(place)?;
        let speed = east.hypot(north);
        let ahead = [
            latitude + STEP * north / speed,
            longitude + STEP * east / speed / latitude.to_radians().cos(),
        ];
        let (from, to) = (view.point(place)?, view.point(ahead)?);
        Some(Arrow {
            point,
            heading: [0, 1].map(|n| (to[n] - from[n]) / distance(from, to)),
            speed,
        })
    }
}

struct Arrow {
    point: Point,
    /// A vector of length 1 on the page.
    heading: [f64; 2],
    speed: f64,
}
