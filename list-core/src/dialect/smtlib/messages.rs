//! Reading the message in a solver's reply `(error "…")`.
//!
//! The standard writes a quote within a string as `""`, but solvers do not do so in these
//! messages. z3 writes `\"`, as in `(error "unknown \"x\"")`. In a `Parse Error`, cvc5 copies the
//! faulty line with its quotes unescaped. So this module looks for the quote at which the solver
//! meant the message to end.
//!
//! A *standard* string is one that follows the standard. This module leaves it to the usual reader, unless
//! a solver would send exactly the same text for a different message.
//!
//! Nothing here looks past the line on which a reply ends, because waiting for more input could block
//! for ever. The *lexeme* is the text from the message's opening quote up to the cursor.

use crate::lexer::Lexer;

/// How z3 writes a quote within a message.
const ESCAPED_QUOTE: &str = "\\\"";

/// Reads the string at the cursor if it is an error message that does not follow the standard.
/// Otherwise returns `None`, and leaves the cursor at the opening quote.
pub(super) fn read_nonstandard_message(lexer: &mut Lexer<'_, '_>) -> Option<String> {
    if !is_after_error_head(lexer) {
        return None;
    }
    lexer.input.cursor += 1; // This skips the opening quote.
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

/// Reads the rest of a message from z3 whose first inner quote is written `\"`, as in
/// `(error "unknown \"x\"")`. Returns `None` if the string is to be read as a standard one.
fn read_z3_message(lexer: &mut Lexer<'_, '_>) -> Option<String> {
    skip_past_quote(lexer)?;
    if !lexer.lexeme().ends_with(ESCAPED_QUOTE) {
        return None;
    }
    // z3 does not escape a backslash. So a `\"` that ends the reply is a backslash and the closing
    // quote, as in `(error "C:\")`.
    if !is_at_end_of_reply(lexer) {
        skip_past_closing_z3_quote(lexer)?;
    }
    // z3 always puts `)` and white space after a message. So `(error "a\" "b" c)` is not one of its replies.
    if !is_at_close_paren_before_any_of(lexer, b" \r\n") {
        return None;
    }
    Some(lexeme_without_quotes(lexer).replace(ESCAPED_QUOTE, "\""))
}

/// Moves past the closing quote of a message from z3: the next quote that is not escaped, or that ends
/// the reply. Returns `None` if the reply or the input ends first.
///
/// There may be no such quote, as in `(error "C:\" (a))`, which is a complete reply with a standard
/// string. So the search gives up when a line ends in `)` and every parenthesis is closed.
fn skip_past_closing_z3_quote(lexer: &mut Lexer<'_, '_>) -> Option<()> {
    // Count parentheses as if the string had already ended. At first, only that of `(error` is unclosed.
    let mut unclosed_parens: isize = 1;
    loop {
        match lexer.input.next_char()? {
            '"' => {
                let was_escaped = lexer.lexeme().ends_with(ESCAPED_QUOTE);
                if !was_escaped || is_at_end_of_reply(lexer) {
                    return Some(());
                }
            }
            '(' => unclosed_parens += 1,
            ')' => unclosed_parens -= 1,
            '\n' if unclosed_parens <= 0 && lexer.lexeme().trim_end().ends_with(')') => {
                return None;
            }
            _ => {}
        }
    }
}

/// Reads the rest of a message from cvc5 that has bare quotes in it, as in
/// `(error "Parse Error: near "x")`. Returns `None` if the string is to be read as a standard one.
fn read_cvc5_message(lexer: &mut Lexer<'_, '_>) -> Option<String> {
    skip_past_closing_standard_quote(lexer)?;
    // The string is standard if the reply ends here, or if another error follows on the same line.
    // `eat` may move the cursor, because after a `None` the caller moves it back.
    if is_at_end_of_reply(lexer) || lexer.input.eat(") (error") {
        return None;
    }

    skip_past_closing_cvc5_quote(lexer)?;
    // A reply of one line is standard too if its quotes, with the outer two, pair up. For example,
    // `(error "Parse Error" a "b")` is a list with two strings, and not one message.
    let is_one_line = !lexer.lexeme().contains('\n');
    let quote_count = lexer.lexeme().matches('"').count();
    if is_one_line && quote_count.is_multiple_of(2) {
        return None;
    }
    Some(lexeme_without_quotes(lexer).to_owned())
}

/// Moves past the closing quote of a message from cvc5. Returns `None` if the input ends first.
///
/// That quote is followed by a `)` that ends the line. But the faulty line that cvc5 copies into a
/// message may end in `")` too. So in a message of several lines, the quote must also be first on its
/// line.
fn skip_past_closing_cvc5_quote(lexer: &mut Lexer<'_, '_>) -> Option<()> {
    let mut has_several_lines = lexer.lexeme().contains('\n');
    loop {
        let search_start = lexer.input.cursor;
        skip_past_quote(lexer)?;
        has_several_lines |= lexer.input.text_from(search_start).contains('\n');
        let may_be_closing_quote = !has_several_lines || lexer.lexeme().ends_with("\n\"");
        if may_be_closing_quote && is_at_end_of_reply(lexer) {
            return Some(());
        }
    }
}

/// Moves past the next quote that is not doubled. Returns `None` if the input ends first.
fn skip_past_closing_standard_quote(lexer: &mut Lexer<'_, '_>) -> Option<()> {
    skip_past_quote(lexer)?;
    while lexer.input.eat("\"") {
        skip_past_quote(lexer)?;
    }
    Some(())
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
    is_at_close_paren_before_any_of(lexer, b"\r\n")
}

/// Returns whether the cursor is at a `)` that is followed by one of `next_bytes`, or by the end of the
/// input.
fn is_at_close_paren_before_any_of(lexer: &mut Lexer<'_, '_>, next_bytes: &[u8]) -> bool {
    lexer.input.peek(0) == Some(b')')
        && lexer.input.peek(1).is_none_or(|byte| next_bytes.contains(&byte))
}
