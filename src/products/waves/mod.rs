//! Wave parameters from a spectrum.

mod accumulator;
mod densities;
mod dispersion;
mod extremes;
mod forcing;
mod formulas;
mod integrals;
mod label;
mod options;
mod parameter;
mod partition;
mod peaks;
mod quadrature;
mod splitter;
mod watershed;

use std::ops::RangeInclusive;

pub use accumulator::Waves;
pub use forcing::Forcing;
pub(super) use label::Label;
pub use options::WaveOptions;
pub use parameter::WaveParameter;
pub use partition::Partition;
pub(crate) use quadrature::direction_widths;

use super::fields;
use super::matrix::{Axis, Form, LazyMatrix, Matrix, element};
use crate::codes::proposed_wave;
use crate::error::{Result, error, fail};
use crate::keys::proposals::density::Density;
use crate::log::warn_once;
use crate::{Dialect, Message, limits};

const ALL_PERIODS: RangeInclusive<f64> = 0.0..=f64::INFINITY;

/// The fewest bits that results are packed with. A spectrum's own are often as few as 9.
const RESULT_BITS: i64 = 16;

/// The most bytes of messages that are held at once, unless one is longer.
const HELD_BYTES: usize = 32 << 20;

/// The wave parameters of a matrix that is a wave spectrum.
impl LazyMatrix<'_> {
    /// As [`Matrix::waves`].
    pub fn waves(&self) -> Result<Waves> {
        self.waves_for_periods(ALL_PERIODS)
    }

    /// As [`Matrix::waves_for_periods`]. It holds the messages of one frequency at most.
    pub fn waves_for_periods(&self, periods: RangeInclusive<f64>) -> Result<Waves> {
        self.waves_with(&WaveOptions::new().periods(periods))
    }

    /// As [`LazyMatrix::waves_for_periods`], but faster, since the result has only these parameters.
    pub fn waves_with_only(
        &self,
        parameters: &[WaveParameter],
        periods: RangeInclusive<f64>,
    ) -> Result<Waves> {
        self.waves_with(&WaveOptions::new().only(parameters).periods(periods))
    }

    /// As [`Matrix::waves_with`].
    pub fn waves_with(&self, options: &WaveOptions) -> Result<Waves> {
        let (directions, frequencies) = match self.axes() {
            [first, second] if (first.significance, second.len()) == (Axis::FREQUENCY, 1) => {
                (&[][..], &first.coordinates[..])
            }
            axes => spectral_axes(axes, &self.message(0, 0)?)?,
        };
        let mut waves = Waves::with(self.points(), directions, frequencies, options)?;
        self.warn_if_subset()?;
        let count = directions.len().max(1);
        for frequency in 0..frequencies.len() {
            let (mut held, mut bytes) = (Vec::new(), 0);
            for direction in 0..count {
                let message = match directions {
                    [] => self.message(frequency, 0)?,
                    _ => self.message(direction, frequency)?,
                };
                bytes += message.length();
                held.push((direction, message));
                if bytes >= HELD_BYTES || direction + 1 == count {
                    waves.add_packed(frequency, &held)?;
                    (held, bytes) = (Vec::new(), 0);
                }
            }
        }
        Ok(waves)
    }

    /// As [`Matrix::partitions`]. The spectra of a large grid are unpacked a part of it at a time.
    pub fn partitions(&self, count: usize, options: &WaveOptions) -> Result<Vec<Waves>> {
        self.warn_if_subset()?;
        splitter::split(self, count, options)
    }

    fn warn_if_subset(&self) -> Result<()> {
        let positions = element::positions(&self.message(0, 0)?)?;
        let announced: usize = positions.iter().map(|position| position.count).product();
        let given: usize = self.axes().iter().map(Axis::len).product();
        if given < announced {
            warn_once!(
                "only {given} of a spectrum's {announced} bins are integrated, so the height is not \
                 the sea's swh, and the other parameters differ too"
            );
        }
        Ok(())
    }
}

/// The wave parameters of a matrix that is a wave spectrum.
impl Matrix {
    /// The parameters of the whole spectrum, which may also be a vector E(f).
    pub fn waves(&self) -> Result<Waves> {
        self.lazy().waves()
    }

