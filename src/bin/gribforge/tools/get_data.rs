//! `get-data`: each point's place and value.

use std::convert::Infallible;
use std::path::PathBuf;

use clap::Args;
use gribforge::internal::{Format, TypedKey, map_in_order, printable};
use gribforge::{Coordinates, ErrorKind};

use crate::console::{self, say};
use crate::failure::Outcome;
use crate::input::{Field, GridOptions, Pass, ReportStyle, Selection};
use crate::keys::Assignments;

/// The points whose lines one thread makes at a time.
const POINTS_IN_A_JOB: usize = 8192;

/// Print the latitude, the longitude and the value of each point
#[derive(Args)]
#[command(after_help = "\
Examples:
  gribforge get-data -w shortName=2t,step=24 forecast.grib2
  gribforge get-data -m nan -L '%.5f %.5f' -F %.2f -p step waves.grib2
  gribforge get-data --grid icon_grid.nc icon.grib2")]
pub struct GetData {
    /// Print this text for missing values, which are otherwise skipped. NUMBER:TEXT prints TEXT
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, value_parser = parse_missing)]
    missing: Option<String>,
    /// Print these keys on each line
    #[arg(short = 'p', long = "print", value_name = "KEY,...")]
    keys: Option<String>,
    /// Print the values in this printf format
    #[arg(short = 'F', long, default_value = "%.10e")]
    format: Format,
    /// Print the latitude and the longitude in this printf format
    #[arg(short = 'L', long, value_name = "FORMAT", default_value = "%9.3f%9.3f", value_parser = parse_place_format)]
    place_format: Format<2>,
    /// Continue if a key is absent or can't be set
    #[arg(short, long)]
    force: bool,
    #[command(flatten)]
    grid: GridOptions,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    assignments: Assignments,
    /// The files to read, with - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

/// In `9999:none`, the number is only the `missingValue` by which ecCodes finds the missing points.
fn parse_missing(text: &str) -> Result<String, Infallible> {
    let after_number = text.split_once(':').filter(|(number, _)| number.parse::<f64>().is_ok());
    Ok(after_number.map_or(text, |(_, after)| after).into())
}

fn parse_place_format(text: &str) -> Result<Format<2>, String> {
    text.parse().map_err(|reason| format!("Invalid lats/lons format option: {reason}"))
}

struct Points {
    values: Vec<f64>,
    /// None for a grid that has none.
    places: Option<Coordinates>,
    /// The value of a point that has none.
    gap: f64,
}

impl GetData {
    pub fn run(self) -> Outcome {
        let grids = self.grid.read()?;
        let pass = Pass::new(&self.files, &self.selection);
        let pass = Pass { report_style: ReportStyle::Damage, is_tolerant: self.force, ..pass };
        let unpack = |mut field| {
            self.assignments.apply(&mut field, self.force)?;
            grids.attach_to(&field.message)?;
            Ok((Points::of(&field)?, field))
        };
        pass.run(unpack, |(points, field)| self.print(&points, &field))?.exit_status()
    }

    fn keys(&self) -> impl Iterator<Item = TypedKey> {
        self.keys.iter().flat_map(|list| list.split(',')).map(TypedKey::from)
    }

    fn print(&self, points: &Points, field: &Field) -> Outcome {
        let names: String = self.keys().map(|key| format!(" {}", key.name)).collect();
        say!("{}Value{names}", if points.places.is_some() { "Latitude Longitude " } else { "" })?;
        let ending = self.line_ending(field).map_err(|failure| failure.within(field.position))?;
        let lines = |first: usize| {
            let mut text = String::new();
            for (point, &value) in (first..).zip(&points.values[first..]).take(POINTS_IN_A_JOB) {
                if value == points.gap && self.missing.is_none() {
                    continue;
                }
                if let Some(Coordinates { latitudes, longitudes }) = &points.places {
                    self.place_format.append(&mut text, [latitudes[point], longitudes[point]]);
                    text.push(' ');
                }
                match &self.missing {
                    Some(missing) if value == points.gap => text.push_str(missing),
                    _ => self.format.append(&mut text, [value]),
                }
                text.push_str(&ending);
            }
            Ok(text)
        };
        map_in_order((0..points.values.len()).step_by(POINTS_IN_A_JOB), lines, console::print)
    }

    fn line_ending(&self, field: &Field) -> Outcome<String> {
        let cell = |key: TypedKey| match field.read(&key) {
            _ if field.is_missing(&key.name) => Ok(" MISSING".into()),
            Ok(scalar) => Ok(format!(" {}", printable(&scalar.to_string()))),
            Err(error) if self.force && error.kind() == ErrorKind::NotFound => {
                Ok(" not found".into())
            }
            Err(error) => Err(error),
        };
        Ok(self.keys().map(cell).collect::<Result<String, _>>()? + "\n")
    }
}

impl Points {
    fn of(field: &Field) -> Outcome<Self> {
        // Unlike the default of 9999, this can't be a real value.
        let (mut message, gap) = (field.message.clone(), -f64::MAX);
        message.set("missingValue", gap)?;
        let places = match message.printed_coordinates() {
            Err(error)
                if error.kind() != ErrorKind::WrongGrid && !message.is_defined("latitudes") =>
            {
                None
            }
            places => Some(places?),
        };
        let values = match &places {
            Some(places) => message.values_of_points(places.latitudes.len())?,
            None => message.doubles("values")?,
        };
        Ok(Self { values, places, gap })
    }
}
