//! The pressure and the height of model levels.

use std::fmt;

use super::fields::{self, given};
use super::identity::{self, GEOMETRY, MEMBER, RUN, VALIDITY};
use crate::Message;
use crate::error::{Result, error, fail};
use crate::keys::grib3::vertical::{
    self, EXPLICIT_HEIGHTS, HYBRID_LAYER_OF_EDITION_1, HYBRID_OF_EDITION_1, HYBRID_PRESSURE,
};

/// A surface of a model's vertical grid. Full level k lies between half levels k and k + 1, and
/// both are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModelLevel {
    /// The interface between two layers.
    Half(u32),
    /// The middle of a layer.
    Full(u32),
}

impl ModelLevel {
    /// Where a field lies.
    ///
    /// In editions 1 and 2 a hybrid level is a full level, a general vertical level is a half
    /// level, and a layer between neighbours is a full level. In edition 3 `verticalStaggering`
    /// decides.
    pub fn of(field: &Message) -> Result<Self> {
        let algorithm = algorithm(field)?;
        let number = |key| {
            let level = field.long(key)?;
            u32::try_from(level).map_err(|_| error!(InvalidKeyValue, "{key} is {level}"))
        };
        let counts_full_levels = match given(field, "verticalStaggering") {
            Some(staggering @ 0..=3) => Some(staggering % 2 == 1),
            _ => None,
        };
        if !vertical::is_model_layer(field) {
            let is_full = counts_full_levels.unwrap_or(algorithm == HYBRID_PRESSURE);
            return number("level").map(if is_full { Self::Full } else { Self::Half });
        }
        let (top, bottom) = (number("topLevel")?, number("bottomLevel")?);
        if top.abs_diff(bottom) != 1 {
            fail!(InvalidKeyValue, "topLevel {top} and bottomLevel {bottom} are not neighbours");
        }
        Ok(match counts_full_levels {
            Some(true) => Self::Half(top.max(bottom)),
            _ => Self::Full(top.min(bottom)),
        })
    }

    /// The two levels of the other kind on either side.
    pub fn neighbours(self) -> [Self; 2] {
        match self {
            Self::Half(k) => [Self::Full(k.saturating_sub(1)), Self::Full(k)],
            Self::Full(k) => [Self::Half(k), Self::Half(k.saturating_add(1))],
        }
    }
}

impl fmt::Display for ModelLevel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Half(number) => write!(out, "half level {number}"),
            Self::Full(number) => write!(out, "full level {number}"),
        }
    }
}

/// The entry of table 5.2 that places the field's levels.
fn algorithm(field: &Message) -> Result<i64> {
    if let Ok(algorithm) = field.long("verticalCoordinateAlgorithm") {
        return Ok(algorithm);
    }
    let key =
        if field.edition() == 1 { "indicatorOfTypeOfLevel" } else { "typeOfFirstFixedSurface" };
    match (field.edition(), field.long(key)) {
        (1, Ok(HYBRID_OF_EDITION_1 | HYBRID_LAYER_OF_EDITION_1)) | (2, Ok(105 | 119)) => {
            Ok(HYBRID_PRESSURE)
        }
        (2, Ok(150)) => Ok(EXPLICIT_HEIGHTS),
        _ => fail!(InvalidArgument, "not a field on model levels"),
    }
}

/// Whether a field on model levels has hybrid ones, and not those of a general vertical coordinate.
pub(super) fn is_hybrid(field: &Message) -> Result<bool> {
    Ok(algorithm(field)? != EXPLICIT_HEIGHTS)
}

pub(super) fn parameters(field: &Message) -> Result<Vec<f64>> {
    if let Ok(url) = field.text("levelParametersUrl") {
        fail!(
            InvalidKeyValue,
            "the field's pv is at {url:?}, which is never opened: supply its content \
             (--level-parameters, or gribforge_set_level_parameters)"
        );
    }
    Ok(field.doubles("pv").unwrap_or_default())
}

/// The step from a field's values to the surface pressure, if it is that or its logarithm.
pub(super) fn to_pascals(surface: &Message) -> Option<fn(f64) -> f64> {
    let is_on_ground = || surface.text("typeOfLevel").is_ok_and(|kind| kind == "surface");
    let name = (surface.edition() == 1).then(|| surface.text("shortName").unwrap_or_default());
    match (fields::parameter(surface), name.as_deref()) {
        (Some([0, 3, 0]), _) if surface.long("typeOfFirstFixedSurface") == Ok(1) => {
            Some(|pascals| pascals)
        }
        (_, Some("sp" | "pres" | "ps" | "PS")) if is_on_ground() => Some(|pascals| pascals),
        (Some([0, 3, 25]), _) | (_, Some("lnsp")) => Some(f64::exp),
        _ => None,
    }
}

