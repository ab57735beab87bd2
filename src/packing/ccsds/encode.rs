//! From values to a stream. Between options of equal length, the choice is libaec's.

use super::{BATCH, Format, REST_OF_SEGMENT, SEGMENT, predictor};
use crate::error::Result;
use crate::limits;
use crate::packing::bits::{self, MOST_AT_ONCE};
use crate::packing::kernels::{Kernels, SHORT_RUN};

/// Up to this width, a usual block's codes add up in 32 bits.
const SUMMABLE_BITS: u32 = 26;

#[inline(always)]
pub(super) fn stream(
    kernels: impl Kernels,
    format: Format,
    count: usize,
    fill: &dyn Fn(usize, &mut [u32]),
    out: &mut Vec<u8>,
) -> Result<()> {
    // No block is longer than an uncoded one, its identifier and the padding of its interval.
    let longest = bits::octets_for(format.block_size, format.bits) + 2;
    limits::reserve(out, count.div_ceil(format.block_size) * longest + 128)?;
    let mut writer = Writer {
        format,
        out: bits::Writer::new(out),
        reference: None,
        zero_blocks: 0,
        low_bits: 0,
    };
    // The sample before the batch comes first.
    let (mut samples, mut codes) = ([0; 1 + BATCH], [0; BATCH]);
    let (interval, batch) = format.spans();
    let mut plans = [Plan::default(); BATCH / SHORT_RUN];
    let is_usual = format.block_size == SHORT_RUN && format.bits <= SUMMABLE_BITS;
    for first in (0..count).step_by(interval) {
        let (mut blocks, end) = (0, count.min(first + interval));
        for start in (first..end).step_by(batch) {
            let length = batch.min(end - start);
            let whole = length.next_multiple_of(format.block_size);
            fill(start, &mut samples[1..=length]);
            let last = samples[length];
            samples[length..=whole].fill(last);
            if format.preprocess && blocks == 0 {
                writer.reference = Some(samples[1]);
                samples[0] = samples[1] ^ format.sign;
            }
            if format.sign != 0 {
                samples[1..].iter_mut().for_each(|sample| *sample ^= format.sign);
            }
            let codes = if format.preprocess {
                predictor::map(&samples[..=whole], format.largest_sample(), &mut codes);
                samples[0] = samples[whole];
                &codes[..whole]
            } else {
                &samples[1..=whole]
            };
            let (usual, mut index) = (if is_usual { codes.as_chunks().0 } else { &[] }, 0);
            for (plan, block) in plans.iter_mut().zip(usual) {
                (plan.low_bits, plan.sums) = kernels.high_sums(block);
            }
            while index < whole / format.block_size {
                let run = index.min(usual.len())..usual.len();
                let mut written =
                    writer.usual_blocks(kernels, &usual[run.clone()], &mut plans[run]);
                if written == 0 {
                    writer.block(kernels, &codes[index * format.block_size..][..format.block_size]);
                    written = 1;
                }
                (index, blocks) = (index + written, blocks + written);
                if blocks % SEGMENT == 0 {
                    writer.zeros(true);
                }
            }
        }
        writer.zeros(true);
        if format.pad_interval {
            writer.out.align();
        }
    }
    writer.out.align();
    Ok(())
}

/// What is known of a block of the usual size, as it passes through the stages of its coding.
#[derive(Clone, Copy, Default)]
struct Plan {
    /// At first those from which on `sums` are taken (see [`Kernels::high_sums`]), then the best.
    low_bits: u32,
    sums: [u16; 4],
    unary: [[u64; 4]; 2],
}

impl Plan {
    /// The low bits that make the block shortest, and the sum of the high parts that they leave.
    /// Between splits that tie, the one nearest to the `last` block's is taken.
    #[inline(always)]
    fn best_split(&self, last: u32) -> (u32, u32) {
        // One more low bit costs a bit for each code.
        const COST: u16 = SHORT_RUN as u16;
        let (mut least, mut most) = (self.low_bits, self.low_bits);
        for index in 0..3 {
            let saving = self.sums[index] - self.sums[index + 1];
            (least, most) = (least + u32::from(saving > COST), most + u32::from(saving >= COST));
        }
        let best = last.max(least).min(most);
        (best, self.sums[(best - self.low_bits) as usize % 4].into())
    }
}

