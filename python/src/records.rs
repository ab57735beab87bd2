//! Results that are named tuples, which `gribforge/_records.py` declares.

use gribforge::Neighbour;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

pub fn new<'py>(
    py: Python<'py>,
    class: &str,
    fields: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import("gribforge._records")?.getattr(class)?.call1(fields)
}

pub fn neighbour(py: Python<'_>, point: Neighbour) -> PyResult<Bound<'_, PyAny>> {
    new(py, "Neighbour", (point.index, point.latitude, point.longitude, point.distance_km))
}
