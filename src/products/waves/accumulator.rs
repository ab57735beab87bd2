//! Integrating a spectrum one bin at a time.

use std::mem::take;
use std::ops::RangeInclusive;
use std::slice;

use super::densities::{self, Densities};
use super::integrals::{BLOCK, Integrals, Lanes, Rings};
use super::quadrature::Spoke;
use super::{Label, Partition, RESULT_BITS, WaveOptions, WaveParameter, formulas};
use crate::error::{Result, error, fail};
use crate::keys::proposals::density::Density;
use crate::log::warn_once;
use crate::packing::kernels::dispatch;
use crate::products::fields;
use crate::products::identity::Identity;
use crate::products::matrix::element;
use crate::products::matrix::{Axis, Evidence, LEAST_LINEAR, Matrix, describe_bin};
use crate::{Dialect, Message, limits};

/// The blocks that get all directions at hand before the next do. Their rings fit the second cache.
const BLOCKS_AT_ONCE: usize = 16;

/// The wave parameters of a spectrum, summed up from bins as they come. It never holds the
/// spectrum.
///
/// Bins may come in any order. If they come frequency by frequency, as models write them, memory is
/// proportional to the points alone. In another order, each incomplete frequency takes three
/// numbers for each point.
///
/// ```
/// use gribforge::products::{Waves, WaveParameter};
///
/// let mut waves = Waves::new(1, &[0.0, 180.0], &[0.1, 0.2])?;
/// for (direction, frequency, density) in [(0, 0, 0.8), (1, 0, 0.0), (0, 1, 0.2), (1, 1, 0.0)] {
///     waves.add(direction, frequency, &[density])?;
/// }
/// assert_eq!(waves.values(WaveParameter::PeakPeriod)?, [10.0]);
/// # Ok::<(), gribforge::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Waves {
    axes: [Axis; 2],
    options: WaveOptions,
    partition: Option<Partition>,
    points: usize,
    spokes: Vec<Spoke>,
    rows: Vec<Row>,
    pub(super) integrals: Integrals,
    /// The points that some bin has, as long as all bins have been logarithms. Any other bin has
    /// all points, and marks land by NaN.
    sea: Option<Vec<bool>>,
    /// Buffers that are used again: those that no frequency needs any more, and room for a bin.
    spare_rings: Vec<Rings>,
    spare_energy: Vec<Lanes>,
    unpacked: Vec<f64>,
    /// That of the first message added, which the others must agree with.
    identity: Option<Identity>,
    evidence: Evidence,
}

/// One frequency.
#[derive(Clone, Debug, Default)]
struct Row {
    /// The directions added so far, ascending.
    added: Vec<usize>,
    /// Held while it has some directions, but not all.
    rings: Vec<Rings>,
    /// E(f), held from then until both neighbours are complete, for the fit of the peak.
    energy: Vec<Lanes>,
}

impl Waves {
    /// For a spectrum with these directions, in degrees travelled towards, and frequencies, in
    /// hertz. Without directions the bins are E(f), and all count as direction 0.
    pub fn new(points: usize, directions: &[f64], frequencies: &[f64]) -> Result<Self> {
        Self::with(points, directions, frequencies, &WaveOptions::new())
    }

    /// As [`Waves::new`], for the waves with these periods, in seconds. A bin that
    /// straddles a limit counts with the part of its cell that lies within.
    pub fn for_periods(
        points: usize,
        directions: &[f64],
        frequencies: &[f64],
        periods: RangeInclusive<f64>,
    ) -> Result<Self> {
        Self::with(points, directions, frequencies, &WaveOptions::new().periods(periods))
    }

