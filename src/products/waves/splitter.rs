//! Partitioning the spectrum of every point of a grid.
//!
//! A file has the points of one bin together, and the watershed needs the bins of one point. So all
//! bins are unpacked for a slab of the grid at a time.

use std::mem::take;
use std::ops::Range;

use super::densities;
use super::dispersion::Wave;
use super::integrals::{BLOCK, Rings};
use super::quadrature::{Cell, Compass, Spoke};
use super::watershed::Watershed;
use super::{ALL_PERIODS, Partition, WaveOptions, Waves, density, spectral_axes};
use crate::error::{Result, fail};
use crate::keys::proposals::density::Density;
use crate::limits;
use crate::log::warn_once;
use crate::packing::kernels::dispatch;
use crate::products::fields::{self, PARTITION};
use crate::products::matrix::{Evidence, LazyMatrix};

/// The most that the unpacked spectra take, unless those of one block of points take more.
const SLAB_BYTES: usize = 256 << 20;

/// The points whose densities in one bin fill a cache line.
const TILE: usize = 16;

/// A wave is driven by the wind if it is slower than this many times the wind's component along it.
/// A wave system is wind sea if more than that share of its energy is driven. The criterion is that
/// of Hanson and Phillips (2001, J. Atmos. Oceanic Technol. 18, 277), with WAVEWATCH III's numbers.
const WAVE_AGE: f64 = 1.7;
const WIND_SEA_SHARE: f64 = 1.0 / 3.0;

pub(super) fn split(
    spectrum: &LazyMatrix,
    count: usize,
    options: &WaveOptions,
) -> Result<Vec<Waves>> {
    let (first, points) = (spectrum.message(0, 0)?, spectrum.points());
    let (directions, frequencies) = spectral_axes(spectrum.axes(), &first)?;
    if fields::given(&first, PARTITION).is_some_and(|code| !matches!(code, 0 | 255)) {
        fail!(InvalidArgument, "the spectrum is itself a partition ({PARTITION})");
    }
    let partitions = Partition::list(count, options.wind.is_some())?;
    let start = |&partition| {
        Ok(Waves::with(points, directions, frequencies, options)?.into_partition(partition))
    };
    let mut results = partitions.iter().map(start).collect::<Result<Vec<_>>>()?;
    let mut splitter = Splitter::new(directions, frequencies, options, partitions)?;

    let (bins, rows) = (splitter.bins.len(), frequencies.len());
    let slab_points = (SLAB_BYTES / size_of::<f32>() / bins / BLOCK).max(1) * BLOCK;
    let mut slab = limits::filled([0.0; TILE], slab_points.min(points).div_ceil(TILE) * bins)?;
    let (mut densities, mut rings) = (vec![0.0; bins], vec![Rings::EMPTY; rows]);
    let mut profiles = limits::filled(Ring::default(), BLOCK * results.len() * rows)?;
    for slab_start in (0..points).step_by(slab_points) {
        let slab_end = points.min(slab_start + slab_points);
        unpack(spectrum, &splitter.bins, slab_start..slab_end, &mut slab)?;
        for block in slab_start / BLOCK..slab_end.div_ceil(BLOCK) {
            let of_points = profiles.chunks_mut(results.len() * rows);
            for (point, profiles) in (block * BLOCK..slab_end).zip(of_points) {
                let tile = &slab[(point - slab_start) / TILE * bins..];
                densities.iter_mut().zip(tile).for_each(|(own, all)| *own = all[point % TILE]);
                dispatch!(|_kernels| splitter.split(point, &densities, profiles));
            }
            let stride = results.len() * rows;
            for (waves, offset) in results.iter_mut().zip((0..).step_by(rows)) {
                gather(&mut rings, &profiles[offset..], stride);
                for at in 0..rows {
                    let beside = [at.wrapping_sub(1), at + 1].map(|n| Some(&rings.get(n)?.energy));
                    dispatch!(|_kernels| waves.integrals.add(block, at, &rings[at], beside));
                }
            }
        }
    }
    if splitter.lacks_forcing {
        warn_once!(
            "some points with waves have no wind or no depth, so their partitions are missing"
        );
    }
    Ok(results)
}

