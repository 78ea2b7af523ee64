//! Warns of calls whose datum rustfmt may change, or may already have changed.
//!
//! rustfmt leaves `m! { … }` alone. But it formats the arguments of `m!(…)` and `m![…]` if they
//! parse as Rust, which turns `(4 . 5)` into `(4.5)`. So a call gets a warning if all of these hold:
//!
//! 1. Its tokens could be Rust, as far as a rough check can see.
//! 2. Other spacing would make them another datum.
//! 3. It is written without braces.
//!
//! Where in doubt, each test answers yes. `tests/toolchain` compares them with the real rustfmt.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenTree};

use super::call::{Call, ends_in_string_argument};
use super::spacing::{self, Gap};

/// The tests recurse, so they give up on groups that are nested deeper than this.
const MAX_DEPTH: usize = 256;

/// The keywords that an operand can follow.
const OPERATOR_KEYWORDS: [&str; 17] = [
    "as", "async", "box", "break", "const", "dyn", "impl", "in", "let", "move", "mut", "raw",
    "ref", "return", "static", "unsafe", "yield",
];

/// The keywords that are Rust only together with a block.
const BLOCK_KEYWORDS: [&str; 6] = ["if", "else", "match", "while", "for", "loop"];

/// The punctuation that can start a Rust expression or type.
const PREFIX_OPERATORS: &str = "-*&!|<.:'?";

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
    could_be_rust(tokens, 0) && depends_on_spacing(tokens, 0)
}

/// Whether the source has `!(` or `![` before the call's first token.
///
/// The source file is read, because the delimiter does not show through a `macro_rules!` wrapper.
fn is_called_without_braces(first_token: Span) -> bool {
    let Some(code) = code_before(first_token) else { return false };
    let mut code = code.trim_end();
    while let Some(unclosed) = code.strip_suffix("*/")
        && let Some((before_comment, _)) = unclosed.rsplit_once("/*")
    {
        code = before_comment.trim_end();
    }
    code.strip_suffix(['(', '[']).is_some_and(|code| code.trim_end().ends_with('!'))
}

/// Returns the source file as far as the token, without `//` comments, if the file can be found.
fn code_before(token: Span) -> Option<String> {
    let file = std::fs::read_to_string(token.local_file()?).ok()?;
    let start = token.start();
    let mut earlier_lines = Vec::from_iter(file.lines().take(start.line));
    let own_line = earlier_lines.pop()?;
    let (offset, _) = own_line.char_indices().nth(start.column)?;

    // In a doctest the positions are not those of the file, and then the token is not found here.
    let token_text = token.source_text()?;
    if !own_line[offset..].starts_with(token_text.lines().next()?) {
        return None;
    }
    let mut code = String::new();
    for line in earlier_lines {
        code += line.rsplit_once("//").map_or(line, |(code, _comment)| code);
    }
    Some(code + &own_line[..offset])
}

/// Whether operands and operators alternate, as they do in Rust and in almost no Scheme.
fn could_be_rust(tokens: &[TokenTree], depth: usize) -> bool {
    let has_block = tokens.iter().any(|token| is_group(token, Delimiter::Brace));
    let mut syntax = RustSyntax { depth, has_block, expects_operand: true, previous: None };
    for token in tokens {
        let is_accepted = match token {
            TokenTree::Group(group) => syntax.accept_group(group),
            TokenTree::Ident(word) => syntax.accept_word(word),
            TokenTree::Literal(_) => syntax.accept_operand(),
            TokenTree::Punct(punct) => syntax.accept_punct(punct.as_char()),
        };
        if !is_accepted {
            return false;
        }
        syntax.previous = Some(token);
    }
    syntax.may_end()
}

/// A rough recogniser of Rust expressions, for the tokens of one group.
///
/// Each `accept_` method returns whether the token could come next, and notes what must follow it.
struct RustSyntax<'a> {
    depth: usize,
    /// Whether the group has a `{…}` anywhere among its tokens.
    has_block: bool,
    expects_operand: bool,
    previous: Option<&'a TokenTree>,
}

