//! The flag `--grid`: coordinates for the fields that have none of their own, such as ICON's.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::{Args, ValueEnum};
use gribforge::{Coordinates, Error, Message};

use super::grid_file::GridFile;
use super::{Access, Field, Pass, Selection};
use crate::console;
use crate::failure::{Failure, Outcome};
use crate::keys::wmo_parameter;

#[derive(Args, Clone, Default)]
pub struct GridOptions {
    /// The coordinates of an unstructured grid: GRIB with CLAT or CLON or both, or ICON's NetCDF
    /// grid file. It may be repeated
    #[arg(long, value_name = "FILE")]
    grid: Vec<PathBuf>,
    /// The unit of those coordinates, instead of what the file states or their range suggests
    #[arg(long, value_name = "UNIT", requires = "grid")]
    grid_unit: Option<Unit>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Unit {
    Degrees,
    Radians,
}

/// Which points a field or a list of coordinates is for.
#[derive(Clone, PartialEq)]
pub(super) struct Points {
    /// `uuidOfHGrid` in lower case, unless it is absent or all zeros.
    pub uuid: Option<String>,
    /// `numberOfGridInReference`, which tells cells, vertices and edges apart, if it is stated.
    pub number: Option<i64>,
    pub count: usize,
}

/// The contents of the files of `--grid`. Coordinates are unpacked when a field first needs them.
pub struct Grids {
    sources: Vec<(Points, Source)>,
    unit: Option<Unit>,
    /// Held while coordinates are read, so that no other thread reads them too.
    reading: Mutex<()>,
}

enum Source {
    /// The field of latitudes and that of longitudes.
    Grib(Box<[Option<Message>; 2]>),
    NetCdf(PathBuf),
}

impl GridOptions {
    pub fn read(&self) -> Outcome<Grids> {
        let mut grids =
            Grids { sources: Vec::new(), unit: self.grid_unit, reading: Mutex::new(()) };
        for path in &self.grid {
            if GridFile::is_netcdf(path) {
                let found = GridFile::open(path)?.points()?.into_iter();
                grids.sources.extend(found.map(|points| (points, Source::NetCdf(path.clone()))));
            } else {
                grids.read_grib(path)?;
            }
        }
        if !self.grid.is_empty() && !grids.sources.iter().any(|(_, source)| source.is_complete()) {
            let found: Vec<_> = grids.sources.iter().map(describe).collect();
            return Err(Failure::new(format!(
                "--grid needs a field of latitudes and one of longitudes (parameters 0.191.1 and \
                 2) for the same points, and has {}",
                if found.is_empty() { "neither".into() } else { found.join(", and ") }
            )));
        }
        Ok(grids)
    }
}

impl Grids {
    /// Gives a field the coordinates of `--grid` if it has none of its own. It is an error if the
    /// flag was given, and names only other grids.
    pub fn attach_to(&self, message: &Message) -> Outcome {
        if self.sources.is_empty() || !message.lacks_coordinates() {
            return Ok(());
        }
        let _reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        if !message.lacks_coordinates() {
            return Ok(());
        }
        let wanted = Points::of(message)?;
        let usable = self
            .sources
            .iter()
            .filter(|(points, source)| source.is_complete() && points.could_be(&wanted));
        let Some((points, source)) = usable.max_by_key(|(points, _)| *points == wanted) else {
            let found: Vec<_> = self.sources.iter().map(describe).collect();
            let found = found.join(", and ");
            return Err(Failure::new(format!("the field has {wanted}, but --grid has {found}")));
        };
        if points.uuid != wanted.uuid {
            console::warn(format_args!(
                "the grid can't be checked: the field has {wanted}, and --grid has {points}"
            ));
        }
        let (coordinates, stated) = source.read(points)?;
        Ok(message.attach_coordinates(in_degrees(coordinates, self.unit.or(stated)))?)
    }

    /// As [`Grids::attach_to`], for a tool that can do nothing without coordinates.
    pub fn require_for(&self, message: &Message) -> Outcome {
        self.attach_to(message)?;
        if message.lacks_coordinates()
            && let Err(error) = message.coordinates()
        {
            return Err(Error::new(error.kind(), format!("{error}; give them with --grid")).into());
        }
        Ok(())
    }

