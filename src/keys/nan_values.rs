//! A field's values with NaN at the missing points, in place of the key `missingValue`.

use crate::error::Result;
use crate::{Message, Value, limits};

/// Stands for a missing point between the packing and NaN. Unlike 9999, no real field holds it.
const SENTINEL: f64 = f32::MAX as f64;

impl Message {
    /// The field's values, with NaN at the missing points.
    ///
    /// The key `values` has `missingValue` there, which is 9999 by default and may also be a real
    /// value.
    ///
    /// ```
    /// let mut field = gribforge::Message::sample("GRIB2")?;
    /// let mut heights = vec![9999.0; field.size("values")?];
    /// heights[0] = f64::NAN;
    /// field.set_values(&heights)?;
    ///
    /// let read = field.values()?;
    /// assert!(read[0].is_nan() && read[1] == 9999.0);
    /// assert_eq!(field.long("numberOfMissing")?, 1);
    /// # Ok::<(), gribforge::Error>(())
    /// ```
    pub fn values(&self) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        self.values_into(&mut values).map(|()| values)
    }

    /// As [`Message::values`], into a buffer that serves for one field after another.
    pub(crate) fn values_into(&self, values: &mut Vec<f64>) -> Result<()> {
        let mut message = self.clone();
        message.set("missingValue", SENTINEL)?;
        let count = message.size("values")?;
        if values.len() != count {
            *values = limits::zeroed(count)?;
        }
        message.doubles_into("values", values)?;
        self.note_read_converted(message.has_read_converted());
        for value in values {
            *value = if *value == SENTINEL { f64::NAN } else { *value };
        }
        Ok(())
    }

    /// Those of [`Message::values`] that are at `indexes`.
    pub(crate) fn values_at(&self, indexes: &[usize]) -> Result<Vec<f64>> {
        let mut message = self.clone();
        message.set("missingValue", SENTINEL)?;
        let values = message.elements("values", indexes)?.into_iter();
        Ok(values.map(|value| if value == SENTINEL { f64::NAN } else { value }).collect())
    }

    /// Packs `values`, with a bitmap if any of them is NaN and otherwise without one. A failure
    /// leaves the message as it was.
    pub fn set_values(&mut self, values: &[f64]) -> Result<()> {
        self.set_values_from(values.iter().copied())
    }

    pub(crate) fn set_values_from(
        &mut self,
        values: impl ExactSizeIterator<Item = f64>,
    ) -> Result<()> {
        let mut coded = limits::with_capacity(values.len())?;
        coded.extend(values.map(|value| if value.is_nan() { SENTINEL } else { value }));
        let mut changed = self.clone();
        changed.set("missingValue", SENTINEL)?;
        let has_bitmap = i64::from(coded.contains(&SENTINEL));
        if changed.long("bitmapPresent") != Ok(has_bitmap) {
            changed.set("bitmapPresent", has_bitmap)?;
        }
        changed.set("values", Value::Doubles(&coded))?;
        changed.set("missingValue", self.double("missingValue")?)?;
        *self = changed;
        Ok(())
    }
}
