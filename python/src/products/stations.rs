//! The class `Stations`.

use gribforge::{Neighbour, products};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::matrix::Matrix;
use crate::arrays::{Doubles, flat, shaped};
use crate::message::Message;
use crate::{call, errors, records};

/// Places at which to read fields and spectra. They are looked up once on each grid.
///
/// `method` is "nearest", "nearest-valid" for the nearest point that has a value, or "interpolate".
#[pyclass(frozen, module = "gribforge")]
pub struct Stations {
    stations: products::Stations,
    latitudes: Vec<f64>,
    longitudes: Vec<f64>,
    method: String,
}

#[pymethods]
impl Stations {
    #[new]
    #[pyo3(signature = (latitudes, longitudes, method="nearest"))]
    fn new(
        py: Python<'_>,
        latitudes: Doubles,
        longitudes: Doubles,
        method: &str,
    ) -> PyResult<Self> {
        let (latitudes, longitudes) = (latitudes.items()?.to_vec(), longitudes.items()?.to_vec());
        let stations = call::attached(py, || {
            products::Stations::new(&latitudes, &longitudes, method.parse()?)
        })?;
        Ok(Self { stations, latitudes, longitudes, method: method.into() })
    }

    /// The values of a message at the places, or those of a matrix as `[second, first, place]`.
    ///
    /// A place outside the grid gets NaN, with a warning.
    fn read<'py>(&self, py: Python<'py>, field: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let count = self.latitudes.len();
        let (readings, shape) = if let Ok(matrix) = field.cast::<Matrix>().map(Bound::get) {
            let readings = call::detached(py, || self.stations.read_matrix(&matrix.0))?;
            (readings, matrix.shape(count).into())
        } else {
            let message = field.cast::<Message>()?.get();
            (message.ask(py, |message| self.stations.read(message))?, vec![count])
        };
        let points: Vec<_> = (0..count).map(|station| readings.point(station)).collect();
        if points.contains(&None) {
            errors::warn(py, "some places have no grid point, so their values are NaN")?;
        }
        let column = |of: fn(Neighbour) -> f64| {
            flat(py, points.iter().map(|point| point.map_or(f64::NAN, of)).collect())
        };
        let fields = (
            shaped(py, readings.values().into(), &shape)?,
            column(|point| point.latitude),
            column(|point| point.longitude),
            column(|point| point.distance_km),
        );
        records::new(py, "Readings", fields)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let arguments = (&self.latitudes, &self.longitudes, &self.method);
        (py.get_type::<Self>(), arguments).into_bound_py_any(py)
    }
}
