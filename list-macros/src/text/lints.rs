//! Warnings about words that are valid Scheme, but were probably meant as Rust.
//!
//! The macro's tokens have already been turned into Scheme text, which is made of *pieces*: atoms,
//! brackets and marks such as `,`. A `word` is the Rust tokens of one piece, and `text` is its
//! Scheme text. For example, the word `1_000`, `/`, `3` has the text `1_000/3`.
//!
//! *Rust's notation* is what only Rust has in a number: `_`, a prefix such as `0x`, or a suffix
//! such as `u8`. It is translated in a lone literal, so the word `0xFFu8` has the text `255`.

use list_core::Value;
use proc_macro2::{Literal, TokenTree};
use syn::Lit;

use super::call::Call;
use super::pieces::{Piece, PieceText};
use super::rust_literal::{is_number, is_numeric_type};
use super::spacing::{self, punct};

pub fn check(call: &Call, glued: &PieceText) {
    for (index, piece) in glued.pieces.iter().enumerate() {
        if piece.is_comment {
            continue;
        }
        let text = glued.text_of(piece);
        if let Some(message) = number_warning(&piece.tokens, text) {
            call.warn("misread_number", piece.span, message);
        }
        warn_of_comma_in_symbol(call, &piece.tokens, text);
        if continues_rust_expression(glued, &glued.pieces[..index], piece) {
            let message = "this starts a new element, and does not continue the Rust expression \
                           before it; in `quasiquote!`, put the whole expression in `,{…}`, or \
                           else add a space";
            call.warn("expression_without_braces", piece.span, message);
        }
    }
}

/// Warns of `a,b`, which is one symbol.
fn warn_of_comma_in_symbol(call: &Call, word: &[TokenTree], text: &str) {
    // The first token is skipped, because a comma there is an unquote.
    let Some(comma) = word.iter().skip(1).find(|token| punct(token) == Some(',')) else { return };
    if list_core::read(text).is_ok_and(|datum| datum.is_symbol()) {
        let message = format!(
            "`{text}` is read as one symbol; put a space before the comma or in its place, or \
             write `|{text}|` if you mean the symbol"
        );
        call.warn("comma_in_symbol", comma.span(), message);
    }
}

/// Whether the piece looks as if it continued a Rust expression in the `earlier` pieces.
///
/// That is so for the `[` of `,xs[0]`, the `(` of `,f(x)` and the `.len` of `"a".len()`.
fn continues_rust_expression(glued: &PieceText, earlier: &[Piece], piece: &Piece) -> bool {
    let Some(previous) = earlier.last() else { return false };
    let text = glued.text_of(piece);
    let is_call_or_index = matches!(text, "(" | "[") && ends_in_unquoted_value(glued, earlier);
    let is_method =
        text.starts_with('.') && matches!(piece.tokens[..], [_, TokenTree::Ident(_), ..]);
    let is_method_of_string = is_method && glued.text_of(previous).ends_with('"');
    (is_call_or_index || is_method_of_string) && spacing::touch(previous.span, piece.span)
}

/// Whether the last pieces are `,` or `,@`, and then a variable or a hole.
fn ends_in_unquoted_value(glued: &PieceText, pieces: &[Piece]) -> bool {
    let [.., mark, operand] = pieces else { return false };
    matches!(glued.text_of(mark), "," | ",@")
        && matches!(operand.tokens[..], [TokenTree::Ident(_) | TokenTree::Group(_)])
}

/// Returns a warning if the word looks like a number, and is probably not read as the user meant.
///
/// The three cases are a leading zero (`007`), a number too large for its suffix (`256u8`), and a
/// number that Rust's notation makes a symbol (`1_000/3`).
fn number_warning(word: &[TokenTree], text: &str) -> Option<String> {
    // Scheme drops the zeros of `007`. The user may expect them to stay, as they do in KiCad's files.
    if is_integer_with_leading_zero(word, text) {
        let number = list_core::read(text).ok()?;
        return Some(format!(
            "`{text}` is read as the number {number}; write `{number}`, or write `|{text}|` for the \
             symbol that the dialects `KiCad` and `Data` read"
        ));
    }
    if !word.iter().any(uses_rust_notation) {
        return None;
    }
    let datum = list_core::read(text).ok()?;
    if datum.is_number() {
        overflow_warning(word, &datum)
    } else {
        mixed_notation_warning(word, text)
    }
}

