//! A handle: making, cloning and deleting one, and getting its message.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytes::Bytes;

use super::arguments::room;
use super::c_file::{with_open, write};
use super::constants::ProductKind;
use super::loan::Loan;
use super::prelude::*;
use crate::error::ErrorKind;
use crate::limits;
use crate::log::warn_once;
use crate::message::Message;
use crate::message::framing::{Length, stated_length};

/// One GRIB field. The caller owns it and frees it with `codes_handle_delete`.
///
/// Any number of threads may read a handle at once, while none changes it.
pub struct Handle {
    message: Message,
    loan: Mutex<Loan>,
    borrowing: Option<Borrowing>,
}

/// The state of a handle whose octets lie in the caller's buffer, which may end with this handle.
struct Borrowing {
    /// The message there. A caller may free it just before deleting the handle.
    octets: Bytes,
    /// Whether the octets have changed since the caller last took the message.
    has_unseen_change: AtomicBool,
}

impl From<Message> for Handle {
    #[inline]
    fn from(mut message: Message) -> Self {
        Self { loan: Loan::none(&mut message).into(), message, borrowing: None }
    }
}

impl Handle {
    fn loan(&self) -> MutexGuard<'_, Loan> {
        self.loan.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The start and the length of the encoded message, in memory that follows later sets unless it
    /// is the caller's.
    fn lend(&self) -> Result<(*const u8, usize)> {
        let bytes = self.message.bytes()?;
        if self.borrowing.as_ref().is_some_and(|buffer| buffer.octets.as_ptr() == bytes.as_ptr()) {
            return Ok((bytes.as_ptr(), bytes.len()));
        }
        self.loan().lend(&self.message).map(|lent| (lent.as_ptr(), lent.len()))
    }

    fn has_unseen_change(&self) -> bool {
        self.borrowing.as_ref().is_some_and(|buffer| buffer.has_unseen_change.load(Relaxed))
    }
}

/// A handle's message while it is being changed. The handle is updated when this is dropped.
pub(crate) struct Change<'a> {
    handle: &'a mut Handle,
    /// The encoded message before the change. A message discards its encoded form when a byte
    /// changes.
    before: Option<Bytes>,
}

impl Deref for Change<'_> {
    type Target = Message;

    fn deref(&self) -> &Message {
        &self.handle.message
    }
}

impl DerefMut for Change<'_> {
    fn deref_mut(&mut self) -> &mut Message {
        &mut self.handle.message
    }
}

impl Drop for Change<'_> {
    #[inline]
    fn drop(&mut self) {
        let Handle { message, loan, borrowing } = self.handle;
        let pieces = self.before.as_ref().zip(message.joined());
        if pieces.is_none_or(|(before, now)| before.as_ptr() != now.as_ptr()) {
            loan.get_mut().unwrap_or_else(PoisonError::into_inner).follow(message);
            if let Some(buffer) = borrowing {
                *buffer.has_unseen_change.get_mut() = !message.has_octets(&buffer.octets);
            }
        }
    }
}

/// The message of a handle, to read.
#[inline]
pub(crate) fn message(handle: Option<&Handle>) -> Result<&Message> {
    Ok(&live(handle)?.message)
}

/// The message of a handle, to hand its octets to the caller.
pub(crate) fn taken(handle: Option<&Handle>) -> Result<&Message> {
    if let Some(buffer) = &live(handle)?.borrowing {
        buffer.has_unseen_change.store(false, Relaxed);
    }
    message(handle)
}

/// The message of a handle, to change.
#[inline]
pub(crate) fn message_mut(handle: Option<&mut Handle>) -> Result<Change<'_>> {
    live(handle).map(|handle| Change { before: handle.message.joined().cloned(), handle })
}

/// The message of a handle, safe to keep after the call. A plain clone may refer to the caller's
/// buffer.
pub(crate) fn owned_message(handle: Option<&Handle>) -> Result<Message> {
    let (message, handle) = (taken(handle)?, live(handle)?);
    if handle.borrowing.is_none() {
        return handle.loan().clone_of(message);
    }
    let mut clone = message.clone();
    clone.detach().map(|()| clone)
}

