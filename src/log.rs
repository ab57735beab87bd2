//! Warnings: where they go, saying each only once, and turning them into failures on request.

use std::cell::RefCell;
use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, PoisonError, RwLock};

use crate::environment;
use crate::error::{Result, fail};

/// Receives the library's warnings in place of the log stream.
pub(crate) type Sink = Arc<dyn Fn(&str) + Send + Sync>;

static SINK: RwLock<Option<Sink>> = RwLock::new(None);

pub(crate) static HAS_FORBIDDEN_WARNING: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// The logged line for which the call that is under way must fail.
    static OBJECTION: RefCell<Option<String>> = const { RefCell::new(None) };
    /// The warnings of the work that [`collect`] is doing.
    static COLLECTED: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// Does `work`, which must not panic, and returns this thread's warnings instead of logging them.
pub(crate) fn collect<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    let outer = COLLECTED.replace(Some(Vec::new()));
    let result = work();
    (result, COLLECTED.replace(outer).unwrap_or_default())
}

/// Sends warnings to `sink`, or with `None` to the log stream again.
pub(crate) fn redirect(sink: Option<Sink>) {
    *SINK.write().unwrap_or_else(PoisonError::into_inner) = sink;
}

/// Writes a line to standard error, or where `ECCODES_LOG_STREAM` says.
pub(crate) fn print(line: &str) {
    // A closed stream must not turn a warning into a failure, nor hide the failure that it reports.
    let _ = match environment::logs_to_standard_output() {
        true => std::io::stdout().write_all(line.as_bytes()),
        false => std::io::stderr().write_all(line.as_bytes()),
    };
}

/// A warning that never fails a call.
pub(crate) fn notify(text: &str) {
    let kept = COLLECTED.try_with(|all| all.borrow_mut().as_mut().map(|all| all.push(text.into())));
    if kept == Ok(Some(())) {
        return;
    }
    // The lock is released before the call, so a sink may use the library.
    let sink = SINK.read().unwrap_or_else(PoisonError::into_inner).clone();
    match sink {
        Some(sink) => sink(text),
        // The `log` crate's level is `Off` until a program installs a logger.
        None if log::max_level() != log::LevelFilter::Off => {
            log::warn!(target: "gribforge", "{text}")
        }
        None => print(&format!("gribforge: warning: {text}\n")),
    }
}

pub(crate) fn warn(text: &str) {
    notify(text);
    if environment::fails_on_warnings() {
        HAS_FORBIDDEN_WARNING.store(true, Relaxed);
        object(text);
    }
}

/// Makes the next [`verdict`] on this thread a failure.
pub(crate) fn object(text: &str) {
    let _ = OBJECTION.try_with(|objection| objection.replace(Some(text.into())));
}

/// Fails if this thread has logged a line that `ECCODES_FAIL_IF_LOG_MESSAGE` forbids.
#[inline]
pub(crate) fn verdict() -> Result<()> {
    if environment::fails_on_logged_errors() { take_objection() } else { Ok(()) }
}

#[cold]
fn take_objection() -> Result<()> {
    match OBJECTION.try_with(RefCell::take) {
        Ok(Some(text)) => fail!(AssertionFailure, "ECCODES_FAIL_IF_LOG_MESSAGE is set: {text}"),
        _ => Ok(()),
    }
}

/// Warns the first time that this line is reached in the process, or each time if that is to fail.
macro_rules! warn_once {
    ($($words:tt)+) => {{
        static WARNED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
        if !WARNED.swap(true, std::sync::atomic::Ordering::Relaxed)
            || $crate::environment::fails_on_warnings()
        {
            $crate::log::warn(&format!($($words)+));
        }
    }};
}

pub(crate) use warn_once;