    /// As [`Waves::new`], with a tail, a depth or other options.
    pub fn with(
        points: usize,
        directions: &[f64],
        frequencies: &[f64],
        options: &WaveOptions,
    ) -> Result<Self> {
        let first =
            if directions.is_empty() { Axis::absent() } else { Axis::directions(directions) };
        let axes = [first, Axis::frequencies(frequencies)];
        axes.iter().try_for_each(Axis::validate)?;
        options.validate(points)?;
        Ok(Self {
            axes,
            options: options.clone(),
            partition: None,
            spokes: Spoke::all(directions),
            rows: vec![Row::default(); frequencies.len()],
            points,
            integrals: Integrals::new(points, frequencies, options)?,
            sea: Some(limits::zeroed(points)?),
            spare_rings: Vec::new(),
            spare_energy: Vec::new(),
            unpacked: Vec::new(),
            identity: None,
            evidence: Evidence::default(),
        })
    }

    /// Whether the message is a bin of wave energy density, and not of a source term or of some
    /// other matrix.
    pub fn is_bin(message: &Message) -> bool {
        Matrix::is_bin(message) && Density::of(message).is_some()
    }

    /// Adds the bin with these indices, from 0. `density` is in m² s per radian; a point that is
    /// NaN in any bin has no parameters.
    pub fn add<T: Copy + Into<f64>>(
        &mut self,
        direction: usize,
        frequency: usize,
        density: &[T],
    ) -> Result<()> {
        self.add_values([direction, frequency], density.iter().map(|&x| x.into()))
    }

    /// Adds the bin that `message` holds, in any form that [`Matrix::gather`] reads.
    pub fn add_message(&mut self, message: &Message) -> Result<()> {
        let identity = Identity::of_bin(message);
        if let Some(first) = &self.identity {
            first.require(&identity)?;
        }
        let mut places = element::positions(message)?;
        if places[0].significance == Axis::FREQUENCY {
            places.reverse();
        }
        let index = |dimension: usize| {
            let (axis, place) = (&self.axes[dimension], &places[dimension]);
            let at =
                axis.position(place.coordinate).filter(|_| place.significance == axis.significance);
            at.ok_or_else(|| {
                error!(ValueMismatch, "the spectrum has no {} {}", axis.noun(), place.coordinate)
            })
        };
        let (direction, frequency) = (index(0)?, index(1)?);
        self.add_packed(frequency, &[(direction, message.clone())])?;
        self.identity = Some(identity);
        Ok(())
    }

    /// Adds some directions of one frequency. Densities in simple packing are unpacked block by
    /// block as they are added, and others a bin at a time.
    pub(super) fn add_packed(&mut self, frequency: usize, bins: &[(usize, Message)]) -> Result<()> {
        let mut waiting = Vec::new();
        for (direction, message) in bins {
            let density = super::density(message)?;
            let pieces = (density == Density::Linear).then(|| message.values_in_pieces());
            match pieces.flatten().filter(|pieces| pieces.lower_bound() >= LEAST_LINEAR) {
                Some(pieces) => {
                    self.require_new([*direction, frequency], fields::points(message)?)?;
                    waiting.push((*direction, Densities::Packed(pieces)));
                }
                None => {
                    self.add_linear(frequency, take(&mut waiting))?;
                    self.add_whole([*direction, frequency], message, density)?;
                }
            }
        }
        self.add_linear(frequency, waiting)
    }

    fn add_whole(&mut self, bin: [usize; 2], message: &Message, density: Density) -> Result<()> {
        let mut values = take(&mut self.unpacked);
        fields::values_into(message, &mut values)?;
        self.require_new(bin, values.len())?;
        self.evidence.weigh(message, &values);
        match density {
            Density::Log10 => densities::from_logarithms(&mut values, self.sea.as_deref_mut()),
            Density::Linear => {
                densities::require_linear(&values, &self.axes, bin)?;
                self.sea = None;
            }
        }
        self.add_densities(bin[1], vec![(bin[0], Densities::Unpacked(&values))])?;
        self.unpacked = values;
        Ok(())
    }

    pub(crate) fn add_values(
        &mut self,
        bin: [usize; 2],
        densities: impl ExactSizeIterator<Item = f64>,
    ) -> Result<()> {
        self.require_new(bin, densities.len())?;
        let mut values = take(&mut self.unpacked);
        values.clear();
        limits::reserve(&mut values, self.points)?;
        values.extend(densities);
        self.add_linear(bin[1], vec![(bin[0], Densities::Unpacked(&values))])?;
        self.unpacked = values;
        Ok(())
    }