/// Fills `slab` with the densities at `points`: for each tile of them, all the `bins` in turn.
fn unpack(
    spectrum: &LazyMatrix,
    bins: &[[usize; 2]],
    points: Range<usize>,
    slab: &mut [[f32; TILE]],
) -> Result<()> {
    let (mut values, mut evidence) = (Vec::new(), Evidence::default());
    let mut sea = vec![false; points.len()];
    for (place, &bin) in bins.iter().enumerate() {
        let message = spectrum.message(bin[0], bin[1])?;
        fields::values_into(&message, &mut values)?;
        if values.len() != spectrum.points() {
            fail!(
                WrongArraySize,
                "a bin has {} values for {} points",
                values.len(),
                spectrum.points()
            );
        }
        evidence.weigh(&message, &values);
        let values = &mut values[points.clone()];
        match density(&message)? {
            Density::Log10 => densities::from_logarithms(values, Some(&mut sea)),
            Density::Linear => {
                densities::require_linear(values, spectrum.axes(), bin)?;
                sea.fill(true);
            }
        }
        for (tile, values) in slab[place..].iter_mut().step_by(bins.len()).zip(values.chunks(TILE))
        {
            tile.iter_mut().zip(values).for_each(|(narrow, &wide)| *narrow = wide as f32);
        }
    }
    for land in (0..sea.len()).filter(|&point| !sea[point]) {
        slab[land / TILE * bins.len()][land % TILE] = f32::NAN;
    }
    evidence.verdict()
}

/// The energy of one frequency, its components towards east and north, and the part of it that the
/// wind drives. The four fill one vector.
#[derive(Clone, Copy, Default)]
struct Ring([f64; 4]);

impl Ring {
    #[inline(always)]
    fn add(&mut self, other: &Self, factor: f64) {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own += other * factor;
        }
    }
}

/// Fills `rings`, one for each frequency, from the `profiles` of points that lie `stride` apart.
fn gather(rings: &mut [Rings], profiles: &[Ring], stride: usize) {
    for (at, rings) in rings.iter_mut().enumerate() {
        for (lane, ring) in profiles[at..].iter().step_by(stride).take(BLOCK).enumerate() {
            [rings.energy[lane], rings.east[lane], rings.north[lane], _] = ring.0;
        }
    }
}

/// Splits the spectrum of one point after another.
struct Splitter<'a> {
    options: &'a WaveOptions,
    partitions: Vec<Partition>,
    watershed: Watershed,
    /// The direction and frequency of each bin, in the order of the watershed.
    bins: Vec<[usize; 2]>,
    /// In that order too.
    spokes: Vec<Spoke>,
    /// What a unit density in each direction adds to the frequency at hand.
    units: Vec<Ring>,
    /// In the order of the spectrum, with what a unit density adds to m₀. They have all periods, so
    /// that a partition is the same one whichever of its periods are integrated.
    cells: Vec<(Cell, f64)>,
    /// For each basin, one for each frequency.
    rings: Vec<Ring>,
    basins: Vec<Basin>,
    lacks_forcing: bool,
}

#[derive(Clone, Copy)]
struct Basin {
    index: usize,
    variance: f64,
    /// The part of it that the wind drives.
    driven: f64,
}

impl<'a> Splitter<'a> {
    fn new(
        directions: &[f64],
        frequencies: &[f64],
        options: &'a WaveOptions,
        partitions: Vec<Partition>,
    ) -> Result<Self> {
        let (Compass { order, is_circle }, spokes) =
            (Compass::of(directions), Spoke::all(directions));
        let watershed = Watershed::new(directions.len(), frequencies.len(), is_circle)?;
        let spokes: Vec<Spoke> = order.iter().map(|&direction| spokes[direction]).collect();
        let mut upwards: Vec<usize> = (0..frequencies.len()).collect();
        upwards.sort_by(|&a, &b| frequencies[a].total_cmp(&frequencies[b]));
        let row = |frequency| order.iter().map(move |&direction| [direction, frequency]);
        let with_weight = |cell: Cell| (cell.clone(), cell.weight(0));
        Ok(Self {
            options,
            partitions,
            watershed,
            bins: upwards.into_iter().flat_map(row).collect(),
            units: spokes
                .iter()
                .map(|spoke| Ring([spoke.energy, spoke.east, spoke.north, 0.0]))
                .collect(),
            spokes,
            cells: Cell::all(frequencies, &options.clone().periods(ALL_PERIODS))?
                .into_iter()
                .map(with_weight)
                .collect(),
            rings: Vec::new(),
            basins: Vec::new(),
            lacks_forcing: false,
        })
    }

