//! What Python sees of this module. `gribforge/_native.pyi` has the types.

use std::path::PathBuf;

use bytes::Bytes;
use gribforge::Result;
use gribforge::internal::{AngleUnit, Rectangle, printable};
use numpy::{IntoPyArray, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use super::array::{Array, Data, Dataset};
use super::grid::Shape;
use super::label::{Attributes, Label, Real};
use super::source::{Origin, Place, Source, Stamp};
use super::stack::{Item, Quantity, Stack};
use super::{Contents, Options, times};
use crate::{call, errors};

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<FieldSource>()?;
    module.add_class::<FieldStack>()
}

/// A path, bytes, or an object with the method `read_at`, as the source of datasets.
#[pyclass(frozen, module = "gribforge._native")]
struct FieldSource {
    source: Source,
    given: Py<PyAny>,
}

#[pymethods]
impl FieldSource {
    #[new]
    #[pyo3(signature = (given, name, stamp=None))]
    fn new(given: Bound<'_, PyAny>, name: String, stamp: Option<Stamp>) -> PyResult<Self> {
        let origin = if let Ok(bytes) = given.extract::<PyBackedBytes>() {
            Origin::Memory(Bytes::from_owner(bytes))
        } else if let Ok(path) = given.extract::<PathBuf>() {
            Origin::File(path)
        } else {
            Origin::Object(given.clone().unbind())
        };
        let source = call::blocking(given.py(), || Source::new(origin, name, stamp))?;
        Ok(Self { source, given: given.unbind() })
    }

    fn __getnewargs__(&self) -> (&Py<PyAny>, &str, Stamp) {
        (&self.given, &self.source.name, self.source.stamp)
    }

    /// The named group or else the whole file, as its variables, coordinates and attributes.
    fn dataset<'py>(
        this: &Bound<'py, Self>,
        arguments: Arguments,
        group: Option<&str>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let outcome =
            this.get().scan(this.py(), arguments, |contents| contents.into_dataset(group))?;
        let explain = |choice: String| {
            let lines: Vec<_> = choice.lines().map(printable).collect();
            PyValueError::new_err(format!("{}: {}", this.get().source.name, lines.join("\n")))
        };
        dataset_object(outcome.map_err(explain)?, this)
    }

    /// Each group by its name.
    fn groups<'py>(this: &Bound<'py, Self>, arguments: Arguments) -> PyResult<Bound<'py, PyDict>> {
        let groups = PyDict::new(this.py());
        for (name, dataset) in this.get().scan(this.py(), arguments, Contents::into_groups)? {
            groups.set_item(name, dataset_object(dataset, this)?)?;
        }
        Ok(groups)
    }
}

