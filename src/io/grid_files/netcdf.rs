//! ICON's grid file, in any of NetCDF's formats.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use netcdf_reader::NcFile;

use super::{AngleUnit, Points};
use crate::Coordinates;
use crate::error::{Error, Result, error};

/// The variables of latitudes and longitudes for each `numberOfGridInReference` from 1: cells,
/// vertices and edges. A grid file has them under both names, and other files of ICON under the first.
const VARIABLES: [[[&str; 2]; 2]; 3] = [
    [["clat", "clon"], ["lat_cell_centre", "lon_cell_centre"]],
    [["vlat", "vlon"], ["latitude_vertices", "longitude_vertices"]],
    [["elat", "elon"], ["lat_edge_centre", "lon_edge_centre"]],
];

pub(super) struct GridFile<'a> {
    path: &'a Path,
    file: NcFile,
}

impl<'a> GridFile<'a> {
    /// Only a regular file is looked at, because bytes that are read from a pipe are gone.
    pub fn is_netcdf(path: &Path) -> bool {
        let mut start = [0; 4];
        path.is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && matches!(&start, [b'C', b'D', b'F', 1 | 2 | 5] | b"\x89HDF")
    }

    pub fn open(path: &'a Path) -> Result<Self> {
        Ok(Self { path, file: NcFile::open(path).map_err(|error| fault(path, error))? })
    }

    /// The kinds of points whose coordinates the file has.
    pub fn points(&self) -> Result<Vec<Points>> {
        self.file.variables().map_err(|error| fault(self.path, error))?;
        let attribute = |name| self.file.global_attribute(name).ok()?.value.as_string();
        let uuid = ["uuidOfHGrid", "uuid"].into_iter().find_map(attribute);
        let uuid = uuid.and_then(|uuid| Points::plain_uuid(&uuid));
        let points = |number: i64| {
            let [latitudes, _] = self.names(number)?;
            let shape = self.file.variable(latitudes).ok()?.shape();
            let count = shape.into_iter().fold(1, u64::saturating_mul) as usize;
            Some(Points { uuid: uuid.clone(), number: Some(number), count })
        };
        let found: Vec<_> = (1..=3).filter_map(points).collect();
        if found.is_empty() {
            return Err(fault(self.path, "it has no variables clat and clon, as ICON's grids do"));
        }
        Ok(found)
    }

    /// The coordinates of one kind of [`GridFile::points`], and their unit if the file states it.
    pub fn read(&self, points: &Points) -> Result<(Coordinates, Option<AngleUnit>)> {
        let names = points.number.and_then(|number| self.names(number));
        let [latitudes, longitudes] = names.ok_or_else(|| fault(self.path, "it has changed"))?;
        let angles = |name| match self.file.read_variable_unpacked_masked(name) {
            Ok(array) => Ok(array.into_iter().collect()),
            Err(error) => Err(fault(self.path, format_args!("{name}: {error}"))),
        };
        let coordinates =
            Coordinates { latitudes: angles(latitudes)?, longitudes: angles(longitudes)? };
        Ok((coordinates, self.unit(latitudes)))
    }

    fn names(&self, number: i64) -> Option<[&'static str; 2]> {
        let is_there = |name: &&str| self.file.variable(name).is_ok();
        VARIABLES[number as usize - 1].into_iter().find(|pair| pair.iter().all(is_there))
    }

    fn unit(&self, name: &str) -> Option<AngleUnit> {
        let units = self.file.variable(name).ok()?.attribute("units")?.value.as_string()?;
        match units.trim().to_ascii_lowercase().get(..3)? {
            "deg" => Some(AngleUnit::Degrees),
            "rad" => Some(AngleUnit::Radians),
            _ => None,
        }
    }
}

fn fault(path: &Path, reason: impl Display) -> Error {
    error!(InvalidArgument, "{}: can't read the NetCDF grid: {reason}", path.display())
}
