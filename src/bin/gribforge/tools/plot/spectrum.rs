//! The spectrum at one point.

use gribforge::internal::{direction_widths, is_wave_density};
use gribforge::products::WaveParameter::{
    MeanDirection, PeakPeriod, SignificantHeight, ZeroCrossingPeriod,
};
use gribforge::products::{Axis, Matrix, Waves};

use super::projection::east_of;
use crate::failure::{Failure, Outcome};

/// The share of the energy that a picture must show.
const SHOWN_ENERGY: f64 = 0.97;

pub struct Spectrum {
    /// Rising from 0 to 360.
    directions: Vec<f64>,
    /// The angle that each direction stands for, in radians.
    widths: Vec<f64>,
    /// Rising.
    pub frequencies: Vec<f64>,
    /// With the directions running fastest.
    pub densities: Vec<f64>,
    /// False for another function of direction and frequency, such as a source term.
    pub is_density: bool,
}

/// The coordinates in rising order, with the position that each had.
fn sorted(coordinates: impl Iterator<Item = f64>) -> (Vec<usize>, Vec<f64>) {
    let mut numbered: Vec<_> = coordinates.enumerate().collect();
    numbered.sort_by(|a, b| a.1.total_cmp(&b.1));
    numbered.into_iter().unzip()
}

impl Spectrum {
    pub fn at_point(matrix: &Matrix, point: usize) -> Outcome<Self> {
        let [first, second] = matrix.axes();
        if [first.significance, second.significance] != [Axis::DIRECTION, Axis::FREQUENCY] {
            return Err(Failure::new("the matrix's axes are not direction and frequency"));
        }
        let (rows, directions) =
            sorted(first.coordinates.iter().map(|angle| angle.rem_euclid(360.0)));
        let (columns, frequencies) = sorted(second.coordinates.iter().copied());
        let bins = columns.iter().flat_map(|&column| rows.iter().map(move |&row| (row, column)));
        let density =
            |(row, column)| Ok(matrix.bin(row, column)?.get(point).copied().unwrap_or(f64::NAN));
        Ok(Self {
            densities: bins.map(density).collect::<Outcome<_>>()?,
            is_density: is_wave_density(&matrix.messages()[0]),
            widths: direction_widths(&directions),
            directions,
            frequencies,
        })
    }

    /// Interpolates between the bins. `None` beyond them, as outside a sector of directions.
    pub fn at(&self, direction: f64, frequency: f64) -> Option<f64> {
        let count = self.directions.len();
        let next = self.directions.partition_point(|&other| other <= direction.rem_euclid(360.0));
        let rows = [(next + count - 1) % count, next % count];
        // Each bin's weight falls to zero at the next bin, or ends at the edge of a sector.
        let turns = rows.map(|row| east_of(self.directions[row], direction).abs());
        if [0, 1].iter().all(|&n| turns[n] > 0.75 * self.widths[rows[n]].to_degrees()) {
            return None;
        }
        let (&lowest, &highest) = (self.frequencies.first()?, self.frequencies.last()?);
        if frequency < 0.95 * lowest || frequency > 1.05 * highest {
            return None;
        }
        let above = self.frequencies.partition_point(|&other| other < frequency);
        let columns = [above.saturating_sub(1), above.min(self.frequencies.len() - 1)];
        let between = |[near, far]: [f64; 2], [to_near, to_far]: [f64; 2]| {
            near + (far - near) * to_near / (to_near + to_far).max(f64::MIN_POSITIVE)
        };
        let at_column =
            |column: usize| between(rows.map(|row| self.densities[column * count + row]), turns);
        Some(between(
            columns.map(at_column),
            columns.map(|column| (frequency - self.frequencies[column]).abs()),
        ))
    }

    /// The integral over direction, for each frequency.
    pub fn by_frequency(&self) -> Vec<f64> {
        let integral = |row: &[f64]| {
            row.iter().zip(&self.widths).map(|(density, width)| density * width).sum()
        };
        self.densities.chunks(self.directions.len()).map(integral).collect()
    }

    /// A frequency above which there is little to see.
    pub fn energetic_limit(&self) -> f64 {
        let (curve, highest) = (self.by_frequency(), self.frequencies[self.frequencies.len() - 1]);
        let cells = self.frequencies.windows(2).zip(curve.windows(2));
        let energies: Vec<_> =
            cells.map(|(f, e)| (f[1], (f[1] - f[0]) * (e[0].abs() + e[1].abs()))).collect();
        let mut rest = SHOWN_ENERGY * energies.iter().map(|cell| cell.1).sum::<f64>();
        let last = energies.iter().find(|(_, energy)| {
            rest -= energy;
            rest < 0.0
        });
        last.map_or(highest, |(frequency, _)| (1.15 * frequency).min(highest))
    }

    /// The height, the periods and the direction, as `gribforge waves` gives them.
    pub fn summary(&self) -> Outcome<Option<String>> {
        if !self.is_density || self.frequencies.len() < 2 {
            return Ok(None);
        }
        let mut waves = Waves::new(1, &self.directions, &self.frequencies)?;
        for (bin, &density) in self.densities.iter().enumerate() {
            waves.add(bin % self.directions.len(), bin / self.directions.len(), &[density])?;
        }
        let mut parts = Vec::new();
        for (parameter, name, decimals, units) in [
            (SignificantHeight, "Hs", 2, " m"),
            (PeakPeriod, "Tp", 1, " s"),
            (ZeroCrossingPeriod, "Tm02", 1, " s"),
            (MeanDirection, "on average from", 0, "°"),
        ] {
            let value = Some(waves.values(parameter)?[0]).filter(|value| value.is_finite());
            parts.extend(value.map(|value| format!("{name} {value:.decimals$}{units}")));
        }
        Ok(Some(parts.join(", ")))
    }
}
