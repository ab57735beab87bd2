//! What tells a field from others of its parameter: its tile, band, partition, periods and so on.

use gribforge::Message;
use gribforge::internal::{bin_coordinates, code_title, general};
use gribforge::products::Axis;

use super::quantity::{given, known};

pub fn qualifiers(message: &Message) -> Vec<String> {
    let all = [tile, bands, partition, periods, bin, constituent, probability, statistic];
    all.into_iter().filter_map(|qualifier| qualifier(message)).collect()
}

/// The number that the keys `scaleFactorOf` and `scaledValueOf` this name give at an index.
pub fn scaled(message: &Message, name: &str, index: usize) -> Option<f64> {
    let [factor, value] = ["scaleFactorOf", "scaledValueOf"].map(|part| {
        let key = [part, name].concat();
        message
            .longs(&key)
            .ok()
            .filter(|_| message.is_missing(&key) != Ok(true))?
            .get(index)
            .copied()
    });
    Some(value? as f64 / 10_f64.powi(factor? as i32))
}

fn first_given(message: &Message, keys: &[&str]) -> Option<i64> {
    keys.iter().find_map(|key| given(message, key))
}

fn lowered_title(message: &Message, table: &str, code: i64) -> Option<String> {
    code_title(message, table, code).map(str::to_lowercase)
}

fn tile(message: &Message) -> Option<String> {
    let mut text =
        format!("tile {}", first_given(message, &["identificationNumberOfTile", "tileIndex"])?);
    let kind = given(message, "typeOfTile");
    if kind.is_none()
        && let Some(count) = first_given(message, &["numberOfTiles", "numberOfUsedSpatialTiles"])
    {
        text += &format!(" of {count}");
    }
    let attributes = ["attribute", "attributeOfTile", "tileAttribute"]
        .iter()
        .find_map(|key| message.longs(key).ok());
    let attributes = attributes.into_iter().flatten().filter(|code| (1..255).contains(code));
    let titles = attributes
        .map(|code| lowered_title(message, "4.241", code).unwrap_or(format!("attribute {code}")));
    let titles: Vec<_> = kind
        .and_then(|code| lowered_title(message, "4.252", code))
        .into_iter()
        .chain(titles)
        .collect();
    Some(if titles.is_empty() { text } else { format!("{text} ({})", titles.join(", ")) })
}

fn bands(message: &Message) -> Option<String> {
    let wave_numbers = (0..).map_while(|band| scaled(message, "CentralWaveNumber", band));
    let lengths: Vec<_> = wave_numbers
        .filter(|&number| number > 0.0)
        .map(|number| general(1e6 / number, 3))
        .collect();
    let noun = if lengths.len() > 1 { "bands" } else { "band" };
    (!lengths.is_empty()).then(|| format!("{noun} {} µm", lengths.join(", ")))
}

fn partition(message: &Message) -> Option<String> {
    const IN_SEQUENCE: Option<i64> = Some(241);
    if given(message, "typeOfWaveSpectralPartitioning").is_some_and(|code| code != 0 && code != 255)
    {
        return known(message, "waveSpectralPartitioningName").map(|name| name.to_lowercase());
    }
    let is_of_waves = given(message, "discipline") == Some(10);
    let rank = given(message, "level")
        .filter(|_| is_of_waves && given(message, "typeOfFirstFixedSurface") == IN_SEQUENCE);
    rank.or(given(message, "partitionNumber")).map(|number| format!("partition {number}"))
}

/// Code table 4.91.
fn periods(message: &Message) -> Option<String> {
    let limit = |name| scaled(message, name, 0).map(|period| general(period, 5));
    let (first, second) = (limit("LowerWavePeriodLimit"), limit("UpperWavePeriodLimit"));
    let range = match given(message, "typeOfWavePeriodInterval")? {
        0 | 5 => format!("below {}", first?),
        4 | 9 => format!("below {}", second?),
        3 | 8 => format!("above {}", first?),
        1 | 6 => format!("above {}", second?),
        11 => format!("of {}", first?),
        _ => format!("{} to {}", first?, second?),
    };
    Some(format!("periods {range} s"))
}

fn bin(message: &Message) -> Option<String> {
    let name = |(significance, coordinate)| match significance {
        Axis::DIRECTION => Some(format!("towards {}°", general(coordinate, 4))),
        Axis::FREQUENCY => Some(format!("{} Hz", general(coordinate, 3))),
        Axis::ABSENT => None,
        _ => Some(format!("at {}", general(coordinate, 6))),
    };
    bin_coordinates(message)
        .into_iter()
        .filter_map(name)
        .reduce(|first, second| first + ", " + &second)
}

fn constituent(message: &Message) -> Option<String> {
    ["constituentTypeName", "aerosolTypeName"]
        .iter()
        .find_map(|key| known(message, key))
        .map(String::from)
}

/// Code table 4.9.
fn probability(message: &Message) -> Option<String> {
    let limit = |name| scaled(message, name, 0).map(|limit| general(limit, 6));
    let (lower, upper) = (limit("LowerLimit"), limit("UpperLimit"));
    let event = match given(message, "probabilityType")? {
        0 => format!("below {}", lower?),
        1 => format!("above {}", upper?),
        2 => format!("of {} to {}", lower?, upper?),
        3 => format!("above {}", lower?),
        4 => format!("below {}", upper?),
        5 => format!("of {}", lower?),
        code => return lowered_title(message, "4.9", code),
    };
    Some(format!("probability {event}"))
}

fn statistic(message: &Message) -> Option<String> {
    let percentile = given(message, "percentileValue").map(|share| format!("percentile {share}"));
    let quantile = given(message, "quantileValue").zip(given(message, "totalNumberOfQuantiles"));
    let quantile = quantile.map(|(rank, count)| format!("quantile {rank} of {count}"));
    percentile
        .or(quantile)
        .or_else(|| lowered_title(message, "4.7", given(message, "derivedForecast")?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(template: i64, keys: &[(&str, i64)]) -> String {
        let mut message = Message::sample("GRIB2").unwrap();
        for &(key, value) in [("productDefinitionTemplateNumber", template)].iter().chain(keys) {
            message.set(key, value).unwrap();
        }
        qualifiers(&message).join(", ")
    }

    #[test]
    fn a_title_names_the_tile_the_band_the_partition_and_the_periods() {
        assert_eq!(of(0, &[]), "");
        let tile = [("tablesVersion", 32), ("NUT", 3), ("ITN", 2), ("attributeOfTile", 2)];
        assert_eq!(of(55, &tile), "tile 2 of 3 (snow covered)");
        let band = [
            ("NB", 1),
            ("scaleFactorOfCentralWaveNumber", 0),
            ("scaledValueOfCentralWaveNumber", 92593),
        ];
        assert_eq!(of(32, &band), "band 10.8 µm");
        assert_eq!(of(52, &[("typeOfWaveSpectralPartitioning", 1)]), "wind sea");
        assert_eq!(
            of(0, &[("discipline", 10), ("typeOfFirstFixedSurface", 241), ("level", 2)]),
            "partition 2"
        );
        let periods = [
            ("typeOfWavePeriodInterval", 7),
            ("scaleFactorOfLowerWavePeriodLimit", 1),
            ("scaledValueOfLowerWavePeriodLimit", 105),
            ("scaleFactorOfUpperWavePeriodLimit", 0),
            ("scaledValueOfUpperWavePeriodLimit", 25),
        ];
        assert_eq!(of(103, &periods), "periods 10.5 to 25 s");
    }
}
