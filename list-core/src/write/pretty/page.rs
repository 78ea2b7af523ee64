//! The pretty-printer's output.

/// Text that has been laid out, and how long its last line is.
pub(in crate::write) struct Page {
    line_end: &'static str,
    pub(super) text: String,
    /// The length of the last line in characters.
    pub(super) column: usize,
    /// The length of the last line in bytes.
    pub(super) line_bytes: usize,
}

impl Page {
    /// Returns an empty page, whose first line continues other text at `column`.
    pub fn new(column: usize, line_end: &'static str) -> Self {
        Self { line_end, text: String::new(), column, line_bytes: column }
    }

    pub(super) fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
        self.line_bytes += text.len();
    }

    pub(super) fn break_line(&mut self, indent: usize) {
        self.text.push_str(self.line_end);
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
        self.line_bytes = indent;
    }

    pub(super) fn last_line(&self) -> &str {
        self.text.rsplit('\n').next().unwrap_or_default()
    }
}
