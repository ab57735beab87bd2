//! The fields of one variable as an array, of which any part can be read.

use std::f64::consts::PI;
use std::sync::{Arc, Mutex, PoisonError};

use gribforge::internal::{Sea, values_into};
use gribforge::{Error, ErrorKind, Message, Result};

use super::grid::Shape;
use super::source::{Place, Source};

/// What is read from each message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Values,
    Latitudes,
    Longitudes,
    /// Wave energy density in wavespectra's units. The last of the `sizes` are those of its bins.
    Density {
        is_logarithm: bool,
        is_directional: bool,
    },
}

#[derive(Clone)]
pub struct Stack {
    /// Of the dimensions that come before those of the grid.
    pub sizes: Vec<usize>,
    pub shape: Shape,
    pub quantity: Quantity,
    /// The cells that have a field, in order. The others are NaN.
    pub cells: Vec<(u64, Place)>,
    sea: Arc<Mutex<Option<LastSea>>>,
}

/// The first cell of the spectrum that was read last, and its sea, which takes all bins to find.
type LastSea = (u64, Arc<Sea>);

/// The type of an array's items.
pub trait Item: Copy {
    fn of(value: f64) -> Self;
}

impl Item for f32 {
    fn of(value: f64) -> Self {
        value as Self
    }
}

impl Item for f64 {
    fn of(value: f64) -> Self {
        value
    }
}

/// One field to read, and which field of the result it is.
struct Job {
    cell: u64,
    place: Place,
    slot: usize,
}

impl Stack {
    pub fn new(
        sizes: Vec<usize>,
        shape: Shape,
        quantity: Quantity,
        cells: Vec<(u64, Place)>,
    ) -> Self {
        Self { sizes, shape, quantity, cells, sea: Arc::default() }
    }

    /// The sizes of all dimensions.
    pub fn all_sizes(&self) -> Vec<usize> {
        [self.sizes.clone(), self.shape.sizes()].concat()
    }

    /// How many of the dimensions before the grid's are those of a spectrum.
    pub fn spectral_dimensions(&self) -> usize {
        match self.quantity {
            Quantity::Density { is_directional, .. } => 1 + usize::from(is_directional),
            _ => 0,
        }
    }

    /// Fills `out` with every combination of the indexes that are `selected` on each dimension.
    /// `None` selects them all.
    pub fn read<T: Item>(
        &self,
        source: &Source,
        selected: &[Option<Vec<usize>>],
        out: &mut [T],
    ) -> Result<()> {
        self.require_fit(selected, out.len())?;
        if out.is_empty() {
            return Ok(());
        }
        let (of_fields, of_points) = selected.split_at(self.sizes.len());
        let points = self.points(of_points);
        let width = points.as_ref().map_or(self.shape.points(), Vec::len);

        let mut jobs = Vec::new();
        for (slot, field) in out.chunks_mut(width).enumerate() {
            let cell = self.cell(of_fields, slot);
            match self.cells.binary_search_by_key(&cell, |filled| filled.0) {
                Ok(found) => jobs.push(Job { cell, place: self.cells[found].1, slot }),
                Err(_) => field.fill(T::of(f64::NAN)),
            }
        }
        let mut output = Output { out, width, points: points.as_deref() };
        let Quantity::Density { is_logarithm, is_directional } = self.quantity else {
            return self.copy(source, &jobs, &mut output, |_, value| value);
        };
        // GRIB has the density per radian, and wavespectra per degree.
        let scale = if is_directional { PI / 180.0 } else { 1.0 };
        if !is_logarithm {
            return self.copy(source, &jobs, &mut output, |_, density| density * scale);
        }
        let bins =
            self.sizes.iter().rev().take(self.spectral_dimensions()).product::<usize>() as u64;
        for jobs in jobs.chunk_by(|one, other| one.cell / bins == other.cell / bins) {
            let sea = self.sea(source, jobs[0].cell / bins * bins, bins)?;
            self.copy(source, jobs, &mut output, |point, value| sea.density(point, value) * scale)?;
        }
        Ok(())
    }

