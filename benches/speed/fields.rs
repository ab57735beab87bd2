//! Made-up files that pack much as real ones do.

use gribforge::Message;

pub const MISSING: f64 = 9999.0;

/// An unoptimised build only checks the benchmark, on grids with fewer rows and columns.
const COARSENING: u32 = if cfg!(debug_assertions) { 12 } else { 1 };

#[derive(Clone, Copy, PartialEq)]
pub enum Projection {
    LatLon,
    Rotated,
    Lambert,
}

/// Which points have a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Gaps {
    None,
    Bitmap,
    /// Complex packing marks them itself.
    Marked,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Field {
    pub edition: u8,
    pub projection: Projection,
    pub shape: (u32, u32),
    pub gaps: Gaps,
    /// A few classes in large patches, as from a radar, in the place of temperatures.
    pub has_classes: bool,
    pub packing: &'static str,
    pub bits: i64,
}

impl Field {
    pub const fn packed(self, packing: &'static str, bits: i64) -> Self {
        Self { packing, bits, ..self }
    }

    /// Temperatures with waves of several lengths and noise in their last bits. With gaps, about two
    /// points in five are missing.
    pub fn values(self) -> Vec<f64> {
        let ((ni, nj), mut state) = (self.coarsened(), 1u64);
        let values = (0..ni * nj).map(|point| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let noise = (state >> 40) as f64 / f64::from(1 << 24);
            let (x, y) = (f64::from(point % ni), f64::from(point / ni));
            let wave = |length: f64| (x / length + (y / length).cos()).sin() * (y / length).sin();
            if self.gaps != Gaps::None && wave(40.0) + 0.3 * wave(7.0) + 0.05 * noise > 0.15 {
                return MISSING;
            }
            let weather = 20.0 * wave(230.0) + 4.0 * wave(37.0) + 0.5 * wave(6.0);
            let class = (weather / 2.0).clamp(0.0, 7.0).ceil();
            if self.has_classes { class } else { 255.0 + weather + 0.02 * noise }
        });
        values.collect()
    }

    fn coarsened(self) -> (u32, u32) {
        (self.shape.0 / COARSENING, self.shape.1 / COARSENING)
    }

    fn header(self) -> Message {
        let mut message = Message::sample(&format!("GRIB{}", self.edition)).unwrap();
        let (ni, nj) = self.coarsened();
        let corners = |north: f64, east: f64| {
            vec![
                ("latitudeOfFirstGridPointInDegrees", north),
                ("latitudeOfLastGridPointInDegrees", -north),
                ("longitudeOfLastGridPointInDegrees", east),
                ("iDirectionIncrementInDegrees", east / f64::from(ni - 1)),
                ("jDirectionIncrementInDegrees", 2.0 * north / f64::from(nj - 1)),
            ]
        };
        let (kind, keys) = match self.projection {
            Projection::LatLon => ("regular_ll", corners(90.0, 360.0 - 360.0 / f64::from(ni))),
            Projection::Rotated => {
                let mut keys = corners(0.01 * f64::from(nj - 1), 0.02 * f64::from(ni - 1));
                keys.push(("latitudeOfSouthernPoleInDegrees", -43.0));
                keys.push(("longitudeOfSouthernPoleInDegrees", 10.0));
                ("rotated_ll", keys)
            }
            Projection::Lambert => (
                "lambert",
                vec![
                    ("jScansPositively", 1.0),
                    ("latitudeOfFirstGridPointInDegrees", 21.0),
                    ("longitudeOfFirstGridPointInDegrees", 237.0),
                    ("LoVInDegrees", 262.5),
                    ("LaDInDegrees", 38.5),
                    ("Latin1InDegrees", 38.5),
                    ("Latin2InDegrees", 38.5),
                    ("DxInMetres", 3000.0),
                    ("DyInMetres", 3000.0),
                ],
            ),
        };
        message.set("gridType", kind).unwrap();
        for (key, value) in [("Ni", ni.into()), ("Nj", nj.into())].into_iter().chain(keys) {
            message.set(key, value).unwrap();
        }
        message.set("bitsPerValue", 16).unwrap();
        message
    }

    pub fn message(self) -> Message {
        let (mut message, values) = (self.header(), self.values());
        message.set("bitmapPresent", self.gaps == Gaps::Bitmap).unwrap();
        message.set("values", &values).unwrap();
        message.set("packingType", format!("grid_{}", self.packing).as_str()).unwrap();
        message.set("bitsPerValue", self.bits).unwrap();
        message.set("values", &values).unwrap();
        message
    }
}

/// A file with six parameters on ten levels at four steps.
pub fn forecast(edition: u8, centre: i64) -> Vec<u8> {
    let mut message = Message::sample(&format!("regular_ll_pl_grib{edition}")).unwrap();
    if centre != 98 {
        message.set("deleteLocalDefinition", 1).unwrap();
        message.set("centre", centre).unwrap();
    }
    let mut file = Vec::new();
    for index in 0..240 {
        message.set("shortName", ["t", "u", "v", "q", "z", "w"][index % 6]).unwrap();
        message.set("level", 100 + index as i64 / 6 % 10 * 100).unwrap();
        message.set("step", index as i64 / 60 * 6).unwrap();
        file.extend(message.bytes().unwrap());
    }
    file
}
