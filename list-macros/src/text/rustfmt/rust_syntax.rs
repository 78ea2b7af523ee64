//! Guesses whether a macro's arguments parse as Rust, in which case rustfmt would format them.
//!
//! In Rust, operands and operators alternate: `(a - b)` and `(4 . 5)` could be Rust. In Scheme they
//! seldom do: `(a b)` has two operands in a row, and `(+ 1 2)` starts with a binary operator.
//!
//! So the check goes through the tokens, and remembers only whether an operand must come next.
//! Where it is in doubt, it answers that the tokens could be Rust.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenTree};

use super::{MAX_DEPTH, is_group};

/// The keywords that an operand can follow.
const OPERATOR_KEYWORDS: [&str; 17] = [
    "as", "async", "box", "break", "const", "dyn", "impl", "in", "let", "move", "mut", "raw",
    "ref", "return", "static", "unsafe", "yield",
];

/// The keywords that are Rust only together with a block.
const BLOCK_KEYWORDS: [&str; 6] = ["if", "else", "match", "while", "for", "loop"];

/// The punctuation that can start a Rust expression or type.
const PREFIX_OPERATORS: &str = "-*&!|<.:'?";

/// The punctuation that is part of no Rust operator.
const NOT_OPERATORS: &str = "#$~";

/// Whether the tokens, which are inside `depth` pairs of brackets, could be Rust.
pub fn could_be_rust(tokens: &[TokenTree], depth: usize) -> bool {
    let has_block = tokens.iter().any(|token| is_group(token, Delimiter::Brace));
    let mut recogniser = Recogniser { depth, has_block, expects_operand: true, previous: None };
    for token in tokens {
        if !recogniser.allows(token) {
            return false;
        }
        recogniser.expects_operand = recogniser.expects_operand_after(token);
        recogniser.previous = Some(token);
    }
    recogniser.may_end()
}

/// The state of the check, for the tokens of one group.
struct Recogniser<'a> {
    depth: usize,
    /// Whether the group has a `{…}` anywhere among its tokens.
    has_block: bool,
    expects_operand: bool,
    previous: Option<&'a TokenTree>,
}

impl Recogniser<'_> {
    fn previous_punct(&self) -> Option<&Punct> {
        if let Some(TokenTree::Punct(punct)) = self.previous { Some(punct) } else { None }
    }

    fn follows(&self, character: char) -> bool {
        self.previous_punct().is_some_and(|punct| punct.as_char() == character)
    }

    /// Whether Rust could have this token next.
    fn allows(&self, token: &TokenTree) -> bool {
        match token {
            TokenTree::Group(group) => self.allows_group(group),
            TokenTree::Punct(punct) => self.allows_punct(punct.as_char()),
            // `if a { b }` could be Rust, but `if a` without a block cannot.
            TokenTree::Ident(word) if is_among(word, &BLOCK_KEYWORDS) => self.has_block,
            TokenTree::Ident(word) if is_among(word, &OPERATOR_KEYWORDS) => true,
            TokenTree::Ident(_) if self.expects_lifetime_name() => true,
            TokenTree::Ident(_) | TokenTree::Literal(_) => self.expects_operand,
        }
    }

    /// Returns the new value of `self.expects_operand`, for when `token` has been passed.
    fn expects_operand_after(&self, token: &TokenTree) -> bool {
        match token {
            TokenTree::Group(_) | TokenTree::Literal(_) => false,
            // An operand follows a lifetime, as in `&'a T`.
            TokenTree::Ident(_) if self.expects_lifetime_name() => true,
            // An operand follows a keyword such as `if` or `mut`. Any other word is itself an operand.
            TokenTree::Ident(word) => {
                is_among(word, &BLOCK_KEYWORDS) || is_among(word, &OPERATOR_KEYWORDS)
            }
            TokenTree::Punct(punct) => {
                let follows_operand = !self.expects_operand;
                // `x?` and `name!` each count as one operand. Other punctuation is an operator.
                let is_postfix = follows_operand && matches!(punct.as_char(), '?' | '!');
                !is_postfix
            }
        }
    }

    fn expects_lifetime_name(&self) -> bool {
        self.follows('\'')
    }

    /// Whether the group's content could be Rust. The group itself may follow anything: it is an
    /// operand, or else a call or an index.
    fn allows_group(&self, group: &Group) -> bool {
        // The `!` of `name!(…)` ends an operand, whereas that of `!(…)` expects one.
        let is_macro_argument = self.follows('!') && !self.expects_operand;
        let is_too_deep_to_check = self.depth == MAX_DEPTH;
        // A macro's arguments can be any tokens, and braces hold Rust code.
        if is_macro_argument || group.delimiter() == Delimiter::Brace || is_too_deep_to_check {
            return true;
        }
        could_be_rust(&Vec::from_iter(group.stream()), self.depth + 1)
    }

    /// Whether Rust could have this punctuation next.
    fn allows_punct(&self, character: char) -> bool {
        if NOT_OPERATORS.contains(character) {
            return false;
        }
        // As in `a + b`, `a?` or `a, b`.
        let follows_operand = !self.expects_operand;
        // As in `-a`.
        let is_prefix_operator = PREFIX_OPERATORS.contains(character);
        // As for the `=` in `a..=b`.
        let continues_punctuation = self.previous_punct().is_some_and(may_precede_punct);
        // As in `m!(mut ,x)`, which rustfmt takes as the two arguments `mut` and `x`.
        let is_comma_after_word = character == ',' && self.follows_word_at_top_level();
        follows_operand || is_prefix_operator || continues_punctuation || is_comma_after_word
    }

    /// Whether the previous token is a word outside all brackets.
    fn follows_word_at_top_level(&self) -> bool {
        self.depth == 0 && matches!(self.previous, Some(TokenTree::Ident(_)))
    }

    /// Whether Rust code can end with the last token.
    fn may_end(&self) -> bool {
        match self.previous_punct().map(Punct::as_char) {
            None => true,
            // These may end Rust code, as in `a?`, `Vec<T>` or `a..`.
            Some('?' | '>' | '.' | ',' | '+' | ';' | '|') => true,
            // A lone `!` is a type, but `name!` needs arguments.
            Some('!') => self.expects_operand,
            Some(_) => false,
        }
    }
}

fn is_among(word: &Ident, keywords: &[&str]) -> bool {
    keywords.contains(&word.to_string().as_str())
}

/// Whether Rust can have more punctuation directly after this.
fn may_precede_punct(punct: &Punct) -> bool {
    match punct.as_char() {
        // These may end a range, generic arguments or a closure's parameters.
        '.' | '>' | '|' => true,
        ',' => false,
        // Punctuation that touches the next may be the start of an operator such as `+=`.
        _ => punct.spacing() == Spacing::Joint,
    }
}
