//! The sections of the draft edition 3. A field that means the same as in edition 2 has its name.

mod horizontal;
mod vertical;

use super::Scope;
use super::grib2::{section_length, section_number};
use super::item::*;
use crate::error::{Result, error};

pub(super) static SECTIONS: [Items; 12] = [
    INDICATOR,
    ORIGINATOR,
    REPETITIONS,
    TIME,
    horizontal::SECTION_4,
    vertical::SECTION_5,
    PROCESS,
    PROPERTY,
    REPRESENTATION,
    OVERLAY,
    DATA,
    END,
];

/// The number of the local templates that keep what came from edition 2. The originator's template
/// holds section 2 of edition 2, and the project's holds the other fields that edition 3 has no
/// place for.
pub(crate) const FROM_EDITION_2: i64 = 32770;
pub(crate) const NO_TEMPLATE: i64 = 65535;

/// The first octets of sections 3 to 9, which the fields of a message can share.
macro_rules! head {
    ($number:literal) => {
        part(&[
            mark(concat!("offsetSection", $number)),
            section_length(concat!("section", $number, "Length")),
            section_number($number),
            unsigned(concat!("section", $number, "Identifier"), 2).default(1),
        ])
    };
}

/// A URL and its checksum, as keys whose names start with `$subject`.
macro_rules! url {
    ($subject:literal) => {
        &[
            unsigned(concat!($subject, "UrlLength"), 2),
            ascii(concat!($subject, "Url"), 1).count(concat!($subject, "UrlLength")),
            unsigned(concat!($subject, "ChecksumAlgorithm"), 1).default(255),
            select(|scope| {
                const CHECKSUM: &str = concat!($subject, "Checksum");
                static BY_ALGORITHM: [Item; 3] = [
                    bytes(CHECKSUM, 4).not_carried(),
                    bytes(CHECKSUM, 16).not_carried(),
                    bytes(CHECKSUM, 20).not_carried(),
                ];
                let key = concat!($subject, "ChecksumAlgorithm");
                match scope.long(key) {
                    Some(255) => Ok(&[]),
                    Some(known @ 0..=2) => Ok(std::slice::from_ref(&BY_ALGORITHM[known as usize])),
                    _ => $crate::layout::grib3::template(scope, key, &[]),
                }
            }),
        ]
    };
}

use {head, url};

/// The one of `templates` whose number is in the field `key`.
fn template(scope: &Scope, key: &str, templates: &[(i64, Items)]) -> Result<Items> {
    let number = scope.long(key).unwrap_or(NO_TEMPLATE);
    let found = templates.iter().find(|(known, _)| *known == number).map(|(_, items)| *items);
    found.ok_or_else(|| error!(NotImplemented, "{key} {number} of edition 3 is not supported"))
}

static INDICATOR: Items = &[
    mark("offsetSection0"),
    constant("section0Length", 16),
    ascii("identifier", 4).default_text("GRIB").read_only(),
    unsigned("reserved", 2).default_missing().read_only().hidden(),
    unsigned("tablesVersion", 1).default(33).edition_specific(),
    unsigned("editionNumber", 1).default(3).aliases(&["ls.edition"]).edition_specific(),
    unsigned("totalLength", 8).read_only().edition_specific(),
];

static ORIGINATOR: Items = &[
    mark("offsetSection1"),
    section_length("section1Length"),
    section_number(1),
    code("centre", 2, "common/c-11").textual().aliases(&[
        "originatingCentre",
        "ls.centre",
        "parameter.centre",
    ]),
    unsigned("subCentre", 2),
    unsigned("localTablesVersion", 1),
    unsigned("identificationOfProject", 1).default(255),
    unsigned("productionStatusOfProcessedData", 1),
    unsigned("originatorLocalTemplateNumber", 2).default(NO_TEMPLATE),
    unsigned("lengthOfOriginatorLocalTemplate", 2),
    bytes("originatorLocalTemplate", 1).count("lengthOfOriginatorLocalTemplate"),
    unsigned("projectLocalTemplateNumber", 2).default(NO_TEMPLATE),
    either(
        |scope| scope.is("projectLocalTemplateNumber", FROM_EDITION_2),
        REMAINDER,
        &[
            unsigned("lengthOfProjectLocalTemplate", 2).not_carried(),
            bytes("projectLocalTemplate", 1).count("lengthOfProjectLocalTemplate"),
        ],
    ),
];

