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

/// Whether the tokens, which are inside `depth` pairs of brackets, could be Rust.
pub fn could_be_rust(tokens: &[TokenTree], depth: usize) -> bool {
    let has_block = tokens.iter().any(|token| is_group(token, Delimiter::Brace));
    let mut recogniser = Recogniser { depth, has_block, expects_operand: true, previous: None };
    for token in tokens {
        let is_accepted = match token {
            TokenTree::Group(group) => recogniser.accept_group(group),
            TokenTree::Ident(word) => recogniser.accept_word(word),
            TokenTree::Literal(_) => recogniser.accept_operand(),
            TokenTree::Punct(punct) => recogniser.accept_punct(punct.as_char()),
        };
        if !is_accepted {
            return false;
        }
        recogniser.previous = Some(token);
    }
    recogniser.may_end()
}

/// The state of the check, for the tokens of one group.
///
/// Each `accept_` method returns whether the token could come next, and notes what must follow it.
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

    fn accept_operand(&mut self) -> bool {
        let was_expected = self.expects_operand;
        self.expects_operand = false;
        was_expected
    }

    /// Returns whether the group's content could be Rust. The group itself may follow anything: it
    /// is an operand, or else a call or an index.
    fn accept_group(&mut self, group: &Group) -> bool {
        let is_macro_argument = self.follows('!') && !self.expects_operand;
        self.expects_operand = false;
        // A macro's arguments can be any tokens, and braces hold Rust code.
        if is_macro_argument || group.delimiter() == Delimiter::Brace || self.depth == MAX_DEPTH {
            return true;
        }
        could_be_rust(&Vec::from_iter(group.stream()), self.depth + 1)
    }

    /// Returns whether Rust could have this identifier or keyword next, and notes what must follow it.
    fn accept_word(&mut self, word: &Ident) -> bool {
        let name = word.to_string();
        // `if a { b }` could be Rust, but `if a` without a block cannot.
        if BLOCK_KEYWORDS.contains(&name.as_str()) {
            self.expects_operand = true;
            return self.has_block;
        }
        // An operand follows a keyword such as `mut`, and also a lifetime, as in `&'a T`.
        let is_lifetime = self.follows('\'');
        if OPERATOR_KEYWORDS.contains(&name.as_str()) || is_lifetime {
            self.expects_operand = true;
            return true;
        }
        self.accept_operand()
    }

    /// Returns whether Rust could have this punctuation next, and notes what must follow it.
    fn accept_punct(&mut self, character: char) -> bool {
        let follows_operand = !self.expects_operand;
        // `x?` and `name!` each count as one operand, so no further operand is expected.
        if follows_operand && matches!(character, '?' | '!') {
            return true;
        }
        self.expects_operand = true;
        // These are not operators in Rust.
        if matches!(character, '#' | '$' | '~') {
            return false;
        }
        // After an operand, any other character may be a binary operator.
        if follows_operand {
            return true;
        }
        // rustfmt accepts a lone keyword as a macro's argument, so `mut ,x` is two arguments to it.
        let follows_keyword = matches!(self.previous, Some(TokenTree::Ident(_)));
        if character == ',' && self.depth == 0 && follows_keyword {
            return true;
        }
        PREFIX_OPERATORS.contains(character) || self.previous_punct().is_some_and(may_precede_punct)
    }

    /// Whether Rust code can end with the last token.
    fn may_end(&self) -> bool {
        match self.previous_punct().map(Punct::as_char) {
            None | Some('?' | '>' | '.' | ',' | '+' | ';' | '|') => true,
            // A lone `!` is a type, but `name!` needs arguments.
            Some('!') => self.expects_operand,
            Some(_) => false,
        }
    }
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
