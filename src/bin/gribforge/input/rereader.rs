//! Reading many fields again, one after another, as the bins of a spectrum are.
//!
//! [`Bookmark::fetch`] opens the file each time, and maps the message or copies it into fresh
//! memory. Either costs more than unpacking it. Here the file stays open and buffers are used again.

use std::fs::File;
use std::mem::take;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::{Arc, Mutex};

use bytes::Bytes;
use gribforge::Message;

use super::bookmark::Bookmark;
use super::file::Access;
use crate::failure::Outcome;

type Spares = Arc<Mutex<Vec<Vec<u8>>>>;

#[derive(Default)]
pub struct Rereader<'a> {
    last_opened: Mutex<Option<(&'a Path, File)>>,
    spares: Spares,
}

impl<'a> Rereader<'a> {
    /// The field whose message has this length. It does not know its offset.
    pub fn read(&self, bookmark: &Bookmark<'a>, length: usize) -> Outcome<Message> {
        // The usual way also says what has gone wrong.
        self.copy(bookmark, length).map_or_else(|| Ok(bookmark.fetch(Access::Keys)?.message), Ok)
    }

    fn copy(&self, bookmark: &Bookmark<'a>, length: usize) -> Option<Message> {
        let position = Some(bookmark.position()).filter(|position| position.can_be_read_again)?;
        let path = position.file.path;
        let mut opened = self.last_opened.lock().ok()?;
        if opened.as_ref().is_none_or(|opened| opened.0 != path) {
            *opened = Some((path, File::open(path).ok()?));
        }
        let mut buffer = self.spares.lock().ok()?.pop().unwrap_or_default();
        if buffer.len() < length {
            buffer = bytemuck::try_zeroed_vec(length).ok()?;
        }
        opened.as_ref()?.1.read_exact_at(&mut buffer[..length], position.offset).ok()?;
        let bytes = Bytes::from_owner(Loan { buffer, spares: self.spares.clone() }).slice(..length);
        Message::fields(bytes).nth(position.rank)?.ok()
    }
}

/// A buffer that goes back among the spares when its message ends.
struct Loan {
    buffer: Vec<u8>,
    spares: Spares,
}

impl AsRef<[u8]> for Loan {
    fn as_ref(&self) -> &[u8] {
        &self.buffer
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Ok(mut spares) = self.spares.lock() {
            spares.push(take(&mut self.buffer));
        }
    }
}