fn is_integer_with_leading_zero(word: &[TokenTree], text: &str) -> bool {
    let is_all_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    let has_leading_zero = text.len() > 1 && text.starts_with('0');
    matches!(word, [TokenTree::Literal(_)]) && is_all_digits && has_leading_zero
}

/// Whether the token seems to be a number with `_`, a prefix such as `0x`, or a suffix such as `u8`.
fn uses_rust_notation(token: &TokenTree) -> bool {
    let TokenTree::Literal(literal) = token else { return false };
    let spelling = literal.to_string();
    let may_have_prefix = spelling.contains(['b', 'o', 'x']);
    let may_have_suffix = spelling.contains(['f', 'i', 'u']);
    is_number(&spelling) && (spelling.contains('_') || may_have_prefix || may_have_suffix)
}

/// Returns a warning if the number does not fit the type in its suffix, as in `256u8`.
fn overflow_warning(word: &[TokenTree], number: &Value) -> Option<String> {
    // The literal is the last token, since a sign may come before it.
    let TokenTree::Literal(literal) = word.last()? else { return None };
    let literal = Lit::new(literal.clone());
    let suffix = literal.suffix();
    if fits_type(number, suffix) {
        return None;
    }
    Some(format!(
        "this number does not fit `{suffix}`, and is read as `{number}`; change the number, or \
         remove the suffix"
    ))
}

/// Whether the number fits the Rust type with this name. A name that is no numeric type, such as the empty
/// suffix of `0xFF`, allows every number.
fn fits_type(number: &Value, type_name: &str) -> bool {
    match type_name {
        "i8" => i8::try_from(number).is_ok(),
        "i16" => i16::try_from(number).is_ok(),
        "i32" => i32::try_from(number).is_ok(),
        "i64" => i64::try_from(number).is_ok(),
        "i128" => i128::try_from(number).is_ok(),
        "isize" => isize::try_from(number).is_ok(),
        "u8" => u8::try_from(number).is_ok(),
        "u16" => u16::try_from(number).is_ok(),
        "u32" => u32::try_from(number).is_ok(),
        "u64" => u64::try_from(number).is_ok(),
        "u128" => u128::try_from(number).is_ok(),
        "usize" => usize::try_from(number).is_ok(),
        "f32" | "f64" => number.as_f64().is_some_and(f64::is_finite),
        _ => true,
    }
}

/// Returns a warning for a symbol such as `1_000/3`, which would be a number without Rust's notation.
fn mixed_notation_warning(word: &[TokenTree], text: &str) -> Option<String> {
    let mut scheme_spelling = String::new();
    for token in word {
        match token {
            TokenTree::Literal(literal) => scheme_spelling += &without_rust_notation(literal),
            other => scheme_spelling += &other.to_string(),
        }
    }
    let would_be_number = list_core::read(&scheme_spelling).is_ok_and(|datum| datum.is_number());
    if !would_be_number {
        return None;
    }
    Some(format!(
        "`{text}` mixes Rust's notation with Scheme's, and is read as a symbol; \
         write `{scheme_spelling}` for the number, or `|{text}|` for the symbol"
    ))
}

/// Spells a literal in decimal, without underscores or a type.
///
/// ```text
/// 0x1_0u8   becomes   16
/// 05f32     becomes   05    The zero stays, because the word may be `.05f32`.
/// 1_0i      becomes   10i   The `i` stays, because it is no type, but part of a complex number.
/// ```
fn without_rust_notation(literal: &Literal) -> String {
    let spelling = literal.to_string();
    let parsed = Lit::new(literal.clone());
    let suffix = parsed.suffix();
    let has_radix_prefix = ["0x", "0o", "0b"].iter().any(|prefix| spelling.starts_with(prefix));
    let digits = if has_radix_prefix && let Lit::Int(integer) = &parsed {
        integer.base10_digits().to_owned()
    } else {
        let before_suffix = spelling.strip_suffix(suffix).unwrap_or_default();
        before_suffix.replace('_', "")
    };
    if is_numeric_type(suffix) { digits } else { digits + suffix }
}
