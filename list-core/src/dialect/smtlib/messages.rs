//! The message of `(error "…")`, in which solvers do not double a quote as the standard asks.
//!
//! Text by the standard is still read by it, unless it is exactly what a solver would send for
//! another message. Nothing here looks past the line on which a reply ends, since no more may come.

use crate::lexer::Lexer;

/// If the string that is next is such a message, reads it.
pub(super) fn read(lexer: &mut Lexer<'_, '_, '_>) -> Option<String> {
    let opener = lexer.before().trim_end_matches(' ').strip_suffix("(error")?;
    if !lexer.input.is_first_on_line(lexer.datum_start + opener.len()) {
        return None;
    }
    lexer.input.at += 1;
    let is_of_cvc5 = lexer.input.eat("Parse Error");
    let message = match is_of_cvc5 {
        true => pass_raw_quotes(lexer).map(|()| text(lexer).to_owned()),
        false => pass_escaped_quotes(lexer).map(|()| text(lexer).replace("\\\"", "\"")),
    };
    if message.is_none() {
        lexer.input.at = lexer.start;
    }
    message
}

fn text<'a>(lexer: &'a Lexer<'_, '_, '_>) -> &'a str {
    &lexer.lexeme()[1..lexer.lexeme().len() - 1]
}

/// Moves past the next quote, and gives the byte before it.
fn pass_quote(lexer: &mut Lexer<'_, '_, '_>) -> Option<u8> {
    lexer.input.skip_while(|byte| byte != b'"')?;
    lexer.input.at += 1;
    lexer.lexeme().bytes().nth_back(1)
}

/// Whether `)` is next, and after it one of these bytes or nothing.
fn closes_before(lexer: &mut Lexer<'_, '_, '_>, bytes: &[u8]) -> bool {
    lexer.input.peek(0) == Some(b')')
        && lexer.input.peek(1).is_none_or(|byte| bytes.contains(&byte))
}

/// z3 writes `\"` for a quote, and a backslash as it is.
fn pass_escaped_quotes(lexer: &mut Lexer<'_, '_, '_>) -> Option<()> {
    (pass_quote(lexer)? == b'\\').then_some(())?;
    // By the standard the string has ended, and this many lists are open.
    let mut depth = 1_isize;
    while !closes_before(lexer, b"\r\n") {
        while lexer.input.peek(0)? != b'"' {
            match lexer.input.next_char()? {
                '(' => depth += 1,
                ')' => depth -= 1,
                '\n' if depth <= 0 && lexer.lexeme().trim_end().ends_with(')') => return None,
                _ => {}
            }
        }
        if pass_quote(lexer)? != b'\\' {
            return closes_before(lexer, b" \r\n").then_some(());
        }
    }
    Some(())
}

/// cvc5 shows the line at fault as it is, and then ends the message on a line of its own.
fn pass_raw_quotes(lexer: &mut Lexer<'_, '_, '_>) -> Option<()> {
    pass_quote(lexer)?;
    while lexer.input.eat("\"") {
        pass_quote(lexer)?;
    }
    if closes_before(lexer, b"\r\n") || lexer.input.eat(") (error") {
        return None;
    }
    let (mut is_first_line, mut scanned) = (true, lexer.start);
    loop {
        let before = pass_quote(lexer)?;
        is_first_line &= !lexer.input.text[scanned..lexer.input.at].contains('\n');
        scanned = lexer.input.at;
        if (is_first_line || before == b'\n') && closes_before(lexer, b"\r\n") {
            // On one line, quotes that pair up are the standard's.
            let are_paired = || lexer.lexeme().matches('"').count().is_multiple_of(2);
            return (!is_first_line || !are_paired()).then_some(());
        }
    }
}