struct Writer<'a> {
    format: Format,
    out: bits::Writer<'a>,
    /// The interval's reference sample, until the block that carries it is written.
    reference: Option<u32>,
    /// The run of zero blocks that is not yet written.
    zero_blocks: usize,
    /// Where the last block's codes were best split.
    low_bits: u32,
}

impl Writer<'_> {
    /// Writes the first of `blocks` as [`Writer::block`] would, for as long as that is as split codes
    /// of a moderate length without a reference sample, and says how many. Each stage has a short
    /// loop of its own, with no branch that is hard to predict.
    #[inline(always)]
    fn usual_blocks(
        &mut self,
        kernels: impl Kernels,
        blocks: &[[u32; SHORT_RUN]],
        plans: &mut [Plan],
    ) -> usize {
        if self.zero_blocks > 0 || self.reference.is_some() {
            return 0;
        }
        let (Format { bits, id_bits, .. }, mut count) = (self.format, 0);
        let most_low_bits = (self.format.uncoded_id().saturating_sub(2)).min(MOST_AT_ONCE / 4);
        for (plan, codes) in plans.iter_mut().zip(blocks) {
            let (low_bits, high_parts) = plan.best_split(self.low_bits);
            let length = high_parts + SHORT_RUN as u32 * (low_bits + 1);
            if (low_bits > most_low_bits)
                | (length >= SHORT_RUN as u32 * bits)
                | (plan.sums[0] == 0)
                | (id_bits == 1)
                || high_parts << low_bits < length && paired_length(codes) <= length.into()
            {
                break;
            }
            (plan.low_bits, self.low_bits, count) = (low_bits, low_bits, count + 1);
        }
        for (plan, codes) in plans[..count].iter_mut().zip(blocks) {
            plan.unary = kernels.unary_words(codes, plan.low_bits);
        }
        for (&Plan { low_bits, unary: [words, lengths], .. }, codes) in
            plans[..count].iter().zip(blocks)
        {
            let (id, [first, second, third, fourth]) = (u64::from(low_bits + 1), lengths);
            let (front, back) = (id_bits + (first + second) as u32, (third + fourth) as u32);
            if front.max(back) <= MOST_AT_ONCE {
                let start = (id.wrapping_shl(first as u32) | words[0]).wrapping_shl(second as u32)
                    | words[1];
                self.out.put_all([
                    (start, front),
                    (words[2].wrapping_shl(fourth as u32) | words[3], back),
                ]);
            } else {
                self.out.put(id, id_bits);
                self.unary_parts(codes, low_bits, [words, lengths]);
            }
            kernels.put_low_parts(codes, low_bits, &mut self.out);
        }
        count
    }

    /// Writes the high parts of a short run of codes, or fewer, given [`Kernels::unary_words`].
    #[inline(always)]
    fn unary_parts(&mut self, codes: &[u32], low_bits: u32, [words, lengths]: [[u64; 4]; 2]) {
        for (index, codes) in codes.chunks(8).enumerate() {
            if codes.len() == 8 && lengths[index] <= 64 {
                self.out.put(words[index], lengths[index] as u32);
                continue;
            }
            for code in codes {
                self.unary((code >> low_bits).into());
            }
        }
    }

    /// Writes a block by its shortest option. A code that a reference sample stands for is zero.
    #[inline(always)]
    fn block(&mut self, kernels: impl Kernels, codes: &[u32]) {
        if codes.iter().fold(0, |any, code| any | code) == 0 {
            self.zero_blocks += 1;
            return;
        }
        self.zeros(false);
        let count = (codes.len() - usize::from(self.reference.is_some())) as u64;
        let uncoded = count * u64::from(self.format.bits);
        let (split, least_sum) = if self.format.id_bits > 1 {
            let high_parts = self.choose_split(codes, count);
            (high_parts + count * u64::from(self.low_bits + 1), high_parts << self.low_bits)
        } else {
            (u64::MAX, 0)
        };
        let paired = if least_sum < split.min(uncoded) { paired_length(codes) } else { u64::MAX };
        if paired < uncoded && paired <= split {
            self.pairs(codes);
        } else if split >= uncoded {
            self.uncoded(codes);
        } else if self.reference.is_some() {
            self.split(kernels, &codes[1..]);
        } else {
            self.split(kernels, codes);
        }
    }

    /// Moves `low_bits` for as long as that shortens the block, whose length is convex in it.
    /// Returns the sum of the codes' high parts.
    #[inline(always)]
    fn choose_split(&mut self, codes: &[u32], count: u64) -> u64 {
        let (start, most) = (self.low_bits, self.format.uncoded_id() - 2);
        let mut sum = self.sum_of_high_parts(codes, start);
        while self.low_bits < most {
            let coarser = self.sum_of_high_parts(codes, self.low_bits + 1);
            if sum - coarser <= count {
                break;
            }
            (self.low_bits, sum) = (self.low_bits + 1, coarser);
        }
        while (1..=start).contains(&self.low_bits) {
            let finer = self.sum_of_high_parts(codes, self.low_bits - 1);
            if finer - sum >= count {
                break;
            }
            (self.low_bits, sum) = (self.low_bits - 1, finer);
        }
        sum
    }

    #[inline(always)]
    fn sum_of_high_parts(&self, codes: &[u32], low_bits: u32) -> u64 {
        let high_parts = codes.iter().map(|code| code >> low_bits);
        // A block has fewer than 256 codes, and narrow sums take half the time.
        if self.format.bits <= 24 {
            high_parts.sum::<u32>().into()
        } else {
            high_parts.map(u64::from).sum()
        }
    }

    #[inline(always)]
    fn split(&mut self, kernels: impl Kernels, codes: &[u32]) {
        let low_bits = self.low_bits;
        self.header(low_bits + 1, self.format.id_bits);
        for codes in codes.chunks(SHORT_RUN) {
            self.unary_parts(codes, low_bits, kernels.unary_words(&padded(codes), low_bits));
        }
        for codes in codes.chunks(SHORT_RUN) {
            let [firsts, seconds] = kernels.low_words(&padded(codes), low_bits.min(15));
            let eights = if low_bits < 16 { codes.len() / 8 } else { 0 };
            for index in 0..eights {
                if low_bits <= 8 {
                    self.out.put(firsts[index] << (4 * low_bits) | seconds[index], 8 * low_bits);
                } else {
                    self.out.put(firsts[index], 4 * low_bits);
                    self.out.put(seconds[index], 4 * low_bits);
                }
            }
            for code in &codes[8 * eights..] {
                self.out.put((code & !(u32::MAX << low_bits)).into(), low_bits);
            }
        }
    }

    #[inline(always)]
    fn pairs(&mut self, codes: &[u32]) {
        self.header(1, self.format.id_bits + 1);
        for &pair in codes.as_chunks().0 {
            self.unary(paired(pair));
        }
    }

    #[inline(always)]
    fn uncoded(&mut self, codes: &[u32]) {
        let references = usize::from(self.reference.is_some());
        self.header(self.format.uncoded_id(), self.format.id_bits);
        for &code in &codes[references..] {
            self.out.put(code.into(), self.format.bits);
        }
    }

    /// Writes the run of zero blocks, if there is one.
    #[inline(always)]
    fn zeros(&mut self, ends_segment: bool) {
        let blocks = std::mem::take(&mut self.zero_blocks);
        let code = match blocks {
            0 => return,
            1..=REST_OF_SEGMENT => blocks - 1,
            _ if ends_segment => REST_OF_SEGMENT,
            _ => blocks,
        };
        self.header(0, self.format.id_bits + 1);
        self.unary(code as u64);
    }

    #[inline(always)]
    fn header(&mut self, id: u32, bits: u32) {
        self.out.put(id.into(), bits);
        if let Some(reference) = self.reference.take() {
            self.out.put(reference.into(), self.format.bits);
        }
    }

    #[inline(always)]
    fn unary(&mut self, value: u64) {
        for _ in 0..value / 64 {
            self.out.put(0, 64);
        }
        self.out.put(1, (value % 64) as u32 + 1);
    }
}

/// Up to a short run of codes, then zeros.
#[inline(always)]
fn padded(codes: &[u32]) -> [u32; SHORT_RUN] {
    let mut run = [0; SHORT_RUN];
    run[..codes.len()].copy_from_slice(codes);
    run
}

/// The bits that the second extension takes, or at least more than an uncoded block takes.
#[inline(always)]
fn paired_length(codes: &[u32]) -> u64 {
    let capped = |pair: &[u32; 2]| paired(pair.map(|code| code.min(0xffff)));
    1 + codes.as_chunks().0.iter().map(|pair| capped(pair) + 1).sum::<u64>()
}

#[inline(always)]
fn paired([first, second]: [u32; 2]) -> u64 {
    let sum = u64::from(first) + u64::from(second);
    sum * (sum + 1) / 2 + u64::from(second)
}
