//! The class `Reader`, and the sources that it reads.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use bytes::Bytes;
use pyo3::exceptions::{PyBlockingIOError, PyOSError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::sync::MutexExt;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::message::Message;
use crate::{call, errors};

/// The content of a bytes-like object, if it is one. Only one that could change is copied.
pub fn bytes_of(object: &Bound<'_, PyAny>) -> PyResult<Option<Bytes>> {
    let bytes = match (object.cast::<PyBytes>(), PyMemoryView::from(object)) {
        (Ok(bytes), _) => bytes.clone(),
        (_, Ok(view)) => view.call_method0("tobytes")?.cast_into()?,
        _ => return Ok(None),
    };
    Ok(Some(Bytes::from_owner(PyBackedBytes::from(bytes))))
}

/// A Python file object, which need only be able to read.
struct FileObject {
    read: Py<PyAny>,
}

impl FileObject {
    /// A file object would allocate all that a damaged message claims for its length.
    const LONGEST_READ: usize = 16 << 20;

    fn new(file: &Bound<'_, PyAny>) -> PyResult<Self> {
        // On a pipe or a socket, this class's `read` would wait for bytes beyond the message.
        let is_buffered = file.get_type().is(file.py().import("io")?.getattr("BufferedReader")?);
        Ok(Self { read: file.getattr(if is_buffered { "read1" } else { "read" })?.unbind() })
    }

    fn read_into(&self, py: Python<'_>, into: &mut [u8]) -> PyResult<usize> {
        let wanted = into.len().min(Self::LONGEST_READ);
        let read = self.read.bind(py).call1((wanted,))?;
        if read.is_none() {
            return Err(PyBlockingIOError::new_err("the file must be in blocking mode"));
        }
        let bytes = bytes_of(&read)?;
        let bytes = bytes.ok_or_else(|| PyTypeError::new_err("open the file in binary mode"))?;
        if bytes.len() > wanted {
            return Err(PyOSError::new_err(format!("read({wanted}) gave {} bytes", bytes.len())));
        }
        into[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

impl Read for FileObject {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        Python::attach(|py| self.read_into(py, into)).map_err(errors::set_aside)
    }
}

/// An iterator over the fields of a path, bytes or a file object. `gribforge.open` makes one.
#[pyclass(frozen, module = "gribforge")]
pub struct Reader {
    /// `None` once it is closed.
    reader: Mutex<Option<gribforge::Reader<'static>>>,
    /// What errors call the source.
    name: Option<String>,
}

#[pymethods]
impl Reader {
    #[new]
    #[pyo3(signature = (source, *, headers_only=false))]
    fn new(source: &Bound<'_, PyAny>, headers_only: bool) -> PyResult<Self> {
        let mut name = None;
        // Some file objects have a path too, which need not be on this machine.
        let reader = if let Some(bytes) = bytes_of(source)? {
            gribforge::Reader::from_bytes(bytes)
        } else if source.hasattr("read")? {
            gribforge::Reader::new(FileObject::new(source)?)
        } else if let Ok(path) = source.extract::<PathBuf>() {
            name = Some(path.display().to_string());
            call::blocking(source.py(), || gribforge::Reader::open(path))?
        } else {
            let given = source.get_type().name()?;
            let words = format!("the source must be a path, bytes or a file object, not {given}");
            return Err(PyTypeError::new_err(words));
        };
        let reader = if headers_only { reader.headers_only() } else { reader };
        Ok(Self { reader: Mutex::new(Some(reader)), name })
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Message>> {
        let mut reader = self.reader.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner);
        let reader =
            reader.as_mut().ok_or_else(|| PyValueError::new_err("the reader is closed"))?;
        let may_wait = !reader.is_seekable();
        let next = || match (reader.next().transpose(), &self.name) {
            (Err(error), Some(name)) => Err(error.within(name)),
            (next, _) => next,
        };
        let next = if may_wait { call::blocking(py, next) } else { call::detached(py, next) };
        Ok(next?.map(Message::from))
    }

    /// Closes the file if it was given by its path. The messages that were read stay usable.
    fn close(&self, py: Python<'_>) {
        self.reader.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner).take();
    }

    fn __enter__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, _exception: &Bound<'_, PyAny>) {
        self.close(_exception.py());
    }
}
