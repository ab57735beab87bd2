//! The mean of a set of tiles as a field of its own, and finding the fractions for it.

use super::Tiles;
use super::fields::{self, given, set_template};
use super::identity::{FORECAST, GEOMETRY, MEMBER, RUN, VALIDITY, require_same};
use crate::error::{Result, error, fail};
use crate::{Dialect, Message};

/// The fewest bits that a mean is packed with.
const BITS: i64 = 16;

impl Tiles {
    /// Whether the message is a tile's fraction (parameter 2.0.36) or percentage (2.0.37).
    pub fn is_fraction(message: &Message) -> bool {
        Self::is_part(message) && matches!(fields::parameter(message), Some([2, 0, 36 | 37]))
    }

    /// Which of some sets of fractions is the one for the tiles of `field`. Each set is given by
    /// any of its messages. The best has the field's time and member; failing that, one of step 0
    /// or of no member is taken, and [`Tiles::mean`] says whether that will do.
    #[doc(hidden)]
    pub fn fractions_among(field: &Message, fractions: &[Message]) -> Result<usize> {
        let misfit = |other: &Message| {
            let agrees = |aspects: &[_]| require_same(aspects, field, other).is_ok();
            let [ours, theirs] = [field, other].map(|one| given(one, "tileClassification"));
            let are_members = [field, other].iter().all(|one| one.is_defined("perturbationNumber"));
            let (is_of_time, is_of_member) = (agrees(&[&RUN, &VALIDITY]), agrees(&[&MEMBER]));
            let serves = (is_of_time || other.long("endStep") == Ok(0))
                && (is_of_member || !are_members)
                && ours == theirs
                && agrees(&[&GEOMETRY]);
            serves.then(|| (!is_of_time, !agrees(&[&RUN]), !is_of_member, !agrees(&[&FORECAST])))
        };
        let ranked =
            fractions.iter().enumerate().filter_map(|(index, other)| Some((misfit(other)?, index)));
        ranked.min().map(|(_, index)| index).ok_or_else(|| {
            error!(
                NotFound,
                "there are no tile fractions (2.0.36 or 2.0.37) for its grid, time and member"
            )
        })
    }

    /// [`Tiles::mean`] as a field of the whole grid cell. It has the parameter, level, time and
    /// member of the tiles, in template 4.0, 4.1, 4.8 or 4.11.
    ///
    /// # Errors
    /// Also refuses a parameter whose values are codes, which have no mean.
    pub fn mean_message(&self, fractions: &Self) -> Result<Message> {
        let first = &self.messages()[0];
        if Self::holds_codes(first) {
            fail!(
                InvalidArgument,
                "the codes of \"{}\" have no mean",
                first.text("parameterName")?
            );
        }
        let values = self.mean(fractions)?;
        let bits = self
            .messages()
            .iter()
            .filter_map(|tile| tile.long("bitsPerValue").ok())
            .fold(BITS, i64::max);
        let mut message = fields::emptied(first, values.len(), bits)?;
        let is_member = first.has_field("perturbationNumber");
        let templates = if first.has_field("lengthOfTimeRange") { [8, 11] } else { [0, 1] };
        set_template(&mut message, Dialect::Wmo, templates[usize::from(is_member)])?;
        if is_member && !fields::is_member(first) {
            message.set("typeOfEnsembleForecast", 255)?;
        }
        message.set_values(&values)?;
        Ok(message)
    }

    /// Whether a tile's values are entries of a code table, such as its class of land use.
    #[doc(hidden)]
    pub fn holds_codes(message: &Message) -> bool {
        let is_table = |units: &str| units.to_lowercase().contains("table");
        fields::parameter(message) == Some([2, 0, 35])
            || message.text("parameterUnits").is_ok_and(|units| is_table(&units))
    }
}
