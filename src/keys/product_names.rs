//! Concept keys that name the type of level, the time span and the product template of a GRIB2
//! message. Most are also MARS labels.

use super::concept::{ConceptKey, source, variants};
use super::rule::{Group, Rule};
use crate::Message;
use crate::codes::surface::{self, ISOBARIC, NO_SURFACE};

const END: &str = "endOfProductDefinition";

static LEVEL_TYPE: ConceptKey = ConceptKey::with_variants(variants!("marsLevtypeConcept"));
static TIME_SPAN: ConceptKey = ConceptKey::named("timespanConcept");

pub(super) static GROUPS: &[Group] = &[
    Group::new(
        &[2],
        "scaleFactorOfSecondFixedSurface",
        &[Rule::custom("typeOfLevel", &ConceptKey::named("typeOfLevelConcept"))
            .aliases(&["ls.typeOfLevel", "vertical.typeOfLevel"])],
    ),
    Group::new(
        &[2],
        "totalNumberOfTileAttributeCombinations",
        &[Rule::custom(
            "combinationOfAttributesOfTile",
            &ConceptKey::named("combinationOfAttributesOfTileConcept"),
        )
        .aliases(&["ls.tileAttribute", "tile.tileAttribute", "mars.tileattribute"])],
    ),
    Group::new(
        &[2],
        "typeOfPostProcessing",
        &[Rule::custom("postProcessing", &ConceptKey::named("postProcessingConcept"))],
    ),
    Group::new(
        &[2],
        END,
        &[Rule::custom(
            "productDefinitionTemplateName",
            &ConceptKey::named("productDefinitionTemplateConcept"),
        )],
    ),
];

/// These are listed after the keys of the level and the parameter.
pub(super) static LABELS: &[Group] = &[
    Group::new(
        &[2],
        "scaledValueOfSecondFixedSurface",
        &[
            Rule::absent("mars.levelist").when(|message| is_level_type(message, &["sfc", "o2d"])),
            Rule::alias("mars.levelist", "marsLevel"),
            Rule::alias("mars.levelist", "bottomLevel").when(|message| {
                message.coded("typeOfSecondFixedSurface") != Some(NO_SURFACE)
                    && is_level_type(message, &["sol", "o3d"])
                    && !matches!(
                        message.coded("typeOfFirstFixedSurface"),
                        Some(surface::ROOF | surface::WALL | surface::ROAD)
                    )
            }),
            Rule::alias("mars.levelist", "level"),
            Rule::alias("levelist", "mars.levelist"),
            Rule::alias("mars.step", "stepRange").when(is_ocean_forecast),
            Rule::alias("step", "stepRange").when(is_ocean_forecast),
            Rule::custom("levtype", &LEVEL_TYPE).aliases(&["mars.levtype"]).read_only(),
            Rule::double("marsLevel", |message| Ok(message.long("level")? as f64 / 100.0))
                .when(is_in_pascals),
        ],
    ),
    Group::new(
        &[2],
        END,
        &[
            Rule::custom("paramtype", &ConceptKey::named("paramtypeConcept").or_text("base"))
                .hidden(),
            Rule::custom("statType", &ConceptKey::named("stattypeConcept"))
                .aliases(&["mars.stattype"])
                .when(is_stream_of_statistics),
            Rule::custom("timeSpan", &TIME_SPAN),
            Rule::constant_text("timeSpanfs", "fs")
                .when(|message| TIME_SPAN.matching(message) == Ok(Some("fromstart"))),
            Rule::alias("mars.timespan", "timeSpanfs"),
            Rule::alias("mars.timespan", "timeSpan")
                .when(|message| !matches!(TIME_SPAN.matching(message), Ok(None))),
        ],
    )
    .when(|message| source::variant(message) != Ok(source::BEFORE_MIGRATION)),
];

fn is_stream_of_statistics(message: &Message) -> bool {
    const STREAMS: [&str; 7] = ["eest", "ldsb", "ldst", "sfmd", "shmd", "sttd", "stte"];
    message.maybe_text("stream").is_some_and(|stream| STREAMS.contains(&&*stream))
}

fn is_level_type(message: &Message, names: &[&str]) -> bool {
    LEVEL_TYPE.text(message).is_ok_and(|name| names.contains(&&*name))
}

/// Whether this is an ocean forecast that MARS archives by its step range. For stream `oper` and
/// type `fc`, that holds only before ECMWF's migration to GRIB2.
fn is_ocean_forecast(message: &Message) -> bool {
    if !message.has_field("endOfMarsLabels") {
        return false;
    }
    let is_ocean = || is_level_type(message, &["o2d", "o3d"]);
    match super::mars::stream_and_type(message) {
        ["oper", "fc"] => is_ocean() && source::variant(message) == Ok(source::BEFORE_MIGRATION),
        ["oper", "pf"] | ["mmsf", "fc"] => is_ocean(),
        _ => false,
    }
}

fn is_in_pascals(message: &Message) -> bool {
    message.coded("typeOfFirstFixedSurface") == Some(ISOBARIC)
        && message.coded("typeOfSecondFixedSurface") == Some(NO_SURFACE)
        && message.maybe_text("pressureUnits").is_some_and(|units| units == "Pa")
}
