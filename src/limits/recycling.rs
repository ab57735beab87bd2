//! Reuses the memory of large messages.
//!
//! A model writes one field after another. If the allocator gives each message's memory back to the
//! system, the page faults on the next one take several times as long as packing it. So each thread
//! keeps a reference to its last few buffers, and fills one again once all its messages are gone.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use bytes::Bytes;

use super::with_capacity;
use crate::error::Result;

/// The allocator reuses shorter buffers by itself.
const SHORTEST: usize = 128 << 10;

/// Enough for a field, the clone that it was made from and the field before it.
const MOST_BUFFERS: usize = 4;

/// As much as glibc's allocator may keep for a thread.
const MOST_BYTES: usize = 64 << 20;

struct Kept {
    bytes: Bytes,
    capacity: usize,
}

thread_local! {
    /// The latest last.
    static KEPT: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
}

/// Gives `None` while the thread is ending.
fn with_kept<T>(body: impl FnOnce(&mut Vec<Kept>) -> Option<T>) -> Option<T> {
    KEPT.try_with(|kept| body(&mut kept.borrow_mut())).ok()?
}

/// An empty buffer for a message of `length` bytes. It is not much longer, since the caller may
/// keep the message.
pub(crate) fn message_buffer(length: usize) -> Result<Vec<u8>> {
    reclaim(length..=length.saturating_add(length / 4)).map_or_else(|| with_capacity(length), Ok)
}

/// An empty buffer to pack about `expected` bytes into. It may be one that an earlier field grew.
pub(crate) fn packing_buffer(expected: usize) -> Result<Vec<u8>> {
    reclaim(expected..=expected.saturating_mul(4)).map_or_else(|| with_capacity(expected), Ok)
}

fn reclaim(capacities: RangeInclusive<usize>) -> Option<Vec<u8>> {
    if *capacities.start() < SHORTEST {
        return None;
    }
    let fits = |kept: &Kept| capacities.contains(&kept.capacity);
    with_kept(|all| {
        let Some(free) = all.iter().rposition(|kept| fits(kept) && kept.bytes.is_unique()) else {
            // So the buffers never add to the most memory that the thread's messages take.
            all.retain(|kept| !kept.bytes.is_unique());
            return None;
        };
        let mut buffer = all.remove(free).bytes.try_into_mut().ok()?;
        buffer.clear();
        Some(buffer.into())
    })
}

/// A copy of `message`.
pub(crate) fn copy_of_message(message: &[u8]) -> Result<Bytes> {
    let mut copy = message_buffer(message.len())?;
    copy.extend_from_slice(message);
    Ok(recyclable(copy))
}

/// Freezes a buffer. It may be handed out again after its last use.
pub(crate) fn recyclable(buffer: Vec<u8>) -> Bytes {
    let (capacity, bytes) = (buffer.capacity(), Bytes::from(buffer));
    if (SHORTEST..=MOST_BYTES).contains(&capacity) {
        with_kept(|all| {
            all.push(Kept { bytes: bytes.clone(), capacity });
            while all.len() > MOST_BUFFERS
                || all.iter().map(|kept| kept.capacity).sum::<usize>() > MOST_BYTES
            {
                all.remove(0);
            }
            Some(())
        });
    }
    bytes
}

/// As [`Bytes::is_unique`], but the reference that this thread keeps does not count.
pub(crate) fn is_only_user(message: &Bytes) -> bool {
    let without_ours = |all: &mut Vec<Kept>| {
        let holds = |kept: &&mut Kept| kept.bytes.as_ptr_range().contains(&message.as_ptr());
        let kept = all.iter_mut().find(holds)?;
        kept.bytes = Bytes::new();
        let is_unique = message.is_unique();
        kept.bytes = message.clone();
        Some(is_unique)
    };
    message.is_unique() || with_kept(without_ours) == Some(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(length: usize) -> Bytes {
        let mut buffer = message_buffer(length).unwrap();
        assert!(buffer.is_empty() && buffer.capacity() >= length);
        buffer.resize(length, 7);
        recyclable(buffer)
    }

    fn kept_bytes() -> usize {
        KEPT.with_borrow(|all| all.iter().map(|kept| kept.capacity).sum())
    }

    #[test]
    fn a_buffer_is_used_again_only_after_its_last_part_is_gone() {
        let (first, length) = (filled(2 * SHORTEST), 2 * SHORTEST);
        let (start, part) = (first.as_ptr(), first.slice(100..200));
        assert!(!is_only_user(&part));
        drop(first);
        assert!(is_only_user(&part));
        let second = filled(length);
        assert_ne!(second.as_ptr(), start);
        drop(part);
        assert_eq!(filled(length).as_ptr(), start);
        assert_eq!(kept_bytes(), 2 * length);
    }

    #[test]
    fn unused_buffers_are_freed_before_one_of_another_length_is_made() {
        for length in [SHORTEST, 2 * SHORTEST, SHORTEST] {
            assert_eq!(filled(length).len(), kept_bytes());
        }
    }

    #[test]
    fn what_a_thread_keeps_is_bounded() {
        let held: Vec<_> = (0..9).map(|_| filled(SHORTEST)).collect();
        assert_eq!(kept_bytes(), MOST_BUFFERS * held[0].len());
        let _held = [(); 3].map(|()| recyclable(with_capacity(MOST_BYTES / 2).unwrap()));
        assert_eq!(kept_bytes(), MOST_BYTES);
    }
}
