//! Making one value of those around a place, in the way that suits the parameter.

use std::f64::consts::TAU;

use crate::Message;
use crate::products::Matrix;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Blend {
    /// The closest point's value, since there is nothing between two categories.
    None,
    Linear,
    /// The direction of the mean unit vector, where so many units make a circle.
    Circular(f64),
}

/// In the name of a parameter without a unit, these words mark its values as codes.
const WORDS_OF_CATEGORIES: [&str; 9] = [
    "categorical",
    "category",
    "class",
    "dominant",
    "flag",
    "interpretation",
    "soiltype",
    "symbol",
    "type",
];
const NO_UNITS: [&str; 5] = ["", "dimensionless", "index", "integer", "numeric"];

/// These mark a spread of directions, which is no direction.
const WORDS_OF_SPREADS: [&str; 3] = ["deviation", "spread", "width"];

impl Blend {
    /// GRIB does not say what kind of quantity a parameter is, so its name and its units decide.
    /// Those of the WMO's table count too, because a centre's own often leave out the code table.
    pub fn of(field: &Message) -> Self {
        let is_spread = field.coded("derivedForecast").is_some_and(|code| (2..=4).contains(&code))
            || field.maybe_text("stepType").is_some_and(|kind| kind == "sd");
        if is_spread || field.has_field("probabilityType") || Matrix::is_bin(field) {
            return Self::Linear;
        }
        // This packing stores the numbers of a few classes.
        if field.maybe_text("packingType").is_some_and(|packing| packing == "grid_run_length") {
            return Self::None;
        }
        let text = |key| field.maybe_text(key).unwrap_or_default().to_lowercase();
        let kinds = [["name", "units"], ["parameterName", "parameterUnits"]]
            .map(|[name, units]| Self::named(&text(name), &text(units)));
        kinds.into_iter().find(|&kind| kind != Self::Linear).unwrap_or(Self::Linear)
    }

    fn named(name: &str, units: &str) -> Self {
        let has = |wanted: &[&str]| words(name).any(|word| wanted.contains(&word));
        let unit = words(units).next().unwrap_or_default();
        let is_unitless = NO_UNITS.contains(&unit) && !units.contains('%');
        if ["code", "table"].contains(&unit)
            || unit.starts_with("categor")
            || is_unitless && has(&WORDS_OF_CATEGORIES) && !has(&["fraction"])
        {
            return Self::None;
        }
        let is_bearing = has(&["direction", "azimuth", "longitude"]) || units.ends_with("true");
        match unit {
            _ if !is_bearing || has(&WORDS_OF_SPREADS) => Self::Linear,
            "deg" | "degree" | "degrees" => Self::Circular(360.0),
            "rad" | "radian" | "radians" => Self::Circular(TAU),
            _ => Self::Linear,
        }
    }

    /// The first of `values` is the closest point's. There are none outside the grid.
    pub fn apply(self, values: &[f64], weights: &[f64]) -> f64 {
        let closest = values.first().copied().unwrap_or(f64::NAN);
        let present = || values.iter().zip(weights).filter(|(value, _)| !value.is_nan());
        // Differences from the closest value leave a constant field exactly as it is.
        let sum = |part: &dyn Fn(f64) -> f64| -> f64 {
            present().map(|(value, weight)| weight * part(value - closest)).sum()
        };
        match self {
            Self::None => closest,
            _ if closest.is_nan() || sum(&|_| 1.0) == 0.0 => closest,
            Self::Linear => closest + sum(&|difference| difference) / sum(&|_| 1.0),
            Self::Circular(circle) => {
                let across = sum(&|difference| (difference * TAU / circle).sin());
                let along = sum(&|difference| (difference * TAU / circle).cos());
                // Opposite directions have no mean.
                let turn = if across.hypot(along) < 1e-9 { 0.0 } else { across.atan2(along) };
                let is_signed = present().any(|(&value, _)| value < 0.0);
                let start = if is_signed { -circle / 2.0 } else { 0.0 };
                let mean = closest + turn * circle / TAU;
                let is_in_range = (start..=start + circle).contains(&mean);
                if is_in_range { mean } else { start + (mean - start).rem_euclid(circle) }
            }
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_units_tell_the_kind_of_quantity() {
        for (name, units, kind) in [
            ("mean wave direction", "degree true", Blend::Circular(360.0)),
            ("wind direction (dd_10m)", "degrees", Blend::Circular(360.0)),
            ("wave spectral directional width", "radians", Blend::Linear),
            ("time-standard-deviation wind direction", "degree true", Blend::Linear),
            ("sea water potential temperature", "deg c", Blend::Linear),
            ("precipitation type", "(code table 4.201)", Blend::None),
            ("soil type", "~", Blend::None),
            ("weather interpretation (wmo)", "numeric", Blend::None),
            ("land use class fraction", "proportion", Blend::Linear),
            ("aerosol type 12 mixing ratio", "kg kg**-1", Blend::Linear),
        ] {
            assert_eq!(Blend::named(name, units), kind, "{name}");
        }
    }
}
