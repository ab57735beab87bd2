//! The class `Matrix`.

use gribforge::products::{self, Axis, Form};
use gribforge::{Error, ErrorKind, Result};
use pyo3::prelude::*;
use pyo3::types::PyType;

use super::coverage;
use super::waves::{Options, Waves};
use crate::arrays::{Array, Doubles, flat, require_grid_shape, shaped};
use crate::message::{Message, Messages};
use crate::{call, records};

/// A wave spectrum, or any other matrix or vector, at every point of a grid.
///
/// `Matrix(messages)` gathers its bins, of any form and in any order. With `subset`, whole
/// directions and frequencies may be absent.
#[pyclass(frozen, module = "gribforge")]
pub struct Matrix(pub(super) products::Matrix);

impl Matrix {
    /// The shape of an array that has all bins at this many points.
    pub(super) fn shape(&self, points: usize) -> [usize; 3] {
        let [first, second] = self.0.axes().each_ref().map(|axis| axis.coordinates.len());
        [second, first, points]
    }
}

/// Fails unless `shape` is that of [`Matrix::values`], whose last index may be rows and columns.
fn require_shape(header: &gribforge::Message, axes: [&[f64]; 2], shape: &[usize]) -> Result<()> {
    let [first, second] = axes.map(<[f64]>::len);
    match shape.strip_prefix(&[second, first]) {
        Some(field @ [_, ..]) => require_grid_shape(header, field),
        _ => {
            let words = format!("the array's shape is {shape:?}, not [{second}, {first}, points]");
            Err(Error::new(ErrorKind::WrongArraySize, words))
        }
    }
}

#[pymethods]
impl Matrix {
    #[new]
    #[pyo3(signature = (messages, subset=false))]
    fn new(py: Python<'_>, messages: Messages, subset: bool) -> PyResult<Self> {
        call::detached(py, || products::Matrix::gather(messages.0, coverage(subset)).map(Self))
    }

    /// Packs `values[second, first, point]` as the parameter of `header`, which also gives the grid,
    /// time and packing. An axis is its code in table 5.3 and its coordinates. A vector has no
    /// `second` axis, which then counts as one of length 1.
    #[staticmethod]
    #[pyo3(signature = (header, values, first, second=None, *, form="matrix"))]
    fn pack(
        py: Python<'_>,
        header: &Message,
        values: Doubles,
        first: (u8, Doubles),
        second: Option<(u8, Doubles)>,
        form: &str,
    ) -> PyResult<Self> {
        let axis = |(significance, coordinates): (u8, Doubles)| {
            PyResult::Ok(Axis { significance, coordinates: coordinates.items()?.into() })
        };
        let axes = [axis(first)?, second.map_or_else(|| Ok(Axis::absent()), axis)?];
        let (items, shape) = (values.items()?, values.shape());
        header.ask(py, |header| {
            require_shape(header, axes.each_ref().map(|axis| &axis.coordinates[..]), shape)?;
            products::Matrix::pack(header, form.parse()?, axes, items).map(Self)
        })
    }

    /// Packs `energy[frequency, direction, point]`, in m² s per radian, with NaN on land.
    ///
    /// Directions are those travelled towards, in degrees, and frequencies are in hertz. `header`
    /// gives the grid, time and packing. `form` is "wmo", "wmo-sequences", "matrix" or "wave".
    #[staticmethod]
    #[pyo3(signature = (header, energy, *, directions, frequencies, form="wmo"))]
    fn pack_spectrum(
        py: Python<'_>,
        header: &Message,
        energy: Doubles,
        directions: Doubles,
        frequencies: Doubles,
        form: &str,
    ) -> PyResult<Self> {
        let (directions, frequencies) = (directions.items()?, frequencies.items()?);
        let (items, shape) = (energy.items()?, energy.shape());
        header.ask(py, |header| {
            require_shape(header, [directions, frequencies], shape)?;
            let form: Form = form.parse()?;
            products::Matrix::pack_spectrum(header, form, directions, frequencies, items).map(Self)
        })
    }

    /// The first and the second axis. Those of a spectrum are direction and frequency.
    #[getter]
    fn axes<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let [first, second] = self.0.axes().each_ref().map(|axis| {
            records::new(py, "Axis", (axis.significance, flat(py, axis.coordinates.clone())))
        });
        Ok((first?, second?))
    }

    /// One message for each bin, with the first axis running fastest.
    #[getter]
    fn messages(&self) -> Messages {
        Messages(self.0.messages().into())
    }

    /// All bins as a new array `[second, first, point]`: for a spectrum, `[frequency, direction,
    /// point]`. Logarithms come back as densities.
    #[getter]
    fn values<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        shaped(py, call::detached(py, || self.0.values())?, &self.shape(self.0.points()))
    }

    /// Unpacks one bin, counted from 0 along each axis.
    #[pyo3(signature = (first, second=0))]
    fn bin<'py>(&self, py: Python<'py>, first: usize, second: usize) -> PyResult<Array<'py>> {
        Ok(flat(py, call::detached(py, || self.0.bin(first, second))?))
    }

    /// The same matrix in another form.
    fn rewrite(&self, py: Python<'_>, form: &str) -> PyResult<Self> {
        call::detached(py, || self.0.rewrite(form.parse()?).map(Self))
    }

    /// E(f), in m² s: the spectrum integrated over direction.
    fn by_frequency(&self, py: Python<'_>) -> PyResult<Self> {
        call::detached(py, || self.0.by_frequency().map(Self))
    }

    /// E(θ), per radian: the spectrum integrated over frequency and divided by its total energy.
    fn by_direction(&self, py: Python<'_>) -> PyResult<Self> {
        call::detached(py, || self.0.by_direction().map(Self))
    }

    /// The wave parameters of the spectrum.
    ///
    /// `periods` are the shortest and the longest that count, in seconds. `tail` adds an f⁻⁵ tail.
    /// `depth` is in metres: a number, an array, or messages among which there is a depth.
    #[pyo3(signature = (*, periods=None, tail=false, depth=None))]
    fn waves(
        &self,
        py: Python<'_>,
        periods: Option<[f64; 2]>,
        tail: bool,
        depth: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Waves> {
        let bin = &self.0.messages()[0];
        let options = Options { periods, tail, depth, wind: None }.for_spectrum(bin)?;
        Ok(Waves::new(call::detached(py, || self.0.waves_with(&options))?, bin))
    }

    /// The wave parameters of the `count` highest wave systems at each point.
    ///
    /// With `wind`, the wind sea comes first and then `count` swells, or for 0 the total swell.
    /// `wind` is the eastward and northward wind at 10 m, or messages among which there is one. The
    /// other arguments are those of `waves`.
    #[pyo3(signature = (count, *, wind=None, periods=None, tail=false, depth=None))]
    fn partitions(
        &self,
        py: Python<'_>,
        count: usize,
        wind: Option<Bound<'_, PyAny>>,
        periods: Option<[f64; 2]>,
        tail: bool,
        depth: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Vec<Waves>> {
        let bin = &self.0.messages()[0];
        let options = Options { periods, tail, depth, wind }.for_spectrum(bin)?;
        let parts = call::detached(py, || self.0.partitions(count, &options))?;
        Ok(parts.into_iter().map(|part| Waves::new(part, bin)).collect())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Messages, bool)) {
        (py.get_type::<Self>(), (self.messages(), true))
    }
}
