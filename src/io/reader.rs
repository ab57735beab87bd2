//! Reads the messages of a file, a stream or memory in order.

use std::fmt;
use std::fs::File;
use std::io::{BufReader, Read};
use std::iter::FusedIterator;
use std::path::Path;

use bytes::Bytes;

#[cfg(feature = "compression")]
use super::compression::{self, Decompressed, SIGNATURE_LENGTH};
use super::cursor::{Cursor, ReadMode};
use super::scanner::Scanner;
use super::source::{ByteSource, Disk, Memory, Stream};
use crate::error::{Error, ErrorKind, Result};
use crate::message::Message;

/// An iterator over the fields of a GRIB file, a stream or memory.
///
/// Whatever lies between messages, such as bulletin headers and padding, is passed over. A cut or
/// damaged message gives one error that names its offset, and the iteration goes on with the next.
/// An input with no message at all gives one error that says what it is, unless it is empty. The
/// reader holds one message at a time.
///
/// With the feature `compression`, which is on by default, an input in bzip2, gzip, xz or zstd is
/// decompressed as it is read. It is then a stream, and offsets count the decompressed bytes.
///
/// ```
/// use gribforge::{Message, Reader};
///
/// let sample = Message::sample("GRIB2")?;
/// let bulletin = [b"HTXA50 ECMF 010000\r\r\n", sample.bytes()?].concat();
/// for message in Reader::from_bytes(bulletin) {
///     let message = message?;
///     assert_eq!(message.long("offset")?, 21);
/// }
/// # Ok::<(), gribforge::Error>(())
/// ```
pub struct Reader<'a> {
    scanner: Box<Scanner<dyn ByteSource + Send + 'a>>,
    cursor: Cursor,
    style: ReadMode,
    finished: bool,
}

impl<'a> Reader<'a> {
    /// Reads a file, which may also be a named pipe or a device.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_as(path.as_ref(), Disk::new)
    }

    /// Like [`Reader::open`], but maps long messages into memory, so that packed data are read
    /// from the disk only if values are asked for.
    ///
    /// # Safety
    /// The file must not be changed or truncated while a message from it is alive.
    #[expect(unsafe_code, reason = "maps a file")]
    pub unsafe fn map(path: impl AsRef<Path>) -> Result<Self> {
        // SAFETY: the caller keeps the file unchanged.
        Self::open_as(path.as_ref(), |file| unsafe { Disk::mapped(file) })
    }

    /// Reads a stream, such as standard input or a socket, through a buffer of its own.
    pub fn new(stream: impl Read + Send + 'a) -> Self {
        #[cfg(feature = "compression")]
        let stream = Decompressed::new(stream);
        Self::of(Stream::new(BufReader::new(stream)))
    }

    /// Reads memory. The messages share it, and nothing is copied.
    pub fn from_bytes(bytes: impl Into<Bytes>) -> Self {
        let bytes = bytes.into();
        #[cfg(feature = "compression")]
        if compression::is_compressed(&bytes) {
            return Self::new(std::io::Cursor::new(bytes));
        }
        Self::from_raw_bytes(bytes)
    }

    /// Keeps a multi-field message in one piece, whose keys are those of its first field.
    #[must_use]
    pub fn whole_messages(mut self) -> Self {
        self.style.split = false;
        self
    }

    /// Leaves out each message's data section, and in a file seeks past it. The message then has no
    /// values and no statistics, and in edition 1 none of the packing's keys. Messages of edition 3
    /// and those with several fields stay whole.
    #[must_use]
    pub fn headers_only(mut self) -> Self {
        self.style.headers_only = true;
        self
    }

    /// Goes on reading at this byte of a file or of memory, such as a message's `offset`. A stream
    /// refuses.
    pub fn seek(&mut self, offset: u64) -> Result<()> {
        self.scanner.go_to(offset)?;
        self.cursor.forget_fields();
        self.finished = false;
        Ok(())
    }

    /// How many bytes of the input have been passed.
    pub fn position(&self) -> u64 {
        self.scanner.position()
    }

    /// Where the message that was handed out last starts.
    pub(crate) fn offset(&self) -> u64 {
        self.cursor.offset()
    }

    /// Whether the whole input has been read and contained no GRIB message, although it is not
    /// empty.
    pub fn found_no_message(&self) -> bool {
        self.finished && self.scanner.why_no_message().is_some()
    }

    /// The name that version 0.1 has for [`Reader::found_no_message`].
    #[doc(hidden)]
    pub fn is_barren(&self) -> bool {
        self.found_no_message()
    }

    fn of(source: impl ByteSource + Send + 'a) -> Self {
        Self {
            scanner: Box::new(Scanner::new(source, 0)),
            cursor: Cursor::default(),
            style: ReadMode { split: true, headers_only: false },
            finished: false,
        }
    }

    fn open_as(path: &Path, disk: impl FnOnce(File) -> Disk) -> Result<Self> {
        let (file, is_regular) = open_file(path)?;
        Ok(if is_regular && !is_compressed(&file) { Self::of(disk(file)) } else { Self::new(file) })
    }

    /// Reads memory without decompressing it.
    pub(crate) fn from_raw_bytes(bytes: Bytes) -> Self {
        Self::of(Memory::new(bytes))
    }

    /// Opens a file without decompressing it, for callers that store offsets into it. This also
    /// keeps the decompressors out of the C library.
    pub(crate) fn open_raw(path: &Path) -> Result<Self> {
        Ok(match open_file(path)? {
            (file, true) => Self::of(Disk::new(file)),
            (file, false) => Self::of(Stream::new(BufReader::new(file))),
        })
    }
}

