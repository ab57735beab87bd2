//! The keys that have an item for each point: `values`, `codedValues` and `bitmap`.

use std::borrow::Cow;

use crate::error::{Result, error, fail};
use crate::keys::rule::Accessor;
use crate::log::warn_once;
use crate::packing::pieces::Pieces;
use crate::packing::{Real, bits, simple};
use crate::value::{Datum, KeyType, Value, Want, pick};
use crate::values::encode::encode_coded;
use crate::values::header::wants_bitmap;
use crate::values::header::{Bitmap, missing_value, primary_bitmap};
use crate::values::repack::set_values;
use crate::values::scheme::Scheme;
use crate::values::stored::StoredField;
use crate::values::units::Conversion;
use crate::{Message, limits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Values {
    /// One for each point, in the grid's order.
    All,
    /// Those in the data, in their order there.
    Coded,
}

impl Values {
    fn count(self, stored: &StoredField) -> Result<usize> {
        match (self, stored.scheme) {
            (Self::All, _) => stored.count(),
            (Self::Coded, Scheme::SpectralSimple) => Ok(stored.coded_count()?.saturating_sub(1)),
            (Self::Coded, _) => stored.coded_count(),
        }
    }

    fn fill<T: Real>(self, message: &Message, stored: StoredField, out: &mut [T]) -> Result<usize> {
        let missing = T::nearest(missing_value(message)?);
        let (count, room) = (self.count(&stored)?, out.len());
        let Some(out) = out.get_mut(..count) else {
            fail!(ArrayTooSmall, "it has {count} items, and the array holds {room}");
        };
        match (self, stored.scheme) {
            (Self::All, _) => match Conversion::for_reading(message, &stored) {
                None => stored.decode(missing, out)?,
                Some(conversion) => {
                    stored.decode(T::nearest(f64::NAN), out)?;
                    conversion.apply(out, missing);
                }
            },
            (Self::Coded, Scheme::SpectralSimple) => {
                simple::decode(&stored.scaling(), stored.data, out)?
            }
            (Self::Coded, _) => stored.decode_coded(missing, out)?,
        }
        Ok(count)
    }

    fn all(self, message: &Message) -> Result<Vec<f64>> {
        let mut values = limits::zeroed::<f64>(self.size(message)?)?;
        self.fill(message, StoredField::as_last_packed(message)?, &mut values)?;
        Ok(values)
    }
}

impl Accessor for Values {
    fn read(&self, message: &Message, _: Want) -> Result<Datum> {
        self.all(message).map(Datum::Doubles)
    }

    fn write(&self, message: &mut Message, value: Value) -> Result<()> {
        if let Some(conversion) = Conversion::take_for_writing(message)? {
            let missing = missing_value(message).ok().filter(|_| wants_bitmap(message));
            let convert =
                |&item: &f64| if Some(item) == missing { item } else { conversion.of(item) };
            let given = value.to_doubles()?;
            let mut converted = limits::with_capacity(given.len())?;
            converted.extend(given.iter().map(convert));
            return self.write(message, Value::Doubles(&converted));
        }
        match value {
            _ if *self == Self::Coded && message.has_field("bitmap") => {
                encode_coded(message, &value.to_doubles()?)
            }
            Value::Floats(values) => set_values(message, values),
            _ => set_values(message, &value.to_doubles()?),
        }
    }

    fn native_type(&self, _: &Message) -> Result<KeyType> {
        Ok(KeyType::Double)
    }

    fn size(&self, message: &Message) -> Result<usize> {
        self.count(&StoredField::as_last_packed(message)?)
    }

    fn is_missing(&self, _: &Message) -> Result<bool> {
        Ok(false)
    }

    fn doubles_into(&self, message: &Message, out: &mut [f64]) -> Result<usize> {
        self.fill(message, StoredField::as_last_packed(message)?, out)
    }

    fn floats_into(&self, message: &Message, out: &mut [f32]) -> Result<usize> {
        self.fill(message, StoredField::as_last_packed(message)?, out)
    }

    fn elements(&self, message: &Message, indexes: &[usize]) -> Result<Vec<f64>> {
        let stored = StoredField::as_last_packed(message)?;
        match self {
            Self::All if Conversion::for_reading(message, &stored).is_none() => {
                stored.elements(missing_value(message)?, indexes)
            }
            _ => pick(&self.all(message)?, indexes),
        }
    }
}

impl Message {
    /// The values piece by piece, if they are sound, in simple packing and in the grid's order.
    pub(crate) fn values_in_pieces(&self) -> Option<Pieces<'_>> {
        let stored = StoredField::as_last_packed(self).ok()?;
        let coded = stored.coded_count().ok()?;
        let (bitmap, present) = match &stored.bitmap {
            None => (None, coded),
            Some(bitmap @ Bitmap { octets: Cow::Borrowed(octets), .. }) => {
                (Some(*octets), bitmap.present().ok()?)
            }
            Some(_) => return None,
        };
        let is_in_order = stored.message.coded("boustrophedonicOrdering").unwrap_or(0) == 0;
        let has_units = ["unitsFactor", "unitsBias"].iter().any(|key| self.setting(key).is_some());
        let is_plain =
            stored.scheme == Scheme::Simple && is_in_order && coded >= present && !has_units;
        Pieces::new(stored.scaling(), stored.data, bitmap, present).filter(|_| is_plain)
    }

    /// The bitmap, if its bits say for each of the `values` whether it is there.
    pub(crate) fn complete_bitmap(&self) -> Option<Cow<'_, [u8]>> {
        let stored = StoredField::as_last_packed(self).ok()?;
        let is_in_order = stored.message.coded("boustrophedonicOrdering").unwrap_or(0) == 0;
        let has_other_gaps = stored.has_marked_points() || stored.scheme == Scheme::Ieee;
        Some(stored.bitmap.filter(|_| is_in_order && !has_other_gaps)?.octets)
    }

    /// [`Message::floats_into`] as the C interface has it: in single precision, ecCodes reads
    /// logarithms and bi-Fourier coefficients as if they were in simple packing.
    pub(crate) fn floats_as_eccodes_into(&self, key: &str, out: &mut [f32]) -> Result<usize> {
        let values = match key {
            "values" => Values::All,
            "codedValues" => Values::Coded,
            _ => return self.floats_into(key, out),
        };
        if !matches!(Scheme::of(self), Ok(Scheme::Logarithm | Scheme::BiFourier)) {
            return self.floats_into(key, out);
        }
        warn_once!(
            "as in ecCodes, the floats of a field in log or bi-Fourier packing are not its values; \
             read doubles to get those"
        );
        let simple =
            StoredField::of(self).map(|stored| StoredField { scheme: Scheme::Simple, ..stored });
        simple.and_then(|stored| values.fill(self, stored, out)).map_err(|fault| fault.within(key))
    }
}

/// The key `bitmap`. Its native type is bytes, and as numbers it has a 0 or a 1 for each point.
pub(super) struct BitmapKey;

impl BitmapKey {
    fn of(message: &Message) -> Result<Bitmap<'_>> {
        primary_bitmap(message)?.ok_or_else(|| error!(NotFound, "the message has no bitmap"))
    }
}

impl Accessor for BitmapKey {
    fn read(&self, message: &Message, want: Want) -> Result<Datum> {
        let bitmap = Self::of(message)?;
        if matches!(want, Want::Native | Want::Text) {
            return Ok(Datum::Bytes(bitmap.octets.into_owned()));
        }
        bitmap.present()?;
        let mut flags = limits::with_capacity(bitmap.points)?;
        flags.extend((0..bitmap.points).map(|point| bits::read(&bitmap.octets, point, 1) as i64));
        Ok(Datum::Longs(flags))
    }

    fn native_type(&self, _: &Message) -> Result<KeyType> {
        Ok(KeyType::Bytes)
    }

    fn size(&self, message: &Message) -> Result<usize> {
        Ok(Self::of(message)?.points)
    }
}