#[inline]
fn live<H>(handle: Option<H>) -> Result<H> {
    handle.ok_or_else(|| error!(NullHandle, "the handle is null"))
}

/// # Safety
/// `data` is null or points at `length` bytes that stay unchanged while the handle lives.
unsafe fn borrowing(
    data: *const c_void,
    length: usize,
    open: fn(Bytes) -> Result<Message>,
) -> Option<Box<Handle>> {
    guard_new(None, || {
        // SAFETY: the caller's promise. What outlives the handle is copied, by `owned_message`.
        let bytes = Bytes::from_static(unsafe { input(data.cast(), length) }?);
        let message = open(bytes)?;
        let octets = message.joined().cloned().unwrap_or_default();
        let borrowing = Some(Borrowing { octets, has_unseen_change: false.into() });
        Ok(Handle { message, loan: Loan::SHARED.into(), borrowing })
    })
}

/// # Safety
/// `data` is null or points at `length` bytes.
unsafe fn copying(
    data: *const c_void,
    length: usize,
    open: fn(Bytes) -> Result<Message>,
) -> Option<Box<Handle>> {
    guard_new(None, || {
        // SAFETY: the caller's promise.
        let mut bytes = unsafe { input(data.cast::<u8>(), length) }?;
        // Callers pass whole input buffers, of which the message is a small part.
        if let Length::Known(stated) = stated_length(bytes)? {
            bytes = bytes.get(..stated as usize).filter(|_| stated >= 16).unwrap_or(bytes);
        }
        Ok(open(limits::copy_of_message(bytes)?)?.into())
    })
}

