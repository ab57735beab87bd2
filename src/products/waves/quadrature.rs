//! The midpoint rule: each bin's density holds over a cell that reaches halfway to its neighbours.

use std::f64::consts::TAU;
use std::ops::Range;

use super::WaveOptions;
use crate::error::{Result, fail};

/// The cells of `frequencies`, in hertz. The two at the ends are centred on their frequency.
pub(super) fn frequency_cells(frequencies: &[f64]) -> Result<Vec<Range<f64>>> {
    let is_ordered =
        frequencies.is_sorted_by(|a, b| a < b) || frequencies.is_sorted_by(|a, b| a > b);
    if frequencies.len() < 2 || !is_ordered || frequencies.iter().any(|&f| f <= 0.0) {
        fail!(InvalidArgument, "a spectrum needs two or more positive frequencies, in order");
    }
    let last = frequencies.len() - 1;
    let cell = |n: usize| {
        let centre = frequencies[n];
        let before = if n > 0 { frequencies[n - 1] } else { 2.0 * centre - frequencies[1] };
        let after = if n < last { frequencies[n + 1] } else { 2.0 * centre - frequencies[n - 1] };
        ((centre + before.min(after)) / 2.0).max(0.0)..(centre + before.max(after)) / 2.0
    };
    Ok((0..=last).map(cell).collect())
}

/// The indices of some directions, clockwise.
pub(super) struct Compass {
    pub(super) order: Vec<usize>,
    /// Whether the last is next to the first. If one gap is 1.5 times as wide as any other, the
    /// directions cover only a sector, and `order` goes from one of its edges to the other.
    pub(super) is_circle: bool,
}

impl Compass {
    pub(super) fn of(degrees: &[f64]) -> Self {
        let count = degrees.len();
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| {
            degrees[a].rem_euclid(360.0).total_cmp(&degrees[b].rem_euclid(360.0))
        });
        let mut gaps: Vec<_> = (0..count).map(|n| (gap_after(degrees, &order, n), n)).collect();
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        match gaps[..] {
            [.., (second, _), (widest, edge)] if widest > 1.5 * second => {
                order.rotate_left(edge + 1);
                Self { order, is_circle: false }
            }
            _ => Self { order, is_circle: true },
        }
    }
}

fn gap_after(degrees: &[f64], order: &[usize], n: usize) -> f64 {
    (degrees[order[(n + 1) % order.len()]] - degrees[order[n]]).rem_euclid(360.0)
}

/// The widths of the cells of `degrees`, in radians. Those at the edges of a sector are centred on
/// their direction.
pub(crate) fn direction_widths(degrees: &[f64]) -> Vec<f64> {
    let count = degrees.len();
    if count < 2 {
        return vec![TAU; count];
    }
    let Compass { order, is_circle } = Compass::of(degrees);
    let mut widths = vec![0.0; count];
    for (n, &index) in order.iter().enumerate() {
        let [before, after] = [(n + count - 1) % count, n].map(|n| gap_after(degrees, &order, n));
        let is_edge = !is_circle && (n == 0 || n + 1 == count);
        widths[index] =
            if is_edge { before.min(after) } else { (before + after) / 2.0 }.to_radians();
    }
    widths
}

/// What a unit density in one direction adds to the energy, and to its two components.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spoke {
    pub(super) energy: f64,
    pub(super) east: f64,
    pub(super) north: f64,
}

impl Spoke {
    /// One for each of `degrees`. Without directions the bins are E(f), and there is one in all.
    pub(super) fn all(degrees: &[f64]) -> Vec<Self> {
        if degrees.is_empty() {
            return vec![Self { energy: 1.0, east: 0.0, north: 0.0 }];
        }
        let spoke = |(degrees, width): (&f64, f64)| {
            let (east, north) = degrees.to_radians().sin_cos();
            Self { energy: width, east: east * width, north: north * width }
        };
        degrees.iter().zip(direction_widths(degrees)).map(spoke).collect()
    }
}

/// With an endless f⁻⁵ tail, m₄ and the slope would be infinite. Their tail ends at this frequency,
/// in hertz, near which surface tension becomes as strong as gravity.
const CAPILLARY_FREQUENCY: f64 = 10.0;

/// One frequency's place in the quadrature.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) frequency: f64,
    /// The part of its cell, in hertz, that lies within the periods asked for.
    pub(super) width: f64,
    /// The frequencies beyond the cell over which its density falls as f⁻⁵.
    tail: Option<Range<f64>>,
}

impl Cell {
    pub(super) fn all(frequencies: &[f64], options: &WaveOptions) -> Result<Vec<Self>> {
        let (shortest, longest) = (*options.periods.start(), *options.periods.end());
        if !(shortest >= 0.0 && shortest < longest) {
            fail!(InvalidArgument, "{shortest} to {longest} s is not a range of periods");
        }
        let within =
            |cell: Range<f64>| cell.start.max(1.0 / longest)..cell.end.min(1.0 / shortest.abs());
        let highest = frequencies.iter().copied().fold(0.0, f64::max);
        let cell = |(edges, &frequency): (Range<f64>, &f64)| {
            let has_tail = options.has_tail && frequency == highest;
            let tail = has_tail.then(|| within(edges.end..f64::INFINITY));
            let Range { start, end } = within(edges);
            Self {
                frequency,
                width: (end - start).max(0.0),
                tail: tail.filter(|tail| !tail.is_empty()),
            }
        };
        Ok(frequency_cells(frequencies)?.into_iter().zip(frequencies).map(cell).collect())
    }

    /// What a unit density adds to the moment of this order.
    pub(super) fn weight(&self, order: i8) -> f64 {
        self.frequency.powi(order.into()) * self.width + self.weight_of_tail(order)
    }

    /// The part of that which is due to the tail.
    pub(super) fn weight_of_tail(&self, order: i8) -> f64 {
        self.frequency.powi(5) * self.integral_over_tail(i32::from(order) - 5)
    }

    /// What a unit density adds to the integral of f E(f)².
    pub(super) fn weight_of_square(&self) -> f64 {
        self.frequency * self.width + self.frequency.powi(10) * self.integral_over_tail(-9)
    }

    /// The integral of f to this power, which is at most -1.
    fn integral_over_tail(&self, power: i32) -> f64 {
        match (&self.tail, power + 1) {
            (None, _) => 0.0,
            (Some(tail), 0) => (tail.end.min(CAPILLARY_FREQUENCY) / tail.start).ln().max(0.0),
            (Some(tail), raised) => {
                (tail.end.powi(raised) - tail.start.powi(raised)) / f64::from(raised)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frequency_cells_meet_halfway() {
        assert_eq!(frequency_cells(&[1.0, 2.0, 4.0]).unwrap(), [0.5..1.5, 1.5..3.0, 3.0..5.0]);
        assert_eq!(frequency_cells(&[4.0, 2.0, 1.0]).unwrap(), [3.0..5.0, 1.5..3.0, 0.5..1.5]);
        assert!(frequency_cells(&[1.0, 4.0, 2.0]).is_err());
    }

    #[test]
    fn directions_fill_the_circle_or_their_sector() {
        let degrees = |directions| -> Vec<f64> {
            direction_widths(directions).iter().map(|width| width.to_degrees().round()).collect()
        };
        assert_eq!(degrees(&[270.0, 0.0, 90.0, 180.0]), [90.0; 4]);
        assert_eq!(degrees(&[350.0, 0.0, 10.0]), [10.0; 3]);
        assert_eq!(degrees(&[0.0, 100.0, 240.0]), [110.0, 120.0, 130.0]);
    }
}
