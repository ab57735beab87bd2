//! The memory that `codes_get_message` lends.
//!
//! ecCodes edits a message in place, and programs read the result through a pointer that they took
//! before. Here a set makes new sections. So a handle that has lent its message copies them back to
//! the lent memory, for as long as the length stays. No other message may share that memory.

use bytes::Bytes;

use crate::error::Result;
use crate::limits;
use crate::message::Message;

/// Below this length, copying a message is faster than checking whether a copy is needed.
const WORTH_SPARING_A_COPY: usize = 8192;

pub(super) struct Loan {
    lent: Option<Bytes>,
    /// Whether another message may have the same piece of memory as the handle's.
    may_be_shared: bool,
}

impl Loan {
    /// Nothing is lent yet, and the message is in memory that is not its own.
    pub(super) const SHARED: Self = Self { lent: None, may_be_shared: true };

    /// Nothing is lent yet.
    #[inline]
    pub(super) fn none(message: &mut Message) -> Self {
        let length = message.joined().map(Bytes::len);
        let may_be_shared =
            length.is_some_and(|length| length < WORTH_SPARING_A_COPY || !message.is_sole_owner());
        Self { lent: None, may_be_shared }
    }

    /// The memory with the encoded message, which lasts while the loan does.
    pub(super) fn lend(&mut self, message: &Message) -> Result<&[u8]> {
        if self.lent.is_none() {
            let bytes = message.bytes()?;
            self.lent = if self.may_be_shared {
                Some(limits::copy_of_message(bytes)?)
            } else {
                message.joined().cloned()
            };
        }
        Ok(self.lent.as_deref().unwrap_or_default())
    }

    /// A clone of the message that later changes to the handle don't affect.
    pub(super) fn clone_of(&mut self, message: &Message) -> Result<Message> {
        let mut clone = message.clone();
        if self.lent.is_some() {
            clone.detach()?;
        } else {
            self.may_be_shared |= clone.joined().is_some();
        }
        Ok(clone)
    }

    /// Updates the lent memory after the message has changed.
    #[inline]
    pub(super) fn follow(&mut self, message: &mut Message) {
        match self.lent.as_ref().filter(|lent| lent.len() == message.length()) {
            Some(lent) => write_back(message, lent),
            None => *self = Self::none(message),
        }
    }
}

/// Copies the message into `lent`, which has the same length, and makes the message refer to it.
fn write_back(message: &mut Message, lent: &Bytes) {
    let moves = message.sections().iter().scan(lent.as_ptr().cast_mut(), |next, section| {
        let place = std::mem::replace(next, next.wrapping_add(section.len()));
        Some((section.as_ptr(), place, section.len()))
    });
    let moves: Vec<_> = moves.filter(|&(from, to, length)| from != to && length > 0).collect();

    // Sections that are still in the lent memory may have to shift there. In this order none is
    // overwritten before it has moved.
    let (old, new): (Vec<_>, Vec<_>) =
        moves.into_iter().partition(|(from, ..)| lent.as_ptr_range().contains(from));
    let (down, up): (Vec<_>, Vec<_>) = old.into_iter().partition(|&(from, to, _)| from > to);
    for (from, to, length) in down.into_iter().chain(up.into_iter().rev()).chain(new) {
        // SAFETY: the sections fill `lent` exactly. That is a vector's memory to which only this
        // message refers, and nothing reads the message while it is being changed.
        unsafe { to.copy_from(from, length) };
    }
    message.move_into(lent.clone());
}

#[cfg(test)]
mod tests {
    use super::*;

    fn large_field() -> Message {
        let mut message = Message::sample("GRIB2").unwrap();
        message.set("bitsPerValue", 16).unwrap();
        message.set("values", &Vec::from_iter((0..9000).map(f64::from))).unwrap();
        message
    }

    #[test]
    fn a_packed_field_is_lent_without_a_copy_unless_a_clone_shares_it() {
        let is_copied = |message: &mut Message| {
            Loan::none(message).lend(message).unwrap().as_ptr() != message.bytes().unwrap().as_ptr()
        };
        let mut message = large_field();
        assert!(!is_copied(&mut message));
        assert!(is_copied(&mut message.clone()));
    }

    #[test]
    fn sections_shift_either_way_when_one_grows_as_much_as_another_shrinks() {
        for (before, after) in [((0, 8), (8, 0)), ((8, 0), (0, 8))] {
            let resize = |message: &mut Message, (first, last): (usize, usize)| {
                let padded = |number: usize, length: usize| {
                    let mut octets = large_field().section(number).to_vec();
                    octets.resize(octets.len() + length, 0);
                    (number, Bytes::from(octets))
                };
                message.replace_sections([padded(1, first), padded(7, last)]).unwrap();
            };
            let mut message = large_field();
            resize(&mut message, before);
            message.detach().unwrap();
            let mut loan = Loan::none(&mut message);
            let start = loan.lend(&message).unwrap().as_ptr();
            resize(&mut message, after);
            let wanted = message.clone().bytes().unwrap().to_vec();
            loan.follow(&mut message);
            let lent = loan.lend(&message).unwrap();
            assert!(lent.as_ptr() == start && lent == wanted);
        }
    }
}
