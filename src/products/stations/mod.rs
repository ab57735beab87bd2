//! The values of fields and spectra at a list of places.

mod blend;
pub(crate) mod labels;
mod siting;

use std::str::FromStr;
use std::sync::{Arc, Mutex, PoisonError};

use super::bin::Sea;
use super::{Matrix, fields};
use crate::error::{Error, Result, fail};
use crate::grid::{LatLon, Neighbour};
use crate::{Message, limits};
use blend::Blend;
use siting::{Choice, GridKey, Siting};

/// How many grids the places are remembered on. A file seldom mixes more.
const REMEMBERED_GRIDS: usize = 8;

/// How the value at a place is taken from the grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// From the closest grid point, even if it has no value.
    #[default]
    Nearest,
    /// From the closest grid point that has a value, as for a buoy near a coast.
    NearestValid,
    /// Bilinearly, or on an unstructured grid linearly in a triangle.
    ///
    /// Points without a value are left out, and there is none if the closest point has none.
    /// Directions are averaged as vectors, and a category is that of the closest point.
    Interpolate,
}

/// The names are `nearest`, `nearest-valid` and `interpolate`, or for the last `linear` or
/// `bilinear`.
impl FromStr for Sampling {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "nearest" => Self::Nearest,
            "nearest-valid" => Self::NearestValid,
            "interpolate" | "linear" | "bilinear" => Self::Interpolate,
            _ => fail!(
                InvalidArgument,
                "the methods are nearest, nearest-valid and interpolate, not {name:?}"
            ),
        })
    }
}

/// Places at which to read fields. They are looked up once on each grid, and several threads may
/// share them.
///
/// ```
/// use gribforge::products::{Sampling, Stations};
///
/// // This field covers 0 to 60 N and 0 to 30 E.
/// let field = gribforge::Message::sample("GRIB2")?;
/// let stations = Stations::new(&[52.5, -33.9], &[13.4, 151.2], Sampling::Nearest)?;
/// let readings = stations.read(&field)?;
/// assert_eq!(readings.point(0).map(|point| point.latitude), Some(52.0));
/// assert!(readings.point(1).is_none() && readings.values()[1].is_nan());
/// # Ok::<(), gribforge::Error>(())
/// ```
#[derive(Debug)]
pub struct Stations {
    places: Vec<LatLon>,
    sampling: Sampling,
    /// The latest comes last.
    sitings: Mutex<Vec<(GridKey, Arc<Siting>)>>,
}

/// The values of one field or spectrum at the [`Stations`].
#[derive(Clone, Debug)]
pub struct Readings {
    points: Arc<Vec<Option<Neighbour>>>,
    values: Vec<f64>,
}

impl Readings {
    /// One value for each station, with NaN if it has none or is outside the grid. For a spectrum,
    /// one such list follows the other for each bin.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The grid point that the values of a station come from, or the closest of those points. It is
    /// `None` for a station outside the grid. Stations are counted from 0.
    pub fn point(&self, station: usize) -> Option<Neighbour> {
        self.points.get(station).copied().flatten()
    }

    /// Where `sea`, which is of the same stations and grid, has a closer point, takes that point and
    /// no value.
    ///
    /// A wave partition is also missing at sea, wherever it does not exist. With
    /// [`Sampling::NearestValid`], confine it to the readings of the total wave height.
    pub fn confine_to(&mut self, sea: &Self) {
        let count = self.points.len();
        for station in 0..count {
            if let Some((own, closer)) = self.point(station).zip(sea.point(station))
                && closer.distance_km < own.distance_km
            {
                Arc::make_mut(&mut self.points)[station] = Some(closer);
                self.values[station..]
                    .iter_mut()
                    .step_by(count)
                    .for_each(|value| *value = f64::NAN);
            }
        }
    }
}

impl Stations {
    /// Stations at these latitudes and longitudes, in degrees.
    pub fn new(latitudes: &[f64], longitudes: &[f64], sampling: Sampling) -> Result<Self> {
        if latitudes.len() != longitudes.len() {
            let (latitudes, longitudes) = (latitudes.len(), longitudes.len());
            fail!(WrongArraySize, "there are {latitudes} latitudes and {longitudes} longitudes");
        }
        let mut places = limits::with_capacity(latitudes.len())?;
        for (&latitude, &longitude) in latitudes.iter().zip(longitudes) {
            places.push(LatLon::checked(latitude, longitude)?);
        }
        Ok(Self { places, sampling, sitings: Mutex::default() })
    }

