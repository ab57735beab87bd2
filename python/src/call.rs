//! Calling the library. Each function here turns its error into an exception and its warnings into
//! Python's. They differ in what they do with the GIL.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use gribforge::Result;
use gribforge::internal::guarded;
use pyo3::prelude::*;

use crate::errors;

/// The number of threads that are inside [`detached`].
static WORKING: AtomicUsize = AtomicUsize::new(0);

/// For work that takes less time than releasing the GIL would, such as reading a key.
pub fn attached<T>(py: Python<'_>, work: impl FnOnce() -> Result<T>) -> PyResult<T> {
    report(py, guarded(work))
}

/// Releases the GIL for `work`, which must not call Python or wait for a pipe: `fork` waits for it.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    WORKING.fetch_add(1, SeqCst);
    let outcome = py.detach(|| {
        let outcome = guarded(work);
        WORKING.fetch_sub(1, SeqCst);
        outcome
    });
    report(py, outcome)
}

/// Releases the GIL for `work`, which may wait for input or call a Python file object.
pub fn blocking<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let result = report(py, py.detach(|| guarded(work)));
    errors::take_set_aside().map_or(result, Err)
}

fn report<T>(py: Python<'_>, (outcome, warnings): (Result<T>, Vec<String>)) -> PyResult<T> {
    for text in warnings {
        errors::warn(py, &text)?;
    }
    outcome.map_err(|error| errors::exception(py, &error))
}

/// Makes `fork` wait until no thread is inside [`detached`]. Such a thread may be filling a cache,
/// for which the child would wait forever. The forking thread holds the GIL, so no work starts.
#[expect(unsafe_code, reason = "the standard library has no fork handlers")]
pub fn make_fork_wait() {
    extern "C" fn wait() {
        while WORKING.load(SeqCst) > 0 {
            std::thread::sleep(Duration::from_micros(100));
        }
    }
    // SAFETY: the handler only reads a counter and sleeps, and Python never unloads an extension.
    unsafe { libc::pthread_atfork(Some(wait), None, None) };
}
