//! Atoms that solvers print and the standard lacks, such as `0.333?`, `#f3m7` and `3ms`.
//!
//! Each is kept as a keyword, whose name is its spelling after [`MARK`].

use crate::lexer::{Lexer, Token};
use crate::{ReadError, Value};

pub(super) const MARK: &str = "#=";

pub(super) fn atom(spelling: &str) -> Value {
    Value::keyword([MARK, spelling].concat())
}

/// For a word that is no token of the standard. `007` and `a'b` are more likely a person's slips.
pub(super) fn is_word(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_graphic() && !b"()\";|'\\".contains(&byte))
        && !word.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// Whether this is what [`group`] reads.
pub(super) fn is_group(text: &str) -> bool {
    let inner = [('{', '}'), ('<', '>')].into_iter().find_map(|(opener, closer)| {
        text.strip_prefix(opener)?.strip_suffix(closer).filter(|inner| !inner.contains(closer))
    });
    inner.is_some_and(|inner| !inner.contains('\n'))
}

/// Reads one of cvc5's values that have spaces in them, if it is next: a histogram such as
/// `{ EQUAL: 4, GT: 1 }`, or an algebraic number such as `<1*x^2 + (-3), (3/2, 7/4)>`.
pub(super) fn group(lexer: &mut Lexer<'_, '_, '_>) -> Result<Option<Token>, ReadError> {
    let is_algebraic = |before: &str| {
        let front = before.trim_end().strip_suffix("real_algebraic_number");
        front.is_some_and(|front| front.trim_end().ends_with("(_"))
    };
    let closer = match lexer.input.peek(0) {
        Some(b'{') => b'}',
        Some(b'<') if is_algebraic(lexer.before()) => b'>',
        _ => return Ok(None),
    };
    if lexer.input.skip_while(|byte| byte != closer && byte != b'\n') != Some(closer) {
        let closer = char::from(closer);
        return Err(lexer.refuse(format_args!("has no `{closer}` on its line")));
    }
    lexer.input.at += 1;
    Ok(Some(Token::Atom(atom(lexer.lexeme()))))
}
