//! Where the messages are, and reading them again after the scan.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufReader, Read};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::PathBuf;
use std::sync::OnceLock;

use bytes::Bytes;
use gribforge::internal::{decompressed, is_compressed};
use gribforge::{Error, ErrorKind, Message, Reader, Result};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use super::header::Header;

/// Neighbouring messages are read together, up to this many bytes at once.
const BLOCK: u64 = 4 << 20;
/// Messages count as neighbours with this many bytes between them.
const GAP: u64 = 4 << 10;
/// So many bytes at the end of a file show whether it has only been appended to.
const TAIL: u64 = 4 << 10;

/// Where one field is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub offset: u64,
    /// Which field of its message it is, from 0.
    pub index: u64,
    /// Of the whole message.
    pub length: u64,
    pub fingerprint: u64,
}

impl Place {
    fn end(&self) -> u64 {
        self.offset + self.length
    }
}

pub enum Origin {
    File(PathBuf),
    Memory(Bytes),
    /// A Python object with the method `read_at(offset, length)`.
    Object(Py<PyAny>),
}

/// A file's length, its time of change, and a hash of its last bytes.
pub type Stamp = (u64, (i64, i64), u64);

/// A file is open only while it is read, so a source needs no closing and any process can use it.
pub struct Source {
    pub origin: Origin,
    /// What errors call it.
    pub name: String,
    /// How a file was when it was scanned.
    pub stamp: Stamp,
    /// All of a compressed input, which can't be read from the middle.
    inflated: OnceLock<Option<Inflated>>,
}

struct Inflated {
    bytes: Bytes,
    /// Why they end early.
    fault: Option<Error>,
}

impl Source {
    pub fn new(origin: Origin, name: String, stamp: Option<Stamp>) -> Result<Self> {
        let stamp = match (stamp, &origin) {
            (None, Origin::File(path)) => {
                let stamp = File::open(path).and_then(|file| stamp_of(&file));
                stamp.map_err(|error| Error::from(error).within(&name))?
            }
            _ => stamp.unwrap_or_default(),
        };
        Ok(Self { origin, name, stamp, inflated: OnceLock::new() })
    }

    /// A reader of the headers, and the fault at which the decompression stopped, if any.
    pub fn headers(&self) -> Result<(Reader<'_>, Option<Error>)> {
        Ok(match (self.inflated()?, &self.origin) {
            (Some(Inflated { bytes, fault }), _) => {
                (Reader::from_bytes(bytes.clone()), fault.clone())
            }
            (None, Origin::File(path)) => (Reader::open(path)?.headers_only(), None),
            (None, Origin::Memory(bytes)) => (Reader::from_bytes(bytes.clone()), None),
            (None, Origin::Object(_)) => (Reader::new(self.stream()), None),
        })
    }

    pub fn message(&self, place: Place) -> Result<Message> {
        let mut found = Err(changed());
        self.visit(&[place], |_, message| {
            found = Ok(message.clone());
            Ok(())
        })?;
        found
    }

    /// Calls `visit` with the index and the field of each of the `places`, in the file's order.
    pub fn visit(
        &self,
        places: &[Place],
        mut visit: impl FnMut(usize, &Message) -> Result<()>,
    ) -> Result<()> {
        let mut sorted: Vec<(Place, usize)> = places.iter().copied().zip(0..).collect();
        sorted.sort_unstable();
        let mut rest = &sorted[..];
        while let Some((first, _)) = rest.first() {
            let is_near = |[(last, _), (next, _)]: &[(Place, usize); 2]| {
                next.offset == last.offset
                    || next.offset <= last.end() + GAP && next.end() - first.offset <= BLOCK
            };
            let pairs = rest.windows(2).map(|pair| [pair[0], pair[1]]);
            let (near, later) = rest.split_at(1 + pairs.take_while(is_near).count());
            let block = self.read(first.offset, near[near.len() - 1].0.end() - first.offset)?;
            for fields in near.chunk_by(|a, b| a.0.offset == b.0.offset) {
                let Place { offset, length, .. } = fields[0].0;
                let start = (offset - first.offset) as usize;
                visit_fields(block.slice(start..start + length as usize), fields, &mut visit)
                    .map_err(|error| error.within(format_args!("message at byte {offset}")))?;
            }
            rest = later;
        }
        Ok(())
    }

