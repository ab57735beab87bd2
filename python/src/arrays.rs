//! numpy arrays as arguments and results.

use gribforge::{Error, ErrorKind, MISSING_LONG, Message, Result};
use numpy::ndarray::{Array1, ArrayD, IxDyn};
use numpy::{IntoPyArray, PyArrayDyn, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub type Array<'py> = Bound<'py, PyArrayDyn<f64>>;

/// An array that takes over the memory of `items`.
pub fn flat(py: Python<'_>, items: Vec<f64>) -> Array<'_> {
    Array1::from(items).into_dyn().into_pyarray(py)
}

/// The same with several indices, of which the last runs fastest.
pub fn shaped<'py>(py: Python<'py>, items: Vec<f64>, shape: &[usize]) -> PyResult<Array<'py>> {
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

fn count(message: &Message, key: &str) -> Option<usize> {
    message.long(key).ok().filter(|&count| count != MISSING_LONG)?.try_into().ok()
}

/// Fails unless the grid has this many points. The library packs any number, since a model may
/// describe the grid afterwards. Only of spectral coefficients does it check the number itself.
pub fn require_point_count(message: &Message, given: usize) -> Result<()> {
    let in_rows = || count(message, "Ni")?.checked_mul(count(message, "Nj")?);
    let in_reduced_rows = || message.longs("pl").ok()?.iter().sum::<i64>().try_into().ok();
    let is_spectral = message.is_defined("J") || message.is_defined("biFourierTruncationType");
    match in_rows().or_else(|| count(message, "numberOfDataPoints")) {
        Some(points) if points != given && in_reduced_rows() != Some(given) && !is_spectral => {
            let words = format!("the grid has {points} points, but the array has {given} values");
            Err(Error::new(ErrorKind::WrongArraySize, words))
        }
        _ => Ok(()),
    }
}

/// The shape of a field's values: rows and columns if its grid has them, else the number of points.
pub fn grid_shape(message: &Message) -> Result<Vec<usize>> {
    let points = message.size("values")?;
    Ok(match (count(message, "Nj"), count(message, "Ni")) {
        (Some(rows), Some(columns)) if rows.checked_mul(columns) == Some(points) => {
            match message.long("jPointsAreConsecutive") {
                Ok(1) => vec![columns, rows],
                _ => vec![rows, columns],
            }
        }
        _ => vec![points],
    })
}

/// Fails unless an array is flat or has the shape of the grid. Any other may have been transposed.
pub fn require_grid_shape(message: &Message, shape: &[usize]) -> Result<()> {
    let expected = grid_shape(message)?;
    if shape.len() != 1 && shape != expected {
        let words = format!("the grid's shape is {expected:?}, but the array's is {shape:?}");
        return Err(Error::new(ErrorKind::WrongArraySize, words));
    }
    Ok(())
}
