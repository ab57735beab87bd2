//! Access to the memory that holds a message, for interfaces that hand out pointers to it.

use bytes::Bytes;

use super::{Message, Sections};
use crate::error::Result;
use crate::limits;

impl Message {
    /// The encoded message, if it is in one piece already.
    pub(crate) fn joined(&self) -> Option<&Bytes> {
        self.whole.get()
    }

    /// A copy of all sections, in one piece.
    pub(crate) fn joined_afresh(&self) -> Result<Bytes> {
        let mut whole = limits::message_buffer(self.length())?;
        self.sections.iter().for_each(|section| whole.extend_from_slice(section));
        Ok(limits::recyclable(whole))
    }

    pub(crate) fn sections(&self) -> &Sections {
        &self.sections
    }

    /// Whether the encoded message equals `octets`. A section that is a slice of `octets` at the
    /// right offset is not compared byte by byte.
    pub(crate) fn has_octets(&self, mut octets: &[u8]) -> bool {
        let is_next = |section: &Bytes| {
            let next = octets.split_off(..section.len());
            next.is_some_and(|next| next.as_ptr() == section.as_ptr() || next == section)
        };
        self.sections.iter().all(is_next) && octets.is_empty()
    }

    /// Takes its sections from `whole`, which has the same octets.
    pub(crate) fn move_into(&mut self, whole: Bytes) {
        self.adopt(whole, self.section_lengths());
    }

    /// Whether the message is one contiguous buffer that nothing else refers to.
    pub(crate) fn is_sole_owner(&mut self) -> bool {
        let lengths = self.section_lengths();
        let Some(whole) = self.joined().filter(|whole| whole.len() == self.length()).cloned()
        else {
            return false;
        };
        (self.sections, self.whole) = Default::default();
        let is_unique = limits::is_only_user(&whole);
        self.adopt(whole, lengths);
        is_unique
    }
}
