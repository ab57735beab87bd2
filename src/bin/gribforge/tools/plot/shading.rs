//! Choosing the units, the levels and the colours of a picture, from its flags and its quantity.

use gribforge::Message;
use gribforge::internal::{code_title, general};

use super::canvas::PAPER;
use super::palette::{self, Colour, Palette, TEMPERATURE_RANGE};
use super::quantity::Quantity::{self, *};
use super::scale::{Ramp, Scale};
use super::style::{Levels, Style};
use super::ticks::{extremes, logarithmic_ticks, multiples, round_step, ticks};
use super::units::Conversion;
use crate::failure::{Failure, Outcome};

/// The most bands that are chosen by default, and the most classes.
const MOST: usize = 18;

/// In hectopascals.
const STANDARD_PRESSURE: f64 = 1013.25;

pub struct Shading {
    pub conversion: Conversion,
    pub scale: Scale,
    /// The least and the greatest value, in the units that are shown.
    pub extremes: Option<[f64; 2]>,
    /// Whether values between grid points make sense.
    pub is_smooth: bool,
    /// Whether lines are drawn at the levels.
    pub has_contours: bool,
}

impl Shading {
    /// `values` are those that the picture shows, in `units`.
    pub fn choose(
        message: &Message,
        (quantity, units): (Quantity, &str),
        values: &[f64],
        style: &Style,
    ) -> Outcome<Self> {
        let quantity = borne_out(quantity, units, values);
        let (usual_units, usual_palette) = conventions(&quantity);
        let usual = usual_units.and_then(|usual| Conversion::between(units, usual).ok());
        let has_own_numbers = style.range.is_some() || matches!(style.levels, Some(Levels::At(_)));
        let usual_units = usual.as_ref().map(|usual| usual.units.clone());
        let conversion = match (&style.units, usual) {
            (Some(asked), _) => Conversion::between(units, asked)?,
            (None, Some(usual)) if !has_own_numbers => usual,
            _ => Conversion::none(units),
        };
        let conversion = match quantity {
            Signed | Spread => conversion.of_differences(),
            _ => conversion,
        };
        let extremes = extremes(values.iter().copied()).map(|ends| ends.map(|v| conversion.of(v)));
        let choice = Choice {
            message,
            is_usual: usual_units.is_none_or(|usual| usual == conversion.units),
            palette: style.palette.unwrap_or(usual_palette),
            sample: sorted_sample(values, extremes, &conversion),
            quantity,
            style,
        };
        let scale = choice.scale(values)?;
        let is_smooth = choice.quantity != Direction && !matches!(scale, Scale::Classes(_));
        let is_contoured = matches!(choice.quantity, SeaLevelPressure | Geopotential);
        let has_contours = style.contours || is_contoured && !style.no_contours;
        Ok(Self { conversion, scale, extremes, is_smooth, has_contours })
    }

    /// The colour of a value in the field's own units.
    pub fn colour(&self, value: f64) -> Colour {
        self.scale.colour(self.conversion.of(value))
    }
}

/// What the values show a field to be. The difference of two fields usually keeps their name.
fn borne_out(quantity: Quantity, units: &str, values: &[f64]) -> Quantity {
    let Some([low, high]) = extremes(values.iter().copied()) else { return quantity };
    let has_both_signs = low < -0.1 * high && high > -0.1 * low;
    let is_near_zero = match quantity {
        Temperature | BrightnessTemperature => units == "K" && high < 100.0,
        SeaLevelPressure => high < if units == "Pa" { 50_000.0 } else { 500.0 },
        _ => false,
    };
    match quantity {
        _ if is_near_zero && low >= 0.0 => Spread,
        _ if is_near_zero => Signed,
        Cloud if units != "%" && high > 1.5 => Other,
        Category(_) if classes(values).is_none() => borne_out(Other, units, values),
        Temperature | Geopotential | Reflectivity | Direction | Category(_) => quantity,
        _ if has_both_signs => Signed,
        Other if low >= 0.0 && is_skewed(values) => Skewed,
        _ => quantity,
    }
}

fn is_skewed(values: &[f64]) -> bool {
    let mut sample = sorted_sample(values, None, &Conversion::none(""));
    sample.retain(|&value| value > 0.0);
    quantile(&sample, 0.998) > 50.0 * quantile(&sample, 0.5)
}

/// The units and the colours that forecasters are used to.
fn conventions(quantity: &Quantity) -> (Option<&'static str>, Palette) {
    match quantity {
        Precipitation => (Some("mm"), Palette::Rain),
        PrecipitationRate => (Some("mm/h"), Palette::Rain),
        Temperature => (Some("°C"), Palette::Temperature),
        BrightnessTemperature => (Some("K"), Palette::Infrared),
        SeaLevelPressure => (Some("hPa"), Palette::Pressure),
        Pressure => (Some("hPa"), Palette::Viridis),
        Geopotential => (Some("dam"), Palette::Pressure),
        WindSpeed => (Some("m/s"), Palette::Wind),
        WaveHeight => (Some("m"), Palette::Waves),
        WavePeriod => (None, Palette::Waves),
        Cloud => (Some("%"), Palette::Cloud),
        Humidity => (Some("%"), Palette::Humidity),
        Probability | SpectralDensity | Skewed => (None, Palette::Rain),
        Reflectivity => (None, Palette::Radar),
        Signed => (None, Palette::Diverging),
        Spread => (None, Palette::Wind),
        Direction => (None, Palette::Cyclic),
        Category(_) | Other => (None, Palette::Viridis),
    }
}

