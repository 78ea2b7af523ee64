//! The evaluator's error type, and a way to carry an error out of a callback.
//!
//! Most errors travel in a `Result`. But many of the library's procedures take a callback that
//! cannot return an error, such as a test that returns `bool`. Such a callback *throws* the error:
//! it unwinds the stack as a panic does, up to the call of `catch`.

use std::fmt;
use std::panic::{self, AssertUnwindSafe};

#[derive(Debug)]
pub struct LispError(String);

pub type Result<T> = std::result::Result<T, LispError>;

impl LispError {
    pub fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string())
    }

    /// Unwinds to the nearest [`catch`], without the message that a panic prints.
    ///
    /// The library's `_mut` procedures write only after their last callback, so this leaves no list
    /// half changed.
    pub fn throw(self) -> ! {
        panic::resume_unwind(Box::new(self))
    }
}

/// Runs `body`, and returns an error that it throws as an ordinary `Err`.
pub fn catch<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    match panic::catch_unwind(AssertUnwindSafe(body)) {
        Ok(result) => result,
        Err(payload) => match payload.downcast::<LispError>() {
            Ok(thrown) => Err(*thrown),
            Err(real_panic) => panic::resume_unwind(real_panic),
        },
    }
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
