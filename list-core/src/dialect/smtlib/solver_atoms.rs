//! Atoms that only solvers print, and that the standard lacks.
//!
//! Such an atom is a *word*, such as `0.333?`, `#f3m7` or `3ms`, or else a *group*, which has
//! spaces in it. cvc5 prints two kinds of group: a histogram such as `{ EQUAL: 4, GT: 1 }`, and an
//! algebraic number such as `<1*x^2 + (-3), (3/2, 7/4)>`.
//!
//! Each is kept as a keyword whose name is `#=` and its spelling, so that it can be written back.

use crate::lexer::Lexer;
use crate::{ReadError, Value};

const KEYWORD_PREFIX: &str = "#=";

pub(super) fn keyword_for(spelling: &str) -> Value {
    Value::keyword([KEYWORD_PREFIX, spelling].concat())
}

/// Returns the atom that a keyword's name stands for: `3ms` for `#=3ms`. Returns `None` if the name
/// lacks the prefix, or if the rest is neither a word nor a group.
pub(super) fn spelling_of_keyword(name: &str) -> Option<&str> {
    let spelling = name.strip_prefix(KEYWORD_PREFIX)?;
    // A leading `{` always starts a group.
    let reads_as_word = is_solver_word(spelling) && !spelling.starts_with('{');
    let reads_as_group = is_group(spelling, '{', '}') || is_group(spelling, '<', '>');
    (reads_as_word || reads_as_group).then_some(spelling)
}

/// Given a word that the standard lacks, returns whether a solver may have printed it. `007` and
/// `a'b` are refused, because they are more likely a person's mistakes.
pub(super) fn is_solver_word(word: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_graphic() && !b"()\";|'\\".contains(&byte);
    let unsigned = word.trim_start_matches('-');
    let is_malformed_number = unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    word.bytes().all(is_allowed) && !is_malformed_number
}

/// Returns whether `text` is one line that starts with `opener` and ends at its first `closer`.
fn is_group(text: &str, opener: char, closer: char) -> bool {
    let inner = text.strip_prefix(opener).and_then(|rest| rest.strip_suffix(closer));
    inner.is_some_and(|inner| !inner.contains([closer, '\n']))
}

/// Reads a group, `{…}` or `<…>`, as one keyword. Returns `None` if no group starts at the cursor.
/// Fails if the group is not closed on the same line.
pub(super) fn read_histogram_or_algebraic_number(
    lexer: &mut Lexer<'_, '_>,
) -> Result<Option<Value>, ReadError> {
    let closer = match lexer.input.peek(0) {
        Some(b'{') => b'}',
        // `<` starts a number only after `(_ real_algebraic_number`. Elsewhere it starts a symbol.
        Some(b'<') if expects_algebraic_number(lexer.text_before_token()) => b'>',
        _ => return Ok(None),
    };
    let byte_after = lexer.input.skip_while(|byte| byte != closer && byte != b'\n');
    if byte_after != Some(closer) {
        let closer = char::from(closer);
        return Err(lexer.token_error(format_args!("has no `{closer}` on its line")));
    }
    lexer.input.cursor += 1;
    Ok(Some(keyword_for(lexer.lexeme())))
}

/// Returns whether `text` ends in `(_ real_algebraic_number`, apart from white space.
fn expects_algebraic_number(text: &str) -> bool {
    let before_name = text.trim_end().strip_suffix("real_algebraic_number");
    before_name.is_some_and(|before| before.trim_end().ends_with("(_"))
}
