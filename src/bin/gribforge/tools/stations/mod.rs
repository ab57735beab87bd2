//! `stations`: a table of the fields' values at a list of places.

mod angle;
mod encoding;
mod places;
mod sea;
mod spreadsheet;
mod table;

use std::collections::HashMap;
use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;
use gribforge::internal::{Label, Labels, Scalar, TypedKey, bin_labels, map_in_order};
use gribforge::products::{self, Identity, Matrix, Readings, Sampling};

use crate::console;
use crate::failure::{Failure, Outcome};
use crate::input::{Access, Bookmark, Field, GridOptions, Pass, Selection, TileDialect};
use places::Place;
use table::{Style, Table};

/// Print a table of the values at a list of places, with a row for each place and field
#[derive(Args)]
#[command(after_help = "\
PLACES is a CSV file with the columns name, latitude and longitude.

Examples:
  gribforge stations places.csv forecast.grib2 > series.csv
  gribforge stations --method interpolate -w shortName=2t --json places.csv forecast.grib2
  gribforge stations --method nearest-valid --max-distance 50 buoys.csv spectra.grib2
  gribforge stations --grid icon_grid.nc places.csv icon.grib2")]
pub struct Stations {
    /// nearest, nearest-valid for the nearest grid point that has a value, or interpolate
    #[arg(short, long, default_value = "nearest")]
    method: Sampling,
    /// The same as --method interpolate
    #[arg(long, conflicts_with = "method")]
    interpolate: bool,
    /// Give no value where the grid point is farther away than this
    #[arg(long, value_name = "KM", value_parser = parse_distance)]
    max_distance: Option<f64>,
    /// Add a column for each of these keys
    #[arg(short = 'p', long = "print", value_name = "KEY,...", value_delimiter = ',')]
    keys: Vec<String>,
    /// The encoding of PLACES if it is not Unicode, such as windows-1250, macintosh or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding::named)]
    encoding: Option<&'static Encoding>,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    grid: GridOptions,
    #[command(flatten)]
    tiles: TileDialect,
    #[command(flatten)]
    selection: Selection,
    /// The list of places, with - for standard input
    places: PathBuf,
    /// The files to read, with - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn parse_distance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&km| km >= 0.0).ok_or("it takes a number of kilometres")
}

/// The rows of one field or of one spectrum.
struct Block {
    labels: Labels,
    /// For each field or bin, its coordinates in the spectrum and the keys of `-p`.
    layers: Vec<Layer>,
    readings: Readings,
    waves: Option<sea::Waves>,
}

struct Layer {
    coordinates: Vec<Label>,
    keys: Vec<Option<Scalar>>,
}

