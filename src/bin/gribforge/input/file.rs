//! Opening an input file, or standard input.

use std::path::Path;
use std::{fmt, io};

use gribforge::internal::{before_data, is_index_file, printable};
use gribforge::{Message, Reader};

use crate::failure::{Failure, Outcome};
use crate::{signals, truncation};

/// How much of each message a tool is likely to need.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    /// All of it.
    #[default]
    Whole,
    /// The keys. The packed data stay on the disk unless a key needs them.
    Keys,
    /// Only the sections before the data. The keys of the packing and the values are absent.
    Headers,
    /// As `Keys`, for a tool that wants no key of the data and comes back for the whole message.
    /// Where it can come back, only the sections before the data are read.
    Labels,
}

impl Access {
    /// The part of a message that a tool gets to see.
    pub fn restrict(self, message: Message) -> gribforge::Result<Message> {
        if self == Self::Headers { before_data(&message) } else { Ok(message) }
    }
}

/// A file, or with the path `-` standard input, and how to read it.
#[derive(Clone, Copy)]
pub struct InputFile<'a> {
    pub path: &'a Path,
    pub access: Access,
    /// Whether a message with several fields stays in one piece.
    pub keeps_whole: bool,
    /// Whether each message keeps the bulletin header before it.
    pub keeps_bulletin_headers: bool,
}

impl fmt::Display for InputFile<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&printable(&self.path.to_string_lossy()))
    }
}

impl<'a> InputFile<'a> {
    /// A file whose messages are read whole.
    pub fn of_messages(path: &'a Path, access: Access) -> Self {
        Self { path, access, keeps_whole: true, keeps_bulletin_headers: false }
    }

    fn is_standard_input(self) -> bool {
        self.path.as_os_str() == "-"
    }

    pub fn is_index(self) -> bool {
        !self.is_standard_input() && is_index_file(self.path)
    }

    /// How many bytes reading will pass, if that is known: it is a regular, uncompressed file.
    pub fn size(self) -> Option<u64> {
        let metadata = self.path.metadata().ok().filter(|_| !self.is_standard_input())?;
        let is_plain =
            metadata.is_file() && !self.is_index() && Reader::open(self.path).ok()?.is_seekable();
        is_plain.then_some(metadata.len())
    }

    pub fn open(self, offset: u64) -> Outcome<Reader<'static>> {
        if !self.is_standard_input() {
            truncation::note(self.path);
        }
        let opened = match self.access {
            _ if self.is_standard_input() => Ok(Reader::new(io::stdin())),
            _ if self.path.is_dir() => return Err(Failure::new("Is a directory").within(self)),
            Access::Whole => Reader::open(self.path),
            Access::Labels => Reader::open(self.path)
                .map(|reader| if reader.is_seekable() { reader.headers_only() } else { reader }),
            #[expect(unsafe_code, reason = "maps a file")]
            Access::Keys | Access::Headers => {
                signals::fail_on_lost_pages();
                // SAFETY: this program never writes into an input, and ends if another shortens
                // it. That none rewrites it in place is a condition that the manual states.
                unsafe { Reader::map(self.path) }
            }
        };
        let mut reader = opened.map_err(|error| Failure::new(error.to_string()))?;
        if offset > 0 {
            let fault = |error| Failure::new(format!("Invalid file offset: {error}")).within(self);
            reader.seek(offset).map_err(fault)?;
        }
        if self.keeps_bulletin_headers {
            reader.keep_preambles();
        }
        Ok(if self.keeps_whole { reader.whole_messages() } else { reader })
    }
}
