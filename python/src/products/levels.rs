//! Pressure and height on model levels.

use gribforge::products::{self, ModelLevel};
use gribforge::{Error, ErrorKind, Result};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arrays::{Array, flat};
use crate::message::{Message, Messages};

fn level(field: &gribforge::Message, half: Option<u32>, full: Option<u32>) -> Result<ModelLevel> {
    match (half, full) {
        (None, None) => ModelLevel::of(field),
        (Some(number), None) => Ok(ModelLevel::Half(number)),
        (None, Some(number)) => Ok(ModelLevel::Full(number)),
        _ => Err(Error::new(ErrorKind::InvalidArgument, "give a half or a full level, not both")),
    }
}

/// The pressure in pascals on the hybrid level of `field`, or on the `half` or `full` level with
/// that number. `surface` is the surface pressure or its logarithm.
#[pyfunction]
#[pyo3(signature = (field, surface, *, half=None, full=None))]
pub fn level_pressure<'py>(
    py: Python<'py>,
    field: &Message,
    surface: &Message,
    half: Option<u32>,
    full: Option<u32>,
) -> PyResult<Array<'py>> {
    let surface = surface.current();
    let pressure = |field: &_| products::level_pressure(field, level(field, half, full)?, &surface);
    Ok(flat(py, field.ask(py, pressure)?))
}

/// The height in metres of the general vertical level of `field`, or of the `half` or `full` level
/// with that number. `heights` has the height fields of the vertical grid, such as ICON's HHL.
#[pyfunction]
#[pyo3(signature = (field, heights, *, half=None, full=None))]
pub fn level_height<'py>(
    py: Python<'py>,
    field: &Message,
    heights: Messages,
    half: Option<u32>,
    full: Option<u32>,
) -> PyResult<Array<'py>> {
    let height = |field: &_| products::level_height(field, level(field, half, full)?, &heights.0);
    Ok(flat(py, field.ask(py, height)?))
}

/// `level_pressure` as a field, on the level of `field` or on a `full` one.
#[pyfunction]
#[pyo3(signature = (field, surface, *, full=None))]
pub fn level_pressure_message(
    py: Python<'_>,
    field: &Message,
    surface: &Message,
    full: Option<u32>,
) -> PyResult<Message> {
    let surface = surface.current();
    field.ask(py, |field| {
        products::level_pressure_message(field, level(field, None, full)?, &surface)
            .map(Message::from)
    })
}

/// `level_height` as a field, on the level of `field` or on a `full` one.
#[pyfunction]
#[pyo3(signature = (field, heights, *, full=None))]
pub fn level_height_message(
    py: Python<'_>,
    field: &Message,
    heights: Messages,
    full: Option<u32>,
) -> PyResult<Message> {
    field.ask(py, |field| {
        products::level_height_message(field, level(field, None, full)?, &heights.0)
            .map(Message::from)
    })
}

/// In edition 3, replaces `levelParametersUrl` by the parameters in `content`, as `pv`.
#[pyfunction]
pub fn set_level_parameters(
    py: Python<'_>,
    message: &Message,
    content: PyBackedBytes,
) -> PyResult<()> {
    message.change(py, |message| products::set_level_parameters(message, &content))
}