impl FieldSource {
    /// Does `work` without the GIL, and names the source in its error.
    fn run<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
        let work = || work().map_err(|error| error.within(&self.source.name));
        match self.source.origin {
            Origin::Object(_) => call::blocking(py, work),
            _ => call::detached(py, work),
        }
    }

    fn scan<T: Send>(
        &self,
        py: Python<'_>,
        arguments: Arguments,
        finish: impl FnOnce(Contents) -> T + Send,
    ) -> PyResult<T> {
        let (options, mut warnings) = (arguments.checked(py)?, Vec::new());
        let result =
            self.run(py, || Contents::of(&self.source, &options, &mut warnings).map(finish))?;
        for text in warnings {
            errors::warn(py, &format!("{}: {text}", self.source.name))?;
        }
        Ok(result)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Arguments {
    filter_by_keys: Py<PyAny>,
    read_keys: Vec<String>,
    time_dims: Vec<String>,
    extra_coords: Vec<(String, String)>,
    drop_variables: Vec<String>,
    squeeze: bool,
    errors: String,
    dialect: Option<String>,
    grid: Vec<PathBuf>,
    grid_unit: Option<String>,
}

impl Arguments {
    fn checked(self, py: Python<'_>) -> PyResult<Options> {
        let one_of = |argument: &str, allowed: &[&'static str], given: &str| {
            let words = || format!("{argument} takes {}, not '{given}'", allowed.join(", "));
            let found = allowed.iter().copied().find(|&name| name == given);
            found.ok_or_else(|| PyValueError::new_err(words()))
        };
        let mut time_dims = Vec::new();
        for name in &self.time_dims {
            let name = one_of("time_dims", &times::DIMENSIONS, name)?;
            time_dims.extend((!time_dims.contains(&name)).then_some(name));
        }
        one_of("errors", &["warn", "raise", "ignore"], &self.errors)?;
        let dialect = self.dialect.map(|name| one_of("dialect", &["tile"], &name)).transpose()?;
        let grid_unit = match &self.grid_unit {
            Some(name) if one_of("grid_unit", &["degrees", "radians"], name)? == "degrees" => {
                Some(AngleUnit::Degrees)
            }
            other => other.as_ref().map(|_| AngleUnit::Radians),
        };
        let Self { grid, read_keys, extra_coords, drop_variables, squeeze, errors, .. } = self;
        Ok(Options {
            filter: self.filter_by_keys.extract(py)?,
            has_proposed_tiles: dialect.is_some(),
            time_dims,
            read_keys,
            extra_coords,
            drop_variables,
            squeeze,
            errors,
            grid,
            grid_unit,
        })
    }
}

impl<'py> FromPyObject<'_, 'py> for Label {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if object.is_none() {
            return Ok(Self::Absent);
        }
        let label = (object.extract::<String>().map(Self::from))
            .or_else(|_| object.extract::<i64>().map(Self::from))
            .or_else(|_| object.extract::<f64>().map(Self::from));
        label.map_err(|_| {
            PyTypeError::new_err("filter_by_keys takes texts, numbers and lists of them")
        })
    }
}

fn dataset_object<'py>(
    dataset: Dataset,
    source: &Bound<'py, FieldSource>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = source.py();
    let describe = |Array { name, dimensions, data, attributes }| {
        let data = match data {
            Data::Labels(labels) => list_object(py, &labels)?,
            Data::Reals(numbers) => numbers.into_pyarray(py).into_any(),
            Data::Lazy(stack) => {
                FieldStack { source: source.clone().unbind(), stack }.into_bound_py_any(py)?
            }
        };
        Ok((name, dimensions, data, attributes_object(py, attributes)?))
    };
    let [variables, coordinates] = [dataset.variables, dataset.coordinates]
        .map(|arrays| arrays.into_iter().map(describe).collect::<PyResult<Vec<_>>>());
    (variables?, coordinates?, attributes_object(py, dataset.attributes)?).into_bound_py_any(py)
}

/// A dict of the attributes that have a value.
fn attributes_object(py: Python<'_>, attributes: Attributes) -> PyResult<Bound<'_, PyDict>> {
    let dict = PyDict::new(py);
    for (name, value) in attributes {
        match value {
            Label::Integer(number) => dict.set_item(name, number)?,
            Label::Real(Real(number)) => dict.set_item(name, number)?,
            Label::Text(text) => dict.set_item(name, text)?,
            Label::List(items) => dict.set_item(name, list_object(py, &items)?)?,
            Label::Absent => (),
        }
    }
    Ok(dict)
}

/// An array of integers, or one of reals with NaN for absent ones, or else a list of texts.
fn list_object<'py>(py: Python<'py>, labels: &[Label]) -> PyResult<Bound<'py, PyAny>> {
    let integer =
        |label: &Label| if let Label::Integer(number) = label { Some(*number) } else { None };
    let real = |label: &Label| if label.is_present() { label.number() } else { Some(f64::NAN) };
    if let Some(integers) = labels.iter().map(integer).collect::<Option<Vec<_>>>() {
        Ok(integers.into_pyarray(py).into_any())
    } else if let Some(reals) = labels.iter().map(real).collect::<Option<Vec<_>>>() {
        Ok(reals.into_pyarray(py).into_any())
    } else {
        labels.iter().map(Label::to_string).collect::<Vec<_>>().into_bound_py_any(py)
    }
}

/// The fields of one variable. It can be pickled, and holds none of their values.
#[pyclass(frozen, module = "gribforge._native")]
struct FieldStack {
    source: Py<FieldSource>,
    stack: Stack,
}

