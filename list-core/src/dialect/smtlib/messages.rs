//! Reading the message in a solver's reply `(error "…")`.
//!
//! The standard writes a quote within a string as `""`, but solvers do not follow it in these
//! messages. z3 writes `\"`, as in `(error "unknown \"x\"")`. In a `Parse Error`, cvc5 copies the
//! faulty line with its quotes unescaped. So this module looks for the quote at which the solver
//! meant the message to end.
//!
//! Text that follows the standard is still read by the standard, unless it is exactly what a solver
//! would send for another message. Nothing here looks past the line on which a reply ends, because
//! the solver may send nothing more. The *lexeme* is the text from the message's opening quote up
//! to the cursor.

use crate::lexer::Lexer;

/// Reads the string at the cursor if it is an error message that does not follow the standard.
/// Otherwise returns `None`, and leaves the cursor at the opening quote.
pub(super) fn read_nonstandard_message(lexer: &mut Lexer<'_, '_>) -> Option<String> {
    if !is_after_error_head(lexer) {
        return None;
    }
    lexer.input.cursor += 1;
    let is_from_cvc5 = lexer.input.eat("Parse Error");
    let message = if is_from_cvc5 { read_cvc5_message(lexer) } else { read_z3_message(lexer) };
    if message.is_none() {
        lexer.input.cursor = lexer.token_start;
    }
    message
}

/// Returns whether the current token follows an `(error` that is first on its line.
fn is_after_error_head(lexer: &Lexer<'_, '_>) -> bool {
    match lexer.text_before_token().trim_end_matches(' ').strip_suffix("(error") {
        Some(before_list) => lexer.input.is_first_on_line(lexer.datum_start + before_list.len()),
        None => false,
    }
}

/// Reads the rest of a message from z3, which writes `\"` for a quote but does not escape a
/// backslash. Returns `None` if the string should be read by the standard instead.
fn read_z3_message(lexer: &mut Lexer<'_, '_>) -> Option<String> {
    skip_past_quote(lexer)?;
    if !lexer.lexeme().ends_with("\\\"") {
        return None;
    }
    // By the standard, the string has just ended, and only the `(error` list is open.
    let mut open_lists = 1;
    // Even a `\"` ends the message if the reply ends after it: the message then ends in a
    // backslash.
    while !is_at_end_of_reply(lexer) {
        skip_past_quote_within_reply(lexer, &mut open_lists)?;
        if !lexer.lexeme().ends_with("\\\"") {
            // z3 writes no bare quote but the last, which `)` and white space follow.
            if !is_at_closer_before(lexer, b" \r\n") {
                return None;
            }
            break;
        }
    }
    Some(lexeme_without_quotes(lexer).replace("\\\"", "\""))
}

/// Moves past the next quote, while it counts in `open_lists` the parentheses on the way.
///
/// Returns `None` if the input ends first, or if a line ends in `)` with all lists closed. By the
/// standard the reply is complete then, and to wait for another quote could block forever.
fn skip_past_quote_within_reply(lexer: &mut Lexer<'_, '_>, open_lists: &mut isize) -> Option<()> {
    loop {
        match lexer.input.next_char()? {
            '"' => return Some(()),
            '(' => *open_lists += 1,
            ')' => *open_lists -= 1,
            '\n' if *open_lists <= 0 && lexer.lexeme().trim_end().ends_with(')') => return None,
            _ => {}
        }
    }
}

/// Reads the rest of a `Parse Error` from cvc5, which escapes no quote. Returns `None` if the
/// string should be read by the standard instead.
fn read_cvc5_message(lexer: &mut Lexer<'_, '_>) -> Option<String> {
    // Move to where the string ends by the standard. If the reply ends there too, the standard is
    // right.
    skip_past_quote(lexer)?;
    while lexer.input.eat("\"") {
        skip_past_quote(lexer)?;
    }
    if is_at_end_of_reply(lexer) || lexer.input.eat(") (error") {
        return None;
    }

    // Look for a later quote at the end of the reply. In a message of several lines, cvc5 puts that
    // quote first on its line, which distinguishes it from a `")` in the copied line.
    let mut has_several_lines = lexer.lexeme().contains('\n');
    loop {
        let run_start = lexer.input.cursor;
        skip_past_quote(lexer)?;
        has_several_lines |= lexer.input.text_from(run_start).contains('\n');
        let may_be_last_quote = !has_several_lines || lexer.lexeme().ends_with("\n\"");
        if may_be_last_quote && is_at_end_of_reply(lexer) {
            break;
        }
    }

    // One line whose quotes pair up is valid by the standard, as several strings.
    let quote_count = lexer.lexeme().matches('"').count();
    if !has_several_lines && quote_count.is_multiple_of(2) {
        return None;
    }
    Some(lexeme_without_quotes(lexer).to_owned())
}

fn lexeme_without_quotes<'a>(lexer: &'a Lexer<'_, '_>) -> &'a str {
    let lexeme = lexer.lexeme();
    &lexeme[1..lexeme.len() - 1]
}

/// Moves past the next quote. Returns `None` if the input ends first.
fn skip_past_quote(lexer: &mut Lexer<'_, '_>) -> Option<()> {
    lexer.input.skip_while(|byte| byte != b'"')?;
    lexer.input.cursor += 1;
    Some(())
}

/// Returns whether the cursor is at a `)` that ends its line.
fn is_at_end_of_reply(lexer: &mut Lexer<'_, '_>) -> bool {
    is_at_closer_before(lexer, b"\r\n")
}

/// Returns whether the cursor is at a `)` that is followed by one of `bytes`, or by the end of the
/// input.
fn is_at_closer_before(lexer: &mut Lexer<'_, '_>, bytes: &[u8]) -> bool {
    lexer.input.peek(0) == Some(b')')
        && lexer.input.peek(1).is_none_or(|byte| bytes.contains(&byte))
}
