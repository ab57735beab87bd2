//! Linear waves in water of any depth, for which ω² = g k tanh(k d).

use std::f64::consts::TAU;

const GRAVITY: f64 = 9.806_65;

/// From this k d on, tanh(k d) is within 10⁻⁸ of 1.
const DEEP: f64 = 10.0;

pub(super) fn deep_wavenumber(frequency: f64) -> f64 {
    (TAU * frequency).powi(2) / GRAVITY
}

/// [`Wave::drift`] in deep water.
pub(super) fn deep_drift(frequency: f64) -> f64 {
    2.0 * TAU * frequency * deep_wavenumber(frequency)
}

pub(super) struct Wave {
    frequency: f64,
    /// k, in radians per metre.
    pub(super) wavenumber: f64,
}

impl Wave {
    /// The depth may be infinite.
    pub(super) fn new(frequency: f64, depth: f64) -> Self {
        let (deep, target) = (deep_wavenumber(frequency), deep_wavenumber(frequency) * depth);
        if target > DEEP {
            return Self { frequency, wavenumber: deep };
        }
        // Eckart's approximation is within 5%, and two of Newton's steps make that 10⁻⁶.
        let mut kd = target / target.tanh().sqrt();
        for _ in 0..2 {
            let tanh = kd.tanh();
            kd -= (kd * tanh - target) / (tanh + kd * (1.0 - tanh * tanh));
        }
        Self { frequency, wavenumber: kd / depth }
    }

    pub(super) fn length(&self) -> f64 {
        TAU / self.wavenumber
    }

    pub(super) fn phase_speed(&self) -> f64 {
        self.length() * self.frequency
    }

    /// The Stokes drift at the surface for each m² of variance: ω k cosh(2 k d) / sinh²(k d)
    /// (Kenyon 1969, J. Geophys. Res. 74, 6991).
    pub(super) fn drift(&self) -> f64 {
        let tanh = deep_wavenumber(self.frequency) / self.wavenumber;
        TAU * self.frequency * self.wavenumber * (1.0 + 1.0 / (tanh * tanh))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wavenumbers_solve_the_dispersion_relation() {
        for depth in (-20..60).map(|n| 1.2_f64.powi(n)) {
            let k = Wave::new(0.1, depth).wavenumber;
            assert!((k * (k * depth).tanh() / deep_wavenumber(0.1) - 1.0).abs() < 1e-6, "{depth}");
        }
        assert!(Wave::new(0.1, f64::NAN).wavenumber.is_nan());
    }
}
