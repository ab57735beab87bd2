//! numpy arrays as arguments and results.

use gribforge::Message;
use numpy::ndarray::{ArrayD, IxDyn};
use numpy::{IntoPyArray, PyArrayDyn, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub type Array<'py> = Bound<'py, PyArrayDyn<f64>>;

/// An array that takes over the memory of `items`, whose last index runs fastest.
pub fn array<'py>(py: Python<'py>, items: Vec<f64>, shape: &[usize]) -> PyResult<Array<'py>> {
    let shaped = ArrayD::from_shape_vec(IxDyn(shape), items);
    Ok(shaped.map_err(|error| PyValueError::new_err(error.to_string()))?.into_pyarray(py))
}

/// Any array of real numbers as contiguous doubles, with NaN where it is masked. One that is in
/// that form already is not copied.
pub struct Doubles<'py>(PyReadonlyArrayDyn<'py, f64>);

impl<'py> FromPyObject<'_, 'py> for Doubles<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let convert = object.py().import("gribforge._arrays")?.getattr("doubles")?;
        Ok(Self(convert.call1((object,))?.extract()?))
    }
}

impl Doubles<'_> {
    pub fn items(&self) -> PyResult<&[f64]> {
        Ok(self.0.as_slice()?)
    }

    pub fn shape(&self) -> &[usize] {
        self.0.shape()
    }
}

/// The shape of a field's values: rows and columns if its grid has them, else the number of points.
pub fn grid_shape(message: &Message) -> gribforge::Result<Vec<usize>> {
    let points = message.size("values")?;
    let count = |key| message.long(key).ok().and_then(|count| usize::try_from(count).ok());
    Ok(match (count("Nj"), count("Ni")) {
        (Some(rows), Some(columns)) if rows.checked_mul(columns) == Some(points) => {
            match message.long("jPointsAreConsecutive") {
                Ok(1) => vec![columns, rows],
                _ => vec![rows, columns],
            }
        }
        _ => vec![points],
    })
}
