//! The parameters that can be worked out from a spectrum, and their names and numbers.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, error};
use crate::keys::proposals::wave_table::Quantity;

/// A number that sums up the spectrum at a point. m<sub>n</sub> is the integral of fⁿ E(f).
///
/// Its name is given first. [`FromStr`] also takes its `shortName`, its `paramId`, its number in the
/// wave proposal's table, and its name in the Python package `wavespectra`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WaveParameter {
    /// `hs`: 4 √m₀, in metres.
    SignificantHeight,
    /// `tm10`: m₋₁ / m₀, in seconds.
    EnergyPeriod,
    /// `tm01`: m₀ / m₁, in seconds.
    MeanPeriod,
    /// `tm02`: √(m₀ / m₂), in seconds.
    ZeroCrossingPeriod,
    /// `tp`: the period at the top of a parabola through the greatest E(f) and its neighbours.
    PeakPeriod,
    /// `tpbin`: the period of the bin with the greatest E(f).
    PeakBinPeriod,
    /// `dp`: the mean direction that waves of the peak's frequency come from, in degrees true.
    PeakDirection,
    /// `dm`: the mean direction that the waves come from, in degrees true.
    MeanDirection,
    /// `spread`: σ in radians, where σ² is the mean of (2 sin(θ/2))² about the mean direction.
    DirectionalSpread,
    /// `qp`: Goda's peakedness, 2 / m₀² times the integral of f E(f)².
    Peakedness,
    /// `m-2` to `m4`: the moment of this order.
    Moment(i8),
    /// `hsu`: the eastward part of a vector of length `hs` that points where the waves go.
    EastwardHeight,
    /// `hsv`: the northward part of that vector.
    NorthwardHeight,
    /// `width`: as `spread`, but about the mean direction of each frequency.
    DirectionalWidth,
    /// `steepness`: `hs` divided by the length of a wave with the period `tm10`.
    Steepness,
    /// `mss`: the integral of k² E(f), where k is the wavenumber.
    MeanSquareSlope,
    /// `kurtosis`: the excess kurtosis C₄, which is 0 in a Gaussian sea.
    Kurtosis,
    /// `bfi`: the Benjamin-Feir index. It is negative where shallow water keeps wave groups stable.
    BenjaminFeirIndex,
    /// `hmax`: the expected height of the highest wave in 20 minutes, in metres.
    MaximumHeight,
    /// `tmax`: the period of that wave, in seconds.
    PeriodOfMaximum,
    /// `stokes`: the speed of the Stokes drift at the surface, in metres per second.
    StokesDrift,
    /// `ust`: the eastward part of the Stokes drift.
    EastwardStokesDrift,
    /// `vst`: the northward part of the Stokes drift.
    NorthwardStokesDrift,
}

use WaveParameter::*;

/// Each parameter with its name and its number in the wave proposal's table.
const PARAMETERS: [(WaveParameter, &str, u8); 29] = [
    (SignificantHeight, "hs", 20),
    (EnergyPeriod, "tm10", 40),
    (MeanPeriod, "tm01", 41),
    (ZeroCrossingPeriod, "tm02", 42),
    (PeakPeriod, "tp", 43),
    (PeakBinPeriod, "tpbin", 44),
    (PeakDirection, "dp", 30),
    (MeanDirection, "dm", 14),
    (DirectionalSpread, "spread", 32),
    (Peakedness, "qp", 53),
    (Moment(-2), "m-2", 116),
    (Moment(-1), "m-1", 115),
    (Moment(0), "m0", 110),
    (Moment(1), "m1", 111),
    (Moment(2), "m2", 112),
    (Moment(3), "m3", 113),
    (Moment(4), "m4", 114),
    (EastwardHeight, "hsu", 21),
    (NorthwardHeight, "hsv", 22),
    (DirectionalWidth, "width", 31),
    (Steepness, "steepness", 50),
    (MeanSquareSlope, "mss", 51),
    (Kurtosis, "kurtosis", 52),
    (BenjaminFeirIndex, "bfi", 54),
    (MaximumHeight, "hmax", 55),
    (PeriodOfMaximum, "tmax", 56),
    (StokesDrift, "stokes", 70),
    (EastwardStokesDrift, "ust", 71),
    (NorthwardStokesDrift, "vst", 72),
];

