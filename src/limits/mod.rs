//! Bounds on what a message may ask for.

mod allocation;
mod recycling;

use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::{Result, error, fail};
pub(crate) use allocation::{filled, reserve, with_capacity, zeroed};
pub(crate) use recycling::{
    copy_of_message, is_only_user, message_buffer, packing_buffer, recyclable,
};

/// A bound on what the library reads or writes. Each holds for the whole process.
///
/// ```
/// use gribforge::Limit;
///
/// assert!(Limit::Points.get() > 650_000_000, "a global 1 km field fits");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one message.
    MessageBytes,
    /// Points in one field.
    Points,
    /// Items in one list of a header, such as `pl` or `pv`.
    ListItems,
}

const CEILINGS: [u64; 3] = [1 << 34, 1_500_000_000, 1 << 20];

static IN_FORCE: [AtomicU64; 3] =
    [AtomicU64::new(CEILINGS[0]), AtomicU64::new(CEILINGS[1]), AtomicU64::new(CEILINGS[2])];

impl Limit {
    /// The bound in force.
    pub fn get(self) -> u64 {
        IN_FORCE[self as usize].load(Ordering::Relaxed)
    }

    /// The default, which is also the highest bound that [`Limit::set`] accepts.
    pub fn ceiling(self) -> u64 {
        CEILINGS[self as usize]
    }

    /// Puts another bound in force, at most [`Limit::ceiling`].
    pub fn set(self, bound: u64) -> Result<()> {
        if bound > self.ceiling() {
            fail!(OutOfRange, "the limit on {} is at most {}", self.subject(), self.ceiling());
        }
        IN_FORCE[self as usize].store(bound, Ordering::Relaxed);
        Ok(())
    }

    /// Passes a size that a message or a caller states, if it is within the bound.
    pub(crate) fn admit(self, size: u64) -> Result<usize> {
        let bound = self.get();
        usize::try_from(size).ok().filter(|_| size <= bound).ok_or_else(|| {
            error!(MessageTooLarge, "{size} {} are over the limit of {bound}", self.subject())
        })
    }

    fn subject(self) -> &'static str {
        match self {
            Self::MessageBytes => "bytes in a message",
            Self::Points => "points in a field",
            Self::ListItems => "items in a list",
        }
    }
}
