//! Printing the table, as CSV or as JSON.

use std::borrow::Cow;

use clap::Args;
use gribforge::Neighbour;
use gribforge::internal::{
    BIN_COLUMNS, Format, Labels, Scalar, TypedKey, json_string, map_in_order, printable,
};

use super::places::Place;
use super::{Block, Layer, spreadsheet};
use crate::console;
use crate::failure::{Failure, Outcome};

const PLACE_COLUMNS: [&str; 3] = ["name", "latitude", "longitude"];
const POINT_COLUMNS: [&str; 3] = ["grid_latitude", "grid_longitude", "distance"];

/// One thread makes about this many rows at a time.
const ROWS_IN_A_JOB: usize = 8192;

#[derive(Args, Clone, Copy)]
pub struct Style {
    /// Print JSON: an array with an object for each row
    #[arg(short, long)]
    json: bool,
    /// Put no apostrophe before names that a spreadsheet would take for a formula, number or date
    #[arg(long, conflicts_with = "json")]
    raw_names: bool,
    /// Start with a byte-order mark, without which Excel misreads letters such as é
    #[arg(long, conflicts_with = "json")]
    bom: bool,
}

pub struct Table<'a> {
    blocks: &'a [Block],
    style: Style,
    /// In kilometres. There is no value at a grid point that is farther away.
    reach: f64,
    label_columns: Vec<&'static str>,
    bin_columns: Vec<&'static str>,
    /// The keys of `-p` that are not columns already, each with its position in that list.
    key_columns: Vec<(usize, String)>,
    /// For each station, the start of its rows.
    places: Vec<String>,
    /// For each station, its grid point in the first block and the cells of that point. Most
    /// blocks have the same.
    points: Vec<(Option<Neighbour>, String)>,
    value_format: Format,
}

impl<'a> Table<'a> {
    pub fn new(
        places: &[Place],
        blocks: &'a [Block],
        keys: &[String],
        reach: f64,
        style: Style,
    ) -> Outcome<Self> {
        let label_columns = Labels::columns(blocks.iter().map(|block| &block.labels));
        let is_used = |column: &&str| {
            let mut coordinates = blocks.iter().flat_map(|block| &block.layers[0].coordinates);
            coordinates.any(|label| label.0 == *column)
        };
        let mut table = Self {
            blocks,
            style,
            reach,
            label_columns,
            bin_columns: BIN_COLUMNS.into_iter().filter(is_used).collect(),
            key_columns: Vec::new(),
            places: Vec::new(),
            points: Vec::new(),
            value_format: "%.10g".parse().map_err(Failure::new)?,
        };
        for (position, key) in keys.iter().enumerate() {
            let name = TypedKey::from(key.as_str()).name.to_string();
            if blocks.iter().flat_map(|block| &block.layers).all(|all| all.keys[position].is_none())
            {
                console::warn(format_args!("no field has a value for the key {name}"));
            }
            // The keys `name` and `level`, among others, are called as columns are.
            let is_taken = table.columns().any(|column| column == name);
            table.key_columns.push((position, if is_taken { format!("key_{name}") } else { name }));
        }
        table.places = places.iter().map(|place| table.place_cells(place)).collect();
        let points = (0..places.len()).map(|station| blocks[0].readings.point(station));
        table.points = points.map(|point| (point, table.point_cells(point))).collect();
        Ok(table)
    }

    fn columns(&self) -> impl Iterator<Item = &str> {
        let labels = self.label_columns.iter().chain(&self.bin_columns).copied();
        let keys = self.key_columns.iter().map(|(_, name)| name.as_str());
        PLACE_COLUMNS.into_iter().chain(POINT_COLUMNS).chain(labels).chain(keys).chain(["value"])
    }

    pub fn print(&self) -> Outcome {
        if self.style.json {
            console::print("[")?;
        } else {
            let mark = if self.style.bom { "\u{feff}" } else { "" };
            let names: Vec<_> = self.columns().map(spreadsheet::quoted).collect();
            console::print(format!("{mark}{}\n", names.join(",")))?;
        }
        let count = self.places.len();
        let jobs = self.blocks.iter().flat_map(|block| {
            let step = ROWS_IN_A_JOB.div_ceil(block.layers.len());
            (0..count).step_by(step).map(move |first| (block, first..count.min(first + step)))
        });
        // In JSON a comma comes before each row but the first.
        let mut skipped = usize::from(self.style.json);
        map_in_order(
            jobs,
            |(block, stations)| Ok(self.rows(block, stations)),
            |rows| console::print(&rows[std::mem::take(&mut skipped)..]),
        )?;
        console::print(if self.style.json { "\n]\n" } else { "" })
    }

