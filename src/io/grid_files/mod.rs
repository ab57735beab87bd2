//! Files with the coordinates of grids whose messages have none, such as ICON's.

mod netcdf;

use std::f64::consts::{FRAC_PI_2, TAU};
use std::path::{Path, PathBuf};

use super::Reader;
use crate::error::{Result, fail};
use crate::{Coordinates, Message, log};
use netcdf::GridFile;

/// The unit of the coordinates in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[expect(missing_docs, reason = "they would be shown in the command's help")]
pub enum AngleUnit {
    Degrees,
    Radians,
}

/// Which points a field or a list of coordinates is for.
#[derive(Clone, Debug, PartialEq)]
struct Points {
    /// `uuidOfHGrid` in lower case, unless it is absent or all zeros.
    uuid: Option<String>,
    /// `numberOfGridInReference`, which tells cells, vertices and edges apart, if it is stated.
    number: Option<i64>,
    count: usize,
}

/// GRIB files with CLAT and CLON, and ICON's NetCDF grid files. Coordinates are unpacked only when
/// they are asked for.
#[derive(Debug)]
pub struct GridFiles {
    sources: Vec<(Points, Source)>,
    unit: Option<AngleUnit>,
    /// For messages: the option that gives the files, and how the caller would ask for degrees.
    options: [&'static str; 2],
}

#[derive(Debug)]
enum Source {
    /// The field of latitudes and that of longitudes.
    Grib(Box<[Option<Message>; 2]>),
    NetCdf(PathBuf),
}

impl GridFiles {
    /// Finds the grids in the files. `unit` overrides what they state, or their range suggests.
    pub fn open(
        paths: &[PathBuf],
        unit: Option<AngleUnit>,
        options: [&'static str; 2],
    ) -> Result<Self> {
        let mut grids = Self { sources: Vec::new(), unit, options };
        for path in paths {
            if GridFile::is_netcdf(path) {
                let found = GridFile::open(path)?.points()?.into_iter();
                grids.sources.extend(found.map(|points| (points, Source::NetCdf(path.clone()))));
            } else {
                grids.read_grib(path)?;
            }
        }
        if !grids.sources.iter().any(|(_, source)| source.is_complete()) {
            let found = if grids.sources.is_empty() { "neither".into() } else { grids.describe() };
            fail!(
                InvalidArgument,
                "{} needs a field of latitudes and one of longitudes (parameters 0.191.1 and 2) \
                 for the same points, and has {found}",
                options[0]
            );
        }
        Ok(grids)
    }

    /// The coordinates of the field's points, in degrees. It is an error if the files have only
    /// other grids.
    pub fn coordinates_for(&self, message: &Message) -> Result<Coordinates> {
        let (wanted, [option, _]) = (Points::of(message)?, self.options);
        let usable = self
            .sources
            .iter()
            .filter(|(points, source)| source.is_complete() && points.could_be(&wanted));
        let Some((points, source)) = usable.max_by_key(|(points, _)| *points == wanted) else {
            fail!(WrongGrid, "the field has {wanted}, but {option} has {}", self.describe());
        };
        if points.uuid != wanted.uuid {
            log::notify(&format!(
                "the grid can't be checked: the field has {wanted}, and {option} has {points}"
            ));
        }
        let (mut coordinates, stated) = source.read(points)?;
        let unit = self.unit.or(stated).unwrap_or_else(|| self.likely_unit(&coordinates));
        if unit == AngleUnit::Radians {
            for angle in coordinates.latitudes.iter_mut().chain(&mut coordinates.longitudes) {
                *angle = angle.to_degrees();
            }
        }
        Ok(coordinates)
    }

    /// ICON computes in radians, and some of its files keep them under the WMO's parameters for
    /// degrees.
    fn likely_unit(&self, points: &Coordinates) -> AngleUnit {
        let exceeds =
            |angles: &[f64], most: f64| angles.iter().any(|angle| angle.abs() > most + 1e-3);
        if exceeds(&points.latitudes, FRAC_PI_2) || exceeds(&points.longitudes, TAU) {
            return AngleUnit::Degrees;
        }
        let [files, in_degrees] = self.options;
        log::notify(&format!(
            "the coordinates of {files} seem to be radians; if not, use {in_degrees}"
        ));
        AngleUnit::Radians
    }

    fn read_grib(&mut self, path: &Path) -> Result<()> {
        for message in Reader::open(path)? {
            let message = message.map_err(|error| error.within(path.display()))?;
            let keys = ["discipline", "parameterCategory", "parameterNumber"];
            let axis = match keys.map(|key| message.maybe_long(key)) {
                [Some(0), Some(191), Some(1)] => 0,
                [Some(0), Some(191), Some(2)] => 1,
                _ => continue,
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
        }
        Ok(())
    }

    fn describe(&self) -> String {
        self.sources.iter().map(describe).collect::<Vec<_>>().join(", and ")
    }
}

impl Source {
    fn is_complete(&self) -> bool {
        !matches!(self, Self::Grib(pair) if pair.iter().any(Option::is_none))
    }

    /// The coordinates, and their unit if the file can be trusted to state it.
    fn read(&self, points: &Points) -> Result<(Coordinates, Option<AngleUnit>)> {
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

impl Points {
    fn of(message: &Message) -> Result<Self> {
        Ok(Self {
            uuid: message.text("uuidOfHGrid").ok().and_then(|uuid| Self::plain_uuid(&uuid)),
            number: message.long("numberOfGridInReference").ok().filter(|n| (1..255).contains(n)),
            count: message.long("numberOfDataPoints")? as usize,
        })
    }

    fn plain_uuid(text: &str) -> Option<String> {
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
