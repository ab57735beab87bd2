//! Smooth lines within a rectangle, which are gathered first so that their joints are not darker.

use super::canvas::{Canvas, Point};

pub struct Strokes {
    size: [i32; 2],
    /// The width of a line, in pixels.
    width: f64,
    /// How much of each pixel is covered.
    cover: Vec<f32>,
}

impl Strokes {
    pub fn new(size: [i32; 2], width: f64) -> Self {
        Self { size, width, cover: vec![0.0; (size[0] * size[1]) as usize] }
    }

    /// Notes that a line passes at this distance from the middle of a pixel, counted row by row.
    pub fn touch(&mut self, pixel: usize, distance: f64) {
        let share = (0.5 + self.width / 2.0 - distance).min(1.0) as f32;
        self.cover[pixel] = self.cover[pixel].max(share);
    }

    pub fn line(&mut self, from: Point, to: Point) {
        let reach = self.width / 2.0 + 0.5;
        let pixels = |axis: usize| {
            let (low, high) = (from[axis].min(to[axis]) - reach, from[axis].max(to[axis]) + reach);
            (low as i32).max(0)..(high.ceil() as i32).min(self.size[axis])
        };
        let (columns, rows) = (pixels(0), pixels(1));
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        for y in rows {
            for x in columns.clone() {
                let [px, py] = [f64::from(x) + 0.5 - from[0], f64::from(y) + 0.5 - from[1]];
                let along = ((px * dx + py * dy) / (dx * dx + dy * dy).max(1e-12)).clamp(0.0, 1.0);
                self.touch(
                    (y * self.size[0] + x) as usize,
                    (px - along * dx).hypot(py - along * dy),
                );
            }
        }
    }

    /// Draws a line with a head at its end.
    pub fn arrow(&mut self, from: Point, to: Point) {
        let (heading, length) = ((to[1] - from[1]).atan2(to[0] - from[0]), distance(from, to));
        let head = (0.45 * length).min(6.5);
        self.line(from, to);
        for (sine, cosine) in [heading - 0.45, heading + 0.45].map(f64::sin_cos) {
            self.line([to[0] - head * cosine, to[1] - head * sine], to);
        }
    }

    /// Puts the lines on a canvas.
    pub fn paint(&self, canvas: &mut Canvas, [left, top]: [i32; 2], opacity: f64) {
        for (row, y) in self.cover.chunks(self.size[0] as usize).zip(top..) {
            for (&cover, x) in row.iter().zip(left..).filter(|(cover, _)| **cover > 0.0) {
                canvas.stroke([x, y], f64::from(cover) * opacity);
            }
        }
    }
}

pub fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}