/// The names in `wavespectra` and in common use, and the ratified parameter that is two of ours.
const OTHER_NAMES: [(WaveParameter, &str); 15] = [
    (SignificantHeight, "hm0"),
    (EnergyPeriod, "te"),
    (EnergyPeriod, "tm-10"),
    (ZeroCrossingPeriod, "tz"),
    (PeakDirection, "dpm"),
    (DirectionalSpread, "dspr"),
    (DirectionalWidth, "wdw"),
    (DirectionalWidth, "140222"),
    (Peakedness, "goda"),
    (Peakedness, "peakedness"),
    (MeanSquareSlope, "slope"),
    (EastwardStokesDrift, "uss_x"),
    (NorthwardStokesDrift, "uss_y"),
    (EastwardHeight, "hs_u"),
    (NorthwardHeight, "hs_v"),
];

impl WaveParameter {
    /// Every parameter.
    pub fn all() -> impl Iterator<Item = Self> {
        PARAMETERS.iter().map(|row| row.0)
    }

    /// Its number in the wave proposal's table.
    pub(super) fn number(self) -> Result<u8> {
        let row = PARAMETERS.iter().find(|row| row.0 == self);
        row.map(|row| row.2).ok_or_else(|| error!(OutOfRange, "moments go from m-2 to m4"))
    }

    pub(super) fn needs_directions(self) -> bool {
        self.is_component()
            || self.is_extreme()
            || matches!(
                self,
                PeakDirection | MeanDirection | DirectionalSpread | DirectionalWidth | StokesDrift
            )
    }

    /// Whether it is the eastward or northward part of a vector.
    pub(super) fn is_component(self) -> bool {
        matches!(
            self,
            EastwardHeight | NorthwardHeight | EastwardStokesDrift | NorthwardStokesDrift
        )
    }

    fn is_extreme(self) -> bool {
        matches!(self, Kurtosis | BenjaminFeirIndex | MaximumHeight | PeriodOfMaximum)
    }

    pub(super) fn depends_on_depth(self) -> bool {
        self.is_extreme()
            || matches!(
                self,
                Steepness
                    | MeanSquareSlope
                    | StokesDrift
                    | EastwardStokesDrift
                    | NorthwardStokesDrift
            )
    }
}

impl fmt::Display for WaveParameter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Moment(order) => write!(out, "m{order}"),
            _ => {
                out.write_str(PARAMETERS.iter().find(|row| row.0 == *self).map_or("", |row| row.1))
            }
        }
    }
}

impl FromStr for WaveParameter {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let is_it = |known: &str| known.eq_ignore_ascii_case(name);
        let is_named = |&&(_, own, number): &&(Self, &str, u8)| {
            let is_in_tables = |quantity: Quantity| {
                let numbers = [number.into(), quantity.param_id()];
                [quantity.entry.own_short_name, quantity.short_name()].into_iter().any(is_it)
                    || name.parse().is_ok_and(|given| given != 0 && numbers.contains(&given))
            };
            is_it(own) || Quantity::new(number.into(), 0).is_some_and(is_in_tables)
        };
        let other = OTHER_NAMES.iter().find(|row| is_it(row.1)).map(|row| row.0);
        other.or_else(|| PARAMETERS.iter().find(is_named).map(|row| row.0)).ok_or_else(|| {
            let known = PARAMETERS.map(|row| row.1).join(", ");
            error!(InvalidArgument, "no wave parameter is called {name:?}; there are {known}")
        })
    }
}
