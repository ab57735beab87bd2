//! The pressure and the height of model levels as fields of their own.

use super::fields::{self, set_longs, set_template};
use super::identity::{STEP, require_same};
use super::levels::{self, ModelLevel, level_height, level_pressure};
use crate::error::{Result, fail};
use crate::keys::grib3::vertical::{hybrid_coefficients, is_model_layer};
use crate::{Dialect, Message};

/// Steps of less than a hundredth of a pascal, and of a millimetre on any Earthly relief.
const BITS: i64 = 24;

/// [`level_pressure`] as a field of pressure on that level, in the edition of `field` and with its
/// grid, time and member. `level` is the field's own or a full one. The result is for a point in
/// time, unless both `field` and `surface` are for the same interval.
pub fn level_pressure_message(
    field: &Message,
    level: ModelLevel,
    surface: &Message,
) -> Result<Message> {
    let values = level_pressure(field, level, surface)?;
    let mut message = fields::emptied(field, values.len(), BITS)?;
    let is_instant = levels::is_instant(surface);
    if !is_instant {
        require_same(&[&STEP], field, surface)
            .map_err(|error| error.within("the surface pressure"))?;
    } else if !levels::is_instant(field) {
        let end = message.text("endStep")?;
        message.set("stepType", "instant")?;
        message.set("step", &*end)?;
    }
    match message.edition() {
        1 if message.long("centre") == Ok(crate::codes::centre::ECMWF) => {
            set_longs(&mut message, &[("table2Version", 128), ("indicatorOfParameter", 54)])?;
        }
        1 => set_longs(&mut message, &[("table2Version", 2), ("indicatorOfParameter", 1)])?,
        edition => {
            if edition == 3 {
                set_longs(&mut message, &[("observablePropertyTemplateNumber", 0)])?;
            } else if !matches!(fields::template(&message), Some(0..=2 | 8 | 11 | 12 | 60 | 61)) {
                let templates = if is_instant { [0, 1] } else { [8, 11] };
                set_template(
                    &mut message,
                    Dialect::Wmo,
                    templates[usize::from(fields::is_member(field))],
                )?;
            }
            set_longs(
                &mut message,
                &[("discipline", 0), ("parameterCategory", 3), ("parameterNumber", 0)],
            )?;
        }
    }
    on_level(message, level, &values)
}

/// [`level_height`] as a field of height on that level, with the edition and the time of the
/// height fields. `level` is the field's own or a full one.
pub fn level_height_message(
    field: &Message,
    level: ModelLevel,
    heights: &[Message],
) -> Result<Message> {
    let values = level_height(field, level, heights)?;
    let header = levels::heights_for(field, level, heights)?[0];
    on_level(fields::emptied(header, values.len(), BITS)?, level, &values)
}

impl ModelLevel {
    /// All the full levels of a field's vertical grid.
    pub fn all_full(field: &Message) -> Result<Vec<Self>> {
        let count = match levels::is_hybrid(field)? {
            true => hybrid_coefficients(&levels::parameters(field)?)
                .map_or(0, |(a, _)| a.len() as i64 - 1),
            false => {
                fields::given(field, "nlev").unwrap_or(0) - i64::from(!counts_full_levels(field))
            }
        };
        if !(1..=u16::MAX.into()).contains(&count) {
            fail!(InvalidKeyValue, "the field does not say how many levels there are");
        }
        Ok((1..=count as u32).map(Self::Full).collect())
    }
}

fn counts_full_levels(message: &Message) -> bool {
    matches!(message.long("verticalStaggering"), Ok(1 | 3))
}

/// Gives a message on some level of the same vertical grid this level, and these values.
fn on_level(mut message: Message, level: ModelLevel, values: &[f64]) -> Result<Message> {
    let (ModelLevel::Full(number) | ModelLevel::Half(number)) = level;
    let number = i64::from(number);
    match ModelLevel::of(&message)? {
        own if own == level => {}
        _ if matches!(level, ModelLevel::Half(_)) => {}
        ModelLevel::Full(_) if !is_model_layer(&message) => message.set("level", number)?,
        _ => make_layer(&mut message, number)?,
    }
    if ModelLevel::of(&message)? != level {
        fail!(Encoding, "a message of this kind can't be labelled with {level}");
    }
    message.set_values(values)?;
    Ok(message)
}

/// Makes a message one for the layer between half level `top` and the next.
fn make_layer(message: &mut Message, top: i64) -> Result<()> {
    if message.edition() == 2 {
        let kind = message.long("typeOfFirstFixedSurface")?;
        return set_longs(
            message,
            &[
                ("typeOfSecondFixedSurface", kind),
                ("scaleFactorOfSecondFixedSurface", 0),
                ("scaledValueOfFirstFixedSurface", top),
                ("scaledValueOfSecondFixedSurface", top + 1),
            ],
        );
    } else if message.edition() == 3 {
        let template = match message.long("verticalDomainTemplateNumber")? {
            32768 => 32769,
            of_level @ (2 | 3 | 32770 | 32771) => of_level + 3,
            of_layer => of_layer,
        };
        let half_levels = fields::given(message, "nlev")
            .map(|count| ("nlev", count + i64::from(counts_full_levels(message))));
        set_longs(
            message,
            &[("verticalDomainTemplateNumber", template), ("verticalStaggering", 2)],
        )?;
        set_longs(message, half_levels.as_slice())?;
    }
    set_longs(message, &[("topLevel", top), ("bottomLevel", top + 1)])
}