    /// Refuses a bin that does not fit, or that has been added already.
    fn require_new(&self, bin: [usize; 2], values: usize) -> Result<()> {
        let (points, rows, columns) = (self.points, self.spokes.len(), self.rows.len());
        if values != points {
            fail!(WrongArraySize, "a bin has {values} values for {points} points");
        }
        if bin[0] >= rows || bin[1] >= columns {
            fail!(OutOfRange, "the bin is not among {rows} directions and {columns} frequencies");
        }
        if self.rows[bin[1]].added.binary_search(&bin[0]).is_ok() {
            fail!(InvalidArgument, "{} is doubled", describe_bin(&self.axes, bin));
        }
        Ok(())
    }

    fn add_linear(&mut self, frequency: usize, bins: Vec<(usize, Densities)>) -> Result<()> {
        if bins.is_empty() {
            return Ok(());
        }
        self.sea = None;
        self.add_densities(frequency, bins)
    }

    /// Adds new directions to the rings of frequency `at`, and those to the integrals if that
    /// completes them.
    fn add_densities(&mut self, at: usize, bins: Vec<(usize, Densities)>) -> Result<()> {
        let (row, blocks) = (&mut self.rows[at], self.points.div_ceil(BLOCK));
        let is_begun = !row.added.is_empty();
        let is_complete = row.added.len() + bins.len() == self.spokes.len();
        // If all directions come at once, a few rings serve for all blocks and stay in the cache.
        let is_passing = is_complete && !is_begun;
        let mut rings = take(if is_begun { &mut row.rings } else { &mut self.spare_rings });
        let needed = if is_passing { blocks.min(BLOCKS_AT_ONCE) } else { blocks };
        if rings.len() < needed {
            rings = limits::filled(Rings::EMPTY, needed)?;
        }
        let keeps_energy = is_complete && !self.integrals.peaks.is_empty();
        let mut energy = if keeps_energy { take(&mut self.spare_energy) } else { Vec::new() };
        if keeps_energy && energy.capacity() < blocks {
            energy = limits::with_capacity(blocks)?;
        }
        energy.clear();
        row.added.extend(bins.iter().map(|bin| bin.0));
        row.added.sort_unstable();
        let adds_energy = |bin: &(usize, Densities)| !bin.1.is_zero();
        let with_spoke = |(direction, densities)| (self.spokes[direction], densities);
        let mut bins: Vec<_> = bins.into_iter().filter(adds_energy).map(with_spoke).collect();

        let beside = [at.wrapping_sub(1), at + 1].map(|n| self.rows.get(n));
        for first in (0..blocks).step_by(BLOCKS_AT_ONCE) {
            let part = &mut rings[if is_passing { 0 } else { first }..];
            let part = &mut part[..BLOCKS_AT_ONCE.min(blocks - first)];
            if !is_begun {
                part.fill(Rings::EMPTY);
            }
            densities::add_to(part, self.points - first * BLOCK, &mut bins)?;
            for (rings, block) in part.iter().zip(first..).filter(|_| is_complete) {
                let beside = beside.map(|row| row?.energy.get(block));
                dispatch!(|_kernels| self.integrals.add(block, at, rings, beside));
                if keeps_energy {
                    energy.extend_from_slice(slice::from_ref(&rings.energy));
                }
            }
        }
        *if is_complete { &mut self.spare_rings } else { &mut self.rows[at].rings } = rings;
        self.rows[at].energy = energy;
        self.release_around(at);
        Ok(())
    }

    /// Frequencies beyond the ends count as complete.
    fn is_complete(&self, frequency: usize) -> bool {
        self.rows.get(frequency).is_none_or(|row| row.added.len() == self.spokes.len())
    }

