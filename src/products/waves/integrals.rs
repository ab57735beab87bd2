//! The running sums at the grid points.
//!
//! The points are kept in blocks, with an array for each sum, so that the loops vectorise.

use std::array;

use super::dispersion::{Wave, deep_drift, deep_wavenumber};
use super::options::PointValues;
use super::peaks::Peaks;
use super::quadrature::{Cell, Spoke};
use super::{WaveOptions, WaveParameter};
use crate::error::Result;
use crate::limits;

/// The points in a block. A few bins of that size fit the first cache.
pub(super) const BLOCK: usize = 512;

pub(super) type Lanes = [f64; BLOCK];

pub(super) const ZEROS: Lanes = [0.0; BLOCK];

/// Energy density summed over directions, and its components towards east and north.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Rings {
    pub(super) energy: Lanes,
    pub(super) east: Lanes,
    pub(super) north: Lanes,
}

impl Rings {
    pub(super) const EMPTY: Self = Self { energy: ZEROS, east: ZEROS, north: ZEROS };

    /// Adds several directions in one pass. The order of the additions is that of `bins`.
    #[inline(always)]
    pub(super) fn add<const N: usize>(&mut self, mut bins: [(Spoke, &[f64]); N]) {
        // The loop is vectorised only if the compiler sees that all lengths are the same.
        let count = bins[0].1.len().min(BLOCK);
        for (_, densities) in &mut bins {
            *densities = &densities[..count];
        }
        for point in 0..count {
            let (mut energy, mut east, mut north) =
                (self.energy[point], self.east[point], self.north[point]);
            for (spoke, densities) in &bins {
                energy += spoke.energy * densities[point];
                east += spoke.east * densities[point];
                north += spoke.north * densities[point];
            }
            (self.energy[point], self.east[point], self.north[point]) = (energy, east, north);
        }
    }
}

/// An integral over frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sum {
    Moment(i8),
    /// The components of the energy.
    East,
    North,
    /// The length of each frequency's vector of components.
    Resultant,
    /// f E(f)².
    Squares,
    Slope,
    DriftEast,
    DriftNorth,
}

