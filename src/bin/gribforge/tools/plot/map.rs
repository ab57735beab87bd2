//! A field on a map, whatever its grid.

use gribforge::Message;
use gribforge::internal::{general, holds_logarithms};

use super::arrows::Motion;
use super::canvas::{Align, Canvas, Point};
use super::caption::{self, Caption};
use super::isolines::Surface;
use super::layer::{self, Layer};
use super::palette::Colour;
use super::projection::Place;
use super::quantity::{Parameter, Quantity};
use super::scale::Scale;
use super::shading::Shading;
use super::strokes::Strokes;
use super::style::Style;
use super::subjects::Subject;
use super::view::{self, View};
use super::{graticule, legend, outlines, raster};
use crate::failure::{Failure, Outcome};

/// The colour of the Earth beyond the grid.
const BEYOND: Colour = [238; 3];
/// How far below the map its note is written.
const NOTE: i32 = 42;

pub fn draw(fields: &[Message], style: &Style) -> Outcome<Canvas> {
    let (message, parameter) = (&fields[0], Parameter::of(&fields[0]));
    let points = layer::points(message)?;
    let (layer, name, quantity, motion) = match Subject::of(fields) {
        Subject::Field(motion) => {
            let name = caption::name(message, &parameter);
            (Layer::new(message)?, name, parameter.quantity(message), motion)
        }
        Subject::Speed(pair) => {
            (Layer::of_speed(pair, &points)?, parameter.vector_name(), parameter.speed(), fields)
        }
    };
    let units = match quantity {
        // Its units are those of the limits.
        Quantity::Probability if message.is_defined("probabilityType") => "%".into(),
        _ if holds_logarithms(message) => "log10 of m² s/rad".into(),
        _ => parameter.units,
    };
    let view = View::new(message, &points, style);
    let view = view.ok_or_else(|| Failure::new("none of its points is on the map"))?;
    let points: Vec<_> = view::places(&points).map(|place| view.point(place)).collect();
    let shown = shown(&layer, &points, &view, style)?;
    let shading = Shading::choose(message, (quantity, &units), &shown, style)?;

    let arrows_level = motion
        .first()
        .and_then(caption::level)
        .filter(|own| Some(own) != caption::level(message).as_ref());
    let motion = Motion::new(motion)?;
    let mut caption = Caption::new(message, &name, style.title.as_deref());
    if let Some(motion) = motion.as_ref().filter(|motion| !caption.title.starts_with(&motion.name))
    {
        caption.arrows = [Some(format!("arrows: {}", motion.name)), arrows_level]
            .into_iter()
            .flatten()
            .collect();
    }
    let mut canvas = Canvas::new(style.width, view.size[1].max(legend::SHORTEST), &caption);
    let (places, values) = (view.places(), raster::of(&layer, &points, &view, shading.is_smooth));
    let pixels = (0..view.size[1]).flat_map(|y| (0..view.size[0]).map(move |x| [x, y]));
    for ((pixel, value), _) in pixels.zip(&values).zip(&places).filter(|(_, place)| place.is_some())
    {
        canvas.blend(pixel, value.map_or(BEYOND, |value| shading.colour(value)), 1.0);
    }
    draw_lines(&mut canvas, &view, &places, style);
    if let Some(motion) = motion {
        motion.draw(&mut canvas, &view, view.size[1] + NOTE, &shading.conversion.units);
    }
    if shading.has_contours {
        draw_contours(&mut canvas, &values, view.size, &shading);
    }
    canvas.frame([0, 0], view.size);
    legend::draw(&mut canvas, view.size, &shading);
    let note = match shading.extremes {
        Some([low, high]) => format!("min {}, max {}", general(low, 5), general(high, 5)),
        None => "all values are missing".into(),
    };
    canvas.label([0, view.size[1] + NOTE], Align::Start, &note);
    Ok(canvas)
}

/// The values that the scale must fit: those of the grid points on the map.
fn shown(layer: &Layer, points: &[Option<Point>], view: &View, style: &Style) -> Outcome<Vec<f64>> {
    let within = points
        .iter()
        .zip(&layer.values)
        .filter(|(point, _)| point.is_some_and(|at| view.shows(at)));
    let mut values: Vec<_> = within.map(|(_, &value)| value).collect();
    if let Some(area) = style.area {
        // The closest point of a place at the edge may lie beyond it.
        values.extend(area.lattice().filter_map(|place| layer.at(place, false)));
        if values.is_empty() {
            return Err(Failure::new(format!("the area {area} is outside the grid")));
        }
    }
    Ok(values)
}

fn draw_lines(canvas: &mut Canvas, view: &View, places: &[Option<Place>], style: &Style) {
    let mut lines = Strokes::new(view.size, 1.0);
    graticule::draw(canvas, places, view.size, &mut lines);
    lines.paint(canvas, [0, 0], 0.14);
    for (table, is_left_out, opacity) in
        [(outlines::BORDERS, style.no_borders, 0.45), (outlines::COASTS, style.no_coastlines, 0.85)]
    {
        if !is_left_out {
            let mut lines = Strokes::new(view.size, 0.9);
            outlines::trace(table, view, &mut lines);
            lines.paint(canvas, [0, 0], opacity);
        }
    }
}

fn draw_contours(canvas: &mut Canvas, values: &[Option<f64>], size: [i32; 2], shading: &Shading) {
    let levels = match &shading.scale {
        Scale::Bands { levels, .. } => levels.clone(),
        Scale::Continuous(ramp) => ramp.ticks(16.0),
        Scale::Classes(_) => Vec::new(),
    };
    if !levels.is_empty() {
        let converted = values.iter().map(|value| shading.conversion.of(value.unwrap_or(f64::NAN)));
        let surface = Surface { values: &converted.collect::<Vec<_>>(), size, minus: |a, b| a - b };
        let mut lines = Strokes::new(size, 1.0);
        surface.trace(&levels, &mut lines);
        lines.paint(canvas, [0, 0], 0.55);
        surface.label(&levels, canvas);
    }
}
