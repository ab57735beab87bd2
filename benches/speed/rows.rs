//! What is timed, and on which input.

use crate::fields::{self, Field, Gaps, Projection};
use crate::spectra;

/// The global grid of a quarter of a degree, with about a million points.
pub const GLOBAL: Field = Field {
    edition: 2,
    projection: Projection::LatLon,
    shape: (1440, 721),
    gaps: Gaps::None,
    has_classes: false,
    packing: "simple",
    bits: 16,
};
const TEN_MILLION: Field = Field { shape: (4500, 2251), ..GLOBAL };
const SMALL: Field = Field { shape: (72, 37), ..GLOBAL };
const WAVE: Field = Field { shape: (300, 361), gaps: Gaps::Bitmap, ..GLOBAL };
const ICON: Field = Field { shape: (1200, 751), ..WAVE }.packed("ccsds", 16);
const ROTATED: Field = Field { projection: Projection::Rotated, shape: (520, 350), ..GLOBAL };
const ROTATED_GRIB1: Field = Field { edition: 1, ..ROTATED };
const LAMBERT: Field = Field { projection: Projection::Lambert, shape: (1799, 1059), ..GLOBAL };
const RADAR: Field = Field { has_classes: true, ..TEN_MILLION }.packed("png", 8);
const DIFFERENCED: &str = "complex_spatial_differencing";
const DWD: i64 = 78;

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Field(Field),
    Forecast { edition: u8, centre: i64 },
    Spectrum,
    MixedSeas,
}

impl Input {
    pub fn bytes(self) -> Vec<u8> {
        match self {
            Self::Field(field) => field.message().bytes().unwrap().to_vec(),
            Self::Forecast { edition, centre } => fields::forecast(edition, centre),
            Self::Spectrum => spectra::wind_sea(Field { shape: (600, 301), ..GLOBAL }),
            Self::MixedSeas => spectra::mixed_seas(Field { shape: (180, 91), ..GLOBAL }),
        }
    }

    pub fn needs_dwd_definitions(self) -> bool {
        matches!(self, Self::Forecast { centre: DWD, .. })
    }
}

pub struct Row {
    /// One of those in `work.rs`, or `waves` or `partitions`.
    pub work: &'static str,
    pub subject: String,
    pub input: Input,
}

pub fn usual() -> Vec<Row> {
    let mut rows = Vec::new();
    let mut add = |works: &'static str, subject: &str, input| {
        rows.extend(works.split(' ').map(|work| Row { work, subject: subject.into(), input }));
    };
    add("start list label", "GRIB2", Input::Forecast { edition: 2, centre: 98 });
    add("list", "GRIB1", Input::Forecast { edition: 1, centre: 98 });
    add("start list label", "DWD's definitions", Input::Forecast { edition: 2, centre: DWD });
    let gapped = Field { gaps: Gaps::Marked, ..LAMBERT };
    for (works, subject, field) in [
        ("unpack unpack-floats pack pack-floats statistics pick", "simple", GLOBAL),
        ("unpack", "simple, 12 bits", GLOBAL.packed("simple", 12)),
        ("unpack", "simple, 24 bits", GLOBAL.packed("simple", 24)),
        ("unpack pack", "simple, bitmap", WAVE),
        ("unpack pack", "simple, small", SMALL),
        ("unpack pack", "IEEE", GLOBAL.packed("ieee", 32)),
        ("unpack pack", "CCSDS", GLOBAL.packed("ccsds", 16)),
        ("unpack nearest", "CCSDS, 12 bits", GLOBAL.packed("ccsds", 12)),
        ("unpack pack-floats", "CCSDS, bitmap", ICON),
        ("unpack pack", "complex", GLOBAL.packed(DIFFERENCED, 16)),
        ("unpack", "complex, gaps", gapped.packed("complex", 10)),
        ("unpack pack", "second order, GRIB1", ROTATED_GRIB1.packed("second_order", 16)),
        ("unpack", "PNG", GLOBAL.packed("png", 16)),
        ("pack", "PNG, regional", ROTATED.packed("png", 16)),
        ("unpack", "PNG, radar", RADAR),
        ("unpack pack", "JPEG 2000, bitmap", WAVE.packed("jpeg", 16)),
        ("unpack", "JPEG 2000", GLOBAL.packed("jpeg", 12)),
        ("coordinates", "regular", GLOBAL),
        ("coordinates", "rotated", ROTATED_GRIB1),
        ("coordinates nearest", "Lambert", LAMBERT.packed(DIFFERENCED, 12)),
        ("copy unpack pack", "simple, large", TEN_MILLION),
        ("unpack pack", "CCSDS, large", TEN_MILLION.packed("ccsds", 16)),
        ("unpack pack", "complex, large", TEN_MILLION.packed(DIFFERENCED, 16)),
    ] {
        add(works, subject, Input::Field(field));
    }
    add("waves", "36 × 29 bins, beside numpy", Input::Spectrum);
    add("partitions", "36 × 29 bins, beside wavespectra", Input::MixedSeas);
    rows
}

/// Simple packing at every width, which runs only when it is asked for.
pub fn widths() -> impl Iterator<Item = Row> {
    (1..=32).flat_map(|bits| {
        let input = Input::Field(GLOBAL.packed("simple", bits));
        ["unpack", "pack"].map(|work| Row { work, subject: format!("width {bits}"), input })
    })
}
