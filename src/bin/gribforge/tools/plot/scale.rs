//! From values to colours.

use super::palette::{Colour, Palette};
use super::ticks::{logarithmic_ticks, ticks};

/// The colour of missing points.
pub const GAP: Colour = [215; 3];

pub enum Scale {
    Continuous(Ramp),
    /// A colour below the first level, and one from each level up to the next.
    Bands {
        levels: Vec<f64>,
        colours: Vec<Colour>,
    },
    /// A colour and a name for each value that occurs.
    Classes(Vec<(f64, Colour, String)>),
}

pub struct Ramp {
    pub range: [f64; 2],
    pub is_logarithmic: bool,
    pub palette: Palette,
}

impl Ramp {
    pub fn fraction(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        match self.is_logarithmic {
            true => (value.max(low) / low).ln() / (high / low).ln(),
            false => (value - low) / (high - low),
        }
    }

    pub fn ticks(&self, most: f64) -> Vec<f64> {
        if self.is_logarithmic {
            logarithmic_ticks(self.range, most)
        } else {
            ticks(self.range, most)
        }
    }

    pub fn colour(&self, value: f64) -> Colour {
        let [low, high] = self.range;
        self.palette.at(match self.palette == Palette::Diverging && low < 0.0 && high > 0.0 {
            true => 0.5 + value / (2.0 * high.max(-low)),
            false => self.fraction(value),
        })
    }
}

impl Scale {
    /// Bands whose colours are spread evenly over the palette. A diverging one turns at zero.
    pub fn bands(levels: Vec<f64>, palette: Palette) -> Self {
        let count = |wanted: fn(&&f64) -> bool| levels.iter().filter(wanted).count() as f64;
        let (below, above) = (count(|&&level| level < 0.0), count(|&&level| level > 0.0));
        let last = levels.len() as f64;
        // The number of the band that holds zero, or half way between the two that meet there.
        let zero = (below + last - above) / 2.0;
        let fraction = |band: f64| match palette == Palette::Diverging && below * above > 0.0 {
            true => 0.5 + 0.45 * (band - zero) / zero.max(last - zero),
            false => band / last,
        };
        let colours = (0..=levels.len()).map(|band| palette.at(fraction(band as f64))).collect();
        Self::Bands { levels, colours }
    }

    /// Evenly spaced bands, each with the colour of its middle where the palette spans `range`.
    pub fn anchored(levels: Vec<f64>, palette: Palette, range: [f64; 2]) -> Self {
        let ramp = Ramp { range, is_logarithmic: false, palette };
        let half = levels.get(1).map_or(1.0, |second| (second - levels[0]) / 2.0);
        let middles = [levels[0] - half].into_iter().chain(levels.iter().map(|level| level + half));
        Self::Bands { colours: middles.map(|middle| ramp.colour(middle)).collect(), levels }
    }

    pub fn colour(&self, value: f64) -> Colour {
        match self {
            _ if value.is_nan() => GAP,
            Self::Continuous(ramp) => ramp.colour(value),
            Self::Bands { levels, colours } => colours[band_of(value, levels)],
            Self::Classes(classes) => {
                let distance = |class: &&(f64, _, _)| (class.0 - value).abs();
                let closest = classes.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
                closest.map_or(GAP, |class| class.1)
            }
        }
    }
}

/// How many of the levels a value has reached. Interpolation may round an equal value down.
pub fn band_of(value: f64, levels: &[f64]) -> usize {
    levels.partition_point(|&level| level <= value + value.abs() * 1e-12)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diverging_scale_is_white_at_zero_wherever_its_ends_are() {
        let (palette, white) = (Palette::Diverging, Palette::Diverging.at(0.5));
        let ramp = Ramp { range: [-1.0, 9.0], is_logarithmic: false, palette };
        assert_eq!(ramp.colour(0.0), white);
        assert_eq!(Scale::bands(vec![-1.0, 1.0, 2.0, 5.0], palette).colour(0.0), white);
        let scale = Scale::bands(vec![-1.0, 0.0, 1.0, 2.0, 5.0], palette);
        let ([red, _, blue], [more_red, _, less_blue]) = (scale.colour(-0.1), scale.colour(0.1));
        assert!(red < blue && more_red > less_blue);
    }
}