    /// The parameters of the waves with these periods, in seconds. One bin is unpacked at a time.
    pub fn waves_for_periods(&self, periods: RangeInclusive<f64>) -> Result<Waves> {
        self.lazy().waves_for_periods(periods)
    }

    /// The parameters of the spectrum, with a tail, a depth or other options.
    pub fn waves_with(&self, options: &WaveOptions) -> Result<Waves> {
        self.lazy().waves_with(options)
    }

    /// Splits the spectrum of each point by watershed, and gives the parameters of each partition.
    ///
    /// | `options` | `count` | Result |
    /// |---|---|---|
    /// | without wind | 1 to 9 | that many wave systems, highest first |
    /// | with wind | 1 to 9 | the wind sea, then that many swells, highest first |
    /// | with wind | 0 | the wind sea and the total swell |
    ///
    /// Where a point has fewer partitions, the others are a sea without energy.
    pub fn partitions(&self, count: usize, options: &WaveOptions) -> Result<Vec<Waves>> {
        self.lazy().partitions(count, options)
    }

    /// E(f), in m² s: the spectrum integrated over direction, as a vector in [`Form::Wave`].
    pub fn by_frequency(&self) -> Result<Self> {
        let widths = quadrature::direction_widths(self.spectral_axes()?.0);
        self.vector(1, proposed_wave::DENSITY_BY_FREQUENCY, &self.integrated_along(0, &widths)?)
    }

    /// E(θ), per radian: the spectrum integrated over frequency and divided by m₀, as a vector in
    /// [`Form::Wave`].
    pub fn by_direction(&self) -> Result<Self> {
        let (directions, frequencies) = self.spectral_axes()?;
        let cells = quadrature::frequency_cells(frequencies)?;
        let widths: Vec<f64> = cells.iter().map(|cell| cell.end - cell.start).collect();
        let mut values = self.integrated_along(1, &widths)?;
        let angles = quadrature::direction_widths(directions);
        for point in 0..self.points() {
            let at_point = values[point..].iter().step_by(self.points());
            let energy: f64 = at_point.zip(&angles).map(|(density, angle)| density * angle).sum();
            values[point..]
                .iter_mut()
                .step_by(self.points())
                .for_each(|density| *density /= energy);
        }
        self.vector(0, proposed_wave::DENSITY_BY_DIRECTION, &values)
    }

    fn spectral_axes(&self) -> Result<(&[f64], &[f64])> {
        spectral_axes(self.axes(), &self.messages()[0])
    }

    fn integrated_along(&self, dimension: usize, widths: &[f64]) -> Result<Vec<f64>> {
        let (points, rows) = (self.points(), self.axes()[0].len());
        let mut sums =
            limits::zeroed::<f64>(points.saturating_mul(self.axes()[1 - dimension].len()))?;
        for (n, values) in self.bins().enumerate() {
            let bin = [n % rows, n / rows];
            for (sum, value) in sums[bin[1 - dimension] * points..].iter_mut().zip(values?) {
                *sum += value * widths[bin[dimension]];
            }
        }
        Ok(sums)
    }

    /// Packs `values` along one axis as this entry of the wave proposal's table.
    fn vector(&self, dimension: usize, number: i64, values: &[f64]) -> Result<Self> {
        let mut header = fields::blank(&self.messages()[0], self.points(), RESULT_BITS)?;
        fields::set_template(&mut header, Dialect::Wave, 50)?;
        fields::set_wave_parameter(&mut header, number)?;
        Self::pack(&header, Form::Wave, [self.axes()[dimension].clone(), Axis::absent()], values)
    }
}

/// The directions and frequencies, if the matrix that `bin` belongs to is a wave spectrum.
fn spectral_axes<'a>(axes: &'a [Axis; 2], bin: &Message) -> Result<(&'a [f64], &'a [f64])> {
    density(bin)?;
    let [first, second] = axes;
    if [first.significance, second.significance] != [Axis::DIRECTION, Axis::FREQUENCY] {
        fail!(InvalidArgument, "the matrix's axes are not direction and frequency");
    }
    Ok((&first.coordinates, &second.coordinates))
}

fn density(message: &Message) -> Result<Density> {
    Density::of(message).ok_or_else(|| {
        let name = message.text("name").unwrap_or_default();
        error!(InvalidArgument, "the parameter \"{name}\" is not wave energy density")
    })
}
