//! A part of the Earth between two parallels and two meridians.

use std::fmt;
use std::str::FromStr;

use gribforge::Coordinates;

use super::caption;
use super::ticks::extremes;

/// In degrees. `east` is greater than `west`, by 360 at most.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub north: f64,
    pub west: f64,
    pub south: f64,
    pub east: f64,
}

const NAMED: [(&str, [f64; 4]); 11] = [
    ("global", [90.0, -180.0, -90.0, 180.0]),
    ("africa", [40.0, -25.0, -38.0, 60.0]),
    ("antarctic", [-50.0, -180.0, -90.0, 180.0]),
    ("arctic", [90.0, -180.0, 50.0, 180.0]),
    ("asia", [65.0, 40.0, -12.0, 155.0]),
    ("australia", [-5.0, 105.0, -50.0, 180.0]),
    ("europe", [72.0, -25.0, 33.0, 45.0]),
    ("north-america", [75.0, -170.0, 10.0, -50.0]),
    ("north-atlantic", [72.0, -85.0, 15.0, 20.0]),
    ("pacific", [65.0, 110.0, -60.0, -65.0]),
    ("south-america", [15.0, -95.0, -58.0, -28.0]),
];

impl FromStr for Area {
    type Err = String;

    /// The order is that of MARS. An area goes eastwards, across the date line if need be.
    fn from_str(text: &str) -> Result<Self, String> {
        let named = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        let numbers: Option<Vec<f64>> =
            text.split([',', '/']).map(|n| n.trim().parse().ok()).collect();
        let Some([one, west, other, east]) =
            named.map(|row| row.1).or_else(|| numbers?.try_into().ok())
        else {
            let names = NAMED.map(|row| row.0).join(", ");
            return Err(format!("it takes NORTH,WEST,SOUTH,EAST in degrees, or one of {names}"));
        };
        if !(one.abs() <= 90.0 && other.abs() <= 90.0 && west.abs() <= 360.0 && east.abs() <= 360.0)
        {
            return Err(
                "in NORTH,WEST,SOUTH,EAST, latitudes go up to 90 and longitudes to 360".into()
            );
        } else if one == other || west == east {
            return Err("it has no height or no width".into());
        }
        let width = 360.0 - (west - east).rem_euclid(360.0);
        Ok(Self { north: one.max(other), west, south: one.min(other), east: west + width })
    }
}

impl fmt::Display for Area {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [south, north] = [self.south, self.north].map(caption::latitude);
        let [west, east] = [self.west, self.east].map(caption::longitude);
        write!(out, "{south} to {north}, {west} to {east}")
    }
}

impl Area {
    /// The least area that holds the points, if any is on the Earth.
    pub fn around(points: &Coordinates) -> Option<Self> {
        let [south, north] = extremes(points.latitudes.iter().map(|lat| lat.clamp(-90.0, 90.0)))?;
        // The least and the greatest longitude within each degree show the gaps between points.
        let mut degrees = [[f64::INFINITY, f64::NEG_INFINITY]; 361];
        for longitude in points.longitudes.iter().filter(|longitude| longitude.is_finite()) {
            let longitude = longitude.rem_euclid(360.0);
            let [least, greatest] = &mut degrees[longitude as usize];
            (*least, *greatest) = (least.min(longitude), greatest.max(longitude));
        }
        let taken: Vec<_> = degrees.into_iter().filter(|ends| ends[0].is_finite()).collect();
        let starts = taken.iter().skip(1).map(|ends| ends[0]).chain([taken.first()?[0] + 360.0]);
        let mut gaps: Vec<_> =
            taken.iter().zip(starts).map(|(ends, next)| (next - ends[1], next)).collect();
        gaps.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (widest, west) = (gaps[0].0, gaps[0].1 % 360.0);
        if gaps.get(2).is_some_and(|usual| widest <= 1.5 * usual.0.max(1.0)) {
            return Some(Self { north, west: -180.0, south, east: 180.0 });
        }
        Some(Self { north, west, south, east: west + 360.0 - widest })
    }

    pub fn is_all_round(self) -> bool {
        self.east - self.west >= 360.0
    }

    /// Whether it surrounds one pole, and does not reach far beyond the equator.
    pub fn is_polar_cap(self) -> bool {
        let is_cap = |top: f64, rim: f64| top > 85.0 && rim > -25.0;
        self.is_all_round() && (is_cap(self.north, self.south) || is_cap(-self.south, -self.north))
    }

    /// The latitude and the longitude of the middle.
    pub fn middle(self) -> [f64; 2] {
        [(self.north + self.south) / 2.0, (self.west + self.east) / 2.0]
    }

    /// Places all over the area, with its edges.
    pub fn lattice(self) -> impl Iterator<Item = [f64; 2]> {
        let steps =
            |from: f64, to: f64| (0..=72).map(move |n| from + (to - from) * f64::from(n) / 72.0);
        let row = move |lat| steps(self.west, self.east).map(move |lon| [lat, lon]);
        steps(self.south, self.north).flat_map(row)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_area_may_cross_the_date_line() {
        let pacific = Area { north: 10.0, west: 170.0, south: -10.0, east: 190.0 };
        assert_eq!("10/170/-10/-170".parse(), Ok(pacific));
        let points = Coordinates {
            latitudes: vec![10.0, 0.0, -10.0],
            longitudes: vec![170.0, 180.0, -170.0],
        };
        assert_eq!(Area::around(&points), Some(pacific));
        assert!("90,0,-90,360".parse::<Area>().unwrap().is_all_round());
        assert!("100,0,0,10".parse::<Area>().is_err());
    }
}
