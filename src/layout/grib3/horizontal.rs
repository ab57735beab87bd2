//! Section 4 of edition 3: the horizontal grid.

use super::{head, template, url};
use crate::layout::grib2::{section_length, section_number};
use crate::layout::item::*;

pub(super) static SECTION_4: Items = &[
    head!(4),
    unsigned("numberOfDataPoints", 4).aliases(&["numberOfPoints"]),
    unsigned("horizontalDomainTemplateNumber", 2),
    select(|scope| template(scope, "horizontalDomainTemplateNumber", &TEMPLATES)),
];

static TEMPLATES: [(i64, Items); 10] = [
    (0, &[part(ELLIPSOID), part(REGULAR)]),
    (1, &[part(ELLIPSOID), part(REGULAR), part(ROTATION)]),
    (4, REDUCED_GAUSSIAN),
    (7, GAUSSIAN),
    (15, GAUSSIAN_AREA),
    (20, &[part(REDUCED_GAUSSIAN), part(ROTATION)]),
    (23, &[part(GAUSSIAN), part(ROTATION)]),
    (31, &[part(GAUSSIAN_AREA), part(ROTATION)]),
    (36, &[part(ELLIPSOID), part(MESH)]),
    (42, url!("horizontalDomain")),
];

static ELLIPSOID: Items = &[
    unsigned("scaleFactorOfSemiMajorAxis", 1).missable(),
    unsigned("scaledValueOfSemiMajorAxis", 4).missable().default(6_371_229),
    unsigned("scaleFactorOfPrimeMeridianOffset", 1),
    signed("scaledValueOfPrimeMeridianOffset", 4),
    unsigned("scaleFactorOfSemiMinorAxis", 1).missable(),
    unsigned("scaledValueOfSemiMinorAxis", 4).missable().default(6_371_229),
];

const NI: Item =
    unsigned("Ni", 4).missable().aliases(&["Nx", "numberOfPointsAlongAParallel", "geography.Ni"]);
const BASIC_ANGLE: Item = unsigned("basicAngleOfTheInitialProductionDomain", 4).missable();
const SUBDIVISIONS: Item = unsigned("subdivisionsOfBasicAngle", 4).default_missing();
const FIRST_LONGITUDE: Item = signed("longitudeOfFirstGridPoint", 4).aliases(&["Lo1"]);
const LAST_LONGITUDE: Item = signed("longitudeOfLastGridPoint", 4).aliases(&["Lo2"]);
const I_INCREMENT: Item = unsigned("iDirectionIncrement", 4).missable().aliases(&["Di"]);

static REGULAR: Items = &[
    NI,
    unsigned("Nj", 4).missable().aliases(&["Ny", "numberOfPointsAlongAMeridian", "geography.Nj"]),
    BASIC_ANGLE,
    SUBDIVISIONS,
    signed("latitudeOfFirstGridPoint", 4).aliases(&["La1"]),
    FIRST_LONGITUDE,
    unsigned("resolutionAndComponentFlags", 1).default(48),
    signed("latitudeOfLastGridPoint", 4).aliases(&["La2"]),
    LAST_LONGITUDE,
    I_INCREMENT,
    unsigned("jDirectionIncrement", 4).missable().aliases(&["Dj"]),
    unsigned("scanningMode", 1),
];

// The draft's byte numbers skip and overlap in components 4.4 and 4.9. Its fields are taken in
// order, with no gaps.

/// Component 4.4. Of the algorithms of table 4.3, only the Gaussian one is supported.
static LATITUDES: Items = &[
    unsigned("numberOfParallels", 2),
    unsigned("latitudeAlgorithm", 1),
    select(|scope| template(scope, "latitudeAlgorithm", &[(0, &[])])),
    bytes("referenceLatitude", 8).hidden(),
    signed("binaryScaleOfLatitudes", 2).hidden(),
    signed("decimalScaleOfLatitudes", 2).hidden(),
    unsigned("bitsPerLatitude", 1).hidden(),
    unsigned("lengthOfPackedLatitudes", 2).hidden(),
    bytes("packedLatitudes", 1).count("lengthOfPackedLatitudes").hidden(),
];

/// With component 4.5.
static REDUCED_GAUSSIAN: Items = &[
    part(ELLIPSOID),
    part(LATITUDES),
    bytes("firstLongitudeOfParallels", 8).hidden(),
    unsigned("Nj", 2).aliases(&["Ny", "geography.Nj"]),
    unsigned("pl", 2).count("Nj").aliases(&["geography.pl"]),
];

/// With component 4.9.
static GAUSSIAN: Items = &[
    part(ELLIPSOID),
    part(LATITUDES),
    NI,
    BASIC_ANGLE,
    SUBDIVISIONS,
    FIRST_LONGITUDE,
    LAST_LONGITUDE,
    I_INCREMENT,
];

/// With components 4.10 and 4.11, which count from 1.
static GAUSSIAN_AREA: Items = &[
    part(GAUSSIAN),
    unsigned("firstLatitudeRank", 2),
    unsigned("lastLatitudeRank", 2),
    unsigned("firstLongitudeRank", 2),
    unsigned("lastLongitudeRank", 2),
];

static ROTATION: Items = &[
    signed("latitudeOfSouthernPole", 4),
    signed("longitudeOfSouthernPole", 4),
    ieee("angleOfRotation"),
];

/// The scaling and the packed coordinates, which `latitudes` and `longitudes` read and write.
static MESH: Items = &[payload("packedMesh")];
