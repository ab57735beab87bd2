//! Naming a wave parameter in a message: as 4.52, or with the ratified templates and parameters.

use std::ops::RangeInclusive;

use super::{ALL_PERIODS, Partition};
use crate::codes::{proposed_wave, surface, wave, wave_partition};
use crate::error::{Result, error, fail};
use crate::keys::proposals::bins;
use crate::keys::proposals::wave_table::Quantity;
use crate::products::fields::{self, PARTITION, set_longs, set_template};
use crate::{Dialect, Message, Value};

const HEIGHT: u8 = 20;
/// The proposal's entries for the height of waves below a period, in seconds.
const HEIGHTS_BELOW: [(u8, f64); 2] = [(23, 10.0), (24, 12.0)];

const LOWER_LIMIT: [&str; 2] =
    ["scaleFactorOfLowerWavePeriodLimit", "scaledValueOfLowerWavePeriodLimit"];
const UPPER_LIMIT: [&str; 2] =
    ["scaleFactorOfUpperWavePeriodLimit", "scaledValueOfUpperWavePeriodLimit"];

/// A wave parameter, in terms that both dialects can be written from.
pub(crate) struct Label {
    quantity: Quantity,
    periods: RangeInclusive<f64>,
}

impl Label {
    /// Entry `number` of the proposal's table, for the partition that `message` has.
    pub(super) fn new(
        number: i64,
        periods: RangeInclusive<f64>,
        message: &Message,
    ) -> Result<Self> {
        let quantity = Quantity::new(number, message.long(PARTITION).unwrap_or(0))
            .ok_or_else(|| error!(CodeNotFoundInTable, "wave parameter {number} is reserved"))?;
        Ok(Self { quantity, periods })
    }

    pub(super) fn set_partition(&mut self, partition: Partition) {
        self.quantity.partition = partition.code();
    }

    /// What a message of template 4.52 holds.
    pub(crate) fn of_proposed(message: &Message) -> Result<Self> {
        let Some([10, 0, number]) = fields::parameter(message) else {
            fail!(InvalidKeyValue, "template 4.52 needs discipline 10 and parameterCategory 0");
        };
        match HEIGHTS_BELOW.iter().find(|row| i64::from(row.0) == number) {
            Some(&(_, longest)) => Self::new(HEIGHT.into(), 0.0..=longest, message),
            None => Self::new(number, ALL_PERIODS, message),
        }
    }

    /// What a message of template 4.0 or 4.103 holds, if 4.52 can hold it too.
    pub(crate) fn of_ratified(message: &Message) -> Option<Self> {
        let [10, 0, number] = fields::parameter(message)? else { return None };
        let mut quantity = Quantity::find(0, |quantity| {
            !quantity.is_spectral() && quantity.ratified().map(i64::from) == Some(number)
        })?;
        if is_in_sequence(message) {
            if number == wave::SWELL_DIRECTION {
                quantity = Quantity::new(proposed_wave::MEAN_DIRECTION, 0)?;
            } else if quantity.partition != wave_partition::TOTAL_SWELL {
                return None;
            }
            let rank = u8::try_from(message.long("level").ok()?).ok();
            quantity.partition =
                Partition::Swell(rank.filter(|rank| Partition::RANKS.contains(rank))?).code();
        }
        let limit = |[factor, value]: [&str; 2]| {
            Some(bins::unscaled(fields::given(message, factor)?, fields::given(message, value)?))
        };
        let periods = match (fields::template(message)?, message.long("typeOfWavePeriodInterval")) {
            (0, _) => ALL_PERIODS,
            (103, Ok(0 | 5)) => 0.0..=limit(LOWER_LIMIT)?,
            (103, Ok(4 | 9)) => 0.0..=limit(UPPER_LIMIT)?,
            _ => return None,
        };
        let label = Self { quantity, periods };
        label.proposed_number().is_ok().then_some(label)
    }