impl RustSyntax<'_> {
    fn previous_punct(&self) -> Option<&Punct> {
        if let Some(TokenTree::Punct(punct)) = self.previous { Some(punct) } else { None }
    }

    fn accept_operand(&mut self) -> bool {
        std::mem::replace(&mut self.expects_operand, false)
    }

    /// A group may follow anything: it is an operand, or else a call or an index.
    fn accept_group(&mut self, group: &Group) -> bool {
        let follows_bang = self.previous_punct().is_some_and(|punct| punct.as_char() == '!');
        let is_macro_argument = follows_bang && !self.expects_operand;
        self.expects_operand = false;
        if is_macro_argument || group.delimiter() == Delimiter::Brace || self.depth == MAX_DEPTH {
            return true;
        }
        could_be_rust(&Vec::from_iter(group.stream()), self.depth + 1)
    }

    fn accept_word(&mut self, word: &Ident) -> bool {
        let name = word.to_string();
        let is_lifetime = self.previous_punct().is_some_and(|punct| punct.as_char() == '\'');
        if BLOCK_KEYWORDS.contains(&&*name) {
            self.expects_operand = true;
            self.has_block
        } else if OPERATOR_KEYWORDS.contains(&&*name) || is_lifetime {
            self.expects_operand = true;
            true
        } else {
            self.accept_operand()
        }
    }

    fn accept_punct(&mut self, mark: char) -> bool {
        let follows_operand = !self.expects_operand;
        // In `x?` and `name!`, the operand goes on.
        if follows_operand && matches!(mark, '?' | '!') {
            return true;
        }
        self.expects_operand = true;
        if matches!(mark, '#' | '$' | '~') {
            return false;
        }
        // rustfmt takes a lone keyword, as in `mut ,x`, for an argument of the macro.
        let ends_keyword_argument =
            mark == ',' && self.depth == 0 && matches!(self.previous, Some(TokenTree::Ident(_)));
        follows_operand
            || ends_keyword_argument
            || PREFIX_OPERATORS.contains(mark)
            || self.previous_punct().is_some_and(may_precede_punct)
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

/// Whether any punctuation can follow this: as the rest of an operator such as `+=`, or after the
/// end of a range, of generic arguments or of a closure's parameters.
fn may_precede_punct(punct: &Punct) -> bool {
    match punct.as_char() {
        '.' | '>' | '|' => true,
        ',' => false,
        _ => punct.spacing() == Spacing::Joint,
    }
}

/// Whether adding or removing spaces, or removing doubled parentheses, would make another datum.
fn depends_on_spacing(tokens: &[TokenTree], depth: usize) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Ident(_) => false,
        TokenTree::Group(group) => group_depends_on_spacing(group, depth),
        TokenTree::Punct(punct) => punct_depends_on_spacing(punct.as_char(), tokens, index, depth),
        TokenTree::Literal(literal) => {
            // A decimal in a list may be what rustfmt has left of `(4 . 5)`.
            let spelling = literal.to_string();
            depth > 0
                && spelling.starts_with(|c: char| c.is_ascii_digit())
                && spelling.contains('.')
        }
    })
}

fn group_depends_on_spacing(group: &Group, depth: usize) -> bool {
    // Braces hold Rust code, which rustfmt may format as it likes.
    if group.delimiter() == Delimiter::Brace {
        return false;
    }
    let inner = Vec::from_iter(group.stream());
    // rustfmt turns `((a))` into `(a)`.
    let is_doubled = group.delimiter() == Delimiter::Parenthesis
        && matches!(&inner[..], [only] if is_group(only, Delimiter::Parenthesis));
    is_doubled || depth == MAX_DEPTH || depends_on_spacing(&inner, depth + 1)
}

/// Whether rustfmt may add or remove a space beside `mark`, which is the token at `index`.
fn punct_depends_on_spacing(mark: char, tokens: &[TokenTree], index: usize, depth: usize) -> bool {
    let is_first = index == 0;
    let is_outside_lists = depth == 0;
    match mark {
        // A lone atom such as `a.b`, `-1` or `'a` is written as rustfmt would write it.
        '.' if is_outside_lists => false,
        '-' if is_outside_lists => !is_first,
        '\'' => !is_first,
        // So is `list?`, as long as the `?` touches the word and ends it.
        '?' if !is_first => {
            let touches_word =
                spacing::between(&tokens[index - 1], &tokens[index]) == Gap::Touching;
            let precedes_punct = matches!(tokens.get(index + 1), Some(TokenTree::Punct(_)));
            !touches_word || precedes_punct
        }
        _ => true,
    }
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}
