//! The list of places, in whichever way a spreadsheet or a person has saved it.

use std::io::Read;
use std::path::Path;

use encoding_rs::Encoding;
use gribforge::Error;

use super::angle::Axis;
use super::encoding;
use crate::console;
use crate::failure::{Failure, Outcome};

/// In the order in which they are tried.
const SEPARATORS: [u8; 5] = *b",;\t| ";

/// The heading may come after this many lines of title.
const LONGEST_TITLE: usize = 100;

/// Headings in lower case, without spaces, signs or units. The earlier is preferred.
const NAMES: &str = "name stationname stationsname sitename placename nom nombre nome naam station \
    place site location buoy city ort label id stationid";
const LATITUDES: &str =
    "latitude lat breite breitengrad geobreite latitud latitudine breedtegraad y";
const LONGITUDES: &str =
    "longitude lon long lng länge laenge längengrad geolaenge longitud longitudine lengtegraad x";

/// Words that may stand beside those for a coordinate.
const QUALIFIERS: &str = "deg degree degrees dec decimal dd grad wgs in station site geo geogr geographic n north e east s south w west";

pub struct Place {
    pub name: String,
    pub latitude: f64,
    pub longitude: f64,
}

pub fn read(path: &Path, encoding: Option<&'static Encoding>) -> Outcome<Vec<Place>> {
    let mut bytes = Vec::new();
    if path.as_os_str() == "-" {
        std::io::stdin().read_to_end(&mut bytes).map_err(Error::from)?;
    } else {
        bytes = std::fs::read(path).map_err(Error::from)?;
    }
    parse(&encoding::decode(&bytes, encoding)?).map_err(Failure::new)
}

fn parse(text: &str) -> Result<Vec<Place>, String> {
    let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end + 1));
    for (skipped, start) in starts.enumerate().take(LONGEST_TITLE) {
        let rows = |separator| {
            rows(&text[start..], separator).map(move |(line, row)| (skipped + line, row))
        };
        let mut candidates = Vec::new();
        for separator in SEPARATORS {
            let mut rows = rows(separator);
            let Some((line, cells)) = rows.next() else { break };
            let heading = Heading::of(cells).map_err(|fault| format!("line {line}: {fault}"))?;
            let (Some(heading), below) = (heading, rows.next().unwrap_or_default().1) else {
                continue;
            };
            let fits = heading.place(&below, 0).is_ok();
            // A title may mention both words, in a sentence or right above the headings.
            let is_title = separator == b' ' || Heading::of(below).is_ok_and(|next| next.is_some());
            if fits || !is_title {
                candidates.push((fits, separator, heading));
            }
        }
        // Where no separator fits the first place, the first that fits the headings names the fault.
        if let Some((_, separator, heading)) = candidates.iter().min_by_key(|(fits, ..)| !fits) {
            return heading.places(rows(*separator).skip(1));
        }
    }
    Err(match text.lines().find(|line| !line.trim().is_empty()) {
        Some(first) => format!(
            "no row has the headings latitude and longitude, as in 'name,latitude,longitude'; the \
             first is '{:.80}'",
            first
        ),
        None => "the list is empty".into(),
    })
}

/// The rows that are not empty, each with the number of its line. Cells are trimmed.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).flexible(true);
    // Text in memory, in rows of any length, gives no errors.
    let records = reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
    let rows = records.map(move |record| {
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line(), at.byte()));
        let blank_lines = text.as_bytes()[byte as usize..].iter().take_while(|&&b| b == b'\n');
        let cells = record.iter().filter(|cell| separator != b' ' || !cell.is_empty());
        (line as usize + blank_lines.count(), cells.map(unwrapped).collect::<Vec<_>>())
    });
    rows.filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()))
}

/// Takes off the quotes that follow a space, and the formula `="007"` that keeps a cell as text.
fn unwrapped(cell: &str) -> String {
    let is_spaced = cell.starts_with(' ');
    let cell = cell.trim();
    let opened = cell.strip_prefix("=\"").or_else(|| cell.strip_prefix('"').filter(|_| is_spaced));
    let inner = opened.and_then(|rest| rest.strip_suffix('"')).filter(|rest| !rest.contains('"'));
    inner.unwrap_or(cell).into()
}

/// Which columns hold what.
struct Heading {
    cells: Vec<String>,
    name: Option<usize>,
    /// The columns of the latitude and of the longitude, each with -1 if it counts south or west.
    angles: [(usize, f64); 2],
}

