//! Finds where messages start and end, among bulletin headers, padding and damage.
//!
//! The scanner never reads past the end of a sound message, so it can share a stream with its
//! caller. After a damaged one it goes on just behind that message's marker: a message that was
//! cut short overlaps the next.

use std::io::ErrorKind::Interrupted;

use bytes::Bytes;

use super::foreign::{identify, is_text};
use super::header::header_length;
use super::source::ByteSource;
use crate::error::{Error, Result, error, fail};
use crate::limits::{Limit, message_buffer, recyclable, reserve};
use crate::log::warn_once;
use crate::message::framing::{END_MARKER, Length, START_MARKER, is_pseudo, stated_length};

/// Bytes read at a time while searching. No message is as short.
const WINDOW: usize = 32;
/// From this length on, the end marker is checked before the message is read.
const LOOK_AHEAD_FROM: usize = 4 << 20;
/// Below this length, seeking past a part of a message saves nothing.
const SKIP_FROM: usize = 16 << 10;

/// At least this much of what precedes a message is kept, if that is asked for.
const LONGEST_PREAMBLE: usize = 64 << 10;

/// What the markers of GRIB and pseudo-GRIB, and the end marker, start with.
const INITIALS: &[u8] = b"GBTD7";
/// An end marker after fewer bytes than these is a number in a bulletin's heading.
const SHORTEST_STRAY: u64 = 48;

/// The beginning of a message, as far as the search has read it.
pub(crate) struct MessageStart {
    pub(crate) offset: u64,
    pub(crate) length: usize,
    window: [u8; WINDOW],
}

impl MessageStart {
    fn end(&self) -> u64 {
        self.offset + self.length as u64
    }
}

pub(crate) struct Scanner<S: ?Sized> {
    position: u64,
    /// Whether the search began at the first byte and has met no marker.
    has_found_nothing: bool,
    /// Whether the search has passed the marker as a word in some text.
    saw_word: bool,
    /// What the first bytes say the input is, until a sound message proves them wrong.
    foreign: Option<&'static str>,
    /// Whether the search is within a message that has been reported as damaged.
    in_damage: bool,
    /// Where the search has passed the end of a message whose start it did not find.
    stray_end: Option<u64>,
    /// If it is wanted, what the last search has skipped, or the end of that if it is long.
    pub(super) preamble: Option<Vec<u8>>,
    /// Whether BUFR messages are found too, for tools that only count or copy bytes.
    pub(super) finds_bufr: bool,
    source: S,
}

impl<S> Scanner<S> {
    /// A scanner of `source`, which stands at byte `position`.
    pub(crate) fn new(source: S, position: u64) -> Self {
        let (saw_word, foreign, in_damage, stray_end, preamble, finds_bufr) = Default::default();
        Self {
            position,
            has_found_nothing: position == 0,
            saw_word,
            foreign,
            in_damage,
            stray_end,
            preamble,
            finds_bufr,
            source,
        }
    }
}

impl<S: ByteSource + ?Sized> Scanner<S> {
    pub(crate) fn position(&self) -> u64 {
        self.position
    }

    pub(super) fn is_seekable(&self) -> bool {
        self.source.is_seekable()
    }

    /// The next message, which the caller then takes, skips or puts back. `None` at the end.
    pub(crate) fn find(&mut self) -> Result<Option<MessageStart>> {
        let mut window = [0; WINDOW];
        let found = self.find_marker(&mut window)?;
        self.has_found_nothing &= found.is_none();
        if let Some(end) = self.stray_end.take().filter(|_| !self.has_found_nothing) {
            warn_once!(
                "a message that ends at byte {end} is passed over: it is no GRIB, or its start \
                 is damaged"
            );
        }
        let Some(filled) = found else { return self.end() };
        let offset = self.position - filled as u64;
        match self.measure(&window[..filled]) {
            Ok(length) => Ok(Some(MessageStart { offset, length, window })),
            Err(error) => self.reject(offset, &window[..filled], error),
        }
    }

    /// Once the search is over: why an input that is not empty held no message.
    pub(crate) fn why_no_message(&self) -> Option<Error> {
        (self.has_found_nothing && self.position > 0).then(|| match self.foreign {
            Some(what) => error!(InvalidMessage, "no GRIB message: the input is {what}"),
            None => error!(InvalidMessage, "no GRIB message in {} bytes", self.position),
        })
    }

    /// The whole message.
    pub(crate) fn take(&mut self, start: &MessageStart) -> Result<Bytes> {
        if let Some(bytes) = self.source.share(start.offset, start.length) {
            self.conclude(start, &start.window, check_end(start, &bytes))?;
            self.go_to(start.end())?;
            return Ok(bytes);
        }
        if start.length >= LOOK_AHEAD_FROM && self.source.is_seekable() {
            self.seek_end_marker(start)?;
            self.go_to(start.offset + WINDOW as u64)?;
        }
        let mut bytes = match message_buffer(start.length) {
            Ok(buffer) => buffer,
            Err(error) => return self.reject(start.offset, &start.window, error),
        };
        bytes.extend_from_slice(&start.window);
        self.extend(&mut bytes, start.length)?;
        self.conclude(start, &bytes, check_end(start, &bytes))?;
        Ok(recyclable(bytes))
    }