    fn release_around(&mut self, at: usize) {
        for n in at.saturating_sub(1)..self.rows.len().min(at + 2) {
            let is_done = [n.wrapping_sub(1), n, n + 1].iter().all(|&near| self.is_complete(near));
            if is_done && !self.rows[n].energy.is_empty() {
                self.spare_energy = take(&mut self.rows[n].energy);
            }
        }
    }

    /// Names a bin that has not been added, if there is one.
    fn require_complete(&self) -> Result<()> {
        let Some(at) = (0..self.rows.len()).find(|&at| !self.is_complete(at)) else {
            return Ok(());
        };
        let gap = self.rows[at].added.iter().zip(0..).take_while(|&(&added, n)| added == n).count();
        fail!(InvalidArgument, "{} is missing", describe_bin(&self.axes, [gap, at]))
    }

    /// Marks the integrals as those of a partition, for a caller that goes on to sum them itself.
    pub(super) fn into_partition(mut self, partition: Partition) -> Self {
        let added: Vec<usize> = (0..self.spokes.len()).collect();
        self.rows.fill(Row { added, ..Row::default() });
        Self { partition: Some(partition), sea: None, ..self }
    }

    /// The partition that these are the parameters of, if they come from
    /// [`Matrix::partitions`].
    pub fn partition(&self) -> Option<Partition> {
        self.partition
    }

    /// One parameter at each point, once every bin has been added. It is NaN on land, and so are
    /// the periods and directions of a sea without energy.
    pub fn values(&self, parameter: WaveParameter) -> Result<Vec<f64>> {
        self.require_complete()?;
        self.evidence.verdict()?;
        parameter.number()?;
        if !self.options.wants(parameter) {
            fail!(InvalidArgument, "{parameter} is not among the parameters that were asked for");
        }
        if parameter.needs_directions() && self.axes[0].significance != Axis::DIRECTION {
            fail!(InvalidArgument, "{parameter} needs a spectrum with directions");
        }
        let mut values = limits::with_capacity(self.points)?;
        let mut lacks_depth = false;
        values.extend((0..self.points).map(|point| match &self.sea {
            Some(sea) if !sea[point] => f64::NAN,
            _ => formulas::evaluate(&self.integrals, point, parameter).unwrap_or_else(|| {
                lacks_depth = true;
                f64::NAN
            }),
        }));
        if lacks_depth {
            warn_once!(
                "some points with waves have no depth above 0, so {parameter} is missing there"
            );
        }
        Ok(values)
    }

    /// One parameter as a message with the grid, time, member and partition of `header`, which
    /// is usually a bin of the spectrum.
    ///
    /// [`Dialect::Wave`] writes template 4.52. [`Dialect::Wmo`] writes the ratified parameter in
    /// 4.0 or 4.1, or for a range of periods in 4.103 or 4.104.
    ///
    /// # Errors
    /// Names what the dialect can't hold: the ratified table has no moments, and 4.52 no members.
    pub fn message(
        &self,
        parameter: WaveParameter,
        header: &Message,
        dialect: Dialect,
    ) -> Result<Message> {
        let values = self.values(parameter)?;
        let mut message = fields::blank(header, values.len(), RESULT_BITS)?;
        let mut label =
            Label::new(parameter.number()?.into(), self.options.periods.clone(), header)?;
        if let Some(partition) = self.partition {
            label.set_partition(partition.as_written_in(dialect));
        }
        label.write(&mut message, dialect)?;
        if parameter.is_component() && fields::has_turned_vectors(&message) {
            message.set("uvRelativeToGrid", 0)?;
        }
        fields::set_values(&mut message, values.into_iter())?;
        Ok(message)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_most_two_frequencies_are_held_when_bins_come_in_order() {
        let frequencies: Vec<f64> = (1..=30).map(f64::from).collect();
        let mut waves = Waves::new(5, &[0.0, 120.0, 240.0], &frequencies).unwrap();
        for bin in 0..90 {
            waves.add(bin % 3, bin / 3, &[1.0; 5]).unwrap();
            let is_held = |row: &&Row| row.rings.capacity() + row.energy.capacity() > 0;
            assert!(waves.rows.iter().filter(is_held).count() <= 2);
        }
    }
}
