//! From bytes to text: UTF-8, or UTF-16 with a byte-order mark.

use std::io::{self, Read};

/// Why no more text will come.
#[derive(Debug)]
pub(super) enum Stop {
    End,
    Encoding(String),
    Io(io::Error),
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

#[derive(Debug, Default)]
pub(super) struct Decoder {
    encoding: Option<Encoding>,
    bytes: Vec<u8>,
    /// How many of `bytes` are left from the last read: the start of a character.
    carried: usize,
}

impl Decoder {
    const CHUNK: usize = 32 << 10;

    /// Reads once, and appends what whole characters that gives, which may be none.
    pub fn read_into(&mut self, source: &mut dyn Read, text: &mut String) -> Result<(), Stop> {
        self.bytes.resize(Self::CHUNK, 0);
        let len = match source.read(&mut self.bytes[self.carried..]) {
            Ok(0) if self.carried == 0 => return Err(Stop::End),
            Ok(0) => {
                return Err(Stop::Encoding(
                    "the input ends in the middle of a character; is it UTF-8?".to_owned(),
                ));
            }
            Ok(count) => self.carried + count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            Err(error) => return Err(Stop::Io(error)),
        };
        let bytes = &self.bytes[..len];
        self.encoding = self.encoding.or(match bytes {
            [0xFE | 0xFF] => None,
            [0xFF, 0xFE, ..] => Some(Encoding::Utf16(u16::from_le_bytes)),
            [0xFE, 0xFF, ..] => Some(Encoding::Utf16(u16::from_be_bytes)),
            _ => Some(Encoding::Utf8),
        });
        let used = match self.encoding {
            None => 0,
            Some(Encoding::Utf8) => decode_utf8(bytes, text)?,
            Some(Encoding::Utf16(unit)) => decode_utf16(bytes, unit, text)?,
        };
        self.bytes.copy_within(used..len, 0);
        self.carried = len - used;
        Ok(())
    }
}

fn decode_utf8(bytes: &[u8], text: &mut String) -> Result<usize, Stop> {
    let error = match str::from_utf8(bytes) {
        Ok(whole) => {
            text.push_str(whole);
            return Ok(bytes.len());
        }
        Err(error) => error,
    };
    let valid = decode_utf8(&bytes[..error.valid_up_to()], text)?;
    match error.error_len() {
        None => Ok(valid),
        Some(_) => Err(Stop::Encoding(format!(
            "the byte 0x{:02X} is not UTF-8; save the file as UTF-8",
            bytes[valid]
        ))),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, text: &mut String) -> Result<usize, Stop> {
    let mut units = bytes.as_chunks().0;
    if let [front @ .., last] = units
        && (0xD800..0xDC00).contains(&unit(*last))
    {
        units = front;
    }
    for c in char::decode_utf16(units.iter().copied().map(unit)) {
        text.push(c.map_err(|error| {
            Stop::Encoding(format!(
                "the lone surrogate 0x{:04X} is not UTF-16",
                error.unpaired_surrogate()
            ))
        })?);
    }
    Ok(2 * units.len())
}
