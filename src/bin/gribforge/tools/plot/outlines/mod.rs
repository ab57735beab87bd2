//! Coastlines and borders, from Natural Earth. `tools/update_outlines.py` writes the two tables,
//! and describes their format.

use std::iter;

use super::canvas::Point;
use super::projection::Place;
use super::strokes::{Strokes, distance};
use super::view::View;

pub static COASTS: &[u8] = include_bytes!("coasts.bin");
pub static BORDERS: &[u8] = include_bytes!("borders.bin");

const STEPS_PER_DEGREE: f64 = 100.0;
/// Longer segments are divided, so that they bend with the projection. It is in degrees.
const LONGEST: f64 = 0.5;
/// Details below this many pixels would only thicken the line.
const FINEST: f64 = 1.5;

pub fn trace(table: &[u8], view: &View, strokes: &mut Strokes) {
    for line in lines(table) {
        let mut pen: Option<(Place, Point)> = None;
        for place in divided(&line) {
            let next = view.point(place).map(|point| (place, point));
            if let (Some(from), Some(to)) = (pen, next) {
                let is_open_end = line.last() == Some(&place) && line[0] != place;
                if distance(from.1, to.1) < FINEST && !is_open_end {
                    continue;
                } else if !crosses_seam(view, from, to) {
                    strokes.line(from.1, to.1);
                }
            }
            pen = next;
        }
    }
}

/// Where a segment leaves the map at one edge and comes back at another, its middle lies at an end.
fn crosses_seam(view: &View, from: (Place, Point), to: (Place, Point)) -> bool {
    let length = distance(from.1, to.1);
    let is_between = |middle| distance(from.1, middle).max(distance(middle, to.1)) < 0.75 * length;
    length > 20.0
        && !view.point([0, 1].map(|n| (from.0[n] + to.0[n]) / 2.0)).is_some_and(is_between)
}

fn divided(line: &[Place]) -> impl Iterator<Item = Place> {
    let pieces = line.windows(2).flat_map(|ends| {
        let count = (distance(ends[0], ends[1]) / LONGEST).ceil();
        let at = move |share: f64| [0, 1].map(|n| ends[0][n] + (ends[1][n] - ends[0][n]) * share);
        (0..count as u32).map(move |piece| at(f64::from(piece) / count))
    });
    pieces.chain(line.last().copied())
}

fn lines(table: &[u8]) -> impl Iterator<Item = Vec<Place>> {
    let mut numbers = table.split_inclusive(|&byte| byte < 128).map(|bytes| {
        let zigzag = bytes.iter().rev().fold(0, |high, byte| high << 7 | i32::from(byte & 127));
        (zigzag >> 1) ^ -(zigzag & 1)
    });
    let (mut longitude, mut latitude) = (0, 0);
    iter::from_fn(move || {
        let places = (0..numbers.next()?).map(|_| {
            longitude += numbers.next()?;
            latitude += numbers.next()?;
            Some([latitude, longitude].map(|steps| f64::from(steps) / STEPS_PER_DEGREE))
        });
        places.collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn capes_lie_on_coasts_and_basel_on_a_border() {
        let passes =
            |table, place| lines(table).flatten().any(|other| distance(place, other) < 0.1);
        let (agulhas, frio, basel) = ([-34.83, 20.0], [-23.0, -42.0], [47.59, 7.59]);
        assert!(passes(COASTS, agulhas) && passes(COASTS, frio) && !passes(COASTS, basel));
        assert!(passes(BORDERS, basel) && !passes(BORDERS, agulhas));
    }
}
