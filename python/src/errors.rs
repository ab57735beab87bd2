//! The library's errors as exceptions, and its warnings as Python's.

use std::cell::Cell;
use std::error::Error as _;
use std::io;

use gribforge::internal::printable;
use gribforge::{Error, ErrorKind};
use pyo3::exceptions::{PyMemoryError, PyOSError};
use pyo3::prelude::*;

pyo3::import_exception!(gribforge._errors, GribError);
pyo3::import_exception!(gribforge._errors, KeyNotFoundError);
pyo3::import_exception!(gribforge._errors, GribWarning);

thread_local! {
    static RAISED_BY_FILE: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// The I/O error that stops the library when a file object raises. Decompressors keep only the
/// words of such an error, so the exception itself is set aside.
pub fn set_aside(raised: PyErr) -> io::Error {
    RAISED_BY_FILE.set(Some(raised));
    io::Error::other("the file object has raised an exception")
}

/// The exception that this thread has last [set aside](set_aside), if it is still to be raised.
pub fn take_set_aside() -> Option<PyErr> {
    RAISED_BY_FILE.take()
}

/// The exception for `error`. If its cause is an exception, that is passed on as it is.
pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    if let Some(raised) = cause.and_then(|cause| cause.get_ref()?.downcast_ref::<PyErr>()) {
        return raised.clone_ref(py);
    }
    let text = printable(&error.to_string());
    match (cause.and_then(io::Error::raw_os_error), error.kind()) {
        // Python chooses the subclass by the number, and shows the number itself.
        (Some(number), _) => {
            PyOSError::new_err((number, text.replace(&format!(" (os error {number})"), "")))
        }
        (_, ErrorKind::OutOfMemory) => PyMemoryError::new_err(text),
        (_, kind @ ErrorKind::NotFound) => KeyNotFoundError::new_err((text, kind.code())),
        (_, kind) => GribError::new_err((text, kind.code())),
    }
}

/// Issues a `GribWarning`, which fails if the program has made warnings errors.
pub fn warn(py: Python<'_>, text: &str) -> PyResult<()> {
    let warning = (printable(text), py.get_type::<GribWarning>());
    py.import("warnings")?.call_method1("warn", warning).map(drop)
}
