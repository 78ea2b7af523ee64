//! Decoding a stream of bytes into text. The bytes are UTF-8, or UTF-16 with a byte-order mark.
//!
//! A read may end in the middle of a character. Those bytes stay in a buffer until the next read
//! completes them, so the text always grows by whole characters.

use std::io::{self, Read};
use std::ops::Range;

/// Why the decoder gives no more text. After any stop but `End`, it can be asked again.
#[derive(Debug)]
pub(crate) enum Stop {
    End,
    BadBytes(BadBytes),
    Io(io::Error),
}

/// Bytes that could not be decoded, and were skipped.
#[derive(Debug)]
pub(crate) struct BadBytes {
    pub message: String,
    pub len: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// Detects the encoding by the byte-order mark. Returns `None` if there are too few bytes.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [] | [0xFE | 0xFF] => None,
            [0xFF, 0xFE, ..] => Some(Self::Utf16Le),
            [0xFE, 0xFF, ..] => Some(Self::Utf16Be),
            _ => Some(Self::Utf8),
        }
    }

    pub fn encode(self, text: String) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into_bytes(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Decoder {
    /// `None` until enough bytes have arrived to detect it.
    encoding: Option<Encoding>,
    buffer: Vec<u8>,
    /// A range of `buffer`: the start of a character, or all that follows some bad bytes.
    undecoded: Range<usize>,
    is_after_bad_bytes: bool,
}

/// The result of decoding as much of a buffer as possible.
struct Decoded {
    /// How many bytes became text.
    valid_len: usize,
    /// The bad bytes that come next, if they are why decoding stopped.
    bad_bytes: Option<BadBytes>,
}

const BUFFER_SIZE: usize = 32 * 1024;

/// The UTF-16 code units that are the first half of a character.
const HIGH_SURROGATES: Range<u16> = 0xD800..0xDC00;

impl Decoder {
    /// Reads from `source` at most once, and appends to `text` the whole characters that have
    /// arrived, which may be none. It stops after the first bad bytes.
    pub fn read_into(&mut self, source: &mut dyn Read, text: &mut String) -> Result<(), Stop> {
        // After bad bytes, decode the rest of the buffer first, because a read may block.
        if !self.is_after_bad_bytes {
            self.fill_buffer(source)?;
        }
        let bytes = &self.buffer[self.undecoded.clone()];
        if self.encoding.is_none() {
            self.encoding = Encoding::of(bytes);
        }
        let decoded = match self.encoding {
            None => Decoded { valid_len: 0, bad_bytes: None },
            Some(Encoding::Utf8) => decode_utf8(bytes, text),
            Some(Encoding::Utf16Le) => decode_utf16(bytes, u16::from_le_bytes, text),
            Some(Encoding::Utf16Be) => decode_utf16(bytes, u16::from_be_bytes, text),
        };

        self.undecoded.start += decoded.valid_len;
        self.is_after_bad_bytes = decoded.bad_bytes.is_some();
        if let Some(bad_bytes) = decoded.bad_bytes {
            self.undecoded.start += bad_bytes.len;
            return Err(Stop::BadBytes(bad_bytes));
        }
        Ok(())
    }

    /// Moves the undecoded bytes to the front of the buffer, and reads once into the room after them.
    fn fill_buffer(&mut self, source: &mut dyn Read) -> Result<(), Stop> {
        if self.buffer.is_empty() {
            // Unlike `resize`, `vec!` is fast in a debug build too.
            self.buffer = vec![0; BUFFER_SIZE];
        }
        self.buffer.copy_within(self.undecoded.clone(), 0);
        self.undecoded = 0..self.undecoded.len();

        match source.read(&mut self.buffer[self.undecoded.end..]) {
            Ok(0) if self.undecoded.is_empty() => Err(Stop::End),
            Ok(0) => {
                let message = "the input ends in the middle of a character; is it UTF-8?";
                let len = self.undecoded.len();
                self.undecoded = 0..0;
                Err(Stop::BadBytes(BadBytes { message: message.to_owned(), len }))
            }
            Ok(count) => {
                self.undecoded.end += count;
                Ok(())
            }
            // A signal has interrupted the read. The caller gets no new text, and so tries again.
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(()),
            Err(error) => Err(Stop::Io(error)),
        }
    }
}

/// Appends to `text` the longest prefix of `bytes` that is valid UTF-8.
fn decode_utf8(bytes: &[u8], text: &mut String) -> Decoded {
    let error = match str::from_utf8(bytes) {
        Ok(whole) => {
            text.push_str(whole);
            return Decoded { valid_len: bytes.len(), bad_bytes: None };
        }
        Err(error) => error,
    };
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    text.push_str(str::from_utf8(valid).expect("these bytes come before the error"));
    // The error has no length if the bytes merely end in the middle of a character.
    let bad_bytes = error.error_len().map(|len| {
        let message = format!("the byte 0x{:02X} is not UTF-8; save the file as UTF-8", rest[0]);
        BadBytes { message, len }
    });
    Decoded { valid_len: valid.len(), bad_bytes }
}

/// Appends to `text` the longest prefix of `bytes` that is valid UTF-16. `to_unit` joins two bytes
/// into a code unit, in the input's byte order.
fn decode_utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16, text: &mut String) -> Decoded {
    const UNIT_LEN: usize = 2;
    // An odd byte or half of a surrogate pair at the end must wait for the next read.
    let (mut units, _odd_byte) = bytes.as_chunks::<UNIT_LEN>();
    if let [front @ .., last] = units
        && HIGH_SURROGATES.contains(&to_unit(*last))
    {
        units = front;
    }

    let mut valid_len = 0;
    for result in char::decode_utf16(units.iter().copied().map(to_unit)) {
        match result {
            Ok(c) => {
                text.push(c);
                valid_len += UNIT_LEN * c.len_utf16();
            }
            Err(error) => {
                let unit = error.unpaired_surrogate();
                let message = format!("the lone surrogate 0x{unit:04X} is not UTF-16");
                return Decoded { valid_len, bad_bytes: Some(BadBytes { message, len: UNIT_LEN }) };
            }
        }
    }
    Decoded { valid_len, bad_bytes: None }
}
