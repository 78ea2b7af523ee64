//! Warns of calls whose datum rustfmt may change, or may already have changed.
//!
//! rustfmt leaves `m! { … }` alone. But it formats the arguments of `m!(…)` and `m![…]` if they
//! parse as Rust, which turns `(4 . 5)` into `(4.5)`. So a call gets a warning if all of these
//! hold:
//!
//! 1. Its tokens could be Rust. `rust_syntax` checks that.
//! 2. Formatting could make them another datum. `formatting` checks that.
//! 3. It is written without braces.
//!
//! Where in doubt, the first two checks answer yes. `tests/toolchain` compares them with the real
//! rustfmt.

mod formatting;
mod rust_syntax;

use proc_macro2::{Delimiter, Span, TokenTree};

use super::call::{Call, ends_in_string_argument};

/// The checks recurse, so they give up on groups that are nested deeper than this.
const MAX_DEPTH: usize = 256;

pub fn check(call: &Call, macro_name: &str, tokens: &[TokenTree]) {
    let Some(first) = tokens.first() else { return };
    if is_at_risk(tokens) && is_called_without_braces(first.span()) {
        let message = format!(
            "rustfmt formats this call as Rust, which can change the datum, as from `(4 . 5)` to \
             `(4.5)`; check the datum, and use braces: `{macro_name}! {{ … }}`"
        );
        call.warn("call_without_braces", first.span(), message);
    }
}

/// Whether rustfmt could change the datum, if the call has no braces.
pub fn is_at_risk(tokens: &[TokenTree]) -> bool {
    // Neither `mut (…)` nor `text: "…"` parses as Rust.
    let is_mutable_list =
        matches!(tokens, [TokenTree::Ident(word), TokenTree::Group(_)] if word == "mut");
    if is_mutable_list || ends_in_string_argument(tokens) {
        return false;
    }
    rust_syntax::could_be_rust(tokens, 0) && formatting::could_change_datum(tokens, 0)
}

/// Whether the user's source file has `!(` or `![` just before the call's first token.
///
/// A macro gets only the tokens inside its brackets, so the file is read to see the bracket itself.
fn is_called_without_braces(first_token: Span) -> bool {
    let Some(code) = code_before(first_token) else { return false };
    let code = trim_trailing_block_comments(&code);
    let Some(before_bracket) = code.strip_suffix(['(', '[']) else { return false };
    before_bracket.trim_end().ends_with('!')
}

/// Removes any white space and `/* … */` comments from the end of the code.
fn trim_trailing_block_comments(code: &str) -> &str {
    let mut code = code.trim_end();
    while let Some(without_closer) = code.strip_suffix("*/")
        && let Some((before_comment, _comment)) = without_closer.rsplit_once("/*")
    {
        code = before_comment.trim_end();
    }
    code
}

/// Returns the text of the user's source file up to the token, without line breaks and `//` comments.
///
/// Returns `None` if the file cannot be read, or does not have the token where its span says.
fn code_before(token: Span) -> Option<String> {
    let file = std::fs::read_to_string(token.local_file()?).ok()?;
    // Lines are counted from 1.
    let line_index = token.start().line.checked_sub(1)?;
    let token_line = file.lines().nth(line_index)?;
    let start_of_token_line = line_before_token(token_line, token)?;
    let earlier_code: String = file.lines().take(line_index).map(without_line_comment).collect();
    Some(earlier_code + start_of_token_line)
}

/// Returns the part of the line before the token, if the line has the token at its column.
///
/// In a doctest the line has other text there, because the positions are not those of the file.
fn line_before_token(line: &str, token: Span) -> Option<&str> {
    // A column counts characters, and not bytes.
    let (byte_offset, _) = line.char_indices().nth(token.start().column)?;
    let (before_token, from_token) = line.split_at(byte_offset);
    let token_text = token.source_text()?;
    let first_line_of_token = token_text.lines().next()?;
    if from_token.starts_with(first_line_of_token) { Some(before_token) } else { None }
}

fn without_line_comment(line: &str) -> &str {
    line.rsplit_once("//").map_or(line, |(code, _comment)| code)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}
