//! Keeps the location of an error that another error quotes.
//!
//! Converting `(1 (2 x))` to a `Vec<Point>` fails at `x`. The conversion of the list sees only
//! `Point`'s error, which may be of the user's own type and offers nothing but its text. So while a
//! list or pair is converted, each error that gets a location is also logged here. If the text of
//! the element's error quotes a logged error, the list's error takes over that location.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::CONTEXT;
use crate::{Datum, Error, Mode};

/// The log keeps more than the last error, because a conversion may try a few alternatives after
/// the error that it finally reports.
const KEPT_ERRORS: usize = 16;

pub(super) struct Log {
    /// How many `ErrorWatch` guards are alive. With none, nothing is logged.
    watches: Cell<usize>,
    /// The latest errors, oldest first.
    errors: RefCell<VecDeque<Error>>,
}

impl Log {
    pub const fn new() -> Self {
        Self { watches: Cell::new(0), errors: RefCell::new(VecDeque::new()) }
    }
}

impl Error {
    /// Makes the error of a conversion that expected another kind of datum than `part`.
    #[inline]
    pub(crate) fn refusal<M: Mode>(expected: &'static &'static str, part: &Datum<M>) -> Self {
        Self::mismatch(expected, part.kind()).with_culprit(part.identity())
    }

    /// Records the *culprit*, the identity of the part that caused the error. It also logs the
    /// error, as [`raise`](Self::raise) does.
    #[inline]
    pub(crate) fn with_culprit(mut self, identity: usize) -> Self {
        self.set_culprit(identity);
        self.raise()
    }

    /// Logs the error for any enclosing conversion that watches, and returns it.
    #[inline]
    pub(crate) fn raise(self) -> Self {
        let is_watched = CONTEXT.with(|context| context.raised.watches.get() > 0);
        if is_watched {
            log(self.clone());
        }
        self
    }
}

#[cold]
fn log(error: Error) {
    // The oldest error is dropped after the borrow ends, because that can run a foreign destructor.
    let _oldest = CONTEXT.with(|context| {
        let mut errors = context.raised.errors.borrow_mut();
        errors.push_back(error);
        if errors.len() > KEPT_ERRORS { errors.pop_front() } else { None }
    });
}

/// A guard that turns on the log of errors for as long as it lives.
pub(crate) struct ErrorWatch(());

impl ErrorWatch {
    #[inline]
    pub fn start() -> Self {
        CONTEXT.with(|context| context.raised.watches.update(|count| count + 1));
        Self(())
    }

    /// Returns the culprit of the latest logged error whose message appears in `text`.
    #[cold]
    pub fn culprit_quoted_in(&self, text: &str) -> Option<usize> {
        CONTEXT.with(|context| {
            let errors = context.raised.errors.borrow();
            errors.iter().rfind(|error| text.contains(&error.to_string()))?.culprit()
        })
    }
}

impl Drop for ErrorWatch {
    /// Ends this watch. The last watch to end also empties the log.
    #[inline]
    fn drop(&mut self) {
        CONTEXT.with(|context| {
            let log = &context.raised;
            log.watches.update(|count| count - 1);
            if log.watches.get() == 0 {
                log.errors.take();
            }
        });
    }
}
