//! Latitudes and longitudes as people write them: `-3,5`, `3.5°W`, `W 3° 30' 00"`.

#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Latitude,
    Longitude,
}

impl Axis {
    pub fn name(self) -> &'static str {
        if self == Self::Latitude { "latitude" } else { "longitude" }
    }

    /// The sign of a hemisphere of this axis, given in lower case.
    pub fn sign(self, hemisphere: &str) -> Option<f64> {
        match (self, hemisphere) {
            (Self::Latitude, "n" | "north") | (Self::Longitude, "e" | "east") => Some(1.0),
            (Self::Latitude, "s" | "south") | (Self::Longitude, "w" | "west") => Some(-1.0),
            _ => None,
        }
    }

    /// The degrees in a cell, or what is wrong with it. `usual_sign` is that of the hemisphere that
    /// the heading names.
    pub fn parse(self, cell: &str, usual_sign: f64) -> Result<f64, &'static str> {
        let plain = |sign: char| match sign {
            '−' | '–' => '-',
            ',' => '.',
            // The full-width forms of ASCII.
            '！'..='～' => char::from_u32(u32::from(sign) - 0xfee0).unwrap_or(sign),
            _ => sign,
        };
        let text = cell.chars().map(plain).collect::<String>().to_lowercase();
        let text = text.trim_start_matches('\'');
        let is_letter = |letter: char| letter.is_ascii_alphabetic();
        let number = text.trim_matches(is_letter);
        let (before, after) = text.split_once(number).unwrap_or_default();
        let (number, hemisphere) = (number.trim(), [before, after].concat());
        let sign = match hemisphere.as_str() {
            "" => usual_sign,
            _ if number.starts_with('-') => return Err("has both a sign and a hemisphere"),
            "o" if self == Self::Longitude => return Err("may be east or west: write E or W"),
            letters => self.sign(letters).ok_or("is not a number of degrees")?,
        };
        let degrees = sign * sexagesimal(number).ok_or("is not a number of degrees")?;
        match self {
            Self::Latitude if degrees.abs() > 90.0 => Err("is not between -90 and 90"),
            Self::Longitude if degrees.abs() > 360.0 => Err("is not between -360 and 360"),
            _ => Ok(degrees + 0.0),
        }
    }
}

/// Degrees, which minutes and seconds may follow. Only the last of them may have a fraction.
fn sexagesimal(text: &str) -> Option<f64> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let is_mark = |mark: char| mark.is_whitespace() || "°º˚'’′\"”″:".contains(mark);
    let parts: Vec<_> = text.split(is_mark).filter(|part| !part.is_empty()).collect();
    let mut degrees = None;
    for (rank, part) in parts.iter().enumerate() {
        let number = part.parse::<f64>().ok().filter(|number| number.is_finite())?;
        let is_whole = part.bytes().all(|byte| byte.is_ascii_digit() || byte == b'+');
        let is_fraction_of_sixty = rank < 3 && number < 60.0 && part.split('.').next()?.len() <= 2;
        if part.starts_with('-')
            || rank + 1 < parts.len() && !is_whole
            || rank > 0 && !is_fraction_of_sixty
        {
            return None;
        }
        *degrees.get_or_insert(0.0) += number / 60_f64.powi(rank as i32);
    }
    degrees.map(|degrees| sign * degrees)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_angle_has_many_spellings() {
        for cell in ["-3.5", "-3,5", "−3.5°", "3.5W", "3,5 ° w", "W 3°30'", "-3 30 00", "-3.5E+00"]
        {
            assert_eq!(Axis::Longitude.parse(cell, 1.0), Ok(-3.5), "{cell}");
        }
        assert_eq!(Axis::Latitude.parse("-0°30′", 1.0), Ok(-0.5));
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for cell in [
            "",
            "nan",
            "inf",
            "3.5N",
            "-3W",
            "3 O",
            "13.404.954",
            "3 75",
            "1 005",
            "3.5 30",
            "5%",
            "--3",
        ] {
            assert!(Axis::Longitude.parse(cell, 1.0).is_err(), "{cell}");
        }
    }
}
