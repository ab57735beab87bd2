//! The frequency with the greatest E(f) at each point of a block.

use super::integrals::{BLOCK, Lanes, Rings, ZEROS};
use super::quadrature::Cell;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Peaks {
    pub(super) rings: Rings,
    pub(super) index: [usize; BLOCK],
    /// E(f) at the frequencies listed before and after the peak's.
    beside: [Lanes; 2],
}

impl Peaks {
    pub(super) const NONE: Self =
        Self { rings: Rings::EMPTY, index: [0; BLOCK], beside: [ZEROS; 2] };

    /// Takes in frequency `at`, which can be the peak only if it `counts`. `beside` is E(f) of its
    /// two neighbours so far: an incomplete one corrects its entry when its own turn comes.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        at: usize,
        counts: bool,
        rings: &Rings,
        beside: [Option<&Lanes>; 2],
    ) {
        let mut touches_peak = false;
        for (point, &energy) in rings.energy.iter().enumerate() {
            touches_peak |=
                (energy >= self.rings.energy[point]) | (self.index[point].abs_diff(at) == 1);
        }
        if touches_peak {
            self.track(at, counts, rings, beside.map(|energy| energy.unwrap_or(&ZEROS)));
        }
    }

    /// Of equal peaks, the first in the list of frequencies counts.
    #[inline(always)]
    fn track(&mut self, at: usize, counts: bool, rings: &Rings, beside: [&Lanes; 2]) {
        for (point, &energy) in rings.energy.iter().enumerate() {
            let (highest, index) = (self.rings.energy[point], self.index[point]);
            let wins = counts & ((energy > highest) | ((energy == highest) & (at < index)));
            let keep = |old: &mut f64, new: f64| *old = if wins { new } else { *old };
            keep(&mut self.rings.energy[point], energy);
            keep(&mut self.rings.east[point], rings.east[point]);
            keep(&mut self.rings.north[point], rings.north[point]);
            self.index[point] = if wins { at } else { index };
            for (side, is_here) in [index == at + 1, index + 1 == at].into_iter().enumerate() {
                let known = &mut self.beside[side][point];
                *known = if is_here { energy } else { *known };
                keep(known, beside[side][point]);
            }
        }
    }

    /// The vertex of the parabola through the peak and its neighbours, if it has two lower ones.
    pub(super) fn fitted_frequency(&self, point: usize, cells: &[Cell]) -> f64 {
        let at = self.index[point];
        let centre = cells[at].frequency;
        let drops = [0, 1].map(|side| self.rings.energy[point] - self.beside[side][point]);
        if at == 0 || at + 1 == cells.len() || drops[0] < 0.0 || drops[1] < 0.0 {
            return centre;
        }
        let (before, after) = (centre - cells[at - 1].frequency, cells[at + 1].frequency - centre);
        let curvature = drops[0] * after + drops[1] * before;
        if curvature == 0.0 {
            return centre;
        }
        centre + (drops[0] * after * after - drops[1] * before * before) / (2.0 * curvature)
    }
}
