//! Spelling atoms. The most common are done here, and the rest by the dialect.

use crate::dialect::Spelling;
use crate::lexer::Start;
use crate::repr::{Content, TextKind};
use crate::{Datum, Mode, WriteStyle};

/// Appends an atom. `None` for a vector, or if the dialect has no way to write it.
#[inline(always)]
pub(super) fn push<M: Mode>(
    text: &mut String,
    atom: &Datum<M>,
    spelling: &Spelling,
    style: WriteStyle,
) -> Option<()> {
    let starts_plainly =
        |name: &str| spelling.alphabet.starts[usize::from(name.as_bytes()[0])] == Start::Symbol;
    // Symbols are most of any text, so the plain ones have a way of their own.
    if let Some((padded, len)) = atom.as_padded_symbol() {
        if len > 0 && starts_plainly(padded) && count_plain(padded.as_bytes(), spelling) == len {
            // A copy of fixed length is two moves, and one of any length is a call.
            let end = text.len() + len;
            text.push_str(padded);
            text.truncate(end);
            return Some(());
        }
    } else if let Some(name) = atom.as_long_symbol()
        && starts_plainly(name)
        && is_plain_by_eights(name.as_bytes(), spelling)
    {
        text.push_str(name);
        return Some(());
    }
    match atom.content() {
        Content::Text(TextKind::String | TextKind::Symbol, plain)
            if style == WriteStyle::Display =>
        {
            text.push_str(plain)
        }
        Content::Char(c) if style == WriteStyle::Display => text.push(c),
        Content::Float(x, 0) if (spelling.keeps_spelling)(x) && atom.float_spelling().is_some() => {
            text.extend(atom.float_spelling())
        }
        other => return (spelling.write_atom)(text, other).ok(),
    }
    Some(())
}

/// For a fixed number of bytes, up to 15, this has no branches.
#[inline(always)]
fn count_plain(bytes: &[u8], spelling: &Spelling) -> usize {
    usize::from(
        bytes.iter().fold(0_u8, |sum, &byte| {
            sum.wrapping_add(spelling.alphabet.classes[usize::from(byte)] as u8)
        }) % 16,
    )
}

#[inline(always)]
fn is_plain_by_eights(name: &[u8], spelling: &Spelling) -> bool {
    let is_plain = |eight: &[u8; 8]| count_plain(eight, spelling) == 8;
    name.last_chunk().is_some_and(is_plain) && name.as_chunks().0.iter().all(is_plain)
}
