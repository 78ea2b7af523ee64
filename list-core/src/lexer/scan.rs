//! Finding the end of a run, eight bytes at a time.
//!
//! A loop over single bytes is mispredicted once for every token. Each function here is a sieve: it
//! gives a word whose lowest set bit lies in the first byte that may end the run. It may stop too
//! early, but never too late; the caller's own test decides.

const fn each(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

#[inline(always)]
fn below(bytes: u64, limit: u8) -> u64 {
    bytes.wrapping_sub(each(limit)) & !bytes & each(0x80)
}

#[inline(always)]
fn equal(bytes: u64, byte: u8) -> u64 {
    below(bytes ^ each(byte), 1)
}

/// Stops at every byte.
#[inline(always)]
pub(super) fn any(_: u64) -> u64 {
    1
}

#[inline(always)]
pub(super) fn spaces(bytes: u64) -> u64 {
    bytes ^ each(b' ')
}

#[inline(always)]
pub(super) fn line(bytes: u64) -> u64 {
    below(bytes, b'\r' + 1)
}

#[inline(always)]
pub(super) fn quoted(bytes: u64, quote: u8) -> u64 {
    equal(bytes, quote) | equal(bytes, b'\\') | equal(bytes, b'\r')
}

/// An atom goes on through `*` to `z`, but for `;`, `[` and `]`.
#[inline(always)]
pub(super) fn word(bytes: u64) -> u64 {
    let above_z = (bytes.wrapping_add(each(0x7F - b'z')) | bytes) & each(0x80);
    below(bytes, b'*') | above_z | equal(bytes, b';') | equal(bytes, b'[') | equal(bytes, b']')
}

/// The index of the first byte from `at` on that fails `test`, or else the length.
#[inline(always)]
pub(super) fn run_end(
    bytes: &[u8],
    mut at: usize,
    sieve: impl Fn(u64) -> u64,
    test: impl Fn(u8) -> bool,
) -> usize {
    while let Some(&eight) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let passed = sieve(u64::from_le_bytes(eight)).trailing_zeros() as usize / 8;
        at += passed;
        if passed < 8 {
            if !test(eight[passed]) {
                return at;
            }
            at += 1;
        }
    }
    at + bytes[at..].iter().take_while(|&&byte| test(byte)).count()
}