    /// The values of a field. A bin of a spectrum that is stored as logarithms gives densities, but
    /// only the whole spectrum tells a bin without energy from land.
    pub fn read(&self, field: &Message) -> Result<Readings> {
        self.read_bins(1, |_| Ok(field.clone()))
    }

    /// The values of all bins of a spectrum or matrix, in the order of [`Matrix::values`].
    /// Logarithms come back as densities, and a point has a value if any bin has one.
    pub fn read_matrix(&self, matrix: &Matrix) -> Result<Readings> {
        let bins = matrix.messages();
        self.read_bins(bins.len(), |bin| Ok(bins[bin].clone()))
    }

    /// As [`Stations::read_matrix`], for any `count` bins of one spectrum that stay in their file.
    /// `read(n)` must give the nth, from 0, as often as it is asked.
    pub fn read_bins(
        &self,
        count: usize,
        read: impl Fn(usize) -> Result<Message>,
    ) -> Result<Readings> {
        if count == 0 {
            fail!(InvalidArgument, "no messages were given");
        }
        let first = read(0)?;
        let siting = self.siting(&first)?;
        let read = |bin: usize| {
            let message = if bin == 0 { first.clone() } else { read(bin)? };
            siting.require_fit(&message).map(|()| message)
        };
        let sample = |choice: &Choice| -> Result<Vec<_>> {
            (0..count).map(|bin| read(bin)?.values_at(&choice.indexes)).collect()
        };
        let (mut choice, wants_valid) = (siting.choice(), self.sampling == Sampling::NearestValid);
        // A bitmap tells the gaps before anything is unpacked. Without one there are seldom any.
        let has_bitmap = wants_valid && first.complete_bitmap().is_some();
        if has_bitmap {
            choice = siting.choose_valid(&self.places, count, &read)?;
        }
        let mut samples = sample(&choice)?;
        if wants_valid && !has_bitmap && samples.iter().flatten().any(|value| value.is_nan()) {
            choice = siting.choose_valid(&self.places, count, &read)?;
            samples = sample(&choice)?;
        }
        if labels::holds_logarithms(&first) {
            undo_logarithms(&first, &mut samples, &read)?;
        }
        let blend =
            if self.sampling == Sampling::Interpolate { Blend::of(&first) } else { Blend::None };
        let mut values = limits::with_capacity(count.saturating_mul(self.places.len()))?;
        for sample in &samples {
            values.extend(
                choice.stencils().map(|(slots, weights)| blend.apply(&sample[slots], weights)),
            );
        }
        Ok(Readings { points: Arc::clone(&choice.points), values })
    }

    pub(crate) fn places(&self) -> &[LatLon] {
        &self.places
    }

    fn siting(&self, field: &Message) -> Result<Arc<Siting>> {
        let key = GridKey::of(field)?;
        let mut sitings = self.sitings.lock().unwrap_or_else(PoisonError::into_inner);
        let siting = match sitings.iter().position(|(known, _)| *known == key) {
            Some(position) => sitings.remove(position).1,
            None => Arc::new(Siting::new(field, &self.places, self.sampling)?),
        };
        if sitings.len() == REMEMBERED_GRIDS {
            sitings.remove(0);
        }
        sitings.push((key, Arc::clone(&siting)));
        Ok(siting)
    }
}

/// Turns the samples of each bin into densities, and refuses those that are densities already. A few
/// points can look so by chance, so the whole fields decide.
fn undo_logarithms(
    first: &Message,
    samples: &mut [Vec<f64>],
    read: &dyn Fn(usize) -> Result<Message>,
) -> Result<()> {
    let mut sea = Sea::new(samples.first().map_or(0, Vec::len))?;
    samples.iter().for_each(|sample| sea.add(first, sample));
    if sea.require_logarithms().is_err() {
        let mut whole = sea.clone();
        for bin in 0..samples.len() {
            whole.add(first, &fields::values(&read(bin)?)?);
        }
        whole.require_logarithms()?;
    }
    for (slot, value) in samples.iter_mut().flat_map(|sample| sample.iter_mut().enumerate()) {
        *value = sea.density(slot, *value);
    }
    Ok(())
}
