//! Writing one atom.
//!
//! Most of any text is *plain* symbols, which need no bars or escapes. Those are recognised here
//! from the dialect's alphabet, and copied. Other atoms are left to the dialect's own function.

use crate::dialect::{NoSpelling, Spelling};
use crate::lexer::{Alphabet, Start};
use crate::repr::{Content, TextKind};
use crate::{Datum, Mode, WriteStyle};

/// Appends an atom. Fails for a vector, or if the dialect has no way to write the atom.
#[inline(always)]
pub(super) fn write<M: Mode>(
    text: &mut String,
    atom: &Datum<M>,
    spelling: &Spelling,
    style: WriteStyle,
) -> Result<(), NoSpelling> {
    if push_if_plain_symbol(text, atom, &spelling.alphabet) {
        return Ok(());
    }
    // The second field of `Content::Float` is how many decimals to write. It is 0 if that is unknown.
    const UNKNOWN_DECIMALS: u8 = 0;
    let is_for_people = style == WriteStyle::Display;
    match atom.content() {
        Content::Text(TextKind::String | TextKind::Symbol, content) if is_for_people => {
            text.push_str(content);
        }
        Content::Char(c) if is_for_people => text.push(c),
        // Some dialects write a float with the text that it was read from, as KiCad does for `1e-05`. A float
        // such as `1.50` keeps only its number of decimals and no text, so it is left to the last arm.
        float @ Content::Float(x, UNKNOWN_DECIMALS) if (spelling.writes_float_as_read)(x) => {
            match atom.float_spelling() {
                Some(text_as_read) => text.push_str(text_as_read),
                None => (spelling.write_atom)(text, float)?,
            }
        }
        other => (spelling.write_atom)(text, other)?,
    }
    Ok(())
}

/// Appends `atom` if it is a plain symbol, and returns whether it was.
#[inline(always)]
fn push_if_plain_symbol<M: Mode>(text: &mut String, atom: &Datum<M>, alphabet: &Alphabet) -> bool {
    let starts_as_symbol = |name: &str| alphabet.start_of(name.as_bytes()[0]) == Start::Symbol;
    if let Some((padded, len)) = atom.as_padded_symbol() {
        // A short name such as `car` is stored as `car\0\0\0\0`, with `len` 3. The padding is not
        // plain, so the count reaches `len` only if the whole name is plain.
        let is_all_plain = || alphabet.count_plain(padded.as_bytes()) == len;
        if len > 0 && starts_as_symbol(padded) && is_all_plain() {
            // A copy of fixed length is faster, so copy the padding too and then cut it off.
            let end = text.len() + len;
            text.push_str(padded);
            text.truncate(end);
            return true;
        }
    } else if let Some(name) = atom.as_long_symbol()
        && starts_as_symbol(name)
        && is_long_name_plain(name.as_bytes(), alphabet)
    {
        text.push_str(name);
        return true;
    }
    false
}

/// Returns whether a name has at least eight bytes, and all of them are plain.
///
/// It tests eight bytes at a time. The last eight are tested as well, to cover any that are left
/// over.
#[inline(always)]
fn is_long_name_plain(name: &[u8], alphabet: &Alphabet) -> bool {
    let is_plain = |chunk: &[u8; 8]| alphabet.count_plain(chunk) == chunk.len();
    let (chunks, _left_over) = name.as_chunks();
    name.last_chunk().is_some_and(is_plain) && chunks.iter().all(is_plain)
}
