//! The parameters that follow from the sums at a point.

use super::WaveParameter::{self, *};
use super::dispersion::Wave;
use super::extremes::{Extremes, SeaState};
use super::integrals::{BLOCK, Integrals, Sum};

/// NaN where a bin was, and `None` where the parameter needs a depth that the point lacks. A calm
/// sea has a height, a slope and a drift of 0, and no period or direction.
pub(super) fn evaluate(
    integrals: &Integrals,
    point: usize,
    parameter: WaveParameter,
) -> Option<f64> {
    let total = |sum| integrals.total(sum, point);
    let moment = |order| total(Sum::Moment(order));
    let energy = moment(0);
    if energy.is_nan() {
        return Some(f64::NAN);
    }
    let depth = integrals.depth.as_ref().map_or(f64::INFINITY, |depth| depth.at(point));
    if depth.is_nan() && parameter.depends_on_depth() {
        return (energy <= 0.0).then_some(f64::NAN);
    }
    let height = || 4.0 * energy.max(0.0).sqrt();
    let vector = || [total(Sum::East), total(Sum::North)];
    let peakedness = || 2.0 * total(Sum::Squares) / (energy * energy);

    // There is no peak if the periods asked for lie wholly in the tail.
    let lane = point % BLOCK;
    let peaks = integrals.peaks.get(point / BLOCK).filter(|peaks| peaks.rings.energy[lane] > 0.0);
    let peak_vector =
        || peaks.map_or([f64::NAN; 2], |peaks| [peaks.rings.east[lane], peaks.rings.north[lane]]);
    let extremes = || {
        let peak_spread = spread(length(peak_vector()) / peaks?.rings.energy[lane]);
        let moments = [-1, 0, 1, 2].map(moment);
        Some(Extremes::of(&SeaState { moments, peakedness: peakedness(), peak_spread, depth }))
    };
    let extreme = |pick: fn(&Extremes) -> f64| extremes().as_ref().map_or(f64::NAN, pick);

    Some(match parameter {
        Moment(order) => moment(order),
        SignificantHeight => height(),
        MeanSquareSlope => total(Sum::Slope),
        StokesDrift => length([total(Sum::DriftEast), total(Sum::DriftNorth)]),
        EastwardStokesDrift => total(Sum::DriftEast),
        NorthwardStokesDrift => total(Sum::DriftNorth),
        EastwardHeight | NorthwardHeight | Steepness | MaximumHeight if energy <= 0.0 => 0.0,
        _ if energy <= 0.0 => f64::NAN,
        EastwardHeight => height() * heading(vector()).sin(),
        NorthwardHeight => height() * heading(vector()).cos(),
        EnergyPeriod => moment(-1) / energy,
        MeanPeriod => energy / moment(1),
        ZeroCrossingPeriod => (energy / moment(2)).sqrt(),
        PeakPeriod => {
            peaks.map_or(f64::NAN, |peaks| 1.0 / peaks.fitted_frequency(lane, &integrals.cells))
        }
        PeakBinPeriod => {
            peaks.map_or(f64::NAN, |peaks| 1.0 / peaks.bin_frequency(lane, &integrals.cells))
        }
        PeakDirection => origin(peak_vector()),
        MeanDirection => origin(vector()),
        DirectionalSpread => spread(length(vector()) / energy),
        // As ECMWF's wave model has it for the whole spectrum.
        DirectionalWidth => spread(total(Sum::Resultant) / energy),
        Peakedness => peakedness(),
        Steepness => height() / Wave::new(energy / moment(-1), depth).length(),
        Kurtosis => extreme(|extremes| extremes.kurtosis),
        BenjaminFeirIndex => extreme(|extremes| extremes.benjamin_feir_index),
        MaximumHeight => height() * extreme(Extremes::relative_height),
        PeriodOfMaximum => extreme(Extremes::period),
    })
}

fn length([east, north]: [f64; 2]) -> f64 {
    east.hypot(north)
}

/// The direction that the waves travel towards, in radians.
fn heading([east, north]: [f64; 2]) -> f64 {
    east.atan2(north)
}

/// The direction that the waves come from, in degrees.
fn origin(vector: [f64; 2]) -> f64 {
    let degrees = heading(vector).to_degrees() + 180.0;
    if degrees >= 360.0 { 0.0 } else { degrees }
}

/// σ, given the mean cosine of the angle to the mean direction.
fn spread(cosine: f64) -> f64 {
    (2.0 * (1.0 - cosine)).max(0.0).sqrt()
}
