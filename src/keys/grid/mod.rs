//! The keys of the grid section.

mod area;
mod carry;
mod coordinate_keys;
mod coordinates;
mod earth;
mod gaussian;
mod grid_type;
mod lists;
mod names;
mod scaled;
mod scanning;

use super::envelope::section_md5;
use super::rule::{Group, Rule};
use crate::geometry::family::{self, GridFamily};
use crate::geometry::{attached, proj};
use crate::value::Value;
use scaled::BOTH;

pub(super) use scaled::GROUPS as SCALED_GROUPS;

pub(super) static GROUPS: &[Group] = &[
    Group::new(
        BOTH,
        "offsetSection0",
        &[
            Rule::setting("truncateDegrees", Value::Long(0)).hidden(),
            Rule::long("isRotatedGrid", |message| Ok(family::is_rotated(message).into())).hidden(),
            names::GRID_SPEC,
        ],
    ),
    Group::new(&[1], "gridDefinition", &[Rule::setting("angleSubdivisions", Value::Long(1000))]),
    Group::new(&[1], "gridDescriptionSectionPresent", lists::SECTION_PRESENT),
    Group::new(
        &[2],
        "offsetSection0",
        &[
            Rule::setting("angleSubdivisions", Value::Long(1_000_000)),
            Rule::constant("grib2divider", 1_000_000),
        ],
    ),
    Group::new(&[2], "offsetSection3", &[Rule::constant("gridDescriptionSectionPresent", 1)]),
    Group::new(&[1], "section2Length", earth::EDITION_1),
    Group::new(&[1], "earthIsOblate", earth::FIXED_AXES),
    Group::new(&[2], "scaledValueOfEarthMinorAxis", earth::CODED),
    Group::new(&[2], "scaledValueOfEarthMinorAxis", earth::FIXED_AXES),
    Group::new(&[2], "offsetSection3", earth::OBLATENESS),
    Group::new(&[1], "dataRepresentationType", names::EDITION_1),
    Group::new(&[2], "gridDefinitionTemplateNumber", names::EDITION_2),
    Group::new(&[2], "ordering", names::HEALPIX),
    Group::new(&[2], "uuidOfHGrid", names::UNSTRUCTURED).when(names::is_ecmwf),
    Group::new(&[2], "basicAngleOfTheInitialProductionDomain", area::ANGLE_UNIT),
    Group::new(&[2], "resolutionAndComponentFlags8", area::INCREMENTS_GIVEN)
        .when(area::has_increment_flags),
    Group::new(&[2], "endOfArea", area::CORNERS),
    Group::new(&[1], "endOfIncrements", area::EDITION_1_INCREMENTS),
    Group::new(BOTH, "jScansPositively", scanning::OPPOSITES),
    Group::new(BOTH, "scanningMode8", scanning::SWAPS),
    Group::new(BOTH, "N", gaussian::RULES)
        .when(|message| GridFamily::of(message) == GridFamily::Gaussian),
    Group::new(&[1], "isGridded", lists::POINT_COUNT),
    Group::new(&[1], "dataRepresentationType", lists::EDITION_1),
    Group::new(
        &[1],
        "dataRepresentationType",
        &[Rule::after("dataRepresentationType", carry::follow_template)],
    ),
    Group::new(&[2], "interpretationOfNumberOfPoints", lists::EDITION_2),
    Group::new(
        &[2],
        "interpretationOfNumberOfPoints",
        &[Rule::after("gridDefinitionTemplateNumber", carry::follow_template)],
    ),
    Group::new(&[2], "isGridded", lists::LISTED_POINTS).when(lists::has_many_listed_points),
    Group::new(BOTH, "isGridded", coordinate_keys::RULES)
        .when(|message| family::has_coordinate_keys(message) || attached::mesh(message).is_some()),
    // Edition 1 lists the type last. A message read in part has it as well.
    Group::new(&[1], "offsetSection5", &[grid_type::RULE])
        .when(|message| message.has_field("dataRepresentationType")),
    Group::new(&[1], "dataRepresentationType", &[grid_type::RULE])
        .when(|message| !message.has_field("offsetSection5")),
    Group::new(&[2], "section3Padding", &[grid_type::RULE]),
    Group::new(
        &[1],
        "padding_sec2_3",
        &[Rule::text("md5Section2", section_md5::<2>).aliases(&["md5GridSection"])],
    ),
    Group::new(
        &[2],
        "section3Padding",
        &[Rule::text("md5Section3", section_md5::<3>).aliases(&["md5GridSection"])],
    ),
    Group::new(BOTH, "isGridded", names::PROJ).when(proj::has_proj_string),
    Group::new(&[1], "offsetBeforePV", lists::GAPS),
    Group::new(&[1], "padding_sec2_3", &[IS_SPECTRAL]),
    Group::new(&[2], "section3Padding", &[IS_SPECTRAL]),
];

const IS_SPECTRAL: Rule =
    Rule::long("isSpectral", |message| Ok((message.coded("isGridded") == Some(0)).into()));
