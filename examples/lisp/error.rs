//! Errors, and carrying one out of a callback.

use std::fmt;
use std::panic::{self, AssertUnwindSafe};

#[derive(Debug)]
pub struct LispError(String);

pub type Result<T> = std::result::Result<T, LispError>;

impl LispError {
    pub fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string())
    }

    /// Leaves a callback that has no way to fail, for the nearest [`catch`]. The library's `_mut`
    /// procedures write only after their last callback, so this leaves no list half changed.
    pub fn throw(self) -> ! {
        panic::resume_unwind(Box::new(self))
    }
}

pub fn catch<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|thrown| match thrown.downcast() {
        Ok(error) => Err(*error),
        Err(other) => panic::resume_unwind(other),
    })
}

impl From<scheme_lists::Error> for LispError {
    fn from(error: scheme_lists::Error) -> Self {
        Self::new(error)
    }
}

impl fmt::Display for LispError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
