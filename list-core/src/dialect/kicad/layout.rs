//! The layout in which KiCad saves its files since version 8. It changes only the space between
//! tokens, so it works on text. Here `(poly (pts (xy 0 0) (xy 1 1)) (width 2))` is laid out:
//!
//! ```text
//! (poly
//!     (pts                     Each list starts a line, with one tab for each list around it.
//!         (xy 0 0) (xy 1 1)    But a *point*, which is an `xy` list, may follow another.
//!     )                        A `)` starts a line if it follows a `)`.
//!     (width 2)                An atom *wraps* to a new line only if its line is full.
//! )
//! ```
//!
//! A column counts bytes, and a tab is one byte.

use super::is_word_byte;

/// From this column on, an atom wraps.
const ATOM_WRAP_COLUMN: usize = 72;
/// From this column on, a point no longer follows another on its line.
const POINT_WRAP_COLUMN: usize = 99;
/// The deepest indentation. KiCad has no such limit, but without it deep nesting would give a text of
/// quadratic size.
const MAX_TABS: usize = 128;
/// From the start of a point up to the next `(`, an atom wraps only from this column on. KiCad never
/// wraps such an atom, but cannot read a line of unlimited length.
const ATOM_IN_POINT_WRAP_COLUMN: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
enum TokenKind {
    Opener,
    Atom,
    Closer,
    Comment,
}

#[derive(Default)]
pub(super) struct NativeLayout {
    /// How many lists are open.
    depth: usize,
    column: usize,
    previous_token: Option<TokenKind>,
    /// Whether the list that was opened last is a point. This stays true after the point is closed.
    last_opened_list_is_point: bool,
    /// Whether the next `)` starts a line because an atom has wrapped before it.
    closer_needs_own_line: bool,
    /// Whether the input has had a token since its last line feed. If not, `#` starts a comment.
    input_line_has_token: bool,
}

impl NativeLayout {
    /// Appends the next piece of the input to `output`, in KiCad's layout. The piece must end
    /// between two tokens.
    pub fn push(&mut self, piece: &str, output: &mut String) {
        let mut rest = piece;
        while let [first_byte, ..] = *rest.as_bytes() {
            let bytes = rest.as_bytes();
            let (kind, len) = match first_byte {
                b'(' => (TokenKind::Opener, 1),
                b')' => (TokenKind::Closer, 1),
                b'"' => (TokenKind::Atom, string_len(bytes)),
                b'#' if !self.input_line_has_token => (TokenKind::Comment, line_len(bytes)),
                _ if is_word_byte(first_byte) => (TokenKind::Atom, word_len(bytes)),
                // The input's own white space is dropped.
                _ => {
                    if first_byte == b'\n' {
                        self.input_line_has_token = false;
                    }
                    rest = &rest[1..];
                    continue;
                }
            };
            self.begin_token(kind, bytes, output);
            output.push_str(&rest[..len]);
            rest = &rest[len..];

            self.column += len;
            self.previous_token = Some(kind);
            self.input_line_has_token = true;
            // A `(` is indented by the depth outside its list, so the depth rises only now. For a `)`,
            // `record_closer` has already lowered it.
            if kind == TokenKind::Opener {
                self.depth += 1;
            }
        }
    }

    /// Records the token that `input` starts with, and appends what must come before it: a new line
    /// with its indentation, a space, or nothing.
    #[inline]
    fn begin_token(&mut self, kind: TokenKind, input: &[u8], output: &mut String) {
        // Each of these methods updates the state, and returns whether its token starts a line.
        let wants_new_line = match kind {
            TokenKind::Opener => self.record_opener(input),
            TokenKind::Closer => self.record_closer(),
            TokenKind::Atom => self.record_atom(input),
            TokenKind::Comment => true,
        };
        // Nothing comes before the first token.
        let Some(previous) = self.previous_token else { return };

        // `depth` counts the lists around the token, and not one that the token itself opens or closes.
        let starts_top_level_form = self.depth == 0 && kind != TokenKind::Closer;
        // A comment lasts to the end of its line, so no token can follow it there.
        if wants_new_line || starts_top_level_form || previous == TokenKind::Comment {
            let tabs = self.depth.min(MAX_TABS);
            output.push('\n');
            output.extend(std::iter::repeat_n('\t', tabs));
            self.column = tabs;
        } else if kind != TokenKind::Closer && previous != TokenKind::Opener {
            output.push(' ');
            self.column += 1;
        }
    }

    /// Records the `(` that `input` starts with, and returns whether it starts a line. Each `(` does,
    /// except that a point may join the previous point on a line that is not full.
    fn record_opener(&mut self, input: &[u8]) -> bool {
        let is_point = starts_with_point(input);
        let joins_previous_point =
            is_point && self.last_opened_list_is_point && self.column < POINT_WRAP_COLUMN;
        self.last_opened_list_is_point = is_point;
        !joins_previous_point
    }

    /// Records a `)`, and returns whether it starts a line.
    fn record_closer(&mut self) -> bool {
        let starts_line =
            self.closer_needs_own_line || self.previous_token == Some(TokenKind::Closer);
        self.depth = self.depth.saturating_sub(1);
        self.closer_needs_own_line = false;
        starts_line
    }

    /// Records the atom that `input` starts with, and returns whether it wraps to a new line. The head
    /// of a list never does.
    fn record_atom(&mut self, input: &[u8]) -> bool {
        let wrap_column = if self.last_opened_list_is_point {
            ATOM_IN_POINT_WRAP_COLUMN
        } else {
            ATOM_WRAP_COLUMN
        };
        let is_head = self.previous_token == Some(TokenKind::Opener);
        // An atom that starts with `#` would become a comment if it were first on a line.
        let wraps = !is_head && self.column >= wrap_column && !input.starts_with(b"#");
        // KiCad puts the `)` on a line of its own if an atom of its list has wrapped.
        let is_in_list = self.depth > 0;
        if wraps && is_in_list {
            self.closer_needs_own_line = true;
        }
        wraps
    }
}

/// Returns whether `input` starts with a list whose head is exactly `xy`, and not a word such as `xyz`.
fn starts_with_point(input: &[u8]) -> bool {
    match input.strip_prefix(b"(xy") {
        Some([next_byte, ..]) => !is_word_byte(*next_byte),
        Some([]) => true,
        None => false,
    }
}

/// Returns the length of the string that `input` starts with, including both quotes. A string that
/// is never closed takes all of `input`.
fn string_len(input: &[u8]) -> usize {
    let mut index = 1;
    while let Some(&byte) = input.get(index) {
        match byte {
            b'"' => return index + 1,
            // The byte after a backslash cannot end the string.
            b'\\' => index += 2,
            _ => index += 1,
        }
    }
    input.len()
}

fn word_len(input: &[u8]) -> usize {
    input.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(input.len())
}

fn line_len(input: &[u8]) -> usize {
    input.iter().position(|&byte| byte == b'\n').unwrap_or(input.len())
}
