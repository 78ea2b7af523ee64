//! Keeping a file in the *native layout*, which is how the dialect's own program writes files.
//!
//! Only KiCad has one. It is a filter from text to text. If the filter leaves the old text as it
//! is, then KiCad wrote that text, and the new text goes through the filter too.

use crate::Dialect;
use crate::dialect::Relayout;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Returns `new_text` in the native layout if `old_text` was in it, and otherwise unchanged.
pub(super) fn keep_native_layout(old_text: &str, new_text: String, dialect: Dialect) -> String {
    // A filter has state, so a new one is made for each text.
    let Some(make_filter) = dialect.spelling().native_layout else { return new_text };

    // Split the old text into a byte-order mark, a body, and the white space at the end. The filter
    // gives only a body, so the other two are put back afterwards.
    let without_bom = old_text.trim_start_matches(BYTE_ORDER_MARK);
    let bom = &old_text[..old_text.len() - without_bom.len()];
    let old_body = without_bom.trim_ascii_end();
    let final_space = &without_bom[old_body.len()..];

    // KiCad indents inner lists by tabs, so a text with no such line is not taken to be in its
    // layout. The line end before that tab also shows whether the file uses CRLF.
    let Some(line_feed) = old_body.find("\n\t(") else { return new_text };
    let has_crlf = old_body[..line_feed].ends_with('\r');
    let lay_out = |text: &str| {
        if has_crlf { filter_with_crlf(make_filter(), text) } else { filter(make_filter(), text) }
    };
    let was_in_native_layout = lay_out(without_bom) == old_body;
    if !was_in_native_layout {
        return new_text;
    }
    let new_body = lay_out(new_text.trim_start_matches(BYTE_ORDER_MARK));
    [bom, &new_body, final_space].concat()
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
