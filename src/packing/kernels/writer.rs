//! Appending integers of any width, without a branch on how many bits are waiting.

/// The most bits that one step takes: with seven that wait, they fit in a word.
pub(crate) const MOST_AT_ONCE: u32 = 56;

/// Appends big-endian integers to a buffer, in which the caller has reserved room.
///
/// Each step stores a whole word, and moves on by the octets that are complete.
pub(crate) struct Writer<'a> {
    out: &'a mut Vec<u8>,
    /// The start of `out`, and its capacity. They are kept here to stay in registers.
    start: *mut u8,
    capacity: usize,
    /// The octets that are complete. `out` learns of them in [`Writer::align`].
    length: usize,
    /// The low `held` bits belong to the next octet.
    pending: u64,
    held: u32,
}

impl<'a> Writer<'a> {
    #[inline(always)]
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        let (start, capacity, length) = (out.as_mut_ptr(), out.capacity(), out.len());
        Self { out, start, capacity, length, pending: 0, held: 0 }
    }

    /// Appends `value`, which must fit in `bits` bits, at most 64.
    #[inline(always)]
    pub fn put(&mut self, value: u64, bits: u32) {
        if bits > MOST_AT_ONCE {
            self.put_all([(value >> 32, bits - 32), (value & u64::from(u32::MAX), 32)]);
        } else {
            self.put_all([(value, bits)]);
        }
    }

    /// Appends each value in its number of bits, which is at most [`MOST_AT_ONCE`].
    #[inline(always)]
    pub fn put_all<const N: usize>(&mut self, items: [(u64, u32); N]) {
        if self.capacity - self.length < 8 * N {
            (self.start, self.capacity) = grow(self.out, self.length, 8 * N);
        }
        for (value, bits) in items {
            debug_assert!(bits <= MOST_AT_ONCE && value >> bits == 0);
            let held = (self.held + bits) % 64;
            self.pending = self.pending.wrapping_shl(bits) | value;
            let word = self.pending.rotate_right(held);
            // SAFETY: there is room for a word for each item, and an item moves on by less.
            unsafe { self.start.add(self.length).cast::<[u8; 8]>().write(word.to_be_bytes()) };
            (self.length, self.held) = (self.length + held as usize / 8, held % 8);
        }
    }

    /// Appends a string of `count` bytes that ends with `last`. `store` gets a number of bits and
    /// room for 64 bytes, and writes the string there behind that many zero bits.
    ///
    /// # Safety
    /// `store` writes at least one byte, at least `count`, and at most 64.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub unsafe fn put_bytes(&mut self, count: usize, last: u8, store: impl FnOnce(u32, *mut u8)) {
        if self.capacity - self.length < 64 {
            (self.start, self.capacity) = grow(self.out, self.length, 64);
        }
        // SAFETY: there is room for 64 bytes, of which `store` writes the first.
        unsafe {
            let place = self.start.add(self.length);
            store(self.held, place);
            *place |= (self.pending << (8 - self.held)) as u8;
        }
        self.length += count;
        self.pending = std::hint::select_unpredictable(count == 0, self.pending, last.into());
    }

    /// Pads with zeros to a whole octet, and makes all that was put part of the buffer.
    #[inline(always)]
    pub fn align(&mut self) {
        self.put_all([(0, self.held.wrapping_neg() % 8)]);
        // SAFETY: the words that were stored cover every octet up to `length`.
        unsafe { self.out.set_len(self.length) };
    }
}

#[cold]
fn grow(out: &mut Vec<u8>, length: usize, more: usize) -> (*mut u8, usize) {
    // SAFETY: the writer has stored every octet up to `length`.
    unsafe { out.set_len(length) };
    out.reserve_exact(more.max(length / 64));
    (out.as_mut_ptr(), out.capacity())
}
