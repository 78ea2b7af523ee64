//! The layout in which KiCad saves its files since version 8. It changes only the space between
//! tokens, so it works on text.

/// From this column on, an atom starts a line. A column counts bytes, and a tab as one.
const ATOM_COLUMN: usize = 72;
/// Up to this column, one point follows another on its line.
const POINT_COLUMN: usize = 99;
/// KiCad sets neither. They keep the text linear in the datum, and its lines readable to KiCad.
const MOST_TABS: usize = 128;
const LAST_COLUMN: usize = 100_000;

#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    #[default]
    Nothing,
    Opener,
    Atom,
    Closer,
    Comment,
}

#[derive(Default)]
pub(super) struct NativeLayout {
    depth: usize,
    column: usize,
    last: Last,
    /// Whether the last list to open was an `xy`.
    is_after_point: bool,
    /// Whether an atom has started a line since the last `)` that did.
    has_wrapped: bool,
    /// Whether the input has had a token since its last line feed.
    is_within_line: bool,
}

fn ends_atom(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'\0' | b'(' | b')')
}

fn string_len(bytes: &[u8]) -> usize {
    let mut len = 1;
    while let Some(&byte) = bytes.get(len).filter(|&&byte| byte != b'"') {
        len += 1 + usize::from(byte == b'\\');
    }
    bytes.len().min(len + 1)
}

impl NativeLayout {
    /// Lays out the next piece, which ends between two tokens.
    pub fn push(&mut self, mut piece: &str, text: &mut String) {
        while let bytes @ [first, ..] = piece.as_bytes() {
            let len_before =
                |end: fn(&u8) -> bool| bytes.iter().position(end).unwrap_or(bytes.len());
            let (len, kind) = match first {
                b'(' => (1, Last::Opener),
                b')' => (1, Last::Closer),
                b'"' => (string_len(bytes), Last::Atom),
                b'#' if !self.is_within_line => (len_before(|&byte| byte == b'\n'), Last::Comment),
                _ if ends_atom(first) => {
                    self.is_within_line &= *first != b'\n';
                    piece = &piece[1..];
                    continue;
                }
                _ => (len_before(ends_atom), Last::Atom),
            };
            self.lead_up_to(kind, bytes, text);
            text.push_str(&piece[..len]);
            (self.column, self.last, self.is_within_line) = (self.column + len, kind, true);
            self.depth += usize::from(kind == Last::Opener);
            piece = &piece[len..];
        }
    }

    /// Writes the space before the token that `rest` starts with.
    #[inline]
    fn lead_up_to(&mut self, kind: Last, rest: &[u8], text: &mut String) {
        let starts_line = match kind {
            Last::Opener => {
                let is_point = rest[1..].starts_with(b"xy") && rest.get(3).is_none_or(ends_atom);
                let was_point = std::mem::replace(&mut self.is_after_point, is_point);
                !(is_point && was_point && self.column < POINT_COLUMN)
            }
            Last::Closer => {
                self.depth = self.depth.saturating_sub(1);
                std::mem::take(&mut self.has_wrapped) || self.last == Last::Closer
            }
            Last::Atom if self.last == Last::Opener => false,
            Last::Atom => {
                let limit = if self.is_after_point { LAST_COLUMN } else { ATOM_COLUMN };
                // First on a line, `#` would start a comment.
                let wraps = self.column >= limit && rest[0] != b'#';
                self.has_wrapped |= wraps && self.depth > 0;
                wraps
            }
            Last::Comment | Last::Nothing => true,
        };
        let is_form = self.depth == 0 && kind != Last::Closer;
        if self.last == Last::Nothing {
            return;
        }
        if starts_line || is_form || self.last == Last::Comment {
            self.column = self.depth.min(MOST_TABS);
            text.push('\n');
            text.extend(std::iter::repeat_n('\t', self.column));
        } else if kind != Last::Closer && self.last != Last::Opener {
            self.column += 1;
            text.push(' ');
        }
    }
}