/// The different values in order, if they are a few whole numbers.
fn classes(values: &[f64]) -> Option<Vec<f64>> {
    let mut found = Vec::new();
    for &value in values.iter().filter(|value| !value.is_nan()) {
        // Packing may have moved a code a little.
        let code = value.round() + 0.0;
        if (value - code).abs() > 0.01 || found.len() > MOST {
            return None;
        } else if !found.contains(&code) {
            found.push(code);
        }
    }
    found.sort_by(f64::total_cmp);
    Some(found)
}

/// Enough of the converted values for their quantiles, with both extremes.
fn sorted_sample(values: &[f64], extremes: Option<[f64; 2]>, conversion: &Conversion) -> Vec<f64> {
    let some = values.iter().step_by((values.len() / 50_000) | 1).filter(|value| value.is_finite());
    let mut sample: Vec<_> = some.map(|&value| conversion.of(value)).collect();
    sample.extend(extremes.into_iter().flatten());
    sample.sort_by(f64::total_cmp);
    sample
}

fn quantile(sorted: &[f64], share: f64) -> f64 {
    let index = (share * sorted.len().saturating_sub(1) as f64).round() as usize;
    sorted.get(index).copied().unwrap_or(f64::NAN)
}

struct Choice<'a> {
    message: &'a Message,
    quantity: Quantity,
    style: &'a Style,
    palette: Palette,
    /// Whether the units are those of [`conventions`].
    is_usual: bool,
    sample: Vec<f64>,
}