    /// The message up to its data section, or all of it if it has several.
    pub(crate) fn take_header(&mut self, start: &MessageStart) -> Result<Bytes> {
        if !self.can_skip(start) {
            let mut bytes = self.take(start)?;
            if let Length::Known(count) = header_length(&bytes, start.length) {
                bytes.truncate(count as usize);
            }
            return Ok(bytes);
        }
        self.seek_end_marker(start)?;
        self.go_to(start.offset + WINDOW as u64)?;
        let mut bytes = start.window.to_vec();
        let outcome = self
            .read_until(&mut bytes, |prefix| Ok(header_length(prefix, start.length)))
            .and_then(|count| self.extend_fully(&mut bytes, count as usize));
        self.go_to(start.end())?;
        outcome.map(|()| bytes.into())
    }

    /// Passes over the message, checking only that it ends where it says.
    pub(crate) fn skip(&mut self, start: &MessageStart) -> Result<()> {
        if self.can_skip(start) { self.seek_end_marker(start) } else { self.take(start).map(drop) }
    }

    /// Leaves the message for the next search to find again.
    pub(crate) fn put_back(&mut self, start: &MessageStart) -> Result<()> {
        self.unread(&start.window)
    }

    /// Goes back to an earlier position, if the source can.
    pub(crate) fn return_to(&mut self, position: u64) -> Result<()> {
        if self.source.is_seekable() { self.go_to(position) } else { Ok(()) }
    }

    /// Leaves the message, but for its marker, so that the next search finds the one after it.
    pub(crate) fn abandon(&mut self, start: &MessageStart) -> Result<()> {
        self.in_damage = true;
        self.unread(&start.window[START_MARKER.len()..])
    }

    /// As in ecCodes, an input that has `GRIB` only as a word in text gives an unsupported edition.
    fn end(&mut self) -> Result<Option<MessageStart>> {
        if self.saw_word
            && let Some(reason) = self.why_no_message()
        {
            self.has_found_nothing = false;
            fail!(UnsupportedEdition, "{reason}");
        }
        Ok(None)
    }

    fn can_skip(&self, start: &MessageStart) -> bool {
        start.length >= SKIP_FROM && self.source.is_seekable()
    }

    /// Slides the window until it opens with a marker, and says how much of it is filled.
    fn find_marker(&mut self, window: &mut [u8; WINDOW]) -> Result<Option<usize>> {
        let (mut filled, origin) = (0, self.position);
        self.preamble.iter_mut().for_each(Vec::clear);
        loop {
            let is_opening = self.position == 0;
            filled += self.fill(&mut window[filled..])?;
            let seen = &window[..filled];
            if opens_message(seen) || self.finds_bufr && bufr_length(seen).is_some() {
                return Ok(Some(filled));
            }
            self.saw_word |= seen.starts_with(START_MARKER);
            let here = self.position - filled as u64;
            if seen.starts_with(END_MARKER) && !self.in_damage && here - origin >= SHORTEST_STRAY {
                self.stray_end = Some(here + END_MARKER.len() as u64);
            }
            if is_opening {
                self.foreign = identify(seen);
            }
            let next = (1..filled).find(|&at| INITIALS.contains(&seen[at])).unwrap_or(filled);
            if next == filled && filled < WINDOW {
                return Ok(None);
            }
            if let Some(preamble) = &mut self.preamble {
                if preamble.len() > 2 * LONGEST_PREAMBLE {
                    preamble.drain(..LONGEST_PREAMBLE);
                }
                preamble.extend_from_slice(&seen[..next]);
            }
            window.copy_within(next..filled, 0);
            filled -= next;
        }
    }

    /// The length that the message states. The source stays just behind the window.
    fn measure(&mut self, window: &[u8]) -> Result<usize> {
        let length = match bufr_length(window).map_or_else(|| stated_length(window), Ok)? {
            Length::Known(length) => length,
            Length::Need(_) => {
                let mut prefix = window.to_vec();
                let length = self.read_until(&mut prefix, stated_length);
                self.unread(&prefix[window.len()..])?;
                length?
            }
        };
        if length < WINDOW as u64 {
            fail!(WrongLength, "it states a length of only {length} bytes");
        }
        if window.len() < WINDOW {
            fail!(
                PrematureEndOfFile,
                "the input ends after {} of its {length} bytes",
                window.len()
            );
        }
        Limit::MessageBytes.admit(length)
    }

