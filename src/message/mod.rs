//! A message: its sections' octets, where its fields lie, and the caller's settings.

mod computed;
mod edit;
mod edition_3;
pub(crate) mod framing;
mod imitation;
mod memo;
mod multi;
mod multi_writer;
pub(crate) mod outdated;
mod parts;
mod read_flag;
pub(crate) mod sample;
mod step_memory;
mod storage;
#[cfg(test)]
mod wmo_tables;

use std::sync::Arc;

use bytes::Bytes;
use once_cell::sync::OnceCell;

use crate::error::Result;
use crate::layout::{Field, Layout, Name, Sections, Settings, View};
use crate::value::Datum;

pub(crate) use computed::ComputedKeys;
pub(crate) use imitation::lose;
pub use multi::Fields;
pub(crate) use multi_writer::MultiFieldWriter;
pub(crate) use step_memory::StepEnd;

/// One GRIB field, read and changed through its keys.
///
/// Nothing is decoded until it is asked for. A clone shares the octets, and a change copies only
/// the section that it touches.
#[derive(Clone)]
pub struct Message {
    edition: u8,
    sections: Sections,
    layout: Arc<Layout>,
    settings: Settings,
    /// The whole message as one buffer. It is dropped when a section changes.
    whole: OnceCell<Bytes>,
    memo: memo::Memo,
    origin: FilePosition,
    step_memory: step_memory::StepMemory,
    has_read_converted: read_flag::ReadFlag,
    imitates_eccodes: bool,
    outdated: Option<outdated::Outdated>,
}

/// Where a message was read from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FilePosition {
    /// The offset of its first byte in the file or stream.
    pub offset: u64,
    /// Its position among the source's fields, from 1.
    pub ordinal: u64,
}

impl Message {
    /// Opens the message at the start of `bytes`, without copying them. If the message has several
    /// fields, this gives the first, and [`Message::fields`] gives them all.
    pub fn from_bytes(bytes: impl Into<Bytes>) -> Result<Self> {
        let (edition, whole) = framing::trim(bytes.into())?;
        let message = Self::open(edition, framing::split(edition, &whole, true)?)?;
        Ok(Self { whole: whole.into(), ..message })
    }

    /// Opens a truncated message. Only the sections that are complete have keys.
    pub(crate) fn from_bytes_partial(bytes: impl Into<Bytes>) -> Result<Self> {
        let front = bytes.into();
        let edition = framing::edition(&front)?;
        let message = Self::open(edition, framing::split(edition, &front, false)?)?;
        Ok(Self { whole: front.into(), ..message })
    }

    fn open(edition: u8, sections: Sections) -> Result<Self> {
        let layout = Layout::shared(edition, &sections, framing::end_section(edition) as u8 - 1)?;
        Ok(Self::new(edition, sections, layout))
    }

    #[inline]
    fn new(edition: u8, sections: Sections, layout: Arc<Layout>) -> Self {
        crate::environment::warn_of_ignored();
        let (settings, whole, memo, origin, step_memory) = Default::default();
        Self {
            edition,
            sections,
            layout,
            settings,
            whole,
            memo,
            origin,
            step_memory,
            has_read_converted: Default::default(),
            imitates_eccodes: false,
            outdated: None,
        }
    }

    /// The GRIB edition: 1, 2 or 3. It is 0 for ECMWF's pseudo-GRIB, which holds no field.
    pub fn edition(&self) -> u8 {
        self.edition
    }

    /// The encoded message.
    ///
    /// If a key such as `bitsPerValue` has been set and no values since, the present ones are
    /// repacked first. That fails if the packing can't keep their precision or their gaps.
    pub fn bytes(&self) -> Result<&[u8]> {
        if let Some(outdated) = &self.outdated {
            outdated.warn_if_misread();
        }
        let join = || {
            if let Some(repacked) = self.brought_up_to_date()? {
                repacked.bytes()?;
                return Ok(repacked.whole.into_inner().unwrap_or_default());
            }
            self.joined_afresh()
        };
        Ok(self.whole.get_or_try_init(join)?)
    }

    /// The length of the encoded message.
    pub(crate) fn length(&self) -> usize {
        self.section_offset(self.sections.len())
    }

    /// A section's octets, its length and number included. One that the message lacks is empty.
    #[inline]
    pub(crate) fn section(&self, number: usize) -> &Bytes {
        &self.sections[number]
    }

    pub(crate) fn section_offset(&self, number: usize) -> usize {
        self.sections[..number].iter().map(Bytes::len).sum()
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        View { layout: &self.layout, sections: &self.sections, settings: &self.settings }
    }

    /// The field with this name or alias, whatever computed keys there are.
    #[inline]
    pub(crate) fn field(&self, name: &str) -> Option<Field<'_>> {
        self.view().find(Name::new(name)).map(|id| self.view().field(id))
    }

    /// The integer in the field of exactly this name: the quickest way to read a header.
    #[inline(always)]
    pub(crate) fn coded(&self, name: &str) -> Option<i64> {
        self.coded_by(Name::new(name))
    }

    fn coded_by(&self, name: Name) -> Option<i64> {
        self.view().field(self.layout.find(name)?).long()
    }

    /// Whether the layout has a field or a mark of exactly this name.
    #[inline(always)]
    pub(crate) fn has_field(&self, name: &str) -> bool {
        self.layout.find(Name::new(name)).is_some()
    }

    /// A setting, if the caller has given it.
    #[inline]
    pub(crate) fn setting(&self, name: &str) -> Option<&Datum> {
        self.settings.get(name)
    }

    pub(crate) fn origin(&self) -> FilePosition {
        self.origin
    }

    pub(crate) fn set_origin(&mut self, offset: u64, ordinal: u64) {
        self.origin = FilePosition { offset, ordinal };
    }
}

impl std::fmt::Debug for Message {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Message(edition {}, {} bytes)", self.edition, self.length())
    }
}