export!(
    /// Opens the message at the start of `data` without copying it. Null on failure.
    ///
    /// The bytes must stay as they are until the handle is deleted. They are never written to, and
    /// a clone does not depend on them.
    #[also(grib_handle_new_from_message)]
    unsafe fn codes_handle_new_from_message(
        _context: *mut Context,
        data: *const c_void,
        length: usize,
    ) -> Option<Box<Handle>> {
        // SAFETY: the caller keeps the bytes.
        unsafe { borrowing(data, length, Message::from_bytes) }
    }

    /// Opens a copy of the message at the start of `data`. Null on failure.
    #[also(grib_handle_new_from_message_copy)]
    unsafe fn codes_handle_new_from_message_copy(
        _context: *mut Context,
        data: *const c_void,
        length: usize,
    ) -> Option<Box<Handle>> {
        // SAFETY: the caller passes a buffer of this length.
        unsafe { copying(data, length, Message::from_bytes) }
    }

    /// `codes_handle_new_from_message` for a truncated message. You can read the keys of the
    /// sections that are present.
    #[also(grib_handle_new_from_partial_message)]
    unsafe fn codes_handle_new_from_partial_message(
        _context: *mut Context,
        data: *const c_void,
        length: usize,
    ) -> Option<Box<Handle>> {
        // SAFETY: the caller keeps the bytes.
        unsafe { borrowing(data, length, Message::from_bytes_partial) }
    }

    /// `codes_handle_new_from_message_copy` for a truncated message.
    #[also(grib_handle_new_from_partial_message_copy)]
    unsafe fn codes_handle_new_from_partial_message_copy(
        _context: *mut Context,
        data: *const c_void,
        length: usize,
    ) -> Option<Box<Handle>> {
        // SAFETY: the caller passes a buffer of this length.
        unsafe { copying(data, length, Message::from_bytes_partial) }
    }

    /// Starts a message from a sample such as `GRIB2`, built in or on the samples path. Null on
    /// failure.
    #[also(grib_handle_new_from_samples)]
    unsafe fn codes_grib_handle_new_from_samples(
        _context: *mut Context,
        name: Text,
    ) -> Option<Box<Handle>> {
        guard_new(None, || Ok(Message::sample(name.str()?)?.into()))
    }

    /// The same as `codes_grib_handle_new_from_samples`.
    unsafe fn codes_handle_new_from_samples(
        context: *mut Context,
        name: Text,
    ) -> Option<Box<Handle>> {
        // SAFETY: the caller's promises are the same.
        unsafe { codes_grib_handle_new_from_samples(context, name) }
    }

    /// An independent handle on the same message. The bytes are shared until one of the two
    /// changes.
    ///
    /// As in ecCodes, settings that are not stored in the message, such as `missingValue`, return
    /// to their defaults.
    #[also(grib_handle_clone)]
    unsafe fn codes_handle_clone(handle: Option<&Handle>) -> Option<Box<Handle>> {
        guard_new(None, || {
            let mut clone = owned_message(handle)?;
            clone.forget_settings()?;
            Ok(clone.into())
        })
    }

    /// Frees a handle. Null is allowed.
    #[also(grib_handle_delete)]
    unsafe fn codes_handle_delete(handle: Option<Box<Handle>>) -> c_int {
        guard(|| {
            if handle.is_some_and(|handle| handle.has_unseen_change()) {
                warn_once!(
                    "a handle on the caller's buffer was changed and then deleted; unlike ecCodes, \
                     gribforge does not edit that buffer, so take the result with codes_get_message"
                );
            }
            Ok(())
        })
    }

    /// Points to the encoded message, until the handle is deleted or a set changes its length.
    ///
    /// Other sets update these bytes, unless they are the caller's own buffer.
    #[also(grib_get_message)]
    unsafe fn codes_get_message(
        handle: Option<&Handle>,
        start: Option<&mut *const c_void>,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            taken(handle)?;
            let lent = live(handle)?.lend()?;
            store(start, lent.0.cast())?;
            store(length, lent.1)
        })
    }

    /// Copies the encoded message to `buffer`. `*length` is its capacity on entry, and receives the
    /// size.
    #[also(grib_get_message_copy)]
    unsafe fn codes_get_message_copy(
        handle: Option<&Handle>,
        buffer: *mut c_void,
        length: Option<&mut usize>,
    ) -> c_int {
        guard(|| {
            let bytes = taken(handle)?.bytes()?;
            // SAFETY: the caller passes a buffer of this length.
            let size = unsafe {
                room(buffer.cast::<u8>(), length, bytes.len(), ErrorKind::BufferTooSmall)
            }?
            .len();
            // SAFETY: there is room. The buffer may be the one that the handle borrows, so they may
            // overlap.
            unsafe { buffer.cast::<u8>().copy_from(bytes.as_ptr(), size) };
            Ok(())
        })
    }

    /// The size of the encoded message.
    #[also(grib_get_message_size)]
    unsafe fn codes_get_message_size(handle: Option<&Handle>, size: Option<&mut usize>) -> c_int {
        guard(|| store(size, message(handle)?.length()))
    }

    /// Where the message started in the file that it was read from.
    #[also(grib_get_message_offset)]
    unsafe fn codes_get_message_offset(
        handle: Option<&Handle>,
        offset: Option<&mut off_t>,
    ) -> c_int {
        guard(|| store(offset, message(handle)?.origin().offset as off_t))
    }

    /// Gives `PRODUCT_GRIB`.
    unsafe fn codes_get_product_kind(
        handle: Option<&Handle>,
        product: Option<&mut ProductKind>,
    ) -> c_int {
        guard(|| message(handle).and_then(|_| store(product, ProductKind::GRIB)))
    }

    /// Writes the message to the file at `path`, opened with `mode` `"w"` or `"a"`, and syncs it.
    #[also(grib_write_message)]
    unsafe fn codes_write_message(handle: Option<&Handle>, path: Text, mode: Text) -> c_int {
        guard(|| {
            let bytes = taken(handle)?.bytes()?;
            // SAFETY: `with_open` passes an open stream.
            with_open(path, mode, |file| unsafe { write(file, bytes) })
        })
    }

    /// Has no effect: the lengths that a message states are always up to date.
    #[also(grib_update_sections_lengths)]
    unsafe fn codes_update_sections_lengths(_handle: Option<&mut Handle>) {}
);
