//! Whether a field holds wave energy density, or its logarithm.

use crate::codes::wave::{self, ENERGY_DENSITY, VARIANCE_DENSITY};
use crate::codes::{param_id, proposed_wave};
use crate::{Dialect, Message};

/// Whether the message holds wave energy density, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Density {
    Linear,
    /// Base-10 logarithms. At a sea point, a missing value means that the bin has no energy.
    Log10,
}

impl Density {
    pub(crate) fn of(message: &Message) -> Option<Self> {
        if message.edition() == 1 {
            return (message.long("paramId") == Ok(param_id::WAVE_SPECTRUM)).then_some(Self::Log10);
        }
        match (message.dialect() == Dialect::Wave, wave_parameter(message)?) {
            (true, proposed_wave::LOG_DENSITY) => Some(Self::Log10),
            (false, VARIANCE_DENSITY) if follows_ecmwf(message) => Some(Self::Log10),
            (true, proposed_wave::DENSITY | proposed_wave::DENSITY_BY_FREQUENCY)
            | (false, wave::SPECTRA_1..=wave::SPECTRA_3 | ENERGY_DENSITY | VARIANCE_DENSITY) => {
                Some(Self::Linear)
            }
            _ => None,
        }
    }

    /// The `parameterNumber` that says this in `message`, with its template and its labels.
    pub(crate) fn parameter_in(self, message: &Message, is_vector: bool) -> Option<i64> {
        match (message.dialect() == Dialect::Wave, self) {
            (true, Self::Linear) if is_vector => Some(proposed_wave::DENSITY_BY_FREQUENCY),
            (true, Self::Linear) => Some(proposed_wave::DENSITY),
            _ if is_vector => None,
            (true, Self::Log10) => Some(proposed_wave::LOG_DENSITY),
            (false, Self::Linear) => {
                Some(if follows_ecmwf(message) { ENERGY_DENSITY } else { VARIANCE_DENSITY })
            }
            (false, Self::Log10) => follows_ecmwf(message).then_some(VARIANCE_DENSITY),
        }
    }
}

/// `parameterNumber`, if it is one of discipline 10 and category 0.
pub(crate) fn wave_parameter(message: &Message) -> Option<i64> {
    let is_waves = message.coded("discipline") == Some(wave::DISCIPLINE)
        && message.coded("parameterCategory") == Some(wave::CATEGORY);
    message.coded("parameterNumber").filter(|_| is_waves)
}

/// Whether the message follows ECMWF, which stores the logarithm of parameter 10.0.86 although its
/// WMO units are linear. No field says so, and MARS labels are taken as the evidence.
fn follows_ecmwf(message: &Message) -> bool {
    message.is_defined("marsStream")
}
