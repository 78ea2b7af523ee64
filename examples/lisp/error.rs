//! A way to carry an error out of a callback.
//!
//! Most errors travel in a `Result`. But many of the library's procedures take a callback that
//! cannot return an error, such as a test that returns `bool`. Such a callback *throws* the error:
//! it unwinds the stack as a panic does, up to the call of `catch`.

use std::panic::{self, AssertUnwindSafe};

use scheme_lists::Error;

pub type Result<T> = std::result::Result<T, Error>;

/// Unwinds to the nearest [`catch`], without the message that a panic prints.
///
/// The library's `_mut` procedures write only after their last callback, so this leaves no list
/// half changed.
pub fn throw(error: Error) -> ! {
    panic::resume_unwind(Box::new(error))
}

/// Runs `body`, and returns an error that it throws as an ordinary `Err`.
pub fn catch<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    match panic::catch_unwind(AssertUnwindSafe(body)) {
        Ok(result) => result,
        Err(payload) => match payload.downcast::<Error>() {
            Ok(thrown) => Err(*thrown),
            Err(real_panic) => panic::resume_unwind(real_panic),
        },
    }
}