/// A field is read as it passes. A spectrum has to wait until all its bins are known.
enum Entry<'a> {
    Field(Box<Block>),
    Spectrum(Vec<(Layer, Bookmark<'a>)>),
}

impl Stations {
    pub fn run(self) -> Outcome {
        let places = places::read(&self.places, self.encoding)
            .map_err(|failure| failure.within(self.places.display()))?;
        let (latitudes, longitudes): (Vec<_>, Vec<_>) =
            places.iter().map(|place| (place.latitude, place.longitude)).unzip();
        let method = if self.interpolate { Sampling::Interpolate } else { self.method };
        let stations = products::Stations::new(&latitudes, &longitudes, method)?;
        let grids = self.grid.read()?;

        let (mut entries, mut spectra) = (Vec::new(), HashMap::new());
        let totals = Pass { access: Access::Keys, ..Pass::new(&self.files, &self.selection) }.run(
            |mut field| {
                self.tiles.apply(&mut field.message)?;
                grids.require_for(&field.message)?;
                self.enter(field, &stations)
            },
            |(identity, entry)| {
                let next = entries.len();
                let position = identity.map_or(next, |id| *spectra.entry(id).or_insert(next));
                match (entries.get_mut(position), entry) {
                    (Some(Entry::Spectrum(bins)), Entry::Spectrum(bin)) => bins.extend(bin),
                    (_, entry) => entries.push(entry),
                }
                Ok(())
            },
        )?;
        totals.require_selection()?;
        let mut blocks = Vec::with_capacity(entries.len());
        let finish = |entry| match entry {
            Entry::Field(block) => Ok(*block),
            Entry::Spectrum(bins) => {
                let position = bins[0].1.position();
                read_spectrum(bins, &stations).map_err(|failure| failure.within(position))
            }
        };
        map_in_order(entries.into_iter(), finish, |block| {
            blocks.push(block);
            Ok(())
        })?;
        if method == Sampling::NearestValid {
            sea::confine_partitions(&mut blocks);
        }

        let reach = self.max_distance.unwrap_or(f64::INFINITY);
        Table::new(&places, &blocks, &self.keys, reach, self.style)?.print()?;
        report_omissions(&places, &blocks, reach)?;
        totals.exit_status()
    }

    fn enter<'a>(
        &self,
        field: Field<'a>,
        stations: &products::Stations,
    ) -> Outcome<(Option<Identity>, Entry<'a>)> {
        let read = |key: &String| {
            let key = TypedKey::from(key.as_str());
            field.read(&key).ok().filter(|_| !field.is_missing(&key.name))
        };
        let mut layer =
            Layer { coordinates: Vec::new(), keys: self.keys.iter().map(read).collect() };
        let message = &field.message;
        if Matrix::is_bin(message) {
            layer.coordinates = bin_labels(message)?.0;
            let identity = Identity::of(message);
            return Ok((Some(identity), Entry::Spectrum(vec![(layer, Bookmark::new(field))])));
        }
        let waves = sea::Waves::of(message);
        let (labels, readings) = (Labels::of(message), stations.read(message)?);
        Ok((None, Entry::Field(Box::new(Block { labels, layers: vec![layer], readings, waves }))))
    }
}

fn read_spectrum(bins: Vec<(Layer, Bookmark)>, stations: &products::Stations) -> Outcome<Block> {
    let (layers, bookmarks): (Vec<_>, Vec<_>) = bins.into_iter().unzip();
    let read = |bin: usize| Ok(bookmarks[bin].fetch(Access::Keys)?.message);
    let (first, count) = (read(0)?, bookmarks.len());
    let announced = bin_labels(&first)?.1;
    if count != announced {
        console::warn_once!(
            "{}: the spectrum has {announced} bins, and the input has {count}",
            bookmarks[0].position()
        );
    }
    let readings = stations.read_bins(count, read)?;
    Ok(Block { labels: Labels::of(&first), layers, readings, waves: sea::Waves::of(&first) })
}

/// Names each place that has no value because of where it is. It is a failure if all are outside.
fn report_omissions(places: &[Place], blocks: &[Block], reach: f64) -> Outcome {
    let (mut outside, mut too_far) = (vec![0; places.len()], vec![0; places.len()]);
    for block in blocks {
        for station in 0..places.len() {
            match block.readings.point(station) {
                None => outside[station] += block.layers.len(),
                Some(point) if point.distance_km > reach => too_far[station] += block.layers.len(),
                Some(_) => {}
            }
        }
    }
    let fields: usize = blocks.iter().map(|block| block.layers.len()).sum();
    for (station, Place { name, latitude, longitude }) in places.iter().enumerate() {
        let reasons = [
            (outside[station], "is outside the grid"),
            (too_far[station], "is beyond --max-distance"),
        ];
        for (count, reason) in reasons.into_iter().filter(|&(count, _)| count > 0) {
            let which =
                if count < fields { format!(" in {count} of {fields} fields") } else { "".into() };
            console::warn(format_args!("{name} ({latitude} N {longitude} E) {reason}{which}"));
        }
    }
    if outside.iter().all(|&count| count == fields) {
        return Err(Failure::new("no place is inside the grid"));
    }
    Ok(())
}
