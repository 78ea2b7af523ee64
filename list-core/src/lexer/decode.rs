//! From bytes to text: UTF-8, or UTF-16 with a byte-order mark.

use std::io::{self, Read};
use std::ops::Range;

/// Why the text goes no further. Only the end is final.
#[derive(Debug)]
pub(crate) enum Stop {
    End,
    /// With the number of bytes that were passed over.
    Encoding(String, usize),
    Io(io::Error),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// By the byte-order mark. `None` if there are too few bytes to tell.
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
    encoding: Option<Encoding>,
    bytes: Vec<u8>,
    /// What is left of the last read: the start of a character, or all that follows a bad one.
    left: Range<usize>,
    is_after_fault: bool,
}

/// How many bytes were decoded, and any bad ones after them.
type Decoded = (usize, Option<Stop>);

impl Decoder {
    const CHUNK: usize = 32 << 10;

    /// Reads at most once, and appends what whole characters that gives, which may be none.
    pub fn read_into(&mut self, source: &mut dyn Read, text: &mut String) -> Result<(), Stop> {
        if !self.is_after_fault {
            self.read(source)?;
        }
        let bytes = &self.bytes[self.left.clone()];
        self.encoding = self.encoding.or(Encoding::of(bytes));
        let (used, fault) = match self.encoding {
            None => (0, None),
            Some(Encoding::Utf8) => decode_utf8(bytes, text),
            Some(Encoding::Utf16Le) => decode_utf16(bytes, u16::from_le_bytes, text),
            Some(Encoding::Utf16Be) => decode_utf16(bytes, u16::from_be_bytes, text),
        };
        self.left.start += used + if let Some(Stop::Encoding(_, bad)) = fault { bad } else { 0 };
        self.is_after_fault = fault.is_some();
        fault.map_or(Ok(()), Err)
    }

    fn read(&mut self, source: &mut dyn Read) -> Result<(), Stop> {
        if self.bytes.is_empty() {
            // Not `resize`: the macros run unoptimised, where that is a loop.
            self.bytes = vec![0; Self::CHUNK];
        }
        self.bytes.copy_within(self.left.clone(), 0);
        self.left = 0..self.left.len();
        match source.read(&mut self.bytes[self.left.end..]) {
            Ok(0) if self.left.is_empty() => return Err(Stop::End),
            Ok(0) => {
                let message = "the input ends in the middle of a character; is it UTF-8?";
                return Err(Stop::Encoding(
                    message.to_owned(),
                    std::mem::take(&mut self.left).len(),
                ));
            }
            Ok(count) => self.left.end += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(Stop::Io(error)),
        }
        Ok(())
    }
}

fn decode_utf8(bytes: &[u8], text: &mut String) -> Decoded {
    let error = match str::from_utf8(bytes) {
        Ok(whole) => {
            text.push_str(whole);
            return (bytes.len(), None);
        }
        Err(error) => error,
    };
    let (valid, _) = decode_utf8(&bytes[..error.valid_up_to()], text);
    let fault = error.error_len().map(|len| {
        let byte = bytes[valid];
        Stop::Encoding(format!("the byte 0x{byte:02X} is not UTF-8; save the file as UTF-8"), len)
    });
    (valid, fault)
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, text: &mut String) -> Decoded {
    let mut units = bytes.as_chunks().0;
    if let [front @ .., last] = units
        && (0xD800..0xDC00).contains(&unit(*last))
    {
        units = front;
    }
    let mut used = 0;
    for c in char::decode_utf16(units.iter().copied().map(unit)) {
        match c {
            Ok(c) => text.push(c),
            Err(error) => {
                let unit = error.unpaired_surrogate();
                let message = format!("the lone surrogate 0x{unit:04X} is not UTF-16");
                return (used, Some(Stop::Encoding(message, 2)));
            }
        }
        used += 2 * c.map_or(0, char::len_utf16);
    }
    (used, None)
}