    /// Fills `profiles`: for each partition, one for each frequency.
    #[inline(always)]
    fn split(&mut self, point: usize, densities: &[f32], profiles: &mut [Ring]) {
        let wind =
            self.options.wind.as_ref().map(|wind| wind.each_ref().map(|part| part.at(point)));
        let depth = self.options.depth.as_ref().map_or(f64::INFINITY, |depth| depth.at(point));
        let is_sea = densities.iter().fold(true, |all, density| all & density.is_finite());
        let lacks_forcing =
            wind.is_some_and(|[east, north]| (east + north).is_nan() || depth.is_nan());
        if !is_sea || lacks_forcing {
            self.lacks_forcing |= is_sea && densities.iter().any(|&density| density > 0.0);
            return profiles.fill(Ring([f64::NAN; 4]));
        }
        self.sum_basins(densities, wind, depth);
        self.basins.sort_by(|a, b| b.variance.total_cmp(&a.variance));

        profiles.fill(Ring::default());
        let (rows, mut next) = (self.cells.len(), usize::from(wind.is_some()));
        for basin in &self.basins {
            let is_wind_sea = wind.is_some() && basin.driven > WIND_SEA_SHARE * basin.variance;
            let place = if is_wind_sea { 0 } else { next };
            let Some(&partition) = self.partitions.get(place) else { continue };
            next += usize::from(!is_wind_sea && partition != Partition::TotalSwell);
            let rings = &self.rings[basin.index * rows..][..rows];
            profiles[place * rows..]
                .iter_mut()
                .zip(rings)
                .for_each(|(sum, ring)| sum.add(ring, 1.0));
        }
    }

    #[inline(always)]
    fn sum_basins(&mut self, densities: &[f32], wind: Option<[f64; 2]>, depth: f64) {
        let (count, labels) = self.watershed.divide(densities);
        let (rows, columns) = (self.cells.len(), self.spokes.len());
        self.rings.clear();
        self.rings.resize(count * rows, Ring::default());

        let by_frequency = densities.chunks(columns).zip(labels.chunks(columns));
        for ((densities, labels), &[_, at]) in by_frequency.zip(self.bins.iter().step_by(columns)) {
            if let Some([east, north]) = wind {
                let least = Wave::new(self.cells[at].0.frequency, depth).phase_speed() / WAVE_AGE;
                for (unit, spoke) in self.units.iter_mut().zip(&self.spokes) {
                    let is_driven = east * spoke.east + north * spoke.north > least * spoke.energy;
                    unit.0[3] = if is_driven { spoke.energy } else { 0.0 };
                }
            }
            let place = |label| (usize::from(label) - 1) * rows + at;
            let (mut run, mut current) = (Ring::default(), labels[0]);
            for ((&density, &label), unit) in densities.iter().zip(labels).zip(&self.units) {
                if label != current {
                    self.rings[place(current)].add(&take(&mut run), 1.0);
                    current = label;
                }
                run.add(unit, density.into());
            }
            self.rings[place(current)].add(&run, 1.0);
        }
        self.basins.clear();
        for (index, rings) in self.rings.chunks(rows).enumerate() {
            let mut whole = Ring::default();
            rings.iter().zip(&self.cells).for_each(|(ring, cell)| whole.add(ring, cell.1));
            let Ring([variance, _, _, driven]) = whole;
            self.basins.push(Basin { index, variance, driven });
        }
    }
}