    fn read(&self, offset: u64, length: u64) -> Result<Bytes> {
        let bytes = match self.inflated()? {
            Some(inflated) => slice(&inflated.bytes, offset, length),
            None => self.read_stored(offset, length)?,
        };
        if bytes.len() as u64 == length { Ok(bytes) } else { Err(changed()) }
    }

    /// Reads without decompressing, and fewer bytes only at the end.
    fn read_stored(&self, offset: u64, length: u64) -> io::Result<Bytes> {
        match &self.origin {
            Origin::Memory(bytes) => Ok(slice(bytes, offset, length)),
            Origin::Object(object) => Python::attach(|py| {
                let bytes = object.bind(py).call_method1("read_at", (offset, length))?;
                PyResult::Ok(Bytes::from_owner(bytes.extract::<PyBackedBytes>()?))
            })
            .map_err(io::Error::other),
            Origin::File(path) => {
                let file = File::open(path)?;
                let bytes = read_at(&file, offset, length)?;
                match self.is_intact(&file)? {
                    true => Ok(bytes.into()),
                    false => Err(io::Error::other(CHANGED)),
                }
            }
        }
    }

    /// Whether the file is as it was, or has only grown, as it does while a model writes it.
    fn is_intact(&self, file: &File) -> io::Result<bool> {
        let ((length, time, tail), now) = (self.stamp, file.metadata()?);
        Ok((now.len(), (now.mtime(), now.mtime_nsec())) == (length, time)
            || now.len() > length && tail_of(file, length)? == tail)
    }

    fn stream(&self) -> impl Read + Send {
        BufReader::with_capacity(BLOCK as usize, Stream { source: self, position: 0 })
    }

    fn inflated(&self) -> Result<Option<&Inflated>> {
        if let Some(known) = self.inflated.get() {
            return Ok(known.as_ref());
        }
        let mut inflated = None;
        if is_compressed(&self.read_stored(0, 16)?) {
            // Reading first keeps a failure of the source apart from damage to its content.
            let (mut stored, mut bytes) = (Vec::new(), Vec::new());
            self.stream().read_to_end(&mut stored)?;
            let fault = match decompressed(&stored[..]).read_to_end(&mut bytes) {
                Err(fault) if fault.kind() == io::ErrorKind::OutOfMemory => Err(fault)?,
                outcome => outcome.err().map(Error::from),
            };
            inflated = Some(Inflated { bytes: bytes.into(), fault });
        }
        Ok(self.inflated.get_or_init(|| inflated).as_ref())
    }
}

/// Visits some `fields` of the message in `bytes`, which are in order.
fn visit_fields(
    bytes: Bytes,
    fields: &[(Place, usize)],
    visit: &mut impl FnMut(usize, &Message) -> Result<()>,
) -> Result<()> {
    let mut all = Message::fields(bytes).zip(0..);
    for same in fields.chunk_by(|a, b| a.0 == b.0) {
        let place = same[0].0;
        let message = all.find(|(_, index)| *index == place.index).ok_or_else(changed)?.0?;
        if Header::of(&message).fingerprint() != place.fingerprint {
            return Err(changed());
        }
        same.iter().try_for_each(|&(_, number)| visit(number, &message))?;
    }
    Ok(())
}

const CHANGED: &str = "the file has changed since it was opened; open it again";

fn changed() -> Error {
    Error::new(ErrorKind::Io, CHANGED)
}

fn slice(bytes: &Bytes, offset: u64, length: u64) -> Bytes {
    let within = |position: u64| position.min(bytes.len() as u64) as usize;
    bytes.slice(within(offset)..within(offset + length))
}

fn read_at(mut file: &File, offset: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length as usize)?;
    io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
    file.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn stamp_of(file: &File) -> io::Result<Stamp> {
    let now = file.metadata()?;
    Ok((now.len(), (now.mtime(), now.mtime_nsec()), tail_of(file, now.len())?))
}

fn tail_of(file: &File, length: u64) -> io::Result<u64> {
    let mut tail = vec![0; TAIL.min(length) as usize];
    file.read_exact_at(&mut tail, length.saturating_sub(TAIL))?;
    let mut hasher = DefaultHasher::new();
    hasher.write(&tail);
    Ok(hasher.finish())
}

/// A source's stored bytes from the start.
struct Stream<'a> {
    source: &'a Source,
    position: u64,
}

impl Read for Stream<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let bytes = self.source.read_stored(self.position, BLOCK.min(into.len() as u64))?;
        let count = (&bytes[..]).read(into)?;
        self.position += count as u64;
        Ok(count)
    }
}