/// A stack as numbers: its sizes, its shape, its quantity, and five for each field. Those are
/// bytes, since an array that Dask has sent may be misaligned.
type Pickled<Cells> = (Vec<usize>, (Option<usize>, usize, bool, bool), usize, Cells);

const QUANTITIES: [Quantity; 7] = [
    Quantity::Values,
    Quantity::Latitudes,
    Quantity::Longitudes,
    Quantity::Density { is_logarithm: false, is_directional: false },
    Quantity::Density { is_logarithm: false, is_directional: true },
    Quantity::Density { is_logarithm: true, is_directional: false },
    Quantity::Density { is_logarithm: true, is_directional: true },
];

#[pymethods]
impl FieldStack {
    #[new]
    fn new(source: Py<FieldSource>, pickled: Pickled<&[u8]>) -> PyResult<Self> {
        let (sizes, (rows, columns, by_columns, alternating), quantity, cells) = pickled;
        let rectangle = rows.map(|rows| Rectangle { rows, columns, by_columns, alternating });
        let shape = rectangle.map_or(Shape::Points(columns), Shape::Rectangle);
        let quantity =
            QUANTITIES.get(quantity).ok_or_else(|| PyValueError::new_err("no such quantity"))?;
        let cell = |&[cell, offset, index, length, fingerprint]: &[u64; 5]| {
            (cell, Place { offset, index, length, fingerprint })
        };
        let numbers: Vec<u64> =
            cells.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
        let cells = numbers.as_chunks().0.iter().map(cell).collect();
        Ok(Self { source, stack: Stack::new(sizes, shape, *quantity, cells) })
    }

    fn __getnewargs__(&self) -> (&Py<FieldSource>, Pickled<Vec<u8>>) {
        let Stack { sizes, shape, quantity, cells, .. } = &self.stack;
        let shape = match *shape {
            Shape::Rectangle(own) => (Some(own.rows), own.columns, own.by_columns, own.alternating),
            Shape::Points(count) => (None, count, false, false),
        };
        let quantity = QUANTITIES.iter().take_while(|known| *known != quantity).count();
        let numbers = |&(cell, Place { offset, index, length, fingerprint })| {
            [cell, offset, index, length, fingerprint]
        };
        let cells = cells.iter().flat_map(numbers).flat_map(u64::to_le_bytes).collect();
        (&self.source, (sizes.clone(), shape, quantity, cells))
    }

    /// The sizes of the dimensions.
    #[getter]
    fn shape(&self) -> Vec<usize> {
        self.stack.all_sizes()
    }

    /// How many dimensions run over fields, over the bins of a spectrum, and over the grid.
    #[getter]
    fn ranks(&self) -> (usize, usize, usize) {
        let spectral = self.stack.spectral_dimensions();
        (self.stack.sizes.len() - spectral, spectral, self.stack.shape.sizes().len())
    }

    /// Fills the flat array `out` with each combination of the indexes that are `selected` on each
    /// dimension, where `None` selects all.
    fn read(
        &self,
        selected: Vec<Option<PyReadonlyArray1<'_, usize>>>,
        out: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let copy = |indexes: PyReadonlyArray1<'_, usize>| indexes.as_array().to_vec();
        let selected: Vec<_> = selected.into_iter().map(|indexes| indexes.map(copy)).collect();
        match out.extract::<PyReadwriteArray1<'_, f32>>() {
            Ok(mut singles) => self.fill(out.py(), &selected, singles.as_slice_mut()?),
            Err(_) => {
                let mut doubles = out.extract::<PyReadwriteArray1<'_, f64>>()?;
                self.fill(out.py(), &selected, doubles.as_slice_mut()?)
            }
        }
    }
}

impl FieldStack {
    fn fill<T: Item + Send>(
        &self,
        py: Python<'_>,
        selected: &[Option<Vec<usize>>],
        out: &mut [T],
    ) -> PyResult<()> {
        let owner = self.source.get();
        owner.run(py, || self.stack.read(&owner.source, selected, out))
    }
}
