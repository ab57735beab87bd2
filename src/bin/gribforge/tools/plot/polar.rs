//! The wave spectrum at one point: frequency outwards and direction clockwise from north, with
//! E(f) below it.

use gribforge::Message;
use gribforge::internal::general;

use super::canvas::{Align, Canvas, INK, LINE, Point, TICK};
use super::caption::Caption;
use super::legend;
use super::palette::Palette;
use super::quantity::{Parameter, Quantity};
use super::shading::Shading;
use super::spectrum::Spectrum;
use super::strokes::Strokes;
use super::style::Style;
use super::ticks::{extremes, ticks};
use crate::failure::Outcome;

/// Between the disc and the edge of the drawing, for the points of the compass.
const RIM: i32 = 24;
/// Between the drawing and the graph of E(f).
const GAP: i32 = 3 * LINE;

/// `message` is any bin of the spectrum, and `site` says where it is.
pub fn draw(
    spectrum: &Spectrum,
    message: &Message,
    site: String,
    style: &Style,
) -> Outcome<Canvas> {
    let parameter = Parameter::of(message);
    // The message's own name and units may be those of a logarithm.
    let (name, quantity, units) = match spectrum.is_density {
        true => ("Wave spectrum", Quantity::SpectralDensity, "m² s/rad"),
        false => {
            (parameter.name.as_deref().unwrap_or("Spectrum"), Quantity::Other, &*parameter.units)
        }
    };
    let shading = Shading::choose(message, (quantity, units), &spectrum.densities, style)?;
    let mut caption = Caption::new(message, name, None);
    caption.title = style.title.clone().unwrap_or(format!("{name} at {site}"));
    caption.details = [
        style.title.is_some().then_some(site),
        spectrum.summary()?,
        super::caption::member(message),
    ]
    .into_iter()
    .flatten()
    .collect();

    let side = Canvas::room(style.width);
    let graph = Graph {
        top: side + GAP,
        size: [side, (side / 4).max(130)],
        highest: spectrum.energetic_limit(),
    };
    let mut canvas = Canvas::new(style.width, graph.top + graph.size[1], &caption);
    let disc = Disc {
        centre: f64::from(side) / 2.0,
        radius: f64::from(side / 2 - RIM),
        outer: graph.highest,
    };
    for pixel in (0..side).flat_map(|y| (0..side).map(move |x| [x, y])) {
        let (direction, frequency) = disc.at(pixel);
        if frequency <= disc.outer
            && let Some(density) = spectrum.at(direction, frequency)
        {
            canvas.blend(pixel, shading.colour(density), 1.0);
        }
    }
    disc.draw_axes(&mut canvas, side, calmest_direction(spectrum));
    canvas.label(
        [side / 2, side + LINE / 2],
        Align::Middle,
        "direction that the waves travel towards",
    );
    legend::draw(&mut canvas, [side; 2], &shading);
    graph.draw(&mut canvas, spectrum);
    Ok(canvas)
}

/// North or south, whichever has less to hide.
fn calmest_direction(spectrum: &Spectrum) -> f64 {
    let energy = |direction| {
        let densities = spectrum.frequencies.iter().filter_map(|&at| spectrum.at(direction, at));
        densities.map(f64::abs).sum::<f64>()
    };
    if energy(0.0) < energy(180.0) { 0.0 } else { 180.0 }
}

struct Disc {
    centre: f64,
    radius: f64,
    /// The frequency at the edge.
    outer: f64,
}

impl Disc {
    /// The direction and the frequency at a pixel.
    fn at(&self, pixel: [i32; 2]) -> (f64, f64) {
        let [east, south] = pixel.map(|at| f64::from(at) + 0.5 - self.centre);
        (east.atan2(-south).to_degrees(), east.hypot(south) / self.radius * self.outer)
    }

    fn point(&self, direction: f64, distance: f64) -> Point {
        let (east, north) = direction.to_radians().sin_cos();
        [east, -north].map(|part| self.centre + part * distance)
    }

