//! The wrapper of every exported function: it turns errors and panics into codes, and keeps the
//! message.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::CString;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::arguments::c_string;
use super::prelude::*;
use super::{logging, misaligned};
use crate::error::{Error, ErrorKind};
use crate::log;
use crate::text::escape::printable;

/// This thread's last failure. Most are never asked for, so the C string is made on demand.
enum LastError {
    None,
    Kept(Error),
    Spelled(CString),
}

thread_local! {
    static LAST_ERROR: RefCell<LastError> = const { RefCell::new(LastError::None) };
}

/// Runs the body of a function that returns an error code.
#[inline]
pub(crate) fn guard(body: impl FnOnce() -> Result<()>) -> c_int {
    attempt(body).err().unwrap_or(0)
}

/// The same for a body that has a code of its own to give.
pub(crate) fn guard_code(body: impl FnOnce() -> Result<c_int>) -> c_int {
    attempt(body).unwrap_or_else(|code| code)
}

/// Runs the body of a function that returns a value, or on failure `fallback`.
#[inline]
pub(crate) fn guard_value<T>(
    error: Option<&mut c_int>,
    fallback: T,
    body: impl FnOnce() -> Result<T>,
) -> T {
    let outcome = attempt(body);
    if let Some(error) = error {
        *error = outcome.as_ref().err().copied().unwrap_or(0);
    }
    outcome.unwrap_or(fallback)
}

/// Runs the body of a function that returns a new object, or on failure null.
#[inline]
pub(crate) fn guard_new<T>(
    error: Option<&mut c_int>,
    body: impl FnOnce() -> Result<T>,
) -> Option<Box<T>> {
    guard_value(error, None, || Ok(Some(Box::new(body()?))))
}

/// The body of a function that frees an object.
pub(crate) fn delete<T>(object: Option<Box<T>>) -> c_int {
    guard(|| {
        drop(object);
        Ok(())
    })
}

#[inline]
fn attempt<T>(body: impl FnOnce() -> Result<T>) -> std::result::Result<T, c_int> {
    let _arrays = misaligned::Scope::begin();
    caught(body).map_err(record)
}

/// Runs `body`. A panic is an error, and so is a line that may not be logged.
#[inline]
pub(crate) fn caught<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    let outcome = catch_unwind(AssertUnwindSafe(body));
    let outcome = outcome.unwrap_or_else(|panic| Err(internal_error(panic.as_ref())));
    let verdict = log::verdict();
    outcome.and_then(|value| verdict.map(|()| value))
}

#[cold]
fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let words = panic.downcast_ref::<String>().map(String::as_str);
    let words = words.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("panic");
    logging::assertion_failed(words);
    error!(Internal, "a fault in gribforge, please report it: {words}")
}

/// Keeps a failure for `gribforge_last_error`, logs it, and gives its code.
#[cold]
pub(crate) fn record(error: Error) -> c_int {
    use ErrorKind::*;

    let kind = error.kind();
    // Programs cause these on purpose, for example to test for a key, so they are not logged.
    let is_an_answer = matches!(
        kind,
        NotFound | EndOfFile | EndOfIndex | BufferTooSmall | ArrayTooSmall | ValueDifferent
    );
    if !is_an_answer {
        logging::error(&error.to_string());
    }
    keep(error);
    kind.code()
}

/// Keeps a failure for `gribforge_last_error` without logging it.
pub(crate) fn keep(error: Error) {
    // A thread that is ending has no storage left, and nobody to ask for the error.
    let _ = LAST_ERROR.try_with(|last| last.replace(LastError::Kept(error)));
}

export!(
    /// This thread's last error message, naming the key, template or byte offset at fault.
    ///
    /// Empty if there has been none. The text is valid until this thread's next failure; a call
    /// that succeeds leaves it as it is.
    unsafe fn gribforge_last_error() -> *const c_char {
        let spell = |last: &RefCell<LastError>| {
            let mut last = last.borrow_mut();
            if let LastError::Kept(error) = &*last {
                *last = LastError::Spelled(c_string(&printable(&error.to_string())));
            }
            match &*last {
                LastError::Spelled(text) => text.as_ptr(),
                _ => c"".as_ptr(),
            }
        };
        LAST_ERROR.try_with(spell).unwrap_or(c"".as_ptr())
    }
);

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    fn last_error() -> String {
        // SAFETY: the function returns a C string that lives until this thread's next failure.
        unsafe { CStr::from_ptr(gribforge_last_error()) }.to_string_lossy().into()
    }

    #[test]
    fn a_panic_becomes_an_error_and_never_success() {
        assert_eq!(guard(|| panic!("index {} is wrong", 7)), ErrorKind::Internal.code());
        assert!(last_error().ends_with("index 7 is wrong"));

        let mut code = 0;
        assert!(guard_new::<u8>(Some(&mut code), || panic!("again")).is_none());
        assert_eq!(code, ErrorKind::Internal.code());
    }

    #[test]
    fn text_from_a_message_cannot_steer_a_terminal() {
        guard(|| fail!(NotFound, "no key \x1b[2J\0"));
        assert_eq!(last_error(), r"no key \u{1b}[2J\u{0}");
    }
}
