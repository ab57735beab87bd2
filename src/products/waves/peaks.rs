//! The frequency with the greatest E(f) at each point of a block.

use super::integrals::{BLOCK, Lanes, Rings, ZEROS};
use super::quadrature::Cell;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Peaks {
    pub(super) rings: Rings,
    index: [u32; BLOCK],
    /// E(f) at the frequencies listed before and after the peak's.
    beside: [Lanes; 2],
}

impl Peaks {
    pub(super) const NONE: Self =
        Self { rings: Rings::EMPTY, index: [0; BLOCK], beside: [ZEROS; 2] };

    /// Takes in frequency `at`, which can be the peak only if it `counts`. `beside` is E(f) of its
    /// two neighbours, if they are complete: another makes its entry when its own turn comes.
    /// Of equal peaks, the first in the list of frequencies counts.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        at: usize,
        counts: bool,
        rings: &Rings,
        beside: [Option<&Lanes>; 2],
    ) {
        // One array a loop, with masks in the place of branches, so that the loops vectorise.
        let (at, mut wins) = (at as u32, [0; BLOCK]);
        let (mut any_wins, mut any_is_beside) = (0, [false; 2]);
        for (point, wins) in wins.iter_mut().enumerate() {
            let (energy, highest, index) =
                (rings.energy[point], self.rings.energy[point], self.index[point]);
            *wins = mask(counts & ((energy > highest) | ((energy == highest) & (at < index))));
            any_wins |= *wins;
            any_is_beside[0] |= index == at + 1;
            any_is_beside[1] |= index + 1 == at;
        }
        for (side, peak) in [at + 1, at.wrapping_sub(1)].into_iter().enumerate() {
            if any_is_beside[side] {
                blend(&mut self.beside[side], &rings.energy, |point| {
                    mask(self.index[point] == peak)
                });
            }
        }
        if any_wins == 0 {
            return;
        }
        let [before, after] = &mut self.beside;
        for (known, new) in [
            (&mut self.rings.energy, &rings.energy),
            (&mut self.rings.east, &rings.east),
            (&mut self.rings.north, &rings.north),
            (before, beside[0].unwrap_or(&ZEROS)),
            (after, beside[1].unwrap_or(&ZEROS)),
        ] {
            blend(known, new, |point| wins[point]);
        }
        for (index, wins) in self.index.iter_mut().zip(wins) {
            *index ^= (*index ^ at) & wins as u32;
        }
    }

    pub(super) fn bin_frequency(&self, point: usize, cells: &[Cell]) -> f64 {
        cells[self.index[point] as usize].frequency
    }

    /// The vertex of the parabola through the peak and its neighbours, if it has two lower ones.
    pub(super) fn fitted_frequency(&self, point: usize, cells: &[Cell]) -> f64 {
        let at = self.index[point] as usize;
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

#[inline(always)]
fn mask(holds: bool) -> u64 {
    u64::from(holds).wrapping_neg()
}

/// Takes the `new` values at the points whose mask is set.
#[inline(always)]
fn blend(known: &mut Lanes, new: &Lanes, mask: impl Fn(usize) -> u64) {
    for (point, (known, new)) in known.iter_mut().zip(new).enumerate() {
        *known =
            f64::from_bits(known.to_bits() ^ ((known.to_bits() ^ new.to_bits()) & mask(point)));
    }
}
