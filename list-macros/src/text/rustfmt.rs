//! Warning about calls whose datum rustfmt may change, or may have changed.
//!
//! It formats what stands in `m!(…)` or `m![…]` as Rust if it parses as Rust, and leaves `m! { … }`
//! alone. Where in doubt, this warns.

use proc_macro2::{Delimiter, Spacing, Span, TokenTree};

use super::call::Call;

/// Deeper groups are not looked into.
const MAX_DEPTH: usize = 256;

pub fn check(call: &Call, name: &str, tokens: &[TokenTree]) {
    if let Some(span) = tokens.first().filter(|_| is_at_risk(tokens)).map(TokenTree::span)
        && is_called_without_braces(span) == Some(true)
    {
        let note = format!(
            "rustfmt takes this for Rust, and can change it as it turns \
             `(4 . 5)` into `(4.5)`; check the datum, and write `{name}! {{ … }}`"
        );
        call.warn("call_without_braces", span, note);
    }
}

pub fn is_at_risk(tokens: &[TokenTree]) -> bool {
    // After these prefixes, nothing parses as Rust.
    let has_prefix = match tokens {
        [TokenTree::Ident(word), TokenTree::Group(_)] => word == "mut",
        _ => super::call::ends_in_string_argument(tokens),
    };
    !has_prefix && could_be_rust(tokens, 0) && depends_on_spacing(tokens, 0)
}

/// Reads the source, since the delimiter does not show through a `macro_rules!` wrapper.
fn is_called_without_braces(first_token: Span) -> Option<bool> {
    let (file, start) =
        (std::fs::read_to_string(first_token.local_file()?).ok()?, first_token.start());
    let mut lines: Vec<&str> = file.lines().take(start.line).collect();
    let line = lines.pop()?;
    let (before, after) = line.split_at(line.char_indices().nth(start.column)?.0);
    // In a doctest, positions are not those of the file.
    first_token.source_text()?.lines().next().filter(|token| after.starts_with(token))?;
    let code: String = lines
        .into_iter()
        .map(|line| line.rsplit_once("//").map_or(line, |(code, _)| code))
        .chain([before])
        .collect();
    let mut code = code.trim_end();
    while let Some((earlier, _)) = code.strip_suffix("*/").and_then(|code| code.rsplit_once("/*")) {
        code = earlier.trim_end();
    }
    Some(code.strip_suffix(['(', '[']).is_some_and(|code| code.trim_end().ends_with('!')))
}

/// False if operands and operators fail to alternate, as in nearly all Scheme.
fn could_be_rust(tokens: &[TokenTree], depth: usize) -> bool {
    const PREFIX_WORDS: [&str; 15] = [
        "mut", "ref", "return", "break", "move", "const", "dyn", "impl", "box", "static", "yield",
        "let", "unsafe", "async", "raw",
    ];
    const BLOCK_WORDS: [&str; 6] = ["if", "else", "match", "while", "for", "loop"];
    let has_block = tokens.iter().any(
        |token| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace),
    );
    let (mut wants_operand, mut previous) = (true, None::<(char, Spacing)>);
    for (index, token) in tokens.iter().enumerate() {
        let follows_word = matches!(tokens[..index], [.., TokenTree::Ident(_)]);
        let mark = previous.take().map(|(mark, spacing)| (mark, spacing == Spacing::Joint));
        let follows_macro_name = mark.is_some_and(|(mark, _)| mark == '!') && !wants_operand;
        let (is_fine, next_wants_operand) = match token {
            TokenTree::Group(group) => {
                let is_opaque = follows_macro_name
                    || group.delimiter() == Delimiter::Brace
                    || depth == MAX_DEPTH;
                (is_opaque || could_be_rust(&Vec::from_iter(group.stream()), depth + 1), false)
            }
            TokenTree::Ident(word) if BLOCK_WORDS.iter().any(|known| word == known) => {
                (has_block, true)
            }
            TokenTree::Ident(word)
                if word == "as"
                    || word == "in"
                    || PREFIX_WORDS.iter().any(|known| word == known) =>
            {
                (true, true)
            }
            TokenTree::Ident(_) if mark == Some(('\'', true)) => (true, true),
            TokenTree::Ident(_) | TokenTree::Literal(_) => (wants_operand, false),
            TokenTree::Punct(punct) => {
                previous = Some((punct.as_char(), punct.spacing()));
                let continues_operator = mark.is_some_and(|(mark, is_joint)| {
                    is_joint && mark != ',' || matches!(mark, '.' | '>' | '|')
                });
                match punct.as_char() {
                    '#' | '$' | '~' => (false, true),
                    '?' | '!' if !wants_operand => (true, false),
                    // rustfmt takes a lone keyword, as in `mut ,x`, for an argument of the macro.
                    ',' if depth == 0 && follows_word => (true, true),
                    other => {
                        (!wants_operand || continues_operator || "-*&!|<.:'?".contains(other), true)
                    }
                }
            }
        };
        if !is_fine {
            return false;
        }
        wants_operand = next_wants_operand;
    }
    previous.is_none_or(|(last, _)| {
        "?>.,+;".contains(last) || last == '!' && wants_operand || last == '|'
    })
}

/// Whether adding or removing spaces, or doubled parentheses, would make another datum.
fn depends_on_spacing(tokens: &[TokenTree], depth: usize) -> bool {
    let is_parenthesised = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Parenthesis,
        _ => false,
    };
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => false,
        TokenTree::Group(group) => {
            let inner = Vec::from_iter(group.stream());
            let is_doubled =
                is_parenthesised(token) && matches!(&inner[..], [only] if is_parenthesised(only));
            is_doubled || depth == MAX_DEPTH || depends_on_spacing(&inner, depth + 1)
        }
        // What is left of `(4 . 5)`.
        TokenTree::Literal(literal) => {
            depth > 0
                && literal.to_string().starts_with(|c: char| c.is_ascii_digit())
                && literal.to_string().contains('.')
        }
        TokenTree::Punct(punct) => match punct.as_char() {
            // A lone atom keeps its sign and its dots.
            '-' | '.' if depth == 0 => punct.as_char() == '-' && index > 0,
            '?' if index > 0 => {
                super::spacing::between(&tokens[index - 1], token) != super::spacing::Gap::None
                    || matches!(tokens.get(index + 1), Some(TokenTree::Punct(_)))
            }
            mark => mark != '\'' || index > 0,
        },
        TokenTree::Ident(_) => false,
    })
}
