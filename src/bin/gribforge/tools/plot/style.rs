//! The flags that say how a plot looks.

use std::ops::RangeInclusive;

use clap::{Args, value_parser};

use super::area::Area;
use super::palette::Palette;
use super::projection::ProjectionName;
use crate::tools::waves::parse_range;

const MOST_LEVELS: u8 = 100;

#[derive(Args)]
pub struct Style {
    /// The part of the Earth to show, in degrees or by a name such as europe [default: the grid]
    #[arg(long, value_name = "NORTH,WEST,SOUTH,EAST", allow_hyphen_values = true)]
    pub area: Option<Area>,
    /// The map's projection [default: the grid's own]
    #[arg(long, value_enum)]
    pub projection: Option<ProjectionName>,
    /// The values between the colours, as 1,2,5 or FIRST:LAST:STEP, or the most colours to use
    /// [default: by parameter]
    #[arg(long, value_name = "LEVELS", value_parser = parse_levels, allow_hyphen_values = true)]
    pub levels: Option<Levels>,
    /// The values at the ends of the colour bar, which is continuous unless --levels is given
    #[arg(long, value_name = "LOW,HIGH", value_parser = parse_range, allow_hyphen_values = true)]
    pub range: Option<RangeInclusive<f64>>,
    /// Space the levels, or the range, logarithmically
    #[arg(long, alias = "logarithmic")]
    pub log: bool,
    /// The units to show, such as K, C, F, hPa, mm or kt [default: those that forecasters use, but
    /// the field's own with --range or listed --levels]
    #[arg(long)]
    pub units: Option<String>,
    /// The colours [default: by parameter]
    #[arg(long, value_enum, default_value_if("diverging", "true", "diverging"))]
    pub palette: Option<Palette>,
    /// Short for --palette diverging
    #[arg(long, conflicts_with = "palette")]
    diverging: bool,
    /// Draw labelled lines at the levels, as is done for sea-level pressure and geopotential
    #[arg(long)]
    pub contours: bool,
    /// Draw no such lines
    #[arg(long, overrides_with = "contours")]
    pub no_contours: bool,
    /// Leave out the coastlines
    #[arg(long, alias = "no-coast")]
    pub no_coastlines: bool,
    /// Leave out the borders of countries
    #[arg(long)]
    pub no_borders: bool,
    /// The title [default: the parameter's name]
    #[arg(long)]
    pub title: Option<String>,
    /// The picture's width in pixels
    #[arg(long, default_value_t = 1100, value_parser = value_parser!(u16).range(600..=8000))]
    pub width: u16,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Levels {
    /// In rising order.
    At(Vec<f64>),
    /// Round ones, for at most this many bands.
    About(u8),
}

fn parse_levels(text: &str) -> Result<Levels, String> {
    if let Ok(count @ 2..=MOST_LEVELS) = text.parse() {
        return Ok(Levels::About(count));
    }
    let number = |word: &str| word.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let numbers = text.split_terminator([',', '/', ':']).map(number).collect::<Option<Vec<_>>>();
    let levels = match (numbers.as_deref(), text.contains(':')) {
        (Some(&[first, last, step]), true) if step > 0.0 => {
            let levels = (0..=MOST_LEVELS).map(|n| first + f64::from(n) * step);
            let levels = levels.take_while(|&level| level <= last + step * 1e-9);
            levels.map(|level| if level.abs() < step * 1e-9 { 0.0 } else { level }).collect()
        }
        (Some(levels), false) => levels.to_vec(),
        _ => return Err("it takes numbers with commas between them, or FIRST:LAST:STEP".into()),
    };
    if levels.is_empty() || !levels.is_sorted_by(|a, b| a < b) {
        return Err("the levels must rise".into());
    } else if levels.len() > MOST_LEVELS.into() {
        return Err(format!("there can be {MOST_LEVELS} levels at most"));
    }
    Ok(Levels::At(levels))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_are_listed_stepped_or_counted() {
        assert_eq!(parse_levels("-1,0.5"), Ok(Levels::At(vec![-1.0, 0.5])));
        assert_eq!(parse_levels("-4:5:4"), Ok(Levels::At(vec![-4.0, 0.0, 4.0])));
        assert_eq!(parse_levels("8"), Ok(Levels::About(8)));
        assert_eq!(parse_levels("8,"), Ok(Levels::At(vec![8.0])));
        for wrong in ["2,1", "0:1:0", "0:1000:1", "1,nan", "", "1:2"] {
            assert!(parse_levels(wrong).is_err(), "{wrong}");
        }
    }
}