/// What a message of edition 2 says beyond what edition 3 can.
static REMAINDER: Items = &[
    unsigned("lengthOfRemainder", 2).default(48).read_only().hidden(),
    code("typeOfProcessedData", 1, "1.4").default(255).textual(),
    unsigned("backgroundProcess", 1).default(255),
    unsigned("typeOfTimeIncrement", 1).default(2),
    unsigned("indicatorOfUnitForTimeIncrement", 1).default(255),
    unsigned("timeIncrement", 4),
    unsigned("edition2NumberOfGridUsed", 3).hidden(),
    unsigned("edition2NumberOfGridInReference", 1).hidden(),
    unsigned("edition2PackingTemplate", 2).default_missing().hidden(),
    unsigned("edition2Earth", 4).times(7).default_missing().hidden(),
    unsigned("edition2TypeOfSecondSurface", 1).default(255).hidden(),
    signed("edition2ScaleFactorOfSecondSurface", 1).default_missing().hidden(),
    unsigned("edition2ScaledValueOfSecondSurface", 4).default_missing().hidden(),
    when(|scope| scope.is("lengthOfRemainder", LENGTH_OF_GAUSSIAN_REMAINDER), GAUSSIAN_REMAINDER),
];

pub(crate) const LENGTH_OF_GAUSSIAN_REMAINDER: i64 = 73;

static GAUSSIAN_REMAINDER: Items = &[
    signed("edition2FirstLatitude", 4).hidden(),
    signed("edition2LastLatitude", 4).hidden(),
    signed("edition2LastLongitude", 4).hidden(),
    unsigned("edition2ResolutionFlags", 1).hidden(),
    unsigned("edition2Increment", 4).missable().hidden(),
    unsigned("edition2BasicAngle", 4).missable().hidden(),
    unsigned("edition2Subdivisions", 4).missable().hidden(),
];

static REPETITIONS: Items = &[
    mark("offsetSection2"),
    section_length("section2Length"),
    section_number(2),
    unsigned("numberOfFields", 2).default(1).read_only(),
    unsigned("numberOfDistinctSections", 2).times(7).default(1).read_only(),
    unsigned("indexTemplateNumber", 2).default(NO_TEMPLATE).read_only(),
    unsigned("lengthOfIndexTemplate", 4).read_only(),
    payload("indexTemplate"),
];

static TIME: Items = &[
    head!(3),
    unsigned("significanceOfReferenceTime", 1).default(1),
    unsigned("typeOfCalendar", 1),
    signed("year", 4),
    unsigned("month", 1),
    unsigned("day", 1),
    unsigned("hour", 1),
    unsigned("minute", 1),
    unsigned("second", 1),
    unsigned("timeDomainTemplateNumber", 2),
    select(|scope| template(scope, "timeDomainTemplateNumber", &TIME_TEMPLATES)),
];

static TIME_TEMPLATES: [(i64, Items); 7] = [
    (0, &[part(CUTOFF), part(FORECAST_TIME)]),
    (1, INTERVAL),
    (2, &[part(INTERVAL).times(2)]),
    (3, &[part(INTERVAL).times(3)]),
    (4, COUNTED_INTERVAL),
    (5, &[part(COUNTED_INTERVAL).times(2)]),
    (6, &[part(COUNTED_INTERVAL).times(3)]),
];

static CUTOFF: Items = &[
    unsigned("hoursAfterDataCutoff", 2).missable(),
    unsigned("minutesAfterDataCutoff", 1).missable(),
];

static FORECAST_TIME: Items = &[
    code("indicatorOfUnitForForecastTime", 1, "4.4")
        .default(1)
        .aliases(&["indicatorOfUnitOfTimeRange"]),
    signed("forecastTime", 4),
];

static INTERVAL: Items = &[
    part(CUTOFF),
    code("typeOfStatisticalProcessing", 1, "4.10").default(255),
    part(FORECAST_TIME),
    code("indicatorOfUnitForTimeRange", 1, "4.4").default(1),
    unsigned("lengthOfTimeRange", 4),
    unsigned("unitsAfterStatisticalProcessing", 2).default_missing(),
];

static COUNTED_INTERVAL: Items = &[
    part(INTERVAL),
    unsigned("numberOfIncludedInStatisticalProcess", 4).default_missing(),
    unsigned("numberOfMissingInStatisticalProcess", 4),
];

