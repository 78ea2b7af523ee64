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
    let is_for_people = style == WriteStyle::Display;
    match atom.content() {
        Content::Text(TextKind::String | TextKind::Symbol, content) if is_for_people => {
            text.push_str(content);
        }
        Content::Char(c) if is_for_people => text.push(c),
        // A float that remembers its text, such as KiCad's `1e-05`, has no number of decimals.
        float @ Content::Float(x, 0) if (spelling.keeps_spelling)(x) => match atom.float_spelling()
        {
            Some(remembered) => text.push_str(remembered),
            None => (spelling.write_atom)(text, float)?,
        },
        other => (spelling.write_atom)(text, other)?,
    }
    Ok(())
}

/// Appends `atom` if it is a plain symbol, and returns whether it was.
#[inline(always)]
fn push_if_plain_symbol<M: Mode>(text: &mut String, atom: &Datum<M>, alphabet: &Alphabet) -> bool {
    let starts_as_symbol = |name: &str| alphabet.start_of(name.as_bytes()[0]) == Start::Symbol;
    // A short name is padded to a fixed length with NULs, which are plain in no dialect.
    if let Some((padded, len)) = atom.as_padded_symbol() {
        if len > 0 && starts_as_symbol(padded) && alphabet.count_plain(padded.as_bytes()) == len {
            // Copy the padding too and then cut it off, because a copy of fixed length needs no
            // call.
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
