//! The statistics of the highest waves in a weakly nonlinear sea.
//!
//! The formulas, their fitted factors and their bounds are those of Janssen, Shallow-water
//! version of the freak wave warning system, ECMWF Technical Memorandum 813, as ECMWF's wave model
//! applies them. Lengths are in units of 1 / k, and speeds in units of √(g / k).

use std::f64::consts::{PI, SQRT_2, TAU};

use super::dispersion::Wave;

/// The length of the record that the maximum is expected in, in seconds.
const DURATION: f64 = 1200.0;

const EULER_GAMMA: f64 = 0.577_215_664_9;

/// The expansion in steepness fails below this k d. Above the other, the depth has no effect.
const SHALLOWEST: f64 = 0.75;
const DEEPEST: f64 = 1e9;

pub(super) struct SeaState {
    /// m₋₁ to m₂.
    pub(super) moments: [f64; 4],
    pub(super) peakedness: f64,
    /// The directional spread at the peak's frequency.
    pub(super) peak_spread: f64,
    pub(super) depth: f64,
}

pub(super) struct Extremes {
    pub(super) benjamin_feir_index: f64,
    pub(super) kurtosis: f64,
    skewness: f64,
    /// Longuet-Higgins' spectral width ν.
    bandwidth: f64,
    mean_period: f64,
}

impl Extremes {
    pub(super) fn of(sea: &SeaState) -> Self {
        let [inverse, variance, first, second] = sea.moments;
        let bandwidth = (variance / first * second / first - 1.0).max(f64::EPSILON).sqrt();
        let wavenumber = Wave::new(0.89 * variance / inverse, sea.depth).wavenumber;
        let train = WaveTrain::new(wavenumber * sea.depth, sea.peak_spread / bandwidth);

        // BFI = √2 ε / δ, with the steepness ε = k √m₀ and the width δ = 1 / (√π Qp).
        let deep_index = (TAU * variance).sqrt() * wavenumber * sea.peakedness.clamp(0.5, 15.0);
        let squared_index =
            (deep_index.powi(2) * train.focusing().clamp(-4.0, 4.0)).clamp(-5.0, 5.0);

        let steepness = wavenumber.max(SHALLOWEST / sea.depth) * variance.sqrt();
        let (harmonic, set_down) = (train.second_harmonic(), train.set_down());
        let bound = 0.93
            * 8.0
            * steepness.powi(2)
            * (harmonic.powi(2) / 2.0 + (harmonic + set_down).powi(2));
        let dynamic = squared_index * dynamic_kurtosis(train.width_ratio().min(16.0));
        Self {
            benjamin_feir_index: squared_index.abs().sqrt().copysign(squared_index),
            kurtosis: (bound + dynamic).clamp(-0.25, 0.25),
            skewness: (1.12 * 2.0 * steepness * (harmonic + 0.9 * set_down)).clamp(0.0, 0.25),
            bandwidth,
            mean_period: variance / first,
        }
    }

    /// The expected maximum h of the envelope's height, in units of the significant height.
    ///
    /// The energy E = 2 h² has a stretched exponential distribution, which is fitted to the
    /// Edgeworth distribution at E = 10. In a Gaussian sea `stretch` is 0.
    pub(super) fn relative_height(&self) -> f64 {
        let excess = (1.0 + 40.0 * self.kurtosis + 230.0 * self.skewness.powi(2)).max(0.1).ln();
        let stretch = excess / ((10.0 - excess).powi(2) - 20.0 + 2.0 * excess);
        let groups = 2.0 * TAU.sqrt() * self.bandwidth * DURATION / self.mean_period;
        let improve = |height: f64, _| {
            let gaussian = (groups.max(1.0) * height).ln() + EULER_GAMMA;
            let energy = gaussian + stretch * (gaussian * (gaussian - 2.0) + PI * PI / 6.0);
            (energy / 2.0).clamp(1.0, 16.0).sqrt()
        };
        (0..5).fold(2.0, improve)
    }

    /// The expected period of a wave of that height.
    pub(super) fn period(&self) -> f64 {
        let width = self.bandwidth / (SQRT_2 * self.relative_height());
        self.mean_period * (1.0 + 0.5 * width.powi(2) + 0.75 * width.powi(4))
    }
}

