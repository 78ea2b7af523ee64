//! Indenting the lines of a part that has moved to another column.
//!
//! The *margin* of a part is white space as wide as the text before it on its first line. When the
//! margin changes, the indentation of each later line of the part changes by as much:
//!
//! ```text
//! (when a         (not (when a
//!   (f))     =>          (f)))
//! ```

/// A part that starts more bytes than this into its line has no layout worth keeping. The limit
/// also avoids quadratic time in a file that is one long line.
const WIDEST_MARGIN: usize = 256;
const TAB_WIDTH: usize = 8;
/// The usual indentation of a form's body, from its opening bracket.
const BODY_INDENT: usize = 2;

/// Returns white space as wide as the last line of `text`, or `None` if that line is too long. Tabs
/// stay tabs, so the width is the same in any editor.
pub(super) fn margin_after(text: &str) -> Option<String> {
    let mut last_bytes = text.bytes().rev().take(WIDEST_MARGIN);
    let line_len = match last_bytes.position(|byte| byte == b'\n' || byte == b'\r') {
        Some(line_len) => line_len,
        None if text.len() < WIDEST_MARGIN => text.len(),
        None => return None,
    };
    // A byte-order mark has no width.
    let line = text[text.len() - line_len..].trim_start_matches('\u{FEFF}');
    Some(line.chars().map(|c| if c == '\t' { '\t' } else { ' ' }).collect())
}

/// Returns how many columns this white space takes.
fn width(margin: &str) -> usize {
    let mut column = 0;
    for c in margin.chars() {
        column += if c == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { 1 };
    }
    column
}

/// The margins of a part, before and after it moved.
pub(super) struct Shift {
    old_margin: String,
    new_margin: String,
}

impl Shift {
    /// Compares the margins of a part, given the old and the new text before it. Returns `None` if the
    /// part's lines should stay as they are.
    pub fn between(old_text: &str, new_text: &str) -> Option<Self> {
        let old_margin = margin_after(old_text)?;
        let new_margin = margin_after(new_text)?;
        let has_moved = width(&old_margin) != width(&new_margin);
        if has_moved { Some(Self { old_margin, new_margin }) } else { None }
    }

    /// Returns the new indentation for a later line of the part.
    pub fn new_indentation(&self, indentation: &str) -> String {
        // If possible, replace only the margin, to keep the file's choice of tabs or spaces.
        if let Some(extra) = indentation.strip_prefix(&self.old_margin) {
            // A tab after spaces could change its width when it moves.
            let margins_have_spaces =
                self.old_margin.contains(' ') || self.new_margin.contains(' ');
            if !(margins_have_spaces && extra.contains('\t')) {
                return [&self.new_margin, extra].concat();
            }
        }
        // A line that starts in column 0, such as `;;; Heading`, is there on purpose.
        if indentation.is_empty() {
            return String::new();
        }
        " ".repeat(self.shifted_column(width(indentation)))
    }

    /// Returns the new column of a later line of the part, given its old `column`.
    fn shifted_column(&self, column: usize) -> usize {
        let old_start = width(&self.old_margin);
        let new_start = width(&self.new_margin);
        let shifted = (column + new_start).saturating_sub(old_start);
        if column >= old_start {
            return shifted;
        }
        // The line starts to the left of its part, so the full shift could take it too far. It
        // moves left only as far as the usual column of a body, and not at all if it is already
        // left of that. Here `lambda` moves by six columns, and `body` stays:
        //
        //     (call (lambda ()        (lambda ()
        //       body))          =>      body)
        let body_column = new_start + BODY_INDENT;
        let leftmost_allowed = column.min(body_column);
        shifted.max(leftmost_allowed)
    }
}
