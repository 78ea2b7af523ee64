//! Quoting a datum, or any other text, in an error message.
//!
//! The value is printed into a `BoundedText`, a string that refuses to grow much past `MAX_BYTES`.

use std::fmt::{self, Display, Write};

/// An excerpt takes no more characters once it has this many bytes.
const MAX_BYTES: usize = 60;

/// Returns the start of a value's text, short enough for a message. It ends in `…` if it was cut.
pub(crate) fn excerpt(value: &impl Display) -> String {
    let mut text = BoundedText { kept: String::new() };
    // An error only means that the text was cut.
    _ = write!(text, "{value}");
    text.kept
}

struct BoundedText {
    kept: String,
}

impl Write for BoundedText {
    /// Appends `text` as far as the limit. Beyond it, this appends `…` and fails, which stops the
    /// formatting: the rest of a huge value is never printed.
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            if self.kept.len() >= MAX_BYTES {
                self.kept.push('…');
                return Err(fmt::Error);
            }
            self.kept.push(c);
        }
        Ok(())
    }
}