impl Heading {
    /// `None` if the row is not the heading.
    fn of(cells: Vec<String>) -> Result<Option<Self>, String> {
        let lower: Vec<_> = cells.iter().map(|cell| cell.to_lowercase()).collect();
        let found = [(Axis::Latitude, LATITUDES), (Axis::Longitude, LONGITUDES)]
            .map(|(axis, names)| (axis, angle_columns(&lower, axis, names)));
        if found.iter().any(|(_, columns)| columns.is_empty()) {
            return Ok(None);
        }
        for (axis, columns) in &found {
            if let [(one, _), (other, _), ..] = columns[..] {
                let (one, other) = (&cells[one], &cells[other]);
                return Err(format!("both '{one}' and '{other}' could be the {}", axis.name()));
            }
        }
        let angles = found.map(|(_, columns)| columns[0]);
        let named = |name| lower.iter().position(|cell| words(cell).collect::<String>() == name);
        let is_spare = |&column: &usize| {
            !cells[column].is_empty() && angles.iter().all(|angle| angle.0 != column)
        };
        let name = NAMES.split(' ').find_map(named).or_else(|| (0..cells.len()).find(is_spare));
        Ok(Some(Self { cells, name, angles }))
    }

    fn places(
        &self,
        rows: impl Iterator<Item = (usize, Vec<String>)>,
    ) -> Result<Vec<Place>, String> {
        let mut places = Vec::new();
        for (line, row) in rows.filter(|(_, row)| *row != self.cells) {
            let is_empty =
                |&(column, _): &(usize, f64)| row.get(column).is_none_or(String::is_empty);
            // A row with another separator, or an open quote, has all its numbers in one cell.
            let is_garbled = |cell: &String| {
                cell.contains(['\n', ',', ';', '\t']) && cell.contains(char::is_numeric)
            };
            let is_note = self.angles.iter().all(is_empty) && !row.iter().any(is_garbled);
            let has_units =
                places.is_empty() && !row.iter().any(|cell| cell.contains(char::is_numeric));
            match self.place(&row, places.len() + 1) {
                Ok(place) => places.push(place),
                Err(_) if row[0].starts_with("# ") => {}
                Err(_) if is_note || has_units => console::warn(format_args!(
                    "line {line} of the list of places has no coordinates, and is left out: {}",
                    row.join(" ").trim()
                )),
                Err(fault) => return Err(format!("line {line}: {fault}")),
            }
        }
        if places.is_empty() {
            Err("there are no places below the headings".into())
        } else {
            Ok(places)
        }
    }

    /// A place without a name is called by its `number` in the list.
    fn place(&self, row: &[String], number: usize) -> Result<Place, String> {
        let filled = |cells: &[String]| {
            cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
        };
        // Under an empty heading a note is harmless, but digits may be the rest of a decimal.
        let is_digits = |cell: &String| cell.parse::<u64>().is_ok();
        if filled(row) > self.cells.len() || row.iter().skip(filled(&self.cells)).any(is_digits) {
            return Err(format!(
                "it has {} cells, and the headings have {}: put quotes around a name or a number \
                 that contains the separator",
                filled(row),
                filled(&self.cells)
            ));
        }
        let angle = |axis: Axis, (column, sign): (usize, f64)| match row.get(column) {
            Some(cell) if !cell.is_empty() => axis
                .parse(cell, sign)
                .map_err(|fault| format!("the {} '{cell:.40}' {fault}", axis.name())),
            Some(_) => Err(format!("the {} is empty", axis.name())),
            None => Err(format!(
                "it has no {}: look for an open quote or another separator",
                axis.name()
            )),
        };
        let (latitude, longitude) =
            (angle(Axis::Latitude, self.angles[0])?, angle(Axis::Longitude, self.angles[1])?);
        let name = self.name.and_then(|column| row.get(column)).filter(|name| !name.is_empty());
        let name = name.map_or(number.to_string(), |name| name.replace(['\n', '\t'], " "));
        Ok(Place { name, latitude, longitude })
    }
}

/// The columns with the best heading for a coordinate, and the signs of their hemispheres.
fn angle_columns(headings: &[String], axis: Axis, names: &str) -> Vec<(usize, f64)> {
    let is_qualifier = |word: &&str| QUALIFIERS.split(' ').any(|known| known == *word);
    let called = |name: &str| -> Vec<_> {
        let columns = headings.iter().enumerate();
        let columns =
            columns.filter(|(_, cell)| words(cell).filter(|word| !is_qualifier(word)).eq([name]));
        let sign = |cell| words(cell).find_map(|word| axis.sign(word)).unwrap_or(1.0);
        columns.map(|(column, cell)| (column, sign(cell))).collect()
    };
    names.split(' ').map(called).find(|columns| !columns.is_empty()).unwrap_or_default()
}

fn words(heading: &str) -> impl Iterator<Item = &str> {
    heading
        .split(|letter: char| !letter.is_alphabetic() || letter == 'º')
        .filter(|word| !word.is_empty())
}
