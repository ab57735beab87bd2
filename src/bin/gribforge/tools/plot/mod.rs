//! `plot`: a picture of a field or of a spectrum.

mod area;
mod arrows;
mod canvas;
mod caption;
mod graticule;
mod isolines;
mod layer;
mod legend;
mod map;
mod outlines;
mod palette;
mod polar;
mod projection;
mod qualifiers;
mod quantity;
mod raster;
mod scale;
mod shading;
mod spectrum;
mod strokes;
mod style;
mod subjects;
mod ticks;
mod units;
mod view;

use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;
use gribforge::products::Matrix;
use gribforge::{Message, Neighbour};

use super::waves::parse_pair;
use crate::console;
use crate::failure::{Failure, Outcome};
use crate::input::{
    Access, Field, GridOptions, Pass, Selection, SetOptions, Sets, TileDialect, Totals,
};
use crate::output::{OutputName, Outputs};
use canvas::Canvas;
use spectrum::Spectrum;
use style::Style;
use subjects::{ArrowSource, Entry};

/// Draw a field as a map, or the wave spectrum at a place, into a PNG file
#[derive(Args)]
#[command(after_help = "\
Examples:
  gribforge plot -w shortName=2t,step=24 forecast.grib2 t.png
  gribforge plot -w shortName=tp --area europe --levels 1,5,20 --units mm in.grib2 'tp_[step].png'
  gribforge plot -w shortName=10u/10v --units kt forecast.grib2 wind.png
  gribforge plot -w shortName=swh --arrows waves.grib2 waves.png
  gribforge plot --grid clat.grib2 --grid clon.grib2 icon.grib2 icon.png
  gribforge plot --spectrum 54.5,6 spectra.grib2 north_sea.png")]
pub struct Plot {
    /// Draw the spectrum at the grid point that is closest to this place
    #[arg(long, value_name = "LAT,LON", value_parser = parse_place, allow_hyphen_values = true,
        conflicts_with_all = ["area", "projection", "arrows"])]
    spectrum: Option<(f64, f64)>,
    /// Add arrows for the wind or the direction that goes with the field, or for the one with this
    /// shortName, from anywhere in the input
    #[arg(long, value_name = "NAME", num_args = 0..=1, require_equals = true,
        value_delimiter = ',')]
    arrows: Option<Vec<String>>,
    /// Draw no arrows, even where -w selects a direction or both components of a wind
    #[arg(long, conflicts_with = "arrows")]
    no_arrows: bool,
    #[command(flatten)]
    grid: GridOptions,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    sets: SetOptions,
    #[command(flatten)]
    tiles: TileDialect,
    #[command(flatten)]
    selection: Selection,
    /// The files to read, with - for standard input
    #[arg(required = true, value_name = "FILE")]
    inputs: Vec<PathBuf>,
    /// The PNG file. With a [KEY] in its name there is one for each value, of the first such field
    output: PathBuf,
}

fn parse_place(text: &str) -> Result<(f64, f64), &'static str> {
    parse_pair(text).ok_or("it takes a latitude and a longitude with a comma between them")
}

impl Plot {
    pub fn run(self) -> Outcome {
        let grids = self.grid.read()?;
        let pass = Pass::new(&self.inputs, &self.selection);
        let (pictures, left_out, totals) = match self.spectrum {
            Some(_) => self.choose_spectra(pass)?,
            None => self.choose_fields(pass)?,
        };
        if left_out > 0 {
            let (drawn, found) = (pictures.len(), pictures.len() + left_out);
            console::warn(format_args!(
                "drawing {drawn} of {found}: choose with -w, or put a [key] in the output's name"
            ));
        }
        let mut outputs = Outputs::beside(&self.inputs);
        pictures.run(
            "Drawing",
            |mut messages, position| {
                let name = OutputName(&self.output).of(&Field::new(messages[0].clone(), position));
                for message in &mut messages {
                    self.tiles.apply(message)?;
                    grids.require_for(message)?;
                }
                let canvas = match self.spectrum {
                    Some(place) => self.draw_spectrum(messages, place)?,
                    None => map::draw(&messages, &self.style)?,
                };
                Ok((name, canvas.into_png()?))
            },
            |(path, png)| outputs.append(&path, &png),
        )?;
        outputs.commit()?;
        totals.exit_status()
    }

    /// The first spectrum for each name, and how many others there are.
    fn choose_spectra<'a>(&self, pass: Pass<'a>) -> Outcome<(Sets<'a>, usize, Totals)> {
        let (mut spectra, totals) = Sets::gather(pass, Matrix::is_bin)?;
        totals.require_selection()?;
        let (found, mut names) = (spectra.len(), HashSet::new());
        if found == 0 {
            return Err(Failure::new("none of the fields is a bin of a spectrum"));
        }
        spectra.retain(|first| names.insert(OutputName(&self.output).of(first)))?;
        Ok((spectra, found - names.len(), totals))
    }

    /// The fields of the map for each name, and how many others are selected.
    fn choose_fields<'a>(&self, pass: Pass<'a>) -> Outcome<(Sets<'a>, usize, Totals)> {
        let source = match &self.arrows {
            Some(names) => ArrowSource::Input(names),
            None if self.no_arrows => ArrowSource::Nowhere,
            None if self.selection.filter.is_some() => ArrowSource::Selected,
            None => ArrowSource::First,
        };
        let mut entries = Vec::new();
        let totals = Pass { access: Access::Keys, takes_all: self.arrows.is_some(), ..pass }.run(
            |field| {
                let picture = field.is_selected.then(|| OutputName(&self.output).of(&field));
                Ok(Entry::new(field, picture))
            },
            |entry| {
                entries.push(entry);
                Ok(())
            },
        )?;
        totals.require_selection()?;
        let (pictures, left_out) = subjects::arrange(&entries, source)?;
        Ok((pictures.into_iter().collect(), left_out, totals))
    }

    fn draw_spectrum(&self, bins: Vec<Message>, place: (f64, f64)) -> Outcome<Canvas> {
        let Neighbour { index, latitude, longitude, .. } =
            bins[0].nearest()?.locate(place.0, place.1)?;
        let site = format!("{} {}", caption::latitude(latitude), caption::longitude(longitude));
        let matrix = Matrix::gather(bins, self.sets.coverage())?;
        let spectrum = Spectrum::at_point(&matrix, index)?;
        if spectrum.densities.iter().all(|density| density.is_nan()) {
            return Err(Failure::new(format!("the closest point, {site}, has no spectrum")));
        }
        polar::draw(&spectrum, &matrix.messages()[0], site, &self.style)
    }
}