static PROCESS: Items = &[
    head!(6),
    unsigned("generatingProcessTemplateNumber", 2),
    code("typeOfGeneratingProcess", 1, "4.3").default(2),
    unsigned("generatingProcessIdentifier", 1).default(255),
    select(|scope| template(scope, "generatingProcessTemplateNumber", &PROCESS_TEMPLATES)),
];

const ENSEMBLE_SIZE: Item = unsigned("numberOfForecastsInEnsemble", 2);

static PROCESS_TEMPLATES: [(i64, Items); 3] = [
    (0, &[]),
    (
        1,
        &[
            ENSEMBLE_SIZE,
            code("typeOfEnsembleForecast", 1, "4.6").default(255),
            unsigned("perturbationNumber", 2).aliases(&["number"]),
        ],
    ),
    (2, &[ENSEMBLE_SIZE, unsigned("typeOfEnsemblePostProcessing", 1)]),
];

static PROPERTY: Items = &[
    head!(7),
    unsigned("observablePropertyTemplateNumber", 2),
    code("discipline", 1, "0.0"),
    code("parameterCategory", 1, "4.1.{discipline}"),
    code("parameterNumber", 2, "4.2.{discipline}.{parameterCategory}"),
    select(|scope| template(scope, "observablePropertyTemplateNumber", &PROPERTY_TEMPLATES)),
];

const CONSTITUENT: Item = unsigned("constituentType", 2);

static PROPERTY_TEMPLATES: [(i64, Items); 5] = [
    (0, &[]),
    (1, &[ieee("unitsConversionScaleFactor").default_double(1.0), ieee("unitsConversionOffset")]),
    (2, &[CONSTITUENT]),
    (3, &[CONSTITUENT, part(SIZES)]),
    (4, &[CONSTITUENT, part(SIZES), part(WAVELENGTHS)]),
];

static SIZES: Items = &[
    unsigned("typeOfSizeInterval", 1),
    signed("scaleFactorOfFirstSize", 1).missable(),
    signed("scaledValueOfFirstSize", 4).missable(),
    signed("scaleFactorOfSecondSize", 1).missable(),
    signed("scaledValueOfSecondSize", 4).missable(),
];

static WAVELENGTHS: Items = &[
    unsigned("typeOfWavelengthInterval", 1),
    signed("scaleFactorOfFirstWavelength", 1).missable(),
    signed("scaledValueOfFirstWavelength", 4).missable(),
    signed("scaleFactorOfSecondWavelength", 1).missable(),
    signed("scaledValueOfSecondWavelength", 4).missable(),
];

static REPRESENTATION: Items = &[
    head!(8),
    unsigned("numberOfValues", 4).aliases(&["numberOfCodedValues"]),
    unsigned("dataRepresentationTemplateNumber", 2),
    select(|scope| template(scope, "dataRepresentationTemplateNumber", &PACKINGS)),
];

static PACKINGS: [(i64, Items); 2] = [
    (
        0,
        &[
            ieee("referenceValue").read_only(),
            signed("binaryScaleFactor", 2),
            signed("decimalScaleFactor", 2),
            unsigned("bitsPerValue", 1),
            unsigned("typeOfOriginalFieldValues", 1),
            unsigned("missingValueManagementUsed", 1).read_only(),
            unsigned("primaryMissingValueSubstitute", 4).default_missing(),
            unsigned("secondaryMissingValueSubstitute", 4).default_missing(),
        ],
    ),
    (1, &[unsigned("precision", 1).default(1)]),
];

static OVERLAY: Items = &[
    head!(9),
    unsigned("overlayTemplateNumber", 2).default(NO_TEMPLATE),
    select(|scope| template(scope, "overlayTemplateNumber", &OVERLAYS)),
];

static OVERLAYS: [(i64, Items); 3] =
    [(0, &[payload("packedBitmap")]), (1, url!("overlay")), (NO_TEMPLATE, &[])];

static DATA: Items = &[
    mark("offsetSection10"),
    section_length("section10Length"),
    section_number(10),
    payload("packedData"),
];

static END: Items = &[
    // Further fields of the message, where the caller reads only the first.
    padding(1).count_by(|scope| scope.section_length().map_or(0, |length| length as i64 - 4)),
    mark("offsetSection11"),
    ascii("7777", 4).default_text("7777").read_only(),
];
