//! From a message to its values.

use super::header::{ccsds_options, complex_groups, levels, real, unsigned};
use super::scheme::Scheme;
use super::second_order;
use super::second_order::unpack::unpack_second_order;
use super::spectral::unpack::unpack_spectral;
use super::stored::StoredField;
use crate::error::{Result, fail};
use crate::limits;
use crate::packing::consumer::{Consumer, Picks};
use crate::packing::rare::{logarithm, run_length};
use crate::packing::{Real, bitmap, ccsds, complex, ieee, jpeg, png, simple};
use crate::value::pick;

impl StoredField<'_> {
    /// The values, with `missing` at the points that have none.
    pub fn values(&self, missing: f64) -> Result<Vec<f64>> {
        let mut values = limits::zeroed::<f64>(self.count()?)?;
        self.decode(missing, &mut values)?;
        Ok(values)
    }

    /// Fills `out`, which is [`StoredField::count`] long.
    pub fn decode<T: Real>(&self, missing: T, out: &mut [T]) -> Result<()> {
        match &self.bitmap {
            None => self.decode_coded(missing, out)?,
            Some(bitmap) => {
                let (present, coded) = (bitmap.present()?, self.coded_count()?.min(out.len()));
                if coded == 0 {
                    out.fill(missing);
                    return Ok(());
                } else if coded < present {
                    fail!(
                        Decoding,
                        "the bitmap has {present} points, and there are {coded} values"
                    );
                }
                let (scaling, bitmap) = (self.scaling(), &bitmap.octets);
                if self.scheme == Scheme::Ccsds && scaling.bits > 0 && coded == present {
                    let options = ccsds_options(self.message);
                    ccsds::decode_masked(&scaling, &options, self.data, bitmap, missing, out)?;
                } else {
                    let needed = if self.has_random_access() { present } else { coded };
                    self.decode_coded(missing, &mut out[..needed])?;
                    bitmap::expand(bitmap, missing, out)?;
                }
            }
        }
        second_order::reorder(self.message, out)
    }

    /// Fills `out` with the values of the data, in their order there.
    pub fn decode_coded<T: Real>(&self, missing: T, out: &mut [T]) -> Result<()> {
        if out.is_empty() {
            return Ok(());
        }
        let (message, scaling, data) = (self.message, &self.scaling(), self.data);
        match self.scheme {
            Scheme::Simple | Scheme::Matrix => simple::decode(scaling, data, out),
            Scheme::Ccsds => ccsds::decode(scaling, &ccsds_options(message), data, out),
            Scheme::Complex | Scheme::SpatialDifferencing => {
                complex::decode(scaling, &complex_groups(message), data, missing, out)
            }
            Scheme::Ieee => ieee::decode(self.ieee_width()?, data, out),
            Scheme::Jpeg => jpeg::decode(scaling, data, out),
            Scheme::Png => png::decode(scaling, data, out),
            Scheme::RunLength => run_length::decode(&levels(message)?, data, missing, out),
            Scheme::Logarithm => through_doubles(out, |out| {
                logarithm::decode(scaling, real(message, "preProcessingParameter"), data, out)
            }),
            scheme if scheme.is_second_order() => unpack_second_order(self, out),
            _ => through_doubles(out, |out| unpack_spectral(self, out)),
        }
    }

    /// Gives `consumer` the first `count` of the packed integers, without making values of them. It
    /// returns false, perhaps after giving some, if the packing does not lend itself to that.
    pub fn feed(&self, count: usize, consumer: &mut dyn Consumer) -> Result<bool> {
        let (message, scaling, data) = (self.message, &self.scaling(), self.data);
        match self.scheme {
            _ if count == 0 || count != self.coded_count()? => Ok(false),
            Scheme::Simple | Scheme::Matrix if scaling.bits > 0 => {
                simple::feed(scaling, data, count, consumer)
            }
            Scheme::Ccsds if scaling.bits > 0 => {
                ccsds::feed(scaling, &ccsds_options(message), data, count, consumer).map(|()| true)
            }
            Scheme::Complex | Scheme::SpatialDifferencing => {
                complex::feed(scaling, &complex_groups(message), data, count, consumer)
            }
            _ => Ok(false),
        }
    }

    /// The values at `indexes` of a compressed field, unpacked no further than the last of them.
    fn picked(&self, missing: f64, indexes: &[usize]) -> Result<Option<Vec<f64>>> {
        let count = self.count()?;
        let place = |&index: &usize| match &self.bitmap {
            Some(bitmap) => bitmap::coded_index(&bitmap.octets, index),
            None => Ok(Some(index)),
        };
        if indexes.iter().any(|&index| index >= count) {
            return Ok(None);
        }
        let places = indexes.iter().map(place).collect::<Result<Vec<_>>>()?;
        let mut picks = Picks::new(places.iter().flatten().copied().collect());
        if !self.feed(self.coded_count()?, &mut picks)? {
            return Ok(None);
        }
        let scaler = self.scaling().scaler();
        let value = |place: Option<usize>| match place {
            Some(place) => picks.at(place).map(|integer| scaler.value(integer.into())),
            None => Some(missing),
        };
        Ok(places.into_iter().map(value).collect())
    }

    fn has_random_access(&self) -> bool {
        matches!(self.scheme, Scheme::Simple | Scheme::Matrix | Scheme::Ieee)
    }

    /// The values at `indexes`. As far as the packing allows, no other is unpacked.
    pub fn elements(&self, missing: f64, indexes: &[usize]) -> Result<Vec<f64>> {
        // Each look-up counts the bitmap's bits up to its point.
        const MOST_LOOK_UPS_IN_A_BITMAP: usize = 64;
        let is_many = self.bitmap.is_some() && indexes.len() > MOST_LOOK_UPS_IN_A_BITMAP;
        if !self.has_random_access() || is_many {
            if !is_many && let Some(values) = self.picked(missing, indexes)? {
                return Ok(values);
            }
            return pick(&self.values(missing)?, indexes);
        }
        let (count, coded, scaling) = (self.count()?, self.coded_count()?, self.scaling());
        let element = |&index: &usize| {
            let place = match &self.bitmap {
                _ if index >= count => {
                    fail!(InvalidArgument, "index {index} is beyond its {count} items")
                }
                Some(bitmap) => bitmap::coded_index(&bitmap.octets, index)?.filter(|_| coded > 0),
                None => Some(index),
            };
            match (place, self.scheme) {
                (None, _) => Ok(missing),
                (Some(place), Scheme::Ieee) => ieee::value_at(self.ieee_width()?, self.data, place),
                (Some(place), _) => simple::value_at(&scaling, self.data, place),
            }
        };
        indexes.iter().map(element).collect()
    }

    /// Whether the packing marks missing points itself, without a bitmap.
    pub fn has_marked_points(&self) -> bool {
        self.scheme == Scheme::RunLength
            || unsigned(self.message, "missingValueManagementUsed") != 0
    }

    /// The number of points that have no value. A value that equals `missingValue` is not one.
    pub fn missing_count(&self) -> Result<usize> {
        if self.has_marked_points() {
            let mut values = limits::zeroed(self.count()?)?;
            self.decode(f32::NAN, &mut values)?;
            return Ok(values.iter().filter(|value| value.is_nan()).count());
        }
        self.bitmap.as_ref().map_or(Ok(0), |bitmap| Ok(bitmap.points - bitmap.present()?))
    }
}

/// Decodes into a temporary array of doubles, for packings that compute with the unpacked numbers
/// and need double precision for that.
fn through_doubles<T: Real>(
    out: &mut [T],
    decode: impl FnOnce(&mut [f64]) -> Result<()>,
) -> Result<()> {
    let mut doubles = limits::zeroed::<f64>(out.len())?;
    decode(&mut doubles)?;
    out.iter_mut().zip(doubles).for_each(|(value, double)| *value = T::nearest(double));
    Ok(())
}
