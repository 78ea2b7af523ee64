//! The limit on nesting.

use super::Error;

/// Serde recurses, so deep data would overflow the stack. serde_json has the same limit.
const MAX_DEPTH: usize = 128;

/// How many values enclose the one that is being converted.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Depth(usize);

impl Depth {
    pub const ROOT: Self = Self(0);

    /// Returns the depth of a child, or an error if that passes the limit.
    #[inline]
    pub fn deeper(self) -> Result<Self, Error> {
        if self.0 < MAX_DEPTH { Ok(Self(self.0 + 1)) } else { Err(too_deep()) }
    }
}

#[cold]
fn too_deep() -> Error {
    Error::new(format_args!("the data is nested more than {MAX_DEPTH} deep"))
}
