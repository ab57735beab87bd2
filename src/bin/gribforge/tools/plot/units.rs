//! The units that a picture shows.

use crate::failure::{Failure, Outcome};

/// Units that measure the same thing: the spellings of each, and its size and zero in the first.
/// A kilogram of water covers a square metre to a depth of one millimetre.
#[rustfmt::skip]
const FAMILIES: &[&[(&[&str], f64, f64)]] = &[
    &[(&["K"], 1.0, 0.0), (&["°C", "C", "degC", "deg C", "Celsius"], 1.0, 273.15),
      (&["°F", "F", "degF"], 5.0 / 9.0, 459.67 * 5.0 / 9.0)],
    &[(&["Pa"], 1.0, 0.0), (&["hPa", "mb", "mbar"], 100.0, 0.0), (&["kPa"], 1000.0, 0.0)],
    &[(&["m/s"], 1.0, 0.0), (&["kt", "kn", "knots"], 1852.0 / 3600.0, 0.0),
      (&["km/h"], 1.0 / 3.6, 0.0), (&["mph"], 0.44704, 0.0), (&["cm/s"], 0.01, 0.0),
      (&["mm/h"], 0.001 / 3600.0, 0.0), (&["mm/day"], 0.001 / 86400.0, 0.0),
      (&["kg/m²/s", "mm/s"], 0.001, 0.0)],
    &[(&["m", "gpm", "m of water equivalent"], 1.0, 0.0), (&["mm", "kg/m²"], 0.001, 0.0),
      (&["cm"], 0.01, 0.0), (&["dam"], 10.0, 0.0), (&["km"], 1000.0, 0.0),
      (&["in"], 0.0254, 0.0), (&["ft"], 0.3048, 0.0), (&["m²/s²"], 1.0 / 9.80665, 0.0)],
    &[(&["(0 - 1)", "Proportion", "Fraction"], 1.0, 0.0), (&["%"], 0.01, 0.0)],
    &[(&["kg/kg"], 1.0, 0.0), (&["g/kg"], 0.001, 0.0)],
];

/// The step from a field's units to those that are shown.
pub struct Conversion {
    pub units: String,
    factor: f64,
    offset: f64,
}

impl Conversion {
    pub fn none(units: &str) -> Self {
        Self { units: units.into(), factor: 1.0, offset: 0.0 }
    }

    pub fn between(from: &str, to: &str) -> Outcome<Self> {
        let to = readable(to);
        if from == to {
            return Ok(Self::none(from));
        }
        let is_named =
            |names: &[&str], name: &str| names.iter().any(|n| n.eq_ignore_ascii_case(name));
        for family in FAMILIES {
            let find = |name: &str| family.iter().find(|unit| is_named(unit.0, name));
            if let (Some((_, size, zero)), Some((names, new_size, new_zero))) =
                (find(from), find(&to))
            {
                let (factor, offset) = (size / new_size, (zero - new_zero) / new_size);
                return Ok(Self { units: names[0].into(), factor, offset });
            }
        }
        Err(Failure::new(format!("can't convert from the units \"{from}\" to \"{to}\"")))
    }

    /// The same step for differences, in which a kelvin is a degree Celsius.
    pub fn of_differences(self) -> Self {
        Self { offset: 0.0, ..self }
    }

    pub fn of(&self, value: f64) -> f64 {
        value * self.factor + self.offset
    }
}

/// Writes `kg m**-2 s**-1` and DWD's `kg m-2 s-1` as `kg/m²/s`.
pub fn readable(units: &str) -> String {
    let mut text = String::new();
    for word in units.split_whitespace() {
        let base = word.trim_end_matches(|c: char| c.is_ascii_digit() || "-*".contains(c));
        let is_symbol = !base.is_empty() && base.chars().all(char::is_alphabetic);
        let power = word[base.len()..].trim_start_matches('*').parse::<i32>().ok();
        let power = power.filter(|power| is_symbol && (1..=3).contains(&power.abs()));
        text += match power {
            Some(..0) if text.is_empty() => "1/",
            Some(..0) => "/",
            _ if text.is_empty() => "",
            _ => " ",
        };
        match power {
            Some(power) => text.extend([base, ["", "²", "³"][power.unsigned_abs() as usize - 1]]),
            None => text += word,
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_convert_within_their_family() {
        for (from, to, value, expected) in [
            ("K", "F", 273.15, 32.0),
            ("m s**-1", "knots", 1852.0, 3600.0),
            ("kg m-2 s-1", "mm/h", 1.0, 3600.0),
            ("m**2 s**-2", "dam", 9.80665, 0.1),
        ] {
            let converted = Conversion::between(&readable(from), to).unwrap().of(value);
            assert!((converted - expected).abs() < 1e-9, "{from}: {converted}");
        }
        assert!(Conversion::between("K", "hPa").is_err());
        assert_eq!(["s**-1", "(0 - 1)"].map(readable), ["1/s", "(0 - 1)"]);
    }
}