impl Choice<'_> {
    fn scale(&self, values: &[f64]) -> Outcome<Scale> {
        let Self { style, palette, .. } = *self;
        let asked = style.range.clone().map(|range| range.into_inner().into());
        if style.log && asked.is_some_and(|[low, _]: [f64; 2]| low <= 0.0) {
            return Err(Failure::new("with --log, the range must be above zero"));
        }
        let [low, high] = [0.0, 1.0].map(|share| quantile(&self.sample, share));
        let count = match (&style.levels, asked) {
            (Some(Levels::At(levels)), _) => return Ok(Scale::bands(levels.clone(), palette)),
            (Some(Levels::About(count)), _) => Some(f64::from(*count)),
            (None, Some(range)) => {
                return Ok(Scale::Continuous(Ramp { range, is_logarithmic: style.log, palette }));
            }
            (None, None) => None,
        };
        if let Some(range) = asked {
            let most = count.unwrap_or(MOST as f64);
            let inner = if style.log { logarithmic_ticks(range, most) } else { ticks(range, most) };
            let mut levels = [&range[..1], &inner, &range[1..]].concat();
            levels.dedup();
            return Ok(Scale::bands(levels, palette));
        }
        let is_default = count.is_none() && !style.log && !self.is_centred();
        if let Some(scale) = is_default.then(|| self.customary(values, high)).flatten() {
            return Ok(scale);
        }
        if self.sample.is_empty() || low == high {
            let only =
                self.sample.first().map(|&only| (only, Palette::Blues.at(0.25), general(only, 6)));
            return Ok(Scale::Classes(only.into_iter().collect()));
        }
        let levels = self.fitted_levels([low, high], count)?;
        let is_celsius = self.quantity == Temperature && self.is_usual;
        Ok(match palette {
            Palette::Temperature if is_celsius => temperature_bands(levels),
            Palette::Pressure if self.quantity == SeaLevelPressure && self.is_usual => {
                // White at the standard pressure, so that lows are purple and highs orange.
                let reach =
                    (high - STANDARD_PRESSURE).max(STANDARD_PRESSURE - low).clamp(10.0, 45.0);
                Scale::anchored(
                    levels,
                    palette,
                    [STANDARD_PRESSURE - reach, STANDARD_PRESSURE + reach],
                )
            }
            _ => Scale::bands(levels, palette),
        })
    }

    fn is_centred(&self) -> bool {
        self.palette == Palette::Diverging
    }

    /// The scale that a quantity has on every map, so that maps can be compared.
    fn customary(&self, values: &[f64], high: f64) -> Option<Scale> {
        let (palette, is_percentage) = (self.palette, high > 1.001);
        let levels = match &self.quantity {
            Category(table) => {
                return Some(self.named_classes(&classes(values)?, table.as_deref()));
            }
            _ if !self.is_usual => return None,
            BrightnessTemperature => {
                let range = [190.0, 310.0];
                return Some(Scale::Continuous(Ramp { range, is_logarithmic: false, palette }));
            }
            Precipitation if high > 500.0 => logarithmic_ticks([1.0, 2000.0], 12.0),
            Precipitation | PrecipitationRate => logarithmic_ticks([0.1, 200.0], 12.0),
            WindSpeed if high > 40.0 => {
                vec![10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0]
            }
            WindSpeed => vec![2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0, 30.0],
            WaveHeight => vec![0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0],
            Probability if !is_percentage && high > 0.0 => multiples(0.1, [0.1, 0.9]),
            Cloud | Humidity | Probability => multiples(10.0, [10.0, 90.0]),
            Reflectivity => multiples(5.0, [5.0, 65.0]),
            Direction => multiples(30.0, [30.0, 330.0]),
            _ => return None,
        };
        Some(Scale::bands(levels, palette))
    }

    fn named_classes(&self, codes: &[f64], table: Option<&str>) -> Scale {
        let class = |(rank, &code): (usize, &f64)| {
            let title = table.and_then(|table| code_title(self.message, table, code as i64));
            // A small code has the same colour on every map.
            let are_small = codes.iter().all(|code| (0.0..=MOST as f64).contains(code));
            let colour = match self.style.palette {
                Some(palette) => palette.at(rank as f64 / (codes.len() - 1) as f64),
                None if code == 0.0 => PAPER,
                None => palette::distinct(if are_small { code as usize - 1 } else { rank }),
            };
            (code, colour, format!("{code} {}", title.unwrap_or_default()))
        };
        Scale::Classes(codes.iter().enumerate().map(class).collect())
    }

    /// Round levels that fit the values. A few outliers are left to the open bands at the ends.
    fn fitted_levels(&self, [low, high]: [f64; 2], count: Option<f64>) -> Outcome<Vec<f64>> {
        let is_logarithmic = self.style.log || matches!(self.quantity, Skewed | SpectralDensity);
        let mut levels = match (is_logarithmic, self.is_centred()) {
            (true, true) => mirrored(self.logarithmic_levels(count.unwrap_or(MOST as f64) / 2.0)?),
            (true, false) => self.logarithmic_levels(count.unwrap_or(14.0))?,
            (false, true) => {
                let large = quantile(&self.sizes(), 0.995);
                let step = round_step(2.0 * large / count.unwrap_or(MOST as f64 + 2.0));
                mirrored(multiples(step, [step, large.max(step)]))
            }
            (false, false) => {
                let inner = [0.001, 0.999].map(|share| quantile(&self.sample, share));
                let range = if inner[0] < inner[1] { inner } else { [low, high] };
                let mut levels = multiples(self.step(range[1] - range[0], count), range);
                // A level at an extreme would leave a colour all but unused.
                levels.retain(|&level| low < level && level < high);
                levels
            }
        };
        if levels.is_empty() {
            levels.push((low + high) / 2.0);
        }
        Ok(levels)
    }

    /// Those of the sample that are above zero, or for a centred scale their sizes, in order.
    fn sizes(&self) -> Vec<f64> {
        let sizes =
            self.sample.iter().map(|&value| if self.is_centred() { value.abs() } else { value });
        let mut sizes: Vec<_> = sizes.filter(|&size| size > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    fn logarithmic_levels(&self, most: f64) -> Outcome<Vec<f64>> {
        let sizes = self.sizes();
        let Some(&largest) = sizes.last() else {
            return Err(Failure::new(
                "a logarithmic scale needs values above zero, and it has none",
            ));
        };
        let depth = if self.quantity == SpectralDensity { 400.0 } else { 1e4 };
        let least = quantile(&sizes, 0.02).max(quantile(&sizes, 0.999) / depth);
        Ok(logarithmic_ticks([least.min(largest / 2.0), largest], most))
    }

    /// Synoptic charts have isobars every 4 hPa, and contours every 4 or 8 dam.
    fn step(&self, span: f64, count: Option<f64>) -> f64 {
        let customary: &[f64] = match self.quantity {
            _ if count.is_some() || !self.is_usual || span < 14.0 => &[],
            SeaLevelPressure | Geopotential => &[2.0, 4.0, 8.0, 16.0],
            Temperature => &[2.0, 4.0, 5.0],
            _ => &[],
        };
        let step = customary.iter().copied().find(|step| span / step <= 24.0);
        step.unwrap_or_else(|| round_step(span / count.unwrap_or(MOST as f64)))
    }
}

fn mirrored(above_zero: Vec<f64>) -> Vec<f64> {
    above_zero.iter().rev().map(|level| -level).chain(above_zero.iter().copied()).collect()
}

/// Bands in which a temperature has the same colour on every map. Levels that would get too few
/// colours that way are spread from blue to red.
fn temperature_bands(levels: Vec<f64>) -> Scale {
    let (first, last) = (levels[0], levels[levels.len() - 1]);
    let span = (last - first).max(f64::MIN_POSITIVE);
    let range = match span >= 22.0 && (-10.0..=60.0).contains(&last) {
        true => TEMPERATURE_RANGE,
        false => [first - 1.1 * span, last + 0.25 * span],
    };
    Scale::anchored(levels, Palette::Temperature, range)
}
