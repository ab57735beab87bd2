//! The products of the library: operations on sets of fields.

mod levels;
mod matrix;
mod stations;
mod tiles;
mod waves;

use gribforge::products::{self, Coverage};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::message::{Message, Messages};
use crate::{call, records};

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<matrix::Matrix>()?;
    module.add_class::<stations::Stations>()?;
    module.add_class::<tiles::Tiles>()?;
    module.add_class::<waves::Waves>()?;
    module.add_function(wrap_pyfunction!(check, module)?)?;
    module.add_function(wrap_pyfunction!(convert, module)?)?;
    module.add_function(wrap_pyfunction!(findings, module)?)?;
    module.add_function(wrap_pyfunction!(group, module)?)?;
    module.add_function(wrap_pyfunction!(levels::level_height, module)?)?;
    module.add_function(wrap_pyfunction!(levels::level_pressure, module)?)?;
    module.add_function(wrap_pyfunction!(levels::level_height_message, module)?)?;
    module.add_function(wrap_pyfunction!(levels::level_pressure_message, module)?)?;
    module.add_function(wrap_pyfunction!(levels::set_level_parameters, module)?)?;
    module.add_function(wrap_pyfunction!(set_checksum, module)?)?;
    module.add_function(wrap_pyfunction!(verify_checksum, module)?)
}

fn coverage(subset: bool) -> Coverage {
    if subset { Coverage::Subset } else { Coverage::Complete }
}

/// Sorts messages into sets with the same grid, time, member, level and parameter: the bins of one
/// spectrum, or the tiles of one field. Sets come in order of their first message.
#[pyfunction]
fn group(py: Python<'_>, messages: Messages) -> PyResult<Vec<Messages>> {
    call::detached(py, || Ok(products::group(messages.0).into_iter().map(Messages).collect()))
}

/// Rewrites spectra, wave parameters and tiles in the dialect "wmo", "matrix", "wave" or "tile",
/// and keeps the other messages as they are. With `subset`, a spectrum may lack whole directions
/// and frequencies.
#[pyfunction]
#[pyo3(signature = (messages, dialect, *, subset=false))]
fn convert(py: Python<'_>, messages: Messages, dialect: &str, subset: bool) -> PyResult<Messages> {
    call::detached(py, || products::convert(messages.0, dialect.parse()?, coverage(subset)))
        .map(Messages)
}

/// Raises GribError if the message breaks a rule of its template.
#[pyfunction]
fn check(py: Python<'_>, message: &Message) -> PyResult<()> {
    message.ask(py, products::check)
}

/// All that `gribforge check` finds wrong with a message.
#[pyfunction]
fn findings<'py>(py: Python<'py>, message: &Message) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let found = message.ask(py, |message| Ok(products::findings(message)))?;
    found.iter().map(|one| records::new(py, "Finding", (one.to_string(), one.is_fault()))).collect()
}

/// In edition 3, stores the checksum of `content` beside the URL with this key.
#[pyfunction]
fn set_checksum(
    py: Python<'_>,
    message: &Message,
    url_key: &str,
    content: PyBackedBytes,
) -> PyResult<()> {
    message.change(py, |message| products::set_checksum(message, url_key, &content))
}

/// In edition 3, raises GribError unless `content` has the checksum beside the URL with this key.
#[pyfunction]
fn verify_checksum(
    py: Python<'_>,
    message: &Message,
    url_key: &str,
    content: PyBackedBytes,
) -> PyResult<()> {
    message.ask(py, |message| products::verify_checksum(message, url_key, &content))
}