    fn require_fit(&self, selected: &[Option<Vec<usize>>], items: usize) -> Result<()> {
        let sizes = self.all_sizes();
        let mut pairs = selected.iter().zip(&sizes);
        let counts = pairs.clone().map(|(indexes, &size)| indexes.as_ref().map_or(size, Vec::len));
        let fits = selected.len() == sizes.len()
            && counts.fold(1, usize::saturating_mul) == items
            && pairs.all(|(indexes, size)| indexes.iter().flatten().all(|index| index < size));
        let words = || format!("the selection does not fit an array of shape {sizes:?}");
        if fits { Ok(()) } else { Err(Error::new(ErrorKind::OutOfRange, words())) }
    }

    /// The cell of the result's field number `slot`.
    fn cell(&self, selected: &[Option<Vec<usize>>], mut slot: usize) -> u64 {
        let (mut cell, mut stride) = (0, 1);
        for (indexes, &size) in selected.iter().zip(&self.sizes).rev() {
            let count = indexes.as_ref().map_or(size, Vec::len);
            cell += stride * indexes.as_ref().map_or(slot % count, |indexes| indexes[slot % count]);
            (slot, stride) = (slot / count, stride * size);
        }
        cell as u64
    }

    /// Where the selected points are among a field's values, unless they are all of them in order.
    fn points(&self, selected: &[Option<Vec<usize>>]) -> Option<Vec<usize>> {
        let Shape::Rectangle(rectangle) = self.shape else { return selected[0].clone() };
        if selected.iter().all(Option::is_none) && !rectangle.by_columns && !rectangle.alternating {
            return None;
        }
        let [rows, columns] = [(0, rectangle.rows), (1, rectangle.columns)]
            .map(|(axis, size)| selected[axis].clone().unwrap_or_else(|| (0..size).collect()));
        let in_row = |&row| columns.iter().map(move |&column| rectangle.index(row, column));
        Some(rows.iter().flat_map(in_row).collect())
    }

    /// Writes `convert` of the index and the value of each selected point.
    fn copy<T: Item>(
        &self,
        source: &Source,
        jobs: &[Job],
        Output { out, width, points }: &mut Output<T>,
        convert: impl Fn(usize, f64) -> f64,
    ) -> Result<()> {
        let (places, mut values) =
            (jobs.iter().map(|job| job.place).collect::<Vec<_>>(), Vec::new());
        source.visit(&places, |job, message| {
            self.unpack(message, &mut values)?;
            let field = out[jobs[job].slot * *width..][..*width].iter_mut();
            match points {
                Some(points) => field.zip(*points).for_each(|(item, &point)| {
                    *item = T::of(convert(point, values[point]));
                }),
                None => field.zip(&values).enumerate().for_each(|(point, (item, &value))| {
                    *item = T::of(convert(point, value));
                }),
            }
            Ok(())
        })
    }

    /// Gives `values` an item for each point, and perhaps some padding after them.
    fn unpack(&self, message: &Message, values: &mut Vec<f64>) -> Result<()> {
        match self.quantity {
            Quantity::Latitudes => *values = message.printed_coordinates()?.latitudes,
            Quantity::Longitudes => *values = message.printed_coordinates()?.longitudes,
            _ => values_into(message, values)?,
        }
        self.shape.require_fit(message, values.len())
    }

    /// The sea of the spectrum whose `bins` start at the cell `first`.
    fn sea(&self, source: &Source, first: u64, bins: u64) -> Result<Arc<Sea>> {
        let last_read = || self.sea.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, sea)) = last_read().as_ref().filter(|known| known.0 == first) {
            return Ok(sea.clone());
        }
        let from_first = &self.cells[self.cells.partition_point(|filled| filled.0 < first)..];
        let spectrum = from_first.iter().take_while(|filled| filled.0 < first + bins);
        let places: Vec<Place> = spectrum.map(|filled| filled.1).collect();
        let (mut sea, mut values) = (Sea::new(self.shape.points())?, Vec::new());
        source.visit(&places, |_, message| {
            self.unpack(message, &mut values).map(|()| sea.add(message, &values))
        })?;
        sea.require_logarithms()?;
        Ok(last_read().insert((first, Arc::new(sea))).1.clone())
    }
}

struct Output<'a, T> {
    out: &'a mut [T],
    /// The number of items that each field gives.
    width: usize,
    points: Option<&'a [usize]>,
}
