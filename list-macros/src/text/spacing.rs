//! Finds out whether two tokens touch, which is all that distinguishes `set-car!` from `set - car !`.

use proc_macro2::{Span, TokenTree};

/// What lies between two neighbouring tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Touching,
    Space,
    /// Another macro made both tokens, and gave them the same span.
    Unknown,
}

/// Whether the span is a real stretch of source text. In rust-analyzer, every span is empty.
pub fn has_position(span: Span) -> bool {
    span.start() != span.end()
}

/// The two ends of a span, as opaque keys. Two tokens touch if the `end` of one is the `start` of the next.
#[derive(PartialEq)]
struct Edges {
    start: String,
    end: String,
}

impl Edges {
    fn of(span: Span) -> Self {
        Self::from_byte_offsets(span).unwrap_or_else(|| Self::from_lines_and_columns(span))
    }

    /// Makes a key for each end of a span from its byte offset, which is faster than from its column.
    ///
    /// The compiler shows an offset only in `Debug` text, such as `#0 bytes(7..7)`, so that whole text is
    /// the key. Returns `None` if the offsets are not available.
    fn from_byte_offsets(span: Span) -> Option<Self> {
        // Unit tests run outside the compiler.
        if !proc_macro::is_available() {
            return None;
        }
        // Here `unwrap` is a conversion to the compiler's own type.
        let compiler_span: proc_macro::Span = span.unwrap();
        let start = format!("{:?}", compiler_span.start());
        let end = format!("{:?}", compiler_span.end());
        // The format of `Debug` may change. Two different keys show that it still has the offsets.
        let debug_shows_offsets = start != end;
        if debug_shows_offsets { Some(Self { start, end }) } else { None }
    }

    /// Describes the start and the end of a span by line and column. This always works, but is slow.
    ///
    /// The compiler finds a column by counting along the line. For all the tokens of one long
    /// line, that takes quadratic time.
    fn from_lines_and_columns(span: Span) -> Self {
        Self { start: format!("{:?}", span.start()), end: format!("{:?}", span.end()) }
    }
}

pub fn touch(left: Span, right: Span) -> bool {
    Edges::of(left).end == Edges::of(right).start
}

/// Returns the character of a punctuation token.
pub fn punct(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(punct) = token { Some(punct.as_char()) } else { None }
}

/// Returns the gap between two neighbouring tokens. If they cannot belong to one atom, it is `Space`.
pub fn between(left: &TokenTree, right: &TokenTree) -> Gap {
    // A bracket ends a symbol, whether or not it touches.
    if matches!(left, TokenTree::Group(_)) || matches!(right, TokenTree::Group(_)) {
        return Gap::Space;
    }
    // If two words or numbers touched, Rust's lexer would have made one token of them.
    if punct(left).is_none() && punct(right).is_none() {
        return Gap::Space;
    }
    // To Rust, `'a` is a lifetime, whose two tokens share one span.
    if punct(left) == Some('\'') {
        return Gap::Touching;
    }
    let left_edges = Edges::of(left.span());
    let right_edges = Edges::of(right.span());
    if left_edges.end == right_edges.start {
        Gap::Touching
    } else if left_edges != right_edges {
        Gap::Space
    } else {
        between_same_span(left, right)
    }
}

/// Returns the gap between two tokens that another macro has generated with one and the same span.
///
/// The span says nothing, so only a prefix such as `#` can decide. A prefix is taken to touch the token
/// after it, and to be apart from the token before it.
fn between_same_span(left: &TokenTree, right: &TokenTree) -> Gap {
    if matches!(punct(left), Some('#' | ',')) {
        Gap::Touching
    } else if matches!(punct(right), Some('#' | ',' | '\'')) {
        Gap::Space
    } else {
        Gap::Unknown
    }
}

/// Returns how many columns lie between two spans, if they are on one line and in this order.
pub fn columns_between(left: Span, right: Span) -> Option<usize> {
    let end = left.end();
    let start = right.start();
    if end.line == start.line { start.column.checked_sub(end.column) } else { None }
}
