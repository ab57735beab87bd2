//! What a field measures, as far as that decides how it is drawn.
//!
//! It is told from the parameter's name and units, which serve alike for every edition, for the
//! centres' local tables, and for a site's own definitions.

use std::borrow::Cow;

use gribforge::Message;

use super::units::readable;

#[derive(Clone, Debug, PartialEq)]
pub enum Quantity {
    Precipitation,
    PrecipitationRate,
    Temperature,
    BrightnessTemperature,
    SeaLevelPressure,
    Pressure,
    /// The geopotential of a pressure level, or its height.
    Geopotential,
    WindSpeed,
    WaveHeight,
    WavePeriod,
    Cloud,
    Humidity,
    Probability,
    Reflectivity,
    /// An anomaly, a tendency, a component or the like, whose sign matters.
    Signed,
    /// A spread, an error or another size, which has no sign and no offset.
    Spread,
    Direction,
    /// Codes, with the number of their table if that is known.
    Category(Option<String>),
    SpectralDensity,
    /// Mostly small, with a few values that are far greater, like a concentration.
    Skewed,
    Other,
}

/// The part that a field can play in arrows.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// The component along x (0) or y (1), with the words that the names of both share.
    Component(usize, Vec<String>),
    /// An angle from true north, and whether it is the one that the motion comes from.
    Direction {
        is_origin: bool,
    },
    Scalar,
}

/// The words for the two components of a vector.
const AXES: [[&str; 3]; 2] = [["u", "eastward", "zonal"], ["v", "northward", "meridional"]];

#[derive(Clone)]
pub struct Parameter {
    pub name: Option<String>,
    pub units: String,
    /// Those of the name, in lower case.
    words: Vec<String>,
}

/// A key's text, unless that only says that it is unknown.
pub fn known(message: &Message, key: &str) -> Option<Cow<'static, str>> {
    let is_known = |text: &str| !["unknown", "~", "", "missing"].contains(&&*text.to_lowercase());
    message.text(key).ok().filter(|text| is_known(text))
}

/// A key's number, unless it is absent or missing.
pub fn given(message: &Message, key: &str) -> Option<i64> {
    message.long(key).ok().filter(|_| message.is_missing(key) != Ok(true))
}

impl Parameter {
    pub fn of(message: &Message) -> Self {
        // A code table gives the number of a parameter that it lacks.
        let text = |key| known(message, key).filter(|text| text.parse::<i64>().is_err());
        let name = text("name").or_else(|| text("parameterName"));
        let name = name.filter(|name| !name.starts_with("Reserved"));
        let units = text("units").or_else(|| text("parameterUnits")).unwrap_or_default();
        let lowered = name.as_deref().unwrap_or_default().to_lowercase();
        let words = lowered.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let name = name.map(|name| name.trim_end_matches(" [DEPRECATED]").into());
        Self { words: words.map(String::from).collect(), name, units: readable(&units) }
    }

    /// Whether the name has any of these words, which have spaces between them.
    pub fn has(&self, words: &str) -> bool {
        words.split(' ').any(|wanted| self.words.iter().any(|word| word == wanted))
    }

    pub fn role(&self) -> Role {
        let axis_of = |word: &String| AXES.iter().position(|axis| axis.contains(&word.as_str()));
        let is_statistic = self.has("anomaly deviation spread spreading width error variance");
        let is_angle =
            ["degree true", "degree", "degrees", "deg"].contains(&&*self.units.to_lowercase());
        if is_angle && self.has("direction") && !is_statistic {
            // Winds and waves are named for where they come from, and drifts for where they go.
            return Role::Direction { is_origin: !self.has("current drift motion towards") };
        }
        match self.words.iter().find_map(axis_of).filter(|_| !self.has("grid")) {
            Some(axis) => {
                let shared = self.words.iter().filter(|word| axis_of(word).is_none());
                Role::Component(axis, shared.cloned().collect())
            }
            None => Role::Scalar,
        }
    }

    /// The name of the vector that this is a component of.
    pub fn vector_name(&self) -> String {
        let name = self.name.as_deref().unwrap_or_default().to_lowercase();
        let is_axis =
            |word: &str| AXES.as_flattened().contains(&word.trim_end_matches("-component"));
        let words = name.split(' ').filter(|&word| !is_axis(word) && word != "component");
        let name = words.collect::<Vec<_>>().join(" ").replace("stokes", "Stokes");
        let mut letters = name.trim_start_matches("of ").chars();
        letters
            .next()
            .map_or("Speed".into(), |first| format!("{}{}", first.to_uppercase(), letters.as_str()))
    }

