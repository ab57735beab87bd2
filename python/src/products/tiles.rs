//! The class `Tiles`.

use gribforge::products;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::arrays::{Array, flat};
use crate::call;
use crate::message::{Message, Messages};

/// One parameter's fields for the tiles and attributes of a grid, gathered in any order.
#[pyclass(frozen, module = "gribforge")]
pub struct Tiles(products::Tiles);

#[pymethods]
impl Tiles {
    #[new]
    fn new(py: Python<'_>, messages: Messages) -> PyResult<Self> {
        call::detached(py, || products::Tiles::gather(messages.0).map(Self))
    }

    /// The messages, in order of tile and attribute number.
    #[getter]
    fn messages(&self) -> Messages {
        Messages(self.0.messages().into())
    }

    /// The pairs of tile and attribute number that no message has.
    #[getter]
    fn missing(&self) -> Vec<(u8, u8)> {
        self.0.missing()
    }

    /// Raises GribError unless these fractions add up to 1, or to 100 %, at every point with tiles.
    fn check_sum(&self, py: Python<'_>) -> PyResult<()> {
        call::detached(py, || self.0.normalisation()?.check())
    }

    /// The mean of each grid cell, weighted by `fractions`. It is NaN where no tile has weight.
    fn mean<'py>(&self, py: Python<'py>, fractions: &Self) -> PyResult<Array<'py>> {
        Ok(flat(py, call::detached(py, || self.0.mean(&fractions.0))?))
    }

    /// `mean` as a field of the whole grid cell.
    fn mean_message(&self, py: Python<'_>, fractions: &Self) -> PyResult<Message> {
        call::detached(py, || self.0.mean_message(&fractions.0)).map(Message::from)
    }

    /// The same set in the dialect "wmo" or "tile".
    fn convert(&self, py: Python<'_>, dialect: &str) -> PyResult<Self> {
        call::detached(py, || self.0.convert(dialect.parse()?).map(Self))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Messages,)) {
        (py.get_type::<Self>(), (self.messages(),))
    }
}
