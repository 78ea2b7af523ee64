//! Finding the end of a run of bytes, such as a word or a string's text, eight bytes at a time.
//!
//! A loop over single bytes costs one mispredicted branch for every token. So this module loads
//! eight bytes into a `u64`, the first byte lowest, and tests them all at once (the technique
//! called SWAR).
//!
//! A *prefilter* takes such a `u64` and returns a mask, whose lowest set bit is in the first byte
//! that may end the run. For the bytes of `car x) (`, the mask of `word_ends` has its lowest bit in
//! the fourth byte. A prefilter may flag a byte that does not end the run, because an exact test
//! follows, but it must never miss one.

/// The top bit of each of the eight bytes.
const TOP_BITS: u64 = repeated(0x80);

const fn repeated(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Flags the first byte that is less than `limit`, which must be at most 128.
#[inline(always)]
fn less_than(bytes: u64, limit: u8) -> u64 {
    // The subtraction sets the top bit of such a byte. `!bytes` rules out those that had it
    // already.
    bytes.wrapping_sub(repeated(limit)) & !bytes & TOP_BITS
}

/// Flags the first byte that is greater than `limit`, which must be ASCII.
#[inline(always)]
fn greater_than(bytes: u64, limit: u8) -> u64 {
    // The addition sets the top bit of such a byte, unless it had that bit already.
    (bytes.wrapping_add(repeated(0x7F - limit)) | bytes) & TOP_BITS
}

/// Flags the first byte that equals `byte`.
#[inline(always)]
fn equal_to(bytes: u64, byte: u8) -> u64 {
    less_than(bytes ^ repeated(byte), 1)
}

/// Always flags the first byte, so that every byte gets the exact test.
#[inline(always)]
pub(super) fn no_prefilter(_bytes: u64) -> u64 {
    1
}

/// Flags every byte but a space.
#[inline(always)]
pub(super) fn non_spaces(bytes: u64) -> u64 {
    bytes ^ repeated(b' ')
}

/// Flags CR and LF, and the other control characters below CR.
#[inline(always)]
pub(super) fn line_ends(bytes: u64) -> u64 {
    less_than(bytes, b'\r' + 1)
}

/// Flags what the lexer must stop at between quotes: the quote, a backslash and CR.
#[inline(always)]
pub(super) fn special_in_quotes(bytes: u64, quote: u8) -> u64 {
    equal_to(bytes, quote) | equal_to(bytes, b'\\') | equal_to(bytes, b'\r')
}

/// Flags what the printer must escape between quotes: the quote, a backslash and ASCII control
/// characters.
#[inline(always)]
pub(crate) fn needing_escape(bytes: u64, quote: u8) -> u64 {
    const DELETE: u8 = 0x7F;
    let controls = less_than(bytes, b' ') | equal_to(bytes, DELETE);
    controls | equal_to(bytes, quote) | equal_to(bytes, b'\\')
}

/// Flags all bytes but those from `*` to `z`, and also `;`, `[` and `]`. The bytes that are left
/// continue a word in every dialect that uses this prefilter.
#[inline(always)]
pub(super) fn word_ends(bytes: u64) -> u64 {
    let out_of_range = less_than(bytes, b'*') | greater_than(bytes, b'z');
    out_of_range | equal_to(bytes, b';') | equal_to(bytes, b'[') | equal_to(bytes, b']')
}

/// Searches from `index` for a byte that fails `is_in_run`. Returns its index, or else `bytes.len()`.
#[inline(always)]
pub(crate) fn run_end(
    bytes: &[u8],
    mut index: usize,
    prefilter: impl Fn(u64) -> u64,
    is_in_run: impl Fn(u8) -> bool,
) -> usize {
    while let Some(&chunk) = bytes.get(index..).and_then(<[u8]>::first_chunk::<8>) {
        let mask = prefilter(u64::from_le_bytes(chunk));
        // If no byte is flagged, the mask is 0 and this count is 8: the whole chunk.
        let unflagged_count = (mask.trailing_zeros() / u8::BITS) as usize;
        index += unflagged_count;
        if let Some(&flagged) = chunk.get(unflagged_count) {
            if !is_in_run(flagged) {
                return index;
            }
            // The flag was a false alarm. The next chunk starts after that byte.
            index += 1;
        }
    }
    // Fewer than eight bytes are left, so test them one by one.
    index + bytes[index..].iter().take_while(|&&byte| is_in_run(byte)).count()
}
