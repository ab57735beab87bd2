//! The `-l` flag: the values at the grid points around a place.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use gribforge::{Error, ErrorKind, Message, Neighbour, Reader};

use crate::failure::{Failure, Outcome};
use crate::input::Grids;
use crate::{console, program};

/// A mask's value from which a point counts as land.
const LAND: f64 = 0.5;

/// What the flag says: `LATITUDE,LONGITUDE[,1|4[,MASK]]`.
#[derive(Clone, Debug)]
pub struct Request {
    pub latitude: f64,
    pub longitude: f64,
    pub wants_all_four: bool,
    mask: Option<PathBuf>,
}

impl FromStr for Request {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut parts = text.splitn(4, ',');
        let mut degrees = || parts.next().and_then(|part| part.trim().parse().ok());
        let (latitude, longitude) = degrees()
            .zip(degrees())
            .ok_or("Wrong latitude value or longitude value: use 'latitude,longitude'")?;
        let wants_all_four = match parts.next() {
            None | Some("4") => true,
            Some("1") => false,
            Some(_) => return Err("Wrong mode given: the number of points is 1 or 4"),
        };
        Ok(Self { latitude, longitude, wants_all_four, mask: parts.next().map(PathBuf::from) })
    }
}

/// The grid points around the place, and one field's values at them.
#[derive(Clone, Copy)]
pub struct Sample {
    pub points: [Neighbour; 4],
    pub values: [f64; 4],
    /// The closest of the points, or with a mask the closest on land.
    pub chosen: usize,
}

pub struct Probe<'a> {
    pub request: &'a Request,
    grids: Grids,
    mask: Option<Sample>,
    /// The last grid's digest and points: a search can take as long as working out all coordinates.
    last: Mutex<Option<(Cow<'static, str>, [Neighbour; 4])>>,
}

impl<'a> Probe<'a> {
    pub fn new(request: &'a Request, grids: Grids) -> Outcome<Self> {
        let mut probe = Self { request, grids, mask: None, last: Mutex::default() };
        if let Some(path) = &request.mask {
            let first = Reader::open(path)
                .map_err(|error| Failure::new(format!("unable to open mask file {error}")))?
                .next();
            let mask = first.ok_or_else(|| Failure::new("the mask is empty"))?;
            let mask = mask.map_err(Failure::from).and_then(|mask| probe.sample(&mask));
            let mut mask = mask.map_err(|error| error.within(path.display()))?;
            // Of two that are equally close, ecCodes takes the later here, and otherwise the earlier.
            let is_land = |&corner: &usize| mask.values[corner] >= LAND;
            mask.chosen =
                closest(&mask.points, (0..4).rev().filter(is_land)).unwrap_or(mask.chosen);
            probe.mask = Some(mask);
        }
        Ok(probe)
    }

    pub fn sample(&self, message: &Message) -> Outcome<Sample> {
        let points = self.points(message)?;
        let found = message.elements("values", &points.map(|point| point.index))?;
        let values = std::array::from_fn(|corner| found.get(corner).copied().unwrap_or(f64::NAN));
        let chosen = self.mask.map(|mask| mask.chosen).or_else(|| closest(&points, 0..4));
        Ok(Sample { points, values, chosen: chosen.unwrap_or(0) })
    }

    /// The land-sea mask at one of the four points, if there is a mask.
    pub fn mask_value(&self, corner: usize) -> Option<f64> {
        self.mask.map(|mask| mask.values[corner])
    }

    /// Which of a sample's points are printed.
    pub fn shown(&self, sample: &Sample) -> std::ops::Range<usize> {
        if self.request.wants_all_four { 0..4 } else { sample.chosen..sample.chosen + 1 }
    }

    fn points(&self, message: &Message) -> Outcome<[Neighbour; 4]> {
        let grid = message.text("md5GridSection").ok();
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, points)) = last.as_ref().filter(|(known, _)| Some(known) == grid.as_ref()) {
            return Ok(*points);
        }
        let Request { latitude, longitude, .. } = *self.request;
        match program::imitates_eccodes() {
            true => self.grids.attach_to(message)?,
            false => self.grids.require_for(message)?,
        }
        let search = message.printed_nearest().map_err(unsupported)?;
        let points = search.find(latitude, longitude)?;
        // HEALPix is always global, and locating a place in it would index all its points.
        let is_global = message.text("gridType").is_ok_and(|kind| kind == "healpix");
        match (!is_global || latitude.abs() > 90.0)
            .then(|| search.locate(latitude, longitude))
            .transpose()
        {
            Err(error) if program::imitates_eccodes() => {
                console::warn_once!("{error}; as in ecCodes, the closest points are used");
            }
            located => _ = located?,
        }
        *last = grid.map(|grid| (grid, points));
        Ok(points)
    }

    /// The lines that say where the values of `last` came from.
    pub fn legend(&self, last: Option<Sample>) -> String {
        let Request { latitude, longitude, .. } = self.request;
        let mut text = format!("Input Point: latitude={latitude:.2}  longitude={longitude:.2}\n");
        let Some(sample) = last else { return text };
        let points = sample.points;
        let describe = |Neighbour { index, latitude, longitude, distance_km }| {
            format!(
                "index={index} latitude={latitude:.2} longitude={longitude:.2} \
                 distance={distance_km:.2} (Km)"
            )
        };
        let chosen = describe(points[sample.chosen]);
        let title = if self.mask.is_some() { "Mask values:" } else { "Other grid Points" };
        _ = writeln!(text, "Grid Point chosen #{} {chosen}\n{title}", sample.chosen + 1);
        for (corner, point) in points.into_iter().enumerate() {
            let value = self.mask.map(|mask| format!(" value={:.2}", mask.values[corner]));
            let value = value.unwrap_or_default();
            _ = writeln!(text, "- {} - {}{value}", corner + 1, describe(point));
        }
        text
    }
}

fn unsupported(error: Error) -> Error {
    match error.kind() {
        ErrorKind::NotImplemented => {
            error.within("Nearest neighbour functionality is not supported")
        }
        _ => error,
    }
}

fn closest(points: &[Neighbour; 4], among: impl Iterator<Item = usize>) -> Option<usize> {
    among.min_by(|&a, &b| points[a].distance_km.total_cmp(&points[b].distance_km))
}