    /// Reads on until `prefix` is long enough for `judge` to tell a length.
    fn read_until(
        &mut self,
        prefix: &mut Vec<u8>,
        judge: impl Fn(&[u8]) -> Result<Length>,
    ) -> Result<u64> {
        loop {
            match judge(prefix)? {
                Length::Known(length) => return Ok(length),
                Length::Need(count) => self.extend_fully(prefix, count)?,
            }
        }
    }

    /// Checks the end marker without reading what lies before it, and stops behind it.
    fn seek_end_marker(&mut self, start: &MessageStart) -> Result<()> {
        let mut last = [0; END_MARKER.len()];
        self.go_to(start.end() - last.len() as u64)?;
        let verdict = if self.fill(&mut last)? < last.len() {
            Err(error!(PrematureEndOfFile, "the input ends within its {} bytes", start.length))
        } else {
            check_end_marker(start, &last)
        };
        self.conclude(start, &start.window, verdict)
    }

    fn conclude(&mut self, start: &MessageStart, read: &[u8], verdict: Result<()>) -> Result<()> {
        verdict.or_else(|error| self.reject(start.offset, read, error))?;
        (self.foreign, self.in_damage) = (None, false);
        Ok(())
    }

    /// Steps back to just behind the marker of a damaged message, of which `read` has been read.
    #[cold]
    fn reject<T>(&mut self, offset: u64, read: &[u8], error: Error) -> Result<T> {
        self.in_damage = true;
        if self.source.is_seekable() {
            self.go_to(offset + START_MARKER.len() as u64)?;
        } else {
            self.unread(&read[START_MARKER.len()..])?;
        }
        let error = error.within(format_args!("message at byte {offset}"));
        Err(match self.foreign {
            Some(what) => error.within(format_args!("the input is {what}")),
            None => error,
        })
    }

    /// Fills `into`, unless the input ends first.
    fn fill(&mut self, into: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < into.len() {
            match self.source.read(&mut into[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == Interrupted => {}
                Err(error) => return Err(self.failure(error)),
            }
        }
        self.position += filled as u64;
        Ok(filled)
    }

    /// Reads until `bytes` holds `length` bytes or the input ends.
    fn extend(&mut self, bytes: &mut Vec<u8>, length: usize) -> Result<()> {
        let before = bytes.len();
        let count = length.saturating_sub(before);
        reserve(bytes, count)?;
        let outcome = self.source.append(bytes, count);
        self.position += (bytes.len() - before) as u64;
        outcome.map_err(|error| self.failure(error))
    }

    fn extend_fully(&mut self, bytes: &mut Vec<u8>, length: usize) -> Result<()> {
        self.extend(bytes, length)?;
        if bytes.len() < length {
            fail!(PrematureEndOfFile, "the input ends after {} bytes of its header", bytes.len());
        }
        Ok(())
    }

    fn unread(&mut self, bytes: &[u8]) -> Result<()> {
        self.source.unread(bytes).map_err(|error| self.failure(error))?;
        self.position -= bytes.len() as u64;
        Ok(())
    }

    pub(crate) fn go_to(&mut self, position: u64) -> Result<()> {
        let distance = position.wrapping_sub(self.position) as i64;
        self.source.seek_by(distance).map_err(|error| self.failure(error))?;
        self.position = position;
        Ok(())
    }

    #[cold]
    fn failure(&self, error: std::io::Error) -> Error {
        error!(Io, "can't read at byte {}: {error}", self.position).caused_by(error)
    }
}

/// Whether these bytes open with the marker, other than as a word in a bulletin's text.
fn opens_message(bytes: &[u8]) -> bool {
    let is_prose = |rest: &[u8]| !rest.is_empty() && is_text(&rest[..rest.len().min(4)]);
    bytes.strip_prefix(START_MARKER).is_some_and(|rest| !is_prose(rest)) || is_pseudo(bytes)
}

/// The length that a message of BUFR edition 2, 3 or 4 states (WMO-No. 306, FM 94, section 0).
fn bufr_length(bytes: &[u8]) -> Option<Length> {
    let [b'B', b'U', b'F', b'R', high, middle, low, 2..=4, ..] = *bytes else { return None };
    Some(Length::Known(u32::from_be_bytes([0, high, middle, low]).into()))
}

fn check_end(start: &MessageStart, bytes: &[u8]) -> Result<()> {
    let (read, length) = (bytes.len(), start.length);
    if read < length {
        fail!(PrematureEndOfFile, "the input ends after {read} of its {length} bytes");
    }
    check_end_marker(start, bytes)
}

fn check_end_marker(start: &MessageStart, last: &[u8]) -> Result<()> {
    if !last.ends_with(END_MARKER) {
        fail!(WrongLength, "its stated {} bytes do not end in 7777", start.length);
    }
    Ok(())
}
