//! The `smtlib` dialect: SMT-LIB 2.6, as section 3.1 of its standard defines it, and what the
//! solvers z3 and cvc5 print beyond that.
//!
//! Some atoms have no counterpart in Scheme. Each becomes a keyword whose name starts with `#`. No
//! keyword of SMT-LIB itself has such a name.
//!
//! | Atom | Example | The keyword's name |
//! |---|---|---|
//! | A bit-vector | `#x0F` | `#x0F` |
//! | A whole decimal that no float can hold | `100000000000000000000001.0` | `#e` and the decimal |
//! | An atom that only solvers print (see `solver_atoms`) | `3ms` | `#=3ms` |

mod bit_vector;
mod messages;
mod solver_atoms;
mod string;
mod tokens;
mod write;

pub use bit_vector::BitVector;
pub use string::SmtString;

use super::Dialect;
use super::data;
use super::spelling::Spelling;
use crate::lexer::{Alphabet, Class, Grammar, Start};
use crate::repr::{Content, TextKind};

const ALPHABET: Alphabet = Alphabet::visible_ascii(Start::DialectWord)
    .with_class(b"()\";|", Class::Delimiter)
    .with_start(b"\"|", Start::Punctuation)
    .with_start(b";", Start::Comment);

pub(super) static GRAMMAR: Grammar = Grammar {
    alphabet: ALPHABET,
    skip_comment: |lexer, skipped| {
        lexer.skip_line_comment(skipped);
        Ok(true)
    },
    read_punctuation: tokens::read_string_or_barred_symbol,
    read_word: tokens::read_word,
    ..data::GRAMMAR
};

/// The spelling of *terms*, which are the expressions that a solver reasons about. A string in a term
/// has an escape such as `\u{e9}` for each character that is not printable ASCII.
pub(super) static SPELLING: Spelling = Spelling {
    alphabet: ALPHABET,
    write_atom: write::write_atom_in_term,
    for_head: Some(|head| is_head_of_plain_text_list(head).then_some(&SPELLING_OF_PLAIN_TEXT)),
    ..SPELLING_OF_PLAIN_TEXT
};

/// The spelling of lists whose strings are plain text, such as messages and file names.
pub(super) static SPELLING_OF_PLAIN_TEXT: Spelling = Spelling {
    dialect: Dialect::SmtLib,
    alphabet: ALPHABET,
    write_atom: write::write_atom,
    ..data::SPELLING
};

/// Returns whether a list with this head holds plain text and no terms, as `(echo "a")` and
/// `(:name "Z3")` do.
fn is_head_of_plain_text_list(head: Content<'_>) -> bool {
    const HEADS: [&str; 5] = ["echo", "error", "include", "set-info", "set-option"];
    match head {
        Content::Text(TextKind::Keyword, _) => true,
        Content::Text(TextKind::Symbol, name) => HEADS.contains(&name),
        _ => false,
    }
}

/// Starts the name of the keyword for a whole decimal that no float can hold.
const EXACT_DECIMAL_PREFIX: &str = "#e";

/// Between bars, a reserved word is an ordinary symbol. Such a symbol keeps the bars in its name, so
/// that `|let|` stays distinct from `let`.
const RESERVED_WORDS: &str = "! _ as BINARY DECIMAL exists HEXADECIMAL forall let match NUMERAL par STRING \
    assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun \
    declare-sort define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions \
    get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value \
    pop push reset reset-assertions set-info set-logic set-option";

fn is_reserved(name: &str) -> bool {
    RESERVED_WORDS.split(' ').any(|word| word == name)
}

/// Returns whether a name is not empty, and has only the characters of a symbol without bars. Unlike
/// such a symbol, it may start with a digit.
fn is_simple_name(name: &str) -> bool {
    let is_allowed =
        |byte: u8| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte);
    !name.is_empty() && name.bytes().all(is_allowed)
}

/// Returns whether a symbol needs no bars. By the standard, `-1` and `-1a` need none, but z3 reads
/// a number from both.
fn is_simple_symbol(name: &str) -> bool {
    let unsigned = name.strip_prefix('-').unwrap_or(name);
    is_simple_name(name) && !unsigned.starts_with(|c: char| c.is_ascii_digit())
}

/// Returns whether a text may appear between quotes or bars: it has no control character but white
/// space. DEL is allowed too, because z3 prints it as it is.
fn is_quotable(text: &str) -> bool {
    !text.contains(|c: char| c < ' ' && !matches!(c, '\t' | '\n' | '\r'))
}
