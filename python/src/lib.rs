//! `gribforge._native`, the extension module behind the Python package.
//!
//! It converts arguments and results, and leaves all else to the library. The doc comments of what
//! it exports are Python's docstrings, and `gribforge/_native.pyi` has the types.

mod arrays;
mod call;
mod dataset;
mod errors;
mod keys;
mod message;
mod products;
mod reader;
mod records;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    call::make_fork_wait();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<message::Message>()?;
    module.add_class::<reader::Reader>()?;
    products::register(module)?;
    dataset::register(module)?;
    Ok(())
}
