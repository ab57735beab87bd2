//! Meridians and parallels, with their labels where they meet the frame.

use super::canvas::{Align, Canvas, INK, TICK};
use super::caption;
use super::isolines::Surface;
use super::projection::{Place, east_of};
use super::strokes::Strokes;
use super::ticks::degree_step;

/// The least number of pixels between two lines, on most of the map.
const SPACING: f64 = 52.0;

/// `places` has one for each pixel of a drawing of this size.
pub fn draw(canvas: &mut Canvas, places: &[Option<Place>], size: [i32; 2], strokes: &mut Strokes) {
    let [across, down] = size;
    for axis in [0, 1] {
        let angles: Vec<_> =
            places.iter().map(|place| place.map_or(f64::NAN, |at| at[axis])).collect();
        let surface = Surface { values: &angles, size, minus: |a, b| east_of(b, a) };
        let steepness = |pixel| surface.slope(pixel).into_iter().fold(0.0, f64::hypot);
        let mut slopes: Vec<_> = (0..angles.len()).step_by(97).map(steepness).collect();
        slopes.retain(|slope| slope.is_finite());
        slopes.sort_by(f64::total_cmp);
        let Some(usual) = slopes.get(slopes.len() / 2) else { continue };
        let step = degree_step(usual * SPACING);

        let mut last_label = None;
        for (pixel, angle, distance) in surface.crossings(|angle| (angle / step).round() * step) {
            // Meridians stop short of a pole, where they would merge.
            if steepness(pixel) > step / 10.0 {
                continue;
            }
            strokes.touch(pixel, distance);
            let [x, y] = [pixel as i32 % across, pixel as i32 / across];
            let (is_on_frame, along, room) =
                if axis == 0 { (x == 0, y, 24) } else { (y == down - 1, x, 48) };
            let is_steep = surface.slope(pixel)[1 - axis].abs() > 0.3 * steepness(pixel);
            if !is_on_frame
                || distance > 0.51
                || !is_steep
                || last_label.is_some_and(|last| along - last < room)
            {
                continue;
            }
            last_label = Some(along);
            if axis == 0 {
                canvas.fill([-1 - TICK, y], [-1, y], INK);
                canvas.label([-2 * TICK, y], Align::End, &caption::latitude(angle));
            } else {
                canvas.fill([x, down], [x, down + TICK], INK);
                canvas.label([x, down + 17], Align::Middle, &caption::longitude(angle));
            }
        }
    }
}