    fn read_grib(&mut self, path: &PathBuf) -> Outcome {
        let keep = |Field { message, .. }| {
            let axis = match wmo_parameter(&message) {
                Some([0, 191, 1]) => 0,
                Some([0, 191, 2]) => 1,
                _ => return Ok(()),
            };
            let points = Points::of(&message)?;
            let known = self.sources.iter_mut().find_map(|(known, source)| match source {
                Source::Grib(pair) if *known == points => Some(pair),
                _ => None,
            });
            match known {
                Some(pair) => pair[axis] = Some(message),
                None => {
                    let mut pair = Box::new([None, None]);
                    pair[axis] = Some(message);
                    self.sources.push((points, Source::Grib(pair)));
                }
            }
            Ok(())
        };
        let everything = Selection::default();
        let pass = Pass::new(std::slice::from_ref(path), &everything);
        Pass { access: Access::Keys, ..pass }.run(Ok, keep)?.exit_status()
    }
}

impl Source {
    fn is_complete(&self) -> bool {
        !matches!(self, Self::Grib(pair) if pair.iter().any(Option::is_none))
    }

    /// The coordinates, and their unit if the file can be trusted to state it.
    fn read(&self, points: &Points) -> Outcome<(Coordinates, Option<Unit>)> {
        match self {
            Self::NetCdf(path) => GridFile::open(path)?.read(points),
            Self::Grib(pair) => {
                let angles = |axis: usize| pair[axis].as_ref().map_or(Ok(vec![]), Message::values);
                Ok((Coordinates { latitudes: angles(0)?, longitudes: angles(1)? }, None))
            }
        }
    }
}

fn describe((points, source): &(Points, Source)) -> String {
    match source {
        Source::Grib(pair) if pair[0].is_none() => format!("only the longitudes of {points}"),
        Source::Grib(pair) if pair[1].is_none() => format!("only the latitudes of {points}"),
        _ => points.to_string(),
    }
}

/// ICON computes in radians, and some of its files keep them under the WMO's parameters for degrees.
fn in_degrees(mut points: Coordinates, unit: Option<Unit>) -> Coordinates {
    let exceeds = |angles: &[f64], most: f64| angles.iter().any(|angle| angle.abs() > most + 1e-3);
    let unit = unit.unwrap_or_else(|| {
        if exceeds(&points.latitudes, FRAC_PI_2) || exceeds(&points.longitudes, TAU) {
            return Unit::Degrees;
        }
        console::warn(
            "the coordinates of --grid seem to be radians; if not, use --grid-unit degrees",
        );
        Unit::Radians
    });
    if unit == Unit::Radians {
        for angle in points.latitudes.iter_mut().chain(&mut points.longitudes) {
            *angle = angle.to_degrees();
        }
    }
    points
}

impl Points {
    fn of(message: &Message) -> Outcome<Self> {
        Ok(Self {
            uuid: message.text("uuidOfHGrid").ok().and_then(|uuid| Self::plain_uuid(&uuid)),
            number: message.long("numberOfGridInReference").ok().filter(|n| (1..255).contains(n)),
            count: message.long("numberOfDataPoints")? as usize,
        })
    }

    pub fn plain_uuid(text: &str) -> Option<String> {
        let digits: String = text.chars().filter(char::is_ascii_hexdigit).collect();
        digits.contains(|digit| digit != '0').then(|| digits.to_ascii_lowercase())
    }

    /// Whether nothing that both state differs.
    fn could_be(&self, other: &Self) -> bool {
        self.count == other.count
            && self.uuid.as_ref().zip(other.uuid.as_ref()).is_none_or(|(a, b)| a == b)
            && self.number.zip(other.number).is_none_or(|(a, b)| a == b)
    }
}

impl std::fmt::Display for Points {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} points with ", self.count)?;
        if let Some(number) = self.number {
            write!(out, "numberOfGridInReference={number} and ")?;
        }
        match &self.uuid {
            Some(uuid) => write!(out, "uuidOfHGrid={uuid}"),
            None => write!(out, "no uuidOfHGrid"),
        }
    }
}
