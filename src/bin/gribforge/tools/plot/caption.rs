//! The words on a picture.

use gribforge::Message;
use gribforge::internal::{code_title, general};

use super::projection::east_of;
use super::qualifiers::{qualifiers, scaled};
use super::quantity::{Parameter, given, known};
use crate::keys::wmo_parameter;

pub struct Caption {
    pub title: String,
    /// The line below the title: the level, the member and the like.
    pub details: Vec<String>,
    pub times: Vec<String>,
    /// What the arrows show, if that is another field.
    pub arrows: Vec<String>,
}

impl Caption {
    /// The title is `title`, or else `name` and what tells the field from others of that name.
    pub fn new(message: &Message, name: &str, title: Option<&str>) -> Self {
        let qualifiers = qualifiers(message);
        let (title, mut details) = match title {
            Some(title) => (title.into(), qualifiers),
            None => ([vec![name.into()], qualifiers].concat().join(", "), Vec::new()),
        };
        details.extend([level(message), member(message), centre(message)].into_iter().flatten());
        Self { title, details, times: times(message), arrows: Vec::new() }
    }
}

/// A parameter's name, or else its numbers.
pub fn name(message: &Message, parameter: &Parameter) -> String {
    let numbers = || match wmo_parameter(message) {
        Some([discipline, category, number]) => {
            format!("Parameter {discipline}.{category}.{number}")
        }
        None => format!("Parameter {}", message.text("indicatorOfParameter").unwrap_or_default()),
    };
    parameter.name.clone().unwrap_or_else(numbers)
}

pub fn level(message: &Message) -> Option<String> {
    let kind = known(message, "typeOfLevel")?;
    let surface = |which| scaled(message, which, 0);
    let edition_1 = |key| message.double(key).ok().filter(|_| message.edition() != 2);
    let level = message.double("level").unwrap_or(0.0);
    let ends = surface("FirstFixedSurface").zip(surface("SecondFixedSurface"));
    let ends = ends.or_else(|| edition_1("topLevel").zip(edition_1("bottomLevel")));
    let ends = ends.filter(|(top, bottom)| top != bottom && kind.ends_with("Layer"));
    let number = |divisor: f64| match (ends, surface("FirstFixedSurface")) {
        (Some((top, bottom)), _) => {
            format!("{} to {}", general(top / divisor, 6), general(bottom / divisor, 6))
        }
        (_, Some(first)) => general(first / divisor, 6),
        _ => general(level, 6),
    };
    let is_edition_2 = message.edition() == 2;
    Some(match kind.trim_end_matches("Layer") {
        "isobaricInPa" | "isobaricInhPa" | "isobaric" if is_edition_2 => number(100.0) + " hPa",
        "isobaricInhPa" => number(1.0) + " hPa",
        "heightAboveGround" if level != 0.0 && ends.is_none() => number(1.0) + " m above ground",
        "depthBelowLand" => number(1.0) + if is_edition_2 { " m deep" } else { " cm deep" },
        "hybrid" | "generalVertical" => format!("model level {}", number(1.0)),
        "meanSea" => "mean sea level".into(),
        // The title names a wave partition.
        "orderedSequenceData" if message.long("discipline") == Ok(10) => return None,
        _ if level == 0.0 && ends.is_none() || kind == "surface" => in_words(&kind),
        _ => format!("{} {}", in_words(&kind), number(1.0)),
    })
}

/// Writes `cloudBase` as `cloud base`.
fn in_words(name: &str) -> String {
    let spaced = name
        .chars()
        .flat_map(|letter| letter.is_uppercase().then_some(' ').into_iter().chain([letter]));
    spaced.collect::<String>().to_lowercase()
}

pub fn member(message: &Message) -> Option<String> {
    let number = given(message, "perturbationNumber")?;
    (number > 0 || message.is_defined("typeOfEnsembleForecast")).then(|| format!("member {number}"))
}

fn centre(message: &Message) -> Option<String> {
    known(message, "centreDescription")
        .filter(|name| name.parse::<i64>().is_err() && name != "Missing value")
        .map(String::from)
}

fn times(message: &Message) -> Vec<String> {
    let time = |date, time| {
        let (date, time) = (message.long(date).ok()?, message.long(time).ok()?);
        let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
        Some(format!("{year:04}-{month:02}-{day:02} {:02}:{:02} UTC", time / 100, time % 100))
    };
    let (run, valid) = (time("dataDate", "dataTime"), time("validityDate", "validityTime"));
    let mut times =
        Vec::from_iter(valid.as_ref().or(run.as_ref()).map(|time| format!("valid {time}")));
    if let Some(steps) =
        known(message, "stepRange").filter(|steps| steps.contains(|c| matches!(c, '1'..='9')))
    {
        let unit = if steps.ends_with(|last: char| last.is_ascii_digit()) { " h" } else { "" };
        let process = given(message, "typeOfStatisticalProcessing").filter(|_| steps.contains('-'));
        let process = process.and_then(|code| code_title(message, "4.10", code));
        let step = process.map_or("step".into(), |name| name.to_lowercase() + " over");
        times.extend(run.map(|run| format!("run {run}")));
        times.push(format!("{step} {steps}{unit}"));
    }
    times
}

/// An angle with the letter of its side, such as `10°W`.
fn bearing(degrees: f64, [positive, negative]: [&str; 2]) -> String {
    let size = general(degrees.abs(), 5);
    match degrees {
        0.0 | 180.0 | -180.0 => format!("{size}°"),
        _ => format!("{size}°{}", if degrees > 0.0 { positive } else { negative }),
    }
}

pub fn latitude(degrees: f64) -> String {
    bearing(degrees, ["N", "S"])
}

pub fn longitude(degrees: f64) -> String {
    bearing(east_of(0.0, degrees), ["E", "W"])
}
