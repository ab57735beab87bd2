//! The key to the colours, beside the drawing.

use gribforge::internal::general;

use super::canvas::{Align, Canvas, INK, LINE, TICK, wrapped};
use super::palette::Colour;
use super::scale::{Ramp, Scale};
use super::shading::Shading;

/// The least height that a legend needs.
pub const SHORTEST: i32 = 220;

const OFFSET: i32 = 22;
const WIDTH: i32 = 20;

/// Draws the legend to the right of a drawing of this size.
pub fn draw(canvas: &mut Canvas, [across, down]: [i32; 2], shading: &Shading) {
    let (left, down) = (across + OFFSET, down.max(SHORTEST));
    if let Scale::Classes(classes) = &shading.scale {
        return list(canvas, [left, down], classes, &shading.conversion.units);
    }
    let units = wrapped(&shading.conversion.units, canvas.letters_from(left), 2);
    for (line, row) in units.iter().zip(0..) {
        canvas.label([left, 6 + row * LINE], Align::Start, line);
    }
    let top = units.len() as i32 * LINE + 6;
    let mut bar = Bar { canvas, left, top, height: down - top };
    match &shading.scale {
        Scale::Continuous(ramp) => bar.ramp(ramp),
        Scale::Bands { levels, colours } => bar.bands(levels, colours),
        Scale::Classes(_) => {}
    }
    canvas.frame([left, top], [WIDTH, down - top]);
}

struct Bar<'a> {
    canvas: &'a mut Canvas,
    left: i32,
    top: i32,
    height: i32,
}

impl Bar<'_> {
    /// Colours each row by how far up the bar it is, from 0 to 1.
    fn paint(&mut self, colour: impl Fn(f64) -> Colour) {
        for row in 0..self.height {
            let (y, up) = (self.top + row, 1.0 - (f64::from(row) + 0.5) / f64::from(self.height));
            self.canvas.fill([self.left, y], [self.left + WIDTH - 1, y], colour(up));
        }
    }

    fn mark(&mut self, up: f64, value: f64) {
        let (x, y) = (self.left + WIDTH, self.top + ((1.0 - up) * f64::from(self.height)) as i32);
        self.canvas.fill([x, y], [x + TICK, y], INK);
        self.canvas.label([x + 2 * TICK, y], Align::Start, &general(value, 7));
    }

    fn ramp(&mut self, ramp: &Ramp) {
        let [low, high] = ramp.range;
        self.paint(|up| match ramp.is_logarithmic {
            true => ramp.colour(low * (high / low).powf(up)),
            false => ramp.colour(low + (high - low) * up),
        });
        for value in ramp.ticks(f64::from(self.height) / 40.0) {
            self.mark(ramp.fraction(value), value);
        }
    }

    fn bands(&mut self, levels: &[f64], colours: &[Colour]) {
        let count = colours.len() as f64;
        self.paint(|up| colours[(up * count) as usize]);
        let stride = (count * 15.0 / f64::from(self.height)).ceil() as usize;
        // Where only some levels have room for a label, zero is one of them.
        let first = levels.iter().position(|&level| level == 0.0).unwrap_or(0) % stride;
        for (below, &level) in levels.iter().enumerate().skip(first).step_by(stride) {
            self.mark((below + 1) as f64 / count, level);
        }
    }
}

fn list(
    canvas: &mut Canvas,
    [left, down]: [i32; 2],
    classes: &[(f64, Colour, String)],
    units: &str,
) {
    const SIDE: i32 = 12;
    let (text_left, mut y) = (left + SIDE + 6, 0);

    let units = if units.contains("table") { "" } else { units };
    let letters = canvas.letters_from(text_left);
    let lines = |name: &str, most| wrapped(&format!("{name} {units}"), letters, most);
    let height = |most| {
        classes.iter().map(|class| lines(&class.2, most).len() as i32 * (LINE - 4) + 4).sum::<i32>()
    };
    let lines_each = [3, 2].into_iter().find(|&most| height(most) <= down + 2 * LINE).unwrap_or(1);
    for (_, colour, name) in classes {
        canvas.fill([left, y], [left + SIDE - 1, y + SIDE - 1], *colour);
        canvas.frame([left, y], [SIDE; 2]);
        for line in lines(name, lines_each) {
            canvas.label([text_left, y + SIDE / 2], Align::Start, &line);
            y += LINE - 4;
        }
        y += 4;
    }
}
