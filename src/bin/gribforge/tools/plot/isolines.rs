//! Lines along which a value that is known at each pixel is constant.

use gribforge::internal::general;

use super::canvas::{Canvas, LETTER};
use super::scale::band_of;
use super::strokes::Strokes;

/// The least distances in pixels between two labels, and between two of the same level.
const LABEL_GAPS: [i32; 2] = [50, 260];

/// Values for the pixels of a drawing, row by row, with NaN where there is none.
pub struct Surface<'a> {
    pub values: &'a [f64],
    pub size: [i32; 2],
    /// The difference of two values, which for longitudes goes round the circle.
    pub minus: fn(f64, f64) -> f64,
}

impl Surface<'_> {
    /// The change in value from one pixel to the next, rightwards and downwards.
    pub fn slope(&self, pixel: usize) -> [f64; 2] {
        let across = self.size[0] as usize;
        let right = if (pixel + 1).is_multiple_of(across) { pixel - 1 } else { pixel + 1 };
        let below =
            if pixel + across < self.values.len() { pixel + across } else { pixel - across };
        [right, below].map(|other| {
            let change = (self.minus)(self.values[other], self.values[pixel]);
            if other > pixel { change } else { -change }
        })
    }

    /// Each pixel that a line passes through or beside, with the level and the distance in pixels.
    pub fn crossings(
        &self,
        closest_level: impl Fn(f64) -> f64,
    ) -> impl Iterator<Item = (usize, f64, f64)> {
        self.values.iter().enumerate().filter_map(move |(pixel, &value)| {
            let (level, [dx, dy]) = (closest_level(value), self.slope(pixel));
            let distance = (value - level).abs() / dx.hypot(dy);
            (distance < 1.5).then_some((pixel, level, distance))
        })
    }

    pub fn trace(&self, levels: &[f64], strokes: &mut Strokes) {
        for (pixel, _, distance) in self.crossings(|value| closest(levels, value)) {
            strokes.touch(pixel, distance);
        }
    }

    /// Writes the levels on their lines, where those run across the page.
    pub fn label(&self, levels: &[f64], canvas: &mut Canvas) {
        let [across, down] = self.size;
        let mut places: Vec<_> = self.crossings(|value| closest(levels, value)).collect();
        places.retain(|&(_, _, distance)| distance < 0.5);
        // A fixed shuffle keeps the labels from lining up along the top.
        places.sort_by_key(|&(pixel, ..)| (pixel as u32).wrapping_mul(0x9e37_79b9));
        let mut written: Vec<([i32; 2], f64)> = Vec::new();
        for (pixel, level, _) in places {
            let ([x, y], [dx, dy]) =
                ([pixel as i32 % across, pixel as i32 / across], self.slope(pixel));
            let is_clear = |&([other_x, other_y], other): &([i32; 2], f64)| {
                (x - other_x).pow(2) + (y - other_y).pow(2)
                    > LABEL_GAPS[usize::from(other == level)].pow(2)
            };
            let is_inside =
                (4 * LETTER..across - 4 * LETTER).contains(&x) && (10..down - 10).contains(&y);
            if is_inside && dx.abs() < 0.5 * dy.abs() && written.iter().all(is_clear) {
                canvas.tag([x, y], &general(level, 6));
                written.push(([x, y], level));
            }
        }
    }
}

fn closest(levels: &[f64], value: f64) -> f64 {
    let above = band_of(value, levels).min(levels.len() - 1);
    let (low, high) = (levels[above.saturating_sub(1)], levels[above]);
    if value - low < high - value { low } else { high }
}