/// The kurtosis that four-wave interactions give for each unit of BFI². It is positive in a
/// long-crested sea, where the `ratio` R is below 1, and negative in a short-crested one.
fn dynamic_kurtosis(ratio: f64) -> f64 {
    let root = 3_f64.sqrt();
    let fit = |r: f64| {
        let term = 2.0 * root / PI;
        1.0 - 2.0 * term * r.sqrt() + (term + 1.0 / 3.0) * r + (term - 4.0 / 3.0) * r * r
    };
    0.9 * PI / (3.0 * root) * if ratio > 1.0 { -fit(1.0 / ratio) / ratio } else { fit(ratio) }
}

/// A narrow-banded train of waves.
struct WaveTrain {
    depth: f64,
    /// tanh(k d), which is also the square of the phase speed.
    tanh: f64,
    /// The group speed divided by the phase speed.
    group: f64,
    /// The square of the directional spread divided by the bandwidth.
    aspect: f64,
}

impl WaveTrain {
    fn new(depth: f64, spread_by_bandwidth: f64) -> Self {
        let depth = depth.clamp(SHALLOWEST, DEEPEST);
        let group = 0.5 + depth / (2.0 * depth).sinh();
        Self { depth, tanh: depth.tanh(), group, aspect: spread_by_bandwidth.powi(2) }
    }

    fn sech_squared(&self) -> f64 {
        1.0 - self.tanh * self.tanh
    }

    /// How far the square of the group speed is below that of long waves.
    fn lag(&self) -> f64 {
        self.depth - self.group * self.group * self.tanh
    }

    /// The curvature of the dispersion relation, which is 1 in deep water.
    fn curvature(&self) -> f64 {
        let (depth, tanh, sech) = (self.depth, self.tanh, self.sech_squared());
        (tanh - depth * sech).powi(2) + 4.0 * (depth * tanh).powi(2) * sech
    }

    /// From 0 for a long-crested sea to 1, where the induced current flows round the wave groups.
    fn short_crestedness(&self) -> f64 {
        self.aspect / (self.aspect + self.lag() / (self.depth * self.group * self.group))
    }

    /// How strongly the induced current is coupled to the waves, in units of the phase speed.
    fn coupling(&self) -> f64 {
        2.0 + self.group * self.sech_squared()
    }

    /// The factor of BFI² for the depth. In a long-crested sea it is negative below k d = 1.363.
    fn focusing(&self) -> f64 {
        let (tanh, square) = (self.tanh, self.tanh * self.tanh);
        let stokes = (9.0 * square * square - 10.0 * square + 9.0) / (8.0 * square * tanh);
        let current = (tanh * (2.0 * self.group - 0.5).powi(2) / self.lag() + 1.0) / self.depth;
        let sideways = self.short_crestedness() * self.coupling().powi(2) / (4.0 * self.lag());
        4.0 * self.group.powi(2) * tanh * (stokes - current + sideways) / self.curvature()
    }

    fn second_harmonic(&self) -> f64 {
        (3.0 - self.tanh * self.tanh) / (4.0 * self.tanh.powi(3))
    }

    /// The change of the mean level under a wave group.
    fn set_down(&self) -> f64 {
        let along = 2.0 * self.depth * self.sech_squared() / self.tanh + 1.0;
        (self.short_crestedness() * self.group * self.coupling() - along) / (4.0 * self.lag())
    }

    /// R, which weighs the directional spread against the bandwidth.
    fn width_ratio(&self) -> f64 {
        self.aspect * 4.0 * self.group.powi(3) * self.tanh.powi(2) / self.curvature()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_crested_waves_stop_focusing_at_the_known_depth() {
        let focusing = |depth| WaveTrain::new(depth, 0.0).focusing();
        assert!(focusing(1.362) < 0.0 && focusing(1.364) > 0.0);
        assert!((focusing(f64::INFINITY) - 1.0).abs() < 1e-6);
    }

    #[test]
    fn the_dynamic_kurtosis_changes_its_sign_where_the_two_widths_balance() {
        assert!(dynamic_kurtosis(1.0).abs() < 1e-12);
        assert!(dynamic_kurtosis(0.9) > 0.0 && dynamic_kurtosis(1.1) < 0.0);
    }
}
