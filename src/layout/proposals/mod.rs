//! The product templates of the proposals, which clash with ratified ones.

mod dialect;

use super::Scope;
use super::item::*;
use super::product::basics::{INSTANT, PARAMETER, POINT_IN_TIME, PROCESS};
use super::product::dwd::PROPOSED_TILE;
use super::product::ensemble::MEMBER_OF_NO_TYPE;
use crate::error::{Result, fail};

pub use dialect::Dialect;

/// The length of section 4 with each template 4.50, before its coordinate values.
const LENGTHS: [(i64, Dialect); 3] =
    [(47, Dialect::Wmo), (52, Dialect::Matrix), (37, Dialect::Wave)];

pub(crate) const SETTING: &str = "dialect";

/// The proposal's template of this number, or `None` where the ratified one is meant.
pub(super) fn product_template(number: i64, scope: &Scope) -> Result<Option<Items>> {
    Ok(match number {
        50 => match dialect_of_4_50(scope)? {
            Dialect::Matrix => Some(MATRIX_ELEMENT),
            Dialect::Wave => Some(SPECTRAL_BIN),
            _ => None,
        },
        52 => Some(WAVE_PARAMETER),
        55 | 56
            if chosen(scope).or_else(|| Dialect::of_environment(scope)) != Some(Dialect::Tile) =>
        {
            None
        }
        55 => Some(TILE),
        56 => Some(TILE_OF_MEMBER),
        _ => None,
    })
}

fn chosen(scope: &Scope) -> Option<Dialect> {
    scope.setting(SETTING)?.as_value().to_text().ok()?.parse().ok()
}

/// The dialect of template 4.50. When reading, the length of the section decides. When writing, it
/// is the caller's choice, or else the dialect that the message had.
fn dialect_of_4_50(scope: &Scope) -> Result<Dialect> {
    let as_it_was = || Dialect::marked(|mark| scope.had(mark));
    let Some(length) = scope.section_length() else {
        return Ok(chosen(scope).unwrap_or_else(as_it_was));
    };
    let length = length as i64 - 4 * scope.long("NV").unwrap_or(0);
    match LENGTHS.iter().find(|known| known.0 == length) {
        Some(&(_, dialect)) => Ok(dialect),
        None => fail!(
            MessageMalformed,
            "section 4 has {length} octets before its coordinate values, but template 4.50 has 47 \
             (wmo, aerosol), 52 (matrix) or 37 (wave)"
        ),
    }
}

static MATRIX_ELEMENT: Items = &[
    mark(Dialect::Matrix.mark()),
    part(PARAMETER),
    part(INSTANT),
    part(COORDINATES),
    unsigned("firstDimension", 4).default(1),
    unsigned("secondDimension", 4).default(1),
];

static COORDINATES: Items = &[
    code("firstDimensionPhysicalSignificance", 1, "5.3").default(255),
    code("secondDimensionPhysicalSignificance", 1, "5.3").default(255),
    ieee("firstDimensionCoordinateValue"),
    ieee("secondDimensionCoordinateValue"),
];

/// The two codes have no table here: the proposal's own are in `keys::proposals`.
static WAVE_PARAMETER: Items = &[
    mark(Dialect::Wave.mark()),
    code("parameterCategory", 1, "4.1.{discipline}"),
    unsigned("parameterNumber", 1),
    unsigned("typeOfWaveSpectralPartitioning", 1),
    part(PROCESS),
    part(POINT_IN_TIME),
];

static SPECTRAL_BIN: Items = &[
    part(WAVE_PARAMETER),
    part(COORDINATES),
    unsigned("firstDimension", 2).default(1),
    unsigned("secondDimension", 2).default(1),
];

static TILE: Items =
    &[mark(Dialect::Tile.mark()), part(PARAMETER), part(PROPOSED_TILE), part(INSTANT)];

static TILE_OF_MEMBER: Items = &[part(TILE), part(MEMBER_OF_NO_TYPE)];
