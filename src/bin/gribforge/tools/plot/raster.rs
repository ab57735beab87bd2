//! A field's value at each pixel of a map.
//!
//! Where the grid is about as fine as the pixels, each point is spread over the pixels around it.
//! Elsewhere the grid is asked for its value at every few pixels, which costs far more for each.

use super::canvas::Point;
use super::layer::Layer;
use super::view::View;

/// The widest spacing of points, in pixels, at which they are spread.
const DENSE: f64 = 3.0;
/// The side of the squares in which points are counted, in pixels.
const SQUARE: usize = 8;
/// The grid is asked at the corners of blocks with this side, in pixels.
const BLOCK: usize = 3;
/// The radius of the dot for a point of a grid that has no area, in pixels.
const DOT: f64 = 8.0;

/// Row by row, with `None` beyond the grid and NaN where values are missing. `points` says where on
/// the page each of the layer's points is.
pub fn of(
    layer: &Layer,
    points: &[Option<Point>],
    view: &View,
    is_smooth: bool,
) -> Vec<Option<f64>> {
    let size = view.size.map(|pixels| pixels as usize);
    let spread = |reach| spread(points, &layer.values, size, reach, is_smooth);
    let mut pixels = match spacing(points, size) {
        spacing if spacing <= DENSE => spread(spacing.max(0.75) * 1.2),
        _ => vec![None; size[0] * size[1]],
    };
    fill(&mut pixels, size, is_smooth, |x, y| {
        layer.at(view.place([x, y].map(|pixel| pixel as f64 + 0.5))?, is_smooth)
    });
    if pixels.iter().all(Option::is_none) { spread(DOT) } else { pixels }
}

/// The mean distance between points where there are any, up to about [`SQUARE`].
fn spacing(points: &[Option<Point>], size: [usize; 2]) -> f64 {
    let [across, down] = size.map(|pixels| pixels / SQUARE);
    let mut counts = vec![0_u32; across * down];
    for point in points.iter().flatten().filter(|[x, y]| x.min(*y) >= 0.0) {
        let [x, y] = point.map(|at| at as usize / SQUARE);
        if x < across && y < down {
            counts[y * across + x] += 1;
        }
    }
    counts.retain(|&count| count > 0);
    counts.sort_unstable();
    counts
        .get(counts.len() / 2)
        .map_or(f64::INFINITY, |&usual| SQUARE as f64 / f64::from(usual).sqrt())
}

#[derive(Clone, Copy, Default)]
struct Gathered {
    /// The weight and the value of the closest point.
    closest: [f64; 2],
    /// The sums of the weights, and of the weighted values.
    sums: [f64; 2],
}

/// Gives each pixel its closest point within reach, or if smooth a mean weighted by closeness.
fn spread(
    points: &[Option<Point>],
    values: &[f64],
    size: [usize; 2],
    reach: f64,
    is_smooth: bool,
) -> Vec<Option<f64>> {
    let mut pixels = vec![Gathered::default(); size[0] * size[1]];
    let near =
        |at: f64, count: usize| (at - reach + 0.5) as usize..count.min((at + reach + 0.5) as usize);
    for (point, &value) in points.iter().zip(values) {
        let Some([x, y]) = *point else { continue };
        for row in near(y, size[1]) {
            for column in near(x, size[0]) {
                let [dx, dy] = [column as f64 + 0.5 - x, row as f64 + 0.5 - y];
                let weight = (1.0 - (dx * dx + dy * dy) / (reach * reach)).max(0.0).powi(3);
                let Gathered { closest, sums } = &mut pixels[row * size[0] + column];
                if weight > closest[0] {
                    *closest = [weight, value];
                }
                if !value.is_nan() {
                    *sums = [sums[0] + weight, sums[1] + weight * value];
                }
            }
        }
    }
    let value = |Gathered { closest: [weight, closest], sums }| {
        (weight > 0.0)
            .then(|| if is_smooth && !closest.is_nan() { sums[1] / sums[0] } else { closest })
    };
    pixels.into_iter().map(value).collect()
}

/// Fills the pixels that have no value. `ask` is called for each pixel only in blocks with an edge.
fn fill(
    pixels: &mut [Option<f64>],
    [across, down]: [usize; 2],
    is_smooth: bool,
    ask: impl Fn(usize, usize) -> Option<f64>,
) {
    let columns = across / BLOCK + 2;
    let mut known = vec![None; columns * (down / BLOCK + 2)];
    for (index, pixel) in pixels.iter_mut().enumerate().filter(|(_, pixel)| pixel.is_none()) {
        let (x, y) = (index % across, index / across);
        let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[right, below]| {
            let (column, row) = (x / BLOCK + right, y / BLOCK + below);
            *known[row * columns + column].get_or_insert_with(|| ask(column * BLOCK, row * BLOCK))
        });
        *pixel = match corners {
            _ if corners
                .iter()
                .all(|corner| corner.map(f64::to_bits) == corners[0].map(f64::to_bits)) =>
            {
                corners[0]
            }
            [Some(a), Some(b), Some(c), Some(d)] if is_smooth && (a + b + c + d).is_finite() => {
                let [right, below] = [x, y].map(|at| (at % BLOCK) as f64 / BLOCK as f64);
                let (upper, lower) = (a + (b - a) * right, c + (d - c) * right);
                Some(upper + (lower - upper) * below)
            }
            _ => ask(x, y),
        };
    }
}