    fn ring(&self, distance: f64, strokes: &mut Strokes) {
        for degree in (0..360).map(f64::from) {
            strokes.line(self.point(degree, distance), self.point(degree + 1.0, distance));
        }
    }

    /// The rings are labelled along the direction `calm`.
    fn draw_axes(&self, canvas: &mut Canvas, side: i32, calm: f64) {
        let pixel = |direction, distance| self.point(direction, distance).map(|at| at as i32);
        let (mut web, mut edge) = (Strokes::new([side; 2], 1.0), Strokes::new([side; 2], 1.0));
        let rings: Vec<_> = ticks([0.0, self.outer], 6.0)
            .into_iter()
            .skip(1)
            .map(|ring| (ring, ring / self.outer * self.radius))
            .collect();
        rings.iter().for_each(|&(_, distance)| self.ring(distance, &mut web));
        for (name, eighth) in ["N", "NE", "E", "SE", "S", "SW", "W", "NW"].into_iter().zip(0..) {
            let direction = 45.0 * f64::from(eighth);
            web.line(self.point(direction, 0.0), self.point(direction, self.radius));
            canvas.label(pixel(direction, self.radius + 14.0), Align::Middle, name);
        }
        self.ring(self.radius, &mut edge);
        web.paint(canvas, [0, 0], 0.25);
        edge.paint(canvas, [0, 0], 1.0);
        for (frequency, distance) in rings {
            canvas.tag(
                pixel(calm, distance - 8.0),
                &format!("{} Hz, {} s", general(frequency, 4), general(1.0 / frequency, 2)),
            );
        }
    }
}

/// The spectrum integrated over direction, from no frequency up to `highest`.
#[derive(Clone, Copy)]
struct Graph {
    top: i32,
    size: [i32; 2],
    highest: f64,
}

impl Graph {
    fn draw(&self, canvas: &mut Canvas, spectrum: &Spectrum) {
        let (Self { top, size: [across, down], highest }, curve) = (*self, spectrum.by_frequency());
        let [low, high] = extremes(curve.iter().copied().chain([0.0])).unwrap_or_default();
        let [low, high] = if low < high { [1.08 * low, 1.08 * high] } else { [0.0, 1.0] };
        let column = |frequency: f64| frequency / highest * f64::from(across);
        let row = |density: f64| (high - density) / (high - low) * f64::from(down);
        let points: Vec<_> =
            spectrum.frequencies.iter().zip(&curve).map(|(&f, &e)| [column(f), row(e)]).collect();

        let (mut strokes, zero) = (Strokes::new(self.size, 1.6), row(0.0) as i32);
        for (&from, &to) in points.iter().zip(&points[1..]) {
            for x in from[0].round() as i32..(to[0].round() as i32).min(across) {
                let y = (from[1]
                    + (to[1] - from[1]) * (f64::from(x) + 0.5 - from[0]) / (to[0] - from[0]))
                    as i32;
                canvas.fill(
                    [x, top + y.min(zero).max(0)],
                    [x, top + y.max(zero).min(down - 1)],
                    Palette::Blues.at(0.3),
                );
            }
            strokes.line(from, to);
        }
        strokes.paint(canvas, [0, top], 1.0);
        canvas.frame([0, top], self.size);
        for frequency in ticks([0.0, highest], f64::from(across) / 55.0) {
            let (x, y) = (column(frequency) as i32, top + down);
            canvas.fill([x, y], [x, y + TICK], INK);
            canvas.label([x, y + 17], Align::Middle, &general(frequency, 4));
        }
        for density in ticks([low, high], f64::from(down) / 28.0) {
            let y = top + row(density) as i32;
            canvas.fill([-1 - TICK, y], [-1, y], INK);
            canvas.label([-2 * TICK, y], Align::End, &general(density, 4));
        }
        let heading = if spectrum.is_density { "E(f), m² s" } else { "integral over direction" };
        canvas.label([0, top - 13], Align::Start, heading);
        canvas.label([across / 2, top + down + 38], Align::Middle, "frequency, Hz");
    }
}
