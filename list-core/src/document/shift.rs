//! Indenting a moved part to its new place.

/// Beyond this many bytes into a line, a part has no layout worth keeping up.
const WIDEST_MARGIN: usize = 256;
const TAB: usize = 8;

/// Space as wide as the last line of a text.
pub(super) fn margin_after(text: &str) -> Option<String> {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let len = text.as_bytes().iter().rev().take(WIDEST_MARGIN).position(is_line_end);
    let len = len.or(Some(text.len()).filter(|&len| len < WIDEST_MARGIN))?;
    let line = text[text.len() - len..].trim_start_matches('\u{FEFF}');
    Some(line.chars().map(|c| if c == '\t' { c } else { ' ' }).collect())
}

fn width(margin: &str) -> usize {
    margin.bytes().fold(0, |at, byte| if byte == b'\t' { at + TAB - at % TAB } else { at + 1 })
}

/// The margins of a part's first line, before and after it moved.
pub(super) struct Shift {
    from: String,
    to: String,
}

impl Shift {
    /// Given the old and the new text, each up to the part. `None` if its lines stay as they are.
    pub fn between(old: &str, new: &str) -> Option<Self> {
        let (from, to) = (margin_after(old)?, margin_after(new)?);
        (width(&from) != width(&to)).then_some(Self { from, to })
    }

    /// The new indentation of a later line of the part.
    pub fn apply(&self, indent: &str) -> String {
        let Self { from, to } = self;
        let are_all_tabs = !from.contains(' ') && !to.contains(' ');
        match indent.strip_prefix(from) {
            Some(more) if are_all_tabs || !more.contains('\t') => [to, more].concat(),
            _ if indent.is_empty() => String::new(),
            // A line that hung to the left of its part must not end up outside it.
            _ => {
                let (indent, from, to) = (width(indent), width(from), width(to));
                let least = if indent < from { indent.min(to + 2) } else { 0 };
                " ".repeat((indent + to).saturating_sub(from).max(least))
            }
        }
    }
}