    /// Gives an edition 2 message this parameter, and the template for it.
    pub(crate) fn write(&self, message: &mut Message, dialect: Dialect) -> Result<()> {
        let before = message.clone();
        match dialect {
            Dialect::Wave => self.write_proposed(message)?,
            Dialect::Wmo => self.write_ratified(message)?,
            _ => fail!(InvalidArgument, "wave parameters are written in the dialect wmo or wave"),
        }
        fields::require_qualifiers(&before, message)
    }

    fn proposed_number(&self) -> Result<u8> {
        let number = self.quantity.entry.number;
        if self.periods == ALL_PERIODS {
            return Ok(number);
        }
        let row =
            HEIGHTS_BELOW.iter().find(|row| number == HEIGHT && self.periods == (0.0..=row.1));
        row.map(|row| row.0).ok_or_else(|| {
            error!(
                Encoding,
                "the only period ranges of template 4.52 are heights below 10 and 12 s"
            )
        })
    }

    fn write_proposed(&self, message: &mut Message) -> Result<()> {
        if is_in_sequence(message) {
            message.set("typeOfLevel", "surface")?;
        }
        fields::require_plain_sea_surface(message, "template 4.52", false)?;
        set_template(message, Dialect::Wave, 52)?;
        fields::set_wave_parameter(message, self.proposed_number()?.into())?;
        set_longs(message, &[(PARTITION, self.quantity.partition.into())])
    }

    fn write_ratified(&self, message: &mut Message) -> Result<()> {
        let Quantity { entry, partition } = self.quantity;
        // A swell without a parameter of its own is written as in GFS-Wave: with the parameter of
        // the total swell, and with its rank as the level.
        let rank = Partition::swell_rank(partition).filter(|_| self.quantity.ratified().is_none());
        let named = rank.map_or(partition, |_| wave_partition::TOTAL_SWELL);
        let Some(number) = (Quantity { entry, partition: named }).ratified() else {
            fail!(
                Encoding,
                "the ratified table has no \"{}\" for partition {partition}, so it needs the dialect wave",
                entry.name
            );
        };
        if bins::is_element(message) {
            fields::require_plain_sea_surface(message, "a wave parameter", true)?;
        }
        let is_member = fields::is_member(message);
        let template = match (fields::is_reforecast(message), self.periods == ALL_PERIODS) {
            (true, true) if is_member => 154,
            // Only the template for ranges of periods has a re-forecast that is no member.
            (true, _) => 139 + i64::from(is_member),
            (false, true) => is_member.into(),
            (false, false) => 103 + i64::from(is_member),
        };
        fields::require_wave_tables(message)?;
        set_template(message, Dialect::Wmo, template)?;
        fields::set_wave_parameter(message, number.into())?;
        message.set("typeOfLevel", "surface")?;
        if let Some(rank) = rank {
            let level = [
                ("typeOfFirstFixedSurface", surface::ORDERED_SEQUENCE),
                ("scaleFactorOfFirstFixedSurface", 0),
                ("scaledValueOfFirstFixedSurface", rank.into()),
            ];
            set_longs(message, &level)?;
        }
        if self.periods == ALL_PERIODS {
            return Ok(());
        }
        let shortest = Some(*self.periods.start()).filter(|&period| period > 0.0);
        let longest = Some(*self.periods.end()).filter(|period| period.is_finite());
        // Table 4.91, as ECMWF's wave model uses it.
        let interval = match (shortest, longest) {
            (None, _) => 4,
            (_, None) => 3,
            _ => 7,
        };
        message.set("typeOfWavePeriodInterval", interval)?;
        for ([factor_key, value_key], limit) in [(LOWER_LIMIT, shortest), (UPPER_LIMIT, longest)] {
            match limit.map(|period| bins::scaled(&[period])) {
                Some((factor, values)) => {
                    set_longs(message, &[(factor_key, factor), (value_key, values[0])])?
                }
                None => [factor_key, value_key]
                    .iter()
                    .try_for_each(|key| message.set(key, Value::Missing))?,
            }
        }
        Ok(())
    }
}

/// Whether the level is the rank of a swell.
fn is_in_sequence(message: &Message) -> bool {
    message.coded("typeOfFirstFixedSurface") == Some(surface::ORDERED_SEQUENCE)
}
