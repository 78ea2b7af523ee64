//! Keeping a file in the *native layout*, which is how the dialect's own program writes files.
//!
//! Only KiCad has one. It is a filter from text to text. If the filter leaves the old text as it
//! is, then KiCad wrote that text, and the new text goes through the filter too.

use crate::Dialect;
use crate::dialect::Relayout;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Returns `new_text` in the native layout if `old_text` was in it, and otherwise unchanged.
pub(super) fn keep_native_layout(old_text: &str, new_text: String, dialect: Dialect) -> String {
    let Some(get_filter) = dialect.spelling().native_layout else { return new_text };

    // The filter knows nothing of a byte-order mark or of white space at the end of the file.
    let without_mark = old_text.trim_start_matches(BYTE_ORDER_MARK);
    let old_body = without_mark.trim_ascii_end();
    let mark = &old_text[..old_text.len() - without_mark.len()];
    let final_space = &without_mark[old_body.len()..];

    // A file with no indented list looks the same in many layouts, so it proves nothing.
    let Some(line_feed) = old_body.find("\n\t(") else { return new_text };
    let has_crlf = old_body[..line_feed].ends_with('\r');
    let lay_out = |text: &str| {
        if has_crlf { filter_with_crlf(get_filter(), text) } else { filter(get_filter(), text) }
    };
    if lay_out(without_mark) != old_body {
        return new_text;
    }
    let new_body = lay_out(new_text.trim_start_matches(BYTE_ORDER_MARK));
    [mark, &new_body, final_space].concat()
}

fn filter(mut relayout: Relayout, text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    relayout(text, &mut result);
    result
}

/// The filter knows only `\n`, so the line ends are converted before and after it.
fn filter_with_crlf(relayout: Relayout, text: &str) -> String {
    filter(relayout, &text.replace("\r\n", "\n")).replace('\n', "\r\n")
}