    /// What the length of the vector measures that this is a component of.
    pub fn speed(&self) -> Quantity {
        let is_wind = self.has("wind") && self.units == "m/s" && !self.has("anomaly");
        if is_wind { Quantity::WindSpeed } else { Quantity::Spread }
    }

    pub fn quantity(&self, message: &Message) -> Quantity {
        use Quantity::*;

        let units = self.units.to_lowercase();
        if let Some((_, table)) = units.split_once("table ") {
            return Category(Some(table.trim_end_matches(')').into()));
        }
        // Code tables 4.7 and 4.10.
        let (derived, processing) =
            (given(message, "derivedForecast"), given(message, "typeOfStatisticalProcessing"));
        if message.is_defined("probabilityType") || self.has("probability") {
            return Probability;
        } else if matches!(derived, Some(2..=4 | 7 | 10))
            || matches!(processing, Some(6))
            || self.has("deviation error variance")
        {
            return Spread;
        } else if matches!(processing, Some(4 | 8 | 10))
            || given(message, "typeOfRelationToReferenceDataset").is_some_and(|kind| kind <= 1)
            || self.has("anomaly difference tendency increment bias vorticity divergence")
            || self.has("vertical") && self.has("velocity")
        {
            return Signed;
        }
        match self.role() {
            Role::Component(..) => return Signed,
            Role::Direction { .. } => return Direction,
            Role::Scalar => {}
        }
        let falls = self.has("precipitation rain rainfall snowfall runoff") && !self.has("column");
        let is_isobaric =
            known(message, "typeOfLevel").is_some_and(|of| of.starts_with("isobaric"));
        match units.as_str() {
            "m" | "mm" | "kg/m²" | "m of water equivalent" if falls => Precipitation,
            "m/s" | "mm/h" | "mm/s" | "kg/m²/s" if falls => PrecipitationRate,
            "k" if self.has("brightness") => BrightnessTemperature,
            "k" | "c" | "°c" | "deg c" if self.has("temperature") && !self.has("depression") => {
                Temperature
            }
            "pa" | "hpa" if self.has("msl mslp") || self.has("sea") && self.has("level") => {
                SeaLevelPressure
            }
            "pa" if self.has("pressure") => Pressure,
            "gpm" | "m" | "m²/s²" if self.has("geopotential") && is_isobaric => Geopotential,
            "m/s" if self.has("wind gust gusts") => WindSpeed,
            "m" if self.has("height") && self.has("wave waves swell") => WaveHeight,
            "s" if self.has("period") => WavePeriod,
            "%" | "(0 - 1)" | "proportion" if self.has("cloud") => Cloud,
            "%" if self.has("humidity") => Humidity,
            "db" | "dbz" if self.has("reflectivity") => Reflectivity,
            _ if self.name.is_none() || self.has("type flag mask categorical") => Category(None),
            _ => Other,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn field(short_name: &str) -> Message {
        let mut message = Message::sample("regular_ll_pl_grib2").unwrap();
        message.set("shortName", short_name).unwrap();
        message
    }

    #[test]
    fn a_name_and_its_units_tell_the_quantity() {
        use Quantity::*;
        for (name, expected) in [
            ("tp", Precipitation),
            ("prate", PrecipitationRate),
            ("2t", Temperature),
            ("msl", SeaLevelPressure),
            ("z", Geopotential),
            ("10si", WindSpeed),
            ("swh", WaveHeight),
            ("tcc", Cloud),
            ("w", Signed),
            ("10u", Signed),
            ("mwd", Direction),
            ("ptype", Category(Some("4.201".into()))),
            ("q", Other),
        ] {
            let message = field(name);
            assert_eq!(Parameter::of(&message).quantity(&message), expected, "{name}");
        }
    }

    #[test]
    fn currents_are_named_for_where_they_go() {
        let role = |name| Parameter::of(&field(name)).role();
        for (name, is_origin) in [("wdir", true), ("mwd", true), ("dirc", false), ("diced", false)]
        {
            assert_eq!(role(name), Role::Direction { is_origin }, "{name}");
        }
        assert_eq!(role("wdw"), Role::Scalar);
        assert_eq!(Parameter::of(&field("10u")).vector_name(), "10 metre wind");
    }
}