impl Sum {
    /// What a parameter needs besides m₀, and whether it needs the peak.
    fn behind(parameter: WaveParameter) -> (Vec<Self>, bool) {
        use WaveParameter::*;

        let moments = |orders: &[i8]| orders.iter().copied().map(Self::Moment).collect::<Vec<_>>();
        match parameter {
            SignificantHeight => (vec![], false),
            Moment(order) => (moments(&[order]), false),
            EnergyPeriod | Steepness => (moments(&[-1]), false),
            MeanPeriod => (moments(&[1]), false),
            ZeroCrossingPeriod => (moments(&[2]), false),
            PeakPeriod | PeakBinPeriod | PeakDirection => (vec![], true),
            MeanDirection | DirectionalSpread | EastwardHeight | NorthwardHeight => {
                (vec![Self::East, Self::North], false)
            }
            DirectionalWidth => (vec![Self::Resultant], false),
            Peakedness => (vec![Self::Squares], false),
            MeanSquareSlope => (vec![Self::Slope], false),
            StokesDrift | EastwardStokesDrift | NorthwardStokesDrift => {
                (vec![Self::DriftEast, Self::DriftNorth], false)
            }
            Kurtosis | BenjaminFeirIndex | MaximumHeight | PeriodOfMaximum => {
                ([moments(&[-1, 1, 2]), vec![Self::Squares]].concat(), true)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Totals(Lanes);

/// The sums that the wanted parameters need, and no others.
#[derive(Clone, Debug)]
pub(super) struct Integrals {
    pub(super) cells: Vec<Cell>,
    pub(super) depth: Option<PointValues>,
    sums: Vec<Sum>,
    /// For each block, one for each of `sums`.
    totals: Vec<Totals>,
    /// One for each block, or none.
    pub(super) peaks: Vec<Peaks>,
}

impl Integrals {
    pub(super) fn new(points: usize, frequencies: &[f64], options: &WaveOptions) -> Result<Self> {
        let (mut sums, mut needs_peak) = (vec![Sum::Moment(0)], false);
        for parameter in WaveParameter::all().filter(|&parameter| options.wants(parameter)) {
            let (mut needed, with_peak) = Sum::behind(parameter);
            needed.retain(|sum| !sums.contains(sum));
            sums.extend(needed);
            needs_peak |= with_peak;
        }
        let blocks = points.div_ceil(BLOCK);
        Ok(Self {
            cells: Cell::all(frequencies, options)?,
            depth: options.depth.clone(),
            totals: limits::filled(Totals(ZEROS), blocks.saturating_mul(sums.len()))?,
            peaks: limits::filled(Peaks::NONE, if needs_peak { blocks } else { 0 })?,
            sums,
        })
    }

    /// Adds frequency `at` to a block, once it has all its directions. `beside` is as
    /// [`Peaks::add`] takes it.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        block: usize,
        at: usize,
        rings: &Rings,
        beside: [Option<&Lanes>; 2],
    ) {
        let (cell, Rings { energy, east, north }) = (&self.cells[at], rings);
        let mut in_depth = None;
        let totals = &mut self.totals[block * self.sums.len()..];
        for (&sum, totals) in self.sums.iter().zip(totals) {
            let weight = cell.weight(if let Sum::Moment(order) = sum { order } else { 0 });
            match sum {
                Sum::Moment(_) => totals.add(|n| energy[n] * weight),
                Sum::East => totals.add(|n| east[n] * weight),
                Sum::North => totals.add(|n| north[n] * weight),
                Sum::Resultant => {
                    totals.add(|n| (east[n] * east[n] + north[n] * north[n]).sqrt() * weight)
                }
                Sum::Squares => {
                    let weight = cell.weight_of_square();
                    totals.add(|n| energy[n] * energy[n] * weight);
                }
                Sum::Slope | Sum::DriftEast | Sum::DriftNorth => {
                    let DepthWeights { slope, drift } = in_depth
                        .get_or_insert_with(|| DepthWeights::new(cell, self.depth.as_ref(), block));
                    match sum {
                        Sum::Slope => totals.add(|n| energy[n] * slope[n]),
                        Sum::DriftEast => totals.add(|n| east[n] * drift[n]),
                        _ => totals.add(|n| north[n] * drift[n]),
                    }
                }
            }
        }
        if let Some(peaks) = self.peaks.get_mut(block) {
            peaks.add(at, cell.width > 0.0, rings, beside);
        }
    }

    /// NaN if the sum is not kept.
    pub(super) fn total(&self, sum: Sum, point: usize) -> f64 {
        let Some(at) = self.sums.iter().position(|&kept| kept == sum) else { return f64::NAN };
        self.totals[point / BLOCK * self.sums.len() + at].0[point % BLOCK]
    }
}

impl Totals {
    #[inline(always)]
    fn add(&mut self, term: impl Fn(usize) -> f64) {
        for (lane, total) in self.0.iter_mut().enumerate() {
            *total += term(lane);
        }
    }
}

/// What a unit density of one frequency adds to the sums that depend on the depth. The waves of the
/// tail are too short to feel the bottom.
struct DepthWeights {
    slope: Lanes,
    drift: Lanes,
}

impl DepthWeights {
    fn new(cell: &Cell, depth: Option<&PointValues>, block: usize) -> Self {
        // In deep water, k² goes with f⁴ and the drift with f³.
        let slope_of_tail = deep_wavenumber(1.0).powi(2) * cell.weight_of_tail(4);
        let drift_of_tail = deep_drift(1.0) * cell.weight_of_tail(3);
        let weights = |depth| {
            let wave = Wave::new(cell.frequency, depth);
            let slope = wave.wavenumber.powi(2) * cell.width + slope_of_tail;
            (slope, wave.drift() * cell.width + drift_of_tail)
        };
        let both: [_; BLOCK] = match depth {
            Some(depth) => array::from_fn(|lane| weights(depth.at(block * BLOCK + lane))),
            None => [weights(f64::INFINITY); BLOCK],
        };
        Self { slope: both.map(|pair| pair.0), drift: both.map(|pair| pair.1) }
    }
}