/// What the command needs beyond the stable interface.
#[doc(hidden)]
impl Reader<'_> {
    /// Whether [`Reader::seek`] works.
    pub fn is_seekable(&self) -> bool {
        self.scanner.is_seekable()
    }

    /// Keeps the bytes before each message, for [`Reader::take_preamble`].
    pub fn keep_preambles(&mut self) {
        self.scanner.preamble = Some(Vec::new());
    }

    /// The bytes between the last message and the one before it, such as a bulletin's header.
    pub fn take_preamble(&mut self) -> Vec<u8> {
        self.scanner.preamble.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// The bytes of the next message, of which only the length and the end marker are checked.
    pub fn next_bytes(&mut self, with_bufr: bool) -> Option<Result<Bytes>> {
        self.scanner.finds_bufr = with_bufr;
        self.advance(|reader| reader.scanner.find()?.map(|at| reader.scanner.take(&at)).transpose())
    }

    fn advance<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Option<T>>,
    ) -> Option<Result<T>> {
        if self.finished {
            return None;
        }
        let next = read(self).transpose();
        self.finished = match &next {
            Some(Ok(_)) => false,
            Some(Err(error)) => error.kind() == ErrorKind::Io,
            None => true,
        };
        next.or_else(|| self.scanner.why_no_message().map(Err))
    }
}

/// The open file, and whether it is a regular one.
fn open_file(path: &Path) -> Result<(File, bool)> {
    let opened = File::open(path).and_then(|file| Ok((file.metadata()?.is_file(), file)));
    let (is_regular, file) = opened.map_err(|error| Error::from(error).within(path.display()))?;
    Ok((file, is_regular))
}

#[cfg(feature = "compression")]
fn is_compressed(file: &File) -> bool {
    use std::os::unix::fs::FileExt;

    let mut start = [0; SIGNATURE_LENGTH];
    file.read_exact_at(&mut start, 0).is_ok() && compression::is_compressed(&start)
}

#[cfg(not(feature = "compression"))]
fn is_compressed(_file: &File) -> bool {
    false
}

impl Iterator for Reader<'_> {
    type Item = Result<Message>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance(|reader| reader.cursor.next(&mut reader.scanner, reader.style))
    }
}

impl FusedIterator for Reader<'_> {}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Reader").field("position", &self.position()).finish_non_exhaustive()
    }
}
