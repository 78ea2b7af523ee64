//! Keeping a file in the layout of its dialect's own program.

use crate::Dialect;

/// The new text in that layout, if the old was in it.
pub(super) fn like(old: &str, new: &str, dialect: Dialect) -> Option<String> {
    let layout = dialect.spelling().native_layout?;
    let lay_out = |text: &str| {
        let mut result = String::with_capacity(text.len());
        layout()(text, &mut result);
        result
    };
    let body = old.trim_start_matches('\u{FEFF}');
    let (mark, end) = (&old[..old.len() - body.len()], &body[body.trim_ascii_end().len()..]);
    // Only a list within a list shows a layout.
    let first_inner = body.find("\n\t(")?;
    let in_file = |text: &str| match body[..first_inner].ends_with('\r') {
        true => lay_out(&text.replace("\r\n", "\n")).replace('\n', "\r\n"),
        false => lay_out(text),
    };
    (in_file(body) == body.trim_ascii_end())
        .then(|| [mark, &in_file(new.trim_start_matches('\u{FEFF}')), end].concat())
}
