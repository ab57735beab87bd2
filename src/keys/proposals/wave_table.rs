//! The wave proposal's table 4.2.10.0, and which ratified parameter is the same quantity.

use crate::codes::wave_partition::{SECONDARY_SWELL, THIRD_SWELL};

/// An entry of the proposal's table.
pub(crate) struct ProposedParameter {
    pub(crate) number: u8,
    /// Used when no ratified parameter is the same quantity. No ratified parameter has this name.
    pub(crate) own_short_name: &'static str,
    pub(crate) name: &'static str,
    pub(crate) units: &'static str,
    counterpart: Counterpart,
}

/// The numbers, in the ratified table 4.2.10.0, of the same quantity.
#[derive(Clone, Copy)]
enum Counterpart {
    /// For the total, the wind sea, the total swell and the first three swells, as far as there are
    /// any: the ratified table has no partition key.
    ByPartition(&'static [u8]),
    /// The entry names its own partition, or does not come from the spectrum.
    Always(u8),
}

use Counterpart::{Always, ByPartition};

const NONE: Counterpart = ByPartition(&[]);
const HEIGHT: Counterpart = ByPartition(&[3, 5, 8, 47, 48, 49]);
const MEAN_PERIOD: Counterpart = ByPartition(&[15, 6, 9, 50, 51, 52]);
const PEAK_PERIOD: Counterpart = ByPartition(&[34, 35, 36, 65, 66, 67]);
const MEAN_DIRECTION: Counterpart = ByPartition(&[14, 75, 74, 53, 54, 55]);
const PEAK_DIRECTION: Counterpart = ByPartition(&[46, 71, 72, 68, 69, 70]);
const WIDTH: Counterpart = ByPartition(&[31, 32, 33, 56, 57, 58]);

const DEGREE: &str = "Degree true";
const DENSITY: &str = "m**2 s";
const SPEED: &str = "m s**-1";

const fn entry(
    number: u8,
    own_short_name: &'static str,
    name: &'static str,
    units: &'static str,
    counterpart: Counterpart,
) -> ProposedParameter {
    ProposedParameter { number, own_short_name, name, units, counterpart }
}

#[rustfmt::skip]
static ENTRIES: &[ProposedParameter] = &[
    entry(0, "efth", "2-dim Spectral Energy Density", DENSITY, ByPartition(&[86])),
    entry(1, "efreq", "Frequency Spectral Energy Density", DENSITY, NONE),
    entry(2, "edir", "Directional Spectral Energy Density", "-", NONE),
    entry(3, "hsig", "Significant Height of Combined Wind Waves and Swell [DEPRECATED]", "m", HEIGHT),
    entry(4, "", "Direction of Wind Waves [DEPRECATED]", DEGREE, Always(4)),
    entry(5, "", "Significant Height of Wind Waves [DEPRECATED]", "m", Always(5)),
    entry(6, "", "Mean Period of Wind Waves [DEPRECATED]", "s", Always(6)),
    entry(7, "", "Direction of Swell Waves [DEPRECATED]", DEGREE, Always(7)),
    entry(8, "", "Significant Height of Swell Waves [DEPRECATED]", "m", Always(8)),
    entry(9, "", "Mean Period of Swell Waves [DEPRECATED]", "s", Always(9)),
    entry(10, "", "Primary Wave Direction [DEPRECATED]", DEGREE, Always(10)),
    entry(11, "", "Primary Wave Mean Period [DEPRECATED]", "s", Always(11)),
    entry(12, "", "Secondary Wave Direction [DEPRECATED]", DEGREE, Always(12)),
    entry(13, "", "Secondary Wave Mean Period [DEPRECATED]", "s", Always(13)),
    entry(14, "dirmean", "Direction of Combined Wind Waves and Swell [DEPRECATED]", DEGREE, MEAN_DIRECTION),
    entry(15, "tm10", "Mean Period of Combined Wind Waves and Swell [DEPRECATED]", "s", MEAN_PERIOD),
    entry(20, "hsig", "Significant Wave Height", "m", HEIGHT),
    entry(21, "hsigu", "Significant wave u-component", "m", NONE),
    entry(22, "hsigv", "Significant wave v-component", "m", NONE),
    entry(23, "hsiglt10", "Significant Height of Waves with Periods below 10s", "m", NONE),
    entry(24, "hsiglt12", "Significant Height of Waves with Periods below 12s", "m", NONE),
    entry(30, "dirpeak", "Wave Direction (of the Spectral Peak)", DEGREE, PEAK_DIRECTION),
    entry(31, "dirwidth", "Wave Spectral Directional Width", "-", WIDTH),
    entry(32, "dirspread", "Directional Spreading", "-", WIDTH),
    entry(40, "tm10", "Mean (Energy) Wave Period (Tm-10)", "s", MEAN_PERIOD),
    entry(41, "tm01", "Wave Period (Tm01)", "s", ByPartition(&[25, 26, 27])),
    entry(42, "tm02", "Mean Wave Period (Tm02)", "s", ByPartition(&[28, 29, 30])),
    entry(43, "tpeak", "Peak Wave Period", "s", PEAK_PERIOD),
    entry(44, "tpeak1d", "Peak Period of 1D-Frequency Spectra", "s", PEAK_PERIOD),
    entry(50, "wsteep", "Wave Steepness", "-", NONE),
    entry(51, "wslope", "Mean Square Slope", "-", ByPartition(&[20])),
    entry(52, "wkurt", "Kurtosis of Sea Surface Elevation", "-", ByPartition(&[43])),
    entry(53, "qgoda", "Peakedness (after Goda)", "-", ByPartition(&[98])),
    entry(54, "wbfi", "Benjamin-Feir-Index", "-", ByPartition(&[44])),
    entry(55, "hindmax", "Maximum Height of an Individual Wave", "m", ByPartition(&[24])),
    entry(56, "tindmax", "Period of Maximum Individual Wave", "s", ByPartition(&[23])),
    entry(60, "wfspeed", "Wind Velocity", SPEED, NONE),
    entry(61, "wfdir", "Wind Direction", "degree", NONE),
    entry(62, "wfu", "U-Component", SPEED, NONE),
    entry(63, "wfv", "V-Component", SPEED, NONE),
    entry(64, "", "Friction Velocity", SPEED, Always(17)),
    entry(65, "", "Drag Coefficient", "-", Always(16)),
    entry(66, "wfstress", "Wave Stress", "N m**-2", Always(18)),
    entry(70, "stokes", "Stokes Drift", SPEED, NONE),
    entry(71, "stokesu", "Stokes Drift u-component", SPEED, ByPartition(&[21])),
    entry(72, "stokesv", "Stokes Drift v-component", SPEED, ByPartition(&[22])),
    entry(80, "", "Gridded Altimeter Wave Height", "m", Always(37)),
    entry(81, "", "Gridded corrected Altimeter Wave Height", "m", Always(38)),
    entry(82, "", "Gridded Altimeter Range Relative Correction", "-", Always(39)),
    entry(100, "logefth", "Log-10-based 2-dim Spectral Energy Density", "-", NONE),
    entry(101, "srcwind", "Wind Input Source Term", DENSITY, NONE),
    entry(102, "srcnl4", "Quadruplet Wave-Wave Interaction Source Term", DENSITY, NONE),
    entry(103, "srcnl3", "Triad Wave-Wave Interaction Source Term", DENSITY, NONE),
    entry(104, "srcwcap", "White-Capping Dissipation Source Term", DENSITY, NONE),
    entry(105, "srcswell", "Swell Dissipation Source Term", DENSITY, NONE),
    entry(106, "srcsurf", "Surf Breaking Dissipation Source Term", DENSITY, NONE),
    entry(107, "srcfric", "Bottom Friction Dissipation", DENSITY, NONE),
    entry(108, "srcscat", "Bottom Scattering Source Term", DENSITY, NONE),
    entry(110, "wmom0", "0'th order Moment m0", "m**2", NONE),
    entry(111, "wmom1", "1'th order Moment m1", "m**2 s**-1", NONE),
    entry(112, "wmom2", "2'th order Moment m2", "m**2 s**-2", NONE),
    entry(113, "wmom3", "3'th order Moment m3", "m**2 s**-3", NONE),
    entry(114, "wmom4", "4'th order Moment m4", "m**2 s**-4", NONE),
    entry(115, "wmomn1", "1'th order negative Moment m-1", "m**2 s", NONE),
    entry(116, "wmomn2", "2'th order negative Moment m-2", "m**2 s**2", NONE),
];

/// Number, `paramId` and `shortName` of the ratified parameters that [`ENTRIES`] refers to.
#[rustfmt::skip]
static RATIFIED_NAMES: &[(u8, i64, &str)] = &[
    (3, 140229, "swh"), (4, 260232, "wvdir"), (5, 140234, "shww"), (6, 140236, "mpww"),
    (7, 3104, "swdir"), (8, 140237, "shts"), (9, 140239, "mpts"), (10, 260233, "dirpw"),
    (11, 260234, "perpw"), (12, 3109, "dirsw"), (13, 260235, "persw"), (14, 140230, "mwd"),
    (15, 140232, "mwp"), (16, 140233, "cdww"), (17, 228003, "zust"), (20, 140244, "msqs"),
    (21, 140215, "ust"), (22, 140216, "vst"), (23, 140217, "tmax"), (24, 140218, "hmax"),
    (25, 140220, "mp1"), (26, 140223, "p1ww"), (27, 140226, "p1ps"), (28, 140221, "mp2"),
    (29, 140224, "p2ww"), (30, 140227, "p2ps"), (31, 140222, "wdw"), (32, 140225, "dwww"),
    (33, 140228, "dwps"), (34, 140231, "pp1d"), (35, 140135, "pp1dw"), (36, 140136, "pp1ds"),
    (37, 140246, "awh"), (38, 140247, "acwh"), (39, 140248, "arrc"), (43, 140252, "wsk"),
    (44, 140253, "bfi"), (46, 140140, "pwd"), (47, 140121, "swh1"), (48, 140124, "swh2"),
    (49, 140127, "swh3"), (50, 140123, "mwp1"), (51, 140126, "mwp2"), (52, 140129, "mwp3"),
    (53, 140122, "mwd1"), (54, 140125, "mwd2"), (55, 140128, "mwd3"), (56, 140106, "wdw1"),
    (57, 140108, "wdw2"), (58, 140110, "wdw3"), (65, 140137, "pp1d1"), (66, 140138, "pp1d2"),
    (67, 140139, "pp1d3"), (68, 140143, "pwd1"), (69, 140144, "pwd2"), (70, 140145, "pwd3"),
    (71, 140141, "pwdw"), (72, 140142, "pwds"), (74, 140238, "mdts"), (75, 140235, "mdww"),
    (86, 140251, "2dfd"), (98, 140254, "wsp"),
];

/// Table 4.225 of the proposal, from code 0.
pub(crate) static PARTITIONS: [&str; 7] = [
    "Total Spectrum",
    "Wind Sea",
    "Total Swell",
    "Primary Swell",
    "Secondary Swell",
    "Primary Waves (without consideration of wind)",
    "Secondary Waves (without consideration of wind)",
];

/// An entry for one partition of the spectrum: together they make a quantity.
#[derive(Clone, Copy)]
pub(crate) struct Quantity {
    pub(crate) entry: &'static ProposedParameter,
    pub(crate) partition: u8,
}

impl Quantity {
    /// `None` for a reserved number. A missing partition is the total spectrum.
    pub(crate) fn new(number: i64, partition: i64) -> Option<Self> {
        let entry = ENTRIES.iter().find(|entry| i64::from(entry.number) == number)?;
        Some(Self {
            entry,
            partition: u8::try_from(partition).ok().filter(|&p| p < 255).unwrap_or(0),
        })
    }

