//! The class `Waves`, and the options that it is made with.

use gribforge::products::{self, Forcing, WaveOptions};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::arrays::{Array, Doubles, flat, require_grid_shape};
use crate::call;
use crate::message::{Message, Messages};
use crate::reader::Reader;

/// The wave parameters of a spectrum. `waves["hs"]` is one of them at each point, with NaN on land.
#[pyclass(frozen, mapping, module = "gribforge")]
pub struct Waves {
    waves: products::Waves,
    /// A bin of the spectrum, for its grid, time and member.
    header: gribforge::Message,
}

impl Waves {
    pub fn new(waves: products::Waves, bin: &gribforge::Message) -> Self {
        Self { waves, header: bin.clone() }
    }
}

#[pymethods]
impl Waves {
    fn __getitem__<'py>(&self, py: Python<'py>, parameter: &str) -> PyResult<Array<'py>> {
        Ok(flat(py, call::detached(py, || self.waves.values(parameter.parse()?))?))
    }

    /// One parameter as a message in the dialect "wmo" or "wave".
    #[pyo3(signature = (parameter, dialect="wmo"))]
    fn message(&self, py: Python<'_>, parameter: &str, dialect: &str) -> PyResult<Message> {
        let message = || self.waves.message(parameter.parse()?, &self.header, dialect.parse()?);
        call::detached(py, message).map(Message::from)
    }

    /// The part of the spectrum that these are for, such as "wind sea", or None for the whole.
    #[getter]
    fn partition(&self) -> Option<String> {
        self.waves.partition().map(|partition| partition.to_string())
    }
}

/// The arguments of `Matrix.waves` and `Matrix.partitions`.
pub struct Options<'py> {
    pub periods: Option<[f64; 2]>,
    pub tail: bool,
    pub depth: Option<Bound<'py, PyAny>>,
    pub wind: Option<Bound<'py, PyAny>>,
}

impl Options<'_> {
    /// The library's options for the spectrum that `bin` belongs to.
    pub fn for_spectrum(self, bin: &gribforge::Message) -> PyResult<WaveOptions> {
        let mut options = WaveOptions::new().tail(self.tail);
        if let Some([shortest, longest]) = self.periods {
            options = options.periods(shortest..=longest);
        }
        if let Some(depth) = self.depth {
            options = options.depth(&match forcing(&depth)? {
                Some(forcing) => call::detached(depth.py(), || forcing.depth(bin))?,
                None => at_points(&depth, bin)?,
            });
        }
        if let Some(wind) = self.wind {
            let [eastward, northward] = match forcing(&wind)? {
                Some(forcing) => call::detached(wind.py(), || forcing.wind(bin))?,
                None => {
                    let [eastward, northward]: [Bound<PyAny>; 2] = wind.extract()?;
                    [at_points(&eastward, bin)?, at_points(&northward, bin)?]
                }
            };
            options = options.wind(&eastward, &northward);
        }
        Ok(options)
    }
}

/// The depths and winds among `given`, if that is messages and not numbers.
fn forcing(given: &Bound<'_, PyAny>) -> PyResult<Option<Forcing>> {
    let is_listed = given.is_instance_of::<PyList>() || given.is_instance_of::<PyTuple>();
    let first = if is_listed && given.len()? > 0 { &given.get_item(0)? } else { given };
    if !first.is_instance_of::<Message>() && !given.is_instance_of::<Reader>() {
        return Ok(None);
    }
    let Messages(messages) = given.extract()?;
    call::detached(given.py(), || Ok(Some(Forcing::from_iter(messages))))
}

/// One number for all points, or one for each.
fn at_points(given: &Bound<'_, PyAny>, bin: &gribforge::Message) -> PyResult<Vec<f64>> {
    let numbers: Doubles = given.extract()?;
    if !numbers.shape().is_empty() {
        call::attached(given.py(), || require_grid_shape(bin, numbers.shape()))?;
    }
    Ok(numbers.items()?.into())
}
