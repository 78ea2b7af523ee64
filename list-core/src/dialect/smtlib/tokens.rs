//! Reading the atoms of SMT-LIB.
//!
//! An atom that Scheme has no counterpart for, such as a bit-vector, becomes a keyword whose name
//! starts with `#`. A *word* is an atom without quotes or bars. The *lexeme* is the text of the
//! current token, up to the cursor.

use super::bit_vector::BitVectorLiteral;
use super::{
    EXACT_DECIMAL_PREFIX, is_quotable, is_reserved, is_simple_name, is_simple_symbol, messages,
    solver_atoms,
};
use crate::dialect::spelling;
use crate::lexer::lexical::{ExponentMarks, PlainNumber};
use crate::lexer::{Lexer, Token};
use crate::{Number, ReadError, Value};

/// Reads the token that starts with `quote`, which is the `"` or `|` at the cursor.
pub fn read_string_or_barred_symbol(
    lexer: &mut Lexer<'_, '_>,
    quote: u8,
) -> Result<Token, ReadError> {
    let atom = if quote == b'"' { read_string(lexer)? } else { read_barred_symbol(lexer)? };
    Ok(Token::Atom(atom))
}

/// Reads a string. Its only escape is `""`, which stands for one quote.
fn read_string(lexer: &mut Lexer<'_, '_>) -> Result<Value, ReadError> {
    if let Some(message) = messages::read_nonstandard_message(lexer) {
        return Ok(message.into());
    }
    // `"a""b"` is skipped as the two pieces `"a"` and `"b"`.
    while lexer.input.peek(0) == Some(b'"') {
        skip_quoted(lexer, b'"')?;
    }
    Ok(quoted_content(lexer)?.replace("\"\"", "\"").into())
}

/// Reads a symbol such as `|a b|`, which has no escapes.
fn read_barred_symbol(lexer: &mut Lexer<'_, '_>) -> Result<Value, ReadError> {
    skip_quoted(lexer, b'|')?;
    let name = quoted_content(lexer)?;
    if name.contains('\\') {
        return Err(lexer.token_error("has a backslash, which no SMT-LIB symbol may have"));
    }
    // `|let|` keeps its bars, to stay distinct from the reserved word `let`.
    Ok(Value::symbol(if is_reserved(name) { lexer.lexeme() } else { name }))
}

/// Moves past the `quote` at the cursor, and then past the next one.
fn skip_quoted(lexer: &mut Lexer<'_, '_>, quote: u8) -> Result<(), ReadError> {
    lexer.input.cursor += 1;
    if lexer.input.skip_while(|byte| byte != quote).is_none() {
        return Err(lexer.unclosed_quote_error(quote.into()));
    }
    lexer.input.cursor += 1;
    Ok(())
}

/// Returns the lexeme without its outer quotes or bars. Fails if it has a control character.
fn quoted_content<'a>(lexer: &'a Lexer<'_, '_>) -> Result<&'a str, ReadError> {
    let lexeme = lexer.lexeme();
    let content = &lexeme[1..lexeme.len() - 1];
    if !is_quotable(content) {
        return Err(lexer.token_error("has a control character, which SMT-LIB does not allow"));
    }
    Ok(content)
}

/// Reads a keyword, a symbol, a bit-vector, a number, or an atom that only solvers print.
pub fn read_word(lexer: &mut Lexer<'_, '_>) -> Result<Token, ReadError> {
    if let Some(keyword) = solver_atoms::read_histogram_or_algebraic_number(lexer)? {
        return Ok(Token::Atom(keyword));
    }
    lexer.skip_word()?;
    let word = lexer.lexeme();
    let atom = if let Some(name) = word.strip_prefix(':')
        && is_simple_name(name)
    {
        Value::keyword(name)
    } else if is_simple_symbol(word) {
        Value::symbol(word)
    } else if BitVectorLiteral::parse(word).is_some() {
        Value::keyword(word)
    } else if let Some(plain) = PlainNumber::parse(word) {
        // `parse_number` also checks the limit on digits, so even a long decimal goes through it.
        // A plain number has the syntax of a Scheme number, so the default is never used.
        let number = lexer.parse_number(word, ExponentMarks::OnlyE)?.unwrap_or_default();
        let is_long_decimal = matches!(plain, PlainNumber::Long) && word.contains('.');
        if is_long_decimal { datum_from_long_decimal(word) } else { number }
    } else if solver_atoms::is_solver_word(word) {
        solver_atoms::keyword_for(word)
    } else {
        return Err(lexer.token_error(
            "is no SMT-LIB number, keyword or simple symbol; for a symbol, put it between bars",
        ));
    };
    Ok(Token::Atom(atom))
}

/// Converts a decimal with many digits to a datum, without losing any of them.
///
/// | Decimal | Datum |
/// |---|---|
/// | The shortest text of a float, such as `0.30000000000000004` | That float |
/// | Any other whole number, such as `10…01.0` | The keyword named `#e10…01.0` |
/// | Any other fraction | An exact ratio |
///
/// A whole decimal cannot become an integer, because `1.0` and `1` have different types in SMT-LIB.
fn datum_from_long_decimal(word: &str) -> Value {
    let without_trailing_zeros = word.trim_end_matches('0');
    let is_whole = without_trailing_zeros.ends_with('.');
    // One digit must stay after the point: `1.000` becomes `1.0`.
    let trimmed =
        if is_whole { &word[..without_trailing_zeros.len() + 1] } else { without_trailing_zeros };
    match trimmed.parse::<f64>() {
        Ok(x) if spelling::shortest_decimal(x) == trimmed => x.into(),
        _ if is_whole => Value::keyword(format!("{EXACT_DECIMAL_PREFIX}{trimmed}")),
        _ => Number::parse_exact(trimmed).into(),
    }
}