    fn rows(&self, block: &Block, stations: std::ops::Range<usize>) -> String {
        let label = |&column: &&str| self.cell(column, block.labels.get(column));
        let labels: String = self.label_columns.iter().map(label).collect();
        let layers: Vec<_> = block.layers.iter().map(|layer| self.layer_cells(layer)).collect();
        let [before_value, no_value, ending] =
            if self.style.json { ["\"value\":", "null", "}"] } else { ["", "", "\n"] };
        let mut text = String::new();
        for station in stations {
            let point = block.readings.point(station);
            let point_cells = match &self.points[station] {
                (usual, cells) if *usual == point => Cow::Borrowed(cells.as_str()),
                _ => Cow::Owned(self.point_cells(point)),
            };
            let is_near = point.is_some_and(|point| point.distance_km <= self.reach);
            let values = block.readings.values()[station..].iter().step_by(self.places.len());
            for (layer, &value) in layers.iter().zip(values) {
                text.extend([&self.places[station], &*point_cells, &labels, layer, before_value]);
                match is_near && value.is_finite() {
                    true => self.value_format.append(&mut text, [value]),
                    false => text.push_str(no_value),
                }
                text.push_str(ending);
            }
        }
        text
    }

    fn place_cells(&self, place: &Place) -> String {
        let (name, opening) = (Scalar::Text(place.name.clone().into()), ",\n{");
        let cells = [name, Scalar::Double(place.latitude), Scalar::Double(place.longitude)];
        let cells =
            PLACE_COLUMNS.iter().zip(&cells).map(|(name, cell)| self.cell(name, Some(cell)));
        let cells: String = cells.collect();
        if self.style.json { opening.to_owned() + &cells } else { cells }
    }

    /// Coordinates are rounded to about a metre, as the distance is.
    fn point_cells(&self, point: Option<Neighbour>) -> String {
        let rounded =
            |number: f64, scale: f64| Scalar::Double((number * scale).round() / scale + 0.0);
        let cells = point.map(|Neighbour { latitude, longitude, distance_km, .. }| {
            let longitude = 180.0 - (180.0 - longitude).rem_euclid(360.0);
            [rounded(latitude, 1e5), rounded(longitude, 1e5), rounded(distance_km, 1e3)]
        });
        let cell = |(at, column)| self.cell(column, cells.as_ref().map(|cells| &cells[at]));
        POINT_COLUMNS.into_iter().enumerate().map(cell).collect()
    }

    fn layer_cells(&self, layer: &Layer) -> String {
        let coordinates = self.bin_columns.iter().map(|&column| {
            let label = layer.coordinates.iter().find(|label| label.0 == column);
            self.cell(column, label.map(|label| &label.1))
        });
        let keys =
            self.key_columns.iter().map(|(at, name)| self.cell(name, layer.keys[*at].as_ref()));
        coordinates.chain(keys).collect()
    }

    /// A cell with the comma after it.
    fn cell(&self, column: &str, content: Option<&Scalar>) -> String {
        let Style { json, raw_names, .. } = self.style;
        let text = match content {
            Some(Scalar::Long(number)) => number.to_string(),
            Some(&Scalar::Double(number)) if number.is_finite() => self.value_format.text(number),
            Some(Scalar::Text(text)) if json => json_string(text),
            Some(Scalar::Text(text)) => {
                let text = printable(text);
                let is_misread = match column {
                    "name" => !raw_names && spreadsheet::is_converted(&text),
                    _ => spreadsheet::is_formula(&text),
                };
                spreadsheet::quoted(&if is_misread { format!("'{text}") } else { text })
            }
            _ => (if json { "null" } else { "" }).into(),
        };
        if json { format!("{}:{text},", json_string(column)) } else { text + "," }
    }
}