pub(super) fn is_instant(field: &Message) -> bool {
    field.text("stepType").is_ok_and(|kind| kind == "instant")
}

/// Whether a field is a height above mean sea level, and not above the ground.
pub(super) fn is_height(field: &Message) -> bool {
    fields::parameter(field) == Some([0, 3, 6])
        && given(field, "typeOfSecondFixedSurface") != Some(1)
}

fn require_algorithm(field: &Message, wanted: i64, result: &str) -> Result<()> {
    match algorithm(field)? {
        found if found == wanted => Ok(()),
        found => fail!(InvalidArgument, "{result} needs vertical algorithm {wanted}, not {found}"),
    }
}

/// The pressure in pascals on `level` of `field`'s hybrid grid: A + B p<sub>s</sub> on a half
/// level, and the mean of two on a full level. `pv` lists all A, in pascals, then all B.
///
/// `surface` is the surface pressure (0.3.0) or its logarithm (0.3.25), for the same grid, run,
/// time and member.
pub fn level_pressure(field: &Message, level: ModelLevel, surface: &Message) -> Result<Vec<f64>> {
    require_algorithm(field, HYBRID_PRESSURE, "pressure")?;
    let pv = parameters(field)?;
    let Some((a, b)) = vertical::hybrid_coefficients(&pv) else {
        fail!(
            InvalidKeyValue,
            "pv has {} values that are not hybrid coefficients A and B",
            pv.len()
        );
    };
    let half = |k: u32| {
        let at = (k as usize).checked_sub(1)?;
        Some([*a.get(at)?, *b.get(at)?])
    };
    let sides = match level {
        ModelLevel::Half(k) => half(k).zip(half(k)),
        ModelLevel::Full(k) => half(k).zip(half(k.saturating_add(1))),
    };
    let Some((above, below)) = sides else {
        fail!(OutOfRange, "pv has half levels 1 to {}, which don't give {level:?}", a.len());
    };
    identity::require_same(&[&GEOMETRY, &VALIDITY, &RUN, &MEMBER], field, surface)?;
    let Some(pascals) = to_pascals(surface) else {
        fail!(InvalidArgument, "\"{}\" is not the surface pressure", surface.text("name")?);
    };
    if surface.text("packingType")?.starts_with("spectral") {
        fail!(NotImplemented, "the surface pressure is spectral, and is needed at grid points");
    }
    let mut values = fields::values(surface)?;
    for value in &mut values {
        *value = (above[0] + below[0] + (above[1] + below[1]) * pascals(*value)) / 2.0;
    }
    Ok(values)
}

/// The height in metres above mean sea level of `level` of `field`'s general vertical grid.
///
/// It is the height field (0.3.6) of that level among `heights`, or else the mean of the two on
/// either side. Other parameters in `heights`, and heights above the ground, are passed over.
///
/// # Errors
/// Refuses a height field with another `uuidOfVGrid` or another horizontal grid.
pub fn level_height(field: &Message, level: ModelLevel, heights: &[Message]) -> Result<Vec<f64>> {
    let sources = heights_for(field, level, heights)?;
    let mut values = fields::values(sources[0])?;
    if let Some(below) = sources.get(1) {
        for (value, other) in values.iter_mut().zip(fields::values(below)?) {
            *value = (*value + other) / 2.0;
        }
    }
    Ok(values)
}

/// The height field of a level, or else the two on either side.
pub(super) fn heights_for<'a>(
    field: &Message,
    level: ModelLevel,
    heights: &'a [Message],
) -> Result<Vec<&'a Message>> {
    require_algorithm(field, EXPLICIT_HEIGHTS, "height")?;
    let find = |wanted: ModelLevel| {
        let mut found = Ok(None);
        for height in heights
            .iter()
            .filter(|height| is_height(height) && ModelLevel::of(height) == Ok(wanted))
        {
            match require_same_grids(field, height) {
                Ok(()) => return Ok(Some(height)),
                Err(error) => found = Err(error.within(format_args!("the height of {wanted:?}"))),
            }
        }
        found
    };
    if let Some(own) = find(level)? {
        return Ok(vec![own]);
    }
    let [above, below] = level.neighbours();
    let (Some(upper), Some(lower)) = (find(above)?, find(below)?) else {
        fail!(NotFound, "no height field is given for {level:?}, or for {above:?} and {below:?}");
    };
    Ok(vec![upper, lower])
}

fn require_same_grids(field: &Message, height: &Message) -> Result<()> {
    for key in ["uuidOfVGrid", "numberOfVGridUsed"] {
        let (ours, theirs) = (field.text(key)?, height.text(key)?);
        if ours != theirs {
            fail!(ValueMismatch, "{key} is {theirs}, and the field's is {ours}");
        }
    }
    identity::require_same(&[&GEOMETRY], field, height)
}
