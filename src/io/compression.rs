//! Reading bzip2, gzip, xz and zstd as streams.
//!
//! Everything that refers to a decoder is generic, and the library itself never instantiates it.
//! So the decoders are linked into Rust programs that use `Reader`, and not into the C library.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// The largest dictionary that a stream may ask for. `xz -9` uses 64 MiB, and `zstd --long` 128.
const MOST_DICTIONARY_BYTES: u32 = 256 << 20;

/// How many bytes identify a format.
pub(super) const SIGNATURE_LENGTH: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(super) enum Compression {
    Bzip2,
    Gzip,
    Xz,
    Zstd,
}

impl Compression {
    /// The format of an input that starts with these bytes.
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        match start {
            // The signature is text, so the magic number of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] => [b"1AY&SY", b"\x17rE8P\x90"]
                .iter()
                .any(|&m| rest.starts_with(m))
                .then_some(Self::Bzip2),
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // A frame, or a skippable frame as `pzstd` writes first (RFC 8878, section 3.1).
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Bzip2 => "bzip2",
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// Each decoder reads on through concatenated streams, as `cat a.gz b.gz` makes.
    fn decoder<'a>(self, input: impl Read + Send + 'a) -> Box<dyn Read + Send + 'a> {
        let input = BufReader::with_capacity(64 << 10, input);
        match self {
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(input)),
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(input)),
            Self::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(
                input,
                true,
                MOST_DICTIONARY_BYTES >> 10,
            )),
            Self::Zstd => Box::new(ZstdFrames::new(input)),
        }
    }
}

/// Whether an input that starts with these bytes is compressed. Ten of them are enough to tell.
pub fn is_compressed(start: &[u8]) -> bool {
    Compression::of(start).is_some()
}

/// The bytes that a [`Reader`](super::Reader) finds messages in, and that their offsets count.
pub fn decompressed<'a>(input: impl Read + Send + 'a) -> impl Read {
    Decompressed::new(input)
}

/// An input, decompressed if it is compressed. The first read finds that out.
pub(super) struct Decompressed<'a, R> {
    unread: Option<R>,
    compression: Option<Compression>,
    output: Box<dyn Read + Send + 'a>,
}

impl<R> Decompressed<'_, R> {
    pub(super) fn new(input: R) -> Self {
        Self { unread: Some(input), compression: None, output: Box::new(io::empty()) }
    }
}

impl<'a, R: Read + Send + 'a> Read for Decompressed<'a, R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if let Some(mut input) = self.unread.take() {
            let mut start = Vec::new();
            input.by_ref().take(SIGNATURE_LENGTH as u64).read_to_end(&mut start)?;
            self.compression = Compression::of(&start);
            let input = Cursor::new(start).chain(input);
            self.output = match self.compression {
                Some(compression) => compression.decoder(input),
                None => Box::new(input),
            };
        }
        self.output.read(into).map_err(|cause| match self.compression {
            Some(format) => {
                io::Error::new(cause.kind(), format!("can't decompress {}: {cause}", format.name()))
            }
            None => cause,
        })
    }
}

/// All the frames of a zstd stream. `ruzstd`'s own reader stops after one, and ignores its checksum.
struct ZstdFrames<R> {
    input: R,
    frame: FrameDecoder,
}

impl<R: BufRead> ZstdFrames<R> {
    fn new(input: R) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(MOST_DICTIONARY_BYTES.into());
        Self { input, frame }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        use ReadFrameHeaderError::SkipFrame;

        match self.frame.reset(&mut self.input) {
            Err(FrameDecoderError::ReadFrameHeaderError(SkipFrame { length, .. })) => {
                let skipped =
                    io::copy(&mut (&mut self.input).take(length.into()), &mut io::sink())?;
                if skipped < length.into() {
                    Err(io::ErrorKind::UnexpectedEof.into())
                } else {
                    Ok(())
                }
            }
            outcome => outcome.map_err(io::Error::other),
        }
    }
}

impl<R: BufRead> Read for ZstdFrames<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if !self.frame.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.input, one_block).map_err(io::Error::other)?;
                continue;
            }
            let stated = self.frame.get_checksum_from_data();
            if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                return Err(io::Error::new(io::ErrorKind::InvalidData, "the checksum is wrong"));
            }
            if self.input.fill_buf()?.is_empty() {
                return Ok(0);
            }
            self.start_frame()?;
        }
        self.frame.read(into)
    }
}
