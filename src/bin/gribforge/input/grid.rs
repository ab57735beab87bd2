//! The flag `--grid`: coordinates for the fields that have none of their own, such as ICON's.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::Args;
use gribforge::internal::{AngleUnit, GridFiles};
use gribforge::{Error, ErrorKind, Message};

use crate::failure::{Failure, Outcome};

#[derive(Args, Clone, Default)]
pub struct GridOptions {
    /// The coordinates of an unstructured grid: GRIB with CLAT or CLON or both, or ICON's NetCDF
    /// grid file. It may be repeated
    #[arg(long, value_name = "FILE")]
    grid: Vec<PathBuf>,
    /// The unit of those coordinates, instead of what the file states or their range suggests
    #[arg(long, value_name = "UNIT", requires = "grid")]
    grid_unit: Option<AngleUnit>,
}

/// The files of `--grid`, if it was given. The lock keeps two threads from reading one grid.
pub struct Grids(Option<Mutex<GridFiles>>);

impl GridOptions {
    pub fn read(&self) -> Outcome<Grids> {
        let open =
            || GridFiles::open(&self.grid, self.grid_unit, ["--grid", "--grid-unit degrees"]);
        let files = (!self.grid.is_empty()).then(open).transpose().map_err(failure)?;
        Ok(Grids(files.map(Mutex::new)))
    }
}

impl Grids {
    /// Gives a field the coordinates of `--grid` if it has none of its own. It is an error if the
    /// flag was given, and names only other grids.
    pub fn attach_to(&self, message: &Message) -> Outcome {
        let Some(files) = self.0.as_ref().filter(|_| message.lacks_coordinates()) else {
            return Ok(());
        };
        let files = files.lock().unwrap_or_else(PoisonError::into_inner);
        if message.lacks_coordinates() {
            message.attach_coordinates(files.coordinates_for(message).map_err(failure)?)?;
        }
        Ok(())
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
}

/// The wrong files are a fault of the command line, with status 1.
fn failure(error: Error) -> Failure {
    match error.kind() {
        ErrorKind::InvalidArgument | ErrorKind::WrongGrid => Failure::new(error.to_string()),
        _ => error.into(),
    }
}