    /// The first quantity that `matches`: current entries before deprecated ones, and the
    /// `preferred` partition before the others.
    pub(crate) fn find(preferred: u8, matches: impl Fn(Self) -> bool) -> Option<Self> {
        let (deprecated, current): (Vec<_>, Vec<_>) =
            ENTRIES.iter().partition(|entry| entry.name.ends_with("[DEPRECATED]"));
        let partitions =
            || [preferred].into_iter().chain(0..PARTITIONS.len() as u8).chain([THIRD_SWELL]);
        current
            .into_iter()
            .chain(deprecated)
            .flat_map(|entry| partitions().map(move |partition| Self { entry, partition }))
            .find(|&quantity| matches(quantity))
    }

    /// The number of the same quantity in the ratified table.
    pub(crate) fn ratified(self) -> Option<u8> {
        match (self.entry.counterpart, self.partition) {
            (ByPartition(numbers), code @ ..=SECONDARY_SWELL) => {
                numbers.get(usize::from(code)).copied()
            }
            (ByPartition(numbers), THIRD_SWELL) => {
                numbers.get(usize::from(SECONDARY_SWELL) + 1).copied()
            }
            (ByPartition(_), _) => None,
            (Always(number), _) => Some(number),
        }
    }

    /// The ratified counterpart's `paramId`, or 0.
    pub(crate) fn param_id(self) -> i64 {
        self.ratified_names().map_or(0, |names| names.1)
    }

    pub(crate) fn short_name(self) -> &'static str {
        self.ratified_names().map_or(self.entry.own_short_name, |names| names.2)
    }

    /// Whether the entry is a function of direction or frequency, and so needs template 4.50.
    pub(crate) fn is_spectral(self) -> bool {
        matches!(self.entry.number, 0..=2 | 100..=108)
    }

    fn ratified_names(self) -> Option<&'static (u8, i64, &'static str)> {
        let number = self.ratified()?;
        RATIFIED_NAMES.iter().find(|names| names.0 == number)
    }
}
