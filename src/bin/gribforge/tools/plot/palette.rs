//! From a fraction to a colour.

use clap::ValueEnum;

pub type Colour = [u8; 3];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Palette {
    Viridis,
    Turbo,
    Blues,
    Greys,
    /// From blue through white to red, centred on zero, for differences
    Diverging,
    /// From white through blue, green and yellow to red and purple
    Rain,
    /// From purple through blue, green and yellow to red
    Temperature,
    /// From purple through white to orange
    Pressure,
    /// From white through green and yellow to red and purple
    Wind,
    /// From pale blue through green and yellow to red and purple
    Waves,
    /// From white to slate
    Cloud,
    /// From brown through white to green
    Humidity,
    /// The colours of weather radar
    Radar,
    /// Colours for cold cloud tops, and then from white to black
    Infrared,
    /// A circle of hues, for directions
    Cyclic,
}

/// The temperatures that [`Palette::Temperature`] is made for, in degrees Celsius. It has a colour
/// for each 10 degrees, and turns from blue to green at freezing point.
pub const TEMPERATURE_RANGE: [f64; 2] = [-80.0, 50.0];

impl Palette {
    /// The colour at a fraction of the way from the low end to the high one.
    pub fn at(self, fraction: f64) -> Colour {
        let fraction = if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) };
        let gradient = |gradient: colorous::Gradient, at| gradient.eval_continuous(at).into_array();
        let stops: &[u32] = match self {
            Self::Viridis => return gradient(colorous::VIRIDIS, fraction),
            Self::Turbo => return gradient(colorous::TURBO, fraction),
            Self::Blues => return gradient(colorous::BLUES, fraction),
            Self::Greys => return gradient(colorous::GREYS, fraction),
            Self::Diverging => return gradient(colorous::RED_BLUE, 1.0 - fraction),
            Self::Humidity => return gradient(colorous::BROWN_GREEN, 0.17 + 0.62 * fraction),
            Self::Pressure => return gradient(colorous::PURPLE_ORANGE, 0.22 + 0.56 * fraction),
            Self::Rain => &[
                0xffffff, 0xd9ecfa, 0xafd5f2, 0x7ab6e8, 0x4590d8, 0x3fb08a, 0x8ed04f, 0xf5e442,
                0xf7a32f, 0xe5402a, 0xa8173f, 0xb552c9,
            ],
            Self::Temperature => &[
                0x4d6b73, 0x9fc0c4, 0xf3e6f5, 0xe0a3dc, 0xa85cc0, 0x6a4fc2, 0x3f73d6, 0x5fb4ee,
                0xc4eee6, 0x8fd06a, 0xfbe04e, 0xf58a2e, 0xcc2a27, 0x70123a,
            ],
            Self::Wind => &[
                0xffffff, 0xe0f1f4, 0xb4e2dc, 0x8ad3a2, 0xb5dd68, 0xf3e755, 0xf9b63e, 0xf2792f,
                0xdb3a34, 0xcc4f9c, 0x8a55c8,
            ],
            Self::Waves => &[
                0xe8f4fb, 0xbfe0f5, 0x8cc4ec, 0x5aa3dc, 0x55bfc0, 0x74cf8c, 0xbfe064, 0xf7e34f,
                0xf9ac3c, 0xef6c2f, 0xd22f3a, 0xc64a9c, 0x8a55c8,
            ],
            Self::Cloud => &[0xffffff, 0xc9d7e8, 0x8aa1bf],
            Self::Radar => &[
                0xffffff, 0xb5f0f0, 0x62c3f0, 0x3f7fe0, 0x6fe066, 0x2fba3a, 0x1c8a2c, 0xf8f23c,
                0xe8bd22, 0xf98e1c, 0xf02b22, 0xb81418, 0xf25af0, 0x9854c6,
            ],
            Self::Infrared => &[
                0xb02a9c, 0xe0302a, 0xf7d038, 0x4fc46a, 0x58aef0, 0xffffff, 0xdedede, 0xbcbcbc,
                0x9a9a9a, 0x787878, 0x565656, 0x343434, 0x121212,
            ],
            Self::Cyclic => &[0x7fa8e8, 0x6fd0b0, 0xe8d868, 0xee8c9c, 0x7fa8e8],
        };
        let position = fraction * (stops.len() - 1) as f64;
        let below = (position as usize).min(stops.len() - 2);
        let [from, to] = [stops[below], stops[below + 1]].map(u32::to_be_bytes);
        mixed([from[1], from[2], from[3]], [to[1], to[2], to[3]], position - below as f64)
    }
}

/// A colour for each of a few classes, which is far from those of the others.
pub fn distinct(class: usize) -> Colour {
    let mut colours = colorous::TABLEAU10[..9].iter().chain(&colorous::SET3).cycle();
    colours.nth(class).map_or([0; 3], |colour| colour.into_array())
}

/// The colour that is `share` of the way from one to another.
pub fn mixed(from: Colour, to: Colour, share: f64) -> Colour {
    [0, 1, 2].map(|n| (f64::from(from[n]) * (1.0 - share) + f64::from(to[n]) * share).round() as u8)
}

pub fn is_dark([red, green, blue]: Colour) -> bool {
    // The luma of ITU-R BT.601.
    299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue) < 100_000
}
